//! Generates plain Rust from OpenAPI and JSON Schema: types, JSON decoders that validate as they
//! read, encoders, and serializers for the application's own structs.
//!
//! In a build script, with `specwire` (no default features) as a build dependency and
//! `specwire-runtime` as a dependency:
//!
//! ```no_run
//! // build.rs
//! fn main() -> Result<(), specwire::Error> {
//!     specwire::Config::new("api.yaml").edition(specwire::Edition::Second).build()?;
//!     Ok(())
//! }
//! ```
//!
//! The crate then mounts the code with `include!(concat!(env!("OUT_DIR"), "/api.rs"))`.
//!
//! To commit the output instead, call [`Config::generate`] and [`Config::check`] from an xtask,
//! or list the specs in a `specwire.toml` and use [`Project`].
#![warn(missing_docs)]
#![forbid(unsafe_code)]
#![allow(clippy::needless_doctest_main, reason = "the example is a whole build script")]

mod api;
mod config;
mod diagnostic;
mod emit;
mod error;
mod export;
mod ir;
mod load;
mod output;
mod pipeline;
mod rust;
mod schema;
mod serializers;
mod spelling;

pub use config::{
    Config, Dates, Dialect, Edition, Formats, Project, ReadOnly, Strings, UnknownFields,
};
pub use diagnostic::Diagnostic;
pub use error::Error;
pub use output::{Report, Stale};
