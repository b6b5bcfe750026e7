//! Evaluates and solves the equations for the 112 shapes of six vertices, on behalf of the planner.
//!
//! A *graphlet* is a connected induced subgraph, its *shape* is its isomorphism class, and a *census* is the number of
//! graphlets of each shape. An *embedding* is an injective homomorphism, which need not be induced. Write n(S) for the
//! number of graphlets of shape S, and aut(S) for the number of its automorphisms. Each shape is found in one of three
//! ways:
//!
//! - From its embeddings, which `cut_vertex.rs` and `walks.rs` provide. They are aut(S) · n(S), plus the embeddings
//!   onto graphlets of denser shapes.
//! - From a product of `products.rs`. Its value is aut(S) · n(S) + aut(S') · n(S'), where S' is S with one more edge.
//! - Directly, for the clique and for any shape that has no equation. That leaves only K(3,3).
//!
//! An equation refers only to denser shapes, so solving from the densest shape down needs nothing but substitution.
//!
//! A run may be divided into *shards* whose *partial* results are added up later. A shard's summands need be neither
//! positive nor divisible by aut(S), so it solves the equations modulo a prime (see `numeric/modular.rs`).

use std::cmp::Reverse;
use std::sync::LazyLock;

use anyhow::Result;
use foldhash::HashMap;

use super::cut_vertex::{self, CutVertexSplit};
use super::products::{MaskProduct, products_by_shape};
use super::{closed_paths, walks};
use crate::count::engines::cliques;
use crate::count::engines::surjections::{SurjectionCounter, automorphism_count};
use crate::count::tables::orbits::OrbitTable;
use crate::enumerate::{Kind, Query};
use crate::graph::{DegreeOrderedGraph, Graph};
use crate::matching::{CostLimits, MatchCountPlan, MatchTarget};
use crate::numeric::exact::add_or_overflow;
use crate::numeric::{Arithmetic, CompactSort};
use crate::run::RunContext;
use crate::shape::{Growth, Selection, Shape, grow_shapes};

// The fractions of the progress bar at which the steps end.
const CUT_VERTICES_DONE: f64 = 0.02;
const WALKS_DONE: f64 = 0.3;
const PRODUCTS_DONE: f64 = 0.9;
const MATCHING_DONE: f64 = 0.95;

/// The walks are counted in the 2-core if that divides the sum of squared degrees by more than this.
const MIN_CORE_GAIN: f64 = 2.0;

/// Shapes, each with a count.
type CountsByShape = Vec<(Shape, u128)>;

/// The 112 shapes, by descending number of edges. The first is the clique.
static SHAPES: LazyLock<Vec<Shape>> = LazyLock::new(|| {
    // Every connected graph is a smaller connected graph with one more vertex.
    let mut shapes = grow_shapes(&Vec::from_iter(Shape::atlas_of_size(5)), Growth::Vertex);
    shapes.compact_sort_by_key(|shape| Reverse((shape.edges().len(), shape.to_string())));
    shapes
});

/// The 56 shapes that have a cut vertex.
static SPLITS: LazyLock<Vec<CutVertexSplit>> =
    LazyLock::new(|| SHAPES.iter().copied().filter_map(CutVertexSplit::new).collect());

