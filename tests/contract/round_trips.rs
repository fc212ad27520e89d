//! Random values go from the client to the server, in every style, place and kind of body.
//!
//! Each comes back equal, or the client refuses to send it. It may refuse only text that is not
//! harmless, so that refusing all would not pass.

use std::fmt::Debug;

use proptest::collection::{btree_map, vec};
use proptest::option;
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use serde_json::json;
use specwire_runtime::client::{Call, ClientError};
use specwire_runtime::operation::ItemStream;
use specwire_runtime::{Decode, File, Value};

use crate::api::*;
use crate::service::json_of;

const CASES: usize = 300;

#[derive(Clone, Copy, PartialEq)]
enum Alphabet {
    Harmless,
    /// Mostly harmless, with each delimiter and escape of HTTP here and there.
    Hostile,
}

fn word(alphabet: Alphabet) -> BoxedStrategy<String> {
    let pieces = [
        "/", "..", ".", ",", ";", "=", "&", "+", " ", "%", "%2C", "|", "?", "#", "[", "]", "\"",
        "'", "\\", "\r\n", "\n", "\t", "\0", "{}", "null", "7", "data:,", "--", "é", "😀", "x",
    ];
    let hostile = vec(proptest::sample::select(pieces.to_vec()), 0..4).prop_map(|all| all.concat());
    match alphabet {
        Alphabet::Harmless => "[a-z0-9é]{1,6}".boxed(),
        Alphabet::Hostile => prop_oneof![2 => "[a-z]{1,3}", 1 => hostile].boxed(),
    }
}

fn words(alphabet: Alphabet) -> BoxedStrategy<Value> {
    vec(word(alphabet), 1..4).prop_map(Value::from).boxed()
}

fn any_json<T: Arbitrary + Into<Value> + 'static>() -> BoxedStrategy<Value> {
    any::<T>().prop_map(Into::into).boxed()
}

fn list(item: BoxedStrategy<Value>) -> BoxedStrategy<Value> {
    vec(item, 1..3).prop_map(Value::from).boxed()
}

fn text(alphabet: Alphabet) -> BoxedStrategy<Value> {
    word(alphabet).prop_map(Value::from).boxed()
}

fn number() -> BoxedStrategy<Value> {
    proptest::num::f64::NORMAL.prop_map(Value::from).boxed()
}

fn or_null(value: BoxedStrategy<Value>) -> BoxedStrategy<Value> {
    option::of(value).prop_map(Value::from).boxed()
}

