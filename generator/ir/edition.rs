//! All that differs between editions. `docs/editions.md` has the same table for users.
//!
//! An edition only chooses names, types and signatures. What a request or a reply does is the same
//! in all of them.

use crate::config::Edition;

#[derive(Clone, Copy)]
pub(crate) enum Change {
    /// The server gives each field that a new model has no value for. Before, it got its `Default`.
    ServerGivesMissingFields,
    /// A field of an input or a patch type is optional exactly where a request may leave it out,
    /// and a type that only cleans text in its maps, tuples or unions has an input type too.
    ExactRequestTypes,
    /// What stands inside a property, such as `writeOnly` on a list's items or `visible` on a
    /// named schema, changes the plain types as it does when it stands on the property.
    InnerSettingsShapeTypes,
    /// A relation that `loads` names has its object in the model, which a request then replaces
    /// along with the key.
    LoadedRelationsAreFields,
}

impl Change {
    fn since(self) -> Edition {
        match self {
            Self::ServerGivesMissingFields
            | Self::ExactRequestTypes
            | Self::InnerSettingsShapeTypes
            | Self::LoadedRelationsAreFields => Edition::Second,
        }
    }
}

impl Edition {
    pub(crate) fn has(self, change: Change) -> bool {
        self >= change.since()
    }
}
