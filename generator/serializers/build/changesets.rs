//! Which field of a `changeset` each property of a request sets.

use super::Builder;
use crate::schema::settings::{self, Located};
use crate::serializers::{Changeset, ChangesetEntry, Input, Kind, SerializerId, Way};

/// How deeply groups are followed into other groups.
const MAX_DEPTH: usize = 8;

impl Builder<'_> {
    pub(super) fn find_changesets(&mut self) {
        for id in self.all.ids() {
            let serializer = &self.all[id];
            if serializer.kind != Kind::Object
                || serializer.input.is_none()
                || !serializer.is_public
            {
                continue;
            }
            let mut changesets: Vec<Changeset> = Vec::new();
            for asked in
                self.honour(&self.settings(id).changeset).into_iter().flat_map(|all| &all.value)
            {
                if changesets.iter().any(|earlier| earlier.ty == asked.ty) {
                    self.error(asked.span, "this changeset is listed twice");
                }
                changesets.push(self.changeset(id, asked));
            }
            self.want_input(id).changesets = changesets;
        }
    }

    fn changeset(
        &mut self,
        serializer: SerializerId,
        asked: &Located<settings::Changeset>,
    ) -> Changeset {
        let (mut entries, mut keys) = (Vec::new(), Vec::new());
        let mut pending = vec![(serializer, Vec::new())];
        while let Some((id, groups)) = pending.pop() {
            for (_, property, draft) in self.all[id].input.iter().flat_map(Input::drafts) {
                keys.push(property.key.clone());
                if asked.omit.iter().any(|name| name.value == property.key) {
                    continue;
                }
                let mut has_place = true;
                if let Some(group) = draft.ty.nested().filter(|_| draft.is_group()) {
                    has_place = self.all[group].kind == Kind::Object && groups.len() < MAX_DEPTH;
                    let inner = [&groups[..], std::slice::from_ref(&property.name)].concat();
                    pending.extend(has_place.then_some((group, inner)));
                }
                // Of a relation's key and its object, a table has the key, which comes first.
                if let Some(store) = draft.stores.first() {
                    has_place = store.targets.iter().all(|target| target.source.0.len() == 1);
                    entries.push(ChangesetEntry {
                        groups: groups.clone(),
                        name: property.name.clone(),
                        store: store.clone(),
                        can_be_cleared: draft.can_be_cleared(),
                    });
                }
                if !has_place {
                    let message = format!(
                        "`{}` is stored in no field of the model itself, so a changeset has no place for it",
                        property.key
                    );
                    self.diagnostics.error(asked.span, message).help("list it under `omit`");
                }
            }
        }
        for name in asked.omit.iter().filter(|name| !keys.contains(&name.value)) {
            self.error(name.span, format!("no request sets `{}`", name.value))
                .suggest(name, keys.iter().map(|key| &**key));
        }
        let mut targets = entries.iter().flat_map(|entry| &entry.store.targets);
        let needs_model = self.settings(serializer).constructor.is_some()
            || targets.any(|target| target.way != Way::Assignment);
        Changeset { ty: asked.ty.clone(), set: asked.set.clone(), entries, needs_model }
    }
}
