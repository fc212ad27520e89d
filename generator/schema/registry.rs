//! What a reference leads to: files, `$id`s and anchors. Nothing is ever downloaded.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use indexmap::IndexMap;

use super::keywords::{Nesting, nesting};
use super::uri::{decoded, file_uri, join};
use crate::Dialect;
use crate::config::Options;
use crate::diagnostic::{Diagnostics, nearest};
use crate::load::{self, Document, FileId, Node, Sources, Span, Syntax};

/// A node, by its file and JSON Pointer.
#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Location {
    pub(crate) file: FileId,
    pub(crate) pointer: Rc<str>,
}

impl Location {
    pub(crate) fn root(file: FileId) -> Self {
        Self { file, pointer: "".into() }
    }

    pub(crate) fn child(&self, key: &str) -> Self {
        let token =
            if key.contains(['~', '/']) { &key.replace('~', "~0").replace('/', "~1") } else { key };
        Self { file: self.file, pointer: format!("{}/{token}", self.pointer).into() }
    }

    /// A reference to it from inside its document.
    pub(crate) fn reference(&self) -> String {
        const IN_FRAGMENT: &percent_encoding::AsciiSet =
            &percent_encoding::CONTROLS.add(b' ').add(b'%').add(b'{').add(b'}');
        format!("#{}", percent_encoding::utf8_percent_encode(&self.pointer, IN_FRAGMENT))
    }

    pub(crate) fn keys(&self) -> impl Iterator<Item = String> {
        keys(&self.pointer)
    }
}

fn keys(pointer: &str) -> impl Iterator<Item = String> {
    pointer.split('/').skip(1).map(|token| token.replace("~1", "/").replace("~0", "~"))
}

/// How the keywords of a resource are read.
#[derive(Clone, Copy)]
pub(crate) struct Rules {
    pub(super) dialect: Dialect,
    pub(super) flavor: Flavor,
    /// Whether the vocabularies of validation and of applicators are on.
    pub(super) validation: bool,
    pub(super) applicators: bool,
    pub(super) syntax: Syntax,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Flavor {
    JsonSchema,
    /// Swagger 2.0 and OpenAPI 3.0, where a reference has no siblings.
    OpenApi30,
    OpenApi31,
}

impl Rules {
    pub(super) fn is_lenient(self) -> bool {
        self.flavor != Flavor::JsonSchema
    }

    pub(super) fn reference_stands_alone(self) -> bool {
        self.flavor == Flavor::OpenApi30 || self.dialect <= Dialect::Draft7
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct ResourceId(usize);

/// A file, or a schema with an `$id`.
pub(crate) struct Resource {
    uri: String,
    pub(super) location: Location,
    pub(super) rules: Rules,
    anchors: HashMap<Rc<str>, Location>,
    /// `$recursiveAnchor` is the one with an empty name.
    pub(super) dynamic_anchors: IndexMap<Rc<str>, Location>,
}

/// Why a reference leads nowhere.
pub(crate) enum Unresolved {
    Because {
        message: String,
        help: Option<String>,
    },
    /// Its file has a syntax error, which has been reported.
    Malformed,
}

impl Unresolved {
    fn because(message: String, help: impl Into<Option<String>>) -> Self {
        Self::Because { message, help: help.into() }
    }

    pub(crate) fn message(&self) -> Option<&str> {
        if let Self::Because { message, .. } = self { Some(message) } else { None }
    }

    pub(crate) fn report(self, span: Span, diagnostics: &mut Diagnostics) {
        if let Self::Because { message, help } = self {
            let finding = diagnostics.error(span, message);
            if let Some(help) = help {
                finding.help(help);
            }
        }
    }
}

pub(crate) struct Registry<'a> {
    pub(super) options: &'a Options,
    pub(crate) sources: &'a mut Sources,
    pub(crate) diagnostics: &'a mut Diagnostics,
    pub(super) documents: IndexMap<FileId, Node>,
    resources: Vec<Resource>,
    by_uri: HashMap<String, ResourceId>,
    by_path: HashMap<PathBuf, Option<ResourceId>>,
    by_location: HashMap<Location, ResourceId>,
    /// The file that the main document's `components` refers to.
    pub(super) components_file: Option<FileId>,
    /// How many references are being followed on the way to another's target.
    detours: usize,
}

impl std::ops::Index<ResourceId> for Registry<'_> {
    type Output = Resource;

