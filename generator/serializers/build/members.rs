//! The output of an object's properties.

use std::rc::Rc;

use super::positions::Held;
use super::unused::Side;
use super::writes::{Listing, Missing, Purpose, Writing, follow};
use super::{Builder, MAX_MEMBERS};
use crate::ir::{Contents, Field, Position, Presence, Type};
use crate::schema::settings::{ComputedKeys, Source, SourceStep};
use crate::schema::{Role, SchemaId};
use crate::serializers::{
    Entries, Kind, Member, Operand, OrderKey, SerializerId, Signature, ValueType, Write,
};

/// Where a property's value comes from.
pub(super) enum Provider<'a> {
    Source(Source),
    /// Several fields that one codec joins.
    Columns(Vec<Source>),
    Hook(&'a ComputedKeys),
    /// An object whose properties are of this same model.
    Group(SerializerId),
    Link,
    /// It has one value, or one for each union that the object is in.
    Constant(Write),
}

impl<'a> Builder<'a> {
    pub(super) fn output(&mut self, serializer: SerializerId) {
        let def = &self.module[self.all[serializer].wire];
        let settings = &def.origin.settings;
        match self.all[serializer].kind {
            Kind::Object => self.object_output(serializer),
            Kind::Union | Kind::Tuple => self.parts_output(serializer),
        }
        self.all[serializer].output.depth = self.honour(&settings.depth).map(|depth| depth.value);
        self.all[serializer].output.max_expand =
            self.honour(&settings.max_expand).map(|limit| limit.value);
        if self.all[serializer].output.members.len() > MAX_MEMBERS {
            let message =
                format!("a serializer can have at most {MAX_MEMBERS} properties or variants");
            self.error(def.origin.span, message);
        }
    }

    fn object_output(&mut self, serializer: SerializerId) {
        let origin = &self.module[self.all[serializer].wire].origin;
        let (settings, parts) = (&origin.settings, self.graph.closure(&origin.schemas));
        let written = self.written(serializer).into_iter().enumerate();
        self.all[serializer].output.members =
            written.map(|(index, field)| self.member(serializer, index, field)).collect();
        self.all[serializer].output.declared =
            self.fields(serializer).iter().map(|field| Rc::clone(&field.key)).collect();
        let is_typed_map =
            |field: &Field| field.others.is_some() && field.ty.inner() != Some(&Type::Value);
        if !self.has_plain_model(serializer) && self.properties(serializer).iter().any(is_typed_map)
        {
            self.diagnostics
                .warn(origin.span, "a model of your own has no place for the properties that the schema does not name, so they are checked but neither stored nor written")
                .help("a validated request has them; to write others, use `extend`");
        }
        self.check_loads(serializer);
        self.all[serializer].output.views = self.views(serializer);
        self.refuse_conflicts(&parts, "choose-view", |own| {
            own.choose_view.as_ref().map(|own| (own.0.clone(), own.span))
        });
        self.all[serializer].output.choose_view =
            self.named_hook(serializer, &settings.choose_view, Signature::ChooseView, None);
        self.all[serializer].output.extend =
            self.named_hooks(serializer, &settings.extend, &Signature::Extend, None);
        self.all[serializer].metadata = self.metadata(serializer);
        if origin.copy_of.is_none() && !origin.is_carried {
            self.all[serializer].parents = self.parents(serializer);
        }
    }

