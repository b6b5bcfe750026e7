//! The state of every vertex during the search of `vertex.rs`, with the moves that change it and undo the change.
//!
//! The search grows a connected set from a *root*, after deleting that root and all earlier ones from the graph. Every
//! remaining vertex is in one of three states:
//!
//! ```text
//!             reach                decide
//!   outside ─────────> frontier ──────────> decided
//!           <─────────          <──────────
//!            unreach              undecide
//! ```
//!
//! A vertex is *outside* until a neighbour is chosen, then on the *frontier*, and *decided* once it is chosen or
//! excluded itself. Invariant: each remaining vertex holds the numbers of its neighbours outside and on the frontier.
//!
//! A forward move scans the vertex's neighbours once, both to update their numbers and to update the [`FrontierSums`],
//! from which the last three vertices of a subgraph are counted. A backward move leaves the sums alone, because the
//! search restores them from a copy. They are passed in, not stored here, so that loops can keep them in registers.

use super::triangles::{NeighborBits, NeighborhoodMatrices};
use super::vertex_sums::{FrontierSums, NeighborSums, ONE_ON_FRONTIER, ONE_OUTSIDE, unpack_degrees};
use crate::graph::{DegreeOrderedGraph, RemainingGraph, Vertex};
use crate::numeric::bit_positions;
use crate::run::Meter;

/// What is added (wrapping) to the packed degrees of a vertex when a neighbour is reached, and when one is decided.
const NEIGHBOR_REACHED: u64 = ONE_ON_FRONTIER - ONE_OUTSIDE;
const NEIGHBOR_DECIDED: u64 = ONE_ON_FRONTIER.wrapping_neg();

/// The state of one vertex. Its two flags are all ones (-1) or zero, so that a scan can mask with them and not branch.
#[derive(Clone, Copy)]
pub struct VertexStatus {
    /// The *packed degrees*: the number of neighbours outside in the low 32 bits, and of those on the frontier in the
    /// high 32 bits.
    degrees: u64,
    outside_flag: i32,
    frontier_flag: i32,
}

impl VertexStatus {
    pub fn is_outside(self) -> bool {
        self.outside_flag != 0
    }

    pub fn is_on_frontier(self) -> bool {
        self.frontier_flag != 0
    }

    /// Returns the number of neighbours that are outside.
    #[inline(always)]
    pub fn outside_degree(self) -> u64 {
        unpack_degrees(self.degrees).0
    }
}

/// One thread's view of the graph, with the state of each vertex.
pub struct FrontierState<'a, M> {
    /// The graph without the deleted roots.
    pub graph: RemainingGraph<'a>,
    /// Indexed by vertex.
    pub statuses: Vec<VertexStatus>,
    /// The vertices that are no longer outside, in the order in which they were reached.
    pub reached: Vec<Vertex>,
    /// Counts the steps for `--stats`.
    pub meter: M,
    /// Counts triangles. Without it, the sums are right only for adding up to two vertices.
    matrices: Option<&'a NeighborhoodMatrices<'a>>,
    /// A buffer for scanning a vertex with more than 64 neighbours.
    neighbor_bits: Vec<NeighborBits>,
    /// A zero for every vertex, as scratch space for counting triangles.
    scratch: Vec<u64>,
}

impl<'a, M: Meter> FrontierState<'a, M> {
    /// Returns the state in which every vertex is outside.
    pub fn new(
        graph: &'a DegreeOrderedGraph,
        matrices: Option<&'a NeighborhoodMatrices<'a>>,
        meter: M,
    ) -> Self {
        let outside = |vertex| VertexStatus {
            degrees: graph.neighbors(vertex).len() as u64,
            outside_flag: -1,
            frontier_flag: 0,
        };
        Self {
            graph: RemainingGraph::new(graph),
            statuses: graph.vertices().map(outside).collect(),
            reached: Vec::new(),
            meter,
            matrices,
            neighbor_bits: Vec::new(),
            scratch: vec![0; graph.vertex_count()],
        }
    }

