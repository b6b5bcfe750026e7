//! Counting the triangles at a vertex by where their other two corners lie.
//!
//! The search in `vertex.rs` grows a connected set. A vertex is on the *frontier* if it is adjacent to that set and
//! may still be added, and *outside* if it is not adjacent to the set. Whenever a vertex joins or leaves the frontier,
//! the formulas of `vertex_sums.rs` need the number of its triangles with two corners outside, and with one corner
//! outside and one on the frontier.
//!
//! A set of a vertex's neighbours is a bit set over the positions in its adjacency list. Most vertices get the
//! adjacency matrix of their neighbourhood with rows of that form, which turns the count into population counts. The
//! matrix of a *hub* (a vertex of high degree) would be huge and mostly empty, so there the adjacency lists of the
//! neighbours are scanned instead.

use crate::diagnostic::RunError;
use crate::graph::{DegreeOrderedGraph, Vertex};
use crate::numeric::bit_positions;
use crate::run::{Meter, RunContext};

/// The largest degree that gets a matrix. The limit keeps the memory of all matrices linear in the number of edges.
const MAX_MATRIX_DEGREE: usize = 512;

/// Two bit sets over up to 64 consecutive positions of an adjacency list. The lowest bit is the first position.
#[derive(Clone, Copy, Default)]
pub struct NeighborBits {
    pub outside: u64,
    pub frontier: u64,
}

/// The counts of the triangles at one vertex that have another corner outside.
#[derive(Clone, Copy, Default)]
pub struct OuterTriangles {
    /// Twice the number of triangles whose other corners are both outside.
    pub both_outside_twice: u64,
    /// The number of triangles with one other corner outside and one on the frontier.
    pub outside_and_frontier: u64,
}

/// How the edges among the neighbours of a vertex are stored.
#[derive(Clone, Copy)]
enum NeighborhoodStorage {
    /// There are no such edges: the vertex lies in no triangle.
    Empty,
    /// A symmetric bit matrix that begins at `matrices[start]`, with one row for each neighbour.
    Matrix { start: usize, words_per_row: u8 },
    /// The edges are not stored, because the degree exceeds [`MAX_MATRIX_DEGREE`].
    Hub,
}

/// The adjacency matrices of the neighbourhoods of all vertices but hubs. All threads share one copy.
pub struct NeighborhoodMatrices<'a> {
    graph: &'a DegreeOrderedGraph,
    /// Indexed by vertex.
    storage: Vec<NeighborhoodStorage>,
    /// All matrices, end to end.
    matrices: Vec<u64>,
}

impl<'a> NeighborhoodMatrices<'a> {
    /// Builds the matrices. Fails only if the run is cancelled.
    pub fn new(graph: &'a DegreeOrderedGraph, context: RunContext) -> Result<Self, RunError> {
        let mut matrices = Vec::new();
        // One more than each vertex's position in the current adjacency list, or 0 if it is not in the list.
        let mut positions = vec![0u16; graph.vertex_count()];
        // The `positions` of the neighbours that are adjacent to the current row's. One spare slot takes failed writes.
        let mut adjacent = [0u16; MAX_MATRIX_DEGREE + 1];
        let mut append_matrix = |neighbors: &[Vertex]| {
            if neighbors.len() > MAX_MATRIX_DEGREE {
                return NeighborhoodStorage::Hub;
            }
            let start = matrices.len();
            let words = neighbors.len().div_ceil(64);
            (1..).zip(neighbors).for_each(|(position, &neighbor)| positions[neighbor as usize] = position);
            for (row, &neighbor) in neighbors.iter().enumerate() {
                // Looking only at smaller ids finds each edge once. The filter is branch-free: always write, and
                // advance only on a hit.
                let mut found = 0;
                for &third in graph.earlier_neighbors(neighbor) {
                    adjacent[found] = positions[third as usize];
                    found += usize::from(adjacent[found] != 0);
                }
                // The matrix is allocated at its first edge.
                if found > 0 {
                    matrices.resize(start + neighbors.len() * words, 0);
                }
                for column in adjacent[..found].iter().map(|&position| usize::from(position) - 1) {
                    matrices[start + row * words + column / 64] |= 1 << (column % 64);
                    matrices[start + column * words + row / 64] |= 1 << (row % 64);
                }
            }
            neighbors.iter().for_each(|&neighbor| positions[neighbor as usize] = 0);
            if matrices.len() == start {
                NeighborhoodStorage::Empty
            } else {
                NeighborhoodStorage::Matrix { start, words_per_row: words as u8 }
            }
        };
        let mut storage = Vec::new();
        for vertex in graph.vertices() {
            context.check_cancelled()?;
            if graph.exceeds_cache() {
                // Prefetches the adjacency lists that the next few vertices need.
                graph.prefetch_upcoming(vertex);
            }
            storage.push(append_matrix(graph.neighbors(vertex)));
        }
        context.check_cancelled()?;
        Ok(Self { graph, storage, matrices })
    }

