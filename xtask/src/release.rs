//! Runs the tests and the example of a release against today's runtime and generator.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use anyhow::{Context, ensure};
use specwire::Project;

use crate::cargo::{cargo, output};

struct Release {
    commit: &'static str,
    /// Its test targets. `manual` is not among them: it compares the docs with private sources.
    tests: &'static [&'static str],
    corrections: &'static [Correction],
}

/// An assertion of a release that pinned a wrong result, or what no program can depend on.
struct Correction {
    since: Stage,
    file: &'static str,
    wrong: &'static str,
    right: &'static str,
}

#[derive(Clone, Copy, PartialEq)]
enum Stage {
    /// Today's generator and runtime, with the release's generated code.
    AsCommitted,
    GeneratedAnew,
}

const RELEASES: [Release; 2] = [FIRST, SECOND];

/// The export had schemas that no operation used, and the tests looked at those.
const UNUSED_SCHEMAS: Correction = Correction {
    since: Stage::AsCommitted,
    file: "tests/generator/export.rs",
    wrong: "    patch:\n      operationId: changePet",
    right: r##"    post:
      requestBody: &pet {content: {application/json: {schema: {$ref: "#/components/schemas/Pet"}}}}
      responses: {201: *pet}
    patch:
      operationId: changePet"##,
};

const FIRST: Release = Release {
    commit: "ac05653",
    tests: &["compile_errors", "frozen", "generated_code", "generator", "quickstart", "recipes"],
    corrections: &[
        // A PUT gave a hidden property its default again, so whoever replaced a post became its
        // owner.
        Correction {
            since: Stage::GeneratedAnew,
            file: "tests/recipes/writes.rs",
            wrong: r#"("draft", "c", 2, Timestamp::UNIX_EPOCH)"#,
            right: r#"("draft", "c", 1, Timestamp::UNIX_EPOCH)"#,
        },
        UNUSED_SCHEMAS,
        // In OpenAPI, a `type` that cannot be read stopped the whole spec.
        Correction {
            since: Stage::AsCommitted,
            file: "tests/generator/diagnostics.rs",
            wrong: "error: unknown type `strnig`",
            right: "warning: unknown type `strnig`; the value's type is not checked",
        },
        // Two tests had such a `type` as their sample of a bad spec.
        Correction {
            since: Stage::AsCommitted,
            file: "tests/generator/command.rs",
            wrong: "name: {type: text}",
            right: "name: {minLength: -1}",
        },
        Correction {
            since: Stage::AsCommitted,
            file: "tests/generator/command.rs",
            wrong: "a: {type: text}",
            right: "a: {minLength: -1}",
        },
        // A comma in a part of a form split it, so "Paris, France" became two cities.
        Correction {
            since: Stage::GeneratedAnew,
            file: "tests/generated_code/operations.rs",
            wrong: "assert_eq!(json_of(&form.unwrap()), expected);",
            right: r#"let mut expected = expected;
                expected["plain"] = json!(["a,b"]);
                assert_eq!(json_of(&form.unwrap()), expected);"#,
        },
        // This one looked for each method in the generated text. Those that every type has are now
        // declared by macros, so the frozen program is compiled with new output instead.
        Correction {
            since: Stage::AsCommitted,
            file: "tests/frozen/main.rs",
            wrong: r#"line.starts_with("pub ")"#,
            right: r#"line.starts_with("pub ") && !line.contains("fn ") && !line.contains("const VALUES")"#,
        },
        // These two looked at the layout of the generated text, which now has tables.
        Correction {
            since: Stage::AsCommitted,
            file: "tests/generator/overlays.rs",
            wrong: r##"r#"&["x", "y", "z", "v", "w"]"#"##,
            right: r#""X,\n        Y,\n        Z,\n        V,\n        W,""#,
        },
        Correction {
            since: Stage::AsCommitted,
            file: "tests/generator/hostile_specs.rs",
            wrong: "let arguments = call",
            right: r#"if call.path.segments.last().is_some_and(|name| name.ident != "pattern") {
                return call.tokens = Default::default();
            }
            let arguments = call"#,
        },
        // Which lints are allowed now depends on the spec's prose.
        Correction {
            since: Stage::AsCommitted,
            file: "tests/generator/hostile_specs.rs",
            wrong: r#"!attribute.path().is_ident("doc")"#,
            right: r#"!attribute.path().is_ident("doc") && !attribute.path().is_ident("allow")"#,
        },
        // The command printed a dependency on a registry that does not have the crate.
        Correction {
            since: Stage::AsCommitted,
            file: "tests/generator/command.rs",
            wrong: r#"specwire-runtime = { version = "0.1", features = ["time"] }"#,
            right: r#"runtime", features = ["time"] }"#,
        },
    ],
};