    /// Deletes `root`, which must be the smallest remaining vertex, while all vertices are outside.
    pub fn remove_root(&mut self, root: Vertex) {
        self.graph.remove(root);
        self.add_to_neighbors(root, ONE_OUTSIDE.wrapping_neg());
    }

    /// Puts back `root`, which must be the vertex that was deleted last.
    pub fn restore_root(&mut self, root: Vertex) {
        self.add_to_neighbors(root, ONE_OUTSIDE);
        self.graph.restore(root);
    }

    /// Takes `vertex` off the frontier, whether it is chosen or excluded.
    ///
    /// Returns the positions in its adjacency list of its neighbours outside as a bit set, or 0 if its degree exceeds
    /// 64.
    #[inline(always)]
    pub fn decide(&mut self, vertex: Vertex, sums: &mut FrontierSums) -> u64 {
        debug_assert!(self.statuses[vertex as usize].is_on_frontier());
        let neighbor_sums = self.scan_neighbors(vertex, NEIGHBOR_DECIDED);
        let status = &mut self.statuses[vertex as usize];
        status.frontier_flag = 0;
        sums.remove_from_frontier(status.degrees, &neighbor_sums);
        neighbor_sums.outside_bits
    }

    /// Takes `vertex` off the frontier but leaves the sums wrong. This is for a cancelled run, whose count is discarded
    /// but whose moves will still be undone.
    #[cold]
    pub fn decide_without_sums(&mut self, vertex: Vertex) {
        self.statuses[vertex as usize].frontier_flag = 0;
        self.add_to_neighbors(vertex, NEIGHBOR_DECIDED);
    }

    /// Puts the decided `vertex` back on the frontier.
    #[inline(always)]
    pub fn undecide(&mut self, vertex: Vertex) {
        self.statuses[vertex as usize].frontier_flag = -1;
        self.add_to_neighbors(vertex, NEIGHBOR_DECIDED.wrapping_neg());
    }

    /// Moves the outside neighbours of the newly chosen `vertex` to the frontier.
    #[inline(always)]
    pub fn reach_neighbors(&mut self, vertex: Vertex, sums: &mut FrontierSums) {
        let neighbors = self.graph.neighbors(vertex);
        self.meter.add_steps(neighbors.len());
        for &neighbor in neighbors {
            if self.statuses[neighbor as usize].is_outside() {
                self.reach(neighbor, sums);
            }
        }
    }

    /// Moves the vertices of `reached[kept..]`, which must all be on the frontier, back outside.
    #[inline(always)]
    pub fn unreach(&mut self, kept: usize) {
        for index in kept..self.reached.len() {
            let vertex = self.reached[index];
            let status = &mut self.statuses[vertex as usize];
            status.outside_flag = -1;
            status.frontier_flag = 0;
            self.add_to_neighbors(vertex, NEIGHBOR_REACHED.wrapping_neg());
        }
        self.reached.truncate(kept);
    }

    /// Returns the number of ways to add the frontier `vertex` and three more vertices. Afterwards `vertex` is
    /// excluded, and `sums` reflect that. Needs `matrices`.
    #[inline(always)]
    pub fn count_with_then_exclude(&mut self, vertex: Vertex, sums: &mut FrontierSums) -> u128 {
        let outside_bits = self.decide(vertex, sums);
        let neighbors = self.graph.neighbors(vertex);
        let reached_before = self.reached.len();
        let mut sums_if_chosen = *sums;
        match outside_bits.checked_ilog2() {
            Some(last_position) if neighbors.len() <= 64 => {
                for position in bit_positions(outside_bits ^ 1 << last_position) {
                    self.reach(neighbors[position], &mut sums_if_chosen);
                }
                // No scan follows that of the last neighbour, so it updates only the sums, and needs no undoing.
                let last = neighbors[last_position as usize];
                let degrees = self.statuses[last as usize].degrees;
                sums_if_chosen.add_to_frontier(degrees, &self.scan_neighbors(last, 0));
            }
            _ => self.reach_neighbors(vertex, &mut sums_if_chosen),
        }
        self.unreach(reached_before);
        sums_if_chosen.completions(3)
    }

