//! Enums whose variants hold values: from `oneOf`, `anyOf` and lists of types.

use super::Lowering;
use super::conjunction::{Conjunction, UnionId};
use crate::ir::{Body, Dispatch, Docs, Pick, Union, Variant};
use crate::schema::{Kinds, Role};
use crate::spelling::recased;

/// The types that a decoder tells apart by their first byte.
const DISTINGUISHED: [Kinds; 5] =
    [Kinds::BOOLEAN, Kinds::NUMBER, Kinds::STRING, Kinds::ARRAY, Kinds::OBJECT];

impl Lowering<'_> {
    pub(super) fn union(
        &mut self,
        conjunction: &Conjunction,
        union: UnionId,
        branches: Vec<(usize, Conjunction)>,
    ) -> Body {
        let spec = self.union_at(union);
        let mut arms: Vec<(Kinds, Dispatch)> = Vec::new();
        for kinds in DISTINGUISHED {
            let mut variants: Vec<usize> = (0..branches.len())
                .filter(|&variant| branches[variant].1.kinds.overlaps(kinds))
                .collect();
            if !spec.exclusive {
                // Of those that lose nothing the first wins, so the more telling go first.
                variants.sort_by_key(|&variant| self.vagueness(&branches[variant].1));
            }
            let pick = Pick { variants, exclusive: spec.exclusive };
            let dispatch = match kinds {
                _ if pick.variants.is_empty() => continue,
                Kinds::OBJECT => self
                    .tagged(spec, &branches, &pick)
                    .map_or(Dispatch::Pick(pick), Dispatch::Tagged),
                _ => Dispatch::Pick(pick),
            };
            match arms.iter_mut().find(|(_, earlier)| *earlier == dispatch) {
                Some((earlier, _)) => *earlier = *earlier | kinds,
                None => arms.push((kinds, dispatch)),
            }
        }
        let variant = |(index, branch): (usize, Conjunction)| {
            let id = spec.branches[index];
            let name = match (&self.graph[id].place.role, self.graph.named(id)) {
                (_, Some(named)) if self.graph[id].settings.is_none() => {
                    self.graph[named].place.owner.word.clone()
                }
                (Role::Branch(word), _) => word.to_string(),
                _ => String::new(),
            };
            let (docs, schemas) = (self.docs(&[id]), branch.schemas.clone());
            let declared = spec.discriminator.iter().filter(|own| own.fallback != Some(index));
            let tags = declared.flat_map(|own| own.tags[index].clone()).collect();
            let ty = self.non_null_type(branch);
            Variant { name, docs, schemas, branch: Some(id), ty, tags, can_have_wrong_tag: false }
        };
        Body::Union(Union {
            variants: branches.into_iter().map(variant).collect(),
            arms,
            kinds: conjunction.kinds,
            discriminator: spec.discriminator.as_ref().map(|own| own.property.clone()),
            is_open: false,
        })
    }

    fn vagueness(&self, conjunction: &Conjunction) -> u8 {
        let mut parts = conjunction.parts.iter().map(|&part| &self.graph[part]);
        match conjunction.kinds {
            _ if parts.clone().any(|part| part.values.is_some()) => 0,
            Kinds::NOT_NULL => 3,
            Kinds::NUMBER => 2,
            Kinds::STRING if parts.all(|part| part.format.is_none()) => 2,
            _ => 1,
        }
    }

    pub(super) fn union_by_kind(&mut self, conjunction: &Conjunction, sets: &[Kinds]) -> Body {
        let (mut variants, mut arms) = (Vec::new(), Vec::new());
        for (index, &kinds) in sets.iter().enumerate() {
            let only = Kinds::NAMED.iter().find(|(_, named)| *named == kinds);
            let name = only.map_or_else(|| "Other".to_owned(), |(name, _)| recased(name));
            let narrowed = Conjunction {
                kinds,
                place: conjunction.place.with_suffix(&name),
                own: None,
                ..conjunction.clone()
            };
            let ty =
                if only.is_some() { self.non_null_type(narrowed) } else { self.value(&narrowed) };
            let schemas = conjunction.schemas.clone();
            variants.push(Variant {
                name,
                ty,
                docs: Docs::default(),
                schemas,
                branch: None,
                tags: Vec::new(),
                can_have_wrong_tag: false,
            });
            let distinguished =
                DISTINGUISHED.into_iter().filter(|first| first.overlaps(kinds)).collect();
            arms.push((
                distinguished,
                Dispatch::Pick(Pick { variants: vec![index], exclusive: true }),
            ));
        }
        Body::Union(Union {
            variants,
            arms,
            kinds: conjunction.kinds,
            discriminator: None,
            is_open: false,
        })
    }
}
