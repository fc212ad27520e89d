//! The templates for items: one for each kind of definition.

use askama::Template;

use super::expressions::{Cx, nested_templates};
use super::print::Rendered;
use crate::Error;
use crate::ir::{
    Binding, Body, CheckFunction, Dispatch, Enum, EnumKind, ExtraMap, Field, Form, Holder, Layout,
    LeftOut, Literal, NamedPattern, Pick, Presence, RequestVariant, Struct, Tagged, Tuple, Type,
    TypeDef, TypeId, Union,
};
use crate::schema::{Engine, Escaping, Kinds};
use crate::serializers::Part;

macro_rules! item_templates {
    ($($name:ident($body:ty) in $path:tt;)*) => {$(
        #[derive(Template)]
        #[template(path = $path, escape = "none")]
        struct $name<'a> {
            cx: Cx<'a>,
            def: &'a TypeDef,
            name: String,
            body: &'a $body,
        }
    )*};
}

item_templates! {
    AliasTemplate(Type) in "alias.rs.j2";
    NewtypeTemplate(Type) in "newtype.rs.j2";
    StructTemplate(Struct) in "struct.rs.j2";
    TupleTemplate(Tuple) in "tuple.rs.j2";
    StringEnumTemplate(Enum) in "string_enum.rs.j2";
    IntegerEnumTemplate(Enum) in "integer_enum.rs.j2";
    UnionTemplate(Union) in "union.rs.j2";
}

nested_templates! {
    layout(layout: Layout) => LayoutTemplate in "expressions/layout.rs.j2";
    named_pattern(named: NamedPattern) => NamedPatternTemplate in "named_pattern.rs.j2";
    or_literal(literal: Literal) => OrLiteralTemplate in "expressions/or_literal.rs.j2";
    check_function(function: CheckFunction) => CheckFunctionTemplate in "check_function.rs.j2";
}

#[derive(Template)]
#[template(path = "form.rs.j2", escape = "none")]
struct FormTemplate<'a> {
    cx: Cx<'a>,
    name: String,
    form: &'a Form,
}

#[derive(Template)]
#[template(path = "serde.rs.j2", escape = "none")]
struct SerdeTemplate {
    name: String,
}

/// A type, with all its impls.
pub(super) fn with_impls(cx: Cx<'_>, id: TypeId, has_serde: bool) -> Result<String, Error> {
    let mut text = definition(cx, id)?;
    if let Some(form) = cx.module.forms.get(&id) {
        text += &FormTemplate { cx, name: cx.name(&id), form }.text()?;
    }
    if has_serde && !matches!(cx.module[id].body, Body::Alias(_)) {
        text += &SerdeTemplate { name: cx.name(&id) }.text()?;
    }
    Ok(text)
}

fn definition(cx: Cx<'_>, id: TypeId) -> Result<String, Error> {
    let (def, name) = (&cx.module[id], cx.shadowed.marked(&cx.module[id].name));
    match &def.body {
        Body::Alias(body) => AliasTemplate { cx, def, name, body }.text(),
        Body::Newtype(body) => NewtypeTemplate { cx, def, name, body }.text(),
        Body::Struct(body) => StructTemplate { cx, def, name, body }.text(),
        Body::Tuple(body) => TupleTemplate { cx, def, name, body }.text(),
        Body::Enum(body) if body.kind == EnumKind::Integers => {
            IntegerEnumTemplate { cx, def, name, body }.text()
        }
        Body::Enum(body) => StringEnumTemplate { cx, def, name, body }.text(),
        Body::Union(body) => UnionTemplate { cx, def, name, body }.text(),
    }
}

pub(super) fn check_function(cx: Cx<'_>, function: &CheckFunction) -> Result<String, Error> {
    cx.check_function(function).text()
}

pub(super) fn named_pattern(cx: Cx<'_>, named: &NamedPattern) -> Result<String, Error> {
    cx.named_pattern(named).text()
}

#[derive(Template)]
#[template(path = "expressions/decoded_default.rs.j2", escape = "none")]
struct DecodedDefaultTemplate<'a> {
    cx: Cx<'a>,
    field: &'a Field,
    json: &'a serde_json::Value,
}

#[derive(Template)]
#[template(path = "expressions/dispatch.rs.j2", escape = "none")]
pub(super) struct DispatchTemplate<'a> {
    cx: Cx<'a>,
    union: &'a Union,
    drafts: Option<&'a [Part]>,
}

