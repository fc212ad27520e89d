//! Generates our code for each schema, and the peers' types from ours.

mod derived;

use std::path::{Path, PathBuf};

use specwire::{Config, Formats};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-env-changed=SPECWIRE_CORPUS");
    let corpus =
        PathBuf::from(std::env::var("SPECWIRE_CORPUS").map_err(|_| "run `cargo xtask bench`")?);
    println!("cargo::rustc-env=SPECWIRE_CORPUS={}", corpus.display());
    for name in ["twitter", "citm_catalog", "canada"] {
        with_peer(name, Config::new(corpus.join(format!("bench/{name}.schema.json"))))?;
    }
    for name in ["books", "events", "order"] {
        Config::new(format!("specs/{name}.yaml")).build()?;
    }
    Config::new("specs/forms.yaml").operations(true).build()?;
    if cfg!(feature = "webhooks") {
        with_peer(
            "webhooks",
            Config::new(corpus.join("webhooks/schema.json")).formats(Formats::Ignore),
        )?;
    }
    Ok(())
}

fn with_peer(name: &str, config: Config) -> Result<(), Box<dyn std::error::Error>> {
    let out_dir = std::env::var("OUT_DIR")?;
    let ours = Path::new(&out_dir).join(format!("{name}.rs"));
    config.root_name("Root").output(&ours).build()?;
    let theirs = derived::types(&syn::parse_file(&std::fs::read_to_string(&ours)?)?);
    Ok(std::fs::write(ours.with_extension("serde.rs"), theirs)?)
}
