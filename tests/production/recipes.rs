//! The recipes for a whole service.

use std::sync::{Arc, Mutex};

use specwire_runtime::server::{Failure, Refusal, Response};
use specwire_runtime::{Paging, block_on};

use crate::api::{self, TicketRelation, TicketSerializer, TicketV2Serializer};
use crate::desk::{guest, ticket};
use crate::{ACME, JSON, ask, in_process, router};

async fn put(id: i64, headers: &[(&str, &str)], json: &str) -> (u16, String) {
    let answer = ask(
        &router(),
        &format!("PUT /tickets/{id}"),
        &[headers, &[JSON]].concat(),
        json.to_owned(),
    )
    .await;
    (answer.status, answer.body)
}

#[test]
fn the_relations_to_load_are_typed() {
    let mut request = api::GetTicket::new(1);
    assert_eq!(request.loads(), [TicketRelation::Watchers]);
    request.selection = TicketSerializer::select("fields=title").unwrap();
    assert_eq!(request.loads(), []);
}

#[tokio::test]
async fn a_function_below_a_handler_ends_the_request() {
    assert_eq!(put(8, &[ACME], "{}").await.0, 404);
    let (status, body) = put(5, &[ACME], "{}").await;
    assert!(status == 409 && body.contains("It is closed."));
}

#[tokio::test]
async fn the_key_of_another_tenant_does_not_exist() {
    let json = r#"{"title": "Mine", "watchers": [2]}"#;
    assert_eq!(put(1, &[ACME], json).await.0, 200);
    assert!(put(1, &[("authorization", "Bearer other")], json).await.1.contains("does_not_exist"));
}

#[tokio::test]
async fn a_list_is_ordered_and_paged_by_its_typed_query() {
    let get = async |query: &str| {
        ask(&router(), &format!("GET /tickets?fields=id&{query}"), &[], ()).await
    };
    assert_eq!(
        get("ordering=title,-id&page=2").await.body,
        r#"{"next":"/tickets?fields=id&ordering=title,-id&page=3","previous":"/tickets?fields=id&ordering=title,-id","results":[{"id":5},{"id":3}]}"#
    );
    for (query, status) in
        [("ordering=cost", 422), ("page=0", 422), ("page_size=101", 422), ("page=4", 404)]
    {
        assert_eq!(get(query).await.status, status, "{query}");
    }
    let past = Paging::new(2).at_offset("/a", Some(90), None).unwrap();
    assert_eq!(past.previous_within::<String>(5).unwrap(), "/a?offset=4");
}

#[tokio::test]
async fn a_tag_is_compared_as_rfc_9110_says() {
    for (tags, status) in [(r#""6", W/"7""#, 304), ("*", 304), (r#""77""#, 200)] {
        let answer = ask(&router(), "GET /tickets/1", &[("if-none-match", tags)], ()).await;
        assert_eq!(
            (answer.status, &*answer.header("etag"), answer.body.is_empty()),
            (status, r#""7""#, status == 304)
        );
    }
    let cases =
        [("if-match", r#""7""#, 200), ("if-match", r#"W/"7""#, 412), ("if-none-match", "*", 412)];
    for (name, tags, status) in cases {
        assert_eq!(put(1, &[ACME, (name, tags)], r#"{"title":"a","watchers":[]}"#).await.0, status);
    }
}

#[test]
fn a_second_version_shares_the_model_and_the_hooks() {
    let (tenant, mut ticket) = (guest(), ticket(1).unwrap());
    let second = TicketV2Serializer::new(&tenant);
    assert!(second.read_update(&ticket, br#"{"subject": "asdf"}"#).is_err());
    second.read_update(&ticket, br#"{"subject": "New"}"#).unwrap().apply(&mut ticket);
    assert_eq!(second.to_string(&ticket).unwrap(), r#"{"id":1,"subject":"New"}"#);
    assert!(
        block_on(TicketSerializer::new(&tenant).read_update(&ticket, br#"{"title": "asdf"}"#))
            .is_err()
    );
}

#[tokio::test]
async fn what_was_got_can_be_sent_back() {
    let got = ask(&router(), "GET /tickets/1?expand=watchers", &[], ()).await.body;
    assert_eq!(got, r#"{"id":1,"title":"Ticket 1","watchers":[{"id":1}]}"#);
    assert_eq!(put(1, &[ACME], &got).await.1, r#"{"id":1,"title":"Ticket 1","watchers":[1]}"#);
    let twice = r#"{"title": "a", "watchers": [2, {"id": 3}, 3, 2]}"#;
    assert_eq!(put(1, &[ACME], twice).await.1, r#"{"id":1,"title":"a","watchers":[2,3]}"#);
}

#[tokio::test]
async fn a_bulk_can_be_told_to_update_only() {
    let bulk = async |json: &'static str| ask(&router(), "PATCH /tickets", &[JSON], json).await;
    assert_eq!(bulk(r#"[{"id": 1, "title": "a"}]"#).await.status, 204);
    let refused: specwire_runtime::Value =
        bulk(r#"[{"title": "a"}, {"id": 9}]"#).await.body.parse().unwrap();
    let faults = refused["errors"].as_array().unwrap().iter();
    let faults = Vec::from_iter(faults.map(|own| format!("{} {}", own["pointer"], own["code"])));
    assert_eq!(faults, [r#""/0/id" "required""#, r#""/1/id" "does_not_exist""#]);
}

#[tokio::test]
async fn a_test_calls_the_router_in_process_with_samples() {
    let client =
        in_process(api::router(api::Mock)).credentials(api::Credentials::Token("any".into()));
    let request = api::AddCustomer::new().body(api::AddCustomerRequest::sample());
    client.call(request).await.unwrap().validate().unwrap();
    let mut request = api::ListTickets::new();
    request.head.headers.insert("prefer", "code=404".parse().unwrap());
    assert!(matches!(client.send(request).await, Ok(api::ListTicketsReply::NotFound)));
    let form = api::AttachRequest { note: "far too long".into(), ..api::AttachRequest::sample() };
    assert_eq!(
        client.call(api::Attach::new(1, form.into())).await.unwrap_err().status().unwrap(),
        422
    );
}

#[derive(Clone, Default)]
pub struct Receiver(Arc<Mutex<Vec<String>>>);

impl api::ReceiverHooks for Receiver {
    fn refuse(&self, refusal: Refusal) -> Response {
        refusal.drf()
    }
}

impl api::Webhooks for Receiver {
    async fn ticket_closed(
        &self,
        request: api::TicketClosed,
    ) -> Result<api::TicketClosedReply, Failure> {
        self.0.lock().unwrap().push(format!("{} {}", request.head.uri, request.body.as_str()));
        Ok(api::TicketClosedReply::NoContent)
    }
}

#[tokio::test]
async fn a_webhook_is_written_by_its_serializer_and_received() {
    let receiver = Receiver::default();
    let client = in_process(api::webhook_router(receiver.clone()));
    let body = api::TicketClosed::write(&guest(), &ticket(1).unwrap()).unwrap();
    client
        .at("/ticket.closed?from=desk")
        .unwrap()
        .call(api::TicketClosed::new(body))
        .await
        .unwrap();
    assert_eq!(
        *receiver.0.lock().unwrap(),
        [r#"/ticket.closed?from=desk {"id":1,"title":"Ticket 1","watchers":[1]}"#]
    );
}
