//! OpenAPI Overlay 1.0 and 1.1. A node from an overlay keeps its place there, for diagnostics.

use std::rc::Rc;

use super::jsonpath::{self, Route};
use super::{Node, Sources, Value};
use crate::diagnostic::Diagnostics;

struct Overlaying<'a> {
    root: &'a mut Node,
    /// Since 1.1, a list that is added to a list gives its items.
    concatenates: bool,
    diagnostics: &'a mut Diagnostics,
}

pub(crate) fn apply(
    overlay: &Node,
    root: &mut Node,
    sources: &Sources,
    diagnostics: &mut Diagnostics,
) {
    let version = overlay
        .get("overlay")
        .and_then(|version| version.as_str().or(sources.spelling(version.span)));
    let minor = version.and_then(|version| version.strip_prefix("1.")?.split('.').next());
    let (Some("0" | "1"), Some(actions)) = (minor, overlay.get("actions").and_then(Node::as_list))
    else {
        diagnostics
            .error(overlay.span, "this is not an overlay")
            .help("expected `overlay: 1.0.0` or `1.1.0`, and a list of `actions`");
        return;
    };
    diagnostics.rely_on_all(overlay);
    let mut overlaying = Overlaying { root, concatenates: minor == Some("1"), diagnostics };
    actions.iter().for_each(|action| overlaying.action(action));
}

impl Overlaying<'_> {
    fn action(&mut self, action: &Node) {
        const KEYS: [&str; 5] = ["target", "update", "remove", "copy", "description"];
        for (key, entry) in
            action.entries().filter(|(key, _)| !KEYS.contains(key) && !key.starts_with("x-"))
        {
            self.diagnostics
                .error(entry.key, format!("unknown key `{key}` in an action"))
                .suggest(key, KEYS);
        }
        let Some(target) = action.get("target") else {
            self.diagnostics.error(action.span, "an action needs a `target`");
            return;
        };
        let Some(mut routes) = self.select(target) else { return };
        if routes.is_empty() {
            self.diagnostics.warn(target.span, "this target matches nothing");
            return;
        }
        if action.get("remove").and_then(Node::as_bool) == Some(true) {
            // From the back, so that no removal shifts an item that is still to go.
            routes.sort_by_cached_key(|route| {
                route.iter().map(|key| (key.parse::<usize>().ok(), key.clone())).collect::<Vec<_>>()
            });
            routes.iter().rev().for_each(|route| self.remove(route));
        } else if let Some(update) = self.update_of(action) {
            routes.iter().for_each(|route| self.update(route, &update));
        }
    }

    fn update_of(&mut self, action: &Node) -> Option<Node> {
        match (action.get("update"), action.get("copy")) {
            (Some(update), None) => return Some(update.clone()),
            (None, Some(copy)) => match &self.select(copy)?[..] {
                [only] => {
                    return only.iter().try_fold(&*self.root, |node, key| node.child(key)).cloned();
                }
                routes => self.diagnostics.error(
                    copy.span,
                    format!("`copy` must match one node, and matches {}", routes.len()),
                ),
            },
            _ => self
                .diagnostics
                .error(action.span, "an action has one of `update`, `copy` and `remove: true`"),
        };
        None
    }

    fn select(&mut self, target: &Node) -> Option<Vec<Route>> {
        match jsonpath::select(target.as_str().unwrap_or_default(), self.root) {
            Ok(mut routes) => {
                routes.sort_unstable();
                routes.dedup();
                Some(routes)
            }
            Err(cause) => {
                self.diagnostics
                    .error(target.span, format!("invalid JSONPath: {cause}"))
                    .help("write odd names as `['x-name']`");
                None
            }
        }
    }

    fn change(&mut self, route: &[String], change: impl FnOnce(&mut Node)) {
        if let Some(node) = route.iter().try_fold(&mut *self.root, |node, key| node.child_mut(key))
        {
            change(node);
        }
    }

    fn remove(&mut self, route: &[String]) {
        let Some((key, parent)) = route.split_last() else { return };
        self.change(parent, |parent| match (&mut parent.value, key.parse::<usize>()) {
            (Value::Mapping(entries), _) => _ = Rc::make_mut(entries).shift_remove(key.as_str()),
            (Value::List(items), Ok(index)) if index < items.len() => {
                _ = Rc::make_mut(items).remove(index)
            }
            _ => {}
        });
    }

    fn update(&mut self, route: &[String], update: &Node) {
        const MAX_DEPTH: usize = 128;
        let (concatenates, mut fits) =
            (self.concatenates, route.len() + depth(update) <= MAX_DEPTH);
        self.change(route, |node| match (&mut node.value, &update.value) {
            _ if !fits => {}
            (Value::List(items), Value::List(more)) if concatenates => {
                Rc::make_mut(items).extend(more.iter().cloned())
            }
            (Value::List(items), _) => Rc::make_mut(items).push(update.clone()),
            (Value::Mapping(_), Value::Mapping(_)) => merge(node, update),
            (Value::Mapping(_), _) | (_, Value::Mapping(_) | Value::List(_)) => fits = false,
            _ => *node = update.clone(),
        });
        if !fits {
            self.diagnostics.error(
                update.span,
                format!(
                    "{} cannot be merged into what is at `{}`",
                    update.describe(),
                    route.join(".")
                ),
            );
        }
    }
}

fn depth(node: &Node) -> usize {
    1 + node
        .items()
        .iter()
        .chain(node.entries().map(|(_, entry)| &entry.node))
        .map(depth)
        .max()
        .unwrap_or(0)
}

fn merge(node: &mut Node, update: &Node) {
    match (&mut node.value, &update.value) {
        (Value::Mapping(entries), Value::Mapping(more)) => {
            for (key, entry) in more.iter() {
                Rc::make_mut(entries)
                    .entry(Rc::clone(key))
                    .and_modify(|own| merge(&mut own.node, &entry.node))
                    .or_insert_with(|| entry.clone());
            }
        }
        (Value::List(items), Value::List(more)) => Rc::make_mut(items).extend(more.iter().cloned()),
        _ => *node = update.clone(),
    }
}
