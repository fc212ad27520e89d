//! One spec through the stages, to files in memory.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use crate::analysis::Analysis;
use crate::config::Options;
use crate::diagnostic::Diagnostics;
use crate::export::Purpose;
use crate::load::{Document, Sources};
use crate::reading::overlaid;
use crate::stack::with_large_stack;
use crate::{Diagnostic, Error, api, emit, export, ir};

/// What one spec gives.
pub(crate) struct Generated {
    pub(crate) files: Vec<(PathBuf, String)>,
    pub(crate) features: BTreeSet<&'static str>,
    pub(crate) diagnostics: Vec<Diagnostic>,
}

/// Also appends the files that were read to `inputs`, whether or not the run succeeds.
pub(crate) fn run(options: &Options, inputs: &mut Vec<PathBuf>) -> Result<Generated, Error> {
    with_large_stack(&options.input, || {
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
    if options.samples && !cfg!(feature = "samples") {
        return Err(Error::usage("the option `samples` needs the feature `samples` of specwire"));
    }
    if options.webhooks && !options.has_endpoints() {
        return Err(Error::usage("the option `webhooks` needs `server` or `client`"));
    }
    if let Some(path) = &options.export {
        let root = export::document(
            file,
            document.clone(),
            options,
            Purpose::Publication,
            sources,
            diagnostics,
        );
        let Some(root) = root else { return Ok(None) };
        let export = Document { root, ..document };
        #[cfg(feature = "samples")]
        let export = if options.samples {
            crate::samples::with_examples(file, export, options, sources)
        } else {
            export
        };
        generated.files.push((path.clone(), export::text(&export.root, path)?));
    }
    let Some(output) = &options.output else { return Ok(Some(generated)) };
    let Some(analysis) = Analysis::of(file, document.clone(), options, sources, diagnostics) else {
        return Ok(None);
    };
    let samples = None;
    #[cfg(feature = "samples")]
    let samples = samples.or_else(|| {
        let published = (options.samples && options.server).then(|| {
            export::published::Published::of(
                file,
                document,
                options,
                Purpose::Mock,
                sources,
                diagnostics,
            )
        });
        let published = published.flatten().map(|own| own.graph);
        options
            .samples
            .then(|| crate::samples::for_code(&analysis, published.as_ref(), options, diagnostics))
    });
    let api = api::build(&analysis, samples, options, diagnostics);
    if diagnostics.has_errors() {
        return Ok(None);
    }
    let Analysis { module, serializers, .. } = { analysis };
    generated.files.extend(emit::files(&module, &serializers, &api, options, output)?);
    generated.features.extend(module.features(options).into_iter().map(ir::Feature::name));
    Ok(Some(generated))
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
