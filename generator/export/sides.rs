//! The sides of a schema: as a reply has it in some view, and as a request has it.

use std::collections::HashSet;
use std::rc::Rc;

use super::components::Components;
use crate::ir::{Body, Field, TypeId};
use crate::schema::settings::{Action, is_on};
use crate::spelling::recased;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Side {
    /// The name of a view, by its index among those of all schemas. A type that has no view of
    /// that name is in its default.
    pub(super) view: usize,
    pub(super) direction: Direction,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Direction {
    Reply(Shaping),
    Request(Demand),
}

/// What can change a reply beside its view.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Shaping {
    Nothing,
    /// The `depth` of an object around it may expand its relations.
    Depth,
    /// A client's selection may drop or expand any property.
    Selection,
}

/// What an object of a request must have.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Demand {
    Create,
    Replace,
    /// It is given whole, and may mean a new model or an existing one.
    Whole,
    Patch,
    /// It is in a list in a patch: a patch itself if it has a key, and otherwise whole.
    PatchItem,
    /// It is the list of a bulk change, or an envelope around that.
    Bulk {
        is_patch: bool,
    },
    /// It is in that list: it changes the model that has its key, or else is a new one.
    BulkItem {
        is_patch: bool,
    },
}

impl Side {
    pub(super) const PLAIN: Self = Self { view: 0, direction: Direction::Reply(Shaping::Nothing) };

    pub(super) fn request(demand: Demand, view: usize) -> Self {
        Self { view, direction: Direction::Request(demand) }
    }

    pub(super) fn is_patch(self) -> bool {
        self.direction == Direction::Request(Demand::Patch)
    }

    fn with_demand(self, change: impl FnOnce(Demand) -> Demand) -> Self {
        match self.direction {
            Direction::Request(demand) => Self::request(change(demand), self.view),
            Direction::Reply(_) => self,
        }
    }

    /// For the items of a list.
    pub(super) fn in_list(self) -> Self {
        self.with_demand(|demand| match demand {
            Demand::Patch => Demand::PatchItem,
            Demand::Bulk { is_patch } => Demand::BulkItem { is_patch },
            other => other,
        })
    }

    /// For what is beside the models in an envelope, or is no model at all.
    pub(super) fn plain(self) -> Self {
        self.with_demand(|demand| match demand {
            Demand::Bulk { is_patch: true } | Demand::BulkItem { is_patch: true } => Demand::Patch,
            Demand::Bulk { .. } | Demand::BulkItem { .. } => Demand::Create,
            other => other,
        })
    }

    /// For a variant of a union, or a slot of a tuple.
    pub(super) fn in_part(self) -> Self {
        self.with_demand(|demand| if demand == Demand::Create { demand } else { Demand::Whole })
    }
}

impl Demand {
    /// What the serializer may be doing with the object.
    pub(super) fn actions(self) -> &'static [Action] {
        match self {
            Self::Create => &[Action::Create],
            Self::Replace => &[Action::Replace],
            Self::Whole | Self::PatchItem | Self::Bulk { .. } | Self::BulkItem { .. } => {
                &[Action::Create, Action::Replace]
            }
            Self::Patch => &[Action::Update],
        }
    }
}

