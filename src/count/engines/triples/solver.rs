//! Turning the sums around a stem into counts of graphlets, by inclusion and exclusion.
//!
//! A *stem* is a connected set of k - 3 vertices, and a triple of further vertices completes it to a graphlet, a
//! connected induced subgraph. A usable vertex is on the *frontier* if it is adjacent to the stem, and *outside* if
//! not. Its *class* is its *mask*: its colour, and its link from each stem vertex. A *link* is the direction and
//! colours of an edge as one number, or 0 for no edge. The *kind* of a neighbour is its class and the link to it.
//!
//! Each counter of [`TripleSums`] counts the triples of given classes that have *at least* some set E of edges. The
//! counter is added to the graph with exactly the edges K, for each subset K of E, with the sign (-1)^|E - K|. A triple
//! whose true edges are T is in the counter of every subset E of T, and its signs cancel unless K = T. For example:
//!
//! ```text
//!   triples with exactly the edges ab and ac  =  those with at least ab and ac  -  triangles
//! ```
//!
//! A graph that is not connected is skipped. All its subsets of edges are disconnected too, so the counters for such an
//! E need not exist. Every other graph is mapped to a *key*, such as its shape, and the counts are summed by key.

use std::hash::Hash;

use foldhash::HashMap;
use indexmap::IndexMap;

use super::sums::{TripleLayout, TripleSums};
use crate::count::engines::induced::signed_subsets;
use crate::graph::{Link, MarkEncoding, Vertex};
use crate::shape::{Classifier, ColoredSmallGraph};

/// The sums count a triple one, two or three times over, and may spread those over several counters. So that each
/// counter can be divided exactly, the counts are kept in sixths.
const SIXTHS: i128 = 6;

/// The memory that each thread's classifier may take.
const CLASSIFIER_BYTES: usize = 64 << 20;

/// The cache of keys is emptied at this size, which takes about 100 MB.
const MAX_CACHED_TRIPLE_TYPES: usize = 7 << 18;

/// Stands in place of a key's index for a set of edges that is skipped.
const NO_KEY: u32 = u32::MAX;

/// The result of one thread.
pub struct KeyedCounts<K> {
    /// The distinct keys. Some may have no count.
    pub keys: Vec<K>,
    /// `(root, index in keys, number of graphlets)`, where a root and key may repeat. The root is the vertex that was
    /// passed to [`TripleSolver::flush`].
    pub counts: Vec<(Vertex, u32, u128)>,
}

/// What one counter counts: three vertices of these classes with at least these edges.
#[derive(Clone, Copy)]
struct TripleType {
    classes: [usize; 3],
    /// The links first to second, first to third, and second to third. Where one is 0, that pair may or may not be an
    /// edge.
    links: [usize; 3],
}

impl TripleType {
    /// Renumbers the three vertices by ascending class, so that fewer types need classifying. `reversed[link]` is a link as
    /// the other endpoint sees it.
    fn sorted_by_class(self, reversed: &[Link]) -> Self {
        let Self { classes: [mut a, mut b, mut c], links: [mut ab, mut ac, mut bc] } = self;
        let reverse = |link: usize| usize::from(reversed[link]);
        if a > b {
            (a, b, ab, ac, bc) = (b, a, reverse(ab), bc, ac);
        }
        if b > c {
            (b, c, ab, ac, bc) = (c, b, ac, ab, reverse(bc));
        }
        if a > b {
            (a, b, ab, ac, bc) = (b, a, reverse(ab), bc, ac);
        }
        Self { classes: [a, b, c], links: [ab, ac, bc] }
    }
}

/// One thread's solver.
pub struct TripleSolver<K> {
    /// Computes the key of a graphlet, whose vertices are those of the stem and then the triple.
    key_of: fn(&ColoredSmallGraph, &mut Classifier) -> K,
    classifier: Classifier,
    /// Every key so far, with its count in sixths since the last flush. A count may be negative on the way.
    sixths: IndexMap<K, i128, foldhash::fast::RandomState>,
    /// The indexes of the keys whose count may not be zero, perhaps with repeats.
    touched_keys: Vec<u32>,
    /// Caches, for a stem and a [`TripleType`] packed into one number, the index of the key for each subset of the
    /// three edges. Bit i of a subset stands for `links[i]`.
    subset_keys: HashMap<u128, [u32; 8]>,
    /// The flushed counts, as in [`KeyedCounts`].
    counts: Vec<(Vertex, u32, u128)>,
}

