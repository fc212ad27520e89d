//! Keys of other models, and finding all of those at once.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use super::compare::{Comparison, spell_scalar};
use super::keys::identity_of;
use super::tree::Node;
use super::valid::Changes;
use super::validation::Validation;
use crate::json::write::recording::{self, Extent, Marks};
use crate::{Code, Decode, Encode, Fault, Reader, Writer};

/// Text that is equal for values of equal meaning, such as one instant at two offsets. It is made
/// from the value's JSON, so a key needs no `Hash` or `Eq`.
pub fn identity(value: &impl Encode) -> String {
    let recorded = recording::record(Extent::Values, |w| value.encode(w));
    if recorded.json.starts_with(['{', '[']) || recorded.has_failed() {
        return Node::from(recorded).identity(Comparison::Meaning);
    }
    let mut identity = String::with_capacity(recorded.json.len());
    spell_scalar(&recorded.json, Marks(recorded.marks_from(0)).at(0).meaning, &mut identity);
    identity
}

/// A field of a model as the type of its property, by way of its JSON. `None` if it is no value of
/// that type, in which case no valid request can name it either.
pub fn rewired<W: Decode>(write: impl FnOnce(&mut Writer)) -> Option<W> {
    crate::from_str(&crate::json::write::text(write).ok()?).ok()
}

/// The value of a relation in a request: a key, and the model that it was found to name.
///
/// ```
/// # mod api { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doc/with_shop.rs")); }
/// # use api::*;
/// use specwire_runtime::{HookError, block_on};
///
/// struct Shelf;
///
/// impl ReviewInputHooks for Shelf {
///     async fn find_book(&self, _ids: &[i64]) -> Result<Vec<Book>, HookError> {
///         Ok(vec![Book::new(1, "Tides".into())])
///     }
/// }
///
/// let review = block_on(ReviewSerializer::new(&Shelf).read_create(br#"{"book": 1}"#))?;
/// let link = review.book.get().unwrap();
/// assert_eq!((*link.key(), link.model().title.as_str()), (1, "Tides"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Link<K, M> {
    pub(crate) key: K,
    pub(crate) model: Option<M>,
}

impl<K, M> Link<K, M> {
    /// The key.
    pub fn key(&self) -> &K {
        &self.key
    }

    /// The model. Hooks and validated inputs only ever see links that have one.
    pub fn model(&self) -> &M {
        self.model.as_ref().unwrap_or_else(|| unreachable!("a link without a model is invalid"))
    }
}

#[doc(hidden)]
impl<K, M> Link<K, M> {
    pub fn new(key: K) -> Self {
        Self { key, model: None }
    }

    /// From a hook's default.
    pub fn to(model: M, key: impl FnOnce(&mut Writer, &M)) -> Option<Self>
    where
        K: Decode,
    {
        Some(Self { key: rewired(|w| key(w, &model))?, model: Some(model) })
    }

    pub fn into_key(self) -> K {
        self.key
    }

    pub fn into_model(self) -> M {
        self.model.unwrap_or_else(|| unreachable!("a link without a model is invalid"))
    }
}

