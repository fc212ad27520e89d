//! One part of a form.

use std::borrow::Cow;
use std::cell::OnceCell;

use encoding_rs::{Encoding, UTF_8};

use crate::http::form::layout::Admits;
use crate::http::form::styles::{are_json, is_json};
use crate::json::formats::upload::{Passed, Upload};

pub(in crate::http::form) struct Part<'a> {
    pub(in crate::http::form) name: String,
    pub(in crate::http::form) file_name: Option<String>,
    /// In lower case, and without parameters.
    pub(super) media_type: Option<String>,
    /// The label that the part gives, or else the form.
    pub(super) charset: Option<String>,
    pub(in crate::http::form) content: Cow<'a, [u8]>,
    /// The content as UTF-8, once it is needed, if it is in another charset.
    pub(super) transcoded: OnceCell<Option<String>>,
    /// Set for a file whose content a handler has taken already.
    pub(super) passed: Option<Passed>,
}

impl Part<'_> {
    /// `None` if the content is not valid in its charset, or that is unknown.
    pub(in crate::http::form) fn text(&self) -> Option<&str> {
        let label = self.charset.as_deref().map(str::as_bytes);
        match label.map_or(Some(UTF_8), Encoding::for_label_no_replacement)? {
            utf8 if utf8 == UTF_8 => simdutf8::basic::from_utf8(&self.content).ok(),
            other => {
                let transcode = || {
                    // With the label `utf-16`, only the mark tells the byte order.
                    let (text, _, is_damaged) = other.decode(&self.content);
                    (!is_damaged).then(|| text.into_owned())
                };
                self.transcoded.get_or_init(transcode).as_deref()
            }
        }
    }

    /// What a browser sends for a file input with no file chosen.
    pub(super) fn is_empty_file_input(&self) -> bool {
        self.content.is_empty()
            && match self.file_name.as_deref() {
                Some(name) => name.is_empty(),
                None => self.media_type.as_deref() == Some("application/octet-stream"),
            }
    }

    /// Whether it is a file, where the schema admits these values. Only if it admits both files
    /// and text does the part's own look decide.
    pub(in crate::http::form) fn is_file_for(&self, admits: Admits) -> bool {
        if admits.only(Admits::FILE) {
            return !self.content.is_empty() || self.file_name.is_some();
        }
        admits.any(Admits::FILE.or(Admits::STRING_OR_FILE))
            && (self.file_name.is_some() || self.text().is_none())
    }

    /// `listed` has the media types of the property's `encoding`.
    pub(in crate::http::form) fn is_json(&self, listed: &[&str]) -> bool {
        self.media_type.as_deref().is_some_and(is_json) || are_json(listed)
    }

    pub(super) fn upload(&self) -> Upload<'_> {
        Upload {
            name: self.file_name.as_deref(),
            media_type: self.media_type.as_deref(),
            bytes: if self.passed.is_some() { &[] } else { &self.content },
            passed: self.passed,
        }
    }
}
