//! Query strings, forms and uploads.

#[path = "../../generated/recipes/forms.rs"]
mod api;

use api::{PortraitInput, SearchInput, SearchSerializer};
use specwire_runtime::{from_multipart, from_query, query_to_json, to_string};

use crate::verdicts::{errors, faults};

const GIF: &[u8] = b"GIF89a\x01\0\x01\0\x80\0\0\xff\xff\xff";
const CONTENT_TYPE: &str = "multipart/form-data; boundary=b";

/// Each part is the rest of its `Content-Disposition` and further headers, and its content.
fn form(parts: &[(&str, &[u8])]) -> Vec<u8> {
    let part = |(headers, content): &(&str, &[u8])| {
        [
            format!("--b\r\nContent-Disposition: form-data; {headers}\r\n\r\n").as_bytes(),
            content,
            b"\r\n",
        ]
        .concat()
    };
    parts.iter().flat_map(part).chain(*b"--b--\r\n").collect()
}

fn image_form(media_type: &str, content: &[u8]) -> Vec<u8> {
    form(&[(
        &format!("name=\"image\"; filename=\"é;1.gif\"\r\nContent-Type: {media_type}"),
        content,
    )])
}

#[test]
fn r39_query_strings_and_forms() {
    let repeated: SearchInput = from_query("a=1&tags=x&tags=y").unwrap();
    assert_eq!(to_string(&repeated).unwrap(), r#"{"a":1,"exact":false,"tags":["x","y"]}"#);
    assert_eq!(from_query("a=1&tags=x,y"), Ok(repeated));
}

#[test]
fn r39_objects_checkboxes_and_empty_inputs() {
    let search: SearchInput =
        from_query("a=2&exact=on&near[1][city]=Le+Mans&near[0][km]=1.5&near[1][km]=").unwrap();
    assert_eq!(
        to_string(&search).unwrap(),
        r#"{"a":2,"exact":true,"near":[{"km":1.5},{"city":"Le Mans"}]}"#
    );
}

#[test]
fn r39_the_errors_are_those_of_json() {
    let of_json = errors::<SearchInput>(r#"{"a":0,"exact":"maybe","tags":["x","long"]}"#);
    assert_eq!(from_query::<SearchInput>("a=0&exact=maybe&tags=x,long"), Err(of_json));
    let json = query_to_json::<SearchInput>("a=1&a=2").unwrap();
    assert_eq!(crate::faults(SearchSerializer::new().read_create(&json)), ["/a duplicate_key"]);
    assert_eq!(faults(&from_query::<SearchInput>("a=%ff").unwrap_err()), ["parse_error"]);
    assert_eq!(
        faults(&from_query::<SearchInput>(&format!("a{}=1", "[x]".repeat(10_000))).unwrap_err()),
        ["limit_exceeded"]
    );
}

#[test]
fn r40_uploads() {
    let portrait: PortraitInput =
        from_multipart(CONTENT_TYPE, &image_form("image/gif", GIF)).unwrap();
    assert_eq!(
        (portrait.image.name.as_deref(), portrait.image.media_type.as_deref()),
        (Some("é;1.gif"), Some("image/gif"))
    );
    assert_eq!(portrait.image.bytes, GIF);
}

#[test]
fn r40_size_media_type_and_content_are_checked() {
    let refusal =
        |body: &[u8]| faults(&from_multipart::<PortraitInput>(CONTENT_TYPE, body).unwrap_err());
    assert_eq!(
        refusal(&image_form("image/gif", &[GIF, &[0; 100]].concat())),
        ["/image max_length"]
    );
    assert_eq!(refusal(&image_form("text/html", GIF)), ["/image invalid_media_type"]);
    assert_eq!(
        refusal(&image_form("image/gif", b"<script>alert(1)</script>")),
        ["/image invalid_image"]
    );
    assert_eq!(
        refusal(&form(&[("name=\"image\"; filename=\"\"", b""), ("name=\"width\"", b"wide")])),
        ["/image required", "/width invalid"]
    );
    assert_eq!(refusal(&image_form("image/gif", GIF)[..60]), ["parse_error"]);
}

#[test]
fn r40_several_files_under_one_name() {
    let image = ("name=\"image\"; filename=\"i\"\r\nContent-Type: image/gif", GIF);
    let body = form(&[
        image,
        ("name=\"attachments\"; filename=\"a\"", b"x,y"),
        ("name=\"attachments\"; filename=\"b\"", b"\xff"),
    ]);
    let files = from_multipart::<PortraitInput>(CONTENT_TYPE, &body).unwrap().attachments.unwrap();
    assert_eq!(
        files.iter().map(|file| &file.bytes[..]).collect::<Vec<_>>(),
        [&b"x,y"[..], b"\xff"]
    );
}
