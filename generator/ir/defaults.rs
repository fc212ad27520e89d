//! Defaults as Rust expressions.

use serde_json::Value as Json;

use super::{Body, DefaultValue, EnumKind, Field, Format, Module, Type, TypeId};
use crate::diagnostic::Diagnostics;
use crate::load::Number;
use crate::schema::formats;

/// Of the types that are followed into a default.
const MAX_DEPTH: usize = 200;

/// A value that can be written in Rust, and cannot fail to be built.
#[derive(Clone)]
pub(crate) enum Literal {
    Unit,
    Boolean(bool),
    Integer(i128),
    Float(f64),
    String(String),
    /// An enum, and the index of one of its constants.
    Constant(TypeId, usize),
    Newtype(TypeId, Box<Literal>),
    None,
    Some(Box<Literal>),
    List(Vec<Literal>),
    EmptyMap,
}

impl Literal {
    /// Whether it is an empty string, list or map.
    pub(crate) fn is_empty(&self) -> bool {
        match self {
            Self::String(text) => text.is_empty(),
            Self::List(items) => items.is_empty(),
            other => matches!(other, Self::EmptyMap),
        }
    }

    pub(crate) fn allocates(&self) -> bool {
        match self {
            Self::Newtype(_, inner) | Self::Some(inner) => inner.allocates(),
            other => matches!(other, Self::String(_) | Self::List(_) | Self::EmptyMap),
        }
    }
}

/// Writes each default as the wire has it, and where that can be done as an expression.
pub(super) fn spell(module: &mut Module, diagnostics: &mut Diagnostics) {
    for id in module.ids() {
        for field in module.fields(id) {
            let json = field.default.as_ref().map(|own| &own.json).or(field.spare_default.as_ref());
            if let Some(misfit) = json.and_then(|own| module.misfit(own, &field.ty, MAX_DEPTH)) {
                let message = format!("the default of `{}` cannot be given: {misfit}", field.key);
                diagnostics.warn(field.span, message);
            }
        }
        let spelt = |field: &Field| {
            let json = module.on_the_wire(&field.default.as_ref()?.json, &field.ty);
            Some(DefaultValue { literal: module.literal(&json, &field.ty), json, accessor: None })
        };
        let spare =
            |field: &Field| Some(module.on_the_wire(field.spare_default.as_ref()?, &field.ty));
        let defaults: Vec<_> =
            module.fields(id).iter().map(|own| (spelt(own), spare(own))).collect();
        if let Body::Struct(body) = &mut module[id].body {
            for (field, own) in body.fields.iter_mut().zip(defaults) {
                (field.default, field.spare_default) = own;
            }
        }
    }
}

impl Module {
    /// What a type cannot hold of a value that its schema admits, as with `today` for a date.
    fn misfit(&self, json: &Json, ty: &Type, depth: usize) -> Option<String> {
        let within = |json: &Json, ty: &Type| self.misfit(json, ty, depth.checked_sub(1)?);
        match (ty.bare(), json) {
            (Type::Integer(integer), Json::Number(_)) => {
                self.literal(json, ty).is_none().then(|| format!("{json} is no `{integer}`"))
            }
            (Type::Format(format), Json::String(text)) => {
                let own = formats::Format::all()
                    .find(|own| Format::named(own.name()) == Some(*format))?;
                let is_huge = || text.parse().is_ok_and(|own: f64| own.abs() >= 2_f64.powi(96));
                (own.verdict(text) == Some(false) || (*format == Format::Decimal && is_huge()))
                    .then(|| format!("{json} is no `{}`", own.name()))
            }
            (Type::Nullable(inner) | Type::Boxed(inner), _) => within(json, inner),
            (Type::List(item) | Type::Array(item, _), Json::Array(items)) => {
                items.iter().find_map(|own| within(own, item))
            }
            (Type::Map(value), Json::Object(all)) => {
                all.values().find_map(|own| within(own, value))
            }
            (Type::Named(id), _) => match &self[self.resolve(*id)].body {
                Body::Newtype(inner) => within(json, inner),
                Body::Struct(body) => {
                    body.fields.iter().find_map(|own| within(json.get(&*own.key)?, &own.ty))
                }
                _ => None,
            },
            _ => None,
        }
    }

