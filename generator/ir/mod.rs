//! Every decision about the plain Rust types: their names, boxes, union dispatch and checks, and
//! the rules of each property. [`shapes`] and [`finish`] have the passes in order.

mod boxes;
mod carriers;
mod check;
mod conversions;
mod defaults;
mod definitions;
mod envelopes;
mod features;
mod format;
mod forms;
mod groups;
mod impls;
mod lenient;
mod lower;
mod named_checks;
pub(crate) mod names;
mod outlines;
mod overrides;
mod position;
mod request_types;
mod rules;
mod sharing;
mod strings;
mod tags;
mod types;
mod variant_names;

pub(crate) use crate::schema::Integer;
pub(crate) use check::{Check, CheckFunction, CheckId, Step};
pub(crate) use defaults::Literal;
pub(crate) use definitions::*;
pub(crate) use features::Feature;
pub(crate) use format::Format;
pub(crate) use forms::{Form, Layout};
pub(crate) use groups::Groups;
pub(crate) use named_checks::NamedPattern;
pub(crate) use outlines::Outlines;
pub(crate) use position::{Contents, Coverage, Position};
pub(crate) use rules::{
    ALL_ACTIONS, CleanedAt, Cleaning, CleaningStep, DefaultFrom, Inside, Rules, View,
};
pub(crate) use types::*;

use std::collections::HashMap;

use crate::config::{Dates, Options};
use crate::contract::{Contract, Unit};
use crate::diagnostic::Diagnostics;
use crate::schema::{BodyUsage, Graph, SchemaId};

/// All that is generated for one spec.
#[derive(Default)]
pub(crate) struct Module {
    types: Vec<TypeDef>,
    pub(crate) checks: Vec<CheckFunction>,
    pub(crate) named_checks: named_checks::NamedChecks,
    /// The types that can be read from a form.
    pub(crate) forms: indexmap::IndexMap<TypeId, Form>,
    pub(crate) dates: Dates,
    /// What each named schema is if it is not null.
    of_schema: HashMap<SchemaId, TypeId>,
    /// The type that has each named schema's name, or that a body with no type of its own is read as.
    of_root: HashMap<SchemaId, TypeId>,
    request_types: HashMap<(TypeId, RequestVariant), TypeId>,
    /// The bodies whose schema has the very name that their own type would have, and so have none.
    namesakes: Vec<(SchemaId, TypeId, BodyUsage)>,
    carriers: indexmap::IndexMap<carriers::Key, carriers::Carrier>,
    /// The input type of each body that has a patch type, and may also come whole.
    pub(crate) wholes: HashMap<SchemaId, TypeId>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct TypeId(usize);

/// One type for each schema that needs one, still with all its properties and with no name. That is
/// as much as the contract needs.
pub(crate) fn shapes(graph: &Graph, options: &Options, diagnostics: &mut Diagnostics) -> Module {
    let mut module = lower::all(graph, options, diagnostics);
    module.dates = options.dates;
    if !diagnostics.has_errors() {
        module.find_entries(graph);
    }
    module
}

/// Each pass needs what those before it have decided.
pub(crate) fn finish(
    module: &mut Module,
    graph: &Graph,
    contract: &Contract,
    options: &Options,
    diagnostics: &mut Diagnostics,
) {
    carriers::add(module, graph, contract);
    request_types::add_wholes(module, contract, options);
    // The rules look into the types of a property's values, so all types must be there.
    rules::work_out(module, graph, options, diagnostics);
    // The input and patch types follow from the rules. No pass after this adds a type.
    request_types::add(module, contract, options);
    let encodings = forms::assign_encodings(module, options, diagnostics);
    lenient::open_up(module, contract, options, diagnostics);
    // So now all can be named, and the user's derives can find them by name.
    names::assign(module, options, diagnostics);
    overrides::add_derives_and_attributes(module, options, diagnostics);
    // Types are only shared if their members' names and their derives are the same.
    sharing::share(module, options);
    carriers::spread_views(module, contract);
    boxes::insert(module);
    // A default's expression names enums and boxes, which are final now.
    defaults::spell(module, diagnostics);
    // Write-only fields leave the plain types last: until here they got names and boxes like the
    // others, which serializers need.
    request_types::strip_originals(module);
    // These go by the fields that are left.
    tags::decide(module, options);
    impls::decide(module, options);
    module.forms = forms::lay_out(module, &encodings);
    named_checks::assign(module);
    // No other pass has to know of a second type of string.
    strings::make_compact(module, graph, options);
    let has_operations = !contract.operations.is_empty();
    if module.types.is_empty() && !(options.has_endpoints() && has_operations) {
        warn_of_no_types(graph, options, diagnostics);
    }
}

fn warn_of_no_types(graph: &Graph, options: &Options, diagnostics: &mut Diagnostics) {
    let finding = diagnostics.warn(graph.span, "the output has no types");
    if !options.has_operation_types() {
        finding
            .help("the spec has no named schemas; `--operations` adds the types of its operations");
    }
}

/// The module for these components, or the text of their errors.
#[cfg(test)]
pub(crate) fn test_module(schemas: &str) -> Result<Module, String> {
    crate::pipeline::test_stages(schemas, |module, _, _, _| module)
}

impl std::ops::Index<TypeId> for Module {
    type Output = TypeDef;

