//! Rust that a spec or a configuration names. It is parsed and printed again, never pasted.

use std::fmt;

use quote::ToTokens;
use syn::visit_mut::{self, VisitMut};

/// A type, a path or an attribute that has been parsed.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Rust(String);

impl fmt::Display for Rust {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

fn parse<T: syn::parse::Parse>(text: &str, what: &str) -> Result<T, String> {
    // syn recurses on brackets, with no limit of its own.
    if text.len() > 1000 {
        return Err(format!("this is too long for {what}"));
    }
    syn::parse_str(text).map_err(|_| format!("`{text}` is not {what}"))
}

impl Rust {
    /// A type made of paths, tuples, slices and references: one that can hold no expression.
    pub(crate) fn type_(text: &str) -> Result<Self, String> {
        let mut parsed: syn::Type = parse(text, "a Rust type")?;
        if !adopt_type(&mut parsed) {
            return Err(format!("`{text}` is not a plain type such as `crate::db::Book`"));
        }
        Ok(Self(parsed.to_token_stream().to_string()))
    }

    pub(crate) fn path(text: &str) -> Result<Self, String> {
        let mut parsed: syn::Path = parse(text, "a Rust path")?;
        if !adopt_path(&mut parsed) {
            return Err(format!("`{text}` is not a plain path such as `crate::Money`"));
        }
        Ok(Self(parsed.to_token_stream().to_string()))
    }

    /// With or without `#[...]` around it.
    pub(crate) fn attribute(text: &str) -> Result<Self, String> {
        let inner =
            text.trim().strip_prefix("#[").and_then(|rest| rest.strip_suffix(']')).unwrap_or(text);
        Ok(Self(parse::<syn::Meta>(inner, "a Rust attribute")?.to_token_stream().to_string()))
    }

    /// A name that needs no parsing, such as that of a standard trait.
    pub(crate) fn named(name: &str) -> Self {
        Self(name.to_owned())
    }

    /// The type with some of its syntax tree changed.
    fn changed(&self, change: impl FnOnce(&mut syn::Type)) -> Self {
        let Ok(mut parsed) = syn::parse_str(&self.0) else { return self.clone() };
        change(&mut parsed);
        Self(parsed.to_token_stream().to_string())
    }

    /// Whether it has a reference or a lifetime that is left to be inferred.
    pub(crate) fn borrows(&self) -> bool {
        self.with_lifetime("'a") != self.with_lifetime("'b")
    }

    /// With a name for each lifetime that is left to be inferred.
    pub(crate) fn with_lifetime(&self, name: &str) -> Self {
        struct Namer(syn::Lifetime);

        impl VisitMut for Namer {
            fn visit_lifetime_mut(&mut self, lifetime: &mut syn::Lifetime) {
                if lifetime.ident == "_" {
                    lifetime.clone_from(&self.0);
                }
            }

            fn visit_type_reference_mut(&mut self, reference: &mut syn::TypeReference) {
                reference.lifetime.get_or_insert_with(|| self.0.clone());
                visit_mut::visit_type_reference_mut(self, reference);
            }
        }

        self.changed(|ty| {
            Namer(syn::Lifetime::new(name, proc_macro2::Span::call_site())).visit_type_mut(ty)
        })
    }

    /// As an expression or a pattern names it: without its generic arguments. `None` for a tuple,
    /// which has no name there.
    pub(crate) fn constructor(&self) -> Option<Self> {
        let mut is_path = false;
        let bare = self.changed(|ty| {
            if let syn::Type::Path(path) = ty {
                is_path = true;
                path.path
                    .segments
                    .iter_mut()
                    .for_each(|segment| segment.arguments = syn::PathArguments::None);
            }
        });
        is_path.then_some(bare)
    }

    /// Whether some path in it starts with this name.
    pub(crate) fn has_crate(&self, name: &str) -> bool {
        let tokens: Vec<&str> = ["<"].into_iter().chain(self.0.split(' ')).collect();
        tokens.windows(3).any(|three| three[0] != "::" && three[1..] == [name, "::"])
    }

    /// The last name of a path.
    pub(crate) fn last_name(&self) -> &str {
        self.0.rsplit(' ').next().unwrap_or_default()
    }
}

/// Tells whether a type is plain, and makes its paths work from inside the generated module.
fn adopt_type(parsed: &mut syn::Type) -> bool {
    match parsed {
        syn::Type::Path(path) => path.qself.is_none() && adopt_path(&mut path.path),
        syn::Type::Tuple(tuple) => tuple.elems.iter_mut().all(adopt_type),
        syn::Type::Slice(slice) => adopt_type(&mut slice.elem),
        syn::Type::Reference(reference) => adopt_type(&mut reference.elem),
        _ => false,
    }
}

fn adopt_path(path: &mut syn::Path) -> bool {
    // The items are in a module of their own, one level below the file's.
    match path.segments.first_mut() {
        Some(first) if first.ident == "self" => {
            first.ident = syn::Ident::new("super", first.ident.span())
        }
        Some(first) if first.ident == "super" => {
            let another = first.clone();
            path.segments.insert(0, another);
        }
        _ => {}
    }
    path.segments.iter_mut().all(|segment| match &mut segment.arguments {
        syn::PathArguments::None => true,
        syn::PathArguments::AngleBracketed(generics) => {
            generics.args.iter_mut().all(|argument| match argument {
                syn::GenericArgument::Type(inner) => adopt_type(inner),
                syn::GenericArgument::Const(syn::Expr::Lit(_))
                | syn::GenericArgument::Lifetime(_) => true,
                _ => false,
            })
        }
        syn::PathArguments::Parenthesized(_) => false,
    })
}

#[rustfmt::skip]
const KEYWORDS: [&str; 48] = [
    "abstract", "as", "async", "await", "become", "box", "break", "const", "continue", "do", "dyn",
    "else", "enum", "extern", "false", "final", "fn", "for", "gen", "if", "impl", "in", "let", "loop",
    "macro", "match", "mod", "move", "mut", "override", "priv", "pub", "ref", "return", "static",
    "struct", "trait", "true", "try", "type", "typeof", "unsafe", "unsized", "use", "virtual",
    "where", "while", "yield",
];

/// Whether text is an ASCII identifier, or a keyword that [`escaped`] can make one.
pub(crate) fn is_name(text: &str) -> bool {
    text.starts_with(|first: char| first.is_ascii_alphabetic() || first == '_')
        && text.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
        && text != "_"
}

/// A name in a form that is no keyword in any edition.
pub(crate) fn escaped(name: &str) -> String {
    match name {
        "self" | "Self" | "super" | "crate" => format!("{name}_"),
        keyword if KEYWORDS.contains(&keyword) => format!("r#{keyword}"),
        other => other.to_owned(),
    }
}

/// The inverse of [`escaped`], for building longer names.
pub(crate) fn unescaped(name: &str) -> &str {
    name.trim_start_matches("r#").trim_end_matches('_')
}
