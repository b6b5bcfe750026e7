//! Turns the input that a [`GraphBuilder`] has collected into a simple [`Graph`].
//!
//! The builder holds a *pair* of label keys for each input edge or arc. A key stands for a vertex label, which is
//! either a small number or a *name* (any other text). Finishing takes these steps:
//!
//! 1. Sort the labels. The position of a label is the id of its vertex.
//! 2. Replace the keys in the pairs by vertex ids, in place.
//! 3. Check the two sides, if the input says that it is bipartite.
//! 4. Remove the pairs whose *edge code* (the number that a reader made of the row's attributes) has the bit
//!    [`DROPPED`]. Add the reverse of each *two-way* pair, which is an undirected edge in a directed graph.
//! 5. Build the adjacency lists, which drops loops and merges repeats.
//!
//! Only *stored* vertices, which the input mentions, take part. *Implicit* vertices, which a header merely declares,
//! are isolated and get the ids after them. The time is linear, apart from sorting the labels and each adjacency list.
//! Large tables are freed as early as possible, to keep the peak of memory low.

use std::ops::Range;

use anyhow::{Result, ensure};

use super::builder::{BUILD_STAGE, GraphBuilder, MAX_EDGES, MAX_VERTICES, SecondSide};
use super::csr::{BUILD_BYTES_PER_PAIR, BUILD_BYTES_PER_VERTEX, PAIRS_PER_CHUNK};
use super::edge_code::{DROPPED, EdgeCode};
use super::endpoint_usage;
use super::ids::Vertex;
use super::implicit_vertices::ImplicitVertices;
use super::label_key::LabelKey;
use super::label_order::{SortedLabels, sort_labels};
use super::sides::Sides;
use super::simple_graph::Graph;
use crate::memory::require_memory;

/// An estimate of the memory per vertex for step 1 if all labels are small numbers, which are sorted already.
const LABEL_BYTES_WITHOUT_NAMES: usize = 24;

/// An estimate of the memory per vertex for step 1 if there are names, not counting the text of the names.
const LABEL_BYTES_WITH_NAMES: usize = 80;

/// The builder's edge codes and vertex codes, with vertex ids in place of keys. The reader that made the codes derives
/// the graph's colours and sides from this.
#[derive(Clone, Default)]
pub struct CodedInput {
    /// Every input pair with its edge code, including loops, repeats and dropped pairs. Empty without edge codes.
    pub pairs: Vec<([Vertex; 2], EdgeCode)>,
    /// The indices of the two-way pairs among the input pairs.
    pub two_way: Vec<Range<usize>>,
    /// The vertices that have a vertex code (the number that a reader made of their attributes), each with its code.
    pub vertex_codes: Vec<(Vertex, u32)>,
}

impl CodedInput {
    /// Stands in `pairs` for an endpoint that is no longer a vertex. Only loops and dropped pairs can have one.
    pub const REMOVED: Vertex = Vertex::MAX;

    /// Returns the pairs that are not dropped, and the reverse of those that are two-way.
    pub fn kept_pairs(&self) -> impl Iterator<Item = ([Vertex; 2], EdgeCode)> + Clone {
        let two_way_pairs = self.two_way.iter().flat_map(|range| self.pairs.get(range.clone())).flatten();
        let reverse_arcs = two_way_pairs.map(|&([u, v], code)| ([v, u], code));
        self.pairs.iter().copied().chain(reverse_arcs).filter(|&(_, code)| code < DROPPED)
    }

    /// Renumbers the vertices for the subgraph whose vertex `i` was `members[i]`. The members must ascend.
    pub fn restrict_to(&mut self, members: &[Vertex]) {
        let new_id =
            |vertex: Vertex| members.binary_search(&vertex).map_or(Self::REMOVED, |index| index as Vertex);
        for (endpoints, _) in &mut self.pairs {
            *endpoints = endpoints.map(new_id);
        }
        for (vertex, _) in &mut self.vertex_codes {
            *vertex = new_id(*vertex);
        }
        self.vertex_codes.retain(|&(vertex, _)| vertex != Self::REMOVED);
    }
}

