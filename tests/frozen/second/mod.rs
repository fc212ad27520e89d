//! A user's project in edition 2, with a server and a client. None of its files may change.

mod api;

use axum::body::Body;
use axum::http::Response;
use specwire_runtime::client::Client;
use specwire_runtime::operation::{Head, ItemStream};
use specwire_runtime::server::{Denial, Failure};
use specwire_runtime::{CompactString, HookError, Maybe, block_on, from_str, to_string};
use tower_service::Service;

use api::*;

pub struct TicketId(u32);
specwire_runtime::converts!(TicketId(u32));

pub struct Ticket {
    id: TicketId,
    subject: Box<str>,
    pin: Option<String>,
    notes: Vec<Note>,
}

#[derive(Clone)]
pub struct Note {
    text: String,
}

#[derive(Default)]
pub struct TicketColumns {
    subject: Option<Box<str>>,
    pin: Option<Option<String>>,
}

struct Desk;

impl TicketInputHooks for Desk {
    async fn taken_subject(
        &self,
        stored: &mut Vec<String>,
        _: &[String],
    ) -> Result<Vec<String>, HookError> {
        Ok(stored.clone())
    }

    async fn scramble(&self, _: &mut Vec<String>, pin: String) -> Result<String, HookError> {
        Ok(pin.chars().rev().collect())
    }
}

impl ServerHooks for Desk {
    type Caller = u32;

    async fn authenticate(
        &self,
        credentials: Credentials,
        _: &[&str],
        _: &Head,
    ) -> Result<u32, Denial> {
        let Credentials::Agent(token) = credentials;
        if token.is("key") { Ok(7) } else { Err(Denial::Unauthorized) }
    }
}

impl TicketsApi for Desk {
    async fn open_ticket(
        &self,
        request: OpenTicket,
        agent: u32,
    ) -> Result<OpenTicketReply, Failure> {
        let creation = request.read(self, &mut vec!["Taken".to_owned()]).await?;
        let ticket = creation.create(TicketServerFields { id: TicketId(agent) });
        Ok(OpenTicketReply::Created(request.write(&ticket)?))
    }

    async fn list_events(&self, request: ListEvents) -> Result<ListEventsReply, Failure> {
        let by = CompactString::from(request.query.limit.to_string());
        let opened = Opened { by: Maybe::Value(by), ..Opened::new() };
        Ok(ListEventsReply::Ok(ItemStream::from_iter([opened.into()])))
    }
}

/// Sends a request to the router, with no socket.
fn call<O: specwire_runtime::client::Call>(request: &O) -> O::Reply {
    let client =
        Client::new("http://desk.example").unwrap().credentials(Credentials::Agent("key".into()));
    let response = block_on(router(Desk).call(client.request(request).unwrap().map(Body::from)));
    let (head, body) = response.unwrap().into_parts();
    let body = block_on(axum::body::to_bytes(body, usize::MAX)).unwrap().to_vec();
    client.read::<O>(Response::from_parts(head, body)).unwrap()
}

#[test]
fn the_committed_client_still_calls_the_committed_server() {
    let open = |subject: &str| {
        let body = specwire_runtime::operation::Payload::new(&TicketInput::new(subject.to_owned()));
        call(&OpenTicket::new(body.unwrap()))
    };
    let OpenTicketReply::Created(written) = open(" Help ") else { panic!("refused") };
    assert_eq!(written.as_str(), r#"{"ticket":{"id":7,"subject":"Help"}}"#);
    assert!(matches!(open("Taken"), OpenTicketReply::ClientError(status) if status == 422));

    let ListEventsReply::Ok(mut events) = call(&ListEvents::new("2026-01-02".parse().unwrap()));
    let event = block_on(events.next()).unwrap().unwrap();
    assert_eq!(to_string(&event).unwrap(), r#"{"kind":"opened","by":"5"}"#);
}

#[test]
fn committed_serializers_still_fill_changesets_and_read_at_once() {
    let (serializer, mut stored) = (TicketSerializer::new(&Desk), Vec::new());
    let patch = block_on(serializer.read_patch(&mut stored, br#"{"pin":"12"}"#));
    let columns: TicketColumns = patch.unwrap().unwrap().into_changeset();
    assert_eq!((columns.subject, columns.pin), (None, Some(Some("21".to_owned()))));

    let error = NoteSerializer::new().read_create(b"{}").unwrap_err();
    assert!(error.to_string().contains("/text: Say something. [required]"));
}

#[test]
fn committed_tables_still_decode_validate_and_encode() {
    for json in [
        r#"{"kind":"opened","by":null,"check_in":"ab","x-a":[1]}"#,
        r#"{"kind":"closed","reason":"new"}"#,
    ] {
        let event: Event = serde_json::from_str(json).unwrap();
        assert_eq!(
            (event.validate(), serde_json::to_string(&event).unwrap()),
            (Ok(()), json.to_owned())
        );
    }
    assert!(Opened { check_in: Some("abc".into()), ..Opened::new() }.validate().is_err());
    assert_eq!(from_str::<Event>(r#"{"kind":"closed"}"#).unwrap_err()[0].code(), "min_length");
}

#[test]
fn the_stored_files_still_open() {
    let directory = tempfile::tempdir().unwrap();
    let project = specwire::Project::load("tests/frozen/second/specwire.toml").unwrap();
    let report = project
        .configure(|config| config.output(directory.path().join("api.rs")))
        .generate()
        .unwrap();
    assert_eq!(report.changed().len(), 1);
}
