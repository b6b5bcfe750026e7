//! Counts the orbits whose copy counts cannot be composed from smaller shapes. Each thread of `copy_counts.rs` has one
//! [`DirectCounter`], and calls [`DirectCounter::count_around`] for its share of the vertices.
//!
//! An *orbit* is a vertex position in a small connected graph, its *shape*; `orbit_ids.rs` defines the names. The *copy
//! count* of a vertex in an orbit is a number of homomorphisms from the shape that put the vertex in that position.
//! They need not be induced or injective, so two vertices of a drawing may coincide unless they are adjacent. Each
//! formula includes whichever such cases are convenient, because `equations.rs` measures the formulas and corrects for
//! them.
//!
//! Everything is counted around one vertex x at a time, and *credited* (added in the shared table) to x or a neighbour.
//! The orbits of one call of `credit` must ascend by number. The caption of a drawing names the shape, the orbit, and
//! the vertex that is credited. The notation is:
//!
//! | symbol | meaning |
//! | --- | --- |
//! | a, b, h | neighbours of x |
//! | y | a vertex other than x, two steps away |
//! | o | a vertex that is not enumerated, but enters through a degree or a number of triangles or squares |
//! | w(y) | the number of *wedges* (paths of two edges) from x to y |
//! | t(u, v) | the number of triangles on the edge u - v |
//!
//! The graph comes as an [`EdgeTriangleIndex`]. An *entry* is an adjacency entry x → a, and its *corners* are the third
//! vertices b of its triangles, each with b's position in x's list and the entry a → b. `entries(x)` and `neighbors(x)`
//! are parallel, and `corner_count(x)` is twice the number of triangles at x. The index omits vertices of degree one
//! from all lists, but not from degrees.
//!
//! The cost for x is about the sum of its neighbours' degrees, plus for k = 5 the number of diamonds at x.

use super::accumulator::CreditAccumulator;
use super::cliques::SmallCliqueCounter;
use super::ego_graph::EgoGraphCounter;
use super::orbit_ids;
use super::pentagons::PentagonCounter;
use super::triangle_index::EdgeTriangleIndex;
use crate::graph::Vertex;
use crate::run::{Meter, RunContext, Stats};

/// The estimated cost of fetching a list of corners from an unrelated address, in steps of a sequential scan.
const STEPS_PER_CORNER_LIST: u64 = 16;

/// The counts for one neighbour a of x. None reaches 2^64, because each is at most the number of pairs of adjacency
/// entries, or of pairs of corners, and both have 32-bit indices.
#[derive(Clone, Copy, Default)]
struct NeighborCounts {
    /// The number of squares through the edge x - a.
    squares: u64,
    // The copy counts that this x contributes to the neighbour, by orbit.
    kite_top: u64,
    house_roof: u64,
    gem_end: u64,
    basket_spine: u64,
}

/// One thread's buffers for counting around a vertex x. `wedges`, `spines` and `neighbor_bits` are indexed by vertex,
/// and are all zero between calls.
pub struct DirectCounter<'a> {
    index: &'a EdgeTriangleIndex<'a>,
    /// The largest number of vertices in a shape, from 2 to 5.
    k: usize,
    context: RunContext<'a>,
    /// w(y).
    wedges: Vec<u32>,
    /// A buffer whose prefix lists the vertices y with w(y) > 0.
    reached: Vec<Vertex>,
    /// For each y, twice the number of edges among the common neighbours of x and y. Each such edge is the *spine* of a
    /// diamond whose *tips* are x and y.
    spines: Vec<u32>,
    /// For each vertex, the set of its neighbours among the current 64 neighbours of x. See [`count_spines_by_words`].
    neighbor_bits: Vec<u64>,
    /// The 5-cycles bypass the shared table. The caller collects their counts from here at the end.
    pub pentagons: PentagonCounter,
    /// The counts for each neighbour of x, by its position in x's list.
    neighbor_counts: Vec<NeighborCounts>,
    ego_graph: EgoGraphCounter,
    cliques: SmallCliqueCounter,
}

