//! The rules of each property for requests and replies, worked out once.
//!
//! The input and patch types, the serializers, `METADATA` and the export all read [`Rules`], so
//! they cannot disagree on what is required, writable or clearable.

mod cleaning;
mod conditional;
mod inner;
mod views;

use std::collections::HashSet;
use std::rc::Rc;

pub(crate) use cleaning::{CleanedAt, Cleaning, CleaningStep, Inside};
pub(crate) use views::View;

use super::{Access, Body, Field, Module, Presence, TypeId};
use crate::config::{Change, Options};
use crate::diagnostic::Diagnostics;
use crate::schema::settings::Action;
use crate::schema::{Graph, Settings};

pub(crate) const ALL_ACTIONS: [Action; 3] = [Action::Create, Action::Replace, Action::Update];

#[derive(Clone, Default)]
pub(crate) struct Rules {
    pub(crate) access: Access,
    /// The property's own, and those that reach it from inside its value or from a named schema.
    pub(crate) settings: Rc<Settings>,
    /// The actions in which a client may set it, as far as views and guards let it.
    pub(crate) writable_on: Vec<Action>,
    /// The actions in which a client that may set it must.
    pub(crate) required_on: Vec<Action>,
    pub(crate) default: Option<DefaultFrom>,
    /// The actions other than `create` in which it takes its default though no client may set it.
    pub(crate) stamped_on: Vec<Action>,
    /// Whether a patch may remove its value with null.
    pub(crate) is_clearable: bool,
    /// Whether it is the object's `key`.
    pub(crate) is_key: bool,
    /// The writable views that leave it out, by index.
    pub(crate) closed_in_views: Vec<usize>,
    /// The views in which a plain GET lacks it.
    pub(crate) withheld_in_views: Vec<usize>,
    pub(crate) cleaning: Cleaning,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum DefaultFrom {
    Schema,
    Hook,
}

impl Rules {
    /// `object` are the settings of the object that has the property, and `views` its views.
    fn new(
        field: &Field,
        access: Access,
        settings: Rc<Settings>,
        object: &Settings,
        views: &[View],
    ) -> Self {
        let listed = settings.writable_on.as_ref().map(|actions| actions.0.clone());
        let default = match (&settings.default, &field.default) {
            (Some(_), _) => Some(DefaultFrom::Hook),
            (None, Some(_)) if access != Access::ReadOnly => Some(DefaultFrom::Schema),
            (None, _) => None,
        };
        let required_on = match (&settings.required_on, field.presence) {
            _ if default.is_some() || !access.is_in_input() => Vec::new(),
            (Some(actions), _) => actions.value.clone(),
            (None, Presence::Required) => vec![Action::Create, Action::Replace],
            (None, Presence::Optional | Presence::Filled) => Vec::new(),
        };
        let (writable_on, mut stamped_on) = match access.is_in_input() {
            true => (listed.unwrap_or_else(|| ALL_ACTIONS.into()), Vec::new()),
            false => (Vec::new(), listed.unwrap_or_default()),
        };
        stamped_on.retain(|action| *action == Action::Replace);
        let views_where = |holds: &dyn Fn(&View) -> bool| {
            (0..views.len()).filter(|&index| holds(&views[index])).collect()
        };
        let mut rules = Self {
            access,
            is_clearable: field.presence != Presence::Required
                && field.others.is_none()
                && required_on.is_empty()
                && default.is_none()
                && access.is_in_input(),
            is_key: field.others.is_none()
                && object.key.as_ref().is_some_and(|key| key.value == field.key),
            closed_in_views: views_where(&|view| {
                access.is_in_input() && view.is_writable && !view.can_show(field)
            }),
            withheld_in_views: views_where(&|view| access.is_in_output() && !view.shows(field)),
            writable_on,
            required_on,
            default,
            stamped_on,
            settings,
            cleaning: Cleaning::default(),
        };
        if field.spare_default.is_some() && access.is_in_input() && rules.may_be_left_out() {
            rules.default.get_or_insert(DefaultFrom::Schema);
        }
        rules
    }

