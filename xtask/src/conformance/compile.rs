//! Real specs: do they generate, and does the code compile without a warning?

use std::fmt::Write;
use std::path::{Path, PathBuf};

use serde_json::Value;
use specwire::{Config, Edition};

use super::{Tally, entries, file_name};
use crate::cargo::{self, Scratch};

#[derive(Clone, Copy, PartialEq)]
pub enum Lints {
    Rustc,
    /// Those of clippy and rustdoc too.
    All,
}

/// What is generated for the operations.
#[derive(Clone, Copy, PartialEq)]
pub enum Extent {
    Types,
    /// A program also builds each router, which needs all its code compiled and linked.
    ServerAndClient,
}

/// The ten thousand operations of the largest specs are too many for one run of the compiler.
const MAX_OPERATIONS: usize = 2000;

/// A spec with its operations. If it has too many: its schemas, and its operations in slices.
fn libraries(spec: &Path, extent: Extent) -> anyhow::Result<Vec<(String, Config)>> {
    let is_foreign = |character: char| !character.is_ascii_alphanumeric();
    let name = format!("s_{}", file_name(spec).to_lowercase().replace(is_foreign, "_"));
    let document: Value = serde_json::from_slice(&std::fs::read(spec)?).unwrap_or_default();
    let operations: Vec<&str> = members(&document["paths"])
        .flat_map(members)
        .filter_map(|operation| operation["operationId"].as_str().or(operation["tags"][0].as_str()))
        .collect();
    let has_both = extent == Extent::ServerAndClient;
    let config = || Config::new(spec).operations(true).server(has_both).client(has_both);
    if operations.len() <= MAX_OPERATIONS {
        return Ok(vec![(name, config())]);
    }
    let slices = operations.chunks(MAX_OPERATIONS).enumerate().map(|(index, slice)| {
        (format!("{name}_{index}"), slice.iter().copied().fold(config(), Config::only))
    });
    Ok(slices.chain([(name.clone(), Config::new(spec))]).collect())
}

fn members(object: &Value) -> impl Iterator<Item = &Value> {
    object.as_object().into_iter().flat_map(serde_json::Map::values)
}

/// Each spec is a library of its own, in one package.
pub fn all(
    part: &str,
    directory: &Path,
    lints: Lints,
    extent: Extent,
    edition: Edition,
) -> anyhow::Result<Tally> {
    let scratch = Scratch::new(part, "2024", "")?;
    let mut tally = Tally::default();
    let (mut targets, mut generated, mut warnings) = (String::new(), Vec::new(), 0);
    let specs: anyhow::Result<Vec<_>> =
        entries(directory)?.iter().map(|spec| libraries(spec, extent)).collect();
    for (name, config) in specs?.into_iter().flatten() {
        match config
            .edition(edition)
            .output(scratch.directory.join(format!("specs/{name}/api.rs")))
            .generate()
        {
            Ok(report) => {
                warnings += report.warnings().count();
                cargo::write(
                    &scratch.directory.join(format!("specs/{name}/lib.rs")),
                    "#![deny(warnings)]\npub mod api;\n",
                )?;
                writeln!(
                    targets,
                    "[[example]]\nname = \"{name}\"\npath = \"specs/{name}/lib.rs\"\ncrate-type = [\"lib\"]\n"
                )?;
                let folder = scratch.directory.join("specs").join(&name);
                let program =
                    super::routers::program(&std::fs::read_to_string(folder.join("api.rs"))?)?;
                if let Some(program) = &program {
                    cargo::write(&folder.join("main.rs"), program)?;
                    writeln!(
                        targets,
                        "[[bin]]\nname = \"{name}_router\"\npath = \"specs/{name}/main.rs\"\n"
                    )?;
                }
                generated.push((name, program.is_some()));
            }
            Err(specwire::Error::Invalid(faults)) => {
                let first = faults.iter().find(|fault| fault.is_error());
                tally.failures.push(format!(
                    "{name}: {}",
                    first.map(ToString::to_string).unwrap_or_default()
                ));
            }
            Err(other) => return Err(other.into()),
        }
    }
    let scratch = Scratch::new(part, "2024", &targets)?;
    let tools: &[&str] = if lints == Lints::All { &["clippy", "doc"] } else { &["check"] };
    let command = |tool: &str| {
        let mut command = scratch.cargo(tool);
        command.args((tool == "doc").then_some("--no-deps"));
        command
    };
    // All at once uses every core. After that, each by itself is only a look at the outcome.
    for tool in tools {
        command(tool).args(["--examples", "--keep-going"]).output()?;
    }
    command("build").args(["--bins", "--keep-going"]).output()?;
    for (name, has_router) in &generated {
        let mut runs: Vec<_> =
            tools.iter().map(|tool| (*tool, "--example", name.clone())).collect();
        runs.extend(has_router.then(|| ("run", "--bin", format!("{name}_router"))));
        let mut outcome = Ok(());
        for (tool, kind, target) in runs {
            let output = command(tool).args([kind, &target]).output()?;
            if !output.status.success() || !output.stderr.is_empty() {
                outcome = Err(format!(
                    "{name}: cargo {tool}: {}",
                    String::from_utf8_lossy(&output.stderr)
                ));
                break;
            }
        }
        tally.count(outcome);
    }
    let built = generated.iter().filter(|(_, has_router)| *has_router).count();
    tally
        .remarks
        .extend((built > 0).then(|| format!("{built} have a router, which a program has built")));
    tally.remarks.push(format!("{warnings} warnings about the specs"));
    Ok(tally)
}

/// Under 1% of the properties may be `Value` where the schema is not free-form.
pub fn precision(directories: &[PathBuf], edition: Edition) -> anyhow::Result<Tally> {
    let mut tally = Tally::default();
    let (mut all_fields, mut all_lost) = (0, 0);
    let output = crate::root().join("target/scratch/precision.rs");
    for spec in directories
        .iter()
        .map(|directory| entries(directory))
        .collect::<anyhow::Result<Vec<_>>>()?
        .concat()
    {
        let report =
            Config::new(&spec).edition(edition).output(&output).explain(true).generate()?;
        let lost = report.notes().filter(|note| !note.message().ends_with("free-form")).count();
        let code = std::fs::read_to_string(&output)?;
        let is_field = |line: &&str| {
            line.trim_start()
                .strip_prefix("pub ")
                .and_then(|rest| rest.split(' ').next())
                .is_some_and(|name| name.ends_with(':'))
        };
        let fields = code.lines().filter(is_field).count();
        tally.remarks.push(format!(
            "{}: {lost} of {fields} fields, and {} free-form places",
            file_name(&spec),
            report.notes().count() - lost
        ));
        all_fields += fields;
        all_lost += lost;
    }
    let summary = format!("{all_lost} of {all_fields} fields have a shape and became Value");
    tally.count(if all_lost * 100 < all_fields { Ok(()) } else { Err(summary.clone()) });
    tally.remarks.push(summary);
    Ok(tally)
}