    /// The properties that are members of the output, in order.
    pub(super) fn written(&self, serializer: SerializerId) -> Vec<&'a Field> {
        let is_written = |field: &&Field| {
            field.rules.access.is_in_output()
                && !matches!(field.ty, Type::Never)
                && (field.others.is_none() || self.holds_others(serializer))
        };
        self.properties(serializer).iter().filter(is_written).collect()
    }

    /// Whether the model has the maps for the members that the schema does not name.
    pub(super) fn holds_others(&self, serializer: SerializerId) -> bool {
        self.all[serializer].model == crate::serializers::Model::Plain(self.all[serializer].wire)
    }

    /// The index of a property among the members of the output.
    pub(super) fn member_index(&self, serializer: SerializerId, field: &Field) -> Option<usize> {
        self.written(serializer).into_iter().position(|own| std::ptr::eq(own, field))
    }

    fn member(&mut self, serializer: SerializerId, index: usize, field: &'a Field) -> Member {
        let (settings, key) = (&field.rules.settings, Some(&field.key));
        let guards = self.named_hooks(serializer, &settings.visible, &Signature::Visible, key);
        let (is_deferred, loads) = (self.is_on(&settings.deferred), self.loads(serializer, field));
        let member = match self.relation(serializer, field) {
            Some(relation) => self.relation_member(serializer, index, field, &relation),
            None => Member::new(Rc::clone(&field.key), self.write_field(serializer, index, field)),
        };
        self.honour(&settings.view);
        self.refuse_unused_in(field, Side::Replies);
        Member { guards, is_deferred, loads, ..member }
    }

    /// What is written if the property's value is not there, unless it always is. `null` writes
    /// null.
    pub(super) fn missing(
        &self,
        serializer: SerializerId,
        field: &Field,
        null: Write,
    ) -> Option<Missing> {
        let is_plain = self.has_plain_model(serializer);
        let is_optional =
            field.presence != Presence::Required || (is_plain && field.may_be_withheld());
        let is_nullable =
            field.ty.is_nullable() || (matches!(field.ty.bare(), Type::Value) && !is_plain);
        match (is_nullable, is_optional) {
            _ if field.others.is_some() => None,
            (true, true) => Some(Missing { null, absent: Write::Nothing }),
            (true, false) => Some(Missing::both(null)),
            (false, true) => Some(Missing::both(Write::Nothing)),
            (false, false) => None,
        }
    }

    /// Like `missing`, for a member of a reply.
    pub(super) fn missing_member(
        &self,
        serializer: SerializerId,
        field: &Field,
    ) -> Option<Missing> {
        self.missing(
            serializer,
            field,
            Write::Key(Rc::clone(&field.key), Missing::null().null.into()),
        )
    }

    /// For the values of a property.
    pub(super) fn writing(
        &mut self,
        serializer: SerializerId,
        field: &Field,
        purpose: Purpose,
    ) -> Writing {
        let (member, held) = (self.member_index(serializer, field), self.held(serializer, field));
        Writing { purpose, member, held, label: self.label_if_own(serializer, &field.name.field) }
    }

    pub(super) fn held(&self, serializer: SerializerId, field: &Field) -> Held {
        let is_in_plain_map = field.others.is_some() && self.holds_others(serializer);
        if is_in_plain_map { self.held_in_generated(serializer) } else { Held::AsModels }
    }

    fn write_field(&mut self, serializer: SerializerId, index: usize, field: &'a Field) -> Write {
        let keyed = |write: Write| Write::Key(Rc::clone(&field.key), write.into());
        let (position, missing) =
            (Position::of(field).non_null(), self.missing_member(serializer, field));
        let writing = self.writing(serializer, field, Purpose::Reply);
        match self.provider(serializer, field) {
            Provider::Constant(write) => {
                self.all[serializer].output.takes_tag |= matches!(write, Write::Tag { .. });
                keyed(write)
            }
            Provider::Group(group) => keyed(Write::Nested {
                from: Operand::MODEL,
                label: None,
                serializer: group,
                member: Some(index),
            }),
            Provider::Link => keyed(self.own_link(serializer, field)),
            Provider::Columns(sources) => keyed(self.write_columns(serializer, field, &sources)),
            Provider::Source(source) if field.others.is_some() => {
                match self.write(&position, Operand::MODEL.then(&source.0), writing) {
                    Write::Map { from, value, .. } => {
                        Write::Map { from, value, entries: Entries::Members }
                    }
                    other => other,
                }
            }
            provider @ (Provider::Source(_) | Provider::Hook(_)) => {
                let listing = self.listing(serializer, field, None);
                let returns = |builder: &mut Self| builder.model_type(&position);
                self.obtain(
                    serializer,
                    index,
                    field,
                    provider,
                    missing.as_ref(),
                    returns,
                    |builder, from| keyed(builder.write_listed(&position, from, writing, listing)),
                )
            }
        }
    }

    pub(super) fn write_columns(
        &mut self,
        serializer: SerializerId,
        field: &'a Field,
        sources: &[Source],
    ) -> Write {
        let position = Position::of(field).non_null();
        let Some(codec) = self.codec(&position) else {
            let message = format!(
                "`{}` has several sources, so it needs a `codec` that joins them",
                field.key
            );
            self.error(field.span, message);
            return Write::Nothing;
        };
        let from = sources.iter().map(|source| Operand::MODEL.then(&source.0)).collect();
        let label = self.label_if_own(serializer, &field.name.field);
        self.encoded(&position, &codec, from, label)
    }

    /// Gets a value from a source or a hook, and hands it to `then`.
    #[allow(clippy::too_many_arguments, reason = "it is the one place where they all meet")]
    pub(super) fn obtain(
        &mut self,
        serializer: SerializerId,
        index: usize,
        field: &'a Field,
        provider: Provider<'a>,
        missing: Option<&Missing>,
        returns: impl FnOnce(&mut Self) -> ValueType,
        then: impl FnOnce(&mut Self, Operand) -> Write,
    ) -> Write {
        match provider {
            Provider::Source(source) => {
                if missing.is_none() && source.0.iter().any(|step| step.is_optional) {
                    self.error(field.span, format!("the source of `{}` may give nothing, so it must be nullable or optional", field.key));
                }
                follow(&Operand::MODEL, &source, missing, |from| then(self, from))
            }
            Provider::Hook(keys) => {
                let returns = returns(self);
                let returns =
                    if missing.is_some() { ValueType::Nullable(returns.into()) } else { returns };
                let then =
                    follow(&Operand::VALUE, &Source::default(), missing, |from| then(self, from));
                self.call(serializer, index, field, keys, returns, then)
            }
            _ => {
                self.error(
                    field.span,
                    format!("the relation `{}` needs one source, or a hook", field.key),
                );
                Write::Nothing
            }
        }
    }

    pub(super) fn provider(&mut self, serializer: SerializerId, field: &'a Field) -> Provider<'a> {
        let settings = &field.rules.settings;
        if let Some(keys) = self.honour(&settings.computed).and_then(|computed| computed.0.as_ref())
        {
            return Provider::Hook(keys);
        }
        if self.honour(&settings.link).is_some() {
            return Provider::Link;
        }
        let own = self.honour(&settings.source);
        if let (None, Some(write)) = (own, self.constant(serializer, field)) {
            return Provider::Constant(write);
        }
        let prefix = self.prefix(serializer, field);
        let by_name =
            if self.has_getter(serializer, field) { Source::getter } else { Source::field };
        let sources =
            own.map_or_else(|| vec![by_name(&field.name.field)], |sources| sources.value.clone());
        let mut sources: Vec<Source> =
            sources.into_iter().map(|source| Source([&prefix[..], &source.0].concat())).collect();
        match (&sources[..], self.unwrapped(&Position::of(field))) {
            ([only], Contents::Object(id) | Contents::Union(id, _))
                if only.0.is_empty() && field.rules.settings.codec.is_none() =>
            {
                Provider::Group(self.serializer_with(id, self.all[serializer].model.clone()))
            }
            ([_], _) => Provider::Source(sources.remove(0)),
            _ => Provider::Columns(sources),
        }
    }

    /// Whether the model keeps a property's field private.
    pub(super) fn has_getter(&self, serializer: SerializerId, field: &Field) -> bool {
        self.all[serializer].has_accessors || field.rules.settings.setter.is_some()
    }

    /// Writes a property that has one value, and so needs no field in the application's model.
    fn constant(&self, serializer: SerializerId, field: &Field) -> Option<Write> {
        if self.has_plain_model(serializer) {
            return None;
        }
        match self.tags.get(self.all[serializer].wire, &field.key) {
            [only] => Some(Write::Json(only.clone())),
            [.., usual] => Some(Write::Tag { key: Rc::clone(&field.key), usual: usual.clone() }),
            [] => {
                let only = self
                    .module
                    .only_value(&field.ty)
                    .filter(|_| field.presence == Presence::Required);
                self.module.json_of(&only?).map(Write::Json)
            }
        }
    }

    /// The way to the part of the model that has an inherited property: the `source` of the
    /// `allOf` entries that it came through.
    fn prefix(&mut self, serializer: SerializerId, field: &Field) -> Vec<SourceStep> {
        let graph = self.graph;
        let source_of = |id: SchemaId| {
            graph[id].settings.as_ref().and_then(|settings| settings.source.as_ref())
        };
        // A child that gives the property a source of its own starts from its own model.
        let decisive = field
            .schemas
            .iter()
            .rfind(|&&schema_id| source_of(schema_id).is_some())
            .or(field.schemas.first());
        let declares = |id: SchemaId| {
            graph
                .closure(&[id])
                .iter()
                .any(|&part| graph[part].properties.get(&field.key) == decisive)
        };
        let mut prefix = Vec::new();
        for id in
            graph.closure(&self.module[self.all[serializer].wire].origin.schemas).into_iter().rev()
        {
            if let Some(source) = source_of(id).filter(|_| {
                graph[id].place.role == Role::Aspect && decisive.is_some() && declares(id)
            }) {
                self.honoured.insert(source.span);
                prefix.extend(source.iter().take(1).flat_map(|source| source.0.clone()));
            }
        }
        prefix
    }

    /// `order-by` and `filter`. For a relation, `related` is the serializer of its items.
    pub(super) fn listing(
        &mut self,
        serializer: SerializerId,
        field: &'a Field,
        related: Option<SerializerId>,
    ) -> Listing {
        let (settings, position) = (&field.rules.settings, Position::of(field).non_null());
        let is_asked_for = settings.filter.is_some() || settings.order_by.is_some();
        let Some(item) =
            self.items(&position).filter(|_| is_asked_for && self.codec(&position).is_none())
        else {
            return Listing::default();
        };
        let ty = related.map_or_else(|| self.model_type(&item), ValueType::Model);
        let mut order = Vec::new();
        if let ValueType::Model(child) = ty {
            for name in self.honour(&settings.order_by).into_iter().flat_map(|names| &names.value) {
                let property = self.exposed(child, name.trim_start_matches('-'), name.span);
                let is_descending = name.starts_with('-');
                order.extend(
                    property.map(|(_, source)| OrderKey { steps: source.0, is_descending }),
                );
            }
        }
        let filters = self.named_hooks(
            serializer,
            &settings.filter,
            &Signature::Filter(ty),
            Some(&field.key),
        );
        Listing { order, filters }
    }

    /// A property that something else is made from, with its source. That must give no secret away.
    pub(super) fn exposed(
        &mut self,
        serializer: SerializerId,
        name: &str,
        span: crate::load::Span,
    ) -> Option<(&'a Field, Source)> {
        let field = self.property(serializer, name, span)?;
        if !field.rules.access.is_in_output() || field.rules.settings.visible.is_some() {
            self.error(
                span,
                format!("`{name}` is write-only, hidden or guarded, and this would show it"),
            );
        }
        let key =
            field.rules.settings.relation.as_ref().and_then(|relation| relation.keys.key.as_ref());
        match (self.provider(serializer, field), key) {
            (_, Some(key)) => Some((field, key.value.clone())),
            (Provider::Source(source), _)
                if field.rules.settings.relation.is_none()
                    && source.0.iter().all(|step| !step.is_optional) =>
            {
                Some((field, source))
            }
            _ => {
                self.error(
                    span,
                    format!("`{name}` must be a plain field of its model to be used here"),
                );
                None
            }
        }
    }

    /// Writes just the value of a property of `serializer` that has a source, with null if it is
    /// not there.
    pub(super) fn write_value(
        &mut self,
        serializer: SerializerId,
        (field, source): &(&'a Field, Source),
        start: &Operand,
    ) -> Write {
        let missing = self.missing(serializer, field, Write::Nothing).map(|_| Missing::null());
        let writing = Writing::scalar(self.label_if_own(serializer, &field.name.field));
        follow(start, source, missing.as_ref(), |from| {
            self.write(&Position::of(field).non_null(), from, writing)
        })
    }
}
