//! The templates for serializers.

use askama::Template;

use super::expressions::{Cx, nested_templates};
use super::print::Rendered;
use crate::Error;
use crate::ir::serializers::{
    Action, Argument, Bound, Bridge, Conversion, Entry, EntryDefault, EntryOrigin, Hook, HookRef,
    Inner, Input, LinkPiece, Model, Operand, Parent, Passed, Put, Root, Serializers, Shape,
    ShapeId, Signature, Store, Unique, Wire,
};
use crate::ir::{Body, EnumKind, LeftOut, Literal, Presence, Type, TypeId};
use crate::schema::settings::{Source, SourceStep};

macro_rules! shape_templates {
    ($($name:ident in $path:tt;)*) => {$(
        #[derive(Template)]
        #[template(path = $path, escape = "none")]
        struct $name<'a> {
            cx: Cx<'a>,
            id: ShapeId,
            shape: &'a Shape,
        }
    )*};
}

shape_templates! {
    HooksTemplate in "serializer/hooks.rs.j2";
    SerializerTemplate in "serializer/serializer.rs.j2";
    OutputTemplate in "serializer/output.rs.j2";
}

macro_rules! input_templates {
    ($($name:ident in $path:tt;)*) => {$(
        #[derive(Template)]
        #[template(path = $path, escape = "none")]
        struct $name<'a> {
            cx: Cx<'a>,
            id: ShapeId,
            shape: &'a Shape,
            input: &'a Input,
        }
    )*};
}

input_templates! {
    ChangesTemplate in "serializer/changes.rs.j2";
    UnionChangesTemplate in "serializer/union_changes.rs.j2";
    RequestsTemplate in "serializer/requests.rs.j2";
}

nested_templates! {
    /// Statements that write to `w`.
    put(put: Put) => PutTemplate in "serializer/put.rs.j2";
    /// An expression of `value`.
    converted(conversion: Conversion) => ConversionTemplate in "serializer/conversion.rs.j2";
    /// An expression of `value` that has the type of the model's field.
    stored(store: Store) => StoreTemplate in "serializer/store.rs.j2";
    bridge(bridge: Bridge) => BridgeTemplate in "serializer/bridge.rs.j2";
    batches(all: Serializers) => BatchesTemplate in "serializer/batches.rs.j2";
}

/// What is done with each nested model that a [`Put`] leads to, when nothing is written.
#[derive(Clone, Copy)]
enum Visit {
    /// It is gathered for `prepare` hooks.
    Gather,
    /// It is added to `current`.
    Collect,
}

#[derive(Template)]
#[template(path = "serializer/visit.rs.j2", escape = "none")]
struct VisitTemplate<'a> {
    cx: Cx<'a>,
    put: &'a Put,
    purpose: Visit,
}

#[derive(Template)]
#[template(path = "serializer/hook.rs.j2", escape = "none")]
struct HookTemplate<'a> {
    cx: Cx<'a>,
    id: ShapeId,
    hook: &'a Hook,
}

pub(super) fn serializer(cx: Cx<'_>, id: ShapeId) -> Result<Vec<String>, Error> {
    let shape = cx.shape(&id);
    let mut items = vec![HooksTemplate { cx, id, shape }.text()?];
    if shape.is_public {
        items.push(SerializerTemplate { cx, id, shape }.text()?);
    }
    if let Some(input) = &shape.input {
        if input.twins.is_some() {
            items.push(RequestsTemplate { cx, id, shape, input }.text()?);
        }
        items.push(if input.union.is_some() {
            UnionChangesTemplate { cx, id, shape, input }.text()?
        } else {
            ChangesTemplate { cx, id, shape, input }.text()?
        });
    }
    items.push(OutputTemplate { cx, id, shape }.text()?);
    Ok(items)
}

/// The conversions of an enum or a newtype, with that type.
pub(super) fn bridge(cx: Cx<'_>, bridge: &Bridge) -> Result<(TypeId, String), Error> {
    let (Bridge::Enum(id, _) | Bridge::Newtype(id)) = bridge;
    Ok((*id, cx.bridge(bridge).text()?))
}

