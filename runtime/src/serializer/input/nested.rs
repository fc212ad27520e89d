//! Which model does a nested object of a request mean: an existing one, or a new one?

use std::cell::{Cell, OnceCell, RefCell};
use std::collections::{HashMap, HashSet};

use super::lookup::does_not_exist;
use super::target::{Mode, Presence, Scope, Target};
use super::valid::Changes;
use super::validation::Validation;
use crate::serializer::convert::{KeyText, key_text};
use crate::serializer::output::Writes;
use crate::serializer::output::json_column::{Held, Nests};
use crate::{Code, Fault, HookError};

/// Where the stored models of a property are among its lists and maps.
#[derive(Default)]
pub(crate) struct Layout {
    kind: LayoutKind,
    /// The index of the first model in it.
    first_model: usize,
    /// The request cannot reach it: a `filter` hides it, or a patch does not name its key.
    pub(crate) stays: Cell<bool>,
}

#[derive(Default)]
enum LayoutKind {
    #[default]
    Nothing,
    /// By its index among the models.
    Model(usize),
    Items(Vec<Layout>),
    Entries(indexmap::IndexMap<String, Layout>),
}

impl Layout {
    pub(crate) fn items(&self) -> &[Self] {
        if let LayoutKind::Items(items) = &self.kind { items } else { &[] }
    }

    pub(crate) fn entries(&self) -> Option<&indexmap::IndexMap<String, Self>> {
        if let LayoutKind::Entries(entries) = &self.kind { Some(entries) } else { None }
    }

    /// Adds the models that the request can reach.
    fn reachable(&self, found: &mut Vec<usize>) {
        match &self.kind {
            _ if self.stays.get() => {}
            LayoutKind::Nothing => {}
            LayoutKind::Model(index) => found.push(*index),
            LayoutKind::Items(items) => items.iter().for_each(|item| item.reachable(found)),
            LayoutKind::Entries(all) => all.values().for_each(|value| value.reachable(found)),
        }
    }
}

/// The stored models inside one property, and those that a request may link there.
pub struct NestedModels<'m, C: Changes> {
    models: Vec<Held<'m, C::Model>>,
    /// Why some stored model cannot be read.
    failure: RefCell<Option<HookError>>,
    layout: Layout,
    by_key: OnceCell<HashMap<String, Namesakes>>,
    linkable: Option<Linkable<'m, C::Model>>,
    /// Each with the number of its [`Siblings`].
    seen_keys: RefCell<HashSet<(usize, String)>>,
    meant: RefCell<HashSet<usize>>,
}

/// The stored models that have one key. It can stand once in each list and in each map entry.
#[derive(Default)]
struct Namesakes {
    /// The indices of those that the request can reach, ascending.
    reachable: Vec<usize>,
}

impl Namesakes {
    /// The one that is stored among these siblings, or else one that is moved there.
    fn nearest(&self, siblings: Siblings) -> Option<usize> {
        let before = self.reachable.partition_point(|&index| index < siblings.first_model);
        self.reachable.get(before).or(self.reachable.first()).copied()
    }
}

/// The list or the map entry that an object is in.
#[derive(Clone, Copy, Default)]
pub(crate) struct Siblings {
    /// It tells this one from the others in the request.
    number: usize,
    /// The index of the first model that is stored there.
    first_model: usize,
}

impl Validation {
    pub(crate) fn siblings(&mut self, stored: Option<&Layout>) -> Siblings {
        self.containers += 1;
        Siblings {
            number: self.containers,
            first_model: stored.map_or(0, |layout| layout.first_model),
        }
    }
}

/// Models by key, and the `filter` that they must pass.
type Linkable<'m, M> = (&'m HashMap<String, M>, &'m dyn Fn(&M) -> bool);

/// What an object means.
pub(crate) enum Meant<'m, M> {
    Stored(usize),
    Linked(&'m M),
    New,
}

impl<C: Changes> Default for NestedModels<'_, C> {
    fn default() -> Self {
        Self {
            models: Vec::new(),
            failure: RefCell::default(),
            layout: Layout::default(),
            by_key: OnceCell::new(),
            linkable: None,
            seen_keys: RefCell::default(),
            meant: RefCell::default(),
        }
    }
}

#[allow(missing_docs)]
impl<'m, C: Changes> NestedModels<'m, C> {
    /// Adds a stored model.
    pub fn push(&mut self, model: &'m C::Model) {
        self.push_field::<crate::serializer::output::Same>(model);
    }

    /// Adds the model that a field holds.
    pub fn push_field<How>(&mut self, field: &'m (impl Nests<C::Model, How> + ?Sized)) {
        match field.nested() {
            Ok(None) => {}
            Ok(Some(model)) => {
                self.layout.kind = LayoutKind::Model(self.models.len());
                self.models.push(model);
            }
            Err(error) => *self.failure.get_mut() = Some(error),
        }
    }

    /// Adds the models in a stored list.
    pub fn push_items<T>(&mut self, items: impl Iterator<Item = T>, push: impl Fn(&mut Self, T)) {
        let layouts = items.map(|item| self.layout_of(|models| push(models, item))).collect();
        self.layout.kind = LayoutKind::Items(layouts);
    }

