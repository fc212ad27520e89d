//! The tag that a union with a model writes for each variant, whose struct needs no field for it.

use std::collections::HashMap;
use std::rc::Rc;

use crate::ir::{Body, Dispatch, Module, TypeId, Union};
use crate::schema::Graph;

/// For each variant's type and each property, the tags that unions give it, as JSON.
#[derive(Default)]
pub(super) struct Tags(HashMap<(TypeId, Rc<str>), Vec<String>>);

/// The tag of one variant in one union.
pub(super) struct Tag {
    pub(super) variant: usize,
    pub(super) ty: TypeId,
    pub(super) key: Rc<str>,
    pub(super) json: String,
}

impl Tags {
    pub(super) fn of(module: &Module, graph: &Graph) -> Self {
        let mut tags = Self::default();
        for def in module.ids().map(|id| &module[id]) {
            let Body::Union(union) = &def.body else { continue };
            let mut parts = graph.closure(&def.origin.schemas).into_iter();
            if parts.any(|id| graph[id].settings.as_ref().is_some_and(|own| own.model.is_some())) {
                for Tag { ty, key, json, .. } in tags_in(module, union) {
                    let known = tags.0.entry((ty, key)).or_default();
                    known.retain(|earlier| *earlier != json);
                    known.push(json);
                }
            }
        }
        tags
    }

    /// The last is written where the struct is in no union.
    pub(super) fn get(&self, ty: TypeId, key: &Rc<str>) -> &[String] {
        self.0.get(&(ty, Rc::clone(key))).map_or(&[], Vec::as_slice)
    }
}

/// Of the variants that have exactly one.
pub(super) fn tags_in(module: &Module, union: &Union) -> Vec<Tag> {
    let mut tags = Vec::new();
    for (_, dispatch) in &union.arms {
        let Dispatch::Tagged(tagged) = dispatch else { continue };
        for (values, pick) in &tagged.cases {
            if let ([value], &[variant]) = (&values[..], &pick.variants[..])
                && let Some(id) = union.variants[variant].ty.named()
            {
                let json = serde_json::Value::from(value.as_str()).to_string();
                tags.push(Tag {
                    variant,
                    ty: module.resolve(id),
                    key: Rc::clone(&tagged.property),
                    json,
                });
            }
        }
    }
    tags
}
