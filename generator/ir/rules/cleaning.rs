//! Which strings of a property are cleaned, and how?

use std::collections::HashSet;

use super::inner::Walk;
use crate::diagnostic::Diagnostics;
use crate::ir::{Body, Contents, EnumKind, Field, Module, Position, Type, TypeDef, TypeId};
use crate::load::Span;
use crate::schema::settings::{Case, is_on};
use crate::schema::{Graph, Kinds};

/// Unions of unions can have more positions than anyone can list.
const MAX_POSITIONS: usize = 2000;

/// What is done to the text in a value before it is checked.
#[derive(Clone, Default, PartialEq)]
pub(crate) struct Cleaning {
    pub(crate) places: Vec<CleanedAt>,
    /// Whether the value is itself cleaned, or is a list whose items are.
    pub(crate) is_shallow: bool,
}

#[derive(Clone, PartialEq)]
pub(crate) struct CleanedAt {
    /// From the property's value to the strings.
    pub(crate) path: Vec<Inside>,
    pub(crate) steps: Vec<CleaningStep>,
}

/// The runtime's `Inside`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Inside {
    Item(usize),
    Items(usize),
    Values,
}

#[derive(Debug, Clone, Copy, PartialEq, PartialOrd, Eq, Ord)]
pub(crate) enum CleaningStep {
    Trim,
    Lower,
    Upper,
    BlankAsNull,
}

impl Cleaning {
    pub(crate) fn is_empty(&self) -> bool {
        self.places.is_empty()
    }

    pub(crate) fn around(&self, ty: Type) -> Type {
        if self.is_empty() { ty } else { Type::Cleaned(ty.into(), self.clone()) }
    }

    /// The steps, if they are for just the value or just its items.
    pub(crate) fn only_steps(&self) -> Option<&[CleaningStep]> {
        match &self.places[..] {
            [only] if self.is_shallow => Some(&only.steps),
            _ => None,
        }
    }

    /// Of each value of a map that has this cleaning.
    pub(crate) fn of_values(&self) -> Self {
        let inside = |place: &CleanedAt| {
            let path = place.path.strip_prefix(&[Inside::Values])?.to_vec();
            Some(CleanedAt { path, steps: place.steps.clone() })
        };
        Self { places: self.places.iter().filter_map(inside).collect(), is_shallow: false }
    }
}

/// The settings that hold at a position, its own or those of what holds it.
#[derive(Clone)]
struct Asked {
    path: Vec<Inside>,
    trims: bool,
    case: Option<Case>,
    blank_is_null: bool,
    is_secret: bool,
    /// The innermost setting that stands in the property, and not on its object or the document.
    span: Option<Span>,
    /// No map, tuple, union or second list lies between it and the property.
    is_shallow: bool,
}

struct Finder<'w, 'a> {
    walk: &'w mut Walk<'a>,
    /// Each position that is text.
    texts: Vec<(CleanedAt, Asked)>,
    /// Where blank text is null.
    blanks: Vec<Vec<Inside>>,
    /// Where an object with properties of its own may stand.
    objects: Vec<Vec<Inside>>,
    open: Vec<TypeId>,
    visited: usize,
    /// Whether some positions were not visited.
    is_cut: bool,
}

impl Module {
    /// For a variant of a union that a request is.
    pub(crate) fn cleaning_of_variant(
        &self,
        graph: &Graph,
        union: TypeId,
        variant: &Position<'_>,
        diagnostics: &mut Diagnostics,
    ) -> Cleaning {
        let walk = &mut Walk {
            module: self,
            graph,
            annotated: &HashSet::new(),
            diagnostics,
            is_served: true,
        };
        let whole = Position::new(variant.ty, variant.schemas.clone());
        at(walk, &whole, trims_by_default(graph, &self[union]))
    }
}

