//! The templates for the types that stand between a schema and the application's models.

use askama::Template;

use super::expressions::{Cx, nested_templates};
use super::print::Rendered;
use crate::Error;
use crate::ir::{Body, EnumKind, Holder, TypeId};
use crate::rust::Rust;
use crate::serializers::{Bridge, Envelope, GeneratedModel, Slot, ValueType};

nested_templates! {
    bridge(bridge: Bridge) => BridgeTemplate in "serializer/bridge.rs.j2";
    envelope(envelope: Envelope) => EnvelopeTemplate in "serializer/envelope.rs.j2";
}

#[derive(Template)]
#[template(path = "serializer/generated_model.rs.j2", escape = "none")]
struct GeneratedModelTemplate<'a> {
    cx: Cx<'a>,
    wire: TypeId,
    model: &'a GeneratedModel,
}

/// Each with the type that it stands beside.
pub(super) fn items(cx: Cx<'_>) -> Result<Vec<(TypeId, String)>, Error> {
    let bridges = cx.all.bridges.iter().map(|own| (own.wire, cx.bridge(own).text()));
    let envelopes = cx.all.envelopes.iter().map(|own| (own.wire, cx.envelope(own).text()));
    let models = cx.all.generated_models.iter();
    let models =
        models.map(|(&wire, model)| (wire, GeneratedModelTemplate { cx, wire, model }.text()));
    bridges.chain(envelopes).chain(models).map(|(id, text)| Ok((id, text?))).collect()
}

impl<'a> Cx<'a> {
    /// For a field of a struct, which can leave no lifetime to be inferred.
    pub(super) fn field_type(&self, ty: &'a ValueType) -> Rust {
        Rust::named(&self.value_type(ty).to_string()).with_lifetime("'static")
    }
}

impl<'a> GeneratedModelTemplate<'a> {
    /// What a field that may be absent or null holds otherwise.
    fn non_null(&self, ty: &'a ValueType) -> Rust {
        match ty {
            ValueType::Wire(wire) => Rust::named(&self.cx.ty(wire.non_null()).to_string()),
            other => self.cx.field_type(other.non_null()),
        }
    }

    fn slot(&self, index: &usize) -> Option<Slot> {
        self.cx.tuple_slot(&self.wire, index)
    }
}
