//! How a new model is built from a request.

use indexmap::IndexSet;

use super::Lowering;
use crate::ir::Body;
use crate::ir::serializers::{Action, Construction, Inner, Model, ShapeId};
use crate::rust::{escaped, is_name};

impl Lowering<'_> {
    /// Works out the struct expression of each model that is built. Groups must be known by then.
    pub(super) fn constructions(&mut self) {
        for shape in self.all.ids() {
            let create = self.heed(&self.settings(shape).create);
            let Some(input) = self.all[shape].input.as_ref().filter(|input| input.union.is_none())
            else {
                continue;
            };
            let is_plain =
                matches!(self.all[shape].model, Model::Plain(wire) if wire == self.all[shape].wire);
            if create.is_none() && !(is_plain && input.is_nested) {
                continue;
            }
            let declared = create.into_iter().flat_map(|fields| &fields.0);
            let mut construction = Construction {
                server_fields: declared
                    .clone()
                    .map(|(name, rust)| (escaped(name), rust.0.clone()))
                    .collect(),
                ..Construction::default()
            };
            let mut given: IndexSet<String> =
                construction.server_fields.iter().map(|(name, _)| name.clone()).collect();
            for (index, entry) in input.entries.iter().enumerate() {
                let is_required =
                    entry.required_on.contains(&Action::Create) && !entry.is_restricted();
                let targets = || entry.stores.iter().flat_map(|store| &store.targets);
                let is_direct = targets()
                    .all(|target| matches!(&target.0[..], [only] if !given.contains(&only.name)));
                if (is_required || entry.default.is_some()) && is_direct && !entry.stores.is_empty()
                {
                    given.extend(
                        targets().map(|target| target.0[0].name.clone()).collect::<Vec<_>>(),
                    );
                    construction.certain.push(index);
                }
            }
            let mut others = self.stored_fields(shape, 0);
            if let (true, Body::Struct(body)) = (is_plain, &self.module[self.all[shape].wire].body)
            {
                let held = body
                    .fields
                    .iter()
                    .filter(|field| field.access.is_in_output())
                    .map(|field| &field.name);
                others = held
                    .chain(body.maps.iter().map(|map| &map.name))
                    .map(|name| name.field.clone())
                    .collect();
            }
            construction.blank =
                others.into_iter().filter(|name| given.insert(name.clone())).collect();
            for (name, _) in declared.filter(|(name, _)| !is_name(name)) {
                self.error(name.span, format!("`{}` cannot be the name of a field", name.value));
            }
            self.all[shape]
                .input
                .iter_mut()
                .for_each(|input| input.construction = Some(std::mem::take(&mut construction)));
        }
    }

    /// The fields of the model that a request can change, also through its groups.
    fn stored_fields(&self, shape: ShapeId, depth: usize) -> Vec<String> {
        let mut names = Vec::new();
        for entry in self.all[shape].input.iter().flat_map(|input| &input.entries) {
            names.extend(
                entry
                    .stores
                    .iter()
                    .flat_map(|store| &store.targets)
                    .filter_map(|target| Some(target.0.first()?.name.clone())),
            );
            if let (Inner::Group(group), ..8) = (&entry.inner, depth) {
                names.extend(self.stored_fields(*group, depth + 1));
            }
        }
        names
    }
}
