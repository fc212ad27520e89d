//! How a request is read, validated and stored in a model.

use std::rc::Rc;

use serde_json::Value as Json;

use super::{
    Changeset, Column, Construction, FieldCheck, HookRef, SerializerId, ServerField, Slot, Store,
    Target, Validation, ValueType, Way, Write,
};
use crate::ir::{self, Cleaning, LeftOut, Literal, Messages, Rules, Type, TypeId};
use crate::schema::Pattern;
pub(crate) use crate::schema::settings::Action;

#[derive(Default)]
pub(crate) struct Input {
    /// Of an object: all its properties, also the read-only ones.
    pub(crate) properties: Vec<Property>,
    /// Of an object: what validation does, in order.
    pub(crate) stages: Vec<Stage>,
    /// The variants of a union, or the slots of a tuple.
    pub(crate) parts: Vec<Part>,
    /// For the variants of a union that a request is.
    pub(crate) validation: Option<Validation>,
    /// Of a union or a tuple: when the steps inside it need its JSON.
    pub(crate) parts_need: Located,
    pub(crate) refusal: LeftOut,
    pub(crate) is_closed: bool,
    /// The keywords about the whole value.
    pub(crate) checks: Vec<ir::Step>,
    pub(crate) key: Option<Key>,
    /// The fields of a new model that no request gives.
    pub(crate) server_fields: Vec<ServerField>,
    /// Of a union: whether a model of any variant has all of those, so that a request may change
    /// its variant.
    pub(crate) carries_server_fields: bool,
    /// How a model is built, if the spec says so.
    pub(crate) construction: Option<Construction>,
    pub(crate) changesets: Vec<Changeset>,
    pub(crate) field_checks: Vec<FieldCheck>,
    /// Whether some PATCH can be validated without the stored model.
    pub(crate) takes_patches_alone: bool,
    /// What is checked and freed when a request removes a model.
    pub(crate) removal: Vec<Removal>,
    /// Whether it stands inside another, which then has it make its own model.
    pub(crate) is_nested: bool,
    /// Whether validation reads what a model holds, as JSON.
    pub(crate) reads_stored: bool,
    /// The types for a whole input and for a patch, if it is public.
    pub(crate) request_types: Option<(TypeId, TypeId)>,
    /// Whether its serializer has the methods that read a request.
    pub(crate) reads_requests: bool,
}

pub(crate) struct Property {
    pub(crate) key: Rc<str>,
    pub(crate) name: String,
    pub(crate) rules: Rc<Rules>,
    /// Its index among the members of the output.
    pub(crate) member: Option<usize>,
    /// Set if it stands for the members that the schema does not name.
    pub(crate) others: Option<OtherKeys>,
    pub(crate) constant_default: Option<Json>,
    /// Whether a reply may have it in another form than the model, or for some callers not at all.
    pub(crate) is_veiled: bool,
    /// Whether a PATCH that has it cannot be validated without the stored model.
    pub(crate) needs_model: bool,
    /// Writes what the model holds. `None` if it has no field for it.
    pub(crate) stored: Option<Write>,
    /// `None` if neither a request nor a default can set it.
    pub(crate) draft: Option<DraftField>,
}

pub(crate) enum OtherKeys {
    Matching(Pattern),
    All,
}

/// A field of the `…Changes` struct.
pub(crate) struct DraftField {
    pub(crate) ty: ValueType,
    pub(crate) setter: Setter,
    pub(crate) located: Located,
    /// Whether the faults of its value wait until it is known that it is not ignored.
    pub(crate) may_be_ignored: bool,
    /// Whether it is required of the object, where that decides between variants of a union.
    pub(crate) tells_variants_apart: bool,
    /// In order.
    pub(crate) steps: Vec<Step>,
    /// The steps after its `default` hook has run.
    pub(crate) steps_after_default: Vec<Step>,
    pub(crate) nested: Option<Nested>,
    /// The look-up that finds the models which its keys name.
    pub(crate) lookup: Option<usize>,
    pub(crate) stores: Vec<Store>,
    /// An index into the module's list.
    pub(crate) before_store: Option<usize>,
}

/// When the reader notes where a value stands in the request, so that a step can go back to its JSON.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Located {
    #[default]
    Never,
    /// If cleaning has changed it, and a stored value may be compared with it.
    IfUntidy,
    /// If a stored value may be compared with it.
    IfStored,
    Always,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Setter {
    Client,
    /// It is read-only, but is read to tell which model a nested object means.
    Key,
    /// Only its default sets it.
    Server,
}

