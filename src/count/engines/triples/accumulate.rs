//! The inner loops of the engine: adding the triples of vertices around one stem to its [`TripleSums`].
//!
//! A *stem* is a connected set of k - 3 vertices. A vertex that may still be added is on the *frontier* if it is
//! adjacent to the stem, and *outside* if not; all others are *unusable*. A *link* is the direction and colours of an
//! edge as one number, counted from 1. A vertex's *class* numbers its colour and its links from the stem: first come
//! the classes outside, then those of the frontier, and last the unusable class. The *kind* of a neighbour is
//! `class * link_count + link - 1`. A *wedge* is a path of two edges.
//!
//! The sums are arrays in which a triple is counted whatever further edges it has:
//!
//! | array | indexes | counts |
//! | --- | --- | --- |
//! | `triples` | `[a][b][c]`, a ≤ b ≤ c | three frontier vertices of these classes |
//! | `edges` | `[a][kind]` | an edge from a frontier vertex of class a |
//! | `edges_and_vertices` | `[a][c][kind]` | such an edge, and any frontier vertex of class c |
//! | `wedges` | `[middle class][first kind][second kind]` | a vertex and two neighbours, perhaps the same |
//! | `triangles` | `[a][second class][third class][three links]` | a triangle at a frontier vertex of class a |
//!
//! Only the triangles are visited one by one. Each vertex has a row with its number of neighbours of each kind, so all
//! wedges that begin with one edge take one vector addition. The other sums are products of the sizes of classes.
//! `counter.rs` calls [`add_stem`] for each stem, and `solver.rs` later corrects for all that is counted twice.

use super::corners::CornerIndex;
use super::degrees::DegreesByKind;
use super::sums::{TripleLayout, TripleSums, VECTOR_LANES};
use crate::count::engines::stems::{Stem, StemWork};
use crate::graph::{Link, Vertex};
use crate::numeric::bit_positions;
use crate::numeric::exact::{pairs, triples};

/// A stem, with all that is read in order to count around it.
#[derive(Clone, Copy)]
pub struct StemInputs<'a, 'b> {
    pub stem: &'a Stem<'b, u64>,
    /// Each vertex's class, and its row of usable neighbours by kind. Must be up to date for `stem`.
    pub degrees: &'a DegreesByKind,
    pub corners: &'a CornerIndex,
    /// Each link as the other endpoint sees it.
    pub reversed: &'a [Link],
}

/// Scratch space for the totals of one frontier by class. `sizes` and `edges` are all zero between stems.
pub struct FrontierTotals {
    /// The number of frontier vertices of each class.
    sizes: Vec<u32>,
    /// `[class][kind]`: the number of edges from the frontier vertices of each class.
    edges: Vec<u32>,
    /// The classes that occur on the frontier, ascending.
    classes: Vec<usize>,
}

impl FrontierTotals {
    pub fn new(layout: TripleLayout) -> Self {
        Self {
            sizes: vec![0; layout.class_count],
            edges: vec![0; layout.class_count * layout.kind_count],
            classes: Vec::new(),
        }
    }
}

/// Adds the triples around a stem to `sums`. All arguments must have been made for this `layout`.
///
/// The commonest layouts, those without colours, get a copy of the loops in which all sizes are constants.
#[multiversion::multiversion(targets("x86_64+avx2"))]
pub fn add_stem(
    layout: TripleLayout,
    sums: &mut TripleSums,
    totals: &mut FrontierTotals,
    inputs: StemInputs,
) -> StemWork {
    match (layout.class_count, layout.outside_classes, layout.link_count) {
        // Undirected, with k = 6 and k = 7.
        (8, 1, 1) => add_stem_inlined(TripleLayout::with_sizes(8, 1, 1), sums, totals, inputs),
        (16, 1, 1) => add_stem_inlined(TripleLayout::with_sizes(16, 1, 1), sums, totals, inputs),
        // Directed, with k from 4 to 6.
        (4, 1, 3) => add_stem_inlined(TripleLayout::with_sizes(4, 1, 3), sums, totals, inputs),
        (16, 1, 3) => add_stem_inlined(TripleLayout::with_sizes(16, 1, 3), sums, totals, inputs),
        (64, 1, 3) => add_stem_inlined(TripleLayout::with_sizes(64, 1, 3), sums, totals, inputs),
        _ => add_stem_inlined(layout, sums, totals, inputs),
    }
}

