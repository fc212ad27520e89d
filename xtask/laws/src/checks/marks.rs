//! Marked values are put into models and requests, and looked for where they must or must not be.

use serde_json::{Value, json};

use super::{Law, SENT, STORED, Trial};
use crate::document::{self, Content, leaf_without_x};
use crate::key::name as key;
use crate::position::Position;
use crate::service::{Action, Caller};
use crate::setting::Setting;

const CHANGES: [Action; 3] = [Action::Replace, Action::Update, Action::Bulk];

fn has_mark(value: &Value, mark: &str) -> bool {
    value.to_string().contains(mark)
}

fn texts(value: &Value) -> Vec<&str> {
    match value {
        Value::String(text) => vec![text],
        Value::Array(items) => items.iter().flat_map(texts).collect(),
        Value::Object(members) => members.values().flat_map(texts).collect(),
        _ => Vec::new(),
    }
}

impl Trial<'_> {
    pub(super) fn no_leak(&mut self) -> anyhow::Result<()> {
        let case = self.case;
        let is_redacted =
            case.any_setting(|setting| matches!(setting, Setting::Password | Setting::WriteOnly));
        if is_redacted && case.takes_input() {
            let text =
                self.call(Action::Debug, Caller::Guest, &Value::Null, &self.body_with(SENT))?;
            self.expect(
                Law::NoLeak,
                !text.is_ok_and(|text| has_mark(&text, SENT)),
                "a secret is in the text",
            );
        }
        if !case.any_setting(Setting::is_secret) {
            return Ok(());
        }
        // Two models that differ only in the secret must look the same to a guest.
        let (right, wrong) = (self.stored_with(STORED)?, self.stored_with("stored otherwise")?);
        let shown = self.call(Action::Get, Caller::Guest, &right, &Value::Null)?;
        self.expect(
            Law::NoLeak,
            !shown.is_ok_and(|shown| has_mark(&shown, STORED)),
            "a secret is shown",
        );
        for action in CHANGES.into_iter().filter(|_| case.takes_input()) {
            for guess in [self.body_with(STORED), self.body_with(SENT), self.body(leaf_without_x())]
            {
                let other = self.call(action, Caller::Guest, &wrong, &guess)?.err();
                let faults = self.call(action, Caller::Guest, &right, &guess)?.err();
                self.expect(
                    Law::NoLeak,
                    faults == other,
                    &format!("with another secret the faults are {other:?}"),
                );
            }
        }
        Ok(())
    }

    pub(super) fn no_write_without_right(&mut self) -> anyhow::Result<()> {
        let (case, law) = (self.case, Law::NoWriteWithoutRight);
        if !case.any_setting(Setting::is_protected) || !case.takes_input() {
            return Ok(());
        }
        let stored = self.stored_with(STORED)?;
        for action in [Action::Create, Action::Many] {
            let made = self.call(action, Caller::Guest, &stored, &self.body_with(SENT))?;
            let is_set = made.is_ok_and(|made| has_mark(&made, SENT));
            self.expect(
                law,
                !is_set || !case.any_setting(Setting::is_protected_when_new),
                "the value was set",
            );
        }
        let mut renamed = leaf_without_x();
        renamed["name"] = json!("renamed");
        let mut bodies = vec![
            self.body_with(SENT),
            self.body_with(Value::Null),
            self.body(leaf_without_x()),
            self.body(renamed),
        ];
        // An object with a key is a model of its own, which a request may unlink.
        let has_key = case.any_position(|position| {
            matches!(position, Position::KeyedItem | Position::LinkedObject | Position::Recursion)
        });
        if case.any_setting(Setting::is_guard) && !has_key {
            bodies.extend(document::mutations(&self.body(leaf_without_x())));
        }
        let may_add =
            !case.any_setting(|setting| setting.is_protected() && setting != Setting::Filter);
        for body in &bodies {
            for action in CHANGES {
                let Ok(after) = self.call(action, Caller::Guest, &stored, body)? else { continue };
                // With another key, an item of a bulk is another model.
                let is_other = |name: String| after.get(&name) != stored.get(&name);
                if action == Action::Bulk && (0..=case.positions.len()).map(key).any(is_other) {
                    continue;
                }
                self.expect(
                    law,
                    has_mark(&after, STORED) == has_mark(&stored, STORED),
                    "the value was lost",
                );
                self.expect(law, may_add || !has_mark(&after, SENT), "the value was set");
            }
        }
        Ok(())
    }

    pub(super) fn untouched(&mut self) -> anyhow::Result<()> {
        let (case, side) = (self.case, self.model_side());
        // No step would leave this as it is. Only an own model can hold a value that is too long.
        let odd = if case.model.is_own() {
            " Stored, bad, taken and too long "
        } else {
            " Stored bad taken "
        };
        let leaf = document::leaf(case, side, odd);
        for others in [leaf.clone(), leaf_without_x()] {
            let stored =
                self.store(&Content { leaf: others, others: leaf.clone(), items: 1, entries: 2 })?;
            let after = self.call(Action::Update, Caller::Staff, &stored, &json!({}))?;
            self.expect(
                Law::Untouched,
                after.as_ref() == Ok(&stored),
                "an empty patch is not empty",
            );
            if case.any_position(|position| !position.merges()) || !case.takes_input() {
                continue;
            }
            let mut expected = stored.clone();
            let name = expected.pointer_mut(&(document::pointer(case, side) + "/name"));
            name.into_iter().for_each(|name| *name = json!("renamed"));
            let patch = self.body(json!({key(0): 1, "name": "renamed"}));
            let after = self.call(Action::Update, Caller::Staff, &stored, &patch)?;
            // The new name and the stored value are a new pair, which may be taken.
            let may_clash = after.is_err() && case.has(Setting::UniqueTogether);
            self.expect(
                Law::Untouched,
                after == Ok(expected) || may_clash,
                "not just the name changed",
            );
        }
        Ok(())
    }

    pub(super) fn round_trip(&mut self) -> anyhow::Result<()> {
        // Each is valid, though cleaning or a codec would change the second.
        let untidy =
            if self.case.has(Setting::Separator) { "Stored Taken" } else { " Stored Taken " };
        for text in [STORED, untidy] {
            let leaf = document::leaf(self.case, self.model_side(), text);
            let stored = self.store(&Content { items: 2, entries: 2, ..Content::of(leaf) })?;
            for caller in [Caller::Guest, Caller::Staff] {
                let Ok(shown) = self.call(Action::Get, caller, &stored, &Value::Null)? else {
                    continue;
                };
                for action in CHANGES {
                    let after = self.call(action, caller, &stored, &shown)?;
                    self.expect(
                        Law::RoundTrip,
                        after.is_ok_and(|after| self.is_same_but_for_defaults(&after, &stored)),
                        "it is not as it was",
                    );
                }
            }
        }
        Ok(())
    }

    /// A PUT gives its default to a property that it leaves out, as those of the other leaves are.
    fn is_same_but_for_defaults(&self, after: &Value, before: &Value) -> bool {
        match (after, before) {
            (Value::Object(after), Value::Object(before)) => {
                let has_default = self.case.any_setting(|setting| {
                    matches!(setting, Setting::DefaultValue | Setting::DefaultHook)
                });
                after.keys().all(|name| before.contains_key(name) || (name == "x" && has_default))
                    && before.iter().all(|(name, old)| {
                        after.get(name).is_some_and(|new| self.is_same_but_for_defaults(new, old))
                    })
            }
            (Value::Array(after), Value::Array(before)) => {
                after.len() == before.len()
                    && after
                        .iter()
                        .zip(before)
                        .all(|(new, old)| self.is_same_but_for_defaults(new, old))
            }
            _ => after == before,
        }
    }

    /// Every text in a changed model is from the request, the model, or a default.
    pub(super) fn no_invented_value(&mut self) -> anyhow::Result<()> {
        let plain = |text: &str| text.trim_start_matches("coded:").trim().to_lowercase();
        for exchange in self.exchanges.iter().filter(|exchange| exchange.action == Action::Update) {
            let Ok(after) = &exchange.outcome else { continue };
            let sources =
                [texts(&exchange.body), texts(&exchange.stored), vec!["declared", "fallback"]]
                    .concat();
            if let Some(text) = texts(after)
                .into_iter()
                .find(|text| sources.iter().all(|source| plain(source) != plain(text)))
            {
                self.breaches
                    .entry(Law::NoInventedValue)
                    .or_insert_with(|| format!("{text:?} is invented: {exchange}"));
            }
        }
        Ok(())
    }
}