impl<'a> Cx<'a> {
    /// An `Option` of the field's type.
    fn decoded_default(
        &self,
        field: &'a Field,
        json: &'a serde_json::Value,
    ) -> DecodedDefaultTemplate<'a> {
        DecodedDefaultTemplate { cx: *self, field, json }
    }

    /// A line of a doc comment on what a type is for, unless it is simply a schema's.
    fn purpose(&self, def: &TypeDef) -> Option<String> {
        Some(match (def.origin.variant_of, &def.origin.purpose) {
            (Some((original, variant)), _) => {
                let name = &self.module[original].name;
                match variant {
                    RequestVariant::Input => format!(
                        " `{name}` as a request gives it whole, without its read-only properties."
                    ),
                    RequestVariant::Patch => format!(
                        " A merge patch of `{name}`, as in a PATCH. What it leaves out stays as it is."
                    ),
                }
            }
            (None, Some(purpose)) => format!(" {purpose}"),
            (None, None) => return None,
        })
    }

    /// Those of a struct's fields, and then those that it leaves out.
    pub(super) fn keys_of(&self, body: &Struct) -> String {
        let left_out = body.left_out.iter().map(|(key, _)| key);
        self.all_quoted(body.fields.iter().map(|field| &field.key).chain(left_out))
    }

    /// Reads the variant that a value is: as its plain type, or else as its draft.
    pub(super) fn dispatch(
        &self,
        union: &'a Union,
        drafts: Option<&'a [Part]>,
    ) -> DispatchTemplate<'a> {
        DispatchTemplate { cx: *self, union, drafts }
    }
}

impl StructTemplate<'_> {
    fn has_accessors(&self) -> bool {
        self.body
            .fields
            .iter()
            .any(|field| field.default.as_ref().is_some_and(|own| own.accessor.is_some()))
    }

    /// Whether the fields' own names will not do for the decoder's variables.
    fn needs_variables(&self) -> bool {
        self.body.fields.iter().any(|field| Binding::is_name_of_item(&field.name.field))
    }

    /// The field's type in a form that has a rule. A `Maybe` needs null to be its outermost layer.
    fn for_rule(&self, field: &Field) -> Option<Type> {
        match field.holder() {
            _ if !field.ty.has_rule() => None,
            Holder::Maybe(_) => field.ty.with_null_outside(),
            _ => Some(field.ty.clone()),
        }
    }

    /// The keys that the struct has no field for, as literals, by what becomes of them.
    fn left_out(&self) -> Vec<(LeftOut, Vec<String>)> {
        let with = |fate: LeftOut| {
            let own = self.body.left_out.iter().filter(|(_, other)| *other == fate);
            (fate, own.map(|(key, _)| self.cx.key(key)).collect::<Vec<_>>())
        };
        let all = [LeftOut::Dropped, LeftOut::RefusedAsReadOnly].map(with);
        all.into_iter().filter(|(_, keys)| !keys.is_empty()).collect()
    }

    /// The spec's message for a field that is missing.
    fn required_message(&self, field: &Field) -> Option<String> {
        let messages =
            if self.def.origin.variant_of.is_some() && field.presence == Presence::Required {
                field.messages()
            } else {
                Vec::new()
            };
        messages
            .into_iter()
            .find(|(code, _)| &**code == "required")
            .map(|(_, message)| self.cx.quoted(message))
    }
}

impl TupleTemplate<'_> {
    fn length(&self) -> usize {
        self.body.required.len() + self.body.optional.len()
    }
}

#[derive(Template)]
#[template(path = "expressions/pick.rs.j2", escape = "none")]
struct PickTemplate<'a> {
    cx: Cx<'a>,
    union: &'a Union,
    drafts: Option<&'a [Part]>,
    pick: &'a Pick,
}

impl<'a> DispatchTemplate<'a> {
    fn pick(&self, pick: &'a Pick) -> PickTemplate<'a> {
        PickTemplate { cx: self.cx, union: self.union, drafts: self.drafts, pick }
    }

    fn tags(&self, tagged: &Tagged) -> String {
        self.cx.all_quoted(tagged.cases.iter().flat_map(|(tags, _)| tags))
    }

    fn first_bytes(&self, kinds: &Kinds) -> Vec<String> {
        kinds.each().map(|(name, _)| crate::spelling::recased(name)).collect()
    }
}
