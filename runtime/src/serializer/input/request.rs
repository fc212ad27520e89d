//! One request on its way from bytes to a validated input.

use smallvec::SmallVec;

use super::draft::Reading;
use super::envelope::Contents;
use super::error::InputError;
use super::fields::{Fit, Fitting, Walk};
use super::rules::Action;
use super::target::{Inherited, Mode, Presence, Target};
use super::tree::Node;
use super::valid::{Bulk, Changes, Creation, Patch, Update};
use super::validation::Validation;
use crate::json::limits::StackGuard;
use crate::json::read::{self, Source};
use crate::serializer::convert::{Kept, Results};
use crate::serializer::output::Plan;
use crate::{Errors, Fault, Reader};

/// One object at the top of a request. It is as large as a `Creation`, so a list of these becomes a
/// list of those where it lies.
pub(crate) struct Item<C> {
    /// `None` once a validator has refused it.
    pub(crate) changes: Option<C>,
    pub(crate) kept: Option<Box<Kept>>,
}

/// What is known of an [`Item`].
#[derive(Clone, Copy)]
pub(crate) struct Standing {
    /// The index of the model that it means, unless its mode is `Create`.
    pub(crate) model: usize,
    /// `None` if it cannot be checked further.
    pub(crate) mode: Option<Mode>,
    /// Whether it has had no fault so far.
    pub(crate) is_faultless: bool,
}

/// The drafts of one request, and its faults so far.
///
/// A serializer's method makes one, has it read the request, takes it through the steps of its
/// `run`, and then asks for the result. It is large, so all of this is done where it lies.
pub struct Incoming<'m, C: Changes> {
    pub(crate) plan: &'m Plan<'m>,
    pub(crate) contents: Contents<'m>,
    pub(crate) items: SmallVec<[Item<C>; 1]>,
    pub(crate) standings: SmallVec<[Standing; 1]>,
    pub(crate) is_list: bool,
    pub(crate) models: &'m [C::Model],
    /// The indices of the models that a bulk change deletes.
    pub(crate) deletes: Vec<usize>,
    /// The faults so far.
    pub validation: Validation,
}

#[allow(missing_docs)]
impl<'m, C: Changes> Incoming<'m, C> {
    #[inline]
    pub fn new(plan: &'m Plan<'m>) -> Self {
        Self {
            plan,
            contents: Contents::default(),
            // A draft is large, so the place for one is made here, and it is read into that.
            items: SmallVec::from_buf([Item { changes: None, kept: None }]),
            standings: SmallVec::new(),
            is_list: false,
            models: &[],
            deletes: Vec::new(),
            validation: Validation::new(plan.limits),
        }
    }

    /// Decodes as much as can be. Fails only if there is nothing to go on with.
    #[inline]
    pub(crate) fn decode(
        &mut self,
        json: &'m [u8],
        read: impl FnOnce(&mut Self, &mut Reader<'m>) -> Option<()>,
    ) -> Result<(), Errors> {
        let limits = self.plan.limits;
        self.contents.open(read::as_text(json, limits)?, self.plan.envelope, limits)?;
        let mut reader = Reader::new(self.contents.text, limits);
        let is_all_new = self.models.is_empty() && !C::LINKS_MODELS;
        reader.source = if is_all_new { Source::Creation } else { Source::Change };
        let outcome = read(self, &mut reader);
        reader.end();
        if outcome.is_none() || !reader.is_reading() {
            // A list that is too long for its envelope may have no fault of its own.
            let is_faultless = reader.is_reading() && reader.problems.is_empty();
            let is_explained = is_faultless && !self.contents.is_valid();
            let errors = if is_explained { Errors::default() } else { reader.into_errors() };
            return Err(self.contents.complete(errors, limits));
        }
        std::mem::swap(&mut self.validation.problems, &mut reader.problems);
        Ok(())
    }

    /// Reads one object, and tells its standing.
    #[inline]
    fn read_into(
        place: &mut Option<C>,
        r: &mut Reader<'_>,
        reading: Reading,
        mode: Mode,
    ) -> Option<Standing> {
        let problems = r.problems.len();
        std::mem::forget(std::mem::replace(place, C::blank(reading)));
        match place {
            Some(changes) => changes.read_members(r, reading),
            None => *place = C::read(r, reading),
        }
        let is_broken = place.as_mut()?.draft().is_some_and(|draft| draft.is_broken);
        let mode = Some(mode).filter(|_| !is_broken);
        Some(Standing { model: 0, mode, is_faultless: r.problems.len() == problems })
    }

    #[inline]
    pub(crate) fn read_item(
        r: &mut Reader<'_>,
        reading: Reading,
        mode: Mode,
    ) -> Option<(Item<C>, Standing)> {
        let mut item = Item { changes: None, kept: None };
        let standing = Self::read_into(&mut item.changes, r, reading, mode)?;
        Some((item, standing))
    }

    /// Reads a request that is one object. For `Update`, the model need not be at hand.
    pub fn one(
        &mut self,
        action: Action,
        model: Option<&'m C::Model>,
        json: &'m [u8],
    ) -> Result<&mut Self, Errors> {
        let mode = match action {
            Action::Create => Mode::Create,
            Action::Replace => Mode::Replace,
            Action::Update => Mode::Update,
        };
        self.models = model.map_or(&[], std::slice::from_ref);
        self.decode(json, |own, r| {
            let place = &mut own.items.first_mut()?.changes;
            own.standings.push(Self::read_into(
                place,
                r,
                Reading::top(mode == Mode::Update),
                mode,
            )?);
            Some(())
        })?;
        Ok(self)
    }

    /// Whether some object of the request passes a test.
    #[inline]
    pub fn has(&self, test: impl Fn(&C) -> bool) -> bool {
        self.items.iter().any(|item| item.changes.as_ref().is_some_and(&test))
    }

    #[inline]
    fn inherited(&self, mode: Mode) -> Inherited<'m> {
        let (text, in_patch) = (self.contents.text, mode == Mode::Update);
        Inherited { text, in_patch, is_seen: true, guards_removal: true }
    }

