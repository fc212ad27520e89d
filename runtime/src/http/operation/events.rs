//! Server-sent events, as the HTML standard has them.

use std::time::Duration;

use super::{ByteStream, FromReply, ItemStream, lines};
use crate::http::form::write::piece::{Piece, Shape};
use crate::json::read;
use crate::{Encode, HookError, Limits};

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
    /// What a client sends back as `Last-Event-ID`.
    pub id: Option<String>,
    /// How long a client should wait before it connects again.
    pub retry: Option<Duration>,
}

impl<T> Event<T> {
    /// An event with just data.
    pub fn new(data: T) -> Self {
        Self { data, name: None, id: None, retry: None }
    }

    pub(crate) fn with_data<U>(self, data: U) -> Event<U> {
        Event { data, name: self.name, id: self.id, retry: self.retry }
    }
}

/// The fields of an event, as they are on the wire.
pub(crate) type Fields = Event<Option<String>>;

impl Fields {
    pub(crate) fn to_text(&self) -> Result<String, HookError> {
        let retry = self.retry.map(|own| own.as_millis().to_string());
        let single = [("event", &self.name), ("id", &self.id), ("retry", &retry)];
        let single = single.into_iter().filter_map(|(name, value)| Some((name, value.as_deref()?)));
        let data = self.data.iter().flat_map(|data| data.split('\n')).map(|line| ("data", line));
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

    /// To such an object. By OpenAPI its `data` is a string, but many specs describe the JSON in it.
    pub(crate) fn into_item<T: FromReply>(self, limits: Limits) -> Result<T, HookError> {
        let mut item = serde_json::Map::new();
        for (key, value) in [("event", &self.name), ("id", &self.id)] {
            item.extend(value.as_deref().map(|text| (key.to_owned(), text.into())));
        }
        if let Some(retry) = self.retry {
            item.insert("retry".to_owned(), u64::try_from(retry.as_millis())?.into());
        }
        let others = crate::Value::Object(item).to_string();
        let Some(data) = self.data else { return Ok(T::from_reply(others.as_bytes(), limits)?) };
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
            return Ok(item?);
        }
        Ok(with(&crate::to_string(&data)?).or_else(|errors| as_json().unwrap_or(Err(errors)))?)
    }

    fn add(&mut self, line: &str) {
        let (name, value) = line.split_once(':').unwrap_or((line, ""));
        let value = value.strip_prefix(' ').unwrap_or(value);
        match (name, &mut self.data) {
            ("data", Some(data)) => data.extend(["\n", value]),
            ("data", None) => self.data = Some(value.to_owned()),
            ("event", _) => self.name = Some(value.to_owned()),
            ("id", _) if !value.contains('\0') => self.id = Some(value.to_owned()),
            ("retry", _) if value.bytes().all(|byte| byte.is_ascii_digit()) => {
                self.retry = value.parse().ok().map(Duration::from_millis).or(self.retry);
            }
            // A comment has no name, and the standard has other fields ignored.
            _ => {}
        }
    }
}

/// Reads the events of a stream. `item` may pass over one.
pub(crate) fn parsed<T: 'static>(
    chunks: ByteStream,
    limits: Limits,
    item: fn(Fields, Limits) -> Option<Result<T, HookError>>,
) -> ItemStream<T> {
    // After a fault, the rest of its event is passed over.
    let (mut fields, mut is_first, mut is_damaged) = (Fields::new(None), true, false);
    lines::parsed(chunks, limits, move |line| match line {
        None => fields.data.take().map(|_| Err("the stream ended inside an event".into())),
        Some([]) => {
            let whole = std::mem::replace(&mut fields, Fields::new(None));
            let is_event = !std::mem::take(&mut is_damaged) && whole != fields;
            is_event.then(|| item(whole, limits)).flatten()
        }
        Some(_) if is_damaged => None,
        Some(line) => {
            let added = read::as_utf8(line, limits).and_then(|text| {
                fields.add(if std::mem::take(&mut is_first) { read::unmarked(text) } else { text });
                read::check_size(fields.data.as_ref().map_or(0, String::len), limits)
            });
            is_damaged = added.is_err();
            added.err().map(|errors| Err(errors.into()))
        }
    })
}
