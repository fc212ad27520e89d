//! Inputs that touch a page which cannot be read, so that any read past their ends is a crash.
#![cfg(unix)]

mod oracle;

use specwire_runtime::generated::Keys;
use specwire_runtime::{Decode, Reader, Value, append_to, from_slice};

/// A multiple of any system's page size.
const PAGE: usize = 64 << 10;

/// A page between two that cannot be read.
fn fenced_page() -> &'static mut [u8] {
    let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS;
    // SAFETY: the mapping is new and never freed, and the slice is its middle third.
    unsafe {
        let all = libc::mmap(std::ptr::null_mut(), 3 * PAGE, libc::PROT_NONE, flags, -1, 0);
        assert_ne!(all, libc::MAP_FAILED);
        assert_eq!(libc::mprotect(all.add(PAGE), PAGE, libc::PROT_READ | libc::PROT_WRITE), 0);
        std::slice::from_raw_parts_mut(all.add(PAGE).cast(), PAGE)
    }
}

/// Runs a test on each prefix of a text, at the start of the page and at its end.
fn at_both_edges(text: &str, mut test: impl FnMut(&[u8])) {
    let page = fenced_page();
    for length in 0..=text.len() {
        for start in [0, PAGE - length] {
            let place = &mut page[start..start + length];
            place.copy_from_slice(&text.as_bytes()[..length]);
            test(place);
        }
    }
}

/// Looks ahead for a tag and compares keys, as generated code does.
#[derive(Debug, PartialEq)]
struct Tagged(Option<String>, usize);

impl Decode for Tagged {
    fn decode(r: &mut Reader<'_>) -> Option<Self> {
        static KEYS: Keys = Keys::new(&["type", "text", "numbers"], &[]);
        let mut tagged = Self(r.tag("type").map(String::from), 0);
        let mut members = r.object(&KEYS)?;
        while let Some(member) = members.next(r) {
            tagged.1 += usize::from(member < 3);
            r.read::<Value>()?;
        }
        Some(tagged)
    }
}

#[test]
fn no_read_goes_past_either_end_of_a_document() {
    let numbers = "[12345678901234567, -0.12345678901234567e-3,                    true, null]";
    for text in ["", "plain and longer than two blocks of sixteen", r"é \n \ud83d\ude00 \\"] {
        let json = format!(r#"{{"numbers":{numbers},"text":"{text}","type":"t"}}"#);
        at_both_edges(&json, |prefix| {
            assert_eq!(from_slice::<Value>(prefix).ok(), oracle::read(prefix));
            let whole = (prefix.len() == json.len()).then(|| Tagged(Some("t".into()), 3));
            assert_eq!(from_slice(prefix).ok(), whole);
        });
    }
    at_both_edges("-12345678901234567.1234567890", |prefix| {
        assert_eq!(from_slice::<f64>(prefix).ok(), serde_json::from_slice(prefix).ok());
    });
}

#[test]
fn no_read_or_write_goes_past_the_end_of_a_string_or_a_buffer() {
    for text in ["plain ".repeat(12), "a \"quote\" and a\ttab ".repeat(4)] {
        at_both_edges(&text, |prefix| {
            let text = str::from_utf8(prefix).unwrap();
            let float = -1.234_567_890_123_456_7e-300 * prefix.len() as f64;
            let mut buffer = Vec::with_capacity(prefix.len());
            append_to(&mut buffer, text).and_then(|()| append_to(&mut buffer, &float)).unwrap();
            assert_eq!(buffer, format!("{}{}", Value::from(text), Value::from(float)).as_bytes());
        });
    }
}
