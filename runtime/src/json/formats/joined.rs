//! A list that JSON holds as one string.

use crate::json::read::problem::Rule;
use crate::{Encode, Fault, Limits, Reader, Writer};

/// The items of an array with a `separator`: `"1,2,3"` is `[1, 2, 3]`.
///
/// ```
/// let ids = specwire_runtime::Joined::<u8, ','>(vec![1, 2, 3]);
/// assert_eq!(specwire_runtime::to_string(&ids)?, r#""1,2,3""#);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug, Clone, PartialEq, Eq, Hash, Default)]
pub struct Joined<T, const SEPARATOR: char>(pub Vec<T>);

impl<T, const SEPARATOR: char> std::ops::Deref for Joined<T, SEPARATOR> {
    type Target = Vec<T>;

    fn deref(&self) -> &Vec<T> {
        &self.0
    }
}

impl<T: Encode, const SEPARATOR: char> Encode for Joined<T, SEPARATOR> {
    fn encode(&self, w: &mut Writer) {
        w.joined(SEPARATOR, |w| w.write(&self.0));
    }
}

#[doc(hidden)]
impl Writer {
    /// Writes the array that `write` gives as one string.
    pub fn joined(&mut self, separator: char, write: impl FnOnce(&mut Self)) {
        self.rewrite(write, |w, json| {
            let item = |r: &mut Reader<'_>| match (r.start(), r.peek()) {
                (_, b'"') => r.read::<String>(),
                (start, _) => r.skip().map(|()| r.slice(start, r.at).to_owned()),
            };
            let Some(items) = Reader::new(json, Limits::new().max_bytes(usize::MAX)).list(item)
            else {
                return w.fail("the items are nested too deeply");
            };
            if items.iter().any(|item| {
                item.contains(separator) || item.trim().len() != item.len() || item.is_empty()
            }) {
                w.fail("an item is empty, has white space around it, or holds the separator");
            }
            w.write(&items.join(separator.encode_utf8(&mut [0; 4])));
        });
    }
}

#[doc(hidden)]
impl Reader<'_> {
    /// Reads a string as the array of its parts, less white space and empty ones.
    pub fn joined<T, const SEPARATOR: char>(
        &mut self,
        are_strings: bool,
        read: impl FnOnce(&mut Reader<'_>) -> Option<Vec<T>>,
    ) -> Option<Joined<T, SEPARATOR>> {
        let start = self.start();
        let text = self.string()?;
        let Ok(json) = crate::json::write::text(|w| {
            w.array(|w| {
                text.split(SEPARATOR)
                    .map(str::trim)
                    .filter(|part| !part.is_empty())
                    .for_each(|part| w.item().loose(part, are_strings))
            });
        }) else {
            self.report(start, Rule::Own(Fault::invalid("Not a list.").into()));
            return None;
        };
        self.read_instead(start, &json, read).map(Joined)
    }
}
