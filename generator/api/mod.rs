//! Every decision about the server and the client: the struct for each operation's request, the
//! enum of its replies, and how each of their parts is read and written.

mod content;
mod mock;
mod operation;
mod outcomes;
mod relations;
mod security;
mod serialized;
mod setters;
mod sizes;
mod status;

pub(crate) use content::{Content, Held, Keywords};
#[cfg(feature = "samples")]
pub(crate) use mock::MockReply;
pub(crate) use mock::Samples;
pub(crate) use outcomes::{Paged, Success, Value as SuccessValue};
pub(crate) use relations::Relations;
pub(crate) use security::{Access, Alternative, Demand};
pub(crate) use serialized::{Reader, Wrapper, Writer};
pub(crate) use setters::{Setter, Wrapping};

use std::collections::HashMap;

use indexmap::{IndexMap, IndexSet};

use crate::analysis::Analysis;
use crate::config::Options;
use crate::contract::{self, Status};
use crate::diagnostic::Diagnostics;
use crate::ir::names::{Case, Scope};
use crate::ir::{Docs, Module, Outlines, Type, TypeId};
use crate::schema::{Graph, Place, Sender, Server, Within};
use crate::serializers::{SerializerId, Serializers};
use crate::spelling::{joined, pascal};

/// Generated code uses these, as the prelude's names or as type parameters.
const RESERVED: &str = "Box C Clone Debug Default E Err FnOnce From How Iterator None Ok Option Result S Send \
    SerializerBatch SerializerModels SerializerPrepared Sized Some Sort String Sync TryFrom Vec";

#[derive(Default)]
pub(crate) struct Api {
    pub(crate) operations: Vec<Operation>,
    /// The API itself, and the receiver of its webhooks, as far as they are served.
    pub(crate) services: Vec<Service>,
    pub(crate) servers: Vec<Server>,
    /// Of the structs in requests.
    pub(crate) setters: HashMap<TypeId, Vec<Setter>>,
    pub(crate) relations: IndexMap<SerializerId, Relations>,
    pub(crate) is_lenient: bool,
    /// The enum of the `alternatives`.
    pub(crate) credentials: String,
    pub(crate) alternatives: Vec<Alternative>,
    /// The types that stand for the views of replies.
    pub(crate) views: IndexSet<String>,
    pub(crate) samples: Samples,
    /// The name of the service that answers with samples, if there is one.
    pub(crate) mock: Option<String>,
}

/// Some traits, and the router for a type that implements them.
pub(crate) struct Service {
    /// What the names of its functions start with.
    pub(crate) prefix: &'static str,
    /// The name of each trait, with the indices of its operations.
    pub(crate) traits: IndexMap<String, Vec<usize>>,
    /// The trait that all those extend.
    pub(crate) hooks: String,
    pub(crate) operations: std::ops::Range<usize>,
    pub(crate) is_secured: bool,
}

/// Which sides of an operation are generated.
#[derive(Clone, Copy)]
pub(crate) struct Sides {
    pub(crate) is_served: bool,
    pub(crate) is_called: bool,
}

pub(crate) struct Operation {
    pub(crate) sides: Sides,
    /// Or a callback.
    pub(crate) is_webhook: bool,
    pub(crate) id: Option<String>,
    pub(crate) tags: Vec<String>,
    pub(crate) takes_rest: bool,
    pub(crate) accept: Option<String>,
    pub(crate) file_bytes: u64,
    pub(crate) servers: Vec<Server>,
    pub(crate) success: Success,
    pub(crate) paged: Option<Paged>,
    pub(crate) setters: Vec<Setter>,
    pub(crate) place: Place,
    /// Of the request's struct.
    pub(crate) name: String,
    /// Of the enum.
    pub(crate) reply: String,
    /// Of the trait's method.
    pub(crate) handler: String,
    pub(crate) method: String,
    pub(crate) path: String,
    pub(crate) docs: Docs,
    pub(crate) parts: Vec<Part>,
    /// The schema that a client's `fields`, `omit` and `expand` are about.
    pub(crate) selection: Option<TypeId>,
    pub(crate) body: Option<Body>,
    pub(crate) replies: Vec<Reply>,
    pub(crate) refusals: Vec<u16>,
    pub(crate) access: Access,
    pub(crate) security: Vec<Demand>,
    pub(crate) readers: Vec<Reader>,
    pub(crate) writers: Vec<Writer>,
}

impl Operation {
    /// Whether the handler gets the body as it arrives.
    pub(crate) fn is_streamed(&self) -> bool {
        self.body.iter().flat_map(|own| &own.contents).any(|(_, own)| own.held == Held::Upload)
    }
}

/// The parameters in one place.
pub(crate) struct Part {
    pub(crate) within: Within,
    pub(crate) ty: TypeId,
    /// What the request's `new` takes for it.
    pub(crate) arguments: Vec<(String, Type)>,
    /// Whether its one argument is the whole of it, and not what its own `new` takes.
    pub(crate) is_given_whole: bool,
}

