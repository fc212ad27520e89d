//! What only the code that the first release generated calls.

mod job;
mod known;
mod merge;
mod steps;
mod stores;
mod unique;

pub use job::Job;
pub use known::Known;
pub use steps::Scene;
pub use stores::{Fixed, Keyed, Many, Nullable, Stores, store};
pub use unique::Uniques;
