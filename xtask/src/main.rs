//! The project's own tasks: `cargo xtask --help`.

mod bench;
mod cargo;
mod conformance;
mod follow;
mod release;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Parser;
use specwire::{Project, Report};

#[derive(Parser)]
enum Task {
    /// Writes generated/ from specs/.
    Generate,
    /// Prints a diff if generated/ is stale.
    Check,
    /// Compiles and runs code generated from the public test data, and from specs built by program.
    Conformance(conformance::Options),
    /// Does what these pages of the manual say, in an empty folder.
    Follow {
        pages: Vec<PathBuf>,
        /// Take both crates from their `.crate` files, and not from a git URL.
        #[arg(long)]
        packaged: bool,
    },
    /// Runs the tests and the example of each release against today's code.
    Released {
        /// Only the last release, and not its programs that must not compile.
        #[arg(long)]
        quick: bool,
    },
    /// Races generated code against its peers.
    Bench(bench::Options),
}

/// The checkout that the task is run in.
fn root() -> PathBuf {
    let xtask = std::env::var_os("CARGO_MANIFEST_DIR")
        .map_or(env!("CARGO_MANIFEST_DIR").into(), PathBuf::from);
    xtask.parent().map_or_else(PathBuf::new, Path::to_owned)
}

fn main() -> ExitCode {
    match run(Task::parse()) {
        Ok(true) => ExitCode::SUCCESS,
        Ok(false) => ExitCode::from(1),
        Err(error) => {
            match error.downcast_ref::<specwire::Error>() {
                Some(error) => eprintln!("{error}"),
                None => eprintln!("error: {error:#}"),
            }
            ExitCode::from(2)
        }
    }
}

/// Tells whether all is well.
fn run(task: Task) -> anyhow::Result<bool> {
    // The second reads the export of the first.
    let each_project = |task: fn(&Project) -> Result<Report, specwire::Error>| {
        ["specs", "examples/bookshop", "runtime/doc"].iter().try_fold(true, |is_well, folder| {
            let project = Project::load(root().join(folder).join("specwire.toml"))?;
            anyhow::Ok(print(&task(&project)?) && is_well)
        })
    };
    match task {
        Task::Generate => each_project(Project::generate),
        Task::Check => {
            let is_fresh = each_project(Project::check)?;
            println!(
                "{}",
                if is_fresh {
                    "generated/ is up to date"
                } else {
                    "to mend this, run: cargo xtask generate"
                }
            );
            Ok(is_fresh)
        }
        Task::Conformance(options) => conformance::run(&options),
        Task::Follow { pages, packaged } => {
            let source = if packaged { follow::Source::Packages } else { follow::Source::Git };
            follow::run(&pages, source).map(|()| true)
        }
        Task::Released { quick } => release::run(quick),
        Task::Bench(options) => bench::run(&options).map(|()| true),
    }
}

/// Tells whether no file is stale.
fn print(report: &Report) -> bool {
    report.warnings().for_each(|warning| eprintln!("{warning}\n"));
    report.changed().iter().for_each(|path| println!("updated {}", path.display()));
    report.stale().iter().for_each(|stale| println!("{stale}"));
    report.stale().is_empty()
}