pub(crate) struct Body {
    pub(crate) is_required: bool,
    /// Of the enum, if it has more than one content.
    pub(crate) name: Option<String>,
    /// Each with the name of its variant.
    pub(crate) contents: Vec<(String, Content)>,
}

/// A variant of an operation's enum.
pub(crate) struct Reply {
    pub(crate) name: String,
    pub(crate) docs: Docs,
    pub(crate) status: Status,
    pub(crate) content: Option<Content>,
    pub(crate) headers: Option<TypeId>,
    /// What the mock sends, unless no valid value was found.
    pub(crate) sample: Option<mock::Sample>,
}

struct Builder<'a> {
    graph: &'a Graph,
    module: &'a Module,
    outlines: Outlines<'a>,
    serializers: &'a Serializers,
    diagnostics: &'a mut Diagnostics,
    types: Scope,
    api: Api,
    /// Of the operations at hand.
    sides: Sides,
    rooms: HashMap<TypeId, sizes::Room>,
    /// The types that requests hold, which are yet to get their setters.
    in_requests: Vec<TypeId>,
}

/// Its types are named last, so that the two options rename nothing.
pub(crate) fn build(
    analysis: &Analysis,
    samples: Option<Samples>,
    options: &Options,
    diagnostics: &mut Diagnostics,
) -> Api {
    let Analysis { graph, contract, module, serializers } = analysis;
    let (has_mock, samples) = (samples.is_some() && options.server, samples.unwrap_or_default());
    let mut builder = Builder {
        graph,
        module,
        outlines: Outlines::new(module),
        serializers,
        diagnostics,
        types: serializers.type_names.clone(),
        api: Api { samples, is_lenient: options.lenient, ..Api::default() },
        sides: Sides { is_served: options.server, is_called: options.client },
        rooms: HashMap::new(),
        in_requests: Vec::new(),
    };
    builder.types.reserve(RESERVED.split_whitespace());
    if options.has_endpoints() {
        let (own, mut webhooks): (Vec<_>, Vec<_>) =
            contract.operations.iter().partition(|own| own.endpoint.sender == Sender::Client);
        webhooks.retain(|_| options.webhooks);
        if own.is_empty() && webhooks.is_empty() {
            builder
                .diagnostics
                .warn(graph.span, "there is no operation for a server or a client to have");
        }
        builder.add_api(&own, has_mock);
        // The service calls its webhooks, and its client serves them.
        builder.sides = Sides { is_served: options.client, is_called: options.server };
        builder.add_webhooks(&webhooks);
        builder.add_setters_of_types();
    }
    builder.api.relations = relations::build(module, serializers, &mut builder.types);
    builder.api
}

impl Builder<'_> {
    fn type_name(&mut self, own: &str) -> String {
        self.types.take(Case::Type, &[own.to_owned(), format!("Api{own}")], own)
    }

    fn add_api(&mut self, all: &[&contract::Operation], has_mock: bool) {
        let hooks = self.type_name("ServerHooks");
        self.api.credentials = self.type_name("Credentials");
        self.api.servers.clone_from(&self.graph.servers);
        let operations = self.add_operations(all);
        let mut tags: IndexMap<String, Vec<usize>> = IndexMap::new();
        for index in operations.clone() {
            let first = self.api.operations[index].tags.first();
            tags.entry(first.cloned().unwrap_or_default()).or_default().push(index);
        }
        let name = |(tag, operations): (String, _)| {
            let wishes = ["Api", "Operations"].map(|suffix| joined(&pascal(&tag), suffix));
            (self.types.take(Case::Type, &wishes, &tag), operations)
        };
        let traits = tags.into_iter().map(name).collect();
        self.api.mock = (has_mock && !operations.is_empty()).then(|| {
            self.types.take(Case::Type, &["Mock", "MockService"].map(str::to_owned), "mock")
        });
        self.add_service("", hooks, traits, operations);
    }

    fn add_webhooks(&mut self, all: &[&contract::Operation]) {
        let operations = self.add_operations(all);
        if !operations.is_empty() {
            let traits = [(self.type_name("Webhooks"), operations.clone().collect())].into();
            let hooks = self.type_name("ReceiverHooks");
            self.add_service("webhook_", hooks, traits, operations);
        }
    }

    /// Gives their indices.
    fn add_operations(&mut self, all: &[&contract::Operation]) -> std::ops::Range<usize> {
        self.warn_of_twins(all);
        let mut handlers =
            Scope::of(["authenticate", "refuse", "report"].into_iter().map(str::to_owned));
        let first = self.api.operations.len();
        for own in all {
            let operation = self.operation(own, &mut handlers);
            self.api.operations.extend(operation);
        }
        first..self.api.operations.len()
    }

    fn add_service(
        &mut self,
        prefix: &'static str,
        hooks: String,
        traits: IndexMap<String, Vec<usize>>,
        operations: std::ops::Range<usize>,
    ) {
        let is_secured =
            self.api.operations[operations.clone()].iter().any(|own| own.access != Access::Open);
        if self.sides.is_served && !operations.is_empty() {
            self.api.services.push(Service { prefix, traits, hooks, operations, is_secured });
        }
    }
}
