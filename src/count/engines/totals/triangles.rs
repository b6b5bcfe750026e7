//! Counting the triangles at a vertex by where their other two corners lie.
//!
//! Sets of a vertex's neighbours are bit sets over the positions in its list. Most vertices get the
//! adjacency matrix of their neighbourhood in that form, which turns the count into population
//! counts. Hubs, whose matrices would be huge and mostly empty, are scanned instead.

use crate::diagnostic::RunError;
use crate::graph::{DegreeOrderedGraph, Vertex};
use crate::numeric::ones;
use crate::run::{Meter, RunContext};

/// The largest degree that gets a matrix, which keeps their memory linear in the graph.
const LARGEST_MATRIX: usize = 512;

/// Which of up to 64 consecutive neighbours lie outside, and which on the frontier.
#[derive(Clone, Copy, Default)]
pub struct Sides {
    pub outside: u64,
    pub frontier: u64,
}

/// The triangles at a vertex that have a corner outside.
#[derive(Clone, Copy, Default)]
pub struct OuterTriangles {
    /// Twice the number of those whose third corner is outside too.
    pub outside_twice: u64,
    /// The number of those whose third corner is on the frontier.
    pub frontier: u64,
}

#[derive(Clone, Copy)]
enum Neighborhood {
    /// The vertex lies in no triangle.
    Empty,
    /// Rows of `words` words from `start`.
    Matrix {
        start: usize,
        words: u8,
    },
    Hub,
}

pub struct Triangles<'a> {
    graph: &'a DegreeOrderedGraph,
    neighborhoods: Vec<Neighborhood>,
    matrices: Vec<u64>,
}

impl<'a> Triangles<'a> {
    pub fn new(graph: &'a DegreeOrderedGraph, context: RunContext) -> Result<Self, RunError> {
        let mut matrices = Vec::new();
        // One more than each vertex's position among the neighbours at hand.
        let mut positions = vec![0u16; graph.vertex_count()];
        let mut adjacent = [0u16; LARGEST_MATRIX + 1];
        let mut describe = |neighbors: &[Vertex]| {
            if neighbors.len() > LARGEST_MATRIX {
                return Neighborhood::Hub;
            }
            let (start, words) = (matrices.len(), neighbors.len().div_ceil(64));
            (1..).zip(neighbors).for_each(|(position, &next)| positions[next as usize] = position);
            for (row, &next) in neighbors.iter().enumerate() {
                let mut found = 0;
                for &third in graph.earlier(next) {
                    adjacent[found] = positions[third as usize];
                    found += usize::from(adjacent[found] != 0);
                }
                if found > 0 {
                    matrices.resize(start + neighbors.len() * words, 0);
                }
                for column in adjacent[..found].iter().map(|&position| usize::from(position) - 1) {
                    matrices[start + row * words + column / 64] |= 1 << (column % 64);
                    matrices[start + column * words + row / 64] |= 1 << (row % 64);
                }
            }
            neighbors.iter().for_each(|&next| positions[next as usize] = 0);
            if matrices.len() == start {
                Neighborhood::Empty
            } else {
                Neighborhood::Matrix { start, words: words as u8 }
            }
        };
        let neighborhoods = graph
            .vertices()
            .take_while(|_| !context.is_cancelled())
            .map(|vertex| {
                if graph.is_large() {
                    graph.look_ahead(vertex);
                }
                describe(graph.neighbors(vertex))
            })
            .collect();
        context.check().map(|()| Self { graph, neighborhoods, matrices })
    }

    /// The triangles at `vertex`, given the sides of its first neighbours. `scratch` has a zero for
    /// every vertex, and is left so.
    #[inline(always)]
    pub fn at(
        &self,
        vertex: Vertex,
        sides: &[Sides],
        scratch: &mut [u64],
        meter: &mut impl Meter,
    ) -> OuterTriangles {
        let (start, words) = match self.neighborhoods[vertex as usize] {
            Neighborhood::Empty => return OuterTriangles::default(),
            Neighborhood::Matrix { start, words } => (start, usize::from(words)),
            Neighborhood::Hub => return self.at_hub(vertex, sides, scratch, meter),
        };
        let mut corners = OuterTriangles::default();
        for (word, side) in sides.iter().enumerate() {
            for position in ones(side.outside) {
                meter.steps(sides.len());
                let row = &self.matrices[start + (64 * word + position) * words..][..sides.len()];
                for (adjacent, side) in row.iter().zip(sides) {
                    corners.outside_twice += u64::from((adjacent & side.outside).count_ones());
                    corners.frontier += u64::from((adjacent & side.frontier).count_ones());
                }
            }
        }
        corners
    }

    fn at_hub(
        &self,
        vertex: Vertex,
        sides: &[Sides],
        weights: &mut [u64],
        meter: &mut impl Meter,
    ) -> OuterTriangles {
        // The two halves of a sum of weights count the two sides.
        const OUTSIDE: u64 = 1;
        const FRONTIER: u64 = 1 << 32;
        let members = || {
            sides.iter().zip(self.graph.neighbors(vertex).chunks(64)).flat_map(|(side, neighbors)| {
                let weight =
                    |position: usize| if side.outside >> position & 1 == 1 { OUTSIDE } else { FRONTIER };
                ones(side.outside | side.frontier)
                    .map(move |position| (neighbors[position] as usize, weight(position)))
            })
        };
        members().for_each(|(member, weight)| weights[member] = weight);
        let mut corners = OuterTriangles::default();
        members().for_each(|(member, weight)| {
            meter.steps(self.graph.earlier(member as Vertex).len() + 1);
            let sum: u64 =
                self.graph.earlier(member as Vertex).iter().map(|&third| weights[third as usize]).sum();
            let (outside, frontier) = (sum % FRONTIER, sum / FRONTIER);
            corners.outside_twice += if weight == OUTSIDE { 2 * outside } else { 0 };
            corners.frontier += if weight == OUTSIDE { frontier } else { outside };
        });
        members().for_each(|(member, _)| weights[member] = 0);
        corners
    }
}
