//! Drives the service over HTTP, on a port of its own.

use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering};

use rusqlite::trace::{TraceEvent, TraceEventCodes};
use serde_json::{Value, json};

struct Client {
    base: String,
    token: &'static str,
}

struct Response {
    status: u16,
    content_type: String,
    body: Vec<u8>,
}

thread_local! {
    /// Counts the SQL statements of the server that runs on this thread.
    static STATEMENTS: Cell<Option<&'static AtomicUsize>> = const { Cell::new(None) };
}

fn serve(statements: Option<&'static AtomicUsize>) -> Client {
    let listener = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let base = format!("http://{}", listener.local_addr().unwrap());
    listener.set_nonblocking(true).unwrap();
    std::thread::spawn(move || {
        STATEMENTS.set(statements);
        let mut database = bookshop::sample_database().unwrap();
        let count = |_: TraceEvent<'_>| {
            _ = STATEMENTS.get().map(|count| count.fetch_add(1, Ordering::Relaxed))
        };
        database.trace_v2(TraceEventCodes::SQLITE_TRACE_STMT, Some(count)).unwrap();
        let app = bookshop::app(database, "secret".to_owned());
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build().unwrap();
        runtime.block_on(async {
            axum::serve(tokio::net::TcpListener::from_std(listener).unwrap(), app).await.unwrap()
        });
    });
    Client { base, token: "" }
}

impl Client {
    fn send(&self, method: &str, path: &str, content_type: &str, body: &[u8]) -> Response {
        let request =
            ureq::http::Request::builder().method(method).uri(format!("{}{path}", self.base));
        let request = request
            .header("content-type", content_type)
            .header("authorization", format!("Bearer {}", self.token));
        let agent = ureq::Agent::config_builder()
            .http_status_as_error(false)
            .proxy(None)
            .build()
            .new_agent();
        let mut response = if method == "GET" {
            agent.run(request.body(()).unwrap())
        } else {
            agent.run(request.body(body).unwrap())
        }
        .unwrap();
        let content_type = response
            .headers()
            .get("content-type")
            .map_or("", |value| value.to_str().unwrap())
            .to_owned();
        Response {
            status: response.status().as_u16(),
            content_type,
            body: response.body_mut().read_to_vec().unwrap(),
        }
    }

    fn json(&self, method: &str, path: &str, body: &Value) -> Response {
        self.send(method, path, "application/json", body.to_string().as_bytes())
    }

    fn get(&self, path: &str) -> Value {
        self.send("GET", path, "", b"").json()
    }

    fn upload(&self, media_type: &str, image: &[u8]) -> Response {
        let head = format!(
            "--b\r\nContent-Disposition: form-data; name=\"image\"; filename=\"c\"\r\nContent-Type: {media_type}\r\n\r\n"
        );
        self.send(
            "PUT",
            "/books/1/cover",
            "multipart/form-data; boundary=b",
            &[head.as_bytes(), image, b"\r\n--b--\r\n"].concat(),
        )
    }
}

impl Response {
    fn json(&self) -> Value {
        serde_json::from_slice(&self.body).unwrap()
    }

    /// The status, and each fault as its pointer and its code.
    fn refusal(&self) -> String {
        assert_eq!(self.content_type, "application/problem+json");
        let faults = self.json()["errors"].as_array().cloned().unwrap_or_default();
        faults.iter().fold(self.status.to_string(), |text, fault| {
            format!(
                "{text} {}:{}",
                fault["pointer"].as_str().unwrap(),
                fault["code"].as_str().unwrap()
            )
        })
    }
}

fn new_book() -> Value {
    json!({"title": " Tides ", "isbn": "9791000000001", "author": 2, "genre": "poetry", "price": "9.90"})
}

#[test]
fn the_list_and_the_detail_are_two_views() {
    let client = serve(None);
    assert_eq!(
        client.get("/books?genre=poetry&limit=1"),
        json!([{"id": 2, "title": "Book 2", "author": 2, "price": "10.50", "inStock": true}])
    );
    assert_eq!(
        client.get("/books/2?fields=isbn,author"),
        json!({"isbn": "9780000000002", "author": {"id": 2, "name": "Author 2"}})
    );
}

#[test]
fn a_hundred_expanded_books_take_two_statements_and_their_keys_alone_one() {
    static STATEMENTS: AtomicUsize = AtomicUsize::new(0);
    let client = serve(Some(&STATEMENTS));
    let books = client.get("/books?limit=100&expand=author");
    assert_eq!(
        (books.as_array().unwrap().len(), &books[99]["author"]["name"]),
        (100, &json!("Author 4"))
    );
    assert_eq!(STATEMENTS.swap(0, Ordering::Relaxed), 2);
    client.get("/books?limit=100");
    assert_eq!(STATEMENTS.load(Ordering::Relaxed), 1);
}