const SECOND: Release = Release {
    commit: "c809bc6",
    tests: &[
        "compile_errors",
        "contract",
        "frozen",
        "generated_code",
        "generator",
        "quickstart",
        "recipes",
    ],
    corrections: &[
        // This one read the runtime's sources, to look for names in their text. Compiling the frozen
        // program with new output shows more.
        Correction {
            since: Stage::AsCommitted,
            file: "tests/frozen/main.rs",
            wrong: r#"line.starts_with("pub ")"#,
            right: r#"line.starts_with("pub ") && line.is_empty()"#,
        },
        UNUSED_SCHEMAS,
        // This one compared its own table with the manual's, which has gained types.
        Correction {
            since: Stage::AsCommitted,
            file: "tests/recipes/field_types.rs",
            wrong: "fn the_manual_has",
            right: "#[ignore] fn the_manual_has",
        },
        // The router had a fallback of its own, so merging it could panic. Without one, `nest` leaves
        // unknown paths to the outer router.
        Correction {
            since: Stage::AsCommitted,
            file: "tests/contract/main.rs",
            wrong: r#".nest("/v1", router)"#,
            right: r#".nest_service("/v1", router)"#,
        },
        // RFC 6750 asks for a parameter in a Bearer challenge.
        Correction {
            since: Stage::AsCommitted,
            file: "tests/contract/security.rs",
            wrong: "Bearer | Basic",
            right: r#"Bearer realm="api" | Basic"#,
        },
        // A stream that had said `[DONE]` was still waited for.
        Correction {
            since: Stage::AsCommitted,
            file: "tests/contract/streams.rs",
            wrong: "now_or_never().is_none());",
            right: "now_or_never().unwrap().is_none());",
        },
        // OpenAPI 3.2 says that a cookie in the style `form` is percent-encoded.
        Correction {
            since: Stage::GeneratedAnew,
            file: "tests/contract/calls.rs",
            wrong: r#"assert!(refusal(&request).starts_with("cannot write /text: a cookie"));"#,
            right: "assert!(client().request(&request).is_ok());",
        },
        // These two warned of what is now supported.
        Correction {
            since: Stage::AsCommitted,
            file: "tests/generator/endpoints.rs",
            wrong: "/a/{{id+}}",
            right: "/{{id+}}/a",
        },
        Correction {
            since: Stage::AsCommitted,
            file: "tests/generator/endpoints.rs",
            wrong: r#"(format!("/{{id}}/{{id}}: {{get: {{{id}}}}}"), "the path has `{id}` twice"),"#,
            right: "",
        },
        // This one looked at the layout: a client's setters stand beside their structs.
        Correction {
            since: Stage::AsCommitted,
            file: "tests/generator/endpoints.rs",
            wrong: "both.contains(items.trim_end().trim_end_matches('}'))",
            right: r#"items.trim_end().trim_end_matches('}').split("\n\n").all(|own| both.contains(own))"#,
        },
        // The methods of a serializer are now written out.
        Correction {
            since: Stage::GeneratedAnew,
            file: "tests/generated_code/shapes.rs",
            wrong: "count() <= 200",
            right: "count() < 350",
        },
    ],
};

/// The projects whose output is committed, as far as a release has them.
const PROJECTS: [&str; 5] =
    ["specs", "examples/bookshop", "tests/frozen", "tests/frozen/second", "tests/frozen/third"];

/// What users of a release wrote or generated.
const USERS_FILES: [&str; 5] = ["examples", "generated", "runtime/tests", "specs", "tests"];

