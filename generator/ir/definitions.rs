//! The structs and enums of a module, with all that their decoders and encoders need to know.

use std::rc::Rc;

use serde_json::Value as Json;

use super::{Literal, Messages, Rules, Step, Type, TypeId, View};
use crate::load::Span;
use crate::rust::Rust;
use crate::schema::{Kinds, Pattern, Place, SchemaId, Settings, Usage};

/// An item that the module defines.
#[derive(Clone)]
pub(crate) struct TypeDef {
    pub(crate) name: String,
    pub(crate) origin: Origin,
    pub(crate) docs: Docs,
    pub(crate) body: Body,
    /// What the body cannot say. An alias has none.
    pub(crate) steps: Vec<Step>,
    /// The standard ones, and then the user's.
    pub(crate) derives: Vec<Rust>,
    pub(crate) attributes: Vec<Rust>,
    /// Of an object that a serializer reaches: all its properties, also those that the struct does
    /// not hold, and then one for each of its maps. Of another object, just the latter.
    pub(crate) properties: Vec<Field>,
    /// Of such an object. The first is the default.
    pub(crate) views: Vec<View>,
    /// Whether it reads what fits its type, and leaves the rest to `validate`.
    pub(crate) is_lenient: bool,
}

impl TypeDef {
    /// Whether its `Debug` has something to hide.
    pub(crate) fn has_secret(&self) -> bool {
        match &self.body {
            Body::Struct(body) => {
                body.fields.iter().any(Field::is_redacted)
                    || body.maps.iter().any(ExtraMap::is_redacted)
            }
            Body::Newtype(_) | Body::Tuple(_) | Body::Union(_) => self.origin.is_secret,
            Body::Alias(_) | Body::Enum(_) => false,
        }
    }
}

/// Where a definition comes from.
#[derive(Clone)]
pub(crate) struct Origin {
    pub(crate) place: Place,
    /// The schemas that it was made from.
    pub(crate) schemas: Vec<SchemaId>,
    pub(crate) span: Span,
    /// Whether it is a named schema's own type.
    pub(crate) is_named: bool,
    /// Whether the schema is write-only or a password, or has such a value outside of any object.
    pub(crate) is_secret: bool,
    /// Whether some serializer writes or reads it.
    pub(crate) is_served: bool,
    /// Whether that is only so because a body holds it, along with a schema that has settings.
    pub(crate) is_carried: bool,
    /// For a type that only a carrier has, the type of the body that it stands for.
    pub(crate) copy_of: Option<TypeId>,
    /// Whether it has a serializer for its own sake, and not because another holds it.
    pub(crate) is_entry: bool,
    pub(crate) settings: Rc<Settings>,
    /// What it is for, if it is an operation's input.
    pub(crate) usage: Option<Usage>,
    /// The named schema, or the part of an operation, that it was declared for.
    pub(crate) root: Option<SchemaId>,
    /// A sentence on which part of which operation it is.
    pub(crate) purpose: Option<Rc<str>>,
    pub(crate) variant_of: Option<(TypeId, RequestVariant)>,
}

impl Origin {
    /// Whether a serializer has a say in what its types are. A carrier has none.
    pub(crate) fn has_serializer(&self) -> bool {
        self.is_served && !self.is_carried
    }
}

/// A type that is made from another, for requests.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum RequestVariant {
    Input,
    Patch,
}

impl RequestVariant {
    pub(crate) fn suffix(self) -> &'static str {
        match self {
            Self::Input => "Input",
            Self::Patch => "Patch",
        }
    }
}

#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(crate) struct Docs {
    pub(crate) title: Option<Rc<str>>,
    pub(crate) description: Option<Rc<str>>,
    pub(crate) deprecated: bool,
}

#[derive(Clone)]
pub(crate) enum Body {
    Alias(Type),
    Newtype(Type),
    Struct(Struct),
    Tuple(Tuple),
    Enum(Enum),
    Union(Union),
}

