//! All schemas of a spec, and the ways from one to those that it includes.

use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};
use serde_json::Value as Json;

use super::{Endpoint, Kinds, Location, Repair, Schema, Server, Settings, Union, Usage, settings};
use crate::load::Span;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct SchemaId(pub(super) u32);

/// Every schema that the roots need. No schema applies itself to the value that it describes.
#[derive(Default)]
pub(crate) struct Graph {
    pub(super) schemas: Vec<Schema>,
    /// Of the start of the spec.
    pub(crate) span: Option<Span>,
    /// The named schemas that are to be generated, in the order of the document.
    pub(crate) roots: Vec<SchemaId>,
    pub(crate) settings: settings::DocumentSettings,
    /// What those of the roots that are an operation's input are for.
    pub(crate) usages: IndexMap<SchemaId, Usage>,
    /// For the schemas of operations, a sentence on what each is for.
    pub(crate) purposes: std::collections::HashMap<SchemaId, Rc<str>>,
    /// The operations that have types. The contract takes them.
    pub(crate) endpoints: Vec<Endpoint>,
    /// The document's own, if a client is generated.
    pub(crate) servers: Vec<Server>,
    /// Where a schema is read otherwise than it is written.
    pub(crate) repairs: Vec<(Location, Repair)>,
}

impl std::ops::Index<SchemaId> for Graph {
    type Output = Schema;

    fn index(&self, id: SchemaId) -> &Schema {
        &self.schemas[id.0 as usize]
    }
}

impl std::ops::IndexMut<SchemaId> for Graph {
    fn index_mut(&mut self, id: SchemaId) -> &mut Schema {
        &mut self.schemas[id.0 as usize]
    }
}

impl Graph {
    pub(super) fn add(&mut self, schema: Schema) -> SchemaId {
        self.schemas.push(schema);
        SchemaId(self.schemas.len() as u32 - 1)
    }

    pub(crate) fn ids(&self) -> impl ExactSizeIterator<Item = SchemaId> + use<> {
        (0..self.schemas.len() as u32).map(SchemaId)
    }

    /// The schemas and all that they include by `$ref` and `allOf`, each after what it includes.
    pub(crate) fn closure(&self, schemas: &[SchemaId]) -> IndexSet<SchemaId> {
        fn visit(graph: &Graph, id: SchemaId, found: &mut IndexSet<SchemaId>) {
            if !found.contains(&id) {
                graph[id].all_of.iter().for_each(|&member| visit(graph, member, found));
                found.insert(id);
            }
        }
        let mut found = IndexSet::new();
        schemas.iter().for_each(|&schema_id| visit(self, schema_id, &mut found));
        found
    }

    /// As `closure`, and also through a union of one schema and null.
    pub(crate) fn value_closure(&self, schemas: &[SchemaId]) -> IndexSet<SchemaId> {
        let parts = self.closure(schemas);
        let only_branch = |union: &Union| {
            let mut branches =
                union.branches.iter().copied().filter(|&branch| self[branch].kinds != Kinds::NULL);
            branches.next().filter(|_| branches.next().is_none())
        };
        let branches: Vec<SchemaId> =
            parts.iter().flat_map(|&part| &self[part].unions).filter_map(only_branch).collect();
        if branches.is_empty() { parts } else { self.closure(&[&branches, schemas].concat()) }
    }

    /// The schemas that hold for every value of these that is not null. It is like
    /// `value_closure`, but follows unions at any depth, however they spell their null.
    pub(crate) fn applying(&self, schemas: &[SchemaId]) -> IndexSet<SchemaId> {
        let mut all = schemas.to_vec();
        loop {
            let parts = self.closure(&all);
            let only_branch = |union: &Union| {
                let mut branches = union.branches.iter().copied().filter(|&id| !self.is_null(id));
                branches.next().filter(|only| branches.next().is_none() && !parts.contains(only))
            };
            match parts.iter().flat_map(|&part| &self[part].unions).find_map(only_branch) {
                Some(branch) => all.insert(0, branch),
                None => return parts,
            }
        }
    }

    /// The schemas that describe some value of these, whichever branches it takes.
    #[cfg(feature = "samples")]
    pub(crate) fn alternatives(&self, schemas: &[SchemaId]) -> IndexSet<SchemaId> {
        let (mut all, mut done) = (IndexSet::from_iter(schemas.iter().copied()), 0);
        while let Some(schema) = all.get_index(done).map(|&id| &self[id]) {
            let branches = schema.unions.iter().flat_map(|own| &own.branches);
            all.extend(schema.all_of.iter().chain(branches).copied().chain(schema.consequences()));
            done += 1;
        }
        all
    }

    /// Whether a schema admits nothing but null.
    pub(crate) fn is_null(&self, id: SchemaId) -> bool {
        self.closure(&[id]).into_iter().map(|part| &self[part]).any(|part| {
            part.kinds == Kinds::NULL
                || part.values.as_ref().is_some_and(|values| values.values().all(Json::is_null))
        })
    }

    /// The settings of `parts` merged. Of a named schema, only those that belong in `passed_on`.
    pub(crate) fn merged_settings(
        &self,
        parts: &IndexSet<SchemaId>,
        passed_on: &[settings::Belongs],
    ) -> Settings {
        let mut merged = Settings::default();
        if parts.iter().all(|&part| self[part].settings.is_none()) {
            return merged;
        }
        let named: Vec<SchemaId> =
            parts.iter().copied().filter(|&part| self[part].name.is_some()).collect();
        let inherited = self.closure(&named);
        for (part, settings) in
            parts.iter().filter_map(|part| Some((part, self[*part].settings.as_ref()?)))
        {
            if inherited.contains(part) {
                merged.merge(&settings.belonging(passed_on))
            } else {
                merged.merge(settings)
            }
        }
        merged
    }

    /// The named schema that this one is, or is only a reference to.
    pub(crate) fn named(&self, mut id: SchemaId) -> Option<SchemaId> {
        while self[id].name.is_none() {
            let [only] = self[id].all_of[..] else { return None };
            id = only;
        }
        Some(id)
    }
}
