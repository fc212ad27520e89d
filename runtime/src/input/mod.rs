//! What serializers need to read into the application's own structs.
//!
//! A request is decoded into a draft, which holds whatever of it is valid. The draft is then
//! checked against the hooks and the storage, and only then handed out, as something to apply.

mod clean;
mod given;
mod job;
mod lookup;
mod merge;
mod nested;
mod stores;
mod unique;
mod valid;
mod validation;

pub use clean::Cleaning;
pub use given::Given;
pub use job::{BulkOptions, InputError, Job, keys_of};
pub use lookup::{Link, Lookup, identity, rewired};
pub use nested::{Draft, Known, Reading, blank_model};
pub use stores::{Keyed, Many, Nullable, Stores, store};
pub use unique::Uniques;
pub use valid::{Bulk, Changes, Creatable, Creation, Proof, Update};
pub use validation::{Action, Scene, Validation, Walk};
