//! Settings of which only one can hold, where two meet.

use indexmap::IndexSet;

use super::Builder;
use crate::load::Span;
use crate::schema::{SchemaId, Settings};

impl Builder<'_> {
    /// Refuses two different values of the setting `key` among `parts`, unless the later is that of
    /// a schema that extends the other's. `get` gives the value as text, and where it stands.
    ///
    /// So a child may override the codec of a property that it inherits. But two `allOf` parents
    /// may not disagree, nor may a `$ref` and its siblings: one of the two would be lost.
    pub(super) fn refuse_conflicts(
        &mut self,
        parts: &IndexSet<SchemaId>,
        key: &str,
        get: impl Fn(&Settings) -> Option<(String, Span)>,
    ) {
        let graph = self.graph;
        let given = |&part: &SchemaId| Some((part, get(graph[part].settings.as_ref()?)?));
        let all: Vec<(SchemaId, (String, Span))> = parts.iter().filter_map(given).collect();
        let Some(((winner, (value, span)), earlier)) = all.split_last() else { return };
        for (loser, (other, _)) in earlier.iter().filter(|(_, (other, _))| other != value) {
            if !self.extends(*winner, *loser) {
                let owner = graph[*loser].place.describe();
                let message =
                    format!("this `{key}` meets `{other}` of `{owner}`, and only one can hold");
                self.error(*span, message).help("remove one of them");
            }
        }
    }

    /// Whether `child` is written in a named schema that includes the one that `parent` is in.
    fn extends(&self, child: SchemaId, parent: SchemaId) -> bool {
        let graph = self.graph;
        let owner = |id: SchemaId| &graph[id].place.owner.key;
        let is_root = |&id: &SchemaId| graph[id].name.is_some() && owner(id) == owner(child);
        let roots: Vec<SchemaId> = graph.ids().filter(is_root).collect();
        owner(child) != owner(parent)
            && graph.closure(&roots).iter().any(|&id| owner(id) == owner(parent))
    }
}
