//! One resolved graph of schemas, with every dialect normalised to the meaning of 2020-12.

mod builder;
mod closed;
mod cycles;
mod discriminator;
mod evaluate;
pub(crate) mod formats;
mod graph;
mod inference;
mod integer;
mod keywords;
mod kinds;
mod operations;
mod pattern;
mod place;
mod registry;
mod repairs;
mod roots;
pub(crate) mod settings;
mod styles;
mod uri;

use std::rc::Rc;

use indexmap::IndexMap;
use serde_json::Value as Json;

pub(crate) use builder::build;
pub(crate) use evaluate::Listing;
pub(crate) use graph::{Graph, SchemaId};
pub(crate) use integer::Integer;
pub(crate) use keywords::{Nesting, nesting, takes_reference};
pub(crate) use kinds::Kinds;
pub(crate) use operations::{
    BodyUsage, DESCRIBES_PATCH, Endpoint, METHODS, MediaEntry, MediaType, Requirement, Response,
    Scheme, Sender, Server, Usage, Within, pages,
};
pub(crate) use pattern::{Engine, Pattern, Piece, Run};
pub(crate) use place::{Place, Role};
pub(crate) use registry::{Location, Registry};
pub(crate) use repairs::Repair;
pub(crate) use roots::rules;
pub(crate) use settings::Settings;
pub(crate) use styles::{Escaping, Parameter, Style};

use crate::load::{Node, Number, Span};

#[derive(Clone)]
pub(crate) struct Schema {
    pub(crate) span: Span,
    pub(crate) place: Place,
    /// As it is written, unless it is made up.
    pub(crate) node: Option<Node>,
    pub(crate) location: Option<Location>,
    /// Its key among the components or definitions, or the name of a file's root.
    pub(crate) name: Option<Rc<str>>,
    /// Whether a `$ref` leads to it.
    pub(crate) is_referenced: bool,
    pub(crate) notes: Notes,
    pub(crate) settings: Option<Rc<Settings>>,

    /// `type`. The schema `false` has none.
    pub(crate) kinds: Kinds,
    /// OpenAPI 3.0: null is admitted, whatever the other keywords say.
    pub(crate) nullable: bool,
    /// `enum` and `const`, by their JSON text.
    pub(crate) values: Option<Rc<IndexMap<String, Json>>>,
    pub(crate) format: Option<Rc<str>>,
    /// `contentMediaType`, of a file.
    pub(crate) media_types: Vec<String>,
    pub(crate) limits: Vec<Limit>,

    pub(crate) prefix_items: Vec<SchemaId>,
    pub(crate) items: Option<SchemaId>,
    pub(crate) contains: Option<Contains>,
    pub(crate) unevaluated_items: Option<SchemaId>,

    pub(crate) properties: IndexMap<Rc<str>, SchemaId>,
    pub(crate) required: Vec<Rc<str>>,
    pub(crate) pattern_properties: Vec<(Pattern, SchemaId)>,
    pub(crate) additional_properties: Option<SchemaId>,
    pub(crate) unevaluated_properties: Option<SchemaId>,
    pub(crate) property_names: Option<SchemaId>,
    pub(crate) dependents: Vec<(Rc<str>, Dependent)>,

    /// `allOf`, after the targets of `$ref` and `$dynamicRef`.
    pub(crate) all_of: Vec<SchemaId>,
    /// `oneOf` and `anyOf`.
    pub(crate) unions: Vec<Union>,
    pub(crate) not: Option<SchemaId>,
    pub(crate) condition: Option<Condition>,
}

/// Marks a function that has to deal with each keyword, and lists those that it has been written
/// for. When `Schema` gains a field, each such function stops compiling until it is listed there.
macro_rules! written_for {
    ($schema:expr, $($keyword:ident)*) => {
        let $crate::schema::Schema {
            span: _, place: _, node: _, location: _, name: _, is_referenced: _, notes: _, settings: _,
            $($keyword: _,)*
        } = $schema;
    };
}
pub(crate) use written_for;

