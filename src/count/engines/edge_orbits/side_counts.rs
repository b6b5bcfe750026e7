//! Counts the vertices, edges, paths and triangles around one edge b - c, by the sides of their vertices.
//! `edge_orbits/driver.rs` calls this for each edge, and `terms.rs` converts the result to the edge's orbit counts.
//!
//! The *side* of a vertex other than b and c says which of the two it is adjacent to:
//!
//! ```text
//!           3
//!          / \               0: NEITHER    1: ONLY_B    2: ONLY_C    3: BOTH
//! 0 - 1 - b - c - 2 - 0
//! ```
//!
//! A vertex is *near* if its side is not `NEITHER`. Only the adjacency lists of near vertices are scanned. Counts that
//! involve the side `NEITHER` are first computed with *any* side in its position, and the near sides are then
//! subtracted.
//!
//! Vertices are numbered by descending degree, and a neighbour is *earlier* if its id is smaller. The endpoint c should
//! be the one of higher degree, because for k = 4 only the lists of b's neighbours are scanned. A *leaf* (a vertex of
//! degree one) is in no triangle and in the middle of no path, so leaves are skipped, and count only through degrees.

use wide::u32x4;

use super::prepared_graph::TriangleCountedGraph;
use crate::graph::Vertex;
use crate::run::{Meter, Stats};

// The sides. Bit 0 stands for an edge to b, and bit 1 for an edge to c.
const NEITHER: usize = 0;
const ONLY_B: usize = 1;
const ONLY_C: usize = 2;
const BOTH: usize = 3;
const SIDE_COUNT: usize = 4;

/// The sides of near vertices.
const NEAR_SIDES: std::ops::Range<usize> = ONLY_B..SIDE_COUNT;

/// The index `NEITHER`, while an element holds a count for any side instead.
const ANY: usize = NEITHER;

/// The value in `SideCounter::sides` for b and c themselves. Its two low bits are those of `NEITHER`.
const ENDPOINT: u8 = 4;

/// Three counters, one for each near side, are packed into a `u64` with this many bits each. They count earlier
/// neighbours, of which a vertex has at most about √(2m) in a graph of m edges.
const BITS_PER_COUNTER: usize = 21;

/// The numbers of *ordered* tuples of distinct vertices other than b and c, indexed by the sides of those vertices. A
/// tuple may have more edges than those named.
///
/// Tuples that lie entirely on the side `NEITHER` are not counted. No count reaches 2^64, because two adjacency entries
/// determine a tuple, and entries have 32-bit indices.
#[derive(Default)]
pub struct SideCounts {
    pub vertices: [u64; SIDE_COUNT],
    pub edges: [[u64; SIDE_COUNT]; SIDE_COUNT],
    /// The paths x - y - z, at `paths[side of y][side of x][side of z]`. Valid only where the side of x is at most that
    /// of z. Zero unless k is 5.
    pub paths: [[[u64; SIDE_COUNT]; SIDE_COUNT]; SIDE_COUNT],
    /// Zero unless k is 5.
    pub triangles: [[[u64; SIDE_COUNT]; SIDE_COUNT]; SIDE_COUNT],
}

/// One thread's buffers for counting around edges. Call [`Self::toggle_c`], then [`Self::count`] for any number of
/// edges at that c, and then [`Self::toggle_c`] again.
pub struct SideCounter<'a> {
    prepared: &'a TriangleCountedGraph,
    /// The side of each vertex. Between calls of `count`, only the bits for c are set.
    sides: Vec<u8>,
    /// The number of paths of two edges that start at c.
    paths_from_c: u64,
    /// The near vertices, without leaves.
    near: Vec<Vertex>,
    /// A SIMD vector for each vertex. Lane `ANY` is always its degree minus one. The other lanes are the numbers of its
    /// neighbours in `near` on each side, and are zero between calls of `count`.
    neighbor_counts: Vec<u32x4>,
    /// For each vertex of `near`, the start and the end of its list in `near_lists`.
    list_bounds: Vec<[u32; 2]>,
    /// For each vertex of `near`, its earlier neighbours in `near`. The lists are concatenated.
    near_lists: Vec<Vertex>,
    /// For each member of one of those lists, three packed counters with a 1 for its own side. Zero for other vertices.
    packed_sides: Vec<u64>,
}