    fn index(&self, id: ResourceId) -> &Resource {
        &self.resources[id.0]
    }
}

const MAX_HOPS: usize = 32;

/// The dialect that a standard metaschema or vocabulary belongs to.
pub(super) fn known_dialect(uri: &str) -> Option<Dialect> {
    const KNOWN: [(&str, Dialect); 7] = [
        ("json-schema.org/draft-04/", Dialect::Draft4),
        ("json-schema.org/draft-06/", Dialect::Draft6),
        ("json-schema.org/draft-07/", Dialect::Draft7),
        ("json-schema.org/draft/2019-09/", Dialect::Draft2019),
        ("json-schema.org/draft/2020-12/", Dialect::Draft2020),
        ("spec.openapis.org/oas/3.1/", Dialect::Draft2020),
        ("spec.openapis.org/oas/3.2/", Dialect::Draft2020),
    ];
    KNOWN.iter().find(|(known, _)| uri.contains(known)).map(|(_, dialect)| *dialect)
}

impl<'a> Registry<'a> {
    pub(crate) fn new(
        options: &'a Options,
        sources: &'a mut Sources,
        diagnostics: &'a mut Diagnostics,
    ) -> Self {
        let (documents, resources, by_uri, by_path, by_location) = Default::default();
        Self {
            options,
            sources,
            diagnostics,
            documents,
            resources,
            by_uri,
            by_path,
            by_location,
            components_file: None,
            detours: 0,
        }
    }

    /// Registers a file, and the `$id`s and anchors in it. `rules` hold unless it says otherwise.
    pub(crate) fn add(
        &mut self,
        file: FileId,
        document: Document,
        uri: Option<String>,
        rules: Rules,
    ) -> ResourceId {
        let path = self.sources.path(file).to_owned();
        let (root, location) = (document.root, Location::root(file));
        let rules = Rules { syntax: document.syntax, ..rules };
        self.documents.insert(file, root.clone());
        let id = self.add_resource(uri.unwrap_or_else(|| file_uri(&path)), location.clone(), rules);
        // Since OpenAPI 3.2 a document may say where it lives.
        let own = root.text("$self").filter(|_| root.get("openapi").is_some());
        if let Some(uri) = own.and_then(|own| join(&self[id].uri, own.split('#').next()?)) {
            self.by_uri.entry(uri.clone()).or_insert(id);
            self.resources[id.0].uri = uri;
        }
        self.by_path.insert(path.canonicalize().unwrap_or(path), Some(id));
        self.scan(&root, &location, id);
        let components = location.child("components").child("schemas");
        for (name, entry) in root
            .get("components")
            .and_then(|all| all.get("schemas"))
            .into_iter()
            .flat_map(Node::entries)
        {
            self.scan(&entry.node, &components.child(name), id);
        }
        id
    }

    fn add_resource(&mut self, uri: String, location: Location, rules: Rules) -> ResourceId {
        let id = ResourceId(self.resources.len());
        self.by_uri.entry(uri.clone()).or_insert(id);
        self.by_location.insert(location.clone(), id);
        self.resources.push(Resource {
            uri,
            location,
            rules,
            anchors: HashMap::new(),
            dynamic_anchors: IndexMap::new(),
        });
        id
    }

