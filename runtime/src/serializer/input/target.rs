//! Where in a request validation is, and what the model holds there.

use super::containers::Listing;
use super::layout::Layout;
use super::nested::Siblings;
use super::rules::{Action, PropertyRules};
use super::tree::Node;
use super::valid::Changes;
use crate::json::write::recording::{self, Extent, Recorded};
use crate::serializer::output::{Cursor, Shape};

/// How one object of a request relates to its model.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Mode {
    /// There is no model yet.
    Create,
    /// A PUT: what it leaves out stays as it is, or takes its default.
    Replace,
    /// A PATCH: what it leaves out stays as it is.
    Update,
    /// The object is given whole, as a list item or a variant is: what it leaves out is cleared,
    /// if the caller sees it and may write it.
    Overwrite,
}

impl Mode {
    #[inline(always)]
    pub(crate) fn action(self) -> Action {
        match self {
            Self::Create => Action::Create,
            Self::Replace | Self::Overwrite => Action::Replace,
            Self::Update => Action::Update,
        }
    }
}

/// What an object passes on to all that is inside it.
#[derive(Clone, Copy)]
pub(crate) struct Inherited<'s> {
    /// The whole request.
    pub(crate) text: &'s str,
    /// The whole request is a PATCH.
    pub(crate) in_patch: bool,
    /// A reply would show the caller this part of the model.
    pub(crate) is_seen: bool,
    /// While a model is removed: whether what it holds is protected from that.
    pub(crate) guards_removal: bool,
}

/// The circumstances of one object of a request.
pub struct Target<'s, C: Changes> {
    /// The model that is being changed.
    pub existing: Option<&'s C::Model>,
    pub(crate) mode: Mode,
    pub(crate) at: Cursor<'s>,
    /// The view that was asked for, if a hook has chosen that of `at`.
    pub(crate) asked_view: Option<u16>,
    pub(crate) inherited: Inherited<'s>,
    pub(crate) presence: Presence,
    /// Whether the object has named `existing` by its key.
    pub(crate) is_matched: bool,
    /// The index of `existing` in its list. A union passes that on to its variant.
    pub(crate) place: usize,
}

/// How the request has an object.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Presence {
    Whole,
    /// As a merge patch.
    Partial,
    /// It is a group of the model's fields, and null clears them.
    Null,
    /// It is a group that the request leaves out, and some of its fields have defaults.
    Implied,
}

impl<C: Changes> Clone for Target<'_, C> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<C: Changes> Copy for Target<'_, C> {}

/// The circumstances of a value inside a property, a variant or a tuple.
#[derive(Clone, Copy)]
pub struct Scope<'s> {
    /// For the objects inside the value.
    pub(crate) at: Cursor<'s>,
    /// For such an object if it is stored already, and not given as a merge patch.
    pub(crate) mode: Mode,
    pub(crate) inherited: Inherited<'s>,
    /// The value is a merge patch.
    pub(crate) is_partial: bool,
    /// Of a map: the entries that the request does not name stay.
    pub(crate) keeps_unnamed: bool,
    /// The value is a variant of a union, which is given whole even if it has a key.
    pub(crate) is_variant: bool,
    pub(crate) holds_objects: bool,
    /// The index of the first item, which is not zero after the slots of a tuple.
    pub(crate) first_item: usize,
    /// Of a variant: as in [`Target`].
    pub(crate) place: usize,
    pub(crate) stored: Option<&'s Node>,
    /// Of the value of a property, where `stored` has not been loaded.
    pub(crate) texts: Option<&'s Texts<'s>>,
    pub(crate) layout: Option<&'s Layout>,
    pub(crate) siblings: Siblings,
    pub(crate) listing: Option<&'s Listing>,
}

/// The two sides of a property as JSON.
pub(crate) struct Texts<'s> {
    /// Where its value starts in the request.
    pub(crate) start: usize,
    pub(crate) record: &'s dyn Fn() -> Option<Recorded>,
}

/// What a union or a tuple holds, for its parts to be compared with.
pub struct Snapshot(Option<Node>);

#[allow(missing_docs)]
impl<'s, C: Changes> Target<'s, C> {
    #[inline(always)]
    pub(crate) fn new(
        existing: Option<&'s C::Model>,
        mode: Mode,
        at: Cursor<'s>,
        inherited: Inherited<'s>,
        presence: Presence,
    ) -> Self {
        let (asked_view, is_matched, place) = (None, false, 0);
        Self { existing, mode, at, asked_view, inherited, presence, is_matched, place }
    }

    /// Lets a hook choose the view for the existing model.
    #[must_use]
    pub fn in_view(self, choose: impl FnOnce(&C::Model, usize) -> usize) -> Self {
        let asked = self.asked_view.map_or_else(|| self.at.view(), usize::from);
        let chosen = |model| Self {
            at: self.at.in_view(choose(model, asked)),
            asked_view: asked.try_into().ok(),
            ..self
        };
        self.existing.map_or(self, chosen)
    }

