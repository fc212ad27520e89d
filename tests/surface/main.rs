//! What the crates offer, and how their modules depend on each other.

mod listing;
mod modules;

use std::collections::BTreeSet;
use std::fs;

use modules::Crate;

/// All that is public is permanent, so a review must see it. `SURFACE=overwrite` pins it anew.
#[test]
fn the_public_api_is_as_its_snapshot_has_it() {
    for (root, name) in [("runtime/src/lib.rs", "runtime"), ("generator/lib.rs", "generator")] {
        let (path, listed) = (format!("tests/surface/{name}.txt"), listing::of(&Crate::read(root)));
        if std::env::var_os("SURFACE").is_some_and(|value| value == "overwrite") {
            fs::write(&path, &listed).unwrap();
        }
        let pinned = fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
        let diff = similar::TextDiff::from_lines(&pinned, &listed).unified_diff().to_string();
        assert!(diff.is_empty(), "{path} differs:\n{diff}");
    }
}

#[test]
fn each_layer_of_the_runtime_uses_only_those_before_it() {
    const LAYERS: [&str; 4] = ["json", "serializer", "http", "compat"];
    let layer =
        |module: &[String]| LAYERS.iter().position(|own| module.starts_with(&[own.to_string()]));
    let runtime = Crate::read("runtime/src/lib.rs");
    let mut seen = BTreeSet::new();
    for (user, used) in runtime.uses() {
        if let Some((upper, lower)) = layer(&user).zip(layer(&used)) {
            assert!(lower <= upper, "{} uses {}", user.join("::"), used.join("::"));
            seen.insert((upper, lower));
        }
    }
    assert!(seen.is_superset(&[(1, 0), (2, 0), (2, 1), (3, 1)].into()), "{seen:?}");
}

#[test]
fn the_stages_of_the_generator_have_no_circle() {
    let uses = Crate::read("generator/lib.rs").uses();
    let tops = uses.iter().filter_map(|(user, used)| Some((user.first()?, used.first()?)));
    let mut left: BTreeSet<_> = tops.filter(|(user, used)| user != used).collect();
    assert!(left.len() > 50);
    // An import is on no circle if nothing leads to its user, or nothing on from what it uses.
    while let Some(&end) = left.iter().find(|(user, used)| {
        left.iter().all(|other| other.0 != *used) || left.iter().all(|other| other.1 != *user)
    }) {
        left.remove(&end);
    }
    assert!(left.is_empty(), "{left:?}");
}

#[test]
fn generated_code_calls_nothing_that_is_only_for_earlier_releases() {
    let (mut old, mut current) = (BTreeSet::new(), BTreeSet::new());
    for (module, name) in Crate::read("runtime/src/lib.rs").public_names() {
        let is_old = module.first().is_some_and(|top| top == "compat");
        if is_old { &mut old } else { &mut current }
            .insert(name.trim_start_matches("__").to_owned());
    }
    assert!(old.contains("read_methods") && old.contains("take_required"));
    let files = modules::files("generated".as_ref()).into_iter().map(fs::read_to_string);
    let code: String = files.map(Result::unwrap).collect();
    let after = |start| {
        let is_in_name = |letter: char| letter.is_alphanumeric() || letter == '_';
        code.split(start).skip(1).filter_map(move |rest| {
            let (name, rest) = rest.split_at(rest.find(|letter| !is_in_name(letter))?);
            (start == "rt::" || rest.starts_with(['(', ':'])).then_some(name)
        })
    };
    let called: BTreeSet<&str> = after("rt::").chain(after(".")).collect();
    // These are also the names of the standard library's methods, or of generated ones.
    let is_common = |name: &&String| matches!(name.as_str(), "bulk" | "check" | "gather" | "into");
    let only_old = old.difference(&current).filter(|name| !is_common(name));
    let found: Vec<&String> = only_old.filter(|name| called.contains(name.as_str())).collect();
    assert!(found.is_empty(), "{found:?}");
}
