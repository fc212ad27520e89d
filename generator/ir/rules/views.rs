//! Which properties does each view of an object have?

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use crate::diagnostic::Diagnostics;
use crate::ir::{Field, TypeDef};
use crate::schema::Settings;
use crate::schema::settings::{self, Located, is_on};

const DEFAULT: &str = "default";

type Name = Located<Rc<str>>;

/// Properties are given by their keys.
#[derive(Clone, Default)]
pub(crate) struct View {
    pub(crate) name: Rc<str>,
    /// Whether a request can set only what the view has.
    pub(crate) is_writable: bool,
    /// Whether it is the default here, and the objects inside have their view of its name.
    pub(crate) is_passed_on: bool,
    shown: BTreeSet<Rc<str>>,
    /// The deferred properties, which a selection can add.
    on_request: BTreeSet<Rc<str>>,
    /// Whether it has the members that the schema does not name. A list of `fields` has not.
    has_others: bool,
    pub(crate) expanded: Vec<Name>,
    /// The view of the objects in a property.
    pub(crate) nested: BTreeMap<Rc<str>, Name>,
}

impl View {
    /// The default of a union or a tuple.
    pub(crate) fn plain() -> Self {
        Self { name: DEFAULT.into(), ..Self::default() }
    }

    pub(crate) fn passing_on(self, name: Rc<str>) -> Self {
        Self { name, is_passed_on: true, ..self }
    }

    /// Whether a plain GET has a property, unless it is write-only or a guard hides it.
    pub(crate) fn shows(&self, field: &Field) -> bool {
        if field.others.is_some() { self.has_others } else { self.shown.contains(&field.key) }
    }

    /// Like `shows`, if need be on request.
    pub(crate) fn can_show(&self, field: &Field) -> bool {
        self.shows(field) || (field.others.is_none() && self.on_request.contains(&field.key))
    }

    pub(crate) fn expands(&self, field: &Field) -> bool {
        self.expanded.iter().any(|name| name.value == field.key)
    }
}

struct Resolver<'a> {
    object: &'a TypeDef,
    /// The named properties, each with its settings.
    properties: Vec<(&'a Rc<str>, &'a Settings)>,
    diagnostics: &'a mut Diagnostics,
}

/// The default comes first, whether or not the spec declares it.
pub(super) fn resolve(
    object: &TypeDef,
    fields: &[Field],
    settings: &[&Settings],
    diagnostics: &mut Diagnostics,
) -> Vec<View> {
    let named = fields.iter().zip(settings).filter(|(field, _)| field.others.is_none());
    let properties = named.map(|(field, settings)| (&field.key, *settings)).collect();
    let mut resolver = Resolver { object, properties, diagnostics };
    let names: Vec<&str> = resolver.names().collect();
    names.into_iter().map(|name| resolver.view(name, &mut Vec::new())).collect()
}

impl<'a> Resolver<'a> {
    fn declared(&self) -> &'a [(Name, settings::View)] {
        self.object.origin.settings.views.as_ref().map_or(&[], |views| &views.0)
    }

    fn names(&self) -> impl Iterator<Item = &'a str> + use<'a> {
        let declared = self.declared().iter().map(|(name, _)| &*name.value);
        [DEFAULT].into_iter().chain(declared.filter(|name| *name != DEFAULT))
    }

    /// `extending` has the views that lead to this one.
    fn view(&mut self, name: &str, extending: &mut Vec<Rc<str>>) -> View {
        let undeclared = settings::View::default();
        let declared = self.declared().iter().find(|(own, _)| *own.value == *name);
        let declared = declared.map_or(&undeclared, |(_, view)| view);
        extending.push(name.into());
        let mut view = match declared.extends.as_ref().filter(|parent| self.has_view(parent)) {
            Some(parent) if extending.contains(parent) => {
                self.diagnostics.error(parent.span, format!("the view `{name}` extends itself"));
                View::default()
            }
            Some(parent) => self.view(parent, extending),
            None => self.starting_view(declared.fields.is_none()),
        };
        (view.name, view.is_writable) = (name.into(), is_on(&declared.writable));
        view.shown.extend(self.listed(&declared.fields).into_iter().map(|name| name.value));
        for name in self.listed(&declared.omit) {
            view.shown.remove(&name.value);
            view.on_request.remove(&name.value);
        }
        view.expanded.extend(self.listed(&declared.expand));
        for (key, inner) in declared.nested.iter().flat_map(|nested| &nested.0) {
            if self.has_property(key) {
                view.nested.insert(Rc::clone(key), inner.clone());
            }
        }
        view
    }

    fn starting_view(&self, has_all: bool) -> View {
        let mut view = View { has_others: has_all, ..View::default() };
        for &(key, settings) in &self.properties {
            view.nested.extend(settings.view.clone().map(|inner| (Rc::clone(key), inner)));
            let keys =
                if is_on(&settings.deferred) { &mut view.on_request } else { &mut view.shown };
            keys.extend(has_all.then(|| Rc::clone(key)));
        }
        view
    }

    fn listed(&mut self, names: &Option<Located<Vec<Name>>>) -> Vec<Name> {
        let names = names.iter().flat_map(|names| &names.value);
        names.filter(|name| self.has_property(name)).cloned().collect()
    }

    fn has_view(&mut self, name: &Name) -> bool {
        self.has("view", name, self.names().collect())
    }

    fn has_property(&mut self, name: &Name) -> bool {
        self.has("property", name, self.properties.iter().map(|(key, _)| &***key).collect())
    }

    fn has(&mut self, what: &str, name: &Name, known: Vec<&str>) -> bool {
        let is_known = known.contains(&&*name.value);
        if !is_known {
            let owner = self.object.origin.place.describe();
            let message = format!("`{owner}` has no {what} `{}`", name.value);
            self.diagnostics.error(name.span, message).suggest(name, known);
        }
        is_known
    }
}
