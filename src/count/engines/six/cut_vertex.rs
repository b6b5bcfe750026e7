//! Counts the embeddings (injective homomorphisms, not necessarily induced) of the six-vertex shapes that have a cut
//! vertex. `six/census.rs` converts them to induced counts.
//!
//! Such a *shape* (isomorphism class) consists of two *parts* that share only the cut vertex, each with at most five
//! vertices. The input is the orbit table: for each vertex v, the number of *graphlets* (connected induced subgraphs)
//! of up to five vertices that contain v, by v's *orbit* (its position in the graphlet). The number of embeddings of a
//! part that map the cut vertex to v is a fixed linear combination of v's row.
//!
//! The product of the two parts' numbers, summed over all v, counts the homomorphisms that are injective on each part.
//! Those that are not injective as a whole cover a graphlet of fewer than six vertices, so they follow from the counts
//! of the smaller shapes, and are subtracted.

use anyhow::Result;

use crate::count::engines::surjections::SurjectionCounter;
use crate::count::tables::orbits::OrbitTable;
use crate::numeric::bit_positions;
use crate::numeric::exact::add_or_overflow;
use crate::run::RunContext;
use crate::shape::{ATLAS, Shape, SmallGraph};

/// The number of rows of the orbit table that make one task for a thread.
const ROWS_PER_TASK: usize = 1 << 10;

/// A linear combination of a vertex's orbit counts, as `(orbit, coefficient)` pairs.
type OrbitCombination = Vec<(usize, u128)>;

/// A shape, split into two parts at a cut vertex.
pub struct CutVertexSplit {
    pub shape: Shape,
    /// For each part, the number of its embeddings that map the cut vertex to a given vertex.
    parts: [OrbitCombination; 2],
    /// Counts the homomorphisms of the shape that are injective on each part.
    partwise_injective: SurjectionCounter,
}

impl CutVertexSplit {
    /// Splits the connected `shape` at its first cut vertex, or returns `None` if it has none.
    pub fn new(shape: Shape) -> Option<Self> {
        let small_graph = shape.small_graph();
        let (cut_vertex, parts) = (0..shape.vertex_count())
            .find_map(|vertex| Some((vertex, split_at_vertex(small_graph, vertex)?)))?;
        Some(Self {
            shape,
            parts: parts.map(|part| embeddings_by_orbit(small_graph, cut_vertex, part)),
            partwise_injective: SurjectionCounter::new(small_graph, cut_vertex, &parts),
        })
    }
}

/// If `cut_vertex` disconnects `small_graph`, returns two bit sets of vertices that share only `cut_vertex`: one
/// component of the remainder, and all other components.
fn split_at_vertex(small_graph: SmallGraph, cut_vertex: usize) -> Option<[u16; 2]> {
    let adjacency = small_graph.adjacency_rows();
    let all = (1u16 << small_graph.vertex_count()) - 1;
    let remainder = all ^ 1 << cut_vertex;
    // Flood the remainder from its first vertex. No path is longer than the number of vertices.
    let mut component: u16 = 1 << remainder.trailing_zeros();
    for _ in 0..small_graph.vertex_count() {
        component = bit_positions(component)
            .fold(component, |reached, vertex| reached | (adjacency[vertex] & remainder));
    }
    (component != remainder).then_some([component | 1 << cut_vertex, all ^ component])
}

/// Returns, for each orbit, the number of embeddings of the subgraph on the bit set `part` onto a graphlet of that
/// orbit's shape, with `cut_vertex` mapped to one given vertex of that orbit. Zeros are omitted.
fn embeddings_by_orbit(small_graph: SmallGraph, cut_vertex: usize, part: u16) -> OrbitCombination {
    let counter = SurjectionCounter::new(small_graph, cut_vertex, &[part]);
    let targets = ATLAS.iter().filter(|target| target.orbits.len() == part.count_ones() as usize);
    let by_vertex = targets.flat_map(|target| {
        target.orbits.iter().map(|&orbit| orbit.into()).zip(counter.count_by_root_image(target.small_graph()))
    });
    let mut terms: OrbitCombination = by_vertex.filter(|&(_, embeddings)| embeddings > 0).collect();
    // `ATLAS` lists the shapes of 2 to 5 vertices with the orbit of each vertex. The vertices of one orbit are
    // consecutive there, and give equal terms.
    terms.dedup();
    terms
}

/// Returns the number of embeddings of the shape of each of `splits` in a graph.
///
/// `orbits` is that graph's orbit table for up to five vertices, and `smaller_census` its number of graphlets of each
/// shape with 2 to 5 vertices. Fails if a count overflows or the run is cancelled.
pub fn count_embeddings(
    splits: &[CutVertexSplit],
    orbits: &OrbitTable,
    smaller_census: &[(Shape, u128)],
    context: RunContext,
) -> Result<Vec<u128>> {
    let row_count = orbits.table().row_count();
    let sums_by_task = context.parallel_map((0..row_count).step_by(ROWS_PER_TASK), |first_row| {
        let mut sums = vec![0u128; splits.len()];
        let mut counts = vec![0; orbits.width()];
        for row in first_row..row_count.min(first_row + ROWS_PER_TASK) {
            orbits.table().read_row(row, &mut counts);
            for (sum, split) in sums.iter_mut().zip(splits) {
                let [first, second]: [u128; 2] = split
                    .parts
                    .each_ref()
                    .map(|part| part.iter().map(|&(orbit, coefficient)| counts[orbit] * coefficient).sum());
                *sum = sum.saturating_add(first.saturating_mul(second));
            }
        }
        sums
    })?;
    let embeddings = |(index, split): (usize, &CutVertexSplit)| {
        // `add_or_overflow` fails on a saturated sum.
        let homomorphisms =
            sums_by_task.iter().try_fold(0, |total, sums| add_or_overflow(total, sums[index]))?;
        Ok(homomorphisms - split.partwise_injective.count_onto_census(smaller_census))
    };
    splits.iter().enumerate().map(embeddings).collect()
}
