//! Inputs whose hooks have run. Only these can be applied, and applying cannot fail.

use std::fmt;
use std::ops::Deref;

use super::draft::{Draft, Reading};
use super::keys::{KeyRule, SentKey};
use super::rules::PropertyRules;
use crate::serializer::convert::{Kept, Proof};
use crate::serializer::output::Cursor;
use crate::{Reader, Writer};

/// What a request says of one model: a generated `…Changes` type.
///
/// ```
/// use specwire_runtime::{Changes, Update};
///
/// /// Works for the changes of any schema.
/// fn apply_all<C: Changes>(updates: Vec<Update<C>>, models: &mut [C::Model]) {
///     updates.into_iter().zip(models).for_each(|(update, model)| update.apply(model));
/// }
/// ```
pub trait Changes: Sized {
    /// The application's struct.
    type Model;

    /// The name of the property that tells models apart, and whether a client may choose it.
    #[doc(hidden)]
    const KEY: Option<(&'static str, bool)> = None;

    /// Whether a nested object can name a model that is stored elsewhere, at any depth.
    #[doc(hidden)]
    const LINKS_MODELS: bool = false;

    /// Only for `compat`.
    #[doc(hidden)]
    const RULES: &'static [PropertyRules] = &[];

    /// Whether a blank model has all that a new one needs. A union's may be of a variant that
    /// lacks the server's fields of another, and a model may take a value only in its constructor.
    #[doc(hidden)]
    const FILLS_A_BLANK: bool = true;

    /// Writes what a model holds, calling no hook: all properties, or just the one at an index.
    /// Generated code has it wherever a step calls it.
    #[doc(hidden)]
    fn write_stored(w: &mut Writer, _: Cursor<'_>, _only: Option<usize>, _: &Self::Model) {
        w.fail("this serializer cannot compare stored values");
    }

    /// The draft of an object that has no members yet. A union and a tuple have none.
    #[doc(hidden)]
    #[inline]
    fn blank(_: Reading) -> Option<Self> {
        None
    }

    /// Reads an object into such a draft, where that lies.
    #[doc(hidden)]
    fn read_members(&mut self, _: &mut Reader<'_>, _: Reading) {}

    #[doc(hidden)]
    #[inline(always)]
    fn read(r: &mut Reader<'_>, reading: Reading) -> Option<Self> {
        let mut changes = Self::blank(reading)?;
        changes.read_members(r, reading);
        Some(changes)
    }

    #[doc(hidden)]
    fn draft(&mut self) -> Option<&mut Draft<Self::Model>> {
        None
    }

    /// Whether the object has a key. The module `keys` says what this and the next three are for.
    #[doc(hidden)]
    #[inline]
    fn sent_key(&self) -> SentKey {
        self.key().map_or(SentKey::Absent, |key| key.map_or(SentKey::Invalid, |_| SentKey::Valid))
    }

    #[doc(hidden)]
    fn write_key(&self, w: &mut Writer) {
        self.key().flatten().inspect(|identity| w.raw(identity));
    }

    #[doc(hidden)]
    fn write_key_of(model: &Self::Model, w: &mut Writer) {
        Self::key_of(model).inspect(|identity| w.raw(identity));
    }

    /// `None` if the JSON of a key is its identity.
    #[doc(hidden)]
    #[inline]
    fn key_rule() -> Option<KeyRule> {
        None
    }

    /// The code of earlier releases has this and `key_of` in place of the four above. If the object
    /// has a key, it gives its identity, unless it is invalid.
    #[doc(hidden)]
    #[inline]
    fn key(&self) -> Option<Option<String>> {
        None
    }

    #[doc(hidden)]
    fn key_of(_: &Self::Model) -> Option<String> {
        None
    }

    #[doc(hidden)]
    fn is_valid(&self) -> bool;

    #[doc(hidden)]
    fn apply_with(self, model: &mut Self::Model, proof: Proof<'_>);
}

/// Changes from which a model can be built: the schema has a `create` setting.
///
/// ```
/// use specwire_runtime::{Creatable, Creation};
///
/// /// Works for any schema whose `create` lists no field.
/// fn build<C: Creatable<ServerFields = ()>>(creation: Creation<C>) -> C::Model {
///     creation.create(())
/// }
/// ```
#[diagnostic::on_unimplemented(
    message = "the spec does not say how a model is built from `{Self}`",
    note = "list the server's own fields under `create` in `x-serializer`, or `apply` the input to a model of your own"
)]
pub trait Creatable: Changes {
    /// The fields of the model that do not come from the request.
    type ServerFields;

