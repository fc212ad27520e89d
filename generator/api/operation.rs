//! One operation: its request, its replies, and their names.

use std::collections::HashMap;
use std::rc::Rc;

use super::content::Side;
use super::{Body, Builder, Operation, Part, Reader, Reply, Status, Writer};
use crate::ir::names::{Case, Scope};
use crate::ir::{self, Docs, Type, TypeId};
use crate::rust::unescaped;
use crate::schema::settings::is_on;
use crate::schema::{Endpoint, Response, SchemaId, Within};
use crate::spelling::{joined, snake};

impl Within {
    /// The field of the request, and the runtime's methods that read and write it.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Path => "path",
            Self::Query => "query",
            Self::Headers => "headers",
            Self::Cookies => "cookies",
        }
    }
}

/// The replies of an operation, with what they need of its request.
#[derive(Default)]
struct Replies {
    all: Vec<Reply>,
    names: Scope,
    writers: Vec<Writer>,
    selection: Option<TypeId>,
    /// Whether a serializer writes some success.
    has_written_success: bool,
}

impl Builder<'_> {
    /// `None` after a warning.
    pub(super) fn operation(
        &mut self,
        endpoint: &Endpoint,
        handlers: &mut Scope,
    ) -> Option<Operation> {
        let (word, identity) =
            (&endpoint.place.owner.word, format!("{} {}", endpoint.method, endpoint.path));
        let parts = self.parts(endpoint)?;
        let name =
            self.types.take(Case::Type, &[word.clone(), joined(word, "Operation")], &identity);
        let wishes = ["Reply", "OperationReply"].map(|suffix| joined(word, suffix));
        let reply = self.types.take(Case::Type, &wishes, &identity);
        let (body, reader) = self.body(endpoint, word, &identity);
        let replies = self.replies(endpoint);
        self.report_unused_settings(endpoint, &replies, reader.as_ref());
        let (access, security) = self.security(&endpoint.security);
        let line = format!("`{identity}`");
        let prose =
            endpoint.prose.as_ref().map_or(line.clone(), |prose| format!("{line}\n\n{prose}"));
        Some(Operation {
            place: endpoint.place.clone(),
            handler: handlers.take(
                Case::Snake,
                &[snake(word), format!("{}_operation", snake(word))],
                &identity,
            ),
            name,
            reply,
            method: endpoint.method.clone(),
            path: endpoint.path.clone(),
            docs: Docs {
                title: None,
                description: Some(prose.into()),
                deprecated: endpoint.is_deprecated,
            },
            parts,
            selection: replies.selection,
            body,
            replies: replies.all,
            access,
            security,
            reader,
            writers: replies.writers,
        })
    }

    /// The type for a set of parameters, unless nothing can satisfy them.
    fn form_of(&self, root: SchemaId) -> Option<TypeId> {
        let id = self.module.type_of_root(root)?;
        self.module.forms.contains_key(&self.module.resolve(id)).then_some(id)
    }

    fn parts(&mut self, endpoint: &Endpoint) -> Option<Vec<Part>> {
        let mut places = endpoint.request.parameters.clone();
        places.sort();
        let (mut parts, mut names) = (Vec::new(), Scope::of(["body".to_owned()].into_iter()));
        for (within, root) in places {
            let Some(ty) = self.form_of(root) else {
                let message = format!(
                    "no request can have the {} that this operation asks for, so it is left out",
                    within.name()
                );
                self.diagnostics.warn(endpoint.span, message);
                return None;
            };
            let mut name = |own: &str| {
                let own = snake(unescaped(own));
                names.take(Case::Snake, &[own.clone(), format!("{}_{own}", within.name())], &own)
            };
            let (arguments, is_given_whole) = match &self.module[self.module.resolve(ty)].body {
                ir::Body::Struct(body) => {
                    let needed = self.module.parameters(&body.fields).into_iter();
                    (
                        needed.map(|field| (name(&field.name.field), field.ty.clone())).collect(),
                        false,
                    )
                }
                _ => (vec![(name(within.name()), Type::Named(ty))], true),
            };
            parts.push(Part { within, ty, arguments, is_given_whole });
        }
        Some(parts)
    }

    fn body(
        &mut self,
        endpoint: &Endpoint,
        word: &str,
        identity: &str,
    ) -> (Option<Body>, Option<Reader>) {
        let (mut contents, mut names, mut reader) = (Vec::new(), Scope::default(), None);
        for mut content in self.contents(&endpoint.request.content, Side::Request) {
            reader = self.reader(endpoint, &mut content);
            contents.push((
                names.take(Case::Variant, &[content.word()], &content.media_types[0]),
                content,
            ));
        }
        let name = (contents.len() > 1)
            .then(|| self.types.take(Case::Type, &[joined(word, "Body")], identity));
        let reader = reader.filter(|_| name.is_none());
        (
            (!contents.is_empty()).then_some(Body {
                is_required: endpoint.request.needs_body,
                name,
                contents,
            }),
            reader,
        )
    }

    fn replies(&mut self, endpoint: &Endpoint) -> Replies {
        let mut replies = Replies::default();
        for response in &endpoint.responses {
            match Status::parse(&response.status) {
                Some(status) => self.add_replies(endpoint, status, response, &mut replies),
                None => {
                    self.diagnostics
                        .warn(
                            response.span,
                            format!(
                                "`{}` is no status, so this reply is left out",
                                response.status
                            ),
                        )
                        .help("write a code such as `404`, a range such as `4XX`, or `default`");
                }
            }
        }
        // OpenAPI 3.1 lets an operation say nothing of its replies.
        if replies.all.is_empty() {
            let (status, docs) = (Status::Default, Docs::default());
            replies.all.push(Reply {
                name: status.name(),
                docs,
                status,
                content: None,
                headers: None,
            });
        }
        replies
    }

    /// One variant for each content of a response.
    fn add_replies(
        &mut self,
        endpoint: &Endpoint,
        status: Status,
        response: &Response,
        replies: &mut Replies,
    ) {
        let has_body = status.can_have_body() && endpoint.method != "HEAD";
        let contents = self.contents(if has_body { &response.content } else { &[] }, Side::Reply);
        let none = contents.is_empty().then_some(None);
        for (index, mut content) in contents.into_iter().map(Some).chain(none).enumerate() {
            let word =
                content.as_ref().filter(|_| index > 0).map(|own| own.word()).unwrap_or_default();
            let identity = content.as_ref().map_or(&response.status, |own| &own.media_types[0]);
            let name =
                replies.names.take(Case::Variant, &[joined(&status.name(), &word)], identity);
            let is_success = status.is_success();
            if let Some(writer) = content
                .as_mut()
                .and_then(|own| self.writer(endpoint, is_success, &mut replies.selection, own))
            {
                let is_first =
                    is_success && !std::mem::replace(&mut replies.has_written_success, true);
                let is_same = |own: &Writer| {
                    (&own.content.ty, &own.content.held)
                        == (&writer.content.ty, &writer.content.held)
                };
                if is_first || !replies.writers.iter().any(is_same) {
                    let name = if is_first {
                        "write".to_owned()
                    } else {
                        format!("write_{}", snake(&name))
                    };
                    replies.writers.push(Writer { name, ..writer });
                }
            }
            let docs =
                Docs { description: response.prose.as_deref().map(Rc::from), ..Docs::default() };
            let headers = response.headers.and_then(|root| self.form_of(root));
            replies.all.push(Reply { name, docs, status, content, headers });
        }
    }

    fn report_unused_settings(
        &mut self,
        endpoint: &Endpoint,
        replies: &Replies,
        reader: Option<&Reader>,
    ) {
        let settings = &endpoint.settings;
        let view = settings.view.as_ref().filter(|_| reader.is_none_or(|own| own.view.is_none()));
        let selection = settings.selection.as_ref().filter(|_| is_on(&settings.selection));
        for (key, span) in
            [("view", view.map(|own| own.span)), ("selection", selection.map(|own| own.span))]
        {
            if span.is_some() && !replies.has_written_success {
                let message = format!(
                    "`{key}` needs a reply that refers to a schema with a serializer, or is a list or an envelope of such"
                );
                self.diagnostics.error(span, message);
            }
        }
    }

    /// Operations whose requests look the same.
    pub(super) fn warn_of_twins(&mut self, all: &[Endpoint]) {
        let mut first = HashMap::new();
        for endpoint in all.iter().filter(|_| self.api.has_server) {
            let pieces = endpoint
                .path
                .split('{')
                .map(|own| own.split_once('}').map_or(own, |(_, after)| after));
            let earlier =
                *first.entry((&endpoint.method, pieces.collect::<Vec<_>>())).or_insert(endpoint);
            if !std::ptr::eq(earlier, endpoint) {
                let name = &earlier.place.owner.word;
                let message = format!(
                    "a server cannot tell this operation from `{name}`, which gets all their requests"
                );
                self.diagnostics.warn(endpoint.span, message);
            }
        }
    }
}
