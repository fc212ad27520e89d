//! Every kind of field that Django REST Framework has.

#[path = "../../generated/recipes/kinds.rs"]
mod api;

use std::collections::{BTreeMap, BTreeSet};

use api::EverythingSerializer;
use specwire_runtime::jiff::Timestamp;
use specwire_runtime::{Date, Decimal, Duration, Time, Uri, Uuid, Value};

use crate::{faults, valid};

#[derive(Default)]
pub struct Everything {
    boolean: bool,
    string: String,
    email: String,
    regex: String,
    slug: Box<str>,
    url: Option<Uri>,
    uuid: Uuid,
    ip: Option<std::net::IpAddr>,
    path: std::path::PathBuf,
    integer: i64,
    float: f64,
    decimal: Decimal,
    amount: Decimal,
    date: Date,
    time: Option<Time>,
    moment: Timestamp,
    duration: Option<Duration>,
    choice: Option<api::EverythingChoice>,
    choices: BTreeSet<String>,
    list: Vec<i64>,
    dict: BTreeMap<String, bool>,
    json: Value,
    bytes: Vec<u8>,
}

const JSON: &str = concat!(
    r#"{"boolean":true,"string":"abc","email":"a@b.org","regex":"123","slug":"a-b","url":"https://example.com","#,
    r#""uuid":"0a8b1c2d-0000-4000-8000-00000000000f","ip":"::1","path":"a/b.txt","integer":-3,"float":0.5,"#,
    r#""decimal":"999.90","amount":1.25,"date":"2024-02-29","time":"08:00:00+01:00","moment":"2024-02-29T08:00:00Z","#,
    r#""duration":"PT5M","choice":"b","choices":["a","b"],"list":[1],"dict":{"k":false},"json":[{}],"bytes":"aGk="}"#,
);

#[test]
fn r38_every_kind_is_read_and_written_back() {
    let (serializer, mut model) = (EverythingSerializer::new(), Everything::default());
    valid(serializer.read_create(JSON.as_bytes())).apply(&mut model);
    assert_eq!(serializer.to_string(&model).unwrap(), JSON);
}

#[test]
fn r38_every_kind_refuses_what_it_must() {
    let table = [
        ("boolean", "1", "invalid"),
        ("string", r#""abcd""#, "max_length"),
        ("email", r#""a""#, "invalid"),
        ("regex", r#""12""#, "invalid"),
        ("slug", r#""a b""#, "invalid"),
        ("url", r#""example""#, "invalid"),
        ("uuid", r#""0a8b""#, "invalid"),
        ("ip", r#""1.2.3""#, "invalid"),
        ("path", r#""../b.txt""#, "invalid"),
        ("integer", "3000000000", "max_value"),
        ("float", r#""1""#, "invalid"),
        ("decimal", r#""1234.567""#, "max_digits"),
        ("decimal", r#""1.230""#, "max_decimal_places"),
        ("amount", "1e3", "max_whole_digits"),
        ("date", r#""2023-02-29""#, "invalid"),
        ("time", r#""25:00:00Z""#, "invalid"),
        ("moment", r#""2024-02-29""#, "invalid"),
        ("duration", r#""5M""#, "invalid"),
        ("choice", r#""c""#, "invalid_choice"),
        ("choices", "{}", "invalid"),
        ("list", "null", "null"),
        ("dict", "[]", "invalid"),
        ("bytes", r#""!""#, "invalid"),
    ];
    for (key, value, code) in table {
        let json = format!(r#"{{"{key}":{value}}}"#);
        assert_eq!(
            faults(EverythingSerializer::new().read_create(json.as_bytes())),
            [format!("/{key} {code}")]
        );
    }
}
