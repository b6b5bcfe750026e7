//! Each vertex's class around the current stem, and its number of neighbours of each kind.
//!
//! A *stem* is a connected set of vertices that the search in `stems/` has chosen, starting from a *root*. A *link* is
//! the direction and colours of an edge as one number, counted from 1. The *class* of a vertex is its mask: its colour
//! and its link from each stem vertex. A vertex that is in the stem, excluded or deleted has the *unusable* class
//! instead. The *kind* of a neighbour is its class and the link to it, as one number.
//!
//! With these numbers, `accumulate.rs` counts all paths of two edges through a vertex by adding one row. Consecutive
//! stems differ little, so the table is not rebuilt for each: only a vertex whose class changes updates its neighbours.

use super::sums::{TripleLayout, VECTOR_LANES};
use crate::count::engines::stems::Stem;
use crate::graph::{Link, Vertex};

/// One thread's table. It is empty until the first update.
pub struct DegreesByKind {
    layout: TripleLayout,
    /// The class of each vertex. The unusable class is `layout.class_count`.
    pub classes: Vec<u16>,
    /// The number of usable neighbours, indexed by `vertex * layout.kind_count + kind`.
    pub degrees: Vec<u32>,
    /// For each vertex, a bit for each run of `VECTOR_LANES` kinds in which it has a neighbour. Kept only if the layout is
    /// sparse.
    pub nonzero_vectors: Vec<u64>,
    /// The vertices with smaller ids than this are deleted.
    pub first_remaining: Vertex,
    /// The last stem's vertices and neighbours. Any other remaining vertex has its colour as its class.
    around_last_stem: Vec<Vertex>,
}

impl DegreesByKind {
    pub fn new(layout: TripleLayout) -> Self {
        Self {
            layout,
            classes: Vec::new(),
            degrees: Vec::new(),
            nonzero_vectors: Vec::new(),
            first_remaining: 0,
            around_last_stem: Vec::new(),
        }
    }

    /// Brings the table up to date for `stem`, with all vertices below `first_remaining` deleted. `reversed[link]` is a
    /// link as the other endpoint sees it. All stems must come from one search.
    ///
    /// Returns the number of adjacency entries that were visited.
    pub fn update(&mut self, stem: &Stem<u64>, first_remaining: Vertex, reversed: &[Link]) -> usize {
        let layout = self.layout;
        let unusable = layout.class_count;
        let kinds = layout.kind_count;
        let graph = stem.whole_graph;

        // A class can have changed in three sets: the vertices that were deleted or restored since the last update,
        // those around the last stem, and those around this one.
        let mut deleted_or_restored =
            self.first_remaining.min(first_remaining)..self.first_remaining.max(first_remaining);
        let mut around_last_stem = std::mem::take(&mut self.around_last_stem);
        let around_stem = || stem.vertices[..1].iter().chain(stem.decided).chain(stem.frontier).copied();
        if self.classes.is_empty() {
            // All degrees are zero if all vertices are unusable. The first update starts from there.
            self.classes = vec![unusable as u16; stem.masks.len()];
            self.degrees = vec![0; stem.masks.len() * kinds];
            self.nonzero_vectors = vec![0; stem.masks.len()];
            deleted_or_restored = graph.vertices();
        }

        let mut steps = 0;
        let mut update_vertex = |vertex: Vertex| {
            // The search sets the highest bit in the mask of a vertex that it has chosen or excluded, hence the `min`.
            let new_class = if vertex < first_remaining {
                unusable
            } else {
                stem.masks[vertex as usize].min(unusable as u64) as usize
            };
            let old_class = usize::from(self.classes[vertex as usize]);
            self.classes[vertex as usize] = new_class as u16;
            if old_class == new_class {
                return;
            }
            // An unusable vertex is counted nowhere. It changes class 0 by nothing, which keeps the loops branch-free.
            let class_and_amount = |class: usize| if class < unusable { (class, 1) } else { (0, 0) };
            let (old_class, removed) = class_and_amount(old_class);
            let (new_class, added) = class_and_amount(new_class);
            steps += graph.neighbors(vertex).len();
            let degrees = &mut self.degrees[..];
            if layout.link_count == 1 && !layout.is_sparse() {
                // With one link, a kind is just a class.
                for &neighbor in graph.neighbors(vertex) {
                    let row = &mut degrees[neighbor as usize * kinds..][..kinds];
                    row[old_class] -= removed;
                    row[new_class] += added;
                }
                return;
            }
            for (&neighbor, &link) in
                graph.neighbors(vertex).iter().zip(&stem.entry_links[graph.entry_range(vertex)])
            {
                let row = &mut degrees[neighbor as usize * kinds..][..kinds];
                let link_to_vertex = reversed[usize::from(link)].into();
                let [old_kind, new_kind] =
                    [old_class, new_class].map(|class| layout.kind(class, link_to_vertex));
                row[old_kind] -= removed;
                row[new_kind] += added;
                if layout.is_sparse() {
                    let nonzero = &mut self.nonzero_vectors[neighbor as usize];
                    let old_vector = old_kind / VECTOR_LANES;
                    let is_emptied = row.as_chunks::<VECTOR_LANES>().0[old_vector] == [0; VECTOR_LANES];
                    *nonzero &= !(u64::from(is_emptied) << old_vector);
                    *nonzero |= u64::from(added) << (new_kind / VECTOR_LANES);
                }
            }
        };
        deleted_or_restored
            .chain(around_last_stem.drain(..))
            .chain(around_stem())
            .for_each(&mut update_vertex);

        around_last_stem.extend(around_stem());
        self.around_last_stem = around_last_stem;
        self.first_remaining = first_remaining;
        steps
    }
}