    fn scan(&mut self, node: &Node, location: &Location, mut id: ResourceId) {
        if self[id].rules.flavor == Flavor::OpenApi30 {
            return;
        }
        let is_root = location.pointer.is_empty();
        let mut rules = self[id].rules;
        if let Some(metaschema) =
            node.get("$schema").filter(|_| is_root || node.get("$id").is_some())
        {
            rules = self.rules_of(metaschema, id, 0);
        }
        if is_root {
            self.resources[id.0].rules = rules;
        }
        let own_id = node.text(if rules.dialect == Dialect::Draft4 { "id" } else { "$id" });
        let own_id = own_id
            .filter(|_| !(rules.reference_stands_alone() && node.get("$ref").is_some()))
            .unwrap_or_default();
        let (address, fragment) = own_id.split_once('#').unwrap_or((own_id, ""));
        if let Some(uri) = join(&self[id].uri, address).filter(|_| !address.is_empty()) {
            if is_root {
                self.by_uri.entry(uri.clone()).or_insert(id);
                self.resources[id.0].uri = uri;
            } else {
                id = self.add_resource(uri, location.clone(), rules);
            }
        }
        let resource = &mut self.resources[id.0];
        let dynamic = node.text("$dynamicAnchor").filter(|_| rules.dialect >= Dialect::Draft2020);
        let is_recursive = rules.dialect == Dialect::Draft2019
            && resource.location == *location
            && node.get("$recursiveAnchor").and_then(Node::as_bool) == Some(true);
        for name in [Some(fragment), node.text("$anchor"), dynamic]
            .into_iter()
            .flatten()
            .filter(|name| !name.is_empty())
        {
            resource.anchors.entry(name.into()).or_insert_with(|| location.clone());
        }
        if let Some(name) = dynamic.or(is_recursive.then_some("")) {
            resource.dynamic_anchors.insert(name.into(), location.clone());
        }
        for (keyword, entry) in node.entries() {
            let (value, here) = (&entry.node, || location.child(keyword));
            match nesting(keyword, value) {
                Some(Nesting::One) => self.scan(value, &here(), id),
                Some(Nesting::Many) => {
                    let items = value
                        .items()
                        .iter()
                        .enumerate()
                        .map(|(index, item)| (index.to_string(), item));
                    for (key, child) in items
                        .chain(value.entries().map(|(key, entry)| (key.to_owned(), &entry.node)))
                    {
                        self.scan(child, &here().child(&key), id);
                    }
                }
                None => {}
            }
        }
    }

    /// The rules that a `$schema` asks for.
    fn rules_of(&mut self, metaschema: &Node, from: ResourceId, depth: usize) -> Rules {
        let inherited = Rules { validation: true, applicators: true, ..self[from].rules };
        let uri = metaschema.as_str().unwrap_or_default();
        if let Some(dialect) = known_dialect(uri) {
            return Rules { dialect, ..inherited };
        }
        let target = if depth < 8 { self.resolve(from, uri).ok() } else { None };
        let Some(own) = target.and_then(|target| self.node(&target).cloned()) else {
            self.diagnostics
                .warn(metaschema.span, format!("unknown metaschema `{uri}`, so the default dialect is assumed"))
                .help("name the dialect with `--dialect`, or make the metaschema readable with `--map`");
            return inherited;
        };
        let rules =
            own.get("$schema").map_or(inherited, |next| self.rules_of(next, from, depth + 1));
        let Some(vocabularies) = own.get("$vocabulary") else { return rules };
        for (name, entry) in vocabularies.entries() {
            if known_dialect(name).is_none() && entry.node.as_bool() == Some(true) {
                self.diagnostics.error(
                    entry.key,
                    format!("the metaschema requires the unknown vocabulary `{name}`"),
                );
            }
        }
        let has = |suffix| vocabularies.entries().any(|(name, _)| name.ends_with(suffix));
        Rules { validation: has("/validation"), applicators: has("/applicator"), ..rules }
    }

