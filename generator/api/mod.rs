//! Every decision about the server and the client: the struct for each operation's request, the
//! enum of its replies, and how each of their parts is read and written.

mod content;
mod mock;
mod operation;
mod security;
mod serialized;
mod status;

pub(crate) use content::{Content, Held, Keywords};
#[cfg(feature = "samples")]
pub(crate) use mock::MockReply;
pub(crate) use mock::Samples;
pub(crate) use security::{Access, Alternative, Demand};
pub(crate) use serialized::{Reader, Wrapper, Writer};

use indexmap::{IndexMap, IndexSet};

use crate::analysis::Analysis;
use crate::config::Options;
use crate::contract::Status;
use crate::diagnostic::Diagnostics;
use crate::ir::names::{Case, Scope};
use crate::ir::{Docs, Module, Outlines, Type, TypeId};
use crate::schema::{Graph, Place, Sender, Within};
use crate::serializers::Serializers;
use crate::spelling::{joined, pascal};

/// Generated code uses these, as the prelude's names or as type parameters.
const RESERVED: &str = "Box C Clone Debug Default E Err FnOnce From How Iterator None Ok Option Result S Send \
    SerializerBatch SerializerModels SerializerPrepared Sized Some Sort String Sync TryFrom Vec";

#[derive(Default)]
pub(crate) struct Api {
    pub(crate) has_server: bool,
    pub(crate) has_client: bool,
    pub(crate) operations: Vec<Operation>,
    /// The name of each tag's trait, with the indices of its operations.
    pub(crate) traits: IndexMap<String, Vec<usize>>,
    /// The trait that all those extend.
    pub(crate) hooks: String,
    /// The enum of the `alternatives`.
    pub(crate) credentials: String,
    pub(crate) alternatives: Vec<Alternative>,
    /// The types that stand for the views of replies.
    pub(crate) views: IndexSet<String>,
    pub(crate) samples: Samples,
    /// The name of the service that answers with samples, if there is one.
    pub(crate) mock: Option<String>,
}

pub(crate) struct Operation {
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
    if !options.has_endpoints() {
        return Api { samples, ..Api::default() };
    }
    let served = contract.operations.iter().filter(|own| own.endpoint.sender == Sender::Client);
    let served: Vec<_> = served.collect();
    if served.is_empty() {
        diagnostics.warn(graph.span, "there is no operation for a server or a client to have");
        return Api { samples, ..Api::default() };
    }
    let mut types = serializers.type_names.clone();
    types.reserve(RESERVED.split_whitespace());
    let mut name = |own: &str| types.take(Case::Type, &[own.to_owned(), format!("Api{own}")], own);
    let (hooks, credentials) = (name("ServerHooks"), name("Credentials"));
    let api = Api {
        has_server: options.server,
        has_client: options.client,
        hooks,
        credentials,
        samples,
        ..Api::default()
    };
    let mut builder = Builder {
        graph,
        module,
        outlines: Outlines::new(module),
        serializers,
        diagnostics,
        types,
        api,
    };
    builder.warn_of_twins(&served);
    let mut tags: IndexMap<&str, Vec<usize>> = IndexMap::new();
    let mut handlers =
        Scope::of(["authenticate", "refuse", "report"].into_iter().map(str::to_owned));
    for own in served {
        let Some(operation) = builder.operation(own, &mut handlers) else { continue };
        tags.entry(own.endpoint.tag.as_deref().unwrap_or_default())
            .or_default()
            .push(builder.api.operations.len());
        builder.api.operations.push(operation);
    }
    for (tag, operations) in tags {
        let wishes = ["Api", "Operations"].map(|suffix| joined(&pascal(tag), suffix));
        builder.api.traits.insert(builder.types.take(Case::Type, &wishes, tag), operations);
    }
    builder.api.mock = has_mock.then(|| {
        builder.types.take(Case::Type, &["Mock", "MockService"].map(str::to_owned), "mock")
    });
    builder.api
}