/// Returns the number of graphlets of each shape with six vertices in `graph`, zeros included, or one shard's summands.
///
/// `orbits` is the orbit table of `graph` for up to five vertices. Of the shards of a divided run, only the first may
/// pass it, and then adds all terms that follow from it.
///
/// `census_below_six` must return the whole census of its argument for 2 to 5 vertices. It is called at most once, on
/// the 2-core of `graph`.
pub fn census(
    graph: &Graph,
    orbits: Option<&OrbitTable>,
    census_below_six: &dyn Fn(&Graph) -> Result<CountsByShape>,
    context: RunContext,
) -> Result<CountsByShape> {
    let arithmetic = context.partial_arithmetic.unwrap_or(Arithmetic::Exact);
    // Without `orbits` this stays empty, so only one shard subtracts the homomorphisms onto smaller graphlets.
    let mut smaller_census = orbits.map(OrbitTable::census).unwrap_or_default();

    // The embeddings of the shapes with a cut vertex.
    let split_embeddings = match orbits {
        Some(orbits) => {
            let context = context.progress_slice(0.0, CUT_VERTICES_DONE).unsharded();
            cut_vertex::count_embeddings(&SPLITS, orbits, &smaller_census, context)?
        }
        None => vec![0; SPLITS.len()],
    };
    let mut embeddings: HashMap<Shape, u128> =
        SPLITS.iter().map(|split| split.shape).zip(split_embeddings).collect();

    // All other shapes are 2-connected, so their graphlets and embeddings lie in the 2-core.
    let core = graph.two_core(context)?;
    let ordered_core = DegreeOrderedGraph::whole(&core, context)?;

    // The embeddings of the hexagon and the domino (a hexagon with one long diagonal) are their homomorphisms, less
    // those onto smaller graphlets. Both terms must come from the same graph. The core saves the walks through leaves,
    // but needs a smaller census of its own.
    let walks_context = context.progress_slice(CUT_VERTICES_DONE, WALKS_DONE);
    let homomorphisms = if sum_of_squared_degrees(graph) > MIN_CORE_GAIN * sum_of_squared_degrees(&core) {
        let in_core = walks::count_homomorphisms(&ordered_core, walks_context)?;
        if orbits.is_some() {
            smaller_census = census_below_six(&core)?;
        }
        in_core
    } else {
        walks::count_homomorphisms(&DegreeOrderedGraph::whole(graph, context)?, walks_context)?
    };
    for (shape, count) in homomorphisms {
        let non_injective = SurjectionCounter::unrestricted(shape).count_onto_census(&smaller_census);
        embeddings.insert(shape, arithmetic.subtract(reject_saturated(count)?, non_injective));
    }

    // The products, each with its value, by the shape that it determines.
    let (product_shapes, products): (Vec<_>, Vec<_>) = products_by_shape().into_iter().unzip();
    let values = closed_paths::sum_products(
        &ordered_core,
        &products,
        context.progress_slice(WALKS_DONE, PRODUCTS_DONE),
    )?;
    let products: HashMap<Shape, (MaskProduct, u128)> =
        product_shapes.into_iter().zip(products.into_iter().zip(values)).collect();

    // The shapes that are counted directly.
    let (clique, other_shapes) = (SHAPES[0], &SHAPES[1..]);
    let has_equation = |shape: &Shape| embeddings.contains_key(shape) || products.contains_key(shape);
    let without_equation = Vec::from_iter(other_shapes.iter().copied().filter(|shape| !has_equation(shape)));
    let mut counts = count_by_matching(&core, &without_equation, context)?;
    let clique_count =
        cliques::count(&ordered_core, 6..=6, context.progress_slice(MATCHING_DONE, 1.0))?.iter().sum();
    counts.push((clique, clique_count));

    // Substitute, from the densest shape down. `counts` has the shapes that are known so far.
    for &shape in other_shapes.iter().filter(|shape| has_equation(shape)) {
        let induced_embeddings = match products.get(&shape) {
            Some(&(product, value)) => {
                let denser = product.denser_shape();
                let &(_, denser_count) =
                    counts.iter().find(|&&(known, _)| known == denser).expect("denser shapes come first");
                arithmetic.subtract(
                    reject_saturated(value)?,
                    denser_count.saturating_mul(automorphism_count(denser)),
                )
            }
            None => {
                let onto_denser = SurjectionCounter::injective(shape).count_onto_census(&counts);
                arithmetic.subtract(embeddings[&shape], onto_denser)
            }
        };
        counts.push((shape, arithmetic.divide(induced_embeddings, automorphism_count(shape))));
    }
    Ok(counts)
}

/// Returns the number of subtrees of each of the six tree shapes with six vertices, given a graph's `orbits` for up to
/// five vertices. Subtrees need not be induced, so each count is the shape's embeddings divided by its automorphisms.
pub fn tree_census(orbits: &OrbitTable, context: RunContext) -> Result<CountsByShape> {
    let tree_shapes = SHAPES.iter().copied().filter(|&shape| Kind::Tree.graphlet_size(shape).is_some());
    let splits = Vec::from_iter(tree_shapes.filter_map(CutVertexSplit::new));
    let embeddings = cut_vertex::count_embeddings(&splits, orbits, &orbits.census(), context)?;
    Ok(splits
        .iter()
        .zip(embeddings)
        .map(|(split, embeddings)| (split.shape, embeddings / automorphism_count(split.shape)))
        .collect())
}

/// Counts the graphlets of each of the six-vertex `shapes` with the general subgraph matcher.
fn count_by_matching(graph: &Graph, shapes: &[Shape], context: RunContext) -> Result<CountsByShape> {
    let selection = Selection::from(shapes);
    let targets = MatchTarget::from_selection(graph, Query::all(Kind::Vertex, 6), &selection);
    // No counts for single vertices, no vertex that every match must contain, and no alternative method whose cost
    // would limit the planning.
    let counts = MatchCountPlan::new(graph, (&targets, &[]), None, CostLimits::NONE, context)?
        .counts(context.as_subrun())?;
    Ok(selection.shapes().iter().copied().zip(counts).collect())
}

/// Returns the number of walks of two edges, as an estimate of the work in `walks.rs`.
fn sum_of_squared_degrees(graph: &Graph) -> f64 {
    graph.vertices().map(|vertex| (graph.degree(vertex) as f64).powi(2)).sum()
}

/// Returns `count`, or the overflow error if it has saturated at `u128::MAX`.
fn reject_saturated(count: u128) -> Result<u128> {
    add_or_overflow(count, 0)
}
