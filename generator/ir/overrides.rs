//! The user's own types, derives and attributes.

use std::collections::HashMap;

use super::{Body, Module};
use crate::config::Options;
use crate::diagnostic::Diagnostics;
use crate::rust::Rust;
use crate::schema::{Graph, SchemaId};

/// The user's types for schemas and formats.
pub(super) struct Replacements {
    schemas: HashMap<SchemaId, Rust>,
    formats: HashMap<String, Rust>,
}

fn reported(
    option: &str,
    parsed: Result<Rust, String>,
    diagnostics: &mut Diagnostics,
) -> Option<Rust> {
    parsed.map_err(|message| _ = diagnostics.error(None, format!("`{option}`: {message}"))).ok()
}

impl Replacements {
    pub(super) fn new(graph: &Graph, options: &Options, diagnostics: &mut Diagnostics) -> Self {
        let own =
            |id: SchemaId| Some((id, graph[id].settings.as_ref()?.replacement.as_ref()?.0.clone()));
        let mut schemas: HashMap<SchemaId, Rust> = graph.ids().filter_map(own).collect();
        for (name, text) in &options.replace {
            let named = || {
                graph
                    .ids()
                    .filter(|&id| graph[id].name.is_some() && graph[id].place.by_path.is_empty())
            };
            let meant: Vec<SchemaId> = named()
                .filter(|&id| {
                    *graph[id].place.owner.key == **name || graph[id].place.owner.word == *name
                })
                .collect();
            if meant.is_empty() {
                diagnostics
                    .error(None, format!("`replace`: there is no schema `{name}`"))
                    .suggest(name, named().filter_map(|id| graph[id].name.as_deref()));
            }
            if let Some(rust) = reported("replace", Rust::type_(text), diagnostics) {
                schemas.extend(meant.into_iter().map(|id| (id, rust.clone())));
            }
        }
        let format = |(name, text): (&String, &String)| {
            Some((name.clone(), reported("replace-format", Rust::type_(text), diagnostics)?))
        };
        Self { schemas, formats: options.replace_format.iter().filter_map(format).collect() }
    }

    pub(super) fn of_schema(&self, id: SchemaId) -> Option<&Rust> {
        self.schemas.get(&id)
    }

    pub(super) fn of_format(&self, name: &str) -> Option<&Rust> {
        self.formats.get(name)
    }
}

pub(super) fn add_derives_and_attributes(
    module: &mut Module,
    options: &Options,
    diagnostics: &mut Diagnostics,
) {
    let derives = targeted(module, "derive", &options.derive, Rust::path, diagnostics);
    let attributes =
        targeted(module, "attribute", &options.attribute, Rust::attribute, diagnostics);
    for id in module.ids() {
        let original = module[id].origin.variant_of.map_or(id, |(original, _)| original);
        let names = [module[id].name.clone(), module[original].name.clone()];
        let def = &mut module[id];
        if matches!(def.body, Body::Alias(_)) {
            continue;
        }
        let chosen = |all: &[Targeted]| -> Vec<Rust> {
            all.iter()
                .filter(|(target, _)| target.as_ref().is_none_or(|target| names.contains(target)))
                .map(|(_, rust)| rust.clone())
                .collect()
        };
        let settings = &def.origin.settings;
        def.derives = settings
            .derives
            .iter()
            .flat_map(|all| &all.value)
            .map(|path| path.0.clone())
            .chain(chosen(&derives))
            .collect();
        def.attributes = settings
            .attributes
            .iter()
            .flat_map(|all| &all.value)
            .map(|own| own.0.clone())
            .chain(chosen(&attributes))
            .collect();
    }
}

/// Something for the type of a name, or for all.
type Targeted = (Option<String>, Rust);

fn targeted(
    module: &Module,
    option: &str,
    entries: &[String],
    parse: fn(&str) -> Result<Rust, String>,
    diagnostics: &mut Diagnostics,
) -> Vec<Targeted> {
    let names = || {
        module
            .types
            .iter()
            .filter(|def| !matches!(def.body, Body::Alias(_)))
            .map(|def| def.name.as_str())
    };
    let entry = |entry: &String| {
        let targeted = entry.split_once('=').filter(|(target, _)| crate::rust::is_name(target));
        if let Some((target, _)) =
            targeted.filter(|(target, _)| !names().any(|name| name == *target))
        {
            diagnostics
                .error(None, format!("`{option}`: there is no struct or enum `{target}`"))
                .suggest(target, names());
        }
        let rust = reported(option, parse(targeted.map_or(entry, |(_, text)| text)), diagnostics)?;
        Some((targeted.map(|(target, _)| target.to_owned()), rust))
    };
    entries.iter().filter_map(entry).collect()
}
