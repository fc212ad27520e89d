//! Clients for a few operations of Stripe, OpenAI and Oxide, against a mock on 127.0.0.1.

use std::path::Path;

use specwire::{Config, Edition};

use super::Tally;
use crate::cargo::{self, Scratch};

const MORE_DEPENDENCIES: &str = r#"
axum = { version = "0.8", default-features = false, features = ["http1", "tokio"] }
reqwest-middleware = "0.5"
tokio = { version = "1", features = ["macros", "net", "rt"] }

[features]
default = ["specwire-runtime/reqwest"]
"#;

pub fn run(specs: &Path, edition: Edition) -> anyhow::Result<Tally> {
    let scratch = Scratch::new("sdk", "2024", MORE_DEPENDENCIES)?;
    let (source, own) =
        (scratch.directory.join("src"), crate::root().join("xtask/src/conformance/sdk"));
    let spec = |name: &str| Config::new(specs.join(name));
    for (name, config, operations) in [
        (
            "stripe",
            spec("stripe.yaml").overlay(own.join("stripe.overlay.yaml")),
            ["GetCustomers", "PostCustomers"],
        ),
        ("openai", spec("openai.yaml"), ["createChatCompletion", "createFile"]),
        ("oxide", spec("oxide.json"), ["project_list", "project_create"]),
    ] {
        let config = operations.into_iter().fold(config, Config::only).client(true);
        config.edition(edition).output(source.join(format!("{name}.rs"))).generate()?;
    }
    cargo::write(&source.join("lib.rs"), &std::fs::read_to_string(own.join("calls.rs"))?)?;
    let output = scratch.cargo("test").args(["--lib", "--", "--format", "pretty"]).output()?;
    let (mut tally, text) = (Tally::default(), String::from_utf8_lossy(&output.stdout));
    tally.passed = text.matches("... ok").count();
    if !output.status.success() {
        eprintln!("{text}{}", String::from_utf8_lossy(&output.stderr));
        tally.failures.push("the calls do not pass".to_owned());
    }
    Ok(tally)
}
