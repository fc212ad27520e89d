//! Generates plain Rust from OpenAPI and JSON Schema: types, JSON decoders that validate as they
//! read, encoders, and serializers for the application's own structs.
//!
//! # From `cargo new` to a type in use
//!
//! Add `specwire` with no default features as a build dependency of your crate, and
//! `specwire-runtime` as a dependency. Describe a type in `api.yaml`:
//!
//! ```yaml
//! components:
//!   schemas:
//!     Book:
//!       type: object
//!       required: [title]
//!       properties:
//!         title: {type: string, maxLength: 10}
//! ```
//!
//! Generate its code in the build script:
//!
//! ```no_run
//! // build.rs
//! fn main() -> Result<(), specwire::Error> {
//!     specwire::Config::new("api.yaml").edition(specwire::Edition::Second).build()?;
//!     Ok(())
//! }
//! ```
//!
//! Mount that code in a module, and use the type:
//!
//! ```
//! # macro_rules! include { ($($path:tt)*) => {
//! #     std::include!(concat!(env!("CARGO_MANIFEST_DIR"), "/generated/shapes/front_page.rs"));
//! # } }
//! mod api {
//!     include!(concat!(env!("OUT_DIR"), "/api.rs"));
//! }
//!
//! fn main() {
//!     let book: api::Book = specwire_runtime::from_str(r#"{"title": "Tides"}"#).unwrap();
//!     assert_eq!(book.title, "Tides");
//!
//!     let errors = specwire_runtime::from_str::<api::Book>(r#"{"title": 7}"#).unwrap_err();
//!     assert_eq!(errors.to_string(), "/title: Expected a string. [invalid]");
//! }
//! ```
//!
//! [`Config`] has a method for each option. To commit the output instead, call
//! [`Config::generate`] and [`Config::check`] from an xtask, or list the specs in a `specwire.toml`
//! and use [`Project`]. The manual is in the folder `docs` of this package.
#![warn(missing_docs)]
#![forbid(unsafe_code)]
#![allow(clippy::needless_doctest_main, reason = "the example is a whole build script")]

mod analysis;
mod api;
mod config;
mod contract;
mod diagnostic;
#[cfg(feature = "diff")]
mod diff;
mod digraph;
mod emit;
mod error;
mod export;
mod ir;
mod load;
mod output;
mod pipeline;
mod reading;
mod rust;
#[cfg(feature = "samples")]
mod samples;
mod schema;
mod serializers;
#[cfg(feature = "samples")]
mod solver;
mod sources;
mod spelling;
mod stack;

pub use config::{
    Config, Dates, Dialect, Edition, Formats, Project, ReadOnly, Strings, UnknownFields,
};
pub use diagnostic::Diagnostic;
#[cfg(feature = "diff")]
pub use diff::{Change, Changes, Senders, Verdict};
pub use error::Error;
pub use output::{Report, Stale};
#[cfg(feature = "samples")]
pub use samples::Sampling;