/// A method of the runtime's `Property`, which says what each does.
pub(crate) enum Step {
    Follow,
    Visible(HookRef),
    Writable(HookRef),
    /// Leads to the list, and has its order and its filters.
    Listing(Write),
    /// With the index of the key among the members of the related object.
    IgnoreKeylessObjects(usize),
    Links(usize),
    Identify,
    Admit,
    LeaveIfMatched,
    LeaveIfUnchanged(Located),
    ImplyGroup,
    ImplyOthers,
    Or(Literal),
    OrDefault,
    AwaitDefault,
    Clear {
        null_clears: bool,
        fields: Fields,
    },
    Require,
    RequireKey(Fields),
    NoteCleaning(Cleaning),
    Merge,
    Resolve(usize),
    /// `key` has the constraints of the related schema's property, and `validators` are its hooks.
    ResolveOrMake {
        lookup: usize,
        key: Type,
        validators: Vec<HookRef>,
        new: HookRef,
    },
    WithStored,
    WithStoredToMerge,
    FollowToMerge,
    Within,
    /// With the type of a value of the map.
    CompleteMap(ValueType, Option<Validation>),
    Validate(Validation),
    NoteValue,
}

/// The fields of the model that a property is stored in, to tell whether they can be emptied.
pub(crate) struct Fields {
    pub(crate) targets: Vec<Target>,
    /// Whether the schema admits an empty list or map, which such a field is left with.
    pub(crate) may_be_blank: bool,
}

/// One thing that validation does with an object. Properties are given by their indices.
pub(crate) enum Stage {
    ChooseView(HookRef),
    /// The steps of one property.
    Property(usize),
    /// With a look-up, the hook gives the related model.
    Default {
        property: usize,
        hook: HookRef,
        lookup: Option<usize>,
    },
    ValidateNested {
        property: usize,
        hook: HookRef,
    },
    /// `needs` are the properties that must be valid for it to run. `None` means all.
    Rule {
        hook: HookRef,
        needs: Option<Vec<usize>>,
    },
    Unique(UniqueSet),
    /// Completes the object with what is stored, and runs its checks.
    Finish {
        /// Whether no check, here or further out, looks at the values of its members.
        keys_only: bool,
    },
    Messages {
        property: usize,
        messages: Messages,
    },
}

/// A variant of a union, or a slot of a tuple.
pub(crate) struct Part {
    pub(crate) name: String,
    pub(crate) slot: Slot,
    /// Of an optional slot it is an `Option`, and of the further items a list.
    pub(crate) ty: ValueType,
    /// Writes one stored value.
    pub(crate) stored: Write,
    pub(crate) column: Column,
    pub(crate) nested: Option<Nested>,
}

/// The objects inside a property or a part.
pub(crate) struct Nested {
    pub(crate) serializer: SerializerId,
    /// Leads to the stored ones.
    pub(crate) models: Write,
    /// With `link-existing`: the look-up, and the filters that a linked model must pass.
    pub(crate) linking: Option<(usize, Vec<HookRef>)>,
    /// Whether replies have them. If not, no view leads to them.
    pub(crate) is_in_replies: bool,
    pub(crate) meaning: Meaning,
    pub(crate) new_model: NewModel,
    /// Whether those that the request drops go through their serializer's `removal`.
    pub(crate) checks_removal: bool,
}

/// What becomes of the stored model that a nested object means.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Meaning {
    /// It is changed where it is.
    InPlace,
    /// The draft takes a copy, since it may not end where the model is.
    Copy,
    /// The object says all that the model holds, so it makes a new one.
    Nothing,
    /// The same, but for a PATCH, where it depends on the stored model which defaults are given.
    NothingButInPatch,
}

/// Where the server's fields of a new nested model come from.
pub(crate) enum NewModel {
    /// It has none, or the union that it is a variant of passes them on.
    Complete,
    Defaults,
    Hook(HookRef),
}

/// One thing that is done for a model that a request removes.
pub(crate) enum Removal {
    ChooseView(HookRef),
    /// The model has a key, so the guards of what it holds do not apply.
    Unguarded,
    Guard {
        property: usize,
        visible: Vec<HookRef>,
        writable: Vec<HookRef>,
    },
    /// Leads to a list with a filter.
    HiddenItems(Write),
    Release(UniqueSet),
    /// The objects in a property, or in a part.
    Nested(usize),
}

/// The property that tells models apart.
pub(crate) struct Key {
    pub(crate) property: usize,
    pub(crate) ty: Type,
    /// How one is read: with its cleaning.
    pub(crate) read: Type,
    /// Writes a model's.
    pub(crate) write: Write,
    /// Whether two that are written alike are the same, and no others, as far as the spec tells.
    pub(crate) is_literal: bool,
    /// Converts one to the type of the model's field, if requests store it.
    pub(crate) conversion: Option<(Column, Target)>,
    /// Whether a validator or a default can make it another after it has been matched.
    pub(crate) changes_later: bool,
}

