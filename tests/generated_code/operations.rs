//! The types of operations, the styles of parameters, and serde.

#[path = "../../generated/tests/operations.rs"]
mod api;

use api::*;
use serde_json::json;
use specwire_runtime::{
    Encode, FromForm, Maybe, Value, from_multipart, from_pairs, from_query, from_str, to_string,
};

use crate::verdicts::{faults, json_of, refused};

fn pairs<T: FromForm + Encode>(pairs: &[(&str, &str)]) -> Value {
    json_of(&from_pairs::<T>(pairs.iter().copied()).unwrap())
}

#[test]
fn the_simple_style_has_commas() {
    let path = pairs::<SimplePath>(&[
        ("one", "5"),
        ("list", "a,b"),
        ("map", "w,1,h,2"),
        ("exploded", "w=3,h=4"),
    ]);
    assert_eq!(
        path,
        json!({"one": 5, "list": ["a", "b"], "map": {"w": 1, "h": 2}, "exploded": {"w": 3, "h": 4}})
    );
    assert_eq!(
        pairs::<SimpleHeaders>(&[("x-sizes", "1, 2"), ("accept", "*/*"), ("X-SIZES", "3")]),
        json!({"X-Sizes": [1, 2, 3]})
    );
}

#[test]
fn the_label_style_has_dots() {
    let path = pairs::<LabelPath>(&[
        ("one", ".1.5"),
        ("list", ".a,b"),
        ("exploded", ".a.b"),
        ("map", ".w=1.h=2"),
    ]);
    assert_eq!(
        path,
        json!({"one": 1.5, "list": ["a", "b"], "exploded": ["a", "b"], "map": {"w": 1, "h": 2}})
    );
    assert_eq!(faults(&from_pairs::<LabelPath>([("one", "1")]).unwrap_err()), ["/one invalid"]);
}

#[test]
fn the_matrix_style_has_names() {
    let given = [
        ("one", ";one"),
        ("list", ";list=a,b"),
        ("exploded", ";exploded=a;exploded=b"),
        ("map", ";map=w,1"),
        ("spread", ";w=1;h=2"),
    ];
    assert_eq!(
        pairs::<MatrixPath>(&given),
        json!({"one": "", "list": ["a", "b"], "exploded": ["a", "b"], "map": {"w": 1}, "spread": {"w": 1, "h": 2}})
    );
}

#[test]
fn a_query_follows_each_parameters_style() {
    let query = "each=a,b&each=c&commas=a%2Cb,c&spaces=a%20b&pipes=w%7C1&w=2&h=3&deep%5Bw%5D=4&json=%7B%22h%22:5%7D&other=1";
    let expected = json!({
        "page": 1, "each": ["a,b", "c"], "commas": ["a,b", "c"], "spaces": ["a", "b"],
        "pipes": {"w": 1}, "spread": {"w": 2, "h": 3}, "deep": {"w": 4}, "json": {"h": 5},
    });
    assert_eq!(json_of(&from_query::<GetSearchQuery>(query).unwrap()), expected);
    assert_eq!(
        faults(&from_query::<GetSearchQuery>("page=0&deep[w]=x").unwrap_err()),
        ["/page min_value", "/deep/w invalid"]
    );
}

#[test]
fn a_form_follows_the_style_of_each_encoding() {
    let given = [("plain", "a,b"), ("pipes", "a,b|c"), ("w", "1"), ("deep[h]", "2")];
    let mut expected =
        json!({"plain": ["a", "b"], "pipes": ["a,b", "c"], "spread": {"w": 1}, "deep": {"h": 2}});
    assert_eq!(pairs::<PostSearchRequest>(&given), expected);
    let parts = given.map(|(name, text)| {
        format!("--b\r\nContent-Disposition: form-data; name=\"{name}\"\r\n\r\n{text}\r\n")
    });
    let body = parts.concat() + "--b--";
    let form =
        from_multipart::<PostSearchRequest>("multipart/form-data; boundary=b", body.as_bytes());
    // A part is one item, unless its style has a delimiter.
    expected["plain"] = json!(["a,b"]);
    assert_eq!(json_of(&form.unwrap()), expected);
}

#[test]
fn a_request_has_the_input_type_and_a_patch_the_patch_type() {
    let _: AddPetRequest = PetInput::new("Rex".into());
    let patch: ChangePetRequest =
        from_str::<PetPatch>(r#"{"born":null,"size":{"w":null}}"#).unwrap();
    assert_eq!((patch.name, patch.born), (None, Maybe::Null));
    assert_eq!(
        json_of(&from_str::<AdoptRequest>(r#"{"ticket":1,"pets":[{"id":2,"name":"n"}]}"#).unwrap()),
        json!({"pets": [{"name": "n"}]})
    );
}

#[test]
fn replies_and_webhooks_have_the_plain_type() {
    assert_eq!(from_str(r#"{"id":1}"#), Ok(AddPetResponse::new(1)));
    refused::<AddPetResponse409>(r#"{"name":"n"}"#, &["/id required"]);
    let _: PetBornRequest = Pet::new(1, "Rex".into());
}

#[test]
fn serde_formats_round_trip() {
    let pet: Pet =
        from_str(r#"{"id":-1,"name":"\"é","size":{"w":2},"born":"2024-02-29"}"#).unwrap();
    assert_eq!(serde_json::to_string(&pet).unwrap(), to_string(&pet).unwrap());
    assert_eq!(serde_json::from_value::<Pet>(json_of(&pet)).unwrap(), pet);
    assert_eq!(
        serde_norway::from_str::<Pet>(&serde_norway::to_string(&pet).unwrap()).unwrap(),
        pet
    );
    assert_eq!(rmp_serde::from_slice::<Pet>(&rmp_serde::to_vec(&pet).unwrap()).unwrap(), pet);
}

#[test]
fn serde_validates_as_the_decoder_does() {
    let error = serde_norway::from_str::<Pet>("name: Maximilian\n7: x\n").unwrap_err().to_string();
    assert_eq!(
        error,
        "/id: This field is required. [required]\n/name: Must have at most 5 characters. [max_length]"
    );
    assert!(serde_norway::from_str::<Pet>("{id: .nan, name: n}").is_err());
}