/// Tells whether all tests pass. The quick run takes the last release, which has the frozen projects
/// of the earlier ones.
pub fn run(is_quick: bool) -> anyhow::Result<bool> {
    for release in &RELEASES[if is_quick { RELEASES.len() - 1 } else { 0 }..] {
        // Not under `target`, whose paths trybuild leaves as they are in the compiler's messages.
        let directory = tempfile::tempdir()?;
        let tree = directory.path();
        write_todays_tree_with(release, tree)?;
        for stage in [Stage::AsCommitted, Stage::GeneratedAnew] {
            if stage == Stage::GeneratedAnew {
                println!("{}: generated anew", release.commit);
                let projects = PROJECTS.map(|folder| tree.join(folder).join("specwire.toml"));
                for project in projects.iter().filter(|project| project.exists()) {
                    Project::load(project)?.generate()?;
                }
            } else {
                println!("{}: as committed", release.commit);
            }
            for own in release.corrections.iter().filter(|own| own.since == stage) {
                replace(&tree.join(own.file), own.wrong, own.right)?;
            }
            if !passes(release, tree, is_quick)? {
                return Ok(false);
            }
        }
    }
    Ok(true)
}

/// Writes some folders of a commit into a directory; with no `paths`, all of it.
pub fn extract(commit: &str, paths: &[&str], directory: &Path) -> anyhow::Result<()> {
    fs::create_dir_all(directory)?;
    let mut archive = git().args(["archive", commit]).args(paths).stdout(Stdio::piped()).spawn()?;
    let files = archive.stdout.take().context("git has no output")?;
    let unpacked = Command::new("tar").arg("-xm").current_dir(directory).stdin(files).status()?;
    ensure!(
        archive.wait()?.success() && unpacked.success(),
        "cannot take {commit} from git; a shallow clone needs `git fetch --unshallow`"
    );
    Ok(())
}

fn git() -> Command {
    let mut git = Command::new("git");
    git.current_dir(crate::root());
    git
}

/// Copies the files that git has or would add, but for those in some folders.
pub fn copy_working_tree(tree: &Path, except: &[&str]) -> anyhow::Result<()> {
    let files =
        output(git().args(["ls-files", "-z", "--cached", "--others", "--exclude-standard"]))?;
    for file in files.split_terminator('\0').map(Path::new) {
        let (from, to) = (crate::root().join(file), tree.join(file));
        if from.is_file() && !except.iter().any(|folder| file.starts_with(folder)) {
            to.parent().map(fs::create_dir_all).transpose()?;
            fs::copy(from, to)?;
        }
    }
    Ok(())
}

fn write_todays_tree_with(release: &Release, tree: &Path) -> anyhow::Result<()> {
    copy_working_tree(tree, &USERS_FILES)?;
    extract(release.commit, &USERS_FILES, tree)?;
    // The two trees share a target directory for their dependencies. With a version of its own,
    // Cargo cannot take what it has built from one tree for the other's.
    let version = "[workspace.package]\nversion = \"";
    let manifest = fs::read_to_string(tree.join("Cargo.toml"))?;
    let (_, rest) = manifest.split_once(version).context("the workspace has no version")?;
    let number = rest.split('"').next().unwrap_or(rest);
    replace(
        &tree.join("Cargo.toml"),
        &format!("{version}{number}"),
        &format!("{version}{number}+{}", release.commit),
    )?;
    Ok(())
}

pub fn replace(path: &Path, old: &str, new: &str) -> anyhow::Result<()> {
    let text = fs::read_to_string(path)?;
    ensure!(text.matches(old).count() == 1, "{} must have this just once: {old}", path.display());
    Ok(fs::write(path, text.replace(old, new))?)
}

fn passes(release: &Release, tree: &Path, is_quick: bool) -> anyhow::Result<bool> {
    let mut test = cargo();
    test.args(["test", "--quiet", "--no-fail-fast", "--workspace", "--all-features"]);
    let of_members =
        ["runtime/tests", "examples/bookshop/tests"].map(|folder| fs::read_dir(tree.join(folder)));
    for entry in of_members.into_iter().collect::<Result<Vec<_>, _>>()?.into_iter().flatten() {
        let path = entry?.path();
        if path.extension().is_some_and(|extension| extension == "rs") {
            test.arg("--test").args(path.file_stem());
        }
    }
    let is_wanted = |name: &&&str| !is_quick || **name != "compile_errors";
    test.args(release.tests.iter().filter(is_wanted).flat_map(|name| ["--test", name]));
    // The wording of a compile error may change. A program that starts to compile still fails.
    test.env("TRYBUILD", "overwrite");
    test.env("CARGO_TARGET_DIR", crate::root().join("target")).current_dir(tree);
    Ok(test.status()?.success())
}
