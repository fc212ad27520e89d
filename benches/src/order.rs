//! A request of 1 KB with constraints and formats, on each path that a service may take.

use std::hint::black_box;
use std::sync::atomic::{AtomicBool, Ordering};

use garde::Validate;
use serde_json::Value;
use specwire_runtime::from_slice;

use crate::race::Race;
use crate::reordered::{self, Order};
use crate::{memory, mount, peer};

mount!(order);

pub const ORDER: &[u8] = include_bytes!("../specs/order.json");
pub const PEER: &str = "serde, garde";

fn ours(json: &[u8]) -> order::Order {
    from_slice(json).unwrap()
}

pub fn run() {
    decoding();
    disagreeing_clients();
    through_serde();
    validating();
}

fn decoding() {
    let mut schema: Value = serde_norway::from_str(include_str!("../specs/order.yaml")).unwrap();
    schema["$ref"] = "#/components/schemas/Order".into();
    let validator = jsonschema::options().should_validate_formats(true).build(&schema).unwrap();
    Race::default()
        .with("specwire", || ours(ORDER))
        .with(PEER, || peer::read(ORDER))
        .with("jsonschema, from_value", || {
            let value = serde_json::from_slice(ORDER).unwrap();
            assert!(validator.is_valid(&value));
            serde_json::from_value::<peer::Order>(value).unwrap()
        })
        .run("from_slice");
    let sorted = reordered::json(ORDER, Order::Alphabetical);
    Race::default()
        .with("specwire", || ours(&sorted))
        .with(PEER, || peer::read(&sorted))
        .run("the same, keys in alphabetical order");
}

/// The decoder learns the order of keys in a table that threads share. A second thread keeps
/// decoding meanwhile: first keys in the same order, and then in another.
fn disagreeing_clients() {
    let sorted = reordered::json(ORDER, Order::Alphabetical);
    for (row, other) in [("two threads that agree", ORDER), ("two threads that disagree", &sorted)]
    {
        let is_done = AtomicBool::new(false);
        std::thread::scope(|scope| {
            scope.spawn(|| {
                while !is_done.load(Ordering::Relaxed) {
                    black_box(ours(other));
                }
            });
            Race::default()
                .with("specwire", || ours(ORDER))
                .with(PEER, || peer::read(ORDER))
                .run(row);
            is_done.store(true, Ordering::Relaxed);
        });
    }
    let (mut our_turns, mut their_turns) =
        ([ORDER, &sorted].into_iter().cycle(), [ORDER, &sorted].into_iter().cycle());
    Race::default()
        .with("specwire", || our_turns.next().map(ours))
        .with(PEER, || their_turns.next().map(peer::read))
        .run("one thread, the two orders in turns");
}

fn through_serde() {
    let (own, theirs) = (ours(ORDER), peer::read(ORDER));
    Race::default()
        .with("specwire", || serde_json::from_slice::<order::Order>(ORDER).unwrap())
        .with(PEER, || peer::read(ORDER))
        .run("--serde: read through serde_json");
    assert_eq!(serde_json::to_vec(&own).unwrap(), serde_json::to_vec(&theirs).unwrap());
    Race::default()
        .with("specwire", || serde_json::to_vec(&own).unwrap())
        .with("serde", || serde_json::to_vec(&theirs).unwrap())
        .run("--serde: write through serde_json");

    let packed =
        (rmp_serde::to_vec_named(&own).unwrap(), rmp_serde::to_vec_named(&theirs).unwrap());
    Race::default()
        .with("specwire", || rmp_serde::from_slice::<order::Order>(&packed.0).unwrap())
        .with(PEER, || {
            let order: peer::Order = rmp_serde::from_slice(&packed.1).unwrap();
            order.validate().map(|()| order).unwrap()
        })
        .run("--serde: read MessagePack");
    Race::default()
        .with("specwire", || rmp_serde::to_vec_named(&own).unwrap())
        .with("serde", || rmp_serde::to_vec_named(&theirs).unwrap())
        .run("--serde: write MessagePack");
}

fn validating() {
    let (own, theirs) = (ours(ORDER), peer::read(ORDER));
    Race::default()
        .with("specwire", || black_box(&own).validate().unwrap())
        .with("garde", || black_box(&theirs).validate().unwrap())
        .run("validate()");
    println!("it allocates {} times\n", memory::of(|| own.validate()).allocations);
}
