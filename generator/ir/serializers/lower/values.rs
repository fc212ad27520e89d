//! Writing one value of a model, by its type.

use super::Lowering;
use super::spot::{Form, Spot};
use crate::ir::serializers::{HookRef, Operand, OrderKey, Put, Root, Wire};
use crate::ir::{Format, Type};
use crate::schema::settings::Source;

/// What a property says of the list that it is.
#[derive(Default)]
pub(super) struct Listing {
    pub(super) order: Vec<OrderKey>,
    pub(super) filter: Option<HookRef>,
}

/// What is written for a value that is not there.
#[derive(Clone)]
pub(super) struct Missing {
    pub(super) null: Put,
    pub(super) absent: Put,
}

impl Missing {
    pub(super) fn both(put: Put) -> Self {
        Self { null: put.clone(), absent: put }
    }

    pub(super) fn null() -> Self {
        Self::both(Put::Json("null".to_owned()))
    }

    pub(super) fn unwrap(&self, from: Operand, some: Put) -> Put {
        Put::Unwrap {
            from,
            some: some.into(),
            null: self.null.clone().into(),
            absent: self.absent.clone().into(),
        }
    }
}

/// Follows a source from `start`. With `missing`, its end and its `?` steps may hold nothing.
pub(super) fn follow(
    start: &Operand,
    source: &Source,
    missing: Option<&Missing>,
    then: impl FnOnce(Operand) -> Put,
) -> Put {
    let mut hops: Vec<Operand> = Vec::new();
    for steps in source.0.split_inclusive(|step| step.is_optional) {
        hops.push(if hops.is_empty() {
            start.then(steps)
        } else {
            Operand { root: Root::Value, steps: steps.to_vec() }
        });
    }
    let last = hops.pop().unwrap_or_else(|| start.clone());
    let Some(missing) = missing else { return then(last) };
    hops.into_iter()
        .rfold(missing.unwrap(last, then(Operand::VALUE)), |inner, hop| missing.unwrap(hop, inner))
}

impl<'a> Lowering<'a> {
    /// `member` is the index of the property or variant that the value is in.
    pub(super) fn put(
        &mut self,
        spot: &Spot<'a>,
        from: Operand,
        member: usize,
        listing: Listing,
    ) -> Put {
        let form = self.form(spot);
        if let (false, Some(codec)) = (matches!(form, Form::Nullable(_)), self.codec(spot)) {
            return self.encoded(spot, codec.rust.clone(), vec![from]);
        }
        match form {
            Form::Nullable(inner) => {
                Missing::null().unwrap(from, self.put(&inner, Operand::VALUE, member, listing))
            }
            Form::List(item) => {
                let item = self.put(&item, Operand::VALUE, member, Listing::default()).into();
                Put::List { from, order: listing.order, filter: listing.filter, item }
            }
            Form::Joined(separator, list) => {
                Put::Joined(separator, self.put(&list, from, member, listing).into())
            }
            Form::Map(value) => Put::Map {
                from,
                value: self.put(&value, Operand::VALUE, member, Listing::default()).into(),
            },
            Form::Newtype(id, inner) => {
                self.inside(id, |lowering| lowering.put(&inner, from, member, listing))
            }
            Form::Shape(id) => Put::Nested { from, shape: self.shape(id), member: Some(member) },
            Form::Enum(id) => {
                self.bridge(id);
                Put::Scalar(from, Wire::Exactly(Type::Named(id)))
            }
            Form::Other(ty) => Put::Scalar(from, wire(ty.clone())),
        }
    }

    pub(super) fn encoded(
        &mut self,
        spot: &Spot<'a>,
        codec: crate::rust::Rust,
        from: Vec<Operand>,
    ) -> Put {
        let then = Put::Scalar(Operand::VALUE, wire(self.wire_type(spot.ty)));
        Put::Encode { codec, from, then: then.into() }
    }
}

fn wire(ty: Type) -> Wire {
    match ty.bare() {
        Type::String => Wire::Text,
        Type::Integer(_) => Wire::Integer,
        Type::F32 | Type::F64 | Type::DecimalNumber => Wire::Number,
        Type::Format(Format::Byte) => Wire::Bytes,
        _ => Wire::Exactly(ty),
    }
}
