//! Compiles and runs the code that is generated from `specs/tests`.

mod composition;
mod dates;
mod dialects;
mod drf;
mod edition;
mod errors;
mod extractors;
mod forms;
mod keywords;
mod lenient;
mod limits;
mod names;
mod operations;
mod shapes;
mod steering;
mod validating;
#[path = "../verdicts.rs"]
mod verdicts;