impl<K: Copy + Eq + Hash> TripleSolver<K> {
    pub fn new(key_of: fn(&ColoredSmallGraph, &mut Classifier) -> K) -> Self {
        Self {
            key_of,
            classifier: Classifier::with_memory_limit(CLASSIFIER_BYTES),
            sixths: IndexMap::default(),
            touched_keys: Vec::new(),
            subset_keys: HashMap::default(),
            counts: Vec::new(),
        }
    }

    /// Adds the graphlets that `sums` stand for, and resets `sums`.
    ///
    /// `stem_masks` has the mask of each stem vertex on the earlier ones. There are at most four, of 8 bits.
    pub fn drain_sums(
        &mut self,
        stem_masks: &[u64],
        sums: &mut TripleSums,
        layout: TripleLayout,
        encoding: &MarkEncoding,
    ) {
        let stem_id = stem_masks.iter().fold(0, |id, &mask| id << 8 | mask as usize);
        let class_count = layout.class_count;
        let links = layout.link_count;
        let kinds = layout.kind_count;
        let TripleSums { triples, edges, edges_and_vertices, wedges, triangles, has_counts } = sums;
        // `times_counted` is the number of times that the sums count each triple of this type. The class `class_count`
        // holds the vertices that cannot be used.
        let mut add = |triple: TripleType, count: i128, times_counted: usize| {
            if count != 0 && triple.classes.iter().all(|&class| class < class_count) {
                let sixths = count * (SIXTHS / times_counted as i128);
                self.include_and_exclude(stem_id, stem_masks, triple, sixths, encoding);
            }
        };
        let is_on_frontier = |class: usize| class >= layout.outside_classes;
        let edges_from = |class: usize, kind: usize| i128::from(edges[class * kinds + kind]);

        // No edge: `[a][b][c]`.
        triples.drain(|index, count| {
            add(TripleType { classes: three_digits(index, class_count), links: [0; 3] }, count as i128, 1)
        });

        // One edge, from class a to class b, and a third vertex of class c: `[a][c][kind of b]`.
        edges_and_vertices.drain(|index, count| {
            let (a, c, kind) = (index / kinds / class_count, index / kinds % class_count, index % kinds);
            let (b, link) = layout.split_kind(kind);
            let third_is_endpoint = edges_from(a, kind) * (i128::from(c == a) + i128::from(c == b));
            // An edge is counted from each of its endpoints on the frontier.
            let times_counted = 1 + usize::from(is_on_frontier(b));
            let triple = TripleType { classes: [a, b, c], links: [link, 0, 0] };
            add(triple, i128::from(count) - third_is_endpoint, times_counted);
        });

        // Two edges, from a middle vertex to classes a and b: `[middle][kind of a][kind of b]`.
        wedges.drain(|index, count| {
            let [middle, first_kind, second_kind] = three_digits(index, kinds);
            if middle == class_count {
                return;
            }
            let (a, link_to_a) = layout.split_kind(first_kind);
            let (b, link_to_b) = layout.split_kind(second_kind);
            // Each edge was also counted with itself. `edges` has it under its endpoint on the frontier.
            let same_edge_twice = if first_kind != second_kind {
                0
            } else if is_on_frontier(a) {
                edges_from(a, layout.kind(middle, encoding.reversed[link_to_a].into()))
            } else {
                edges_from(middle, first_kind)
            };
            // Both orders of the ends are counted, unless only one end is on the frontier.
            let times_counted = 1 + usize::from(is_on_frontier(a) == is_on_frontier(b));
            let triple = TripleType { classes: [middle, a, b], links: [link_to_a, link_to_b, 0] };
            add(triple, i128::from(count) - same_edge_twice, times_counted);
        });

        // Three edges: `[a][b][c][three links, each minus 1]`, where b and c include the unusable class.
        triangles.drain(|index, count| {
            let triple = TripleType {
                classes: three_digits(index / links.pow(3), class_count + 1),
                links: three_digits(index % links.pow(3), links).map(|digit| digit + 1),
            };
            // A triangle is counted at each of its corners on the frontier.
            let times_counted =
                triple.classes.into_iter().map(|class| usize::from(is_on_frontier(class))).sum();
            add(triple, count.into(), times_counted);
        });

        edges.fill(0);
        *has_counts = false;
    }

