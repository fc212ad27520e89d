//! A setting acts at every position as it does on a top-level property.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use super::{Law, SENT, STORED, Trial};
use crate::document::{self, Content, leaf_without_x};
use crate::position::Position;
use crate::service::{Action, Caller, Outcome};
use crate::setting::Setting;
use crate::spec::{MAX_LENGTH, Side};

/// What became of the leaf in each request, without what is particular to its position.
pub type Answers = BTreeMap<String, String>;

/// The first request that a case answers otherwise than its control does.
pub fn difference(answers: &Answers, control: &Answers) -> Option<String> {
    answers.iter().find_map(|(request, answer)| {
        let expected = control.get(request).filter(|expected| *expected != answer)?;
        Some(format!("{request} gave {answer}, but at the top {expected}"))
    })
}

impl Trial<'_> {
    pub(super) fn answers(&mut self) -> anyhow::Result<Answers> {
        let (case, mut answers) = (self.case, Answers::new());
        let stored = self.stored_with(STORED)?;
        let too_long = "x".repeat(MAX_LENGTH + 1);
        let texts = [SENT, STORED, " Untidy ", "", "bad", "Taken", &too_long];
        let mut leaves: Vec<_> = texts
            .iter()
            .map(|text| (format!("{text:?}"), document::leaf(case, Side::Wire, *text)))
            .collect();
        leaves.push(("a number".into(), document::leaf(case, Side::Wire, 7)));
        let mut bad_name = document::leaf(case, Side::Wire, SENT);
        bad_name["name"] = json!("bad");
        leaves.push(("a bad name".into(), bad_name));

        // Where a value is given whole, to leave a property out or to null it means something else.
        let is_merged =
            case.around_value.is_none() && !case.any_position(|position| !position.merges());
        let mut without_note = document::leaf(case, Side::Wire, SENT);
        without_note["note"] = Value::Null;
        let partial = [
            ("nothing".to_owned(), leaf_without_x()),
            ("null".to_owned(), document::leaf(case, Side::Wire, Value::Null)),
            ("a null note".to_owned(), without_note),
        ];

        for caller in [Caller::Guest, Caller::Staff] {
            let shown = self.call(Action::Get, caller, &stored, &Value::Null)?;
            answers.insert(format!("Get by {caller:?}"), self.of_leaf(&shown, Side::Wire));
            for action in [Action::Create, Action::Replace, Action::Update]
                .into_iter()
                .filter(|_| case.takes_input())
            {
                let partial = match action {
                    Action::Create => &partial[..1],
                    Action::Update if is_merged => &partial,
                    _ => &[],
                };
                for (label, leaf) in leaves.iter().chain(partial) {
                    let mut content = Content::of(leaf.clone());
                    if action == Action::Create && case.has(Setting::RequiredOnCreate) {
                        content.others = document::leaf(case, Side::Wire, "other");
                    }
                    let body = document::document(case, Side::Wire, &content);
                    let outcome = self.call(action, caller, &stored, &body)?;
                    let answer = self.of_leaf(&outcome, self.model_side());
                    let is_comparable = outcome.is_err() || !case.holds_what_its_control_cannot();
                    if action != Action::Replace {
                        let in_list =
                            if action == Action::Create { Action::Many } else { Action::Bulk };
                        let outcome = self.call(in_list, caller, &stored, &body)?;
                        let is_same = self.of_leaf(&outcome, self.model_side()) == answer;
                        self.expect(Law::Everywhere, is_same, &format!("alone it gave {answer}"));
                    }
                    if is_comparable {
                        answers.insert(format!("{action:?} by {caller:?} with {label}"), answer);
                    }
                }
            }
        }
        Ok(answers)
    }

    fn of_leaf(&self, outcome: &Outcome, side: Side) -> String {
        match outcome {
            Ok(document) => {
                let leaf = document::pointer(self.case, side);
                let x = format!("x{}", self.case.around_value.map_or("", Position::step));
                let at = |name: &str| {
                    document.pointer(&format!("{leaf}/{name}")).map_or("-".into(), Value::to_string)
                };
                [&x, "name", "note", "more", "once", "batch"].map(at).join(" ")
            }
            Err(faults) => {
                // The message about a wrong type lists the types that a position allows.
                let mut faults: Vec<_> = faults
                    .iter()
                    .map(|fault| (&*fault.code, fault.message.contains("please")))
                    .collect();
                faults.sort_unstable();
                faults.dedup();
                format!("{faults:?}")
            }
        }
    }
}
