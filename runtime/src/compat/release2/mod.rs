//! What only the code that the second release generated calls.
//!
//! That code has a table of rules for each draft, names a property by its index there, and has
//! macros declare its methods. Each item here leads from that to today's steps.

mod macros;
mod request;
#[cfg(feature = "server")]
mod server;
mod steps;

pub use request::{Request, Tracking, keys_of};
