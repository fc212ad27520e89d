//! Named views.

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::rc::Rc;

use petgraph::graphmap::DiGraphMap;

use super::Lowering;
use crate::ir::names::{Case, Scope};
use crate::ir::serializers::{ShapeId, View};
use crate::schema::settings::{self, Located};
use crate::spelling::recased;

const DEFAULT: &str = "default";

/// A view by the keys of its properties, while it is built from the one that it extends.
#[derive(Default)]
struct Keys {
    shown: BTreeSet<Rc<str>>,
    on_request: BTreeSet<Rc<str>>,
    expanded: BTreeSet<Rc<str>>,
    nested: BTreeMap<Rc<str>, Located<Rc<str>>>,
}

impl<'a> Lowering<'a> {
    fn declared_views(&self, shape: ShapeId) -> &'a [(Located<Rc<str>>, settings::View)] {
        self.settings(shape).views.as_ref().map_or(&[], |views| &views.0)
    }

    /// The default comes first, whether or not the spec declares it.
    fn view_names(&self, shape: ShapeId) -> Vec<&'a str> {
        [DEFAULT]
            .into_iter()
            .chain(
                self.declared_views(shape)
                    .iter()
                    .map(|(name, _)| &*name.value)
                    .filter(|name| *name != DEFAULT),
            )
            .collect()
    }

    pub(super) fn expanded_in_views(&self, shape: ShapeId) -> HashSet<Rc<str>> {
        let lists = self.declared_views(shape).iter().flat_map(|(_, view)| &view.expand);
        lists.flat_map(|names| &names.value).map(|name| Rc::clone(name)).collect()
    }

    pub(super) fn views(&mut self, shape: ShapeId) -> Vec<View> {
        self.heed(&self.settings(shape).views);
        let (mut scope, names) = (Scope::default(), self.view_names(shape));
        let view = |name: &'a str| {
            let keys = self.view_keys(shape, name, &mut Vec::new());
            let declared = self.declared_views(shape).iter().find(|(own, _)| *own.value == *name);
            let is_writable = declared.is_some_and(|(_, view)| settings::is_on(&view.writable));
            let members = &self.all[shape].output.members;
            let indices = |keys: &BTreeSet<Rc<str>>| {
                (0..members.len()).filter(|&index| keys.contains(&members[index].key)).collect()
            };
            View {
                name: name.into(),
                variant: scope.take(Case::Variant, &[recased(name)], name),
                shown: indices(&keys.shown),
                on_request: indices(&keys.on_request),
                expanded: indices(&keys.expanded),
                settable: is_writable
                    .then(|| keys.shown.union(&keys.on_request).cloned().collect()),
                nested: keys
                    .nested
                    .iter()
                    .filter_map(|(key, view)| self.nested_view(shape, key, view))
                    .collect(),
            }
        };
        names.into_iter().map(view).collect()
    }

    fn nested_view(
        &mut self,
        shape: ShapeId,
        key: &str,
        view: &Located<Rc<str>>,
    ) -> Option<(usize, usize)> {
        let members = &self.all[shape].output.members;
        let Some((index, inner)) = members
            .iter()
            .enumerate()
            .find(|(_, member)| *member.key == *key)
            .and_then(|(index, member)| Some((index, member.inner?)))
        else {
            self.error(view.span, format!("`{key}` holds no object, so it has no view"));
            return None;
        };
        Some((index, self.view_index(inner, view)?))
    }

    fn view_index(&mut self, shape: ShapeId, name: &Located<Rc<str>>) -> Option<usize> {
        let names = self.view_names(shape);
        let index = names.iter().position(|known| **known == *name.value);
        if index.is_none() {
            let owner = self.module[self.all[shape].wire].origin.place.describe();
            self.error(name.span, format!("`{owner}` has no view `{}`", name.value))
                .suggest(name, names);
        }
        index
    }

    /// `extending` has the views that lead to this one.
    fn view_keys(&mut self, shape: ShapeId, name: &str, extending: &mut Vec<Rc<str>>) -> Keys {
        let declared = self
            .declared_views(shape)
            .iter()
            .find(|(own, _)| *own.value == *name)
            .map(|(_, view)| view);
        let blank = settings::View::default();
        let view = declared.unwrap_or(&blank);
        extending.push(name.into());
        let mut keys =
            match view.extends.as_ref().filter(|parent| self.view_index(shape, parent).is_some()) {
                Some(parent) if extending.contains(parent) => {
                    self.error(parent.span, format!("the view `{name}` extends itself"));
                    Keys::default()
                }
                Some(parent) => self.view_keys(shape, parent, extending),
                None => self.starting_keys(shape, view.fields.is_none()),
            };
        let mut listed = |names: &Option<Located<Vec<Located<Rc<str>>>>>| -> Vec<Located<Rc<str>>> {
            names
                .iter()
                .flat_map(|names| &names.value)
                .filter(|name| self.property(shape, name, name.span).is_some())
                .cloned()
                .collect()
        };
        let (fields, omitted, expanded) =
            (listed(&view.fields), listed(&view.omit), listed(&view.expand));
        keys.shown.extend(fields.into_iter().map(|name| name.value));
        for name in omitted {
            keys.shown.remove(&name.value);
            keys.on_request.remove(&name.value);
        }
        for name in expanded {
            if !self.all[shape]
                .output
                .members
                .iter()
                .any(|member| member.key == name.value && member.relation.is_some())
            {
                self.error(
                    name.span,
                    format!("`{}` is not a relation, so it cannot be expanded", name.value),
                );
            }
            keys.expanded.insert(name.value);
        }
        for (key, inner) in view.nested.iter().flat_map(|nested| &nested.0) {
            if self.property(shape, key, key.span).is_some() {
                keys.nested.insert(Rc::clone(key), inner.clone());
            }
        }
        keys
    }

    fn starting_keys(&mut self, shape: ShapeId, has_all: bool) -> Keys {
        let mut keys = Keys::default();
        for field in self.fields(shape) {
            keys.nested.extend(
                self.heed(&field.settings.view).map(|view| (Rc::clone(&field.key), view.clone())),
            );
            let set = if settings::is_on(&field.settings.deferred) {
                &mut keys.on_request
            } else {
                &mut keys.shown
            };
            set.extend(has_all.then(|| Rc::clone(&field.key)));
        }
        keys
    }

    /// Related data can be cyclic, so views that expand each other in a loop might never end.
    pub(super) fn refuse_endless_views(&mut self) {
        let mut graph = DiGraphMap::<(ShapeId, usize), bool>::new();
        for shape in self.all.ids() {
            let output = &self.all[shape].output;
            let of_union = View { shown: (0..output.members.len()).collect(), ..View::default() };
            for (index, view) in
                output.views.iter().chain(output.is_union.then_some(&of_union)).enumerate()
            {
                for &member in &view.shown {
                    let is_relation = output.members[member].relation.is_some();
                    let Some(inner) = output.members[member]
                        .inner
                        .filter(|_| !is_relation || view.expanded.contains(&member))
                    else {
                        continue;
                    };
                    let inner_view = view
                        .nested
                        .iter()
                        .find(|(own, _)| *own == member)
                        .map_or(0, |(_, view)| *view);
                    let was_relation =
                        graph.edge_weight((shape, index), (inner, inner_view)) == Some(&true);
                    graph.add_edge(
                        (shape, index),
                        (inner, inner_view),
                        is_relation || was_relation,
                    );
                }
            }
        }
        for cycle in petgraph::algo::kosaraju_scc(&graph) {
            if let Some(&(shape, view)) = cycle.iter().find(|&&node| {
                graph.edges(node).any(|(_, to, is_relation)| *is_relation && cycle.contains(&to))
            }) {
                let span = self
                    .settings(shape)
                    .views
                    .as_ref()
                    .map_or(self.module[self.all[shape].wire].origin.span, |views| views.span);
                let message = format!(
                    "the view `{}` expands relations that lead back to it",
                    self.all[shape].output.views[view].name
                );
                self.error(span, message)
                    .help("give one of them another view under `nested`, or use `depth`");
            }
        }
    }
}