    /// Counts the triangles at `vertex` that have another corner outside.
    ///
    /// `neighbor_bits[i]` describes the positions from `64 * i` in the adjacency list of `vertex`. No position may be
    /// in both of its sets. The slice may cover only a prefix of the list; the other neighbours are ignored. `scratch`
    /// must hold a zero for every vertex, and is left so.
    #[inline(always)]
    pub fn triangles_at(
        &self,
        vertex: Vertex,
        neighbor_bits: &[NeighborBits],
        scratch: &mut [u64],
        meter: &mut impl Meter,
    ) -> OuterTriangles {
        let (start, words) = match self.storage[vertex as usize] {
            NeighborhoodStorage::Empty => return OuterTriangles::default(),
            NeighborhoodStorage::Matrix { start, words_per_row } => (start, usize::from(words_per_row)),
            NeighborhoodStorage::Hub => return self.triangles_at_hub(vertex, neighbor_bits, scratch, meter),
        };
        let mut triangles = OuterTriangles::default();
        // Intersects the row of each neighbour outside with both sets.
        for (word, row_bits) in neighbor_bits.iter().enumerate() {
            for bit in bit_positions(row_bits.outside) {
                meter.add_steps(neighbor_bits.len());
                let row = &self.matrices[start + (64 * word + bit) * words..][..neighbor_bits.len()];
                for (adjacent, bits) in row.iter().zip(neighbor_bits) {
                    triangles.both_outside_twice += u64::from((adjacent & bits.outside).count_ones());
                    triangles.outside_and_frontier += u64::from((adjacent & bits.frontier).count_ones());
                }
            }
        }
        triangles
    }

    /// Does the work of [`Self::triangles_at`] for a vertex without a matrix. `weights` is the zeroed scratch space.
    fn triangles_at_hub(
        &self,
        vertex: Vertex,
        neighbor_bits: &[NeighborBits],
        weights: &mut [u64],
        meter: &mut impl Meter,
    ) -> OuterTriangles {
        // A sum of these weights counts vertices outside in its low half, and those on the frontier in its high half.
        const OUTSIDE: u64 = 1;
        const FRONTIER: u64 = 1 << 32;
        // The neighbours that are outside or on the frontier, each with its weight.
        let weighted_neighbors = || {
            neighbor_bits.iter().zip(self.graph.neighbors(vertex).chunks(64)).flat_map(|(bits, neighbors)| {
                let weight = |bit: usize| if bits.outside >> bit & 1 == 1 { OUTSIDE } else { FRONTIER };
                bit_positions(bits.outside | bits.frontier)
                    .map(move |bit| (neighbors[bit] as usize, weight(bit)))
            })
        };
        weighted_neighbors().for_each(|(neighbor, weight)| weights[neighbor] = weight);
        let mut triangles = OuterTriangles::default();
        // Each edge between two neighbours is found once, from its endpoint with the larger id.
        weighted_neighbors().for_each(|(neighbor, weight)| {
            let thirds = self.graph.earlier_neighbors(neighbor as Vertex);
            meter.add_steps(thirds.len() + 1);
            let sum: u64 = thirds.iter().map(|&third| weights[third as usize]).sum();
            let (outside, frontier) = (sum % FRONTIER, sum / FRONTIER);
            triangles.both_outside_twice += if weight == OUTSIDE { 2 * outside } else { 0 };
            triangles.outside_and_frontier += if weight == OUTSIDE { frontier } else { outside };
        });
        weighted_neighbors().for_each(|(neighbor, _)| weights[neighbor] = 0);
        triangles
    }
}
