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

/// A row of the table that each generated `…Changes` type has.
#[derive(Clone, Copy)]
pub struct PropertyRules {
    pub(crate) key: &'static str,
    /// Its index among the properties that replies have, if it is one of those.
    pub(crate) member: Option<usize>,
    pub(crate) required_on: &'static [Action],
    pub(crate) writable_on: &'static [Action],
    /// The writable views that leave it out.
    pub(crate) closed_in_views: &'static [usize],
    /// Whether a request that has it where it is not writable is refused. Otherwise it is ignored.
    pub(crate) refuses: bool,
    pub(crate) default: Option<&'static str>,
    /// The actions in which it takes its default although no request can have it.
    pub(crate) stamped_on: &'static [Action],
    pub(crate) is_key: bool,
    /// Whether a hook decides what a reply has of it, or a reply has it in another form.
    pub(crate) is_veiled: bool,
    /// It stands for the members that the schema does not name.
    pub(crate) is_others: bool,
    /// Whether it holds objects that have rules of their own.
    pub(crate) holds_objects: bool,
    /// Whether a PATCH that has it cannot be validated without the stored model.
    pub(crate) needs_model: bool,
}

#[allow(missing_docs, reason = "each sets the field of its name")]
impl PropertyRules {
    /// An optional property that any request may set, and that no reply has.
    pub const fn new(key: &'static str) -> Self {
        Self {
            key,
            member: None,
            required_on: &[],
            writable_on: &[Action::Create, Action::Replace, Action::Update],
            closed_in_views: &[],
            refuses: false,
            default: None,
            stamped_on: &[],
            is_key: false,
            is_veiled: false,
            is_others: false,
            holds_objects: false,
            needs_model: false,
        }
    }

    pub const fn shown(self, member: usize) -> Self {
        Self { member: Some(member), ..self }
    }

    /// Required on create and on replace.
    pub const fn required(self) -> Self {
        self.required_on(&[Action::Create, Action::Replace])
    }

    pub const fn required_on(self, required_on: &'static [Action]) -> Self {
        Self { required_on, ..self }
    }

    pub const fn read_only(self) -> Self {
        self.writable_on(&[])
    }

    pub const fn writable_on(self, writable_on: &'static [Action]) -> Self {
        Self { writable_on, ..self }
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

    pub const fn stamped_on(self, stamped_on: &'static [Action]) -> Self {
        Self { stamped_on, ..self }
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

    pub const fn needs_model(self) -> Self {
        Self { needs_model: true, ..self }
    }

    pub const fn holds_objects(self) -> Self {
        Self { holds_objects: true, ..self }
    }
}
