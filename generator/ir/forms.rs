//! Which types can be read from a form, and where each has what is not text.

use std::collections::HashMap;
use std::rc::Rc;

use indexmap::IndexMap;

use super::{
    Body, EnumKind, Field, Format, LeftOut, Module, Presence, RequestVariant, Step, Struct, Type,
    TypeId,
};
use crate::config::{Change, Options};
use crate::diagnostic::Diagnostics;
use crate::schema::{BodyUsage, Parameter, Style, Usage};

/// The runtime's `Layout`.
#[derive(Clone, PartialEq)]
pub(crate) enum Layout {
    String,
    NonEmpty,
    Token,
    File,
    Any,
    Undeclared,
    Number,
    Boolean,
    Json,
    Nullable(Box<Layout>),
    List(Box<Layout>),
    Object(Vec<(Rc<str>, Layout)>, Box<Layout>),
    Either(Vec<Layout>),
    Of(TypeId),
}

impl Layout {
    /// The properties of an object that has no other keys.
    pub(crate) fn only_properties(&self) -> Option<&[(Rc<str>, Self)]> {
        match self {
            Self::Object(properties, other) if **other == Self::Undeclared => Some(properties),
            _ => None,
        }
    }
}

pub(crate) struct Form {
    pub(crate) layout: Layout,
    /// Whether it has other keys than its parameters.
    pub(crate) is_body: bool,
    pub(crate) parameters: Vec<(Parameter, Spread)>,
    /// The lists and objects that are written in the style `deepObject`.
    pub(crate) deep_objects: Vec<Rc<str>>,
}

/// What an exploded object takes from a query. For any other parameter it is empty.
#[derive(Default)]
pub(crate) struct Spread {
    pub(crate) keys: Vec<Rc<str>>,
    /// Whether it also takes the keys that nothing else takes.
    pub(crate) is_open: bool,
    pub(crate) is_required: bool,
    /// For any parameter: whether its value is kept out of logs.
    pub(crate) is_secret: bool,
}

/// The encodings of each type that a body is read as.
pub(super) type Encodings = IndexMap<TypeId, Vec<Parameter>>;

/// A body whose schema is shared is an alias, and an alias has no impls of its own. So either the
/// body becomes a newtype, or the shared type gets the encodings on which all its forms agree.
pub(super) fn assign_encodings(
    module: &mut Module,
    options: &Options,
    diagnostics: &mut Diagnostics,
) -> Encodings {
    for id in module.in_order() {
        let def = &mut module[id];
        let Some(Usage::Body(usage)) = &def.origin.usage else { continue };
        if let Body::Alias(ty @ Type::Named(_)) = &def.body
            && !usage.encodings.is_empty()
            && options.edition().has(Change::EncodedFormsAreNewtypes)
        {
            def.body = Body::Newtype(ty.clone());
        }
    }
    let bodies = bodies(module);
    let (mut encodings, mut disputed) = (Encodings::new(), HashMap::new());
    for (id, usage) in &bodies {
        let first = encodings.entry(module.behind_aliases(*id)).or_default();
        if usage.is_form || !usage.encodings.is_empty() {
            let is_disputed = disputed.entry(module.behind_aliases(*id)).or_insert_with(|| {
                first.clone_from(&usage.encodings);
                false
            });
            *is_disputed |= *first != usage.encodings;
        }
    }
    for (id, _) in bodies.iter().filter(|(_, usage)| !usage.encodings.is_empty()) {
        if disputed.get(&module.behind_aliases(*id)) == Some(&true) {
            encodings.insert(module.behind_aliases(*id), Vec::new());
            diagnostics
                .warn(
                    module[*id].origin.span,
                    "another form has this schema in another `encoding`, so neither is followed",
                )
                .help("use edition 2, or write the body's schema in the operation");
        }
    }
    encodings
}

