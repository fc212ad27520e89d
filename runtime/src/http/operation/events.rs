//! Server-sent events, as the HTML standard has them.

use std::time::Duration;

use super::lines::{self, Step};
use super::{ByteStream, FromReply, ItemStream};
use crate::http::form::write::piece::{Piece, Shape};
use crate::json::read;
use crate::{Encode, EncodeError, Errors, HookError, Limits};

/// One server-sent event, where the spec's `schema` describes its data.
///
/// ```
/// use specwire_runtime::operation::Event;
///
/// let event = Event { name: Some("tick".into()), ..Event::new(7) };
/// assert_eq!((event.data, event.id), (7, None));
/// ```
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Event<T> {
    /// It is sent as JSON, or as it is if it is a string.
    pub data: T,
    /// The field `event`. Browsers take an event with none for a `message`.
    pub name: Option<String>,
    /// What a client sends back as `Last-Event-ID`. On a client, an id holds until the next one.
    pub id: Option<String>,
    /// How long a client should wait before it connects again.
    pub retry: Option<Duration>,
}

impl<T> Event<T> {
    /// An event with just data.
    pub fn new(data: T) -> Self {
        Self { data, name: None, id: None, retry: None }
    }

    pub(crate) fn with_data<U>(&self, data: U) -> Event<U> {
        Event { data, name: self.name.clone(), id: self.id.clone(), retry: self.retry }
    }
}

/// The fields of an event, as they are on the wire.
pub(crate) type Fields = Event<Option<String>>;

impl Fields {
    pub(crate) fn to_text(&self) -> Result<String, HookError> {
        let retry = self.retry.map(|own| own.as_millis().to_string());
        let single = [("event", &self.name), ("id", &self.id), ("retry", &retry)];
        let single = single.into_iter().filter_map(|(name, value)| Some((name, value.as_deref()?)));
        let lines = self.data.iter().flat_map(|data| data.split("\r\n"));
        let data = lines.flat_map(|own| own.split(['\r', '\n'])).map(|line| ("data", line));
        let mut text = String::new();
        for (name, value) in single.chain(data) {
            if value.contains(['\r', '\n']) || (name == "id" && value.contains('\0')) {
                return Err(format!(
                    "the `{name}` of an event has a character that it cannot carry"
                )
                .into());
            }
            text.extend([name, ": ", value, "\n"]);
        }
        Ok(text + "\n")
    }

    /// From the object that an `itemSchema` describes.
    pub(crate) fn from_item(item: &impl Encode) -> Result<Self, HookError> {
        let json = crate::to_string(item)?;
        let Shape::Object(members) = Piece(&json).shape()? else {
            return Err("an event must be an object".into());
        };
        let mut fields = Self::new(None);
        for (key, value) in members.into_iter().filter(|(_, value)| value.0 != "null") {
            let text = value.text()?;
            match key.as_str() {
                "data" => fields.data = Some(text),
                "event" => fields.name = Some(text),
                "id" => fields.id = Some(text),
                "retry" => fields.retry = Some(Duration::from_millis(text.parse()?)),
                _ => return Err(format!("an event has no field `{key}`").into()),
            }
        }
        Ok(fields)
    }

    pub(crate) fn add(&mut self, line: &str) {
        let (name, value) = line.split_once(':').unwrap_or((line, ""));
        let value = value.strip_prefix(' ').unwrap_or(value);
        match (name, &mut self.data) {
            ("data", Some(data)) => data.extend(["\n", value]),
            ("data", None) => self.data = Some(value.to_owned()),
            ("event", _) => self.name = Some(value.to_owned()).filter(|own| !own.is_empty()),
            ("id", _) if !value.contains('\0') => self.id = Some(value.to_owned()),
            ("retry", _) if value.bytes().all(|byte| byte.is_ascii_digit()) => {
                self.retry = value.parse().ok().map(Duration::from_millis).or(self.retry);
            }
            // A comment has no name, and the standard has other fields ignored.
            _ => {}
        }
    }
}

impl Event<String> {
    /// To the object that an `itemSchema` describes. By OpenAPI its `data` is a string, but many
    /// specs describe the JSON in it.
    pub(crate) fn to_item<T: FromReply>(&self, limits: Limits) -> Result<T, Errors> {
        let mut others = serde_json::Map::new();
        for (key, value) in [("event", &self.name), ("id", &self.id)] {
            others.extend(value.as_deref().map(|text| (key.to_owned(), text.into())));
        }
        // It was read as a `u64`.
        others.extend(self.retry.map(|own| ("retry".to_owned(), (own.as_millis() as u64).into())));
        let (data, others) = (&self.data, crate::Value::Object(others).to_string());
        let comma = if others == "{}" { "" } else { "," };
        let with = |json: &str| {
            T::from_reply(format!("{{\"data\":{json}{comma}{}", &others[1..]).as_bytes(), limits)
        };
        let as_json = || {
            limits.decode::<crate::RawJson>(data.as_bytes()).ok().map(|json| with(json.as_str()))
        };
        // What a serializer wrote has no type that would refuse its objects as a string.
        if let Some(item) = (T::IS_WRITTEN && data.starts_with(['{', '['])).then(as_json).flatten()
        {
            return item;
        }
        with(&crate::to_string(data).map_err(EncodeError::into_fault)?)
            .or_else(|errors| as_json().unwrap_or(Err(errors)))
    }
}

/// Many services end a stream of JSON events with this, and no spec can say so.
const END_MARK: &str = "[DONE]";

/// Reads the events of a stream. The end mark ends it, unless it is valid data.
pub(crate) fn parsed<T: 'static>(
    chunks: ByteStream,
    limits: Limits,
    item: fn(&Event<String>, Limits) -> Result<T, Errors>,
) -> ItemStream<T> {
    // After a fault, the rest of its event is passed over.
    let (mut fields, mut is_first, mut is_damaged) = (Fields::new(None), true, false);
    lines::parsed(chunks, limits, b'\n', move |line| match line {
        None if fields.data.as_deref().is_none_or(|own| own == END_MARK) => Step::End,
        None => Step::Item(Err("the stream ended inside an event".into())),
        Some([]) => {
            let name = fields.name.take();
            let Some(data) = fields.data.take().filter(|_| !is_damaged) else {
                is_damaged = false;
                return Step::Nothing;
            };
            let id = fields.id.clone().filter(|own| !own.is_empty());
            let event = Event { data, name, id, retry: fields.retry.take() };
            match item(&event, limits) {
                Err(_) if event.data == END_MARK => Step::End,
                outcome => lines::item(event.data.as_bytes(), outcome),
            }
        }
        Some(_) if is_damaged => Step::Nothing,
        Some(line) => {
            let added = read::as_utf8(line, limits).and_then(|text| {
                fields.add(if std::mem::take(&mut is_first) { read::unmarked(text) } else { text });
                read::check_size(fields.data.as_ref().map_or(0, String::len), limits)
            });
            is_damaged = added.is_err();
            added.map_or_else(|errors| Step::Item(Err(errors.into())), |()| Step::Nothing)
        }
    })
}