/// The structs that all serializers of a module share.
pub(super) fn batches(cx: Cx<'_>) -> Result<String, Error> {
    cx.batches(&cx.module.serializers).text()
}

impl<'a> Cx<'a> {
    pub(super) fn shape(&self, id: &ShapeId) -> &'a Shape {
        &self.module.serializers[*id]
    }

    fn fields(&self, id: &TypeId) -> &'a [crate::ir::Field] {
        self.module.fields(*id)
    }

    fn all(&self) -> &'a Serializers {
        &self.module.serializers
    }

    /// The application's type for a shape.
    pub(super) fn model(&self, id: &ShapeId) -> String {
        match &self.shape(id).model {
            Model::Own(rust) => rust.to_string(),
            Model::Plain(wire) => self.name(wire),
        }
    }

    /// The same, for an expression or a pattern.
    fn model_path(&self, id: &ShapeId) -> String {
        if let Model::Own(rust) = &self.shape(id).model {
            rust.without_arguments().to_owned()
        } else {
            self.model(id)
        }
    }

    /// The same, for a bound, where a lifetime needs a name. It is `'m`, if there is one.
    fn borrowing_model(&self, id: &ShapeId) -> Option<String> {
        if let Model::Own(rust) = &self.shape(id).model {
            rust.borrows().then(|| rust.with_lifetime("'m"))
        } else {
            None
        }
    }

    fn table(&self, id: &ShapeId) -> String {
        format!("{}_SHAPE", self.shape(id).names.stem.to_uppercase())
    }

    fn bound(&self, bound: &Bound) -> &'a str {
        match bound {
            Bound::Hooks(shape) => &self.shape(shape).names.hooks,
            Bound::InputHooks(shape) => &self.shape(shape).names.input_hooks,
            Bound::BaseUrl => "rt::BaseUrl",
        }
    }

    fn bounds(&self, bounds: &[Bound]) -> String {
        bounds
            .iter()
            .map(|bound| self.bound(bound))
            .chain(["?Sized"])
            .collect::<Vec<_>>()
            .join(" + ")
    }

    /// By its full path, since two traits may have a method of one name.
    fn hook(&self, hook: &HookRef) -> String {
        format!("{}::{}", self.bound(&hook.owner), hook.name)
    }

    fn steps(&self, steps: &[SourceStep]) -> String {
        steps
            .iter()
            .map(|step| format!(".{}{}", step.name, if step.is_call { "()" } else { "" }))
            .collect()
    }

    /// For a method to be called on.
    fn place(&self, operand: &Operand) -> String {
        format!(
            "{}{}",
            if operand.root == Root::Model { "model" } else { "value" },
            self.steps(&operand.steps)
        )
    }

    fn reference(&self, operand: &Operand) -> String {
        format!("{}{}", if operand.steps.is_empty() { "" } else { "&" }, self.place(operand))
    }

    fn visit(&self, put: &'a Put, purpose: &Visit) -> VisitTemplate<'a> {
        VisitTemplate { cx: *self, put, purpose: *purpose }
    }

    /// Whether a member leads to models that a `prepare` hook needs.
    fn prepares(&self, put: &Put) -> bool {
        put.nested_shape().is_some_and(|inner| !self.shape(&inner).needs.preparations.is_empty())
    }

    /// Whether an entry has keys in it that are looked up.
    fn gathers(&self, entry: &Entry) -> bool {
        entry.inner.lookup().is_some()
            || entry.inner.shape().is_some_and(|inner| !self.shape(&inner).needs.lookups.is_empty())
    }

    fn actions(&self, actions: &[Action]) -> String {
        format!(
            "&[{}]",
            actions
                .iter()
                .map(|action| format!("rt::Action::{action:?}"))
                .collect::<Vec<_>>()
                .join(", ")
        )
    }

    /// A type, or a tuple of several.
    fn tuple_of(&self, types: impl IntoIterator<Item = &'a Type>) -> String {
        let types: Vec<String> = types.into_iter().map(|ty| self.ty(ty).to_string()).collect();
        if let [only] = &types[..] { only.clone() } else { format!("({})", types.join(", ")) }
    }

    fn unique_type(&self, unique: &'a Unique) -> String {
        self.tuple_of(unique.parts.iter().map(|part| &part.ty))
    }
}

