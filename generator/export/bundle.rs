//! Brings all that a document refers to into it.

use std::collections::{HashMap, HashSet, VecDeque};

use super::SCHEMAS;
use super::context::{Context, Member};
use crate::config::Options;
use crate::diagnostic::Diagnostics;
use crate::load::{Document, FileId, Node, Sources};
use crate::schema::{Location, Registry, rules};

/// How many references to paths, responses and the like may be replaced by their targets.
const MAX_INLINED: usize = 100_000;

struct Bundling<'a> {
    registry: Registry<'a>,
    main: FileId,
    /// The component that each schema of another file has become.
    names: HashMap<Location, String>,
    taken: HashSet<String>,
    waiting: VecDeque<Location>,
    inlined: usize,
}

/// A schema of another file becomes a component. Anything else takes its reference's place.
pub(super) fn bundle(
    main: FileId,
    document: &Document,
    options: &Options,
    sources: &mut Sources,
    diagnostics: &mut Diagnostics,
) -> Option<Node> {
    let rules = rules(document, options, sources, diagnostics)?;
    let mut registry = Registry::new(options, sources, diagnostics);
    registry.add(main, document.clone(), None, rules);
    let mut root = document.root.clone();
    let mut bundling = Bundling {
        registry,
        main,
        names: HashMap::new(),
        taken: HashSet::new(),
        waiting: VecDeque::new(),
        inlined: 0,
    };
    bundling.name_components(&root);
    bundling.walk(&mut root, &Location::root(main), Context::Object, 0);

    let empty = Node::mapping([], root.span);
    let mut components = root.get("components").cloned().unwrap_or_else(|| empty.clone());
    let mut schemas = components.get("schemas").cloned().unwrap_or(empty);
    while let Some(location) = bundling.waiting.pop_front() {
        let mut schema = bundling.registry.node(&location)?.clone();
        // Each of these that is referred to is a component of its own.
        ["$defs", "definitions"].into_iter().for_each(|key| _ = schema.remove(key));
        bundling.walk(&mut schema, &location, Context::Schema, 0);
        schemas.set(&bundling.names[&location], schema);
    }
    components.set("schemas", schemas);
    root.set("components", components);
    Some(root)
}