    /// Moves `vertex` from the outside to the frontier.
    #[inline(always)]
    fn reach(&mut self, vertex: Vertex, sums: &mut FrontierSums) {
        debug_assert!(self.statuses[vertex as usize].is_outside());
        let neighbor_sums = self.scan_neighbors(vertex, NEIGHBOR_REACHED);
        let status = &mut self.statuses[vertex as usize];
        status.outside_flag = 0;
        status.frontier_flag = -1;
        sums.add_to_frontier(status.degrees, &neighbor_sums);
        self.reached.push(vertex);
    }

    /// Adds `change` to the packed degrees of each neighbour of `vertex`, and returns their sums from before the
    /// change. The remaining neighbours are a prefix of the whole adjacency list, so their positions are those that
    /// `matrices` uses.
    #[inline(always)]
    fn scan_neighbors(&mut self, vertex: Vertex, change: u64) -> NeighborSums {
        let neighbors = self.graph.neighbors(vertex);
        self.meter.add_steps(neighbors.len() + 1);
        let mut sums = NeighborSums::default();
        // The first branch is a special case of the second, so that the common case compiles without loops over words.
        if neighbors.len() <= 64 {
            let bits = [scan_chunk(&mut sums, neighbors, &mut self.statuses, change)];
            sums.outside_bits = bits[0].outside;
            if let Some(matrices) = self.matrices {
                sums.triangles = matrices.triangles_at(vertex, &bits, &mut self.scratch, &mut self.meter);
            }
        } else {
            self.neighbor_bits.clear();
            for chunk in neighbors.chunks(64) {
                self.neighbor_bits.push(scan_chunk(&mut sums, chunk, &mut self.statuses, change));
            }
            if let Some(matrices) = self.matrices {
                sums.triangles =
                    matrices.triangles_at(vertex, &self.neighbor_bits, &mut self.scratch, &mut self.meter);
            }
        }
        sums
    }

    /// Adds `change` to the packed degrees of each neighbour of `vertex`.
    #[inline(always)]
    fn add_to_neighbors(&mut self, vertex: Vertex, change: u64) {
        let neighbors = self.graph.neighbors(vertex);
        let statuses = self.statuses.as_mut_slice();
        self.meter.add_steps(neighbors.len() + 1);
        for &neighbor in neighbors {
            let degrees = &mut statuses[neighbor as usize].degrees;
            *degrees = degrees.wrapping_add(change);
        }
    }
}

/// Adds the packed degrees of at most 64 `neighbors` to `sums`, and then adds `change` to each. Returns which of the
/// neighbours are outside and which are on the frontier.
#[inline(always)]
fn scan_chunk(
    sums: &mut NeighborSums,
    neighbors: &[Vertex],
    statuses: &mut [VertexStatus],
    change: u64,
) -> NeighborBits {
    debug_assert!(neighbors.len() <= 64);
    let mut bits = NeighborBits::default();
    // Bits are shifted in from below, so going backwards leaves the first neighbour in the lowest bit.
    for &neighbor in neighbors.iter().rev() {
        let status = &mut statuses[neighbor as usize];
        let outside_flag = i64::from(status.outside_flag) as u64;
        let frontier_flag = i64::from(status.frontier_flag) as u64;
        sums.over_outside += status.degrees & outside_flag;
        sums.over_frontier += status.degrees & frontier_flag;
        // Subtracting a flag of all ones adds 1.
        bits.outside = (bits.outside << 1).wrapping_sub(outside_flag);
        bits.frontier = (bits.frontier << 1).wrapping_sub(frontier_flag);
        status.degrees = status.degrees.wrapping_add(change);
    }
    bits
}
