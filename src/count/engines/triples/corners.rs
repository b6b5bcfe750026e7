//! An index of the triangles at each vertex, in CSR form. Each triangle is stored three times, once for each corner.
//!
//! `accumulate.rs` counts the triangles at a vertex by their *links*: the direction and colours of an edge as one
//! number, counted from 1, as seen from one endpoint. Its search deletes vertices in ascending order. So a vertex's
//! triangles are sorted by descending smallest vertex, and those that have lost a corner form a suffix.

use crate::count::engines::triangle_budget::STORING_TRIANGLES;
use crate::graph::{DegreeOrderedGraph, Link, Vertex};
use crate::memory::set_allocation_purpose;
use crate::run::RunContext;

/// The memory that the index takes for one triangle.
pub const BYTES_PER_TRIANGLE: usize = 3 * size_of::<CornerEntry>();

/// A triangle as seen from one corner, its first vertex.
#[derive(Clone, Copy, Default)]
pub struct CornerEntry {
    /// The second and the third vertex. The second has the larger id.
    pub others: [Vertex; 2],
    /// Three digits, each a link minus 1, whose base is the number of links. From the highest, they are the links first
    /// to second, first to third, and second to third.
    pub packed_links: u32,
}

/// The triangles at each vertex. All threads share one copy.
pub struct CornerIndex {
    /// The triangles at vertex v are `entries[starts[v]..starts[v + 1]]`.
    starts: Vec<usize>,
    entries: Vec<CornerEntry>,
}

impl CornerIndex {
    /// Indexes the triangles of `graph`. If the run is cancelled, some are missing.
    ///
    /// `entry_links[i]` is the link of adjacency entry i (an index into the concatenated adjacency lists), and is never
    /// 0. `reversed[link]` is that link as the other endpoint sees it, and has an entry for 0 too.
    pub fn new(
        graph: &DegreeOrderedGraph,
        entry_links: &[Link],
        reversed: &[Link],
        context: RunContext,
    ) -> Self {
        debug_assert_eq!(entry_links.len(), graph.entries().len());
        // The first pass counts, and leaves `starts[v]` at the end of the range of v.
        let mut starts = vec![0; graph.vertex_count() + 1];
        for_each_triangle(graph, entry_links, context, |vertices, _| {
            vertices.into_iter().for_each(|vertex| starts[vertex as usize] += 1)
        });
        let mut entry_count = 0;
        for start in &mut starts {
            entry_count += *start;
            *start = entry_count;
        }

        // Names the next allocation, in case it fails.
        set_allocation_purpose(STORING_TRIANGLES);
        let mut entries = vec![CornerEntry::default(); entry_count];
        let base = reversed.len() as u32 - 1;
        // The second pass fills each range from its end, which reverses the order and moves `starts[v]` to the start.
        for_each_triangle(graph, entry_links, context, |[a, b, c], [a_to_b, a_to_c, c_to_b]| {
            let reverse = |link: Link| reversed[usize::from(link)];
            for (corner, others, links) in [
                (b, [c, a], [reverse(c_to_b), reverse(a_to_b), reverse(a_to_c)]),
                (c, [b, a], [c_to_b, reverse(a_to_c), reverse(a_to_b)]),
                (a, [c, b], [a_to_c, a_to_b, c_to_b]),
            ] {
                let packed_links =
                    links.into_iter().fold(0, |packed, link| packed * base + u32::from(link) - 1);
                starts[corner as usize] -= 1;
                entries[starts[corner as usize]] = CornerEntry { others, packed_links };
            }
        });
        Self { starts, entries }
    }

    /// Returns the triangles at `vertex`, in descending order of the smallest of their three vertices.
    #[inline(always)]
    pub fn triangles_at(&self, vertex: Vertex) -> &[CornerEntry] {
        &self.entries[self.starts[vertex as usize]..self.starts[vertex as usize + 1]]
    }
}

/// Calls `visit` for each triangle a < b < c, by ascending a, with `[a, b, c]` and the links a to b, a to c and c to b.
/// Stops early if the run is cancelled.
///
/// An adjacency list is descending, so a vertex's `later` neighbours (larger ids) come before its `earlier` ones.
fn for_each_triangle(
    graph: &DegreeOrderedGraph,
    entry_links: &[Link],
    context: RunContext,
    mut visit: impl FnMut([Vertex; 3], [Link; 3]),
) {
    // The link from a to each of its later neighbours, and 0 for all other vertices.
    let mut link_from_a = vec![0; graph.vertex_count()];
    // The positions, among the earlier neighbours of c, of those that close a triangle.
    let mut hits = Vec::new();
    for a in graph.vertices().take_while(|_| !context.is_cancelled()) {
        let later_entries = || graph.later_neighbors(a).iter().zip(&entry_links[graph.entry_range(a)]);
        later_entries().for_each(|(&neighbor, &link)| link_from_a[neighbor as usize] = link);
        // Ids go by descending degree, so earlier neighbours are few, where later ones can be many. Hence the inner
        // loop looks for b among those of c.
        for (&c, &a_to_c) in later_entries() {
            let earlier = graph.earlier_neighbors(c);
            hits.resize(hits.len().max(earlier.len()), 0);
            // A branch-free filter: always write, and advance only on a hit.
            let mut hit_count = 0;
            for (position, &b) in earlier.iter().enumerate().take_while(|&(_, &b)| b > a) {
                hits[hit_count] = position;
                hit_count += usize::from(link_from_a[b as usize] != 0);
            }
            let links_to_earlier = &entry_links[graph.entry_range(c).end - earlier.len()..];
            for &position in &hits[..hit_count] {
                let b = earlier[position];
                visit([a, b, c], [link_from_a[b as usize], a_to_c, links_to_earlier[position]]);
            }
        }
        later_entries().for_each(|(&neighbor, _)| link_from_a[neighbor as usize] = 0);
    }
}
