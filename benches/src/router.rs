//! How the router's work grows: with the number of routes, and with the size of an upload.

use std::convert::Infallible;
use std::time::Instant;

use axum::Router;
use axum::body::{Body, Bytes};
use axum::http::Request;
use futures_util::stream;
use specwire_runtime::block_on;
use specwire_runtime::server::{Failure, Upload};
use tower_service::Service;

use crate::race::Race;
use crate::{memory, mount};

mount!(routes_10);
mount!(routes_1000);
mount!(uploads);

fn send(router: &mut Router, request: Request<Body>) -> Bytes {
    block_on(async {
        let response = router.call(request).await.unwrap();
        assert!(response.status().is_success());
        axum::body::to_bytes(response.into_body(), usize::MAX).await.unwrap()
    })
}

struct Counter;

async fn size<T>(mut upload: Upload<T>) -> Result<String, Failure> {
    let mut size = 0;
    while let Some(mut file) = upload.next_file().await? {
        while let Some(chunk) = file.chunk().await? {
            size += chunk.len();
        }
    }
    Ok(size.to_string())
}

impl uploads::ServerHooks for Counter {}

impl uploads::Api for Counter {
    async fn put_raw(&self, request: uploads::PutRaw) -> Result<uploads::PutRawReply, Failure> {
        Ok(uploads::PutRawReply::Ok(size(request.body).await?))
    }

    async fn put_form(&self, request: uploads::PutForm) -> Result<uploads::PutFormReply, Failure> {
        Ok(uploads::PutFormReply::Ok(size(request.body).await?))
    }
}

pub fn run() {
    let (mut few, mut many) =
        (routes_10::router(routes_10::Mock), routes_1000::router(routes_1000::Mock));
    let get = |path: &str| Request::get(path).body(Body::empty()).unwrap();
    Race::default()
        .with("specwire", || send(&mut many, get("/things999/7")))
        .with("the last of 10", || send(&mut few, get("/things9/7")))
        .run("the last of 1,000 routes");

    const PART: &str = "--X\r\nContent-Disposition: form-data; name=file; filename=a\r\n\r\n";
    for (path, media_type, start, end) in [
        ("/raw", "application/octet-stream", "", ""),
        ("/form", "multipart/form-data; boundary=X", PART, "\r\n--X--\r\n"),
    ] {
        // Each chunk is allocated anew, as those from a socket are.
        let content = (0..1 << 14).map(|_| vec![b'a'; 1 << 16]);
        let chunks = [start.into()].into_iter().chain(content).chain([end.into()]);
        let body = Body::from_stream(stream::iter(chunks.map(Ok::<Vec<u8>, Infallible>)));
        let request = Request::put(path).header("content-type", media_type).body(body).unwrap();
        let (mut router, started) = (uploads::router(Counter), Instant::now());
        let usage = memory::of(|| assert_eq!(send(&mut router, request), (1 << 30).to_string()));
        let (row, time) = (format!("an upload of 1 GB to {path}"), started.elapsed());
        println!("{row:<42}{time:>10.1?}   {} KB of heap", usage.peak_bytes / 1000);
    }
}
