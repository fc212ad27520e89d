//! Specs that are made to hang the generator, to exhaust it, or to smuggle code in.

use proptest::prelude::*;
use serde_json::json;
use syn::visit_mut::VisitMut;

use crate::workspace::{Workspace, assert_has, code_of, errors_of, openapi};

fn reference(name: impl std::fmt::Display) -> String {
    format!("{{$ref: '#/components/schemas/{name}'}}")
}

#[test]
fn an_alias_explosion_is_refused() {
    let levels: String = (1..30)
        .map(|level| format!("x-{level}: &a{level} [{}]\n", format!("*a{}, ", level - 1).repeat(9)))
        .collect();
    assert_has(&errors_of(format!("type: string\nx-0: &a0 [a]\n{levels}")), &["aliases expand"]);
}

#[test]
fn a_loop_of_references_is_refused() {
    let spec = format!("A: {}\nB: {{allOf: [{}]}}", reference("B"), reference("A"));
    assert_has(&errors_of(openapi("3.1.0", &spec)), &["refers to itself in a loop: A -> B -> A"]);
}

#[test]
fn endless_nesting_is_refused() {
    assert_has(&errors_of(r#"{"items":"#.repeat(50_000)), &["nested more than 128 levels"]);
    assert_has(
        &errors_of(format!("items: {}", "{items: ".repeat(50_000))),
        &["nested more than 128 levels"],
    );
    let chain: String = (0..5_000)
        .map(|link| format!("S{link}: {}\n", reference(format_args!("S{}", link + 1))))
        .collect();
    assert_has(&errors_of(openapi("3.1.0", &(chain + "S5000: {}"))), &["in a chain"]);
}

#[test]
fn many_unions_side_by_side_do_not_multiply_out() {
    let union = |index| {
        format!(
            "{{oneOf: [{{properties: {{a{index}: {{type: string}}}}}}, {{properties: {{b{index}: {{type: string}}}}}}]}}"
        )
    };
    let spec = format!(
        "A: {{type: object, allOf: [{}]}}",
        (0..40).map(union).collect::<Vec<_>>().join(", ")
    );
    assert!(code_of(openapi("3.1.0", &spec)).matches("pub struct").count() <= 32);
}

#[test]
fn a_schema_that_is_reached_by_many_paths_is_looked_at_once() {
    let twice = |level: usize| {
        format!(
            "S{level}: {{allOf: [{0}, {0}], anyOf: [{0}, {0}]}}\n",
            reference(format_args!("S{}", level + 1))
        )
    };
    let spec = (0..40).map(twice).collect::<String>() + "S40: {minimum: 1}";
    assert_has(&code_of(openapi("3.1.0", &spec)), &["json.minimum(1)"]);
}

/// A macro's tokens with every name and literal made the same, and without commas.
fn blanked(tokens: proc_macro2::TokenStream) -> String {
    use proc_macro2::TokenTree;
    let blank = |token| match token {
        TokenTree::Group(group) => format!("({})", blanked(group.stream())),
        TokenTree::Ident(_) => "x".to_owned(),
        TokenTree::Literal(_) => "0".to_owned(),
        TokenTree::Punct(mark) => mark.to_string().replace(',', ""),
    };
    tokens.into_iter().map(blank).collect()
}

/// The code with every name and literal made the same, and without its docs and allowed lints.
fn skeleton(code: &str) -> syn::File {
    struct Blank;
    impl VisitMut for Blank {
        fn visit_ident_mut(&mut self, ident: &mut syn::Ident) {
            *ident = syn::Ident::new("x", ident.span());
        }
        fn visit_lit_mut(&mut self, literal: &mut syn::Lit) {
            *literal = syn::parse_quote!(0);
        }
        fn visit_attributes_mut(&mut self, attributes: &mut Vec<syn::Attribute>) {
            attributes.retain(|own| !own.path().is_ident("doc") && !own.path().is_ident("allow"));
        }
        fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
            // A pattern's macro has one literal more if the pattern had to be translated.
            let is_pattern = call.path.segments.last().is_some_and(|name| name.ident == "pattern");
            let tokens = blanked(std::mem::take(&mut call.tokens));
            let tokens = if is_pattern { tokens.replace("x00", "x0") } else { tokens };
            call.tokens = quote::quote!(#tokens);
        }
    }
    let mut file = syn::parse_file(code).unwrap();
    Blank.visit_file_mut(&mut file);
    file
}

fn code_with(text: &str) -> String {
    let pattern: String = text
        .chars()
        .flat_map(|character| {
            character.is_ascii_punctuation().then_some('\\').into_iter().chain([character])
        })
        .collect();
    let name = format!("n{text}n");
    let property = json!({"type": "string", "default": name, "description": text, "pattern": format!("{pattern}|n")});
    let schema = json!({"type": "object", "title": text, "description": text, "properties": {&name: property}});
    let spec =
        json!({"components": {"schemas": {&name: schema, "Z": {"enum": [text, "another"]}}}});
    let workspace = Workspace::with("api.yaml", spec.to_string());
    specwire::Config::new(workspace.path("api.yaml"))
        .output(workspace.path("api.rs"))
        .generate()
        .unwrap();
    // Longer names change the layout, and with it commas and braces.
    prettyplease::unparse(&skeleton(&workspace.read("api.rs")))
        .replace([' ', '\n', ',', '{', '}'], "")
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 150, rng_seed: prop::test_runner::RngSeed::Fixed(1), ..ProptestConfig::default() })]

    #[test]
    fn no_text_of_a_spec_becomes_code(pieces in prop::collection::vec(prop_oneof![
        prop::sample::select(vec!["\"", "\"#", "\\", "\n", "\r", "*/", "/*", "]", "}", "{{", "; fn evil() {}", "```", "r#", "\u{202e}", "\0", "'"]).prop_map(str::to_owned),
        ".{0,3}",
    ], 0..8)) {
        prop_assert_eq!(code_with(&pieces.concat()), code_with("plain"));
    }
}