impl Body {
    /// The types that it holds.
    pub(crate) fn types(&self) -> Vec<&Type> {
        match self {
            Self::Alias(ty) | Self::Newtype(ty) => vec![ty],
            Self::Struct(body) => body
                .fields
                .iter()
                .map(|field| &field.ty)
                .chain(body.maps.iter().map(|map| &map.ty))
                .collect(),
            Self::Tuple(body) => {
                body.required.iter().chain(&body.optional).chain(&body.rest).collect()
            }
            Self::Enum(_) => Vec::new(),
            Self::Union(body) => body.variants.iter().map(|variant| &variant.ty).collect(),
        }
    }

    /// In the order of [`types`](Self::types).
    pub(super) fn types_mut(&mut self) -> Vec<&mut Type> {
        match self {
            Self::Alias(ty) | Self::Newtype(ty) => vec![ty],
            Self::Struct(body) => body
                .fields
                .iter_mut()
                .map(|field| &mut field.ty)
                .chain(body.maps.iter_mut().map(|map| &mut map.ty))
                .collect(),
            Self::Tuple(body) => {
                body.required.iter_mut().chain(&mut body.optional).chain(&mut body.rest).collect()
            }
            Self::Enum(_) => Vec::new(),
            Self::Union(body) => body.variants.iter_mut().map(|variant| &mut variant.ty).collect(),
        }
    }
}

#[derive(Clone)]
pub(crate) struct Struct {
    pub(crate) fields: Vec<Field>,
    /// Keys of the schema that this type does not hold, and what becomes of them.
    pub(crate) left_out: Vec<(Rc<str>, LeftOut)>,
    /// For other keys. The first whose pattern matches takes a key.
    pub(crate) maps: Vec<ExtraMap>,
    /// Whether a key that no field or map takes is a fault.
    pub(crate) is_closed: bool,
}

impl Struct {
    /// The fields, and then each map as if it were one. `span` is that of the object.
    pub(super) fn properties(&self, span: Span) -> Vec<Field> {
        self.fields.iter().cloned().chain(self.others(span)).collect()
    }

    pub(super) fn others(&self, span: Span) -> impl Iterator<Item = Field> {
        self.maps.iter().map(move |map| Field {
            key: "*".into(),
            name: map.name.clone(),
            ty: Type::Map(map.ty.clone().into()),
            presence: Presence::Optional,
            access: Access::Both,
            is_secret: map.is_secret,
            default: None,
            docs: Docs::default(),
            span,
            schemas: Vec::new(),
            settings: Rc::default(),
            rules: Rc::clone(&map.rules),
            declared_rules: Rc::clone(&map.rules),
            others: Some(Others { pattern: map.pattern.clone(), schemas: map.schemas.clone() }),
            implied: None,
            drops_null: false,
            may_be_absent: false,
            null_clears: false,
            spare_default: None,
        })
    }
}

/// The members of an object that its schema does not name.
#[derive(Clone)]
pub(crate) struct Others {
    pub(crate) pattern: Option<Pattern>,
    /// Of a value.
    pub(crate) schemas: Vec<SchemaId>,
}

#[derive(Clone, Copy, PartialEq, Default)]
pub(crate) enum LeftOut {
    #[default]
    Dropped,
    RefusedAsReadOnly,
}

impl LeftOut {
    pub(crate) fn for_read_only(options: &crate::config::Options) -> Self {
        if options.read_only == crate::ReadOnly::Reject {
            Self::RefusedAsReadOnly
        } else {
            Self::Dropped
        }
    }
}

#[derive(Clone)]
pub(crate) struct ExtraMap {
    pub(crate) name: Binding,
    pub(crate) pattern: Option<Pattern>,
    /// Of a value.
    pub(crate) ty: Type,
    pub(crate) schemas: Vec<SchemaId>,
    pub(crate) rules: Rc<Rules>,
    /// Whether it is or holds a password, or what is write-only.
    pub(crate) is_secret: bool,
}

