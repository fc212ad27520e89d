//! What an application would write beside its models: their accessors, and a changeset.

use anyhow::Context;
use quote::{format_ident, quote};
use syn::{Fields, Ident, Item, Type};

/// Each struct with named fields, and the name and type of each field.
fn structs(items: &[Item]) -> impl Iterator<Item = (&Ident, Vec<&Ident>, Vec<&Type>)> {
    items.iter().filter_map(|item| match item {
        Item::Struct(own) if matches!(own.fields, Fields::Named(_)) => {
            let names = own.fields.iter().flat_map(|field| &field.ident).collect();
            Some((&own.ident, names, own.fields.iter().map(|field| &field.ty).collect()))
        }
        _ => None,
    })
}

/// A getter and a setter for each field of the storage. With `stamps`, `x` has a second setter.
pub fn accessors(storage: &[Item], stamps: bool) -> String {
    let impls = structs(storage).map(|(name, fields, types)| {
        let setters = fields.iter().map(|field| format_ident!("set_{field}"));
        let stamped = fields.iter().zip(&types).filter(|(field, _)| stamps && **field == "x");
        let stamped = stamped.map(|(_, ty)| ty);
        quote!(impl #name {
            #(pub fn #fields(&self) -> &#types { &self.#fields })*
            #(pub fn #setters(&mut self, value: #types) { self.#fields = value; })*
            #(pub fn stamp_x(&mut self, value: #stamped) { self.x = driver::Stamp::stamp(value); })*
        })
    });
    quote!(mod accessors { use super::{rt, storage::*}; #(#impls)* }).to_string()
}

/// `Columns`, the changeset of the model `root`.
pub fn columns(storage: &[Item], root: &str) -> anyhow::Result<String> {
    let (_, fields, types) =
        structs(storage).find(|(name, ..)| *name == root).context("the storage has no root")?;
    let columns = quote! {
        pub use columns::Columns;
        mod columns {
            use super::{rt, rt::Present, storage::*};

            #[derive(Default)]
            pub struct Columns { #(pub #fields: Option<#types>),* }

            impl Columns {
                pub fn laid_over(self, mut model: driver::Value) -> driver::Value {
                    #(if let Some(value) = &self.#fields {
                        let value = rt::Slot(value).get();
                        model[stringify!(#fields)] = driver::parsed(specwire_runtime::to_string(&value.value().copied()));
                    })*
                    model
                }
            }
        }
    };
    Ok(columns.to_string())
}
