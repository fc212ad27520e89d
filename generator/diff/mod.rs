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

use crate::config::Options;
use crate::diagnostic::Diagnostics;
use crate::export::Purpose;
use crate::export::published::Published;
use crate::load::{Document, FileId, Sources, Span};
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
    /// The relations in a reply that are nested only for a client that has learnt to ask for that.
    new_expansions: Vec<String>,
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
            let (Some(mut old), Some(mut new), false) = (
                Version::read(&old.0, sources, diagnostics)?,
                Version::read(&self.0, sources, diagnostics)?,
                diagnostics.has_errors(),
            ) else {
                return Ok(None);
            };
            if old.has_operations() != new.has_operations() {
                return Err(Error::usage(
                    "an OpenAPI document cannot be compared with a JSON Schema",
                ));
            }
            // An export says more than its spec, such as what a PATCH may leave out.
            if old.published.is_exported || new.published.is_exported {
                let outcomes = [&mut old, &mut new].map(|own| own.export(sources, diagnostics));
                if outcomes.contains(&None) {
                    return Ok(None);
                }
            }
            let graphs = Both { old: &old.published.graph, new: &new.published.graph };
            let mut findings = Findings::default();
            let messages = match old.has_operations() {
                true => routes::pair(graphs, &mut findings),
                false => vec![whole(graphs)],
            };
            let broken = proofs::find_breaks(graphs, &messages, senders, &mut findings);
            cautions::find(graphs, &messages, &broken, &mut findings);
            Ok(Some(Changes::of(findings, sources)))
        })
    }
}

/// The old or the new spec.
struct Version<'a> {
    options: &'a Options,
    file: FileId,
    spec: Document,
    published: Published,
}

impl<'a> Version<'a> {
    /// `None` after an error.
    fn read(
        options: &'a Options,
        sources: &mut Sources,
        diagnostics: &mut Diagnostics,
    ) -> Result<Option<Self>, Error> {
        let Some((file, spec)) = reading::overlaid(options, sources, diagnostics)? else {
            return Ok(None);
        };
        let published =
            Published::of(file, spec.clone(), options, Purpose::Comparison, sources, diagnostics);
        Ok(published.map(|published| Self { options, file, spec, published }))
    }

    fn has_operations(&self) -> bool {
        ["openapi", "swagger", "components"].iter().any(|key| self.spec.root.get(key).is_some())
    }

    /// Has its graph be that of its export, if it can have one. `None` after an error.
    fn export(&mut self, sources: &mut Sources, diagnostics: &mut Diagnostics) -> Option<()> {
        if !self.published.is_exported && self.spec.root.get("openapi").is_some() {
            let (spec, purpose) = (self.spec.clone(), Purpose::Comparison);
            self.published =
                Published::exported(self.file, spec, self.options, purpose, sources, diagnostics)?;
        }
        Some(())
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
        new_expansions: Vec::new(),
    }
}
