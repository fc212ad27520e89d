//! The steps that decide which value a property gets: none, a default, or a merged one.

use super::Property;
use crate::json::read;
use crate::json::read::clean::CleanedAt;
use crate::json::read::problem::Rule;
use crate::serializer::input::compare::Comparison;
use crate::serializer::input::draft::empty_group;
use crate::serializer::input::empty::Emptiness;
use crate::serializer::input::given::Effect;
use crate::serializer::input::keep::Keep;
use crate::serializer::input::rules::Action;
use crate::serializer::input::target::{Mode, Presence};
use crate::serializer::input::tree::{Content, Members, Node, Outcome};
use crate::serializer::input::valid::Changes;
use crate::serializer::input::validation::Validation;
use crate::{Encode, Map, Reader};

/// What null means for a property.
#[derive(Clone, Copy, PartialEq)]
pub enum Null {
    /// It empties the model's field.
    Clears,
    /// It is a value, which is stored like any other.
    IsStored,
}

#[allow(missing_docs)]
impl<C: Changes, T> Property<'_, '_, C, Option<T>> {
    /// Empties the model's field if the request has null for it, or gives its object whole and
    /// leaves it out. Null for a field that cannot be empty is a fault.
    #[inline(always)]
    pub fn clear(&mut self, null: Null, emptiness: Emptiness) -> &mut Self {
        let is_null =
            matches!(self.given.get(), Some(None)) && self.given.effect() == Effect::Store;
        if is_null || self.is_left_out_of_whole() {
            self.slowly(|own| match is_null {
                false if !own.holds_a_value() => {}
                _ if own.has_hidden_items() => own.refuse_removal(),
                true if null == Null::IsStored => {}
                _ if emptiness != Emptiness::Never => {
                    own.given.set(None);
                    own.given.marked().effect = Effect::Clear;
                    own.note(|| Outcome::Removed);
                }
                _ if is_null || own.target.presence == Presence::Null => {
                    own.refuse(Rule::NotNull.to_fault());
                }
                _ => {}
            });
        }
        self
    }
}

#[allow(missing_docs)]
impl<C: Changes, T> Property<'_, '_, C, T> {
    fn holds_a_value(&self) -> bool {
        self.record().is_some_and(|stored| !stored.is_absent())
    }

    /// Whether the caller has left it out of an object that is given whole, and so means to drop it.
    #[inline(always)]
    fn is_left_out_of_whole(&self) -> bool {
        self.target.mode == Mode::Overwrite
            && !self.is_sent
            && self.given.is_absent()
            && !self.given.awaits_default()
            && self.is_shown()
            && self.may_write()
            && !self.rules.required_on.has(Action::Replace)
    }

    /// A PUT gives a default only to what the caller sees and may write, so that it resets nothing
    /// else. What the caller must send gets none.
    #[inline(always)]
    fn takes_default(&mut self) -> bool {
        let mode = self.target.mode;
        if !self.given.is_absent() || mode == Mode::Update || (!self.is_sent && self.is_required())
        {
            return false;
        }
        if mode == Mode::Create || self.rules.stamped_on.has(mode.action()) {
            return true;
        }
        if self.is_sent || !self.is_shown() || !self.may_write() {
            return false;
        }
        // A PATCH gives no default to a property that had no value, and has none.
        !self.target.inherited.in_patch || self.slowly(|own| own.holds_a_value())
    }

    /// Gives it the constant default, if it takes that.
    #[inline(always)]
    pub fn or(&mut self, default: impl FnOnce() -> T) -> &mut Self {
        if self.takes_default() {
            self.given.set(default());
            if self.v.node.is_some() {
                self.slowly(|own| own.note_default());
            }
        }
        self
    }

