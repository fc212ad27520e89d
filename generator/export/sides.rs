//! The sides of a schema: as a reply has it in some view, and as a request has it.

use std::collections::HashSet;

use super::components::Components;
use crate::ir::{Field, TypeId};
use crate::schema::settings::{Action, is_on};
use crate::spelling::recased;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Side {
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
        self.with_demand(|demand| if demand == Demand::Patch { Demand::PatchItem } else { demand })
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
            Self::Whole | Self::PatchItem => &[Action::Create, Action::Replace],
            Self::Patch => &[Action::Update],
        }
    }
}

impl Components<'_> {
    /// The side of the objects in a property of `owner`.
    pub(super) fn inner_side(&self, owner: TypeId, field: &Field, side: Side) -> Side {
        let output = self.serializer(owner).map(|serializer| &serializer.output);
        let nested_view = output.and_then(|output| {
            let member = output.members.iter().position(|member| member.key == field.key)?;
            output.views.get(side.view)?.nested.iter().find(|(own, _)| *own == member)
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
        Side { view: nested_view.map_or(0, |(_, view)| *view), direction }
    }

    /// The plainest side that says the same, so that no component is written twice.
    pub(super) fn simplest(&self, id: TypeId, mut side: Side) -> Side {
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
                side = plainer
                    .find(|&other| demand != Demand::Patch && is_same(side, other))
                    .unwrap_or(side);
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
            Direction::Request(demand @ (Demand::Whole | Demand::PatchItem)) if is_keyed => {
                Some(demand)
            }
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

    pub(super) fn suffix(&self, id: TypeId, side: Side) -> String {
        let view = self
            .views(self.unwrapped(id))
            .and_then(|views| Some(recased(views.get(side.view).filter(|_| side.view > 0)?)));
        let view = view.or((side.view > 0).then(|| format!("View{}", side.view)));
        let direction = match side.direction {
            Direction::Reply(Shaping::Nothing) => "",
            Direction::Reply(Shaping::Depth) => "Expanded",
            Direction::Reply(Shaping::Selection) => "Selection",
            Direction::Request(Demand::Create) => "Input",
            Direction::Request(Demand::Replace) => "Replacement",
            Direction::Request(Demand::Whole) => "NestedInput",
            Direction::Request(Demand::Patch) => "Patch",
            Direction::Request(Demand::PatchItem) => "PatchItem",
        };
        view.into_iter().chain([direction.to_owned()]).collect()
    }
}
