//! The bodies that a serializer reads or writes, and the methods that have it do so as the spec says.

use std::rc::Rc;

use super::Builder;
use super::content::{Content, Held, Keywords};
use crate::contract::{self, Action, Count, Framing, Route, Serving};
use crate::ir::{Body, Step, Type, TypeId};
use crate::schema::settings;
use crate::serializers::{Envelope, SerializerId};

/// A request's method `read`, or one for a variant of its body.
pub(crate) struct Reader {
    /// The variant of the body's enum, if there is one.
    pub(crate) variant: Option<String>,
    /// What the names of its methods end in.
    pub(crate) suffix: String,
    pub(crate) serializer: SerializerId,
    /// The variant of the serializer's enum.
    pub(crate) view: Option<String>,
    pub(crate) envelope: Option<TypeId>,
    pub(crate) reading: Reading,
    /// Whether the request has the plain type, which must become JSON again.
    pub(crate) is_decoded: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Reading {
    pub(crate) action: Action,
    /// Whether it is a patch only if it comes as a merge patch, and otherwise whole.
    pub(crate) may_be_whole: bool,
}

/// A request's method `write`, or one for another reply.
pub(crate) struct Writer {
    pub(crate) name: String,
    pub(crate) serializer: SerializerId,
    pub(crate) view: Option<String>,
    pub(crate) count: Count,
    /// What it writes.
    pub(crate) content: Content,
    /// The `…Of` structs around the models, from the outside in, each with its field for them.
    pub(crate) envelopes: Vec<(String, String)>,
    /// Whether those have nothing else, so that the method takes the models and puts them in.
    pub(crate) wraps: bool,
    /// The made-up model around a map or the like, into which the method puts that.
    pub(crate) wrapper: Option<Wrapper>,
}

pub(crate) enum Wrapper {
    Field(String),
    Variant(String),
}

/// The serializer that a body leads to.
struct Found<'a> {
    serializer: SerializerId,
    count: Count,
    envelope: Option<&'a Envelope>,
    is_wrapper: bool,
}

