//! No handler is reached before `authenticate` has accepted the caller.

use specwire_runtime::operation::Basic;

use crate::api::*;
use crate::{JSON, start};

const PAIR: &str = r#"{"word":"a","size":1}"#;

#[tokio::test]
async fn each_alternative_will_do() {
    let running = start().await;
    let cases = [
        (Credentials::Oauth("writer".into()), "read+write"),
        (Credentials::Login(Basic::new("Zoë", "open sesame")), "Zoë"),
        (Credentials::KeyAndSession("k".into(), "s=".into()), "k s="),
        (Credentials::Signed("a&b +".into()), "a&b +"),
    ];
    for (credentials, caller) in cases {
        let client = running.client.clone().credentials(credentials);
        let DepositReply::Ok(echo) =
            client.send(Deposit::new(Pair::new("a".into(), 1))).await.unwrap();
        assert_eq!(echo, caller);
    }
    // The example of RFC 7617, with a scheme in another case.
    let aladdin = ("authorization", "basic QWxhZGRpbjpvcGVuIHNlc2FtZQ==");
    assert_eq!(running.ask("POST /vault", &[JSON, aladdin], PAIR).await.body, r#""Aladdin""#);
    let stale = ("authorization", "Bearer stale");
    assert_eq!(running.ask("POST /vault?signature=s", &[JSON, stale], PAIR).await.body, r#""s""#);
}

#[tokio::test]
async fn credentials_are_judged_before_anything_else_of_the_request() {
    let running = start().await;
    let cases: [(&[(&str, &str)], &str); 8] = [
        (&[], "401"),
        (&[("authorization", "Bearer stale")], "401"),
        (&[("authorization", "Bearer")], "401"),
        (&[("authorization", "Basic !")], "401"),
        (&[("x-key", "alone")], "401"),
        (&[("authorization", "Bearer writer"), ("authorization", "Bearer writer")], "401"),
        (&[("authorization", "Bearer reader")], "403"),
        (&[("authorization", "Bearer outage")], "500"),
    ];
    for (headers, expected) in cases {
        assert_eq!(
            running.ask("POST /vault", headers, "no JSON").await.refusal(),
            expected,
            "{headers:?}"
        );
    }
    let challenges = running.ask("POST /vault", &[], "").await.header("www-authenticate");
    assert_eq!(challenges, r#"Bearer realm="api" | Basic realm="api", charset="UTF-8" | APIKey"#);
}

#[tokio::test]
async fn optional_credentials_may_be_missing_but_not_wrong() {
    let running = start().await;
    assert_eq!(running.ask("GET /vault", &[], "").await.body, "null");
    assert_eq!(
        running.ask("GET /vault", &[("authorization", "Bearer good")], "").await.body,
        r#""token""#
    );
    assert_eq!(
        running.ask("GET /vault", &[("authorization", "Bearer goo")], "").await.refusal(),
        "401"
    );
}
