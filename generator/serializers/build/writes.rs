//! Writing one value of a model, by its type.

use super::Builder;
use super::members::Provider;
use super::positions::Held;
use crate::ir::{Contents, Format, Position, Type};
use crate::schema::settings::{Codec, Located, Source};
use crate::serializers::{Entries, HookRef, Label, Operand, OrderKey, Root, Wire, Write};

/// What a property says of the list that it is.
#[derive(Clone, Default)]
pub(super) struct Listing {
    pub(super) order: Vec<OrderKey>,
    pub(super) filters: Vec<HookRef>,
}

impl Listing {
    pub(super) fn is_empty(&self) -> bool {
        self.order.is_empty() && self.filters.is_empty()
    }

    /// Leads to the model's list, and has its order and its filters.
    pub(super) fn of_model(&self, provider: &Provider<'_>) -> Option<Write> {
        let Provider::Source(source) = provider else { return None };
        let missing = Missing::both(Write::Nothing);
        let list = |from| self.clone().of(from, Write::Nothing);
        (!self.is_empty()).then(|| follow(&Operand::MODEL, source, Some(&missing), list))
    }

    pub(super) fn of(self, from: Operand, item: Write) -> Write {
        Write::List { from, order: self.order, filters: self.filters, item: item.into() }
    }
}

/// What holds for all positions of one property, variant or slot.
#[derive(Clone, Copy)]
pub(super) struct Writing {
    pub(super) purpose: Purpose,
    /// Its index among the members of the output, if it is one.
    pub(super) member: Option<usize>,
    pub(super) held: Held,
    pub(super) label: Option<Label>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    Reply,
    /// To compare it with a request. No hook is called.
    Comparison,
    /// The same, for a write-only value. Its codec may well be one that cannot write.
    SecretComparison,
}

impl Writing {
    /// For a key, or another value that holds no object.
    pub(super) fn scalar(label: Option<Label>) -> Self {
        Self { purpose: Purpose::Reply, member: None, held: Held::AsModels, label }
    }
}

/// What is written for a value that is not there.
#[derive(Clone)]
pub(super) struct Missing {
    pub(super) null: Write,
    pub(super) absent: Write,
}

impl Missing {
    pub(super) fn both(write: Write) -> Self {
        Self { null: write.clone(), absent: write }
    }

    pub(super) fn null() -> Self {
        Self::both(Write::Json("null".to_owned()))
    }

    pub(super) fn unwrap(&self, from: Operand, some: Write) -> Write {
        Write::Unwrap {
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
    then: impl FnOnce(Operand) -> Write,
) -> Write {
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

impl<'a> Builder<'a> {
    pub(super) fn write(
        &mut self,
        position: &Position<'a>,
        from: Operand,
        writing: Writing,
    ) -> Write {
        self.write_listed(position, from, writing, Listing::default())
    }

    /// `listing` is for the value itself, if that is a list.
    pub(super) fn write_listed(
        &mut self,
        position: &Position<'a>,
        from: Operand,
        writing: Writing,
        listing: Listing,
    ) -> Write {
        let contents = self.contents(position);
        if let (false, Some(codec)) =
            (matches!(contents, Contents::Nullable(_)), self.codec(position))
        {
            return match writing.purpose {
                Purpose::SecretComparison => Write::Unknown,
                Purpose::Reply | Purpose::Comparison => {
                    self.encoded(position, &codec, vec![from], writing.label)
                }
            };
        }
        let label = writing.label;
        let plain = |from| Write::Scalar(from, wire(position.ty.bare().clone()), label);
        match contents {
            Contents::Leaf => plain(from),
            Contents::Enum(id) => {
                self.bridge(id);
                Write::Scalar(from, Wire::Exactly(Type::Named(id)), label)
            }
            Contents::Object(id) | Contents::Union(id, _) | Contents::Tuple(id, _) => {
                let member = writing.member;
                match (self.nested(id, writing.held), writing.purpose) {
                    (None, _) => Write::Scalar(from, Wire::Exactly(Type::Named(id)), label),
                    (Some(serializer), Purpose::Reply) => {
                        Write::Nested { from, label, serializer, member }
                    }
                    (Some(serializer), _) => Write::Stored { from, label, serializer, member },
                }
            }
            Contents::Nullable(same) => Missing::null()
                .unwrap(from, self.write_listed(&same, Operand::VALUE, writing, listing)),
            Contents::Boxed(same) => self.write_listed(&same, from, writing, listing),
            Contents::Newtype(id, same) => {
                self.inside(id, |builder| builder.write_listed(&same, from, writing, listing))
            }
            Contents::Joined { separator, list, .. } => {
                Write::Joined(separator, self.write_listed(&list, from, writing, listing).into())
            }
            Contents::List(item) | Contents::Array(item, _) => {
                listing.of(from, self.write(&item, Operand::VALUE, writing))
            }
            Contents::Map(value) => {
                let is_reply = writing.purpose == Purpose::Reply;
                let entries = if is_reply { Entries::Object } else { Entries::StoredObject };
                Write::Map {
                    from,
                    value: self.write(&value, Operand::VALUE, writing).into(),
                    entries,
                }
            }
        }
    }

    pub(super) fn encoded(
        &mut self,
        position: &Position<'a>,
        codec: &Located<Codec>,
        from: Vec<Operand>,
        label: Option<Label>,
    ) -> Write {
        let then = Write::Scalar(Operand::VALUE, wire(self.behind_codec(position, codec)), label);
        Write::Encode { codec: codec.rust.clone(), from, then: then.into() }
    }
}

fn wire(ty: Type) -> Wire {
    match ty.bare() {
        Type::String => Wire::Text,
        Type::Integer(_) => Wire::Integer,
        Type::F32 | Type::F64 | Type::DecimalNumber => Wire::Number,
        Type::Format(Format::Byte) => Wire::Bytes,
        Type::Format(Format::QuotedInteger(_)) => Wire::QuotedInteger,
        Type::Format(format @ (Format::Date | Format::DateTime)) => Wire::Date(*format),
        _ => Wire::Exactly(ty),
    }
}
