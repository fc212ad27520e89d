//! Builds the graph: gives each schema that is reached an id, and reads them one by one.
//!
//! `$dynamicRef` is resolved here and not at run time. A schema is built once for each set of
//! dynamic anchors that can be in scope when it is reached.

use std::collections::{BTreeMap, HashMap, VecDeque};
use std::rc::Rc;

use super::discriminator::Declared;
use super::keywords::{self, Nesting, nesting};
use super::registry::{Location, Registry, ResourceId};
use super::{
    Graph, Pattern, Place, Schema, SchemaId, closed, cycles, discriminator, inference, place, roots,
};
use crate::config::Options;
use crate::diagnostic::Diagnostics;
use crate::load::{Document, FileId, Node, Sources, Span};

/// The outermost schema for each name of a dynamic anchor.
type Scope = Rc<BTreeMap<Rc<str>, Location>>;

/// A schema that has an id, and is yet to be read.
#[derive(Clone)]
pub(super) struct Site {
    pub(super) id: SchemaId,
    pub(super) node: Node,
    pub(super) location: Location,
    pub(super) resource: ResourceId,
    scope: Scope,
}

pub(super) struct Builder<'a> {
    pub(super) registry: Registry<'a>,
    pub(super) graph: Graph,
    pub(super) main: FileId,
    pub(super) discriminators: Vec<Declared>,
    /// The targets of relations, which are generated whatever `only` says.
    pub(super) related: Vec<SchemaId>,
    pub(super) patterns: HashMap<(Rc<str>, bool), Result<Pattern, String>>,
    /// The schemas that were read with OpenAPI's leniency.
    pub(super) lenient: Vec<SchemaId>,
    ids: HashMap<(Location, Scope), SchemaId>,
    /// How many of the ids are for a location under a second or later scope.
    copies: (HashMap<Location, usize>, usize),
    unread: VecDeque<Site>,
}

const MAX_DYNAMIC_COPIES: usize = 50_000;

/// `None` if the graph is too broken to go on with.
pub(crate) fn build(
    file: FileId,
    document: Document,
    options: &Options,
    sources: &mut Sources,
    diagnostics: &mut Diagnostics,
) -> Option<Graph> {
    let rules = roots::rules(&document, options, sources, diagnostics)?;
    let graph = Graph { span: Some(document.root.span), ..Graph::default() };
    let mut registry = Registry::new(options, sources, diagnostics);
    registry.add(file, document, None, rules);
    let mut builder = Builder {
        registry,
        graph,
        main: file,
        discriminators: Vec::new(),
        related: Vec::new(),
        patterns: HashMap::new(),
        lenient: Vec::new(),
        ids: HashMap::new(),
        copies: Default::default(),
        unread: VecDeque::new(),
    };
    roots::add(&mut builder, rules.flavor);
    let Builder { mut graph, mut discriminators, lenient, .. } = builder;
    discriminator::untangle(&mut graph, &mut discriminators, &lenient);
    if !cycles::check(&graph, diagnostics) {
        return None;
    }
    let inherited = discriminator::inherited(&graph, &discriminators, &lenient);
    discriminator::assign_tags(&mut graph, &discriminators, diagnostics);
    discriminator::assign_tags(&mut graph, &inherited, diagnostics);
    inference::drop_empty_objects(&mut graph, &lenient, diagnostics);
    if options.formats == crate::Formats::Typed {
        inference::infer_files(&mut graph);
    }
    inference::infer_types(&mut graph, &lenient, diagnostics);
    if rules.is_lenient() {
        let merged = closed::close_merged_objects(&mut graph, diagnostics);
        // Written as one object, a child no longer shows who its parent is.
        let orphaned = discriminators.iter().filter(|_| !merged.is_empty());
        orphaned.chain(&inherited).for_each(|own| discriminator::spell_out(&mut graph, own.schema));
    }
    inference::drop_invalid_defaults(&mut graph, diagnostics);
    Some(graph)
}

