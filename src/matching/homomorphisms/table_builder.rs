//! Computes one table of a homomorphism count from its inputs, for `evaluation.rs`.
//!
//! A *table* holds a number for each vertex of the data graph, or for each of its adjacency entries in CSR order.
//! [`TableDefinition`] lists the kinds. The cheap kinds are filled by one loop on the calling thread. Neighbour sums
//! and passes are spread over all threads, in chunks of consecutive vertices.
//!
//! A *pass* counts the homomorphisms of a small query graph. It enumerates the images of one vertex or one edge of the
//! query, the *anchors*. The rest of the query is a tree, and a [`PassEvaluator`] counts its homomorphisms in total or
//! for each image of its *root*. If the run is a *shard*, a separately run part of a job, the first anchor ranges only
//! over the shard's vertices.

use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use super::pass::TreePass;
use super::pass_evaluator::PassEvaluator;
use super::statistics::IndexedBy;
use super::table_plan::TableDefinition;
use super::table_store::{CountInteger, TableStore};
use super::totals::{OutputCoefficients, OutputTotals};
use super::weighted_query::{TableId, UNIT_VERTEX_WEIGHTS};
use crate::diagnostic::RunError;
use crate::graph::Vertex;
use crate::matching::credits::CreditTable;
use crate::matching::data_graph::DataGraph;
use crate::matching::relation::Relation;
use crate::memory::require_memory;
use crate::run::{Meter, RunContext, Scheduler};

/// What an out-of-memory error calls this work.
const JOB_NAME: &str = "the sums of a pattern";

/// The vertices are divided into about this many chunks for each thread, to balance the load.
const CHUNKS_PER_THREAD: usize = 128;

/// Returns the cells of `table`, whose inputs must be in `store`. The table must not be indexed by pair, and must not
/// be a `ShardPart`: for a part, pass the whole table and a `context` with the shard.
pub fn build_table<N: CountInteger>(
    store: &TableStore<N>,
    table: TableId,
    context: RunContext,
) -> Result<Vec<N>, RunError> {
    let data_graph = store.data_graph;
    let edges = data_graph.edges();
    let vertices = 0..data_graph.vertex_count() as Vertex;
    let planned = store.plan.planned(table);
    debug_assert!(planned.indexed_by != IndexedBy::Pair);
    let pass = || planned.pass.as_ref().expect("a table with no possible pass costs too much to be chosen");

    let cell_count =
        if planned.indexed_by == IndexedBy::Entry { edges.entry_count() } else { data_graph.vertex_count() };
    require_memory(JOB_NAME, cell_count * size_of::<N>())?;
    context.check_cancelled()?;
    let mut cells = vec![N::zero(); cell_count];
    context.measure(|stats| stats.add_steps(cell_count));

    match *store.plan.definition(table) {
        TableDefinition::Domain(domain) => {
            for &member in &data_graph.domain(domain).members {
                cells[member as usize] = N::one();
            }
        }
        TableDefinition::Relation(relation) => {
            let relation = data_graph.relation(relation);
            let entries = vertices.flat_map(|u| edges.neighbors(u).iter().map(move |&v| (u, v)));
            let indicator = |u, v| u64::from(relation.contains(u, v)).into();
            cells.iter_mut().zip(entries).for_each(|(cell, (u, v))| *cell = indicator(u, v));
        }
        TableDefinition::Product(ref factors) => {
            cells.copy_from_slice(store.cells(factors[0]));
            for &factor in &factors[1..] {
                cells.iter_mut().zip(store.cells(factor)).for_each(|(cell, &value)| *cell = *cell * value);
            }
        }
        TableDefinition::Sum([first, second]) => {
            cells = store.cells(first).iter().zip(store.cells(second)).map(|(&a, &b)| a + b).collect();
        }
        TableDefinition::JoinedHalves(halves) => {
            join_halves(&mut cells, edges, vertices, halves.map(|half| store.cells(half)));
        }
        TableDefinition::NeighborSum { edge_weights, vertex_weights } => {
            let weighted = store.weighted_edges(edge_weights);
            let fill = |(): &mut (), vertex: Vertex, cell: &mut [N]| match vertex_weights {
                UNIT_VERTEX_WEIGHTS => {
                    weighted.for_each_neighbor(vertex, |_, weight| cell[0] = cell[0] + weight)
                }
                _ => cell[0] = weighted.neighbor_sum(vertex, store.cells(vertex_weights)),
            };
            for_each_vertex(data_graph, Some((&mut cells, IndexedBy::Vertex)), context, || (), fill)?;
            context.measure(|stats| stats.add_steps(edges.entry_count()));
        }
        TableDefinition::Homomorphisms { indexed_by, .. } => {
            count_by_anchor(&mut cells, indexed_by, store, pass(), context)?;
        }
        TableDefinition::Scattered { anchor_count, .. } => {
            count_by_root(&mut cells, anchor_count, store, pass(), context)?;
        }
        TableDefinition::ShardPart { .. } => {
            unreachable!("a shard's part is built from the whole table's id")
        }
    }
    Ok(cells)
}

