//! The Rust that joins a case's generated module to the driver: its hooks, and its serializer.

use anyhow::{Context, bail};
use quote::{ToTokens, format_ident, quote};
use syn::{FnArg, ImplItem, Item, Signature, TraitItem, parse_quote};

use crate::case::Case;
use crate::position::Position;
use crate::setting::Setting;
use crate::spec::key;

/// The module of a case. `generated` is the text of its `api.rs`.
pub fn module(
    case: &Case,
    root: &str,
    storage_root: &str,
    generated: &str,
) -> anyhow::Result<String> {
    let file = syn::parse_file(generated)?;
    let inner = file.items.iter().find_map(|item| match item {
        Item::Mod(module) => module.content.as_ref(),
        _ => None,
    });
    let items = &inner.context("the generated file has no module")?.1;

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
    let arguments = |name| {
        arguments_of(items, &serializer, name)
            .with_context(|| format!("{serializer} has no `{name}!`"))
    };
    let (reads, writes) = (arguments("read_methods")?, arguments("write_methods")?);
    let has_context = generated.contains(&format!("> {serializer}<'_, C>"));
    let context = if has_context { "context" } else { "" };
    let [read_wait, wait] =
        [&reads, &writes].map(|own| if own.contains("awaiting") { ".await" } else { "" });
    let has_view = case.has(Setting::NestedView) && case.positions.is_empty();
    let view = if has_view { ".view(LeafView::Public)" } else { "" };
    let input_of = |name: &str| {
        let input = format!("{name}Input");
        let is_input = |item: &Item| matches!(item, Item::Struct(found) if found.ident == input);
        if items.iter().any(is_input) { input } else { name.to_owned() }
    };
    // The connection, if there is one, is a `String` and the last argument.
    let [reads_with, writes_with] = [&reads, &writes].map(|own| {
        if own.trim_end_matches([',', ' ']).ends_with("String") {
            "&mut String::new(),"
        } else {
            ""
        }
    });
    let envelope = match case.has(Setting::Envelope) {
        true => format!("OneOf, {}, {}", input_of("One"), input_of("Many")),
        false => String::new(),
    };

    let mut stored = root.to_owned();
    if case.has_storage() {
        text += "pub mod storage;\n";
        stored = format!("storage::{storage_root}");
    }
    if case.has(Setting::Converted) {
        text += "driver::name!();\n";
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
    let input = input_of(root);
    Ok(text
        + &format!(
            "driver::serve!({stored} as {model}, {input}, {serializer}::METADATA, |context| {serializer}::new({context}){view},
                reads: [{reads_with}] [{read_wait}], writes: [{writes_with}] [{wait}], envelope: [{envelope}]);\n"
        ))
}

fn is_connection(parameter: &FnArg) -> bool {
    matches!(parameter, FnArg::Typed(own) if own.pat.to_token_stream().to_string() == "connection")
}

/// Those of a macro that declares methods of `owner`.
fn arguments_of(items: &[Item], owner: &str, name: &str) -> Option<String> {
    let of_owner = items.iter().filter_map(|item| match item {
        Item::Impl(block) => {
            block.self_ty.to_token_stream().to_string().starts_with(owner).then_some(block)
        }
        _ => None,
    });
    of_owner.flat_map(|block| &block.items).find_map(|item| match item {
        ImplItem::Macro(call) if call.mac.path.segments.last()?.ident == name => {
            Some(call.mac.tokens.to_string())
        }
        _ => None,
    })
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