impl ExtraMap {
    /// Whether it is kept out of `Debug`.
    pub(crate) fn is_redacted(&self) -> bool {
        self.is_secret || self.rules.is_kept_from_some()
    }

    pub(crate) fn has_pattern(&self) -> bool {
        self.pattern.is_some()
    }
}

/// The name of a field, and that of the variable which holds it while it is decoded.
#[derive(Clone, Default)]
pub(crate) struct Binding {
    pub(crate) field: String,
    pub(crate) local: String,
}

impl Binding {
    /// Whether a variable of this name could hide a check function, or be taken for a type.
    pub(crate) fn is_name_of_item(name: &str) -> bool {
        name.starts_with("check_") || name.contains(char::is_uppercase)
    }

    /// The field's name as `Debug` shows it.
    pub(crate) fn without_escape(&self) -> &str {
        self.field.trim_start_matches("r#")
    }
}

/// As it stands in a struct expression.
impl std::fmt::Display for Binding {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        if self.field == self.local {
            f.write_str(&self.field)
        } else {
            write!(f, "{}: {}", self.field, self.local)
        }
    }
}

#[derive(Clone)]
pub(crate) struct Field {
    pub(crate) key: Rc<str>,
    pub(crate) name: Binding,
    pub(crate) ty: Type,
    pub(crate) presence: Presence,
    /// What the types make of it. A serializer goes by `rules`, which may allow less.
    pub(crate) access: Access,
    /// Whether it is or holds a password, or what is write-only.
    pub(crate) is_secret: bool,
    pub(crate) default: Option<DefaultValue>,
    /// The `default` of a required property. The types ignore it, and a serializer gives it where
    /// a setting lets a request leave the property out.
    pub(crate) spare_default: Option<Json>,
    pub(crate) docs: Docs,
    pub(crate) span: Span,
    /// Its schemas.
    pub(crate) schemas: Vec<SchemaId>,
    /// As the property has them. A serializer goes by those of `rules`, which may be more.
    pub(crate) settings: Rc<Settings>,
    pub(crate) rules: Rc<Rules>,
    /// The rules that follow from `access` and `settings`, which the request types have. From
    /// edition 2 on they are the same as `rules`.
    pub(crate) declared_rules: Rc<Rules>,
    /// Set if it stands for a map of the struct.
    pub(crate) others: Option<Others>,
    /// The one value that it can have, which a constructor fills in.
    pub(crate) implied: Option<Literal>,
    /// Whether null is read as absent.
    pub(crate) drops_null: bool,
    /// Whether absent is read as null, though it is required.
    pub(crate) may_be_absent: bool,
    /// Whether it is nullable only so that a patch can remove its value.
    pub(crate) null_clears: bool,
}

#[derive(Clone)]
pub(crate) struct DefaultValue {
    pub(crate) json: Json,
    /// Of the field's type, if it can be written as an expression.
    pub(crate) literal: Option<Literal>,
    /// The method that gives the field's value or this, if the field keeps what the wire held.
    pub(crate) accessor: Option<String>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Presence {
    Required,
    Optional,
    /// Optional on the wire; the decoder fills in the default.
    Filled,
}

#[derive(Clone, Copy, PartialEq, Default)]
pub(crate) enum Access {
    #[default]
    Both,
    ReadOnly,
    WriteOnly,
    /// Only the server knows of it.
    Hidden,
}

impl Access {
    pub(crate) fn is_in_output(self) -> bool {
        matches!(self, Self::Both | Self::ReadOnly)
    }

