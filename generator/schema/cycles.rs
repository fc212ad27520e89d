//! Does a schema apply itself to the value that it describes? No validator could finish with it.
//!
//! Later stages recurse along `$ref`, `allOf` and the like, and rely on the answer.

use super::{Graph, SchemaId};
use crate::diagnostic::Diagnostics;

/// How many schemas may apply one another to the same value, in a chain.
const MAX_CHAIN: usize = 200;

#[derive(Clone, Copy)]
enum Visit {
    New,
    Open,
    /// With the length of the longest chain from it.
    Done(usize),
}

/// Reports loops and overlong chains, and tells whether there were none.
pub(super) fn check(graph: &Graph, diagnostics: &mut Diagnostics) -> bool {
    let errors = diagnostics.error_count();
    let mut visits = vec![Visit::New; graph.ids().len()];
    for start in graph.ids() {
        let mut path: Vec<(SchemaId, Vec<SchemaId>)> = Vec::new();
        let mut next = Some(start);
        loop {
            match next.map(|id| (id, visits[id.0 as usize])) {
                Some((id, Visit::New)) => {
                    visits[id.0 as usize] = Visit::Open;
                    path.push((id, graph[id].in_place().collect()));
                }
                Some((id, Visit::Open)) => report_loop(graph, id, &path, diagnostics),
                Some((_, Visit::Done(_))) => {}
                None => {
                    let Some((id, _)) = path.pop() else { break };
                    let length = |child: SchemaId| {
                        if let Visit::Done(length) = visits[child.0 as usize] { length } else { 0 }
                    };
                    let chain = 1 + graph[id].in_place().map(length).max().unwrap_or(0);
                    if chain == MAX_CHAIN + 1 {
                        diagnostics.error(graph[id].span, format!("more than {MAX_CHAIN} schemas refer to one another in a chain from here"));
                    }
                    visits[id.0 as usize] = Visit::Done(chain);
                }
            }
            next = path.last_mut().and_then(|(_, children)| children.pop());
        }
    }
    diagnostics.error_count() == errors
}

fn report_loop(
    graph: &Graph,
    again: SchemaId,
    path: &[(SchemaId, Vec<SchemaId>)],
    diagnostics: &mut Diagnostics,
) {
    const SHOWN: usize = 8;
    let members =
        path.iter().rev().take(MAX_CHAIN).map(|(id, _)| *id).take_while(|&id| id != again);
    let mut names: Vec<&str> = members.filter_map(|id| graph[id].name.as_deref()).collect();
    names.reverse();
    if names.len() > SHOWN {
        names.splice(..names.len() - SHOWN, ["..."]);
    }
    let name = graph[again].place.describe();
    let route: String = names.iter().map(|name| format!(" -> {name}")).collect();
    diagnostics
        .error(
            graph[again].span,
            format!("this schema refers to itself in a loop: {name}{route} -> {name}"),
        )
        .help("a schema can recur only inside a property or an item");
}
