//! A program that builds the router of a generated server, whatever its spec.

use quote::quote;
use syn::{Item, ItemTrait, TraitItem, parse_quote};

/// `None` if the code has no router, as for a spec with only webhooks.
pub fn program(code: &str) -> anyhow::Result<Option<String>> {
    // The server's traits and its router are the end of the file.
    let Some(start) = code.find("    /// What all operations of a service share.") else {
        return Ok(None);
    };
    let items =
        syn::parse_file(code[start..].trim_end().strip_suffix('}').unwrap_or_default())?.items;
    let impls = items
        .iter()
        .filter_map(|item| if let Item::Trait(own) = item { Some(implemented(own)) } else { None });
    let program = quote! {
        #![allow(warnings)]
        mod api;
        use api::*;
        use specwire_runtime::generated as rt;

        struct TheService;
        #(#impls)*

        fn main() {
            let _ = rt::http::Router::<()>::new().nest("/v1", api::router(TheService));
        }
    };
    Ok(Some(program.to_string()))
}

/// Each method fails at once.
fn implemented(own: &ItemTrait) -> syn::ItemImpl {
    let items = own.items.iter().map(|item| match item {
        TraitItem::Type(_) => quote!(
            type Caller = ();
        ),
        TraitItem::Fn(method) if method.default.is_none() => {
            let signature = &method.sig;
            quote!(#signature { std::future::ready(std::result::Result::Err("none".into())) })
        }
        _ => quote!(),
    });
    let name = &own.ident;
    parse_quote!(impl #name for TheService { #(#items)* })
}
