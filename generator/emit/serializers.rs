//! The templates for serializers: their hooks, their entry points and their output.

use std::borrow::Borrow;

use askama::Template;

use super::drafts;
use super::expressions::{Cx, nested_templates};
use super::print::Rendered;
use crate::Error;
use crate::ir::{Literal, Presence, Type};
use crate::rust::Rust;
use crate::schema::settings::SourceStep;
use crate::serializers::{
    Argument, Bound, Entries, Hook, HookRef, Input, Kind, Label, LinkPiece, Model, Names, Operand,
    Parent, Passed, Root, Serializer, SerializerId, Serializers, Signature, Slot, ValueType, Wire,
    Write,
};

macro_rules! serializer_templates {
    ($($name:ident in $path:tt;)*) => {$(
        #[derive(Template)]
        #[template(path = $path, escape = "none")]
        struct $name<'a> {
            cx: Cx<'a>,
            id: SerializerId,
            serializer: &'a Serializer,
        }
    )*};
}

serializer_templates! {
    HooksTemplate in "serializer/hooks.rs.j2";
    SerializerTemplate in "serializer/serializer.rs.j2";
    OutputTemplate in "serializer/output.rs.j2";
}

nested_templates! {
    /// Statements that write to `w`.
    write(write: Write) => WriteTemplate in "serializer/write.rs.j2";
    /// The type that a scalar is written as.
    wire(wire: Wire) => WireTemplate in "serializer/wire.rs.j2";
    batches(all: Serializers) => BatchesTemplate in "serializer/batches.rs.j2";
}

/// What is done along the way of a [`Write`], when nothing is written.
#[derive(Clone, Copy)]
pub(super) enum Visit {
    /// Each nested model is gathered for `prepare` hooks.
    Gather,
    /// Each nested model is added to `models`.
    Collect,
    /// The same, where a getter has given a reference to it.
    CollectLent,
    /// Each item of the list is added to `listing`.
    List,
}

#[derive(Template)]
#[template(path = "serializer/visit.rs.j2", escape = "none")]
pub(super) struct VisitTemplate<'a> {
    cx: Cx<'a>,
    write: &'a Write,
    purpose: Visit,
}

#[derive(Template)]
#[template(path = "serializer/hook.rs.j2", escape = "none")]
struct HookTemplate<'a> {
    cx: Cx<'a>,
    id: SerializerId,
    hook: &'a Hook,
}

pub(super) fn serializer(cx: Cx<'_>, id: SerializerId) -> Result<Vec<String>, Error> {
    let serializer = cx.serializer(&id);
    let cx = Cx { owner: Some(serializer), ..cx };
    let mut items = vec![HooksTemplate { cx, id, serializer }.text()?];
    if serializer.is_public {
        items.push(SerializerTemplate { cx, id, serializer }.text()?);
    }
    if let Some(input) = &serializer.input {
        items.append(&mut drafts::items(cx, id, input)?);
    }
    items.push(OutputTemplate { cx, id, serializer }.text()?);
    Ok(items)
}

/// The items that all serializers of a module share.
pub(super) fn batches(cx: Cx<'_>) -> Result<String, Error> {
    cx.batches(cx.all).text()
}