fn trims_by_default(graph: &Graph, holder: &TypeDef) -> bool {
    holder
        .origin
        .settings
        .trim
        .as_ref()
        .or(graph.settings.trim.as_ref())
        .is_some_and(|trim| trim.value)
}

pub(super) fn of(walk: &mut Walk<'_>, object: &TypeDef, field: &Field) -> Cleaning {
    let trims = trims_by_default(walk.graph, object);
    if trims || walk.is_annotated(field) {
        at(walk, &Position::of(field), trims)
    } else {
        Cleaning::default()
    }
}

fn at(walk: &mut Walk<'_>, position: &Position<'_>, trims: bool) -> Cleaning {
    let (texts, blanks, objects, open) = Default::default();
    let mut finder = Finder { walk, texts, blanks, objects, open, visited: 0, is_cut: false };
    let (path, case, span) = (Vec::new(), None, None);
    let asked =
        Asked { path, trims, case, blank_is_null: false, is_secret: false, span, is_shallow: true };
    finder.enter(position, asked);
    finder.finish()
}

impl Finder<'_, '_> {
    /// Starts on a value, whose own settings override those around it.
    fn enter(&mut self, position: &Position<'_>, mut asked: Asked) {
        let graph = self.walk.graph;
        let settings = position.settings(graph);
        asked.trims = settings.trim.as_ref().map_or(asked.trims, |trim| trim.value);
        asked.case = settings.case.as_ref().map(|case| case.value).or(asked.case);
        if settings.blank_as_null.is_some() {
            asked.blank_is_null = is_on(&settings.blank_as_null);
        }
        let spans = [settings.trim.map(|own| own.span), settings.case.map(|own| own.span)];
        asked.span = spans.into_iter().flatten().next().or(asked.span);
        asked.is_secret |= position
            .own_parts(graph)
            .into_iter()
            .any(|part| graph[part].notes.write_only || graph[part].notes.is_password());
        self.visit(position, asked);
    }

    fn visit(&mut self, position: &Position<'_>, asked: Asked) {
        let (module, graph) = (self.walk.module, self.walk.graph);
        self.visited += 1;
        let contents = position.contents(module, graph);
        let named = match contents {
            Contents::Newtype(id, _) | Contents::Tuple(id, _) | Contents::Union(id, _) => Some(id),
            _ => None,
        };
        if self.visited > MAX_POSITIONS || named.is_some_and(|id| self.open.contains(&id)) {
            self.is_cut = true;
            return;
        }
        self.open.extend(named);
        if asked.blank_is_null && !matches!(contents, Contents::Object(_) | Contents::Map(_)) {
            self.blanks.push(asked.path.clone());
        }
        let inside = |step: Inside| Asked {
            path: [&asked.path[..], &[step]].concat(),
            is_shallow: asked.is_shallow && asked.path.is_empty() && step == Inside::Items(0),
            ..asked.clone()
        };
        match contents {
            Contents::Leaf | Contents::Enum(_) => {
                if self.is_text(position) {
                    self.add_text(asked);
                }
            }
            Contents::Object(_) => self.objects.push(asked.path),
            Contents::Nullable(same) | Contents::Boxed(same) | Contents::Newtype(_, same) => {
                self.visit(&same, asked);
            }
            // The items are one string on the wire.
            Contents::Joined { list, .. } => {
                if let Contents::List(item) = list.contents(module, graph) {
                    self.enter(&item, asked);
                }
            }
            Contents::List(item) | Contents::Array(item, _) => {
                self.enter(&item, inside(Inside::Items(0)))
            }
            Contents::Map(value) => self.enter(&value, inside(Inside::Values)),
            Contents::Tuple(id, slots) => {
                let has_rest =
                    matches!(&module[id].body, Body::Tuple(tuple) if tuple.rest.is_some());
                for (index, slot) in slots.iter().enumerate() {
                    let is_rest = has_rest && index + 1 == slots.len();
                    let step = if is_rest { Inside::Items(index) } else { Inside::Item(index) };
                    self.enter(slot, Asked { is_shallow: false, ..inside(step) });
                }
            }
            Contents::Union(_, variants) => {
                for variant in &variants {
                    self.enter(variant, Asked { is_shallow: false, ..asked.clone() });
                }
            }
        }
        self.open.truncate(self.open.len() - usize::from(named.is_some()));
    }

