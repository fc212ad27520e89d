//! Requests whose model stands inside an envelope, such as `{"article": ...}`.

use std::ops::Range;

use crate::json::check::Check;
use crate::json::errors::push_token;
use crate::json::read;
use crate::{Code, Decode, Errors, Fault, Limits, Reader};

/// The generated type of a schema that has no serializer, and holds one `Schema` or a list of them.
///
/// ```
/// # mod api { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doc/with_shop.rs")); }
/// # use api::*;
/// let serializer = BookSerializer::new().in_envelope::<OneBook>();
/// let creation = serializer.read_create(br#"{"book": {"title": "Tides"}}"#)?;
/// assert_eq!(creation.title.get().unwrap(), "Tides");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` is no envelope of `{Schema}`",
    note = "an envelope is an object with no settings, and just one property that leads to a `model`"
)]
pub trait Envelope<Schema>: Decode {
    /// The keys that lead to the model.
    #[doc(hidden)]
    const PATH: &'static [&'static str];

    /// The keywords of the property that holds it, such as `maxItems`.
    #[doc(hidden)]
    const CHECK: Option<Check> = None;

    /// The JSON of the model or the list in a request, as for a serializer's `keys`.
    ///
    /// # Errors
    ///
    /// The request is not JSON, or has nothing in that place.
    fn contents(json: &[u8]) -> Result<&[u8], Errors> {
        let text = read::as_text(json, Limits::new())?;
        Ok(Opener::of::<Schema, Self>().open(text, Limits::new())?.text.as_bytes())
    }
}

/// An [`Envelope`] without its type.
#[derive(Clone, Copy)]
pub(crate) struct Opener {
    path: &'static [&'static str],
    check: Option<Check>,
    faults_of: fn(&str, Limits) -> Errors,
}

/// What a request has for the serializer. One with no envelope is all of that.
#[derive(Default)]
pub(crate) struct Contents<'a> {
    pub(crate) text: &'a str,
    pointer: String,
    /// Of the envelope itself.
    errors: Errors,
}

impl Opener {
    pub(crate) fn of<Schema, E: Envelope<Schema>>() -> Self {
        let faults_of = |json: &str, limits| match read::document(json, limits, E::decode) {
            Ok(_) => Errors::default(),
            Err(errors) => errors,
        };
        Self { path: E::PATH, check: E::CHECK, faults_of }
    }

    /// The envelope's plain decoder judges all but the model, in whose place it finds null.
    fn open(self, text: &str, limits: Limits) -> Result<Contents<'_>, Errors> {
        let mut pointer = String::new();
        self.path.iter().for_each(|key| push_token(&mut pointer, key));
        let mut reader = Reader::new(text, limits);
        let range = find(&mut reader, self.path);
        reader.finish(Some(()))?;
        let Some(range) = range else {
            let errors = (self.faults_of)(text, limits);
            let required =
                Fault { pointer, ..Fault::new(Code::Required, "This field is required.") };
            return Err(if errors.is_empty() { required.into() } else { errors });
        };
        let hollow = [&text[..range.start], "null", &text[range.end..]].concat();
        let mut errors = (self.faults_of)(&hollow, limits.max_bytes(usize::MAX));
        errors.faults.retain(|fault| fault.pointer != pointer || fault.code == Code::DuplicateKey);
        if let Some(check) = self.check {
            let mut reader = Reader::new(text, limits);
            reader.run_check(range.clone(), check);
            let is_stopped = matches!(reader.state, read::State::Stopped(..));
            errors.faults.extend(if is_stopped {
                reader.into_errors().faults
            } else {
                reader.into_faults()
            });
        }
        Ok(Contents { text: &text[range], pointer, errors })
    }
}

/// Reads one value, and tells where the first one under some keys stands in it.
fn find(r: &mut Reader<'_>, path: &[&str]) -> Option<Range<usize>> {
    let start = r.start();
    let Some((wanted, rest)) = path.split_first().filter(|_| r.peek() == b'{') else {
        return r.skip().filter(|()| path.is_empty()).map(|()| start..r.at);
    };
    let mut found = None;
    r.members(|r, key| match found.is_none() && key == *wanted {
        true => found = find(r, rest),
        false => _ = r.skip(),
    })?;
    found
}

impl<'a> Contents<'a> {
    #[inline(always)]
    pub(crate) fn open(
        &mut self,
        text: &'a str,
        envelope: Option<Opener>,
        limits: Limits,
    ) -> Result<(), Errors> {
        match envelope {
            Some(envelope) => *self = envelope.open(text, limits)?,
            None => self.text = text,
        }
        Ok(())
    }

    #[inline]
    pub(crate) fn is_valid(&self) -> bool {
        self.errors.is_empty()
    }

    /// Whether they are a list that is past the `maxItems` of the envelope's property.
    pub(crate) fn has_too_many_items(&self) -> bool {
        let is_it = |fault: &Fault| fault.code == Code::MaxLength && fault.pointer == self.pointer;
        self.errors.iter().any(is_it)
    }

    /// The faults of the whole request, from those of the contents.
    pub(crate) fn complete(&mut self, mut errors: Errors, limits: Limits) -> Errors {
        errors.faults.iter_mut().for_each(|fault| fault.pointer.insert_str(0, &self.pointer));
        errors.faults.append(&mut self.errors.faults);
        errors.truncated |= self.errors.truncated || errors.len() > limits.faults;
        errors.faults.truncate(limits.faults);
        errors
    }
}
