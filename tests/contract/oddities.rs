//! Specs with awkward names and paths, and one in Swagger 2.0.

#[path = "../../generated/tests/odd_operations.rs"]
mod odd;
#[path = "../../generated/tests/swagger_operations.rs"]
mod swagger;

use specwire_runtime::operation::{Basic, Head, StatusCode};
use specwire_runtime::server::{Denial, Failure};
use specwire_runtime::{File, HookError};

use crate::serve;

pub struct Tag;

pub struct Label<'a> {
    text: &'a str,
}

struct Service;

impl odd::ServerHooks for Service {
    type Caller = ();

    async fn authenticate(
        &self,
        credentials: odd::ApiCredentials,
        _: &[&str],
        head: &Head,
    ) -> Result<(), Denial> {
        let is_known = matches!(credentials, odd::ApiCredentials::Tls)
            && head.headers.contains_key("x-certificate");
        if is_known { Ok(()) } else { Err(Denial::Unauthorized) }
    }
}

impl odd::TagHooks for Service {
    async fn total(&self, connection: &mut String, tags: &[&Tag]) -> Result<usize, HookError> {
        Ok(connection.len() + tags.len())
    }

    fn uses(&self, _: &Tag, total: &usize) -> i64 {
        *total as i64
    }
}

impl odd::Api for Service {
    async fn default(&self, _: odd::DefaultOperation) -> Result<odd::DefaultReply, Failure> {
        Ok(odd::DefaultReply::Default(StatusCode::IM_A_TEAPOT))
    }

    async fn report_operation(&self, _: odd::Report) -> Result<odd::ReportReply, Failure> {
        Ok(odd::ReportReply::Ok)
    }

    async fn r#type(&self, request: odd::Type, (): ()) -> Result<odd::TypeReply, Failure> {
        Ok(odd::TypeReply::Success(StatusCode::OK, (request.body.bytes.len() as i64).into()))
    }

    async fn send(&self, _: odd::SendOperation) -> Result<odd::SendReply, Failure> {
        Ok(odd::SendReply::Ok(odd::Result::new()))
    }

    async fn list_tags(&self, request: odd::ListTags) -> Result<odd::ListTagsReply, Failure> {
        Ok(match request.head.uri.query() {
            Some(text) => odd::ListTagsReply::Conflict(request.write_conflict(Label { text })?),
            None => {
                odd::ListTagsReply::Ok(request.write(self, &mut "abc".to_owned(), [Tag]).await?)
            }
        })
    }
}

#[tokio::test]
async fn awkward_operations_are_served_and_called() {
    let running = serve(odd::router(Service)).await;
    assert_eq!(
        (
            running.ask("GET /a/1", &[], "").await.status,
            running.ask("HEAD /a/1", &[], "").await.status
        ),
        (418, 200)
    );
    assert!(matches!(
        running.client.send(odd::SendOperation::new()).await,
        Ok(odd::SendReply::Ok(_))
    ));
    assert_eq!(running.ask("GET /tags", &[], "").await.body, r#"{"data":{"models":[{"uses":4}]}}"#);
    assert_eq!(running.ask("GET /tags?a", &[], "").await.body, r#"{"text":"a"}"#);

    assert_eq!(running.ask("PURGE /a/b", &[], "").await.refusal(), "401");
    let mut request = odd::Type::new("a".into(), "b".into(), "c".into(), File::new("<a/>"));
    request.head.headers.insert("x-certificate", 1.into());
    assert!(
        matches!(running.client.send(request).await, Ok(odd::TypeReply::Success(_, size)) if *size == 4)
    );
}

impl swagger::ServerHooks for Service {
    type Caller = ();

    async fn authenticate(
        &self,
        _: swagger::Credentials,
        _: &[&str],
        _: &Head,
    ) -> Result<(), Denial> {
        Ok(())
    }
}

impl swagger::Api for Service {
    async fn add_photo(
        &self,
        request: swagger::AddPhoto,
        (): (),
    ) -> Result<swagger::AddPhotoReply, Failure> {
        let sizes = request.query.sizes.into_iter().flatten().map(|size| size as u8);
        Ok(swagger::AddPhotoReply::Ok(Vec::from_iter(sizes.chain(request.body.photo.bytes)).into()))
    }

    async fn descend(&self, request: swagger::Descend) -> Result<swagger::DescendReply, Failure> {
        Ok(swagger::DescendReply::Ok(request.path.p29.into()))
    }
}

#[tokio::test]
async fn swagger_has_its_media_types_and_its_security_elsewhere() {
    let running = serve(swagger::router(Service)).await;
    assert_eq!(running.ask(&format!("GET {}/z", "/a".repeat(29)), &[], "").await.body, r#""z""#);
    let mut request = swagger::AddPhoto::new(swagger::AddPhotoRequest::new(File::new([255])));
    request.query.sizes = Some(vec![1, 2]);
    let client = running.client.credentials(swagger::Credentials::Login(Basic::new("a", "")));
    let swagger::AddPhotoReply::Ok(photo) = client.send(request).await.unwrap();
    assert_eq!(photo.media_type(), Some("image/png"));
    assert_eq!(photo.into_vec(9).await.unwrap(), [1, 2, 255]);
}
