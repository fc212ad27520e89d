//! The order as serde's derive and garde have it. Our serializer has these as its models too.

use garde::Validate;
use serde::{Deserialize, Serialize};

#[derive(Clone, PartialEq, Serialize, Deserialize, Validate)]
#[garde(allow_unvalidated)]
pub struct Order {
    pub id: uuid::Uuid,
    pub placed: jiff::Timestamp,
    pub status: Status,
    #[garde(dive)]
    pub customer: Customer,
    #[garde(dive)]
    pub shipping: Address,
    #[garde(dive, length(min = 1, max = 100))]
    pub lines: Vec<Line>,
    #[garde(range(min = 0.0))]
    pub total: f64,
    #[garde(length(chars, max = 500))]
    pub note: Option<String>,
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Status {
    New,
    Paid,
    Shipped,
}

#[derive(Clone, PartialEq, Serialize, Deserialize, Validate)]
pub struct Customer {
    #[garde(length(chars, min = 1, max = 100))]
    pub name: String,
    #[garde(email)]
    pub email: String,
    #[garde(pattern(r"^\+[0-9]{7,15}$"))]
    pub phone: String,
}

#[derive(Clone, PartialEq, Serialize, Deserialize, Validate)]
pub struct Address {
    #[garde(length(chars, min = 1, max = 200))]
    pub street: String,
    #[garde(length(chars, min = 1, max = 100))]
    pub city: String,
    #[garde(length(chars, min = 3, max = 10))]
    pub postcode: String,
    #[garde(pattern("^[A-Z]{2}$"))]
    pub country: String,
}

#[derive(Clone, PartialEq, Serialize, Deserialize, Validate)]
pub struct Line {
    #[garde(pattern("^[A-Z]{3}-[0-9]{5}$"))]
    pub sku: String,
    #[garde(length(chars, min = 1, max = 200))]
    pub title: String,
    #[garde(range(min = 1, max = 999))]
    pub quantity: i32,
    #[garde(range(min = 0.0, max = 100_000.0))]
    pub price: f64,
}

pub fn read(json: &[u8]) -> Order {
    let order: Order = serde_json::from_slice(json).unwrap();
    order.validate().unwrap();
    order
}
