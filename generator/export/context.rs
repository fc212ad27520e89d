//! What a node of an OpenAPI document is, by the keys that lead to it. A `$ref` in an example or
//! an extension is data, and a property may be called `example`.

use crate::load::Node;
use crate::schema::{METHODS, Nesting, nesting, takes_reference};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Context {
    /// An object of OpenAPI that has no variant of its own here.
    Object,
    Operation,
    Example,
    Link,
    /// A mapping from names that the author chose, or a list.
    Names(Member),
    /// The same with extensions among the names: `paths` and `responses`.
    ExtensibleNames,
    Schema,
    /// The list under `enum` or `required`, for which a `$ref` stands.
    Values,
    Discriminator,
    /// `x-serializer`.
    Settings,
    Data,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Member {
    Object,
    Operation,
    Example,
    Link,
    Schema,
}

impl Context {
    /// The context of what stands under a key of this node. An item has the empty key.
    pub(super) fn child(self, key: &str, child: &Node) -> Self {
        match (self, key) {
            (Self::Names(Member::Object), _) => Self::Object,
            (Self::Names(Member::Operation), _) => Self::Operation,
            (Self::Names(Member::Example), _) => Self::Example,
            (Self::Names(Member::Link), _) => Self::Link,
            (Self::Names(Member::Schema), _) => Self::Schema,
            (Self::Settings, _)
            | (Self::Object | Self::Operation | Self::Schema, "x-serializer") => Self::Settings,
            (Self::Object, "x-webhooks") => Self::Names(Member::Object),
            (Self::Example | Self::Link | Self::Values | Self::Discriminator | Self::Data, _) => {
                Self::Data
            }
            _ if key.starts_with("x-") => Self::Data,
            (Self::ExtensibleNames, _) => Self::Object,
            (Self::Schema, "discriminator") => Self::Discriminator,
            (Self::Schema, "contentSchema") => Self::Schema,
            (Self::Schema, "enum" | "required") if takes_reference(key, child) => Self::Values,
            (Self::Schema, _) if takes_reference(key, child) => Self::Names(Member::Schema),
            (Self::Schema, _) => match nesting(key, child) {
                Some(Nesting::One) => Self::Schema,
                Some(Nesting::Many) => Self::Names(Member::Schema),
                None => Self::Data,
            },
            (Self::Object | Self::Operation, _) => Self::in_object(key),
        }
    }

    fn in_object(key: &str) -> Self {
        match key {
            "schema" | "itemSchema" => Self::Schema,
            "schemas" | "definitions" => Self::Names(Member::Schema),
            "examples" => Self::Names(Member::Example),
            "links" => Self::Names(Member::Link),
            "additionalOperations" => Self::Names(Member::Operation),
            "paths" | "responses" => Self::ExtensibleNames,
            "webhooks" | "headers" | "parameters" | "requestBodies" | "callbacks" | "pathItems"
            | "mediaTypes" | "securitySchemes" | "content" | "encoding" => {
                Self::Names(Member::Object)
            }
            "example" | "default" | "enum" | "description" | "security" | "variables"
            | "scopes" => Self::Data,
            method if METHODS.contains(&method) => Self::Operation,
            _ => Self::Object,
        }
    }
}

/// Calls `visit` on each node that is not data, before its children.
pub(super) fn walk(node: &mut Node, context: Context, visit: &mut impl FnMut(&mut Node, Context)) {
    visit(node, context);
    for (key, child) in node.children_mut() {
        match context.child(key, child) {
            Context::Data => {}
            inner => walk(child, inner, visit),
        }
    }
}
