//! Finds the shortest text that some patterns match and others do not, by walking their automata
//! side by side.

use std::collections::{BTreeSet, HashMap, HashSet};

use regex_automata::hybrid::LazyStateID;
use regex_automata::hybrid::dfa::{Cache, DFA};
use regex_automata::util::start;
use regex_automata::{Anchored, MatchKind};
use regex_syntax::hir::{Class, ClassUnicode, ClassUnicodeRange, Hir, HirKind};

use super::{Found, Miss, Solver};

const TOO_LARGE: Miss = Miss::Unknown("the automaton of a pattern is too large");

pub(super) struct Automaton {
    dfa: DFA,
    cache: Cache,
    /// Each set of characters that the pattern names.
    sets: Vec<ClassUnicode>,
}

/// By the text of the pattern.
pub(super) type Automata = HashMap<String, Option<Automaton>>;

fn add_sets(pattern: &Hir, sets: &mut Vec<ClassUnicode>) {
    let one = |own: char| ClassUnicode::new([ClassUnicodeRange::new(own, own)]);
    let found: Vec<ClassUnicode> = match pattern.kind() {
        HirKind::Literal(literal) => String::from_utf8_lossy(&literal.0).chars().map(one).collect(),
        HirKind::Class(Class::Unicode(class)) => vec![class.clone()],
        HirKind::Class(Class::Bytes(class)) => Vec::from_iter(class.to_unicode_class()),
        // A word boundary or a line end tells these from the rest.
        HirKind::Look(_) => {
            let word = [('0', '9'), ('A', 'Z'), ('_', '_'), ('a', 'z')]
                .map(|(start, end)| ClassUnicodeRange::new(start, end));
            vec![ClassUnicode::new(word), one('\n'), one('\r')]
        }
        other => return other.subs().iter().for_each(|own| add_sets(own, sets)),
    };
    for set in found {
        if !sets.contains(&set) {
            sets.push(set);
        }
    }
}

impl Automaton {
    fn new(pattern: &str) -> Option<Self> {
        let mut sets = Vec::new();
        add_sets(&regex_syntax::parse(pattern).ok()?, &mut sets);
        // The states must keep their numbers, so the cache is never cleared.
        let config = DFA::config()
            .match_kind(MatchKind::All)
            .cache_capacity(64 << 20)
            .minimum_cache_clear_count(Some(0));
        let dfa =
            DFA::builder().configure(config).build(&format!("(?s:.)*(?:{pattern})(?s:.)*")).ok()?;
        Some(Self { cache: dfa.create_cache(), dfa, sets })
    }

    fn next(&mut self, state: LazyStateID, character: char) -> Found<LazyStateID> {
        let step = |state, byte| self.dfa.next_state(&mut self.cache, state, byte);
        character.encode_utf8(&mut [0; 4]).bytes().try_fold(state, step).map_err(|_| TOO_LARGE)
    }

    fn is_match(&mut self, state: LazyStateID) -> Found<bool> {
        Ok(self.dfa.next_eoi_state(&mut self.cache, state).map_err(|_| TOO_LARGE)?.is_match())
    }
}

/// One character for each group that no pattern tells apart, the most readable first.
fn alphabet(automata: &[(Automaton, bool)]) -> Vec<char> {
    let sets: Vec<&ClassUnicode> = automata.iter().flat_map(|(own, _)| &own.sets).collect();
    let ranges = sets.iter().flat_map(|set| set.ranges());
    let edges: BTreeSet<char> = ranges
        .flat_map(|own| [Some(own.start()), (own.end()..=char::MAX).nth(1)])
        .flatten()
        .collect();
    let has = |set: &&ClassUnicode, own: char| {
        let at = set.ranges().partition_point(|range| range.end() < own);
        set.ranges().get(at).is_some_and(|range| range.start() <= own)
    };
    let mut seen = HashSet::new();
    let all = ('a'..='z')
        .chain('0'..='9')
        .chain('A'..='Z')
        .chain('!'..='~')
        .chain([' ', 'é'])
        .chain(edges)
        .chain(['\0']);
    all.filter(|&own| seen.insert(sets.iter().map(|set| has(set, own)).collect::<Vec<bool>>()))
        .collect()
}

impl Solver {
    /// `patterns` each have whether they must match.
    pub(super) fn shortest_text(
        &mut self,
        patterns: &[(String, bool)],
        lengths: (u64, u64),
    ) -> Found<String> {
        let take = |(pattern, holds): &(String, bool)| {
            Some((
                self.automata.remove(pattern).unwrap_or_else(|| Automaton::new(pattern))?,
                *holds,
            ))
        };
        let mut automata: Vec<_> =
            patterns.iter().map(take).collect::<Option<_>>().ok_or(TOO_LARGE)?;
        let text = self.walk(&mut automata, lengths);
        if text != Err(TOO_LARGE) {
            self.automata.extend(
                patterns.iter().zip(automata).map(|((key, _), (own, _))| (key.clone(), Some(own))),
            );
        }
        text
    }

    fn walk(
        &mut self,
        automata: &mut [(Automaton, bool)],
        (min, max): (u64, u64),
    ) -> Found<String> {
        let (alphabet, config) = (alphabet(automata), start::Config::new().anchored(Anchored::Yes));
        let start =
            automata.iter_mut().map(|(own, _)| own.dfa.start_state(&mut own.cache, &config).ok());
        let start: Vec<LazyStateID> = start.collect::<Option<_>>().ok_or(TOO_LARGE)?;
        // Each step has the one before it and its character.
        let (mut steps, mut level, mut seen) = (vec![(0, ' ')], vec![(start, 0)], HashSet::new());
        for length in 0..=max {
            let mut next = Vec::new();
            // Below the least length, a state is worth as much again with one more character.
            if length < min {
                seen.clear();
            }
            for (states, step) in level {
                let mut is_it = length >= min;
                for ((automaton, holds), &state) in automata.iter_mut().zip(&states) {
                    is_it = is_it && automaton.is_match(state)? == *holds;
                }
                if is_it {
                    let back = std::iter::successors(Some(step), |&own: &usize| Some(steps[own].0))
                        .take_while(|&own| own > 0);
                    return Ok(Vec::from_iter(back)
                        .into_iter()
                        .rev()
                        .map(|own| steps[own].1)
                        .collect());
                }
                self.spend(1 + alphabet.len() / 8)?;
                for &character in &alphabet {
                    let after = automata
                        .iter_mut()
                        .zip(&states)
                        .map(|((own, _), &state)| own.next(state, character));
                    let after: Vec<LazyStateID> = after.collect::<Found<_>>()?;
                    let is_lost = automata
                        .iter()
                        .zip(&after)
                        .any(|((_, holds), state)| *holds && state.is_dead());
                    if !is_lost && seen.insert(after.clone()) {
                        steps.push((step, character));
                        next.push((after, steps.len() - 1));
                    }
                }
            }
            if next.is_empty() {
                break;
            }
            level = next;
        }
        Err(Miss::Impossible)
    }
}