/// For each edge with endpoints u < v, sets the cell of the entry (u, v) to `first[(u, v)]`, and that of the entry
/// (v, u) to `second[(u, v)]`. `vertices` must be all vertices.
fn join_halves<N: CountInteger>(
    cells: &mut [N],
    edges: &Relation,
    vertices: Range<Vertex>,
    [first, second]: [&[N]; 2],
) {
    // Adjacency lists ascend, and so does u. So the entry (v, u) is always the first unfilled one in the list of v, and
    // when u's own turn comes, exactly its entries to smaller vertices are filled.
    let mut first_unfilled = Vec::from_iter(vertices.clone().map(|vertex| edges.entry_range(vertex).start));
    for u in vertices {
        let smaller_count = first_unfilled[u as usize] - edges.entry_range(u).start;
        for (entry, &v) in edges.entry_range(u).zip(edges.neighbors(u)).skip(smaller_count) {
            cells[entry] = first[entry];
            cells[first_unfilled[v as usize]] = second[entry];
            first_unfilled[v as usize] += 1;
        }
    }
}

/// Runs `pass`, and writes the number of homomorphisms for each image of its anchors to `cells`, which must be zero. A
/// table by vertex has one anchor. A table by entry has two, and only its entries (u, v) with u < v are written.
fn count_by_anchor<N: CountInteger>(
    cells: &mut [N],
    indexed_by: IndexedBy,
    store: &TableStore<N>,
    pass: &TreePass,
    context: RunContext,
) -> Result<(), RunError> {
    let data_graph = store.data_graph;
    let context =
        context.fit_to_memory(JOB_NAME, 0, PassEvaluator::<N>::estimated_bytes(data_graph, pass))?;
    let anchor_count = if indexed_by == IndexedBy::Entry { 2 } else { 1 };
    let new_evaluator = || PassEvaluator::new(store, pass, context);
    let fill = |evaluator: &mut PassEvaluator<N>, vertex: Vertex, vertex_cells: &mut [N]| {
        evaluator.for_each_anchor_image(anchor_count, vertex, context, |evaluator, position, weight| {
            vertex_cells[position] = weight * evaluator.root_sum()
        });
    };
    let evaluators = for_each_vertex(data_graph, Some((cells, indexed_by)), context, new_evaluator, fill)?;
    context.measure(|stats| stats.add_steps(evaluators.iter().map(|evaluator| evaluator.steps).sum()));
    Ok(())
}

/// Runs `pass`, and adds the number of homomorphisms for each image of its root to `cells`, which is indexed by vertex.
/// Any anchor can contribute to any cell, so each thread fills a table of its own, and those are added at the end.
fn count_by_root<N: CountInteger>(
    cells: &mut [N],
    anchor_count: usize,
    store: &TableStore<N>,
    pass: &TreePass,
    context: RunContext,
) -> Result<(), RunError> {
    let data_graph = store.data_graph;
    let bytes_per_thread = PassEvaluator::<N>::estimated_bytes(data_graph, pass) + size_of_val(cells);
    let context = context.fit_to_memory(JOB_NAME, 0, bytes_per_thread)?;
    let cell_count = cells.len();
    let new_state = || (PassEvaluator::new(store, pass, context), vec![N::zero(); cell_count]);
    let scatter = |(evaluator, sums): &mut (PassEvaluator<N>, Vec<N>), vertex: Vertex, _: &mut [N]| {
        evaluator.for_each_anchor_image(anchor_count, vertex, context, |evaluator, _, weight| {
            for &(root_image, count) in evaluator.root_vector() {
                sums[root_image as usize] = sums[root_image as usize] + weight * count;
            }
        });
    };
    for (evaluator, sums) in for_each_vertex(data_graph, None, context, new_state, scatter)? {
        cells.iter_mut().zip(sums).for_each(|(cell, sum)| *cell = *cell + sum);
        context.measure(|stats| stats.add_steps(evaluator.steps));
    }
    Ok(())
}

