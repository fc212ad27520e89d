//! The views of an object, by the indices of its members.

use std::rc::Rc;

use indexmap::IndexSet;

use super::Builder;
use crate::digraph::Digraph;
use crate::ir::names::{Case, Scope};
use crate::ir::{self, Field};
use crate::schema::settings::Located;
use crate::serializers::{Kind, SerializerId, View};
use crate::spelling::recased;

impl Builder<'_> {
    pub(super) fn views(&mut self, serializer: SerializerId) -> Vec<View> {
        self.honour(&self.settings(serializer).views);
        let (mut scope, written) = (Scope::default(), self.written(serializer));
        let views = &self.module[self.all[serializer].wire].views;
        let view = |view: &ir::View| {
            let indices = |holds: &dyn Fn(&Field) -> bool| {
                (0..written.len()).filter(|&index| holds(written[index])).collect()
            };
            self.check_expanded(serializer, view);
            let nested = view.nested.iter();
            View {
                name: Rc::clone(&view.name),
                variant: scope.take(Case::Variant, &[recased(&view.name)], &view.name),
                shown: indices(&|field| view.shows(field)),
                on_request: indices(&|field| view.can_show(field) && !view.shows(field)),
                expanded: indices(&|field| view.expands(field)),
                nested: match view.is_passed_on {
                    true => self.passed_on(serializer, view),
                    false => nested
                        .filter_map(|(key, name)| self.nested_view(serializer, key, name))
                        .collect(),
                },
            }
        };
        views.iter().map(view).collect()
    }

    /// Those of a union or a tuple, which only has the views that it passes on to its parts.
    pub(super) fn passed_on_views(&self, serializer: SerializerId) -> Vec<View> {
        let (own, mut scope) = (&self.all[serializer], Scope::default());
        let view = |view: &ir::View| View {
            name: Rc::clone(&view.name),
            variant: scope.take(Case::Variant, &[recased(&view.name)], &view.name),
            shown: (0..own.output.members.len()).collect(),
            nested: if view.is_passed_on { self.passed_on(serializer, view) } else { Vec::new() },
            ..View::default()
        };
        self.module[own.wire].views.iter().map(view).collect()
    }

    /// Each member whose objects have a view of this name, with the index of that.
    fn passed_on(&self, serializer: SerializerId, view: &ir::View) -> Vec<(usize, usize)> {
        let members = self.all[serializer].output.members.iter().enumerate();
        let of_member = |(index, member): (usize, &crate::serializers::Member)| {
            let views = &self.module[self.all[member.inner?].wire].views;
            Some((index, views.iter().position(|own| own.name == view.name)?))
        };
        members.filter_map(of_member).collect()
    }

    fn check_expanded(&mut self, serializer: SerializerId, view: &ir::View) {
        for name in &view.expanded {
            let mut members = self.all[serializer].output.members.iter();
            if !members.any(|member| member.key == name.value && member.relation.is_some()) {
                self.error(
                    name.span,
                    format!("`{}` is not a relation, so it cannot be expanded", name.value),
                );
            }
        }
    }

    fn nested_view(
        &mut self,
        serializer: SerializerId,
        key: &str,
        name: &Located<Rc<str>>,
    ) -> Option<(usize, usize)> {
        let members = &self.all[serializer].output.members;
        let index = members.iter().position(|member| *member.key == *key);
        let Some((index, inner)) = index.and_then(|index| Some((index, members[index].inner?)))
        else {
            self.error(name.span, format!("`{key}` holds no object, so it has no view"));
            return None;
        };
        let def = &self.module[self.all[inner].wire];
        let names = || def.views.iter().map(|view| &*view.name);
        let view = names().position(|known| *known == *name.value);
        let view = view.or((&*name.value == "default").then_some(0));
        if view.is_none() {
            let owner = def.origin.place.describe();
            let finding = self
                .diagnostics
                .error(name.span, format!("`{owner}` has no view `{}`", name.value));
            match self.all[inner].kind {
                Kind::Object => _ = finding.suggest(name, names()),
                Kind::Union | Kind::Tuple => {
                    _ = finding.help("only objects have views; let `choose-view` pick one in each")
                }
            }
        }
        Some((index, view?))
    }

    /// Related data can be cyclic, so views that expand each other in a loop might never end.
    pub(super) fn refuse_endless_views(&mut self) {
        let (mut nodes, mut edges) = (IndexSet::<(SerializerId, usize)>::new(), Vec::new());
        for serializer in self.all.ids() {
            let output = &self.all[serializer].output;
            let of_union = View { shown: (0..output.members.len()).collect(), ..View::default() };
            for (index, view) in
                output.views.iter().chain(output.views.is_empty().then_some(&of_union)).enumerate()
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
                    let from = nodes.insert_full((serializer, index)).0;
                    edges.push((from, nodes.insert_full((inner, inner_view)).0, is_relation));
                }
            }
        }
        let mut graph = Digraph::new(nodes.len());
        edges.iter().for_each(|&(from, to, _)| graph.add_edge(from, to));
        let (component, mut is_told) = (graph.components(), vec![false; nodes.len()]);
        for (from, to, is_relation) in edges {
            let is_endless = is_relation && component[from] == component[to];
            if is_endless && !std::mem::replace(&mut is_told[component[from]], true) {
                let (serializer, view) = nodes[from];
                let span = self
                    .settings(serializer)
                    .views
                    .as_ref()
                    .map_or(self.module[self.all[serializer].wire].origin.span, |views| views.span);
                let message = format!(
                    "the view `{}` expands relations that lead back to it",
                    self.all[serializer].output.views[view].name
                );
                self.error(span, message)
                    .help("give one of them another view under `nested`, or use `depth`");
            }
        }
    }
}
