//! Query strings, parameters and multipart forms: whatever they hold becomes JSON or an error.
#![no_main]

#[path = "../../generated/recipes/forms.rs"]
mod forms;
#[path = "../../generated/tests/operations.rs"]
mod operations;

use specwire_runtime::{
    Code, Errors, FromForm, from_pairs, from_slice, multipart_to_json, query_to_json,
};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let content_type = "multipart/form-data; boundary=b";
    decode::<forms::PortraitInput>(multipart_to_json::<forms::PortraitInput>(content_type, bytes));
    let part = b"--b\r\nContent-Disposition: form-data; name=";
    let body = [part, bytes, b"\r\n--b--\r\n"].concat();
    decode::<forms::PortraitInput>(multipart_to_json::<forms::PortraitInput>(content_type, &body));
    decode::<forms::SearchInput>(multipart_to_json::<forms::SearchInput>(content_type, &body));

    let Ok(text) = str::from_utf8(bytes) else { return };
    decode::<forms::SearchInput>(query_to_json::<forms::SearchInput>(text));
    decode::<operations::GetSearchQuery>(query_to_json::<operations::GetSearchQuery>(text));
    let names = ["one", "list", "map", "exploded", "spread", "x-sizes"];
    let pairs = || names.into_iter().zip(text.split('/').cycle());
    let _outcomes = (
        from_pairs::<operations::SimplePath>(pairs()),
        from_pairs::<operations::LabelPath>(pairs()),
        from_pairs::<operations::MatrixPath>(pairs()),
        from_pairs::<operations::SimpleHeaders>(pairs()),
    );
});

fn decode<T: FromForm>(json: Result<Vec<u8>, Errors>) {
    if let Ok(Err(errors)) = json.map(|json| from_slice::<T>(&json)) {
        assert!(errors.iter().all(|fault| fault.code() != Code::ParseError), "{errors}");
    }
}
