//! A request of 1 KB with constraints and formats: decoded and validated.

use garde::Validate;
use serde::Deserialize;

use crate::mount;
use crate::race::Race;

mount!(order);

pub const ORDER: &[u8] = include_bytes!("../specs/order.json");

#[derive(Deserialize, Validate)]
#[garde(allow_unvalidated)]
#[allow(dead_code)]
struct Order {
    id: uuid::Uuid,
    placed: jiff::Timestamp,
    status: Status,
    #[garde(dive)]
    customer: Customer,
    #[garde(dive)]
    shipping: Address,
    #[garde(dive, length(min = 1, max = 100))]
    lines: Vec<Line>,
    #[garde(range(min = 0.0))]
    total: f64,
    #[garde(length(chars, max = 500))]
    note: Option<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Status {
    New,
    Paid,
    Shipped,
}

#[derive(Deserialize, Validate)]
struct Customer {
    #[garde(length(chars, min = 1, max = 100))]
    name: String,
    #[garde(email)]
    email: String,
    #[garde(pattern(r"^\+[0-9]{7,15}$"))]
    phone: String,
}

#[derive(Deserialize, Validate)]
struct Address {
    #[garde(length(chars, min = 1, max = 200))]
    street: String,
    #[garde(length(chars, min = 1, max = 100))]
    city: String,
    #[garde(length(chars, min = 3, max = 10))]
    postcode: String,
    #[garde(pattern("^[A-Z]{2}$"))]
    country: String,
}

#[derive(Deserialize, Validate)]
struct Line {
    #[garde(pattern("^[A-Z]{3}-[0-9]{5}$"))]
    sku: String,
    #[garde(length(chars, min = 1, max = 200))]
    title: String,
    #[garde(range(min = 1, max = 999))]
    quantity: i32,
    #[garde(range(min = 0.0, max = 100_000.0))]
    price: f64,
}

pub fn run() {
    let mut schema: serde_json::Value =
        serde_norway::from_str(include_str!("../specs/order.yaml")).unwrap();
    schema["$ref"] = "#/components/schemas/Order".into();
    let validator = jsonschema::options().should_validate_formats(true).build(&schema).unwrap();
    Race::default()
        .with("specwire", || specwire_runtime::from_slice::<order::Order>(ORDER).unwrap())
        .with("serde_json, garde", || {
            let order: Order = serde_json::from_slice(ORDER).unwrap();
            order.validate().unwrap();
            order
        })
        .with("jsonschema, from_value", || {
            let value = serde_json::from_slice(ORDER).unwrap();
            assert!(validator.is_valid(&value));
            serde_json::from_value::<Order>(value).unwrap()
        })
        .run("decode and validate an order");
}
