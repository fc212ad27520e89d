//! The commands `diff` and `sample`.

use std::path::PathBuf;

use specwire::{Changes, Config, Sampling, Senders, Verdict};

use crate::options::{Reading, project};

#[derive(clap::Args)]
pub struct Diff {
    /// The spec that clients have. If NEW is not given, this is the new one, and the old one is in git.
    old: Option<PathBuf>,
    /// The spec of the service.
    new: Option<PathBuf>,
    /// The git revision to compare with. With no spec, every spec of specwire.toml is compared.
    #[arg(long, value_name = "REVISION", default_value = "HEAD", conflicts_with = "new")]
    since: String,
    /// The specwire.toml to read. By default, the nearest one from here upward.
    #[arg(long, value_name = "FILE", conflicts_with = "old")]
    config: Option<PathBuf>,
    /// Do not assume that a sender sends only the properties that it declares.
    #[arg(long)]
    strict: bool,
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// Also exit with 1 for a change that calls for caution.
    #[arg(long)]
    deny_warnings: bool,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Markdown,
    Json,
}

impl Diff {
    /// The text to print, and whether all is well.
    pub fn run(&self) -> anyhow::Result<(String, bool)> {
        let senders = if self.strict { Senders::Any } else { Senders::Declared };
        let config = |path: &PathBuf| self.reading.apply(Config::new(path));
        let changes: Changes = match (&self.old, &self.new) {
            (Some(old), Some(new)) => config(new).diff(&config(old), senders)?,
            (Some(spec), None) => config(spec).diff_since(&self.since, senders)?,
            (None, _) => {
                let project =
                    project(self.config.clone())?.configure(|own| self.reading.apply(own));
                project.diff_since(&self.since, senders)?
            }
        };
        let is_denied =
            self.deny_warnings && changes.iter().any(|own| own.verdict() == Verdict::Caution);
        let text = match self.format {
            Format::Text => changes.to_string(),
            Format::Markdown => changes.to_markdown(),
            Format::Json => changes.to_json(),
        };
        Ok((text, !changes.may_break() && !is_denied))
    }
}

#[derive(clap::Args)]
pub struct Sample {
    /// An OpenAPI or JSON Schema file, in YAML or JSON.
    spec: PathBuf,
    /// The schema to make values of. By default, the root of a JSON Schema file.
    #[arg(long, value_name = "NAME")]
    schema: Option<String>,
    /// How many values.
    #[arg(long, value_name = "N", default_value_t = 1)]
    count: usize,
    /// The same seed gives the same values.
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Leave out what is read-only, or what is write-only.
    #[arg(long, value_enum)]
    side: Option<Side>,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Side {
    Request,
    Reply,
}

impl Sample {
    pub fn run(&self) -> anyhow::Result<Vec<String>> {
        let sampling = self
            .schema
            .iter()
            .fold(Sampling::new().count(self.count).seed(self.seed), Sampling::schema);
        let sampling = match self.side {
            Some(Side::Request) => sampling.for_request(),
            Some(Side::Reply) => sampling.for_reply(),
            None => sampling,
        };
        Ok(self.reading.apply(Config::new(&self.spec)).sample(&sampling)?)
    }
}