/// The body of [`add_stem`]. This function and all below it are inlined, so that a constant `layout` reaches their
/// loops.
#[inline(always)]
fn add_stem_inlined(
    layout: TripleLayout,
    sums: &mut TripleSums,
    totals: &mut FrontierTotals,
    inputs: StemInputs,
) -> StemWork {
    let Stem { frontier, weight, .. } = *inputs.stem;
    let vertex_classes = &inputs.degrees.classes[..];
    totals.classes.clear();
    frontier.iter().for_each(|&vertex| totals.sizes[usize::from(vertex_classes[vertex as usize])] += 1);
    totals
        .classes
        .extend((layout.outside_classes..layout.class_count).filter(|&class| totals.sizes[class] > 0));

    let before = OutsideTotals::read(layout, sums, &totals.classes);
    sums.has_counts = true;
    let (exit_pairs, steps) = add_wedges_and_triangles(layout, sums, &mut totals.edges, inputs);
    let exits = add_class_products(layout, sums, totals, weight as u32);
    let after = OutsideTotals::read(layout, sums, &totals.classes);

    // The rest only derives the number of graphlets, for the progress display. An *exit* is an edge from the frontier
    // to the outside.
    let returning_wedges = after.returning_wedges.wrapping_sub(before.returning_wedges) / weight;
    let outward_wedges = after.outward_wedges.wrapping_sub(before.outward_wedges) / weight;
    let outward_triangles = after.outward_triangles.wrapping_sub(before.outward_triangles) / weight;
    let frontier_size = frontier.len() as u64;
    // An exit and another frontier vertex. If both vertices have an exit to the same vertex, that is counted twice.
    let two_on_frontier = exits * (frontier_size - 1) - (returning_wedges - exits) / 2;
    // Two exits from one vertex, or a path outward. A triangle is one such pair, and two such paths.
    let one_on_frontier = exit_pairs + outward_wedges - 2 * outward_triangles;
    let graphlets = triples(frontier_size) + u128::from(two_on_frontier) + u128::from(one_on_frontier);
    StemWork { graphlets: (graphlets * u128::from(weight)).try_into().unwrap_or(u64::MAX), steps }
}

