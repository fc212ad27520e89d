//! Lets a schema be called `String` or `Option`.
//!
//! Templates use the prelude's names freely. A generated type with such a name is rendered with
//! a mark before it. After parsing, the unmarked uses get their full paths, and the marks go.

use std::collections::HashMap;

use syn::visit_mut::{self, VisitMut};

use crate::ir::Module;

const MARK: &str = "__specwire_";

const PRELUDE: [(&str, &str); 17] = [
    ("Box", "std::boxed"),
    ("Default", "std::default"),
    ("Err", "std::result::Result"),
    ("FnOnce", "std::ops"),
    ("From", "std::convert"),
    ("Iterator", "std::iter"),
    ("None", "std::option::Option"),
    ("Ok", "std::result::Result"),
    ("Option", "std::option"),
    ("Result", "std::result"),
    ("Send", "std::marker"),
    ("Sized", "std::marker"),
    ("Some", "std::option::Option"),
    ("String", "std::string"),
    ("Sync", "std::marker"),
    ("TryFrom", "std::convert"),
    ("Vec", "std::vec"),
];

/// Templates have these as type parameters, and a generated type of such a name gets a full path.
const PARAMETERS: [&str; 5] = ["C", "E", "How", "S", "Sort"];

/// The prelude's names that generated types have, and the module of each.
pub(super) struct Shadowed(HashMap<&'static str, &'static str>);

impl Shadowed {
    pub(super) fn by(module: &Module) -> Self {
        Self(
            PRELUDE
                .into_iter()
                .filter(|(name, _)| module.ids().any(|id| module[id].name == *name))
                .collect(),
        )
    }

    /// A generated type's name, for a template.
    pub(super) fn marked(&self, name: &str) -> String {
        if self.0.contains_key(name) { format!("{MARK}{name}") } else { name.to_owned() }
    }

    /// A use of a generated type's name, where a type parameter could hide it.
    pub(super) fn used(&self, name: &str) -> String {
        if PARAMETERS.contains(&name) { format!("self::{name}") } else { self.marked(name) }
    }

    pub(super) fn qualify(&self, file: &mut syn::File) {
        if !self.0.is_empty() {
            Qualifier(self).visit_file_mut(file);
        }
    }

    fn module_of(&self, ident: &syn::Ident) -> Option<syn::Path> {
        syn::parse_str(self.0.get(ident.to_string().as_str())?).ok()
    }
}

struct Qualifier<'a>(&'a Shadowed);

impl VisitMut for Qualifier<'_> {
    fn visit_path_mut(&mut self, path: &mut syn::Path) {
        if let Some(mut full) =
            path.segments.first().and_then(|first| self.0.module_of(&first.ident))
        {
            full.segments.extend(std::mem::take(&mut path.segments));
            *path = full;
        }
        visit_mut::visit_path_mut(self, path);
    }

    /// A lone `None` parses as a binding.
    fn visit_pat_mut(&mut self, pattern: &mut syn::Pat) {
        if let syn::Pat::Ident(binding) = pattern
            && let Some(module) = self.0.module_of(&binding.ident)
        {
            let name = &binding.ident;
            *pattern = syn::parse_quote!(#module::#name);
        }
        visit_mut::visit_pat_mut(self, pattern);
    }

    fn visit_ident_mut(&mut self, ident: &mut syn::Ident) {
        if let Some(name) = ident.to_string().strip_prefix(MARK) {
            *ident = syn::Ident::new(name, ident.span());
        }
    }
}
