//! Statistics of the data graph for the cost model of homomorphism counting: the number of vertices, and of their
//! adjacency entries, a few steps away from a vertex or an edge.
//!
//! A *pass* loops over the images of one or two adjacent query vertices, its *anchors*, and computes sparse vectors
//! around them. `pass_planner.rs` describes where a vector can be nonzero by a [`Reach`], and looks up its size here.
//! Each size is a sum over the whole loop at one *level*:
//!
//! - Level 0 is the loop over all data vertices, as the first anchor.
//! - Level 1 is the loop over all data edges. The first anchor is the endpoint with the smaller id, which is the one of
//!   higher degree.
//!
//! The sums are estimated from a sample of the adjacency entries. The seed is fixed, so every run makes the same plan.

use crate::graph::Vertex;
use crate::matching::data_graph::DataGraph;

/// The maximum number of adjacency entries in the sample.
const SAMPLE_SIZE: usize = 256;

/// Sizes are estimated for `0..DISTANCE_COUNT` steps. Any further step is assumed not to change the size.
const DISTANCE_COUNT: usize = 4;

const LEVEL_COUNT: usize = 2;
const ORIGIN_COUNT: usize = 3;

/// What a table of counts has one number for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum IndexedBy {
    Vertex,
    /// An adjacency entry, so each edge has two numbers.
    Entry,
    /// An ordered pair of distinct vertices. Such a table is too large to store, so each of its numbers is added to the
    /// results as soon as it is computed.
    Pair,
}

/// The set of vertices from which a [`Reach`] starts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ReachOrigin {
    /// The neighbours of the first anchor.
    FirstAnchor,
    /// The neighbours of the second anchor.
    SecondAnchor,
    /// The common neighbours of the two anchors.
    BothAnchors,
}

/// The vertices at which a vector can be nonzero: those where a walk of `steps` edges from `origin` ends.
#[derive(Clone, Copy)]
pub struct Reach {
    pub origin: ReachOrigin,
    pub steps: usize,
    /// The fraction of all edges that have a suitable direction and colour for the last step, or with no steps for the
    /// edges from the anchors. The size is scaled by it.
    pub fraction: f64,
}

/// The size of a set of vertices, or the sum of the sizes of many sets.
#[derive(Clone, Copy, Default)]
pub struct ReachSize {
    pub vertices: f64,
    /// The sum of the degrees of the vertices.
    pub entries: f64,
}

/// The size of the reach from one origin, for each number of steps.
type SizeByDistance = [ReachSize; DISTANCE_COUNT];

/// The estimated sizes of all reaches in one data graph.
#[derive(Clone)]
pub struct ReachStatistics {
    vertex_count: f64,
    pub entry_count: f64,
    /// `sizes[level][origin][steps]`, summed over the loop of that level.
    sizes: [[SizeByDistance; ORIGIN_COUNT]; LEVEL_COUNT],
    /// Like `sizes[0]`, summed over only the vertices that are the first anchor of some edge.
    first_of_edge_sizes: [SizeByDistance; ORIGIN_COUNT],
}

impl ReachStatistics {
    /// Samples `data_graph`, in time about linear in its size.
    pub fn new(data_graph: &DataGraph) -> Self {
        let edges = data_graph.edges();
        let entry_count = edges.entry_count();
        let model = WalkModel::new(data_graph);
        let mut statistics = Self {
            vertex_count: data_graph.vertex_count() as f64,
            entry_count: entry_count as f64,
            sizes: Default::default(),
            first_of_edge_sizes: Default::default(),
        };

        // A stratified sample: one random entry (u, v) from each run of `stride` entries, which it stands for.
        let stride = entry_count.div_ceil(SAMPLE_SIZE).max(1);
        let mut random = fastrand::Rng::with_seed(0);
        let mut u = 0;
        // A hub is sampled many times in a row, so its sizes are cached.
        let mut cached_from_u = None;
        for start in (0..entry_count).step_by(stride) {
            let entry = start + random.u32(..stride.min(entry_count - start) as u32) as usize;
            while edges.entry_range(u).end <= entry {
                u += 1;
                cached_from_u = None;
            }
            let v = edges.neighbors(u)[entry - edges.entry_range(u).start];
            let from_u = *cached_from_u
                .get_or_insert_with(|| model.sizes_from(&mut edges.neighbors(u).iter().copied()));
            let from_v = model.sizes_from(&mut edges.neighbors(v).iter().copied());
            let mut common_neighbors =
                edges.neighbors(u.max(v)).iter().copied().filter(|&w| edges.contains(u.min(v), w));
            let from_both = model.sizes_from(&mut common_neighbors);

            // A vertex can be drawn through each of its entries, and an edge through two. Level 0 has only one anchor.
            let vertex_weight = stride as f64 / model.degree(u);
            add_sample(&mut statistics.sizes[0], [from_u; ORIGIN_COUNT], vertex_weight);
            if edges.neighbors(u).last() > Some(&u) {
                add_sample(&mut statistics.first_of_edge_sizes, [from_u; ORIGIN_COUNT], vertex_weight);
            }
            let by_origin = if u < v { [from_u, from_v, from_both] } else { [from_v, from_u, from_both] };
            add_sample(&mut statistics.sizes[1], by_origin, stride as f64 / 2.0);
        }
        statistics
    }

