//! Queries, forms and uploads as clients send them.

#[path = "../../generated/tests/forms.rs"]
pub mod api;

use api::*;
use proptest::prelude::*;
use serde_json::json;
use specwire_runtime::{
    Code, Encode, Errors, File, FromForm, Limits, Value, from_multipart, from_pairs, from_path,
    from_query, from_slice, from_str, multipart_to_json,
};

use crate::verdicts::{faults, json_of, refused, round_trip};

const MULTIPART: &str = "multipart/form-data; boundary=b";

/// Each part is what follows `name=` in its headers, and its content.
fn body(parts: &[(&str, &[u8])]) -> Vec<u8> {
    let mut body = Vec::new();
    for (headers, content) in parts {
        body.extend(
            format!("--b\r\nContent-Disposition: form-data; name={headers}\r\n\r\n").bytes(),
        );
        body.extend([content, &b"\r\n"[..]].concat());
    }
    [body, b"--b--\r\n".to_vec()].concat()
}

fn report(parts: &[(&str, &[u8])]) -> Result<ReportRequest, Errors> {
    from_multipart(MULTIPART, &body(parts))
}

fn query<T: FromForm + Encode>(text: &str) -> Value {
    json_of(&from_query::<T>(text).unwrap())
}

/// `xtask/scripts/client_bodies.py` records them.
#[test]
fn what_curl_requests_and_node_send_is_read_as_it_was_meant() {
    let records = include_str!("client_bodies.jsonl").lines();
    assert!(records.clone().count() > 10);
    for record in records.map(|line| line.parse::<Value>().unwrap()) {
        let [content_type, text] =
            ["content_type", "body"].map(|key| record[key].as_str().unwrap());
        let body: Vec<u8> = text.chars().map(|byte| u8::try_from(byte).unwrap()).collect();
        let read: Result<ReportRequest, _> = match content_type.starts_with("multipart/") {
            true => from_multipart(content_type, &body),
            false => from_query(text),
        };
        assert_eq!(
            read.map(|own| json_of(&own)),
            Ok(record["meaning"].clone()),
            "{}",
            record["name"]
        );
    }
}

proptest! {
    /// `from_query` has a short way for plain queries, and `query_to_json` has not.
    #[test]
    fn a_query_means_the_same_by_way_of_json(
        text in "((note|count|urgent|day|size|cities|ids|x)(=|=|=|\\[\\]=|)(1|07|true|s|a,b|%2C|%22|%E9|\"|\\+|)&){0,4}",
    ) {
        fn by_json<T: FromForm>(text: &str) -> Option<T> {
            from_slice(&specwire_runtime::query_to_json::<T>(text).ok()?).ok()
        }
        prop_assert_eq!(from_query::<Report>(&text).ok(), by_json(&text));
        prop_assert_eq!(from_query::<FindReportsQuery>(&text).ok(), by_json(&text));
    }

    #[test]
    fn any_text_survives_the_encoder_of_the_url_crate(
        note in any::<String>(),
        cities in prop::collection::vec("[,|&=+% a\\[\\]é]{1,6}", 1..4),
        ids in prop::collection::vec(any::<i64>(), 1..4),
    ) {
        let mut form = form_urlencoded::Serializer::new(String::new());
        form.append_pair("note", &note).append_pair("place[city]", &note);
        form.extend_pairs(cities.iter().map(|city| ("cities", city)));
        form.extend_pairs(ids.iter().map(|id| ("ids", id.to_string())));
        let expected = json!({"note": note, "place": {"city": note}, "cities": cities, "ids": ids});
        prop_assert_eq!(query::<ReportRequest>(&form.finish()), expected);
    }

    #[test]
    fn any_bytes_survive_as_a_file_with_or_without_json(bytes in any::<Vec<u8>>(), name in "[a-z ;=%é]{1,8}") {
        let body = body(&[(&format!("papers; filename=\"{name}\""), &bytes)]);
        let direct: ReportRequest = from_multipart(MULTIPART, &body).unwrap();
        let file = &direct.0.papers.as_ref().unwrap()[0];
        prop_assert_eq!((&file.bytes, file.name.as_ref()), (&bytes, Some(&name)));
        let json = multipart_to_json::<ReportRequest>(MULTIPART, &body).unwrap();
        prop_assert_eq!(from_slice(&json), Ok(direct));
    }
}

#[test]
fn a_list_is_split_before_it_is_decoded() {
    let path: TripsPath = from_path([("cities", "Paris%2C%20France,a+b")]).unwrap();
    assert_eq!(path.cities, ["Paris, France", "a+b"]);
    let query: TripsQuery = from_query("via=Paris%2C+France,Rome").unwrap();
    assert_eq!(query.via.unwrap(), ["Paris, France", "Rome"]);
}

#[test]
fn an_escaped_comma_still_separates_what_cannot_have_one() {
    assert_eq!(query::<ReportRequest>("ids=1%2C2"), json!({"ids": [1, 2]}));
}