pub(super) fn lay_out(module: &Module, encodings: &Encodings) -> IndexMap<TypeId, Form> {
    let is_root = |&id: &TypeId| {
        module[id].origin.usage.is_some()
            || (module[id].origin.variant_of.is_some() && module[id].origin.is_named)
    };
    let mut pending: Vec<TypeId> =
        module.ids().filter(is_root).chain(encodings.keys().copied()).collect();
    let mut forms: IndexMap<TypeId, Form> = IndexMap::new();
    while let Some(id) = pending.pop() {
        match &module[id].body {
            Body::Alias(ty) => pending.extend(ty.named()),
            _ if forms.contains_key(&id) => {}
            _ => _ = forms.insert(id, form(module, id, encodings, &mut pending)),
        }
    }
    for (id, usage) in bodies(module) {
        if let Some(form) = forms.get_mut(&module.behind_aliases(id)) {
            let is_new = |key: &&Rc<str>| !form.deep_objects.contains(key);
            let new: indexmap::IndexSet<_> =
                usage.deep_objects.iter().filter(is_new).cloned().collect();
            form.deep_objects.extend(new);
        }
    }
    forms
}

/// Each type that a request's body is read as.
fn bodies(module: &Module) -> Vec<(TypeId, BodyUsage)> {
    let own = module.in_order().into_iter().filter_map(|id| match &module[id].origin.usage {
        Some(Usage::Body(usage)) => Some((id, usage.clone())),
        _ => None,
    });
    let namesakes = module.namesakes.iter().flat_map(|(_, id, usage)| {
        let input = module.request_type(*id, RequestVariant::Input);
        [Some(*id), input].into_iter().flatten().map(|own| (own, usage.clone()))
    });
    own.chain(namesakes).collect()
}

impl Module {
    /// Like `resolve`, and also through the alias of a nullable schema.
    pub(crate) fn behind_aliases(&self, id: TypeId) -> TypeId {
        let id = self.resolve(id);
        match &self[id].body {
            Body::Alias(ty) => {
                ty.named().filter(|_| !ty.has_many()).map_or(id, |own| self.resolve(own))
            }
            _ => id,
        }
    }

    /// The structs that a value of a type can be, and whether it can be a map.
    fn objects_in(&self, ty: &Type, depth: usize) -> (Vec<&Struct>, bool) {
        let is_map =
            ty.layers().find(|own| matches!(own, Type::List(_) | Type::Array(..) | Type::Map(_)));
        let id = ty.named().filter(|_| is_map.is_none() && depth > 0);
        match id.map(|id| &self[self.resolve(id)].body) {
            Some(Body::Struct(body)) => (vec![body], false),
            Some(body @ (Body::Alias(_) | Body::Newtype(_) | Body::Union(_))) => {
                let (all, maps): (Vec<_>, Vec<_>) =
                    body.types().into_iter().map(|own| self.objects_in(own, depth - 1)).unzip();
                (all.concat(), maps.contains(&true))
            }
            _ => (Vec::new(), matches!(is_map, Some(Type::Map(_)))),
        }
    }
}

/// Adds the types that the form refers to to `pending`.
fn form(module: &Module, id: TypeId, encodings: &Encodings, pending: &mut Vec<TypeId>) -> Form {
    let (parameters, is_body) = match &module[id].origin.usage {
        Some(Usage::Parameters(all) | Usage::ReplyHeaders(all)) => (&all[..], false),
        _ => (encodings.get(&id).map_or(&[][..], Vec::as_slice), true),
    };
    let mut of = |ty: &Type| layout(module, ty, pending);
    let own = match &module[id].body {
        Body::Struct(body) => {
            let is_json = |key: &str| {
                parameters.iter().any(|parameter| *parameter.name == *key && parameter.is_json)
            };
            let other = match &body.maps[..] {
                [] => Layout::Undeclared,
                [only] if only.pattern.is_none() => of(&only.ty),
                several => Layout::Either(several.iter().map(|map| of(&map.ty)).collect()),
            };
            let fields = body.fields.iter().map(|field| {
                (
                    Rc::clone(&field.key),
                    match (is_json(&field.key), of(&field.ty)) {
                        (true, _) => Layout::Json,
                        // A form has a field that was left empty, and that says nothing.
                        (false, Layout::Nullable(value)) if field.null_clears => *value,
                        (false, layout) => layout,
                    },
                )
            });
            let left_out = body
                .left_out
                .iter()
                .filter(|(_, fate)| *fate == LeftOut::Dropped && other != Layout::Undeclared);
            let left_out = left_out.map(|(key, _)| (Rc::clone(key), Layout::Undeclared));
            Layout::Object(fields.chain(left_out).collect(), other.clone().into())
        }
        body @ Body::Tuple(_) => {
            Layout::List(Layout::Either(body.types().into_iter().map(of).collect()).into())
        }
        body @ Body::Union(_) => Layout::Either(body.types().into_iter().map(of).collect()),
        Body::Alias(ty) | Body::Newtype(ty) => of(ty),
        Body::Enum(_) => of(&Type::Named(id)),
    };
    let (objects, _) = module.objects_in(&Type::Named(id), 3);
    let with_spread = |parameter: &Parameter| {
        let field =
            objects.iter().flat_map(|own| &own.fields).find(|field| field.key == parameter.name);
        let is_secret = parameter.is_header && field.is_some_and(|own| own.is_secret);
        let spread = field.map(|own| spread(module, parameter, own)).unwrap_or_default();
        (parameter.clone(), Spread { is_secret, ..spread })
    };
    let parameters = parameters.iter().map(with_spread).collect();
    Form { layout: own, is_body, parameters, deep_objects: Vec::new() }
}

