//! The requests that each service in `tests/` must answer alike, whatever its database library.

use serde_json::{Value, json};
use specwire_runtime::{HookError, InputError};

pub const TABLE: &str = "CREATE TABLE products (
    id INTEGER PRIMARY KEY,
    name TEXT NOT NULL UNIQUE,
    status TEXT NOT NULL,
    price TEXT NOT NULL,
    stock INTEGER NOT NULL,
    released TEXT NOT NULL,
    successor INTEGER,
    details TEXT NOT NULL
)";

/// A service that keeps products in the [`TABLE`].
#[expect(async_fn_in_trait, reason = "the tests have one thread")]
pub trait Shop {
    /// Returns the new id.
    async fn post(&mut self, json: &[u8]) -> Result<i64, HookError>;
    async fn get(&mut self, id: i64) -> Result<String, HookError>;
    async fn patch(&mut self, id: i64, json: &[u8]) -> Result<(), HookError>;
}

/// Each fault of a refused request, as its pointer and its code.
fn faults<T>(outcome: Result<T, HookError>) -> Vec<String> {
    match *outcome.err().expect("it is accepted").downcast().expect("the database has failed") {
        InputError::Invalid(errors) => {
            errors.iter().map(|fault| format!("{} {}", fault.pointer(), fault.code())).collect()
        }
        other => panic!("{other}"),
    }
}

async fn shown(shop: &mut impl Shop, id: i64) -> Value {
    shop.get(id).await.unwrap().parse().unwrap()
}

pub async fn create_read_and_patch(mut shop: impl Shop) {
    let mut lamp = json!({
        "name": "lamp",
        "status": "draft",
        "price": "19.99",
        "stock": 3,
        "released": "2026-03-01T09:30:00.25+01:00",
        "details": {"color": "red", "grams": 900},
    });
    let mut desk = lamp.clone();
    (desk["name"], desk["successor"]) = ("desk".into(), 1.into());
    assert_eq!(shop.post(lamp.to_string().as_bytes()).await.unwrap(), 1);
    assert_eq!(shop.post(desk.to_string().as_bytes()).await.unwrap(), 2);
    assert_eq!(faults(shop.post(lamp.to_string().as_bytes()).await), ["/name unique"]);

    (lamp["id"], lamp["successor"]) = (1.into(), Value::Null);
    lamp["released"] = "2026-03-01T08:30:00.25Z".into();
    assert_eq!(shown(&mut shop, 1).await, lamp);
    let desk = shown(&mut shop, 2).await;

    // The first needs no stored row. The second is merged with one.
    shop.patch(1, br#"{"status":"live","price":"0.1","successor":2}"#).await.unwrap();
    (lamp["status"], lamp["price"], lamp["successor"]) = ("live".into(), "0.1".into(), 2.into());
    assert_eq!(shown(&mut shop, 1).await, lamp);
    shop.patch(1, br#"{"name":"lamp","details":{"grams":null},"successor":null}"#).await.unwrap();
    (lamp["details"], lamp["successor"]) = (json!({"color": "red"}), Value::Null);
    assert_eq!(shown(&mut shop, 1).await, lamp);
    shop.patch(1, b"{}").await.unwrap();

    let wrong = br#"{"name":"desk","price":"1","stock":2147483648,"details":{"grams":0}}"#;
    let mut found = faults(shop.patch(1, wrong).await);
    found.sort();
    assert_eq!(found, ["/details/grams min_value", "/name unique", "/stock max_value"]);
    assert_eq!((shown(&mut shop, 1).await, shown(&mut shop, 2).await), (lamp, desk));
}
