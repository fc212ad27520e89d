//! The stages that find out what a spec means. Code, the export and `diff` are all made from this.

use crate::config::Options;
use crate::contract::{self, Contract};
use crate::diagnostic::Diagnostics;
use crate::ir::{self, Module, Outlines};
use crate::load::{Document, FileId, Sources};
use crate::schema::{self, Graph};
use crate::serializers::{self, Serializers};

pub(crate) struct Analysis {
    pub(crate) graph: Graph,
    pub(crate) contract: Contract,
    pub(crate) module: Module,
    pub(crate) serializers: Serializers,
}

impl Analysis {
    /// `None` after an error.
    pub(crate) fn of(
        file: FileId,
        document: Document,
        options: &Options,
        sources: &mut Sources,
        diagnostics: &mut Diagnostics,
    ) -> Option<Self> {
        let go_on = |diagnostics: &Diagnostics| (!diagnostics.has_errors()).then_some(());
        let mut graph = schema::build(file, document, options, sources, diagnostics)?;
        let mut module = ir::shapes(&graph, options, diagnostics);
        go_on(diagnostics)?;
        let (endpoints, outlines) = (std::mem::take(&mut graph.endpoints), Outlines::new(&module));
        let outline = |root| outlines.of_root(root);
        let contract = contract::build(endpoints, &graph, &outline, options, diagnostics);
        ir::finish(&mut module, &graph, &contract, options, diagnostics);
        go_on(diagnostics)?;
        let serializers = serializers::build(&module, &graph, options, diagnostics);
        go_on(diagnostics)?;
        Some(Self { graph, contract, module, serializers })
    }
}
