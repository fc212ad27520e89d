//! Prints the calls of the runtime's macros.
//!
//! prettyplease prints a macro's tokens as they come, since it cannot know their grammar. Ours have
//! one of two: arguments that are each a type or an expression, or a table, which
//! is a name and then rows such as `"id" => required(id),`. So each call is set aside, is printed as
//! ordinary Rust of the same shape, and is put back.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use quote::{format_ident, quote};
use syn::parse::{ParseStream, Parser};
use syn::visit_mut::{self, VisitMut};

/// The macro that stands in for a call that has been set aside.
const STAND_IN: &str = "__set_aside";
/// Stands for the pattern of a row, and for an argument that is a type.
const FILLER: &str = "__z";

/// What is done to all code before it is printed.
type Prepare<'a> = &'a mut dyn FnMut(&mut syn::File);

pub(super) fn unparse(file: &mut syn::File, prepare: Prepare<'_>) -> syn::Result<String> {
    let mut calls = Calls(Vec::new());
    calls.visit_file_mut(file);
    prepare(file);
    let printed = prettyplease::unparse(file);
    let (mut text, mut rest) = (String::with_capacity(printed.len()), printed.as_str());
    for call in calls.0 {
        let Some(start) = find_stand_in(rest) else { break };
        text.push_str(&rest[..start]);
        let line = &text[text.rfind('\n').map_or(0, |end| end + 1)..];
        let new_line = format!("\n{}", &line[..line.len() - line.trim_start().len()]);
        text.push_str(&print_call(&call, prepare)?.replace('\n', &new_line));
        rest = &rest[start + STAND_IN.len() + "!()".len()..];
    }
    Ok(text + rest)
}

/// A spec's text could have the stand-in's name too. That is in a comment or after a quote, and a
/// call of ours never shares a line with either.
fn find_stand_in(code: &str) -> Option<usize> {
    code.match_indices(&format!("{STAND_IN}!()")).map(|(start, _)| start).find(|&start| {
        let before = code[..start].rsplit('\n').next().unwrap_or_default();
        !before.contains(['"', '/'])
    })
}

struct Calls(Vec<syn::Macro>);

impl VisitMut for Calls {
    fn visit_macro_mut(&mut self, call: &mut syn::Macro) {
        let mut names = call.path.segments.iter().map(|segment| &segment.ident);
        // `pattern!` has only literals, which print well as they are.
        if names.next().is_some_and(|first| first == "rt") && names.all(|name| name != "pattern") {
            self.0.push(call.clone());
            (call.path, call.tokens) = (format_ident!("{STAND_IN}").into(), TokenStream::new());
        }
        visit_mut::visit_macro_mut(self, call);
    }
}

fn print_call(call: &syn::Macro, prepare: Prepare<'_>) -> syn::Result<String> {
    let name = call.path.segments.last().map(|last| last.ident.to_string()).unwrap_or_default();
    match &call.tokens.clone().into_iter().collect::<Vec<_>>()[..] {
        [head @ .., TokenTree::Group(rows)]
            if rows.delimiter() == Delimiter::Brace && is_head(head) =>
        {
            let types = head.split(|token| matches!(token, TokenTree::Ident(word) if word == "as"));
            let print = |ty: &[TokenTree]| {
                Ok(print_type(syn::parse2(ty.iter().cloned().collect())?, prepare))
            };
            let head = types.map(print).collect::<syn::Result<Vec<_>>>()?.join(" as ");
            Ok(format!("rt::{name}!({head} {{\n{}}})", print_rows(rows.stream(), prepare)?))
        }
        _ => print_arguments(&name, call.tokens.clone(), prepare),
    }
}

/// Whether these tokens are a name, with or without `as` and a type after it.
fn is_head(tokens: &[TokenTree]) -> bool {
    matches!(tokens, [_]) || matches!(tokens, [_, TokenTree::Ident(word), ..] if word == "as")
}