/// The first `required` members are always there.
fn object(
    required: usize,
    members: Vec<(&'static str, BoxedStrategy<Value>)>,
) -> BoxedStrategy<Value> {
    let member = |(index, (key, value)): (usize, (&'static str, BoxedStrategy<Value>))| {
        (value, any::<bool>()).prop_map(move |(own, is_there)| {
            (is_there || index < required).then(|| (key.to_owned(), own))
        })
    };
    let all: Vec<_> = members.into_iter().enumerate().map(member).collect();
    all.prop_map(|all| Value::Object(all.into_iter().flatten().collect())).boxed()
}

fn pair(alphabet: Alphabet) -> BoxedStrategy<Value> {
    object(2, vec![("word", text(alphabet)), ("size", any_json::<i64>())])
}

fn nest(alphabet: Alphabet) -> BoxedStrategy<Value> {
    let sizes = btree_map(word(alphabet), any::<i64>(), 1..3).prop_map(|all| json!(all)).boxed();
    object(
        1,
        vec![
            ("pair", pair(alphabet)),
            ("words", words(alphabet)),
            ("pairs", list(pair(alphabet))),
            ("sizes", sizes),
        ],
    )
}

fn file(alphabet: Alphabet) -> BoxedStrategy<Value> {
    let file = |(bytes, name): (Vec<u8>, String)| {
        let mut file = File::new(bytes);
        (file.name, file.media_type) = (Some(format!("{name}.png")), Some("image/png".into()));
        json_of(&file)
    };
    (vec(any::<u8>(), 0..40), word(alphabet)).prop_map(file).boxed()
}

fn typed<T: Decode>(value: &Value) -> T {
    specwire_runtime::from_str(&value.to_string()).unwrap()
}

async fn comes_back<O: Call<Reply: Debug>>(
    values: fn(Alphabet) -> BoxedStrategy<Value>,
    request: impl Fn(&Value) -> O,
    echo: impl AsyncFn(O::Reply) -> Value,
) {
    let (running, mut runner) = (crate::start().await, TestRunner::deterministic());
    for alphabet in [Alphabet::Harmless, Alphabet::Hostile] {
        let (values, mut sent) = (values(alphabet), 0);
        for _ in 0..CASES {
            let value = values.new_tree(&mut runner).unwrap().current();
            match running.client.send(request(&value)).await {
                Ok(reply) => assert_eq!(echo(reply).await, value),
                Err(ClientError::Request(_)) if alphabet == Alphabet::Hostile => continue,
                Err(ClientError::Unlisted(reply)) => {
                    panic!("{value}: {}", String::from_utf8_lossy(&reply.body))
                }
                Err(other) => panic!("{value}: {other}"),
            }
            sent += 1;
        }
        assert!(sent > CASES / 3, "only {sent} were sent");
    }
}

async fn all<T: 'static>(mut items: ItemStream<T>) -> Vec<T> {
    let mut all = Vec::new();
    while let Some(item) = items.next().await {
        all.push(item.unwrap());
    }
    all
}

#[tokio::test]
async fn paths() {
    let values = |own| {
        let members = vec![
            ("simple", text(own)),
            ("simpleList", words(own)),
            ("simpleObject", pair(own)),
            ("explodedObject", pair(own)),
            ("label", text(own)),
            ("labelList", words(own)),
            ("dottedList", list(number())),
            ("dottedObject", pair(own)),
            ("matrix", text(own)),
            ("matrixList", words(own)),
            ("eachList", words(own)),
            ("eachObject", pair(own)),
        ];
        object(members.len(), members)
    };
    let request = |value: &Value| EchoPath { path: typed(value), head: Default::default() };
    comes_back(values, request, async |EchoPathReply::Ok(echo)| echo).await;
}

#[tokio::test]
async fn two_values_in_one_segment() {
    let values = |own| vec(text(own), 2).prop_map(Value::from).boxed();
    let request = |value: &Value| CompareFiles::new(typed(&value[0]), typed(&value[1]));
    comes_back(values, request, async |CompareFilesReply::Ok(echo)| echo).await;
}

#[tokio::test]
async fn queries() {
    let values = |own| {
        let members = vec![
            ("text", text(own)),
            ("odd name[]&", text(own)),
            ("number", or_null(number())),
            ("flag", any_json::<bool>()),
            ("each", words(own)),
            ("commas", words(own)),
            ("spaces", words(own)),
            ("pipes", words(own)),
            ("joined", pair(own)),
            ("spread", pair(own)),
            ("deep", nest(own)),
            ("json", nest(own)),
        ];
        object(0, members)
    };
    let request = |value: &Value| EchoQuery { query: typed(value), ..EchoQuery::new() };
    comes_back(values, request, async |EchoQueryReply::Ok(echo)| echo).await;
}

#[tokio::test]
async fn headers_and_cookies() {
    let values = |own| {
        let headers = vec![
            ("X-Text", text(own)),
            ("X-List", words(own)),
            ("X-Object", pair(own)),
            ("X-Exploded", pair(own)),
            ("X-Json", pair(own)),
        ];
        let cookies =
            vec![("text", text(own)), ("each", words(own)), ("commas", list(any_json::<i64>()))];
        vec![object(0, headers), object(0, cookies)].prop_map(Value::from).boxed()
    };
    let request = |value: &Value| EchoHeaders {
        headers: typed(&value[0]),
        cookies: typed(&value[1]),
        ..EchoHeaders::new()
    };
    comes_back(values, request, async |EchoHeadersReply::Ok(echo, headers)| {
        assert_eq!(json_of(&headers.x_text), echo[0]["X-Text"]);
        assert_eq!(json_of(&headers.x_list), echo[0]["X-List"]);
        echo
    })
    .await;
}

#[tokio::test]
async fn forms() {
    let values = |own| {
        let members = vec![
            ("text", text(own)),
            ("count", or_null(any_json::<i64>())),
            ("each", words(own)),
            ("commas", words(own)),
            ("object", nest(own)),
            ("objects", list(pair(own))),
            ("deep", nest(own)),
            ("indexed", words(own)),
            ("json", words(own)),
        ];
        object(0, members)
    };
    comes_back(values, |value| EchoForm::new(typed(value)), async |EchoFormReply::Ok(echo)| echo)
        .await;
}

#[tokio::test]
async fn multipart_forms() {
    let values = |own| {
        let members = vec![
            ("text", text(own)),
            ("count", any_json::<i64>()),
            ("each", words(own)),
            ("object", nest(own)),
            ("objects", list(pair(own))),
            ("file", file(own)),
            ("files", list(file(own))),
        ];
        object(0, members)
    };
    comes_back(
        values,
        |value| EchoMultipart::new(typed(value)),
        async |EchoMultipartReply::Ok(echo)| echo,
    )
    .await;
}

#[tokio::test]
async fn json_lines_text_bytes_and_no_body() {
    let values = |own| {
        let text = word(own).prop_map(|text| json!(format!("{text}!"))).boxed();
        let bytes = vec(any::<u8>(), 1..50).prop_map(|all| json!({"bytes": all})).boxed();
        prop_oneof![nest(own), list(pair(own)), text, bytes, Just(Value::Null)].boxed()
    };
    let request = |value: &Value| {
        let body = match value {
            Value::Null => None,
            Value::Array(_) => Some(EchoBodyBody::Lines(typed(value))),
            Value::String(_) => Some(EchoBodyBody::Text(typed(value))),
            _ if value["bytes"].is_array() => {
                let mut image = File::new(typed::<Vec<u8>>(&value["bytes"]));
                image.media_type = Some("image/gif".into());
                Some(EchoBodyBody::Image(EchoBodyRequestImage(image)))
            }
            _ => Some(EchoBodyBody::Json(typed(value))),
        };
        EchoBody { body, ..EchoBody::new() }
    };
    comes_back(values, request, async |reply| match reply {
        EchoBodyReply::Ok(nest) => json_of(&nest),
        EchoBodyReply::OkLines(pairs) => json_of(&all(pairs).await),
        EchoBodyReply::OkText(text) => text.into(),
        EchoBodyReply::OkImage(image) => {
            assert_eq!(image.media_type(), Some("image/gif"));
            json!({"bytes": image.into_vec(50).await.unwrap()})
        }
        EchoBodyReply::NoContent => Value::Null,
    })
    .await;
}

#[tokio::test]
async fn events() {
    // Only JSON can carry a carriage return, and for text it is the server that refuses one.
    let values = |own| {
        let words = vec(word(own).prop_map(|word| word.replace('\r', "")), 0..4);
        (proptest::sample::select(vec!["json", "text", "whole"]), words)
            .prop_map(|own| json!(own))
            .boxed()
    };
    let request = |value: &Value| EchoEvents::new(typed(&value[0]), typed(&value[1]));
    comes_back(values, request, async |reply| {
        let (sort, words): (_, Vec<String>) = match reply {
            EchoEventsReply::Ok(events) => {
                ("json", all(events).await.into_iter().map(|own| own.data.word).collect())
            }
            EchoEventsReply::Created(events) => {
                ("text", all(events).await.into_iter().map(|own| own.data).collect())
            }
            EchoEventsReply::Accepted(events) => {
                ("whole", all(events).await.into_iter().map(|own| own.data).collect())
            }
        };
        json!([sort, words])
    })
    .await;
}
