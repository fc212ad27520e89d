//! What serializers need to write the application's own structs.

pub(crate) mod conversions;
mod entries;
mod frame;
mod gather;
pub(crate) mod json_column;
mod link;
mod metadata;
mod models;
mod plan;
mod relations;
mod selection;
mod shape;

pub use conversions::{
    Base64, ByConverts, Converted, Present, QuotedInteger, Same, Slot, Via, Writes, cloned, order,
    owned,
};
pub use entries::Entries;
pub use frame::Frame;
pub use gather::{Gathered, Visits};
pub use json_column::{JsonObject, Nests};
pub use link::BaseUrl;
pub use metadata::{Choice, FieldInfo, Metadata};
pub use models::{Enveloped, Holds, Many as ManyModels, Models, One as OneModel, OneOrMany};
pub use plan::{Cursor, Plan};
pub use relations::below;
pub use selection::{Selectable, Selection};
pub use shape::{Property, Shape, View};
