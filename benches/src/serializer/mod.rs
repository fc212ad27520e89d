//! Requests through a serializer. Both sides end with the same structs, those of `peer`.

mod by_hand;
pub mod lists;

use garde::Validate;
use specwire_runtime::Fault;

use crate::order::{ORDER, PEER};
use crate::race::Race;
use crate::{mount, peer};

mount!(unset);
mount!(set);
mount!(unkeyed);

/// Three fields, of which one is nested.
const PATCH: &[u8] =
    br#"{"status":"shipped","note":"Leave it at the door.","shipping":{"city":"Sampleton"}}"#;

struct Clerk;

impl set::OrderInputHooks for Clerk {
    fn is_staff(&self, _: Option<&peer::Order>) -> bool {
        by_hand::is_staff()
    }
}

impl set::AddressInputHooks for Clerk {
    fn is_served(&self, postcode: String, _: Option<&peer::Address>) -> Result<String, Fault> {
        if by_hand::is_served(&postcode) { Ok(postcode) } else { Err(Fault::invalid("Too far.")) }
    }
}

pub fn run() {
    with_no_settings();
    with_settings();
    lists::run();
}

fn edited(from: &str, to: &str) -> Vec<u8> {
    let order = str::from_utf8(ORDER).unwrap();
    assert!(order.contains(from));
    order.replacen(from, to, 1).into_bytes()
}

/// Races two ways to make a model, once it is sure that they make the same.
fn creating(row: &str, ours: impl Fn() -> peer::Order, theirs: impl Fn() -> peer::Order) {
    assert!(ours() == theirs());
    Race::default().with("specwire", ours).with(PEER, theirs).run(row);
}

/// Like `creating`, for two ways to change a stored model.
fn changing<M: Clone + PartialEq>(
    row: &str,
    stored: &M,
    ours: impl Fn(&mut M),
    theirs: impl Fn(&mut M),
) {
    let (mut one, mut other) = (stored.clone(), stored.clone());
    ours(&mut one);
    theirs(&mut other);
    assert!(one == other);
    let copy = || stored.clone();
    Race::default().with_input("specwire", copy, ours).with_input(PEER, copy, theirs).run(row);
}

fn with_no_settings() {
    let (serializer, stored) = (unset::OrderSerializer::new, peer::read(ORDER));
    creating("POST", || serializer().read_create(ORDER).unwrap().create(()), || peer::read(ORDER));
    changing(
        "PUT of what is stored",
        &stored,
        |order| serializer().read_replace(order, ORDER).unwrap().apply(order),
        |order| *order = peer::read(ORDER),
    );
    changing(
        "PATCH of three fields",
        &stored,
        |order| serializer().read_update(order, PATCH).unwrap().apply(order),
        |order| by_hand::patch(order, PATCH),
    );
    for (row, faulty) in [
        ("POST with a value out of range", edited(r#""quantity":3"#, r#""quantity":0"#)),
        ("POST with a fault in its last member", edited(r#""total":"#, r#""total":-"#)),
    ] {
        let theirs = || serde_json::from_slice::<peer::Order>(&faulty).unwrap().validate();
        Race::default()
            .with("specwire", || serializer().read_create(&faulty).unwrap_err())
            .with(PEER, || theirs().unwrap_err())
            .run(row);
    }
    let input: unset::OrderInput = specwire_runtime::from_slice(ORDER).unwrap();
    Race::default()
        .with_input(
            "specwire",
            || Some(input.clone()),
            |input| input.take().map(|own| serializer().validate_create(own).unwrap().create(())),
        )
        .with("garde", || stored.validate().unwrap())
        .run("validate_create of a decoded input");
}

fn with_settings() {
    let (serializer, stored) = (|| set::OrderSerializer::new(&Clerk), peer::read(ORDER));
    let untidy = edited(r#""title":""#, r#""title":" "#);
    for (row, json) in [("POST with settings", ORDER), ("the same, with text to trim", &untidy)] {
        creating(
            row,
            || serializer().read_create(json).unwrap().create(()),
            || by_hand::read(json, None),
        );
    }
    let changed = edited("Desk lamp", "Floor lamp");
    for (row, json) in [("PUT with settings", ORDER), ("the same, with a line changed", &changed)] {
        changing(
            row,
            &stored,
            |order| serializer().read_replace(order, json).unwrap().apply(order),
            |order| *order = by_hand::read(json, Some(order)),
        );
    }
    let mut longer = stored.clone();
    longer.lines.insert(0, peer::Line { sku: "OLD-00001".into(), ..stored.lines[1].clone() });
    for (row, stored) in
        [("PUT, trimmed lines with no key", &stored), ("the same, less a line", &longer)]
    {
        changing(
            row,
            stored,
            |order| {
                unkeyed::OrderSerializer::new().read_replace(order, ORDER).unwrap().apply(order)
            },
            |order| {
                *order = peer::read(ORDER);
                order.lines.iter_mut().for_each(|line| by_hand::trim(&mut line.title));
            },
        );
    }
    println!();
}
