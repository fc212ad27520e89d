//! A spelling of a JSON value that is the same exactly for equal values: `1.0` is `1`, escapes
//! are resolved, and the order of members does not count.

use crate::Reader;
use crate::json::kind::{Kind, Kinds};
use crate::json::number::Exact;
use crate::json::read::problem::Stop;

/// Of the valid value at an offset. The reader stays where it is.
pub(super) fn canonical(r: &mut Reader<'_>, start: usize) -> Vec<u8> {
    let mut spelling = Vec::new();
    r.tentatively(1, |r| {
        r.at = start;
        spell(r, &mut spelling)
    });
    spelling
}

fn spell(r: &mut Reader<'_>, out: &mut Vec<u8>) -> Option<()> {
    let first = r.peek();
    match Kind::of(first) {
        Kind::Null | Kind::Boolean => {
            out.push(first);
            r.skip()?;
        }
        Kind::Number => {
            let number = Exact::new(r.number_text(Kinds::NUMBER)?);
            out.push(if number.negative { b'-' } else { b'+' });
            out.extend(number.digits());
            out.push(b'e');
            out.extend(number.exponent.to_le_bytes());
        }
        Kind::String => spell_string(&r.string()?, out),
        Kind::Array => {
            out.push(b'[');
            r.list(|r| spell(r, out))?;
            out.push(b']');
        }
        Kind::Object => {
            let mut members = Vec::new();
            r.members(|r, key| {
                let (at, mut value) = (r.start(), Vec::new());
                spell(r, &mut value);
                members.push((key, at, value));
            })?;
            members.sort_unstable();
            if let Some(pair) = members.windows(2).find(|pair| pair[0].0 == pair[1].0) {
                r.stop_at(pair[1].1, Stop::DuplicateKey);
            }
            out.push(b'{');
            for (key, _, value) in members {
                spell_string(&key, out);
                out.extend(value);
            }
            out.push(b'}');
        }
    }
    Some(())
}

fn spell_string(text: &str, out: &mut Vec<u8>) {
    out.push(b'"');
    out.extend(text.as_bytes());
    // UTF-8 never has this byte.
    out.push(0xff);
}
