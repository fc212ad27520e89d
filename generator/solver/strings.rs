//! Strings: first guesses, and then the automata of the patterns.

use serde_json::Value as Json;

use super::terms::{Literal, Term};
use super::{Found, Miss, Solver, believable};
use crate::schema::Limit;

impl Solver {
    pub(super) fn string(&mut self, atoms: &[Literal], format: Option<&str>) -> Found {
        let lengths = self.bounds(atoms)?;
        let fits = |this: &Self, text: String| {
            Some(Json::from(text)).filter(|own| this.satisfies(atoms, own) == Some(true))
        };
        let [narrow, wide] = [true, false].map(|is_narrow| self.patterns(atoms, is_narrow));
        let mut random = self.random.clone().unwrap_or_else(|| fastrand::Rng::with_seed(0));
        let guesses = if self.random.is_some() { 30 } else { 1 };
        let mut found = self
            .guess(&narrow, format, lengths, guesses, &mut random)
            .find_map(|own| fits(self, own));
        if found.is_none() {
            found = self.shortest_text(&narrow, lengths).ok().and_then(|own| fits(self, own));
        }
        if found.is_none() {
            let text = self.shortest_text(&wide, lengths)?;
            found = fits(self, text);
        }
        // Only look-around, or the fine print of a format, is left to be met by luck.
        found = found.or_else(|| {
            self.guess(&wide, format, lengths, 300, &mut random).find_map(|own| fits(self, own))
        });
        self.random.iter_mut().for_each(|own| *own = random.clone());
        found.ok_or(Miss::Unknown(
            "a pattern with look-around, or a format, cannot be reasoned about",
        ))
    }

    /// The atoms as patterns, each with whether it must match. If `is_narrow`, a text that meets them
    /// is likely to be right. If not, each right text meets them.
    fn patterns(&self, atoms: &[Literal], is_narrow: bool) -> Vec<(String, bool)> {
        let of_atom = |&Literal { term, holds }: &Literal| match &self.terms[term] {
            Term::Limit(Limit::Pattern(pattern)) => {
                let (text, is_exact) = pattern.without_backtracking()?;
                (is_exact || holds || is_narrow).then_some((text, holds))
            }
            Term::Format(format) => Some((format.pattern(is_narrow == holds), holds)),
            Term::Values(values) => {
                let texts: Vec<String> =
                    values.values().filter_map(Json::as_str).map(regex_syntax::escape).collect();
                (!texts.is_empty()).then(|| (format!("^(?:{})$", texts.join("|")), holds))
            }
            _ => None,
        };
        atoms.iter().filter_map(of_atom).collect()
    }

    fn guess<'r>(
        &self,
        patterns: &[(String, bool)],
        format: Option<&'r str>,
        (min, max): (u64, u64),
        count: usize,
        random: &'r mut fastrand::Rng,
    ) -> impl Iterator<Item = String> + use<'r> {
        let wanted = patterns
            .iter()
            .filter(|(_, holds)| *holds)
            .filter_map(|(own, _)| regex_syntax::parse(own).ok());
        let (wanted, key, is_sample) =
            (Vec::from_iter(wanted), self.key.clone(), self.random.is_some());
        (0..count).map(move |round| {
            let mut text = String::new();
            match wanted.get(round % wanted.len().max(1)).filter(|_| round > 0) {
                Some(pattern) => believable::matching(pattern, random, &mut text),
                None if is_sample || format.is_some() => {
                    text = believable::text(&key, format, random)
                }
                None if round == 0 => text.push('a'),
                None => text.extend((0..random.u8(..12)).map(|_| random.char(' '..='~'))),
            }
            let padding =
                std::iter::repeat_n('a', (min as usize).saturating_sub(text.chars().count()));
            text.chars().chain(padding).take(usize::try_from(max).unwrap_or(usize::MAX)).collect()
        })
    }
}