    fn index(&self, id: TypeId) -> &TypeDef {
        &self.types[id.0]
    }
}

impl std::ops::IndexMut<TypeId> for Module {
    fn index_mut(&mut self, id: TypeId) -> &mut TypeDef {
        &mut self.types[id.0]
    }
}

impl Module {
    fn add(&mut self, def: TypeDef) -> TypeId {
        self.types.push(def);
        TypeId(self.types.len() - 1)
    }

    pub(crate) fn ids(&self) -> impl ExactSizeIterator<Item = TypeId> + use<> {
        (0..self.types.len()).map(TypeId)
    }

    /// In the order of the spec, each named schema before the types inside it.
    pub(crate) fn in_order(&self) -> Vec<TypeId> {
        let mut ids: Vec<TypeId> = self.ids().collect();
        ids.sort_by_key(|&id| {
            let origin = &self[id].origin;
            (
                origin.place.owner.rank,
                &origin.place.owner.key,
                &origin.place.pointer,
                origin.variant_of.is_some(),
            )
        });
        ids
    }

    pub(crate) fn is_copy(&self, ty: &Type) -> bool {
        match ty {
            Type::Null
            | Type::Never
            | Type::Boolean
            | Type::Integer(_)
            | Type::F32
            | Type::F64
            | Type::DecimalNumber => true,
            Type::Format(format) => {
                !matches!(format, Format::Byte | Format::Duration | Format::File | Format::Uri)
            }
            Type::Nullable(inner)
            | Type::Array(inner, _)
            | Type::Checked(inner, _)
            | Type::Unquoted(inner) => self.is_copy(inner),
            Type::Named(id) => match &self[self.resolve(*id)].body {
                Body::Enum(body) => body.kind != EnumKind::OpenStrings,
                Body::Newtype(inner) => matches!(inner.bare(), Type::Integer(_) | Type::Boolean),
                _ => false,
            },
            _ => false,
        }
    }

    /// What a named schema is if it is not null.
    pub(crate) fn type_of(&self, schema: SchemaId) -> Option<TypeId> {
        self.of_schema.get(&schema).map(|&id| self.resolve(id))
    }

    /// The type for one of the graph's roots.
    pub(crate) fn type_of_root(&self, root: SchemaId) -> Option<TypeId> {
        self.of_root.get(&root).copied()
    }

    /// The type of a body's value, or of each value in its stream. It has the name of the schema
    /// that the body refers to, if it only does that.
    pub(crate) fn type_of_unit(&self, unit: Unit) -> Option<Type> {
        let mut id = self.type_of_root(unit.schema())?;
        while let Body::Alias(Type::Named(target)) = self[id].body
            && self[id].origin.place.owner.is_operation()
            && self[target].origin.is_named
        {
            id = target;
        }
        match unit {
            Unit::Whole(_) => Some(Type::Named(id)),
            Unit::ItemOf(_) => self.item_of(&Type::Named(id)).cloned(),
        }
    }

    /// The type with each name in it replaced by that of the definition that it stands for.
    fn resolved(&self, ty: &Type) -> Type {
        let mut ty = ty.clone();
        ty.named_mut().into_iter().for_each(|id| *id = self.resolve(*id));
        ty
    }

    /// The definition that a name stands for, through any aliases.
    pub(crate) fn resolve(&self, mut id: TypeId) -> TypeId {
        while let Body::Alias(Type::Named(target)) = self[id].body {
            id = target;
        }
        id
    }
}
