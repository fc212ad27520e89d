//! The client with no HTTP library: what it writes, what it refuses, and how it reads.

use serde_json::json;
use specwire_runtime::client::{Call, Client, ClientError};
use specwire_runtime::operation::Basic;
use specwire_runtime::operation::http::Response;
use specwire_runtime::{File, from_str};

use crate::api::*;
use crate::service::COOKIES;

fn client() -> Client {
    Client::new("http://127.0.0.1:3000/v1/").unwrap()
}

fn refusal(request: &impl Call) -> String {
    client().request(request).unwrap_err().to_string()
}

fn response(status: u16, media_type: &str, body: &str) -> Response<Vec<u8>> {
    Response::builder().status(status).header("content-type", media_type).body(body.into()).unwrap()
}

#[test]
fn a_value_cannot_change_the_path_or_add_a_header() {
    let request = client().request(&GetFile::new("../a?b#c".into())).unwrap();
    assert_eq!(request.uri(), "http://127.0.0.1:3000/v1/files/..%2Fa%3Fb%23c");
    assert_eq!(
        refusal(&GetFile::new("..".into())),
        "cannot write /name: a path cannot have `.` or `..` as a value"
    );
    assert_eq!(
        refusal(&GetFile::new(String::new())),
        "cannot write /name: a path cannot have an empty value"
    );

    let mut request = EchoHeaders::new();
    request.cookies.text = Some("a; session=b".into());
    assert_eq!(client().request(&request).unwrap().headers()["cookie"], "text=a%3B%20session%3Db");
    request.headers.x_text = Some("a\r\nX-Key: b".into());
    assert!(refusal(&request).starts_with("cannot write /X-Text: a header"));

    let mut file = File::new("a");
    file.media_type = Some("text/plain\r\nX-Key: b".into());
    let sent = client().request(&EchoMultipart::new(EchoMultipartRequest {
        file: Some(file),
        ..Default::default()
    }));
    assert!(!sent.is_ok_and(|own| own.body().windows(6).any(|own| own == b"\nX-Key")));
}

/// The spellings are those of the table "Style Examples" in OpenAPI 3.1.1.
#[test]
fn parameters_are_spelt_as_openapi_shows() {
    let (list, object) = (json!(["blue", "black"]), json!({"word": "a", "size": 1}));
    let path = json!({
        "simple": "blue", "simpleList": list, "simpleObject": object, "explodedObject": object,
        "label": "blue", "labelList": list, "dottedList": [1.5, 2.5], "dottedObject": object,
        "matrix": "blue", "matrixList": list, "eachList": list, "eachObject": object,
    });
    let request = EchoPath { path: from_str(&path.to_string()).unwrap(), head: Default::default() };
    let expected = "/v1/styles/blue/blue,black/word,a,size,1/word=a,size=1/.blue/.blue,black/.1%2E5.2%2E5/.word=a.size=1\
        /;matrix=blue/;matrixList=blue,black/;eachList=blue;eachList=black/;word=a;size=1";
    assert_eq!(client().request(&request).unwrap().uri().path(), expected);

    let query = json!({"each": list, "commas": list, "spaces": list, "pipes": list, "joined": object, "spread": object});
    let expected = "each=blue&each=black&commas=blue,black&spaces=blue%20black&pipes=blue%7Cblack&joined=word,a,size,1&word=a&size=1";
    assert_eq!(
        specwire_runtime::to_query::<EchoQueryQuery>(&from_str(&query.to_string()).unwrap())
            .unwrap(),
        expected
    );
}

