//! Counting the cliques of a graph. Each is met at its vertex with the largest id, by pivoting in the small matrix of that
//! one's earlier neighbours.

use std::ops::RangeInclusive;

use crate::diagnostic::RunError;
use crate::graph::{DegreeOrderedGraph, Vertex};
use crate::matching::{Pivots, words_for};
use crate::run::{Meter, Root, RunContext, Scheduler};

/// The cliques of each of the `sizes`, which begin at 2 or more, up to the largest that there could be.
pub fn count(
    graph: &DegreeOrderedGraph,
    sizes: RangeInclusive<usize>,
    context: RunContext,
) -> Result<Vec<u128>, RunError> {
    let roots = graph.vertices().map(|item| Root { item, breadth: graph.earlier(item).len() as u32 });
    let roots = Vec::from_iter(roots.filter(|root| root.breadth as usize + 1 >= *sizes.start()));
    let widest = roots.iter().map(|root| root.breadth as usize).max().unwrap_or(0);
    let (smallest, largest) = (*sizes.start(), (*sizes.end()).min(widest + 1));
    let context =
        context.within_memory("counting the cliques", 0, 4 * graph.vertex_count() + widest * widest / 2)?;
    let scheduler = Scheduler::flat(roots, context);
    let parts = scheduler.on_each_thread(|| {
        let mut search = Pivots::new(smallest..=largest, context);
        let (mut columns, mut matrix) = (vec![0; graph.vertex_count()], Vec::new());
        scheduler.join().for_each_root(|last| {
            fill(&mut matrix, graph, last, &mut columns);
            search.among_all(&matrix, graph.earlier(last).len(), (1, 0));
        });
        context.measure(|stats| stats.steps(search.steps));
        search
    })?;
    let mut counts = vec![0u128; (largest + 1).saturating_sub(smallest)];
    parts.into_iter().for_each(|mut search| search.drain_into(&mut counts));
    context.check().map(|()| counts)
}

/// Makes the `matrix` that of the earlier neighbours of `last`. The `columns` are scratch space, all zero.
fn fill(matrix: &mut Vec<u64>, graph: &DegreeOrderedGraph, last: Vertex, columns: &mut [u32]) {
    let (earlier, words) = (graph.earlier(last), words_for(graph.earlier(last).len()));
    matrix.clear();
    matrix.resize(earlier.len() * words, 0);
    (1..).zip(earlier).for_each(|(column, &next)| columns[next as usize] = column);
    for (row, &vertex) in earlier.iter().enumerate() {
        for &next in graph.earlier(vertex) {
            let (column, bit) =
                (columns[next as usize].saturating_sub(1) as usize, u64::from(columns[next as usize] != 0));
            matrix[row * words + column / 64] |= bit << (column % 64);
            matrix[column * words + row / 64] |= bit << (row % 64);
        }
    }
    earlier.iter().for_each(|&next| columns[next as usize] = 0);
}
