//! The modules of a crate, and where the names in them lead.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

use syn::visit_mut::{self, VisitMut};
use syn::{Item, UseTree, Visibility};

/// The names that lead to a module or an item from the crate's root.
pub type Route = Vec<String>;

pub struct Crate(pub BTreeMap<Route, Vec<Item>>);

/// One name of a `use`.
pub struct Import {
    pub name: String,
    pub path: Route,
    pub is_public: bool,
}

pub fn files(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| files(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.to_owned()],
    }
}

pub fn is_public(visibility: &Visibility) -> bool {
    matches!(visibility, Visibility::Public(_))
}

/// The name of an item that has one, and whether it is `pub`.
pub fn declared(item: &Item) -> Option<(String, bool)> {
    let (name, visibility) = match item {
        Item::Const(own) => (&own.ident, &own.vis),
        Item::Enum(own) => (&own.ident, &own.vis),
        Item::Fn(own) => (&own.sig.ident, &own.vis),
        Item::Mod(own) => (&own.ident, &own.vis),
        Item::Static(own) => (&own.ident, &own.vis),
        Item::Struct(own) => (&own.ident, &own.vis),
        Item::Trait(own) => (&own.ident, &own.vis),
        Item::Type(own) => (&own.ident, &own.vis),
        Item::Macro(own) => {
            let is_exported =
                own.attrs.iter().any(|attribute| attribute.path().is_ident("macro_export"));
            return Some((own.ident.as_ref()?.to_string(), is_exported));
        }
        _ => return None,
    };
    Some((name.to_string(), is_public(visibility)))
}

fn flatten(tree: &UseTree, mut path: Route, is_public: bool, all: &mut Vec<Import>) {
    let (last, name) = match tree {
        UseTree::Path(own) => {
            path.push(own.ident.to_string());
            return flatten(&own.tree, path, is_public, all);
        }
        UseTree::Group(group) => {
            return group.items.iter().for_each(|own| flatten(own, path.clone(), is_public, all));
        }
        UseTree::Glob(_) => return assert!(!is_public, "{path:?} is exported by a glob"),
        UseTree::Name(own) => (own.ident.to_string(), None),
        UseTree::Rename(own) => (own.ident.to_string(), Some(own.rename.to_string())),
    };
    let name =
        name.unwrap_or_else(|| path.last().filter(|_| last == "self").unwrap_or(&last).clone());
    // A `self` at the end tells a module from a function of the same name.
    path.extend(Some(last).filter(|last| last != "self" || path.len() > 1));
    all.push(Import { name, path, is_public });
}

/// The paths in some code that start at the crate's root or at a parent module.
struct Paths(Vec<Route>);

impl VisitMut for Paths {
    fn visit_path_mut(&mut self, path: &mut syn::Path) {
        let route = Route::from_iter(path.segments.iter().map(|own| own.ident.to_string()));
        self.0.extend(
            Some(route).filter(|own| own.len() > 1 && matches!(&*own[0], "crate" | "super")),
        );
        visit_mut::visit_path_mut(self, path);
    }
}

impl Crate {
    pub fn read(root: &str) -> Self {
        let (mut all, root) = (Self(BTreeMap::new()), Path::new(root));
        all.add(Route::new(), parse(root), root.parent().unwrap());
        all
    }

    fn add(&mut self, route: Route, items: Vec<Item>, folder: &Path) {
        for item in &items {
            let Item::Mod(module) = item else { continue };
            let (name, inline) = (module.ident.to_string(), module.content.clone());
            let folder = folder.join(&name);
            let file = [folder.with_extension("rs"), folder.join("mod.rs")]
                .into_iter()
                .find(|own| own.is_file());
            if name != "tests" {
                let items = inline.map_or_else(|| parse(&file.unwrap()), |(_, items)| items);
                self.add([&route[..], &[name]].concat(), items, &folder);
            }
        }
        self.0.insert(route, items);
    }

    pub fn imports(&self, module: &[String]) -> Vec<Import> {
        let mut all = Vec::new();
        for item in &self.0[module] {
            if let Item::Use(own) = item {
                flatten(&own.tree, Route::new(), is_public(&own.vis), &mut all);
            }
        }
        all
    }

    /// Where a path that stands in a module leads. `None` if that is outside the crate, or is
    /// declared by a macro in no module that the path names.
    pub fn resolve(&self, module: &[String], path: &[String]) -> Option<Route> {
        let mut at = module.to_vec();
        for (index, name) in path.iter().enumerate() {
            let Some(items) = self.0.get(&at) else { break };
            let is_it = |item: &Item| declared(item).is_some_and(|own| own.0 == *name);
            // A function may have the name of the module that it is from.
            let is_last = index + 1 == path.len();
            let import =
                self.imports(&at).into_iter().find(|own| own.name == *name && own.path.len() > 1);
            // In `use quote::quote`, the first is a crate.
            let import = import.filter(|own| is_last || own.path[0] != *name);
            at = match name.as_str() {
                "crate" => Route::new(),
                "self" => at,
                "super" => at[..at.len() - 1].to_vec(),
                _ if items.iter().any(is_it) && !(is_last && import.is_some()) => {
                    [&at[..], &path[index..=index]].concat()
                }
                _ => match import {
                    Some(import) => self.resolve(&at, &import.path)?,
                    None if at.is_empty() => self.exported_macro(name)?,
                    None if index > 0 => [&at[..], &path[index..=index]].concat(),
                    None => return None,
                },
            };
        }
        Some(at)
    }

    fn exported_macro(&self, name: &str) -> Option<Route> {
        let is_it = |item: &Item| {
            matches!(item, Item::Macro(_)) && declared(item) == Some((name.into(), true))
        };
        let (module, _) = self.0.iter().find(|(_, items)| items.iter().any(is_it))?;
        Some([&module[..], &[name.to_owned()]].concat())
    }

    /// Each module, with each item of the crate that it names.
    pub fn uses(&self) -> Vec<(Route, Route)> {
        let mut all = Vec::new();
        for (module, items) in &self.0 {
            let mut paths = Paths(self.imports(module).into_iter().map(|own| own.path).collect());
            let is_for_tests = |own: &syn::Attribute| {
                own.meta.require_list().is_ok_and(|own| own.tokens.to_string() == "test")
            };
            for item in items {
                if matches!(item, Item::Mod(_))
                    || matches!(item, Item::Fn(own) if own.attrs.iter().any(is_for_tests))
                {
                    continue;
                }
                paths.visit_item_mut(&mut item.clone());
            }
            all.extend(
                paths
                    .0
                    .iter()
                    .filter_map(|path| Some((module.clone(), self.resolve(module, path)?))),
            );
        }
        all
    }

    /// The name of each `pub` item and method, with its module.
    pub fn public_names(&self) -> Vec<(Route, String)> {
        let names = |item: &Item| match item {
            Item::Impl(block) => crate::listing::members(block).map(|(name, _)| name).collect(),
            other => Vec::from_iter(declared(other).filter(|own| own.1).map(|own| own.0)),
        };
        let all = self.0.iter().flat_map(|(module, items)| {
            items.iter().flat_map(names).map(|name| (module.clone(), name))
        });
        all.collect()
    }
}

fn parse(file: &Path) -> Vec<Item> {
    syn::parse_file(&fs::read_to_string(file).unwrap()).unwrap().items
}
