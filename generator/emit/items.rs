//! The templates for items: one for each kind of definition.

use askama::Template;

use super::expressions::{Cx, nested_templates};
use super::print::Rendered;
use crate::Error;
use crate::ir::{
    Body, CheckFunction, Dispatch, Enum, EnumKind, ExtraMap, Field, Form, Holder, Layout, LeftOut,
    Literal, Pick, Presence, Struct, Tagged, Tuple, Type, TypeDef, TypeId, Union,
};
use crate::schema::Kinds;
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
    other_member(body: Struct) => OtherMemberTemplate in "expressions/other_member.rs.j2";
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
        // A macro's tokens are printed as they are, so the name needs no mark.
        text += &SerdeTemplate { name: cx.module[id].name.clone() }.text()?;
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
    fn required_keys(&self) -> String {
        self.cx.all_quoted(
            self.body
                .fields
                .iter()
                .filter(|field| field.presence == Presence::Required)
                .map(|field| &field.key),
        )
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

    fn has_keys(&self) -> bool {
        !self.body.fields.is_empty() || !self.body.left_out.is_empty()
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
