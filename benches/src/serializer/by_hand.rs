//! What a service on serde's derive and garde writes by hand in place of settings.

use std::collections::HashSet;
use std::hint::black_box;

use garde::Validate;
use serde::Deserialize;

use crate::peer::{Order, Status};

pub fn is_staff() -> bool {
    black_box(true)
}

pub fn is_served(postcode: &str) -> bool {
    !postcode.starts_with(black_box("ZZ"))
}

/// It allocates only if there is something to trim.
pub fn trim(text: &mut String) {
    if text.trim().len() < text.len() {
        *text = text.trim().to_owned();
    }
}

/// As `specs/order_settings.yaml` has it.
pub fn read(json: &[u8], stored: Option<&Order>) -> Order {
    let mut order: Order = serde_json::from_slice(json).unwrap();
    trim(&mut order.customer.name);
    order.customer.email = order.customer.email.to_lowercase();
    order.lines.iter_mut().for_each(|line| trim(&mut line.title));
    order.validate().unwrap();
    assert!(is_served(&order.shipping.postcode));
    assert!(is_staff() || order.note.as_ref() == stored.and_then(|own| own.note.as_ref()));
    let mut keys = HashSet::with_capacity(order.lines.len());
    assert!(order.lines.iter().all(|line| keys.insert(&line.sku)));
    order
}

#[derive(Deserialize, Validate)]
#[garde(allow_unvalidated)]
struct OrderPatch {
    id: Option<uuid::Uuid>,
    placed: Option<jiff::Timestamp>,
    status: Option<Status>,
    #[garde(dive)]
    shipping: Option<AddressPatch>,
    #[garde(range(min = 0.0))]
    total: Option<f64>,
    #[garde(length(chars, max = 500))]
    note: Option<String>,
}

#[derive(Deserialize, Validate)]
struct AddressPatch {
    #[garde(length(chars, min = 1, max = 200))]
    street: Option<String>,
    #[garde(length(chars, min = 1, max = 100))]
    city: Option<String>,
    #[garde(length(chars, min = 3, max = 10))]
    postcode: Option<String>,
    #[garde(pattern("^[A-Z]{2}$"))]
    country: Option<String>,
}

fn set<T>(field: &mut T, sent: Option<T>) {
    if let Some(value) = sent {
        *field = value;
    }
}

pub fn patch(order: &mut Order, json: &[u8]) {
    let patch: OrderPatch = serde_json::from_slice(json).unwrap();
    patch.validate().unwrap();
    set(&mut order.id, patch.id);
    set(&mut order.placed, patch.placed);
    set(&mut order.status, patch.status);
    set(&mut order.total, patch.total);
    set(&mut order.note, patch.note.map(Some));
    if let Some(address) = patch.shipping {
        set(&mut order.shipping.street, address.street);
        set(&mut order.shipping.city, address.city);
        set(&mut order.shipping.postcode, address.postcode);
        set(&mut order.shipping.country, address.country);
    }
}
