//! The samples that `--samples` puts into the code and into the export.

use serde_json::Value as Json;

use super::{Sampler, why_none, wire};
use crate::analysis::Analysis;
use crate::api::{MockReply, Samples};
use crate::config::Options;
use crate::contract::{Content, Framing, Reply, Unit};
use crate::diagnostic::Diagnostics;
use crate::export::published::UNSELECTED_PARAMETER;
use crate::ir::{Body, Module, Type, TypeId};
use crate::load::{Document, FileId, Node, Sources};
use crate::schema::{Endpoint, Graph, MediaEntry, Schema, SchemaId, Sender};
use crate::solver::{Miss, Side};
use crate::spelling::fingerprint;

/// A sample depends on its own place alone, so that a change of the spec makes a small diff.
fn seed(graph: &Graph, schema: SchemaId) -> u64 {
    fingerprint(&graph[schema].place.describe(), 8)
        .bytes()
        .fold(0, |seed, byte| seed << 8 | u64::from(byte))
}

/// If a schema's values must meet more than the schema says, those that surely do.
fn restriction(schema: &Schema, options: &Options) -> Option<Vec<Json>> {
    let has_setting = schema.settings.as_ref().is_some_and(|own| own.replacement.is_some());
    let is_replaced = schema
        .name
        .as_ref()
        .is_some_and(|name| options.replace.contains_key(&**name))
        || schema.format.as_ref().is_some_and(|name| options.replace_format.contains_key(&**name));
    match has_setting || is_replaced {
        true => Some(Vec::new()),
        false if schema.media_types.is_empty() => wire::image(schema),
        false => Some(Vec::from_iter(wire::file(schema))),
    }
}

fn why_none_for_code(miss: Miss) -> String {
    let mut why = why_none(miss);
    if miss == Miss::Impossible {
        why += ", or each needs a type of your own";
    }
    why
}

/// Whether a type has methods of its own.
fn can_have_sample(module: &Module, id: TypeId) -> bool {
    let origin = &module[id].origin;
    origin.is_named && !matches!(module[id].body, Body::Alias(_) | Body::Newtype(Type::Never))
}

/// `published` is the graph in which the replies of the mock are looked up.
pub(crate) fn for_code(
    analysis: &Analysis,
    published: Option<&Graph>,
    options: &Options,
    diagnostics: &mut Diagnostics,
) -> Samples {
    let Analysis { graph, module, contract, .. } = analysis;
    let (only_values, mut all) = (|own: &Schema| restriction(own, options), Samples::default());
    let [mut requests, mut replies] =
        [Side::Request, Side::Reply].map(|side| Sampler::new(graph, side, &only_values));
    for id in module.in_order().into_iter().filter(|&id| can_have_sample(module, id)) {
        let origin = &module[id].origin;
        let Some(&schema) = origin.schemas.first() else { continue };
        let is_request = origin.variant_of.is_some() || origin.place.owner.is_request;
        let sampler = if is_request { &mut requests } else { &mut replies };
        // The type of a nullable schema is that of its other values.
        let tries =
            (0..8).map(|round| sampler.sample(schema, seed(graph, schema) + round, round == 0));
        match tries.into_iter().find(|own| *own != Ok(Json::Null)) {
            Some(Ok(value)) => _ = all.of_types.insert(id, value.to_string()),
            other => {
                let why = other
                    .and_then(Result::err)
                    .map_or("it can only be null".to_owned(), why_none_for_code);
                diagnostics
                    .warn(origin.span, format!("`{}` gets no `sample`: {why}", module[id].name));
            }
        }
    }
    let Some(published) = published else { return all };
    let mut exported = Sampler::new(published, Side::Reply, &only_values);
    for operation in contract.operations.iter().filter(|own| own.endpoint.sender == Sender::Client)
    {
        for reply in &operation.replies {
            let mut of = |sampler: &mut Sampler<'_>, schema: SchemaId| {
                let found = sampler.sample(schema, seed(sampler.graph, schema), true);
                let warn = |miss| {
                    _ = diagnostics.warn(
                        sampler.graph[schema].span,
                        format!("the mock cannot send this: {}", why_none_for_code(miss)),
                    )
                };
                found.map_err(warn).ok()
            };
            let headers = reply
                .response
                .headers
                .and_then(|own| of(&mut replies, own))
                .map(|own| own.to_string());
            let contents = reply.contents.iter().map(|content| {
                let value = match content.unit.filter(|_| content.framing != Framing::Bytes) {
                    Some(unit) => {
                        let schema =
                            exported_schema(published, &operation.endpoint, reply, content, unit)?;
                        of(&mut exported, schema)?
                    }
                    None if content.framing == Framing::Json => Json::Object(Default::default()),
                    None => "sample".into(),
                };
                Some((content.entry.name.to_string(), value.to_string()))
            });
            let bodies = contents.flatten().collect();
            all.of_replies.insert(
                (operation.endpoint.location.clone(), reply.status),
                MockReply { headers, bodies },
            );
        }
    }
    all
}

/// The schema of a reply's value in its view, for a client that selects nothing.
fn exported_schema(
    published: &Graph,
    endpoint: &Endpoint,
    reply: &Reply,
    content: &Content,
    unit: Unit,
) -> Option<SchemaId> {
    let own = published.endpoints.iter().find(|own| own.span == endpoint.span)?;
    let entries = &own.responses.iter().find(|own| own.status == reply.response.status)?.content;
    let name = content.entry.name.to_string();
    let named = |name: &str| entries.iter().find(|own| own.name.to_string() == name);
    let entry = named(&format!("{name}; {UNSELECTED_PARAMETER}")).or(named(&name))?;
    match unit {
        Unit::Whole(root) if content.entry.item_schema == Some(root) => entry.item_schema,
        Unit::Whole(_) => entry.schema,
        Unit::ItemOf(_) => {
            published.applying(&[entry.schema?]).iter().find_map(|&part| published[part].items)
        }
    }
}

/// Gives each body of JSON in an export an example, if it has none.
pub(crate) fn with_examples(
    file: FileId,
    mut export: Document,
    options: &Options,
    sources: &mut Sources,
) -> Document {
    // Its faults are those of the spec, which have been reported.
    let graph = crate::schema::build(
        file,
        export.clone(),
        &options.for_export(),
        sources,
        &mut Diagnostics::default(),
    );
    graph.iter().for_each(|graph| put_examples(&mut export.root, graph));
    export
}

fn put_examples(root: &mut Node, graph: &Graph) {
    let [mut requests, mut replies] =
        [Side::Request, Side::Reply].map(|side| Sampler::new(graph, side, &|_| None));
    let mut put = |entry: &MediaEntry, sampler: &mut Sampler<'_>| {
        let schema = entry.schema.filter(|_| entry.name.is_json() && !entry.name.is_lines())?;
        let media = root
            .at_mut(entry.location.keys())
            .filter(|own| own.get("example").or(own.get("examples")).is_none())?;
        sampler
            .sample(schema, seed(graph, schema), true)
            .ok()
            .map(|value| media.set_json("example", value))
    };
    for endpoint in &graph.endpoints {
        let sampler = if endpoint.sender == Sender::Client { &mut requests } else { &mut replies };
        endpoint.request.content.iter().for_each(|entry| _ = put(entry, sampler));
        endpoint
            .responses
            .iter()
            .flat_map(|own| &own.content)
            .for_each(|entry| _ = put(entry, &mut replies));
    }
}
