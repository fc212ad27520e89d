//! What serializers need to write the application's own structs.

mod conversions;
mod entries;
mod gather;
mod link;
mod metadata;
mod models;
mod plan;
mod relations;
mod selection;
mod shape;

pub use conversions::{
    Base64, Converted, Present, QuotedInteger, Same, Slot, Via, Writes, cloned, order,
};
pub use entries::Entries;
pub use gather::{Gathered, Visits};
pub use link::BaseUrl;
pub use metadata::{Choice, FieldInfo, Metadata};
pub use models::{Holds, Models};
pub use plan::{Cursor, Plan};
pub use selection::{Selectable, Selection};
pub use shape::{Property, Shape, View};
