//! The output of an object's properties, and of a union's variants.

use std::collections::HashMap;
use std::rc::Rc;

use super::spot::{Form, Spot};
use super::values::{Listing, Missing, follow};
use super::{Lowering, MAX_MEMBERS};
use crate::ir::serializers::{Member, Model, Operand, OrderKey, Put, ShapeId, Signature};
use crate::ir::{Body, Dispatch, Field, Module, Presence, Type, TypeId, Union};
use crate::schema::settings::{ComputedKeys, Source, SourceStep};
use crate::schema::{Graph, Role, SchemaId};

/// Where a property's value comes from.
pub(super) enum Origin<'a> {
    Source(Source),
    /// Several fields that one codec joins.
    Columns(Vec<Source>),
    Hook(&'a ComputedKeys),
    /// An object whose properties are of this same model.
    Group(ShapeId),
    Link,
    Constant(String),
}

/// For each variant of a union with a model, the tag that is written for it. Its struct needs no
/// field for that.
pub(super) fn tags(module: &Module, graph: &Graph) -> HashMap<TypeId, (Rc<str>, String)> {
    let mut tags = HashMap::new();
    for def in module.ids().map(|id| &module[id]) {
        let Body::Union(union) = &def.body else { continue };
        let has_model = || {
            graph
                .closure(&def.origin.tops)
                .iter()
                .any(|&id| graph[id].settings.as_ref().is_some_and(|own| own.model.is_some()))
        };
        for (_, dispatch) in &union.arms {
            let Dispatch::Tagged(tagged) = dispatch else { continue };
            for (values, pick) in &tagged.cases {
                if let ([value], &[variant]) = (&values[..], &pick.variants[..])
                    && let Some(id) = union.variants[variant].ty.named()
                    && has_model()
                {
                    tags.insert(module.resolve(id), (Rc::clone(&tagged.property), value.clone()));
                }
            }
        }
    }
    tags
}

impl<'a> Lowering<'a> {
    pub(super) fn output(&mut self, shape: ShapeId) {
        let def = &self.module[self.all[shape].wire];
        let settings = &def.origin.settings;
        match &def.body {
            Body::Union(union) => self.variants(shape, union),
            Body::Struct(body) => {
                let expanded = self.expanded_in_views(shape);
                let written = body.fields.iter().filter(|field| {
                    field.access.is_in_output() && !matches!(field.ty, Type::Never)
                });
                let members = written
                    .enumerate()
                    .map(|(index, field)| {
                        self.member(shape, index, field, expanded.contains(&field.key))
                    })
                    .collect();
                self.all[shape].output.members = members;
                self.all[shape].output.declared =
                    body.fields.iter().map(|field| Rc::clone(&field.key)).collect();
                if matches!(self.all[shape].model, Model::Plain(_)) {
                    self.all[shape].output.maps =
                        body.maps.iter().map(|map| map.name.field.clone()).collect();
                } else if body.maps.iter().any(|map| !matches!(map.ty, Type::Value)) {
                    self.diagnostics.warn(def.origin.span, "a serializer reads and writes only the properties that the schema names").help("to write others, use `extend`");
                }
                self.check_loads(shape);
                self.all[shape].output.views = self.views(shape);
                self.all[shape].output.choose_view =
                    self.named_hook(shape, &settings.choose_view, Signature::ChooseView, None);
                self.all[shape].output.extend =
                    self.named_hook(shape, &settings.extend, Signature::Extend, None);
                self.all[shape].metadata = self.metadata(shape);
                self.all[shape].parents = self.parents(shape);
            }
            _ => {}
        }
        self.all[shape].output.depth = self.heed(&settings.depth).map(|depth| depth.value);
        self.all[shape].output.max_expand =
            self.heed(&settings.max_expand).map(|limit| limit.value);
        if self.all[shape].output.members.len() > MAX_MEMBERS {
            self.error(
                def.origin.span,
                format!("a serializer can have at most {MAX_MEMBERS} properties or variants"),
            );
        }
    }

    fn variants(&mut self, shape: ShapeId, union: &'a Union) {
        self.all[shape].output.is_union = true;
        for (index, variant) in union.variants.iter().enumerate() {
            let put = self.put(&Spot::bare(&variant.ty), Operand::VALUE, index, Listing::default());
            let (key, inner) = (variant.name.as_str().into(), put.nested_shape());
            self.all[shape].output.members.push(Member {
                key,
                put,
                guard: None,
                inner,
                relation: None,
                is_deferred: false,
                loads: Vec::new(),
            });
        }
    }