fn spread(module: &Module, parameter: &Parameter, field: &Field) -> Spread {
    let (objects, is_map) = module.objects_in(&field.ty, 3);
    if parameter.is_json || (objects.is_empty() && !is_map) {
        return Spread::default();
    }
    // With no members, such an object leaves no trace in a query.
    let is_required = field.presence == Presence::Required;
    match (parameter.style, parameter.explode) {
        (Some(Style::DeepObject), _) => Spread { is_required, ..Spread::default() },
        (Some(Style::Form | Style::SpaceDelimited | Style::PipeDelimited), true) => {
            let keys: indexmap::IndexSet<_> =
                objects.iter().flat_map(|own| &own.fields).map(|own| Rc::clone(&own.key)).collect();
            let is_open = is_map || objects.iter().any(|own| !own.maps.is_empty());
            Spread { keys: keys.into_iter().collect(), is_open, is_required, is_secret: false }
        }
        _ => Spread::default(),
    }
}

fn layout(module: &Module, ty: &Type, pending: &mut Vec<TypeId>) -> Layout {
    let mut of = |inner: &Type| Box::new(layout(module, inner, pending));
    let steps = || ty.layers().flat_map(Type::steps);
    match ty.bare() {
        Type::Boolean => Layout::Boolean,
        number if number.is_number() => Layout::Number,
        Type::Boxed(inner) => *of(inner),
        // The checks of a nullable value often stand outside of it.
        Type::Nullable(inner) => {
            Layout::Nullable(of(&Type::clone(inner).checked(steps().collect())))
        }
        Type::List(item) | Type::Array(item, _) => Layout::List(of(item)),
        Type::Map(value) => Layout::Object(Vec::new(), of(value)),
        Type::Named(id) => match &module[module.resolve(*id)].body {
            Body::Enum(body) if body.kind == EnumKind::Integers => Layout::Number,
            Body::Enum(body) => {
                let texts = || body.constants.iter().map(|constant| &constant.text);
                match (texts().any(String::is_empty), texts().any(|text| text.contains(','))) {
                    (true, _) => Layout::String,
                    (false, false) if body.kind == EnumKind::Strings => Layout::Token,
                    (false, _) => Layout::NonEmpty,
                }
            }
            Body::Alias(inner) => *of(inner),
            Body::Newtype(inner) if inner.named().is_none() => *of(inner),
            _ => {
                pending.push(module.resolve(*id));
                Layout::Of(module.resolve(*id))
            }
        },
        // Another check would look at the file's text, which only a data URL has.
        Type::Format(Format::File) if steps().all(|own| matches!(own, Step::File { .. })) => {
            Layout::File
        }
        Type::Format(Format::File) | Type::Value | Type::Own(_) => Layout::Any,
        Type::Format(format) => of_format(*format),
        Type::String => {
            let format = steps()
                .find_map(|own| if let Step::Format(format) = own { Some(format) } else { None });
            format.map_or(Layout::String, of_format)
        }
        _ => Layout::String,
    }
}

fn of_format(format: Format) -> Layout {
    match (format.can_be_empty(), format.can_have_comma()) {
        (true, _) => Layout::String,
        (false, true) => Layout::NonEmpty,
        (false, false) => Layout::Token,
    }
}
