//! Objects with no settings around a schema that has a serializer, such as `{"article": ...}`.

use std::collections::{BTreeMap, HashSet};

use super::{Body, Module, Step, Type, TypeId};

/// How deeply envelopes and named lists are followed into each other.
const MAX_DEPTH: usize = 8;

pub(crate) struct Envelope {
    /// The index of the one field that leads to a serializer's schema.
    pub(crate) field: usize,
    /// The envelope that this field is, unless it is the schema or a list of it.
    pub(crate) inner: Option<TypeId>,
    /// The type of that schema.
    pub(crate) core: TypeId,
    pub(crate) is_list: bool,
    /// The keywords beside the schema, such as `maxItems`. `None` if some keyword of the envelope
    /// could not be checked without decoding the model as a plain type.
    pub(crate) checks: Option<Vec<Step>>,
}

impl Module {
    /// By their types, among which are those for requests.
    pub(crate) fn envelopes(&self) -> BTreeMap<TypeId, Envelope> {
        let holders = self.holding(|id| self[id].origin.is_entry);
        holders.iter().filter_map(|&id| Some((id, self.envelope(id, &holders, 0)?))).collect()
    }

    /// The type that an input or a patch type is made from, or else the type itself.
    pub(crate) fn original(&self, id: TypeId) -> TypeId {
        self[id].origin.variant_of.map_or(id, |(original, _)| original)
    }

    fn envelope(&self, id: TypeId, holders: &HashSet<TypeId>, depth: usize) -> Option<Envelope> {
        let Body::Struct(body) = &self[id].body else { return None };
        let leads_on =
            |(_, ty): &(usize, &Type)| ty.named().is_some_and(|id| holders.contains(&id));
        let mut leading = self[id].body.types().into_iter().enumerate().filter(leads_on);
        let (field, _) = leading.next().filter(|_| leading.next().is_none())?;
        if self.asks_for_serializer(self.original(id)) || depth > MAX_DEPTH {
            return None;
        }
        let checks = self[id].steps.iter().all(Step::looks_only_at_keys).then(Vec::new);
        let mut found = Envelope { field, inner: None, core: id, is_list: false, checks };
        let (mut ty, mut names) = (&body.fields.get(field)?.ty, 0);
        loop {
            ty = match ty {
                Type::Checked(inner, steps) => {
                    found.checks = found.checks.filter(|_| !found.is_list);
                    found.checks.iter_mut().for_each(|checks| checks.extend(steps.clone()));
                    inner
                }
                Type::List(item) if !found.is_list => {
                    found.is_list = true;
                    item
                }
                Type::Nullable(inner) if !found.is_list => inner,
                Type::Boxed(inner) | Type::Cleaned(inner, _) | Type::WithMessages(inner, _) => {
                    inner
                }
                Type::Named(held) if names < MAX_DEPTH => match &self[*held].body {
                    Body::Alias(inner) | Body::Newtype(inner) => {
                        found.checks = found.checks.filter(|_| self[*held].steps.is_empty());
                        names += 1;
                        inner
                    }
                    _ if self[*held].origin.is_entry => {
                        return Some(Envelope { core: self.original(*held), ..found });
                    }
                    _ if found.is_list => return None,
                    _ => {
                        let inner = self.envelope(*held, holders, depth + 1)?;
                        let checks = found.checks.filter(Vec::is_empty).and(inner.checks);
                        return Some(Envelope { field, inner: Some(*held), checks, ..inner });
                    }
                },
                _ => return None,
            };
        }
    }
}