fn widening_mul(a: u64, b: u64) -> u128 {
    u128::from(a) * u128::from(b)
}

impl<'a> DirectCounter<'a> {
    /// Returns the bytes that a counter for this `k` allocates for each vertex of the graph.
    pub fn bytes_per_vertex(k: usize) -> usize {
        // `wedges`, `reached` and `spines`.
        const ALWAYS: usize = 3 * size_of::<u32>();
        // `neighbor_bits`, and the two arrays of `pentagons`.
        const ONLY_FOR_FIVE: usize = 3 * size_of::<u64>();
        if k == 5 { ALWAYS + ONLY_FOR_FIVE } else { ALWAYS }
    }

    pub fn new(index: &'a EdgeTriangleIndex<'a>, k: usize, context: RunContext<'a>) -> Self {
        debug_assert!((2..=5).contains(&k));
        // `reached` needs one spare element for its branch-free append.
        let zeros = || vec![0; index.graph.vertex_count() + 1];
        let length_if_five = if k == 5 { index.graph.vertex_count() } else { 0 };
        Self {
            index,
            k,
            context,
            wedges: zeros(),
            reached: zeros(),
            spines: zeros(),
            neighbor_bits: vec![0; length_if_five],
            pentagons: PentagonCounter::new(length_if_five),
            neighbor_counts: Vec::new(),
            ego_graph: EgoGraphCounter::default(),
            cliques: SmallCliqueCounter::default(),
        }
    }

    /// Credits all copies that are counted around `x`. The counts are complete once every vertex has been `x`.
    pub fn count_around(&mut self, x: Vertex, accumulator: &mut CreditAccumulator, stats: &mut Stats) {
        if self.k < 4 {
            // For k = 3 the triangle is the only direct orbit, and for k = 2 there is none.
            let credits = [(orbit_ids::TRIANGLE, self.index.corner_count(x).into())];
            accumulator.credit(x, &credits[..self.k - 2]);
            return;
        }
        if self.index.graph.exceeds_cache() {
            self.index.graph.prefetch_upcoming(x);
        }

        // Cliques and 5-cycles are found from one vertex that is chosen by its id, so every x must count its own.
        accumulator.twins.clear();
        self.cliques.count_from(self.index, x, self.k, accumulator, stats);
        if self.k == 5 {
            self.pentagons.count_from(self.index, x, &mut self.reached, stats);
        }

        // The remaining counts are equal for *twins* (vertices with the same neighbours). One representative counts for
        // its whole class, and the accumulator multiplies the credits, which from here on may go only to x and its
        // neighbours. The other twins represent no vertex.
        accumulator.twins.extend_from_slice(self.index.twins.represented_by(&x));
        if accumulator.twins.is_empty() {
            return;
        }
        let reached_count = self.count_wedges(x, stats);
        let diamond_tips = self.count_diamonds(x, accumulator, stats);
        if self.k == 5 {
            self.neighbor_counts.clear();
            self.neighbor_counts.resize(self.index.entries(x).len(), NeighborCounts::default());
            // Each of these three steps reads what the one before has computed.
            self.count_spines(x, diamond_tips, accumulator, stats);
            self.count_on_squares(x, accumulator, stats);
            self.count_on_triangles(x, accumulator, stats);
            self.ego_graph.count_around(self.index, x, accumulator, stats, self.context);
            for (&a, counts) in self.index.neighbors(x).iter().zip(&self.neighbor_counts) {
                let credits = [
                    (orbit_ids::KITE_TOP, counts.kite_top),
                    (orbit_ids::HOUSE_ROOF, counts.house_roof),
                    (orbit_ids::GEM_END, counts.gem_end),
                    (orbit_ids::BASKET_SPINE, counts.basket_spine),
                ];
                accumulator.credit(a, &credits.map(|(orbit, count)| (orbit, count.into())));
            }
        }
        self.count_on_wedges_and_reset(x, reached_count, accumulator, stats);
    }