/// What finishing left out and found, for the notes and warnings about the input.
#[derive(Clone, Copy, Debug, Default)]
pub struct BuildSummary {
    /// The number of pairs that join a vertex to itself, not counting dropped pairs.
    pub loops: usize,
    /// The number of edges or arcs that repeat an earlier one. In an undirected graph, a reversed pair is a repeat too.
    pub repeats: usize,
    /// The number of pairs whose edge code has the bit [`DROPPED`].
    pub dropped: usize,
    /// The number of input pairs, before any is removed.
    pub input_pairs: usize,
    /// Whether no vertex is both the first endpoint of one input pair and the second of any. The graph is then
    /// bipartite.
    pub are_endpoints_disjoint: bool,
    /// Whether the input stated two sides but has an edge within one, so that the sides were discarded.
    pub has_invalid_sides: bool,
    /// Whether the graph has sides only because a vertex attribute happens to mark them, and not from the file's format
    /// or an option. Such sides matter only when the graph is randomly shuffled. The builder leaves this `false` for
    /// the reader to set.
    pub are_sides_from_marker: bool,
}

impl GraphBuilder {
    /// Builds the graph. Fails if it passes a size limit or the available memory.
    pub fn finish(self) -> Result<(Graph, BuildSummary)> {
        self.finish_keeping_codes(None)
    }

    /// Builds the graph like [`Self::finish`], and fills in `coded_input` if one is passed.
    pub fn finish_keeping_codes(
        mut self,
        coded_input: Option<&mut CodedInput>,
    ) -> Result<(Graph, BuildSummary)> {
        // Step 1: sort the labels.
        let ranks = self.number_ranks()?;
        let numbers = ranks.ascending();
        let implicit = self.take_implicit_vertices(numbers);
        let stored_count = numbers.len() + self.name_table.count();
        ensure!(stored_count + implicit.count() <= MAX_VERTICES, "past the limit of {MAX_VERTICES} vertices");
        let label_bytes =
            if self.name_table.count() == 0 { LABEL_BYTES_WITHOUT_NAMES } else { LABEL_BYTES_WITH_NAMES };
        require_memory(BUILD_STAGE, self.name_table.record_bytes() + stored_count * label_bytes)?;
        let SortedLabels { labels, vertex_ids } =
            sort_labels(numbers, &self.name_table, implicit, self.context)?;
        drop(self.name_table);

        // Step 2: translate all keys. Each key in the pairs is overwritten with its vertex id, and then unwrapped; the
        // `collect` reuses the allocation. A label's index is its position among the ascending numbers followed by the
        // names. `vertex_ids` maps that index to the id, and is `None` if the two are equal.
        let vertex_of = |key: LabelKey| {
            let label_index = ranks.label_index(key);
            vertex_ids.as_ref().map_or(label_index, |ids| ids[label_index as usize])
        };
        let translate_and_count_loops = |chunk: &mut [[LabelKey; 2]]| {
            for key in chunk.as_flattened_mut() {
                key.0 = vertex_of(*key);
            }
            chunk.iter().filter(|[u, v]| u == v).count()
        };
        let loops_per_chunk =
            self.context.parallel_map(self.pairs.chunks_mut(PAIRS_PER_CHUNK), translate_and_count_loops)?;
        let mut loops: usize = loops_per_chunk.into_iter().sum();
        let mut pairs: Vec<[Vertex; 2]> = self.pairs.into_iter().map(|pair| pair.map(|key| key.0)).collect();
        let mut sides = self.second_side.map(|SecondSide { keys, implicit_from }| {
            let mut is_second = vec![false; stored_count];
            for key in keys {
                is_second[vertex_of(key) as usize] = true;
            }
            Sides { is_second, second_side_start: implicit_from }
        });
        if let Some(coded_input) = coded_input {
            *coded_input = CodedInput {
                pairs: pairs.iter().copied().zip(self.edge_codes.iter().copied()).collect(),
                two_way: self.two_way.clone(),
                vertex_codes: self.vertex_codes.iter().map(|&(key, code)| (vertex_of(key), code)).collect(),
            };
        }
        drop(ranks);

        // Step 3: check the sides. Dropped pairs still count here.
        let has_invalid_sides = sides.as_ref().is_some_and(|sides| has_edge_within_a_side(&pairs, sides));
        if has_invalid_sides {
            sides = None;
        }
        let are_endpoints_disjoint = endpoint_usage::are_endpoints_disjoint(&pairs, stored_count);

        // Step 4: filter, and add reverse arcs. These are listed first, while the indices of the pairs are still valid.
        let input_pairs = pairs.len();
        let reverse_arcs = reverse_arcs(&pairs, self.two_way, &self.edge_codes);
        if !self.edge_codes.is_empty() {
            remove_dropped_pairs(&mut pairs, self.edge_codes);
            loops = pairs.iter().filter(|[u, v]| u == v).count();
        }
        let dropped = input_pairs - pairs.len();
        let non_loop_count = pairs.len() - loops;
        let two_way_count = reverse_arcs.len();
        pairs.extend(reverse_arcs);
        ensure!(pairs.len() <= MAX_EDGES, "past the limit of {MAX_EDGES} arcs");

        // Step 5: build the adjacency lists.
        require_memory(
            BUILD_STAGE,
            BUILD_BYTES_PER_PAIR * pairs.len() + BUILD_BYTES_PER_VERTEX * stored_count,
        )?;
        let mut graph = Graph::new(labels.into(), stored_count, pairs, self.directed, self.context)?;
        graph.sides = sides.map(Into::into);

        // If every pair is two-way, the input is really undirected, and a repeated edge counts once, not as two arcs.
        let repeats = if two_way_count == non_loop_count {
            non_loop_count - graph.edge_count()
        } else {
            non_loop_count + two_way_count - graph.pair_count()
        };
        let summary = BuildSummary {
            loops,
            repeats,
            dropped,
            input_pairs,
            are_endpoints_disjoint,
            has_invalid_sides,
            are_sides_from_marker: false,
        };
        Ok((graph, summary))
    }

