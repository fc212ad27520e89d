//! The properties of an object as a reply has them.

use serde_json::json;

use super::components::{Components, any_of};
use super::objects::Listed;
use super::sides::{Shaping, Side};
use crate::ir::{Field, Presence, TypeId};
use crate::load::Node;
use crate::schema::settings::is_on;

impl<'a> Components<'a> {
    pub(super) fn reply_properties(
        &mut self,
        id: TypeId,
        shaping: Shaping,
        side: Side,
    ) -> Vec<Listed<'a>> {
        let def = &self.module[id];
        let Some(output) = self.serializer(id).map(|serializer| &serializer.output) else {
            let listed = |field| Listed {
                field,
                schema: self.written(field),
                is_required: field.presence == Presence::Required,
            };
            let others = def.properties.iter().filter(|field| field.others.is_some());
            return self.module.fields(id).iter().chain(others).map(listed).collect();
        };
        // A hook may choose any view.
        let views = if output.choose_view.is_some() {
            0..def.views.len()
        } else {
            self.own_view(id, side)..self.own_view(id, side) + 1
        };
        let is_selected = shaping == Shaping::Selection;
        let mut listed = Vec::new();
        for field in def.properties.iter().filter(|field| field.rules.access.is_in_output()) {
            let has_it = |&view: &usize| {
                def.views.get(view).is_some_and(|view| {
                    if is_selected { view.can_show(field) } else { view.shows(field) }
                })
            };
            let showing: Vec<usize> = views.clone().filter(has_it).collect();
            let is_expandable =
                field.rules.settings.relation.iter().any(|own| is_on(&own.keys.expandable));
            let may_expand =
                is_expandable && (shaping != Shaping::Nothing || output.depth > Some(0));
            let mut forms: Vec<Node> = Vec::new();
            for &view in &showing {
                let (inner, is_expanded) = (
                    self.inner_side(
                        id,
                        field,
                        Side { view: self.view_named(Some(&def.views[view].name)), ..side },
                    ),
                    def.views[view].expands(field),
                );
                let mut own = self.written(field);
                self.rewrite(&mut own, inner, self.holds_incomplete(field));
                let expanded =
                    (is_expanded || may_expand).then(|| self.expanded(id, field, inner)).flatten();
                for form in (!is_expanded).then_some(own).into_iter().chain(expanded) {
                    forms.extend(Some(form).filter(|form| {
                        forms.iter().all(|earlier| earlier.to_json() != form.to_json())
                    }));
                }
            }
            if forms.is_empty() {
                continue;
            }
            let mut schema = any_of(forms);
            if !field.rules.access.is_in_input() {
                schema.set_json("readOnly", true);
            }
            let is_always_there = !is_selected
                && showing.len() == views.len()
                && field.rules.settings.visible.is_none();
            listed.push(Listed {
                field,
                schema,
                is_required: is_always_there && field.presence == Presence::Required,
            });
        }
        listed
    }

    /// A relation of `owner` as its objects.
    fn expanded(&mut self, owner: TypeId, field: &Field, side: Side) -> Option<Node> {
        let member =
            self.serializer(owner)?.output.members.iter().find(|member| member.key == field.key)?;
        let one = json!({ "$ref": self.reference(self.serializers[member.inner?].wire, side)? });
        let node = Node::from_json(
            &if field.ty.has_many() { json!({ "type": "array", "items": one }) } else { one },
            field.span,
        );
        Some(if field.ty.is_nullable() { self.or_null(node) } else { node })
    }
}