    #[doc(hidden)]
    fn create_with(self, server: Self::ServerFields, proof: Proof<'_>) -> Self::Model;
}

/// Changes that can fill in a `T`: the schema lists it under `changeset`.
///
/// ```
/// # mod api { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doc/with_shop.rs")); }
/// # use api::*;
/// // The schema has `changeset: BookColumns`, so `BookChanges` is `Fills<BookColumns>`.
/// let creation = BookSerializer::new().read_create(br#"{"title": "Tides"}"#)?;
/// let columns: BookColumns = creation.into_changeset();
/// assert_eq!(columns.title.as_deref(), Some("Tides"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[diagnostic::on_unimplemented(
    message = "the spec does not list `{T}` as a changeset for `{Self}`",
    note = "list it under `changeset` in the schema's `x-serializer`"
)]
pub trait Fills<T>: Changes {
    /// Whether `fill_new` can be called.
    #[doc(hidden)]
    const FILLS_WHEN_NEW: bool = true;

    /// Sets the fields whose values are stored as they are.
    #[doc(hidden)]
    fn fill(self, changeset: &mut T, proof: Proof<'_>);

    /// Sets the fields of a new model. A value for a setter or a constructor goes through that.
    #[doc(hidden)]
    fn fill_new(self, changeset: &mut T, proof: Proof<'_>) {
        self.fill(changeset, proof);
    }

    /// A function that copies the fields which these changes set, once a model has them.
    #[doc(hidden)]
    #[expect(clippy::type_complexity, reason = "it stands only here")]
    fn recorder(&self) -> Box<dyn FnOnce(&Self::Model, &mut T)>;
}

/// A validated input for a new model. It derefs to what the request said.
///
/// ```
/// # mod api { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doc/with_shop.rs")); }
/// # use api::*;
/// let creation = BookSerializer::new().read_create(br#"{"title": "Tides"}"#)?;
/// let book = creation.create(BookServerFields { id: 1 });
/// assert_eq!((book.id, book.title.as_str()), (1, "Tides"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[must_use = "nothing is stored until it is applied"]
pub struct Creation<C>(pub(crate) C, pub(crate) Option<Box<Kept>>);

/// A validated input for an existing model. It derefs to what the request said.
///
/// ```
/// # mod api { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doc/with_shop.rs")); }
/// # use api::*;
/// let mut book = Book::new(1, "Tides".into());
/// BookSerializer::new().read_update(&book, br#"{"genre": "poetry"}"#)?.apply(&mut book);
/// assert_eq!(book.genre, Some(BookGenre::Poetry));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[must_use = "nothing changes until it is applied"]
pub struct Update<C>(pub(crate) C, pub(crate) Option<Box<Kept>>);

/// A validated PATCH of a model that was not loaded. It derefs to what the request said.
///
/// ```
/// # mod api { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doc/with_shop.rs")); }
/// # use api::*;
/// let patch = BookSerializer::new().read_patch(br#"{"genre": null}"#)?.expect("no model is needed");
/// let columns: BookColumns = patch.into_changeset();
/// assert_eq!((columns.title, columns.genre), (None, Some(None)));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[must_use = "nothing changes until it is stored"]
pub struct Patch<C>(pub(crate) C, pub(crate) Option<Box<Kept>>);

impl<C: Changes> Creation<C> {
    /// Builds the model.
    #[inline]
    pub fn create(self, server: C::ServerFields) -> C::Model
    where
        C: Creatable,
    {
        self.0.create_with(server, Proof::of(&self.1))
    }

    /// The values for an `INSERT`: those that the request or a default gave, in the types of the
    /// model's fields. All others are left unset.
    ///
    /// If the model has setters or a constructor, the values are taken from a model that is built
    /// for this, and whose server's fields are their `Default`. Where one has none, or a setter
    /// depends on one, use [`create_with_changeset`](Self::create_with_changeset).
    pub fn into_changeset<T: Default>(self) -> T
    where
        C: Fills<T>,
    {
        const {
            assert!(
                C::FILLS_WHEN_NEW,
                "the values must go through the model's setters, and no model can be built without the server's fields: use `create_with_changeset`"
            )
        };
        let mut changeset = T::default();
        self.0.fill_new(&mut changeset, Proof::of(&self.1));
        changeset
    }

