//! A client's `fields`, `omit` and `expand`, as a tree of bit sets.

use std::fmt;
use std::marker::PhantomData;

use super::shape::{Bits, Shape};
use crate::{Code, Errors, Fault};

/// The most bytes that the three parameters may have together.
const MAX_BYTES: usize = 4096;
/// The most names in a dotted path.
const MAX_PATH: usize = 32;
/// The most objects that a selection may reach into. A name can lead into each variant of a union.
const MAX_NODES: usize = 10_000;

/// A generated type that has a serializer.
///
/// ```
/// # mod api { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doc/with_shop.rs")); }
/// # use api::*;
/// use specwire_runtime::{Errors, Selectable, Selection};
///
/// fn select<T: Selectable>(query: &str) -> Result<Selection<T>, Errors> {
///     Selection::parse(query)
/// }
/// assert!(select::<Book>("fields=colour").is_err());
/// ```
pub trait Selectable {
    #[doc(hidden)]
    fn shape() -> &'static Shape;
}

/// Which properties of a `T` a client has asked for. A serializer's `select` makes it.
///
/// It narrows a view and never widens it, and brings back nothing that a guard hides.
///
/// ```
/// # mod api { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doc/with_shop.rs")); }
/// # use api::*;
/// let book = Book::new(1, "Tides".into());
/// let selection = BookSerializer::select("fields=title")?;
/// let json = BookSerializer::new().selection(&selection).to_string(&book)?;
/// assert_eq!(json, r#"{"title":"Tides"}"#);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Selection<T> {
    pub(super) root: Node,
    /// The parameters that it was read from, for a client to send.
    pub(crate) pairs: Vec<(String, String)>,
    schema: PhantomData<fn() -> T>,
}

#[derive(Debug, Clone, Default)]
pub(super) struct Node {
    /// From `fields`, if that names anything at this level.
    pub(super) only: Option<Bits>,
    pub(super) omitted: Bits,
    pub(super) expanded: Bits,
    /// Named in `fields` or `expand`, which brings in a deferred property.
    pub(super) asked: Bits,
    pub(super) children: Vec<(usize, Node)>,
}

pub(super) static NOTHING: Node = Node {
    only: None,
    omitted: Bits::NONE,
    expanded: Bits::NONE,
    asked: Bits::NONE,
    children: Vec::new(),
};

#[derive(Clone, Copy, PartialEq)]
enum Parameter {
    Fields,
    Omit,
    Expand,
}

/// Why a path was refused. The later says more.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Refusal {
    Unknown,
    NotExpandable,
    TooDeep,
    TooWide,
}

struct Parser {
    parameter: Parameter,
    nodes: usize,
}

impl<T: Selectable> Selection<T> {
    /// Reads `fields`, `omit` and `expand` from a query string, and passes over all else in it.
    ///
    /// # Errors
    ///
    /// A name is unknown, an expansion is too deep, or the parameters are too long.
    pub fn parse(query: &str) -> Result<Self, Errors> {
        let shape = T::shape();
        let (mut selection, mut faults, mut bytes) = (Self::default(), Vec::new(), 0);
        let mut parser = Parser { parameter: Parameter::Fields, nodes: 0 };
        for (key, value) in form_urlencoded::parse(query.trim_start_matches('?').as_bytes()) {
            let name = key.trim_end_matches("[]");
            parser.parameter = match name {
                "fields" => Parameter::Fields,
                "omit" => Parameter::Omit,
                "expand" => Parameter::Expand,
                _ => continue,
            };
            let fault = |message: String| Fault::new(Code::InvalidSelection, message).at(name);
            bytes += value.len() + 1;
            if bytes > MAX_BYTES {
                return Err(fault(format!("A selection may have at most {MAX_BYTES} bytes."))
                    .with_limit(MAX_BYTES)
                    .into());
            }
            selection.pairs.push((name.to_owned(), value.to_string()));
            for path in value.split(',').map(str::trim).filter(|path| !path.is_empty()) {
                let names: Vec<&str> = path.split('.').collect();
                let added = if names.len() > MAX_PATH {
                    Err(Refusal::TooDeep)
                } else {
                    parser.add(&mut selection.root, shape, &names, shape.max_expand)
                };
                faults.extend(added.err().map(|refusal| {
                    match refusal {
                        Refusal::Unknown => fault(format!("There is no field {path:?}.")),
                        Refusal::NotExpandable => fault(format!("{path:?} cannot be expanded.")),
                        Refusal::TooDeep => {
                            fault(format!("{path:?} is too deep.")).with_limit(shape.max_expand)
                        }
                        Refusal::TooWide => {
                            fault("The selection reaches into too many objects.".into())
                                .with_limit(MAX_NODES)
                        }
                    }
                }));
            }
        }
        if faults.is_empty() {
            Ok(selection)
        } else {
            Err(faults.into_iter().take(crate::Limits::new().faults).collect())
        }
    }
}

