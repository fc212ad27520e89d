//! Long lists at one and ten times the size, and the memory that they take.

use std::collections::HashMap;

use garde::Validate;
use serde::{Deserialize, Serialize};
use specwire_runtime::BulkOptions;

use super::changing;
use crate::peer::Line;
use crate::{memory, mount};

mount!(lines);

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Basket {
    pub lines: Vec<Line>,
}

fn line(number: usize) -> Line {
    let title = format!("Article number {number}");
    Line { sku: format!("ART-{number:05}"), title, quantity: 2, price: 4.95 }
}

/// Finds the stored line for each that was sent, as a service must that keeps more than it shows.
fn replace_by_key(stored: &mut [Line], sent: Vec<Line>) {
    let places: HashMap<&str, usize> = stored.iter().map(|line| &*line.sku).zip(0..).collect();
    let places: Vec<usize> = sent.iter().map(|line| places[&*line.sku]).collect();
    for (line, place) in sent.into_iter().zip(places) {
        line.validate().unwrap();
        stored[place] = line;
    }
}

pub fn run() {
    for count in [1_000, 10_000] {
        let basket = Basket { lines: (0..count).map(line).collect() };
        let list = serde_json::to_vec(&basket.lines).unwrap();
        let object = serde_json::to_vec(&basket).unwrap();
        changing(
            &format!("a bulk of {count}"),
            &basket.lines,
            |stored| {
                let options = BulkOptions::new().replace();
                let bulk = lines::LineSerializer::new().read_bulk(stored, &list, options).unwrap();
                bulk.apply(stored, |new| new.create(()));
            },
            |stored| replace_by_key(stored, serde_json::from_slice(&list).unwrap()),
        );
        changing(
            &format!("a nested keyed list of {count}"),
            &basket,
            |own| lines::BasketSerializer::new().read_replace(own, &object).unwrap().apply(own),
            |own| {
                let sent: Basket = serde_json::from_slice(&object).unwrap();
                replace_by_key(&mut own.lines, sent.lines);
            },
        );
        let made = memory::of(|| {
            let all = lines::LineSerializer::new().read_many(&list).unwrap();
            all.into_iter().map(|new| new.create(())).collect::<Vec<_>>()
        });
        let models = memory::of(|| basket.lines.clone());
        let factor = made.peak_bytes as f64 / models.peak_bytes as f64;
        println!("to create {count} takes {factor:.2} times the memory of their models");
    }
    let empty = format!("[{}]", vec!["{}"; 700_000].join(","));
    let refused =
        memory::of(|| lines::WideSerializer::new().read_many(empty.as_bytes()).unwrap_err());
    println!("2 MB of empty objects are refused in {} KB\n", refused.peak_bytes / 1000);
}
