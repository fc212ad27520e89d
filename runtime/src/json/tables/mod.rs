//! The macros that generated code lists its types' members in, and what they expand to.
//!
//! A table says each thing once, and gives the decoder, the encoder and `validate` of a type. It
//! expands to plain functions: nothing is looked up at run time.

mod plain;
mod rules;
mod verifier;

pub use plain::counts_down;
pub use rules::{Admits, Decoded, Rule, checked, each, nullable, read_with};
pub use verifier::Verifier;
