//! Settings that no serializer has honoured. None is passed over in silence.

use super::Builder;
use super::unused_reasons::Owners;
use crate::ir::{Contents, Field, Position};
use crate::load::Span;
use crate::schema::SchemaId;
use crate::schema::settings::{Belongs, Effect, Key, Stake};

/// The side of a serializer that has just been built for a property or a part.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Side {
    Replies,
    Requests,
}

impl Side {
    fn needs(self, key: Key) -> bool {
        let kind = key.kind();
        kind.stake == Stake::Data
            && match kind.effect {
                Effect::Replies => self == Self::Replies,
                Effect::Requests | Effect::InputTypes => self == Self::Requests,
                Effect::Conversion => true,
                Effect::Types | Effect::Hint => false,
            }
    }
}

/// Where a setting has an effect. `None` for those that need no serializer to have one.
fn place_of(key: Key) -> Option<&'static str> {
    Some(match key {
        Key::Name
        | Key::Field
        | Key::Variants
        | Key::Replacement
        | Key::Derives
        | Key::Attributes
        | Key::Open
        | Key::Group
        | Key::Separator
        | Key::MaxDigits
        | Key::DecimalPlaces
        | Key::Image
        | Key::Trim
        | Key::Case
        | Key::BlankAsNull
        | Key::Messages
        | Key::Input
        | Key::Style => return None,
        Key::Model => "on an object, a union, a tuple or an enum that a serializer reaches",
        Key::Accessors => "on an object with a `model`",
        Key::Changeset => "on a named object that requests can set",
        Key::Constructor => "on an object that requests can create",
        Key::Depth | Key::MaxExpand => "on an object or a union",
        Key::Views | Key::ChooseView | Key::Extend => "on an object; for a union, on its variants",
        Key::PerObject | Key::Prepare => "on an object with a computed property that `uses` it",
        Key::Create => "on an object or a union that requests can create",
        Key::Identity | Key::Rules | Key::UniqueTogether => {
            "on an object that requests can set; for a union, on its variants"
        }
        Key::Source | Key::Computed | Key::Link | Key::Loads | Key::Relation => {
            "on a property of an object that a serializer reaches, and not on its items"
        }
        Key::Visible | Key::Deferred => "on a property that replies have",
        Key::View => "on a property that replies have, and that holds objects",
        Key::OrderBy => "on a property that is a list of objects, and has no codec",
        Key::Filter => "on a property that is a list, and has no codec",
        Key::Writable
        | Key::WritableOn
        | Key::RequiredOn
        | Key::Store
        | Key::Unique
        | Key::Setter
        | Key::BeforeStore => "on a property that requests can set, and not on its items",
        Key::Default | Key::Hidden => "on a property of an object that requests can set",
        Key::LinkExisting | Key::ValidateNested => {
            "on a property that requests can set, and that holds objects"
        }
        Key::Codec => {
            "on a value that a serializer reaches, outside of any other codec or relation"
        }
        Key::Validate => "on a value that requests can set, outside of any codec or relation",
    })
}

impl<'a> Builder<'a> {
    /// Refuses the settings in a property that protect something, and that this side has not
    /// honoured.
    pub(super) fn refuse_unused_in(&mut self, field: &'a Field, side: Side) {
        for (key, span) in field.rules.settings.keys() {
            if side.needs(key)
                && key.kind().belongs != Belongs::Object
                && !self.honoured.contains(&span)
            {
                self.refuse(key, span);
            }
        }
        let mut lifted = Vec::new();
        for (index, (_, position)) in
            Position::of(field).all(self.module, self.graph).iter().enumerate()
        {
            lifted.extend(position.own_parts(self.graph));
            self.refuse_unused_at(position, side, index > 0);
        }
        let winners: Vec<_> = field
            .rules
            .settings
            .keys()
            .filter(|(key, _)| key.kind().belongs == Belongs::Holder)
            .collect();
        self.honour_overridden(&lifted, &winners);
    }