    fn member(
        &mut self,
        shape: ShapeId,
        index: usize,
        field: &'a Field,
        is_expanded_in_a_view: bool,
    ) -> Member {
        let settings = &field.settings;
        let mut member = Member {
            key: Rc::clone(&field.key),
            put: Put::Nothing,
            guard: self.named_hook(shape, &settings.visible, Signature::Visible, Some(&field.key)),
            inner: None,
            relation: None,
            is_deferred: self.is_on(&settings.deferred),
            loads: self.loads(shape, field),
        };
        match self.relation(field) {
            Some(relation) => self.put_relation(
                shape,
                index,
                field,
                &relation,
                is_expanded_in_a_view,
                &mut member,
            ),
            None => {
                member.put = self.put_field(shape, index, field);
                member.inner = member.put.nested_shape();
            }
        }
        member
    }

    /// What is written if the property's value is not there, unless it always is.
    pub(super) fn missing(&self, shape: ShapeId, field: &Field) -> Option<Missing> {
        let null = Put::Key(Rc::clone(&field.key), Missing::null().null.into());
        let is_plain = matches!(self.all[shape].model, Model::Plain(_));
        let is_optional =
            field.presence != Presence::Required || (is_plain && field.may_be_withheld());
        match (
            field.ty.is_nullable() || (matches!(field.ty.bare(), Type::Value) && !is_plain),
            is_optional,
        ) {
            (true, true) => Some(Missing { null, absent: Put::Nothing }),
            (true, false) => Some(Missing::both(null)),
            (false, true) => Some(Missing::both(Put::Nothing)),
            (false, false) => None,
        }
    }

    fn put_field(&mut self, shape: ShapeId, index: usize, field: &'a Field) -> Put {
        let keyed = |put: Put| Put::Key(Rc::clone(&field.key), put.into());
        let (spot, missing) = (Spot::of(field).non_null(), self.missing(shape, field));
        match self.origin(shape, field) {
            Origin::Constant(json) => keyed(Put::Json(json)),
            Origin::Group(group) => {
                keyed(Put::Nested { from: Operand::MODEL, shape: group, member: Some(index) })
            }
            Origin::Link => keyed(self.own_link(shape, field)),
            Origin::Columns(sources) => keyed(self.put_columns(field, &sources, &Operand::MODEL)),
            origin => {
                let items = self.items(&spot);
                let listing = self.listing(shape, field, items, None);
                let returns = |lowering: &mut Self| lowering.model_type(&spot);
                self.obtain(
                    shape,
                    index,
                    field,
                    origin,
                    missing.as_ref(),
                    returns,
                    |lowering, from| keyed(lowering.put(&spot, from, index, listing)),
                )
            }
        }
    }

    fn put_columns(&mut self, field: &'a Field, sources: &[Source], start: &Operand) -> Put {
        let spot = Spot::of(field).non_null();
        let Some(codec) = self.codec(&spot) else {
            self.error(
                field.span,
                format!(
                    "`{}` has several sources, so it needs a `codec` that joins them",
                    field.key
                ),
            );
            return Put::Nothing;
        };
        self.encoded(
            &spot,
            codec.rust.clone(),
            sources.iter().map(|source| start.then(&source.0)).collect(),
        )
    }

    /// Gets a value from a source or a hook, and hands it to `then`.
    #[allow(clippy::too_many_arguments, reason = "it is the one place where they all meet")]
    pub(super) fn obtain(
        &mut self,
        shape: ShapeId,
        index: usize,
        field: &'a Field,
        origin: Origin<'a>,
        missing: Option<&Missing>,
        returns: impl FnOnce(&mut Self) -> Type,
        then: impl FnOnce(&mut Self, Operand) -> Put,
    ) -> Put {
        match origin {
            Origin::Source(source) => {
                if missing.is_none() && source.0.iter().any(|step| step.is_optional) {
                    self.error(field.span, format!("the source of `{}` may give nothing, so it must be nullable or optional", field.key));
                }
                follow(&Operand::MODEL, &source, missing, |from| then(self, from))
            }
            Origin::Hook(keys) => {
                let returns = returns(self);
                let returns =
                    if missing.is_some() { Type::Nullable(returns.into()) } else { returns };
                let then =
                    follow(&Operand::VALUE, &Source::default(), missing, |from| then(self, from));
                self.call(shape, index, field, keys, returns, then)
            }
            _ => {
                self.error(
                    field.span,
                    format!("the relation `{}` needs one source, or a hook", field.key),
                );
                Put::Nothing
            }
        }
    }

