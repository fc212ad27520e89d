//! The keys that each object of an operation can have, in any version of OpenAPI.

use super::METHODS;
use crate::diagnostic::{Diagnostics, nearest};
use crate::load::{Node, Value};
use crate::schema::keywords;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Object {
    Document,
    PathItem,
    Operation,
    /// Or a header.
    Parameter,
    RequestBody,
    Response,
    MediaType,
    Encoding,
}

/// What bears on no type, and can stand in most objects.
const ANNOTATIONS: &str = "summary description example examples deprecated externalDocs";

/// What would bear on how a body is read, and has no support.
const UNSUPPORTED: [&str; 2] = ["prefixEncoding", "itemEncoding"];

impl Object {
    fn name(self) -> &'static str {
        match self {
            Self::Document => "an OpenAPI document",
            Self::PathItem => "a path",
            Self::Operation => "an operation",
            Self::Parameter => "a parameter or a header",
            Self::RequestBody => "a request body",
            Self::Response => "a response",
            Self::MediaType => "a media type",
            Self::Encoding => "an encoding",
        }
    }

    /// The keys that bear on types, and the others.
    fn keys(self) -> (&'static str, &'static str) {
        match self {
            Self::Document => (
                "paths webhooks",
                "openapi swagger $self info jsonSchemaDialect servers components security tags host \
                 basePath schemes consumes produces definitions parameters responses securityDefinitions",
            ),
            Self::PathItem => ("parameters additionalOperations", "servers"),
            Self::Operation => (
                "operationId parameters requestBody responses callbacks",
                "tags security servers consumes produces schemes",
            ),
            Self::Parameter => (
                "name in required schema content style explode collectionFormat",
                "allowEmptyValue allowReserved",
            ),
            Self::RequestBody => ("content", "required"),
            Self::Response => ("content headers schema", "links"),
            Self::MediaType => ("schema itemSchema encoding", ""),
            Self::Encoding => ("contentType style explode", "allowReserved"),
        }
    }

    /// Whether its component gives its name to the types in it.
    pub(super) fn can_be_shared(self) -> bool {
        !matches!(self, Self::Document | Self::PathItem | Self::Operation)
    }

    pub(super) fn check(self, node: &Node, diagnostics: &mut Diagnostics) {
        if !matches!(node.value, Value::Mapping(_) | Value::Null) {
            let message = format!("{} cannot be {}; it is left out", self.name(), node.describe());
            diagnostics.warn(node.span, message);
        }
        let (read, inert) = self.keys();
        let methods = METHODS.into_iter().filter(|_| self == Self::PathItem);
        let read = read.split(' ').chain(methods);
        let known = read.clone().chain(inert.split(' ')).chain(ANNOTATIONS.split(' '));
        // In Swagger 2.0 a parameter has the keywords of its schema among its own.
        let is_schema =
            self == Self::Parameter && node.get("schema").or(node.get("content")).is_none();
        for (key, entry) in node.entries().filter(|(key, _)| !key.starts_with("x-")) {
            if read.clone().any(|own| own == key) || (is_schema && keywords::is_known(key)) {
                diagnostics.rely_on(entry.key);
            } else if UNSUPPORTED.contains(&key)
                || (self == Self::Encoding && matches!(key, "headers" | "encoding"))
            {
                diagnostics
                    .warn(entry.key, format!("`{key}` is not supported here, and has no effect"));
            } else if !known.clone().any(|own| own == key) {
                let finding = diagnostics
                    .warn(entry.key, format!("`{key}` has no effect on {}", self.name()));
                match nearest(key, known.clone()) {
                    Some(likely) => _ = finding.help(format!("did you mean `{likely}`?")),
                    None if keywords::is_known(key) => {
                        _ = finding.help("it belongs in the `schema`")
                    }
                    None => {}
                }
            }
        }
    }
}
