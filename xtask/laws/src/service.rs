//! Calls the running program of a case.

use std::io::{BufRead, BufReader, Write};
use std::path::Path;
use std::process::{Child, ChildStdout, Command, Stdio};

use anyhow::{Context, bail};
use serde::Deserialize;
use serde_json::{Value, json};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Caller {
    Guest,
    Staff,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Action {
    /// Reads the stored model and writes it again, without a serializer.
    Load,
    Get,
    /// Reads the body with the plain decoder.
    Decode,
    /// The `Debug` text of the decoded body.
    Debug,
    Metadata,
    Create,
    /// `Create`, as the one item of a list.
    Many,
    Replace,
    Update,
    /// `Update`, as the one item of a list.
    Bulk,
    /// `read_many` of a whole list, whose models are not made.
    Weigh,
    /// The keys of a list.
    Keys,
    /// These three decode the body as its request type first. They give null if that fails.
    ValidateCreate,
    ValidateReplace,
    ValidateUpdate,
    /// The changeset of a creation. This and the next two give null if there is no changeset.
    Insert,
    /// The stored model with the changeset of an update laid over it.
    Changeset,
    /// The same by `read_patch`. It gives null if the request needs the model.
    Patch,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize)]
pub struct Fault {
    pub pointer: String,
    pub code: String,
    pub message: String,
}

/// The reply to a GET or the model after a change, or else the faults.
pub type Outcome = Result<Value, Vec<Fault>>;

#[derive(Deserialize)]
pub struct Reply {
    pub outcome: Outcome,
    /// In bytes. It stands for the work done, and unlike time it is the same in every run.
    pub allocated: usize,
    /// The most bytes that were held at once.
    pub peak: usize,
    pub hook_calls: usize,
    /// How many models `prepare` got.
    pub prepared: usize,
}

pub struct Service<'a> {
    module: &'a str,
    process: Child,
    replies: BufReader<ChildStdout>,
}

impl<'a> Service<'a> {
    pub fn start(program: &Path, module: &'a str) -> anyhow::Result<Self> {
        let mut command = Command::new(program);
        command.env("RUST_BACKTRACE", "0");
        let mut process =
            command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()?;
        let replies = BufReader::new(process.stdout.take().context("the program has no output")?);
        Ok(Self { module, process, replies })
    }

    /// Fails if the program panics or runs away.
    pub fn call(
        &mut self,
        action: Action,
        caller: Caller,
        stored: &Value,
        body: &Value,
    ) -> anyhow::Result<Reply> {
        let body =
            if matches!(action, Action::Many | Action::Bulk) { &json!([body]) } else { body };
        let words = format!("{action:?}\t{caller:?}").to_lowercase();
        let calls = self.process.stdin.as_mut().context("the program has no input")?;
        calls.write_all(format!("{}\t{words}\t{stored}\t{body}\n", self.module).as_bytes())?;
        let mut line = String::new();
        self.replies.read_line(&mut line)?;
        if line.is_empty() {
            let said = self.process.stderr.take().map(std::io::read_to_string).transpose()?;
            bail!("the program ended: {said:?}, in {action:?} of {stored} with {body}");
        }
        Ok(serde_json::from_str(&line)?)
    }
}

impl Drop for Service<'_> {
    fn drop(&mut self) {
        // This closes the program's input, so it ends. Its status has nothing to add.
        let _ = self.process.wait();
    }
}