/// The annotations.
#[derive(Clone, Default)]
pub(crate) struct Notes {
    pub(crate) title: Option<Rc<str>>,
    pub(crate) description: Option<Rc<str>>,
    pub(crate) default: Option<Rc<(Json, Span)>>,
    pub(crate) deprecated: bool,
    pub(crate) read_only: bool,
    pub(crate) write_only: bool,
    /// Whether it is a parameter whose name is that of a credential.
    pub(crate) is_credential: bool,
    /// `format`, whether or not formats are checked.
    pub(crate) format: Option<Rc<str>>,
    /// What the extensions of other tools say of the listed values, by their JSON text.
    pub(crate) value_notes: Option<Rc<IndexMap<String, ValueNotes>>>,
    /// Whether such an extension says that there may be other strings than those listed.
    pub(crate) is_open: bool,
    /// The value of its parent's discriminator, if such an extension gives it.
    pub(crate) tag: Option<Rc<str>>,
}

#[derive(Clone, Default)]
pub(crate) struct ValueNotes {
    pub(crate) name: Option<Rc<str>>,
    pub(crate) description: Option<Rc<str>>,
}

impl Notes {
    pub(crate) fn is_password(&self) -> bool {
        self.format.as_deref() == Some("password")
    }
}

/// A keyword that needs no other schema.
#[derive(Clone, PartialEq)]
pub(crate) enum Limit {
    MinLength(u64),
    MaxLength(u64),
    Pattern(Pattern),
    Minimum(Number),
    Maximum(Number),
    ExclusiveMinimum(Number),
    ExclusiveMaximum(Number),
    MultipleOf(Number),
    MinItems(u64),
    MaxItems(u64),
    UniqueItems,
    MinProperties(u64),
    MaxProperties(u64),
}

impl Limit {
    /// The values that it says something about.
    pub(crate) fn kinds(&self) -> Kinds {
        match self {
            Self::MinLength(_) | Self::MaxLength(_) | Self::Pattern(_) => Kinds::STRING,
            Self::MinItems(_) | Self::MaxItems(_) | Self::UniqueItems => Kinds::ARRAY,
            Self::MinProperties(_) | Self::MaxProperties(_) => Kinds::OBJECT,
            _ => Kinds::NUMBER,
        }
    }
}

#[cfg(feature = "samples")]
impl Limit {
    pub(crate) fn keyword(&self) -> &'static str {
        match self {
            Self::MinLength(_) => "minLength",
            Self::MaxLength(_) => "maxLength",
            Self::Pattern(_) => "pattern",
            Self::Minimum(_) => "minimum",
            Self::Maximum(_) => "maximum",
            Self::ExclusiveMinimum(_) => "exclusiveMinimum",
            Self::ExclusiveMaximum(_) => "exclusiveMaximum",
            Self::MultipleOf(_) => "multipleOf",
            Self::MinItems(_) => "minItems",
            Self::MaxItems(_) => "maxItems",
            Self::UniqueItems => "uniqueItems",
            Self::MinProperties(_) => "minProperties",
            Self::MaxProperties(_) => "maxProperties",
        }
    }
}

/// As a spec has it.
#[cfg(feature = "samples")]
impl std::fmt::Display for Limit {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let value: &dyn std::fmt::Display = match self {
            Self::MinLength(count)
            | Self::MaxLength(count)
            | Self::MinItems(count)
            | Self::MaxItems(count)
            | Self::MinProperties(count)
            | Self::MaxProperties(count) => count,
            Self::Minimum(number)
            | Self::Maximum(number)
            | Self::ExclusiveMinimum(number)
            | Self::ExclusiveMaximum(number)
            | Self::MultipleOf(number) => number,
            Self::Pattern(pattern) => &pattern.source(),
            Self::UniqueItems => &true,
        };
        write!(f, "{}: {value}", self.keyword())
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Contains {
    pub(crate) schema: SchemaId,
    pub(crate) min: u64,
    pub(crate) max: Option<u64>,
    /// Whether matching items count as evaluated, as they do since 2020-12.
    pub(crate) evaluates: bool,
}

/// What must hold if an object has some key.
#[derive(Clone)]
pub(crate) enum Dependent {
    Required(Vec<Rc<str>>),
    Schema(SchemaId),
}

#[derive(Clone, Copy)]
pub(crate) struct Condition {
    pub(crate) test: SchemaId,
    pub(crate) then: Option<SchemaId>,
    pub(crate) otherwise: Option<SchemaId>,
}

#[derive(Clone)]
pub(crate) struct Union {
    /// `oneOf`, rather than `anyOf`.
    pub(crate) exclusive: bool,
    pub(crate) branches: Vec<SchemaId>,
    pub(crate) discriminator: Option<Discriminator>,
}

/// OpenAPI's `discriminator`, with the values of every branch worked out.
#[derive(Clone)]
pub(crate) struct Discriminator {
    pub(crate) property: Rc<str>,
    /// For each branch, the values that pick it.
    pub(crate) tags: Vec<Vec<String>>,
    /// The branch for a value that is missing or not listed.
    pub(crate) fallback: Option<usize>,
}

impl Schema {
    /// The schema `true`.
    fn new(span: Span, place: Place) -> Self {
        Self {
            span,
            place,
            node: None,
            location: None,
            name: None,
            is_referenced: false,
            notes: Notes::default(),
            settings: None,
            kinds: Kinds::ALL,
            nullable: false,
            values: None,
            format: None,
            media_types: Vec::new(),
            limits: Vec::new(),
            prefix_items: Vec::new(),
            items: None,
            contains: None,
            unevaluated_items: None,
            properties: IndexMap::new(),
            required: Vec::new(),
            pattern_properties: Vec::new(),
            additional_properties: None,
            unevaluated_properties: None,
            property_names: None,
            dependents: Vec::new(),
            all_of: Vec::new(),
            unions: Vec::new(),
            not: None,
            condition: None,
        }
    }

