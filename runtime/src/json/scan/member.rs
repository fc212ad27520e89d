//! Finds a member of an object, or the end of a container, without reading what comes before.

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
    let (mut strings_so_far, mut after_quote) = (Strings::default(), 0);
    let mut padded = [0; WINDOW];
    while let Some(window) = window_at(bytes, at, &mut padded) {
        let Marks { backslashes, quotes, strings } = strings_so_far.next(window);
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
        after_quote = opening >> 31;
        at += WINDOW;
    }
    Member::Unknown
}

/// The offset after the valid object or array whose bracket is at `start`.
pub(crate) fn container_end(bytes: &[u8], start: usize) -> usize {
    // The other kind of bracket comes in pairs inside it, so it need not be counted.
    let [open, close] = if bytes.get(start) == Some(&b'{') { *b"{}" } else { *b"[]" };
    let (mut at, mut depth) = (start + 1, 0_usize);
    let (mut strings_so_far, mut padded) = (Strings::default(), [0; WINDOW]);
    while let Some(window) = window_at(bytes, at, &mut padded) {
        let strings = strings_so_far.next(window).strings;
        let opening = positions(window, open);
        let mut brackets = (opening | positions(window, close)) & !strings;
        while brackets != 0 {
            let offset = brackets.trailing_zeros() as usize;
            match (opening >> offset & 1, depth) {
                (1, _) => depth += 1,
                (_, 0) => return at + offset + 1,
                _ => depth -= 1,
            }
            brackets &= brackets - 1;
        }
        at += WINDOW;
    }
    bytes.len()
}

/// The bytes from an offset on. The last of them are copied into `padded`.
#[inline(always)]
fn window_at<'a>(
    bytes: &'a [u8],
    at: usize,
    padded: &'a mut [u8; WINDOW],
) -> Option<&'a [u8; WINDOW]> {
    let rest = bytes.get(at..).filter(|rest| !rest.is_empty())?;
    rest.first_chunk().or_else(|| {
        padded[..rest.len()].copy_from_slice(rest);
        Some(padded)
    })
}

/// What carries over from the window before: all bits or none, and one bit.
#[derive(Default)]
struct Strings {
    is_open: u32,
    after_escape: u32,
}

/// A bit for each byte of a window.
struct Marks {
    backslashes: u32,
    /// Those that are not escaped.
    quotes: u32,
    /// From each opening quote up to the closing one.
    strings: u32,
}

impl Strings {
    #[inline(always)]
    fn next(&mut self, window: &[u8; WINDOW]) -> Marks {
        let backslashes = positions(window, b'\\');
        let escaped = escaped(backslashes, self.after_escape);
        let quotes = positions(window, b'"') & !escaped;
        let strings =
            [1, 2, 4, 8, 16].iter().fold(quotes, |bits, shift| bits ^ bits << shift) ^ self.is_open;
        self.is_open = (strings.cast_signed() >> 31).cast_unsigned();
        self.after_escape = (backslashes & !escaped) >> 31;
        Marks { backslashes, quotes, strings }
    }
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
    fn a_container_ends_at_its_own_bracket_wherever_the_windows_end() {
        for length in 0..70 {
            let text = format!(r#""{}\"]}}\\""#, "x".repeat(length));
            for json in [
                format!(r#"{{"a":[{{}},{text}],{text}:{{}}}}"#),
                format!("[[{text}],{{{text}:[]}}]"),
            ] {
                assert_eq!(
                    container_end(format!("{json},[]]}}").as_bytes(), 0),
                    json.len(),
                    "{json}"
                );
            }
        }
    }

    #[test]
    fn an_escape_before_the_member_leaves_it_to_the_reader() {
        assert_eq!(value_in(r#"{"typ\u0065":1,"type":2}"#), Err(Member::Unknown));
        assert_eq!(value_in(r#"{"type":2,"a":"\n"}"#), Ok("2"));
    }
}
