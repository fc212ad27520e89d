//! What serializers need to read into the application's own structs.
//!
//! A request goes through three stages:
//!
//! 1. Its JSON is read once, into a *draft* (a generated `…Changes` type), which holds whatever of
//!    it is valid. All that needs no hook and no model is done here. See `reading` and `draft`.
//! 2. The draft is validated against the stored model, the hooks and the storage. Each property
//!    goes through those of the steps in `property` that its settings ask for. Only a step that
//!    compares it with what is stored looks at its JSON again: see `property::sides`.
//! 3. It is handed out as something to apply, which cannot fail. See `valid` and `fields`.

mod align;
pub(crate) mod bulk;
mod compare;
mod containers;
pub(crate) mod draft;
pub(crate) mod empty;
pub(crate) mod envelope;
mod error;
pub(crate) mod fields;
pub(crate) mod given;
pub(crate) mod keep;
mod keys;
mod layout;
mod lockstep;
pub(crate) mod lookup;
mod nested;
pub(crate) mod property;
mod reading;
mod removal;
mod request;
mod result;
mod rules;
pub(crate) mod snapshot;
mod target;
mod tree;
mod unique;
mod valid;
pub(crate) mod validation;
mod validators;
mod walk;

pub use bulk::BulkOptions;
pub use containers::Listing;
pub use draft::{Draft, Reading, blank_model};
pub use empty::{
    AlwaysFull, DefaultOf, Emptiness, FieldOf, NoDefault, Place, empty, field_of, set_by,
};
pub use envelope::Envelope;
pub use error::InputError;
pub use fields::{
    Coded, Column, Exact, Fit, Fitting, IntoModel, Key, Nested, Related, Scalar, column,
    infallible, some_value,
};
pub use given::{Given, present};
pub use keys::{KeyRule, SentKey, keys_in};
pub use lookup::{Link, Lookup, identity, rewired};
pub use nested::NestedModels;
pub use property::Null;
pub use request::Incoming;
pub use result::Following;
pub use rules::{Action, PropertyRules, rules};
pub use target::{Scope, Snapshot, Target};
pub use unique::{Claims, UniqueValue};
pub use valid::{Bulk, Changes, Creatable, Creation, Fills, Patch, Update};
pub use validation::Validation;
pub use walk::Walk;
