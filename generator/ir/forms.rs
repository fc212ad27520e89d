//! Which types can be read from a form, and where each has what is not text.

use std::rc::Rc;

use indexmap::IndexMap;

use super::{Body, EnumKind, Module, Type, TypeId};
use crate::schema::{Parameter, Style, Usage};

/// The runtime's `Layout`.
#[derive(Clone, PartialEq)]
pub(crate) enum Layout {
    Text,
    Number,
    Boolean,
    Json,
    Nullable(Box<Layout>),
    List(Box<Layout>),
    Object(Vec<(Rc<str>, Layout)>, Box<Layout>),
    Either(Vec<Layout>),
    Of(TypeId),
}

pub(crate) struct Form {
    pub(crate) layout: Layout,
    /// Whether it has other keys than its parameters.
    pub(crate) is_body: bool,
    /// Each with the keys that it takes from a query if it is an exploded object.
    pub(crate) parameters: Vec<(Parameter, Vec<Rc<str>>)>,
}

pub(super) fn lay_out(module: &Module) -> IndexMap<TypeId, Form> {
    let is_root = |&id: &TypeId| {
        module[id].origin.usage.is_some()
            || (module[id].origin.variant_of.is_some() && module[id].origin.is_named)
    };
    let mut pending: Vec<TypeId> = module.ids().filter(is_root).collect();
    let mut forms = IndexMap::new();
    while let Some(id) = pending.pop() {
        match &module[id].body {
            Body::Alias(ty) => pending.extend(ty.named()),
            _ if forms.contains_key(&id) => {}
            _ => _ = forms.insert(id, form(module, id, &mut pending)),
        }
    }
    forms
}

/// Adds the types that the form refers to to `pending`.
fn form(module: &Module, id: TypeId, pending: &mut Vec<TypeId>) -> Form {
    let (parameters, is_body) = match &module[id].origin.usage {
        Some(Usage::Parameters(all)) => (&all[..], false),
        Some(Usage::Body { encodings, .. }) => (&encodings[..], true),
        None => (&[][..], true),
    };
    let mut of = |ty: &Type| layout(module, ty, pending);
    let own = match &module[id].body {
        Body::Struct(body) => {
            let is_json = |key: &str| {
                parameters.iter().any(|parameter| *parameter.name == *key && parameter.is_json)
            };
            let other = body.maps.last().map_or(Layout::Text, |map| of(&map.ty));
            let all = body.fields.iter().map(|field| {
                (
                    Rc::clone(&field.key),
                    if is_json(&field.key) { Layout::Json } else { of(&field.ty) },
                )
            });
            // A key with a bracket must be known, or it would be taken for a nested one.
            Layout::Object(
                all.filter(|(key, layout)| *layout != other || key.contains('[')).collect(),
                other.into(),
            )
        }
        body @ Body::Tuple(_) => {
            Layout::List(Layout::Either(body.types().into_iter().map(of).collect()).into())
        }
        body @ Body::Union(_) => Layout::Either(body.types().into_iter().map(of).collect()),
        Body::Alias(ty) | Body::Newtype(ty) => of(ty),
        Body::Enum(_) => of(&Type::Named(id)),
    };
    let keys = |parameter: &Parameter| {
        let field = module.fields(id).iter().find(|field| field.key == parameter.name);
        let object = field
            .filter(|field| {
                parameter.explode && parameter.style != Style::DeepObject && !field.ty.has_many()
            })
            .and_then(|field| field.ty.named());
        object
            .into_iter()
            .flat_map(|object| module.fields(module.resolve(object)))
            .map(|field| Rc::clone(&field.key))
            .collect()
    };
    Form {
        layout: own,
        is_body,
        parameters: parameters
            .iter()
            .map(|parameter| (parameter.clone(), keys(parameter)))
            .collect(),
    }
}

fn layout(module: &Module, ty: &Type, pending: &mut Vec<TypeId>) -> Layout {
    let mut of = |inner: &Type| Box::new(layout(module, inner, pending));
    match ty.bare() {
        Type::Boolean => Layout::Boolean,
        number if number.is_number() => Layout::Number,
        Type::Boxed(inner) => *of(inner),
        Type::Nullable(inner) => match *of(inner) {
            Layout::Text => Layout::Text,
            other => Layout::Nullable(other.into()),
        },
        Type::List(item) | Type::Array(item, _) => Layout::List(of(item)),
        Type::Map(value) => Layout::Object(Vec::new(), of(value)),
        Type::Named(id) => match &module[module.resolve(*id)].body {
            Body::Enum(body) if body.kind == EnumKind::Integers => Layout::Number,
            Body::Enum(_) => Layout::Text,
            Body::Alias(inner) => *of(inner),
            Body::Newtype(inner) if inner.named().is_none() => *of(inner),
            _ => {
                pending.push(module.resolve(*id));
                Layout::Of(module.resolve(*id))
            }
        },
        _ => Layout::Text,
    }
}
