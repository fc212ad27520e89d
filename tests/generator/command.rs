//! `generate`, `check` and `init`, and what they do to files.

use crate::workspace::{Workspace, assert_has, openapi};

fn spec(property: &str) -> String {
    openapi(
        "3.1.0",
        &format!("Pet: {{type: object, properties: {{{property}}}}}\nToy: {{type: string}}"),
    )
}

#[test]
fn check_prints_a_diff_and_the_command_that_mends_it() {
    let workspace = Workspace::with("api.yaml", spec("name: {type: string}"));
    assert_has(&workspace.run("check api.yaml -o api.rs").stdout, &["api.rs is missing"]);
    let (before, _) = workspace.generate("");
    assert_eq!(workspace.run("check api.yaml -o api.rs").status, 0);

    workspace.write("api.yaml", spec("name: {type: integer}"));
    let run = workspace.run("check api.yaml -o api.rs");
    assert_eq!((run.status, workspace.read("api.rs")), (1, before));
    assert_has(
        &run.stdout,
        &[
            "-        pub name: Option<String>,",
            "+        pub name: Option<i64>,",
            "specwire generate api.yaml -o api.rs",
        ],
    );
}

#[test]
fn a_crlf_checkout_and_rustfmt_leave_check_green() {
    let workspace =
        Workspace::with("api.yaml", spec("name: {type: string, pattern: 'a+b', maxLength: 9}"));
    workspace.generate("");
    assert!(
        std::process::Command::new("rustfmt")
            .arg(workspace.path("api.rs"))
            .status()
            .unwrap()
            .success()
    );
    workspace.write("api.rs", workspace.read("api.rs").replace('\n', "\r\n"));
    assert_eq!(workspace.run("check api.yaml -o api.rs").status, 0);
}

#[test]
fn an_unchanged_file_is_not_touched_and_a_bad_spec_leaves_the_old_one() {
    let workspace = Workspace::with("api.yaml", spec("name: {type: string}"));
    let (before, _) = workspace.generate("");
    let file = std::fs::File::options().write(true).open(workspace.path("api.rs")).unwrap();
    file.set_modified(std::time::UNIX_EPOCH).unwrap();
    workspace.generate("");
    workspace.write("api.yaml", spec("name: {minLength: -1}"));
    assert_eq!(workspace.run("generate api.yaml -o api.rs").status, 2);
    assert_eq!(workspace.read("api.rs"), before);
    assert_eq!(
        workspace.path("api.rs").metadata().unwrap().modified().unwrap(),
        std::time::UNIX_EPOCH
    );
}

#[test]
fn the_spec_itself_is_never_overwritten() {
    let workspace = Workspace::with("api.yaml", spec(""));
    assert_eq!(workspace.run("generate api.yaml -o ./api.yaml").status, 2);
    assert_eq!(workspace.read("api.yaml"), spec(""));
}

#[test]
fn init_starts_a_project_and_names_the_features() {
    let workspace = Workspace::with("openapi.yaml", spec("born: {type: string, format: date}"));
    let runtime = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("runtime");
    let line = &format!(r#"specwire-runtime = {{ path = {runtime:?}, features = ["time"] }}"#);
    assert_has(&workspace.run("init").stdout, &[line]);
    assert_has(&workspace.run("generate").stdout, &["wrote src/openapi.rs", line]);
    assert_eq!((workspace.run("check").status, workspace.run("init").status), (0, 2));
}

#[test]
fn init_leads_to_code_even_with_no_spec_or_one_whose_name_no_module_can_have() {
    let workspace = Workspace::with("notes.txt", "");
    assert_has(&workspace.run("init").stdout, &["and openapi.yaml", "`mod openapi;`"]);
    assert_has(&workspace.run("generate").stdout, &["wrote src/openapi.rs"]);
    for name in ["2024-shop.yaml", "main.yaml", "type.yaml"] {
        let workspace = Workspace::with(name, spec(""));
        assert_has(&workspace.run(&format!("init {name}")).stdout, &["`mod api;`"]);
    }
}

#[test]
fn a_project_is_written_whole_or_not_at_all() {
    let workspace = Workspace::with("good.yaml", spec(""));
    workspace.write("bad.yaml", spec("a: {minLength: -1}"));
    workspace.write(
        "specwire.toml",
        "output-dir = 'out'\n[[spec]]\ninput = 'good.yaml'\n[[spec]]\ninput = 'bad.yaml'\n",
    );
    assert_eq!(workspace.run("generate").status, 2);
    assert!(!workspace.path("out").exists());
}

#[test]
fn left_over_files_are_noticed_and_only_generated_ones_removed() {
    let workspace = Workspace::with("api.yaml", spec(""));
    workspace.write("specwire.toml", "output-dir = 'out'\n[[spec]]\ninput = 'api.yaml'\n");
    workspace.run("generate");
    workspace.write("out/old.rs", workspace.read("out/api.rs"));
    workspace.write("out/mine.rs", "fn mine() {}");
    let run = workspace.run("check");
    assert_eq!(run.status, 1);
    assert_has(&run.stdout, &["old.rs is left over", "mine.rs is left over"]);
    workspace.run("generate");
    assert_eq!(
        (workspace.path("out/old.rs").exists(), workspace.path("out/mine.rs").exists()),
        (false, true)
    );
}

#[test]
fn only_narrows_the_output_and_split_parts_follow_it() {
    let workspace = Workspace::with("api.yaml", spec(""));
    workspace.generate("--split");
    assert!(workspace.path("api/toy.rs").exists());
    let (main, _) = workspace.generate("--split --only Pet");
    assert!(main.contains(r#"include!("api/pet.rs");"#) && !workspace.path("api/toy.rs").exists());
    assert_has(
        &workspace.run("generate api.yaml -o api.rs --only Pat").stderr,
        &["did you mean `Pet`?"],
    );
}

#[test]
fn explain_lists_what_became_value() {
    let run =
        Workspace::with("api.yaml", spec("notes: {}")).run("generate api.yaml -o api.rs --explain");
    assert_has(
        &run.stdout,
        &["`Value` at Pet/properties/notes: the schema is free-form", "api.yaml:4:"],
    );
}

#[test]
fn bad_usage_has_status_2() {
    let workspace = Workspace::with("api.yaml", spec(""));
    for arguments in [
        "generate",
        "generate api.yaml",
        "generate none.yaml -o a.rs",
        "generate api.yaml -o a.rs --formats some",
    ] {
        assert_eq!(workspace.run(arguments).status, 2, "{arguments}");
    }
}

#[test]
fn the_edition_is_a_flag_and_a_key_and_the_first_by_default() {
    let schemas =
        "Pet: {type: object, x-serializer: {create: {}}, properties: {name: {type: string}}}";
    let workspace = Workspace::with("api.yaml", openapi("3.1.0", schemas));
    let [unsaid, first, second] =
        ["", "--edition 1", "--edition 2"].map(|flag| workspace.generate(flag).0);
    assert_eq!(unsaid, first);
    assert_ne!(first, second);

    let config = |edition| {
        format!(
            "version = 1\n[[spec]]\ninput = 'api.yaml'\noutput = 'api.rs'\nedition = {edition}\n"
        )
    };
    workspace.write("specwire.toml", config(2));
    assert_eq!(workspace.run("check").status, 0);
    workspace.write("specwire.toml", config(3));
    let run = workspace.run("check");
    assert_eq!(run.status, 2);
    assert_has(&run.stderr, &["specwire.toml:5", "1", "2"]);
}