impl<'a> Builder<'a> {
    fn serializer_of(&self, source: &contract::Content, ty: &Type) -> Option<Found<'a>> {
        let all = self.serializers;
        let public = |wire| all.ids().find(|&own| all[own].wire == wire && all[own].is_public);
        if source.serving.route()? == Route::Carrier {
            let own = self.module.carrier(source)?;
            let (count, is_wrapper) = (own.count, own.is_wrapper);
            return Some(Found {
                serializer: public(own.wire)?,
                count,
                envelope: None,
                is_wrapper,
            });
        }
        let direct = self.outlines.direct(ty)?;
        let envelope = match direct.envelope {
            Some(wire) => Some(all.envelopes.iter().find(|own| own.wire == wire)?),
            None => None,
        };
        Some(Found {
            serializer: public(direct.core)?,
            count: direct.count,
            envelope,
            is_wrapper: false,
        })
    }

    /// The index of the operation's view.
    fn view_of(&self, serializer: SerializerId, source: &contract::Content) -> Option<usize> {
        let views = &self.serializers[serializer].output.views;
        views.iter().position(|view| Some(&view.name) == source.view.as_ref())
    }

    fn variant_of(&self, serializer: SerializerId, view: Option<usize>) -> Option<String> {
        Some(self.serializers[serializer].output.views[view?].variant.clone())
    }

    /// Leaves a request's body to its serializer, if it has one. The caller names the methods.
    pub(super) fn reader(
        &mut self,
        content: &mut Content,
        sources: &[&contract::Content],
    ) -> Option<Reader> {
        let actions = || sources.iter().filter_map(|own| own.action);
        let action = actions().find(|own| own.is_patch()).or(actions().next())?;
        let reading = Reading { action, may_be_whole: actions().any(|own| own != action) };
        let source = sources[0];
        let found = self.serializer_of(source, &content.ty);
        let is_only_way = found.is_some() && matches!(source.serving, Serving::Only(_));
        if is_only_way {
            content.held = Held::Payload;
        }
        let view = found.as_ref().and_then(|own| self.view_of(own.serializer, source));
        if let Some(&whole) = source.unit.and_then(|own| self.module.wholes.get(&own.schema())) {
            content.keywords = Some(Keywords::Whole(whole));
        } else if is_only_way || content.framing == Framing::Lines {
            let sees_item_steps = !is_only_way || source.serving.route() == Some(Route::Carrier);
            let is_wrapped_whole =
                found.as_ref().is_some_and(|own| own.is_wrapper && own.count == Count::One);
            let steps = if is_wrapped_whole {
                Vec::new()
            } else {
                self.steps_around(source, sees_item_steps)
            };
            let reading = found.as_ref().filter(|own| is_only_way && own.envelope.is_none());
            let ignored =
                reading.map(|own| self.ignored(own.serializer, action, view.unwrap_or(0)));
            content.ignored = ignored.unwrap_or_default();
            content.keywords = around(steps, content.ignored.clone());
        }
        let Found { serializer, envelope, .. } = found?;
        let has_key = self.serializers[serializer].input.as_ref()?.key.is_some();
        (has_key || !action.is_bulk()).then(|| Reader {
            variant: None,
            suffix: String::new(),
            serializer,
            view: self.variant_of(serializer, view),
            envelope: envelope.map(|own| own.wire),
            reading,
            is_decoded: !is_only_way,
        })
    }

    /// The members of an object that no request of some kind can set.
    fn ignored(&self, serializer: SerializerId, action: Action, view: usize) -> Vec<Rc<str>> {
        let actions: &[settings::Action] = match action {
            Action::Create | Action::Many => &[settings::Action::Create],
            Action::Replace => &[settings::Action::Replace],
            Action::Patch => &[settings::Action::Update],
            Action::BulkReplace | Action::BulkPatch => &crate::ir::ALL_ACTIONS,
        };
        let fields = self.module.declared_properties(self.serializers[serializer].wire).iter();
        let ignored = fields.filter(|field| {
            let is_writable = actions.iter().any(|&own| field.rules.is_writable(own, view));
            !(is_writable || (field.rules.is_key && action.is_bulk()))
        });
        ignored.map(|field| Rc::clone(&field.key)).collect()
    }

    /// Leaves a reply's body to its serializer, if it has one. The caller names the method.
    pub(super) fn writer(
        &mut self,
        content: &mut Content,
        source: &contract::Content,
    ) -> Option<Writer> {
        let Found { serializer, count, envelope, is_wrapper } =
            self.serializer_of(source, &content.ty)?;
        let (all, mut envelopes, mut wraps) = (self.serializers, Vec::new(), true);
        for layer in std::iter::successors(envelope, |own| all.envelopes.get(own.inner?)) {
            let body = &self.module[layer.wire].body;
            envelopes.push((
                layer.for_replies.clone()?,
                self.module.fields(layer.wire)[layer.field].name.field.clone(),
            ));
            wraps &= body.types().len() == 1;
        }
        let view = self.variant_of(serializer, self.view_of(serializer, source));
        if let Serving::Only(_) = source.serving {
            self.api.views.extend(view.clone());
            content.held = Held::Written { view: view.clone(), is_selected: source.is_selected };
        }
        let wrapper = match &self.module[all[serializer].wire].body {
            Body::Struct(body) if is_wrapper => {
                Some(Wrapper::Field(body.maps[0].name.field.clone()))
            }
            Body::Union(body) if is_wrapper => {
                Some(Wrapper::Variant(body.variants[0].name.clone()))
            }
            _ => None,
        };
        let (name, content) = (String::new(), content.clone());
        Some(Writer { name, serializer, view, count, content, envelopes, wraps, wrapper })
    }
}

/// What is ignored is not required either.
fn around(mut steps: Vec<Step>, ignored: Vec<Rc<str>>) -> Option<Keywords> {
    fn excuse(steps: &mut [Step], ignored: &[Rc<str>]) {
        for step in steps {
            match step {
                Step::Required(keys) => keys.retain(|key| !ignored.contains(key)),
                Step::Items { check: crate::ir::Check::Inline(inner), .. } => {
                    excuse(inner, ignored)
                }
                _ => {}
            }
        }
    }
    excuse(&mut steps, &ignored);
    let looks_inside = !steps.iter().all(Step::only_counts_items);
    let ignored = if looks_inside { ignored } else { Vec::new() };
    (!steps.is_empty()).then_some(Keywords::Around { steps, ignored })
}