/// The keys of one relation in a whole request.
pub(crate) struct Lookup {
    pub(crate) name: String,
    pub(crate) hook: HookRef,
    pub(crate) key: Type,
    pub(crate) model: SerializerId,
    /// Writes a model's key.
    pub(crate) write: Write,
    /// Whether nested objects name the models by their `key`, and no relation does.
    pub(crate) is_by_key: bool,
}

/// The values that a whole request claims from one `taken_…` hook.
pub(crate) struct Unique {
    pub(crate) name: String,
    pub(crate) hook: HookRef,
    /// Of each value if it is not null; of a relation, of its key.
    pub(crate) types: Vec<Type>,
    pub(crate) ignores_case: bool,
}

/// Properties that are unique together, or one that is by itself.
#[derive(Clone)]
pub(crate) struct UniqueSet {
    /// An index into the module's list.
    pub(crate) unique: usize,
    pub(crate) properties: Vec<usize>,
    pub(crate) message: Option<Rc<str>>,
}

impl Input {
    /// The properties that have a field in the draft, each with its index.
    pub(crate) fn drafts(&self) -> impl Iterator<Item = (usize, &Property, &DraftField)> {
        let all = self.properties.iter().enumerate();
        all.filter_map(|(index, property)| Some((index, property, property.draft.as_ref()?)))
    }

    pub(crate) fn all_nested(&self) -> impl Iterator<Item = &Nested> {
        let in_properties = self.drafts().filter_map(|(_, _, draft)| draft.nested.as_ref());
        in_properties.chain(self.parts.iter().filter_map(|part| part.nested.as_ref()))
    }

    pub(super) fn all_nested_mut(&mut self) -> impl Iterator<Item = (usize, &mut Nested)> {
        let drafts =
            self.properties.iter_mut().map(|property| property.draft.as_mut()?.nested.as_mut());
        let all = drafts.chain(self.parts.iter_mut().map(|part| part.nested.as_mut()));
        all.enumerate().filter_map(|(index, nested)| Some((index, nested?)))
    }

    pub(crate) fn unique_sets(&self) -> impl Iterator<Item = &UniqueSet> {
        self.stages
            .iter()
            .filter_map(|stage| if let Stage::Unique(set) = stage { Some(set) } else { None })
    }

    /// The type of each field of the draft, or of each part.
    pub(crate) fn types(&self) -> impl Iterator<Item = &ValueType> {
        self.drafts().map(|(_, _, draft)| &draft.ty).chain(self.parts.iter().map(|part| &part.ty))
    }

    /// Whether all that validation does is to see that the required properties are there.
    pub(crate) fn only_requires(&self) -> bool {
        !self.drafts().any(|(.., draft)| draft.has(|step| !matches!(step, Step::Require)))
            && self.stages.iter().all(|stage| matches!(stage, Stage::Property(_)))
    }

    /// Whether the steps inside some part compare it with the stored one.
    pub(crate) fn compares_parts(&self) -> bool {
        self.parts.iter().any(|part| part.ty.needs_stored())
    }

    /// The targets of all its properties, short of those in groups.
    pub(crate) fn targets(&self) -> impl Iterator<Item = &Target> {
        self.drafts().flat_map(|(.., draft)| &draft.stores).flat_map(|store| &store.targets)
    }

    /// The key, if requests can be lists that are matched by it.
    pub(crate) fn public_key(&self) -> Option<&Key> {
        self.key.as_ref().filter(|_| self.reads_requests)
    }
}

impl Nested {
    pub(super) fn new(serializer: SerializerId, models: Write) -> Self {
        let new_model = NewModel::Complete;
        Self {
            serializer,
            models,
            linking: None,
            is_in_replies: true,
            meaning: Meaning::InPlace,
            new_model,
            checks_removal: false,
        }
    }
}

impl DraftField {
    pub(crate) fn has(&self, is_it: impl Fn(&Step) -> bool) -> bool {
        self.steps.iter().any(is_it)
    }

    /// Whether some value of it goes to a setter.
    pub(crate) fn has_setter(&self) -> bool {
        let mut targets = self.stores.iter().flat_map(|store| &store.targets);
        targets.any(|target| matches!(target.way, Way::Setter(_)))
    }

    /// Whether a patch of it is kept as text, to be merged with the stored value.
    pub(crate) fn is_merged(&self) -> bool {
        self.has(|step| matches!(step, Step::Merge))
    }

    pub(crate) fn can_be_cleared(&self) -> bool {
        self.has(|step| matches!(step, Step::Clear { .. }))
    }

    pub(crate) fn is_group(&self) -> bool {
        matches!(self.ty.core(), ValueType::Group { .. })
    }
}
