//! Bodies within their limits, and files as they arrive.

use std::convert::Infallible;
use std::io::{Read, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Duration;

use axum::Extension;
use axum::body::Body;
use axum::extract::DefaultBodyLimit;
use futures_util::{StreamExt, stream};
use specwire_runtime::{File, Limits, to_string};

use crate::{JSON, api, ask, over_socket, router};

const FORM: (&str, &str) = ("content-type", "multipart/form-data; boundary=X");
const BYTES: (&str, &str) = ("content-type", "application/octet-stream");

/// A body with no end, and the count of the bytes that were taken of it.
fn endless(start: &'static str) -> (Body, Arc<AtomicUsize>) {
    let taken = Arc::new(AtomicUsize::new(0));
    let count = Arc::clone(&taken);
    let chunks = stream::iter([start.into()]).chain(stream::repeat(vec![b' '; 1000]));
    let chunks = chunks.inspect(move |own| _ = count.fetch_add(own.len(), Relaxed));
    (Body::from_stream(chunks.map(Ok::<_, Infallible>)), taken)
}

#[tokio::test]
async fn each_limit_stops_the_reading_and_is_named() {
    let file = "--X\r\nContent-Disposition: form-data; name=files; filename=a\r\n\r\n";
    let note = "--X\r\nContent-Disposition: form-data; name=note\r\n\r\n";
    let limited =
        router().layer(Extension(Limits::new().max_bytes(5000))).layer(DefaultBodyLimit::disable());
    let cases = [
        (router(), "PATCH /tickets", JSON, "", 2 << 20),
        (limited.clone(), "PATCH /tickets", JSON, "", 5000),
        (limited, "PUT /files/a", BYTES, "", 5000),
        (
            router().layer(DefaultBodyLimit::max(7000)),
            "POST /scans",
            ("content-type", "image/tiff"),
            "",
            7000,
        ),
        (router(), "PUT /files/a", BYTES, "", 5_000_000),
        (router(), "POST /tickets/1/attachments", FORM, file, 6_000_000),
        (router(), "POST /tickets/1/attachments", FORM, note, 2 << 20),
    ];
    for (app, line, media_type, start, limit) in cases {
        let (body, taken) = endless(start);
        let answer = ask(&app, line, &[media_type], body).await;
        assert!(
            answer.status == 413 && answer.body.contains(&format!(r#""limit":{limit}"#)),
            "{answer:?}"
        );
        assert!(taken.load(Relaxed) < limit + 2000);
    }
}

#[tokio::test]
async fn the_limit_of_a_file_holds_above_the_routers_own() {
    let scan = async |size| {
        ask(&router(), "POST /scans", &[("content-type", "image/tiff")], vec![0; size]).await
    };
    assert_eq!(scan(3_000_000).await.body, "3000000");
    assert_eq!(scan(3_000_001).await.status, 422);
}

#[tokio::test]
async fn a_body_that_stalls_is_given_up() {
    let app = router().layer(Extension(Limits::new().max_stall(Duration::from_millis(20))));
    for (line, media_type) in [("PATCH /tickets", JSON), ("PUT /files/a", BYTES)] {
        let body =
            Body::from_stream(stream::iter([Ok::<_, Infallible>("[")]).chain(stream::pending()));
        assert_eq!(ask(&app, line, &[media_type], body).await.status, 408);
    }
}

#[tokio::test]
async fn a_form_is_the_same_wherever_its_chunks_end() {
    let part = |headers: &str, content: &str| {
        format!("--X\r\nContent-Disposition: form-data; {headers}\r\n\r\n{content}\r\n")
    };
    let tricky = "\r\n--Xy\r\n--\r\n\r\n--X-\r";
    let form = [
        "a preamble\r\n".to_owned(),
        part("name=files; filename=a", tricky),
        part("name=files; filename=\"\"", ""),
        part("name=files; filename=b", ""),
        part("name=note", "after"),
        "--X--".to_owned(),
    ]
    .concat();
    let expected = to_string(&("after", [("a", tricky), ("b", "")])).unwrap();
    let app = router();
    let send = async |form: &str, size: usize| {
        let chunks = Vec::from_iter(
            form.as_bytes().chunks(size).map(|own| Ok::<_, Infallible>(own.to_vec())),
        );
        ask(&app, "POST /tickets/1/attachments", &[FORM], Body::from_stream(stream::iter(chunks)))
            .await
    };
    for size in 1..=form.len() {
        assert_eq!(send(&form, size).await.body, expected, "in chunks of {size}");
    }
    for end in 0..form.len() {
        assert!((400..500).contains(&send(&form[..end], 7).await.status), "cut at {end}");
    }
    assert!(send(&form.replace("after", "far too long"), 50).await.body.contains("/note"));
    assert!(
        send(&form.replace(tricky, &"x".repeat(2_000_001)), 9999).await.body.contains("/files/0")
    );
}

#[tokio::test]
async fn a_client_streams_files_from_memory_a_path_and_a_reader() {
    let mut stored = tempfile::NamedTempFile::new().unwrap();
    stored.write_all(b"from a path").unwrap();
    let files = vec![
        File::open(stored.path()).unwrap().with_name("a"),
        File::new("from memory").with_name("b"),
        File::from_reader(&b"from a reader"[..]).with_name("c"),
    ];
    let client = over_socket(router()).await;
    let form = api::AttachRequest::new(files, "three".into());
    assert_eq!(
        client.call(api::Attach::new(1, form.into())).await.unwrap(),
        r#"["three",[["a","from a path"],["b","from memory"],["c","from a reader"]]]"#
    );
    let large = File::from_reader(std::io::repeat(0).take(4_000_000));
    let request = || api::PutFile::new("a/b".into(), api::PutFileRequest(large.clone()).into());
    assert_eq!(client.call(request()).await.unwrap(), "4000000 bytes in a/b");
    assert!(client.call(request()).await.unwrap_err().status().is_none(), "the reader is used up");
}
