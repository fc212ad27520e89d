//! What only the committed code of an earlier release calls.
//!
//! Users commit generated code and build it against later runtimes, so these items stay. No layer
//! uses them, and the generator emits no call of them.

pub(crate) mod release1;
pub(crate) mod release2;
