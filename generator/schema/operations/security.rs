//! An operation's `security`, and the schemes that it names.

use super::Operation;
use super::found::Found;
use crate::load::{Node, Span};
use crate::schema::builder::Builder;
use crate::schema::registry::Location;

/// Schemes that must all be satisfied.
#[derive(Default)]
pub(crate) struct Requirement {
    /// By name, in the order of those.
    pub(crate) schemes: Vec<(String, Scheme)>,
    /// Of all its schemes.
    pub(crate) scopes: Vec<String>,
    /// Where a client gets its tokens.
    pub(crate) flows: Vec<Flow>,
}

/// One URL of an OAuth flow, or that of OpenID Connect.
#[cfg_attr(not(feature = "diff"), expect(dead_code))]
pub(crate) struct Flow {
    /// As OpenAPI 3 has it.
    pub(crate) name: String,
    pub(crate) url: String,
    pub(crate) span: Span,
}

/// Where a request has a scheme's secret.
#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Scheme {
    Basic,
    /// In `Authorization`, after this word.
    Authorization(String),
    Header(String),
    Query(String),
    Cookie(String),
    /// The request has none, as with `mutualTLS`. The application's hook decides.
    Elsewhere,
}

impl Builder<'_> {
    pub(super) fn document(&mut self) -> Option<Found> {
        let location = Location::root(self.main);
        Some(Found { node: self.registry.node(&location)?.clone(), location, shared_as: None })
    }

    pub(super) fn is_since_3_2(&mut self) -> bool {
        let version = self.document().and_then(|own| Some(own.node.text("openapi")?.to_owned()));
        version.is_some_and(|own| own.as_str() >= "3.2")
    }

    /// Whether a parameter has the name of a security scheme's secret, or one that is usual for a
    /// secret. The token of a page is none.
    pub(super) fn is_credential(&mut self, name: &str, within: &str) -> bool {
        const ENDINGS: &str = "accesskey accesstoken apikey apitoken authorization authtoken \
            password privatetoken refreshtoken secret securitytoken sessiontoken subscriptionkey";
        let letters = name.to_lowercase().replace(['-', '_', '.'], "");
        let is_usual = matches!(letters.as_str(), "token" | "xtoken" | "cookie" | "xcsrftoken")
            || (within == "cookie" && (letters.contains("session") || letters == "sid"))
            || ENDINGS.split(' ').any(|own| letters.ends_with(own));
        let Some(Found { node, .. }) = self.document() else { return is_usual };
        let schemes = node.get("components").and_then(|own| own.get("securitySchemes"));
        let mut schemes =
            schemes.or(node.get("securityDefinitions")).into_iter().flat_map(Node::entries);
        let is_it = |own: &Node| {
            own.text("in") == Some(within)
                && own.text("name").is_some_and(|own| own.eq_ignore_ascii_case(name))
        };
        is_usual || schemes.any(|(_, own)| is_it(&own.node))
    }

    /// The document's own `security` is that of its service, so a webhook has only what it states.
    ///
    /// What cannot be read is an error, since to pass over it would leave the operation open.
    pub(super) fn security(&mut self, operation: &Operation) -> Vec<Requirement> {
        let of_service = self.document().filter(|_| operation.sender == super::Sender::Client);
        let written = operation.own.child("security").or_else(|| of_service?.child("security"));
        let Some(Found { node, .. }) = written.and_then(|own| self.follow(own)) else {
            return Vec::new();
        };
        self.registry.diagnostics.rely_on_all(&node);
        let all = node.as_list().unwrap_or(std::slice::from_ref(&node));
        all.iter().map(|own| self.requirement(own)).collect()
    }

    fn requirement(&mut self, node: &Node) -> Requirement {
        if node.as_mapping().is_none() {
            let message =
                format!("a security requirement must be a mapping, not {}", node.describe());
            self.registry
                .diagnostics
                .error(node.span, message)
                .help("write `- NAME: []`, or `security: []` for none");
        }
        let mut requirement = Requirement::default();
        for (name, entry) in node.entries() {
            let definition = self.definition_of_scheme(name).map(|own| own.node);
            let scheme = self.scheme(name, entry.key, definition.as_ref());
            requirement.schemes.push((name.to_owned(), scheme));
            requirement.flows.extend(definition.iter().flat_map(flows));
            for scope in entry.node.as_list().unwrap_or(std::slice::from_ref(&entry.node)) {
                match scope.as_str() {
                    Some(scope) => requirement.scopes.push(scope.to_owned()),
                    None if scope.to_json().is_null() => {}
                    None => _ = self.registry.diagnostics.error(scope.span, "a scope must be text"),
                }
            }
        }
        requirement.schemes.sort_by(|left, right| left.0.cmp(&right.0));
        requirement
    }

    fn definition_of_scheme(&mut self, name: &str) -> Option<Found> {
        let mut definition = |keys: &[&str]| {
            let document = self.document()?;
            keys.iter().try_fold(document, |found, key| self.follow(found.child(key)?))
        };
        definition(&["components", "securitySchemes", name])
            .or_else(|| definition(&["securityDefinitions", name]))
    }

    fn scheme(&mut self, name: &str, span: Span, definition: Option<&Node>) -> Scheme {
        let (span, problem) = match definition.map(|own| (own.span, read(own))) {
            Some((_, Some(scheme))) => return scheme,
            Some((span, None)) => (span, "cannot be read"),
            None => (span, "is not defined"),
        };
        let message = format!(
            "the security scheme `{name}` {problem}, so `authenticate` gets no secret for it"
        );
        self.registry.diagnostics.warn_once(span, message);
        Scheme::Elsewhere
    }
}

fn read(node: &Node) -> Option<Scheme> {
    let lower = |key: &str| node.text(key).map(str::to_lowercase);
    let bearer = || Scheme::Authorization("Bearer".to_owned());
    Some(match lower("type")?.as_str() {
        "basic" => Scheme::Basic,
        "oauth2" | "openidconnect" => bearer(),
        "mutualtls" => Scheme::Elsewhere,
        "http" => match lower("scheme")?.as_str() {
            "basic" => Scheme::Basic,
            "bearer" => bearer(),
            _ => Scheme::Authorization(node.text("scheme")?.to_owned()),
        },
        "apikey" => {
            let name = node.text("name")?.to_owned();
            match lower("in")?.as_str() {
                "header" => Scheme::Header(name),
                "query" => Scheme::Query(name),
                "cookie" => Scheme::Cookie(name),
                _ => return None,
            }
        }
        _ => return None,
    })
}

fn flows(scheme: &Node) -> Vec<Flow> {
    // Swagger 2.0 has its one flow in the scheme itself.
    let own_name = match scheme.text("flow") {
        Some("application") => "clientCredentials",
        Some("accessCode") => "authorizationCode",
        other => other.unwrap_or("openIdConnect"),
    };
    let listed = scheme.get("flows").into_iter().flat_map(Node::entries);
    let mut all = Vec::new();
    for (name, flow) in listed.map(|(name, own)| (name, &own.node)).chain([(own_name, scheme)]) {
        for (_, entry) in flow.entries().filter(|(key, _)| key.ends_with("Url")) {
            let (name, span) = (name.to_owned(), entry.node.span);
            all.extend(entry.node.as_str().map(|url| Flow { name, url: url.to_owned(), span }));
        }
    }
    all
}
