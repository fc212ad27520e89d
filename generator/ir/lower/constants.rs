//! Enums: from `enum` and `const`, and from unions whose branches are just those.

use std::collections::HashSet;

use serde_json::Value as Json;

use super::Lowering;
use super::conjunction::{Conjunction, UnionId};
use crate::ir::{Body, Constant, Docs, Enum, EnumKind, Format, Step, TypeId};
use crate::schema::{Kinds, Listing, SchemaId};

/// A value that a schema lists.
pub(super) struct Listed {
    value: Json,
    docs: Docs,
}

impl Lowering<'_> {
    /// The values of a conjunction, if they are listed, and are all strings or all integers.
    pub(super) fn constants(&mut self, conjunction: &Conjunction) -> Option<Vec<Listed>> {
        if conjunction.kinds != Kinds::STRING && conjunction.kinds != Kinds::INTEGER {
            return None;
        }
        let graph = self.graph;
        let documented = || {
            self.open_unions(conjunction, &conjunction.parts).into_iter().find_map(|union| {
                self.listed_by_branches(&self.union_at(union).branches, conjunction.kinds)
            })
        };
        let plain = || {
            let values =
                conjunction.parts.iter().rev().find_map(|&part| graph[part].values.as_ref())?;
            Some(
                values
                    .values()
                    .map(|value| Listed { value: value.clone(), docs: Docs::default() })
                    .collect(),
            )
        };
        let mut listed: Vec<Listed> = documented().or_else(plain)?;
        // Whether other branches match too is for the union's decoder to find.
        let is_settled = |schema, index| conjunction.settled.contains(&UnionId(schema, index));
        let mut seen = HashSet::new();
        listed.retain(|Listed { value, .. }| {
            conjunction.kinds.includes(Kinds::of(value))
                && conjunction
                    .schemas
                    .iter()
                    .all(|&schema_id| graph.admits_but_for(schema_id, value, &is_settled))
                && seen.insert(value.to_string())
        });
        listed
            .iter()
            .all(|listed| listed.value.is_string() || listed.value.is_i64())
            .then_some(listed)
    }

    /// A branch that is a named schema keeps its own type, and so makes a union.
    fn listed_by_branches(&self, branches: &[SchemaId], kinds: Kinds) -> Option<Vec<Listed>> {
        let mut listed = Vec::new();
        for &branch in branches.iter().filter(|&&branch| self.graph[branch].kinds.overlaps(kinds)) {
            let values = self.graph[branch].values.as_ref()?;
            let docs = if values.len() == 1 { self.docs(&[branch]) } else { Docs::default() };
            listed.extend(
                values.values().map(|value| Listed { value: value.clone(), docs: docs.clone() }),
            );
        }
        Some(listed)
    }

    pub(super) fn enumeration(
        &mut self,
        id: TypeId,
        conjunction: &Conjunction,
        listed: Vec<Listed>,
    ) -> (Body, Vec<Step>) {
        let asked = self.module[id].origin.settings.open.clone();
        let listing = if conjunction.settled.is_empty() {
            Listing::Alone(listed.len())
        } else {
            Listing::InBranch
        };
        let graph = self.graph;
        let notes = || conjunction.parts.iter().rev().map(|&part| &graph[part].notes);
        let kind = match (conjunction.kinds, &asked) {
            (Kinds::INTEGER, Some(open)) if open.value => {
                self.diagnostics.error(open.span, "only an enum of strings can be open");
                EnumKind::Integers
            }
            (Kinds::INTEGER, _) => EnumKind::Integers,
            _ if graph.is_open_enum(&conjunction.parts, listing, self.options) => {
                EnumKind::OpenStrings
            }
            _ => EnumKind::Strings,
        };
        let constant = |Listed { value, mut docs }| {
            let own = notes().find_map(|notes| notes.value_notes.as_ref()?.get(&value.to_string()));
            docs.description = docs.description.or(own.and_then(|own| own.description.clone()));
            let name = own.and_then(|own| own.name.as_deref()).unwrap_or_default().to_owned();
            let text = value.as_str().map_or_else(|| value.to_string(), str::to_owned);
            Constant { name, text, docs }
        };
        // All else about the listed values was settled at build time.
        let formats = conjunction
            .parts
            .iter()
            .filter_map(|&part| Format::named(self.graph[part].format.as_deref()?));
        let mut steps: Vec<Step> = formats
            .filter(|format| kind != EnumKind::Integers && *format != Format::File)
            .map(Step::Format)
            .collect();
        if kind == EnumKind::OpenStrings {
            steps.extend(self.limits(conjunction).into_iter().cloned().map(Step::Limit));
        }
        let constants = listed.into_iter().map(constant).collect();
        (Body::Enum(Enum { constants, kind, is_tolerant: false }), steps)
    }
}
