//! GitHub's webhooks: one large union, against serde's untagged enums.

use crate::race::Race;
use crate::{corpus_file, mount};

mount!(webhooks, webhooks_serde);

pub fn run() {
    let file = corpus_file("webhooks/payloads.jsonl");
    let ours = |json: &[u8]| specwire_runtime::from_slice::<webhooks::Root>(json).ok();
    let theirs = |json: &[u8]| serde_json::from_slice::<webhooks_serde::Root>(json).ok();
    let payloads: Vec<&[u8]> = file
        .split(|&byte| byte == b'\n')
        .filter(|json| ours(json).is_some() && theirs(json).is_some())
        .collect();
    Race::default()
        .with("specwire", || payloads.iter().map(|json| ours(json)).collect::<Vec<_>>())
        .with("serde_json", || payloads.iter().map(|json| theirs(json)).collect::<Vec<_>>())
        .run(&format!("decode {} webhooks", payloads.len()));
}
