//! Relations and hyperlinks.

use std::rc::Rc;

use super::Builder;
use super::members::Provider;
use super::writes::{Listing, Missing, Writing, follow};
use crate::config::Change;
use crate::ir::{Body, Field, Position, Type};
use crate::load::Span;
use crate::schema::settings::{LinkPart, LinkTemplate, Located, RelationKeys, Source, is_on};
use crate::serializers::{
    Label, LinkPiece, Matching, Member, Operand, OrderKey, Related, SerializerId, ValueType, Write,
};

/// A property's `relation`, with its names looked up.
pub(super) struct Relation<'a> {
    pub(super) keys: &'a RelationKeys,
    pub(super) span: Span,
    pub(super) to: SerializerId,
    /// The property of the related schema that is its key, and its source.
    pub(super) by: Option<(&'a Field, Source)>,
    /// The model's own field that holds the key.
    pub(super) key: Option<Located<Source>>,
    /// Whether a reply may nest its objects.
    pub(super) may_expand: bool,
    /// Of each key, if there are many.
    pub(super) items: Option<Position<'a>>,
    label: Option<Label>,
}

impl<'a> Builder<'a> {
    pub(super) fn relation(
        &mut self,
        serializer: SerializerId,
        field: &'a Field,
    ) -> Option<Relation<'a>> {
        let relation = self.honour(&field.rules.settings.relation)?;
        let (keys, span) = (&relation.keys, relation.span);
        let wire = self.module.type_of(relation.target?);
        let Some(wire) = wire.filter(|&id| matches!(self.module[id].body, Body::Struct(_))) else {
            self.error(span, "a relation leads to a named schema of an object");
            return None;
        };
        let to = self.serializer(wire);
        let named =
            keys.by.as_ref().or(self.settings(to).key.as_ref()).map(|by| (&*by.value, by.span));
        let in_link =
            keys.link.as_ref().and_then(|link| Some((placeholders(link).next()?, link.span)));
        let by = named.or(in_link).or((!is_on(&keys.text)).then_some(("id", span)));
        let by = by.and_then(|(name, span)| self.exposed(to, name, span));
        let views = &self.module[self.all[serializer].wire].views;
        let may_expand = is_on(&keys.expandable) || views.iter().any(|view| view.expands(field));
        let mut key = keys.key.clone();
        let settings = &field.rules.settings;
        if self.has_plain_model(serializer)
            && settings.source.is_none()
            && settings.computed.is_none()
        {
            if may_expand || keys.link.is_some() || is_on(&keys.text) {
                self.error(span, format!("the generated type has just the key of `{}`, and this needs the related object", field.key))
                    .help("give the schema a `model` that holds the object");
            }
            key = key.or(Some(Located { value: Source::field(&field.name.field), span }));
        }
        Some(Relation {
            keys,
            span,
            to,
            by,
            key,
            may_expand,
            items: self.items(&Position::of(field)),
            label: self.label_if_own(serializer, &field.name.field),
        })
    }

    /// Whether the model has the related objects, and not just their keys. If another property is
    /// read from them, a request that changes the key must replace them too.
    pub(super) fn holds_objects(
        &mut self,
        serializer: SerializerId,
        field: &'a Field,
        relation: &Relation<'_>,
    ) -> bool {
        let fields = self.fields(serializer);
        let reads_it = |other: &'a Field| {
            let declared = other.rules.settings.loads.iter().flat_map(|names| &names.value);
            let mut declared =
                declared.filter(|_| self.options.edition().has(Change::LoadedRelationsAreFields));
            declared.any(|name| name.split('.').next() == Some(&*field.key))
                || self.is_read_through(serializer, other, field)
        };
        relation.key.is_none() || relation.may_expand || fields.iter().any(reads_it)
    }

    /// Whether the source of `field` goes through the object of `relation`.
    fn is_read_through(
        &mut self,
        serializer: SerializerId,
        field: &'a Field,
        relation: &'a Field,
    ) -> bool {
        let (Provider::Source(source), Provider::Source(start)) =
            (self.provider(serializer, field), self.provider(serializer, relation))
        else {
            return false;
        };
        field.rules.settings.relation.is_none()
            && source.0.len() >= start.0.len()
            && source.0.iter().zip(&start.0).all(|(own, other)| own.name == other.name)
    }

    pub(super) fn relation_member(
        &mut self,
        serializer: SerializerId,
        index: usize,
        field: &'a Field,
        relation: &Relation<'a>,
    ) -> Member {
        let (keys, missing) = (relation.keys, self.missing_member(serializer, field));
        let is_expandable = is_on(&keys.expandable);
        self.check_key_type(field, relation);
        if let (Some(key), true) =
            (&relation.key, field.rules.settings.filter.is_some() || is_on(&keys.text))
        {
            self.error(key.span, "a `filter` and `text` need the related objects, so the relation cannot have a `key`");
        }
        let key = match &relation.key {
            Some(source) => follow(&Operand::MODEL, source, missing.as_ref(), |from| {
                let listing = self.listing_of_keys(field, relation);
                self.each_related(field, relation, from, listing, |builder, from| {
                    builder.write_key(relation, from)
                })
            }),
            None => self.write_objects(
                serializer,
                index,
                field,
                relation,
                missing.as_ref(),
                |builder, from| builder.write_key_of(relation, from),
            ),
        };
        let member = |write| Member {
            inner: Some(relation.to),
            relation: Some(Related { has_key: relation.key.is_some(), is_expandable }),
            ..Member::new(Rc::clone(&field.key), write)
        };
        if !relation.may_expand {
            return member(key);
        }
        let nested = |_: &mut Self, from| Write::Nested {
            from,
            label: relation.label,
            serializer: relation.to,
            member: None,
        };
        let expanded = match &relation.key {
            None => {
                self.write_objects(serializer, index, field, relation, missing.as_ref(), nested)
            }
            // The key tells whether there is an object, and the application may have failed to load
            // it.
            Some(source) => {
                let not_loaded = Write::Key(
                    Rc::clone(&field.key),
                    Write::Fail("the relation is expanded, but was not loaded".to_owned()).into(),
                );
                let objects = self.write_objects(
                    serializer,
                    index,
                    field,
                    relation,
                    Some(&Missing::both(not_loaded)),
                    nested,
                );
                follow(&Operand::MODEL, source, missing.as_ref(), |_| objects)
            }
        };
        member(Write::Relation { member: index, expanded: expanded.into(), key: key.into() })
    }

    /// The `order-by` of a relation whose keys the model holds. The objects need not be loaded, so
    /// the keys can only be ordered by themselves.
    pub(super) fn listing_of_keys(&mut self, field: &Field, relation: &Relation<'a>) -> Listing {
        let names = field.rules.settings.order_by.as_ref().filter(|_| relation.key.is_some());
        let (Some(first), Some((by, _))) = (names.and_then(|own| own.value.first()), &relation.by)
        else {
            return Listing::default();
        };
        if first.trim_start_matches('-') != &*by.key {
            let message = format!(
                "this orders `{}` only where it is expanded: its keys are written as they are stored",
                field.key
            );
            self.diagnostics
                .warn(first.span, message)
                .help(format!("order by `{}`, or store the keys in this order", by.key))
                .deniable(false);
            return Listing::default();
        }
        let order = OrderKey { steps: Vec::new(), is_descending: first.starts_with('-') };
        Listing { order: vec![order], filters: Vec::new() }
    }

    fn write_objects(
        &mut self,
        serializer: SerializerId,
        index: usize,
        field: &'a Field,
        relation: &Relation<'a>,
        missing: Option<&Missing>,
        one: impl FnOnce(&mut Self, Operand) -> Write,
    ) -> Write {
        let listing = self.listing(serializer, field, Some(relation.to));
        let returns = |_: &mut Self| {
            if relation.items.is_some() {
                ValueType::List(ValueType::Model(relation.to).into(), Matching::ByKey)
            } else {
                ValueType::Model(relation.to)
            }
        };
        let provider = self.provider(serializer, field);
        self.obtain(serializer, index, field, provider, missing, returns, |builder, from| {
            builder.each_related(field, relation, from, listing, one)
        })
    }

    /// Starts the member, and writes the one related value or each of many.
    fn each_related(
        &mut self,
        field: &'a Field,
        relation: &Relation<'a>,
        from: Operand,
        listing: Listing,
        one: impl FnOnce(&mut Self, Operand) -> Write,
    ) -> Write {
        let write = match relation.items {
            Some(_) => listing.of(from, one(self, Operand::VALUE)),
            None => one(self, from),
        };
        let write = match field.ty.non_null().bare() {
            Type::Joined { separator, .. } if write.nested_serializer().is_none() => {
                Write::Joined(*separator, write.into())
            }
            _ => write,
        };
        Write::Key(Rc::clone(&field.key), write.into())
    }

    /// Writes the keys that the model holds, with no hyperlink around them. `None` if a hook gives
    /// the related objects.
    pub(super) fn write_stored_keys(
        &mut self,
        serializer: SerializerId,
        field: &'a Field,
        relation: &Relation<'a>,
        missing: &Missing,
    ) -> Option<Write> {
        let by = relation.by.as_ref()?;
        let source = match (&relation.key, self.provider(serializer, field)) {
            (Some(key), _) => key.value.clone(),
            (None, Provider::Source(source)) => source,
            (None, _) => return None,
        };
        let listing = self.listing_of_keys(field, relation);
        let mut one = |from: Operand| match relation.key {
            Some(_) => self.write_bare_key(relation, from),
            None => self.write_value(relation.to, by, &from),
        };
        Some(follow(&Operand::MODEL, &source, Some(missing), |from| match relation.items {
            Some(_) => listing.of(from, one(Operand::VALUE)),
            None => one(from),
        }))
    }

    /// From the key itself.
    fn write_key(&mut self, relation: &Relation<'a>, from: Operand) -> Write {
        let key = self.write_bare_key(relation, from);
        let Some(link) = &relation.keys.link else { return key };
        self.link(link, |builder, name| {
            if relation.by.as_ref().is_some_and(|(by, _)| *by.key != *name) {
                builder.error(link.span, format!("`{name}` is not the relation's key, and with a `key` there is no object to read it from"));
            }
            key.clone()
        })
    }

    pub(super) fn write_bare_key(&mut self, relation: &Relation<'a>, from: Operand) -> Write {
        relation.by.as_ref().map_or(Write::Nothing, |(by, _)| {
            self.write(&Position::of(by).non_null(), from, Writing::scalar(relation.label))
        })
    }

    /// From the related object.
    fn write_key_of(&mut self, relation: &Relation<'a>, from: Operand) -> Write {
        match (&relation.keys.link, &relation.by) {
            _ if is_on(&relation.keys.text) => Write::Display(from),
            (Some(link), _) => self.link_to(relation.to, link, &from),
            (None, Some(by)) => self.write_value(relation.to, by, &from),
            (None, None) => Write::Nothing,
        }
    }

    pub(super) fn own_link(&mut self, serializer: SerializerId, field: &Field) -> Write {
        field
            .rules
            .settings
            .link
            .as_ref()
            .map_or(Write::Nothing, |link| self.link_to(serializer, link, &Operand::MODEL))
    }

    fn link_to(
        &mut self,
        serializer: SerializerId,
        link: &Located<LinkTemplate>,
        from: &Operand,
    ) -> Write {
        self.link(link, |builder, name| {
            builder
                .exposed(serializer, name, link.span)
                .map_or(Write::Nothing, |property| builder.write_value(serializer, &property, from))
        })
    }

    fn link(
        &mut self,
        link: &LinkTemplate,
        mut value: impl FnMut(&mut Self, &str) -> Write,
    ) -> Write {
        let piece = |part: &LinkPart| match part {
            LinkPart::Text(text) => (!text.is_empty()).then(|| LinkPiece::Text(text.clone())),
            LinkPart::Property(name) => Some(LinkPiece::Value(value(self, name))),
        };
        Write::Link(link.0.iter().filter_map(piece).collect())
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

    /// The relations that a property reads: those that it declares, and the one its source goes
    /// through.
    pub(super) fn loads(&mut self, serializer: SerializerId, field: &'a Field) -> Vec<Rc<str>> {
        let mut loads: Vec<Rc<str>> = self
            .honour(&field.rules.settings.loads)
            .into_iter()
            .flat_map(|names| &names.value)
            .map(|name| Rc::clone(name))
            .collect();
        for other in
            self.fields(serializer).iter().filter(|other| other.rules.settings.relation.is_some())
        {
            if self.is_read_through(serializer, field, other) {
                loads.push(Rc::clone(&other.key));
            }
        }
        loads
    }

    pub(super) fn check_loads(&mut self, serializer: SerializerId) {
        for name in self
            .fields(serializer)
            .iter()
            .flat_map(|field| &field.rules.settings.loads)
            .flat_map(|names| &names.value)
        {
            self.property(serializer, name.split('.').next().unwrap_or_default(), name.span);
        }
    }
}

fn placeholders(link: &LinkTemplate) -> impl Iterator<Item = &str> {
    link.0.iter().filter_map(|part| {
        if let LinkPart::Property(name) = part { Some(name.as_str()) } else { None }
    })
}
