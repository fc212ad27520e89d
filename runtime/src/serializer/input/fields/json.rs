//! Storing an object in a [`Value`], as a JSON column has it.

use super::shapes::fill;
use super::{Fits, Fitting, IntoModel, Nested};
use crate::json::number::Exact;
use crate::serializer::convert::{FromScalar, Proof, WireValue, or_fault};
use crate::serializer::input::keep::Keep;
use crate::serializer::input::present;
use crate::serializer::output::json_column::decoded;
use crate::{Code, Decode, Encode, Fault, Limits, Map, Value};

type Members = serde_json::Map<String, Value>;

/// The model has the value's JSON.
pub struct AsJson<How = ()>(std::marker::PhantomData<How>);

fn json_of(value: &impl Encode) -> Result<(String, Value), Fault> {
    let text = or_fault(crate::to_string(value))?;
    let limits = Limits::new().max_bytes(usize::MAX).max_depth(usize::MAX);
    let json = or_fault(limits.decode(text.as_bytes()))?;
    Ok((text, json))
}

#[diagnostic::do_not_recommend]
impl<D: WireValue> FromScalar<D, AsJson> for Value {
    fn convert(value: D, _: Proof<'_>) -> Result<Self, Fault> {
        match json_of(&value)? {
            (text, Self::Number(number))
                if Exact::new(&text).compare(&Exact::new(&number.to_string())).is_ne() =>
            {
                Err(Fault::new(Code::MaxDigits, "This number has more digits than can be stored."))
            }
            (_, json) => Ok(json),
        }
    }
}

impl<S, D, How> Fits<Option<S>, Option<D>, AsJson<How>> for Value
where
    Self: Fits<S, D, How>,
{
    const HAS_MORE: bool = true;

    fn check(value: &mut Option<D>, keep: &Keep, f: &mut Fitting<'_>) {
        value.iter_mut().for_each(|value| <Self as Fits<S, D, How>>::check(value, keep, f));
    }

    fn stored(value: Option<D>, proof: Proof<'_>) -> Self {
        value.map_or(Self::Null, |value| <Self as Fits<S, D, How>>::stored(value, proof))
    }

    fn assign(&mut self, value: Option<D>, keep: &Keep, proof: Proof<'_>) {
        match value {
            Some(value) => <Self as Fits<S, D, How>>::assign(self, value, keep, proof),
            None => *self = Self::Null,
        }
    }

    fn place(value: &mut Option<D>) -> Option<usize> {
        <Self as Fits<S, D, How>>::place(value.as_mut()?)
    }
}

impl<S, D, How> Fits<Map<S>, Map<D>, AsJson<How>> for Value
where
    Members: Fits<Map<S>, Map<D>, How>,
{
    fn check(entries: &mut Map<D>, keep: &Keep, f: &mut Fitting<'_>) {
        Members::check(entries, keep, f);
    }

    fn stored(entries: Map<D>, proof: Proof<'_>) -> Self {
        Self::Object(Members::stored(entries, proof))
    }

    fn assign(&mut self, entries: Map<D>, keep: &Keep, proof: Proof<'_>) {
        match self {
            Self::Object(members) => members.assign(entries, keep, proof),
            _ => {
                fill(self, entries, |own| Self::Object(Members::stored(own, proof)), Members::place)
            }
        }
    }

    fn place(entries: &mut Map<D>) -> Option<usize> {
        Members::place(entries)
    }
}

impl<C: IntoModel<Model: Decode + Encode>> Fits<Nested, C, AsJson> for Value {
    const HAS_MORE: bool = true;

    fn check(changes: &mut C, _: &Keep, f: &mut Fitting<'_>) {
        f.nested(changes);
    }

    fn stored(changes: C, proof: Proof<'_>) -> Self {
        // Each of its values has been decoded from JSON, or has been checked as a scalar.
        present(json_of(&changes.into_model(proof)).ok()).1
    }

    fn assign(&mut self, mut changes: C, _: &Keep, proof: Proof<'_>) {
        let model = decoded::<C::Model>(self).ok();
        let before = model.as_ref().and_then(|model| json_of(model).ok());
        let model = match (changes.place(), model) {
            (None, _) => changes.into_model(proof),
            (Some(_), Some(mut model)) => {
                changes.apply_with(&mut model, proof);
                model
            }
            (Some(_), None) => return,
        };
        let (_, after) = present(json_of(&model).ok());
        match before {
            Some((_, before)) => carry_over(self, &before, after),
            None => *self = after,
        }
    }

    fn place(changes: &mut C) -> Option<usize> {
        changes.place()
    }
}

/// Makes the changes from `before` to `after` in `stored`. So what the schema does not name stays.
fn carry_over(stored: &mut Value, before: &Value, after: Value) {
    match (stored, before, after) {
        (_, before, after) if *before == after => {}
        (Value::Object(stored), Value::Object(before), Value::Object(after)) => {
            stored.retain(|key, _| after.contains_key(key) || !before.contains_key(key));
            for (key, value) in after {
                match stored.get_mut(&key).zip(before.get(&key)) {
                    Some((stored, before)) => carry_over(stored, before, value),
                    None => _ = stored.insert(key, value),
                }
            }
        }
        (stored, _, after) => *stored = after,
    }
}
