//! Starts the package `laws`, which is apart because it needs the `jsonschema` crate.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::release;

#[derive(clap::Args)]
#[group(id = "laws")]
pub struct Options {
    /// For `laws`: chooses the pairs, and the quick part.
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// For `laws`: test the code of this commit, and not that of the checkout.
    #[arg(long)]
    commit: Option<String>,
    /// For `laws`: only the cases whose description has this text. Repeatable.
    #[arg(long, value_name = "TEXT")]
    only: Vec<String>,
    /// For `laws`: break each law on purpose, in a copy, and see that the test notices.
    #[arg(long)]
    sabotage: bool,
}

/// A fault that is put into the product on purpose, and the cases that must then break a law.
struct Sabotage {
    law: &'static str,
    file: &'static str,
    right: &'static str,
    wrong: &'static str,
    only: &'static str,
}

const SABOTAGES: [Sabotage; 10] = [
    Sabotage {
        law: "Everywhere",
        file: "runtime/src/serializer/input/containers.rs",
        right: "check(v, scope, value);",
        wrong: "let _ = (&mut check, value);",
        only: "[Validate] at [MapValue, Property], Own",
    },
    Sabotage {
        law: "NoLeak",
        file: "runtime/src/serializer/input/property/sides.rs",
        right: "!self.is_seen() || ",
        wrong: "",
        only: "[VisibleAndWritable] at [Property], Own",
    },
    Sabotage {
        law: "NoWriteWithoutRight",
        file: "runtime/src/serializer/input/property/rights.rs",
        right: "self.may_write() && hook(",
        wrong: "self.may_write() || hook(",
        only: "[Writable] at [Property], Own",
    },
    Sabotage {
        law: "Untouched",
        file: "runtime/src/serializer/input/property/values.rs",
        right: "|| mode == Mode::Update ",
        wrong: "",
        only: "[DefaultValue] at [Property], Own",
    },
    Sabotage {
        law: "RoundTrip",
        file: "runtime/src/serializer/input/property/rights.rs",
        right: "&& own.agrees(Question::IsSame)",
        wrong: "&& false",
        only: "[Trim] at [Property], Own",
    },
    Sabotage {
        law: "NoInventedValue",
        file: "runtime/src/serializer/convert/text.rs",
        right: "Ok(self)\n",
        wrong: "Ok(self + \"!\")\n",
        only: "[Nothing] at [Property], Own",
    },
    Sabotage {
        law: "ValidInValidOut",
        file: "runtime/src/serializer/input/result.rs",
        right: "target.presence != Presence::Implied",
        wrong: "target.presence == Presence::Whole",
        only: "[WholeObject] at [Property], Own",
    },
    Sabotage {
        law: "OneVerdict",
        file: "runtime/src/serializer/input/property/rights.rs",
        right: "_ => own.refuse(Fault::new(Code::Required,",
        wrong: "_ => own.refuse(Fault::new(Code::Invalid,",
        only: "[Nothing] at [Property], Own",
    },
    Sabotage {
        law: "InProportion",
        file: "runtime/src/serializer/input/draft.rs",
        right: "self.gaps > before && ",
        wrong: "self.gaps < before && ",
        only: "[Nothing] at [Property], Own",
    },
    Sabotage {
        law: "ExportIsTrue",
        file: "generator/export/objects.rs",
        right: "_ if required.is_empty() => {}",
        wrong: "_ if is_request => {}",
        only: "[Nothing] at [Property], Own",
    },
];

/// The command that tests a checkout. `name` tells the folders apart in which the cases are built.
fn laws(checkout: &Path, name: &str) -> Command {
    let (mut laws, scratch) = (crate::cargo::cargo(), scratch(name));
    laws.args(["run", "--quiet", "--package", "laws", "--"]).current_dir(crate::root());
    laws.arg("--record").arg(scratch.join("record.txt"));
    laws.arg("--checkout").arg(checkout).arg("--scratch").arg(scratch);
    laws
}

fn scratch(name: &str) -> PathBuf {
    crate::root().join("target/scratch").join(name)
}

/// Tells whether no law is broken.
pub fn run(options: &Options, is_quick: bool) -> anyhow::Result<bool> {
    let mut laws = match &options.commit {
        _ if options.sabotage => return notices_each_sabotage(),
        None => laws(&crate::root(), "laws"),
        Some(commit) => {
            let checkout = scratch(&format!("checkout-{commit}"));
            release::extract(commit, &[], &checkout)?;
            laws(&checkout, &format!("laws-{commit}"))
        }
    };
    if is_quick {
        laws.args(["--singles", "50", "--pairs", "20"]);
    }
    laws.arg("--seed").arg(options.seed.to_string()).args(&options.only);
    let all_hold = laws.status()?.success();
    if options.commit.is_some() || !options.only.is_empty() {
        return Ok(all_hold);
    }
    let mut routes = crate::cargo::cargo();
    routes.args(["run", "--quiet", "--package", "laws", "--bin", "routes", "--"]);
    routes.arg("--checkout").arg(crate::root()).arg("--scratch").arg(scratch("laws"));
    routes.arg("--seed").arg(options.seed.to_string()).current_dir(crate::root());
    if is_quick {
        routes.args(["--count", "60"]);
    }
    Ok(routes.status()?.success() && all_hold)
}

fn notices_each_sabotage() -> anyhow::Result<bool> {
    let (checkout, mut are_noticed) = (scratch("checkout-sabotaged"), true);
    release::copy_working_tree(&checkout, &[])?;
    for Sabotage { law, file, right, wrong, only } in SABOTAGES {
        release::replace(&checkout.join(file), right, wrong)?;
        let output = laws(&checkout, "laws-sabotaged")
            .args(["--pairs", "0", only])
            .stderr(Stdio::inherit())
            .output()?;
        let is_noticed = String::from_utf8(output.stdout)?.contains(&format!("FAILED {law} "));
        println!(
            "{law}: {}",
            if is_noticed { "the sabotage is noticed" } else { "FAILED to notice it" }
        );
        are_noticed &= is_noticed;
        std::fs::write(checkout.join(file), std::fs::read(crate::root().join(file))?)?;
    }
    Ok(are_noticed)
}
