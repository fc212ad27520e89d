//! What serializers need to read into the application's own structs.
//!
//! A request goes through three stages:
//!
//! 1. It is decoded into a *draft* (a generated `…Changes` type), which holds whatever of it is
//!    valid. No model is looked at yet. See `draft` and `given`.
//! 2. The draft is validated against the stored model, the hooks and the storage. Each property
//!    goes through the steps in `property`. Where a step compares the request with what is stored,
//!    both are trees of JSON: see `tree`, `snapshot` and `compare`.
//! 3. It is handed out as something to apply, which cannot fail. See `valid` and `fields`.

mod align;
mod bulk;
mod compare;
mod containers;
pub(crate) mod draft;
pub(crate) mod empty;
pub(crate) mod envelope;
mod error;
pub(crate) mod fields;
pub(crate) mod given;
mod keep;
pub(crate) mod lookup;
mod nested;
mod property;
mod request;
mod result;
mod rules;
mod snapshot;
mod target;
mod tree;
mod unique;
mod valid;
pub(crate) mod validation;
mod validators;
mod walk;

pub use bulk::{BulkOptions, keys_of};
pub use containers::Listing;
pub use draft::{Draft, Reading, blank_model};
pub use empty::{AlwaysFull, Emptiness, FieldOf, Place, empty, field_of, set_by};
pub use envelope::Envelope;
pub use error::InputError;
pub use fields::{
    Coded, Column, Exact, Fit, Fitting, IntoModel, Key, Nested, Related, Scalar, infallible,
    some_value,
};
pub use given::{Given, present};
pub use lookup::{Link, Lookup, identity, rewired};
pub use nested::NestedModels;
pub use property::Null;
pub use request::{Request, Tracking};
pub use rules::{Action, PropertyRules};
pub use target::{Scope, Snapshot, Target};
pub use unique::{Claims, UniqueValue};
pub use valid::{Bulk, Changes, Creatable, Creation, Fills, Patch, Update};
pub use validation::Validation;
pub use walk::Walk;
