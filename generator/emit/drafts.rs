//! The templates for the input side of serializers: the `…Changes` types, and what validates them.

use askama::Template;

use super::expressions::{Cx, nested_templates};
use super::print::Rendered;
use super::serializers::Visit;
use crate::Error;
use crate::ir::{
    ALL_ACTIONS, Body, LeftOut, Literal, Messages, Step as Check, Tuple, TypeId, Union,
};
use crate::rust::unescaped;
use crate::serializers::{
    Action, Column, Demand, DraftField, Entries, Initial, Input, Key, Kind, Located, Matching,
    Meaning, Nested, NewModel, OtherKeys, Part, Place, Property, Reading, Removal, Serializer,
    SerializerId, ServerField, ServerFieldType, Setter, Shape, Slot, Stage, Step, Target,
    Validation, ValueType, Way, Write,
};

macro_rules! input_templates {
    ($($name:ident $({ $field:ident: $type:ty })? in $path:tt;)*) => {$(
        #[derive(Template)]
        #[template(path = $path, escape = "none")]
        struct $name<'a> {
            cx: Cx<'a>,
            id: SerializerId,
            serializer: &'a Serializer,
            input: &'a Input,
            $($field: &'a $type,)?
        }
    )*};
}

input_templates! {
    RequestsTemplate in "serializer/requests.rs.j2";
    ObjectTemplate in "serializer/object_draft.rs.j2";
    UnionTemplate { union: Union } in "serializer/union_draft.rs.j2";
    TupleTemplate { tuple: Tuple } in "serializer/tuple_draft.rs.j2";
}

nested_templates! {
    value_type(ty: ValueType) => ValueTypeTemplate in "serializer/value_type.rs.j2";
    /// An expression that passes `value` through its validators.
    validated(validation: Validation) => ValidationTemplate in "serializer/validation.rs.j2";
    shape(shape: Shape) => ShapeTemplate in "serializer/shape.rs.j2";
    actions(actions: [Action]) => ActionsTemplate in "serializer/actions.rs.j2";
}

#[derive(Template)]
#[template(path = "serializer/read_value.rs.j2", escape = "none")]
pub(super) struct ReadValueTemplate<'a> {
    cx: Cx<'a>,
    ty: &'a ValueType,
    /// What a check further out allows, if the value is a list.
    max_items: Option<u64>,
}

#[derive(Template)]
#[template(path = "serializer/assignment.rs.j2", escape = "none")]
struct AssignmentTemplate<'a> {
    cx: Cx<'a>,
    id: SerializerId,
    target: &'a Target,
    value: String,
}

#[derive(Template)]
#[template(path = "serializer/walk.rs.j2", escape = "none")]
struct WalkTemplate<'a> {
    cx: Cx<'a>,
    ty: &'a ValueType,
    nested: Option<&'a Nested>,
}

#[derive(Template)]
#[template(path = "serializer/step.rs.j2", escape = "none")]
struct StepTemplate<'a> {
    cx: Cx<'a>,
    id: SerializerId,
    draft: &'a DraftField,
    step: &'a Step,
}

pub(super) fn items<'a>(
    cx: Cx<'a>,
    id: SerializerId,
    input: &'a Input,
) -> Result<Vec<String>, Error> {
    let serializer = cx.serializer(&id);
    let draft = match &cx.module[serializer.wire].body {
        Body::Union(union) => UnionTemplate { cx, id, serializer, input, union }.text()?,
        Body::Tuple(tuple) => TupleTemplate { cx, id, serializer, input, tuple }.text()?,
        _ => ObjectTemplate { cx, id, serializer, input }.text()?,
    };
    Ok(vec![RequestsTemplate { cx, id, serializer, input }.text()?, draft])
}

