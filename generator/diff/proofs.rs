//! For each message, a witness of each break, or the proof that there is none.

use std::collections::{HashMap, HashSet};

use serde_json::Value as Json;

use super::{Both, Findings, Message, Party, Senders, Verdict};
use crate::load::Span;
use crate::schema::{Graph, Kinds, Limit, Pattern, SchemaId};
use crate::solver::{Blame, Conversion, Miss, Side, Solver, Term, TermId, Terms};

/// A message with more breaks than this has been rewritten, and a list of them helps nobody.
const MAX_BREAKS: usize = 50;

/// What has been told of the messages, so that it is not told again as a caution.
#[derive(Default)]
pub(super) struct Told {
    pub(super) properties: HashSet<Span>,
}

struct Prover<'a> {
    graphs: Both<&'a Graph>,
    messages: &'a [Message],
    /// Of each message.
    terms: Vec<Both<TermId>>,
    solver: Solver,
    parents: HashMap<TermId, Vec<TermId>>,
}

pub(super) fn find_breaks(
    graphs: Both<&Graph>,
    messages: &[Message],
    senders: Senders,
    findings: &mut Findings,
) -> Told {
    let mut terms = Terms::new();
    let mut convert = |graph, schema: fn(&Message) -> Option<SchemaId>| {
        let mut sides =
            [Side::Both, Side::Request, Side::Reply].map(|side| Conversion::new(graph, side));
        let term = |own: &Message| {
            schema(own).map_or(TermId::TRUE, |id| sides[own.side as usize].term(id, &mut terms))
        };
        (messages.iter().map(term).collect::<Vec<_>>(), terms.ids().len())
    };
    let ((old, second), (new, _)) =
        (convert(graphs.old, |own| own.schemas.old), convert(graphs.new, |own| own.schemas.new));
    terms.classify(second);
    let mut parents = HashMap::<_, Vec<_>>::new();
    for id in terms.ids() {
        terms[id].children().iter().for_each(|&child| parents.entry(child).or_default().push(id));
    }
    let pairs = old.into_iter().zip(new).map(|(old, new)| Both { old, new }).collect();
    let mut prover = Prover { graphs, messages, terms: pairs, solver: Solver::new(terms), parents };

    // The message that is nearest to a change has the smallest witness.
    let (all, mut changed) = (&prover.solver.terms, Vec::from_iter(0..messages.len()));
    changed.retain(|&at| all.class(prover.terms[at].old) != all.class(prover.terms[at].new));
    changed.sort_by_key(|&at| all.distance(prover.terms[at].sent_by(messages[at].sender).1));
    let (mut told, mut unsafe_ones) = (Told::default(), HashSet::new());
    prover.solver.reset(senders == Senders::Declared);
    for &at in &changed {
        prover.breaks_of(at, findings, &mut told, &mut unsafe_ones);
    }
    prover.solver.reset(false);
    changed.retain(|at| !unsafe_ones.contains(at));
    changed.into_iter().for_each(|at| _ = prover.tell_gain(at, findings));
    told
}