impl<'a> Cx<'a> {
    pub(super) fn serializer(&self, id: &SerializerId) -> &'a Serializer {
        &self.all[*id]
    }

    /// The index of one of the owner's members in replies: a constant, or for a union or a tuple
    /// the number.
    pub(super) fn out(&self, index: impl Borrow<usize>) -> String {
        self.index("out", |names| &names.members, *index.borrow())
    }

    /// The same for one of its properties in requests.
    pub(super) fn input(&self, index: impl Borrow<usize>) -> String {
        self.index("in", |names| &names.properties, *index.borrow())
    }

    /// The constant that has the rules of one of those.
    pub(super) fn rules(&self, index: impl Borrow<usize>) -> String {
        let name = self.owner.and_then(|own| own.names.properties.get(*index.borrow()));
        format!("{}_RULES", name.map_or("", String::as_str))
    }

    fn index(&self, side: &str, all: fn(&Names) -> &Vec<String>, index: usize) -> String {
        let named = |own: &Serializer| {
            Some(format!("{}_{side}::{}", own.names.stem, all(&own.names).get(index)?))
        };
        self.owner.and_then(named).unwrap_or_else(|| index.to_string())
    }

    /// A slice of the constants for some members.
    fn all_out(&self, indices: &[usize]) -> String {
        self.slice(indices.iter().map(|index| self.out(index)))
    }

    /// Whether a serializer's methods that read requests are `async`.
    pub(super) fn reads_async(&self, serializer: &Serializer) -> bool {
        self.all.always_reads_async || serializer.waits_for_storage()
    }

    /// The application's type for a serializer.
    pub(super) fn model(&self, id: &SerializerId) -> String {
        match &self.serializer(id).model {
            Model::Own(rust) => rust.to_string(),
            Model::Plain(wire) => self.generated_model(wire),
        }
    }

    fn generated_model(&self, wire: &crate::ir::TypeId) -> String {
        self.all.generated_models.get(wire).map_or_else(|| self.name(wire), |own| own.name.clone())
    }

    /// The schema and the property, as two type arguments.
    pub(super) fn label(&self, label: &Label) -> String {
        let mut checks =
            self.owner.iter().flat_map(|own| &own.input).flat_map(|own| &own.field_checks);
        let plain = || format!("property::{}", self.all.labels[label.property]);
        let property =
            checks.find(|own| own.label == *label).map_or_else(plain, |own| own.alias.clone());
        format!("{}, {property}", self.name(&label.schema))
    }

    /// The parameter of an `async` hook, or of a method that waits for one.
    pub(super) fn connection_parameter(&self, is_needed: bool) -> String {
        let connection = self.all.connection.as_ref().filter(|_| is_needed);
        connection.map_or_else(String::new, |ty| format!("connection: &mut {ty},"))
    }

    pub(super) fn connection_argument(&self, is_needed: bool) -> &'static str {
        if is_needed && self.all.connection.is_some() { "connection," } else { "" }
    }

    /// The same as `model`, for an expression or a pattern. A tuple has no name there.
    pub(super) fn constructor(&self, id: &SerializerId) -> String {
        match &self.serializer(id).model {
            Model::Own(rust) => {
                rust.constructor().map_or_else(String::new, |path| path.to_string())
            }
            Model::Plain(wire) => self.generated_model(wire),
        }
    }

    /// The same, for a bound, where a lifetime needs a name. It is `'m`, if there is one.
    pub(super) fn borrowing_model(&self, id: &SerializerId) -> Option<String> {
        let Model::Own(rust) = &self.serializer(id).model else { return None };
        rust.borrows().then(|| rust.with_lifetime("'m").to_string())
    }

    fn bound(&self, bound: &Bound) -> &'a str {
        match bound {
            Bound::Hooks(serializer) => &self.serializer(serializer).names.hooks,
            Bound::InputHooks(serializer) => &self.serializer(serializer).names.input_hooks,
            Bound::SharedHooks => &self.all.shared.output_name,
            Bound::SharedInputHooks => &self.all.shared.input_name,
            Bound::BaseUrl => "rt::BaseUrl",
        }
    }

    pub(super) fn bounds(&self, bounds: &[Bound]) -> String {
        bounds
            .iter()
            .map(|bound| self.bound(bound))
            .chain(["?Sized"])
            .collect::<Vec<_>>()
            .join(" + ")
    }

    /// By its full path, since two traits may have a method of one name.
    pub(super) fn hook(&self, hook: &HookRef) -> String {
        format!("{}::{}", self.bound(&hook.owner), hook.name)
    }

    pub(super) fn steps(&self, steps: &[SourceStep]) -> String {
        steps
            .iter()
            .map(|step| format!(".{}{}", step.name, if step.is_call { "()" } else { "" }))
            .collect()
    }

    /// For a method to be called on.
    pub(super) fn place(&self, operand: &Operand) -> String {
        format!(
            "{}{}",
            if operand.root == Root::Model { "model" } else { "value" },
            self.steps(&operand.steps)
        )
    }

    pub(super) fn reference(&self, operand: &Operand) -> String {
        format!("{}{}", if operand.steps.is_empty() { "" } else { "&" }, self.place(operand))
    }

    pub(super) fn visit(&self, write: &'a Write, purpose: &Visit) -> VisitTemplate<'a> {
        VisitTemplate { cx: *self, write, purpose: *purpose }
    }

    /// Statements that add the stored models that `write` leads to to `models`.
    pub(super) fn collect(&self, write: &'a Write) -> VisitTemplate<'a> {
        self.visit(write, if write.calls_getter() { &Visit::CollectLent } else { &Visit::Collect })
    }

    fn hook_method(&self, id: &SerializerId, hook: &'a Hook) -> HookTemplate<'a> {
        HookTemplate { cx: *self, id: *id, hook }
    }

    /// Whether a member leads to models that a `prepare` hook needs.
    fn prepares(&self, write: &Write) -> bool {
        write.nested_serializer().is_some_and(|inner| self.serializer(&inner).is_prepared())
    }

    /// A type, or a tuple of several.
    fn tuple_of(&self, types: &'a [Type]) -> String {
        let types: Vec<String> = types.iter().map(|ty| self.ty(ty).to_string()).collect();
        if let [only] = &types[..] { only.clone() } else { format!("({})", types.join(", ")) }
    }
}

impl<'a> BatchesTemplate<'a> {
    fn shared(&self, is_for_input: &bool) -> Vec<&'a (SerializerId, Hook)> {
        let all = self.all.shared.hooks.iter();
        all.filter(|(_, hook)| hook.signature.is_for_input() == *is_for_input).collect()
    }

    /// In an order that no change of the spec upsets.
    fn labels(&self) -> std::collections::BTreeSet<&'a String> {
        self.all.labels.iter().collect()
    }
}

