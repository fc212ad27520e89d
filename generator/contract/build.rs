//! From the operations as they are written to their contracts.

use std::rc::Rc;

use super::actions::{Sent, action};
use super::framing::{Framed, Side, frame};
use super::protection::Holders;
use super::{
    Action, Content, Contract, Count, Framing, Operation, Outline, Placement, Reply, Route,
    Serving, Sort, Status, Unit, refusals,
};
use crate::config::Options;
use crate::diagnostic::{Diagnostics, Finding};
use crate::load::Span;
use crate::schema::settings::is_on;
use crate::schema::{Endpoint, Graph, MediaEntry, SchemaId, Sender};

struct Builder<'a> {
    graph: &'a Graph,
    outline: &'a dyn Fn(SchemaId) -> Option<Outline>,
    holders: Holders<'a>,
    options: &'a Options,
    diagnostics: &'a mut Diagnostics,
    contract: Contract,
    /// The identity of what the operation at hand has a selection of.
    selected: Option<usize>,
    /// Whether some body of that operation has its view.
    has_view: bool,
}

/// Which body of an operation it is.
#[derive(Clone, Copy)]
struct Slot<'a> {
    endpoint: &'a Endpoint,
    entries: &'a [MediaEntry],
    /// `None` for the request.
    status: Option<Status>,
}

impl Slot<'_> {
    fn side(self) -> Side {
        if self.status.is_some() { Side::Reply } else { Side::Request }
    }

    /// What the body is to the service, if a serializer can have a say in it. The service writes
    /// the request of a webhook as it writes a reply.
    fn role(self) -> Option<Side> {
        match (self.endpoint.sender, self.side()) {
            (Sender::Client, side) => Some(side),
            (_, Side::Request) => Some(Side::Reply),
            (_, Side::Reply) => None,
        }
    }
}

pub(crate) fn build(
    endpoints: Vec<Endpoint>,
    graph: &Graph,
    outline: &dyn Fn(SchemaId) -> Option<Outline>,
    options: &Options,
    diagnostics: &mut Diagnostics,
) -> Contract {
    let (holders, contract) = (Holders::new(graph, options.edition()), Contract::default());
    let mut builder = Builder {
        graph,
        outline,
        holders,
        options,
        diagnostics,
        contract,
        selected: None,
        has_view: false,
    };
    for endpoint in endpoints {
        let operation = builder.operation(endpoint);
        builder.contract.operations.push(operation);
    }
    builder.contract
}

