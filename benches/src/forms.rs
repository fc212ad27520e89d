//! A query of nine pairs, and an upload of 4 MB. The peers check no constraints.

use std::convert::Infallible;

use bytes::Bytes;
use serde::Deserialize;
use specwire_runtime::{block_on, from_multipart, from_query};

use crate::race::Race;
use crate::{memory, mount};

mount!(forms);

const QUERY: &str = "q=tide+tables+%26+charts&page=2&per_page=50&sort=price&in_stock=true\
                     &max_price=19.99&tags=sea&tags=maps&tags=caf%C3%A9";

#[derive(Deserialize)]
#[allow(dead_code)]
struct Search {
    q: String,
    page: Option<u64>,
    per_page: Option<u64>,
    sort: Option<Sort>,
    in_stock: Option<bool>,
    max_price: Option<f64>,
    tags: Option<Vec<String>>,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Sort {
    Title,
    Price,
}

/// One parse is too short for the clock.
fn hundred_times<T>(work: impl Fn(&str) -> T) {
    (0..100).for_each(|_| drop(std::hint::black_box(work(std::hint::black_box(QUERY)))));
}

pub fn run() {
    Race::default()
        .with("specwire", || hundred_times(|text| from_query::<forms::SearchQuery>(text).unwrap()))
        .with("serde_html_form", || {
            hundred_times(|text| serde_html_form::from_str::<Search>(text).unwrap())
        })
        .run("read a query 100 times");
    upload();
}

fn upload() {
    let boundary = "----WebKitFormBoundary7MA4YWxkTrZu0gW";
    let content_type = format!("multipart/form-data; boundary={boundary}");
    let mut cover = vec![0; 4_000_000];
    fastrand::Rng::with_seed(1).fill(&mut cover);
    let part = format!("--{boundary}\r\nContent-Disposition: form-data; name=");
    let head = format!(
        "{part}\"title\"\r\n\r\nTides\r\n{part}\"cover\"; filename=\"a.png\"\r\nContent-Type: image/png\r\n\r\n"
    );
    let body = Bytes::from(
        [head.as_bytes(), &cover, format!("\r\n--{boundary}--\r\n").as_bytes()].concat(),
    );
    let ours = || from_multipart::<forms::UploadRequest>(&content_type, &body).unwrap();
    let theirs = async || {
        let chunks = futures_util::stream::iter([Ok::<_, Infallible>(body.clone())]);
        let (mut form, mut fields) = (multer::Multipart::new(chunks, boundary), Vec::new());
        while let Some(field) = form.next_field().await.unwrap() {
            fields.push(field.bytes().await.unwrap());
        }
        fields
    };
    assert_eq!(ours().cover.bytes, block_on(theirs())[1]);
    Race::default()
        .with("specwire", ours)
        .with("multer", || block_on(theirs()))
        .run("read an upload");
    let copies = 1.0 + memory::of(ours).peak_bytes as f64 / body.len() as f64;
    println!("with the body, it is in memory {copies:.2} times\n");
}
