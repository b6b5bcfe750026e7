//! From the sums of a stem to its graphlets.
//!
//! A sum counts three vertices with some edges, whatever others they have. Each such count is added to the pattern with
//! just those edges, and with alternating signs to those with fewer. Over all the sets of a triple's edges, only the
//! pattern with all of them is left. A pattern that is not connected is passed over, and so are all within it.

use std::hash::Hash;

use foldhash::HashMap;
use indexmap::IndexMap;

use super::sums::{Layout, Sums};
use crate::count::engines::induced::signed_subsets;
use crate::graph::{MarkEncoding, Vertex};
use crate::shape::{Classifier, ColoredSmallGraph};

/// What one thread found: the different things that patterns are, and counts by root and thing.
pub type Found<K> = (Vec<K>, Vec<(Vertex, u32, u128)>);

/// A sum meets what it counts up to three times, so counts are kept in sixths.
const WHOLE: i128 = 6;

/// The classes of three vertices, and the links from the first to the others and from the second to the third.
type Triple = ([usize; 3], [usize; 3]);

pub struct Solver<K> {
    identify: fn(&ColoredSmallGraph, &mut Classifier) -> K,
    classifier: Classifier,
    /// The things with their counts so far, and those that may have any.
    counts: IndexMap<K, i128, foldhash::fast::RandomState>,
    touched: Vec<u32>,
    /// For a stem and a triple, the thing that each set of its edges makes, if any.
    terms: HashMap<u128, [u32; 8]>,
    found: Vec<(Vertex, u32, u128)>,
}

const NOTHING: u32 = u32::MAX;

impl<K: Copy + Eq + Hash> Solver<K> {
    pub fn new(identify: fn(&ColoredSmallGraph, &mut Classifier) -> K) -> Self {
        Self {
            identify,
            classifier: Classifier::within(1 << 26),
            counts: Default::default(),
            touched: Default::default(),
            terms: Default::default(),
            found: Default::default(),
        }
    }

    /// Takes in the `sums` of a `stem`, which is its place and its masks, and empties them.
    pub fn add(&mut self, stem: (usize, &[u64]), sums: &mut Sums, layout: Layout, alphabet: &MarkEncoding) {
        let Layout { classes, beyond, links, kinds } = layout;
        let Sums { triples, edges, edges_and_vertices, wedges, triangles, is_used } = sums;
        let mut add = |triple: Triple, count: i128, times_met: usize| {
            if count != 0 && triple.0.iter().all(|&class| class < classes) {
                self.include_and_exclude(stem, triple, count * (WHOLE / times_met as i128), alphabet);
            }
        };
        let (on_frontier, edges_from) = (
            |class: usize| usize::from(class >= beyond),
            |a: usize, kind: usize| i128::from(edges[a * kinds + kind]),
        );
        drain(triples, |at, count| {
            add(([at / classes / classes, at / classes % classes, at % classes], [0; 3]), count as i128, 1)
        });
        drain(edges_and_vertices, |at, count| {
            let (a, c, (b, link)) = (at / kinds / classes, at / kinds % classes, layout.parts(at % kinds));
            let own_ends = edges_from(a, at % kinds) * (i128::from(c == a) + i128::from(c == b));
            add(([a, b, c], [link, 0, 0]), i128::from(count) - own_ends, 1 + on_frontier(b));
        });
        drain(&mut wedges[..classes * kinds * kinds], |at, count| {
            let (middle, first, second) = (at / kinds / kinds, at / kinds % kinds, at % kinds);
            let [(a, to_a), (b, to_b)] = [first, second].map(|kind| layout.parts(kind));
            let there_and_back = match () {
                () if first != second => 0,
                () if a < beyond => edges_from(middle, first),
                () => edges_from(a, layout.kind(middle, alphabet.reversed[to_a].into())),
            };
            add(
                ([middle, a, b], [to_a, to_b, 0]),
                i128::from(count) - there_and_back,
                1 + usize::from(on_frontier(a) == on_frontier(b)),
            );
        });
        drain(triangles, |at, count| {
            let digits =
                |number: usize, base: usize| [number / base / base, number / base % base, number % base];
            let corners = digits(at / links.pow(3), classes + 1);
            add(
                (corners, digits(at % links.pow(3), links).map(|link| link + 1)),
                count.into(),
                corners.into_iter().map(on_frontier).sum(),
            );
        });
        edges.fill(0);
        *is_used = false;
    }

    fn include_and_exclude(
        &mut self,
        (place, stem): (usize, &[u64]),
        (classes, links): Triple,
        sixths: i128,
        alphabet: &MarkEncoding,
    ) {
        let key = classes.into_iter().chain(links).fold(place as u128, |key, part| key << 16 | part as u128);
        let all: usize = (0..3).map(|nth| usize::from(links[nth] != 0) << nth).sum();
        let terms = self.terms.entry(key).or_insert_with(|| {
            std::array::from_fn(|kept| {
                if kept & !all != 0 {
                    return NOTHING;
                }
                let link = |nth: usize, from: usize| {
                    ((kept >> nth & 1) * links[nth]) << alphabet.shift(stem.len() + from)
                };
                let others = [classes[0], classes[1] | link(0, 0), classes[2] | link(1, 0) | link(2, 1)];
                let marked =
                    ColoredSmallGraph::of_masks(alphabet, &[stem, &others.map(|mask| mask as u64)].concat());
                if !marked.pattern.is_connected() {
                    return NOTHING;
                }
                let entry = self.counts.entry((self.identify)(&marked, &mut self.classifier));
                let nth = entry.index() as u32;
                entry.or_default();
                nth
            })
        });
        for (nth, sign) in
            signed_subsets(all).map(|(kept, sign)| (terms[kept], sign)).filter(|&(nth, _)| nth != NOTHING)
        {
            let count = &mut self.counts[nth as usize];
            self.touched.extend((*count == 0).then_some(nth));
            *count += if sign > 0 { sixths } else { -sixths };
        }
    }

    /// Gives all counts so far to `root`.
    pub fn close(&mut self, root: Vertex) {
        let counts =
            self.touched.drain(..).map(|nth| (nth, std::mem::take(&mut self.counts[nth as usize]) / WHOLE));
        self.found
            .extend(counts.filter(|&(_, count)| count > 0).map(|(nth, count)| (root, nth, count as u128)));
    }

    pub fn finish(self) -> Found<K> {
        (self.counts.into_keys().collect(), self.found)
    }
}

/// Shows `visit` the place and the count of the `cells` that have any, and empties them.
#[inline(always)]
fn drain<T: Copy + Default + PartialEq + std::ops::BitOr<Output = T>>(
    cells: &mut [T],
    mut visit: impl FnMut(usize, T),
) {
    for (start, cells) in (0..).step_by(16).zip(cells.chunks_mut(16)) {
        if cells.iter().fold(T::default(), |any, &cell| any | cell) != T::default() {
            (start..)
                .zip(cells)
                .filter(|(_, cell)| **cell != T::default())
                .for_each(|(at, cell)| visit(at, std::mem::take(cell)));
        }
    }
}