/// Runs `pass`, which must have one anchor, without storing its table. For each pair of distinct images of the anchor
/// and the root, adds the number of homomorphisms, times each of the `coefficients`, to that pair in `totals`.
pub fn credit_pairs<N: CountInteger>(
    store: &TableStore<N>,
    pass: &TreePass,
    coefficients: &OutputCoefficients,
    totals: &mut OutputTotals,
    context: RunContext,
) -> Result<(), RunError> {
    const ANCHOR_COUNT: usize = 1;
    let data_graph = store.data_graph;
    let context =
        context.fit_to_memory(JOB_NAME, 0, PassEvaluator::<N>::estimated_bytes(data_graph, pass))?;
    // The coefficients are keyed by *output*, one requested count. An output's *credit* says in which column of the
    // results, and in which order, a pair is recorded.
    let credits = Vec::from_iter(
        coefficients
            .iter()
            .filter_map(|(&output, &coefficient)| Some((totals.credits[output]?, coefficient))),
    );
    // The first thread takes over the pairs so far, which saves merging them later. The others start with none.
    let earlier_pairs = Mutex::new(std::mem::take(&mut totals.credit_table));
    let new_state = || {
        let evaluator = PassEvaluator::new(store, pass, context);
        let credit_table = std::mem::take(&mut *earlier_pairs.lock().unwrap_or_else(PoisonError::into_inner));
        (evaluator, credit_table)
    };
    let add_pairs =
        |(evaluator, credit_table): &mut (PassEvaluator<N>, CreditTable), u: Vertex, _: &mut [N]| {
            evaluator.for_each_anchor_image(ANCHOR_COUNT, u, context, |evaluator, _, weight| {
                for &(v, count) in evaluator.root_vector().iter().filter(|&&(v, _)| v != u) {
                    for (credit, coefficient) in &credits {
                        credit_table.add(
                            data_graph,
                            credit,
                            [u, v],
                            coefficient.wrapping_mul((weight * count).into()),
                        );
                    }
                }
            });
        };
    for (evaluator, mut credit_table) in for_each_vertex(data_graph, None, context, new_state, add_pairs)? {
        context.measure(|stats| stats.add_steps(evaluator.steps));
        // Merge the smaller table into the larger.
        if credit_table.pair_counts.len() > totals.credit_table.pair_counts.len() {
            std::mem::swap(&mut credit_table, &mut totals.credit_table);
        }
        totals.credit_table.merge(data_graph, &credit_table)?;
    }
    Ok(())
}

/// Calls `work(state, vertex, cells)` in parallel for each vertex of the shard, and returns the state of each thread. A
/// thread gets its state from `new_state`. Fails if the run was cancelled, since vertices may then have been skipped.
///
/// `cells` is the vertex's own slice of `table`: one cell, or one for each of its adjacency entries. Without a table,
/// it is empty.
fn for_each_vertex<N: CountInteger, State: Send>(
    data_graph: &DataGraph,
    table: Option<(&mut [N], IndexedBy)>,
    context: RunContext,
    new_state: impl Fn() -> State + Sync,
    work: impl Fn(&mut State, Vertex, &mut [N]) + Sync,
) -> Result<Vec<State>, RunError> {
    let edges = data_graph.edges();
    // Having no table is like having one of pairs, which stores no cells.
    let (mut unassigned, indexed_by) = table.unwrap_or((&mut [], IndexedBy::Pair));
    let cell_count = |vertices: Range<Vertex>| match indexed_by {
        IndexedBy::Vertex => vertices.len(),
        IndexedBy::Entry => edges.entry_range(vertices.end - 1).end - edges.entry_range(vertices.start).start,
        IndexedBy::Pair => 0,
    };

    // Cut the vertices into chunks with similar numbers of entries. Only one thread ever locks a chunk: the mutex just
    // lets it have the cells mutably.
    let entries_per_chunk = edges.entry_count() / (CHUNKS_PER_THREAD * context.threads);
    let mut chunks = Vec::new();
    let mut start = 0;
    for end in 1..=data_graph.vertex_count() as Vertex {
        let is_last = end as usize == data_graph.vertex_count();
        if is_last || edges.entry_range(end).start - edges.entry_range(start).start > entries_per_chunk {
            let (chunk_cells, rest) = unassigned.split_at_mut(cell_count(start..end));
            chunks.push((start..end, Mutex::new(chunk_cells)));
            unassigned = rest;
            start = end;
        }
    }

    // Chunks depend on the number of threads, which may differ between shards. So every shard visits all chunks, and
    // picks its own vertices from each.
    let scheduler = Scheduler::for_equal_tasks(chunks.len(), context.unsharded());
    scheduler.on_each_thread(|| {
        let mut state = new_state();
        scheduler.new_worker().for_each_root(|chunk| {
            let (vertices, chunk_cells) = &chunks[chunk as usize];
            let mut remaining = &mut chunk_cells.lock().unwrap_or_else(PoisonError::into_inner)[..];
            for vertex in vertices.clone().take_while(|_| !context.is_cancelled()) {
                let (vertex_cells, rest) = remaining.split_at_mut(cell_count(vertex..vertex + 1));
                // The first test saves a division when there is only one shard.
                if context.shard.count == 1 || context.shard.owns(vertex.into()) {
                    work(&mut state, vertex, vertex_cells);
                }
                remaining = rest;
            }
        });
        state
    })
}
