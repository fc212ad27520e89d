//! The options of one spec. The command line, `specwire.toml` and build scripts all fill in this.

mod choices;
mod edition;
mod keys;
mod project;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

pub use choices::{Dates, Dialect, Edition, Formats, ReadOnly, Strings, UnknownFields};
pub(crate) use edition::Change;
pub use project::Project;
pub(crate) use project::normalized;

/// One spec, where its code goes, and how it is generated.
///
/// Each method has the name of a flag of the command and of a key of `specwire.toml`.
///
/// ```no_run
/// use specwire::{Config, UnknownFields};
///
/// Config::new("api.yaml").output("src/api.rs").unknown_fields(UnknownFields::Reject).generate()?;
/// # Ok::<(), specwire::Error>(())
/// ```
#[derive(Debug, Clone)]
#[must_use]
pub struct Config(pub(crate) Options);

#[derive(Debug, Clone, Default)]
pub(crate) struct Options {
    pub(crate) input: PathBuf,
    pub(crate) output: Option<PathBuf>,
    pub(crate) export: Option<PathBuf>,
    pub(crate) overlay: Vec<PathBuf>,
    pub(crate) chosen_edition: Option<Edition>,
    pub(crate) operations: bool,
    pub(crate) server: bool,
    pub(crate) client: bool,
    pub(crate) webhooks: bool,
    pub(crate) serde: bool,
    pub(crate) samples: bool,
    pub(crate) root_name: Option<String>,
    pub(crate) dialect: Dialect,
    pub(crate) formats: Formats,
    pub(crate) dates: Dates,
    pub(crate) strings: Strings,
    pub(crate) unknown_fields: UnknownFields,
    pub(crate) read_only: ReadOnly,
    pub(crate) map: BTreeMap<String, PathBuf>,
    pub(crate) only: Vec<String>,
    pub(crate) rename: BTreeMap<String, String>,
    pub(crate) replace: BTreeMap<String, String>,
    pub(crate) replace_format: BTreeMap<String, String>,
    pub(crate) derive: Vec<String>,
    pub(crate) attribute: Vec<String>,
    pub(crate) open_enums: bool,
    pub(crate) lenient: bool,
    pub(crate) split: bool,
    pub(crate) explain: bool,
    pub(crate) deny_warnings: bool,
    /// Whether the spec is read to be published, and not for code.
    pub(crate) is_for_export: bool,
}

impl Options {
    pub(crate) fn edition(&self) -> Edition {
        self.chosen_edition.unwrap_or_default()
    }

    /// For the bundled document: every operation, and nothing that is only about Rust.
    pub(crate) fn for_export(&self) -> Self {
        Self {
            unknown_fields: self.unknown_fields,
            read_only: self.read_only,
            formats: self.formats,
            chosen_edition: self.chosen_edition,
            open_enums: self.open_enums,
            server: self.server,
            operations: true,
            is_for_export: true,
            ..Self::default()
        }
    }

    /// Whether bodies are left to their serializers.
    pub(crate) fn serves(&self) -> bool {
        self.server || self.is_for_export
    }

    /// Whether a server or a client is generated.
    pub(crate) fn has_endpoints(&self) -> bool {
        self.server || self.client
    }

    pub(crate) fn has_operation_types(&self) -> bool {
        self.operations || self.has_endpoints()
    }

    /// Makes the paths, which are relative to a directory, usable from the working directory.
    fn rebase(&mut self, directory: &Path) {
        for path in [&mut self.input]
            .into_iter()
            .chain(&mut self.output)
            .chain(&mut self.export)
            .chain(&mut self.overlay)
            .chain(self.map.values_mut())
        {
            *path = project::normalized(&directory.join(&*path));
        }
    }
}

impl Config {
    /// Starts from an OpenAPI or JSON Schema file, in YAML or JSON.
    pub fn new(input: impl Into<PathBuf>) -> Self {
        Self(Options { input: input.into(), ..Options::default() })
    }

    fn with(mut self, change: impl FnOnce(&mut Options)) -> Self {
        change(&mut self.0);
        self
    }

    /// The Rust file to write. [`build`](Self::build) has a default for it.
    pub fn output(self, path: impl Into<PathBuf>) -> Self {
        self.with(|options| options.output = Some(path.into()))
    }

    /// Also writes the one-file OpenAPI document to publish, as YAML if the extension says so.
    /// With no [`output`](Self::output), that is all that is written.
    pub fn export(self, path: impl Into<PathBuf>) -> Self {
        self.with(|options| options.export = Some(path.into()))
    }

    /// Applies an OpenAPI Overlay to the spec. Several are applied in the order given.
    pub fn overlay(self, path: impl Into<PathBuf>) -> Self {
        self.with(|options| options.overlay.push(path.into()))
    }

    /// The edition of the generated code. Without it, the first.
    pub fn edition(self, edition: Edition) -> Self {
        self.with(|options| options.chosen_edition = Some(edition))
    }

    /// Also generates types for the parameters and the bodies of operations and webhooks.
    pub fn operations(self, operations: bool) -> Self {
        self.with(|options| options.operations = operations)
    }

