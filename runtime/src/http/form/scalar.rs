//! One value's text as JSON.

use super::layout::Admits;
use crate::{Limits, Reader, Writer};

/// Text that does not fit stays a string, for the decoder to refuse.
#[inline]
pub(super) fn write(w: &mut Writer, text: &str, admits: Admits) {
    if admits.only(Admits::SOME_STRING) && !text.is_empty() {
        return w.string(text);
    }
    // Where a string would do too, only JSON's own spellings are taken: `007` stays as it is.
    let may_be_string = admits.any(Admits::SOME_STRING);
    if admits.any(Admits::NUMBER)
        && let Some(number) = Number::parse(text).filter(|number| number.is_json || !may_be_string)
    {
        return if number.is_json { w.raw(text) } else { number.write(w) };
    }
    let is_boolean = admits.any(Admits::BOOLEAN);
    let json = match text {
        "" if admits.any(Admits::NULL) && !admits.any(Admits::EMPTY_STRING) => "null",
        "true" | "false" if is_boolean => text,
        _ if is_boolean && !may_be_string && is_on(text) => "true",
        _ if is_boolean && !may_be_string && is_off(text) => "false",
        _ if may_be_json(text, admits) && is_json(text) => text,
        _ => return w.string(text),
    };
    w.raw(json);
}

/// Text that is declared to be JSON. Where only a string will do, other JSON is that string.
pub(super) fn write_json(w: &mut Writer, text: &str, admits: Admits) {
    let json = crate::json::read::unmarked(text).trim();
    let fits = !admits.only(Admits::SOME_STRING.or(Admits::FILE))
        || admits.any(Admits::STRING_OR_FILE)
        || json.starts_with('"')
        || (json == "null" && admits.any(Admits::NULL));
    if fits && is_json(json) { w.raw(json) } else { write(w, text, admits) }
}

fn may_be_json(text: &str, admits: Admits) -> bool {
    admits.any(Admits::JSON) || (admits.any(Admits::OBJECT) && text.trim_start().starts_with('{'))
}

pub(super) fn is_json(text: &str) -> bool {
    let mut reader = Reader::new(text, Limits::new().max_bytes(usize::MAX));
    reader.skip();
    reader.end();
    reader.is_reading()
}

#[inline]
pub(super) fn is_json_number(text: &str) -> bool {
    Number::parse(text).is_some_and(|number| number.is_json)
}

pub(super) fn is_on(text: &str) -> bool {
    matches!(text, "true" | "True" | "on" | "1")
}

pub(super) fn is_off(text: &str) -> bool {
    matches!(text, "false" | "False" | "off" | "0")
}

/// A number as HTML allows it, which is also `07` and `.5`.
struct Number<'a> {
    sign: &'a str,
    whole: &'a str,
    /// The fraction and the exponent.
    rest: &'a str,
    is_json: bool,
}

impl<'a> Number<'a> {
    #[inline]
    fn parse(text: &'a str) -> Option<Self> {
        let digits = |text: &str| text.bytes().take_while(u8::is_ascii_digit).count();
        let some_digits = |text: &'a str| Some(&text[Some(digits(text)).filter(|&n| n > 0)?..]);
        let (sign, unsigned) = text.split_at(usize::from(text.starts_with('-')));
        let (whole, rest) = unsigned.split_at(digits(unsigned));
        let exponent = match rest.strip_prefix('.') {
            Some(fraction) => some_digits(fraction)?,
            None if whole.is_empty() => return None,
            None => rest,
        };
        let end = match exponent.strip_prefix(['e', 'E']) {
            Some(power) => some_digits(power.strip_prefix(['+', '-']).unwrap_or(power))?,
            None => exponent,
        };
        let is_json = !matches!(whole.as_bytes(), [] | [b'0', _, ..]);
        end.is_empty().then_some(Self { sign, whole, rest, is_json })
    }

    fn write(&self, w: &mut Writer) {
        let whole = self.whole.trim_start_matches('0');
        for piece in [self.sign, if whole.is_empty() { "0" } else { whole }, self.rest] {
            w.raw(piece);
        }
    }
}
