//! Second opinions: those of the plain decoder, and of the `jsonschema` crate.

use anyhow::{Context, anyhow};
use jsonschema::Validator;
use serde_json::Value;

use super::{Exchange, Law, SENT, STORED, Trial};
use crate::document;
use crate::position::Position;
use crate::service::{Action, Caller};
use crate::setting::Setting;

fn validator(schema: &Value) -> anyhow::Result<Validator> {
    let options = jsonschema::draft202012::options().should_validate_formats(true);
    options.build(schema).map_err(|error| anyhow!("not a schema: {error}"))
}

/// The schema of a body in the exported document. `body` is a pointer from the only path.
fn exported(export: &Value, body: &str) -> anyhow::Result<Validator> {
    let pointer = format!("/paths/~1/{body}/content/application~1json/schema");
    let mut schema =
        export.pointer(&pointer).with_context(|| format!("the export has no {pointer}"))?.clone();
    schema["components"] = export["components"].clone();
    validator(&schema)
}

impl Trial<'_> {
    /// It also makes the requests that the other checks of this file look at.
    pub(super) fn one_verdict(&mut self) -> anyhow::Result<()> {
        let case = self.case;
        if !case.takes_input() {
            return Ok(());
        }
        let (stored, valid) = (self.stored_with(STORED)?, self.body_with(SENT));
        for body in document::mutations(&valid) {
            self.call(Action::Replace, Caller::Staff, &stored, &body)?.ok();
            self.call(Action::Update, Caller::Staff, &stored, &body)?.ok();
            let plain = self.call(Action::Decode, Caller::Staff, &Value::Null, &body)?;
            let made = self.call(Action::Create, Caller::Staff, &Value::Null, &body)?;
            let has_setting =
                !case.key.is_plain() || case.any_setting(|setting| !setting.is_plain());
            let agrees = match (plain.clone(), made) {
                (Ok(plain), Ok(made)) => plain == made || case.model.is_own(),
                (Err(mut plain), Err(mut made)) => {
                    plain.sort();
                    made.sort();
                    plain == made
                }
                _ => false,
            };
            self.expect(
                Law::OneVerdict,
                agrees || has_setting,
                &format!("the plain decoder gave {plain:?}"),
            );
        }
        Ok(())
    }

    pub(super) fn valid_in_valid_out(&mut self) -> anyhow::Result<()> {
        // What a model does not store, or a hook gives it, is not the request's.
        let is_stored_as_sent = !self
            .case
            .any_setting(|setting| matches!(setting, Setting::Hidden | Setting::Computed));
        if !self.case.has(Setting::WholeObject) || !is_stored_as_sent {
            return Ok(());
        }
        let whole_object = validator(&Setting::WholeObject.keywords().1)?;
        let leaf = document::pointer(self.case, self.model_side());
        let changes = [Action::Create, Action::Many, Action::Replace, Action::Update, Action::Bulk];
        for exchange in self.exchanges.iter().filter(|exchange| changes.contains(&exchange.action))
        {
            let after = exchange.outcome.as_ref().ok().and_then(|after| after.pointer(&leaf));
            if after.is_some_and(|after| !whole_object.is_valid(after)) {
                self.breaches
                    .entry(Law::ValidInValidOut)
                    .or_insert_with(|| format!("the result is not valid: {exchange}"));
            }
        }
        Ok(())
    }

    pub(super) fn export_is_true(&mut self, export: &Value) -> anyhow::Result<()> {
        let bodies = [
            (Action::Get, "get/responses/200"),
            (Action::Create, "post/requestBody"),
            (Action::Replace, "put/requestBody"),
            (Action::Update, "patch/requestBody"),
        ];
        for (action, body) in bodies {
            let schema = exported(export, body)?;
            for exchange in self.exchanges.iter().filter(|exchange| exchange.action == action) {
                let untruth = match &exchange.outcome {
                    Ok(reply) if action == Action::Get => {
                        schema.validate(reply).err().map(|error| error.to_string())
                    }
                    Ok(after) if self.ignored_x(exchange, after) => None,
                    Ok(_) => schema.validate(&exchange.body).err().map(|error| error.to_string()),
                    Err(_) => (self.can_be_foreseen(exchange) && schema.is_valid(&exchange.body))
                        .then(|| "it is valid".into()),
                };
                if let Some(untruth) = untruth {
                    self.breaches
                        .entry(Law::ExportIsTrue)
                        .or_insert_with(|| format!("by the export, {untruth}: {exchange}"));
                }
            }
        }
        self.metadata_is_true()
    }

    /// Whether `x` was ignored for a reason that is in the stored model. The document describes
    /// the value that is wanted of a request which may set it.
    fn ignored_x(&self, accepted: &Exchange, after: &Value) -> bool {
        let depends_on_the_model = self.case.has(Setting::ChosenView)
            || (self.case.has(Setting::WritableOnCreate) && !self.case.positions.is_empty());
        let x = document::pointer(self.case, self.model_side()) + "/x";
        depends_on_the_model
            && accepted.action != Action::Create
            && after.pointer(&x) == accepted.stored.pointer(&x)
    }

    /// Whether a document could know that a request is refused, without hooks and without the
    /// model.
    fn can_be_foreseen(&self, refused: &Exchange) -> bool {
        let case = self.case;
        let is_linked = case.any_position(|position| {
            matches!(position, Position::KeyedItem | Position::LinkedObject | Position::Recursion)
        });
        // The object that results is known beforehand only if it is new, and no hook may find it.
        let is_new =
            refused.action == Action::Create && !case.positions.contains(&Position::LinkedObject);
        if case.any_position(Position::is_conditional) && !is_new {
            return false;
        }
        let is_about_the_request = |code: &str| match code {
            "bad" | "unique" | "permission_denied" | "does_not_exist" => false,
            // These may be about the object that results, and so about what is stored.
            "required" | "invalid" if case.has(Setting::WholeObject) => {
                is_new && case.settings.len() == 1
            }
            // JSON Schema has no keyword for the parts of a string.
            "max_length" | "invalid" if case.has(Setting::Separator) => false,
            "required" => is_new || (refused.action == Action::Replace && !is_linked),
            "null" => !case.has(Setting::NeverEmpty) && !case.has(Setting::BlankAsNull),
            _ => true,
        };
        refused
            .outcome
            .as_ref()
            .is_err_and(|faults| faults.iter().any(|fault| is_about_the_request(&fault.code)))
    }

    /// `METADATA` calls `x` required just if a new leaf needs it, and read-only just if it is
    /// ignored.
    fn metadata_is_true(&mut self) -> anyhow::Result<()> {
        if self.case != &self.case.control() || self.case.any_setting(Setting::refuses_by_hook) {
            return Ok(());
        }
        let mut is_refused = |leaf| {
            let body = self.body(leaf);
            anyhow::Ok(self.call(Action::Create, Caller::Staff, &Value::Null, &body)?.is_err())
        };
        let is_required = is_refused(document::leaf_without_x())?;
        let mut wrong = document::leaf_without_x();
        wrong["x"] = 7.into();
        let is_ignored = !is_refused(wrong)?;
        let options = self.call(Action::Metadata, Caller::Staff, &Value::Null, &Value::Null)?;
        let agrees = options.is_ok_and(|options| match options.pointer("/actions/POST/x") {
            Some(x) => x["required"] == is_required && x["read_only"] == is_ignored,
            None => is_ignored,
        });
        self.expect(
            Law::ExportIsTrue,
            agrees,
            &format!("required is {is_required}, and ignored is {is_ignored}"),
        );
        Ok(())
    }
}