    pub(crate) fn is_in_input(self) -> bool {
        matches!(self, Self::Both | Self::WriteOnly)
    }
}

/// How a struct holds a field.
#[derive(Clone, Copy)]
pub(crate) enum Holder<'a> {
    Required,
    Filled(&'a Literal),
    /// An `Option`, and the JSON that is decoded into it if the key is absent.
    Optional(Option<&'a Json>),
    Maybe(Option<&'a Json>),
}

impl Field {
    /// Whether it is kept out of `Debug`.
    pub(crate) fn is_redacted(&self) -> bool {
        self.is_secret || self.rules.is_kept_from_some()
    }

    /// Whether a serializer may leave it out of a reply, even if it is required.
    pub(crate) fn may_be_withheld(&self) -> bool {
        self.settings.visible.is_some() || crate::schema::settings::is_on(&self.settings.deferred)
    }

    pub(crate) fn is_always_written(&self) -> bool {
        self.presence == Presence::Required && !self.may_be_withheld()
    }

    pub(crate) fn messages(&self) -> Messages {
        self.rules.settings.own_messages()
    }

    pub(crate) fn holder(&self) -> Holder<'_> {
        let default = self.default.as_ref().filter(|_| self.presence == Presence::Filled);
        match (self.presence, default.and_then(|default| default.literal.as_ref())) {
            (Presence::Required, _) => Holder::Required,
            (_, Some(literal)) => Holder::Filled(literal),
            _ if self.ty.is_nullable() => Holder::Maybe(default.map(|default| &default.json)),
            _ => Holder::Optional(default.map(|default| &default.json)),
        }
    }
}

/// An array whose first items each have their own type.
#[derive(Clone)]
pub(crate) struct Tuple {
    pub(crate) required: Vec<Type>,
    pub(crate) optional: Vec<Type>,
    /// Of each further item, if there can be any.
    pub(crate) rest: Option<Type>,
    /// Of each of those types, in that order.
    pub(crate) schemas: Vec<Vec<SchemaId>>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Enum {
    pub(crate) constants: Vec<Constant>,
    pub(crate) kind: EnumKind,
    /// Whether it has `Other` only for a lenient reader, so that `validate` refuses that.
    pub(crate) is_tolerant: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum EnumKind {
    Strings,
    /// With `Other(String)`.
    OpenStrings,
    Integers,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) struct Constant {
    /// Until all are named, what an extension such as `x-enum-varnames` calls it.
    pub(crate) name: String,
    /// The string, or the integer in decimal.
    pub(crate) text: String,
    pub(crate) docs: Docs,
}

#[derive(Clone)]
pub(crate) struct Union {
    pub(crate) variants: Vec<Variant>,
    /// By the JSON type of the value.
    pub(crate) arms: Vec<(Kinds, Dispatch)>,
    /// The types that some arm takes.
    pub(crate) kinds: Kinds,
    /// The property that its `discriminator` names.
    pub(crate) discriminator: Option<Rc<str>>,
    /// Whether it has `Other`, for what a lenient reader finds no variant for.
    pub(crate) is_open: bool,
}

#[derive(Clone)]
pub(crate) struct Variant {
    pub(crate) name: String,
    pub(crate) ty: Type,
    pub(crate) docs: Docs,
    /// The union's schemas, and the branch.
    pub(crate) schemas: Vec<SchemaId>,
    /// `None` if the variant is one of a list of types.
    pub(crate) branch: Option<SchemaId>,
    /// The values of the discriminator that pick it. The variant for any other value has none.
    pub(crate) tags: Vec<String>,
    /// Whether its type can hold another tag, so that the union must see to the right one.
    pub(crate) can_have_wrong_tag: bool,
}

#[derive(Clone, PartialEq)]
pub(crate) enum Dispatch {
    Pick(Pick),
    Tagged(Tagged),
}

/// The variants that a value can be, by index. Of more than one, each is tried.
#[derive(Clone, PartialEq)]
pub(crate) struct Pick {
    pub(crate) variants: Vec<usize>,
    pub(crate) exclusive: bool,
}

/// By the string under one key.
#[derive(Clone, PartialEq)]
pub(crate) struct Tagged {
    pub(crate) property: Rc<str>,
    pub(crate) cases: Vec<(Vec<String>, Pick)>,
    /// If the object has no such string.
    pub(crate) missing: Option<Pick>,
    /// If no case lists it.
    pub(crate) other: Option<Pick>,
}
