//! Compiles and runs the code that is generated from `specs/tests`.

mod composition;
mod drf;
mod errors;
mod keywords;
mod limits;
mod names;
mod operations;
mod steering;
#[path = "../verdicts.rs"]
mod verdicts;
