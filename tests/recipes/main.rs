//! One test or more for each recipe of the manual, on code generated from `specs/recipes`.

mod cleaning;
mod codecs;
mod columns;
mod computed;
mod envelopes;
mod field_types;
mod forms;
mod keeping;
mod kinds;
mod laws;
mod lists;
mod metadata;
mod models;
mod relations;
mod saving;
mod storage;
#[path = "../verdicts.rs"]
mod verdicts;
mod views;
mod writes;

use specwire_runtime::{Errors, InputError, block_on};

/// What a serializer's `read_` method gives: its outcome, or a future if it waits for a hook.
trait Validation<T, How> {
    fn outcome(self) -> Result<T, InputError>;
}

enum AtOnce {}
enum Awaited {}

impl<T> Validation<T, AtOnce> for Result<T, InputError> {
    fn outcome(self) -> Result<T, InputError> {
        self
    }
}

impl<T, F: Future<Output = Result<T, InputError>>> Validation<T, Awaited> for F {
    fn outcome(self) -> Result<T, InputError> {
        block_on(self)
    }
}

/// The validated input.
#[track_caller]
fn valid<T, How>(validation: impl Validation<T, How>) -> T {
    validation.outcome().unwrap_or_else(|error| panic!("refused:\n{error}"))
}

#[track_caller]
fn errors<T, How>(validation: impl Validation<T, How>) -> Errors {
    match validation.outcome() {
        Err(InputError::Invalid(errors)) => errors,
        Err(InputError::Hook(error)) => panic!("a hook failed: {error}"),
        Ok(_) => panic!("accepted"),
    }
}

/// Each fault as its pointer and its code.
#[track_caller]
fn faults<T, How>(validation: impl Validation<T, How>) -> Vec<String> {
    verdicts::faults(&errors(validation))
}

fn seeded() -> proptest::test_runner::Config {
    let rng_seed = proptest::test_runner::RngSeed::Fixed(1);
    proptest::test_runner::Config { cases: 1000, rng_seed, ..Default::default() }
}
