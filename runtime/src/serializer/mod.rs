//! The second layer: between JSON and the application's own structs. It uses `json`.

pub mod bounds;
pub(crate) mod convert;
pub(crate) mod hooks;
pub(crate) mod input;
pub(crate) mod names;
pub(crate) mod output;
pub(crate) mod paging;
