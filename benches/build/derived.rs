//! The generated types again, with serde's derives in place of the generated impls. So the peers
//! fill exactly the same structs. Unions become untagged enums.

use std::collections::HashMap;

use quote::{ToTokens, quote};
use syn::visit::Visit;
use syn::{Item, parse_quote};

/// What the impls of one type tell of its JSON.
#[derive(Default)]
struct Wire {
    /// A struct's keys and required keys, or an enum's values.
    lists: Vec<Vec<String>>,
    is_closed: bool,
}

impl Visit<'_> for Wire {
    fn visit_expr_array(&mut self, array: &syn::ExprArray) {
        let text = |item: &syn::Expr| {
            syn::parse2::<syn::LitStr>(item.to_token_stream()).ok().map(|text| text.value())
        };
        self.lists.push(array.elems.iter().filter_map(text).collect());
    }

    fn visit_ident(&mut self, ident: &syn::Ident) {
        self.is_closed |= ident == "reject";
    }
}

pub fn types(file: &syn::File) -> String {
    let modules = file.items.iter().filter_map(|item| {
        if let Item::Mod(module) = item { module.content.as_ref() } else { None }
    });
    let items: Vec<&Item> = modules.flat_map(|(_, items)| items).collect();
    let mut wires: HashMap<String, Wire> = HashMap::new();
    for item in &items {
        if let Item::Impl(block) = item {
            let wire = wires.entry(block.self_ty.to_token_stream().to_string()).or_default();
            let is_telling = |member: &&syn::ImplItem| match member {
                syn::ImplItem::Fn(function) => function.sig.ident == "decode",
                other => matches!(other, syn::ImplItem::Const(_)),
            };
            block.items.iter().filter(is_telling).for_each(|member| wire.visit_impl_item(member));
        }
    }
    let derived = items.into_iter().filter_map(|item| match item.clone() {
        Item::Struct(own) => Some(structure(&wires[&own.ident.to_string()], own).to_token_stream()),
        Item::Enum(own) => Some(enumeration(&wires[&own.ident.to_string()], own).to_token_stream()),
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
    let (syn::Fields::Named(fields), [keys, required, ..]) = (&mut item.fields, &wire.lists[..])
    else {
        return item;
    };
    if wire.is_closed && fields.named.len() == keys.len() {
        item.attrs.push(parse_quote!(#[serde(deny_unknown_fields)]));
    }
    for (index, field) in fields.named.iter_mut().enumerate() {
        let is_option = field.ty.to_token_stream().to_string().starts_with("Option");
        field.attrs = vec![match keys.get(index) {
            Some(key) if required.contains(key) || !is_option => {
                parse_quote!(#[serde(rename = #key)])
            }
            Some(key) => {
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
    } else if let Some(values) = wire.lists.first() {
        for (variant, value) in item.variants.iter_mut().zip(values) {
            variant.attrs = vec![parse_quote!(#[serde(rename = #value)])];
        }
    }
    item
}
