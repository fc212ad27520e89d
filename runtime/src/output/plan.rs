//! What a serializer is to write: its view, its selection and its depth, taken together.

use super::metadata::Metadata;
use super::models::Models;
use super::selection::{NOTHING, Node, Selection};
use super::shape::{Bits, Shape, View};
use crate::{EncodeError, Limits, Writer, write};

/// The settings of one serializer.
#[derive(Clone, Copy)]
pub struct Plan<'a> {
    root: Cursor<'a>,
    pub(crate) view: usize,
    pub(crate) limits: Limits,
    labels: Option<Metadata>,
}

/// The plan for one object of the output.
#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    shape: &'static Shape,
    view: &'static View,
    node: &'a Node,
    /// How many more levels of relations are nested unasked, once something has said so.
    depth: Option<u32>,
}

#[allow(missing_docs, reason = "the generated serializer documents each")]
impl<'a> Plan<'a> {
    pub fn new(shape: &'static Shape) -> Self {
        let root = Cursor { shape, view: shape.view(0), node: &NOTHING, depth: shape.depth };
        Self { root, view: 0, limits: Limits::new(), labels: None }
    }

    pub fn set_view(&mut self, view: usize) {
        (self.root, self.view) = (self.root.in_view(view), view);
    }

    pub fn set_selection<T>(&mut self, selection: &'a Selection<T>) {
        self.root.node = &selection.root;
    }

    pub fn set_depth(&mut self, depth: u32) {
        self.root.depth = Some(depth);
    }

    pub fn set_limits(&mut self, limits: Limits) {
        self.limits = limits;
    }

    pub fn set_labels(&mut self, metadata: Metadata) {
        self.labels = Some(metadata);
    }

    pub fn root(&self) -> Cursor<'a> {
        self.root
    }

    #[inline]
    pub fn append_to<M, K, S: Models<M, K>>(
        &self,
        buffer: &mut Vec<u8>,
        models: S,
        write: impl Fn(&mut Writer, Cursor<'a>, &M),
    ) -> Result<(), EncodeError> {
        self.append_items::<M, K, S>(buffer, models.into_items(), write)
    }

    /// For models that have been collected, to be looked at before they are written.
    #[inline]
    pub fn append_items<M, K, S: Models<M, K>>(
        &self,
        buffer: &mut Vec<u8>,
        items: impl IntoIterator<Item = S::Item>,
        write: impl Fn(&mut Writer, Cursor<'a>, &M),
    ) -> Result<(), EncodeError> {
        let one = |w: &mut Writer, item: S::Item| match self.labels {
            None => write(w, self.root, S::model(&item)),
            Some(metadata) => metadata.label(w, |w| write(w, self.root, S::model(&item))),
        };
        write::document(buffer, |w| match S::IS_LIST {
            true => w.array(|w| items.into_iter().for_each(|item| one(w.item(), item))),
            false => items.into_iter().for_each(|item| one(w, item)),
        })
    }

    pub fn relations(&self) -> Vec<String> {
        let mut found = indexmap::IndexSet::new();
        self.root.list_relations("", &mut Vec::new(), &mut found);
        found.into_iter().collect()
    }
}

impl<'a> Cursor<'a> {
    /// The properties to write.
    #[inline]
    pub fn fields(&self) -> Bits {
        let Node { only, omitted, asked, .. } = *self.node;
        (self.view.shown | (self.view.on_request & asked)) & only.unwrap_or(Bits::ALL) & !omitted
    }

    /// Whether the client has listed the properties that it wants.
    pub fn is_narrowed(&self) -> bool {
        self.node.only.is_some_and(|only| only != Bits::ALL)
    }

    /// The index of the view.
    pub fn view(&self) -> usize {
        self.shape.views.iter().position(|view| std::ptr::eq(view, self.view)).unwrap_or(0)
    }

    /// The same, in another view.
    #[must_use]
    pub fn in_view(self, view: usize) -> Self {
        Self { view: self.shape.view(view), ..self }
    }

    /// For the object under a property, or in a variant.
    #[inline]
    #[must_use]
    pub fn nested(&self, index: usize) -> Self {
        let shape = self
            .shape
            .properties
            .get(index)
            .and_then(|property| property.inner)
            .unwrap_or(self.shape);
        let view = self
            .view
            .inner_views
            .iter()
            .find(|(own, _)| *own == index)
            .map_or(0, |(_, view)| *view);
        let node = self
            .node
            .children
            .iter()
            .find(|(own, _)| *own == index)
            .map_or(&NOTHING, |(_, node)| node);
        Self { shape, view: shape.view(view), node, depth: self.depth.or(shape.depth) }
    }

    /// For the object of a relation, unless just its key is written.
    #[inline]
    pub fn expanded(&self, index: usize) -> Option<Self> {
        let by_depth = self.depth > Some(0)
            && self.shape.properties.get(index).is_some_and(|property| property.is_expandable);
        let is_expanded =
            by_depth || self.view.expanded.has(index) || self.node.expanded.has(index);
        is_expanded.then(|| {
            Self { depth: self.depth.map(|depth| depth.saturating_sub(1)), ..*self }.nested(index)
        })
    }

    /// Those of the cursors that it may become which show a property.
    pub fn showing(self, index: usize) -> impl Iterator<Item = Self> {
        self.possible().filter(move |at| at.fields().has(index))
    }

    /// Whether one of these properties may be written.
    pub fn wants_any(self, indices: &[usize]) -> bool {
        indices.iter().any(|&index| self.showing(index).next().is_some())
    }

    /// It, or it in each view if a hook will choose.
    fn possible(self) -> impl Iterator<Item = Self> {
        let views = if self.shape.chooses_view {
            0..self.shape.views.len()
        } else {
            self.view()..self.view() + 1
        };
        views.map(move |view| self.in_view(view))
    }

    /// `open` has the plans that lead here, so that a model which holds itself is listed once.
    fn list_relations(
        self,
        prefix: &str,
        open: &mut Vec<Self>,
        found: &mut indexmap::IndexSet<String>,
    ) {
        const MAX_RELATIONS: usize = 10_000;
        let is_same = |other: &Self| {
            std::ptr::eq(other.shape, self.shape)
                && std::ptr::eq(other.view, self.view)
                && std::ptr::eq(other.node, self.node)
                && other.depth == self.depth
        };
        if found.len() >= MAX_RELATIONS
            || open.len() >= Limits::new().depth
            || open.iter().any(is_same)
        {
            return;
        }
        open.push(self);
        for at in self.possible() {
            let fields = at.fields();
            for (index, property) in
                at.shape.properties.iter().enumerate().filter(|(index, _)| fields.has(*index))
            {
                found.extend(property.loads.iter().map(|name| format!("{prefix}{name}")));
                let inner = if property.is_relation {
                    at.expanded(index)
                } else {
                    property.inner.map(|_| at.nested(index))
                };
                if property.is_relation && (inner.is_some() || !property.has_key) {
                    found.insert(format!("{prefix}{}", property.name));
                }
                let prefix = if at.shape.is_union {
                    prefix.to_owned()
                } else {
                    format!("{prefix}{}.", property.name)
                };
                inner.into_iter().for_each(|inner| inner.list_relations(&prefix, open, found));
            }
        }
        open.pop();
    }
}
