//! Generates our code for each schema, and the peers' types from ours.

mod derived;

use std::fmt::Write;
use std::path::{Path, PathBuf};

use specwire::{Config, Edition, Formats, Strings, UnknownFields};

type Outcome = Result<(), Box<dyn std::error::Error>>;

fn main() -> Outcome {
    println!("cargo::rerun-if-env-changed=SPECWIRE_CORPUS");
    let corpus =
        PathBuf::from(std::env::var("SPECWIRE_CORPUS").map_err(|_| "run `cargo xtask bench`")?);
    println!("cargo::rustc-env=SPECWIRE_CORPUS={}", corpus.display());
    let out = PathBuf::from(std::env::var("OUT_DIR")?);
    let spec = |name: &str| Config::new(format!("specs/{name}.yaml")).edition(Edition::Second);
    if cfg!(feature = "large") {
        let large = |name: &str| Config::new(corpus.join(format!("bench/{name}.schema.json")));
        for name in ["twitter", "citm_catalog", "canada"] {
            with_peer(&out, name, large(name))?;
        }
        let compact = large("twitter").strings(Strings::Compact).root_name("Root");
        compact.output(out.join("twitter_compact.rs")).build()?;
        for name in ["books", "events"] {
            Config::new(format!("specs/{name}.yaml")).build()?;
        }
    }
    spec("order").serde(true).build()?;
    if cfg!(feature = "serializer") {
        let modelled = spec("order").overlay("specs/order_model.yaml");
        for (name, overlay) in [("set", "order_settings"), ("unkeyed", "order_unkeyed")] {
            let config = modelled.clone().overlay(format!("specs/{overlay}.yaml"));
            config.output(out.join(format!("{name}.rs"))).build()?;
        }
        modelled.output(out.join("unset.rs")).build()?;
        spec("lines").build()?;
    }
    if cfg!(feature = "service") {
        let served = spec("order").overlay("specs/order_service.yaml").server(true);
        served.clone().output(out.join("routed.rs")).build()?;
        served.overlay("specs/order_model.yaml").output(out.join("modelled.rs")).build()?;
        spec("forms").operations(true).build()?;
    }
    if cfg!(feature = "router") {
        routes(10, &out)?;
        routes(1000, &out)?;
        spec("uploads").server(true).build()?;
    }
    if cfg!(feature = "real") {
        real_documents(&corpus.join("documents"), "real", &out)?;
        real_documents(&std::path::absolute("specs/configs")?, "configs", &out)?;
    }
    if cfg!(feature = "webhooks") {
        let config = Config::new(corpus.join("webhooks/schema.json")).formats(Formats::Ignore);
        with_peer(&out, "webhooks", config)?;
    }
    Ok(())
}

/// A mock with so many paths, each with a parameter.
fn routes(count: usize, out: &Path) -> Outcome {
    let mut text = "openapi: 3.1.0\npaths:\n".to_owned();
    let item = "{parameters: [{name: id, in: path, required: true, schema: {type: integer}}], \
                get: {responses: {204: {description: Found.}}}}";
    (0..count).try_for_each(|index| writeln!(text, "  /things{index}/{{id}}: {item}"))?;
    let spec = out.join(format!("routes_{count}.yaml"));
    std::fs::write(&spec, text)?;
    let config = Config::new(&spec).edition(Edition::Second).server(true).samples(true);
    config.output(spec.with_extension("rs")).generate()?;
    Ok(())
}

fn with_peer(out: &Path, name: &str, config: Config) -> Outcome {
    let ours = out.join(format!("{name}.rs"));
    config.root_name("Root").output(&ours).build()?;
    let theirs = derived::types(&syn::parse_file(&std::fs::read_to_string(&ours)?)?);
    Ok(std::fs::write(ours.with_extension("serde.rs"), theirs)?)
}

/// A module for each folder of a set of documents, and a list of the races.
fn real_documents(folder: &Path, set: &str, out: &Path) -> Outcome {
    let names = std::fs::read_dir(folder)?.map(|entry| Ok(entry?.file_name()));
    let mut names = names.collect::<std::io::Result<Vec<_>>>()?;
    names.sort();
    let (mut modules, mut races) = (String::new(), String::new());
    for (index, name) in names.iter().enumerate() {
        Config::new(folder.join(name).join("schema.json"))
            .edition(Edition::Second)
            .formats(Formats::Ignore)
            .unknown_fields(UnknownFields::Keep)
            .root_name("Root")
            .output(out.join(format!("{set}_{index}.rs")))
            .generate()?;
        writeln!(modules, "mount!({set}_{index});")?;
        write!(races, "race::<{set}_{index}::Root>({:?}),", folder.join(name))?;
    }
    let list = format!("{modules}fn {set}() -> Vec<Times> {{ vec![{races}] }}");
    Ok(std::fs::write(out.join(format!("{set}.rs")), list)?)
}
