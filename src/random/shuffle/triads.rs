//! The null model `Null::Triads`: brings a shuffled graph back to the real graph's count of every *triad* (connected
//! subgraph of three vertices) by simulated annealing, as Milo and others did (*Network Motifs: Simple Building Blocks
//! of Complex Networks*). `Shuffler::shuffle` calls this after the burn-in of the edge-swapping chain.
//!
//! Edges are divided into *classes* by direction and colours. A double-edge swap preserves each vertex's degree in
//! every class, and hence the number of two-edge paths of each type, open and closed together. So it is enough to
//! restore the number of triangles of each *type*: each combination of the classes and orientations of three edges, up
//! to isomorphism.
//!
//! The *energy* of a graph is the sum, over the types, of the absolute difference from the real count. A swap that does
//! not raise the energy is always accepted. One that raises it by d is accepted with probability qᵈ, where q, the
//! *uphill probability*, is e^(-1/temperature). q falls after each *sweep* (one proposal for each edge), and is raised
//! again if the energy stalls. At energy 0, some more sweeps accept only swaps that change no count.
//!
//! The result is not known to be uniform among the graphs with the real counts.

use fastrand::Rng;
use foldhash::HashMap;

use super::chain::{Swap, SwapChain};
use crate::diagnostic::{Message, RunError, message};
use crate::graph::Vertex;
use crate::random::edge_set::pair_key;
use crate::run::RunContext;

const COUNTS_ARE_UNREACHABLE: &Message = &message!(
    "{--null triads} cannot reach the graph's counts of three vertices from a shuffled graph, since they are too far from chance; take {--null edges}, or fewer colours"
);

/// The uphill probability of the first sweep.
const INITIAL_UPHILL_PROBABILITY: f64 = 0.3;

/// Each sweep multiplies the uphill probability by this factor.
const COOLING_FACTOR: f64 = 0.6;

/// While the energy reaches no new minimum, the uphill probability is reset to this value once in `SWEEPS_PER_REHEAT`
/// sweeps.
const REHEATED_UPHILL_PROBABILITY: f64 = 0.01;
const SWEEPS_PER_REHEAT: usize = 40;

/// After this many sweeps, every second proposal tries to close a triangle, which uniform proposals seldom do in a
/// large graph.
const UNIFORM_SWEEPS: usize = 20;

/// Annealing fails after more than this many sweeps and more than this many proposals without a new minimum of the
/// energy.
const MAX_STALLED_SWEEPS: usize = 400;
const MAX_STALLED_PROPOSALS: usize = 1 << 24;

/// The number of sweeps at energy 0.
const FINAL_SWEEPS: usize = 10;

/// Two ids that no vertex has.
const NO_VERTICES: [Vertex; 2] = [Vertex::MAX; 2];

/// An edge as seen from one of its endpoints: twice its class id, plus 1 if the class is *oriented* (its tails differ
/// from its heads) and the endpoint is the head.
type HalfEdgeCode = u32;

/// Returns the code of the edge at `index` of the chain, as seen from its second endpoint if `from_head`, else from its
/// first.
fn half_edge_code(chain: &SwapChain, index: usize, from_head: bool) -> HalfEdgeCode {
    2 * chain.classes.class_id(index) + u32::from(from_head && chain.classes.class_of(index).is_oriented)
}

/// Returns the endpoint of `edge` that is not `endpoint`.
#[inline(always)]
fn other_endpoint(edge: [Vertex; 2], endpoint: Vertex) -> Vertex {
    edge[0] ^ edge[1] ^ endpoint
}

/// The triangle counts of the real graph, and the working state for restoring them. Edges are named by their index in
/// the chain's array of edges, where each is `[tail, head]`. A swap never changes the class at an index.
pub struct TriadAnnealer {
    /// The id of the type of a triangle a, b, c, by the codes of its edges a→b, a→c and b→c. A type gets its id when it
    /// is first seen, for all six orders of the corners.
    type_ids: HashMap<[HalfEdgeCode; 3], usize>,
    /// By type id, the number of triangles in the real graph.
    real_counts: Vec<i64>,
    /// By type id, the number of triangles in the chain's graph minus that in the real graph.
    excess: Vec<i64>,
    /// A buffer of `(type id, change in its count)`, with each type at most once.
    changes: Vec<(usize, i64)>,
    /// For each vertex, the indices of its edges.
    incident_edges: Vec<Vec<u32>>,
    /// The index of the edge on each pair of vertices, by [`pair_key`].
    index_of_pair: HashMap<u64, u32>,
}

impl TriadAnnealer {
    /// Returns an annealer whose target is the current triangle counts of `chain`, which must be at the real graph.
    pub fn new(chain: &SwapChain, context: RunContext) -> Result<Self, RunError> {
        let mut annealer = Self {
            type_ids: HashMap::default(),
            real_counts: Vec::new(),
            excess: Vec::new(),
            changes: Vec::new(),
            incident_edges: vec![Vec::new(); chain.classes.vertex_count],
            index_of_pair: HashMap::default(),
        };
        // The real counts are still 0, so the excess is the number of triangles.
        annealer.load_state(chain, context)?;
        annealer.real_counts.clone_from(&annealer.excess);
        Ok(annealer)
    }