    /// For the removal of a model that has a key. It is a thing of its own, which its parent may
    /// drop whatever it holds.
    #[must_use]
    pub fn unguarded(self) -> Self {
        Self { inherited: Inherited { guards_removal: false, ..self.inherited }, ..self }
    }

    /// Whether the whole request is a PATCH.
    #[inline]
    pub fn is_in_patch(&self) -> bool {
        self.inherited.in_patch
    }

    /// Whether the action and the view let a request set a property.
    #[inline(always)]
    pub(crate) fn is_open(&self, rules: &PropertyRules) -> bool {
        rules.writable_on.has(self.mode.action()) && !self.is_closed_by_view(rules)
    }

    #[inline(always)]
    pub(crate) fn is_closed_by_view(&self, rules: &PropertyRules) -> bool {
        let applies = |&view: &usize| {
            self.asked_view.map(usize::from) == Some(view) || view == self.at.view()
        };
        rules.closed_in_views.iter().any(applies)
    }

    /// The JSON of what the model holds for one property. For the members that the schema does not
    /// name, that is an object.
    pub(crate) fn record(&self, index: usize, rules: &PropertyRules) -> Option<Recorded> {
        let model = self.existing?;
        let write = |w: &mut _| C::write_stored(w, self.at, Some(index), model);
        let object = recording::record(Extent::Values, write);
        Some(if rules.is_others { object } else { object.into_only_member() })
    }

    /// What the model holds for one property.
    pub(crate) fn stored(&self, rules: &PropertyRules) -> Option<Node> {
        self.record(rules.index, rules).map(Node::from)
    }

    /// All that the model holds.
    pub(crate) fn stored_to(&self, extent: Extent) -> Option<Node> {
        let model = self.existing?;
        Some(recording::record(extent, |w| C::write_stored(w, self.at, None, model)).into())
    }

    pub fn snapshot(&self) -> Snapshot {
        Snapshot(self.stored_to(Extent::Values))
    }

    /// For a variant of a union.
    #[inline]
    pub fn variant<'a>(&self, index: usize, stored: Option<&'a Snapshot>) -> Scope<'a>
    where
        's: 'a,
    {
        let stored = stored.and_then(|snapshot| snapshot.0.as_ref());
        Scope { is_variant: true, stored, place: self.place, ..self.scope(Some(index)) }
    }

    /// For a slot of a tuple.
    pub fn slot<'a>(&self, index: usize, stored: Option<&'a Snapshot>) -> Scope<'a>
    where
        's: 'a,
    {
        let stored = stored.and_then(|snapshot| snapshot.0.as_ref()?.items().get(index));
        Scope { stored, ..self.scope(Some(index)) }
    }

    /// For the items that follow the `index` slots of a tuple.
    pub fn rest<'a>(&self, index: usize, stored: Option<&'a Snapshot>) -> Scope<'a>
    where
        's: 'a,
    {
        Scope { is_variant: false, first_item: index, ..self.variant(index, stored) }
    }

    /// For what is inside a property that is being removed with its model.
    pub fn held_in(&self, rules: &PropertyRules) -> Scope<'s> {
        self.scope(rules.member)
    }

    /// For a value that is given whole. `member` is its index in the table of replies.
    #[inline(always)]
    pub(crate) fn scope(&self, member: Option<usize>) -> Scope<'s> {
        Scope {
            at: member.map_or(self.at, |member| self.at.nested(member)),
            mode: Mode::Overwrite,
            inherited: self.inherited,
            is_partial: false,
            keeps_unnamed: false,
            is_variant: false,
            holds_objects: true,
            first_item: 0,
            place: 0,
            stored: None,
            texts: None,
            layout: None,
            siblings: Siblings::default(),
            listing: None,
        }
    }
}

#[allow(missing_docs)]
impl<'s> Scope<'s> {
    /// For the objects in a property that no reply has, and that so has no place in the view.
    #[must_use]
    pub fn of(self, shape: &'static Shape) -> Self {
        Self { at: Cursor::root(shape), ..self }
    }

    /// The target of a `source: self` group, which has the model of its parent.
    #[inline]
    pub fn group<G: Changes, C: Changes<Model = G::Model>>(
        self,
        parent: Target<'s, C>,
        group: &mut G,
    ) -> Option<Target<'s, G>> {
        let presence = group.draft().filter(|draft| !draft.is_broken)?.presence;
        let mode = match presence {
            Presence::Null if parent.existing.is_some() => Mode::Overwrite,
            _ => parent.mode,
        };
        Some(Target::new(parent.existing, mode, self.at, self.inherited, presence))
    }

    /// The target for the removal of a model.
    pub fn removing<C: Changes>(self, model: &'s C::Model) -> Target<'s, C> {
        Target::new(Some(model), Mode::Overwrite, self.at, self.inherited, Presence::Whole)
    }
}