impl Builder<'_> {
    /// Reads every schema that has an id, and those that they lead to.
    pub(super) fn read_all(&mut self) {
        while let Some(site) = self.unread.pop_front() {
            if self.copies.1 > MAX_DYNAMIC_COPIES {
                let message =
                    format!("dynamic anchors combine into more than {MAX_DYNAMIC_COPIES} schemas");
                self.registry.diagnostics.error(site.node.span, message);
                return self.unread.clear();
            }
            keywords::read(self, &site);
        }
    }

    /// The schema at a location of the main file.
    pub(super) fn root(&mut self, location: Location) -> Option<SchemaId> {
        let outermost = self.registry.resource_around(&Location::root(self.main));
        let scope = self.enter(&Scope::default(), outermost);
        self.at(location, &scope)
    }

    /// A schema of an operation, which is told its place.
    pub(super) fn adopt(
        &mut self,
        location: Location,
        node: &Node,
        place: Place,
        name: Option<Rc<str>>,
    ) -> SchemaId {
        let scope = self
            .enter(&Scope::default(), self.registry.resource_around(&Location::root(self.main)));
        let resource = self.registry.resource_around(&location);
        self.intern(location, node, resource, &scope, |_| (place, name))
    }

    /// The subschema `site[keyword]`, or `site[keyword][key]`. `value` is where `site[keyword]` is.
    pub(super) fn child(
        &mut self,
        site: &Site,
        (keyword, value): (&str, &Location),
        key: Option<&str>,
        node: &Node,
    ) -> SchemaId {
        let location = key.map_or_else(|| value.clone(), |key| value.child(key));
        let resource = match location.file == site.location.file {
            true => self.registry.resource_at(&location).unwrap_or(site.resource),
            false => self.registry.resource_around(&location),
        };
        let describe = |builder: &Self| {
            (builder.graph[site.id].place.child(&site.node, keyword, key, node), None)
        };
        self.intern(location, node, resource, &site.scope, describe)
    }

    /// The target of a `$ref`. `anchor` is the dynamic anchor that may redirect it.
    pub(super) fn reference(
        &mut self,
        site: &Site,
        reference: &str,
        span: Span,
        anchor: Option<&str>,
    ) -> Option<SchemaId> {
        let resolved = self.registry.resolve(site.resource, reference);
        let mut location =
            resolved.map_err(|fault| fault.report(span, self.registry.diagnostics)).ok()?;
        let anchors = &self.registry[self.registry.resource_around(&location)].dynamic_anchors;
        if let Some(outermost) = anchor
            .filter(|&name| anchors.get(name) == Some(&location))
            .and_then(|name| site.scope.get(name))
        {
            location = outermost.clone();
        }
        let id = self.at(location, &site.scope)?;
        self.graph[id].is_referenced = true;
        Some(id)
    }

    fn at(&mut self, location: Location, scope: &Scope) -> Option<SchemaId> {
        let node = self.registry.node(&location)?.clone();
        let resource = self.registry.resource_around(&location);
        Some(self.intern(location.clone(), &node, resource, scope, |builder| {
            builder.describe(&location, &node)
        }))
    }

    fn intern(
        &mut self,
        location: Location,
        node: &Node,
        resource: ResourceId,
        scope: &Scope,
        describe: impl FnOnce(&Self) -> (Place, Option<Rc<str>>),
    ) -> SchemaId {
        let key = (location, self.enter(scope, resource));
        if let Some(&id) = self.ids.get(&key) {
            return id;
        }
        let (mut place, name) = describe(self);
        if !key.1.is_empty() {
            let earlier = self.copies.0.entry(key.0.clone()).or_default();
            if *earlier > 0 {
                place.pointer = format!("{}#{earlier}", place.pointer).into();
                self.copies.1 += 1;
            }
            *earlier += 1;
        }
        let id = self.graph.add(Schema {
            name,
            node: Some(node.clone()),
            location: Some(key.0.clone()),
            ..Schema::new(node.span, place)
        });
        self.unread.push_back(Site {
            id,
            node: node.clone(),
            location: key.0.clone(),
            resource,
            scope: Rc::clone(&key.1),
        });
        self.ids.insert(key, id);
        id
    }

    fn enter(&self, scope: &Scope, resource: ResourceId) -> Scope {
        let mut scope = Rc::clone(scope);
        for (name, location) in &self.registry[resource].dynamic_anchors {
            if !scope.contains_key(name) {
                Rc::make_mut(&mut scope).insert(Rc::clone(name), location.clone());
            }
        }
        scope
    }

    /// The place of a location, and its name if it has one, by the path from its file's root.
    fn describe(&self, location: &Location, target: &Node) -> (Place, Option<Rc<str>>) {
        let (file_rank, _, root) =
            self.registry.documents.get_full(&location.file).unwrap_or((0, &location.file, target));
        let mut place = Place::root(&self.file_name(location.file, root), root, (file_rank, 0));
        let mut name = Some(Rc::clone(&place.owner.key));
        let keys: Vec<String> = location.keys().collect();
        let (mut node, mut rest) = (root, &keys[..]);
        while let [keyword, after @ ..] = rest {
            let Some(value) = node.child(keyword) else { break };
            let inner = after.first().and_then(|key| Some((key, value.child(key)?)));
            let depth = keys.len() - rest.len();
            // `components` itself may be a file of its own.
            let is_schemas =
                depth == 0 && keyword == "schemas" && self.registry.is_components(location.file);
            let in_components = is_schemas || (depth == 1 && keys[0] == "components");
            let is_container = in_components || matches!(&**keyword, "$defs" | "definitions");
            let rank = |parent: &Node, key: &str| {
                (
                    file_rank,
                    1 + parent.as_mapping().and_then(|all| all.get_index_of(key)).unwrap_or(0),
                )
            };
            name = None;
            (node, rest) = match (inner, nesting(keyword, value)) {
                (Some((key, inner)), _) if is_container => {
                    place = Place::root(key, inner, rank(value, key));
                    name = (keyword == "schemas" || !in_components).then(|| key.as_str().into());
                    (inner, &after[1..])
                }
                (Some((key, inner)), Some(Nesting::Many)) => {
                    place = place.child(node, keyword, Some(key), inner);
                    (inner, &after[1..])
                }
                // A file that is just a mapping of names to schemas.
                (_, None) if depth == 0 && !matches!(&**keyword, "components" | "paths") => {
                    place = Place::root(keyword, value, rank(node, keyword));
                    name = Some(keyword.as_str().into());
                    (value, after)
                }
                _ => {
                    place = match value.text("operationId") {
                        Some(operation) => Place::root(operation, value, (file_rank, usize::MAX)),
                        None if is_plumbing(keyword) => place,
                        None => place.child(node, keyword, None, value),
                    };
                    (value, after)
                }
            };
        }
        (place, name)
    }

    /// The name of the schema at a file's root.
    fn file_name(&self, file: FileId, root: &Node) -> String {
        let chosen = self.registry.options.root_name.clone().filter(|_| file == self.main);
        let stem = || {
            let stem =
                self.registry.sources.path(file).file_stem().unwrap_or_default().to_string_lossy();
            stem.strip_suffix(".schema").unwrap_or(&stem).to_owned()
        };
        let title = || {
            root.text("title")
                .filter(|title| file == self.main && title.contains(char::is_alphanumeric))
                .map(str::to_owned)
        };
        chosen.or_else(title).or_else(|| place::title(root)).unwrap_or_else(stem)
    }
}

/// The keys on the way to a schema in an OpenAPI document that say nothing about it.
fn is_plumbing(key: &str) -> bool {
    matches!(key, "components" | "paths" | "content" | "schema") || key.starts_with("application/")
}
