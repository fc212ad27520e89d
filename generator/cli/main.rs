//! The `specwire` command.

mod dependency;
mod design;
mod init;
mod options;

use std::io::Write;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Parser, Subcommand};
use specwire::Report;

use options::Target;

/// Generates plain Rust types, validating JSON decoders and serializers from OpenAPI and JSON Schema.
#[derive(Parser)]
#[command(
    version,
    after_help = "Exit status: 0 fine, 1 stale (check) or breaking (diff), 2 bad spec or usage."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Writes the code for SPEC, or for every spec of specwire.toml.
    Generate(options::Options),
    /// Writes nothing, and prints a diff if the code is stale.
    Check(options::Options),
    /// Writes the one-file OpenAPI document to publish.
    Export(options::Options),
    /// Tells whether a change of a spec breaks a client, and proves it with a value.
    Diff(design::Diff),
    /// Prints values that a schema accepts, one on each line.
    Sample(design::Sample),
    /// Starts a specwire.toml in this directory, and a small spec if there is none.
    Init {
        /// The spec to list. By default, one that is found here.
        spec: Option<PathBuf>,
        /// Where its code goes. By default, in src/.
        #[arg(short, long, value_name = "OUT.rs")]
        output: Option<PathBuf>,
    },
}

/// As `println!`, but a closed pipe is no reason to panic.
macro_rules! say {
    ($stream:ident, $($text:tt)*) => {
        _ = writeln!(std::io::$stream(), $($text)*)
    };
}

fn main() -> ExitCode {
    run(Cli::parse().command).unwrap_or_else(|error| {
        match error.downcast_ref::<specwire::Error>() {
            Some(error) => say!(stderr, "{error}"),
            None => say!(stderr, "error: {error:#}"),
        }
        ExitCode::from(2)
    })
}

fn run(command: Command) -> anyhow::Result<ExitCode> {
    match command {
        Command::Generate(options) => {
            let report = match options.target()? {
                Target::Spec(config) => config.generate()?,
                Target::Project(project) => project.generate()?,
            };
            print_findings(&report);
            for path in report.changed() {
                say!(
                    stdout,
                    "{} {}",
                    if path.exists() { "wrote" } else { "removed" },
                    path.display()
                );
            }
            if report.changed().is_empty() {
                say!(stdout, "up to date");
            }
            say!(stdout, "the code needs: {}", dependency::line(&report));
        }
        Command::Check(options) => {
            let report = match options.target()? {
                Target::Spec(config) => config.check()?,
                Target::Project(project) => project.check()?,
            };
            print_findings(&report);
            if !report.stale().is_empty() {
                say!(stdout, "to mend this, run: {}", mending_command());
                return Ok(ExitCode::from(1));
            }
        }
        Command::Export(options) => print_findings(&options.exporting()?.generate()?),
        Command::Diff(diff) => {
            let (text, is_well) = diff.run()?;
            say!(stdout, "{text}");
            return Ok(ExitCode::from(u8::from(!is_well)));
        }
        Command::Sample(sample) => sample.run()?.iter().for_each(|value| say!(stdout, "{value}")),
        Command::Init { spec, output } => say!(stdout, "{}", init::run(spec, output)?),
    }
    Ok(ExitCode::SUCCESS)
}

fn print_findings(report: &Report) {
    for warning in report.warnings() {
        say!(stderr, "{warning}\n");
    }
    for note in report.notes() {
        say!(stdout, "{note}\n");
    }
    for stale in report.stale() {
        say!(stdout, "{stale}");
    }
}

/// This command line, with `generate` for `check`.
fn mending_command() -> String {
    let quoted = |argument: std::ffi::OsString| {
        let argument = argument.to_string_lossy();
        let is_plain = argument
            .chars()
            .all(|character| character.is_alphanumeric() || "-_./=:\\,".contains(character));
        if is_plain {
            format!(" {argument}")
        } else {
            format!(" '{}'", argument.replace('\'', r"'\''"))
        }
    };
    format!("specwire generate{}", std::env::args_os().skip(2).map(quoted).collect::<String>())
}
