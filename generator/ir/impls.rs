//! What each type derives, and which methods it has beside those that all have.

use indexmap::IndexSet;

use super::{Body, EnumKind, Field, Holder, Module, Presence, Type, TypeDef, TypeId};
use crate::config::{Change, Options};
use crate::rust::{Rust, unescaped};

const COMPARABLE: [&str; 3] = ["Debug", "Clone", "PartialEq"];
const EQUATABLE: [&str; 4] = ["Debug", "Clone", "PartialEq", "Eq"];
const HASHED: [&str; 5] = ["Debug", "Clone", "PartialEq", "Eq", "Hash"];
const ORDERED: [&str; 7] = ["Debug", "Clone", "PartialEq", "Eq", "Hash", "PartialOrd", "Ord"];
const COPIED: [&str; 8] =
    ["Debug", "Clone", "Copy", "PartialEq", "Eq", "Hash", "PartialOrd", "Ord"];

pub(super) fn decide(module: &mut Module, options: &Options) {
    let has = |id: TypeId, is_it: fn(&Type) -> bool| {
        module[id].body.types().into_iter().flat_map(Type::layers).any(is_it)
    };
    let has_maps =
        |id: TypeId| matches!(&module[id].body, Body::Struct(body) if !body.maps.is_empty());
    // Nothing is known of the user's types.
    let without_eq =
        module.holding(|id| has(id, |ty| matches!(ty, Type::F32 | Type::F64 | Type::Own(_))));
    let without_hash =
        module.holding(|id| has_maps(id) || has(id, |ty| matches!(ty, Type::Map(_))));
    for id in module.ids() {
        let comparable: &[&str] = match (without_eq.contains(&id), without_hash.contains(&id)) {
            _ if !options.edition().has(Change::EqAndHash) => &COMPARABLE,
            (true, _) => &COMPARABLE,
            (false, true) => &EQUATABLE,
            (false, false) => &HASHED,
        };
        module[id].derives = derives(module, &module[id], comparable);
        let Body::Struct(body) = &mut module[id].body else { continue };
        for field in body.fields.iter_mut().filter(|field| field.presence == Presence::Optional) {
            let accessor = format!("{}_or_default", unescaped(&field.name.field));
            field.default.iter_mut().for_each(|default| default.accessor = Some(accessor.clone()));
        }
    }
}

/// The standard derives, less those that are written out, and then the user's. `comparable` has
/// those of a type that holds others.
fn derives(module: &Module, def: &TypeDef, comparable: &[&str]) -> Vec<Rust> {
    let standard: &[&str] = match &def.body {
        Body::Enum(body) if body.kind == EnumKind::OpenStrings => &ORDERED,
        Body::Enum(_) => &COPIED,
        Body::Newtype(ty) if matches!(ty.bare(), Type::String) => &ORDERED,
        Body::Newtype(ty) if matches!(ty.bare(), Type::Integer(_) | Type::Boolean) => &COPIED,
        Body::Alias(_) => &[],
        Body::Newtype(_) | Body::Struct(_) | Body::Tuple(_) | Body::Union(_) => comparable,
    };
    let is_written = |name: &str| match name {
        "Default" => module.has_default(def),
        "Debug" => def.has_secret(),
        _ => false,
    };
    let is_new =
        |path: &&Rust| !standard.contains(&path.last_name()) && !is_written(path.last_name());
    let standard = standard.iter().filter(|name| !is_written(name)).map(|name| Rust::named(name));
    let default = module.starts_empty(def).then(|| Rust::named("Default"));
    let all: IndexSet<Rust> =
        standard.chain(default).chain(def.derives.iter().filter(is_new).cloned()).collect();
    all.into_iter().collect()
}

impl Module {
    /// The fields that a constructor must be given.
    pub(crate) fn parameters<'f>(&self, fields: &'f [Field]) -> Vec<&'f Field> {
        let is_needed =
            |field: &&Field| field.presence == Presence::Required && field.implied.is_none();
        fields.iter().filter(is_needed).collect()
    }

    /// Whether its `new` gives a struct in which every property is absent, so `Default` is derived.
    pub(crate) fn starts_empty(&self, def: &TypeDef) -> bool {
        let is_absent =
            |field: &Field| matches!(field.holder(), Holder::Optional(None) | Holder::Maybe(None));
        self.has_default(def)
            && matches!(&def.body, Body::Struct(body) if body.fields.iter().all(is_absent))
    }

    /// Whether a struct with no field given is valid.
    pub(crate) fn has_default(&self, def: &TypeDef) -> bool {
        matches!(&def.body, Body::Struct(body) if def.steps.is_empty() && self.parameters(&body.fields).is_empty())
    }
}
