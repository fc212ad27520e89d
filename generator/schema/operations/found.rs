//! Walking through the objects of an OpenAPI document, any of which may be a `$ref`.

use super::keys::Object;
use crate::load::Node;
use crate::schema::builder::Builder;
use crate::schema::registry::Location;

/// A node, and where it is.
#[derive(Clone)]
pub(super) struct Found {
    pub(super) node: Node,
    pub(super) location: Location,
    /// The component that it is in, if a reference led there.
    pub(super) shared_as: Option<String>,
}

impl Found {
    /// As it is written. That is right for a schema, which has its own way with `$ref`.
    pub(super) fn child(&self, key: &str) -> Option<Self> {
        Some(Self {
            node: self.node.child(key)?.clone(),
            location: self.location.child(key),
            shared_as: self.shared_as.clone(),
        })
    }

    pub(super) fn children(&self) -> Vec<(String, Self)> {
        let indices = (0..self.node.items().len()).map(|index| index.to_string());
        let keys = self.node.entries().map(|(key, _)| key.to_owned()).chain(indices);
        keys.filter_map(|key| Some((key.clone(), self.child(&key)?))).collect()
    }

    pub(super) fn is_on(&self, key: &str) -> bool {
        self.node.get(key).and_then(Node::as_bool) == Some(true)
    }
}

impl Builder<'_> {
    /// Follows `$ref`s to a list or a mapping of names. It stays a part of the same component.
    pub(super) fn follow(&mut self, found: Found) -> Option<Found> {
        let (location, node) = self.registry.dereference(found.location, found.node)?;
        Some(Found { node, location, shared_as: found.shared_as })
    }

    /// The entries or items under a key.
    pub(super) fn members(&mut self, owner: &Found, key: &str) -> Vec<(String, Found)> {
        let Some(all) = owner.child(key).and_then(|own| self.follow(own)) else {
            return Vec::new();
        };
        self.registry.diagnostics.rely_on(all.node.span);
        if all.node.as_mapping().is_none()
            && all.node.as_list().is_none()
            && !all.node.to_json().is_null()
        {
            let message = format!("`{key}` cannot be {}; it is left out", all.node.describe());
            self.registry.diagnostics.warn(all.node.span, message);
        }
        all.children()
    }

    /// Follows `$ref`s to an object, and warns of the keys that it cannot have.
    pub(super) fn object(&mut self, found: Found, object: Object) -> Option<Found> {
        let written = found.location.clone();
        self.registry.diagnostics.rely_on(found.node.span);
        let mut found = self.follow(found)?;
        if found.location != written {
            let keys: Vec<String> = found.location.keys().collect();
            let component = keys.last().filter(|_| keys[0] != "paths").cloned();
            found.shared_as = component.filter(|_| object.can_be_shared());
        }
        object.check(&found.node, self.registry.diagnostics);
        Some(found)
    }
}
