//! The manual is true: its examples are taken from code that the tests compile, its references
//! are complete, and its links lead somewhere.

use std::fs;
use std::path::{Path, PathBuf};

use pulldown_cmark::{CodeBlockKind, Event, Parser, Tag};

fn files(path: &Path) -> Vec<PathBuf> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|entry| files(&entry.unwrap().path())).collect(),
        Err(_) => vec![path.to_owned()],
    }
}

fn texts(roots: &[&str]) -> Vec<(PathBuf, String)> {
    let paths = roots.iter().flat_map(|root| files(root.as_ref()));
    paths.map(|path| (path.clone(), fs::read_to_string(path).unwrap())).collect()
}

/// Without white space, YAML's comments, and the marks of doc comments, so that a doctest counts.
fn squeezed(code: &str) -> String {
    let lines = code.lines().map(str::trim).filter(|line| !line.starts_with("# "));
    let unmarked = lines.map(|line| line.trim_start_matches("//!").trim_start_matches("///"));
    unmarked.flat_map(str::split_whitespace).collect()
}

/// A block whose language has more words after it is run by `cargo xtask follow` instead.
#[test]
fn each_paragraph_of_an_example_is_in_a_spec_a_test_or_a_doctest() {
    let sources = texts(&[
        "docs/tutorial.md",
        "specs",
        "tests",
        "examples/bookshop/src",
        "examples/bookshop/tests",
        "examples/databases/tests",
        "generator",
        "runtime/src",
        "xtask/src/conformance/sdk",
    ]);
    let known: String = sources.iter().map(|(_, text)| squeezed(text)).collect();
    let mut paragraphs = 0;
    for (page, text) in texts(&["README.md", "docs"]) {
        let events: Vec<Event> = Parser::new(&text).collect();
        for pair in events.windows(2) {
            if let [
                Event::Start(Tag::CodeBlock(CodeBlockKind::Fenced(language))),
                Event::Text(code),
            ] = pair
                && matches!(&**language, "rust" | "yaml")
            {
                for paragraph in code.split("\n\n") {
                    assert!(known.contains(&squeezed(paragraph)), "{page:?} has:\n{paragraph}");
                    paragraphs += 1;
                }
            }
        }
    }
    assert!(paragraphs > 100);
}

#[test]
fn each_link_leads_to_a_file() {
    for (page, text) in texts(&["README.md", "CONTRIBUTING.md", "docs"]) {
        for event in Parser::new(&text) {
            if let Event::Start(Tag::Link { dest_url, .. }) = event {
                let file = dest_url.split('#').next().unwrap();
                assert!(page.with_file_name(file).exists(), "{page:?} links to {dest_url}");
            }
        }
    }
}

/// Each name that a source has between two marks is on a page, as code.
fn assert_documented(sources: &[&str], (before, after): (&str, &str), page: &str) {
    let page = fs::read_to_string(page).unwrap();
    for (source, text) in texts(sources) {
        let lines = text.lines().filter_map(|line| line.split_once(after)?.0.rsplit_once(before));
        let names: Vec<&str> = lines.map(|(_, name)| name).collect();
        assert!(!names.is_empty(), "{source:?} has no names");
        for name in names {
            assert!(page.contains(&format!("`{name}`")), "`{name}` of {source:?} is missing");
        }
    }
}

#[test]
fn the_references_have_every_setting_and_code() {
    let settings = ["generator/schema/settings/mod.rs", "generator/schema/settings/compound.rs"];
    assert_documented(&settings, ("\"", "\" => "), "docs/x-serializer.md");
    assert_documented(&["runtime/src/json/errors/code.rs"], (" = \"", "\","), "docs/errors.md");
}

#[test]
fn the_reference_has_every_option() {
    let help = assert_cmd::cargo::cargo_bin_cmd!("specwire").args(["generate", "-h"]).unwrap();
    let (help, page) =
        (String::from_utf8(help.stdout).unwrap(), include_str!("../docs/options.md"));
    for flag in
        help.split([' ', ',', '\n']).filter(|word| word.starts_with("--") && *word != "--help")
    {
        assert!(page.contains(&format!("`{flag}")), "{flag} is missing");
    }
}
