//! Does a client of one version of a spec still work with a service of the next?
//!
//! `routes` pairs the operations of two versions, and `operations` what they send and receive. For
//! each pair of schemas, `proofs` has the solver look for a value that the sender may send and the
//! receiver refuses. `cautions` finds what leaves every message valid, and may still matter.

mod cautions;
mod operations;
mod proofs;
mod report;
mod revision;
mod routes;
mod security;
mod styles;

use std::rc::Rc;

use serde_json::Value as Json;

pub use report::{Change, Changes, Verdict};

use crate::export::{Purpose, published};
use crate::load::Span;
use crate::schema::{Graph, SchemaId};
use crate::solver::Side;
use crate::{Config, Error, reading};

/// What a sender is taken to send.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
#[non_exhaustive]
pub enum Senders {
    /// Only the properties that it declares, so that a new optional property is safe.
    #[default]
    Declared,
    /// Whatever its schema admits, as with `--strict`.
    Any,
}

/// The old and the new version of something.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Both<T> {
    old: T,
    new: T,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Party {
    /// It is of the old version.
    Client,
    /// It is of the new one.
    Service,
}

impl<T> Both<T> {
    fn map<U>(self, mut change: impl FnMut(T) -> U) -> Both<U> {
        Both { old: change(self.old), new: change(self.new) }
    }

    /// The sender's, and then the receiver's.
    fn sent_by(self, sender: Party) -> (T, T) {
        if sender == Party::Client { (self.old, self.new) } else { (self.new, self.old) }
    }
}

/// One value that goes from one party to the other.
struct Message {
    /// Such as `POST /books`. A JSON Schema file has none.
    operation: Option<Rc<str>>,
    /// Such as `the request body`.
    part: String,
    schemas: Both<Option<SchemaId>>,
    sender: Party,
    side: Side,
    /// Whether it is sent as text, as a parameter is.
    is_text: bool,
}

/// A change, whose places have not been looked up yet.
struct Finding {
    verdict: Verdict,
    what: String,
    operations: indexmap::IndexSet<Rc<str>>,
    places: Both<Option<Span>>,
    witness: Option<Json>,
}

#[derive(Default)]
struct Findings(Vec<Finding>);

impl Findings {
    /// What is found again at the same places is told once.
    fn add(
        &mut self,
        verdict: Verdict,
        what: String,
        operation: Option<&Rc<str>>,
        places: Both<Option<Span>>,
    ) -> &mut Finding {
        let at = self.index(verdict, what, places);
        self.0[at].touch(operation);
        &mut self.0[at]
    }

    fn index(&mut self, verdict: Verdict, what: String, places: Both<Option<Span>>) -> usize {
        self.0.iter().position(|own| own.places == places && own.what == what).unwrap_or_else(
            || {
                self.0.push(Finding {
                    verdict,
                    what,
                    operations: Default::default(),
                    places,
                    witness: None,
                });
                self.0.len() - 1
            },
        )
    }
}

impl Finding {
    fn touch(&mut self, operation: Option<&Rc<str>>) {
        self.operations.extend(operation.cloned());
    }
}

impl Config {
    /// What changes for a client of `old` when its service becomes that of this spec. For two JSON
    /// Schema files, whether this one accepts all that `old` does. It needs the feature `diff`.
    ///
    /// ```no_run
    /// use specwire::{Config, Senders};
    ///
    /// let changes = Config::new("api.yaml").diff(&Config::new("released.yaml"), Senders::Declared)?;
    /// assert!(!changes.may_break(), "{changes}");
    /// # Ok::<(), specwire::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// A spec has faults, or only one of the two is a JSON Schema file.
    pub fn diff(&self, old: &Self, senders: Senders) -> Result<Changes, Error> {
        reading::with_sources(&self.0.input, |sources, diagnostics| {
            let mut read = |Self(options): &Self| {
                let Some((file, spec)) = reading::overlaid(options, sources, diagnostics)? else {
                    return Ok(None);
                };
                let has_operations = ["openapi", "swagger", "components"]
                    .iter()
                    .any(|key| spec.root.get(key).is_some());
                let graph = published::graph(
                    file,
                    spec,
                    options,
                    Purpose::Comparison,
                    sources,
                    diagnostics,
                );
                Ok::<_, Error>(graph.map(|graph| (graph, has_operations)))
            };
            let (Some(old), Some(new), false) = (read(old)?, read(self)?, diagnostics.has_errors())
            else {
                return Ok(None);
            };
            if old.1 != new.1 {
                return Err(Error::usage(
                    "an OpenAPI document cannot be compared with a JSON Schema",
                ));
            }
            let (graphs, mut findings) = (Both { old: &old.0, new: &new.0 }, Findings::default());
            let messages = match old.1 {
                true => routes::pair(graphs, &mut findings),
                false => vec![whole(graphs)],
            };
            let broken = proofs::find_breaks(graphs, &messages, senders, &mut findings);
            cautions::find(graphs, &messages, &broken, &mut findings);
            Ok(Some(Changes::of(findings, sources)))
        })
    }
}

fn whole(graphs: Both<&Graph>) -> Message {
    let schemas = graphs.map(|own| own.roots.first().copied());
    Message {
        operation: None,
        part: "the value".to_owned(),
        schemas,
        sender: Party::Client,
        side: Side::Both,
        is_text: false,
    }
}