/// The lines of some statements, indented one level.
fn print_statements(statements: TokenStream, prepare: Prepare<'_>) -> syn::Result<String> {
    let mut file: syn::File = syn::parse2(quote!(fn f() { #statements }))?;
    prepare(&mut file);
    let printed = prettyplease::unparse(&file);
    let body = printed.strip_prefix("fn f() {\n").and_then(|body| body.strip_suffix("}\n"));
    Ok(body.unwrap_or_default().to_owned())
}

/// On one line.
fn print_type(ty: syn::Type, prepare: Prepare<'_>) -> String {
    let mut file: syn::File = syn::parse_quote!(type T = #ty;);
    prepare(&mut file);
    let printed = prettyplease::unparse(&file);
    let line: String = printed.lines().map(str::trim).collect();
    line.trim_start_matches("type T =").trim_end_matches(';').trim().replace(",>", ">")
}

/// Each row is printed as an assignment whose left side is as wide as the row's pattern.
fn print_rows(rows: TokenStream, prepare: Prepare<'_>) -> syn::Result<String> {
    let (mut patterns, mut statements) = (Vec::new(), TokenStream::new());
    let parse = |input: ParseStream<'_>| {
        while !input.is_empty() {
            let mut pattern = Vec::new();
            while input.parse::<Option<syn::Token![=>]>>()?.is_none() {
                pattern.push(spell(input.parse()?));
            }
            let (pattern, body) = (pattern.join(" "), input.parse::<syn::Expr>()?);
            input.parse::<syn::Token![,]>()?;
            let left = format!("{FILLER:z<width$}", width = pattern.chars().count() + 1);
            let target = format_ident!("{left}");
            // A lone word, such as the variant `None`, is no path, and so must not be qualified.
            let word = syn::parse2::<syn::Ident>(quote!(#body)).ok();
            statements.extend(quote!(#target = #body;));
            patterns.push((format!("    {left} ="), pattern, word));
        }
        Ok(())
    };
    parse.parse2(rows)?;
    let printed = print_statements(statements, prepare)?;
    let (mut text, mut patterns) = (String::new(), patterns.into_iter().peekable());
    let end_row = |text: &mut String| {
        if text.ends_with(";\n") {
            text.replace_range(text.len() - 2.., ",\n");
        }
    };
    for line in printed.split_inclusive('\n') {
        match patterns.next_if(|(left, ..)| line.starts_with(left)) {
            Some((left, pattern, word)) => {
                end_row(&mut text);
                let body = word.map_or(line[left.len()..].to_owned(), |word| format!(" {word};\n"));
                text.push_str(&format!("    {pattern} =>{body}"));
            }
            None => text.push_str(line),
        }
    }
    end_row(&mut text);
    Ok(text)
}

/// A word of a row's pattern, or a list of literals.
fn spell(token: TokenTree) -> String {
    let TokenTree::Group(list) = token else { return token.to_string() };
    let items = list.stream().into_iter().filter(|own| !matches!(own, TokenTree::Punct(_)));
    format!("[{}]", items.map(spell).collect::<Vec<_>>().join(", "))
}

/// Whether the next argument is a type.
fn is_at_type(input: ParseStream<'_>) -> bool {
    let ahead = input.fork();
    if ahead.parse::<syn::Type>().is_err() || !(ahead.is_empty() || ahead.peek(syn::Token![,])) {
        return false;
    }
    // A fork does not mind what is left inside brackets, so `[a, b]` has passed for a slice.
    let (start, mut tokens) = (input.fork(), TokenStream::new());
    while start.cursor() != ahead.cursor()
        && let Ok(token) = start.parse::<TokenTree>()
    {
        tokens.extend([token]);
    }
    syn::parse2::<syn::Type>(tokens).is_ok()
}

/// They are printed as those of a function. A name of the same width stands in for each type.
fn print_arguments(name: &str, tokens: TokenStream, prepare: Prepare<'_>) -> syn::Result<String> {
    let (mut types, mut arguments) = (Vec::new(), Vec::<syn::Expr>::new());
    let parse = |input: ParseStream<'_>| {
        while !input.is_empty() {
            if is_at_type(input) {
                let ty = print_type(input.parse()?, prepare);
                let filler = format_ident!("{}", format!("{FILLER:z<width$}", width = ty.len()));
                arguments.push(syn::parse_quote!(#filler));
                types.push((filler.to_string(), ty));
            } else {
                arguments.push(input.parse()?);
            }
            input.parse::<Option<syn::Token![,]>>()?;
        }
        Ok(())
    };
    parse.parse2(tokens)?;
    let function = format_ident!("rt___{name}");
    let printed = print_statements(quote!(#function(#(#arguments),*)), prepare)?;
    let lines: Vec<&str> =
        printed.lines().map(|line| line.strip_prefix("    ").unwrap_or(line)).collect();
    let mut text = lines.join("\n").replacen(&function.to_string(), &format!("rt::{name}!"), 1);
    // The types come before any argument that has a spec's text in it.
    let mut done = 0;
    for (filler, ty) in types {
        let Some(start) = text[done..].find(&filler).map(|start| done + start) else { break };
        text.replace_range(start..start + filler.len(), &ty);
        done = start + ty.len();
    }
    Ok(text)
}

#[cfg(test)]
mod tests {
    fn printed(source: &str) -> String {
        super::unparse(&mut syn::parse_str(source).unwrap(), &mut |_| {}).unwrap()
    }

    #[test]
    fn a_table_has_a_line_for_each_row() {
        let source =
            r#"rt::object!(A{"a;"=>required(a).or(1),["b","c"]=>ignored,_ if P=>kept(m),});"#;
        let expected = r#"rt::object!(A {
    "a;" => required(a).or(1),
    ["b", "c"] => ignored,
    _ if P => kept(m),
});
"#;
        assert_eq!(printed(source), expected);
    }

    #[test]
    fn arguments_can_be_types_or_expressions() {
        let source = "impl A { rt::newtype!(A,Result<u8,Vec<B>>,each(|r|r.read())); }";
        assert!(
            printed(source)
                .contains("    rt::newtype!(A, Result<u8, Vec<B>>, each(|r| r.read()));\n")
        );
    }

    #[test]
    fn text_that_looks_like_a_stand_in_stays_text() {
        let source = "#[doc = \" __set_aside!()\"] struct A; rt::methods!(A);";
        assert_eq!(printed(source), "/// __set_aside!()\nstruct A;\nrt::methods!(A);\n");
    }
}
