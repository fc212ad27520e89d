//! The ways by which one schema reaches another.

use clap::ValueEnum;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, ValueEnum)]
pub enum Position {
    Property,
    OptionalProperty,
    Item,
    KeyedItem,
    FixedItem,
    TupleSlot,
    MapValue,
    AdditionalProperty,
    PatternProperty,
    Variant,
    TaggedVariant,
    Nullable,
    AllOfParent,
    RefWithSiblings,
    Then,
    Else,
    DependentSchema,
    /// An object with `source: self`.
    Group,
    ExpandedRelation,
    /// A nested object with `link-existing`.
    LinkedObject,
    /// An object that holds another of its own schema.
    Recursion,
    /// A property that an own model has as JSON, while what it holds is plain.
    JsonColumn,
    /// A property of an object with no `model`, while what it holds has one.
    ParentWithoutModel,
}

use Position::*;

impl Position {
    /// The positions that can stand between a property and its text.
    pub const OF_VALUES: [Self; 7] =
        [Item, FixedItem, TupleSlot, MapValue, Variant, Nullable, RefWithSiblings];

    /// Whether what it holds must be a named object.
    pub fn holds_an_object(self) -> bool {
        matches!(
            self,
            KeyedItem
                | AllOfParent
                | RefWithSiblings
                | Group
                | ExpandedRelation
                | LinkedObject
                | Recursion
        )
    }

    /// Whether it makes a new named object.
    pub fn makes_an_object(self) -> bool {
        self.is_property() || self.is_extra() || self.is_conditional() || self == AllOfParent
    }

    /// Whether it is a declared property of a new object.
    pub fn is_property(self) -> bool {
        matches!(self, Property | OptionalProperty | Group | ExpandedRelation | LinkedObject)
            || self.changes_the_model()
    }

    /// Whether its object has another kind of model than what it holds.
    pub fn changes_the_model(self) -> bool {
        matches!(self, JsonColumn | ParentWithoutModel)
    }

    pub fn is_extra(self) -> bool {
        matches!(self, AdditionalProperty | PatternProperty)
    }

    /// A setting under a condition may be refused, if the error names its place.
    pub fn is_conditional(self) -> bool {
        matches!(self, Then | Else | DependentSchema)
    }

    pub fn needs_own_model(self) -> bool {
        matches!(self, Group | ExpandedRelation | ParentWithoutModel)
    }

    /// Whether the properties of two schemas are in one model, or a model is a generated copy.
    pub fn merges_models(self) -> bool {
        matches!(self, AllOfParent | Group | ParentWithoutModel)
    }

    /// A model of the user's own has fields for declared properties only.
    pub fn needs_plain_model(self) -> bool {
        self.is_extra() || self.is_conditional() || self == JsonColumn
    }

    /// Whether a PATCH merges into what it holds. The others it replaces.
    pub fn merges(self) -> bool {
        !matches!(self, Item | FixedItem | TupleSlot | Variant | TaggedVariant)
            && !self.is_conditional()
    }

    /// The JSON pointer from the outer value to the inner.
    pub fn step(self) -> &'static str {
        match self {
            Property | OptionalProperty | TaggedVariant | Then | Else | DependentSchema | Group
            | ExpandedRelation | LinkedObject | JsonColumn | ParentWithoutModel => "/v",
            Item | KeyedItem | FixedItem | TupleSlot => "/0",
            MapValue | AdditionalProperty | PatternProperty => "/k0",
            Variant | Nullable | AllOfParent | RefWithSiblings => "",
            Recursion => "/next",
        }
    }
}
