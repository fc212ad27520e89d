//! Splits a body into its parts, which borrow from it.

use std::borrow::Cow;

use encoding_rs::{Encoding, WINDOWS_1252};
use memchr::memmem;

use super::{Header, Part};
use crate::json::formats::upload::forgiving_base64;
use crate::{Code, Fault};

const MAX_PARTS: usize = 10_000;

/// The field in which a browser tells the charset of all the others.
pub(super) const CHARSET_FIELD: &str = "_charset_";

pub(super) fn malformed(cause: &str) -> Fault {
    Fault::new(Code::ParseError, format!("Invalid multipart form: {cause}."))
}

pub(super) fn parts<'a>(content_type: &str, body: &'a [u8]) -> Result<Vec<Part<'a>>, Fault> {
    if Header(content_type).essence() != "multipart/form-data" {
        return Err(malformed("the content type is not multipart/form-data"));
    }
    let raw = sections(Header(content_type), body)?;
    let named = |section: &&Section<'_>| {
        let disposition = section.header("content-disposition", None);
        disposition.is_some_and(|own| Header(&own).parameter("name") == Some(CHARSET_FIELD))
    };
    let charset = raw.iter().find(named).map(|section| String::from_utf8_lossy(section.content));
    let charset = charset.as_deref().filter(|label| !label.is_empty());
    let mut parts = Vec::with_capacity(raw.len());
    for section in &raw {
        let part = section.to_part(None, charset)?;
        // Before RFC 7578, several files under one name came as a nested body.
        if part.media_type.as_deref() == Some("multipart/mixed") && part.file_name.is_none() {
            let content_type = section.header("content-type", None).unwrap_or_default();
            for inner in sections(Header(&content_type), section.content)? {
                parts.push(inner.to_part(Some(&part.name), charset)?);
            }
        } else {
            parts.push(part);
        }
        check_count(parts.len())?;
    }
    Ok(parts)
}

fn check_count(count: usize) -> Result<(), Fault> {
    if count <= MAX_PARTS {
        return Ok(());
    }
    let message = format!("A form may have {MAX_PARTS} parts.");
    Err(Fault::new(Code::LimitExceeded, message).with_limit(MAX_PARTS))
}

/// What stands between two boundaries.
pub(super) struct Section<'a> {
    pub(super) headers: &'a [u8],
    pub(super) content: &'a [u8],
}

pub(super) fn delimiter(content_type: Header<'_>) -> Result<String, Fault> {
    let boundary = content_type.parameter("boundary").filter(|boundary| !boundary.is_empty());
    Ok(format!("\r\n--{}", boundary.ok_or_else(|| malformed("the content type has no boundary"))?))
}

/// What stands before the first boundary and after the last is a comment, by RFC 2046.
fn sections<'a>(content_type: Header<'_>, body: &'a [u8]) -> Result<Vec<Section<'a>>, Fault> {
    let delimiter = delimiter(content_type)?;
    let finder = memmem::Finder::new(&delimiter);
    // The text before a delimiter, and that after its line unless it is the last.
    let split = |text: &'a [u8]| {
        let mut found = finder.find_iter(text);
        found.find_map(|at| Some((&text[..at], after_boundary(&text[at + delimiter.len()..])?)))
    };
    let at_start = body.strip_prefix(&delimiter.as_bytes()[2..]).and_then(after_boundary);
    let first = at_start.or_else(|| Some(split(body)?.1));
    let mut rest = first.ok_or_else(|| malformed("the body does not have the boundary"))?;
    let mut sections = Vec::new();
    while let Some(text) = rest {
        let section;
        (section, rest) = split(text).ok_or_else(|| malformed("the last boundary is missing"))?;
        // The empty line may be the first, and may be left out if there is no content.
        let (headers, content) = match (section, memmem::find(section, b"\r\n\r\n")) {
            ([b'\r', b'\n', content @ ..], _) => (&[][..], content),
            (_, Some(at)) => (&section[..at], &section[at + 4..]),
            ([headers @ .., b'\r', b'\n'], None) => (headers, &[][..]),
            _ => return Err(malformed("a part has no empty line after its headers")),
        };
        sections.push(Section { headers, content });
        check_count(sections.len())?;
    }
    Ok(sections)
}

/// What follows the line of a boundary; `Some(None)` after the last. `None` if the line goes on
/// with other text, and so is content.
pub(super) fn after_boundary(text: &[u8]) -> Option<Option<&[u8]>> {
    let closing = text.strip_prefix(b"--");
    let line = closing.unwrap_or(text);
    let padding = line.iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count();
    match (closing, &line[padding..]) {
        (Some(_), [] | [b'\r' | b'\n', ..]) => Some(None),
        (None, [b'\r', b'\n', rest @ ..]) => Some(Some(rest)),
        _ => None,
    }
}

impl<'a> Section<'a> {
    /// A header that is not UTF-8 is in the form's charset, or else in Latin-1.
    fn header(&self, wanted: &str, charset: Option<&str>) -> Option<String> {
        let mut lines = self.headers.split(|&byte| byte == b'\n').peekable();
        let mut value = lines.find_map(|line| {
            let (name, value) = line.split_at(memchr::memchr(b':', line)?);
            name.eq_ignore_ascii_case(wanted.as_bytes()).then(|| value[1..].trim_ascii().to_vec())
        })?;
        while let Some(folded) = lines.next_if(|line| matches!(line, [b' ' | b'\t', ..])) {
            value.extend(folded.trim_ascii_end());
        }
        Some(String::from_utf8(value).unwrap_or_else(|error| {
            let charset = charset.and_then(|label| Encoding::for_label(label.as_bytes()));
            charset.unwrap_or(WINDOWS_1252).decode_without_bom_handling(error.as_bytes()).0.into()
        }))
    }

    /// `outer` is the name of the part that this one is nested in.
    pub(super) fn to_part(
        &self,
        outer: Option<&str>,
        charset: Option<&str>,
    ) -> Result<Part<'a>, Fault> {
        let disposition = self.header("content-disposition", charset).unwrap_or_default();
        let name = outer.map(str::to_owned).or_else(|| Header(&disposition).name("name"));
        let content_type = self.header("content-type", None);
        let content_type = content_type.as_deref().map(Header);
        let transfer = self.header("content-transfer-encoding", None);
        let content = match transfer.as_deref().map(|own| Header(own).essence()).as_deref() {
            None | Some("binary" | "7bit" | "8bit") => Cow::Borrowed(self.content),
            Some("base64") => Cow::Owned(
                forgiving_base64(self.content).ok_or_else(|| malformed("a part is not Base64"))?,
            ),
            Some(_) => return Err(malformed("a part has an unsupported transfer encoding")),
        };
        let own_charset = content_type.and_then(|own| own.parameter("charset"));
        let media_type = content_type.map(Header::essence).filter(|name| !name.is_empty());
        // JSON is UTF-8, whatever the form's charset is.
        let is_json = media_type.as_deref().is_some_and(crate::http::form::styles::is_json);
        Ok(Part {
            name: name.ok_or_else(|| malformed("a part has no name"))?,
            file_name: Header(&disposition).name("filename"),
            media_type,
            charset: own_charset.or(charset.filter(|_| !is_json)).map(str::to_owned),
            content,
            transcoded: Default::default(),
            passed: None,
        })
    }
}
