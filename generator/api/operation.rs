//! One operation: its request, its replies, and their names.

use std::collections::HashMap;
use std::rc::Rc;

use super::{Body, Builder, Held, Operation, Part, Reader, Reply, Writer, outcomes, status};
use crate::contract::{self, Framing, Route, Serving, Status};
use crate::ir::names::{Case, Scope};
use crate::ir::{self, Docs, Type, TypeId};
use crate::rust::unescaped;
use crate::schema::{Endpoint, SchemaId, Sender, Within};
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
    /// What each writer is for, to tell whether a reply needs another.
    written: Vec<(Type, Held, bool)>,
}

impl Builder<'_> {
    /// `None` after a warning.
    pub(super) fn operation(
        &mut self,
        contract: &contract::Operation,
        handlers: &mut Scope,
    ) -> Option<Operation> {
        let endpoint = &contract.endpoint;
        let (word, identity) =
            (&endpoint.place.owner.word, format!("{} {}", endpoint.method, endpoint.path));
        let parts = self.parts(endpoint)?;
        let name =
            self.types.take(Case::Type, &[word.clone(), joined(word, "Operation")], &identity);
        let wishes = ["Reply", "OperationReply"].map(|suffix| joined(word, suffix));
        let reply = self.types.take(Case::Type, &wishes, &identity);
        let (mut body, readers, writers) = self.body(contract, word, &identity);
        let file_bytes =
            if self.sides.is_served { self.file_bytes(contract, body.as_mut()) } else { 0 };
        let replies = self.replies(contract);
        let (access, security) = self.security(&endpoint.security);
        let mut line = format!("`{identity}`");
        if let Some(server) = endpoint.servers.first() {
            line +=
                &format!(" at `{}`. It needs a client for one of its own `SERVERS`.", server.url);
        }
        let prose =
            endpoint.prose.as_ref().map_or(line.clone(), |prose| format!("{line}\n\n{prose}"));
        let mut operation = Operation {
            sides: self.sides,
            is_webhook: endpoint.sender != Sender::Client,
            id: endpoint.id.clone(),
            tags: endpoint.tags.clone(),
            takes_rest: endpoint.request.takes_rest,
            accept: endpoint.request.accept.clone(),
            file_bytes,
            servers: endpoint.servers.clone(),
            success: outcomes::success(&replies.all),
            paged: self.sides.is_called.then(|| self.paged(contract, &replies.all)).flatten(),
            setters: Vec::new(),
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
            refusals: contract.refusals.clone(),
            access,
            security,
            readers,
            writers: writers.into_iter().chain(replies.writers).collect(),
        };
        if self.sides.is_called {
            operation.setters = self.setters_of(&operation);
        }
        Some(operation)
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
        contract: &contract::Operation,
        word: &str,
        identity: &str,
    ) -> (Option<Body>, Vec<Reader>, Vec<Writer>) {
        let (mut contents, mut names, mut readers) = (Vec::new(), Scope::default(), Vec::new());
        let all = self.contents(&contract.body, true);
        let (has_enum, mut writers) = (all.len() > 1, Vec::new());
        for (mut content, sources) in all {
            let name = names.take(Case::Variant, &[content.word()], &content.identity());
            let (variant, suffix) = match has_enum {
                true => (Some(name.clone()), format!("_{}", snake(&name))),
                false => (None, String::new()),
            };
            // The service writes the body of a webhook as it writes a reply.
            if contract.endpoint.sender != Sender::Client {
                let writer = self.writer(&mut content, sources[0]);
                writers.extend(writer.map(|own| Writer { name: format!("write{suffix}"), ..own }));
                if content.held != Held::Decoded && content.framing != Framing::Json {
                    let message = "a serializer protects this body, and writes only JSON";
                    self.diagnostics.error(sources[0].entry.span, message);
                }
            }
            let reader = self.reader(&mut content, &sources);
            readers.extend(reader.map(|own| Reader { variant, suffix, ..own }));
            let is_patch = |own: &&contract::Content| own.action.is_some_and(|own| own.is_patch());
            content.prefer(sources.iter().any(is_patch) && !sources.iter().all(is_patch));
            contents.push((name, content));
        }
        let name = has_enum.then(|| self.types.take(Case::Type, &[joined(word, "Body")], identity));
        let is_required = contract.endpoint.request.needs_body;
        ((!contents.is_empty()).then_some(Body { is_required, name, contents }), readers, writers)
    }

    fn replies(&mut self, contract: &contract::Operation) -> Replies {
        let mut replies = Replies::default();
        // `write` is for the first success, but a plain schema goes before a carrier.
        let successes = || {
            let all = contract.replies.iter().filter(|own| own.status.is_success());
            all.flat_map(|own| &own.contents).filter(|own| own.serving != Serving::Nothing)
        };
        let first = successes()
            .find(|own| own.serving == Serving::Only(Route::Direct))
            .or(successes().next());
        for reply in &contract.replies {
            self.add_replies(reply, first, &mut replies);
        }
        // OpenAPI 3.1 lets an operation say nothing of its replies.
        if replies.all.is_empty() {
            let (status, docs) = (Status::Default, Docs::default());
            let name = status::name(status);
            replies.all.push(Reply {
                name,
                docs,
                status,
                content: None,
                headers: None,
                sample: None,
            });
        }
        for reply in replies.all.iter_mut().filter(|_| self.sides.is_served) {
            let (place, has_headers) = (&contract.endpoint.location, reply.headers.is_some());
            reply.sample =
                self.api.samples.of_reply(place, reply.status, reply.content.as_ref(), has_headers);
        }
        replies
    }

    /// One variant for each content of a response.
    fn add_replies(
        &mut self,
        reply: &contract::Reply,
        first: Option<&contract::Content>,
        replies: &mut Replies,
    ) {
        let (status, response) = (reply.status, &reply.response);
        let contents = self.contents(&reply.contents, false);
        let none = contents.is_empty().then_some(None);
        for (index, mut merged) in contents.into_iter().map(Some).chain(none).enumerate() {
            let content = merged.as_ref().map(|(content, _)| content);
            let word = content.filter(|_| index > 0).map(|own| own.word()).unwrap_or_default();
            let identity = content.map_or(response.status.clone(), |own| own.identity());
            let name = replies.names.take(
                Case::Variant,
                &[joined(&status::name(status), &word)],
                &identity,
            );
            if let Some((content, sources)) = &mut merged {
                content.prefer(false);
                if let Some(writer) = self.writer(content, sources[0]) {
                    let is_first = first.is_some_and(|own| std::ptr::eq(own, sources[0]));
                    let name = if is_first {
                        "write".to_owned()
                    } else {
                        format!("write_{}", snake(&name))
                    };
                    // A failure has a method of its own wherever a view is in play.
                    let purpose = (
                        content.ty.clone(),
                        content.held.clone(),
                        writer.view.is_some() && status.is_success(),
                    );
                    if sources[0].is_selected {
                        replies.selection = Some(self.serializers[writer.serializer].wire);
                    }
                    if is_first || !replies.written.contains(&purpose) {
                        replies.written.push(purpose);
                        replies.writers.push(Writer { name, ..writer });
                    }
                }
            }
            let docs =
                Docs { description: response.prose.as_deref().map(Rc::from), ..Docs::default() };
            let headers = response.headers.and_then(|root| self.form_of(root));
            let content = merged.map(|(content, _)| content);
            replies.all.push(Reply { name, docs, status, content, headers, sample: None });
        }
    }

    /// Operations whose requests look the same.
    pub(super) fn warn_of_twins(&mut self, all: &[&contract::Operation]) {
        let mut first = HashMap::new();
        for endpoint in all.iter().map(|own| &own.endpoint).filter(|_| self.sides.is_served) {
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
