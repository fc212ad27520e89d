//! Arrays and JSON Lines, item by item.

use std::io::Read;

use specwire_runtime::{Limits, Value, read_array, read_lines, write_array, write_lines};

/// Gives one byte at a time, so that every item is cut at every place.
struct Trickle<'a>(&'a [u8]);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> std::io::Result<usize> {
        self.0.by_ref().take(1).read(buffer)
    }
}

fn outcomes(
    items: impl Iterator<Item = Result<Value, specwire_runtime::StreamError>>,
) -> Vec<String> {
    items
        .map(|item| item.map_or_else(|error| error.to_string(), |value| value.to_string()))
        .collect()
}

#[test]
fn what_is_written_is_read_back_however_it_is_cut() {
    let values: Vec<Value> =
        serde_json::from_str(r#"[1, "a,]\"\\", {"b": [2, {}]}, [], null, "é\n"]"#).unwrap();
    let (mut array, mut lines) = (Vec::new(), Vec::new());
    write_array(&mut array, &values).unwrap();
    write_lines(&mut lines, &values).unwrap();
    assert_eq!(read_array(Trickle(&array)).collect::<Result<Vec<Value>, _>>().unwrap(), values);
    assert_eq!(read_lines(Trickle(&lines)).collect::<Result<Vec<Value>, _>>().unwrap(), values);
}

#[test]
fn a_broken_array_ends_with_an_error() {
    assert_eq!(
        outcomes(read_array(&b"[1, 2"[..])),
        ["1", "Invalid JSON: the array ends early. [parse_error]"]
    );
    assert_eq!(
        outcomes(read_array(&b"[1] 2"[..]))[1],
        "Invalid JSON: expected the end of the document. [parse_error]"
    );
    assert_eq!(
        outcomes(read_array(&b"{}"[..])),
        ["Invalid JSON: expected an array. [parse_error]"]
    );
    assert!(outcomes(read_array(&b"[1,]"[..]))[1].starts_with("/1: Invalid JSON"));
}

#[test]
fn a_byte_order_mark_is_skipped_only_whole_and_at_the_start() {
    assert_eq!(outcomes(read_array(Trickle(b"\xef\xbb\xbf [ ] "))), [""; 0]);
    assert_eq!(outcomes(read_lines(Trickle(b"\xef\xbb\xbf\n1"))), ["1"]);
    for json in [&b"[\xef\xbb\xbf1]"[..], b" \xef\xbb\xbf[1]", b"\xef[1]", b"\xef \xbb\xbf[1]"] {
        assert!(outcomes(read_array(json))[0].contains("Invalid JSON"), "{json:?}");
    }
    assert!(outcomes(read_lines(&b"1\n\xef\xbb\xbf2"[..]))[1].starts_with("/1: Invalid JSON"));
}

#[test]
fn a_bad_line_does_not_end_the_others() {
    let read = outcomes(read_lines(&b"1\r\n\n{\n3"[..]));
    assert!(
        read[0] == "1" && read[1].starts_with("/1: Invalid JSON") && read[2] == "3",
        "{read:?}"
    );
}

#[test]
fn an_item_that_never_ends_is_stopped_at_the_limit() {
    let endless = b"[\"".chain(std::io::repeat(b'a'));
    assert!(
        outcomes(read_array(endless).limits(Limits::new().max_bytes(1 << 20)))[0]
            .contains("max_bytes")
    );
}

#[test]
fn a_failure_names_its_item() {
    assert_eq!(write_array(std::io::sink(), [1.0, f64::NAN]).unwrap_err().pointer(), "/1");
}

#[test]
fn what_is_written_has_left_the_buffer() {
    let mut buffered = std::io::BufWriter::new(Vec::new());
    write_lines(&mut buffered, [1, 2]).unwrap();
    assert_eq!(buffered.get_ref(), b"1\n2\n");
}