    /// Whether it says which members an object has.
    pub(crate) fn shapes_objects(&self) -> bool {
        !self.properties.is_empty()
            || !self.pattern_properties.is_empty()
            || self.additional_properties.is_some()
            || self.unevaluated_properties.is_some()
    }

    /// Whether it says which items an array has.
    pub(crate) fn shapes_arrays(&self) -> bool {
        !self.prefix_items.is_empty() || self.items.is_some()
    }

    /// Whether it has a keyword of its own that bears on values or their type. What it includes
    /// by `$ref` and `allOf` does not count.
    pub(crate) fn says_something(&self) -> bool {
        written_for!(self, kinds nullable values format media_types limits prefix_items items contains
            unevaluated_items properties required pattern_properties additional_properties
            unevaluated_properties property_names dependents all_of unions not condition);
        self.kinds != Kinds::ALL
            || self.values.is_some()
            || self.format.is_some()
            || !self.limits.is_empty()
            || self.shapes_arrays()
            || self.contains.is_some()
            || self.unevaluated_items.is_some()
            || self.shapes_objects()
            || !self.required.is_empty()
            || self.property_names.is_some()
            || !self.dependents.is_empty()
            || !self.unions.is_empty()
            || self.not.is_some()
            || self.condition.is_some()
            || self.settings.as_ref().is_some_and(|settings| settings.shapes_type())
    }

    /// The schemas that apply to the same value, if some condition holds.
    pub(crate) fn conditionals(&self) -> impl Iterator<Item = SchemaId> {
        let condition = self
            .condition
            .iter()
            .flat_map(|condition| [Some(condition.test), condition.then, condition.otherwise]);
        let dependents = self.dependents.iter().filter_map(|(_, dependent)| match dependent {
            Dependent::Schema(schema) => Some(*schema),
            Dependent::Required(_) => None,
        });
        condition.flatten().chain(dependents).chain(self.not)
    }

    /// The schemas of its items, and of the members that it does not name.
    pub(crate) fn of_elements(&self) -> impl Iterator<Item = SchemaId> {
        let patterns = self.pattern_properties.iter().map(|(_, schema)| *schema);
        let contains = self.contains.map(|contains| contains.schema);
        let single = [self.items, contains, self.unevaluated_items];
        let others = [self.additional_properties, self.unevaluated_properties];
        self.prefix_items
            .iter()
            .copied()
            .chain(patterns)
            .chain(single.into_iter().chain(others).flatten())
    }

    /// The schemas that describe the value in some cases: `then`, `else` and `dependentSchemas`.
    pub(crate) fn consequences(&self) -> impl Iterator<Item = SchemaId> {
        let test = self.condition.map(|condition| condition.test);
        self.conditionals().filter(move |&id| Some(id) != test && Some(id) != self.not)
    }

    /// All schemas that it holds or refers to.
    pub(crate) fn children(&self) -> impl Iterator<Item = SchemaId> {
        self.in_place().chain(self.properties.values().copied()).chain(self.of_elements())
    }

    /// All schemas that apply to the same value.
    pub(crate) fn in_place(&self) -> impl Iterator<Item = SchemaId> {
        let branches = self.unions.iter().flat_map(|union| &union.branches);
        self.all_of.iter().chain(branches).copied().chain(self.conditionals())
    }
}
