//! Brings all that a document refers to into it.

use std::collections::{HashMap, VecDeque};

use super::{SCHEMAS, holds_names, is_data};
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
    taken: Vec<String>,
    waiting: VecDeque<Location>,
    inlined: usize,
}

/// Where in a document a node stands.
#[derive(Clone, Copy, Default)]
struct Context {
    is_in_schema: bool,
    are_names: bool,
    depth: usize,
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
    let mut components =
        root.get("components").cloned().unwrap_or_else(|| Node::mapping([], root.span));
    let taken = components
        .get("schemas")
        .into_iter()
        .flat_map(Node::entries)
        .map(|(name, _)| name.to_owned())
        .collect();
    let mut bundling = Bundling {
        registry,
        main,
        names: HashMap::new(),
        taken,
        waiting: VecDeque::new(),
        inlined: 0,
    };
    bundling.walk(&mut root, &Location::root(main), Context::default());

    components = root.get("components").cloned().unwrap_or(components);
    let mut schemas =
        components.get("schemas").cloned().unwrap_or_else(|| Node::mapping([], root.span));
    while let Some(location) = bundling.waiting.pop_front() {
        let mut schema = bundling.registry.node(&location)?.clone();
        bundling.walk(&mut schema, &location, Context { is_in_schema: true, ..Context::default() });
        for key in ["$id", "$schema", "$defs", "definitions"] {
            schema.remove(key);
        }
        schemas.set(&bundling.names[&location], schema);
    }
    components.set("schemas", schemas);
    root.set("components", components);
    Some(root)
}

impl Bundling<'_> {
    fn walk(&mut self, node: &mut Node, location: &Location, context: Context) {
        if !context.are_names
            && node.text("$ref").is_some()
            && self.replace_reference(node, location, context)
        {
            return;
        }
        for (index, (key, child)) in node.children_mut().into_iter().enumerate() {
            let here = if key.is_empty() {
                location.child(&index.to_string())
            } else {
                location.child(key)
            };
            match key {
                _ if context.are_names => {
                    self.walk(child, &here, Context { are_names: false, ..context })
                }
                "$defs" | "definitions" if location.file != self.main => {}
                "examples" if context.is_in_schema => {}
                "mapping" if context.is_in_schema => child
                    .children_mut()
                    .into_iter()
                    .for_each(|(_, target)| self.rewrite_name(target, &here)),
                "to" if location.pointer.ends_with("/relation") => self.rewrite_name(child, &here),
                _ if is_data(key) => {}
                _ => {
                    let is_in_schema =
                        context.is_in_schema || matches!(key, "schema" | "itemSchema" | "schemas");
                    self.walk(
                        child,
                        &here,
                        Context {
                            is_in_schema,
                            are_names: holds_names(key) && child.as_mapping().is_some(),
                            ..context
                        },
                    );
                }
            }
        }
    }

    /// Tells whether the node is now its target, which has been walked.
    fn replace_reference(
        &mut self,
        node: &mut Node,
        location: &Location,
        context: Context,
    ) -> bool {
        let Some(reference) = node.get("$ref").cloned() else { return false };
        let Some(target) = self.target(&reference, location) else { return false };
        if context.is_in_schema || target.file == self.main {
            node.set_json("$ref", self.local(&target));
            return false;
        }
        self.inlined += 1;
        match self
            .registry
            .node(&target)
            .filter(|_| context.depth < 16 && self.inlined < MAX_INLINED)
        {
            Some(found) => {
                *node = found.clone();
                self.walk(node, &target, Context { depth: context.depth + 1, ..context });
            }
            None => {
                _ = self
                    .registry
                    .diagnostics
                    .error(reference.span, "these references lead on without end")
            }
        }
        true
    }

    /// A name of a component stays as it is.
    fn rewrite_name(&mut self, node: &mut Node, location: &Location) {
        if node.as_str().is_some_and(|name| {
            name.contains(['#', '/']) || name.ends_with(".yaml") || name.ends_with(".json")
        }) && let Some(target) = self.target(node, location)
        {
            *node = Node::from_json(&self.local(&target).into(), node.span);
        }
    }

    fn target(&mut self, reference: &Node, from: &Location) -> Option<Location> {
        let resolved =
            self.registry.resolve(self.registry.resource_around(from), reference.as_str()?);
        resolved.map_err(|fault| fault.report(reference.span, self.registry.diagnostics)).ok()
    }

    /// A reference to it inside the bundle.
    fn local(&mut self, target: &Location) -> String {
        const IN_FRAGMENT: &percent_encoding::AsciiSet =
            &percent_encoding::CONTROLS.add(b' ').add(b'%').add(b'{').add(b'}');
        if target.file == self.main {
            return format!(
                "#{}",
                percent_encoding::utf8_percent_encode(&target.pointer, IN_FRAGMENT)
            );
        }
        if !self.names.contains_key(target) {
            let stem = || {
                self.registry
                    .sources
                    .path(target.file)
                    .file_stem()
                    .unwrap_or_default()
                    .to_string_lossy()
                    .into_owned()
            };
            let wish = crate::spelling::pascal(&target.keys().last().unwrap_or_else(stem));
            let mut names =
                [wish.clone()].into_iter().chain((2..).map(|number| format!("{wish}{number}")));
            let name = names
                .find(|name| !name.is_empty() && !self.taken.contains(name))
                .unwrap_or_default();
            self.taken.push(name.clone());
            self.names.insert(target.clone(), name);
            self.waiting.push_back(target.clone());
        }
        format!("{SCHEMAS}{}", self.names[target])
    }
}