/// Adds the wedges and triangles at each frontier vertex to `sums`, and its edges to `frontier_edges`.
///
/// Returns the number of pairs of outside neighbours of a frontier vertex, and the number of steps.
#[inline(always)]
fn add_wedges_and_triangles(
    layout: TripleLayout,
    sums: &mut TripleSums,
    frontier_edges: &mut [u32],
    inputs: StemInputs,
) -> (u64, usize) {
    let StemInputs { stem, degrees, corners, reversed } = inputs;
    let links = layout.link_count;
    let kinds = layout.kind_count;
    // The kinds below this are those of the neighbours outside.
    let outside_kinds = layout.outside_classes * links;
    let classes_with_unusable = layout.class_count + 1;
    let is_sparse = layout.is_sparse();
    let vertex_classes = &degrees.classes[..];
    let all_degrees = &degrees.degrees[..];
    let first_remaining = degrees.first_remaining;
    let class_of = |vertex: Vertex| usize::from(vertex_classes[vertex as usize]);
    let degrees_of = |vertex: Vertex| &all_degrees[vertex as usize * kinds..][..kinds];

    let mut exit_pairs = 0;
    let mut steps = 0;
    for &vertex in stem.frontier {
        let class = class_of(vertex);
        let vertex_degrees = degrees_of(vertex);
        steps += stem.neighbors(vertex).len() + 1;
        let class_edges = &mut frontier_edges[class * kinds..][..kinds];
        let add_degrees =
            |sums: &mut [u32], row: &[u32]| sums.iter_mut().zip(row).for_each(|(sum, degree)| *sum += degree);
        if is_sparse {
            let vectors = degrees.nonzero_vectors[vertex as usize];
            if vectors == 0 {
                continue;
            }
            for start in bit_positions(vectors).map(|index| index * VECTOR_LANES) {
                add_degrees(
                    &mut class_edges[start..][..VECTOR_LANES],
                    &vertex_degrees[start..][..VECTOR_LANES],
                );
            }
        } else {
            add_degrees(class_edges, vertex_degrees);
        }

        // The wedges with `vertex` in the middle and both ends outside.
        for (first_kind, &first_degree) in vertex_degrees[..outside_kinds].iter().enumerate() {
            let row = &mut sums.wedges.row_mut(class * kinds + first_kind, kinds, is_sparse)[..outside_kinds];
            row.iter_mut().zip(vertex_degrees).for_each(|(sum, &second_degree)| {
                *sum += stem.weight * u64::from(first_degree) * u64::from(second_degree)
            });
        }
        exit_pairs += pairs(vertex_degrees[..outside_kinds].iter().sum::<u32>().into());

        // The wedges with `vertex` as their first end.
        for (&middle, &link) in stem.neighbors(vertex).iter().zip(stem.links(vertex)) {
            let link_to_vertex = if links == 1 { 1 } else { usize::from(reversed[usize::from(link)]) };
            let row = class_of(middle) * kinds + layout.kind(class, link_to_vertex);
            if !is_sparse {
                add_scaled_row(
                    sums.wedges.row_mut(row, kinds, false),
                    degrees_of(middle),
                    stem.weight as u32,
                );
            } else if class_of(middle) < layout.class_count {
                let wedges = sums.wedges.row_mut(row, kinds, true);
                let vectors = degrees.nonzero_vectors[middle as usize];
                add_scaled_vectors(wedges, degrees_of(middle), vectors, stem.weight as u32);
            }
        }

        for corner in corners.triangles_at(vertex) {
            let [second, third] = corner.others;
            // The search has deleted the ids below `first_remaining`. The triangles with such a vertex come last, and
            // `third` is the smaller of the two.
            if third < first_remaining {
                break;
            }
            steps += 1;
            let packed_links = if links == 1 { 0 } else { corner.packed_links as usize };
            let row =
                (class * classes_with_unusable + class_of(second)) * classes_with_unusable + class_of(third);
            let count = &mut sums.triangles.row_mut(row, links.pow(3), is_sparse)[packed_links];
            // The counters of the unusable class have no bound.
            *count = count.wrapping_add(stem.weight);
        }
    }
    (exit_pairs, steps)
}

/// Adds the sums that follow from the `totals` alone, times `weight`: `edges`, `edges_and_vertices` and `triples`. Resets the totals'
/// `sizes` and `edges`. Returns the number of edges from the frontier to the outside.
#[inline(always)]
fn add_class_products(
    layout: TripleLayout,
    sums: &mut TripleSums,
    totals: &mut FrontierTotals,
    weight: u32,
) -> u64 {
    let FrontierTotals { sizes, edges, classes } = totals;
    let class_count = layout.class_count;
    let kinds = layout.kind_count;
    let outside_kinds = layout.outside_classes * layout.link_count;
    let mut exits = 0;
    for (a_index, &a) in classes.iter().enumerate() {
        let edges_from_a = &mut edges[a * kinds..][..kinds];
        exits += edges_from_a[..outside_kinds].iter().map(|&count| u64::from(count)).sum::<u64>();
        add_scaled_row(&mut sums.edges[a * kinds..], edges_from_a, weight);
        for &c in classes.iter() {
            let row = sums.edges_and_vertices.row_mut(a * class_count + c, kinds, layout.is_sparse());
            match sizes[c].checked_mul(weight) {
                Some(factor) => add_scaled_row(row, edges_from_a, factor),
                None => {
                    let factor = u64::from(sizes[c]) * u64::from(weight);
                    row.iter_mut()
                        .zip(&*edges_from_a)
                        .for_each(|(sum, &edges)| *sum += factor * u64::from(edges));
                }
            }
        }
        edges_from_a.fill(0);

        let size = |class: usize| u64::from(sizes[class]);
        for (b_index, &b) in classes.iter().enumerate().skip(a_index) {
            let row = sums.triples.row_mut(a * class_count + b, class_count, layout.is_sparse());
            let ab_pairs =
                u128::from(weight) * u128::from(if a == b { pairs(size(a)) } else { size(a) * size(b) });
            // The third vertex is of class b too, or of a later class c.
            let abb_triples =
                if a == b { triples(size(a)) } else { u128::from(size(a)) * u128::from(pairs(size(b))) };
            row[b] += u128::from(weight) * abb_triples;
            classes[b_index + 1..].iter().for_each(|&c| row[c] += ab_pairs * u128::from(size(c)));
        }
    }
    classes.iter().for_each(|&class| sizes[class] = 0);
    exits
}