    /// Like `or`, for a default that has no expression in Rust, and so is decoded.
    #[inline(always)]
    pub fn or_default(&mut self, read: impl FnOnce(&mut Reader<'_>) -> Option<T>) -> &mut Self {
        if let Some(json) = self.rules.default.filter(|_| self.takes_default()) {
            self.slowly(|own| {
                own.at(|v, given, _| {
                    v.decode_text(json, read).into_iter().for_each(|own| given.set(own))
                });
                // The steps inside it cannot find this JSON in the request.
                if own.v.node.is_none() && json.starts_with(['{', '[']) {
                    own.own_node(Members::new());
                }
                own.note_default();
            });
        }
        self
    }

    /// Has the default stand in the node as if the request had sent it.
    fn note_default(&mut self) {
        let Some(json) = self.rules.default.filter(|_| self.v.node.is_some()) else { return };
        let (limits, is_the_servers) = (self.v.limits, self.rules.writable_on.is_empty());
        self.at(|v, _, _| v.node = Some(Node::parse(json, limits).into()));
        if is_the_servers {
            self.note(|| Outcome::Replaced(Node::parse(json, limits).into()));
        }
    }

    /// Notes whether the property takes its hook's default, which runs once all others are known.
    #[inline(always)]
    pub fn await_default(&mut self) -> &mut Self {
        // The hook's list would take the place of the items that a `filter` hides from the caller.
        let is_stamped = self.rules.stamped_on.has(self.target.mode.action());
        if (is_stamped || !self.has_hidden_items()) && self.takes_default() {
            self.given.marked().effect = Effect::AwaitDefault;
        }
        self
    }

    /// Takes the default that a hook has given.
    #[inline]
    pub fn fill(&mut self, value: T) -> &mut Self {
        self.given.set(value);
        self.note(|| Outcome::Replaced(Node::unknown("a hook has given the value").into()));
        self
    }

    /// Notes the value as hooks have left it, for the keywords about the whole object.
    pub fn note_value(&mut self) -> &mut Self
    where
        T: Encode,
    {
        if let (Some(value), Effect::Store, Some(_)) =
            (self.given.get(), self.given.effect(), &self.v.node)
        {
            let node = Node::record(|w| value.encode(w));
            self.note(|| Outcome::Replaced(node.into()));
        }
        self
    }

    /// Notes what cleaning has made of the value, for the keywords about what holds it.
    pub fn note_cleaning(&mut self, paths: &[CleanedAt<'_>]) -> &mut Self {
        if self.v.node.is_some() && self.given.has_value() && self.given.effect() == Effect::Store {
            self.at(|v, _, _| v.node.iter_mut().for_each(|node| node.clean(paths)));
        }
        self
    }

    /// Merges the patch of a value that has no properties of its own with the stored value.
    #[inline(always)]
    pub fn merge(&mut self, read: impl FnOnce(&mut Reader<'_>) -> Option<T>) -> &mut Self {
        if self.given.take_patch().is_some() {
            self.slowly(|own| {
                own.load_sent();
                own.load_stored();
                let is_seen = own.is_seen();
                own.at(|v, given, stored| given.marked().value = v.merged(stored, is_seen, read));
                if !own.given.has_value() {
                    own.given.invalidate();
                }
            });
        }
        self
    }

    /// For a group that the request leaves out, so that its properties take their defaults.
    pub fn imply_group(&mut self) -> &mut Self
    where
        T: Changes,
    {
        if self.takes_default() {
            empty_group(Presence::Implied).into_iter().for_each(|group| self.given.set(group));
            let empty = || Node::from(Content::Object(Members::new()));
            self.at(|v, _, _| v.node.iter_mut().for_each(|node| **node = empty()));
        }
        self
    }

    /// Adds the stored entries that a patch leaves alone to its map, so that hooks see the whole
    /// map, and passes that through `validate`. An entry that is not valid is left out. Those
    /// that `validate` does not change stay in the model as they are.
    pub fn complete_map<E: Encode>(
        &mut self,
        map_of: fn(&mut T) -> Option<&mut Map<E>>,
        read: impl Fn(&mut Reader<'_>) -> Option<E>,
        validate: impl FnOnce(&mut Validation, T) -> Option<T>,
    ) -> &mut Self {
        let identity = |value: &E| Node::record(|w| value.encode(w)).identity(Comparison::Json);
        let (mut untouched, stored) =
            (Vec::new(), self.loaded.as_ref().and_then(|own| own.stored.as_ref()));
        let (value, details) = self.given.split();
        if let Some(map) = value.and_then(map_of)
            && let Some(Keep::Entries { named, unnamed }) = details.map(|own| &own.keep)
        {
            let mut whole = Map::new();
            let order: Vec<String> = map.keys().cloned().collect();
            for (key, stored) in stored.and_then(Node::members).into_iter().flatten() {
                let stays = named.get(key).map_or(*unnamed, |keep| matches!(keep, Keep::All));
                let decoded = || read::document(&stored.to_json(), self.v.limits, &read).ok();
                let is_readable = stays && stored.failure().is_none();
                let Some(value) = map.swap_remove(key).or_else(|| is_readable.then(decoded)?)
                else {
                    continue;
                };
                untouched.extend(stays.then(|| (key.clone(), identity(&value))));
                whole.insert(key.clone(), value);
            }
            whole.extend(order.iter().filter_map(|key| map.swap_remove_entry(key)));
            *map = whole;
        }
        self.validate(validate);
        let (value, details) = self.given.split();
        if let Some(map) = value.and_then(map_of)
            && let Some(Keep::Entries { named, .. }) = details.map(|own| &mut own.keep)
        {
            for (key, before) in untouched {
                let is_same = map.get(&key).is_some_and(|value| identity(value) == before);
                named.insert(key, if is_same { Keep::All } else { Keep::Nothing });
            }
        }
        self
    }
}

#[allow(missing_docs)]
impl<C: Changes, T> Property<'_, '_, C, Map<T>> {
    /// For additional properties: an object that is given whole, and has none, drops the stored
    /// ones.
    #[inline]
    pub fn imply_others(&mut self) -> &mut Self {
        if self.is_left_out_of_whole() {
            self.given.set(Map::new());
        }
        self
    }
}
