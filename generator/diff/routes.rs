//! Pairs the operations of two versions, by where their requests go.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use indexmap::IndexMap;
use serde_json::Value as Json;

use super::operations::Pairing;
use super::{Both, Findings, Message, Party, Verdict};
use crate::schema::{Endpoint, Graph, Sender, Server, Within};
use crate::solver::Side;

/// A server with more URLs than this is compared by its template.
const MAX_URLS: usize = 64;

/// What tells an operation from the others of its version.
#[derive(PartialEq, Eq, Hash)]
struct Route<'a> {
    is_served: bool,
    method: &'a str,
    path: String,
}

impl<'a> Route<'a> {
    fn of(endpoint: &'a Endpoint) -> Self {
        let path = match (endpoint.sender, &endpoint.caller) {
            (Sender::Client, _) => shape(&endpoint.path),
            (_, Some(caller)) => format!("{} {}", endpoint.path, shape(caller)),
            (_, None) => endpoint.path.clone(),
        };
        Self { is_served: endpoint.sender == Sender::Client, method: &endpoint.method, path }
    }
}

/// A template without the names of its parameters, which are no part of any request.
fn shape(template: &str) -> String {
    let pieces = template.split('{').map(|own| own.split_once('}').map_or(own, |(_, after)| after));
    pieces.collect::<Vec<_>>().join("{}")
}

fn name(endpoint: &Endpoint) -> Rc<str> {
    let kind = match endpoint.sender {
        Sender::Client => "",
        Sender::Webhook => "webhook ",
        Sender::Callback => "callback ",
    };
    format!("{kind}{} {}", endpoint.method, endpoint.path).into()
}

fn servers<'a>(graph: &'a Graph, endpoint: &'a Endpoint) -> &'a [Server] {
    match endpoint.sender {
        Sender::Client if endpoint.servers.is_empty() => &graph.servers,
        Sender::Client => &endpoint.servers,
        Sender::Webhook | Sender::Callback => &[],
    }
}

/// A server's URL for each choice of its variables.
fn urls(server: &Server) -> Vec<String> {
    let mut all = vec![server.url.trim_end_matches('/').to_owned()];
    for variable in &server.variables {
        let place = format!("{{{}}}", variable.name);
        // Choices that name other variables could make a URL of any length.
        let is_plain = variable.choices.iter().all(|own| !own.contains(['{', '}']));
        if is_plain && (1..=MAX_URLS).contains(&(all.len() * variable.choices.len())) {
            let chosen = |url: &String| {
                Vec::from_iter(variable.choices.iter().map(|own| url.replace(&place, own)))
            };
            all = all.iter().flat_map(chosen).collect();
        }
    }
    all
}

/// The whole URLs of an operation. They are the same wherever the server's part of them ends.
fn addresses(graph: &Graph, endpoint: &Endpoint) -> Vec<String> {
    let mut all = Vec::from_iter(servers(graph, endpoint).iter().flat_map(urls));
    all.resize(all.len().max(1), String::new());
    all.into_iter().map(|url| shape(&(url + &endpoint.path))).collect()
}

