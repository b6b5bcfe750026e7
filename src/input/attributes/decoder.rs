//! Builds a graph from the rows of a file, and turns their *codes* (the integers to which the attribute evaluator has reduced
//! their attributes) into its sides, colours, groups and test results.

use anyhow::{Result, bail};

use super::colors::ColorAssigner;
use super::pattern_tests::TestEvaluator;
use super::sides::SideAssigner;
use super::tags::Tags;
use crate::diagnostic::message;
use crate::graph::{BuildSummary, CodedInput, Graph, GraphBuilder};
use crate::input::remarks::Remarks;

/// The meaning of all codes of one file. The default knows no codes, and builds a plain graph.
#[derive(Default)]
pub struct AttributeDecoder {
    pub(super) colors: ColorAssigner,
    pub(super) sides: SideAssigner,
    pub(super) tests: TestEvaluator,
    pub tags: Tags,
    /// The index of the requested vertex attribute `side`, which a bipartite graph has implicitly.
    pub(super) side_attribute: Option<usize>,
    /// The error about a requested vertex attribute that the file lacks. A graph without vertices is exempt.
    pub(super) missing_vertex_attribute: Option<String>,
}

impl AttributeDecoder {
    /// Builds the graph in `builder`, which has all rows of the file or some of them.
    pub fn build_graph(
        &self,
        mut builder: GraphBuilder,
        drops_isolated: bool,
        remarks: &mut Remarks,
    ) -> Result<(Graph, BuildSummary)> {
        let has_explicit_sides = builder.has_sides() || self.sides.is_requested;
        if self.colors.classifies_vertices() && !drops_isolated {
            // Vertices that are only declared by a count normally take no memory, but each needs a colour or a group.
            builder.store_declared_vertices()?;
        }
        let needs_codes = self.colors.classifies_vertices()
            || self.colors.uses_edge_attributes()
            || self.sides.has_attributes()
            || !self.tests.is_empty();
        // The builder fills in the codes with the final vertex ids.
        let mut codes = CodedInput::default();
        let context = builder.context;
        let (mut graph, mut merged) = builder.finish_keeping_codes(needs_codes.then_some(&mut codes))?;
        if let Some(error) = self.missing_vertex_attribute.as_ref().filter(|_| graph.stored_count() > 0) {
            bail!("{error}");
        }
        if drops_isolated {
            let (subgraph, members) = graph.without_isolated_vertices(context)?;
            remarks.note(message!(
                "{--drop-isolated} left out {dropped} of the {total} vertices",
                dropped = graph.vertex_count() - subgraph.vertex_count(),
                total = graph.vertex_count()
            ));
            graph = subgraph;
            codes.restrict_to(&members);
        }

        let tagged = (!self.tests.is_empty()).then(|| codes.clone());
        self.tags.make_plain(&mut codes);
        self.sides.apply(&mut graph, &codes.vertex_codes, remarks)?;
        // Sides that were not explicit come from an attribute such as networkx's `bipartite`.
        merged.are_sides_from_marker = graph.has_sides() && !has_explicit_sides;
        self.colors.apply(&mut graph, &codes, remarks)?;
        if let Some(tagged) = tagged {
            let edges = tagged.kept_pairs().filter(|([u, v], _)| u != v);
            let by_pair = edges.map(|(pair, code)| (pair, self.tags.edge_tag(code).passed));
            let by_vertex =
                tagged.vertex_codes.iter().map(|&(vertex, code)| (vertex, self.tags.vertex_outcome(code)));
            self.tests.apply(&mut graph, by_pair, by_vertex, self.side_attribute, remarks);
        }
        if merged.has_invalid_sides {
            remarks.warn(message!(
                "the file says that it has two sides, but an edge lies within one, so they are not kept; remove that edge"
            ));
        }
        Ok((graph, merged))
    }
}
