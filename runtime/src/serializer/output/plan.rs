//! What a serializer is to write: its view, its selection and its depth, taken together.

use super::Frame;
use super::metadata::Metadata;
use super::models::Models;
use super::selection::{NOTHING, Node, Selection};
use super::shape::{Bits, Shape, View};
use crate::json::write;
use crate::serializer::input::envelope::{Envelope, Opener};
use crate::{EncodeError, Limits, Writer};

/// The settings of one serializer.
#[derive(Clone, Copy)]
pub struct Plan<'a> {
    root: Cursor<'a>,
    pub(crate) view: usize,
    pub(crate) limits: Limits,
    labels: Option<Metadata>,
    /// Of requests.
    pub(crate) envelope: Option<Opener>,
}

/// See `Cursor::identity`.
pub(super) type CursorIdentity = (usize, usize, usize, Option<u32>);

/// The plan for one object of the output.
#[derive(Clone, Copy)]
pub struct Cursor<'a> {
    pub(super) shape: &'static Shape,
    view: &'static View,
    node: &'a Node,
    /// How many more levels of relations are nested unasked, once something has said so.
    depth: Depth,
}

/// An `Option<u32>` in one word. Copying a cursor that has two halves stalls the processor.
#[derive(Clone, Copy)]
struct Depth(u64);

impl Depth {
    #[inline(always)]
    fn of(levels: Option<u32>) -> Self {
        Self(levels.map_or(u64::MAX, u64::from))
    }

    #[inline(always)]
    fn levels(self) -> Option<u32> {
        self.0.try_into().ok()
    }
}

#[allow(missing_docs, reason = "the generated serializer documents each")]
impl<'a> Plan<'a> {
    #[inline]
    pub fn new(shape: &'static Shape) -> Self {
        Self {
            root: Cursor::root(shape),
            view: 0,
            limits: Limits::new(),
            labels: None,
            envelope: None,
        }
    }

    pub fn set_view(&mut self, view: usize) {
        (self.root, self.view) = (self.root.in_view(view), view);
    }

    pub fn set_selection<T>(&mut self, selection: &'a Selection<T>) {
        self.root.node = &selection.root;
    }

    pub fn set_depth(&mut self, depth: u32) {
        self.root.depth = Depth::of(Some(depth));
    }

    pub fn set_limits(&mut self, limits: Limits) {
        self.limits = limits;
    }

    pub fn set_labels(&mut self, metadata: Metadata) {
        self.labels = Some(metadata);
    }

    pub fn set_envelope<Schema, E: Envelope<Schema>>(&mut self) {
        self.envelope = Some(Opener::of::<Schema, E>());
    }

    #[inline]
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
        self.append_in::<M, K, S>(&Frame::of(&models)?, buffer, models.into_items(), write)
    }

    /// For models that have been collected, to be looked at before they are written.
    #[inline]
    pub fn append_in<M, K, S: Models<M, K>>(
        &self,
        frame: &Frame,
        buffer: &mut Vec<u8>,
        items: impl IntoIterator<Item = S::Item>,
        write: impl Fn(&mut Writer, Cursor<'a>, &M),
    ) -> Result<(), EncodeError> {
        let one = |w: &mut Writer, item: S::Item| match self.labels {
            None => write(w, self.root, S::model(&item)),
            Some(metadata) => metadata.label(w, |w| write(w, self.root, S::model(&item))),
        };
        write::document(buffer, |w| {
            w.limit_expansions(self.limits.expanded_bytes);
            frame.around(w, |w| match S::IS_LIST {
                true => w.array(|w| items.into_iter().for_each(|item| one(w.item(), item))),
                false => items.into_iter().for_each(|item| one(w, item)),
            });
        })
    }

    pub fn relations(&self) -> Vec<String> {
        super::relations::read_from(self.root)
    }
}

impl<'a> Cursor<'a> {
    /// For an object in its default view, of which the client has selected nothing.
    #[inline]
    pub fn root(shape: &'static Shape) -> Self {
        Self { shape, view: shape.view(0), node: &NOTHING, depth: Depth::of(shape.depth) }
    }

    /// Equal for cursors that lead to the same output.
    pub(super) fn identity(&self) -> CursorIdentity {
        let shape = std::ptr::from_ref(self.shape).addr();
        (shape, self.view(), std::ptr::from_ref(self.node).addr(), self.depth.levels())
    }

    /// Whether the view has a property when the client selects nothing.
    #[inline]
    pub(crate) fn shows(&self, index: usize) -> bool {
        self.view.shown.has(index)
    }

    /// Whether the view has a property, if need be on request.
    #[inline]
    pub(crate) fn can_show(&self, index: usize) -> bool {
        self.shows(index) || self.view.on_request.has(index)
    }

    /// Whether a reply has a property, and not expanded, whichever view a hook may choose.
    pub(crate) fn surely_shows_as_stored(&self, index: usize) -> bool {
        self.possible().all(|at| at.shows(index) && at.expanded(index).is_none())
    }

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
        Self {
            shape,
            view: shape.view(view),
            node,
            depth: Depth::of(self.depth.levels().or(shape.depth)),
        }
    }

    /// For the object of a relation, unless just its key is written.
    #[inline]
    pub fn expanded(&self, index: usize) -> Option<Self> {
        (self.node.expanded.has(index) || self.expands_unasked(index)).then(|| {
            let depth = Depth::of(self.depth.levels().map(|depth| depth.saturating_sub(1)));
            Self { depth, ..*self }.nested(index)
        })
    }

    /// Whether the view or the depth expands a relation, whatever the client has asked.
    #[inline]
    pub fn expands_unasked(&self, index: usize) -> bool {
        let is_expandable =
            || self.shape.properties.get(index).is_some_and(|own| own.is_expandable);
        self.view.expanded.has(index) || (self.depth.levels() > Some(0) && is_expandable())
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
    pub(super) fn possible(self) -> impl Iterator<Item = Self> {
        let views = if self.shape.chooses_view {
            0..self.shape.views.len()
        } else {
            self.view()..self.view() + 1
        };
        views.map(move |view| self.in_view(view))
    }
}
