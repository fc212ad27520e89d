//! Tests the laws through the running router, on specs that are built by program from a method, a
//! media type, a position in the body and a protecting setting. `cargo xtask conformance laws`
//! runs it.

mod case;
mod handler;
mod judge;

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};

use anyhow::ensure;
use clap::Parser;

use case::Case;
use judge::Judge;

const CASES_IN_A_PROGRAM: usize = 40;

#[derive(Parser)]
struct Options {
    /// The crate of the test of the serializers, which has the generator to test.
    #[arg(long, value_name = "DIR")]
    scratch: PathBuf,
    /// The specwire whose runtime is tested.
    #[arg(long, value_name = "DIR")]
    checkout: PathBuf,
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// How many cases, by default all.
    #[arg(long)]
    count: Option<usize>,
}

/// Writes the spec, and gives the module with its code and its service.
fn generate(case: Case, generator: &Path, folder: &Path) -> anyhow::Result<String> {
    fs::create_dir_all(folder)?;
    fs::write(folder.join("api.json"), format!("{:#}", case.spec()))?;
    let arguments = "generate api.json -o api.rs --edition 2 --server --export export.json";
    let output = Command::new(generator).args(arguments.split(' ')).current_dir(folder).output()?;
    ensure!(output.stderr.is_empty(), "{}", String::from_utf8_lossy(&output.stderr));
    let service = handler::module(case, &fs::read_to_string(folder.join("api.rs"))?)?;
    Ok(format!("include!({:?});\n{service}\n", folder.join("api.rs")))
}

fn build(directory: &Path, options: &Options) -> anyhow::Result<()> {
    let manifest = format!(
        "[package]\nname = \"driver\"\nedition = \"2024\"\n[workspace]\n\
         [profile.dev]\ndebug = false\nincremental = false\n\
         [dependencies]\nserde_json = \"1\"\ntower-service = \"0.3\"\n\
         axum = {{ version = \"0.8\", default-features = false }}\n\
         specwire-runtime = {{ path = {:?}, features = [\"full\"] }}\n",
        options.checkout.canonicalize()?.join("runtime")
    );
    fs::write(directory.join("Cargo.toml"), manifest)?;
    fs::write(directory.join("src/lib.rs"), include_str!("../../../driver/routes.rs"))?;
    fs::copy(options.checkout.join("Cargo.lock"), directory.join("Cargo.lock"))?;
    let mut cargo = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()));
    cargo.args(["build", "--quiet", "--keep-going", "--target-dir", "../target"]);
    ensure!(cargo.current_dir(directory).status()?.success(), "the services do not compile");
    Ok(())
}

fn main() -> anyhow::Result<ExitCode> {
    let (options, mut cases) = (Options::parse(), case::all());
    if let Some(count) = options.count {
        fastrand::Rng::with_seed(options.seed).shuffle(&mut cases);
        cases.truncate(count);
    }
    let scratch = std::path::absolute(&options.scratch)?;
    let (directory, mut failed, mut ready) = (scratch.join("routes"), 0, Vec::new());
    let mut fail = |case: &Case, name: &str, error: anyhow::Error| {
        println!("FAILED {case:?} ({}): {error:#}", directory.join(name).display());
        failed += 1;
    };
    _ = fs::remove_dir_all(directory.join("src"));
    fs::create_dir_all(directory.join("src/bin"))?;
    for (number, chunk) in cases.chunks(CASES_IN_A_PROGRAM).enumerate() {
        let (mut modules, mut apps) = ("#![allow(unused)]\n".to_owned(), String::new());
        for (index, case) in chunk.iter().enumerate() {
            let name = format!("case_{number}_{index}");
            match generate(*case, &scratch.join("specwire"), &directory.join(&name)) {
                Ok(module) => {
                    modules += &format!("mod {name} {{\n{module}}}\n");
                    apps += &format!("({name:?}, {name}::app),");
                    ready.push((case, number, name));
                }
                Err(error) => fail(case, &name, error),
            }
        }
        let program = format!("{modules}fn main() {{ driver::main(&[{apps}]) }}\n");
        fs::write(directory.join(format!("src/bin/routes_{number}.rs")), program)?;
    }
    build(&directory, &options)?;
    for (case, number, name) in ready {
        let program = scratch.join(format!("target/debug/routes_{number}"));
        let export = serde_json::from_slice(&fs::read(directory.join(&name).join("export.json"))?)?;
        if let Err(error) = (Judge { case: *case, program: &program, name: &name, export }).run() {
            fail(case, &name, error);
        }
    }
    println!("laws through the router: {} of {} specs", cases.len() - failed, cases.len());
    Ok(if failed == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
