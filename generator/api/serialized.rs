//! The bodies that a serializer reads or writes, and the methods that have it do so as the spec says.

use super::Builder;
use super::content::{Codec, Content, Held, MAX_DEPTH};
use crate::ir::{Body, Change, Type, TypeId};
use crate::schema::Endpoint;
use crate::schema::settings::is_on;
use crate::serializers::{Envelope, SerializerId};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Count {
    One,
    Many,
}

/// A request's method `read`.
pub(crate) struct Reader {
    pub(crate) serializer: SerializerId,
    /// The variant of the serializer's enum.
    pub(crate) view: Option<String>,
    pub(crate) envelope: Option<TypeId>,
    pub(crate) reading: Reading,
}

/// Which of the serializer's methods reads it.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Reading {
    Create,
    Replace,
    Update,
    Many,
    Bulk,
}

/// A request's method `write`, or one for another reply.
pub(crate) struct Writer {
    pub(crate) name: String,
    pub(crate) serializer: SerializerId,
    pub(crate) count: Count,
    /// What it writes.
    pub(crate) content: Content,
    /// The `…Of` structs around the models, from the outside in, each with its field for them.
    pub(crate) envelopes: Vec<(String, String)>,
    /// Whether those have nothing else, so that the method takes the models and puts them in.
    pub(crate) wraps: bool,
}

/// The serializer that a body leads to.
struct Found<'a> {
    serializer: SerializerId,
    count: Count,
    envelope: Option<&'a Envelope>,
    /// Whether there are keywords on the way.
    has_checks: bool,
}

impl<'a> Builder<'a> {
    fn serializer_of(&self, ty: &Type) -> Option<Found<'a>> {
        let (module, all) = (self.module, self.serializers);
        let (mut ty, mut count, mut has_checks) = (ty, Count::One, false);
        for _ in 0..MAX_DEPTH {
            has_checks |= !ty.steps().is_empty();
            ty = match ty {
                Type::Named(id) => {
                    let original = module.original(*id);
                    let serializer =
                        all.ids().find(|&own| all[own].wire == original && all[own].is_public);
                    let envelope =
                        all.envelopes.iter().find(|own| own.wire == *id && count == Count::One);
                    match (serializer, envelope, &module[*id].body) {
                        (Some(serializer), ..) => {
                            return Some(Found { serializer, count, envelope: None, has_checks });
                        }
                        (None, Some(own), _) => {
                            let count = if own.is_list { Count::Many } else { Count::One };
                            return Some(Found {
                                serializer: own.serializer,
                                count,
                                envelope,
                                has_checks,
                            });
                        }
                        (None, None, Body::Alias(inner) | Body::Newtype(inner)) => {
                            has_checks |= !module[*id].steps.is_empty();
                            inner
                        }
                        _ => return None,
                    }
                }
                Type::List(item) if count == Count::One => {
                    count = Count::Many;
                    item
                }
                Type::List(_) | Type::Array(..) | Type::Map(_) | Type::Joined { .. } => {
                    return None;
                }
                other => other.inner()?,
            };
        }
        None
    }

    /// The variant for the operation's view, if the serializer has that view.
    fn view_of(&self, serializer: SerializerId, endpoint: &Endpoint) -> Option<String> {
        let (own, wanted) = (&self.serializers[serializer], endpoint.settings.view.as_ref()?);
        own.output
            .views
            .iter()
            .skip(1)
            .find(|view| view.name == wanted.value)
            .map(|view| view.variant.clone())
    }

    /// Leaves a request's body to its serializer, if it has one.
    pub(super) fn reader(&mut self, endpoint: &Endpoint, content: &mut Content) -> Option<Reader> {
        let found = self
            .serializer_of(&content.ty)
            .filter(|_| matches!(content.codec, Codec::Json | Codec::Form))?;
        let input = self.serializers[found.serializer]
            .input
            .as_ref()
            .filter(|own| own.request_types.is_some())?;
        if found.envelope.is_some_and(|own| own.for_requests.is_none()) {
            return None;
        }
        content.held = Held::Payload { is_checked: found.has_checks };
        let is_merge_patch = self.options.edition.has(Change::PatchByMediaType)
            && content.media_types.iter().any(|name| name.contains("merge-patch+json"));
        let reading = match (found.count, if is_merge_patch { "PATCH" } else { &endpoint.method }) {
            (Count::One, "PATCH") => Reading::Update,
            (Count::One, "PUT") => Reading::Replace,
            (Count::One, _) => Reading::Create,
            (Count::Many, "PATCH" | "PUT") => input.key.is_some().then_some(Reading::Bulk)?,
            (Count::Many, _) => Reading::Many,
        };
        let (view, envelope) =
            (self.view_of(found.serializer, endpoint), found.envelope.map(|own| own.wire));
        Some(Reader { serializer: found.serializer, view, envelope, reading })
    }

    /// Leaves a reply's body to its serializer, if it has one. The operation's view and selection
    /// are for its successes. The caller names the method.
    pub(super) fn writer(
        &mut self,
        endpoint: &Endpoint,
        is_success: bool,
        selected: &mut Option<TypeId>,
        content: &mut Content,
    ) -> Option<Writer> {
        let is_json = matches!(content.codec, Codec::Json | Codec::Lines | Codec::JsonEvents);
        let Found { serializer, count, envelope, .. } =
            self.serializer_of(&content.ty).filter(|_| is_json)?;
        let (all, mut envelopes, mut wraps) = (self.serializers, Vec::new(), true);
        for layer in std::iter::successors(envelope, |own| all.envelopes.get(own.inner?)) {
            let body = &self.module[layer.wire].body;
            envelopes.push((
                layer.for_replies.clone()?,
                self.module.fields(layer.wire)[layer.field].name.field.clone(),
            ));
            wraps &= body.types().len() == 1;
        }
        let view = self.view_of(serializer, endpoint).filter(|_| is_success);
        let views = || all[serializer].output.views.iter().map(|view| &*view.name);
        if let Some(wanted) = endpoint
            .settings
            .view
            .as_ref()
            .filter(|own| is_success && views().all(|name| *name != *own.value))
        {
            self.diagnostics
                .error(wanted.span, format!("the reply has no view `{}`", wanted.value))
                .suggest(wanted, views());
        }
        let wire = all[serializer].wire;
        let is_selected = is_success
            && is_on(&endpoint.settings.selection)
            && *selected.get_or_insert(wire) == wire;
        self.api.views.extend(view.clone());
        content.held = Held::Written { view, is_selected };
        Some(Writer {
            name: String::new(),
            serializer,
            count,
            content: content.clone(),
            envelopes,
            wraps,
        })
    }
}