    /// Whether some valid request for a new model lacks it, or some PUT need not have it.
    fn may_be_left_out(&self) -> bool {
        !self.is_sent_on_create() || !self.required_on.contains(&Action::Replace)
    }

    /// Whether every valid request that creates a model has it.
    pub(crate) fn is_sent_on_create(&self) -> bool {
        self.is_required(Action::Create, 0) && self.closed_in_views.is_empty()
    }

    /// Whether a hook decides who may see it or set it.
    pub(crate) fn is_guarded(&self) -> bool {
        self.settings.visible.is_some() || self.settings.writable.is_some()
    }

    /// Whether some caller may not see it, or some of its items.
    pub(crate) fn is_kept_from_some(&self) -> bool {
        let settings = &self.settings;
        settings.visible.is_some() || settings.filter.is_some() || self.access == Access::Hidden
    }

    /// Whether some client, some time, may not set it.
    pub(crate) fn is_restricted(&self) -> bool {
        self.is_guarded() || self.settings.writable_on.is_some() || !self.closed_in_views.is_empty()
    }

    /// Whether a client that passes the guards may set it.
    pub(crate) fn is_writable(&self, action: Action, view: usize) -> bool {
        self.writable_on.contains(&action) && !self.closed_in_views.contains(&view)
    }

    /// Whether a request that lacks it is refused, whoever sends it.
    pub(crate) fn is_required(&self, action: Action, view: usize) -> bool {
        let is_excused = match action {
            Action::Create => self.settings.writable.is_some(),
            // A PUT may be a reply that is sent back.
            Action::Replace => self.is_guarded() || self.withheld_in_views.contains(&view),
            Action::Update => self.is_guarded(),
        };
        self.required_on.contains(&action) && self.is_writable(action, view) && !is_excused
    }

    /// Whether a whole input must have it in any action and view, if it has what replies withhold.
    pub(crate) fn is_always_required(&self) -> bool {
        [Action::Create, Action::Replace].iter().all(|action| self.required_on.contains(action))
            && !self.is_restricted()
    }

    /// Whether every valid request that creates a model gives it a value, or a default does.
    pub(crate) fn is_certain_on_create(&self) -> bool {
        self.default.is_some() || self.is_sent_on_create()
    }
}

impl Field {
    /// The constant that a serializer gives it where a request leaves it out.
    pub(crate) fn default_for_requests(&self) -> Option<&serde_json::Value> {
        let declared = self.default.as_ref().map(|own| &own.json).or(self.spare_default.as_ref());
        declared.filter(|_| self.rules.default == Some(DefaultFrom::Schema))
    }
}

impl Module {
    /// Whether a type's schema, or a property of it, has settings that ask for a serializer.
    pub(crate) fn asks_for_serializer(&self, id: TypeId) -> bool {
        let def = &self[id];
        let properties = self.declared_properties(id).iter().map(|field| &field.settings);
        matches!(def.body, Body::Struct(_) | Body::Union(_))
            && def.origin.variant_of.is_none()
            && [&def.origin.settings]
                .into_iter()
                .chain(properties)
                .any(|own| own.asks_for_serializer())
    }

    /// Whether a type's serializer reads requests too.
    pub(crate) fn asks_for_input(&self, id: TypeId) -> bool {
        let settings = &self[id].origin.settings;
        let implied = || {
            settings.is_about_input()
                || self.declared_properties(id).iter().any(|field| field.settings.is_about_input())
        };
        self.asks_for_serializer(id)
            && settings.input.as_ref().map_or_else(implied, |input| input.value)
    }