impl Prover<'_> {
    /// The messages in which one of the two parties has a term.
    fn having(&self, term: TermId, pick: fn((TermId, TermId)) -> TermId) -> Vec<usize> {
        let (mut found, mut pending) = (HashSet::from([term]), vec![term]);
        while let Some(id) = pending.pop() {
            pending.extend(
                self.parents.get(&id).into_iter().flatten().filter(|&&own| found.insert(own)),
            );
        }
        let has_it =
            |&at: &usize| found.contains(&pick(self.terms[at].sent_by(self.messages[at].sender)));
        (0..self.messages.len()).filter(has_it).collect()
    }

    /// On the wire a parameter is text. So it is never null, `7` is the same as `"7"`, and one value
    /// is the same as a list of it.
    fn as_text(&mut self, sender: TermId, receiver: TermId) -> (TermId, TermId) {
        let terms = &mut self.solver.terms;
        let not_null = terms.add(Term::Kinds(Kinds::NOT_NULL), None);
        let (sender, mut also) =
            (terms.add(Term::All([sender, not_null].into()), None), vec![receiver]);
        for (kinds, spelling) in
            [(Kinds::NUMBER, "^-?[0-9][0-9eE.+-]*$"), (Kinds::BOOLEAN, "^(true|false)$")]
        {
            let Ok(pattern) = Pattern::new(spelling, false) else { continue };
            let terms = &mut self.solver.terms;
            let parts = [Term::Kinds(Kinds::STRING), Term::Limit(Limit::Pattern(pattern))]
                .map(|own| terms.add(own, None));
            let texts = terms.add(Term::All(parts.into()), None);
            if self.solver.witness(texts, receiver) == Err(Miss::Impossible) {
                also.push(self.solver.terms.add(Term::Kinds(kinds), None));
            }
        }
        (sender, self.solver.terms.add(Term::Any(also.into()), None))
    }

    fn is_refused_as_text(&self, receiver: TermId, value: &Json) -> bool {
        let other_reading = match value {
            Json::String(text) => {
                text.parse::<Json>().ok().filter(|own| own.is_number() || own.is_boolean())
            }
            Json::Array(items) if items.len() == 1 => Some(items[0].clone()),
            Json::Array(_) | Json::Object(_) => None,
            scalar => Some(scalar.to_string().into()),
        };
        let as_list =
            (!value.is_array() && !value.is_object()).then(|| Json::from(vec![value.clone()]));
        other_reading.iter().chain(&as_list).all(|own| self.solver.terms.refuses(receiver, own))
    }

    fn breaks_of(
        &mut self,
        at: usize,
        findings: &mut Findings,
        told: &mut Told,
        unsafe_ones: &mut HashSet<usize>,
    ) {
        let (message, (sender, receiver)) =
            (&self.messages[at], self.terms[at].sent_by(self.messages[at].sender));
        let asked =
            if message.is_text { self.as_text(sender, receiver) } else { (sender, receiver) };
        for _ in 0..MAX_BREAKS {
            let witness = self.solver.witness(asked.0, asked.1).and_then(|value| {
                let terms = &self.solver.terms;
                let is_proved =
                    terms.accepts(sender, &value) == Some(true) && terms.refuses(receiver, &value);
                match self.solver.blame(receiver, &value).filter(|_| is_proved) {
                    Some(_) if message.is_text && !self.is_refused_as_text(receiver, &value) => {
                        Err(Miss::Unknown("its text may or may not be read as the new type"))
                    }
                    blame => Ok((
                        blame.ok_or(Miss::Unknown(
                            "the value that was found could not be confirmed",
                        ))?,
                        value,
                    )),
                }
            });
            let (blame, value) = match witness {
                Ok(found) => found,
                Err(Miss::Unknown(why)) if unsafe_ones.insert(at) => {
                    let what = format!("{} has changed, and {why}", message.part);
                    findings.add(
                        Verdict::Unknown,
                        what,
                        message.operation.as_ref(),
                        self.places(at, &[], None),
                    );
                    return;
                }
                Err(_) => return,
            };
            if is_new_expansion(message, &blame.path, &value) {
                self.solver.excuse(blame.term);
                continue;
            }
            let places = self.places(
                at,
                &blame.path,
                self.solver.terms.span(blame.term).map(|own| (own, message.sender)),
            );
            if let Term::Required(name) = &self.solver.terms[blame.term] {
                let path = [&blame.path[..], &[name.to_string()]].concat();
                told.properties.extend(self.places(at, &path, None).old);
            }
            let finding = findings.add(
                Verdict::Breaking,
                self.describe(message, &blame, &value),
                message.operation.as_ref(),
                places,
            );
            finding.witness = Some(value);
            for other in self.having(blame.term, |(_, receiver)| receiver).into_iter().chain([at]) {
                finding.touch(self.messages[other].operation.as_ref());
                unsafe_ones.insert(other);
            }
            self.solver.excuse(blame.term);
        }
    }

    /// Tells what the receiver now takes beyond what the sender sends. If there is nothing, the two
    /// mean the same.
    fn tell_gain(&mut self, at: usize, findings: &mut Findings) -> Option<()> {
        let (message, (sender, receiver)) =
            (&self.messages[at], self.terms[at].sent_by(self.messages[at].sender));
        let value = self.solver.witness(receiver, sender).ok()?;
        let blame = self.solver.blame(sender, &value)?;
        let (other, change) = match message.sender {
            Party::Client => (Party::Service, "admits more than it did"),
            Party::Service => (Party::Client, "admits less than it did"),
        };
        let places = self.places(
            at,
            &blame.path,
            self.solver.terms.span(blame.term).map(|own| (own, other)),
        );
        let finding = findings.add(
            Verdict::Safe,
            format!("{} {change}", spot(message, &blame.path)),
            message.operation.as_ref(),
            places,
        );
        self.having(blame.term, |(sender, _)| sender)
            .into_iter()
            .for_each(|own| finding.touch(self.messages[own].operation.as_ref()));
        self.solver.excuse(blame.term);
        Some(())
    }

    /// Where each version describes a place in a message. `refusing` is the keyword of the party that
    /// receives from some sender.
    fn places(
        &self,
        at: usize,
        path: &[String],
        refusing: Option<(Span, Party)>,
    ) -> Both<Option<Span>> {
        let schemas = self.messages[at].schemas;
        let place = |graph: &Graph, root: Option<SchemaId>| {
            let mut id = root?;
            for key in path {
                let mut parts = graph.alternatives(&[id]).into_iter().map(|own| &graph[own]);
                let item = |own: &crate::schema::Schema| {
                    own.prefix_items.get(key.parse::<usize>().ok()?).copied().or(own.items)
                };
                let Some(inner) =
                    parts.find_map(|own| own.schemas_of_property(key).pop().or_else(|| item(own)))
                else {
                    break;
                };
                id = inner;
            }
            Some(graph[super::cautions::describing(graph, id)].span)
        };
        let mut places = Both {
            old: place(self.graphs.old, schemas.old),
            new: place(self.graphs.new, schemas.new),
        };
        match refusing {
            Some((span, Party::Client)) => places.new = Some(span),
            Some((span, Party::Service)) => places.old = Some(span),
            None => {}
        }
        places
    }

    fn describe(&self, message: &Message, blame: &Blame, witness: &Json) -> String {
        let value = at_path(witness, &blame.path);
        let kind = Kinds::of(value).each().next().map_or("number", |(name, _)| name);
        let (spot, is_request) = (spot(message, &blame.path), message.sender == Party::Client);
        let breach = match &self.solver.terms[blame.term] {
            _ if self.solver.terms.of_digits.contains(&blame.term) => {
                "have so many digits".to_owned()
            }
            Term::Required(name) if is_request => return format!("{spot} now needs `{name}`"),
            Term::Required(name) => return format!("{spot} may now lack `{name}`"),
            Term::Limit(limit) if is_request => return format!("{spot} must now meet `{limit}`"),
            Term::Format(format) if is_request => {
                return format!("{spot} must now have the format `{}`", format.name());
            }
            Term::Limit(limit) => format!("break `{limit}`"),
            Term::Format(format) => format!("lack the format `{}`", format.name()),
            Term::Kinds(Kinds::NONE)
            | Term::Members(..)
            | Term::Property(..)
            | Term::Item(..)
            | Term::Items(..) => "be there".to_owned(),
            Term::Kinds(_) if value.is_null() => "be null".to_owned(),
            Term::Kinds(_) => format!("be of the type `{kind}`"),
            Term::Values(_) if value.to_string().len() < 60 => format!("be `{value}`"),
            _ => "have the value of the witness".to_owned(),
        };
        format!("{spot} {} {breach}", if is_request { "can no longer" } else { "may now" })
    }
}

/// Null for what is missing.
fn at_path<'a>(whole: &'a Json, path: &[String]) -> &'a Json {
    let inside = |value: &'a Json, key: &String| {
        value.get(key).or_else(|| value.get(key.parse::<usize>().ok()?))
    };
    path.iter().try_fold(whole, inside).unwrap_or(&Json::Null)
}

/// Whether a witness has an object where no old client could ask for one.
fn is_new_expansion(message: &Message, path: &[String], witness: &Json) -> bool {
    let keys = path.iter().filter(|key| key.parse::<usize>().is_err());
    let dotted: String = keys.flat_map(|key| [".", key]).collect();
    at_path(witness, path).is_object()
        && message.new_expansions.iter().any(|name| dotted.ends_with(&format!(".{name}")))
}

fn spot(message: &Message, path: &[String]) -> String {
    if path.is_empty() {
        message.part.clone()
    } else {
        format!("`/{}` in {}", path.join("/"), message.part)
    }
}
