//! The enums that say which relations a reply reads.

use indexmap::{IndexMap, IndexSet};

use crate::ir::Module;
use crate::ir::names::{Case, Scope};
use crate::serializers::{Kind, SerializerId, Serializers};
use crate::spelling::{joined, pascal};

pub(crate) struct Relations {
    pub(crate) name: String,
    pub(crate) variants: Vec<Relation>,
}

pub(crate) struct Relation {
    pub(crate) name: String,
    /// What `relations()` calls it. `None` for a kind of object in a union, which adds no step.
    pub(crate) path: Option<String>,
    /// The serializer whose relations it holds.
    pub(crate) inner: Option<SerializerId>,
}

/// One for each serializer that reads a relation, or holds one that does.
pub(super) fn build(
    module: &Module,
    all: &Serializers,
    types: &mut Scope,
) -> IndexMap<SerializerId, Relations> {
    let mut reading: IndexSet<SerializerId> = IndexSet::new();
    loop {
        let new =
            all.ids().filter(|id| !reading.contains(id) && !entries(*id, all, &reading).is_empty());
        let new: Vec<_> = new.collect();
        if new.is_empty() {
            break;
        }
        reading.extend(new);
    }
    let of_one = |id: SerializerId| {
        let (schema, mut names) = (&module[all[id].wire].name, Scope::default());
        let variant = |(path, inner): (Option<String>, Option<SerializerId>)| {
            let word = path
                .as_ref()
                .or(inner.map(|own| &module[all[own].wire].name))
                .cloned()
                .unwrap_or_default();
            Relation { name: names.take(Case::Variant, &[pascal(&word)], &word), path, inner }
        };
        let variants = entries(id, all, &reading).into_iter().map(variant).collect();
        let wishes = ["Relation", "RelationToLoad"].map(|own| joined(schema, own));
        (id, Relations { name: types.take(Case::Type, &wishes, schema), variants })
    };
    all.ids().filter(|id| reading.contains(id)).map(of_one).collect()
}

fn entries(
    id: SerializerId,
    all: &Serializers,
    reading: &IndexSet<SerializerId>,
) -> Vec<(Option<String>, Option<SerializerId>)> {
    let members = &all[id].output.members;
    if all[id].kind == Kind::Union {
        let mut kinds = IndexSet::from([id]);
        for next in 0.. {
            let Some(&own) = kinds.get_index(next) else { break };
            let variants = all[own].output.members.iter().filter(|_| all[own].kind == Kind::Union);
            kinds.extend(variants.filter_map(|own| own.inner));
        }
        kinds.retain(|own| all[*own].kind != Kind::Union && reading.contains(own));
        return kinds.into_iter().map(|own| (None, Some(own))).collect();
    }
    let mut found: IndexMap<String, Option<SerializerId>> = IndexMap::new();
    for member in members {
        let inner = member.inner.filter(|own| reading.contains(own));
        if inner.is_some()
            || member.relation.is_some_and(|own| !own.has_key || member.inner.is_some())
        {
            found.insert(member.key.to_string(), inner);
        }
    }
    for path in members.iter().flat_map(|own| &own.loads) {
        let is_inside = path.split_once('.').is_some_and(|(first, rest)| {
            let mut inner =
                found.get(first).into_iter().flatten().flat_map(|own| &all[*own].output.members);
            inner.any(|own| *own.key == *rest && own.relation.is_some() && own.inner.is_some())
        });
        if !is_inside {
            found.entry(path.to_string()).or_default();
        }
    }
    found.into_iter().map(|(path, inner)| (Some(path), inner)).collect()
}