impl Bundling<'_> {
    /// A component that only refers to another file gives its name to what is there.
    fn name_components(&mut self, root: &Node) -> Option<()> {
        let mut found = (Location::root(self.main), root.clone());
        for key in ["components", "schemas"] {
            found = self.registry.dereference(found.0.child(key), found.1.get(key)?.clone())?;
        }
        let (container, schemas) = found;
        for (name, entry) in schemas.entries() {
            let location = container.child(name);
            self.taken.insert(name.to_owned());
            let reference = entry.node.get("$ref").filter(|_| entry.node.entries().count() == 1);
            if let Some(target) = reference.and_then(|own| self.target(own, &location))
                && target.file != self.main
                && !self.names.contains_key(&target)
                && !(target.file == container.file
                    && target.pointer.starts_with(&*container.pointer))
            {
                self.names.insert(target.clone(), name.to_owned());
                self.waiting.push_back(target);
            }
            self.names.insert(location, name.to_owned());
        }
        Some(())
    }

    /// `depth` counts the references that were replaced on the way here.
    fn walk(&mut self, node: &mut Node, location: &Location, context: Context, depth: usize) {
        match context {
            Context::Data => return,
            Context::Discriminator => {
                let mapping = node.child_mut("mapping").map(Node::children_mut).unwrap_or_default();
                mapping.into_iter().for_each(|(_, target)| self.rewrite_name(target, location));
                return node
                    .child_mut("defaultMapping")
                    .into_iter()
                    .for_each(|own| self.rewrite_name(own, location));
            }
            Context::Settings => {
                let target = node.child_mut("relation").and_then(|own| own.child_mut("to"));
                return target.into_iter().for_each(|own| self.rewrite_name(own, location));
            }
            Context::Schema => self.localise(node, location),
            _ if node.text("$ref").is_some() && self.inline(node, location, context, depth) => {
                return;
            }
            _ => {}
        }
        self.walk_children(node, location, context, depth);
    }

    fn walk_children(
        &mut self,
        node: &mut Node,
        location: &Location,
        context: Context,
        depth: usize,
    ) {
        let is_list = node.as_list().is_some();
        for (index, (key, child)) in node.children_mut().into_iter().enumerate() {
            let here =
                if is_list { location.child(&index.to_string()) } else { location.child(key) };
            self.walk(child, &here, context.child(key, child), depth);
        }
    }

    /// Makes a schema's reference one into the bundle. An `$id` would have that looked up in the
    /// schema itself, and nothing refers to it any more, so it goes.
    fn localise(&mut self, schema: &mut Node, location: &Location) {
        if let Some(target) = schema.get("$ref").and_then(|own| self.target(own, location)) {
            schema.set_json("$ref", self.local(&target));
        }
        if schema.remove("$id").is_some() || location.file != self.main {
            schema.remove("$schema");
        }
        schema.remove("$anchor");
        if let Some(anchor) = schema.get("$dynamicAnchor")
            && !self.taken.insert(format!("#{}", anchor.as_str().unwrap_or_default()))
        {
            let message = "the export is one document, which cannot have this dynamic anchor twice";
            self.registry.diagnostics.error(anchor.span, message);
        }
    }

    /// Tells whether the node is now its target, which has been walked. Only what OpenAPI lets a
    /// reference stand for stays one.
    fn inline(
        &mut self,
        node: &mut Node,
        location: &Location,
        context: Context,
        depth: usize,
    ) -> bool {
        let Some(reference) = node.get("$ref").cloned() else { return false };
        let resolved = self.registry.resolve(
            self.registry.resource_around(location),
            reference.as_str().unwrap_or_default(),
        );
        let target = match (resolved, context) {
            (Ok(target), _) => target,
            (Err(fault), Context::Example | Context::Link) => {
                let message = fault.message().map(|own| format!("{own}; it stays as it is"));
                message
                    .into_iter()
                    .for_each(|own| _ = self.registry.diagnostics.warn(reference.span, own));
                return true;
            }
            (Err(fault), _) => {
                fault.report(reference.span, self.registry.diagnostics);
                return true;
            }
        };
        let may_refer = matches!(context, Context::Object | Context::Example | Context::Link);
        // The service sends the requests of a webhook, so it cannot share a path's operations.
        let is_path_item = match &Vec::from_iter(target.keys())[..] {
            [section, _] => matches!(&**section, "paths" | "webhooks"),
            [first, second, _] => first == "components" && second == "pathItems",
            _ => false,
        };
        let is_of_paths = location.pointer.starts_with("/paths/") && location.keys().count() == 2;
        if may_refer && self.stays(&target) && (!is_path_item || is_of_paths) {
            node.set_json("$ref", self.local(&target));
            return false;
        }
        self.inlined += 1;
        let found =
            self.registry.node(&target).filter(|_| depth < 16 && self.inlined < MAX_INLINED);
        let Some(mut found) = found.cloned() else {
            self.registry.diagnostics.error(reference.span, "these references lead on without end");
            return true;
        };
        self.walk(&mut found, &target, context, depth + 1);
        // A path item may have operations beside its `$ref`.
        node.remove("$ref");
        if context != Context::Names(Member::Schema) && found.as_mapping().is_some() {
            self.walk_children(node, location, context, depth);
            node.entries().for_each(|(key, entry)| found.set(key, entry.node.clone()));
        }
        *node = found;
        true
    }

    /// A name of a component stays as it is.
    fn rewrite_name(&mut self, node: &mut Node, location: &Location) {
        let is_reference = |name: &&str| {
            name.contains(['#', '/'])
                || [".yaml", ".yml", ".json"].iter().any(|end| name.ends_with(end))
        };
        let from = self.registry.resource_around(location);
        // One that leads nowhere is reported when the bundle is read.
        if let Some(Ok(target)) =
            node.as_str().filter(is_reference).map(|own| self.registry.resolve(from, own))
        {
            *node = Node::from_json(&self.local(&target).into(), node.span);
        }
    }

    fn target(&mut self, reference: &Node, from: &Location) -> Option<Location> {
        let resolved =
            self.registry.resolve(self.registry.resource_around(from), reference.as_str()?);
        resolved.map_err(|fault| fault.report(reference.span, self.registry.diagnostics)).ok()
    }

    /// Whether it keeps its place. What is in an extension is not walked there.
    fn stays(&self, target: &Location) -> bool {
        target.file == self.main
            && !target.pointer.starts_with("/x-")
            && !target.pointer.starts_with("/components/x-")
    }

    /// A reference to it inside the bundle.
    fn local(&mut self, target: &Location) -> String {
        if self.stays(target) {
            return target.reference();
        }
        if !self.names.contains_key(target) {
            let path = self.registry.sources.path(target.file);
            let stem = || path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
            let wish = crate::spelling::pascal(&target.keys().last().unwrap_or_else(stem));
            let mut names =
                [wish.clone()].into_iter().chain((2..).map(|number| format!("{wish}{number}")));
            let name = names
                .find(|name| !name.is_empty() && !self.taken.contains(name))
                .unwrap_or_default();
            self.taken.insert(name.clone());
            self.names.insert(target.clone(), name);
            self.waiting.push_back(target.clone());
        }
        format!("{SCHEMAS}{}", self.names[target])
    }
}
