//! Relations and hyperlinks.

use std::rc::Rc;

use super::Lowering;
use super::members::Origin;
use super::spot::{Form, Spot};
use super::values::{Listing, Missing, follow};
use crate::ir::serializers::{LinkPiece, Member, Operand, Put, Related, ShapeId};
use crate::ir::{Body, Field, Type};
use crate::load::Span;
use crate::schema::settings::{LinkPart, LinkTemplate, Located, RelationKeys, Source, is_on};

/// A property's `relation`, with its names looked up.
pub(super) struct Relation<'a> {
    pub(super) keys: &'a RelationKeys,
    pub(super) span: Span,
    pub(super) to: ShapeId,
    /// The property of the related schema that is its key, and its source.
    pub(super) by: Option<(&'a Field, Source)>,
    /// Of each key, if there are many.
    pub(super) items: Option<Spot<'a>>,
}

impl<'a> Lowering<'a> {
    pub(super) fn relation(&mut self, field: &'a Field) -> Option<Relation<'a>> {
        let relation = self.heed(&field.settings.relation)?;
        let (keys, span) = (&relation.keys, relation.span);
        let wire = self.module.of_schema.get(&relation.target?).map(|&id| self.module.resolve(id));
        let Some(wire) = wire.filter(|&id| matches!(self.module[id].body, Body::Struct(_))) else {
            self.error(span, "a relation leads to a named schema of an object");
            return None;
        };
        let to = self.shape(wire);
        let named =
            keys.by.as_ref().or(self.settings(to).key.as_ref()).map(|by| (&*by.value, by.span));
        let in_link =
            keys.link.as_ref().and_then(|link| Some((placeholders(link).next()?, link.span)));
        let by = named.or(in_link).or((!is_on(&keys.text)).then_some(("id", span)));
        let by = by.and_then(|(name, span)| self.exposed(to, name, span));
        Some(Relation { keys, span, to, by, items: self.items(&Spot::of(field)) })
    }

    /// Whether the model has the related objects, and not just their keys.
    pub(super) fn holds_objects(
        &self,
        shape: ShapeId,
        field: &Field,
        relation: &Relation<'_>,
    ) -> bool {
        relation.keys.key.is_none()
            || is_on(&relation.keys.expandable)
            || self.expanded_in_views(shape).contains(&field.key)
    }

    pub(super) fn put_relation(
        &mut self,
        shape: ShapeId,
        index: usize,
        field: &'a Field,
        relation: &Relation<'a>,
        is_expanded_in_a_view: bool,
        member: &mut Member,
    ) {
        let (keys, missing) = (relation.keys, self.missing(shape, field));
        let is_expandable = is_on(&keys.expandable);
        self.check_key_type(field, relation);
        if let (Some(key), true) = (&keys.key, field.settings.filter.is_some() || is_on(&keys.text))
        {
            self.error(key.span, "a `filter` and `text` need the related objects, so the relation cannot have a `key`");
        }
        let key = match &keys.key {
            Some(source) => follow(&Operand::MODEL, source, missing.as_ref(), |from| {
                self.each_related(field, relation, from, Listing::default(), |lowering, from| {
                    lowering.put_key(relation, from)
                })
            }),
            None => self.put_objects(
                shape,
                index,
                field,
                relation,
                missing.as_ref(),
                |lowering, from| lowering.put_key_of(relation, from),
            ),
        };
        member.inner = Some(relation.to);
        member.relation = Some(Related { has_key: keys.key.is_some(), is_expandable });
        if !is_expandable && !is_expanded_in_a_view {
            member.put = key;
            return;
        }
        let nested = |_: &mut Self, from| Put::Nested { from, shape: relation.to, member: None };
        let expanded = match &keys.key {
            None => self.put_objects(shape, index, field, relation, missing.as_ref(), nested),
            // The key tells whether there is an object, and the application may have failed to load it.
            Some(source) => {
                let not_loaded = Put::Key(
                    Rc::clone(&field.key),
                    Put::Fail("the relation is expanded, but was not loaded".to_owned()).into(),
                );
                let objects = self.put_objects(
                    shape,
                    index,
                    field,
                    relation,
                    Some(&Missing::both(not_loaded)),
                    nested,
                );
                follow(&Operand::MODEL, source, missing.as_ref(), |_| objects)
            }
        };
        member.put = Put::Relation { member: index, expanded: expanded.into(), key: key.into() };
    }

    fn put_objects(
        &mut self,
        shape: ShapeId,
        index: usize,
        field: &'a Field,
        relation: &Relation<'a>,
        missing: Option<&Missing>,
        one: impl FnOnce(&mut Self, Operand) -> Put,
    ) -> Put {
        let listing = self.listing(shape, field, relation.items.clone(), Some(relation.to));
        let returns = |_: &mut Self| {
            if relation.items.is_some() {
                Type::List(Type::Model(relation.to).into())
            } else {
                Type::Model(relation.to)
            }
        };
        let origin = self.origin(shape, field);
        self.obtain(shape, index, field, origin, missing, returns, |lowering, from| {
            lowering.each_related(field, relation, from, listing, one)
        })
    }

    /// Starts the member, and writes the one related value or each of many.
    fn each_related(
        &mut self,
        field: &'a Field,
        relation: &Relation<'a>,
        from: Operand,
        listing: Listing,
        one: impl FnOnce(&mut Self, Operand) -> Put,
    ) -> Put {
        let put = match relation.items {
            Some(_) => Put::List {
                from,
                order: listing.order,
                filter: listing.filter,
                item: one(self, Operand::VALUE).into(),
            },
            None => one(self, from),
        };
        let put = match self.form(&Spot::of(field).non_null()) {
            Form::Joined(separator, _) if put.nested_shape().is_none() => {
                Put::Joined(separator, put.into())
            }
            _ => put,
        };
        Put::Key(Rc::clone(&field.key), put.into())
    }

    /// From the key itself.
    fn put_key(&mut self, relation: &Relation<'a>, from: Operand) -> Put {
        let key = self.put_bare_key(relation, from);
        let Some(link) = &relation.keys.link else { return key };
        self.link(link, |lowering, name| {
            if relation.by.as_ref().is_some_and(|(by, _)| *by.key != *name) {
                lowering.error(link.span, format!("`{name}` is not the relation's key, and with a `key` there is no object to read it from"));
            }
            key.clone()
        })
    }

    pub(super) fn put_bare_key(&mut self, relation: &Relation<'a>, from: Operand) -> Put {
        relation.by.as_ref().map_or(Put::Nothing, |(by, _)| {
            self.put(&Spot::of(by).non_null(), from, 0, Listing::default())
        })
    }

    /// From the related object.
    fn put_key_of(&mut self, relation: &Relation<'a>, from: Operand) -> Put {
        match (&relation.keys.link, &relation.by) {
            _ if is_on(&relation.keys.text) => Put::Display(from),
            (Some(link), _) => self.link_to(relation.to, link, &from),
            (None, Some((by, source))) => self.put_value(by, source, &from),
            (None, None) => Put::Nothing,
        }
    }

    pub(super) fn own_link(&mut self, shape: ShapeId, field: &Field) -> Put {
        field
            .settings
            .link
            .as_ref()
            .map_or(Put::Nothing, |link| self.link_to(shape, link, &Operand::MODEL))
    }

    fn link_to(&mut self, shape: ShapeId, link: &Located<LinkTemplate>, from: &Operand) -> Put {
        self.link(link, |lowering, name| {
            lowering
                .exposed(shape, name, link.span)
                .map_or(Put::Nothing, |(field, source)| lowering.put_value(field, &source, from))
        })
    }

    fn link(&mut self, link: &LinkTemplate, mut value: impl FnMut(&mut Self, &str) -> Put) -> Put {
        let piece = |part: &LinkPart| match part {
            LinkPart::Text(text) => (!text.is_empty()).then(|| LinkPiece::Text(text.clone())),
            LinkPart::Property(name) => Some(LinkPiece::Value(value(self, name))),
        };
        Put::Link(link.0.iter().filter_map(piece).collect())
    }

    /// The schema of a relation describes its key.
    fn check_key_type(&mut self, field: &'a Field, relation: &Relation<'a>) {
        let own =
            self.wire_type(relation.items.as_ref().map_or(&field.ty, |item| item.ty).non_null());
        let is_text = |ty: &Type| !ty.is_number();
        let wants_text = match &relation.by {
            Some((by, _)) if relation.keys.link.is_none() && !is_on(&relation.keys.text) => {
                is_text(&self.wire_type(by.ty.non_null()))
            }
            _ => true,
        };
        let is_object =
            own.named().is_some_and(|id| !self.module.fields(self.module.resolve(id)).is_empty());
        if is_object || is_text(&own) != wants_text {
            let wanted = if wants_text { "a string" } else { "a number" };
            self.error(relation.span, format!("`{}` is written as its key, so its schema must be that of {wanted}, or of a list of those", field.key))
                .help("to nest the object, make the relation `expandable`, or `expand` it in a view");
        }
    }

    /// The relations that a property reads: those that it declares, and the one its source goes through.
    pub(super) fn loads(&mut self, shape: ShapeId, field: &'a Field) -> Vec<Rc<str>> {
        let mut loads: Vec<Rc<str>> = self
            .heed(&field.settings.loads)
            .into_iter()
            .flat_map(|names| &names.value)
            .map(|name| Rc::clone(name))
            .collect();
        if let (Origin::Source(source), None) =
            (self.origin(shape, field), &field.settings.relation)
        {
            for other in self.fields(shape).iter().filter(|other| other.settings.relation.is_some())
            {
                let names = |source: &Source| {
                    source.0.iter().map(|step| step.name.clone()).collect::<Vec<_>>()
                };
                if matches!(self.origin(shape, other), Origin::Source(start) if names(&source).starts_with(&names(&start)))
                {
                    loads.push(Rc::clone(&other.key));
                }
            }
        }
        loads
    }

    pub(super) fn check_loads(&mut self, shape: ShapeId) {
        for name in self
            .fields(shape)
            .iter()
            .flat_map(|field| &field.settings.loads)
            .flat_map(|names| &names.value)
        {
            self.property(shape, name.split('.').next().unwrap_or_default(), name.span);
        }
    }
}

fn placeholders(link: &LinkTemplate) -> impl Iterator<Item = &str> {
    link.0.iter().filter_map(|part| {
        if let LinkPart::Property(name) = part { Some(name.as_str()) } else { None }
    })
}