    fn is_text(&self, position: &Position<'_>) -> bool {
        let (module, graph) = (self.walk.module, self.walk.graph);
        match position.ty.bare() {
            Type::String | Type::Format(_) => true,
            Type::Named(id) => {
                matches!(&module[module.resolve(*id)].body, Body::Enum(body) if body.kind != EnumKind::Integers)
            }
            Type::Own(_) => {
                let parts = graph.applying(&position.schemas).into_iter();
                parts.fold(Kinds::NOT_NULL, |kinds, part| kinds & graph[part].kinds)
                    == Kinds::STRING
            }
            _ => false,
        }
    }

    fn add_text(&mut self, asked: Asked) {
        let steps = [
            (asked.trims && !asked.is_secret, CleaningStep::Trim),
            (asked.case == Some(Case::Lower), CleaningStep::Lower),
            (asked.case == Some(Case::Upper), CleaningStep::Upper),
        ];
        let steps = steps.into_iter().filter_map(|(is_taken, step)| is_taken.then_some(step));
        self.texts.push((CleanedAt { path: asked.path.clone(), steps: steps.collect() }, asked));
    }

    /// Text is cleaned before a union's variant is chosen, so variants that can have text at the
    /// same place must agree on it.
    fn finish(self) -> Cleaning {
        let mut cleaning = Cleaning::default();
        for (place, asked) in &self.texts {
            let rivals =
                || self.texts.iter().filter(|(other, _)| overlap(&other.path, &place.path));
            let is_in_object = |object: &Vec<Inside>| {
                place.path.len() > object.len()
                    && overlap(object, &place.path[..object.len()])
                    && place.path[object.len()] == Inside::Values
            };
            let mut steps = place.steps.clone();
            steps.retain(|step| rivals().all(|(other, _)| other.steps.contains(step)));
            if self.objects.iter().any(is_in_object) {
                steps.clear();
            }
            let is_lost = steps != place.steps || (self.is_cut && !steps.is_empty());
            if let (true, true, Some(span)) = (is_lost, self.walk.is_served, asked.span) {
                let message = "this text cannot be cleaned: another variant cleans the same place in another way, or the schema holds itself";
                self.walk
                    .diagnostics
                    .error(span, message)
                    .help("put the setting on the whole property, or use `validate`");
            }
            if !steps.is_empty() && cleaning.places.iter().all(|known| known.path != place.path) {
                cleaning.is_shallow |= asked.is_shallow;
                cleaning.places.push(CleanedAt { path: place.path.clone(), steps });
            }
        }
        for path in self.blanks {
            cleaning.is_shallow |= matches!(path[..], [] | [Inside::Items(0)]);
            match cleaning.places.iter_mut().find(|known| known.path == path) {
                Some(known) if known.steps.contains(&CleaningStep::BlankAsNull) => {}
                Some(known) => known.steps.push(CleaningStep::BlankAsNull),
                None => {
                    cleaning.places.push(CleanedAt { path, steps: vec![CleaningStep::BlankAsNull] })
                }
            }
        }
        cleaning
    }
}

/// Whether two paths can lead to the same value.
fn overlap(left: &[Inside], right: &[Inside]) -> bool {
    let steps_overlap = |(left, right): (&Inside, &Inside)| match (*left, *right) {
        (Inside::Item(only), Inside::Items(first)) | (Inside::Items(first), Inside::Item(only)) => {
            only >= first
        }
        (Inside::Items(_), Inside::Items(_)) => true,
        (left, right) => left == right,
    };
    left.len() == right.len() && left.iter().zip(right).all(steps_overlap)
}
