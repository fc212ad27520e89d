//! Sends requests to the routers of the cases, and tells what came back and what was stored.

use std::cell::RefCell;

use axum::body::{Body, to_bytes};
use axum::http::Request;
use serde_json::{Value, json};
use specwire_runtime::block_on;
use tower_service::Service;

#[derive(Debug, Clone)]
pub struct Row {
    pub id: i64,
    pub name: String,
    pub age: Option<i64>,
    pub secret: Option<String>,
}

thread_local!(static SEEN: RefCell<String> = const { RefCell::new(String::new()) });

/// So every model is seen, wherever it ends up.
impl Drop for Row {
    fn drop(&mut self) {
        SEEN.with_borrow_mut(|seen| *seen += &format!("{self:?}"));
    }
}

pub fn row() -> Row {
    Row { id: 1, name: "MARK-name".into(), age: Some(1), secret: Some("MARK-secret".into()) }
}

/// The arguments are the name of a case, a method, a media type and a body.
pub fn main(apps: &[(&str, fn() -> axum::Router)]) {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [name, method, media_type, body] = &arguments[..] else { panic!("{arguments:?}") };
    let mut app = apps.iter().find(|(own, _)| own == name).unwrap().1();
    let request = Request::builder().method(&**method).header("content-type", media_type);
    let (head, body) = block_on(app.call(request.body(Body::from(body.clone())).unwrap())).unwrap().into_parts();
    let body = String::from_utf8(block_on(to_bytes(body, usize::MAX)).unwrap().into()).unwrap();
    let media_type: Value = head.headers.get("content-type").map(|own| own.to_str().unwrap()).into();
    println!("{}", json!({ "status": head.status.as_u16(), "media_type": media_type, "body": body, "models": SEEN.take() }));
}
