//! Query strings, parameters and multipart forms: whatever they hold becomes JSON or an error.
#![no_main]

#[path = "../../generated/tests/forms.rs"]
mod encodings;
#[path = "../../generated/recipes/forms.rs"]
mod forms;
#[path = "../../generated/tests/operations.rs"]
mod operations;

use std::fmt::Debug;

use specwire_runtime::{
    Code, Errors, FromForm, from_multipart, from_pairs, from_path, from_query, from_slice,
    multipart_to_json, query_to_json,
};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    multipart::<encodings::ReportRequest>(bytes);
    let part = b"--b\r\nContent-Disposition: form-data; name=";
    let body = [part, bytes, b"\r\n--b--\r\n"].concat();
    multipart::<encodings::ReportRequest>(&body);
    multipart::<forms::PortraitInput>(&body);
    multipart::<operations::PostSearchRequest>(&body);

    let Ok(text) = str::from_utf8(bytes) else { return };
    query::<forms::SearchInput>(text);
    query::<operations::GetSearchQuery>(text);
    query::<encodings::Report>(text);
    query::<encodings::PipedRequest>(text);
    query::<encodings::FindReportsQuery>(text);
    query::<encodings::TripsQuery>(text);
    let names = ["one", "list", "map", "exploded", "spread", "x-sizes"];
    let pairs = || names.into_iter().zip(text.split('/').cycle());
    let _outcomes = (
        from_path::<operations::SimplePath>(pairs()),
        from_path::<operations::LabelPath>(pairs()),
        from_path::<operations::MatrixPath>(pairs()),
        from_pairs::<operations::SimpleHeaders>(pairs()),
    );
});

fn multipart<T: FromForm + PartialEq + Debug>(body: &[u8]) {
    let content_type = "multipart/form-data; boundary=b";
    agree::<T>(from_multipart(content_type, body), multipart_to_json::<T>(content_type, body));
}

fn query<T: FromForm + PartialEq + Debug>(text: &str) {
    agree::<T>(from_query(text), query_to_json::<T>(text));
}

/// The JSON for a serializer is well formed, and gives the same value as reading directly.
fn agree<T: FromForm + PartialEq + Debug>(
    direct: Result<T, Errors>,
    json: Result<Vec<u8>, Errors>,
) {
    let by_json = json.ok().map(|json| from_slice::<T>(&json));
    if let Some(Err(errors)) = &by_json {
        assert!(errors.iter().all(|fault| fault.code() != Code::ParseError), "{errors}");
    }
    assert_eq!(direct.ok(), by_json.and_then(Result::ok));
}