    /// Returns the declared numbers that are neither among `mentioned_numbers` nor in `self.named_numbers` (those whose
    /// vertex has another label). Empties `self.named_numbers`.
    fn take_implicit_vertices(&mut self, mentioned_numbers: &[u32]) -> ImplicitVertices {
        let mut excluded = std::mem::take(&mut self.named_numbers);
        excluded.extend(mentioned_numbers.iter().filter(|number| self.declared.contains(number)));
        excluded.sort_unstable();
        excluded.dedup();
        ImplicitVertices { declared: self.declared.clone(), excluded }
    }
}

/// Whether any pair other than a loop has both endpoints on the same side.
fn has_edge_within_a_side(pairs: &[[Vertex; 2]], sides: &Sides) -> bool {
    pairs.iter().any(|&[u, v]| u != v && sides.is_second[u as usize] == sides.is_second[v as usize])
}

/// Returns the reverse of each pair whose index is in `two_way`, except for loops and dropped pairs.
fn reverse_arcs(
    pairs: &[[Vertex; 2]],
    two_way: Vec<Range<usize>>,
    edge_codes: &[EdgeCode],
) -> Vec<[Vertex; 2]> {
    two_way
        .into_iter()
        .flatten()
        .filter(|&index| is_kept(edge_codes, index))
        .map(|index| pairs[index])
        .filter(|[u, v]| u != v)
        .map(|[u, v]| [v, u])
        .collect()
}

/// Removes the dropped pairs, keeps the order of the others, and frees `edge_codes`.
fn remove_dropped_pairs(pairs: &mut Vec<[Vertex; 2]>, edge_codes: Vec<EdgeCode>) {
    let mut kept_count = 0;
    for index in 0..pairs.len() {
        if is_kept(&edge_codes, index) {
            pairs[kept_count] = pairs[index];
            kept_count += 1;
        }
    }
    pairs.truncate(kept_count);
}

/// Whether the pair with this `index` passes the filter. A pair without an edge code does.
#[inline(always)]
fn is_kept(edge_codes: &[EdgeCode], index: usize) -> bool {
    edge_codes.get(index).is_none_or(|&code| code < DROPPED)
}
