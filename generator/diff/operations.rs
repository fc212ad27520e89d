//! Pairs all that the two versions of an operation send and receive.

use std::collections::BTreeSet;
use std::rc::Rc;

use indexmap::{IndexMap, IndexSet};

use super::styles::{Spelling, kinds_of};
use super::{Both, Findings, Message, Party, Verdict};
use crate::contract::Status;
use crate::export::published::{NAMES, UNSELECTED_PARAMETER};
use crate::load::{Node, Span};
use crate::schema::{
    Endpoint, Graph, MediaEntry, Parameter, Response, SchemaId, Sender, Style, Usage, Within,
};
use crate::solver::Side;

/// One operation in both versions.
pub(super) struct Pairing<'a> {
    pub(super) graphs: Both<&'a Graph>,
    pub(super) name: Rc<str>,
    pub(super) findings: &'a mut Findings,
    pub(super) messages: &'a mut Vec<Message>,
    /// The names that only the new version's `expand` takes.
    pub(super) new_expansions: Vec<String>,
}

/// A parameter, or a header of a reply.
#[derive(Clone, Copy)]
struct Named<'a> {
    spelling: Option<&'a Parameter>,
    name: &'a str,
    schema: SchemaId,
    is_required: bool,
    span: Span,
}

fn spans<T>(both: Both<T>, span: impl Fn(T) -> Span) -> Both<Option<Span>> {
    both.map(|own| Some(span(own)))
}

/// The properties of the made-up object for some parameters, by what tells them apart on the wire.
fn named<'a>(
    graph: &'a Graph,
    root: Option<SchemaId>,
    key: impl Fn(&str) -> String,
) -> IndexMap<String, Named<'a>> {
    let mut all = IndexMap::new();
    for part in graph.closure(root.as_slice()) {
        let spellings = match graph.usages.get(&part) {
            Some(Usage::Parameters(all) | Usage::ReplyHeaders(all)) => &all[..],
            _ => &[],
        };
        for (name, &schema) in &graph[part].properties {
            let (spelling, is_required) = (
                spellings.iter().find(|own| own.name == *name),
                graph[part].required.contains(name),
            );
            all.insert(
                key(name),
                Named { spelling, name, schema, is_required, span: graph[schema].span },
            );
        }
    }
    all
}