    /// Recomputes `incident_edges`, `index_of_pair` and `excess` for the current graph of `chain`.
    fn load_state(&mut self, chain: &SwapChain, context: RunContext) -> Result<(), RunError> {
        self.incident_edges.iter_mut().for_each(Vec::clear);
        self.index_of_pair.clear();
        for (index, &edge) in (0..).zip(&chain.edges) {
            for endpoint in edge {
                self.incident_edges[endpoint as usize].push(index);
            }
            self.index_of_pair.insert(pair_key(edge), index);
        }
        self.excess.fill(0);
        for (index, &edge) in chain.edges.iter().enumerate() {
            context.check_cancelled()?;
            self.changes.clear();
            self.record_triangles(chain, index, edge, NO_VERTICES, 1);
            self.apply_changes();
        }
        // Each triangle was counted once for each of its three edges.
        for (excess, real_count) in self.excess.iter_mut().zip(&self.real_counts) {
            *excess = *excess / 3 - real_count;
        }
        Ok(())
    }

    /// Adds `changes` to `excess`.
    #[inline(always)]
    fn apply_changes(&mut self) {
        for &(type_id, change) in &self.changes {
            self.excess[type_id] += change;
        }
    }

    /// Adds `sign` to `changes` for each triangle that the edge at `index` would form with two current edges if it
    /// joined `endpoints`. Triangles whose third corner is in `excluded` are left out.
    #[inline(always)]
    fn record_triangles(
        &mut self,
        chain: &SwapChain,
        index: usize,
        endpoints: [Vertex; 2],
        excluded: [Vertex; 2],
        sign: i64,
    ) {
        // Scan the neighbours c of a, the endpoint with the smaller degree.
        let a_is_head = self.incident_edges[endpoints[1] as usize].len()
            < self.incident_edges[endpoints[0] as usize].len();
        let [a, b] = if a_is_head { [endpoints[1], endpoints[0]] } else { endpoints };
        for position in 0..self.incident_edges[a as usize].len() {
            let ac = self.incident_edges[a as usize][position] as usize;
            let c = other_endpoint(chain.edges[ac], a);
            if chain.edge_set.contains([b, c]) && !excluded.contains(&c) {
                let bc = self.index_of_pair[&pair_key([b, c])] as usize;
                let sides =
                    [(index, a_is_head), (ac, chain.edges[ac][1] == a), (bc, chain.edges[bc][1] == b)];
                let type_id = self.triangle_type(chain, sides);
                match self.changes.iter_mut().find(|(recorded, _)| *recorded == type_id) {
                    Some((_, change)) => *change += sign,
                    None => self.changes.push((type_id, sign)),
                }
            }
        }
    }

    /// Returns the type id of a triangle a, b, c, and registers the type if it is new.
    ///
    /// `sides` has the edges a→b, a→c and b→c, each as its index and whether the corner named first is its head.
    fn triangle_type(&mut self, chain: &SwapChain, sides: [(usize, bool); 3]) -> usize {
        let [ab, ac, bc] = sides.map(|(index, from_head)| half_edge_code(chain, index, from_head));
        if let Some(&type_id) = self.type_ids.get(&[ab, ac, bc]) {
            return type_id;
        }
        let [ba, ca, cb] = sides.map(|(index, from_head)| half_edge_code(chain, index, !from_head));
        let corner_orders =
            [[ab, ac, bc], [ac, ab, cb], [ba, bc, ac], [bc, ba, ca], [ca, cb, ab], [cb, ca, ba]];
        let type_id = self.real_counts.len();
        self.type_ids.extend(corner_orders.map(|codes| (codes, type_id)));
        // All types of the real graph are registered at the start, so a later one does not occur there.
        self.real_counts.push(0);
        self.excess.push(0);
        type_id
    }