    /// Marks the types that get a serializer for their own sake, and all that those write or read.
    pub(super) fn find_entries(&mut self, graph: &Graph) {
        let mut served = HashSet::new();
        let asking = self.in_order().into_iter().filter(|&id| self.asks_for_serializer(id));
        let (named, inline): (Vec<TypeId>, Vec<TypeId>) =
            asking.partition(|&id| self[id].origin.is_named);
        for id in named.into_iter().chain(inline) {
            let origin = &self[id].origin;
            // The types inside a request are made to fit it, and a serializer needs them whole.
            let is_lone_model = origin.settings.model.is_some()
                && !origin.place.owner.is_request
                && !served.contains(&id);
            if origin.is_named || is_lone_model {
                self[id].origin.is_entry = true;
                self.serve(id, graph, &mut served);
            }
        }
        served.into_iter().for_each(|id| self[id].origin.is_served = true);
    }

    /// Adds a type and all that its serializer reaches.
    fn serve(&self, entry: TypeId, graph: &Graph, served: &mut HashSet<TypeId>) {
        let mut pending = Vec::from_iter(served.insert(entry).then_some(entry));
        while let Some(id) = pending.pop() {
            pending
                .extend(self.reached_from(id, graph).into_iter().filter(|&own| served.insert(own)));
        }
    }

    /// The types that a type holds, and those that its relations lead to.
    pub(super) fn reached_from(&self, id: TypeId, graph: &Graph) -> Vec<TypeId> {
        let held = self[id].body.types().into_iter().filter_map(super::Type::named);
        let related = self.fields(id).iter().filter_map(|field| {
            self.type_of(super::Position::of(field).settings(graph).relation?.target?)
        });
        held.chain(related).collect()
    }
}

/// Gives each property its rules, and each object that a serializer reaches its views.
pub(super) fn work_out(
    module: &mut Module,
    graph: &Graph,
    options: &Options,
    diagnostics: &mut Diagnostics,
) {
    let annotated = inner::annotated(graph);
    for id in module.ids() {
        let is_served = module[id].origin.is_served;
        let mut walk = inner::Walk { module, graph, annotated: &annotated, diagnostics, is_served };
        let (mut fields, views) = of_object(&mut walk, id, options);
        let holds_secret = walk.holds_secret(id);
        let def = &mut module[id];
        def.views = views;
        def.origin.is_secret |= holds_secret;
        if let Body::Struct(body) = &mut def.body {
            for (map, others) in body.maps.iter_mut().zip(fields.split_off(body.fields.len())) {
                (map.rules, map.is_secret) = (others.rules, others.is_secret);
            }
            body.fields = fields;
        }
    }
}

/// The fields of a struct with their rules, then one for each of its maps; and its views.
fn of_object(walk: &mut inner::Walk<'_>, id: TypeId, options: &Options) -> (Vec<Field>, Vec<View>) {
    let def = &walk.module[id];
    let Body::Struct(body) = &def.body else { return (Vec::new(), Vec::new()) };
    let mut fields = body.properties(def.origin.span);
    let mut found: Vec<inner::Found> = fields.iter().map(|field| walk.inside(field)).collect();
    let mut views = Vec::new();
    if walk.is_served {
        conditional::apply_to_object(walk, id, &fields, &mut found);
        let settings: Vec<&Settings> = found.iter().map(|found| &*found.settings).collect();
        views = views::resolve(def, &fields, &settings, walk.diagnostics);
    }
    for (field, found) in fields.iter_mut().zip(found) {
        let cleaning = cleaning::of(walk, def, field);
        let rules = |field: &Field, access, settings| Rules {
            cleaning: cleaning.clone(),
            ..Rules::new(field, access, settings, &def.origin.settings, &views)
        };
        field.is_secret |= found.is_secret;
        let access = if walk.is_served { found.access(field.access) } else { field.access };
        if def.origin.has_serializer() && options.edition().has(Change::InnerSettingsShapeTypes) {
            (field.access, field.settings) = (access, Rc::clone(&found.settings));
        }
        field.rules = Rc::new(rules(field, access, Rc::clone(&found.settings)));
        field.declared_rules = match Rc::ptr_eq(&found.settings, &field.settings) {
            true => Rc::clone(&field.rules),
            false => Rc::new(rules(field, field.access, Rc::clone(&field.settings))),
        };
    }
    (fields, views)
}

#[cfg(test)]
mod tests;