    /// Like `create`, and also returns the fields that the request or a default gave.
    pub fn create_with_changeset<T: Default>(self, server: C::ServerFields) -> (C::Model, T)
    where
        C: Creatable + Fills<T>,
    {
        let (record, mut changeset) = (self.0.recorder(), T::default());
        let model = self.create(server);
        record(&model, &mut changeset);
        (model, changeset)
    }

    /// Fills in a blank model.
    pub fn apply(self, model: &mut C::Model) {
        const {
            assert!(
                C::FILLS_A_BLANK,
                "a blank model cannot be given all that a new one needs: use `create`"
            )
        };
        self.0.apply_with(model, Proof::of(&self.1));
    }
}

impl<C: Changes> Update<C> {
    /// Changes the model that it was validated for, or an equal copy of that.
    ///
    /// Nested models are changed where they are. So if the model may have changed since, as one that
    /// is loaded again may have, read the request again too.
    #[inline]
    pub fn apply(self, model: &mut C::Model) {
        self.0.apply_with(model, Proof::of(&self.1));
    }

    /// Like `apply`, and returns the fields that it has set, for an `UPDATE`.
    pub fn apply_with_changeset<T: Default>(self, model: &mut C::Model) -> T
    where
        C: Fills<T>,
    {
        let (record, mut changeset) = (self.0.recorder(), T::default());
        self.apply(model);
        record(model, &mut changeset);
        changeset
    }
}

impl<C: Changes> Patch<C> {
    /// The values for an `UPDATE`: those that were sent, in the types of the model's fields.
    pub fn into_changeset<T: Default>(self) -> T
    where
        C: Fills<T>,
    {
        let mut changeset = T::default();
        self.0.fill(&mut changeset, Proof::of(&self.1));
        changeset
    }
}

macro_rules! wrappers {
    ($($wrapper:ident)*) => {$(
        impl<C> Deref for $wrapper<C> {
            type Target = C;

            fn deref(&self) -> &C {
                &self.0
            }
        }

        /// Shows no value, since some may be secret.
        impl<C> fmt::Debug for $wrapper<C> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.debug_struct(stringify!($wrapper)).finish_non_exhaustive()
            }
        }
    )*};
}
wrappers!(Creation Patch Update);

/// A validated list, matched to existing models by key.
///
/// ```
/// # mod api { include!(concat!(env!("CARGO_MANIFEST_DIR"), "/doc/with_shop.rs")); }
/// # use api::*;
/// let mut books = vec![Book::new(1, "Tides".into())];
/// let options = specwire_runtime::BulkOptions::new();
/// let bulk = BookSerializer::new().read_bulk(&books, br#"[{"title": "Dunes"}]"#, options)?;
/// bulk.apply(&mut books, |new| new.create(BookServerFields { id: 2 }));
/// assert_eq!(books.len(), 2);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[must_use = "nothing changes until it is applied"]
#[non_exhaustive]
pub struct Bulk<C> {
    /// The items that mean no existing model, in the order of the request.
    pub creates: Vec<Creation<C>>,
    /// The others, each with the index of its model.
    pub updates: Vec<(usize, Update<C>)>,
    /// The indices of the models that no item means, if they are to be deleted. They ascend.
    pub deletes: Vec<usize>,
}

impl<C: Changes> Bulk<C> {
    /// Makes all the changes to the list that it was validated for. New models go to its end.
    pub fn apply(self, models: &mut Vec<C::Model>, create: impl FnMut(Creation<C>) -> C::Model) {
        for (index, update) in self.updates {
            if let Some(model) = models.get_mut(index) {
                update.apply(model);
            }
        }
        let mut indices = 0..;
        models.retain(|_| {
            indices.next().is_none_or(|index| self.deletes.binary_search(&index).is_err())
        });
        models.extend(self.creates.into_iter().map(create));
    }
}

impl<C> fmt::Debug for Bulk<C> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Bulk")
            .field("creates", &self.creates)
            .field("updates", &self.updates)
            .field("deletes", &self.deletes)
            .finish()
    }
}
