//! The public API of a crate as text: a line for each path, and under it those of its members.
//!
//! What a macro declares is not seen, so such an item has just its path.

use std::collections::{BTreeMap, BTreeSet};

use quote::{ToTokens, quote};
use syn::{ImplItem, Item, ItemImpl, TraitItem};

use crate::modules::{Crate, Route, declared, is_public};

fn line(tokens: impl ToTokens) -> String {
    let tight = [
        (" ,", ","),
        (" :", ":"),
        (":: ", "::"),
        (" <", "<"),
        ("< ", "<"),
        (" >", ">"),
        ("& ", "&"),
        (" (", "("),
        (",)", ")"),
        ("->(", "-> ("),
        (":(", ": ("),
        ("? ", "?"),
        (" ;", ";"),
    ];
    tight.iter().fold(tokens.to_token_stream().to_string(), |text, (loose, tight)| {
        text.replace(loose, tight)
    })
}

fn function(signature: &syn::Signature) -> String {
    line(quote!(#signature)).replace("(mut ", "(").replace(", mut ", ", ")
}

/// The name and the line of each `pub` method and constant of a type.
pub fn members(block: &ItemImpl) -> impl Iterator<Item = (String, String)> {
    block.items.iter().filter_map(|item| match item {
        ImplItem::Fn(own) if is_public(&own.vis) => {
            Some((own.sig.ident.to_string(), function(&own.sig)))
        }
        ImplItem::Const(syn::ImplItemConst { vis, ident, ty, .. }) if is_public(vis) => {
            Some((ident.to_string(), line(quote!(const #ident: #ty))))
        }
        _ => None,
    })
}

/// The lines that an item's own declaration gives.
fn declaration(item: &Item) -> Vec<String> {
    let marks = |all: &[syn::Attribute]| -> Vec<String> {
        let is_mark = |own: &&syn::Attribute| {
            own.path().is_ident("derive") || own.path().is_ident("non_exhaustive")
        };
        all.iter().filter(is_mark).map(|own| line(&own.meta)).collect()
    };
    let field = |syn::Field { ident, ty, .. }: &syn::Field| line(quote!(#ident: #ty));
    match item {
        Item::Fn(own) => vec![function(&own.sig)],
        Item::Const(own) => vec![line(&own.ty)],
        Item::Type(own) => vec![line(&own.ty)],
        Item::Struct(own) => marks(&own.attrs)
            .into_iter()
            .chain(own.fields.iter().filter(|own| is_public(&own.vis)).map(field))
            .collect(),
        Item::Enum(own) => {
            let variant = |own: &syn::Variant| {
                let fields = Vec::from_iter(own.fields.iter().map(field)).join(", ");
                format!("{} {}", own.ident, fields.trim_start_matches(": ")).trim_end().to_owned()
            };
            marks(&own.attrs).into_iter().chain(own.variants.iter().map(variant)).collect()
        }
        Item::Trait(own) => Vec::from_iter(own.items.iter().filter_map(|item| match item {
            TraitItem::Fn(own) => {
                Some(function(&own.sig) + if own.default.is_some() { " { .. }" } else { "" })
            }
            TraitItem::Const(own) => Some(format!("const {}", own.ident)),
            TraitItem::Type(own) => Some(format!("type {}", own.ident)),
            _ => None,
        })),
        _ => Vec::new(),
    }
}

/// The lines of each `pub` item, by where it is declared.
fn items(all: &Crate) -> BTreeMap<Route, BTreeSet<String>> {
    let mut lines: BTreeMap<Route, BTreeSet<String>> = BTreeMap::new();
    let each =
        || all.0.iter().flat_map(|(module, items)| items.iter().map(move |item| (module, item)));
    for (module, item) in each().filter(|(_, item)| !matches!(item, Item::Mod(_))) {
        if let Some((name, true)) = declared(item) {
            lines.entry([&module[..], &[name]].concat()).or_default().extend(declaration(item));
        }
    }
    for (module, item) in each() {
        let Item::Impl(block) = item else { continue };
        let syn::Type::Path(owner) = &*block.self_ty else { continue };
        let path = Route::from_iter(owner.path.segments.iter().map(|own| own.ident.to_string()));
        if let Some(lines) = all.resolve(module, &path).and_then(|owner| lines.get_mut(&owner)) {
            lines.extend(members(block).map(|(_, line)| line));
            lines.extend(
                block.trait_.iter().map(|own| format!("impl {}", line(own.0.segments.last()))),
            );
        }
    }
    lines
}

/// Adds each public path inside a module, with where it leads.
fn paths(
    all: &Crate,
    (public, module): (&str, &[String]),
    found: &mut Vec<(String, Option<Route>)>,
) {
    let own =
        all.0[module].iter().filter(|item| !matches!(item, Item::Macro(_))).filter_map(declared);
    let own =
        own.filter(|own| own.1).map(|(name, _)| (name.clone(), Some([module, &[name]].concat())));
    let imports = all.imports(module).into_iter().filter(|own| own.is_public);
    for (name, route) in own.chain(imports.map(|own| (own.name, all.resolve(module, &own.path)))) {
        let path = format!("{public}{name}");
        if let Some(inner) = route.as_ref().filter(|route| all.0.contains_key(*route)) {
            paths(all, (&format!("{path}::"), inner), found);
        }
        found.push((path, route));
    }
}

pub fn of(all: &Crate) -> String {
    let (mut items, mut found, mut text) = (items(all), Vec::new(), String::new());
    paths(all, ("", &[]), &mut found);
    // An item has its lines under its shortest path.
    found.sort_by_key(|(path, _)| (path.matches("::").count(), path.clone()));
    let mut named: Vec<_> = found
        .into_iter()
        .map(|(path, route)| (path, route.and_then(|own| items.remove(&own))))
        .collect();
    // A program cannot name these, but may get one from a method, and call its methods.
    named.extend(
        items
            .into_iter()
            .map(|(mut route, lines)| (format!("unnamed {}", route.pop().unwrap()), Some(lines))),
    );
    named.sort();
    for (path, lines) in named {
        text += &format!("{path}\n");
        text.extend(lines.iter().flatten().map(|line| format!("    {line}\n")));
    }
    text
}