#[test]
fn a_form_follows_its_encoding() {
    let pair = r#"{"pair":{"word":"a b","size":1}}"#;
    let body = from_str(&format!(
        r#"{{"each":["a","b"],"commas":["a,","b"],"object":{pair},"deep":{pair},"indexed":["a"]}}"#
    ));
    let expected = "each=a&each=b&commas=a%2C,b&object=%7B%22pair%22%3A%7B%22word%22%3A%22a%20b%22%2C%22size%22%3A1%7D%7D\
        &deep%5Bpair%5D%5Bword%5D=a%20b&deep%5Bpair%5D%5Bsize%5D=1&indexed%5B0%5D=a";
    assert_eq!(specwire_runtime::to_query::<EchoFormRequest>(&body.unwrap()).unwrap(), expected);
}

#[test]
fn credentials_go_only_where_they_are_asked_for_and_never_into_debug() {
    let all = [Credentials::Login(Basic::new("hush", "hush")), Credentials::Token("hush".into())];
    let client = all.iter().cloned().fold(client(), Client::credentials);
    let request = client.request(&Peek::new()).unwrap();
    assert_eq!(request.headers()["authorization"], "Bearer hush");
    assert!(!format!("{all:?} {client:?} {request:?}").contains("hush"));
    assert!(!client.request(&LatestFile::new()).unwrap().headers().contains_key("authorization"));
}

#[tokio::test]
async fn a_failed_call_does_not_show_a_key_in_the_query() {
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    let client = Client::new(&format!("http://{}", listener.local_addr().unwrap())).unwrap();
    tokio::spawn(async move { drop(listener.accept().await) });
    let client =
        client.credentials(Credentials::Signed("hush".into())).using(crate::start().await.http);
    let error = client.send(Deposit::new(Pair::new("a".into(), 1))).await.unwrap_err();
    assert!(
        matches!(error, ClientError::Transport(_))
            && !format!("{error} {error:?}").contains("hush")
    );
}

#[test]
fn a_reply_is_read_by_its_most_exact_status() {
    let read =
        |status, media_type, body| client().read::<DeleteFile>(response(status, media_type, body));
    assert!(matches!(read(404, "text/html", "<p>"), Ok(DeleteFileReply::NotFound)));
    let reply = read(409, "application/json; charset=utf-8", r#"{"word":"a","size":1}"#);
    assert!(
        matches!(reply, Ok(DeleteFileReply::ClientError(status, pair)) if status == 409 && pair.size == 1)
    );
    for status in [409, 502] {
        let Err(ClientError::Unlisted(reply)) = read(status, "text/html", "<p>") else { panic!() };
        assert_eq!((reply.status.as_u16(), &reply.body[..]), (status, &b"<p>"[..]));
    }
    let Err(ClientError::Invalid(reply, errors)) = read(409, "application/problem+json", "{}")
    else {
        panic!()
    };
    assert_eq!((&reply.body[..], errors.len()), (&b"{}"[..], 2));
}

#[test]
fn a_base_url_has_no_query_and_no_user() {
    for url in ["", "/v1", "https://127.0.0.1", "http://[::1]:80/a/"] {
        assert!(Client::new(url).is_ok(), "{url}");
    }
    for url in ["127.0.0.1:80", "v1", "http://a:b@127.0.0.1", "http://127.0.0.1?a", "/a#b", "/a b"]
    {
        assert!(matches!(Client::new(url), Err(ClientError::BaseUrl)), "{url}");
    }
}

#[tokio::test]
async fn each_cookie_of_a_reply_is_a_header_and_other_repeated_headers_are_one() {
    let running = crate::start().await;
    assert_eq!(
        running.ask("GET /headers", &[], "").await.header("set-cookie"),
        COOKIES.join(" | ")
    );
    let EchoHeadersReply::Ok(_, headers) = running.client.send(EchoHeaders::new()).await.unwrap();
    assert_eq!(*headers.set_cookie.unwrap(), COOKIES);

    let twice = Response::builder().header("x-text", "a").header("x-text", "b").body("{}".into());
    let EchoHeadersReply::Ok(_, headers) = client().read::<EchoHeaders>(twice.unwrap()).unwrap();
    assert_eq!(headers.x_text.unwrap(), "a, b");
}