    pub(crate) fn node(&self, location: &Location) -> Option<&Node> {
        location.keys().try_fold(self.documents.get(&location.file)?, |node, key| node.child(&key))
    }

    /// The resource that starts exactly here.
    pub(super) fn resource_at(&self, location: &Location) -> Option<ResourceId> {
        self.by_location.get(location).copied()
    }

    /// The innermost resource around a location.
    pub(crate) fn resource_around(&self, location: &Location) -> ResourceId {
        let pointer = &*location.pointer;
        let ends =
            std::iter::once(pointer.len()).chain(pointer.rmatch_indices('/').map(|(at, _)| at));
        let mut enclosing =
            ends.map(|end| Location { file: location.file, pointer: pointer[..end].into() });
        enclosing.find_map(|location| self.resource_at(&location)).unwrap_or(ResourceId(0))
    }

    pub(crate) fn resolve(
        &mut self,
        from: ResourceId,
        reference: &str,
    ) -> Result<Location, Unresolved> {
        self.detours = 0;
        self.find(from, reference)
    }

    fn find(&mut self, from: ResourceId, reference: &str) -> Result<Location, Unresolved> {
        let (address, fragment) = reference.split_once('#').unwrap_or((reference, ""));
        let resource = if address.is_empty() { from } else { self.find_resource(from, address)? };
        let fragment = decoded(fragment);
        let mut found = self.find_in(resource, &fragment, reference);
        // A component with an `$id` still means the OpenAPI document by `#/components`.
        if found.is_err() && address.is_empty() && self[from].rules.is_lenient() {
            let document = self.resource_around(&Location::root(self[from].location.file));
            found = self.find_in(document, &fragment, reference);
            // A spec in many files is often written as if they were pasted into the first.
            if found.is_err() && fragment.starts_with("/components/") {
                found = self.find_in(ResourceId(0), &fragment, reference).or(found);
            }
        }
        found
    }

    /// Follows references until a node is none. It reports what it cannot follow.
    pub(crate) fn dereference(
        &mut self,
        location: Location,
        node: Node,
    ) -> Option<(Location, Node)> {
        let mut found = (location, node);
        for _ in 0..MAX_HOPS {
            let Some(reference) = found.1.get("$ref").filter(|own| own.as_str().is_some()) else {
                return Some(found);
            };
            let target = self.resolve(self.resource_around(&found.0), reference.as_str()?);
            let target =
                target.map_err(|fault| fault.report(reference.span, self.diagnostics)).ok()?;
            found = (target.clone(), self.node(&target)?.clone());
        }
        self.diagnostics.error(found.1.span, "this reference leads back to itself");
        None
    }

    pub(super) fn is_components(&self, file: FileId) -> bool {
        self.components_file == Some(file)
    }

    /// Where a pointer goes on that meets a reference, as `#/components/schemas/Pet` does if
    /// `schemas` is in another file.
    fn detour(&mut self, location: &Location, node: &Node) -> Option<Location> {
        let from = self.resource_around(location);
        let reference = node.text("$ref").filter(|_| self[from].rules.is_lenient())?;
        // It only counts up while one reference is resolved, which bounds the work for a loop.
        self.detours += 1;
        (self.detours < MAX_HOPS).then(|| self.find(from, reference).ok())?
    }