/// Adds `factor` times `row` to the start of `sums`. The length of `row` must be a multiple of [`VECTOR_LANES`].
#[inline(always)]
fn add_scaled_row(sums: &mut [u64], row: &[u32], factor: u32) {
    debug_assert!(row.len().is_multiple_of(VECTOR_LANES));
    for (sum_vector, row_vector) in sums.as_chunks_mut().0.iter_mut().zip(row.as_chunks().0) {
        add_scaled_vector(sum_vector, *row_vector, factor);
    }
}

/// Like [`add_scaled_row`], but adds only the runs of [`VECTOR_LANES`] counters whose bit is set in `vectors`.
#[inline(always)]
fn add_scaled_vectors(sums: &mut [u64], row: &[u32], vectors: u64, factor: u32) {
    for index in bit_positions(vectors) {
        add_scaled_vector(&mut sums.as_chunks_mut().0[index], row.as_chunks().0[index], factor);
    }
}

/// Working on a local copy lets the compiler use one vector instruction. The addition wraps, since the counters of the unusable
/// class have no bound.
#[inline(always)]
fn add_scaled_vector(sums: &mut [u64; VECTOR_LANES], values: [u32; VECTOR_LANES], factor: u32) {
    let mut updated = *sums;
    for lane in 0..VECTOR_LANES {
        updated[lane] = updated[lane].wrapping_add(u64::from(values[lane]) * u64::from(factor));
    }
    *sums = updated;
}

/// Wrapping totals over those counters that involve the outside. The sums hold many stems, so one stem's part is the
/// difference between the totals after and before it.
#[derive(Default)]
struct OutsideTotals {
    /// The wedges frontier-outside-frontier: in both orders, and also those that end where they begin.
    returning_wedges: u64,
    /// The wedges frontier-outside-outside.
    outward_wedges: u64,
    /// The triangles with one corner on the frontier and two outside.
    outward_triangles: u64,
}

impl OutsideTotals {
    /// Totals the counters whose first vertex has one of the `frontier_classes`.
    #[inline(always)]
    fn read(layout: TripleLayout, sums: &TripleSums, frontier_classes: &[usize]) -> Self {
        let classes_with_unusable = layout.class_count + 1;
        let outside = layout.outside_classes;
        let links = layout.link_count;
        let kinds = layout.kind_count;
        let sum = |counters: &[u64]| counters.iter().fold(0, |sum: u64, &count| sum.wrapping_add(count));
        let mut totals = Self::default();
        // `second` is the class of a wedge's middle, or of a triangle's second corner.
        for (&first, second) in
            frontier_classes.iter().flat_map(|first| (0..outside).map(move |c| (first, c)))
        {
            for first_kind in first * links..(first + 1) * links {
                let row = sums.wedges.row(second * kinds + first_kind, kinds, layout.is_sparse());
                let (to_outside, to_frontier) = row.split_at_checked(outside * links).unwrap_or_default();
                totals.returning_wedges = totals.returning_wedges.wrapping_add(sum(to_frontier));
                totals.outward_wedges = totals.outward_wedges.wrapping_add(sum(to_outside));
            }
            for third in 0..outside {
                let row = (first * classes_with_unusable + second) * classes_with_unusable + third;
                let triangles = sums.triangles.row(row, links.pow(3), layout.is_sparse());
                totals.outward_triangles = totals.outward_triangles.wrapping_add(sum(triangles));
            }
        }
        totals
    }
}
