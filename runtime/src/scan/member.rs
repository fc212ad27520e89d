//! Finds a member of an object without reading those before it.

use super::{WINDOW, positions, space_end};

#[derive(Debug, PartialEq)]
pub(crate) enum Member {
    /// The offset after its colon.
    At(usize),
    Absent,
    /// Only the reader can tell: a key may be spelt with an escape.
    Unknown,
}

/// The first member with this name, in the object whose brace is at `start`.
///
/// The syntax is not checked, so the answer holds only once the object has been read.
#[inline]
pub(crate) fn find_member(bytes: &[u8], start: usize, name: &str) -> Member {
    let Some(&initial) = name.as_bytes().first() else { return Member::Unknown };
    let (mut at, mut depth) = (start + 1, 0_usize);
    // What carries over from the window before: all bits or none, and one bit each.
    let (mut in_string, mut after_quote, mut after_escape) = (0, 0, 0);
    let mut padded = [0; WINDOW];
    while let Some(rest @ [_, ..]) = bytes.get(at..) {
        let window: &[u8; WINDOW] = rest.first_chunk().unwrap_or_else(|| {
            padded[..rest.len()].copy_from_slice(rest);
            &padded
        });
        let backslashes = positions(window, b'\\');
        let escaped = escaped(backslashes, after_escape);
        let quotes = positions(window, b'"') & !escaped;
        // From each opening quote up to the closing one.
        let strings =
            [1, 2, 4, 8, 16].iter().fold(quotes, |bits, shift| bits ^ bits << shift) ^ in_string;
        let opening = quotes & strings;
        let braces = (positions(window, b'{') | positions(window, b'}')) & !strings;
        let initials = positions(window, initial) & (opening << 1 | after_quote);
        let mut marks = braces | initials | backslashes;
        while marks != 0 {
            let offset = marks.trailing_zeros() as usize;
            match window[offset] {
                b'{' if braces >> offset & 1 == 1 => depth += 1,
                b'}' if braces >> offset & 1 == 1 && depth == 0 => return Member::Absent,
                b'}' if braces >> offset & 1 == 1 => depth -= 1,
                _ if depth > 0 => {}
                b'\\' => return Member::Unknown,
                _ => {
                    if let Some(value) = value_after(bytes, at + offset, name) {
                        return Member::At(value);
                    }
                }
            }
            marks &= marks - 1;
        }
        in_string = (strings.cast_signed() >> 31).cast_unsigned();
        after_quote = opening >> 31;
        after_escape = (backslashes & !escaped) >> 31;
        at += WINDOW;
    }
    Member::Unknown
}

/// The bytes of a window that a backslash escapes. `escaped` tells whether the first is one.
#[inline(always)]
fn escaped(backslashes: u32, mut escaped: u32) -> u32 {
    let mut left = backslashes & !escaped;
    while left != 0 {
        escaped |= (left & left.wrapping_neg()) << 1;
        left &= (left - 1) & !escaped;
    }
    escaped
}

/// The offset after the colon, if the string whose content starts at `at` is this key.
#[inline(always)]
fn value_after(bytes: &[u8], at: usize, name: &str) -> Option<usize> {
    let end = at + name.len();
    let is_next = |(&theirs, ours): (&u8, u8)| theirs == ours && !super::is_special(ours);
    if bytes.get(end) != Some(&b'"') || !bytes[at..end].iter().zip(name.bytes()).all(is_next) {
        return None;
    }
    let colon = space_end(bytes, end + 1);
    (bytes.get(colon) == Some(&b':')).then_some(colon + 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn value_in(json: &str) -> Result<&str, Member> {
        match find_member(json.as_bytes(), 0, "type") {
            Member::At(at) => Ok(&json[at..=at]),
            other => Err(other),
        }
    }

    #[test]
    fn only_a_key_of_the_object_itself_is_found_wherever_the_windows_end() {
        for length in 0..70 {
            let filler = "}".repeat(length);
            let decoys = r#""a":"type","types":1,"b":[{"type":2}],"c":"{","t":3"#;
            assert_eq!(value_in(&format!(r#"{{"f":"{filler}",{decoys},"type" :4}}"#)), Ok("4"));
            assert_eq!(
                value_in(&format!(r#"{{"f":"{filler}",{decoys}}},{{"type":4}}"#)),
                Err(Member::Absent)
            );
        }
    }

    #[test]
    fn escapes_in_nested_objects_are_passed_wherever_the_windows_end() {
        for length in 0..70 {
            let filler = "x".repeat(length);
            let nested = format!(r#"{{"a":"{filler}\"}},\\\"","b":"\\","c":"\\\\}}"}}"#);
            assert_eq!(value_in(&format!(r#"{{"f":{nested},"type":4}}"#)), Ok("4"));
            assert_eq!(value_in(&format!(r#"{{"f":{nested}}}"#)), Err(Member::Absent));
        }
    }

    #[test]
    fn an_escape_before_the_member_leaves_it_to_the_reader() {
        assert_eq!(value_in(r#"{"typ\u0065":1,"type":2}"#), Err(Member::Unknown));
        assert_eq!(value_in(r#"{"type":2,"a":"\n"}"#), Ok("2"));
    }
}
