//! The flags of `generate` and `check`.

use std::path::PathBuf;

use anyhow::Context;
use specwire::{
    Config, Dates, Dialect, Edition, Formats, Project, ReadOnly, Strings, UnknownFields,
};

pub const PROJECT_FILE: &str = "specwire.toml";

#[derive(clap::Args)]
pub struct Options {
    /// An OpenAPI or JSON Schema file, in YAML or JSON. Without it, every spec of specwire.toml.
    #[arg(requires = "output")]
    spec: Option<PathBuf>,
    /// The Rust file; for `export`, the JSON or YAML file.
    #[arg(short, long, value_name = "OUT.rs", requires = "spec")]
    output: Option<PathBuf>,
    /// The specwire.toml to read. By default, the nearest one from here upward.
    #[arg(long, value_name = "FILE", conflicts_with = "spec")]
    config: Option<PathBuf>,
    /// Also write the one-file OpenAPI document to publish.
    #[arg(long, value_name = "OUT.json|OUT.yaml", requires = "spec")]
    export: Option<PathBuf>,
    /// Also generate types for the parameters and bodies of operations and webhooks.
    #[arg(long)]
    operations: bool,
    /// Also generate a trait for each tag, and an axum router. Implies --operations.
    #[arg(long)]
    server: bool,
    /// Also generate the client's side of each operation. Implies --operations.
    #[arg(long)]
    client: bool,
    /// With --server, also send webhooks and callbacks; with --client, also receive them.
    #[arg(long)]
    webhooks: bool,
    /// Implement serde's Serialize and Deserialize.
    #[arg(long)]
    serde: bool,
    /// Also generate `sample()` for each type, and with --server a Mock.
    #[arg(long)]
    samples: bool,
    /// The name of a JSON Schema file's root type [default: its title, else the file's stem]
    #[arg(long, value_name = "NAME")]
    root_name: Option<String>,
    /// The crate for dates and date-times in plain types [default: jiff]
    #[arg(long, value_name = "jiff|chrono|time")]
    dates: Option<Dates>,
    /// String, or the CompactString of compact_str, in plain structs [default: std]
    #[arg(long, value_name = "std|compact")]
    strings: Option<Strings>,
    /// Generate only these schemas, operation ids or tags, and what they need. Repeatable.
    #[arg(long, value_name = "NAME,...", value_delimiter = ',')]
    only: Vec<String>,
    /// Rename a type (Pet=Animal), a field (Pet.tag=label) or a variant. Repeatable.
    #[arg(long, value_name = "ITEM=NAME", value_parser = pair)]
    rename: Vec<(String, String)>,
    /// Use your own type for a named schema. Repeatable.
    #[arg(long, value_name = "SCHEMA=TYPE", value_parser = pair)]
    replace: Vec<(String, String)>,
    /// Use your own type for a format. Repeatable.
    #[arg(long, value_name = "FORMAT=TYPE", value_parser = pair)]
    replace_format: Vec<(String, String)>,
    /// Add a derive to every type, or to one. Repeatable.
    #[arg(long, value_name = "[TYPE=]TRAIT")]
    derive: Vec<String>,
    /// Add an attribute to every type, or to one. Repeatable.
    #[arg(long, value_name = "[TYPE=]#[...]")]
    attribute: Vec<String>,
    /// Give string enums a variant Other(String).
    #[arg(long)]
    open_enums: bool,
    /// Read what a server really sends, not only what its spec allows.
    #[arg(long)]
    lenient: bool,
    /// Write one file for each group of types, in a directory named like the output.
    #[arg(long)]
    split: bool,
    /// List each place that became Value, and why.
    #[arg(long)]
    explain: bool,
    /// Make warnings errors.
    #[arg(long)]
    deny_warnings: bool,
    #[command(flatten)]
    reading: Reading,
}

/// The flags that say how a spec is read.
#[derive(clap::Args)]
pub struct Reading {
    /// Apply an OpenAPI Overlay to the spec. Repeatable.
    #[arg(long, value_name = "FILE")]
    overlay: Vec<PathBuf>,
    /// The edition of the generated names and types [default: 1]
    #[arg(long, value_name = "1|2")]
    edition: Option<Edition>,
    /// For a JSON Schema file without $schema [default: 2020-12]
    #[arg(long, value_name = "4|6|7|2019-09|2020-12")]
    dialect: Option<Dialect>,
    /// Whether formats are checked and typed, or only documentation [default: typed]
    #[arg(long, value_name = "typed|ignore")]
    formats: Option<Formats>,
    /// For properties on which the schema is silent [default: ignore]
    #[arg(long, value_name = "ignore|keep|reject")]
    unknown_fields: Option<UnknownFields>,
    /// For a read-only property in an input [default: ignore]
    #[arg(long, value_name = "ignore|reject")]
    read_only: Option<ReadOnly>,
    /// Read $ref URLs that start with PREFIX from DIR. Repeatable.
    #[arg(long, value_name = "PREFIX=DIR", value_parser = pair)]
    map: Vec<(String, String)>,
}