    pub(super) fn origin(&mut self, shape: ShapeId, field: &'a Field) -> Origin<'a> {
        let settings = &field.settings;
        if let Some(keys) = self.heed(&settings.computed).and_then(|computed| computed.0.as_ref()) {
            return Origin::Hook(keys);
        }
        if self.heed(&settings.link).is_some() {
            return Origin::Link;
        }
        let own = self.heed(&settings.source);
        if let (None, Some(json)) = (own, self.constant(shape, field)) {
            return Origin::Constant(json);
        }
        let prefix = self.prefix(shape, field);
        let sources = own.map_or_else(
            || vec![Source::field(&field.name.field)],
            |sources| sources.value.clone(),
        );
        let mut sources: Vec<Source> =
            sources.into_iter().map(|source| Source([&prefix[..], &source.0].concat())).collect();
        match (&sources[..], self.form(&Spot::of(field).non_null())) {
            ([only], Form::Shape(id)) if only.0.is_empty() && field.settings.codec.is_none() => {
                Origin::Group(self.shape_with(id, self.all[shape].model.clone()))
            }
            ([_], _) => Origin::Source(sources.remove(0)),
            _ => Origin::Columns(sources),
        }
    }

    /// The JSON of a property that has one value, and so needs no field in the application's model.
    fn constant(&self, shape: ShapeId, field: &Field) -> Option<String> {
        let json = |text: &str| serde_json::Value::from(text).to_string();
        if matches!(self.all[shape].model, Model::Plain(_)) {
            return None;
        }
        if let Some((_, tag)) =
            self.tags.get(&self.all[shape].wire).filter(|(key, _)| *key == field.key)
        {
            return Some(json(tag));
        }
        self.module
            .only_value(&field.ty)
            .filter(|_| field.presence == Presence::Required)
            .and_then(|literal| self.module.json_of(&literal))
    }

    /// The way to the part of the model that has an inherited property: the `source` of the
    /// `allOf` entries that it came through.
    fn prefix(&mut self, shape: ShapeId, field: &Field) -> Vec<SourceStep> {
        let graph = self.graph;
        let source_of = |id: SchemaId| {
            graph[id].settings.as_ref().and_then(|settings| settings.source.as_ref())
        };
        // A child that gives the property a source of its own starts from its own model.
        let decisive =
            field.tops.iter().rfind(|&&top| source_of(top).is_some()).or(field.tops.first());
        let declares = |id: SchemaId| {
            graph
                .closure(&[id])
                .iter()
                .any(|&part| graph[part].properties.get(&field.key) == decisive)
        };
        let mut prefix = Vec::new();
        for id in graph.closure(&self.module[self.all[shape].wire].origin.tops).into_iter().rev() {
            if let Some(source) = source_of(id).filter(|_| {
                graph[id].place.role == Role::Aspect && decisive.is_some() && declares(id)
            }) {
                self.heeded.insert(source.span);
                prefix.extend(source.iter().take(1).flat_map(|source| source.0.clone()));
            }
        }
        prefix
    }

    /// `order-by` and `filter`. For a relation, `related` is the shape of its items.
    pub(super) fn listing(
        &mut self,
        shape: ShapeId,
        field: &'a Field,
        items: Option<Spot<'a>>,
        related: Option<ShapeId>,
    ) -> Listing {
        let (Some(item), true) =
            (items, field.settings.filter.is_some() || field.settings.order_by.is_some())
        else {
            return Listing::default();
        };
        let ty = related.map_or_else(|| self.model_type(&item), Type::Model);
        let mut order = Vec::new();
        if let Type::Model(child) = ty {
            for name in
                self.heed(&field.settings.order_by).into_iter().flat_map(|names| &names.value)
            {
                let property = self.exposed(child, name.trim_start_matches('-'), name.span);
                order.extend(property.map(|(_, source)| OrderKey {
                    steps: source.0,
                    is_descending: name.starts_with('-'),
                }));
            }
        }
        Listing {
            order,
            filter: self.named_hook(
                shape,
                &field.settings.filter,
                Signature::Filter(ty),
                Some(&field.key),
            ),
        }
    }

    /// A property that something else is made from, with its source. That must give no secret away.
    pub(super) fn exposed(
        &mut self,
        shape: ShapeId,
        name: &str,
        span: crate::load::Span,
    ) -> Option<(&'a Field, Source)> {
        let field = self.property(shape, name, span)?;
        if !field.access.is_in_output() || field.settings.visible.is_some() {
            self.error(
                span,
                format!("`{name}` is write-only, hidden or guarded, and this would show it"),
            );
        }
        let key = field.settings.relation.as_ref().and_then(|relation| relation.keys.key.as_ref());
        match (self.origin(shape, field), key) {
            (_, Some(key)) => Some((field, key.value.clone())),
            (Origin::Source(source), _)
                if field.settings.relation.is_none()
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

    /// Writes just the value of a property that has a source, with null if it is not there.
    pub(super) fn put_value(&mut self, field: &'a Field, source: &Source, start: &Operand) -> Put {
        let spot = Spot::of(field).non_null();
        let may_be_missing = field.ty.is_nullable() || field.presence != Presence::Required;
        follow(start, source, may_be_missing.then(Missing::null).as_ref(), |from| {
            self.put(&spot, from, 0, Listing::default())
        })
    }
}
