//! The triangles at each vertex.

use crate::count::engines::triangles::STORE;
use crate::graph::{DegreeOrderedGraph, Link, Vertex};
use crate::memory::declare;
use crate::run::RunContext;

/// A triangle is kept at each of its corners.
pub const BYTES_PER_TRIANGLE: usize = 3 * size_of::<CornerEntry>();

/// The two other vertices, the larger first; and the links to them and from the first to the second, as one number.
#[derive(Clone, Copy, Default)]
pub struct CornerEntry {
    pub others: [Vertex; 2],
    pub links: u32,
}

pub struct Corners {
    starts: Vec<usize>,
    corners: Vec<CornerEntry>,
}

impl Corners {
    /// Those of a `graph` with these `links` for its entries, each of which has its `reversed`. If the run is
    /// cancelled, some are missing.
    pub fn new(graph: &DegreeOrderedGraph, links: &[Link], reversed: &[Link], context: RunContext) -> Self {
        let mut starts = vec![0; graph.vertex_count() + 1];
        for_each_triangle(graph, links, context, |vertices, _| {
            vertices.into_iter().for_each(|vertex| starts[vertex as usize] += 1)
        });
        let count = starts.iter_mut().fold(0, |end, start| {
            *start += end;
            *start
        });
        declare(STORE);
        let (mut corners, base) = (vec![CornerEntry::default(); count], reversed.len() as u32 - 1);
        // They come by rising first vertex, and are filled in from the end.
        for_each_triangle(graph, links, context, |[a, b, c], [ab, ac, cb]| {
            let back = |link: Link| reversed[usize::from(link)];
            for (vertex, others, links) in [
                (b, [c, a], [back(cb), back(ab), back(ac)]),
                (c, [b, a], [cb, back(ac), back(ab)]),
                (a, [c, b], [ac, ab, cb]),
            ] {
                starts[vertex as usize] -= 1;
                corners[starts[vertex as usize]] = CornerEntry {
                    others,
                    links: links.into_iter().fold(0, |all, link| all * base + u32::from(link) - 1),
                };
            }
        });
        Self { starts, corners }
    }

    /// Those at `vertex`, by falling first vertex.
    #[inline(always)]
    pub fn at(&self, vertex: Vertex) -> &[CornerEntry] {
        &self.corners[self.starts[vertex as usize]..self.starts[vertex as usize + 1]]
    }
}

/// Shows `visit` the ascending vertices a, b, c of each triangle, by rising a, and the links ab, ac and cb.
fn for_each_triangle(
    graph: &DegreeOrderedGraph,
    links: &[Link],
    context: RunContext,
    mut visit: impl FnMut([Vertex; 3], [Link; 3]),
) {
    let (mut from_first, mut found) = (vec![0; graph.vertex_count()], Vec::new());
    for a in graph.vertices().take_while(|_| !context.is_cancelled()) {
        let later = || graph.later(a).iter().zip(&links[graph.span(a)]);
        later().for_each(|(&next, &link)| from_first[next as usize] = link);
        // The earlier neighbours are few, where the later ones can be many.
        for (&c, &ac) in later() {
            let (earlier, mut count) = (graph.earlier(c), 0);
            found.resize(found.len().max(earlier.len()), 0);
            for (nth, &b) in earlier.iter().enumerate().take_while(|&(_, &b)| b > a) {
                found[count] = nth;
                count += usize::from(from_first[b as usize] != 0);
            }
            let back = &links[graph.span(c).end - earlier.len()..];
            found[..count].iter().for_each(|&nth| {
                visit([a, earlier[nth], c], [from_first[earlier[nth] as usize], ac, back[nth]])
            });
        }
        later().for_each(|(&next, _)| from_first[next as usize] = 0);
    }
}