    /// Fills `wedges` and `reached`, and returns the number of vertices in `reached`. Leaves w(x) at zero.
    fn count_wedges(&mut self, x: Vertex, stats: &mut Stats) -> usize {
        let wedges = &mut self.wedges[..];
        let reached = &mut self.reached[..];
        let mut reached_count = 0;
        // A non-zero count keeps x itself out of `reached`.
        wedges[x as usize] = 1;
        for &a in self.index.neighbors(x) {
            stats.add_steps(self.index.entries(a).len() + 1);
            for &y in self.index.neighbors(a) {
                // Branch-free: always write y, but keep it only on its first visit.
                let previous = wedges[y as usize];
                reached[reached_count] = y;
                wedges[y as usize] = previous + 1;
                reached_count += usize::from(previous == 0);
            }
        }
        wedges[x as usize] = 0;
        reached_count
    }

    /// Credits `x` with its triangles and diamonds, and returns its copy count as the tip of a diamond.
    ///
    /// ```text
    /// diamond: tip x    diamond: spine x
    /// x - a             x - o
    /// | / |             | \ |
    /// b - o             o - a
    /// Σ t(a, b)         Σ t(x, a)²
    /// ```
    fn count_diamonds(&self, x: Vertex, accumulator: &mut CreditAccumulator, stats: &mut Stats) -> u64 {
        let index = self.index;
        stats.add_steps(index.corner_count(x) as usize);
        let corners = index.entries(x).flat_map(|entry| index.corners(entry));
        let as_tip: u64 = corners.map(|b| index.triangle_count(b.entry as usize)).sum();
        let as_spine: u64 = index.entries(x).map(|entry| index.triangle_count(entry).pow(2)).sum();
        accumulator.credit(
            x,
            &[
                (orbit_ids::TRIANGLE, index.corner_count(x).into()),
                (orbit_ids::DIAMOND_TIP, as_tip.into()),
                (orbit_ids::DIAMOND_SPINE, as_spine.into()),
            ],
        );
        as_tip
    }

    /// Fills `spines` and the neighbours' `basket_spine`, and credits `x` as the tip of a basket. Each diamond with the
    /// tips x and y makes a basket with each of the w(y) choices of the handle h.
    ///
    /// ```text
    /// basket: tip x, spine a
    ///     .- h -.
    ///    /   a   \
    ///   x <  |  > y
    ///        b
    /// ```
    ///
    /// There are two methods with the same result, and the one with the lower estimated cost runs. `diamond_tips`, the
    /// result of [`Self::count_diamonds`], is part of that estimate.
    fn count_spines(
        &mut self,
        x: Vertex,
        diamond_tips: u64,
        accumulator: &mut CreditAccumulator,
        stats: &mut Stats,
    ) {
        let index = self.index;
        let word_count = index.entries(x).len().div_ceil(64);
        // Each neighbour is tested once for each word. If its edge to x has triangles, its list is also scanned to set
        // its bit, and once for each word in which it has a neighbour.
        let neighbor_cost = |(entry, &a): (usize, &Vertex)| match index.corners(entry).len() {
            0 => word_count,
            triangles => word_count + index.entries(a).len() * (1 + triangles.min(word_count)),
        };
        let cost_by_words: usize = index.entries(x).zip(index.neighbors(x)).map(neighbor_cost).sum();
        let cost_by_lists = (diamond_tips + STEPS_PER_CORNER_LIST * index.corner_count(x)) as usize;
        stats.add_steps(cost_by_words.min(cost_by_lists));
        if cost_by_words < cost_by_lists {
            count_spines_by_words(self, x)
        } else {
            self.count_spines_by_lists(x)
        }
        // Both methods also reach y = x.
        self.spines[x as usize] = 0;
        let basket_tip = self.neighbor_counts.iter().map(|counts| u128::from(counts.basket_spine)).sum();
        accumulator.credit(x, &[(orbit_ids::BASKET_TIP, basket_tip)]);
    }

