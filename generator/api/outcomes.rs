//! What a call of an operation gives: its success, and the items of its pages.

use super::{Builder, Content, Held, Reply};
use crate::contract::{self, Framing, Status};
use crate::ir::{Body, Field, Type, TypeId};
use crate::schema::Within;
use crate::schema::pages::{Keys, Next, Pages};

/// What `Client::call` gives.
pub(crate) struct Success {
    /// The indices of the replies that are one.
    pub(crate) replies: Vec<usize>,
    pub(crate) value: Value,
    /// Whether some of those replies lack that value.
    pub(crate) is_optional: bool,
}

pub(crate) enum Value {
    Nothing,
    /// That of the reply at this index.
    Body(usize),
    Headers(TypeId),
    /// They differ, so it is the enum.
    Reply,
}

pub(crate) struct Paged {
    pub(crate) item: Type,
    pub(crate) pages: Pages,
}

/// A redirect, or else `default`, is the success of an operation that lists no other.
pub(super) fn success(all: &[Reply]) -> Success {
    let is_redirect = |own| matches!(own, Status::Code(300..400) | Status::Class(3));
    let tests: [&dyn Fn(Status) -> bool; 3] =
        [&Status::is_success, &is_redirect, &Status::is_default];
    let passing = |test: &dyn Fn(Status) -> bool| {
        Vec::from_iter((0..all.len()).filter(|&own| test(all[own].status)))
    };
    let replies = tests.into_iter().map(passing).find(|own| !own.is_empty()).unwrap_or_default();
    let own = || replies.iter().map(|&index| &all[index]);
    let is_alike = |one: &Content, other: &Content| {
        (one.framing, &one.ty, &one.held) == (other.framing, &other.ty, &other.held)
    };
    let first = replies.iter().find_map(|&index| Some((index, all[index].content.as_ref()?)));
    let value = match (first, own().next().and_then(|own| own.headers)) {
        (Some((index, first)), _)
            if own().flat_map(|own| &own.content).all(|own| is_alike(own, first)) =>
        {
            Value::Body(index)
        }
        (Some(_), _) => Value::Reply,
        (None, Some(headers)) if own().all(|own| own.headers == Some(headers)) => {
            Value::Headers(headers)
        }
        (None, _) => Value::Nothing,
    };
    let is_optional = matches!(value, Value::Body(_)) && own().any(|own| own.content.is_none());
    Success { replies, value, is_optional }
}

impl<'a> Builder<'a> {
    pub(super) fn fields_of(&self, ty: &Type) -> &'a [Field] {
        let Type::Named(id) = self.module.core(ty) else { return &[] };
        if let Body::Struct(body) = &self.module[*id].body { &body.fields } else { &[] }
    }

    /// `None` if a key is that of no property. In a union, it must be one of some variant.
    fn type_at(&self, ty: &Type, keys: &[String]) -> Option<Type> {
        let Some((key, rest)) = keys.split_first() else { return Some(ty.clone()) };
        let variants = match self.module.core(ty) {
            Type::Named(id) if matches!(self.module[*id].body, Body::Union(_)) => {
                self.module[*id].body.types()
            }
            _ => vec![ty],
        };
        let mut fields = variants.into_iter().flat_map(|own| self.fields_of(own));
        self.type_at(&fields.find(|own| *own.key == **key)?.ty, rest)
    }

    /// A reply with a `Link` header, or with `next` and `previous` as `Paging` makes them.
    fn evident_pages(&self, ty: &Type, reply: &Reply) -> Option<Pages> {
        let fields = self.fields_of(ty);
        let mut lists = fields.iter().filter(|own| self.module.item_of(&own.ty).is_some());
        let items: Keys = match (lists.next(), lists.next()) {
            (Some(only), None) => vec![only.key.to_string()],
            _ => self.module.item_of(ty).map(|_| Vec::new())?,
        };
        let headers = reply.headers.map_or(&[][..], |own| self.fields_of(&Type::Named(own)));
        let is_text = |key: &str| {
            let is_it = |own: &Field| {
                matches!(
                    self.module.core(&own.ty),
                    Type::String | Type::CompactString | Type::Format(_)
                )
            };
            fields.iter().any(|own| *own.key == *key && is_it(own))
        };
        match headers.iter().any(|own| own.key.eq_ignore_ascii_case("link")) {
            true => Some(Pages::new(items, Next::Header)),
            false => (is_text("next") && is_text("previous"))
                .then(|| Pages::new(items, Next::Link(vec!["next".into()]))),
        }
    }

    pub(super) fn paged(
        &mut self,
        contract: &contract::Operation,
        replies: &[Reply],
    ) -> Option<Paged> {
        let stated = contract.endpoint.pages.clone();
        let span = stated.as_ref().and_then(|own| own.span);
        self.try_paged(contract, stated, replies)
            .map_err(|flaw| {
                span.map(|span| _ = self.diagnostics.error(span, format!("`pages` needs {flaw}")))
            })
            .ok()
    }

    fn try_paged(
        &self,
        contract: &contract::Operation,
        stated: Option<Pages>,
        replies: &[Reply],
    ) -> Result<Paged, String> {
        let successes = replies.iter().filter(|own| own.status.is_success());
        let mut all = successes.filter_map(|own| Some((own, own.content.as_ref()?)));
        let (reply, content) = all
            .find(|(_, own)| own.framing == Framing::Json)
            .ok_or("a successful reply of JSON")?;
        let mut pages = stated
            .or_else(|| self.evident_pages(&content.ty, reply))
            .ok_or("a way to the next page")?;
        let at = |ty: &Type, keys: &Keys| {
            self.type_at(ty, keys).ok_or(format!("a property `{}`", keys.join(".")))
        };
        let list = at(&content.ty, &pages.items)?;
        let item = self.module.item_of(&list).ok_or("`items` to lead to a list")?.clone();
        pages.more.iter().try_for_each(|own| at(&content.ty, own).map(drop))?;
        let query = contract.endpoint.request.parameters.iter().find(|own| own.0 == Within::Query);
        let query = query.and_then(|own| self.module.type_of_root(own.1));
        let parameters = query.map_or(&[][..], |own| self.fields_of(&Type::Named(own)));
        let parameter = |name: &str| {
            parameters
                .iter()
                .find(|own| *own.key == *name)
                .ok_or(format!("a parameter `{name}` in the query"))
        };
        match &mut pages.next {
            Next::Header => {}
            Next::Link(keys) => _ = at(&content.ty, keys)?,
            Next::Token(keys, name) => _ = (at(&content.ty, keys)?, parameter(name)?),
            Next::Last(keys, name) => _ = (at(&item, keys)?, parameter(name)?),
            Next::Offset(name) => _ = parameter(name)?,
            Next::Number(name, first) => {
                *first = parameter(name)?
                    .default
                    .as_ref()
                    .and_then(|own| own.json.as_u64())
                    .unwrap_or(1);
            }
        }
        // A view may lack what the plain type requires, and a selection may too.
        let is_partial = matches!(&content.held, Held::Written { view, is_selected } if view.is_some() || *is_selected);
        Ok(Paged { item: if is_partial || !item.has_decode() { Type::Value } else { item }, pages })
    }
}
