//! The variants of the enum `Credentials`, and which of them each operation takes.

use super::Builder;
use crate::ir::names::{Case, Scope};
use crate::rust::unescaped;
use crate::schema::{Requirement, Scheme};
use crate::spelling::{pascal, snake};

/// Schemes that some operation needs together.
pub(crate) struct Alternative {
    pub(crate) variant: String,
    /// The associated constant that lists its schemes.
    pub(crate) constant: String,
    schemes: Vec<(String, Scheme)>,
}

impl Alternative {
    /// The schemes that have a field in its variant.
    pub(crate) fn secrets(&self) -> Vec<&Scheme> {
        self.schemes.iter().map(|(_, own)| own).filter(|own| **own != Scheme::Elsewhere).collect()
    }

    /// What the spec calls those.
    pub(crate) fn names(&self) -> impl Iterator<Item = &str> {
        self.schemes.iter().filter(|own| own.1 != Scheme::Elsewhere).map(|own| own.0.as_str())
    }

    pub(crate) fn description(&self) -> String {
        let of_one = |(name, scheme): &(String, Scheme)| match scheme {
            Scheme::Basic => format!("`{name}`: a user and a password"),
            Scheme::Authorization(word) => {
                format!("`{name}`: what follows `{word}` in `Authorization`")
            }
            Scheme::Header(key) => format!("`{name}`: the header `{key}`"),
            Scheme::Query(key) => format!("`{name}`: `{key}` in the query"),
            Scheme::Cookie(key) => format!("`{name}`: the cookie `{key}`"),
            Scheme::Elsewhere => format!("`{name}`, which has no secret in the request"),
        };
        self.schemes.iter().map(of_one).collect::<Vec<_>>().join(", and ") + "."
    }
}

/// An alternative, as one operation asks for it.
pub(crate) struct Demand {
    pub(crate) alternative: usize,
    pub(crate) scopes: Vec<String>,
}

/// What a handler is told of its caller.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Access {
    Open,
    Optional,
    Secured,
}

impl Builder<'_> {
    pub(super) fn security(&mut self, all: &[Requirement]) -> (Access, Vec<Demand>) {
        let with_schemes = all.iter().filter(|own| !own.schemes.is_empty());
        let demands: Vec<Demand> = with_schemes
            .map(|own| Demand { alternative: self.alternative(own), scopes: own.scopes.clone() })
            .collect();
        let access = match demands.len() {
            0 => Access::Open,
            count if count < all.len() => Access::Optional,
            _ => Access::Secured,
        };
        (access, demands)
    }

    fn alternative(&mut self, requirement: &Requirement) -> usize {
        let all = &mut self.api.alternatives;
        all.iter().position(|own| own.schemes == requirement.schemes).unwrap_or_else(|| {
            let names: Vec<&str> =
                requirement.schemes.iter().map(|(name, _)| name.as_str()).collect();
            let (identity, words) = (names.join(" "), names.iter().map(|name| pascal(name)));
            let mut variants = Scope::of(all.iter().map(|own| own.variant.clone()));
            let variant =
                variants.take(Case::Variant, &[words.collect::<Vec<_>>().join("And")], &identity);
            let mut constants = Scope::of(all.iter().map(|own| own.constant.to_lowercase()));
            let wish = format!("{}_schemes", snake(unescaped(&variant)));
            let constant = constants.take(Case::Snake, &[wish], &identity).to_uppercase();
            all.push(Alternative { variant, constant, schemes: requirement.schemes.clone() });
            all.len() - 1
        })
    }
}
