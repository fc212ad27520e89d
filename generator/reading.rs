//! Reads the files that the options name.

use std::path::Path;

use crate::Error;
use crate::config::Options;
use crate::diagnostic::Diagnostics;
use crate::load::{self, Document, FileId, Sources};

/// The spec, with its overlays applied.
pub(crate) fn overlaid(
    options: &Options,
    sources: &mut Sources,
    diagnostics: &mut Diagnostics,
) -> Result<Option<(FileId, Document)>, Error> {
    let mut read = |path: &Path| {
        let file = load::text(path, sources, diagnostics).map_err(Error::io(path))?;
        Ok(load::parse(file, sources, diagnostics).map(|document| (file, document)))
    };
    let spec = read(&options.input)?;
    let overlays =
        options.overlay.iter().map(|path| read(path)).collect::<Result<Vec<_>, Error>>()?;
    let (Some((file, mut document)), Some(overlays)) =
        (spec, overlays.into_iter().collect::<Option<Vec<_>>>())
    else {
        return Ok(None);
    };
    for (_, overlay) in overlays {
        load::overlay::apply(&overlay.root, &mut document.root, sources, diagnostics);
    }
    Ok(Some((file, document)))
}

/// For work that has no use for warnings. It gives `None` after an error.
#[cfg(feature = "samples")]
pub(crate) fn with_sources<T: Send>(
    input: &Path,
    work: impl FnOnce(&mut Sources, &mut Diagnostics) -> Result<Option<T>, Error> + Send,
) -> Result<T, Error> {
    crate::stack::with_large_stack(input, || {
        let (mut sources, mut diagnostics) = (Sources::default(), Diagnostics::default());
        work(&mut sources, &mut diagnostics)?.ok_or_else(|| {
            Error::Invalid(
                diagnostics.finish(&sources).into_iter().filter(|own| own.is_error()).collect(),
            )
        })
    })
}