    /// Calls `visit` for each object that can be checked.
    #[inline]
    pub(crate) fn each(
        &mut self,
        mut visit: impl FnMut(&mut Item<C>, &mut Standing, &mut Validation, Target<'m, C>),
    ) {
        // A future may have moved to another thread since the last time.
        self.validation.stack = StackGuard::new(self.validation.limits.stack_bytes);
        let (top, at, is_list) = (self.inherited(Mode::Create), self.plan.root(), self.is_list);
        for (index, (item, standing)) in self.items.iter_mut().zip(&mut self.standings).enumerate()
        {
            let Some(mode) = standing.mode else { continue };
            let inherited = Inherited { in_patch: mode == Mode::Update, ..top };
            let presence = if mode == Mode::Update { Presence::Partial } else { Presence::Whole };
            let existing = self.models.get(standing.model).filter(|_| mode != Mode::Create);
            let is_matched = is_list && existing.is_some();
            let target =
                Target { is_matched, ..Target::new(existing, mode, at, inherited, presence) };
            self.validation.at_top(is_list.then_some(index), |v| visit(item, standing, v, target));
        }
    }

    /// Calls `gather` for each object, to note the keys that are to be looked up.
    pub fn gather(&mut self, mut gather: impl FnMut(&mut C, &mut Validation)) {
        self.each(|item, _, v, _| item.changes.iter_mut().for_each(|changes| gather(changes, v)));
    }

    /// Has `check` follow the JSON of the whole request. It is for a union, whose variants have no
    /// property that would do so.
    pub fn follow(&mut self) {
        let node = Node::parse(self.contents.text, self.validation.limits);
        self.validation.node = Some(Box::new(node));
    }

    /// Calls `check` for each object.
    #[inline]
    pub fn check(&mut self, mut check: impl FnMut(&mut C, &mut Validation, Target<'m, C>)) {
        // A draft has no room for an offset past that.
        if u32::try_from(self.contents.text.len()).is_err() {
            self.follow();
        }
        self.each(|item, standing, v, target| {
            let Some(changes) = &mut item.changes else { return };
            standing.is_faultless &= v.passes(|v| check(changes, v, target));
        });
        self.validation.node = None;
    }

    /// Passes each valid value through `validate`. It is for a union, whose variants have no
    /// property that would do so.
    pub fn validate(
        &mut self,
        validate: impl Fn(&mut Validation, C, Option<&'m C::Model>) -> Option<C>,
    ) {
        self.each(|item, standing, v, target| {
            if standing.is_faultless {
                item.changes =
                    item.changes.take().and_then(|own| validate(v, own, target.existing));
            }
        });
    }

    /// Checks each value against the type of its field. No hook may change a value after this.
    #[inline]
    pub fn fit(&mut self)
    where
        C: Fit,
    {
        self.walk(Walk::Checking, None);
    }

    /// With `keeper`, each object gets such a thing for the results of its conversions.
    #[inline]
    pub(crate) fn walk(&mut self, walk: Walk, keeper: Option<fn() -> Box<dyn Results>>)
    where
        C: Fit,
    {
        self.each(|item, _, v, target| {
            let Some(changes) = &mut item.changes else { return };
            if let Some(keeper) = keeper {
                item.kept.get_or_insert_with(|| Kept::new(keeper()));
            }
            let keeper = item.kept.as_ref().filter(|_| keeper.is_some()).map(|kept| &*kept.results);
            changes.fit(&mut Fitting::new(v, target.inherited.text, walk, keeper));
            if let Some(collected) = &mut v.collected {
                collected.hand_over(&mut item.kept);
            }
        });
    }

    #[inline]
    fn is_valid(&self) -> bool {
        self.validation.is_clear()
            && self.contents.is_valid()
            && self.items.iter().all(|item| item.changes.as_ref().is_some_and(C::is_valid))
    }

    /// The values for the `before-store` hook of this number. A request with a fault has none.
    pub fn before_store<T: 'static>(&mut self, hook: usize) -> Vec<&mut T> {
        let is_valid = self.is_valid();
        let pending = self.validation.collected.iter_mut().flat_map(|own| &mut own.pending);
        let own = pending.filter(|(number, _)| is_valid && *number == hook);
        own.filter_map(|(_, value)| value.downcast_mut()).collect()
    }

    /// Puts what these hooks have given into the drafts. If that does not fit, a hook has failed.
    pub fn take_results(&mut self)
    where
        C: Fit,
    {
        self.take_results_with(None);
    }

    pub(crate) fn take_results_with(&mut self, keeper: Option<fn() -> Box<dyn Results>>)
    where
        C: Fit,
    {
        if self.is_valid() {
            self.walk(Walk::Replacing, keeper);
            if !self.validation.is_clear() {
                let unfit =
                    |errors| format!("the model cannot hold what `before-store` gave: {errors}");
                let errors = self.validation.take_errors(self.contents.text);
                self.validation.failure =
                    Some(errors.map_or_else(|own| own, |own| unfit(own).into()));
            }
        }
    }

    /// The targets of the models that the request deletes.
    pub fn deleted(&self) -> Vec<Target<'m, C>> {
        let (at, inherited) = (self.plan.root(), self.inherited(Mode::Overwrite));
        let target = |&index: &usize| {
            Target::new(Some(&self.models[index]), Mode::Overwrite, at, inherited, Presence::Whole)
        };
        self.deletes.iter().map(target).collect()
    }

    #[inline]
    fn finish(&mut self) -> Result<(), InputError> {
        if self.is_valid() { Ok(()) } else { Err(self.refusal()) }
    }

    #[cold]
    fn refusal(&mut self) -> InputError {
        match self.validation.take_errors(self.contents.text) {
            Ok(errors) => match self.contents.complete(errors, self.validation.limits) {
                errors if errors.is_empty() => unreadable(),
                errors => errors.into(),
            },
            Err(failure) => InputError::Hook(failure),
        }
    }

    #[inline(always)]
    fn finish_one<T>(&mut self, wrap: fn(C, Option<Box<Kept>>) -> T) -> Result<T, InputError> {
        self.finish()?;
        let Some(Item { changes, kept }) = self.items.first_mut() else { return Err(unreadable()) };
        changes.take().map(|changes| wrap(changes, kept.take())).ok_or_else(unreadable)
    }

    #[inline]
    pub fn creation(&mut self) -> Result<Creation<C>, InputError> {
        self.finish_one(Creation)
    }

    #[inline]
    pub fn update(&mut self) -> Result<Update<C>, InputError> {
        self.finish_one(Update)
    }

    #[inline]
    pub fn patch(&mut self) -> Result<Patch<C>, InputError> {
        self.finish_one(Patch)
    }

    pub fn creations(&mut self) -> Result<Vec<Creation<C>>, InputError> {
        self.finish()?;
        let items = std::mem::take(&mut self.items).into_vec().into_iter();
        Ok(items.filter_map(|item| Some(Creation(item.changes?, item.kept))).collect())
    }

    pub fn bulk(&mut self) -> Result<Bulk<C>, InputError> {
        self.finish()?;
        let is_new = |standing: &Standing| standing.mode == Some(Mode::Create);
        let changed = self.standings.iter().filter(|own| !is_new(own)).count();
        let (mut updates, mut standings) = (Vec::with_capacity(changed), self.standings.iter());
        let items = std::mem::take(&mut self.items).into_vec().into_iter();
        let creation = |Item { changes, kept }| match (standings.next()?, changes?) {
            (standing, changes) if is_new(standing) => Some(Creation(changes, kept)),
            (standing, changes) => {
                updates.push((standing.model, Update(changes, kept)));
                None
            }
        };
        let mut creates: Vec<_> = items.filter_map(creation).collect();
        if changed > 0 {
            creates.shrink_to_fit();
        }
        Ok(Bulk { creates, updates, deletes: std::mem::take(&mut self.deletes) })
    }
}

fn unreadable() -> InputError {
    Errors::from(Fault::invalid("The value could not be read.")).into()
}