pub(super) fn pair(graphs: Both<&Graph>, findings: &mut Findings) -> Vec<Message> {
    let all = graphs.map(|graph| {
        let mut all = IndexMap::<_, Vec<&Endpoint>>::new();
        graph.endpoints.iter().for_each(|own| all.entry(Route::of(own)).or_default().push(own));
        all
    });
    if all.old.is_empty() && all.new.is_empty() {
        return pair_models(graphs, findings);
    }
    let mut unpaired: IndexMap<_, _> =
        all.new.iter().filter(|(route, _)| !all.old.contains_key(*route)).collect();
    let mut by_address = HashMap::new();
    for (&route, twins) in unpaired.iter().filter(|(route, _)| route.is_served) {
        let addresses = addresses(graphs.new, twins[0]).into_iter();
        by_address.extend(addresses.map(|address| ((route.method, address), route)));
    }
    let (mut messages, mut kept, mut moved) =
        (Vec::new(), HashMap::<_, Vec<_>>::new(), HashSet::new());
    for (route, twins) in &all.old {
        let successors = all.new.get(route).or_else(|| {
            let mut addresses = addresses(graphs.old, twins[0]).into_iter();
            let found = addresses.find_map(|address| by_address.get(&(route.method, address)))?;
            moved.insert(*found);
            all.new.get(*found)
        });
        for (index, &old) in twins.iter().enumerate() {
            let Some(&new) = successors.and_then(|own| own.get(index).or(own.first())) else {
                // A service that sends no more webhooks sends no invalid ones.
                let verdict = if route.is_served { Verdict::Breaking } else { Verdict::Caution };
                let places = Both { old: Some(old.span), new: None };
                findings.add(verdict, "the operation is gone".to_owned(), Some(&name(old)), places);
                continue;
            };
            compare_servers(graphs, Both { old, new }, findings);
            Pairing {
                graphs,
                name: name(new),
                findings,
                messages: &mut messages,
                new_expansions: Vec::new(),
            }
            .operation(Both { old, new });
            kept.entry(rivalry(old)).or_default().push(old);
        }
    }
    unpaired.retain(|route, _| !moved.contains(route));
    for &new in unpaired.into_values().flatten() {
        let mut rivals = kept.get(&rivalry(new)).into_iter().flatten();
        let rival = rivals.find(|old| takes_over(new, old, graphs.old));
        let (verdict, what) = match rival {
            Some(old) => (
                Verdict::Caution,
                format!("the operation is new, and takes some requests from `{}`", name(old)),
            ),
            None => (Verdict::Safe, "the operation is new".to_owned()),
        };
        let places = Both { old: rival.map(|old| old.span), new: Some(new.span) };
        findings.add(verdict, what, Some(&name(new)), places);
    }
    messages
}

fn compare_servers(graphs: Both<&Graph>, both: Both<&Endpoint>, findings: &mut Findings) {
    let served = addresses(graphs.new, both.new);
    for server in servers(graphs.old, both.old) {
        let is_gone = |url: &String| !served.contains(&shape(&format!("{url}{}", both.old.path)));
        if let Some(url) = urls(server).into_iter().find(is_gone) {
            let new = servers(graphs.new, both.new).first().map(|own| own.span);
            let (what, places) =
                (format!("the server `{url}` is gone"), Both { old: Some(server.span), new });
            findings.add(Verdict::Caution, what, Some(&name(both.new)), places);
        }
    }
}

/// Only operations that agree in this can have a request in common.
fn rivalry(endpoint: &Endpoint) -> (bool, &str, usize) {
    (endpoint.sender == Sender::Client, &endpoint.method, endpoint.path.matches('/').count())
}

/// Whether some request for `old` now goes to `new`, as that for `/users/me` does once it is no
/// longer one for `/users/{name}`.
fn takes_over(new: &Endpoint, old: &Endpoint, graph: &Graph) -> bool {
    let admits = |name: &str, text: &str| {
        let roots = old.request.parameters.iter().filter(|(within, _)| *within == Within::Path);
        let parts = graph.closure(&Vec::from_iter(roots.map(|own| own.1)));
        let readings = [Some(Json::from(text)), text.parse().ok()];
        let mut schemas = parts.iter().filter_map(|&part| graph[part].properties.get(name));
        schemas.all(|&schema| readings.iter().flatten().any(|value| graph.admits(schema, value)))
    };
    let mut is_more_exact = false;
    for (before, after) in old.path.split('/').zip(new.path.split('/')) {
        let parameter = before.strip_prefix('{').and_then(|own| own.strip_suffix('}'));
        match (parameter, after.contains('{')) {
            _ if before == after => {}
            (Some(name), false) if admits(name, after) => is_more_exact = true,
            (Some(_), true) => {}
            (None, true) if is_more_exact => {}
            _ => return false,
        }
    }
    is_more_exact && new.sender == Sender::Client
}

/// A spec of models alone is compared schema by schema.
fn pair_models(graphs: Both<&Graph>, findings: &mut Findings) -> Vec<Message> {
    let mut messages = Vec::new();
    for &old in &graphs.old.roots {
        let name = graphs.old[old].name.as_deref().unwrap_or_default();
        let new = graphs
            .new
            .roots
            .iter()
            .copied()
            .find(|&own| graphs.new[own].name.as_deref() == Some(name));
        let (part, schemas) = (format!("`{name}`"), Both { old: Some(old), new });
        if new.is_none() {
            findings.add(
                Verdict::Caution,
                format!("the schema {part} is gone"),
                None,
                Both { old: Some(graphs.old[old].span), new: None },
            );
        }
        messages.push(Message {
            operation: None,
            part,
            schemas,
            sender: Party::Client,
            side: Side::Both,
            is_text: false,
            new_expansions: Vec::new(),
        });
    }
    messages
}