#[doc(hidden)]
impl Reader<'_> {
    /// Reads a link to a model that a reply may nest. From such an object it takes the property
    /// `by`, with `read_key`.
    pub fn expandable<K, M>(
        &mut self,
        by: &'static str,
        read_key: impl FnOnce(&mut Self) -> Option<K>,
        read: impl FnOnce(&mut Self) -> Option<Link<K, M>>,
    ) -> Option<Link<K, M>> {
        if self.peek() != b'{' {
            return read(self);
        }
        let problems = self.problems.len();
        let key = self.look_at(by, read_key).filter(|_| self.problems.len() == problems);
        self.problems.truncate(problems);
        let Some(key) = key else { return read(self) };
        self.skip()?;
        Some(Link { key, model: None })
    }

    /// Reads the key from a hyperlink whose path ends as `{before}{key}{after}`.
    pub fn link<K>(
        &mut self,
        [before, after]: [&str; 2],
        is_string: bool,
        read: impl FnOnce(&mut Reader<'_>) -> Option<K>,
    ) -> Option<K> {
        let start = self.start();
        let url = self.string()?;
        let key = url
            .strip_suffix(after)
            .and_then(|rest| rest.rsplit_once(before))
            .map(|(_, key)| key)
            .filter(|key| !key.is_empty() && !key.contains(['/', '?', '#']));
        let key = key.and_then(|key| percent_encoding::percent_decode_str(key).decode_utf8().ok());
        let Some(json) =
            key.and_then(|key| crate::json::write::text(|w| w.loose(&key, is_string)).ok())
        else {
            self.report(
                start,
                crate::json::read::problem::Rule::Own(
                    Fault::invalid("This is not a link to such an object.").into(),
                ),
            );
            return None;
        };
        self.read_instead(start, &json, read)
    }
}

/// The keys of one relation in a whole request, and then the models that they name.
pub struct Lookup<K, M> {
    keys: Vec<K>,
    wanted: HashSet<String>,
    pub(crate) found: Arc<HashMap<String, M>>,
}

impl<K, M> Default for Lookup<K, M> {
    fn default() -> Self {
        Self { keys: Vec::new(), wanted: HashSet::new(), found: Arc::default() }
    }
}

pub(crate) fn does_not_exist() -> Fault {
    Fault::new(Code::DoesNotExist, "There is no such object.")
}

#[allow(missing_docs)]
impl<K: Encode + Decode + Clone, M: Clone> Lookup<K, M> {
    pub fn want(&mut self, key: &K) {
        if self.wanted.insert(identity(key)) {
            self.keys.push(key.clone());
        }
    }

    /// Each once, unless there are none.
    pub fn keys(&self) -> Option<&[K]> {
        Some(&self.keys[..]).filter(|keys| !keys.is_empty())
    }

    pub fn fill(&mut self, models: Vec<M>, key: impl Fn(&mut Writer, &M)) {
        let found = models
            .into_iter()
            .filter_map(|model| Some((identity(&rewired::<K>(|w| key(w, &model))?), model)));
        self.found = Arc::new(found.collect());
    }

    /// Like `fill`, for models that nested objects name by their `key`.
    pub fn fill_by_key<C: Changes<Model = M>>(&mut self, models: Vec<M>) {
        let found = models.into_iter().filter_map(|model| Some((identity_of::<C>(&model)?, model)));
        self.found = Arc::new(found.collect());
    }

    /// By identity.
    pub fn found(&self) -> Arc<HashMap<String, M>> {
        Arc::clone(&self.found)
    }

    pub(crate) fn has(&self, key: &K) -> bool {
        self.found.contains_key(&identity(key))
    }

    pub fn resolve(&self, v: &mut Validation, link: &mut Link<K, M>) {
        link.model = self.found.get(&identity(&link.key)).cloned();
        if link.model.is_none() {
            v.report(does_not_exist());
        }
    }

    /// Like `resolve`, but `new` makes one model for a key that is missing, however often it is
    /// named. It gets the key's JSON, and gives nothing if it has reported a fault.
    pub fn resolve_or_make(
        &mut self,
        v: &mut Validation,
        link: &mut Link<K, M>,
        read: impl FnOnce(&mut Reader<'_>) -> Option<K>,
        new: impl FnOnce(&mut Validation, K) -> Option<(K, M)>,
    ) {
        let asked = identity(&link.key);
        link.model = self.found.get(&asked).cloned();
        if link.model.is_some() {
            return;
        }
        let json = Node::record(|w| link.key.encode(w)).to_json();
        let Some((key, model)) = v.decode_text(&json, read).and_then(|key| new(v, key)) else {
            return;
        };
        // A validator may have changed the key into that of a model that is known already.
        let model = Arc::make_mut(&mut self.found).entry(identity(&key)).or_insert(model);
        (link.key, link.model) = (key, Some(model.clone()));
    }
}