    /// Adds the models in a stored map.
    pub fn push_entries<K: Writes<KeyText, How>, T, How>(
        &mut self,
        entries: impl Iterator<Item = (K, T)>,
        push: impl Fn(&mut Self, T),
    ) {
        let entry = |(key, value): (K, T)| {
            Ok((key_text(&key)?, self.layout_of(|models| push(models, value))))
        };
        match entries.map(entry).collect::<Result<_, crate::EncodeError>>() {
            Ok(layouts) => self.layout.kind = LayoutKind::Entries(layouts),
            Err(error) => *self.failure.get_mut() = Some(error.into()),
        }
    }

    /// What guards a model that cannot be read is not known, so the request cannot go on.
    fn descend(&self, v: &mut Validation) -> Option<()> {
        v.failure = v.failure.take().or_else(|| self.failure.take());
        v.descend()
    }

    fn layout_of(&mut self, push: impl FnOnce(&mut Self)) -> Layout {
        let first_model = self.models.len();
        push(self);
        Layout { first_model, ..std::mem::take(&mut self.layout) }
    }

    /// Lets a key name a model that the parent does not have yet, if it passes the `filter`.
    pub fn link(
        &mut self,
        found: &'m HashMap<String, C::Model>,
        filter: &'m dyn Fn(&C::Model) -> bool,
    ) {
        self.linkable = Some((found, filter));
    }

    /// The scope for the property's value, once all models have been added.
    pub fn scope<'s>(&'s self, scope: Scope<'s>) -> Scope<'s> {
        for &index in scope.listing.iter().flat_map(|listing| &listing.hidden) {
            self.layout.items().get(index).into_iter().for_each(|item| item.stays.set(true));
        }
        Scope { layout: Some(&self.layout), ..scope }
    }

    fn reachable(&self) -> Vec<usize> {
        let mut found = Vec::new();
        self.layout.reachable(&mut found);
        found
    }

    /// What an object with a key means. `None` if a fault has been reported.
    pub(crate) fn find(
        &self,
        v: &mut Validation,
        siblings: Siblings,
        key: String,
    ) -> Option<Meant<'m, C::Model>> {
        let (name, is_writable) = C::KEY?;
        let by_key = self.by_key.get_or_init(|| {
            let reachable: HashSet<usize> = self.reachable().into_iter().collect();
            let mut by_key: HashMap<String, Namesakes> = HashMap::new();
            for (index, model) in self.models.iter().enumerate() {
                if let Some(key) = C::key_of(model) {
                    by_key.entry(key).or_default().reachable.extend(reachable.get(&index));
                }
            }
            by_key
        });
        let linked = self.linkable.and_then(|(found, filter)| Some((found.get(&key)?, filter)));
        let taken = || Fault::new(Code::Unique, "Another object has this key.");
        let meant = match (by_key.get(&key).map(|all| all.nearest(siblings)), linked) {
            (Some(Some(index)), _) => Ok(Meant::Stored(index)),
            (None, Some((model, filter))) if filter(model) => Ok(Meant::Linked(model)),
            (None, None) if is_writable => Ok(Meant::New),
            _ if is_writable => Err(taken()),
            _ => Err(does_not_exist()),
        };
        let repeated = || Fault::new(Code::Unique, "An earlier item has this key.");
        let meant = if self.seen_keys.borrow_mut().insert((siblings.number, key)) {
            meant
        } else {
            Err(repeated())
        };
        meant.map_err(|fault| v.report(fault.at(name))).ok()
    }

    /// The target of a nested object, unless it cannot be checked further.
    pub fn target<'s>(
        &'s self,
        v: &mut Validation,
        scope: Scope<'s>,
        changes: &mut C,
    ) -> Option<Target<'s, C>>
    where
        C::Model: Clone,
    {
        if changes.draft().is_some_and(|draft| draft.is_broken) {
            return None;
        }
        self.descend(v)?;
        let key = changes.key();
        let has_key = key.is_some();
        let meant = match (key, scope.layout.map(|layout| &layout.kind)) {
            (Some(key), _) => key.and_then(|key| self.find(v, scope.siblings, key)),
            (None, Some(LayoutKind::Model(index))) => Some(Meant::Stored(*index)),
            (None, _) => Some(Meant::New),
        };
        let existing = match meant {
            Some(Meant::Stored(index)) => {
                self.meant.borrow_mut().insert(index);
                Some(&*self.models[index])
            }
            Some(Meant::Linked(model)) => Some(model),
            Some(Meant::New) | None => None,
        };
        let (mut presence, mut is_only_a_key) = (Presence::Whole, false);
        if let Some(draft) = changes.draft() {
            (draft.base, draft.is_lost) = (existing.cloned(), meant.is_none());
            (presence, is_only_a_key) = (draft.presence, has_key && draft.members == 1);
        }
        let mode = match existing {
            None => Mode::Create,
            Some(_) if presence == Presence::Partial || is_only_a_key => Mode::Update,
            Some(_) if has_key && !scope.is_variant && !scope.inherited.in_patch => Mode::Replace,
            Some(_) => scope.mode,
        };
        meant.map(|_| Target::new(existing, mode, scope.at, scope.inherited, presence))
    }

    /// The targets of the stored models that no object of the request has meant.
    pub fn removed<'s>(&'s self, v: &mut Validation, scope: Scope<'s>) -> Vec<Target<'s, C>> {
        if self.descend(v).is_none() {
            return Vec::new();
        }
        let meant = self.meant.borrow();
        let removed = self.reachable().into_iter().filter(|index| !meant.contains(index));
        removed.map(|index| scope.removing(&*self.models[index])).collect()
    }
}
