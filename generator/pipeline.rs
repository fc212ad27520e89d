//! One spec through the stages, to files in memory.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use crate::analysis::Analysis;
use crate::config::Options;
use crate::diagnostic::Diagnostics;
use crate::load::{self, Document, FileId, Sources};
use crate::{Diagnostic, Error, api, emit, export, ir};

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
pub(crate) fn run(options: &Options, inputs: &mut Vec<PathBuf>) -> Result<Generated, Error> {
    let work = || {
        let (mut sources, mut diagnostics) = (Sources::default(), Diagnostics::default());
        let outcome = stages(options, &mut sources, &mut diagnostics);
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
    sources: &mut Sources,
    diagnostics: &mut Diagnostics,
) -> Result<Option<Generated>, Error> {
    let Some((file, document)) = overlaid(options, sources, diagnostics)? else { return Ok(None) };
    let mut generated =
        Generated { files: Vec::new(), features: BTreeSet::new(), diagnostics: Vec::new() };
    if let Some(path) = &options.export {
        let Some(root) = export::document(file, document.clone(), options, sources, diagnostics)
        else {
            return Ok(None);
        };
        generated.files.push((path.clone(), export::text(&root, path)?));
    }
    let Some(output) = &options.output else { return Ok(Some(generated)) };
    let Some(Analysis { graph, module, contract, serializers }) =
        Analysis::of(file, document, options, sources, diagnostics)
    else {
        return Ok(None);
    };
    let api = api::build(&contract, &graph, &module, &serializers, options, diagnostics);
    if diagnostics.has_errors() {
        return Ok(None);
    }
    drop(graph);
    generated.files.extend(emit::files(&module, &serializers, &api, options, output)?);
    generated.features.extend(module.features(options).into_iter().map(ir::Feature::name));
    Ok(Some(generated))
}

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

/// Runs the stages up to the types on the components `schemas`, and then `last`.
#[cfg(test)]
pub(crate) fn test_stages<T>(
    schemas: &str,
    last: impl FnOnce(ir::Module, &crate::schema::Graph, &Options, &mut Diagnostics) -> T,
) -> Result<T, String> {
    let directory = tempfile::tempdir().unwrap();
    let options = Options { input: directory.path().join("api.yaml"), ..Options::default() };
    std::fs::write(
        &options.input,
        format!("openapi: 3.1.0\ncomponents: {{schemas: {{{schemas}}}}}"),
    )
    .unwrap();
    let (sources, diagnostics) = (&mut Sources::default(), &mut Diagnostics::default());
    let (file, document) = overlaid(&options, sources, diagnostics).unwrap().unwrap();
    let graph = crate::schema::build(file, document, &options, sources, diagnostics).unwrap();
    let mut module = ir::shapes(&graph, &options, diagnostics);
    if !diagnostics.has_errors() {
        ir::finish(&mut module, &graph, &Default::default(), &options, diagnostics);
    }
    let outcome = last(module, &graph, &options, diagnostics);
    match diagnostics.has_errors() {
        true => Err(Error::Invalid(std::mem::take(diagnostics).finish(sources)).to_string()),
        false => Ok(outcome),
    }
}
