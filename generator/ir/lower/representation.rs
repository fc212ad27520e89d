//! What kind of type does a conjunction get?

use super::Lowering;
use super::conjunction::{Conjunction, UnionId};
use super::constants::Listed;
use crate::ir::{Format, Type};
use crate::rust::Rust;
use crate::schema::{Kinds, Schema, SchemaId};

/// Unions that stand side by side multiply. Past this many combinations, the later ones are
/// checked and no longer shape the type.
const MAX_FAN_OUT: usize = 32;

pub(super) enum Representation {
    Never,
    Value,
    Own(Rust),
    /// A named schema's type, and the parts that it does not cover.
    Reuse {
        ty: Type,
        rest: Vec<SchemaId>,
    },
    Scalar,
    List,
    Map,
    Nominal(Nominal),
}

/// A type that needs a definition.
pub(super) enum Nominal {
    Struct,
    Tuple,
    Enum(Vec<Listed>),
    /// With the index and the conjunction of each branch that can match.
    Union(UnionId, Vec<(usize, Conjunction)>),
    /// A variant for each set of types.
    ByKind(Vec<Kinds>),
}

impl Lowering<'_> {
    /// Also returns the conjunction, with each union settled that has just one branch that can
    /// match. `defining` is the named schema that the conjunction is.
    pub(super) fn representation(
        &mut self,
        mut conjunction: Conjunction,
        defining: Option<SchemaId>,
    ) -> (Conjunction, Representation) {
        loop {
            if let Some(representation) = self.representation_without_unions(&conjunction, defining)
            {
                return (conjunction, representation);
            }
            let shaping = self.shaping_unions(&conjunction, &conjunction.parts);
            let Some(&union) = shaping.first() else {
                let representation = self.representation_by_kind(&conjunction);
                return (conjunction, representation);
            };
            let mut branches: Vec<(usize, Conjunction)> = self
                .live_branches(&conjunction, union)
                .into_iter()
                .map(|(index, branch)| {
                    (index, self.branch_conjunction(&conjunction, union, branch))
                })
                .collect();
            match branches.len() {
                0 => return (conjunction, Representation::Never),
                1 if self.union_at(union).discriminator.is_none() => {
                    let (_, only) = branches.remove(0);
                    conjunction =
                        Conjunction { place: conjunction.place, own: conjunction.own, ..only };
                }
                count => {
                    if shaping.len() > 1 || conjunction.fan_out > 1 {
                        branches.iter_mut().for_each(|(_, branch)| branch.fan_out *= count);
                    }
                    return (conjunction, Representation::Nominal(Nominal::Union(union, branches)));
                }
            }
        }
    }

    fn representation_without_unions(
        &mut self,
        conjunction: &Conjunction,
        defining: Option<SchemaId>,
    ) -> Option<Representation> {
        if conjunction.kinds.is_empty() {
            return Some(Representation::Never);
        }
        let own = conjunction
            .schemas
            .iter()
            .rev()
            .find_map(|&schema_id| self.replacements.of_schema(schema_id));
        if let Some(rust) = own {
            return Some(Representation::Own(rust.clone()));
        }
        self.reuse(conjunction, defining).or_else(|| match self.constants(conjunction)? {
            constants if constants.is_empty() => Some(Representation::Never),
            constants => Some(Representation::Nominal(Nominal::Enum(constants))),
        })
    }

    /// The outermost named schema that gives the conjunction its whole shape.
    fn reuse(
        &mut self,
        conjunction: &Conjunction,
        defining: Option<SchemaId>,
    ) -> Option<Representation> {
        let graph = self.graph;
        for id in graph
            .closure(&conjunction.schemas)
            .into_iter()
            .rev()
            .filter(|&id| graph[id].name.is_some() && Some(id) != defining)
        {
            let covered = self.parts_of(id);
            if self.kinds_of(id) != conjunction.kinds
                || conjunction.settled.iter().any(|union| covered.contains(&union.0))
            {
                continue;
            }
            let rest: Vec<SchemaId> =
                conjunction.parts.iter().copied().filter(|part| !covered.contains(part)).collect();
            let covered: Vec<&Schema> = covered.iter().map(|&part| &graph[part]).collect();
            if rest
                .iter()
                .all(|&part| self.adds_no_shape(&graph[part], &covered, conjunction.kinds))
                && self.shaping_unions(conjunction, &rest).is_empty()
                && let Some(ty) = self.named_type(id)
            {
                return Some(Representation::Reuse { ty, rest });
            }
        }
        None
    }

    /// Whether the type of `covered` is as good for a part as one of its own would be.
    fn adds_no_shape(&mut self, part: &Schema, covered: &[&Schema], kinds: Kinds) -> bool {
        let graph = self.graph;
        let mut is_repeated = |name: &str, property: SchemaId| {
            let bare = Schema { kinds: Kinds::ALL, ..graph[property].clone() };
            let Some(&theirs) = covered.iter().find_map(|other| other.properties.get(name)) else {
                return false;
            };
            let notes = &bare.notes;
            !(bare.says_something()
                || !bare.all_of.is_empty()
                || bare.settings.is_some()
                || notes.read_only
                || notes.write_only)
                && graph[property].kinds.includes(self.kinds_of(theirs))
                && (self.admits_null(&[property]) || !self.admits_null(&[theirs]))
        };
        part.values.is_none()
            && !part.shapes_arrays()
            && part.pattern_properties.is_empty()
            && part
                .additional_properties
                .or(part.unevaluated_properties)
                .or(part.unevaluated_items)
                .is_none()
            && (part.format.is_none() || covered.iter().any(|other| other.format == part.format))
            && part
                .required
                .iter()
                .all(|name| covered.iter().any(|other| other.required.contains(name)))
            && (!kinds.includes(Kinds::OBJECT)
                || (part.condition.is_none() && part.dependents.is_empty()))
            // A union's settings are about its enum, and not about the branches.
&& !(part.unions.is_empty() && part.settings.as_ref().is_some_and(|settings| settings.shapes_type()))
            && part.properties.iter().all(|(name, &property)| is_repeated(name, property))
    }

    fn live_branches(
        &mut self,
        conjunction: &Conjunction,
        union: UnionId,
    ) -> Vec<(usize, SchemaId)> {
        let branches = self.union_at(union).branches.iter().copied().enumerate();
        branches.filter(|&(_, branch)| self.kinds_of(branch).overlaps(conjunction.kinds)).collect()
    }

    /// The open unions whose branches call for different types. The others are only checked.
    fn shaping_unions(&mut self, conjunction: &Conjunction, parts: &[SchemaId]) -> Vec<UnionId> {
        let mut unions = self.open_unions(conjunction, parts);
        unions.retain(|&union| {
            let live = self.live_branches(conjunction, union);
            let differs = live.iter().any(|&(_, branch)| {
                !self.kinds_of(branch).includes(conjunction.kinds) || self.has_shape(branch)
            });
            live.len() <= 1
                || (differs
                    && (conjunction.fan_out == 1
                        || conjunction.fan_out * live.len() <= MAX_FAN_OUT))
        });
        unions.sort_by_key(|&union| self.union_at(union).discriminator.is_none());
        unions
    }

    fn has_shape(&mut self, id: SchemaId) -> bool {
        if let Some(&known) = self.facts.has_shape.get(&id) {
            return known;
        }
        let schema = &self.graph[id];
        let branches = schema.unions.iter().flat_map(|union| &union.branches);
        let has_shape = schema.shapes_objects()
            || schema.shapes_arrays()
            || schema.values.is_some()
            || self.has_typed_format(schema)
            || (schema.name.is_some() && schema.kinds != Kinds::ALL)
            || self.replacements.of_schema(id).is_some()
            || schema.all_of.iter().chain(branches).any(|&inner| self.has_shape(inner));
        self.facts.has_shape.insert(id, has_shape);
        has_shape
    }

    fn has_typed_format(&self, schema: &Schema) -> bool {
        schema.format.as_deref().is_some_and(|name| {
            Format::named(name).is_some_and(Format::is_typed)
                || self.replacements.of_format(name).is_some()
        })
    }

    fn representation_by_kind(&mut self, conjunction: &Conjunction) -> Representation {
        let graph = self.graph;
        let any = |test: &dyn Fn(&Schema) -> bool| {
            conjunction.parts.iter().any(|&part| test(&graph[part]))
        };
        let kinds: Vec<Kinds> = conjunction.kinds.each().map(|(_, kinds)| kinds).collect();
        if self.is_number_or_its_text(conjunction) {
            return Representation::Scalar;
        }
        if kinds.len() > 1 && any(&|part| part.kinds != Kinds::ALL || part.values.is_some()) {
            return Representation::Nominal(Nominal::ByKind(kinds));
        }
        match conjunction.kinds {
            Kinds::OBJECT if self.is_map(conjunction) => Representation::Map,
            Kinds::OBJECT => Representation::Nominal(Nominal::Struct),
            Kinds::ARRAY if any(&|part| !part.prefix_items.is_empty()) => {
                Representation::Nominal(Nominal::Tuple)
            }
            Kinds::ARRAY => Representation::List,
            _ if kinds.len() == 1 => {
                let own =
                    conjunction.parts.iter().rev().find_map(|&part| {
                        self.replacements.of_format(graph[part].format.as_deref()?)
                    });
                own.map_or(Representation::Scalar, |rust| Representation::Own(rust.clone()))
            }
            // With no `type`, only the types that the schema describes get a variant.
            Kinds::NOT_NULL => {
                let described = [
                    (Kinds::OBJECT, any(&Schema::shapes_objects)),
                    (Kinds::ARRAY, any(&Schema::shapes_arrays)),
                    (Kinds::STRING, any(&|part| self.has_typed_format(part))),
                ];
                let mut kinds: Vec<Kinds> =
                    described.into_iter().filter(|(_, is)| *is).map(|(kinds, _)| kinds).collect();
                kinds.push(conjunction.kinds - kinds.iter().copied().collect());
                if kinds.len() == 1 {
                    Representation::Value
                } else {
                    Representation::Nominal(Nominal::ByKind(kinds))
                }
            }
            _ => Representation::Nominal(Nominal::ByKind(kinds)),
        }
    }
}