impl HookTemplate<'_> {
    /// A doc comment's literal, with the properties that the hook serves between two texts.
    fn doc(&self, before: &str, after: &str) -> String {
        let is_unfit = |character: char| character == '`' || !character.is_ascii_graphic();
        let keys: Vec<String> =
            self.hook.keys.iter().map(|key| format!("`{}`", key.replace(is_unfit, " "))).collect();
        self.cx.escaped(&format!(" {before} {}{after}", keys.join(", ")))
    }

    /// With the lifetime `'a`, if the result borrows.
    fn borrowed(&self, returns: &ValueType) -> Option<Rust> {
        let ValueType::Wire(Type::Own(rust)) = returns else { return None };
        rust.borrows().then(|| rust.with_lifetime("'a"))
    }
}

impl<'a> SerializerTemplate<'a> {
    /// The optional fields that are taken from a parent: the child's name of each, and the
    /// parent's.
    fn optional_from(&self, parent: &'a Parent) -> Vec<(&'a str, &'a str)> {
        let fields = self.cx.module.fields(self.serializer.wire).iter();
        fields
            .filter(|field| field.presence != Presence::Required)
            .filter_map(|field| Some((&*field.name.field, parent.source_of(field)?)))
            .collect()
    }

    /// The fields that the constructor of the plain type takes.
    fn parameters(&self) -> Vec<&'a crate::ir::Field> {
        self.cx.module.parameters(self.cx.module.fields(self.serializer.wire))
    }

    fn reads_envelopes(&self) -> bool {
        self.cx
            .all
            .envelopes
            .iter()
            .any(|own| own.serializer == self.id && own.for_requests.is_some())
    }

    fn title(&self) -> String {
        let def = &self.cx.module[self.serializer.wire];
        def.docs.title.as_deref().unwrap_or(&def.name).to_owned()
    }
}
