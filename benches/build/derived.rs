//! The generated types again, with serde's derives in place of the generated impls. So the peers
//! fill exactly the same structs. Unions become untagged enums.

use std::collections::HashMap;

use proc_macro2::{TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{Item, parse_quote};

/// What the table of one type tells of its JSON.
#[derive(Default)]
struct Wire {
    /// A struct's keys, each with whether it is required, or an enum's values.
    rows: Vec<(String, bool)>,
    is_closed: bool,
}

impl Wire {
    fn of(table: TokenStream) -> Self {
        let tokens: Vec<String> = table.into_iter().map(|token| token.to_string()).collect();
        let row = |words: &[String]| {
            let key = syn::parse_str::<syn::LitStr>(&words[0]).ok().filter(|_| words[1] == "=")?;
            Some((key.value(), words[3] == "required"))
        };
        let is_closed = tokens.iter().any(|word| word == "rejected");
        Self { rows: tokens.windows(4).filter_map(row).collect(), is_closed }
    }
}

pub fn types(file: &syn::File) -> String {
    let modules = file.items.iter().filter_map(|item| {
        if let Item::Mod(module) = item { module.content.as_ref() } else { None }
    });
    let items: Vec<&Item> = modules.flat_map(|(_, items)| items).collect();
    let mut wires: HashMap<String, Wire> = HashMap::new();
    for item in &items {
        let Item::Macro(call) = item else { continue };
        if let [name, TokenTree::Group(table)] = &Vec::from_iter(call.mac.tokens.clone())[..] {
            wires.insert(name.to_string(), Wire::of(table.stream()));
        }
    }
    let none = Wire::default();
    let wire = |name: &syn::Ident| wires.get(&name.to_string()).unwrap_or(&none);
    let derived = items.into_iter().filter_map(|item| match item.clone() {
        Item::Struct(own) => Some(structure(wire(&own.ident), own).to_token_stream()),
        Item::Enum(own) => Some(enumeration(wire(&own.ident), own).to_token_stream()),
        Item::Type(mut alias) => {
            alias.attrs.clear();
            Some(alias.to_token_stream())
        }
        _ => None,
    });
    quote! {
        mod rt {
            pub type Value = serde_json::Value;
            pub type Map<T> = indexmap::IndexMap<String, T>;
            pub type Maybe<T> = Option<T>;
            pub type Never = ();
        }
        #(#derived)*
    }
    .to_string()
}

fn derive() -> syn::Attribute {
    parse_quote!(#[derive(serde::Deserialize, serde::Serialize)])
}

fn structure(wire: &Wire, mut item: syn::ItemStruct) -> syn::ItemStruct {
    item.attrs = vec![derive()];
    let syn::Fields::Named(fields) = &mut item.fields else { return item };
    if wire.is_closed && fields.named.len() == wire.rows.len() {
        item.attrs.push(parse_quote!(#[serde(deny_unknown_fields)]));
    }
    for (index, field) in fields.named.iter_mut().enumerate() {
        let is_option = field.ty.to_token_stream().to_string().starts_with("Option");
        field.attrs = vec![match wire.rows.get(index) {
            Some((key, is_required)) if *is_required || !is_option => {
                parse_quote!(#[serde(rename = #key)])
            }
            Some((key, _)) => {
                parse_quote!(#[serde(rename = #key, skip_serializing_if = "Option::is_none")])
            }
            None => parse_quote!(#[serde(flatten)]),
        }];
    }
    item
}

fn enumeration(wire: &Wire, mut item: syn::ItemEnum) -> syn::ItemEnum {
    item.attrs = vec![derive()];
    if item.variants.iter().any(|variant| !variant.fields.is_empty()) {
        item.attrs.push(parse_quote!(#[serde(untagged)]));
    } else {
        for (variant, (value, _)) in item.variants.iter_mut().zip(&wire.rows) {
            variant.attrs = vec![parse_quote!(#[serde(rename = #value)])];
        }
    }
    item
}
