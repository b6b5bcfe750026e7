//! Counting the cliques of a graph, for a range of sizes in one pass.
//!
//! Each clique is counted once, at its vertex with the largest id, the *root*. The rest of the clique lies among the
//! root's *earlier* neighbours, those with smaller ids. Vertices are numbered by descending degree, so a graph with m
//! edges has at most about √(2m) earlier neighbours at any vertex.
//!
//! This file builds the adjacency matrix of those neighbours for each root. [`PivotCliqueCounter`] counts the cliques
//! in it without visiting each, by pivoting (Jain and Seshadhri, *The Power of Pivoting for Exact Clique Counting*).
//! The callers are the planner, for a question about cliques, and the census of six vertices in `six/`.

use std::ops::RangeInclusive;

use crate::diagnostic::RunError;
use crate::graph::Graph;
use crate::graph::{DegreeOrderedGraph, Vertex};
use crate::matching::{PivotCliqueCounter, matrix_row_words};
use crate::numeric::exact::SATURATED;
use crate::run::{Meter, Root, RunContext, Scheduler};

/// Returns the number of cliques of each of the `sizes`, which must begin at 2 or more. The counts saturate. A shard
/// (one part of a divided run) counts only the cliques of its own roots.
///
/// The result begins with the smallest size, but may be shorter than `sizes`: it omits the sizes for which no vertex
/// has enough earlier neighbours.
pub fn count(
    graph: &DegreeOrderedGraph,
    sizes: RangeInclusive<usize>,
    context: RunContext,
) -> Result<Vec<u128>, RunError> {
    let smallest = *sizes.start();
    debug_assert!(smallest >= 2);
    let roots = graph.vertices().map(|vertex| Root {
        item: vertex,
        estimated_children: graph.earlier_neighbors(vertex).len() as u32,
    });
    let roots = Vec::from_iter(roots.filter(|root| root.estimated_children as usize + 1 >= smallest));
    let max_rows = roots.iter().map(|root| root.estimated_children as usize).max().unwrap_or(0);
    let largest = (*sizes.end()).min(max_rows + 1);

    // The matrix has a bit for each pair. Four times that allows for padded rows and for the search's submatrices.
    let matrix_bytes = max_rows * max_rows / 2;
    let bytes_per_thread = size_of::<u32>() * graph.vertex_count() + matrix_bytes;
    let context = context.fit_to_memory("counting the cliques", 0, bytes_per_thread)?;

    let scheduler = Scheduler::flat(roots, context);
    let searches = scheduler.on_each_thread(|| {
        let mut search = PivotCliqueCounter::new(smallest..=largest, context);
        let mut columns = vec![0; graph.vertex_count()];
        let mut matrix = Vec::new();
        scheduler.new_worker().for_each_root(|root| {
            fill_matrix(&mut matrix, graph, root, &mut columns);
            // The search starts with one vertex in every clique, the root, and with no optional (pivot) vertices.
            search.count_in_matrix(&matrix, graph.earlier_neighbors(root).len(), (1, 0));
        });
        context.measure(|stats| stats.add_steps(search.steps));
        search
    })?;
    let mut counts = vec![0u128; (largest + 1).saturating_sub(smallest)];
    for mut search in searches {
        search.drain_into(&mut counts);
    }
    context.check_cancelled().map(|()| counts)
}

/// Returns the number of cliques of each of the `sizes` in `graph`, or only of those that have the vertex `containing`.
/// The sizes must be at least 3. Fails if a count overflows.
pub fn count_containing(
    graph: &Graph,
    sizes: RangeInclusive<usize>,
    containing: Option<Vertex>,
    context: RunContext,
) -> Result<Vec<u128>, RunError> {
    let (smallest, largest) = (*sizes.start(), *sizes.end());
    let mut counts = match containing {
        None => count(&DegreeOrderedGraph::whole(graph, context)?, sizes.clone(), context)?,
        Some(vertex) if vertex as usize >= graph.stored_count() => Vec::new(),
        // The rest of such a clique is a clique among the vertex's neighbours.
        Some(vertex) => {
            let neighborhood = graph.induced(graph.neighbors(vertex), context)?;
            count(&DegreeOrderedGraph::whole(&neighborhood, context)?, smallest - 1..=largest - 1, context)?
        }
    };
    counts.resize(sizes.count(), 0);
    if counts.contains(&SATURATED) { Err(RunError::Overflow) } else { Ok(counts) }
}

/// Overwrites `matrix` with the adjacency matrix of the earlier neighbours of `root`, as one bit set for each row.
///
/// `columns` is scratch space that must hold a zero for every vertex, and is left so.
fn fill_matrix(matrix: &mut Vec<u64>, graph: &DegreeOrderedGraph, root: Vertex, columns: &mut [u32]) {
    let members = graph.earlier_neighbors(root);
    let words_per_row = matrix_row_words(members.len());
    matrix.clear();
    matrix.resize(members.len() * words_per_row, 0);
    // A member gets one more than its column, so that 0 stands for any other vertex.
    (1..).zip(members).for_each(|(column, &member)| columns[member as usize] = column);
    for (row, &member) in members.iter().enumerate() {
        for &neighbor in graph.earlier_neighbors(member) {
            // Branch-free: a neighbour that is no member ORs a zero bit into column 0.
            let column = columns[neighbor as usize].saturating_sub(1) as usize;
            let bit = u64::from(columns[neighbor as usize] != 0);
            matrix[row * words_per_row + column / 64] |= bit << (column % 64);
            matrix[column * words_per_row + row / 64] |= bit << (row % 64);
        }
    }
    members.iter().for_each(|&member| columns[member as usize] = 0);
}