    /// The method of [`Self::count_spines`] for sparse neighbourhoods: visits each triangle x, a, b once, and then each
    /// triangle a, b, y.
    fn count_spines_by_lists(&mut self, x: Vertex) {
        let index = self.index;
        let neighbors = index.entries(x).zip(index.neighbors(x)).enumerate();
        for (position, (entry, &a)) in neighbors.take_while(|_| !self.context.is_cancelled()) {
            let neighbors_of_a = index.neighbors(a);
            // Corners ascend by position, so this takes each pair of a and b in one order only.
            for b in index.corners(entry).iter().take_while(|b| (b.position as usize) < position) {
                let mut baskets = 0;
                for corner in index.corners(b.entry as usize) {
                    let y = neighbors_of_a[corner.position as usize] as usize;
                    self.spines[y] += 2;
                    baskets += u64::from(self.wedges[y]);
                }
                self.neighbor_counts[position].basket_spine += baskets;
                self.neighbor_counts[b.position as usize].basket_spine += baskets;
            }
        }
    }

    /// Credits the shapes that add a vertex to a square x, a, y, b, and fills the neighbours' `squares`. Reads `wedges`
    /// and `spines`.
    ///
    /// ```text
    /// banner: side x    house: floor x    house: eave x    biclique: middle a    basket: handle a
    /// x - a - o         x - a             b - x              / a \                .- a -.
    /// |   |             |   | > o         |   | > o        x - b - y             /   b   \
    /// b - y             b - y             y - a              \ b'/              x <  |  > y
    ///                                                                                b'
    /// ```
    fn count_on_squares(&mut self, x: Vertex, accumulator: &mut CreditAccumulator, stats: &mut Stats) {
        let index = self.index;
        let (mut banner_side, mut house_floor, mut house_eave) = (0, 0, 0);
        for ((entry, &a), counts) in index.entries(x).zip(index.neighbors(x)).zip(&mut self.neighbor_counts) {
            stats.add_steps(index.entries(a).len() + 1);
            let SquareSums { squares, bicliques, houses, baskets } =
                sum_over_squares(index, a, &self.wedges, &self.spines);
            counts.squares = squares;
            banner_side += widening_mul(squares, index.degree(a));
            house_floor += u128::from(houses);
            house_eave += widening_mul(squares, index.triangle_count(entry));
            accumulator.credit(
                a,
                &[(orbit_ids::BICLIQUE_MIDDLE, bicliques.into()), (orbit_ids::BASKET_HANDLE, baskets.into())],
            );
        }
        accumulator.credit(
            x,
            &[
                (orbit_ids::BANNER_SIDE, banner_side),
                (orbit_ids::HOUSE_FLOOR, house_floor),
                (orbit_ids::HOUSE_EAVE, house_eave),
            ],
        );
    }

