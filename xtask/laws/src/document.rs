//! Requests and stored models that fit the spec of a case.

use serde_json::{Value, json};

use crate::case::Case;
use crate::key::name as key;
use crate::position::Position;
use crate::setting::Setting;
use crate::spec::{Side, merge};

/// What a document holds.
#[derive(Clone)]
pub struct Content {
    /// The leaf that the checks look at.
    pub leaf: Value,
    /// The leaves beside it.
    pub others: Value,
    /// The length of each list and chain.
    pub items: usize,
    /// The size of each map.
    pub entries: usize,
}

impl Content {
    pub fn of(leaf: Value) -> Self {
        Self { leaf, others: leaf_without_x(), items: 1, entries: 1 }
    }
}

pub fn leaf_without_x() -> Value {
    json!({key(0): 1, "name": "name", "note": "note"})
}

/// A leaf whose `x` holds this, in the form that the case gives it.
pub fn leaf(case: &Case, side: Side, text: impl Into<Value>) -> Value {
    let mut x = text.into();
    let is_joined = side == Side::Wire && case.has(Setting::Separator);
    if case.any_setting(Setting::is_about_a_list) && !is_joined && !x.is_null() {
        x = json!([x]);
    }
    if let Some(position) = case.around_value {
        x = wrap(position, 0, side, x, json!("other"), &Content::of(Value::Null));
    }
    let mut leaf = leaf_without_x();
    leaf["x"] = x;
    leaf
}

pub fn document(case: &Case, side: Side, content: &Content) -> Value {
    let (mut inner, mut other) = (content.leaf.clone(), content.others.clone());
    for (level, &position) in (1..).zip(&case.positions) {
        inner = wrap(position, level, side, inner, other.clone(), content);
        other = wrap(position, level, side, other.clone(), other, content);
    }
    case.key.spell_all(&mut inner);
    inner
}

/// The JSON pointer to the leaf.
pub fn pointer(case: &Case, side: Side) -> String {
    let is_on_side = |position: &&Position| side == Side::Wire || **position != Position::Group;
    case.positions.iter().rev().filter(is_on_side).map(|position| position.step()).collect()
}

/// An object with other keys than its neighbours have.
fn numbered(mut object: Value, number: usize) -> Value {
    let members = object.as_object_mut().into_iter().flatten();
    members.filter(|(name, _)| name.starts_with("id")).for_each(|(_, key)| *key = number.into());
    object
}

fn wrap(
    position: Position,
    level: usize,
    side: Side,
    inner: Value,
    other: Value,
    content: &Content,
) -> Value {
    let all = |count: usize| {
        let others = (2..=count).map(|number| numbered(other.clone(), number));
        [inner.clone()].into_iter().chain(others)
    };
    let entries = || {
        Value::from_iter(
            all(content.entries).enumerate().map(|(index, value)| (format!("k{index}"), value)),
        )
    };
    let with_key = |mut object: Value| {
        merge(&mut object, json!({key(level): 1}));
        object
    };
    match position {
        Position::Group if side == Side::Storage => with_key(inner),
        Position::Property
        | Position::OptionalProperty
        | Position::Then
        | Position::Else
        | Position::DependentSchema
        | Position::Group
        | Position::ExpandedRelation
        | Position::JsonColumn
        | Position::ParentWithoutModel
        | Position::LinkedObject => with_key(json!({"v": inner})),
        Position::Item | Position::KeyedItem => all(content.items).collect(),
        Position::FixedItem => all(2).collect(),
        Position::TupleSlot => json!([inner, 7]),
        Position::MapValue => entries(),
        Position::AdditionalProperty | Position::PatternProperty => with_key(entries()),
        Position::Variant | Position::Nullable | Position::RefWithSiblings => inner,
        Position::TaggedVariant if side == Side::Storage => json!({"v": inner}),
        Position::TaggedVariant => json!({"kind": "full", "v": inner}),
        Position::AllOfParent => with_key(inner),
        Position::Recursion => (0..content.items).fold(inner, |next, _| {
            let mut head = other.clone();
            head["next"] = next;
            head
        }),
    }
}

/// Each document that differs from this one in one place: a value of another type, a member less,
/// or one more.
pub fn mutations(document: &Value) -> Vec<Value> {
    let mut all = vec![Value::Null, json!(1.5), json!([])];
    match document {
        Value::Object(members) => {
            for (name, member) in members {
                let mut without = members.clone();
                without.remove(name);
                all.push(without.into());
                for changed in mutations(member) {
                    let mut copy = document.clone();
                    copy[name] = changed;
                    all.push(copy);
                }
            }
            let mut more = document.clone();
            more["unknown"] = json!("more");
            all.push(more);
        }
        Value::Array(items) => {
            for (index, item) in items.iter().enumerate() {
                for changed in mutations(item) {
                    let mut copy = document.clone();
                    copy[index] = changed;
                    all.push(copy);
                }
            }
        }
        Value::String(text) => all.push(text.repeat(30).into()),
        _ => {}
    }
    all
}
