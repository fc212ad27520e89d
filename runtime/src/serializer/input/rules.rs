//! What the spec says of one property of a request, as far as it needs no hook.

/// What is being done with an object.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Action {
    /// A new model is made.
    Create,
    /// An existing one gets a whole input, as by PUT.
    Replace,
    /// An existing one gets a part, as by PATCH.
    Update,
}

/// A set of actions.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Actions(u8);

impl Actions {
    const fn of(mut actions: &[Action]) -> Self {
        let mut bits = 0;
        while let [action, rest @ ..] = actions {
            bits |= 1 << *action as u8;
            actions = rest;
        }
        Self(bits)
    }

    #[inline(always)]
    pub(crate) fn has(self, action: Action) -> bool {
        self.0 & (1 << action as u8) != 0
    }

    #[inline(always)]
    pub(crate) fn is_empty(self) -> bool {
        self.0 == 0
    }
}

/// A constant of a generated `…Changes` type. Each step that gets it is inlined, so the compiler
/// settles whatever depends on it alone.
#[derive(Clone, Copy)]
pub struct PropertyRules {
    /// Its place among the properties of the schema.
    pub(crate) index: usize,
    pub(crate) key: &'static str,
    /// Its index among the properties that replies have, if it is one of those.
    pub(crate) member: Option<usize>,
    pub(crate) required_on: Actions,
    pub(crate) writable_on: Actions,
    /// The writable views that leave it out.
    pub(crate) closed_in_views: &'static [usize],
    /// Whether a request that has it where it is not writable is refused. Otherwise it is ignored.
    pub(crate) refuses: bool,
    pub(crate) default: Option<&'static str>,
    /// The actions in which it takes its default although no request can have it.
    pub(crate) stamped_on: Actions,
    pub(crate) is_key: bool,
    /// Whether a hook decides what a reply has of it, or a reply has it in another form.
    pub(crate) is_veiled: bool,
    /// It stands for the members that the schema does not name.
    pub(crate) is_others: bool,
    /// Whether it holds objects that have rules of their own.
    pub(crate) holds_objects: bool,
    /// Only for `compat`.
    pub(crate) needs_model: bool,
}

/// The rules of an optional property that any request may set, and that no reply has. `index` is
/// its place among the properties of the schema.
pub const fn rules(index: usize, key: &'static str) -> PropertyRules {
    PropertyRules {
        index,
        key,
        member: None,
        required_on: Actions::of(&[]),
        writable_on: Actions::of(&[Action::Create, Action::Replace, Action::Update]),
        closed_in_views: &[],
        refuses: false,
        default: None,
        stamped_on: Actions::of(&[]),
        is_key: false,
        is_veiled: false,
        is_others: false,
        holds_objects: false,
        needs_model: false,
    }
}

#[allow(missing_docs, reason = "each sets the field of its name")]
impl PropertyRules {
    pub const fn shown(self, member: usize) -> Self {
        Self { member: Some(member), ..self }
    }

    /// Required on create and on replace.
    pub const fn required(self) -> Self {
        self.required_on(&[Action::Create, Action::Replace])
    }

    pub const fn required_on(self, actions: &[Action]) -> Self {
        Self { required_on: Actions::of(actions), ..self }
    }

    pub const fn read_only(self) -> Self {
        self.writable_on(&[])
    }

    pub const fn writable_on(self, actions: &[Action]) -> Self {
        Self { writable_on: Actions::of(actions), ..self }
    }

    pub const fn closed_in_views(self, closed_in_views: &'static [usize]) -> Self {
        Self { closed_in_views, ..self }
    }

    pub const fn refuses(self) -> Self {
        Self { refuses: true, ..self }
    }

    pub const fn default(self, json: &'static str) -> Self {
        Self { default: Some(json), ..self }
    }

    pub const fn stamped_on(self, actions: &[Action]) -> Self {
        Self { stamped_on: Actions::of(actions), ..self }
    }

    pub const fn key(self) -> Self {
        Self { is_key: true, ..self }
    }

    pub const fn veiled(self) -> Self {
        Self { is_veiled: true, ..self }
    }

    pub const fn others(self) -> Self {
        Self { is_others: true, ..self }
    }

    pub const fn holds_objects(self) -> Self {
        Self { holds_objects: true, ..self }
    }
}