    /// Counts the shapes that add two vertices to a triangle x, a, b. The counts of x and a are credited, and those of
    /// b go to `neighbor_counts`. Reads the neighbours' `squares`.
    ///
    /// ```text
    /// bull: chin x    dart: tip x    dart: nose x    kite: side x    kite: top b
    ///     a - o       x - a - o      b - a - o       b'- a           b - a
    /// x < |           | / |          | / |           | / |           | / |
    ///     b - o       b - o          x - b'          x - b - o       x - b'- o
    ///
    /// book: page x    book: spine x    gem: hub x, inner a, end b    house: roof b
    ///   .- a -.--.      .- x -.--.     b - a - b'- o                     x - o
    ///  x   |   o  o    b   |   o  o     \  |   |  /                  b < |   |
    ///   '- b -'--'      '- a -'--'       '-- x --'                       a - o
    /// ```
    fn count_on_triangles(&mut self, x: Vertex, accumulator: &mut CreditAccumulator, stats: &mut Stats) {
        let index = self.index;
        let entries = index.entries(x);
        let neighbors = index.neighbors(x);
        let (mut bull_chin, mut dart_tip, mut dart_nose, mut kite_side) = (0, 0, 0, 0);
        let (mut book_page, mut book_spine, mut gem_hub) = (0, 0, 0);
        for (position, (entry, &a)) in entries.clone().zip(neighbors).enumerate() {
            let corners = index.corners(entry);
            let t_xa = index.triangle_count(entry);
            stats.add_steps(2 * corners.len() + 1);

            // The sums of degree(b), t(x, b), t(a, b) and t(a, b)² over the triangles x, a, b.
            let (mut sum_degree_b, mut sum_t_xb, mut sum_t_ab, mut sum_t_ab_squared) = (0, 0, 0, 0);
            for b in corners {
                sum_degree_b += index.degree(neighbors[b.position as usize]);
                sum_t_xb += index.triangle_count(entries.start + b.position as usize);
                sum_t_ab += index.triangle_count(b.entry as usize);
                sum_t_ab_squared += index.triangle_count(b.entry as usize).pow(2);
            }

            let squares = self.neighbor_counts[position].squares;
            for b in corners {
                let counts = &mut self.neighbor_counts[b.position as usize];
                counts.kite_top += sum_degree_b;
                counts.house_roof += squares;
                counts.gem_end += sum_t_xb;
            }
            bull_chin += widening_mul(sum_degree_b, index.degree(a));
            dart_tip += widening_mul(sum_t_ab, index.degree(a));
            dart_nose += widening_mul(t_xa * t_xa, index.degree(a));
            kite_side += widening_mul(t_xa, sum_degree_b);
            book_page += u128::from(sum_t_ab_squared);
            book_spine += widening_mul(t_xa * t_xa, t_xa);
            gem_hub += widening_mul(t_xa, sum_t_xb);
            if t_xa > 0 {
                accumulator.credit(a, &[(orbit_ids::GEM_INNER, widening_mul(t_xa, sum_t_xb))]);
            }
        }
        accumulator.credit(
            x,
            &[
                (orbit_ids::BULL_CHIN, bull_chin),
                (orbit_ids::DART_TIP, dart_tip),
                (orbit_ids::DART_NOSE, dart_nose),
                (orbit_ids::KITE_SIDE, kite_side),
                (orbit_ids::BOOK_PAGE, book_page),
                (orbit_ids::BOOK_SPINE, book_spine),
                (orbit_ids::GEM_HUB, gem_hub),
            ],
        );
    }

    /// Credits `x` with the shapes that depend only on w(y) and the degree of y, and resets `wedges` and `spines`.
    /// `reached_count` is the result of [`Self::count_wedges`].
    ///
    /// ```text
    /// square: x    banner: far x    biclique: pole x
    /// x - a        x - a              / a \
    /// |   |        |   |            x - h - y
    /// b - y        b - y - o          \ b /
    /// ```
    fn count_on_wedges_and_reset(
        &mut self,
        x: Vertex,
        reached_count: usize,
        accumulator: &mut CreditAccumulator,
        stats: &mut Stats,
    ) {
        let wedges = &mut self.wedges[..];
        let spines = &mut self.spines[..];
        stats.add_steps(reached_count);

        // Most vertices have w(y) = 1, and so lie on no square with x and have no spines. This branch-free pass resets
        // them, and moves the others to the front of `reached`.
        let mut kept_count = 0;
        for slot in 0..reached_count {
            let y = self.reached[slot];
            let is_on_square = wedges[y as usize] > 1;
            let kept_wedges = if is_on_square { wedges[y as usize] } else { 0 };
            self.reached[kept_count] = y;
            wedges[y as usize] = kept_wedges;
            kept_count += usize::from(is_on_square);
        }

        let (mut squares, mut banner_far, mut biclique_pole) = (0, 0, 0);
        for &y in &self.reached[..kept_count] {
            let w = u64::from(std::mem::take(&mut wedges[y as usize]));
            let ordered_pairs = w * (w - 1);
            squares += u128::from(ordered_pairs);
            if self.k == 5 {
                spines[y as usize] = 0;
                banner_far += widening_mul(ordered_pairs, self.index.degree(y));
                biclique_pole += widening_mul(ordered_pairs, w);
            }
        }
        let credits = [
            (orbit_ids::SQUARE, squares),
            (orbit_ids::BANNER_FAR, banner_far),
            (orbit_ids::BICLIQUE_POLE, biclique_pole),
        ];
        // For k = 4, only the square applies.
        accumulator.credit(x, &credits[..if self.k == 5 { 3 } else { 1 }]);
    }
}

