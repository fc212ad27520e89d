//! The laws, and the ways of finding out whether a case keeps them. None of them knows the right
//! answer to a request beforehand: each compares it with another answer, or looks for a mark.

mod counts;
mod marks;
mod opinions;
pub mod transplant;
mod ways_in;

use std::collections::BTreeMap;

use serde_json::Value;

use crate::case::Case;
use crate::document::{self, Content};
use crate::service::{Action, Caller, Outcome, Service};
use crate::spec::Side;

/// In the order of the manual.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, clap::ValueEnum)]
pub enum Law {
    Everywhere,
    NoLeak,
    NoWriteWithoutRight,
    Untouched,
    RoundTrip,
    NoInventedValue,
    ValidInValidOut,
    OneVerdict,
    ExportIsTrue,
    InProportion,
}

/// The first breach of each law.
pub type Breaches = BTreeMap<Law, String>;

/// The mark of a stored value.
const STORED: &str = "stored mark";
/// The mark of a value in a request.
const SENT: &str = "sent mark";

/// One request and its outcome.
struct Exchange {
    action: Action,
    caller: Caller,
    stored: Value,
    body: Value,
    outcome: Outcome,
}

impl std::fmt::Display for Exchange {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Self { action, caller, stored, body, outcome } = self;
        write!(f, "{action:?} by {caller:?} of {stored} with {body} gave ")?;
        match outcome {
            Ok(value) => write!(f, "{value}"),
            Err(faults) => write!(f, "{faults:?}"),
        }
    }
}

pub struct Trial<'a> {
    case: &'a Case,
    service: Service<'a>,
    /// All so far, for the checks that hold of every request.
    exchanges: Vec<Exchange>,
    pub breaches: Breaches,
}

impl<'a> Trial<'a> {
    pub fn new(case: &'a Case, service: Service<'a>) -> Self {
        Self { case, service, exchanges: Vec::new(), breaches: Breaches::new() }
    }

    /// Runs every check. What the case answered is returned, to compare with its control.
    pub fn run(&mut self, export: &Value) -> transplant::Answers {
        let answers = self.answers();
        let answers = self.survived(Law::Everywhere, answers);
        type Check<'a> = fn(&mut Trial<'a>) -> anyhow::Result<()>;
        let checks: [(Law, Check<'a>); 9] = [
            (Law::NoLeak, Self::no_leak),
            (Law::NoWriteWithoutRight, Self::no_write_without_right),
            (Law::Untouched, Self::untouched),
            (Law::RoundTrip, Self::round_trip),
            (Law::Everywhere, Self::other_ways_in),
            (Law::ValidInValidOut, Self::one_rule_for_keys),
            (Law::OneVerdict, Self::one_verdict),
            (Law::NoInventedValue, Self::no_invented_value),
            (Law::ValidInValidOut, Self::valid_in_valid_out),
        ];
        let is_alive = answers.is_some()
            && checks.into_iter().all(|(law, check)| {
                let result = check(self);
                self.survived(law, result).is_some()
            });
        if is_alive {
            let result = self.export_is_true(export);
            self.survived(Law::ExportIsTrue, result);
            let result = self.in_proportion().and_then(|()| self.memory_of_lists());
            self.survived(Law::InProportion, result);
        }
        answers.unwrap_or_default()
    }

    /// A line for each request so far.
    pub fn record(&self) -> impl Iterator<Item = String> {
        self.exchanges.iter().map(|exchange| format!("{}: {exchange}\n", self.case))
    }

    /// A check that cannot be finished counts as a breach of its law.
    fn survived<T>(&mut self, law: Law, result: anyhow::Result<T>) -> Option<T> {
        result.map_err(|error| self.breaches.insert(law, format!("{error:#}"))).ok()
    }

    fn call(
        &mut self,
        action: Action,
        caller: Caller,
        stored: &Value,
        body: &Value,
    ) -> anyhow::Result<Outcome> {
        let outcome = self.service.call(action, caller, stored, body)?.outcome;
        self.exchanges.push(Exchange {
            action,
            caller,
            stored: stored.clone(),
            body: body.clone(),
            outcome: outcome.clone(),
        });
        Ok(outcome)
    }

    /// Notes a breach by the last exchange, unless the law `holds`.
    fn expect(&mut self, law: Law, holds: bool, otherwise: &str) {
        if let Some(last) = self.exchanges.last().filter(|_| !holds) {
            self.breaches.entry(law).or_insert_with(|| format!("{otherwise}: {last}"));
        }
    }

    /// A document as the model holds it. A plain model has no write-only property, for one.
    fn store(&mut self, content: &Content) -> anyhow::Result<Value> {
        let document = document::document(self.case, self.model_side(), content);
        let loaded =
            self.service.call(Action::Load, Caller::Staff, &document, &Value::Null)?.outcome;
        loaded.map_err(|faults| anyhow::anyhow!("{document} is not a model: {faults:?}"))
    }

    fn model_side(&self) -> Side {
        if self.case.model.is_own() { Side::Storage } else { Side::Wire }
    }

    /// A model whose `x` holds this.
    fn stored_with(&mut self, text: &str) -> anyhow::Result<Value> {
        self.store(&Content::of(document::leaf(self.case, self.model_side(), text)))
    }

    fn body(&self, leaf: Value) -> Value {
        document::document(self.case, Side::Wire, &Content::of(leaf))
    }

    /// A request whose `x` holds this.
    fn body_with(&self, x: impl Into<Value>) -> Value {
        self.body(document::leaf(self.case, Side::Wire, x))
    }
}