impl Reading {
    pub fn apply(&self, mut config: Config) -> Config {
        config = each(config, &self.overlay, Config::overlay);
        config = each(config, self.edition.as_slice(), Config::edition);
        config = each(config, self.dialect.as_slice(), Config::dialect);
        config = each(config, self.formats.as_slice(), Config::formats);
        config = each(config, self.unknown_fields.as_slice(), Config::unknown_fields);
        config = each(config, self.read_only.as_slice(), Config::read_only);
        config =
            each(config, &self.map, |config, (prefix, directory)| config.map(prefix, directory));
        config
    }
}

type Switch = fn(Config, bool) -> Config;

pub enum Target {
    Spec(Box<Config>),
    Project(Project),
}

fn pair(argument: &str) -> Result<(String, String), &'static str> {
    let (key, value) = argument.rsplit_once('=').ok_or("expected two parts, joined by `=`")?;
    Ok((key.to_owned(), value.to_owned()))
}

/// Calls a method of [`Config`] with each value that was given for its flag.
fn each<T: Clone>(config: Config, values: &[T], set: impl Fn(Config, T) -> Config) -> Config {
    values.iter().cloned().fold(config, set)
}

impl Options {
    /// For `export`.
    pub fn exporting(&self) -> anyhow::Result<Config> {
        let (spec, output) = self.spec.as_ref().zip(self.output.as_ref()).context("give `SPEC -o OUT.json`, or an `export` key in specwire.toml and run `specwire generate`")?;
        Ok(self.apply(Config::new(spec)).export(output))
    }

    pub fn target(&self) -> anyhow::Result<Target> {
        if let (Some(spec), Some(output)) = (&self.spec, &self.output) {
            return Ok(Target::Spec(Box::new(self.apply(Config::new(spec).output(output)))));
        }
        Ok(Target::Project(project(self.config.clone())?.configure(|config| self.apply(config))))
    }

    /// A flag that is not given leaves what `specwire.toml` says.
    fn apply(&self, mut config: Config) -> Config {
        config = self.reading.apply(config);
        config = each(config, self.export.as_slice(), Config::export);
        config = each(config, self.root_name.as_slice(), Config::root_name);
        config = each(config, self.dates.as_slice(), Config::dates);
        config = each(config, self.strings.as_slice(), Config::strings);
        config = each(config, &self.only, Config::only);
        config = each(config, &self.rename, |config, (item, name)| config.rename(item, name));
        config = each(config, &self.replace, |config, (schema, own)| config.replace(schema, own));
        config = each(config, &self.replace_format, |config, (format, own)| {
            config.replace_format(format, own)
        });
        config = each(config, &self.derive, Config::derive);
        config = each(config, &self.attribute, Config::attribute);
        let switches: [(bool, Switch); _] = [
            (self.open_enums, Config::open_enums),
            (self.lenient, Config::lenient),
            (self.split, Config::split),
            (self.operations, Config::operations),
            (self.server, Config::server),
            (self.client, Config::client),
            (self.webhooks, Config::webhooks),
            (self.serde, Config::serde),
            (self.samples, Config::samples),
            (self.explain, Config::explain),
            (self.deny_warnings, Config::deny_warnings),
        ];
        switches.into_iter().filter(|(on, _)| *on).fold(config, |config, (on, set)| set(config, on))
    }
}

pub fn project(path: Option<PathBuf>) -> anyhow::Result<Project> {
    Ok(Project::load(path.map_or_else(nearest_project, Ok)?)?)
}

fn nearest_project() -> anyhow::Result<PathBuf> {
    let depth = std::env::current_dir()?.ancestors().count();
    let candidates = (0..depth)
        .map(|level| std::iter::repeat_n("..", level).collect::<PathBuf>().join(PROJECT_FILE));
    candidates.into_iter().find(|path| path.is_file()).context(
        "there is no specwire.toml here or above: give `SPEC -o OUT.rs`, or run `specwire init`",
    )
}
