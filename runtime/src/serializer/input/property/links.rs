//! The steps for a relation, whose values are the keys of other models.

use super::Property;
use crate::serializer::input::compare::Question;
use crate::serializer::input::given::Given;
use crate::serializer::input::lookup::{Link, Lookup, does_not_exist};
use crate::serializer::input::tree::{Content, Node};
use crate::serializer::input::valid::Changes;
use crate::serializer::input::validation::Validation;
use crate::serializer::input::walk::Walk;
use crate::{Decode, Encode};

#[allow(missing_docs)]
impl<C: Changes, T> Property<'_, '_, C, T> {
    /// For a relation whose objects a reply in this view has without their key, which is at the
    /// index `key` among their properties. Sent back, they name nothing, so the relation stays.
    pub fn ignore_keyless_objects(&mut self, key: usize) -> &mut Self {
        let nested = self.rules.member.and_then(|member| self.target.at.expanded(member));
        if self.given.is_invalid()
            && self.target.existing.is_some()
            && nested.is_some_and(|nested| !nested.surely_shows_as_stored(key))
        {
            let mut has_objects = false;
            self.load_sent();
            self.at(|v, _, _| {
                let is_object = |node: &Node| node.members().is_some();
                has_objects = v.node.as_ref().is_some_and(|node| match &node.content {
                    Content::List(items) => items.iter().all(is_object),
                    _ => is_object(node),
                });
            });
            if has_objects {
                self.ignore();
            }
        }
        self
    }

    /// Has the later steps see keys, where the request has hyperlinks or nested objects. An
    /// object stands for its key, since the client may have had it expanded.
    pub fn links<K: Encode, M, How>(&mut self, _: &Lookup<K, M>) -> &mut Self
    where
        T: Walk<Link<K, M>, How>,
    {
        self.loaded
            .iter_mut()
            .flat_map(|own| &mut own.listing)
            .for_each(|own| own.is_of_links = true);
        self.each_link(note_key::<K, M>)
    }

    /// Gives each link its model. A relation that is sent back as it is stored is no fault even
    /// if the caller could not link those models anew.
    pub fn resolve<K: Encode + Decode + Clone, M: Clone, How>(
        &mut self,
        lookup: &Lookup<K, M>,
    ) -> &mut Self
    where
        T: Walk<Link<K, M>, How>,
    {
        let mut is_missing = false;
        self.at(|v, given, _| {
            let Some(value) = given.parts() else { return };
            v.each(value, |_, link: &mut Link<K, M>| is_missing |= !lookup.has(&link.key));
        });
        if is_missing && !self.given.is_invalid() {
            self.load_sent();
            self.each_link(note_key);
            if self.agrees(Question::IsHarmless { is_partial: false }) {
                self.ignore();
            }
        }
        self.each_link(|v, link| lookup.resolve(v, link));
        // A key that is there twice is linked once.
        if !self.given.is_invalid() {
            let identity = |link: &Link<K, M>| crate::to_string(&link.key).ok();
            self.given.parts().map(|value| value.drop_repeats(&identity));
        }
        self
    }

    pub fn each_link<K, M, How>(
        &mut self,
        visit: impl FnMut(&mut Validation, &mut Link<K, M>),
    ) -> &mut Self
    where
        T: Walk<Link<K, M>, How>,
    {
        self.at(|v, given, _| {
            given.parts().into_iter().zip([visit]).for_each(|(value, visit)| v.each(value, visit));
        });
        self
    }

    /// Takes a hook's default. `None` if the key of the model that it gave cannot be read.
    pub fn fill_link(&mut self, link: Option<T>) -> &mut Self {
        match link {
            Some(link) => _ = self.fill(link),
            None => {
                *self.given = Given::default();
                self.refuse(does_not_exist());
            }
        }
        self
    }
}

/// Puts a link's key in place of its JSON.
fn note_key<K: Encode, M>(v: &mut Validation, link: &mut Link<K, M>) {
    if let Some(node) = v.node.as_mut().filter(|node| !node.is_absent()) {
        **node = Node::record(|w| link.key.encode(w));
    }
}