impl Parser {
    fn child<'n>(&mut self, node: &'n mut Node, index: usize) -> Result<&'n mut Node, Refusal> {
        self.nodes += 1;
        if self.nodes > MAX_NODES {
            return Err(Refusal::TooWide);
        }
        let at = node.children.iter().position(|(own, _)| *own == index).unwrap_or_else(|| {
            node.children.push((index, Node::default()));
            node.children.len() - 1
        });
        Ok(&mut node.children[at].1)
    }

    /// `expansions` is how many more relations the path may expand.
    fn add(
        &mut self,
        node: &mut Node,
        shape: &Shape,
        path: &[&str],
        expansions: usize,
    ) -> Result<(), Refusal> {
        let [name, rest @ ..] = path else { return Ok(()) };
        if shape.is_union {
            return self.add_to_variants(node, shape, path, expansions);
        }
        if self.parameter == Parameter::Fields {
            // Also in a variant that lacks the name, which then has none of its own.
            node.only.get_or_insert_default();
        }
        if *name == "*" && rest.is_empty() {
            return self.add_all(node, shape, expansions);
        }
        // A name with dots in it stands for itself, if there is such a property.
        let (index, rest) = (1..=path.len())
            .find_map(|length| {
                let is_named = |name: &str| name.split('.').eq(path[..length].iter().copied());
                Some((
                    shape.properties.iter().position(|property| is_named(property.name))?,
                    &path[length..],
                ))
            })
            .ok_or(Refusal::Unknown)?;
        let property = &shape.properties[index];
        let mut expansions = expansions;
        match self.parameter {
            Parameter::Fields => {
                node.only.get_or_insert_default().insert(index);
                node.asked.insert(index);
            }
            Parameter::Omit if rest.is_empty() => node.omitted.insert(index),
            Parameter::Omit => {}
            Parameter::Expand => {
                if property.is_expandable {
                    expansions = expansions.checked_sub(1).ok_or(Refusal::TooDeep)?;
                    node.expanded.insert(index);
                } else if rest.is_empty() && !property.is_deferred {
                    return Err(Refusal::NotExpandable);
                }
                node.asked.insert(index);
            }
        }
        if rest.is_empty() {
            return Ok(());
        }
        let inner = property.inner.ok_or(Refusal::Unknown)?;
        let child = self.child(node, index)?;
        self.add(child, inner, rest, expansions)
    }

    fn add_all(&self, node: &mut Node, shape: &Shape, expansions: usize) -> Result<(), Refusal> {
        match self.parameter {
            Parameter::Fields => node.only = Some(Bits::ALL),
            Parameter::Omit => node.omitted = Bits::ALL,
            Parameter::Expand => {
                node.asked = Bits::ALL;
                for (index, _) in shape
                    .properties
                    .iter()
                    .enumerate()
                    .filter(|(_, property)| property.is_expandable)
                {
                    expansions.checked_sub(1).ok_or(Refusal::TooDeep)?;
                    node.expanded.insert(index);
                }
            }
        }
        Ok(())
    }

    /// A name is known if any variant has it.
    fn add_to_variants(
        &mut self,
        node: &mut Node,
        shape: &Shape,
        path: &[&str],
        expansions: usize,
    ) -> Result<(), Refusal> {
        let mut outcome = Err(Refusal::Unknown);
        for (index, inner) in shape
            .properties
            .iter()
            .enumerate()
            .filter_map(|(index, variant)| Some((index, variant.inner?)))
        {
            let child = self.child(node, index)?;
            match self.add(child, inner, path, expansions) {
                Err(refusal) if refusal >= Refusal::TooDeep => return Err(refusal),
                Err(Refusal::Unknown) => {}
                other => outcome = outcome.or(other),
            }
        }
        outcome
    }
}

/// Asks for nothing: the view as it is.
impl<T> Default for Selection<T> {
    fn default() -> Self {
        Self { root: Node::default(), pairs: Vec::new(), schema: PhantomData }
    }
}

impl<T> Clone for Selection<T> {
    fn clone(&self) -> Self {
        Self { root: self.root.clone(), pairs: self.pairs.clone(), schema: PhantomData }
    }
}

impl<T> fmt::Debug for Selection<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Selection").finish_non_exhaustive()
    }
}
