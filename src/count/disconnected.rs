//! The census (the count of each shape) of all sets of k vertices, derived from the censuses of the connected sets.
//!
//! A *shape* is an isomorphism class of small graphs, and N(F) is the number of vertex sets that induce the shape F. Let a
//! disconnected shape H have the component A, and let B be the rest of H. Counting the pairs of a set that induces A and a
//! set that induces B by the shape of their union gives
//!
//! ```text
//! N(A) · N(B) = Σ covers(F) · N(F)
//! ```
//!
//! where covers(F) is the number of such pairs, which may overlap, whose union is F. One of the terms is F = H. Every other
//! F has fewer vertices than H, or as many and more edges. So the equations are solved one after another in that order.

use std::ops::RangeInclusive;
use std::sync::LazyLock;

use anyhow::Result;
use foldhash::HashMap;
use num_bigint::BigUint;

use super::questions::census_of;
use super::tables::census::CensusTable;
use crate::diagnostic::RunError;
use crate::enumerate::Query;
use crate::graph::Graph;
use crate::numeric::bit_positions;
use crate::run::RunContext;
use crate::shape::{Growth, Shape, SmallGraph, grow_shapes};

/// Returns the largest k of a census with disconnected shapes.
pub fn max_disconnected_k(directed: bool) -> usize {
    if directed { 4 } else { 5 }
}

/// The equation that gives the count of one disconnected `shape`.
struct Equation {
    shape: Shape,
    /// A and B.
    factors: [Shape; 2],
    /// The value of covers(F) for each F for which it is not 0.
    covers: HashMap<Shape, u32>,
}

static UNDIRECTED_EQUATIONS: LazyLock<Vec<Equation>> = LazyLock::new(|| derive_equations(false));
static DIRECTED_EQUATIONS: LazyLock<Vec<Equation>> = LazyLock::new(|| derive_equations(true));

/// Takes the census of all vertex sets of each of the `sizes`, or of those that include `query.containing`. The query must
/// be of induced subgraphs without colours, and no size may exceed [`max_disconnected_k`]. The work cannot be divided, so
/// if a run is split into shards, the first does all of it.
pub fn censuses_with_disconnected(
    graph: &Graph,
    query: Query,
    sizes: RangeInclusive<usize>,
    context: RunContext,
) -> Result<Vec<CensusTable>> {
    let Some(context) = context.first_shard_only() else {
        return Ok(vec![CensusTable::default(); sizes.count()]);
    };
    let max_k = *sizes.end();
    let mut in_graph = HashMap::default();
    let mut without_vertex = HashMap::default();
    for k in 1..=max_k {
        let context = context.for_size(k, 1..=max_k);
        let whole = census_of(graph, Query { k, containing: None, ..query }, None, context)?;
        in_graph.extend(whole.iter().map(|(row, count)| (row.shape, BigUint::from(count))));
        if query.containing.is_some() {
            let at_vertex = census_of(graph, Query { k, ..query }, None, context.as_subrun())?;
            without_vertex.extend(
                whole.iter().map(|(row, count)| (row.shape, BigUint::from(count - at_vertex.get(row)))),
            );
        }
    }
    for counts in [&mut in_graph, &mut without_vertex] {
        add_disconnected_shapes(counts, query.directed, max_k);
    }
    let census_of_size = |k: usize| {
        let mut census = CensusTable::default();
        for (shape, count) in in_graph.iter().filter(|(shape, _)| shape.vertex_count() == k) {
            let count = count - without_vertex.get(shape).unwrap_or(&BigUint::ZERO);
            census.add(*shape, u128::try_from(count).map_err(|_| RunError::Overflow)?)?;
        }
        Ok(census)
    };
    sizes.map(census_of_size).collect()
}

/// Extends the `counts` of the connected shapes of up to `max_k` vertices by those of the disconnected ones.
fn add_disconnected_shapes(counts: &mut HashMap<Shape, BigUint>, directed: bool, max_k: usize) {
    let equations = if directed { &DIRECTED_EQUATIONS } else { &UNDIRECTED_EQUATIONS };
    for Equation { shape, factors, covers } in equations.iter().filter(|it| it.shape.vertex_count() <= max_k)
    {
        let count = |shape: &Shape| counts.get(shape).cloned().unwrap_or_default();
        // `shape` itself has no count yet, so its term is 0.
        let other_terms: BigUint =
            covers.iter().map(|(other, &coefficient)| count(other) * coefficient).sum();
        let solution = (count(&factors[0]) * count(&factors[1]) - other_terms) / covers[shape];
        counts.insert(*shape, solution);
    }
}