impl Pairing<'_> {
    pub(super) fn note(&mut self, verdict: Verdict, what: String, places: Both<Option<Span>>) {
        self.findings.add(verdict, what, Some(&self.name), places);
    }

    fn message(
        &mut self,
        part: String,
        schemas: Both<Option<SchemaId>>,
        sender: Party,
        is_text: bool,
    ) {
        let side = if sender == Party::Client { Side::Request } else { Side::Reply };
        self.messages.push(Message {
            operation: Some(Rc::clone(&self.name)),
            part,
            schemas,
            sender,
            side,
            is_text,
            new_expansions: Vec::new(),
        });
    }

    pub(super) fn operation(&mut self, both: Both<&Endpoint>) {
        let (asker, answerer) = match both.old.sender {
            Sender::Client => (Party::Client, Party::Service),
            Sender::Webhook | Sender::Callback => (Party::Service, Party::Client),
        };
        let places = spans(both, |own| own.span);
        for (within, word) in [
            (Within::Path, "path parameter"),
            (Within::Query, "query parameter"),
            (Within::Headers, "header"),
            (Within::Cookies, "cookie"),
        ] {
            let of = |graph, endpoint: &Endpoint| {
                let root = endpoint
                    .request
                    .parameters
                    .iter()
                    .find(|(own, _)| *own == within)
                    .map(|own| own.1);
                named(graph, root, |name| match within {
                    Within::Path => format!(
                        "{:?}",
                        endpoint
                            .path
                            .split('{')
                            .position(|own| own.starts_with(&format!("{name}}}")))
                    ),
                    Within::Headers => name.to_lowercase(),
                    Within::Query | Within::Cookies => name.to_owned(),
                })
            };
            self.parameters(
                word,
                "",
                Both { old: of(self.graphs.old, both.old), new: of(self.graphs.new, both.new) },
                asker,
            );
        }
        self.request_body(both, asker);
        self.replies(both, answerer);
        self.security(both, asker);
        if both.old.request.takes_rest && !both.new.request.takes_rest {
            let what = "the last parameter no longer takes the rest of the path";
            self.note(Verdict::Breaking, what.to_owned(), places);
        }
        if both.new.is_deprecated && !both.old.is_deprecated {
            self.note(Verdict::Safe, "the operation is now deprecated".to_owned(), places);
        }
    }

    fn parameters(
        &mut self,
        word: &str,
        of: &str,
        all: Both<IndexMap<String, Named<'_>>>,
        sender: Party,
    ) {
        let keys: IndexSet<&String> = all.old.keys().chain(all.new.keys()).collect();
        for key in keys {
            let both = Both { old: all.old.get(key), new: all.new.get(key) };
            let Some(any) = both.new.or(both.old) else { continue };
            let (part, places) =
                (format!("the {word} `{}`{of}", any.name), both.map(|own| own.map(|own| own.span)));
            let (sent, received) = both.sent_by(sender);
            if received.is_some_and(|own| own.is_required)
                && !sent.is_some_and(|own| own.is_required)
            {
                let change =
                    if sender == Party::Client { "is now required" } else { "may now be missing" };
                self.note(Verdict::Breaking, format!("{part} {change}"), places);
            } else if both.new.is_none() {
                self.note(Verdict::Caution, format!("{part} is gone"), places);
            } else if both.old.is_none() {
                self.note(Verdict::Safe, format!("{part} is new"), places);
            }
            let (Some(old), Some(new)) = (both.old, both.new) else { continue };
            if !self.are_spelt_alike(Both { old, new }, sender) {
                self.note(
                    Verdict::Breaking,
                    format!("{part} is now spelt in another style"),
                    places,
                );
            }
            self.selectable_names(&part, Both { old, new });
            let is_text = old.spelling.is_none_or(|own| !own.is_json);
            self.message(
                part,
                Both { old: Some(old.schema), new: Some(new.schema) },
                sender,
                is_text,
            );
        }
    }

    /// For `fields`, `omit` and `expand`, which refuse a name that they do not know.
    fn selectable_names(&mut self, part: &str, both: Both<&Named<'_>>) {
        let names = |graph: &Graph, own: &Named<'_>| {
            let mut parts = graph.closure(&[own.schema]).into_iter();
            parts.find_map(|part| graph[part].node.as_ref()?.get(NAMES).cloned())
        };
        let (Some(old), Some(new)) =
            (names(self.graphs.old, both.old), names(self.graphs.new, both.new))
        else {
            return;
        };
        let [old, new] = [&old, &new]
            .map(|own| IndexSet::<_>::from_iter(own.items().iter().filter_map(Node::as_str)));
        if both.new.name == "expand" {
            self.new_expansions.extend(new.difference(&old).map(ToString::to_string));
        }
        let gone = old.difference(&new).copied();
        // The lists are cut short among the nested names, so one of those proves nothing.
        if let Some(name) = gone.min_by_key(|name| name.contains('.')) {
            let verdict = if name.contains('.') { Verdict::Caution } else { Verdict::Breaking };
            let (what, places) =
                (format!("{part} no longer takes `{name}`"), spans(both, |own| own.span));
            self.findings.add(verdict, what, Some(&self.name), places).witness =
                (verdict == Verdict::Breaking).then(|| name.into());
        }
    }

    fn are_spelt_alike(&self, both: Both<&Named<'_>>, sender: Party) -> bool {
        let (Some(old), Some(new)) = (both.old.spelling, both.new.spelling) else { return true };
        let (graph, schema) = (self.graphs.sent_by(sender).0, both.sent_by(sender).0.schema);
        let kinds = kinds_of(graph, &[schema]);
        // Of the styles of a path, only `matrix` has the parameter's name.
        let is_renamed = old.style == Some(Style::Matrix) && old.name != new.name;
        Spelling::of(old, kinds) == Spelling::of(new, kinds) && !is_renamed
    }

    fn request_body(&mut self, both: Both<&Endpoint>, sender: Party) {
        let (places, (sent, received)) =
            (spans(both, |own| own.span), both.map(|own| &own.request).sent_by(sender));
        if received.needs_body
            && !received.content.is_empty()
            && (!sent.needs_body || sent.content.is_empty())
        {
            let what = if sender == Party::Client {
                "a request body is now required"
            } else {
                "the request body may now be missing"
            };
            self.note(Verdict::Breaking, what.to_owned(), places);
        } else if both.new.request.content.is_empty() && !both.old.request.content.is_empty() {
            self.note(Verdict::Caution, "the request body is gone".to_owned(), places);
        }
        self.contents("the request body", both.map(|own| &own.request.content[..]), sender, false);
    }

    /// With `is_negotiated`, the receiver says which of its media types it wants.
    fn contents(
        &mut self,
        part: &str,
        both: Both<&[MediaEntry]>,
        sender: Party,
        is_negotiated: bool,
    ) {
        let (sent, received) = both.sent_by(sender);
        let is_unselected = |own: &MediaEntry| own.name.to_string().ends_with(UNSELECTED_PARAMETER);
        let taker = |own: &MediaEntry, all: &'_ [MediaEntry]| {
            let takers = all
                .iter()
                .enumerate()
                .filter_map(|(at, other)| Some((other.name.distance_to(&own.name)?, at)));
            takers.min().map(|(_, at)| at)
        };
        let has_common = sent.iter().any(|own| taker(own, received).is_some());
        // A client that has not learnt of a new selection makes none.
        let is_new_selection =
            sent.iter().any(is_unselected) && !received.iter().any(is_unselected);
        for own in sent
            .iter()
            .filter(|own| !received.is_empty() && (!is_new_selection || is_unselected(own)))
        {
            let place = if sender == Party::Client {
                Both { old: Some(own.span), new: None }
            } else {
                Both { old: None, new: Some(own.span) }
            };
            let Some(other) = taker(own, received).map(|at| &received[at]) else {
                let verdict =
                    if is_negotiated && has_common { Verdict::Safe } else { Verdict::Breaking };
                let change =
                    if sender == Party::Client { "can no longer be" } else { "may now be" };
                self.note(verdict, format!("{part} {change} `{}`", own.name), place);
                continue;
            };
            let (old, new) = Both { old: own, new: other }.sent_by(sender);
            let part = if sent.len() > 1 && !is_unselected(own) {
                format!("{part} as `{}`", own.name)
            } else {
                part.to_owned()
            };
            let first = self.messages.len();
            self.message(part.clone(), Both { old: old.schema, new: new.schema }, sender, false);
            self.message(
                format!("an item of {part}"),
                Both { old: old.item_schema, new: new.item_schema },
                sender,
                false,
            );
            if sender == Party::Service && !is_unselected(own) && sent.iter().any(is_unselected) {
                for message in &mut self.messages[first..] {
                    message.new_expansions.clone_from(&self.new_expansions);
                }
            }
            if own.name.is_form() {
                self.encodings(&part, Both { old, new }, sender);
            }
        }
        let is_gone = |own: &&MediaEntry| {
            sender == Party::Service
                && has_common
                && taker(own, sent).is_none()
                && !is_unselected(own)
        };
        for own in received.iter().filter(is_gone) {
            let verdict =
                if own.name.essence().contains('*') { Verdict::Safe } else { Verdict::Caution };
            self.note(
                verdict,
                format!("{part} is no longer offered as `{}`", own.name),
                Both { old: Some(own.span), new: None },
            );
        }
    }

    fn replies(&mut self, both: Both<&Endpoint>, sender: Party) {
        let entry_for = |endpoint: &Endpoint, code| {
            let all = endpoint
                .responses
                .iter()
                .enumerate()
                .filter_map(|(at, own)| Some((Status::parse(&own.status)?, at)));
            all.filter(|(status, _)| status.covers(code)).min().map(|(_, at)| at)
        };
        let listed = [both.old, both.new]
            .into_iter()
            .flat_map(|own| &own.responses)
            .filter_map(|own| own.status.parse().ok());
        // The last of each class stands for those that are not listed.
        let codes = listed.chain([199, 299, 399, 499, 599]);
        let pairs: BTreeSet<_> =
            codes.map(|code| (entry_for(both.old, code), entry_for(both.new, code))).collect();
        for (old, new) in pairs {
            let each = Both {
                old: old.map(|at| &both.old.responses[at]),
                new: new.map(|at| &both.new.responses[at]),
            };
            let (places, receiver) =
                (each.map(|own| own.map(|own| own.span)), both.sent_by(sender).1);
            match (each.old, each.new, each.sent_by(sender)) {
                (Some(old), Some(new), _) => self.reply(Both { old, new }, sender),
                // An operation that lists no reply says nothing of them.
                (.., (Some(sent), None)) if !receiver.responses.is_empty() => {
                    let change = if sender == Party::Service {
                        "may now be sent, and was not listed"
                    } else {
                        "is no longer listed"
                    };
                    self.note(
                        Verdict::Breaking,
                        format!("the reply `{}` {change}", sent.status),
                        places,
                    );
                }
                (Some(old), None, _) => {
                    self.note(Verdict::Safe, format!("the reply `{}` is gone", old.status), places)
                }
                _ => {}
            }
        }
    }

    fn reply(&mut self, both: Both<&Response>, sender: Party) {
        let part = format!("the reply `{}`", both.new.status);
        let headers =
            |graph, response: &Response| named(graph, response.headers, str::to_lowercase);
        let all = Both {
            old: headers(self.graphs.old, both.old),
            new: headers(self.graphs.new, both.new),
        };
        self.parameters("header", &format!(" of {part}"), all, sender);
        let (sent, received) = both.sent_by(sender);
        if sent.content.is_empty() && !received.content.is_empty() {
            self.note(
                Verdict::Breaking,
                format!("{part} may have no body, where one is expected"),
                spans(both, |own| own.span),
            );
        }
        self.contents(&part, both.map(|own| &own.content[..]), sender, true);
    }
}