impl Shape {
    fn has_context(&self) -> bool {
        !self.needs.output.is_empty() || !self.needs.input.is_empty()
    }

    fn is_prepared(&self) -> bool {
        !self.needs.preparations.is_empty()
    }

    fn is_batched(&self) -> bool {
        !self.needs.lookups.is_empty() || !self.needs.uniques.is_empty()
    }

    fn has_views(&self) -> bool {
        self.output.views.len() > 1 || self.output.choose_view.is_some()
    }

    /// What its `write` function takes between the cursor and the model.
    fn write_arguments(&self) -> &'static str {
        match (self.needs.output.is_empty(), self.is_prepared()) {
            (true, _) => "",
            (false, false) => "cx,",
            (false, true) => "cx, prepared,",
        }
    }

    /// What its draft's `check` takes after the scene.
    fn check_arguments(&self) -> &'static str {
        match (self.needs.input.is_empty(), self.is_batched()) {
            (true, _) => "",
            (false, false) => "cx",
            (false, true) => "cx, batch",
        }
    }
}

impl<'a> HooksTemplate<'a> {
    fn method(&self, hook: &'a Hook) -> HookTemplate<'a> {
        HookTemplate { cx: self.cx, id: self.id, hook }
    }
}

impl HookTemplate<'_> {
    /// For a doc comment.
    fn keys(&self) -> String {
        let keys: Vec<String> = self
            .hook
            .keys
            .iter()
            .map(|key| {
                format!(
                    "`{}`",
                    key.replace(
                        |character: char| character == '`' || !character.is_ascii_graphic(),
                        " "
                    )
                )
            })
            .collect();
        keys.join(", ")
    }

    /// With the lifetime `'a`, if the result borrows.
    fn borrowed(&self, returns: &Type) -> Option<String> {
        if let Type::Own(rust) = returns {
            rust.borrows().then(|| rust.with_lifetime("'a"))
        } else {
            None
        }
    }
}

impl<'a> SerializerTemplate<'a> {
    /// The optional fields that are taken from a parent: the child's name of each, and the parent's.
    fn optional_from(&self, parent: &'a Parent) -> Vec<(&'a str, &'a str)> {
        let fields = self.cx.fields(&self.shape.wire).iter();
        fields
            .filter(|field| field.presence != Presence::Required)
            .filter_map(|field| Some((&*field.name.field, parent.source_of(field)?)))
            .collect()
    }

    fn title(&self) -> String {
        let def = &self.cx.module[self.shape.wire];
        def.docs.title.as_deref().unwrap_or(&def.name).to_owned()
    }
}

impl<'a> ChangesTemplate<'a> {
    /// The entries that a request has keys for.
    fn read_entries(&self) -> Vec<&'a Entry> {
        self.input.entries.iter().filter(|entry| entry.origin != EntryOrigin::Server).collect()
    }

    fn keys(&self) -> String {
        self.cx.all_quoted(
            self.read_entries().into_iter().map(|entry| &entry.key).chain(&self.input.left_out),
        )
    }

    /// Whether read-only keys need an arm apart from unknown ones.
    fn has_read_only(&self) -> bool {
        let has_any = !self.input.left_out.is_empty()
            || self.input.entries.iter().any(|entry| entry.origin == EntryOrigin::Key);
        has_any && (self.input.is_closed || self.input.refusal != LeftOut::Dropped)
    }

    /// The variable that holds a field of a new model.
    fn local(&self, target: &Source) -> String {
        format!("new_{}", target.0.first().map_or("", |step| step.name.trim_start_matches("r#")))
    }
}
