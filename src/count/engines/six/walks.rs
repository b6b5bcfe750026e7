//! The two shapes that are two paths of three edges between the same ends.
//!
//! ```text
//!    o - o             o - o
//!   /     \           /     \
//!  u       v         u ----- v
//!   \     /           \     /
//!    o - o             o - o
//!   hexagon           domino
//! ```
//!
//! The square of the number of walks from u to v counts all their maps, one-to-one or not.

use crate::diagnostic::RunError;
use crate::graph::DegreeOrderedGraph;
use crate::run::{Meter, Root, RunContext, Scheduler};
use crate::shape::{Shape, SmallGraph};

/// Each of the two, with its maps into `graph`. They are saturated if they are too many.
pub fn count_maps(graph: &DegreeOrderedGraph, context: RunContext) -> Result<[(Shape, u128); 2], RunError> {
    let vertices = graph.vertex_count();
    let context = context.within_memory("the census", 0, 20 * vertices)?;
    let scheduler =
        Scheduler::flat(graph.vertices().map(|item| Root { item, breadth: 1 }).collect(), context);
    let parts = scheduler.on_each_thread(|| {
        // The walks of two and of three edges from u, and the vertices that have any.
        let (mut two, mut three) = (vec![0u32; vertices], vec![0u64; vertices]);
        let (mut middles, mut ends, mut sums) = (Vec::new(), vec![0; vertices + 1], [0u128; 2]);
        context.measure(|stats| {
            scheduler.join().for_each_root(|u| {
                for &y in graph.neighbors(u).iter().flat_map(|&x| graph.neighbors(x)) {
                    middles.extend((two[y as usize] == 0).then_some(y));
                    two[y as usize] += 1;
                }
                // A pair is met from its larger end. The lists descend, so the others come last in them.
                let mut reached = 0;
                for y in middles.drain(..) {
                    let walks = u64::from(std::mem::take(&mut two[y as usize]));
                    for &v in graph.neighbors(y).iter().rev().take_while(|&&v| v <= u) {
                        stats.step();
                        ends[reached] = v;
                        reached += usize::from(three[v as usize] == 0);
                        three[v as usize] += walks;
                    }
                }
                let maps = |v: u32, walks: u64| u128::from(walks).pow(2) << u8::from(v != u);
                sums[1] = graph
                    .earlier(u)
                    .iter()
                    .map(|&v| maps(v, three[v as usize]))
                    .fold(sums[1], u128::saturating_add);
                sums[0] = ends[..reached]
                    .iter()
                    .map(|&v| maps(v, std::mem::take(&mut three[v as usize])))
                    .fold(sums[0], u128::saturating_add);
            });
        });
        sums
    })?;
    let hexagon = SmallGraph::from_edges(6, false, (0..6).map(|vertex| [vertex, (vertex + 1) % 6]));
    let total = |nth: usize| parts.iter().map(|sums| sums[nth]).fold(0, u128::saturating_add);
    Ok([(Shape::of(hexagon), total(0)), (Shape::of(hexagon.with_edge(0, 3)), total(1))])
}