/// Returns the number of endpoints of the edge b - c that a vertex on `side` is adjacent to: 0, 1, 1 or 2.
#[inline(always)]
fn adjacent_endpoints(side: u8) -> u8 {
    side.div_ceil(2)
}

/// Converts a value of `SideCounter::sides` to an array index, without a bounds check. `ENDPOINT` becomes `NEITHER`.
#[inline(always)]
fn side_index(side: u8) -> usize {
    usize::from(side % SIDE_COUNT as u8)
}

/// Returns the number of ordered pairs of distinct vertices on `side_x` and `side_z`, given the `counts` by side.
#[inline(always)]
fn ordered_pairs(counts: [u64; SIDE_COUNT], side_x: usize, side_z: usize) -> u64 {
    // The subtraction wraps only if the other factor is zero.
    counts[side_x] * counts[side_z].wrapping_sub((side_x == side_z).into())
}

impl<'a> SideCounter<'a> {
    /// The memory for each vertex of the graph, rounded up: an element of each vector but `near_lists`.
    pub const BYTES_PER_VERTEX: usize = 40;

    pub fn new(prepared: &'a TriangleCountedGraph) -> Self {
        let vertex_count = prepared.graph.vertex_count();
        Self {
            prepared,
            sides: vec![0; vertex_count],
            paths_from_c: 0,
            near: Vec::new(),
            neighbor_counts: prepared
                .graph
                .vertices()
                .map(|vertex| u32x4::new([prepared.degree(vertex) as u32 - 1, 0, 0, 0]))
                .collect(),
            list_bounds: vec![[0; 2]; vertex_count],
            near_lists: Vec::new(),
            packed_sides: vec![0; vertex_count],
        }
    }

    /// Makes `c` the current c, or unsets it if it is that already. No other vertex may be the current c.
    pub fn toggle_c(&mut self, c: Vertex) {
        let neighbors = self.prepared.graph.neighbors(c);
        neighbors.iter().for_each(|&neighbor| self.sides[neighbor as usize] ^= ONLY_C as u8);
        self.paths_from_c = neighbors.iter().map(|&neighbor| self.prepared.degree(neighbor) - 1).sum();
    }

    /// Returns the counts around the edge from `b` to the current `c` that subgraphs of up to `k` vertices need, where
    /// `k` is 4 or 5.
    pub fn count(&mut self, [b, c]: [Vertex; 2], k: usize, stats: &mut Stats) -> SideCounts {
        debug_assert!(usize::from(self.sides[b as usize]) == ONLY_C, "b is not a neighbour of the current c");
        let prepared = self.prepared;
        let neighbors_of_b = prepared.graph.neighbors(b);
        let mut counts = SideCounts::default();
        neighbors_of_b.iter().for_each(|&neighbor| self.sides[neighbor as usize] ^= ONLY_B as u8);
        let saved_side_of_b = std::mem::replace(&mut self.sides[b as usize], ENDPOINT);
        let saved_side_of_c = std::mem::replace(&mut self.sides[c as usize], ENDPOINT);

        self.count_vertices_and_edges([b, c], &mut counts, stats);
        if k == 5 {
            let sides = &self.sides;
            self.near.clear();
            self.near.extend(prepared.non_leaf_neighbors(b).iter().filter(|&&x| x != c));
            self.near.extend(
                prepared.non_leaf_neighbors(c).iter().filter(|&&x| sides[x as usize] == ONLY_C as u8),
            );
            self.count_paths([b, c], &mut counts, stats);
            self.list_near_edges(&mut counts);
            self.count_triangles(&mut counts, stats);

            // Reset all lanes of `neighbor_counts` but the first.
            let neighbor_counts = &mut self.neighbor_counts[..];
            for &x in &self.near {
                for &y in prepared.non_leaf_neighbors(x) {
                    neighbor_counts[y as usize] &= u32x4::new([u32::MAX, 0, 0, 0]);
                }
            }
        }

        self.sides[b as usize] = saved_side_of_b;
        self.sides[c as usize] = saved_side_of_c;
        neighbors_of_b.iter().for_each(|&neighbor| self.sides[neighbor as usize] ^= ONLY_B as u8);
        counts
    }