impl<'a> Cx<'a> {
    /// The name of a serializer's draft.
    pub(super) fn changes(&self, id: &SerializerId) -> &'a str {
        &self.serializer(id).names.changes
    }

    /// An expression that reads the type from the reader `r`.
    pub(super) fn read_value(&self, ty: &'a ValueType) -> ReadValueTemplate<'a> {
        ReadValueTemplate { cx: *self, ty, max_items: None }
    }

    /// A function that gives a literal. Clippy wants no closure around a lone call.
    fn thunk(&self, literal: &'a Literal) -> String {
        match literal {
            Literal::List(items) if items.is_empty() => "Vec::new".to_owned(),
            Literal::EmptyMap => "rt::Map::new".to_owned(),
            other => format!("|| {}", self.literal(other)),
        }
    }

    fn key_of(&self, id: &SerializerId) -> Option<&'a Key> {
        self.serializer(id).input.as_ref()?.key.as_ref()
    }

    /// A statement that gives a field of `model` a value.
    fn assign(&self, id: &SerializerId, target: &'a Target, value: &str) -> AssignmentTemplate<'a> {
        AssignmentTemplate { cx: *self, id: *id, target, value: value.to_owned() }
    }

    /// A closure that does so. It is never called, and tells the compiler the field's type.
    fn setter(&self, id: &SerializerId, target: &'a Target) -> String {
        format!("|model, value| {}", self.assign(id, target, "value"))
    }

    /// An `rt::FieldOf` for a field of a serializer's model.
    fn field_of(&self, id: &SerializerId, target: &'a Target) -> String {
        let model = self.model(id);
        match target.way {
            Way::Assignment => {
                format!("rt::field_of(|model: &{model}| &model{})", self.steps(&target.source.0))
            }
            _ => format!("rt::set_by::<{model}, _>({})", self.setter(id, target)),
        }
    }

    /// A copy of a field of `model`.
    fn copy_of(&self, target: &Target) -> String {
        let place = format!("model{}", self.steps(&target.source.0));
        match target.source.0.last().is_some_and(|step| step.is_call) {
            true => format!("rt::owned({place})"),
            false => format!("rt::cloned(&{place})"),
        }
    }

    /// The path of a column's constant, as the draft of `from` has it.
    fn column(&self, from: &SerializerId, column: &Column) -> String {
        let owner = if column.owner == *from { "Self" } else { self.changes(&column.owner) };
        format!("{owner}::{}", column.name)
    }

    /// Statements that check what is inside `value`.
    fn walk(&self, ty: &'a ValueType, nested: Option<&'a Nested>) -> WalkTemplate<'a> {
        WalkTemplate { cx: *self, ty, nested }
    }

    /// Whether a value has keys in it that are looked up.
    fn gathers(&self, nested: &Nested) -> bool {
        nested.linking.is_some() || !self.serializer(&nested.serializer).needs.lookups.is_empty()
    }

    fn server_fields_of(&self, id: &SerializerId) -> &'a [ServerField] {
        self.serializer(id).input.as_ref().map_or(&[], |input| &input.server_fields)
    }

    pub(super) fn tuple_slot(&self, ty: &TypeId, index: &usize) -> Option<Slot> {
        if let Body::Tuple(tuple) = &self.module[*ty].body {
            Some(Slot::of(tuple, *index))
        } else {
            None
        }
    }
}

impl ValueType {
    /// Whether it is read as a merge patch when its object is.
    fn follows_reading(&self) -> bool {
        self.layers().any(|layer| {
            matches!(
                layer,
                Self::Map { is_patch: true, .. }
                    | Self::Changes(_, Reading::Merged)
                    | Self::Group { .. }
            )
        })
    }
}

impl<'a> ReadValueTemplate<'a> {
    /// For the same value, inside a layer of its type.
    fn same(&self, ty: &'a ValueType) -> Self {
        Self { ty, ..*self }
    }

    /// The same, for a layer that has these checks.
    fn checked(&self, ty: &'a ValueType, steps: &[Check]) -> Self {
        let max_items = steps.iter().filter_map(Check::max_items).chain(self.max_items).min();
        Self { ty, max_items, ..*self }
    }

    /// A number that any `usize` can hold.
    fn most_items(&self) -> String {
        let limit = self.max_items.and_then(|limit| u32::try_from(limit).ok());
        limit.map_or_else(|| "usize::MAX".to_owned(), |limit| limit.to_string())
    }
}

impl<'a> ObjectTemplate<'a> {
    /// The constants for the properties without which any whole object is refused, or with `if_new`
    /// for those without which only a new one is.
    fn needed(&self, if_new: bool) -> Option<String> {
        let is_needed = |(_, property, _): &(usize, &Property, &DraftField)| {
            let rules = &property.rules;
            let always = rules.is_always_required() && rules.withheld_in_views.is_empty();
            rules.is_sent_on_create() && always != if_new
        };
        let mut needed = self.sent().into_iter().filter(is_needed).peekable();
        needed.peek()?;
        Some(self.cx.slice(needed.map(|(index, ..)| self.cx.input(index))))
    }

    /// The column that converts a key, unless it is that of the key's property.
    fn own_column_of(&self, key: &'a Key) -> Option<&'a Column> {
        let shared = self.draft_of(&key.property)?.stores.first()?.column.as_ref()?;
        key.conversion.as_ref().map(|(column, _)| column).filter(|own| own.name != shared.name)
    }

    /// The keys that no request can set.
    fn read_only_keys(&self) -> String {
        let all = self.input.properties.iter().filter(|own| own.rules.writable_on.is_empty());
        self.cx.all_quoted(all.map(|property| &property.key))
    }

    /// Whether some step names the stored model.
    fn names_existing(&self) -> bool {
        let names_it =
            |step: &Step| matches!(step, Step::Within | Step::Validate(_) | Step::CompleteMap(..));
        self.input.drafts().any(|(.., draft)| draft.has(names_it))
            || self.input.stages.iter().any(|stage| matches!(stage, Stage::Rule { .. }))
    }

    /// Whether some step decodes a value.
    fn decodes_late(&self) -> bool {
        let decodes = |step: &Step| matches!(step, Step::OrDefault | Step::Merge);
        self.input.drafts().any(|(.., draft)| draft.has(decodes) || draft.ty.has_patched_map())
    }

    fn step(&self, draft: &'a DraftField, step: &'a Step) -> StepTemplate<'a> {
        StepTemplate { cx: self.cx, id: self.id, draft, step }
    }