    fn find_in(
        &mut self,
        resource: ResourceId,
        fragment: &str,
        reference: &str,
    ) -> Result<Location, Unresolved> {
        let resource = &self[resource];
        let missing = |wrong: &str, known: Vec<&str>| {
            let help = nearest(wrong, known).map(|name| format!("did you mean `{name}`?"));
            Unresolved::because(format!("`{reference}` leads nowhere: there is no `{wrong}`"), help)
        };
        if !fragment.is_empty() && !fragment.starts_with('/') {
            let mut anchors: Vec<&str> = resource.anchors.keys().map(|name| &**name).collect();
            anchors.sort_unstable();
            return resource
                .anchors
                .get(fragment)
                .cloned()
                .ok_or_else(|| missing(fragment, anchors));
        }
        let mut location = resource.location.clone();
        let mut node = self.node(&location).ok_or(Unresolved::Malformed)?.clone();
        for key in keys(fragment) {
            while node.child(&key).is_none() {
                let known = || node.entries().map(|(name, _)| name).collect();
                location = self.detour(&location, &node).ok_or_else(|| missing(&key, known()))?;
                node = self.node(&location).ok_or(Unresolved::Malformed)?.clone();
            }
            if let Some(entry) = node.as_mapping().and_then(|entries| entries.get(&*key)) {
                self.diagnostics.rely_on(entry.key);
            }
            node = node.child(&key).ok_or(Unresolved::Malformed)?.clone();
            location = location.child(&key);
        }
        Ok(location)
    }

    fn find_resource(&mut self, from: ResourceId, address: &str) -> Result<ResourceId, Unresolved> {
        let uri = join(&self[from].uri, address);
        if let Some(&known) = uri.as_ref().and_then(|uri| self.by_uri.get(uri)) {
            return Ok(known);
        }
        let mapped = uri.as_deref().and_then(|uri| self.mapped(uri));
        // A file whose `$id` is a URL still has its neighbours on disk.
        let beside = || {
            let is_relative = fluent_uri::Uri::parse(address).is_err();
            let directory =
                self.sources.path(self[from].location.file).parent().unwrap_or(Path::new(""));
            is_relative.then(|| directory.join(decoded(address).replace('\\', "/")))
        };
        let local = uri.as_deref().and_then(|uri| uri.strip_prefix("file://")).map(|path| {
            PathBuf::from(decoded(if cfg!(windows) { path.trim_start_matches('/') } else { path }))
        });
        let Some(path) = mapped.or(local).or_else(beside) else {
            let uri = uri.as_deref().unwrap_or(address);
            let prefix = &uri[..uri.rfind('/').map_or(uri.len(), |slash| slash + 1)];
            let help = format!("save it in a directory, and give `--map {prefix}=DIR`");
            return Err(Unresolved::because(
                format!("`{uri}` is not a local file, and nothing is downloaded"),
                help,
            ));
        };
        self.load(&path, uri, self[from].rules)
    }

    /// By the longest prefix. The URI is normalised, so it cannot lead out of the directory.
    fn mapped(&self, uri: &str) -> Option<PathBuf> {
        let (prefix, directory) = self
            .options
            .map
            .iter()
            .filter(|(prefix, _)| uri.starts_with(*prefix))
            .max_by_key(|(prefix, _)| prefix.len())?;
        let rest = decoded(uri[prefix.len()..].trim_start_matches('/'));
        let path = if rest.is_empty() { directory.clone() } else { directory.join(rest) };
        let with_extension = |extension| PathBuf::from(format!("{}.{extension}", path.display()));
        Some(
            [path.clone(), with_extension("json"), with_extension("yaml")]
                .into_iter()
                .find(|path| path.is_file())
                .unwrap_or(path),
        )
    }

    fn load(
        &mut self,
        path: &Path,
        uri: Option<String>,
        rules: Rules,
    ) -> Result<ResourceId, Unresolved> {
        let unreadable = |error| {
            Unresolved::because(
                format!("cannot read {}: {error}", crate::sources::shortened(path).display()),
                None,
            )
        };
        let canonical = path.canonicalize().map_err(unreadable)?;
        if let Some(known) = self.by_path.get(&canonical) {
            return known.ok_or(Unresolved::Malformed);
        }
        let file = load::text(path, self.sources, self.diagnostics).map_err(unreadable)?;
        self.by_path.insert(canonical, None);
        let document =
            load::parse(file, self.sources, self.diagnostics).ok_or(Unresolved::Malformed)?;
        Ok(self.add(file, document, uri, rules))
    }
}