    /// Fills `counts.vertices` and `counts.edges`. Scans only the lists of b's neighbours. The edges that start on the
    /// side `ONLY_C` follow from c's totals.
    fn count_vertices_and_edges(&self, [b, c]: [Vertex; 2], counts: &mut SideCounts, stats: &mut Stats) {
        let SideCounts { vertices, edges, .. } = counts;
        let prepared = self.prepared;
        // The paths of two edges from c whose middle vertex is on the side `BOTH`.
        let mut paths_via_both = 0;
        for &x in prepared.non_leaf_neighbors(b).iter().filter(|&&x| x != c) {
            stats.add_steps(prepared.non_leaf_neighbors(x).len() + 1);
            // The neighbours of x that are adjacent to b, to c, and to both. Adding up bits keeps the three counters in
            // registers, unlike an array indexed by side. `ENDPOINT` adds nothing to any of them.
            let [mut at_b, mut at_c, mut at_both] = [0u64; 3];
            for side in prepared.non_leaf_neighbors(x).iter().map(|&y| u64::from(self.sides[y as usize])) {
                at_b += side & 1;
                at_c += side >> 1 & 1;
                at_both += side >> 1 & side;
            }
            let side = side_index(self.sides[x as usize]);
            // All neighbours, less the endpoints and the near vertices.
            let at_neither = prepared.degree(x) - u64::from(side.count_ones()) + at_both - at_b - at_c;
            let by_side = [at_neither, at_b - at_both, at_c - at_both, at_both];
            edges[side].iter_mut().zip(by_side).for_each(|(sum, count)| *sum += count);
            vertices[BOTH] += u64::from(side == BOTH);
            paths_via_both += if side == BOTH { prepared.degree(x) - 1 } else { 0 };
        }
        vertices[ONLY_B] = prepared.degree(b) - 1 - vertices[BOTH];
        vertices[ONLY_C] = prepared.degree(c) - 1 - vertices[BOTH];

        edges[ONLY_C][ONLY_B] = edges[ONLY_B][ONLY_C];
        edges[ONLY_C][BOTH] = edges[BOTH][ONLY_C];
        // A triangle at c either contains b, or has an edge within the sides `ONLY_C` and `BOTH`. An edge within one
        // side is two ordered pairs.
        edges[ONLY_C][ONLY_C] =
            2 * (prepared.triangles_at(c) - vertices[BOTH] - edges[BOTH][ONLY_C]) - edges[BOTH][BOTH];
        // The middle vertex of a path of two edges from c is b, or on the side `BOTH`, or on the side `ONLY_C`.
        let paths_via_only_c = self.paths_from_c - (prepared.degree(b) - 1) - paths_via_both;
        edges[ONLY_C][NEITHER] = paths_via_only_c - edges[ONLY_C][NEAR_SIDES].iter().sum::<u64>();
        NEAR_SIDES.for_each(|side| edges[NEITHER][side] = edges[side][NEITHER]);
    }