impl Components<'_> {
    pub(super) fn view_named(&self, name: Option<&Rc<str>>) -> usize {
        name.and_then(|name| self.view_names.get_index_of(name)).unwrap_or(0)
    }

    /// The index of a side's view among those of one type.
    pub(super) fn own_view(&self, id: TypeId, side: Side) -> usize {
        let mut views = self.module[id].views.iter();
        views.position(|view| view.name == self.view_names[side.view]).unwrap_or(0)
    }

    /// Whether a type has a side's view, or passes it on to one that has.
    fn has_view(&self, id: TypeId, side: Side, seen: &mut HashSet<TypeId>) -> bool {
        let def = &self.module[id];
        if def.origin.is_served && matches!(def.body, Body::Struct(_)) {
            return self.own_view(id, side) > 0;
        }
        let mut held = def.body.types().into_iter().filter_map(|ty| ty.named());
        seen.insert(id) && held.any(|held| self.has_view(held, side, seen))
    }

    /// The side of the objects in a property of `owner`.
    pub(super) fn inner_side(&self, owner: TypeId, field: &Field, side: Side) -> Side {
        if !self.module[owner].origin.is_served {
            return if self.is_enveloped(owner, field) {
                side
            } else {
                Side { view: 0, ..side.plain() }
            };
        }
        let output = self.serializer(owner).map(|serializer| &serializer.output);
        let nested_view = output.and_then(|output| {
            let member = output.members.iter().position(|member| member.key == field.key)?;
            let nested = &output.views.get(self.own_view(owner, side))?.nested;
            let (_, view) = nested.iter().find(|(own, _)| *own == member)?;
            Some(&self.serializers[output.members[member].inner?].output.views.get(*view)?.name)
        });
        let settings = &field.rules.settings;
        let is_group = settings
            .source
            .iter()
            .flat_map(|sources| &sources.value)
            .any(|source| source.0.is_empty());
        let direction = match side.direction {
            Direction::Reply(Shaping::Nothing)
                if output.is_some_and(|output| output.depth > Some(0)) =>
            {
                Direction::Reply(Shaping::Depth)
            }
            Direction::Request(Demand::Create) if is_on(&settings.link_existing) => {
                Direction::Request(Demand::Whole)
            }
            Direction::Request(Demand::Replace) if !is_group => Direction::Request(Demand::Whole),
            same => same,
        };
        Side { view: self.view_named(nested_view), direction }
    }

    /// The plainest side that says the same, so that no component is written twice.
    pub(super) fn simplest(&self, id: TypeId, mut side: Side) -> Side {
        if side.view > 0 && !self.has_view(id, side, &mut HashSet::new()) {
            side.view = 0;
        }
        let is_same = |left, right| self.is_same(id, left, right, &mut HashSet::new());
        match side.direction {
            Direction::Reply(Shaping::Depth) => {
                let has_own = self.serializer(id).is_some_and(|own| own.output.depth > Some(0));
                if has_own || !self.expandable.contains(&id) {
                    side.direction = Direction::Reply(Shaping::Nothing);
                }
            }
            Direction::Reply(_) => {}
            Direction::Request(demand) => {
                if is_same(side, Side::request(demand, 0)) {
                    side.view = 0;
                }
                let mut plainer = [Demand::Create, Demand::Whole]
                    .map(|other| Side::request(other, side.view))
                    .into_iter();
                let is_patch =
                    matches!(demand, Demand::Patch | Demand::Bulk { .. } | Demand::BulkItem { .. });
                side = plainer.find(|&other| !is_patch && is_same(side, other)).unwrap_or(side);
            }
        }
        side
    }

    /// Whether two sides of requests ask the same of a type, and of all that it holds.
    fn is_same(
        &self,
        id: TypeId,
        left: Side,
        right: Side,
        seen: &mut HashSet<(TypeId, Side, Side)>,
    ) -> bool {
        let (def, id) = (&self.module[self.module.resolve(id)], self.module.resolve(id));
        if left == right || !seen.insert((id, left, right)) {
            return true;
        }
        if !def.origin.is_served || def.properties.is_empty() {
            let mut held = def.body.types().into_iter().filter_map(|ty| ty.named());
            return held.all(|held| self.is_same(held, left.in_list(), right.in_list(), seen));
        }
        let is_judged_alike = def.steps.is_empty() || left.direction == right.direction;
        let is_keyed = def.properties.iter().any(|field| field.rules.is_key);
        let key_matters = |side: Side| match side.direction {
            Direction::Request(
                demand @ (Demand::Whole | Demand::PatchItem | Demand::BulkItem { .. }),
            ) if is_keyed => Some(demand),
            _ => None,
        };
        is_judged_alike
            && key_matters(left) == key_matters(right)
            && def.properties.iter().all(|field| {
                let [inner_left, inner_right] =
                    [left, right].map(|side| self.inner_side(id, field, side));
                let [inner_left, inner_right] = [inner_left, inner_right]
                    .map(|side| if field.ty.has_many() { side.in_list() } else { side });
                self.asked(id, field, left) == self.asked(id, field, right)
                    && field
                        .ty
                        .named()
                        .is_none_or(|held| self.is_same(held, inner_left, inner_right, seen))
            })
    }

    pub(super) fn suffix(&self, side: Side) -> String {
        let view = (side.view > 0).then(|| recased(&self.view_names[side.view]));
        let direction = match side.direction {
            Direction::Reply(Shaping::Nothing) => "",
            Direction::Reply(Shaping::Depth) => "Expanded",
            Direction::Reply(Shaping::Selection) => "Selection",
            Direction::Request(Demand::Create) => "Input",
            Direction::Request(Demand::Replace) => "Replacement",
            Direction::Request(Demand::Whole) => "NestedInput",
            Direction::Request(Demand::Patch) => "Patch",
            Direction::Request(Demand::PatchItem) => "PatchItem",
            Direction::Request(Demand::Bulk { is_patch: true }) => "BulkPatch",
            Direction::Request(Demand::Bulk { is_patch: false }) => "BulkReplacement",
            Direction::Request(Demand::BulkItem { is_patch: true }) => "BulkItem",
            Direction::Request(Demand::BulkItem { is_patch: false }) => "BulkReplacementItem",
        };
        view.into_iter().chain([direction.to_owned()]).collect()
    }
}