#[test]
fn a_browser_sends_blanks_hidden_checkboxes_and_its_own_numbers() {
    assert_eq!(
        query::<ReportRequest>(
            "note=&day=&size=&urgent=0&urgent=on&count=07&place.city=x&place.km=.5"
        ),
        json!({"note": "", "urgent": true, "count": 7, "place": {"city": "x", "km": 0.5}})
    );
    let twice = from_query::<ReportRequest>("count=1&count=2").unwrap_err();
    assert_eq!(faults(&twice), ["/count duplicate_key"]);
}

#[test]
fn an_exploded_object_may_have_no_members_or_others() {
    assert_eq!(query::<TripsQuery>(""), json!({"filter": {}}));
    assert_eq!(
        query::<TripsQuery>("km=3&code=abc&by=train"),
        json!({"code": "abc", "filter": {"km": 3, "by": "train"}})
    );
    assert_eq!(faults(&from_query::<TripsQuery>("code=abcd").unwrap_err()), ["/code max_length"]);
}

#[test]
fn bytes_that_are_not_text_matter_only_where_they_are_kept() {
    assert_eq!(query::<ReportRequest>("count=2&utm=%E9&%E9=1"), json!({"count": 2}));
    assert_eq!(faults(&from_query::<ReportRequest>("note=%E9").unwrap_err()), ["parse_error"]);
    let errors = report(&[("note", b"\xff"), ("count", b"x"), ("other", b"\xff")]).unwrap_err();
    assert_eq!(faults(&errors), ["/note invalid", "/count invalid"]);
}

#[test]
fn each_form_of_a_shared_schema_follows_its_own_encoding() {
    let text = "cities=a,b|c&place=%7B%22city%22:%22x%22%7D";
    assert_eq!(
        query::<PipedRequest>(text),
        json!({"cities": ["a,b", "c"], "place": {"city": "x"}})
    );
    assert_eq!(query::<ReportRequest>(text)["cities"], json!(["a", "b|c"]));
    let errors =
        report(&[("photo; filename=a.gif\r\nContent-Type: image/gif", b"GIF")]).unwrap_err();
    assert_eq!(faults(&errors), ["/photo invalid_media_type"]);
}

#[test]
fn a_form_may_name_the_charset_of_all_its_parts() {
    let read = report(&[("note", b"\xa4"), ("_charset_", b"iso-8859-15")]).unwrap();
    assert_eq!(json_of(&read), json!({"note": "€"}));
}

#[test]
fn files_are_checked_by_their_own_bytes() {
    let errors = report(&[("papers", b"a"), ("papers", &[0; 2001]), ("papers", b"a")]).unwrap_err();
    assert_eq!(faults(&errors), ["/papers/1 max_length", "/papers/2 unique"]);
}

#[test]
fn limits_count_the_bytes_that_were_sent() {
    let body = body(&[("papers; filename=a", &[0xff; 2000])]);
    let within = |bytes| Limits::new().max_bytes(bytes);
    assert!(within(body.len()).decode_multipart::<ReportRequest>(MULTIPART, &body).is_ok());
    let errors = within(body.len() - 1).decode_multipart::<ReportRequest>(MULTIPART, &body);
    assert_eq!(errors.unwrap_err()[0].code(), Code::TooLarge);
    assert!(within(7).decode_query::<ReportRequest>("note=\"\"").is_ok());
    assert!(within(6).decode_query::<ReportRequest>("note=\"\"").is_err());
}

#[test]
fn a_body_that_is_cut_anywhere_is_refused() {
    let body = body(&[("note", b"hello"), ("count", b"1")]);
    for end in 0..body.len() - "\r\n".len() {
        let errors = from_multipart::<ReportRequest>(MULTIPART, &body[..end]).unwrap_err();
        assert_eq!(faults(&errors), ["parse_error"], "at {end}");
    }
}

#[test]
fn a_data_url_need_not_be_base64() {
    let read = |url: &str| from_str::<File>(&json!(url).to_string());
    assert_eq!(read("data:,A%20brief%20note").unwrap().bytes, b"A brief note");
    let greek = read("data:text/plain;charset=iso-8859-7,%be%d3").unwrap();
    assert_eq!(greek.media_type.as_deref(), Some("text/plain;charset=iso-8859-7"));
    assert_eq!(greek.bytes, b"\xbe\xd3");
    assert_eq!(faults(&read("data:;base64,*").unwrap_err()), ["invalid"]);
}

#[test]
fn replies_have_headers_and_items_and_callbacks_have_bodies() {
    let given = [("x-remaining", "3"), ("x-labels", "a,, b,")];
    let headers: ReportResponseHeaders = from_pairs(given).unwrap();
    assert_eq!(json_of(&headers), json!({"X-Remaining": 3, "X-Labels": ["a", "b"]}));
    refused::<TripsResponseItem>("{}", &["/city required"]);
    refused::<ReportDoneRequest>("{}", &["/ok required"]);
}

#[test]
fn a_merge_patch_may_remove_any_entry_and_patch_those_that_are_objects() {
    round_trip::<RelabelRequest>(&[
        r#"{"labels":{"a":null,"b":"x"},"places":{"p":{"km":null},"q":null},"other":null}"#,
    ]);
    refused::<RelabelRequest>(
        r#"{"labels":{"a":1},"places":{"p":{"city":null}},"other":"x"}"#,
        &["/labels/a invalid", "/places/p/city null", "/other invalid"],
    );
}
