//! Does a schema hold, at any position, something that only a serializer can honour?

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::framing::Side;
use crate::config::{Change, Edition};
use crate::schema::settings::is_on;
use crate::schema::{Graph, Schema, SchemaId, Settings};

/// The schemas that have something, or hold one that has.
pub(super) struct Holders<'a> {
    graph: &'a Graph,
    parents: HashMap<SchemaId, Vec<SchemaId>>,
    serializers: HashSet<SchemaId>,
    readers: HashSet<SchemaId>,
    /// What keeps a value from some caller, or writes what the plain type has no room for.
    of_replies: HashSet<SchemaId>,
    /// What keeps some caller from setting a value.
    of_requests: HashSet<SchemaId>,
    writable_views: HashMap<Rc<str>, HashSet<SchemaId>>,
}

fn has(schema: &Schema, test: impl Fn(&Settings) -> bool) -> bool {
    schema.settings.as_deref().is_some_and(test)
}

/// The names of the views that a schema declares, and whether each is writable.
fn views(settings: &Settings) -> impl Iterator<Item = (&str, bool)> {
    let all = settings.views.iter().flat_map(|views| &views.0);
    all.map(|(name, view)| (&*name.value, is_on(&view.writable)))
}

/// Whether a view can apply that no operation names.
fn picks_view(settings: &Settings) -> bool {
    let has_default = views(settings).any(|(name, _)| name == "default");
    has_default || settings.choose_view.is_some() || settings.view.is_some()
}

impl<'a> Holders<'a> {
    pub(super) fn new(graph: &'a Graph, edition: Edition) -> Self {
        let (parents, serializers, readers, of_replies, of_requests, writable_views) =
            Default::default();
        let mut all =
            Self { graph, parents, serializers, readers, of_replies, of_requests, writable_views };
        if !graph.ids().any(|id| has(&graph[id], Settings::asks_for_serializer)) {
            return all;
        }
        for id in graph.ids() {
            graph[id].children().for_each(|child| all.parents.entry(child).or_default().push(id));
        }
        let is_guard = |own: &Settings| own.visible.is_some() || own.filter.is_some();
        // In edition 1 only a serializer sees to these, unless they stand on a property.
        let is_inner = |own: &Schema| {
            let keyword = own.place.pointer.rsplit('/').nth(1);
            !edition.has(Change::InnerSettingsShapeTypes) && keyword != Some("properties")
        };
        let has_writable_view = |own: &Settings| views(own).any(|(_, is_writable)| is_writable);
        all.serializers = all.holding(|own| has(own, Settings::asks_for_serializer));
        all.readers = all.holding(|own| has(own, Settings::is_about_input));
        all.of_replies = all.holding(|schema| {
            let has_password =
                schema.notes.is_password() && !edition.has(Change::InnerSettingsShapeTypes);
            let adds = |own: &Settings| own.extend.is_some() || own.depth.is_some();
            has(schema, |own| is_guard(own) || picks_view(own) || is_on(&own.deferred) || adds(own))
                || (schema.notes.write_only && is_inner(schema))
                || has_password
        });
        let (picking, limiting) = (
            all.holding(|own| has(own, picks_view)),
            all.holding(|own| has(own, has_writable_view)),
        );
        all.of_requests = all.holding(|schema| {
            has(schema, |own| is_guard(own) || own.writable.is_some() || own.writable_on.is_some())
                || (schema.notes.read_only && is_inner(schema))
        });
        all.of_requests.extend(picking.intersection(&limiting));
        all
    }

    fn holding(&self, test: impl Fn(&Schema) -> bool) -> HashSet<SchemaId> {
        let mut pending: Vec<SchemaId> =
            self.graph.ids().filter(|&id| test(&self.graph[id])).collect();
        let mut found: HashSet<SchemaId> = pending.iter().copied().collect();
        while let Some(id) = pending.pop() {
            let parents = self.parents.get(&id).into_iter().flatten();
            pending.extend(parents.filter(|&&parent| found.insert(parent)));
        }
        found
    }

    /// Whether it holds a schema whose serializer writes replies, or reads requests.
    pub(super) fn has_serializer(&self, schema: SchemaId, side: Side) -> bool {
        self.serializers.contains(&schema)
            && (side == Side::Reply || self.readers.contains(&schema))
    }

    /// Whether the plain type would let data past a serializer, in the view of an operation.
    pub(super) fn protects(
        &mut self,
        schema: SchemaId,
        side: Side,
        view: Option<&Rc<str>>,
    ) -> bool {
        let is_protected = match (side, view) {
            (Side::Reply, _) => view.is_some() || self.of_replies.contains(&schema),
            (Side::Request, None) => self.of_requests.contains(&schema),
            (Side::Request, Some(view)) => {
                if !self.writable_views.contains_key(view) {
                    let has_it = |own: &Settings| views(own).any(|own| own == (&**view, true));
                    let holders = self.holding(|own| has(own, has_it));
                    self.writable_views.insert(Rc::clone(view), holders);
                }
                self.of_requests.contains(&schema) || self.writable_views[view].contains(&schema)
            }
        };
        is_protected && self.has_serializer(schema, side)
    }

    /// Whether the schema of a body itself says `input: true`.
    pub(super) fn asks_to_be_read(&self, schema: SchemaId) -> bool {
        let own = std::iter::successors(Some(schema), |&id| match self.graph[id].all_of[..] {
            [only] if !self.graph[id].says_something() => Some(only),
            _ => None,
        });
        own.into_iter().any(|id| has(&self.graph[id], |own| is_on(&own.input)))
    }
}
