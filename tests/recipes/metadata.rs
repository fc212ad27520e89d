//! Labels, and members that the spec does not name.

#[path = "../../generated/recipes/metadata.rs"]
mod api;

use api::{ReportHooks, ReportSerializer, ShirtSerializer};
use serde_json::json;
use specwire_runtime::Entries;

pub enum Size {
    S,
    L,
}

pub struct Shirt {
    id: i64,
    size: Size,
    printed_text: Option<String>,
}

struct Totals(&'static str);

impl ReportHooks for Totals {
    fn add_totals(&self, shirt: &Shirt, entries: &mut Entries<'_>) {
        entries.add(self.0, &[shirt.id, 2]);
    }
}

const SHIRT: Shirt = Shirt { id: 1, size: Size::L, printed_text: None };

#[test]
fn r21_labels() {
    let labels = ShirtSerializer::METADATA.to_labels();
    assert_eq!(labels, json!({"id": "Id", "size": "Collar size", "printedText": "Printed text"}));
    let json = ShirtSerializer::new().labelled().to_string(SHIRT).unwrap();
    assert_eq!(
        json,
        r#"{"id":{"verbose_name":"Id","value":1},"size":{"verbose_name":"Collar size","value":"l"}}"#
    );
}

#[test]
fn r21_an_options_reply() {
    let fields = json!({
        "id": {"type": "integer", "label": "Id", "required": false, "read_only": true},
        "size": {
            "type": "choice", "label": "Collar size", "required": true, "read_only": false, "style": {"widget": "radio"},
            "choices": [{"value": "s", "display_name": "Small"}, {"value": "l", "display_name": "Large"}],
        },
        "printedText": {
            "type": "string", "label": "Printed text", "required": false, "read_only": false,
            "help_text": "On the back.", "max_length": 20, "initial": "Hello",
        },
    });
    assert_eq!(
        ShirtSerializer::METADATA.to_options("POST"),
        json!({"name": "Shirt", "actions": {"POST": fields}})
    );
    assert_eq!(
        ShirtSerializer::new().to_string(Shirt { size: Size::S, ..SHIRT }).unwrap(),
        r#"{"id":1,"size":"s"}"#
    );
}

#[test]
fn r22_the_last_word_on_the_output() {
    assert_eq!(
        ReportSerializer::new(&Totals("sums")).to_string(SHIRT).unwrap(),
        r#"{"id":1,"sums":[1,2]}"#
    );
    assert_eq!(ReportSerializer::new(&Totals("id")).to_vec(SHIRT).unwrap_err().pointer(), "/id");
}
