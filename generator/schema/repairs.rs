//! How a sloppy schema would be written as it is read. The export applies these.

use serde_json::Value as Json;

use super::{Graph, SchemaId};

#[derive(Clone)]
pub(crate) enum Repair {
    Set(String, Json),
    Remove(String),
    /// The keyword has this other name.
    Rename(&'static str, &'static str),
    /// The name is added to `required`.
    Require(String),
    /// Its `enum` belongs to its `items`.
    MoveEnumToItems,
    /// The key of `patternProperties` is spelt otherwise, or with `None` left out.
    RespellPattern(String, Option<String>),
    /// It is one closed object with the properties of all these schemas.
    Merge(Vec<SchemaId>),
}

impl Graph {
    /// Does nothing for a schema that is made up.
    pub(super) fn repair(&mut self, id: SchemaId, repair: Repair) {
        self.repairs.extend(self[id].location.clone().map(|location| (location, repair)));
    }
}