    /// A value as the schema has it, with each list that has a `separator` joined.
    fn on_the_wire(&self, json: &Json, ty: &Type) -> Json {
        let members = |members: &serde_json::Map<String, Json>,
                       ty_of: &dyn Fn(&str) -> Option<Type>| {
            let member = |(key, json): (&String, &Json)| {
                (
                    key.clone(),
                    ty_of(key).map_or_else(|| json.clone(), |ty| self.on_the_wire(json, &ty)),
                )
            };
            members.iter().map(member).collect()
        };
        match (ty.bare(), json) {
            (Type::Joined { separator, .. }, Json::Array(items)) => {
                let text =
                    |item: &Json| item.as_str().map_or_else(|| item.to_string(), str::to_owned);
                items.iter().map(text).collect::<Vec<_>>().join(&separator.to_string()).into()
            }
            (Type::Nullable(inner) | Type::Boxed(inner), _) => self.on_the_wire(json, inner),
            (Type::List(item) | Type::Array(item, _), Json::Array(items)) => {
                items.iter().map(|json| self.on_the_wire(json, item)).collect()
            }
            (Type::Map(value), Json::Object(all)) => members(all, &|_| Some(Type::clone(value))),
            (Type::Named(id), _) => match (&self[self.resolve(*id)].body, json) {
                (Body::Newtype(inner), Json::Array(_) | Json::Object(_)) => {
                    self.on_the_wire(json, inner)
                }
                (Body::Struct(body), Json::Object(all)) => members(all, &|key| {
                    body.fields
                        .iter()
                        .find(|field| *field.key == *key)
                        .map(|field| field.ty.clone())
                }),
                _ => json.clone(),
            },
            _ => json.clone(),
        }
    }

    pub(crate) fn literal(&self, json: &Json, ty: &Type) -> Option<Literal> {
        Some(match (ty.bare(), json) {
            (Type::Nullable(_), Json::Null) => Literal::None,
            (Type::Nullable(inner), _) => Literal::Some(self.literal(json, inner)?.into()),
            (Type::Null, Json::Null) => Literal::Unit,
            (Type::Boolean, Json::Bool(flag)) => Literal::Boolean(*flag),
            (Type::Integer(integer), Json::Number(number)) => match Number::from_json(number) {
                Number::Integer(value) if (integer.min()..=integer.max()).contains(&value) => {
                    Literal::Integer(value)
                }
                _ => return None,
            },
            (Type::F64, Json::Number(number)) => Literal::Float(number.as_f64()?),
            (Type::F32, Json::Number(number)) => Literal::Float(
                number.as_f64().filter(|&float| float == 0.0 || (float as f32).is_normal())?,
            ),
            (Type::String, Json::String(text)) => Literal::String(text.clone()),
            (Type::List(item), Json::Array(items)) => Literal::List(
                items.iter().map(|json| self.literal(json, item)).collect::<Option<_>>()?,
            ),
            (Type::Map(_), Json::Object(members)) if members.is_empty() => Literal::EmptyMap,
            (Type::Named(id), _) => match &self[self.resolve(*id)].body {
                Body::Newtype(inner) => {
                    Literal::Newtype(self.resolve(*id), self.literal(json, inner)?.into())
                }
                Body::Enum(body) => {
                    let text = if body.kind == EnumKind::Integers {
                        &json.to_string()
                    } else {
                        json.as_str()?
                    };
                    Literal::Constant(
                        *id,
                        body.constants.iter().position(|constant| constant.text == text)?,
                    )
                }
                _ => return None,
            },
            _ => return None,
        })
    }

    /// The JSON of an enum's constant.
    pub(crate) fn json_of(&self, literal: &Literal) -> Option<String> {
        let Literal::Constant(id, index) = *literal else { return None };
        let Body::Enum(body) = &self[self.resolve(id)].body else { return None };
        let text = &body.constants[index].text;
        Some(if body.kind == EnumKind::Integers {
            text.clone()
        } else {
            Json::from(text.as_str()).to_string()
        })
    }

    /// The only value of a type, if it is an enum of one.
    pub(crate) fn only_value(&self, ty: &Type) -> Option<Literal> {
        let Type::Named(id) = *ty.bare() else { return None };
        let Body::Enum(body) = &self[self.resolve(id)].body else { return None };
        (body.constants.len() == 1 && (body.kind != EnumKind::OpenStrings || body.is_tolerant))
            .then_some(Literal::Constant(id, 0))
    }
}
