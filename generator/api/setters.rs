//! The methods that set what is optional in a request, one after the other.

use std::collections::HashSet;

use super::{Builder, Held, Operation};
use crate::ir::names::{Case, Scope};
use crate::ir::{Body, EnumKind, Field, Holder, Type, TypeId};
use crate::rust::unescaped;

/// Generated types have these methods, themselves or by a trait, and a setter must not hide one.
const RESERVED: &str = "as_mut as_ref borrow clone clone_from cmp decode default encode eq fmt from hash \
    into layout loads max min ne new partial_cmp relations sample serialize to_owned to_string try_from \
    try_into validate verify";

pub(crate) struct Setter {
    pub(crate) name: String,
    /// The runtime's word for what it takes, and the type of that or of its items.
    pub(crate) argument: &'static str,
    pub(crate) ty: Type,
    /// The way to the field, as the runtime's table spells it.
    pub(crate) place: String,
    /// What is put around the value, the innermost first.
    pub(crate) wrappers: Vec<Wrapping>,
}

pub(crate) enum Wrapping {
    Some,
    Maybe,
    Boxed,
    /// A newtype.
    Named(TypeId),
    Variant(TypeId, String),
}

impl Builder<'_> {
    /// `None` for a required field, which `new` takes.
    fn setter(&self, field: &Field, owner: &str, names: &mut Scope) -> Option<Setter> {
        let (mut ty, mut wrappers) = match field.holder() {
            Holder::Required => return None,
            Holder::Filled(_) => (&field.ty, Vec::new()),
            Holder::Optional(_) => (&field.ty, vec![Wrapping::Some]),
            Holder::Maybe(_) => (field.ty.non_null(), vec![Wrapping::Maybe]),
        };
        // A type can hold itself, so the way in has an end.
        while let Some((inner, wrapper)) = self.inside(ty).filter(|_| wrappers.len() < 6) {
            ty = inner;
            wrappers.splice(..0, wrapper);
        }
        // With `Into`, the compiler would take a bare number for an `i32`.
        let is_exact = |own: &Type| own.is_number() || *own.bare() == Type::Boolean;
        let (argument, ty) = match ty.bare() {
            Type::List(item) => (if is_exact(item) { "exact_list" } else { "list" }, &**item),
            Type::Map(value) => ("map", &**value),
            _ => (if is_exact(ty) { "exact" } else { "into" }, ty),
        };
        let own = unescaped(&field.name.field);
        let part = owner.trim_end_matches(['?', '.']);
        let other = format!("{}_{own}", if part.is_empty() { "with" } else { part });
        let name = names.take(Case::Snake, &[own.to_owned(), other], &format!("{owner}{own}"));
        Some(Setter {
            name,
            argument,
            ty: ty.clone(),
            place: format!("{owner}{}", field.name.field),
            wrappers,
        })
    }

    /// The value that a caller would rather give, and what makes this type of it.
    fn inside<'t>(&'t self, ty: &'t Type) -> Option<(&'t Type, Option<Wrapping>)> {
        let id = match ty.bare() {
            Type::Nullable(inner) => return Some((inner, Some(Wrapping::Some))),
            Type::Boxed(inner) => return Some((inner, Some(Wrapping::Boxed))),
            Type::Named(id) => self.module.resolve(*id),
            _ => return None,
        };
        let is_empty_string =
            |own: &Type| match own.named().map(|own| &self.module[self.module.resolve(own)].body) {
                Some(Body::Enum(body)) if !own.has_many() && body.kind != EnumKind::Integers => {
                    matches!(&body.constants[..], [only] if only.text.is_empty())
                }
                _ => false,
            };
        match &self.module[id].body {
            Body::Alias(inner) => Some((inner, None)),
            Body::Newtype(inner) if inner.has_many() => Some((inner, Some(Wrapping::Named(id)))),
            // Some APIs take an empty string in place of any value, to unset it.
            Body::Union(body) => match &body.variants[..] {
                [own, other] | [other, own] if is_empty_string(&other.ty) => {
                    Some((&own.ty, Some(Wrapping::Variant(id, own.name.clone()))))
                }
                _ => None,
            },
            _ => None,
        }
    }

    /// One for each parameter, and for each property of a body that is there or can start empty.
    pub(super) fn setters_of(&mut self, operation: &Operation) -> Vec<Setter> {
        let mut names = Scope::of(["body".to_owned()].into_iter());
        names.reserve(RESERVED.split_whitespace());
        names.reserve(operation.writers.iter().map(|own| own.name.as_str()));
        let readers = operation
            .readers
            .iter()
            .flat_map(|own| ["read", "keys"].map(|name| format!("{name}{}", own.suffix)));
        names.reserve(Vec::from_iter(readers).iter().map(String::as_str));
        let (mut all, mut inner) = (Vec::new(), Vec::new());
        for part in &operation.parts {
            let Body::Struct(body) = &self.module[self.module.resolve(part.ty)].body else {
                continue;
            };
            let owner = format!("{}.", part.within.name());
            all.extend(body.fields.iter().filter_map(|own| self.setter(own, &owner, &mut names)));
            inner.extend(body.fields.iter().filter_map(|own| own.ty.named()));
        }
        let contents = operation.body.iter().flat_map(|own| &own.contents);
        inner.extend(contents.filter_map(|(_, own)| own.ty.named()));
        if let Some(body) = &operation.body
            && let [(_, content)] = &body.contents[..]
            && let (Type::Named(id), Held::Decoded, false) =
                (&content.ty, &content.held, content.is_stream())
        {
            let def = &self.module[self.module.resolve(*id)];
            if !body.is_required {
                let (name, place) = ("body".to_owned(), "body".to_owned());
                all.push(Setter {
                    name,
                    argument: "into",
                    ty: content.ty.clone(),
                    place,
                    wrappers: vec![Wrapping::Some],
                });
            }
            if let Body::Struct(own) = &def.body
                && (body.is_required || self.module.has_default(def))
            {
                let owner = if body.is_required { "body." } else { "body?." };
                all.extend(own.fields.iter().filter_map(|own| self.setter(own, owner, &mut names)));
            }
        }
        self.in_requests.extend(inner);
        all
    }

    /// Gives each struct that a request can hold its own.
    pub(super) fn add_setters_of_types(&mut self) {
        let (mut pending, mut seen) = (std::mem::take(&mut self.in_requests), HashSet::new());
        while let Some(id) = pending.pop() {
            if !seen.insert(id) {
                continue;
            }
            pending.extend(self.module[id].body.types().into_iter().filter_map(Type::named));
            let Body::Struct(body) = &self.module[id].body else { continue };
            let mut names = Scope::of(
                body.fields.iter().filter_map(|own| own.default.as_ref()?.accessor.clone()),
            );
            names.reserve(RESERVED.split_whitespace());
            let all: Vec<Setter> =
                body.fields.iter().filter_map(|own| self.setter(own, "", &mut names)).collect();
            self.api.setters.extend((!all.is_empty()).then_some((id, all)));
        }
    }
}