    /// The named properties that a request has keys for.
    fn sent(&self) -> Vec<(usize, &'a Property, &'a DraftField)> {
        let is_sent = |(_, property, draft): &(usize, &Property, &DraftField)| {
            property.others.is_none() && draft.setter != Setter::Server
        };
        self.input.drafts().filter(is_sent).collect()
    }

    fn named(&self) -> impl Iterator<Item = &'a Property> {
        self.input.properties.iter().filter(|property| property.others.is_none())
    }

    fn others(&self) -> Vec<&'a Property> {
        self.input.properties.iter().filter(|property| property.others.is_some()).collect()
    }

    /// The type of one member that the schema does not name, unless those are read-only.
    fn value_of_map(&self, others: &'a Property) -> Option<&'a ValueType> {
        others.draft.as_ref()?.ty.inner()
    }

    fn takes_any_key(&self) -> bool {
        self.input.properties.iter().any(|property| matches!(property.others, Some(OtherKeys::All)))
    }

    /// The named properties come first, so the index of a key is that of its property.
    fn keys(&self) -> String {
        self.cx.all_quoted(self.named().map(|property| &property.key))
    }

    /// Whether read-only keys need an arm apart from unknown ones.
    fn has_read_only_arm(&self) -> bool {
        self.named().any(|property| !property.rules.access.is_in_input())
            && (self.input.is_closed
                || self.input.refusal != LeftOut::Dropped
                || !self.others().is_empty())
    }

    /// Whether there is something to report at once where the object is a variant on trial.
    fn is_judged_on_trial(&self) -> bool {
        let tells = self.input.drafts().any(|(.., draft)| draft.tells_variants_apart);
        (self.input.is_nested || !self.serializer.is_public)
            && (tells || !self.input.checks.is_empty())
    }

    /// The variable that holds a field of a new model.
    fn local(&self, name: &str) -> String {
        format!("new_{}", unescaped(name))
    }

    /// Whether it has a value that only the model's constructor takes.
    fn needs_constructor(&self) -> bool {
        self.input.targets().any(|target| matches!(target.way, Way::Constructor { .. }))
    }

    fn messages_of(&self, index: &usize) -> Option<&'a Messages> {
        self.input.stages.iter().find_map(|stage| match stage {
            Stage::Messages { property, messages } if property == index => Some(messages),
            _ => None,
        })
    }

    fn draft_of(&self, index: &usize) -> Option<&'a DraftField> {
        self.input.properties[*index].draft.as_ref()
    }
}

impl<'a> RequestsTemplate<'a> {
    /// The fields of the draft that a PATCH cannot have unless the model is at hand.
    fn needing_model(&self) -> Vec<&'a str> {
        let all = self
            .input
            .drafts()
            .filter(|(_, own, draft)| own.needs_model && draft.setter == Setter::Client);
        all.map(|(_, property, _)| property.name.as_str()).collect()
    }
}

impl ValidationTemplate<'_> {
    /// The plain union or tuple, or its draft.
    fn name_of_parts(&self, ty: &TypeId, serializer: &Option<SerializerId>) -> String {
        serializer.map_or_else(|| self.cx.name(ty), |id| self.cx.changes(&id).to_owned())
    }
}

impl UnionTemplate<'_> {
    /// The variants whose stored model is changed where it is.
    fn changed_in_place(&self) -> Vec<&Part> {
        let is_it = |nested: &Nested| nested.meaning == Meaning::InPlace;
        self.input
            .parts
            .iter()
            .filter(|part| !part.ty.has_many() && part.nested.as_ref().is_some_and(is_it))
            .collect()
    }

    fn has_accessors(&self, part: &Part) -> bool {
        part.ty.nested().is_some_and(|inner| self.cx.serializer(&inner).has_accessors)
    }

    /// The serializer of a variant that gets its server's fields from those of the union.
    fn takes_server_fields(&self, part: &Part) -> Option<SerializerId> {
        part.ty
            .nested()
            .filter(|inner| !part.ty.has_many() && !self.cx.server_fields_of(inner).is_empty())
    }
}

impl AssignmentTemplate<'_> {
    /// The way to what has the setter.
    fn receiver(&self) -> String {
        self.cx.steps(self.target.source.0.split_last().map_or(&[], |(_, before)| before))
    }
}

impl TupleTemplate<'_> {
    /// The slots that are just one draft.
    fn single_drafts(&self) -> impl Iterator<Item = &Part> {
        self.input.parts.iter().filter(|part| matches!(part.ty.bare(), ValueType::Changes(..)))
    }
}
