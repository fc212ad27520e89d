//! The URIs of references and of files.

use std::path::Path;

use percent_encoding::{AsciiSet, CONTROLS, percent_decode_str, utf8_percent_encode};

/// What people leave unescaped in a reference.
const UNSAFE: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'<')
    .add(b'>')
    .add(b'^')
    .add(b'`')
    .add(b'{')
    .add(b'|')
    .add(b'}');

pub(super) fn decoded(text: &str) -> String {
    percent_decode_str(text).decode_utf8_lossy().into_owned()
}

pub(super) fn file_uri(path: &Path) -> String {
    const IN_PATH: &AsciiSet = &UNSAFE.add(b'%').add(b'#').add(b'?').add(b'[').add(b']').add(b'\\');
    let absolute = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
    let path = absolute.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    format!("file:///{}", utf8_percent_encode(path.trim_start_matches('/'), IN_PATH))
}

/// A reference without a fragment, made absolute.
pub(super) fn join(base: &str, reference: &str) -> Option<String> {
    let escaped = utf8_percent_encode(&reference.replace('\\', "/"), UNSAFE).to_string();
    let base = fluent_uri::Uri::parse(base).ok()?;
    Some(
        fluent_uri::UriRef::parse(escaped.as_str())
            .ok()?
            .resolve_against(&base)
            .ok()?
            .normalize()
            .into_string(),
    )
}
