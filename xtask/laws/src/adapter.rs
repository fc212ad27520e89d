//! The Rust that joins a case's generated module to the driver: its hooks, and its serializer.

use std::fs;
use std::path::Path;

use anyhow::{Context, bail};
use quote::{ToTokens, format_ident, quote};
use syn::{FnArg, ImplItem, Item, Signature, TraitItem, parse_quote};

use crate::case::{Case, Model};
use crate::key::Key;
use crate::key::name as key;
use crate::models;
use crate::position::Position;
use crate::setting::Setting;

/// The items of a generated file.
fn items_of(generated: &str) -> anyhow::Result<Vec<Item>> {
    let inner = syn::parse_file(generated)?.items.into_iter().find_map(|item| match item {
        Item::Mod(module) => module.content,
        _ => None,
    });
    Ok(inner.context("the generated file has no module")?.1)
}

/// The module of a case, whose generated files are in `folder`.
pub fn module(
    case: &Case,
    root: &str,
    storage_root: &str,
    folder: &Path,
) -> anyhow::Result<String> {
    let generated = fs::read_to_string(folder.join("api.rs"))?;
    let items = &items_of(&generated)?;

    let mut text = String::from("mod api;\nuse api::*;\nuse specwire_runtime::generated as rt;\n");
    for item in items {
        if let Item::Struct(server) = item
            && server.ident.to_string().ends_with("ServerFields")
        {
            let (name, fields) = (&server.ident, server.fields.iter().map(|field| &field.ident));
            text += &quote!(impl Default for #name { fn default() -> Self { Self { #(#fields: None),* } } }).to_string();
        }
        let Item::Trait(hooks) = item else { continue };
        text += &format!("impl {} for driver::Context {{\n", hooks.ident);
        for item in &hooks.items {
            if let TraitItem::Fn(method) = item {
                text += &hook(method.sig.clone())?;
            }
        }
        text += "}\n";
    }

    let serializer = format!("{root}Serializer");
    let methods = methods_of(items, &serializer);
    let has_context = generated.contains(&format!("> {serializer}<'_, C>"));
    let context = if has_context { "context" } else { "" };
    let has_view = case.has(Setting::NestedView) && case.positions.is_empty();
    let view = if has_view { ".view(LeafView::Public)" } else { "" };
    let variant_of = |name: &str, suffix: &str| {
        let variant = format!("{name}{suffix}");
        let is_it = |item: &Item| matches!(item, Item::Struct(found) if found.ident == variant);
        if items.iter().any(is_it) { variant } else { name.to_owned() }
    };
    let input_of = |name: &str| variant_of(name, "Input");
    let method = |name: &str| methods.iter().find(|method| method.ident == name);
    let [reads_with, writes_with] = ["run", "append_to"].map(|name| {
        let takes_it = method(name).is_some_and(|own| own.inputs.iter().any(is_connection));
        if takes_it { "&mut String::new()," } else { "" }
    });
    let envelope = match case.has(Setting::Envelope) {
        true => format!("OneOf, {}, {}", input_of("One"), input_of("Many")),
        false => String::new(),
    };

    let (mut stored, mut changeset) = (root.to_owned(), "");
    if case.has_storage() {
        text += "pub mod storage;\n";
        stored = format!("storage::{storage_root}");
        let storage = items_of(&fs::read_to_string(folder.join("storage.rs"))?)?;
        if case.model == Model::Accessors {
            text += &models::accessors(&storage, case.has(Setting::Setter));
        }
        if case.has_changeset() {
            text += &models::columns(&storage, storage_root)?;
            changeset =
                if method("read_patch").is_some() { "Columns, read_patch" } else { "Columns" };
        }
    }
    if case.key == Key::Converted {
        text += "driver::own_text!(Lower, |text| Ok(text.to_lowercase()));\n";
    }
    if case.has(Setting::Converted) {
        text += r#"driver::own_text!(Name, |text| if text == "bad" { Err(driver::bad()) } else { Ok(text) });"#;
    }
    let mut model = stored.clone();
    if case.positions.contains(&Position::ParentWithoutModel) {
        model = format!("{root}Model");
        let key = key(case.positions.len());
        for (from, to) in [(&stored, &model), (&model, &stored)] {
            text += &format!(
                "impl From<{from}> for {to} {{ fn from(own: {from}) -> Self {{ Self {{ {key}: own.{key}, v: own.v }} }} }}\n"
            );
        }
    }
    let (input, patch) = (input_of(root), variant_of(root, "Patch"));
    Ok(text
        + &format!(
            "driver::serve!({stored} as {model}, {input}, {patch}, {serializer}, {root}Changes, |context| {serializer}::new({context}){view},
                reads: [{reads_with}], writes: [{writes_with}], envelope: [{envelope}], changeset: [{changeset}]);\n"
        ))
}

fn is_connection(parameter: &FnArg) -> bool {
    matches!(parameter, FnArg::Typed(own) if own.pat.to_token_stream().to_string() == "connection")
}

fn methods_of<'a>(items: &'a [Item], owner: &str) -> Vec<&'a Signature> {
    let of_owner = items.iter().filter_map(|item| match item {
        Item::Impl(block) => {
            block.self_ty.to_token_stream().to_string().starts_with(owner).then_some(block)
        }
        _ => None,
    });
    let signature = |item: &'a ImplItem| match item {
        ImplItem::Fn(method) => Some(&method.sig),
        _ => None,
    };
    of_owner.flat_map(|block| &block.items).filter_map(signature).collect()
}

/// A hook does what its name says. Its parameters are named `a1`, `a2` and so on.
fn hook(mut signature: Signature) -> anyhow::Result<String> {
    for (index, parameter) in
        signature.inputs.iter_mut().filter(|own| !is_connection(own)).enumerate()
    {
        if let FnArg::Typed(parameter) = parameter {
            let name = format_ident!("a{index}");
            *parameter.pat = parse_quote!(#name);
        }
    }
    let name = signature.ident.to_string();
    let body = match &*name {
        "is_staff" | "may_write" => "self.is_staff",
        "keeps" => r#"self.is_staff || !driver::mentions(&a2, "stored")"#,
        "fallback" | "from_once" | "from_batch" => "driver::Fallback::fallback()",
        "accept" => "Ok(a1)",
        "lower" => "Ok(a1.to_lowercase())",
        "refuse_bad" => r#"if driver::mentions(&a1, "bad") { Err(driver::bad()) } else { Ok(a1) }"#,
        "refuse_bad_object" => {
            r#"if driver::mentions(&a1.name.get(), "bad") { Err(driver::bad().into()) } else { Ok(()) }"#
        }
        "public_for_guests" => "if self.is_staff { a2 } else { View::Public }",
        "same_view" => "a2",
        "stamp" => "Ok(driver::Stamp::stamp(a1))",
        "once" => "0",
        "batch" => "Ok(self.count_prepared(a1.len()))",
        "add_more" => r#"a2.add("more", &true);"#,
        _ if name.starts_with("accept_object") => "Ok(())",
        _ if name.starts_with("taken_") => {
            r#"Ok(a1.iter().filter(|value| driver::mentions(value, "taken")).cloned().collect())"#
        }
        _ if name.starts_with("new_") => "Default::default()",
        _ if name.starts_with("find_") => "Ok(Vec::new())",
        _ => bail!("the hook `{name}` is not one that the spec names"),
    };
    let view = signature.output.to_token_stream().to_string().replace("->", "");
    let body = body.replace("View::", &format!("{view}::"));
    Ok(format!("    {} {{ self.count_call(); {body} }}\n", signature.to_token_stream()))
}