    /// Adds `sixths`, with alternating signs, to the key of the stem and `triple` with each subset of the triple's
    /// edges.
    fn include_and_exclude(
        &mut self,
        stem_id: usize,
        stem_masks: &[u64],
        triple: TripleType,
        sixths: i128,
        encoding: &MarkEncoding,
    ) {
        let triple = triple.sorted_by_class(&encoding.reversed);
        let TripleType { classes, links } = triple;
        if self.subset_keys.len() >= MAX_CACHED_TRIPLE_TYPES {
            self.subset_keys.clear();
        }
        // A class or a link fits in 16 bits.
        let cache_key =
            classes.into_iter().chain(links).fold(stem_id as u128, |key, part| key << 16 | part as u128);
        let all_edges: usize = (0..3).map(|edge| usize::from(links[edge] != 0) << edge).sum();
        let subset_keys = self.subset_keys.entry(cache_key).or_insert_with(|| {
            std::array::from_fn(|subset| {
                if subset & !all_edges != 0 {
                    return NO_KEY;
                }
                let graphlet = induced_graph(stem_masks, triple, subset, encoding);
                if !graphlet.uncolored.is_connected() {
                    return NO_KEY;
                }
                let entry = self.sixths.entry((self.key_of)(&graphlet, &mut self.classifier));
                let key_index = entry.index() as u32;
                entry.or_default();
                key_index
            })
        });
        for (subset, sign) in signed_subsets(all_edges) {
            let key_index = subset_keys[subset];
            if key_index == NO_KEY {
                continue;
            }
            let count = &mut self.sixths[key_index as usize];
            if *count == 0 {
                self.touched_keys.push(key_index);
            }
            *count += if sign > 0 { sixths } else { -sixths };
        }
    }

    /// Records the counts since the last flush under `root`, and resets them.
    pub fn flush(&mut self, root: Vertex) {
        for key_index in self.touched_keys.drain(..) {
            let count = std::mem::take(&mut self.sixths[key_index as usize]) / SIXTHS;
            if count > 0 {
                self.counts.push((root, key_index, count as u128));
            }
        }
    }

    /// Returns the counts that have been flushed.
    pub fn finish(self) -> KeyedCounts<K> {
        KeyedCounts { keys: self.sixths.into_keys().collect(), counts: self.counts }
    }
}

/// Returns the graph on a stem and a `triple` that has exactly the `subset` of the triple's edges.
fn induced_graph(
    stem_masks: &[u64],
    triple: TripleType,
    subset: usize,
    encoding: &MarkEncoding,
) -> ColoredSmallGraph {
    // The link of an edge, or 0 if it is not in the subset, in the mask's field for the triple's vertex `from`.
    let link_field = |edge: usize, from: usize| {
        ((subset >> edge & 1) * triple.links[edge]) << encoding.link_shift(stem_masks.len() + from)
    };
    let [first, second, third] = triple.classes;
    let triple_masks = [first, second | link_field(0, 0), third | link_field(1, 0) | link_field(2, 1)];
    ColoredSmallGraph::from_masks(encoding, &[stem_masks, &triple_masks.map(|mask| mask as u64)].concat())
}

/// Splits `number` into three digits in `base`, the highest first. The highest takes all that is left.
#[inline(always)]
fn three_digits(number: usize, base: usize) -> [usize; 3] {
    [number / base / base, number / base % base, number % base]
}
