//! Tagged unions whose tag comes last.

use serde::Deserialize;

use crate::mount;
use crate::race::Race;

mount!(events);

#[derive(Deserialize)]
#[serde(tag = "type")]
#[allow(dead_code)]
enum Event {
    Click { user: i64, at: i64, page: String, x: i64, y: i64 },
    Purchase { user: i64, at: i64, items: Vec<Item>, currency: String },
    Search { user: i64, at: i64, query: String, hits: i64, safe: bool },
}

#[derive(Deserialize)]
#[allow(dead_code)]
struct Item {
    sku: String,
    quantity: i64,
    cents: i64,
}

fn event(rng: &mut fastrand::Rng) -> String {
    let (user, at) = (rng.u32(..1_000_000), rng.u32(1_700_000_000..1_800_000_000));
    let (a, b) = (rng.u32(..2000), rng.u32(..2000));
    let rest = match rng.u8(..3) {
        0 => format!(r#""page":"/products/{a}/reviews","x":{a},"y":{b},"type":"Click""#),
        1 => {
            let item = |index| format!(r#"{{"sku":"STA-{a}{index}","quantity":2,"cents":{b}}}"#);
            let items: Vec<String> = (0..rng.u8(1..5)).map(item).collect();
            format!(r#""items":[{}],"currency":"EUR","type":"Purchase""#, items.join(","))
        }
        _ => format!(r#""query":"fountain pen {a}","hits":{b},"safe":true,"type":"Search""#),
    };
    format!(r#"{{"user":{user},"at":{at},{rest}}}"#)
}

pub fn run() {
    let mut rng = fastrand::Rng::with_seed(1);
    let events: Vec<String> = (0..1000).map(|_| event(&mut rng)).collect();
    let json = format!("[{}]", events.join(",")).into_bytes();
    Race::default()
        .with("specwire", || specwire_runtime::from_slice::<Vec<events::Event>>(&json).unwrap())
        .with("serde_json", || serde_json::from_slice::<Vec<Event>>(&json).unwrap())
        .with("sonic-rs", || sonic_rs::from_slice::<Vec<Event>>(&json).unwrap())
        .run("decode 1,000 events, tag last");
}
