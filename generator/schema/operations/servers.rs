//! `servers`, and Swagger's `host`.

use super::Operation;
use crate::load::{Node, Span};
use crate::schema::builder::Builder;

#[derive(Clone)]
pub(crate) struct Server {
    pub(crate) url: String,
    pub(crate) description: String,
    pub(crate) variables: Vec<Variable>,
    #[cfg_attr(not(feature = "diff"), expect(dead_code))]
    pub(crate) span: Span,
}

#[derive(Clone)]
pub(crate) struct Variable {
    pub(crate) name: String,
    pub(crate) default: String,
    pub(crate) choices: Vec<String>,
}

impl Builder<'_> {
    /// Those that an operation, or else its path, has in place of the document's.
    pub(super) fn servers_of(&mut self, operation: &Operation) -> Vec<Server> {
        let mut owners = operation.path_items.iter().chain([&operation.own]).rev();
        let own =
            owners.find_map(|own| own.node.get("servers").filter(|own| !own.items().is_empty()));
        own.map(|own| self.servers(own)).unwrap_or_default()
    }

    pub(super) fn servers_of_document(&mut self) -> Vec<Server> {
        let Some(document) = self.document().map(|own| own.node) else { return Vec::new() };
        if let Some(servers) = document.get("servers") {
            return self.servers(servers);
        }
        let path = document.text("basePath").unwrap_or_default();
        let schemes =
            document.get("schemes").into_iter().flat_map(Node::items).filter_map(Node::as_str);
        let schemes =
            Some(Vec::from_iter(schemes)).filter(|own| !own.is_empty()).unwrap_or(vec!["https"]);
        let urls = match document.text("host") {
            Some(host) => schemes.iter().map(|scheme| format!("{scheme}://{host}{path}")).collect(),
            None => Vec::from_iter(document.text("basePath").map(str::to_owned)),
        };
        let span = document.get("basePath").or(document.get("host")).unwrap_or(&document).span;
        urls.into_iter()
            .map(|url| Server { url, description: String::new(), variables: Vec::new(), span })
            .collect()
    }

    fn servers(&mut self, all: &Node) -> Vec<Server> {
        // A port is often written as a number.
        let text =
            |node: &Node| node.as_str().map_or_else(|| node.to_json().to_string(), str::to_owned);
        let mut servers = Vec::new();
        for node in all.items() {
            let Some(url) = node.text("url") else {
                let message = "this server has no `url`; it is left out";
                self.registry.diagnostics.warn(node.span, message).deniable(false);
                continue;
            };
            let variables = node.get("variables").into_iter().flat_map(Node::entries);
            let variables = variables.filter_map(|(name, own)| {
                let choices =
                    own.node.get("enum").into_iter().flat_map(Node::items).map(text).collect();
                Some(Variable {
                    name: name.to_owned(),
                    default: text(own.node.get("default")?),
                    choices,
                })
            });
            let description =
                node.text("description").or(node.text("name")).unwrap_or_default().to_owned();
            servers.push(Server {
                url: url.to_owned(),
                description,
                variables: variables.collect(),
                span: node.span,
            });
        }
        servers
    }
}
