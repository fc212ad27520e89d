//! All that differs between editions. `docs/editions.md` has the same table for users.
//!
//! An edition chooses names, types and signatures. A verdict differs only where it follows from a
//! type, as when a PATCH body has a patch type in one edition and not in the other.

use super::Edition;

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
    /// A `default` alone gives a schema no input type, and a request's body does not fill it in.
    DefaultsNeedNoInputType,
    /// With `--operations`, a schema has an input type only if a request or a serializer reads it.
    OnlyUsedInputTypes,
    /// A body has a patch type for its media type or its serializer, and not for its method alone.
    PatchByMediaType,
    /// In a patch, a map of objects holds their patch type, and not `Value`.
    TypedPatchEntries,
    /// A form with an `encoding` for a shared schema has a newtype of its own, and not an alias.
    EncodedFormsAreNewtypes,
    /// There is no field for the headers `Accept` and `Content-Type`.
    NoMediaTypeParameters,
    /// Extensions such as `x-enum-varnames` and `x-kubernetes-int-or-string` shape types.
    VendorExtensions,
    /// A number or a string with a format such as `int64` is an integer.
    IntegersInDisguise,
    /// A variant's name spells out its signs and drops the words that say nothing, and two values
    /// never compete for one name.
    ShortVariantNames,
    /// Identical inline objects and unions are one type, as enums are.
    SharedInlineTypes,
    /// Each type derives `Eq` and `Hash` if its fields have them.
    EqAndHash,
    /// `new` takes no tag that a discriminator fixes, and no constant of any type.
    ImpliedTags,
    /// `deny-warnings` refuses a schema that nothing satisfies. The first release gave the right
    /// code for one with no warning, and its projects must still generate.
    UnsatisfiableIsDenied,
    /// A serializer takes no `Option` for a list of models.
    OptionIsNoList,
    /// A generated tuple, and the map of additional properties, hold the application's models
    /// even if those have no settings. So does a struct, whatever module the `model` is in.
    ModelsAnywhere,
    /// A named property keeps its own type where another schema's `patternProperties` gives it a
    /// union too. That union is checked, and is not multiplied out.
    PatternUnionsAreChecked,
    /// A serializer's methods that read requests are `async` only if they wait for a hook.
    AsyncOnlyToWait,
}

impl Change {
    fn since(self) -> Edition {
        match self {
            Self::ServerGivesMissingFields
            | Self::ExactRequestTypes
            | Self::InnerSettingsShapeTypes
            | Self::LoadedRelationsAreFields
            | Self::DefaultsNeedNoInputType
            | Self::OnlyUsedInputTypes
            | Self::PatchByMediaType
            | Self::TypedPatchEntries
            | Self::EncodedFormsAreNewtypes
            | Self::NoMediaTypeParameters
            | Self::VendorExtensions
            | Self::IntegersInDisguise
            | Self::ShortVariantNames
            | Self::SharedInlineTypes
            | Self::EqAndHash
            | Self::ImpliedTags
            | Self::UnsatisfiableIsDenied
            | Self::OptionIsNoList
            | Self::PatternUnionsAreChecked
            | Self::AsyncOnlyToWait
            | Self::ModelsAnywhere => Edition::Second,
        }
    }
}

impl Edition {
    pub(crate) fn has(self, change: Change) -> bool {
        self >= change.since()
    }
}
