//! The last step of reading: builds the graph of some rows, and notes what was dropped or merged on the way.
//!
//! It runs once for a whole file, or with `--split` once for the rows of each value (`snapshots.rs`).

use anyhow::Result;

use super::attributes::AttributeDecoder;
use super::remarks::Remarks;
use super::text::counted;
use crate::diagnostic::message;
use crate::graph::{BuildSummary, Graph, GraphBuilder};

/// How the rows of one file become a graph.
#[derive(Default)]
pub struct Assembler {
    pub decoder: AttributeDecoder,
    /// Whether `--drop-isolated` was given.
    pub drops_isolated: bool,
    /// Whether `--where` was given.
    pub has_filter: bool,
    /// Whether the format lists each undirected edge once from each endpoint, as a matrix does.
    pub lists_edges_twice: bool,
}

impl Assembler {
    /// Builds the simple graph. Returns it with the counts of what was merged or dropped.
    pub fn assemble(&self, builder: GraphBuilder, remarks: &mut Remarks) -> Result<(Graph, BuildSummary)> {
        let is_directed = builder.directed;
        let has_double_listing = self.lists_edges_twice && !is_directed;
        let (graph, mut merged) = self.decoder.build_graph(builder, self.drops_isolated, remarks)?;

        if self.has_filter {
            let (dropped, total) = (merged.dropped, merged.input_pairs);
            let noun = if has_double_listing { "entries, which give an edge from each end" } else { "edges" };
            remarks.note(message!("{--where} dropped {dropped} of the {total} {noun}", dropped, total, noun));
        }
        if has_double_listing {
            merged.repeats = merged.repeats.saturating_sub(graph.edge_count());
        }
        if merged.repeats > 0 {
            let noun = if is_directed { "repeated arc" } else { "repeated or reversed edge" };
            remarks.note(message!("merged {repeats}", repeats = counted(merged.repeats, noun)));
        }
        if merged.loops > 0 {
            remarks.note(message!("dropped {loops}", loops = counted(merged.loops, "loop")));
        }
        if graph.edge_count() == 0 {
            remarks.note(message!("the graph has no edge"));
        }
        Ok((graph, merged))
    }
}