    /// The same for a variant of a union that a request or a reply is, with no property around it.
    pub(super) fn refuse_unused_in_part(&mut self, part: &Position<'a>, side: Side) {
        for (_, position) in part.all(self.module, self.graph) {
            self.refuse_unused_at(&position, side, true);
            let graph = self.graph;
            let is_leaf = !matches!(self.unwrapped(&position), Contents::Object(_));
            for schema in position.own_parts(graph).into_iter().map(|part| &graph[part]) {
                let is_secret = schema.notes.write_only
                    || (schema.notes.is_password() && !schema.notes.read_only);
                let is_misplaced =
                    if side == Side::Replies { is_secret } else { schema.notes.read_only };
                if is_leaf && is_misplaced {
                    self.error(schema.span, "a union with a serializer of its own cannot have a variant that is read-only, write-only or a password")
                        .help("put that on the property that holds the union");
                }
            }
            let holders = position.settings(graph).belonging(&[Belongs::Holder]);
            holders
                .keys()
                .filter(|(key, _)| side.needs(*key))
                .for_each(|(key, span)| self.refuse(key, span));
        }
    }

    fn refuse_unused_at(&mut self, position: &Position<'a>, side: Side, is_inner: bool) {
        let (graph, parts) = (self.graph, position.own_parts(self.graph));
        let settings = position.settings(graph);
        let is_object =
            matches!(self.unwrapped(position), Contents::Object(_) | Contents::Union(..));
        for (key, span) in settings.keys().filter(|(key, _)| side.needs(*key)) {
            let is_unused = match key.kind().belongs {
                Belongs::Property | Belongs::Field => is_inner,
                Belongs::Object => !is_object,
                Belongs::Value => {
                    // The serializer of a union or a tuple around it may not be built yet.
                    self.to_be_honoured.push((key, span));
                    false
                }
                Belongs::Holder | Belongs::Type => false,
            };
            if is_unused {
                self.refuse(key, span);
            }
        }
        self.honour_overridden(&Vec::from_iter(parts), &Vec::from_iter(settings.keys()));
    }

    /// Where settings meet, all count as honoured if the one that came last is.
    pub(super) fn honour_overridden(&mut self, parts: &[SchemaId], winners: &[(Key, Span)]) {
        let graph = self.graph;
        for (key, span) in
            parts.iter().flat_map(|&part| &graph[part].settings).flat_map(|own| own.keys())
        {
            if winners.iter().any(|(other, last)| *other == key && self.honoured.contains(last)) {
                self.honoured.insert(span);
            }
        }
    }

    pub(super) fn refuse(&mut self, key: Key, span: Span) {
        self.honoured.insert(span);
        let finding = self.error(span, format!("a serializer cannot honour `{}` here", key.name()));
        place_of(key).into_iter().for_each(|place| _ = finding.help(format!("it belongs {place}")));
    }

    pub(super) fn report_unused_settings(&mut self) {
        for (key, span) in std::mem::take(&mut self.to_be_honoured) {
            if !self.honoured.contains(&span) {
                self.refuse(key, span);
            }
        }
        let (module, graph) = (self.module, self.graph);
        for id in self.all.ids() {
            let origin = &module[self.all[id].wire].origin;
            let parts = Vec::from_iter(graph.closure(&origin.schemas));
            self.honour_overridden(&parts, &Vec::from_iter(origin.settings.keys()));
            for field in self.fields(id) {
                let parts = Vec::from_iter(graph.applying(&field.schemas));
                self.honour_overridden(&parts, &Vec::from_iter(field.rules.settings.keys()));
            }
        }
        let mut owners = None;
        for schema in graph.ids() {
            for (key, span) in graph[schema].settings.iter().flat_map(|own| own.keys()) {
                if let Some(place) = place_of(key).filter(|_| !self.honoured.contains(&span)) {
                    let owners = owners.get_or_insert_with(|| Owners::of(module, graph));
                    let (cause, help) = self.why_unused(owners, schema, key);
                    self.diagnostics
                        .warn(span, format!("`{}` has no effect here: {cause}", key.name()))
                        .help(help.map_or_else(|| format!("it belongs {place}"), str::to_owned));
                }
            }
        }
    }
}
