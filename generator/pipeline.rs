//! One spec through the four stages, to files in memory.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use crate::config::Options;
use crate::diagnostic::Diagnostics;
use crate::load::{self, Sources};
use crate::{Diagnostic, Error, emit, ir, schema};

/// What one spec gives.
pub(crate) struct Generated {
    pub(crate) files: Vec<(PathBuf, String)>,
    pub(crate) features: BTreeSet<&'static str>,
    pub(crate) diagnostics: Vec<Diagnostic>,
}

/// The stages recurse as deeply as a spec is nested, within limits that they enforce. This holds
/// those limits in a debug build, whatever stack the caller has.
pub(crate) const STACK_BYTES: usize = 256 << 20;

/// Also appends the files that were read to `inputs`, whether or not the run succeeds.
pub(crate) fn run(
    options: &Options,
    output: &Path,
    inputs: &mut Vec<PathBuf>,
) -> Result<Generated, Error> {
    let work = || {
        let (mut sources, mut diagnostics) = (Sources::default(), Diagnostics::default());
        let outcome = stages(options, output, &mut sources, &mut diagnostics);
        inputs.extend(sources.paths().map(Path::to_owned));
        if options.deny_warnings {
            diagnostics.deny_warnings();
        }
        let generated = outcome?.filter(|_| !diagnostics.has_errors());
        let diagnostics = diagnostics.finish(&sources);
        match generated {
            Some(generated) => Ok(Generated { diagnostics, ..generated }),
            None => Err(Error::Invalid(diagnostics)),
        }
    };
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES).spawn_scoped(scope, work);
        thread
            .map_err(Error::io(&options.input))?
            .join()
            .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

fn stages(
    options: &Options,
    output: &Path,
    sources: &mut Sources,
    diagnostics: &mut Diagnostics,
) -> Result<Option<Generated>, Error> {
    let file =
        load::text(&options.input, sources, diagnostics).map_err(Error::io(&options.input))?;
    let Some(document) = load::parse(file, sources, diagnostics) else { return Ok(None) };
    let Some(graph) = schema::build(file, document, options, sources, diagnostics) else {
        return Ok(None);
    };
    let module = ir::lower(&graph, options, diagnostics);
    if diagnostics.has_errors() {
        return Ok(None);
    }
    drop(graph);
    let files = emit::files(&module, options, output)?;
    let features = module.features().into_iter().map(ir::Feature::name).collect();
    Ok(Some(Generated { files, features, diagnostics: Vec::new() }))
}
