//! The two sides of a property: its JSON in the request, and what the model holds.
//!
//! Neither is looked at until a step asks, and then only this property's part of it.

use super::Property;
use crate::serializer::input::compare::{self, Question};
use crate::serializer::input::given::Given;
use crate::serializer::input::target::Presence;
use crate::serializer::input::tree::{Content, Members, Node, Outcome};
use crate::serializer::input::valid::Changes;
use crate::serializer::input::validation::{Step, Validation};

#[allow(missing_docs)]
impl<C: Changes, T> Property<'_, '_, C, T> {
    /// Has the later steps follow the JSON of the value, and what becomes of it.
    #[inline(always)]
    pub fn follow(&mut self) -> &mut Self {
        if self.given.start().is_some() {
            self.slowly(|own| own.load_sent());
        }
        self
    }

    /// Loads both sides, for the steps inside the value.
    #[inline(always)]
    pub fn with_stored(&mut self) -> &mut Self {
        if self.given.has_value() && (self.target.existing.is_some() || self.is_merged()) {
            self.slowly(|own| {
                own.load_sent();
                own.load_stored();
            });
        }
        self
    }

    /// Like `with_stored`, for a map whose entries need that only to be merged.
    #[inline(always)]
    pub fn with_stored_to_merge(&mut self) -> &mut Self {
        if self.is_merged() { self.with_stored() } else { self }
    }

    /// Like `follow`, for a map in which a patch removes an entry by null.
    #[inline(always)]
    pub fn follow_to_merge(&mut self) -> &mut Self {
        if self.is_merged() { self.follow() } else { self }
    }
}

impl<C: Changes, T> Property<'_, '_, C, T> {
    #[inline(always)]
    fn is_merged(&self) -> bool {
        self.target.presence == Presence::Partial || self.v.node.is_some()
    }

    pub(super) fn load_stored(&mut self) {
        if self.stored().is_none() {
            self.load().stored = self.record().map(Node::from);
        }
    }

    /// Unless the whole object is followed, it gets a node that has just this property.
    pub(super) fn load_sent(&mut self) {
        let Some(start) = self.given.start().filter(|_| self.v.node.is_none()) else { return };
        let parse = |start| Node::parse_at(self.target.inherited.text, start, self.v.limits);
        let mut members = Members::new();
        match self.given.known_details().filter(|_| self.rules.is_others) {
            Some(details) => {
                for (key, start) in &details.others {
                    members.entry(key.clone()).or_insert_with(|| parse(*start));
                }
            }
            None => _ = members.insert(self.rules.key.to_owned(), parse(start)),
        }
        self.own_node(members);
    }

    pub(super) fn own_node(&mut self, members: Members) {
        self.v.node = Some(Box::new(Content::Object(members).into()));
        self.load().owns_node = true;
    }

    /// Compares the request's value with the stored one, if the caller can see that.
    pub(super) fn agrees(&mut self, question: Question) -> bool {
        if !self.is_seen() || self.target.existing.is_none() {
            return false;
        }
        if self.v.node.is_none() && self.listed().is_none() && !self.rules.is_others {
            let Some((start, stored)) = self.given.start().zip(self.record()) else {
                return false;
            };
            match compare::at_a_glance(self.target.inherited.text, start, &stored, question) {
                Some(agrees) => return agrees,
                None => self.load().stored = Some(stored.into()),
            }
        }
        self.load_sent();
        self.load_stored();
        let arranged = self.listed().zip(self.stored());
        let arranged = arranged.map(|(listing, stored)| listing.arranged(stored));
        let question = match question {
            // Additional properties that a request leaves out stay as they are.
            Question::IsHarmless { .. } if self.rules.is_others => {
                Question::IsHarmless { is_partial: true }
            }
            other => other,
        };
        let mut agrees = false;
        self.at(|v, _, stored| {
            let both = v.node.as_ref().zip(arranged.as_ref().or(stored));
            agrees = both.is_some_and(|(sent, stored)| sent.agrees_with(stored, question));
        });
        agrees
    }
}

impl Validation {
    /// Runs `check` at the members that the schema does not name, which are an object of their own
    /// meanwhile. Tells whether it found no fault.
    pub(super) fn at_others<T>(
        &mut self,
        given: &mut Given<T>,
        check: impl FnOnce(&mut Self, &mut Given<T>),
    ) -> bool {
        let object = self.node.take().map(|mut object| {
            let mut members = Members::new();
            for (key, _) in given.known_details().iter().flat_map(|details| &details.others) {
                members.entry(key.clone()).or_insert_with(|| object.take(Step::Key(key)));
            }
            self.node = Some(Box::new(Content::Object(members).into()));
            object
        });
        let passes = self.passes(|v| check(v, given));
        let Some(mut object) = object else { return passes };
        if let Some(Node { content: Content::Object(members), outcome, .. }) =
            self.node.take().map(|node| *node)
        {
            for (key, mut member) in members {
                if matches!(outcome, Outcome::Ignored) {
                    member.outcome = Outcome::Ignored;
                }
                object.put_back(Step::Key(&key), member);
            }
        }
        self.node = Some(object);
        passes
    }
}
