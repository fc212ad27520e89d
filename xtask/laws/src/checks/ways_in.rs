//! All ways in give the same model and the same faults, and tell keys apart by one rule.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use super::{Law, SENT, STORED, Trial};
use crate::document::{self, Content, leaf_without_x};
use crate::key::{self, Key};
use crate::position::Position;
use crate::service::{Action, Caller};
use crate::setting::Setting;

/// Without its members that are null, which a changeset has for a field that is emptied.
fn without_nulls(mut object: Value) -> Value {
    object.as_object_mut().into_iter().for_each(|all| all.retain(|_, value| !value.is_null()));
    object
}

impl Trial<'_> {
    pub(super) fn other_ways_in(&mut self) -> anyhow::Result<()> {
        if !self.case.takes_input() {
            return Ok(());
        }
        let stored = self.stored_with(STORED)?;
        let mut bodies = [SENT, " Untidy ", "bad", "Taken"].map(|x| self.body_with(x)).to_vec();
        bodies.extend([self.body(leaf_without_x()), self.body_with(Value::Null)]);
        for caller in [Caller::Guest, Caller::Staff] {
            for body in &bodies {
                for (usual, other) in [
                    (Action::Create, Action::ValidateCreate),
                    (Action::Replace, Action::ValidateReplace),
                    (Action::Update, Action::ValidateUpdate),
                    (Action::Create, Action::Insert),
                    (Action::Update, Action::Changeset),
                    (Action::Update, Action::Patch),
                ] {
                    self.compare_ways(usual, other, caller, (&stored, body))?;
                }
            }
        }
        Ok(())
    }

    fn compare_ways(
        &mut self,
        usual: Action,
        other: Action,
        caller: Caller,
        (stored, body): (&Value, &Value),
    ) -> anyhow::Result<()> {
        // A request type has its text cleaned and its defaults filled in, so it cannot name an untidy
        // key as it is, or leave a property out.
        let is_decoded = matches!(other, Action::ValidateReplace | Action::ValidateUpdate);
        if is_decoded && (self.case.key == Key::Cleaned || self.case.has(Setting::DefaultValue)) {
            return Ok(());
        }
        let expected = self.service.call(usual, caller, stored, body)?.outcome.map(without_nulls);
        let outcome = self.call(other, caller, stored, body)?;
        // In an envelope, the faults have longer pointers.
        if outcome.is_err() && expected.is_err() && self.case.has(Setting::Envelope) {
            return Ok(());
        }
        // The program has no such way in, or the body is not of the type that it takes.
        if outcome != Ok(Value::Null) {
            let is_same = outcome.map(without_nulls) == expected;
            self.expect(Law::Everywhere, is_same, &format!("{usual:?} gave {expected:?}"));
        }
        Ok(())
    }

    /// `keys` lists what a bulk matches, and no request leaves two objects with one key.
    pub(super) fn one_rule_for_keys(&mut self) -> anyhow::Result<()> {
        let (case, law) = (self.case, Law::ValidInValidOut);
        let Some(respelt) = case.key.respelt(1).filter(|_| case.takes_input()) else {
            return Ok(());
        };
        let stored = self.stored_with(STORED)?;
        let shown = self.call(Action::Get, Caller::Staff, &stored, &Value::Null)?;
        let Ok(shown) = shown else { return Ok(()) };
        let name =
            (0..=case.positions.len()).rev().map(key::name).find(|own| shown.get(own).is_some());
        // A validator needs a context, so it has no say in which model is meant.
        if let Some(name) = name.filter(|_| case.key != Key::Validated) {
            let mut body = shown.clone();
            body[&name] = respelt.clone();
            let after = self.call(Action::Bulk, Caller::Staff, &stored, &body)?;
            let is_matched = after.is_ok_and(|after| after[&name] == stored[&name]);
            self.expect(law, is_matched, "the key did not match, or has changed");
            if !case.has(Setting::Envelope) {
                let keys =
                    self.call(Action::Keys, Caller::Staff, &stored, &json!([body, shown]))?;
                let expected = case.key.of(1).to_string().to_lowercase();
                let is_listed = keys.is_ok_and(|keys| {
                    let keys = keys.as_array().map_or(&[][..], Vec::as_slice);
                    let keys: Vec<String> = keys.iter().map(ToString::to_string).collect();
                    keys.contains(&expected)
                        && keys.iter().all(|key| key.to_lowercase() == expected)
                });
                self.expect(law, is_listed, "these are not the keys that match");
            }
        }
        if case.positions != [Position::KeyedItem, Position::Property] {
            return Ok(());
        }
        let leaf = document::leaf(case, self.model_side(), STORED);
        let stored = self.store(&Content { items: 2, ..Content::of(leaf) })?;
        let Ok(mut body) = self.call(Action::Get, Caller::Staff, &stored, &Value::Null)? else {
            return Ok(());
        };
        body["v"][1][key::name(0)] = respelt;
        for action in [Action::Create, Action::Replace, Action::Update] {
            let Ok(after) = self.call(action, Caller::Staff, &stored, &body)? else { continue };
            let keys = after["v"].as_array().into_iter().flatten();
            let keys: BTreeSet<String> =
                keys.map(|item| item[key::name(0)].to_string().to_lowercase()).collect();
            self.expect(law, keys.len() == 2, "two objects have one key");
        }
        Ok(())
    }
}