/// Sums over the neighbours y ≠ x of one neighbour a of x. There are w(y) − 1 squares x, a, y, b for each y.
#[derive(Default)]
struct SquareSums {
    /// Σ (w(y) − 1).
    squares: u64,
    /// Σ (w(y) − 1)².
    bicliques: u64,
    /// Σ (w(y) − 1) · t(a, y).
    houses: u64,
    /// Σ `spines[y]`.
    baskets: u64,
}

/// Returns the sums for the neighbour `a`. The term for y = x vanishes, because `wedges` and `spines` are zero at x.
#[inline(never)]
fn sum_over_squares(index: &EdgeTriangleIndex, a: Vertex, wedges: &[u32], spines: &[u32]) -> SquareSums {
    // With equal lengths, one bounds check covers both slices.
    let spines = &spines[..wedges.len()];
    let mut sums = SquareSums::default();
    for (&y, t_ay) in index.neighbors(a).iter().zip(index.triangle_counts(a)) {
        let squares = u64::from(wedges[y as usize].saturating_sub(1));
        sums.squares += squares;
        sums.bicliques += squares * squares;
        sums.houses += squares * t_ay;
        sums.baskets += u64::from(spines[y as usize]);
    }
    sums
}

/// The method of [`DirectCounter::count_spines`] for dense neighbourhoods: handles 64 choices of b at a time.
///
/// Each b of such a chunk of x's neighbours sets its bit in all of its own neighbours. For a wedge x, a, y, the bits
/// that a and y share are then the vertices b that complete a diamond.
#[multiversion::multiversion(targets("x86_64+popcnt"))]
fn count_spines_by_words(counter: &mut DirectCounter, x: Vertex) {
    let DirectCounter { index, context, wedges, spines, neighbor_bits, neighbor_counts, .. } = counter;
    let neighbors = index.neighbors(x);
    let first_entry = index.entries(x).start;
    // With equal lengths, one bounds check covers all three slices.
    let bits = &mut neighbor_bits[..];
    let wedges = &wedges[..bits.len()];
    let spines = &mut spines[..bits.len()];
    for (word, chunk) in neighbors.chunks(64).enumerate().take_while(|_| !context.is_cancelled()) {
        // Only a neighbour whose edge to x lies in a triangle can be b.
        let candidates = || {
            chunk
                .iter()
                .enumerate()
                .filter(|(bit, _)| index.triangle_count(first_entry + 64 * word + bit) > 0)
        };
        for (bit, &b) in candidates() {
            index.neighbors(b).iter().for_each(|&y| bits[y as usize] |= 1 << bit);
        }
        for (&a, counts) in
            neighbors.iter().zip(&mut *neighbor_counts).filter(|&(&a, _)| bits[a as usize] != 0)
        {
            let bits_of_a = bits[a as usize];
            let mut baskets = 0;
            for &y in index.neighbors(a) {
                let diamonds = (bits_of_a & bits[y as usize]).count_ones();
                spines[y as usize] += diamonds;
                baskets += u64::from(diamonds) * u64::from(wedges[y as usize]);
            }
            counts.basket_spine += baskets;
        }
        candidates().for_each(|(_, &b)| index.neighbors(b).iter().for_each(|&y| bits[y as usize] = 0));
    }
}
