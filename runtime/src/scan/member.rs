//! Finds a member of an object without reading those before it.

use super::{WINDOW, positions, space_end};

/// Where the value of the first member with this name starts, in the object whose brace is at
/// `start`. `None` is no answer: an escape may have come first.
///
/// The syntax is not checked, so the answer holds only once the object has been read.
#[inline]
pub(crate) fn find_member(bytes: &[u8], start: usize, name: &str) -> Option<usize> {
    let initial = *name.as_bytes().first()?;
    let (mut at, mut depth) = (start + 1, 0_usize);
    // What carries over from the window before: all bits or none, and one bit.
    let (mut in_string, mut after_quote) = (0, 0);
    let mut padded = [0; WINDOW];
    while let Some(rest @ [_, ..]) = bytes.get(at..) {
        let window: &[u8; WINDOW] = rest.first_chunk().unwrap_or_else(|| {
            padded[..rest.len()].copy_from_slice(rest);
            &padded
        });
        let quotes = positions(window, b'"');
        // From each opening quote up to the closing one.
        let strings =
            [1, 2, 4, 8, 16].iter().fold(quotes, |bits, shift| bits ^ bits << shift) ^ in_string;
        let opening = quotes & strings;
        let braces = (positions(window, b'{') | positions(window, b'}')) & !strings;
        let initials = positions(window, initial) & (opening << 1 | after_quote);
        let mut marks = braces | initials | positions(window, b'\\');
        while marks != 0 {
            let offset = marks.trailing_zeros() as usize;
            match window[offset] {
                b'\\' => return None,
                b'{' if braces >> offset & 1 == 1 => depth += 1,
                b'}' if braces >> offset & 1 == 1 => depth = depth.checked_sub(1)?,
                _ if depth > 0 => {}
                _ => {
                    if let Some(value) = value_after(bytes, at + offset, name) {
                        return Some(value);
                    }
                }
            }
            marks &= marks - 1;
        }
        in_string = (strings.cast_signed() >> 31).cast_unsigned();
        after_quote = opening >> 31;
        at += WINDOW;
    }
    None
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

    fn value_in(json: &str) -> Option<char> {
        find_member(json.as_bytes(), 0, "type").and_then(|at| json[at..].chars().next())
    }

    #[test]
    fn only_a_key_of_the_object_itself_is_found_wherever_the_windows_end() {
        for length in 0..70 {
            let filler = "}".repeat(length);
            let decoys = r#""a":"type","types":1,"b":[{"type":2}],"c":"{","t":3"#;
            assert_eq!(value_in(&format!(r#"{{"f":"{filler}",{decoys},"type" :4}}"#)), Some('4'));
            assert_eq!(value_in(&format!(r#"{{"f":"{filler}",{decoys}}},{{"type":4}}"#)), None);
        }
    }

    #[test]
    fn an_escape_before_the_member_leaves_it_to_the_reader() {
        assert_eq!(value_in(r#"{"typ\u0065":1,"type":2}"#), None);
        assert_eq!(value_in(r#"{"type":2,"a":"\n"}"#), Some('2'));
    }
}
