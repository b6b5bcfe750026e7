//! From what is counted around an edge to its orbits, by inclusion and exclusion.

use std::sync::OnceLock;

use indexmap::IndexMap;

use super::surroundings::Counts;
use crate::count::engines::induced::signed_subsets;
use crate::numeric::ones;
use crate::shape::{LARGEST_IN_ATLAS, SmallGraph, edge_orbit_of};

/// The pairs among the other vertices, in the order in which a figure has its edges.
const PAIRS: [[usize; 2]; 3] = [[0, 1], [1, 2], [0, 2]];

/// Each graphlet is counted this many times, which is a multiple of the orders of its other vertices.
const REPEATS: i128 = 6;

/// Sequences of different vertices on these `sides`, with at least the first few of [`PAIRS`] as `edges`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Figure {
    vertices: usize,
    edges: usize,
    sides: [usize; 3],
}

impl Figure {
    /// The figure whose edges are this `set` of pairs, in the one order of its vertices that stands for all.
    fn new(vertices: usize, set: u8, sides: [usize; 3]) -> Option<Self> {
        let edges = set.count_ones() as usize;
        let is_edge = |[u, v]: [usize; 2]| ones(set).any(|pair| PAIRS[pair] == [u.min(v), u.max(v)]);
        let orders = [[0, 1, 2], [1, 0, 2], [0, 2, 1], [1, 2, 0], [2, 0, 1], [2, 1, 0]]
            .into_iter()
            .take((1..=vertices).product());
        let fitting =
            orders.filter(|order| PAIRS[..edges].iter().all(|pair| is_edge(pair.map(|end| order[end]))));
        fitting.map(|order| Self { vertices, edges, sides: order.map(|vertex| sides[vertex]) }).min()
    }

    #[inline(always)]
    fn count(self, counts: &Counts) -> i128 {
        let [x, y, z] = self.sides;
        let (bound, free) = match self.edges {
            0 => (1, 0),
            1 => (counts.edges[x][y], 2),
            2 => (counts.paths[y][x][z], 3),
            _ => (counts.triangles[x][y][z], 3),
        };
        let choices = |nth: usize| {
            i128::from(counts.vertices[self.sides[nth]])
                - self.sides[..nth].iter().filter(|&&side| side == self.sides[nth]).count() as i128
        };
        if bound == 0 { 0 } else { (free..self.vertices).map(choices).product::<i128>() * i128::from(bound) }
    }
}

/// The edge from 0 to 1, with further vertices on these `sides` and just these `edges` among them.
fn around_an_edge(sides: &[usize], edges: u8) -> SmallGraph {
    let apart = sides
        .iter()
        .fold(SmallGraph::empty(2).with_edge(0, 1), |pattern, &side| pattern.with_vertex(side as u16));
    ones(edges).fold(apart, |pattern, pair| pattern.with_edge(2 + PAIRS[pair][0], 2 + PAIRS[pair][1]))
}

/// Each figure, with how many times it counts in which orbits.
pub struct Terms(Vec<(Figure, Vec<(usize, i128)>)>);

impl Terms {
    /// For the graphlets with 3 to `k` vertices. They are derived once a process.
    pub fn of_size(k: usize) -> &'static Self {
        static BY_SIZE: [OnceLock<Terms>; LARGEST_IN_ATLAS + 1] = [const { OnceLock::new() }; _];
        BY_SIZE[k].get_or_init(|| Self::new(k))
    }

    fn new(k: usize) -> Self {
        let mut terms = IndexMap::<Figure, IndexMap<usize, i128>>::new();
        for vertices in 1..=k - 2 {
            let orders: i128 = (1..=vertices as i128).product();
            let sets = 0..1u8 << (vertices * (vertices - 1) / 2);
            for (code, edges) in
                (0..1 << (2 * vertices)).flat_map(|code| sets.clone().map(move |set| (code, set)))
            {
                let sides = [0, 1, 2].map(|nth| code >> (2 * nth) & 3);
                let figure = Figure::new(vertices, edges, sides)
                    .expect("any edges among three vertices begin the pairs");
                for (kept, sign) in signed_subsets(edges.into()) {
                    if let Some(orbit) = edge_orbit_of(around_an_edge(&sides[..vertices], kept as u8), [0, 1])
                    {
                        *terms.entry(figure).or_default().entry(orbit).or_default() +=
                            sign * REPEATS / orders;
                    }
                }
            }
        }
        Self(terms.into_iter().map(|(figure, orbits)| (figure, orbits.into_iter().collect())).collect())
    }

    /// Fills in the `orbits` of an edge.
    pub fn solve(&self, counts: &Counts, orbits: &mut [u128]) {
        for (figure, times) in &self.0 {
            if let count @ 1.. = figure.count(counts) {
                times.iter().for_each(|&(orbit, times)| {
                    orbits[orbit] = orbits[orbit].wrapping_add_signed(times * count)
                });
            }
        }
        orbits.iter_mut().for_each(|count| *count /= REPEATS as u128);
    }
}