    /// Also generates a trait for each tag, and an axum router for a type that implements them.
    pub fn server(self, server: bool) -> Self {
        self.with(|options| options.server = server)
    }

    /// Also generates what a client needs to send each operation and to read its replies.
    pub fn client(self, client: bool) -> Self {
        self.with(|options| options.client = client)
    }

    /// With [`server`](Self::server), also generates what sends the spec's webhooks and callbacks.
    /// With [`client`](Self::client), a trait and a router that receive them.
    pub fn webhooks(self, webhooks: bool) -> Self {
        self.with(|options| options.webhooks = webhooks)
    }

    /// Gives every type serde's `Serialize` and `Deserialize`, with the same validation.
    pub fn serde(self, serde: bool) -> Self {
        self.with(|options| options.serde = serde)
    }

    /// Gives each named type a `sample()`, a server a `Mock`, and the export examples. It needs the
    /// feature `samples`.
    pub fn samples(self, samples: bool) -> Self {
        self.with(|options| options.samples = samples)
    }

    /// The name of a JSON Schema file's root type. By default its title, or else the file's stem.
    pub fn root_name(self, name: impl Into<String>) -> Self {
        self.with(|options| options.root_name = Some(name.into()))
    }

    /// The dialect of a JSON Schema file that has no `$schema`.
    pub fn dialect(self, dialect: Dialect) -> Self {
        self.with(|options| options.dialect = dialect)
    }

    /// What `format` does.
    pub fn formats(self, formats: Formats) -> Self {
        self.with(|options| options.formats = formats)
    }

    /// The crate whose types the formats `date` and `date-time` have.
    pub fn dates(self, dates: Dates) -> Self {
        self.with(|options| options.dates = dates)
    }

    /// The type of the text in plain structs.
    pub fn strings(self, strings: Strings) -> Self {
        self.with(|options| options.strings = strings)
    }

    /// What becomes of properties that a schema neither names nor rules out.
    pub fn unknown_fields(self, policy: UnknownFields) -> Self {
        self.with(|options| options.unknown_fields = policy)
    }

    /// What an input type does with a read-only property.
    pub fn read_only(self, policy: ReadOnly) -> Self {
        self.with(|options| options.read_only = policy)
    }

    /// Reads `$ref` URLs that start with `prefix` from a directory. Nothing is ever downloaded.
    pub fn map(self, prefix: impl Into<String>, directory: impl Into<PathBuf>) -> Self {
        self.with(|options| _ = options.map.insert(prefix.into(), directory.into()))
    }

    /// Generates only this schema, operation id or tag, and what it needs. Can be called again for
    /// more.
    pub fn only(self, name: impl Into<String>) -> Self {
        self.with(|options| options.only.push(name.into()))
    }

    /// Renames a type (`Pet`), a field (`Pet.photoUrls`) or a variant (`PetStatus.sold`). The type
    /// is named as it would be generated, and the member as it is on the wire.
    pub fn rename(self, item: impl Into<String>, name: impl Into<String>) -> Self {
        self.with(|options| _ = options.rename.insert(item.into(), name.into()))
    }

    /// Uses a Rust type of your own for a named schema. It implements `Decode` and `Encode`.
    pub fn replace(self, schema: impl Into<String>, rust_type: impl Into<String>) -> Self {
        self.with(|options| _ = options.replace.insert(schema.into(), rust_type.into()))
    }

    /// Uses a Rust type of your own for every schema with a format.
    pub fn replace_format(self, format: impl Into<String>, rust_type: impl Into<String>) -> Self {
        self.with(|options| _ = options.replace_format.insert(format.into(), rust_type.into()))
    }

    /// Adds a derive to every type (`Eq`), or to one (`Pet=Eq`).
    pub fn derive(self, derive: impl Into<String>) -> Self {
        self.with(|options| options.derive.push(derive.into()))
    }

    /// Adds an attribute to every type (`#[non_exhaustive]`), or to one (`Pet=#[must_use]`).
    pub fn attribute(self, attribute: impl Into<String>) -> Self {
        self.with(|options| options.attribute.push(attribute.into()))
    }

    /// Gives string enums a variant `Other(String)` for values that the spec does not list.
    pub fn open_enums(self, open: bool) -> Self {
        self.with(|options| options.open_enums = open)
    }

    /// Reads what fits the types, for a client of a server that strays from its spec. Constraints
    /// are then left to `validate`.
    pub fn lenient(self, lenient: bool) -> Self {
        self.with(|options| options.lenient = lenient)
    }

    /// Writes one file for each group of types, in a directory named like the output.
    pub fn split(self, split: bool) -> Self {
        self.with(|options| options.split = split)
    }

    /// Lists each place that became `Value`, and why, in [`Report::notes`](crate::Report::notes).
    pub fn explain(self, explain: bool) -> Self {
        self.with(|options| options.explain = explain)
    }

    /// Makes warnings errors.
    pub fn deny_warnings(self, deny: bool) -> Self {
        self.with(|options| options.deny_warnings = deny)
    }
}
