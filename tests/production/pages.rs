//! Lists, page after page.

use crate::api::{ListCustomers, ListNumbers, ListTickets, SearchNumbers};
use crate::calls::{keys, scripted};
use crate::{in_process, over_socket, router, serve};

#[tokio::test]
async fn own_pages_and_those_of_a_setting_are_followed_to_the_end() {
    let client = in_process(router()).credentials(keys());
    let tickets = client.items(ListTickets::new()).into_vec().await.unwrap();
    assert_eq!(Vec::from_iter(tickets.iter().map(|own| &own["id"])), [1, 2, 3, 4, 5]);
    let mut customers = client.items(ListCustomers::new());
    let mut ids = Vec::new();
    while let Some(customer) = customers.next().await {
        ids.push(customer.unwrap().id);
    }
    assert_eq!(ids, ["a", "b", "c&d", "e", "f"]);
}

#[tokio::test]
async fn a_link_to_another_origin_gets_no_credentials_and_a_loop_ends() {
    let page = |next: String, body| {
        (200, vec![("link", format!(r#"</a,b>; rel=prev, <{next}>; rel="last next""#))], body)
    };
    let (other, seen_by_other) = scripted([page("?page[n]=3".into(), "[3]")]);
    let far = format!("{}/far?page%5Bn%5D=3", serve(other).await);
    let (own, seen) = scripted([page("?page=2".into(), "[1]"), page(far, "[2]")]);
    let mut numbers = over_socket(own).await.credentials(keys()).items(ListNumbers::new());
    for expected in 1..=3 {
        assert_eq!(numbers.next().await.unwrap().unwrap(), expected);
    }
    assert!(numbers.next().await.unwrap().unwrap_err().to_string().contains("has been read"));
    assert!(numbers.next().await.is_none());
    assert_eq!(seen.lock().unwrap()[1], "GET /numbers?page=2&api_key=key-secret x-app");
    assert_eq!(*seen_by_other.lock().unwrap(), ["GET /far?page%5Bn%5D=3 "]);
}

#[tokio::test]
async fn a_relative_link_starts_where_a_redirect_has_led_and_azures_is_a_get() {
    let (service, seen) = scripted([
        (307, vec![("location", "/v2/search".to_owned())], ""),
        (200, Vec::new(), r#"{"value": [1], "nextLink": "more"}"#),
        (200, Vec::new(), r#"{"value": [2]}"#),
    ]);
    let numbers = in_process(service).items(SearchNumbers::new(7.into())).into_vec().await.unwrap();
    assert_eq!(numbers, [1, 2]);
    assert_eq!(seen.lock().unwrap()[2], "GET /v2/more ");
}

#[tokio::test]
async fn a_reply_that_is_no_page_is_an_error_and_no_empty_list() {
    for (body, is_page) in
        [(r#"{"value": []}"#, true), (r#"{"error": "busy"}"#, false), ("7", false)]
    {
        let (service, _) = scripted([(200, Vec::new(), body)]);
        let numbers = in_process(service).items(SearchNumbers::new(7.into())).into_vec().await;
        assert_eq!(numbers.ok(), is_page.then(Vec::new), "{body}");
    }
}