    /// Returns the statistics for a pass with this many anchors. With two, the pass skips each vertex that has no neighbour
    /// with a greater id. Beside a hub those are most vertices, and have by far the most walks.
    pub fn for_anchors(&self, anchor_count: usize) -> Self {
        let mut statistics = self.clone();
        if anchor_count == 2 {
            statistics.sizes[0] = self.first_of_edge_sizes;
        }
        statistics
    }

    /// Returns the size of `reach`, summed over all iterations of the loop at `level`.
    pub fn total_size(&self, level: usize, reach: Reach) -> ReachSize {
        let size = self.sizes[level][reach.origin as usize][reach.steps.min(DISTANCE_COUNT - 1)];
        ReachSize { vertices: reach.fraction * size.vertices, entries: reach.fraction * size.entries }
    }

    /// Returns the number of iterations of the loop at `level`.
    pub fn iteration_count(&self, level: usize) -> f64 {
        if level == 0 { self.vertex_count } else { self.entry_count / 2.0 }
    }

    /// Returns the number of cells that a table stores.
    pub fn cell_count(&self, indexed_by: IndexedBy) -> f64 {
        match indexed_by {
            IndexedBy::Vertex => self.vertex_count,
            IndexedBy::Entry => self.entry_count,
            IndexedBy::Pair => 0.0,
        }
    }
}

/// Adds to `sums` the sizes around one sampled vertex or edge, which stands for `weight` iterations of a loop.
fn add_sample(
    sums: &mut [SizeByDistance; ORIGIN_COUNT],
    by_origin: [SizeByDistance; ORIGIN_COUNT],
    weight: f64,
) {
    for (sum, size) in sums.as_flattened_mut().iter_mut().zip(by_origin.as_flattened()) {
        sum.vertices += weight * size.vertices;
        sum.entries += weight * size.entries;
    }
}

/// Extrapolates from degrees how a set of vertices grows with each step, without walking the graph.
struct WalkModel<'a> {
    data_graph: &'a DataGraph<'a>,
    /// For each vertex, the sum of the degrees of its neighbours, which is the number of walks of two edges from it.
    neighbor_degree_sums: Vec<f64>,
    /// The mean degree of the vertex that a random adjacency entry leads to.
    branching_factor: f64,
}

impl<'a> WalkModel<'a> {
    fn new(data_graph: &'a DataGraph<'a>) -> Self {
        let edges = data_graph.edges();
        let degree_sum =
            |u: Vertex| edges.neighbors(u).iter().map(|&v| edges.entry_range(v).len() as f64).sum::<f64>();
        let neighbor_degree_sums = Vec::from_iter((0..data_graph.vertex_count() as Vertex).map(degree_sum));
        let branching_factor =
            neighbor_degree_sums.iter().sum::<f64>() / (edges.entry_count() as f64).max(1.0);
        Self { data_graph, neighbor_degree_sums, branching_factor }
    }

    fn degree(&self, vertex: Vertex) -> f64 {
        self.data_graph.edges().entry_range(vertex).len() as f64
    }

    /// Returns the exact size of the set `origin`, followed by the estimated size after each further step.
    fn sizes_from(&self, origin: &mut dyn Iterator<Item = Vertex>) -> SizeByDistance {
        let mut sizes = SizeByDistance::default();
        // The entries of the next set, if a vertex counted once for each edge that leads to it.
        let mut entries_with_repeats = 0.0;
        for vertex in origin {
            sizes[0].vertices += 1.0;
            sizes[0].entries += self.degree(vertex);
            entries_with_repeats += self.neighbor_degree_sums[vertex as usize];
        }
        // The distinct results among some draws from a population: nearly all of a few draws, and never more than the
        // population.
        let distinct =
            |draws: f64, population: usize| draws * population as f64 / (draws + population as f64);
        for steps in 1..DISTANCE_COUNT {
            sizes[steps] = ReachSize {
                vertices: distinct(sizes[steps - 1].entries, self.data_graph.vertex_count()),
                entries: distinct(entries_with_repeats, self.data_graph.edges().entry_count()),
            };
            entries_with_repeats = sizes[steps].entries * self.branching_factor;
        }
        sizes
    }
}