#[test]
fn only_staff_see_and_set_the_cost() {
    let client = serve(None);
    assert_eq!(client.get("/books/1?fields=cost"), json!({}));
    assert_eq!(
        client.json("PATCH", "/books/1", &json!({"cost": "1.00"})).refusal(),
        "422 /cost:permission_denied"
    );
    let staff = Client { token: "secret", ..client };
    assert_eq!(staff.json("PATCH", "/books/1", &json!({"cost": "1.00"})).status, 200);
    assert_eq!(staff.get("/books/1?fields=cost"), json!({"cost": "1.00"}));
}

#[test]
fn a_book_is_created_from_json_or_from_a_form() {
    let client = serve(None);
    let created = client.json("POST", "/books", &new_book());
    assert_eq!(
        (created.status, &created.json()["id"], &created.json()["title"]),
        (201, &json!(121), &json!("Tides"))
    );
    let form = b"title=Sand&isbn=9791000000002&author=3&genre=fiction&price=1.00&stock=4";
    assert_eq!(
        client.send("POST", "/books", "application/x-www-form-urlencoded", form).status,
        201
    );
    assert_eq!(client.get("/books/122?fields=title,stock"), json!({"title": "Sand", "stock": 4}));
}

#[test]
fn each_kind_of_refusal_has_its_status() {
    let client = serve(None);
    let bad = json!({"title": " ", "isbn": "9780000000001", "author": 99, "price": "9.90"});
    assert_eq!(
        client.json("POST", "/books", &bad).refusal(),
        "422 /title:min_length /author:does_not_exist /genre:required /isbn:unique"
    );
    assert_eq!(
        client.send("POST", "/books", "application/json", b"{").refusal(),
        "400 :parse_error"
    );
    assert_eq!(
        client.send("POST", "/books", "text/plain", b"{}").refusal(),
        "415 :unsupported_media_type"
    );
    assert_eq!(
        client.send("POST", "/books", "application/json", &vec![b' '; (2 << 20) + 1]).refusal(),
        "413 :too_large"
    );
    assert_eq!(client.send("GET", "/books?limit=0", "", b"").refusal(), "422 /limit:min_value");
    assert_eq!(
        client.send("GET", "/books?fields=colour", "", b"").refusal(),
        "400 /fields:invalid_selection"
    );
    assert_eq!(client.send("GET", "/books/999", "", b"").refusal(), "404");
}

#[test]
fn a_patch_changes_what_it_names_and_null_clears() {
    let client = serve(None);
    client.json("PATCH", "/books/1", &json!({"published": null, "stock": 0, "id": 7}));
    assert_eq!(
        client.get("/books/1?fields=title,published,inStock"),
        json!({"title": "Book 1", "inStock": false})
    );
}

#[test]
fn a_bulk_update_is_all_or_nothing() {
    let client = serve(None);
    let refused =
        client.json("PATCH", "/books", &json!([{"id": 1, "title": "A"}, {"id": 2, "author": 99}]));
    assert_eq!(
        (refused.refusal().as_str(), &client.get("/books/1")["title"]),
        ("422 /1/author:does_not_exist", &json!("Book 1"))
    );
    let swap =
        json!([{"id": 1, "isbn": "9780000000002"}, {"id": 2, "isbn": "9780000000001"}, new_book()]);
    assert_eq!(client.json("PATCH", "/books", &swap).json()[2]["id"], 121);
    assert_eq!(client.get("/books/1")["isbn"], "9780000000002");
}

#[test]
fn a_cover_must_be_an_image() {
    let client = serve(None);
    let png = b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR\0\0\0\x01\0\0\0\x01\x08\0\0\0\0";
    assert_eq!(
        client.upload("image/png", b"just some text, long enough").refusal(),
        "422 /image:invalid_image"
    );
    assert_eq!(client.upload("image/png", png).status, 204);
    client.json("PATCH", "/books/1", &json!({"stock": 1}));
    let cover = client.send("GET", "/books/1/cover", "", b"");
    assert_eq!((cover.content_type.as_str(), &cover.body[..]), ("image/png", &png[..]));
}

#[test]
fn the_published_spec_has_no_settings_left() {
    let spec = serve(None).get("/openapi.json");
    assert!(
        spec["components"]["schemas"]["BookPatch"].is_object()
            && !spec.to_string().contains("x-serializer")
    );
}
