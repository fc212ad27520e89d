//! `FASTAPI_PORT` is where app.py listens. The script generates the client from its spec.

#[path = "../../target/fastapi/api.rs"]
mod api;

use api::*;
use specwire_runtime::client::{Client, ClientError, reqwest};
use specwire_runtime::operation::Basic;
use specwire_runtime::{File, Maybe};

fn client() -> Client<reqwest::Client> {
    let base = format!("http://127.0.0.1:{}", std::env::var("FASTAPI_PORT").unwrap());
    Client::new(&base).unwrap().using(reqwest::Client::builder().no_proxy().build().unwrap())
}

async fn put(name: &str, lives: i64) -> Result<PutPetReply, ClientError> {
    client().send(PutPet::new(name.into(), Cat::new(lives).into())).await
}

#[tokio::test]
async fn a_union_goes_there_and_back() {
    let dog = Dog::new(vec!["sit".into()]);
    let reply = client().send(PutPet::new("Rex".into(), dog.clone().into())).await.unwrap();
    assert!(matches!(reply, PutPetReply::Ok(pet) if pet == dog.into()));
}

#[tokio::test]
async fn errors_are_replies_if_the_spec_lists_them() {
    assert!(
        matches!(put("taken", 1).await, Ok(PutPetReply::Conflict(own)) if own.detail == "That name is taken.")
    );
    let Ok(PutPetReply::UnprocessableContent(faults)) = put("Tom", 10).await else { panic!() };
    assert_eq!(faults.detail.unwrap()[0].r#type, "less_than_equal");
    let Err(ClientError::Unlisted(reply)) = put("teapot", 1).await else { panic!() };
    assert_eq!(
        (reply.status.as_u16(), &reply.body[..]),
        (418, &br#"{"detail":"The spec does not list this."}"#[..])
    );
}

#[tokio::test]
async fn parameters_and_credentials_arrive_as_they_were() {
    let mut request = Search::new(
        "é ?#%".into(),
        vec!["a,b".into(), "c&d=+".into()],
        "t, 1".into(),
        "dark".into(),
    );
    request.query.near = Maybe::Value(-1.5);
    let client = client().credentials(Credentials::HTTPBasic(Basic::new("user", "a:b")));
    let SearchReply::Ok(seen) = client.send(request).await.unwrap() else { panic!() };
    assert_eq!(*seen, ["é ?#%", "a,b", "c&d=+", "t, 1", "dark", "user", "a:b", "-1.5"]);
}

#[tokio::test]
async fn a_form() {
    let signup = Signup {
        age: Maybe::Value(7),
        topics: Some(vec!["a b".into(), "c,d".into()]),
        ..Signup::new("Zoë & co".into())
    };
    let reply = client().send(SignUp::new(signup.clone())).await.unwrap();
    assert!(matches!(reply, SignUpReply::Created(seen) if seen == signup));
}

#[tokio::test]
async fn an_upload() {
    let mut photo = File::new(b"\xff\x00\r\n--");
    (photo.name, photo.media_type) = (Some("é.png".into()), Some("image/png".into()));
    let body = BodyUpload::new(vec![photo, File::new("a")], "two\r\nlines".into());
    let UploadReply::Ok(seen) = client().send(Upload::new(body)).await.unwrap() else { panic!() };
    assert_eq!(
        *seen,
        ["two\r\nlines", "é.png image/png ff000d0a2d2d", "blob application/octet-stream 61"]
    );
}

#[tokio::test]
async fn events() {
    let TicksReply::Ok(mut ticks) = client().send(Ticks::new()).await.unwrap();
    let first = ticks.next().await.unwrap().unwrap();
    assert_eq!((first.name.as_deref(), first.data.as_str()), (Some("tick"), "1"));
    assert_eq!(ticks.next().await.unwrap().unwrap().data.as_str(), "2");
    assert!(ticks.next().await.is_none());
}