    /// Fills `counts.paths`, and the near lanes of `neighbor_counts`.
    ///
    /// The paths x - y - z through y are the pairs of y's neighbours. For a near y, they are computed from its
    /// `neighbor_counts`. The vertices y on the side `NEITHER` are never listed. Their paths are what is left of the
    /// paths through any y, which are summed while `neighbor_counts` is filled.
    fn count_paths(&mut self, endpoints: [Vertex; 2], counts: &mut SideCounts, stats: &mut Stats) {
        let paths = &mut counts.paths;
        let prepared = self.prepared;
        let neighbor_counts = &mut self.neighbor_counts[..];

        // `one_way[s][t]`: the paths x - y - z through any y, with x on side s, and z on side t and before x in `near`.
        // `one_way[s][ANY]`: the paths from such an x through any y to any z.
        let mut one_way = [[0; SIDE_COUNT]; SIDE_COUNT];
        for &x in &self.near {
            stats.add_steps(prepared.non_leaf_neighbors(x).len() + 1);
            let side = side_index(self.sides[x as usize]);
            let one_on_own_side =
                u32x4::new([NEITHER, ONLY_B, ONLY_C, BOTH].map(|lane| (lane == side).into()));
            let mut sums = u32x4::splat(0);
            for &y in prepared.non_leaf_neighbors(x) {
                sums += neighbor_counts[y as usize];
                neighbor_counts[y as usize] += one_on_own_side;
            }
            one_way[side].iter_mut().zip(sums.to_array()).for_each(|(total, sum)| *total += u64::from(sum));
        }

        // Start from the paths through any y, in both directions, and subtract those through near vertices and through
        // the endpoints. That leaves those through the side `NEITHER`.
        let mut via_neither: [[u64; SIDE_COUNT]; SIDE_COUNT] = std::array::from_fn(|side_x| {
            std::array::from_fn(|side_z| one_way[side_x][side_z] + one_way[side_z][side_x])
        });
        for &y in self.near.iter().chain(&endpoints) {
            let side_y = self.sides[y as usize];
            let mut neighbors = neighbor_counts[y as usize].to_array().map(u64::from);
            for (side_x, remaining) in via_neither.iter_mut().enumerate().skip(ONLY_B) {
                (0..SIDE_COUNT)
                    .for_each(|side_z| remaining[side_z] -= ordered_pairs(neighbors, side_x, side_z));
            }
            if side_y != ENDPOINT {
                let degree = neighbors[ANY] + 1;
                neighbors[NEITHER] = degree
                    - u64::from(adjacent_endpoints(side_y))
                    - neighbors[ONLY_B]
                    - neighbors[ONLY_C]
                    - neighbors[BOTH];
                for (side_x, paths) in paths[side_index(side_y)].iter_mut().enumerate() {
                    (0..SIDE_COUNT)
                        .for_each(|side_z| paths[side_z] += ordered_pairs(neighbors, side_x, side_z));
                }
            }
        }
        // Of the paths from a near vertex to any z, those that do not end at a near vertex end on the side `NEITHER`.
        for side in NEAR_SIDES {
            let to = via_neither[side];
            via_neither[NEITHER][side] = to[ANY] - to[ONLY_B] - to[ONLY_C] - to[BOTH];
        }
        paths[NEITHER] = via_neither;
    }

    /// Fills `near_lists` and `list_bounds`. For each edge between near vertices on the sides s and t, also adds its
    /// triangles that avoid b and c to `counts.triangles[s][t][ANY]`, in both orders.
    fn list_near_edges(&mut self, counts: &mut SideCounts) {
        let prepared = self.prepared;
        let sides = &self.sides[..];
        let mut length = 0;
        for &x in &self.near {
            let side_x = sides[x as usize];
            let earlier = prepared.graph.earlier_neighbors(x);
            let start = length;
            self.near_lists.resize(self.near_lists.len().max(length + earlier.len()), 0);
            // The sum for the side `NEITHER` is not used. It saves a branch.
            let mut triangles_by_side_y = [0; SIDE_COUNT];
            for (&y, &triangles) in earlier.iter().zip(prepared.triangles_on_earlier_edges(x)) {
                // This treats b and c as `NEITHER`.
                let side_y = sides[y as usize] % SIDE_COUNT as u8;
                // Branch-free: always write y, but keep it only if it is near.
                self.near_lists[length] = y;
                length += usize::from(side_y != NEITHER as u8);
                let with_b_or_c = u32::from(adjacent_endpoints(side_x & side_y));
                triangles_by_side_y[usize::from(side_y)] += u64::from(triangles - with_b_or_c);
            }
            self.list_bounds[x as usize] = [start as u32, length as u32];
            for (side_y, triangles) in triangles_by_side_y.into_iter().enumerate().skip(ONLY_B) {
                counts.triangles[usize::from(side_x)][side_y][ANY] += triangles;
                counts.triangles[side_y][usize::from(side_x)][ANY] += triangles;
            }
        }
    }

