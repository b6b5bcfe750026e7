//! Setting up the equations, and solving them.

use std::cmp::Reverse;
use std::sync::LazyLock;

use anyhow::Result;
use foldhash::HashMap;

use super::joins::{self, Join};
use super::pairs::products;
use super::{paths, walks};
use crate::count::engines::cliques;
use crate::count::engines::maps::Source;
use crate::count::tables::orbits::Orbits;
use crate::enumerate::{Kind, Query};
use crate::graph::{DegreeOrderedGraph, Graph};
use crate::matching::{Counting, Wanted};
use crate::numeric::exact::add;
use crate::numeric::{Arithmetic, CompactSort};
use crate::run::RunContext;
use crate::shape::{Growth, Selection, Shape, grown};

/// Shapes with their counts.
type Counts = Vec<(Shape, u128)>;

/// The 112 shapes, densest first. Each is one of five vertices with another added.
fn shapes() -> Vec<Shape> {
    let mut shapes = grown(&Vec::from_iter(Shape::numbered_of_size(5)), Growth::Vertex);
    shapes.compact_sort_by_key(|shape| Reverse((shape.edges().len(), shape.to_string())));
    shapes
}

/// Those, and the ones that have a cut vertex with their joins. They are derived once, however many graphs are asked.
type Derived = (Vec<Shape>, (Vec<Shape>, Vec<Join>));
static DERIVED: LazyLock<Derived> = LazyLock::new(|| {
    (shapes(), shapes().into_iter().filter_map(|shape| Some((shape, Join::new(shape)?))).unzip())
});

/// The census of a graph with these `orbits`. It may need that of the 2-core for the sizes `below_six`. Of partials, only
/// the first has orbits, and adds all that comes from those.
pub fn census(
    graph: &Graph,
    orbits: Option<&Orbits>,
    below_six: &dyn Fn(&Graph) -> Result<Counts>,
    context: RunContext,
) -> Result<Counts> {
    let (shapes, (joined, joins)) = &*DERIVED;
    let (smaller, arithmetic) =
        (orbits.map(Orbits::census).unwrap_or_default(), context.partial.unwrap_or(Arithmetic::Exact));
    let of_joins = match orbits {
        Some(orbits) => joins::count_maps(joins, orbits, &smaller, context.part(0.0, 0.02).undivided())?,
        None => vec![0; joined.len()],
    };
    // The one-to-one maps of some shapes, which land on their own graphlets and on all that have more edges.
    let mut maps: HashMap<Shape, u128> = joined.iter().copied().zip(of_joins).collect();

    let core = graph.core(context)?;
    let ranked = DegreeOrderedGraph::whole(&core, context)?;
    // The core spares the walks a hub's leaves, but needs a census of its own.
    let wedges =
        |graph: &Graph| graph.vertices().map(|vertex| (graph.degree(vertex) as f64).powi(2)).sum::<f64>();
    let (walks, smaller) = match wedges(graph) > 2.0 * wedges(&core) {
        true => (
            walks::count_maps(&ranked, context.part(0.02, 0.3))?,
            if orbits.is_some() { below_six(&core)? } else { smaller },
        ),
        false => (
            walks::count_maps(&DegreeOrderedGraph::whole(graph, context)?, context.part(0.02, 0.3))?,
            smaller,
        ),
    };
    for (shape, all) in walks {
        let any = Source::new(shape.pattern(), 0, &[1, 2, 4, 8, 16, 32]);
        maps.insert(shape, arithmetic.subtract(add(all, 0)?, any.onto_all(&smaller)));
    }
    let (paired, products): (Vec<_>, Vec<_>) = products().into_iter().unzip();
    let sums = paths::sum_products(&ranked, &products, context.part(0.3, 0.9))?;
    let pairs: HashMap<_, _> = paired.into_iter().zip(products.into_iter().zip(sums)).collect();

    let (clique, shapes) = (shapes[0], &shapes[1..]);
    let rest: Vec<Shape> = shapes
        .iter()
        .copied()
        .filter(|shape| !maps.contains_key(shape) && !pairs.contains_key(shape))
        .collect();
    let rest = Selection::from(&rest[..]);
    let wanted = Wanted::of_selection(&core, Query::all(Kind::Vertex, 6), &rest);
    let matched =
        Counting::new(&core, (&wanted, &[]), None, f64::INFINITY, context)?.counts(context.aside())?;
    let rest = rest.shapes();
    let mut counts: Counts = rest
        .iter()
        .copied()
        .zip(matched)
        .chain([(clique, cliques::count(&ranked, 6..=6, context.part(0.95, 1.0))?.iter().sum())])
        .collect();
    for &shape in shapes.iter().filter(|shape| !rest.contains(shape)) {
        let own = Source::whole(shape);
        let maps = match pairs.get(&shape) {
            Some(&(product, sum)) => {
                let denser = product.shape(true);
                let count = counts.iter().find(|row| row.0 == denser).expect("denser shapes come first");
                arithmetic.subtract(add(sum, 0)?, Source::whole(denser).onto_all(&[*count]))
            }
            None => arithmetic.subtract(maps[&shape], own.onto_all(&counts)),
        };
        counts.push((shape, arithmetic.divide(maps, own.onto(shape))));
    }
    Ok(counts)
}

/// The census of the subtrees with six vertices. They need not be induced, so their maps are all it takes.
pub fn trees(orbits: &Orbits, context: RunContext) -> Result<Counts> {
    let trees = shapes().into_iter().filter(|&shape| Kind::Tree.size_of(shape).is_some());
    let (trees, joins): (Vec<Shape>, Vec<Join>) =
        trees.filter_map(|shape| Some((shape, Join::new(shape)?))).unzip();
    let maps = joins::count_maps(&joins, orbits, &orbits.census(), context)?;
    Ok(trees
        .into_iter()
        .zip(maps)
        .map(|(tree, maps)| (tree, maps / Source::whole(tree).onto(tree)))
        .collect())
}
