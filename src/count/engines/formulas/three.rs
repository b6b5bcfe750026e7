//! The whole graph's census for k = 3: the triangles, and the wedges that are in none.
//!
//! Each edge is kept only at its end of lower degree. No list is then longer than about √(2m), and a
//! triangle is met once, from its corner of least degree. The graph is not renumbered: that would take
//! longer than the count.

use crate::diagnostic::RunError;
use crate::graph::{Graph, Vertex, VertexSet};
use crate::memory::prefetch;
use crate::numeric::exact::pairs;
use crate::run::{Meter, Root, RunContext, Scheduler, split};

/// The lists are made and searched for this many vertices at a time.
const PIECE: usize = 1 << 12;

/// How many edges ahead the search asks for a list.
const LOOKAHEAD: usize = 12;

/// The induced paths and triangles: G1 and G2.
pub fn census(graph: &Graph, context: RunContext) -> Result<[u128; 2], RunError> {
    let context = context.within_memory(
        "counting the triangles",
        8 * graph.edge_count() + 9 * graph.stored(),
        graph.stored() / 8,
    )?;
    // Degrees need only be compared roughly, and a byte each stays in the cache.
    let class = |degree: usize| {
        if degree < 128 {
            degree as u8
        } else {
            100 + 4 * degree.ilog2() as u8 + (degree >> (degree.ilog2() - 2) & 3) as u8
        }
    };
    let classes: Vec<u8> = graph.vertices().map(|vertex| class(graph.degree(vertex))).collect();
    let firsts = || graph.vertices().step_by(PIECE);
    let (mut spans, mut lists) = (vec![[0u32; 2]; graph.stored()], vec![0; 2 * graph.edge_count()]);
    let sizes = firsts().map(|first| graph.arcs_before(first + PIECE as Vertex) - graph.arcs_before(first));
    context.map(
        firsts().zip(spans.chunks_mut(PIECE)).zip(split(&mut lists, sizes)),
        |((first, spans), lists)| {
            let (offset, mut length) = (graph.arcs_before(first), 0);
            for (vertex, span) in (first..).zip(spans) {
                let (start, own) = (length, (classes[vertex as usize], vertex));
                for &next in graph.neighbors(vertex) {
                    lists[length] = next;
                    length += usize::from(own < (classes[next as usize], next));
                }
                *span = [start, length].map(|place| (offset + place) as u32);
            }
        },
    )?;

    let list =
        |vertex: Vertex| &lists[spans[vertex as usize][0] as usize..spans[vertex as usize][1] as usize];
    let scheduler = Scheduler::flat(firsts().map(|item| Root { item, breadth: 1 }).collect(), context);
    let parts = scheduler.on_each_thread(|| {
        let (mut marks, mut triangles, mut steps) = (VertexSet::new(graph.stored()), 0, 0);
        scheduler.join().for_each_root(|first| {
            for vertex in
                (first..graph.stored() as Vertex).take(PIECE).take_while(|_| !context.is_cancelled())
            {
                list(vertex).iter().for_each(|&next| _ = marks.insert(next));
                for (at, &second) in (spans[vertex as usize][0] as usize..).zip(list(vertex)) {
                    if let Some(&far) = lists.get(at + 2 * LOOKAHEAD) {
                        prefetch(&spans, far as usize);
                        prefetch(&lists, spans[lists[at + LOOKAHEAD] as usize][0] as usize);
                    }
                    steps += list(second).len() + 1;
                    triangles +=
                        list(second).iter().map(|&third| u64::from(marks.contains(third))).sum::<u64>();
                }
                list(vertex).iter().for_each(|&next| marks.remove(next));
            }
        });
        context.measure(|stats| stats.steps(steps));
        u128::from(triangles)
    })?;
    let wedges: u128 = graph.vertices().map(|vertex| u128::from(pairs(graph.degree(vertex) as u64))).sum();
    let triangles: u128 = parts.into_iter().sum();
    Ok([wedges - 3 * triangles, triangles])
}