impl Builder<'_> {
    fn operation(&mut self, mut endpoint: Endpoint) -> Operation {
        (self.selected, self.has_view) = (None, false);
        let entries = std::mem::take(&mut endpoint.request.content);
        let body = self.contents(Slot { endpoint: &endpoint, entries: &entries, status: None });
        let mut replies = Vec::new();
        for mut response in std::mem::take(&mut endpoint.responses) {
            let Some(status) = Status::parse(&response.status) else {
                if self.options.has_endpoints() && endpoint.sender == Sender::Client {
                    let key = &response.status;
                    self.diagnostics
                        .warn(
                            response.span,
                            format!("`{key}` is no status, so this reply is left out"),
                        )
                        .help("write a code such as `404`, a range such as `4XX`, or `default`");
                }
                continue;
            };
            let mut entries = std::mem::take(&mut response.content);
            entries.retain(|_| status.can_have_body() && endpoint.method != "HEAD");
            let slot = Slot { endpoint: &endpoint, entries: &entries, status: Some(status) };
            replies.push(Reply { status, contents: self.contents(slot), response });
        }
        self.report_unused_settings(&endpoint);
        self.report_unguarded_parameters(&endpoint, &replies);
        Operation { refusals: refusals::of(&endpoint, !body.is_empty()), endpoint, body, replies }
    }

    /// A serializer reads and writes only bodies.
    fn report_unguarded_parameters(&mut self, endpoint: &Endpoint, replies: &[Reply]) {
        if !self.options.server || endpoint.sender != Sender::Client {
            return;
        }
        let sent = endpoint.request.parameters.iter().map(|(_, root)| (*root, Side::Request));
        let headers = replies.iter().filter_map(|own| Some((own.response.headers?, Side::Reply)));
        for (root, side) in sent.chain(headers) {
            let parts = self.graph.closure(&[root]).into_iter();
            for (name, &schema) in parts.flat_map(|part| &self.graph[part].properties) {
                if self.holders.protects(schema, side, None) {
                    let message = format!(
                        "`{name}` is no body, so it goes past the serializer that protects its schema"
                    );
                    _ = self.advise(self.graph[schema].span, &message);
                }
            }
        }
    }

    /// A structure in a syntax such as XML is left out. If that is all there is, it is left to the
    /// application as bytes.
    fn contents(&mut self, slot: Slot<'_>) -> Vec<Content> {
        let framed = slot.entries.iter().map(|entry| frame(entry, slot.side(), self.outline));
        let framed: Vec<Option<Framed>> = framed.collect();
        let is_all_foreign = framed.iter().all(Option::is_none);
        let mut contents = Vec::new();
        for (entry, framed) in slot.entries.iter().zip(framed) {
            let framed = framed.or_else(|| self.foreign(slot, entry, is_all_foreign));
            contents.extend(framed.map(|framed| self.content(slot, entry, framed)));
        }
        contents
    }

    fn foreign(&mut self, slot: Slot<'_>, entry: &MediaEntry, is_kept: bool) -> Option<Framed> {
        let schema = entry.schema?;
        let outline = (self.outline)(schema)?;
        let view = self.view(slot, &outline);
        let is_protected =
            slot.role().is_some_and(|role| self.holders.protects(schema, role, view.as_ref()));
        let name = &entry.name;
        if is_kept && is_protected && self.options.server {
            let message =
                format!("a serializer protects this schema, and cannot read or write `{name}`");
            self.diagnostics.error(entry.span, message).help("list a media type of JSON");
        }
        let is_bytes = outline.sort == Sort::Integers && !name.is_textual();
        if !(is_kept && is_bytes) {
            let message = format!("`{name}` is not read or written: its type only has JSON");
            let is_form = name.essence().starts_with("multipart/") || name.is_form();
            // The types alone can read any form, and any event's data.
            if self.options.has_endpoints() || !(is_form || name.is("text/event-stream")) {
                self.diagnostics.warn_once(entry.span, message);
            }
        }
        let unit = is_bytes.then_some((Unit::Whole(schema), outline));
        is_kept.then_some(Framed { framing: Framing::Bytes, unit })
    }

    fn content(&mut self, slot: Slot<'_>, entry: &MediaEntry, framed: Framed) -> Content {
        let Framed { framing, unit } = framed;
        let is_event =
            |(unit, own): &(Unit, Outline)| matches!(unit, Unit::ItemOf(_)) && own.is_event;
        let mut content = Content {
            wraps_events: framing == Framing::JsonEvents
                && entry.lists_events
                && unit.as_ref().is_some_and(is_event),
            entry: entry.clone(),
            framing,
            unit: unit.as_ref().map(|(unit, _)| *unit),
            action: None,
            serving: Serving::Nothing,
            view: None,
            is_selected: false,
        };
        let is_json = !matches!(framing, Framing::Text | Framing::TextEvents | Framing::Bytes);
        let outline = unit.map(|(_, outline)| outline).filter(|_| is_json);
        if let (Some(outline), Some(role)) = (&outline, slot.role()) {
            content.view = self.view(slot, outline);
            content.is_selected = self.is_selected(slot, &content, outline);
            content.serving = self.serving(slot, role, &content, outline);
        }
        if slot.role() == Some(Side::Request) {
            self.add_action(slot, &mut content, outline.as_ref());
        }
        content
    }

    /// The operation's view holds for each of its bodies that has a view of that name.
    fn view(&mut self, slot: Slot<'_>, outline: &Outline) -> Option<Rc<str>> {
        let wanted = slot.endpoint.settings.view.as_ref()?;
        let has_it = outline.views.contains(&wanted.value);
        let is_direct = matches!(outline.placement, Placement::Direct { .. });
        if !has_it && is_direct && slot.status.is_some_and(Status::is_success) {
            self.diagnostics
                .error(wanted.span, format!("the reply has no view `{}`", wanted.value))
                .suggest(wanted, outline.views.iter().map(|own| &**own));
            self.has_view = true;
        }
        self.has_view |= has_it;
        (has_it && *wanted.value != *"default").then(|| Rc::clone(&wanted.value))
    }

    /// A selection is of the first success that a serializer writes, and of those like it.
    fn is_selected(&mut self, slot: Slot<'_>, content: &Content, outline: &Outline) -> bool {
        let has_serializer = matches!(outline.placement, Placement::Direct { .. })
            || content
                .unit
                .is_some_and(|own| self.holders.has_serializer(own.schema(), Side::Reply));
        let is_asked_for = is_on(&slot.endpoint.settings.selection)
            && slot.endpoint.sender == Sender::Client
            && slot.status.is_some_and(Status::is_success);
        let identity = outline.identity.filter(|_| is_asked_for && has_serializer);
        identity.is_some_and(|own| *self.selected.get_or_insert(own) == own)
    }

    fn serving(
        &mut self,
        slot: Slot<'_>,
        role: Side,
        content: &Content,
        outline: &Outline,
    ) -> Serving {
        let Some(schema) = content.unit.map(Unit::schema) else { return Serving::Nothing };
        let is_lines_request = slot.side() == Side::Request && content.framing == Framing::Lines;
        let route = match outline.placement {
            Placement::Direct { reads: false, .. } if role == Side::Request => Route::Carrier,
            // The lines are a list themselves.
            Placement::Direct { is_enveloped, .. }
                if is_lines_request && (is_enveloped || outline.count == Count::Many) =>
            {
                Route::Carrier
            }
            Placement::Direct { .. } => Route::Direct,
            Placement::InRequest | Placement::Inside => Route::Carrier,
        };
        let was_plain = route == Route::Carrier
            || is_lines_request
            || content.framing == Framing::WholeEvents
            || slot.endpoint.sender != Sender::Client;
        if !was_plain {
            return Serving::Only(route);
        }
        let has_serializer = route == Route::Direct || self.holders.has_serializer(schema, role);
        if !has_serializer || !self.options.serves() {
            return Serving::Nothing;
        }
        if content.is_selected || self.holders.protects(schema, role, content.view.as_ref()) {
            return Serving::Only(route);
        }
        // To read models inside another, a serializer needs more of them than they may have.
        match (role, route, outline.placement) {
            (Side::Reply, ..) | (_, Route::Direct, _) | (.., Placement::InRequest) => {
                Serving::Also(route)
            }
            _ if self.holders.asks_to_be_read(schema) => Serving::Only(route),
            _ => {
                let message = "the handler gets this body as a plain type, past the serializers of the schemas in it";
                self.advise(content.entry.span, message).into_iter().for_each(|own| {
                    _ = own
                        .help("for a method `read`, give its schema `x-serializer: {input: true}`")
                });
                Serving::Nothing
            }
        }
    }

    fn add_action(&mut self, slot: Slot<'_>, content: &mut Content, outline: Option<&Outline>) {
        let count = match content.framing {
            Framing::Lines => Some(Count::Many),
            _ => outline.map(|own| own.count),
        };
        let sent = Sent {
            entry: &content.entry,
            all: slot.entries,
            count: count.filter(|_| content.serving != Serving::Nothing),
            has_key: outline.is_some_and(|own| own.has_key),
            is_patched_by_method: outline.is_some_and(|own| own.is_patched_by_method),
        };
        let action = action(slot.endpoint, &sent, self.options.edition());
        if action == Action::BulkPatch && !sent.has_key {
            let message =
                "these items have no `key`, so nothing tells which model each one patches";
            let help = "give their schema a `key`";
            if content.serving == Serving::Only(Route::Carrier) {
                self.diagnostics.error(content.entry.span, message).help(help);
            } else if let Some(finding) = self.advise(content.entry.span, message) {
                finding.help(format!("{help}; until then the request has no `read`"));
            }
        }
        let request = &slot.endpoint.request;
        if action.is_patch() && !request.describes_patch && !request.is_made_of_parameters {
            self.contract
                .patches
                .extend(content.entry.schema.into_iter().chain(content.entry.item_schema));
        }
        content.action = Some(action);
    }

    /// A warning for a server that `deny-warnings` lets pass, since earlier releases gave none.
    fn advise(&mut self, span: Span, message: &str) -> Option<&mut Finding> {
        let finding = self.options.server.then(|| self.diagnostics.warn(span, message))?;
        finding.deniable(false);
        Some(finding)
    }

    fn report_unused_settings(&mut self, endpoint: &Endpoint) {
        let settings = &endpoint.settings;
        let view = settings.view.as_ref().filter(|_| !self.has_view);
        let is_idle = is_on(&settings.selection) && self.selected.is_none();
        let selection =
            settings.selection.as_ref().filter(|_| is_idle && endpoint.sender == Sender::Client);
        if let Some(view) = view {
            let message = "`view` needs a reply or a request with a schema that has this view";
            self.diagnostics.error(view.span, message);
        }
        if let Some(selection) = selection {
            let message = "`selection` needs a reply that holds a schema with a serializer";
            self.diagnostics.error(selection.span, message);
        }
    }
}
