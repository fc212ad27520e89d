//! Which lints must a file allow, and which traits must it import?
//!
//! A spec's own names, prose, numbers and sizes can set off lints that no template can avoid. Each
//! test here is simpler than the lint's own, and errs towards allowing it.

use std::collections::BTreeSet;

use quote::ToTokens;
use syn::visit_mut::{self, VisitMut};
use syn::{Expr, Stmt};

/// An application uses only part of the code, and a spec describes only some of its fields.
const ALWAYS: [&str; 3] = ["dead_code", "missing_docs", "unused_imports"];

/// A serializer is written without sight of the application's types, so some of it may be needless.
const WITH_SERIALIZERS: [&str; 4] =
    ["clippy::needless_borrow", "private_interfaces", "unused_mut", "unused_variables"];

const LINE_WIDTH: usize = 90;

#[derive(Default)]
pub(super) struct Needs {
    lints: BTreeSet<&'static str>,
    traits: BTreeSet<&'static str>,
}

impl Needs {
    pub(super) fn look_at(&mut self, file: &mut syn::File) {
        self.visit_file_mut(file);
    }

    pub(super) fn add(&mut self, other: Self) {
        self.lints.extend(other.lints);
        self.traits.extend(other.traits);
    }

    pub(super) fn traits(&self) -> Vec<&'static str> {
        self.traits.iter().copied().collect()
    }

    /// Those of rustc come first, and then those of each tool.
    pub(super) fn lints_in_lines(&self, has_serializers: bool) -> Vec<String> {
        let mut all: Vec<&str> = self.lints.iter().copied().chain(ALWAYS).collect();
        all.extend(WITH_SERIALIZERS.into_iter().filter(|_| has_serializers));
        all.sort_by_key(|lint| (lint.contains("::"), *lint));
        let mut lines: Vec<String> = Vec::new();
        for lint in all {
            match lines.last_mut().filter(|line| line.len() + lint.len() < LINE_WIDTH) {
                Some(line) => *line += &format!(", {lint}"),
                None => lines.push(lint.to_owned()),
            }
        }
        lines
    }

    fn allow_if(&mut self, is_needed: bool, lints: &[&'static str]) {
        self.lints.extend(lints.iter().filter(|_| is_needed));
    }

    fn look_at_prose(&mut self, line: &str) {
        let start = line.trim_start().trim_start_matches(|own: char| own.is_ascii_digit());
        let is_numbered = start.len() < line.trim_start().len() && start.starts_with(['.', ')']);
        self.allow_if(
            is_numbered
                || line.trim_start().starts_with(['-', '*', '+', '>'])
                || line.contains("]:"),
            &[
                "clippy::doc_lazy_continuation",
                "clippy::doc_nested_refdefs",
                "clippy::doc_overindented_list_items",
            ],
        );
        self.allow_if(line.contains("://"), &["rustdoc::bare_urls"]);
        self.allow_if(
            line.contains('['),
            &["rustdoc::broken_intra_doc_links", "rustdoc::private_intra_doc_links"],
        );
        self.allow_if(
            line.contains("](") || line.contains("]["),
            &["rustdoc::redundant_explicit_links"],
        );
    }

    fn look_at_type_name(&mut self, name: &syn::Ident) {
        let name = name.to_string();
        let is_acronym = name.len() > 2 && name.chars().all(|own| own.is_ascii_uppercase());
        self.allow_if(is_acronym, &["clippy::upper_case_acronyms"]);
    }

    fn look_at_variable(&mut self, name: &syn::Ident) {
        let name = name.to_string();
        self.allow_if(
            matches!(name.as_str(), "foo" | "baz" | "quux"),
            &["clippy::disallowed_names"],
        );
        let has_no_letter = name.chars().all(|own| own == '_' || own.is_ascii_digit());
        self.allow_if(has_no_letter, &["clippy::just_underscores_and_digits"]);
    }
}

/// Whether a block is just one `if` or `match`.
fn is_one_branch(block: &syn::Block) -> bool {
    matches!(&block.stmts[..], [Stmt::Expr(Expr::If(_) | Expr::Match(_), _)])
}

/// The sum of the depths of a type's parts, which is about what clippy weighs.
#[derive(Default)]
struct Complexity {
    depth: usize,
    sum: usize,
}

impl VisitMut for Complexity {
    fn visit_type_mut(&mut self, ty: &mut syn::Type) {
        self.depth += 1;
        self.sum += self.depth;
        visit_mut::visit_type_mut(self, ty);
        self.depth -= 1;
    }
}

impl VisitMut for Needs {
    fn visit_attribute_mut(&mut self, attribute: &mut syn::Attribute) {
        self.allow_if(attribute.path().is_ident("deprecated"), &["deprecated"]);
        if let syn::Meta::NameValue(pair) = &attribute.meta
            && let Expr::Lit(syn::ExprLit { lit: syn::Lit::Str(line), .. }) = &pair.value
        {
            self.look_at_prose(&line.value());
        }
    }

    fn visit_lit_float_mut(&mut self, float: &mut syn::LitFloat) {
        let digits = float
            .base10_digits()
            .trim_end_matches('0')
            .chars()
            .filter(char::is_ascii_digit)
            .count();
        self.allow_if(digits > 2, &["clippy::approx_constant"]);
        self.allow_if(digits > 6, &["clippy::excessive_precision"]);
    }

    fn visit_type_mut(&mut self, ty: &mut syn::Type) {
        let mut complexity = Complexity::default();
        complexity.visit_type_mut(ty);
        self.allow_if(complexity.sum > 20, &["clippy::type_complexity"]);
        visit_mut::visit_type_mut(self, ty);
    }

