//! Follows a page of the manual word for word, in an empty folder.
//!
//! The words after a code block's language say what to do with it. Other blocks are passed over.
//!
//! | block | step |
//! |---|---|
//! | `sh run` | Runs each line. |
//! | `sh serve` | Starts the command, and goes on once it has printed a line. |
//! | `console` | Runs each line that starts with `$`, and expects the lines after it. |
//! | `… file=PATH` | Saves the block. |
//! | `… excerpt=PATH` | Expects each of its lines in the file. |

use std::fs;
use std::io::{BufRead, BufReader};
use std::net::TcpListener;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use anyhow::{Context, ensure};

use crate::cargo::{self, cargo, output};

/// The port that the manual names. A free one takes its place.
const PORT: &str = "127.0.0.1:3000";

struct Reader {
    directory: PathBuf,
    /// What `$SPECWIRE` stands for.
    repository: String,
    /// The folder of the command `specwire`.
    programs: PathBuf,
    server: Option<Child>,
}

/// Where a reader gets specwire from.
pub enum Source {
    Git,
    Packages,
}

pub fn run(pages: &[PathBuf], source: Source) -> anyhow::Result<()> {
    let repository = tempfile::tempdir()?;
    let (programs, dependency) = match source {
        Source::Git => {
            output(
                cargo().args(["build", "--quiet", "--bin", "specwire"]).current_dir(crate::root()),
            )?;
            commit_working_tree(repository.path())?;
            (target().join("debug"), "--git $SPECWIRE".to_owned())
        }
        Source::Packages => {
            let runtime = install_packages(repository.path())?;
            (repository.path().join("bin"), format!("--path {}", runtime.display()))
        }
    };
    for page in pages {
        let folder = tempfile::tempdir()?;
        let address = TcpListener::bind("127.0.0.1:0")?.local_addr()?.to_string();
        let text = fs::read_to_string(page)?
            .replace(PORT, &address)
            .replace("--git $SPECWIRE", &dependency);
        let repository = format!("file://{}", repository.path().display());
        let mut reader = Reader {
            directory: folder.path().to_owned(),
            repository,
            programs: programs.clone(),
            server: None,
        };
        let mut steps = 0;
        for block in text.split("\n```").skip(1).step_by(2) {
            let (label, body) = block.split_once('\n').context("a code block is empty")?;
            let was_step = reader.follow(label, body);
            steps +=
                usize::from(was_step.with_context(|| format!("in {}:\n{body}", page.display()))?);
        }
        ensure!(steps > 0, "{} has no steps", page.display());
        println!("{}: {steps} steps followed", page.display());
    }
    Ok(())
}

fn target() -> PathBuf {
    std::env::var_os("CARGO_TARGET_DIR").map_or_else(|| crate::root().join("target"), PathBuf::from)
}

/// Packages both crates, unpacks them, and installs the command. Gives the runtime's folder.
fn install_packages(directory: &Path) -> anyhow::Result<PathBuf> {
    let mut package = cargo();
    package.args(["package", "--quiet", "--no-verify", "--allow-dirty"]).current_dir(crate::root());
    output(package.args(["--package", "specwire", "--package", "specwire-runtime"]))?;
    let unpack = |name: &str| {
        let folder = format!("{name}-{}", env!("CARGO_PKG_VERSION"));
        let archive = target().join(format!("package/{folder}.crate"));
        output(Command::new("tar").arg("-xmf").arg(archive).current_dir(directory))?;
        anyhow::Ok(directory.join(folder))
    };
    let mut install = cargo();
    install.args(["install", "--quiet", "--locked", "--debug", "--path"]).arg(unpack("specwire")?);
    output(
        install
            .arg("--root")
            .arg(directory)
            .arg("--target-dir")
            .arg(target().join("scratch/packaged")),
    )?;
    unpack("specwire-runtime")
}

/// Makes a git repository of the files as they are now, committed or not.
fn commit_working_tree(directory: &Path) -> anyhow::Result<()> {
    let git = |arguments: &[&str]| {
        let mut git = Command::new("git");
        git.args([
            "-c",
            "user.name=xtask",
            "-c",
            "user.email=xtask@example.com",
            "-c",
            "commit.gpgsign=false",
        ]);
        output(git.args(arguments).current_dir(directory))
    };
    crate::release::copy_working_tree(directory, &[])?;
    git(&["init", "--quiet"])?;
    git(&["add", "--all"])?;
    git(&["commit", "--quiet", "--message", "The working tree"]).map(drop)
}

impl Reader {
    /// Tells whether the block was a step.
    fn follow(&mut self, label: &str, body: &str) -> anyhow::Result<bool> {
        let instruction = label.split_once(' ').map_or(label, |(_, words)| words);
        match instruction.split_once('=').unwrap_or((instruction, "")) {
            ("run", _) => body.lines().try_for_each(|line| self.run(line))?,
            ("serve", _) => self.serve(body)?,
            ("console", _) => self.converse(body)?,
            ("file", path) => cargo::write(&self.directory.join(path), &format!("{body}\n"))?,
            ("excerpt", path) => {
                let file = fs::read_to_string(self.directory.join(path))?;
                body.lines().try_for_each(|line| {
                    file.find(line).map(drop).with_context(|| format!("{path} lacks `{line}`"))
                })?;
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn shell(&self, line: &str) -> anyhow::Result<Command> {
        let path = std::env::var_os("PATH").unwrap_or_default();
        let path = std::iter::once(self.programs.clone()).chain(std::env::split_paths(&path));
        let mut shell = Command::new("sh");
        shell
            .args(["-c", line])
            .current_dir(&self.directory)
            .env("PATH", std::env::join_paths(path)?);
        shell
            .env("SPECWIRE", &self.repository)
            .env("CARGO_TARGET_DIR", target().join("scratch/manual"));
        shell.env("CARGO_PROFILE_DEV_DEBUG", "false").env("CARGO_TERM_COLOR", "never");
        shell.env("CARGO_TERM_QUIET", "true").env("no_proxy", "127.0.0.1");
        Ok(shell)
    }

    fn run(&mut self, line: &str) -> anyhow::Result<()> {
        match line.strip_prefix("cd ") {
            Some(folder) => self.directory.push(folder),
            None => _ = output(&mut self.shell(line)?)?,
        }
        Ok(())
    }

    fn serve(&mut self, line: &str) -> anyhow::Result<()> {
        let server = self.shell(&format!("exec {line}"))?.stdout(Stdio::piped()).spawn()?;
        let printed = self.server.insert(server).stdout.as_mut().context("it has no output")?;
        ensure!(BufReader::new(printed).read_line(&mut String::new())? > 0, "it has ended");
        Ok(())
    }

    fn converse(&mut self, body: &str) -> anyhow::Result<()> {
        for exchange in format!("\n{body}").split("\n$ ").skip(1) {
            let (line, expected) = exchange.split_once('\n').unwrap_or((exchange, ""));
            let printed = output(&mut self.shell(line)?)?;
            ensure!(printed.trim_end() == expected, "`{line}` prints:\n{printed}");
        }
        Ok(())
    }
}

impl Drop for Reader {
    fn drop(&mut self) {
        if let Some(server) = &mut self.server {
            _ = server.kill();
            _ = server.wait();
        }
    }
}