    /// Completes `counts.triangles`, after [`Self::count_paths`] and [`Self::list_near_edges`].
    ///
    /// The triangles of three near vertices are enumerated, each once as x > y > z. Those with two near vertices are
    /// what is left of the triangles on near edges, and those with one what is left of the triangles at near vertices.
    fn count_triangles(&mut self, counts: &mut SideCounts, stats: &mut Stats) {
        let triangles = &mut counts.triangles;
        let list = |x: Vertex| {
            let [start, end] = self.list_bounds[x as usize];
            &self.near_lists[start as usize..end as usize]
        };
        let side = |x: Vertex| side_index(self.sides[x as usize]);
        let counter_shift = |near_side: usize| BITS_PER_COUNTER * (near_side - ONLY_B);
        let packed_sides = &mut self.packed_sides[..];

        // The enumerated triangles, by the sides of x, y and z.
        let mut found = [[[0; SIDE_COUNT]; SIDE_COUNT]; SIDE_COUNT];
        for &x in &self.near {
            let [_, only_b, only_c, both] = self.neighbor_counts[x as usize].to_array().map(u64::from);
            // The triangles at x that contain b or c, for each side that x may have. The final 1 is x, b, c itself.
            let with_b_or_c = [0, only_b + both, only_c + both, only_b + only_c + 2 * both + 1][side(x)];
            triangles[side(x)][ANY][ANY] += 2 * (self.prepared.triangles_at(x) - with_b_or_c);
            if list(x).len() < 2 {
                continue;
            }
            list(x).iter().for_each(|&z| packed_sides[z as usize] = 1 << counter_shift(side(z)));
            for &y in list(x) {
                stats.add_steps(list(y).len() + 1);
                // One addition for each z counts the common neighbours of x and y on all three sides.
                let packed_counts: u64 = list(y).iter().map(|&z| packed_sides[z as usize]).sum();
                NEAR_SIDES.for_each(|side_z| {
                    found[side(x)][side(y)][side_z] +=
                        (packed_counts >> counter_shift(side_z)) % (1 << BITS_PER_COUNTER)
                });
            }
            list(x).iter().for_each(|&z| packed_sides[z as usize] = 0);
        }

        // Count the enumerated triangles in all six orders, and subtract so that each `ANY` becomes `NEITHER`.
        for s in NEAR_SIDES {
            for t in NEAR_SIDES {
                for u in NEAR_SIDES {
                    let all_orders = found[s][t][u]
                        + found[s][u][t]
                        + found[t][s][u]
                        + found[t][u][s]
                        + found[u][s][t]
                        + found[u][t][s];
                    triangles[s][t][u] = all_orders;
                    triangles[s][t][ANY] -= all_orders;
                    triangles[s][ANY][ANY] -= all_orders;
                }
                let with_two_near = triangles[s][t][NEITHER];
                triangles[s][NEITHER][t] = with_two_near;
                triangles[NEITHER][s][t] = with_two_near;
                triangles[s][ANY][ANY] -= 2 * with_two_near;
            }
        }
        for s in NEAR_SIDES {
            let with_one_near = triangles[s][NEITHER][NEITHER];
            triangles[NEITHER][s][NEITHER] = with_one_near;
            triangles[NEITHER][NEITHER][s] = with_one_near;
        }
    }
}
