//! From a value to the names and values of a form, each property in its style.

use super::piece::{Piece, Reason, Shape};
use crate::EncodeError;
use crate::http::form::layout::Admits;
use crate::http::form::styles::are_json;
use crate::http::form::{FromForm, Layout, Parameter, Style};

/// What a type says about its spelling.
#[derive(Clone, Copy)]
pub(crate) struct Spelling {
    layout: Layout,
    parameters: &'static [Parameter],
    deep_objects: &'static [&'static str],
    is_body: bool,
}

/// One name with its value, neither of which is escaped yet.
pub(super) struct Field {
    /// The parameter or property that it is, or is a part of.
    pub(super) owner: String,
    pub(super) name: String,
    pub(super) value: Value,
}

pub(super) enum Value {
    /// With what the schema has in its place.
    Text(String, #[cfg_attr(not(feature = "multipart"), expect(dead_code))] Layout),
    Json(String),
    /// The items of a list, or the keys and values of an object, that a style joins.
    Joined(Parameter, Vec<Item>),
}

pub(super) enum Item {
    Value(String),
    Member(String, String),
    /// It is the whole value, and no list.
    Alone(String),
}

impl Spelling {
    pub(crate) fn of<T: FromForm>() -> Self {
        let is_body = T::PARAMETERS.is_empty();
        let parameters = if is_body { T::ENCODINGS } else { T::PARAMETERS };
        Self { layout: T::layout(), parameters, deep_objects: T::DEEP_OBJECTS, is_body }
    }

    pub(super) fn parameter(&self, name: &str) -> Option<&'static Parameter> {
        self.parameters.iter().find(|own| own.name == name)
    }

    pub(super) fn fields(&self, json: &str) -> Result<Vec<Field>, EncodeError> {
        let whole = |reason: Reason| EncodeError::new(String::new(), reason.into());
        let Shape::Object(members) = Piece(json).shape().map_err(whole)? else {
            return Err(whole("only an object can be a form".to_owned()));
        };
        let mut all = Vec::new();
        for (owner, value) in &members {
            let mut property = Property { owner, all: &mut all, is_body: self.is_body };
            self.add(&mut property, *value).map_err(|reason| EncodeError::at_key(owner, reason))?;
        }
        Ok(all)
    }

    fn add(&self, to: &mut Property<'_>, value: Piece<'_>) -> Result<(), Reason> {
        let (name, layout) = (to.owner, self.layout.property(to.owner));
        let parameter = self.parameter(name);
        let is_json = parameter.is_some_and(|own| are_json(own.media_types));
        let style = parameter.and_then(|own| Some((*own, own.style?)));
        match (value.shape()?, style) {
            (_, Some((parameter, _))) if matches!(layout, Layout::Json) => {
                to.push(name, Value::Joined(parameter, vec![Item::Alone(value.0.to_owned())]));
            }
            _ if is_json => to.push(name, Value::Json(value.0.to_owned())),
            (Shape::Null, _) => to.null(name, layout)?,
            (_, Some((_, Style::DeepObject))) => to.nested(name, value, layout, true)?,
            (_, None) if self.deep_objects.contains(&name) => {
                to.nested(name, value, layout, true)?;
            }
            (Shape::Object(members), Some((parameter, _))) if parameter.is_spread(self.layout) => {
                for (key, value) in members {
                    match value.shape()? {
                        Shape::Object(_) => to.nested(&key, value, layout.property(&key), true)?,
                        _ => to.repeated(&key, value, layout.property(&key))?,
                    }
                }
            }
            (_, None) => to.repeated(name, value, layout)?,
            (_, Some((own, _))) if own.is_set_cookie() => to.repeated(name, value, layout)?,
            (_, Some((own, Style::Form | Style::SpaceDelimited | Style::PipeDelimited)))
                if own.explode =>
            {
                to.repeated(name, value, layout)?;
            }
            (Shape::Text(text), Some((_, Style::Form))) => to.push(name, Value::Text(text, layout)),
            (Shape::Text(text), Some((parameter, _))) => {
                to.push(name, Value::Joined(parameter, vec![Item::Alone(text)]));
            }
            (Shape::List(items), Some((parameter, _))) => {
                let items = items.into_iter().map(|item| item.text().map(Item::Value));
                to.push(name, Value::Joined(parameter, items.collect::<Result<_, _>>()?));
            }
            (Shape::Object(members), Some((parameter, _))) => {
                let items =
                    members.into_iter().map(|(key, own)| Ok(Item::Member(key, own.text()?)));
                to.push(name, Value::Joined(parameter, items.collect::<Result<_, Reason>>()?));
            }
        }
        Ok(())
    }
}

/// Collects the fields of one parameter or property.
struct Property<'a> {
    owner: &'a str,
    all: &'a mut Vec<Field>,
    is_body: bool,
}

impl Property<'_> {
    fn push(&mut self, name: &str, value: Value) {
        self.all.push(Field { owner: self.owner.to_owned(), name: name.to_owned(), value });
    }

    /// An empty value is null, unless it could be a string. Then a parameter is left out, as RFC 6570
    /// says. In a body that would mean something else.
    fn null(&mut self, name: &str, layout: Layout) -> Result<(), Reason> {
        let is_ambiguous = layout.admits().any(Admits::EMPTY_STRING.or(Admits::LIST))
            || (self.is_body && !layout.admits().any(Admits::NULL));
        match (is_ambiguous, self.is_body) {
            (false, _) => self.push(name, Value::Text(String::new(), Layout::String)),
            (true, false) => {}
            (true, true) => return Err("a form cannot tell this null from an empty value".into()),
        }
        Ok(())
    }

    /// A field for each item of a list. An object is JSON.
    fn repeated(&mut self, name: &str, value: Piece<'_>, layout: Layout) -> Result<(), Reason> {
        let (items, layout) = match value.shape()? {
            Shape::List(items) => (items, layout.item().unwrap_or(Layout::Any)),
            _ => (vec![value], layout),
        };
        let is_list = value.0.starts_with('[');
        for item in &items {
            match item.shape()? {
                Shape::Null => self.null(name, layout)?,
                // By itself, an empty value is the empty list.
                Shape::Text(text)
                    if text.is_empty() && is_list && items.len() == 1 && self.is_body =>
                {
                    self.push(&format!("{name}[0]"), Value::Text(text, layout));
                }
                Shape::Text(text) => self.push(name, Value::Text(text, layout)),
                _ => self.push(name, Value::Json(item.0.to_owned())),
            }
        }
        Ok(())
    }

    /// `name[key][0]`, as `deepObject` has it.
    fn nested(
        &mut self,
        name: &str,
        value: Piece<'_>,
        layout: Layout,
        is_top: bool,
    ) -> Result<(), Reason> {
        let members = match value.shape()? {
            Shape::Null => return self.null(name, layout),
            Shape::Text(text) => {
                self.push(name, Value::Text(text, layout));
                return Ok(());
            }
            Shape::Object(members) if members.is_empty() && !is_top => {
                self.push(name, Value::Json(value.0.to_owned()));
                return Ok(());
            }
            Shape::Object(members) => members,
            Shape::List(items) => (0..).map(|index: usize| index.to_string()).zip(items).collect(),
        };
        for (key, value) in members {
            if key.is_empty() || key.contains(']') {
                return Err("a key in brackets cannot be empty, or have a `]`".into());
            }
            self.nested(&format!("{name}[{key}]"), value, layout.property(&key), false)?;
        }
        Ok(())
    }
}
