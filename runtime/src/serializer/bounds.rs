//! The traits that the compiler names when a model does not fit its spec.
//!
//! The generator cannot see the types of your model's fields, so the generated code asks for these
//! traits, and the compiler checks them. You never implement or call one. The error says which
//! property is at fault, and what to change.
//!
//! | the error names | it means | to mend it |
//! |---|---|---|
//! | [`WritesProperty`], [`Writes`] | A field's type cannot be written as its property. | Use [`converts!`](crate::converts) or a [`Codec`](crate::Codec). |
//! | [`FitsProperty`], [`Fits`] | A field's type cannot hold what a request gives. | The same. For a nullable property, use an `Option`. |
//! | [`HoldsProperty`] | One of these two. | The same. |
//! | [`NestsProperty`], [`Nests`] | A field does not hold the model of its nested schema. | Change the field, or that schema's `model`. |
//! | [`Holds`], [`Models`](crate::Models), [`OneOrMany`](crate::OneOrMany) | A serializer was handed something other than its models. | Unwrap the `Result` or the `Option`. |
//! | [`Empty`] | A new model has no value for a field. | Give the property a `default`, or list the field under `create`. |
//! | [`Blank`] | A request can hold a new nested model, and nothing says how to build one. | Give its schema `create`. |
//! | [`Infallible`] | A setter returns a `Result`, but applying a request cannot fail. | Check the value in a `validate` hook. |
//!
//! For example, a field `id: BookId` for an integer gives such an error, until you add this:
//!
//! ```
//! pub struct BookId(i64);
//!
//! specwire_runtime::converts!(BookId(i64));
//! ```
//!
//! A parameter `How` is inferred. It tells the impls of a trait apart, and has no other meaning.

pub use crate::serializer::input::draft::Blank;
pub use crate::serializer::input::empty::Empty;
pub use crate::serializer::input::fields::{Fits, FitsProperty, Infallible};
pub use crate::serializer::names::HoldsProperty;
pub use crate::serializer::output::Holds;
pub use crate::serializer::output::conversions::{Writes, WritesProperty};
pub use crate::serializer::output::json_column::{Nests, NestsProperty};