/// Returns the equations of all disconnected shapes, in the order in which they can be solved.
fn derive_equations(directed: bool) -> Vec<Equation> {
    let mut shapes = vec![Shape::single_vertex(directed)];
    let mut of_last_size = shapes.clone();
    for _ in 1..max_disconnected_k(directed) {
        of_last_size = grow_shapes(&of_last_size, Growth::AnyVertex);
        shapes.extend(&of_last_size);
    }
    let mut covers_by_factors = HashMap::<[Shape; 2], HashMap<Shape, u32>>::default();
    let mut equations = Vec::new();
    for &shape in &shapes {
        let graph = shape.small_graph();
        // A set of vertices is a bit set.
        let all = (1usize << graph.vertex_count()) - 1;
        let induced = Vec::from_iter((1..=all).map(|set| induced_shape(graph, set)));
        let shapes_of = |sets: [usize; 2]| sets.map(|set| induced[set - 1]);
        for first in 1..=all {
            for second in (1..=all).filter(|second| first | second == all) {
                *covers_by_factors
                    .entry(shapes_of([first, second]))
                    .or_default()
                    .entry(shape)
                    .or_default() += 1;
            }
        }
        let component = usize::from(graph.component_of_first_vertex());
        if component != all {
            equations.push(Equation {
                shape,
                factors: shapes_of([component, all ^ component]),
                covers: HashMap::default(),
            });
        }
    }
    for equation in &mut equations {
        equation.covers = covers_by_factors[&equation.factors].clone();
    }
    equations
        .sort_by_key(|it| (it.shape.vertex_count(), std::cmp::Reverse(it.shape.small_graph().edge_count())));
    equations
}

/// Returns the shape that the vertices in the bit set `set` induce in `graph`.
fn induced_shape(graph: SmallGraph, set: usize) -> Shape {
    let members = Vec::from_iter(bit_positions(set as u16));
    let pairs = (0..members.len()).flat_map(|u| (0..members.len()).map(move |v| [u, v]));
    let edges = pairs.filter(|&[u, v]| graph.has_edge(members[u], members[v]));
    Shape::of(SmallGraph::from_edges(members.len(), graph.is_directed(), edges))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::enumerate::Kind;

    #[test]
    fn the_census_agrees_with_classifying_every_set_of_vertices() {
        let mut random = fastrand::Rng::with_seed(1);
        for round in 0..80 {
            let directed = round % 2 == 0;
            let vertex_count = random.usize(1..=7);
            let mut vertex = || random.u32(..vertex_count as u32);
            let arcs = Vec::from_iter((0..round / 4).map(|_| [vertex(), vertex()]));
            let containing = (round % 3 == 0).then(vertex);
            let graph = Graph::try_numbered(vertex_count, &arcs, directed).unwrap();
            let edges = graph.pairs().map(|pair| pair.map(|endpoint| endpoint as usize));
            let small = SmallGraph::from_edges(vertex_count, directed, edges);

            let k = max_disconnected_k(directed);
            let query = Query { directed, containing, ..Query::all(Kind::Vertex, k) };
            let actual = censuses_with_disconnected(&graph, query, 1..=k, RunContext::SERIAL).unwrap();
            let mut expected = vec![CensusTable::default(); k];
            for set in (1usize..1 << vertex_count)
                .filter(|set| containing.is_none_or(|vertex| set >> vertex & 1 == 1))
            {
                if let Some(census) = expected.get_mut(set.count_ones() as usize - 1) {
                    census.add(induced_shape(small, set), 1).unwrap();
                }
            }
            for (actual, expected) in actual.into_iter().zip(expected) {
                assert_eq!(actual.into_rows(), expected.into_rows(), "{arcs:?} {directed} {containing:?}");
            }
        }
    }
}