    fn visit_field_mut(&mut self, field: &mut syn::Field) {
        let has_unit = field.ty.to_token_stream().to_string().contains("()");
        self.allow_if(has_unit, &["clippy::let_unit_value", "clippy::unit_arg"]);
        visit_mut::visit_field_mut(self, field);
    }

    fn visit_item_struct_mut(&mut self, item: &mut syn::ItemStruct) {
        self.look_at_type_name(&item.ident);
        item.fields
            .iter()
            .flat_map(|field| &field.ident)
            .for_each(|name| self.look_at_variable(name));
        visit_mut::visit_item_struct_mut(self, item);
    }

    fn visit_item_type_mut(&mut self, item: &mut syn::ItemType) {
        self.look_at_type_name(&item.ident);
        visit_mut::visit_item_type_mut(self, item);
    }

    fn visit_item_enum_mut(&mut self, item: &mut syn::ItemEnum) {
        self.look_at_type_name(&item.ident);
        item.variants.iter().for_each(|variant| self.look_at_type_name(&variant.ident));
        let names: Vec<String> = item.variants.iter().map(|own| own.ident.to_string()).collect();
        let all_share =
            |end: fn(&String) -> Option<char>| names.iter().all(|name| end(name) == end(&names[0]));
        let are_alike = names.len() > 2
            && (all_share(|name| name.chars().next())
                || all_share(|name| name.chars().next_back())
                || names.iter().any(|name| name.contains(&item.ident.to_string())));
        self.allow_if(are_alike, &["clippy::enum_variant_names"]);
        let has_values = item.variants.iter().any(|variant| !variant.fields.is_empty());
        self.allow_if(has_values && names.len() > 1, &["clippy::large_enum_variant"]);
        self.allow_if(has_values && names.len() == 1, &["irrefutable_let_patterns"]);
        visit_mut::visit_item_enum_mut(self, item);
    }

    fn visit_signature_mut(&mut self, signature: &mut syn::Signature) {
        let name = signature.ident.to_string();
        let starts = |prefixes: &[&str]| prefixes.iter().any(|prefix| name.starts_with(prefix));
        let is_unconventional = match signature.receiver() {
            // No generic method has its name from the spec.
            _ if signature.generics.type_params().next().is_some() => false,
            Some(_) => starts(&["from_", "into_", "to_"]),
            None => starts(&["as_", "into_", "is_", "to_"]),
        };
        self.allow_if(is_unconventional, &["clippy::wrong_self_convention"]);
        self.allow_if(signature.inputs.len() > 7, &["clippy::too_many_arguments"]);
        self.allow_if(
            name == "new" && signature.inputs.is_empty(),
            &["clippy::new_without_default"],
        );
        self.allow_if(
            signature.generics.lifetimes().next().is_some(),
            &["clippy::needless_lifetimes"],
        );
        visit_mut::visit_signature_mut(self, signature);
    }

    fn visit_trait_item_fn_mut(&mut self, method: &mut syn::TraitItemFn) {
        self.allow_if(method.sig.asyncness.is_some(), &["async_fn_in_trait"]);
        visit_mut::visit_trait_item_fn_mut(self, method);
    }

    fn visit_pat_ident_mut(&mut self, binding: &mut syn::PatIdent) {
        self.look_at_variable(&binding.ident);
    }

    fn visit_expr_if_mut(&mut self, branch: &mut syn::ExprIf) {
        self.allow_if(
            is_one_branch(&branch.then_branch),
            &["clippy::collapsible_if", "clippy::collapsible_match"],
        );
        if let Some((_, otherwise)) = &branch.else_branch
            && let Expr::Block(otherwise) = &**otherwise
        {
            self.allow_if(is_one_branch(&otherwise.block), &["clippy::collapsible_else_if"]);
        }
        visit_mut::visit_expr_if_mut(self, branch);
    }

    fn visit_expr_match_mut(&mut self, choice: &mut syn::ExprMatch) {
        self.allow_if(choice.arms.len() == 1, &["clippy::match_single_binding"]);
        let is_nested =
            |arm: &syn::Arm| matches!(&*arm.body, Expr::Block(own) if is_one_branch(&own.block));
        self.allow_if(choice.arms.iter().any(is_nested), &["clippy::collapsible_match"]);
        visit_mut::visit_expr_match_mut(self, choice);
    }

    fn visit_expr_call_mut(&mut self, call: &mut syn::ExprCall) {
        self.allow_if(matches!(*call.func, Expr::Paren(_)), &["clippy::redundant_closure_call"]);
        // The result of a setter is passed on, so that the compiler sees that it is `()`.
        let is_infallible = |path: &syn::ExprPath| {
            path.path.segments.last().is_some_and(|own| own.ident == "infallible")
        };
        self.allow_if(
            matches!(&*call.func, Expr::Path(path) if is_infallible(path)),
            &["clippy::unit_arg"],
        );
        visit_mut::visit_expr_call_mut(self, call);
    }

    fn visit_expr_path_mut(&mut self, path: &mut syn::ExprPath) {
        let is_probe = path.path.segments.iter().any(|segment| segment.ident == "DefaultOf");
        self.traits.extend(is_probe.then_some("NoDefault"));
        visit_mut::visit_expr_path_mut(self, path);
    }

    fn visit_expr_method_call_mut(&mut self, call: &mut syn::ExprMethodCall) {
        self.traits.extend(match call.method.to_string().as_str() {
            "clear" | "emptied" | "emptiness" => Some("AlwaysFull"),
            "iter" | "values" => Some("JsonObject"),
            "get" if matches!(*call.receiver, Expr::Call(_)) => Some("Present"),
            _ => None,
        });
        visit_mut::visit_expr_method_call_mut(self, call);
    }
}