    /// Swaps edges of `chain` until it has the real triangle counts, and then for [`FINAL_SWEEPS`] sweeps that preserve
    /// them.
    ///
    /// Fails with [`RunError::Intractable`] if the energy stays above 0 for too long.
    pub fn anneal(&mut self, chain: &mut SwapChain, context: RunContext) -> Result<(), RunError> {
        self.load_state(chain, context)?;
        let edge_count = chain.edges.len();
        let mut energy: i64 = self.excess.iter().map(|excess| excess.abs()).sum();
        let mut min_energy = energy;
        let mut uphill_probability = INITIAL_UPHILL_PROBABILITY;
        let mut sweeps = 0;
        let mut stalled_sweeps = 0;
        while energy > 0 {
            for proposal in 0..edge_count {
                let tries_closing = sweeps >= UNIFORM_SWEEPS && proposal % 2 == 0;
                let closing_swap = if tries_closing { self.propose_closing_swap(chain) } else { None };
                let swap = match closing_swap {
                    Some(swap) => swap,
                    None => chain.propose_swap(),
                };
                energy += self.try_swap(chain, swap, uphill_probability);
                if energy == 0 || context.is_cancelled() {
                    break;
                }
            }
            context.check_cancelled()?;
            sweeps += 1;
            if energy < min_energy {
                min_energy = energy;
                stalled_sweeps = 0;
            } else {
                stalled_sweeps += 1;
            }
            if stalled_sweeps % SWEEPS_PER_REHEAT == SWEEPS_PER_REHEAT - 1 {
                uphill_probability = REHEATED_UPHILL_PROBABILITY;
            } else {
                uphill_probability *= COOLING_FACTOR;
            }
            if stalled_sweeps > MAX_STALLED_SWEEPS && stalled_sweeps * edge_count > MAX_STALLED_PROPOSALS {
                return Err(RunError::Intractable(COUNTS_ARE_UNREACHABLE));
            }
        }
        for _ in 0..FINAL_SWEEPS * edge_count {
            context.check_cancelled()?;
            let swap = chain.propose_swap();
            self.try_swap(chain, swap, 0.0);
        }
        Ok(())
    }

    /// Picks a random path a – middle – c, and a random edge at each of a and c. Returns the swap of those two edges
    /// that joins a to c, or `None` if their classes or orientations allow no such swap.
    fn propose_closing_swap(&self, chain: &mut SwapChain) -> Option<Swap> {
        // The triangles that are hardest to make have an edge of a rare class, so half of the paths start in a uniform
        // class.
        let candidates = if chain.random.bool() {
            chain.classes.random_class(&mut chain.random).indices.clone()
        } else {
            0..chain.edges.len()
        };
        let first_edge =
            chain.edges[chain.random.u32(candidates.start as u32..candidates.end as u32) as usize];
        let a_is_head = chain.random.bool();
        let [a, middle] = if a_is_head { [first_edge[1], first_edge[0]] } else { first_edge };
        let second_index = self.random_incident_edge(middle, &mut chain.random);
        let c = other_endpoint(chain.edges[second_index], middle);

        let at_a = self.random_incident_edge(a, &mut chain.random);
        let at_c = self.random_incident_edge(c, &mut chain.random);
        if at_a == at_c || chain.classes.class_id(at_a) != chain.classes.class_id(at_c) {
            return None;
        }
        let indices = if a_is_head { [at_c, at_a] } else { [at_a, at_c] };
        let joins_a_to_c =
            |swap: &Swap| swap.new_edges(&chain.edges).map(pair_key).contains(&pair_key([a, c]));
        Swap::all_between(indices, chain.classes).find(joins_a_to_c)
    }

    /// Returns the index of a uniformly random edge at `vertex`, which must have one.
    #[inline(always)]
    fn random_incident_edge(&self, vertex: Vertex, random: &mut Rng) -> usize {
        let edges = &self.incident_edges[vertex as usize];
        edges[random.u32(..edges.len() as u32) as usize] as usize
    }

    /// Carries out `swap` if it keeps the graph simple and passes the Metropolis test. Returns the change in energy,
    /// which is 0 for a rejected swap.
    #[inline(always)]
    fn try_swap(&mut self, chain: &mut SwapChain, swap: Swap, uphill_probability: f64) -> i64 {
        let old = swap.old_edges(&chain.edges);
        let new = swap.new_edges(&chain.edges);
        if !chain.are_vacant(new) {
            return 0;
        }
        // Neither new edge is a loop or exists already, so the four vertices are distinct. A triangle of one new edge
        // and an endpoint of the other would need one of the old edges. Those are still in the graph, so such triangles
        // must be excluded.
        self.changes.clear();
        for which in 0..2 {
            self.record_triangles(chain, swap.indices[which], old[which], old[1 - which], -1);
            self.record_triangles(chain, swap.indices[which], new[which], new[1 - which], 1);
        }
        let energy_change_of_type = |&(type_id, change): &(usize, i64)| {
            (self.excess[type_id] + change).abs() - self.excess[type_id].abs()
        };
        let energy_change: i64 = self.changes.iter().map(energy_change_of_type).sum();
        // Each unit of added energy must pass its own test.
        for _ in 0..energy_change {
            if chain.random.f64() >= uphill_probability {
                return 0;
            }
        }

        self.apply_changes();
        // A swap keeps endpoint 0 of its first edge. Two vertices change edges: the first edge's old head goes to the
        // second edge, and its new head comes from there.
        let [first, second] = swap.indices.map(|index| index as u32);
        for (vertex, from, to) in [(old[0][1], first, second), (new[0][1], second, first)] {
            if let Some(index) = self.incident_edges[vertex as usize].iter_mut().find(|index| **index == from)
            {
                *index = to;
            }
        }
        for edge in old {
            self.index_of_pair.remove(&pair_key(edge));
        }
        self.index_of_pair.extend([(pair_key(new[0]), first), (pair_key(new[1]), second)]);
        chain.apply_swap(swap, new);
        energy_change
    }
}
