//! Values that a schema accepts: for `specwire sample`, for tests, for the mock and for the export.

mod code;
mod wire;

use serde_json::Value as Json;

pub(crate) use code::{for_code, with_examples};

use crate::config::Options;
use crate::diagnostic::Diagnostics;
use crate::schema::{self, Graph, SchemaId};
use crate::solver::{Conversion, Found, Miss, OnlyValues, Side, Solver, Terms};
use crate::{Config, Error, reading};

/// What [`Config::sample`] is to make.
///
/// ```no_run
/// use specwire::{Config, Sampling};
///
/// let books = Config::new("api.yaml").sample(&Sampling::new().schema("Book").count(10).for_request())?;
/// # Ok::<(), specwire::Error>(())
/// ```
#[derive(Debug, Clone)]
#[must_use]
pub struct Sampling {
    schema: Option<String>,
    count: usize,
    seed: u64,
    side: Side,
}

impl Default for Sampling {
    fn default() -> Self {
        Self { schema: None, count: 1, seed: 0, side: Side::Both }
    }
}

impl Sampling {
    /// One value of the root of a JSON Schema file, or of the only schema of a spec.
    pub fn new() -> Self {
        Self::default()
    }

    /// Values of the schema that has this name.
    pub fn schema(self, name: impl Into<String>) -> Self {
        Self { schema: Some(name.into()), ..self }
    }

    /// So many values.
    pub fn count(self, count: usize) -> Self {
        Self { count, ..self }
    }

    /// The same seed gives the same values. It is 0 by default.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed, ..self }
    }

    /// With no property that is read-only.
    pub fn for_request(self) -> Self {
        Self { side: Side::Request, ..self }
    }

    /// With no property that is write-only.
    pub fn for_reply(self) -> Self {
        Self { side: Side::Reply, ..self }
    }
}

impl Config {
    /// Values that a schema accepts, each as one line of JSON. It needs the feature `samples`.
    ///
    /// # Errors
    ///
    /// The spec has faults or no such schema, or no valid value was found.
    pub fn sample(&self, sampling: &Sampling) -> Result<Vec<String>, Error> {
        reading::with_sources(&self.0.input, |sources, diagnostics| {
            let Some((file, document)) = reading::overlaid(&self.0, sources, diagnostics)? else {
                return Ok(None);
            };
            let is_one_schema = ["openapi", "swagger", "components"]
                .iter()
                .all(|key| document.root.get(key).is_none());
            let options =
                Options { operations: false, server: false, client: false, ..self.0.clone() };
            let graph = schema::build(file, document, &options, sources, diagnostics)
                .filter(|_| !diagnostics.has_errors());
            Ok(graph.and_then(|graph| values(&graph, is_one_schema, sampling, diagnostics)))
        })
    }
}

fn values(
    graph: &Graph,
    is_one_schema: bool,
    sampling: &Sampling,
    diagnostics: &mut Diagnostics,
) -> Option<Vec<String>> {
    let names = || graph.roots.iter().filter_map(|&id| Some((id, graph[id].name.as_deref()?)));
    let root = match &sampling.schema {
        Some(wanted) => names().find(|(_, name)| name == wanted).map(|(id, _)| id),
        None => graph.roots.first().copied().filter(|_| is_one_schema || graph.roots.len() == 1),
    };
    let Some(root) = root else {
        let wanted = sampling.schema.as_deref();
        let message = wanted.map_or("name a schema, with `--schema`".to_owned(), |own| {
            format!("there is no schema `{own}`")
        });
        diagnostics
            .error(graph.span, message)
            .suggest(wanted.unwrap_or_default(), names().map(|(_, name)| name));
        return None;
    };
    let mut sampler = Sampler::new(graph, sampling.side, &wire::image);
    let mut seeds = fastrand::Rng::with_seed(sampling.seed);
    let mut all: Vec<String> = Vec::new();
    while all.len() < sampling.count {
        // An example of the spec is the first value, and is not repeated while there are others.
        match sampler.sample(root, seeds.u64(..), all.len().is_multiple_of(4)) {
            Ok(value) => all.push(value.to_string()),
            Err(miss) => {
                let place = sampler.innermost_miss(root);
                diagnostics.error(graph[place].span, why_none(miss));
                return None;
            }
        }
    }
    Some(all)
}

fn why_none(miss: Miss) -> String {
    match miss {
        Miss::Impossible => "no value satisfies this schema".to_owned(),
        Miss::Unknown(why) => format!("no valid value was found for this schema: {why}"),
    }
}

/// Samples of one side of a graph.
struct Sampler<'a> {
    graph: &'a Graph,
    conversion: Conversion<'a>,
    solver: Solver,
}

impl<'a> Sampler<'a> {
    fn new(graph: &'a Graph, side: Side, only_values: OnlyValues<'a>) -> Self {
        Self {
            graph,
            conversion: Conversion::new(graph, side).for_samples(only_values),
            solver: Solver::new(Terms::new()),
        }
    }

    fn sample(&mut self, schema: SchemaId, seed: u64, prefers_examples: bool) -> Found<Json> {
        const TRIES: u64 = 3;
        let term = self.conversion.term(schema, &mut self.solver.terms);
        let name = self.graph[schema].name.as_deref().unwrap_or_default();
        let mut tries = (0..TRIES).map(|round| {
            let value = self.solver.sample(term, name, seed.wrapping_add(round), prefers_examples);
            wire::with_lists_joined(self.graph, &[schema], value?)
        });
        let first = tries.next().unwrap_or(Err(Miss::Impossible));
        if let Err(Miss::Unknown(_)) = first {
            tries.find(Result::is_ok).unwrap_or(first)
        } else {
            first
        }
    }

    /// Follows required properties for as long as one has no sample either.
    fn innermost_miss(&mut self, mut schema: SchemaId) -> SchemaId {
        let graph = self.graph;
        for _ in 0..16 {
            let parts = graph.closure(&[schema]).into_iter().map(|part| &graph[part]);
            let mut required = parts
                .flat_map(|part| part.required.iter().filter_map(|name| part.properties.get(name)));
            let Some(&inner) = required.find(|&&own| self.sample(own, 0, true).is_err()) else {
                break;
            };
            schema = inner;
        }
        schema
    }
}
