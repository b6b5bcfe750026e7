//! Tests of the table of roles against brute force, for each engine that can fill it, and of listings in role order.
//!
//! A *graphlet* is here a connected induced subgraph, and its *shape* is its isomorphism class, with any directions and
//! colours. A *role* is an orbit of a shape's vertices under its automorphisms, and is numbered by its smallest vertex.
//! The table has, for each vertex of the graph, the number of graphlets in which it has each role. A *census* counts
//! the graphlets of each shape. A *shard* is one of the separately run parts of a job, whose results add up.

use std::collections::HashMap;
use std::ops::ControlFlow::Continue;

use proptest::prelude::*;

use super::shards;
use crate::count::engines::roles::{add_to_orbits, by_credits, by_inspection, by_triples};
use crate::count::engines::triples;
use crate::count::tables::roles::RoleTable;
use crate::count::{CensusTable, OrbitTable, census, orbits, roles};
use crate::enumerate::{GraphletListing, Kind, Query};
use crate::graph::{Graph, Vertex};
use crate::run::RunContext;
use crate::shape::{Selection, ShapeTemplate};
use crate::tagging::{Arrangement, Inspector};
use crate::testing::brute_force::{self, UnpackedShape, colored_shape};
use crate::testing::graphs::{forest_with_extra_edges, with_random_colors};
use crate::testing::{for_each_batch, seeded_config};

/// The engine that counts triples is tested only up to this number of *kinds* of neighbours (combinations of colours
/// and edges to the rest of a graphlet), which keeps its tables small.
const MAX_TRIPLE_KINDS: usize = 48;

/// The number of graphlets for each vertex, shape and role number. No count is zero.
type RoleCounts = HashMap<(Vertex, UnpackedShape, usize), u128>;

/// For each graphlet, as a bit set, its vertices in *role order*: the least list in which element `i` corresponds to
/// vertex `i` of the shape.
type RoleOrders = HashMap<u64, Vec<Vertex>>;

/// Runs `engine` on each of `shard_count` shards, and adds up the tables.
pub(super) fn sum_over_shards(
    shard_count: u32,
    engine: impl Fn(RunContext<'static>) -> RoleTable,
) -> RoleCounts {
    let table = RoleTable::sum(shards(shard_count).map(engine).collect()).unwrap();
    let entry = |&(vertex, role_index, count): &(Vertex, u32, u128)| {
        let role = table.roles[role_index as usize];
        ((vertex, role.colored_shape.into(), role.number.into()), count)
    };
    table.cells.iter().map(entry).collect()
}

pub(super) fn by_brute_force(graph: &Graph, query: Query) -> (RoleCounts, RoleOrders) {
    let mut counts = RoleCounts::new();
    let mut role_orders = RoleOrders::new();
    for graphlet in brute_force::graphlets_by_shape(graph, query).into_values().flatten() {
        // Each isomorphism onto the shape is an order of the graphlet's vertices.
        let (shape, orders) = colored_shape(graph, query, graphlet);
        for &vertex in &orders[0] {
            let positions = orders.iter().filter_map(|order| order.iter().position(|&other| other == vertex));
            *counts.entry((vertex, shape.clone(), positions.min().unwrap())).or_default() += 1;
        }
        role_orders.insert(graphlet, orders.into_iter().min().unwrap());
    }
    (counts, role_orders)
}

fn assert_matches_brute_force(graph: &Graph, query: Query, shard_count: u32) {
    let (mut expected, role_orders) = by_brute_force(graph, query);
    let census_rows = census(graph, query, RunContext::SERIAL).unwrap().into_rows();

    // The engine that would be chosen, and the census that follows from its table.
    let chosen_engine = |selection, context| roles(graph, query, query.k, selection, context).unwrap();
    assert_eq!(sum_over_shards(shard_count, |context| chosen_engine(None, context)), expected);
    let implied_census = chosen_engine(None, RunContext::SERIAL).census();
    assert_eq!(CensusTable::from_counts(implied_census).unwrap().into_rows(), census_rows);

    // Each engine on its own, where it applies.
    if query.needs_search(graph) && query.k >= 3 {
        let inspected =
            sum_over_shards(shard_count, |context| by_inspection(graph, query, None, context).unwrap());
        assert_eq!(inspected, expected);
        let credited =
            sum_over_shards(shard_count, |context| by_credits(graph, query, None, context).unwrap());
        assert_eq!(credited, expected);
        if triples_apply(graph, query) {
            let from_triples =
                sum_over_shards(shard_count, |context| by_triples(graph, query, context).unwrap());
            assert_eq!(from_triples, expected);
            let counts =
                shards(shard_count).flat_map(|context| triples::census(graph, query, context).unwrap());
            assert_eq!(CensusTable::from_counts(counts.collect()).unwrap().into_rows(), census_rows);
        }
    }

    assert_listed_role_orders(graph, query, &role_orders);

    // A `--shape` filter for one shape that occurs, in any colours.
    let Some((middle_row, _)) = census_rows.get(census_rows.len() / 2) else { return };
    let template = ShapeTemplate { shape: middle_row.shape, colors: Vec::new(), order: None };
    let selection = Selection::new(&[template], &graph.colors().palette);
    expected.retain(|(_, unpacked, _), _| unpacked.shape == middle_row.shape);
    assert_eq!(sum_over_shards(shard_count, |context| chosen_engine(Some(&selection), context)), expected);
}

/// Whether to test the engine that counts the last three vertices of each graphlet by arithmetic.
fn triples_apply(graph: &Graph, query: Query) -> bool {
    query.k > 3
        && triples::TripleLayout::new(&query.marks(graph).unwrap().encoding, query.k).kind_count
            <= MAX_TRIPLE_KINDS
        && query.containing.is_none()
}

/// Checks that an [`Arrangement`] puts each graphlet of the listing into its role order.
fn assert_listed_role_orders(graph: &Graph, query: Query, expected: &RoleOrders) {
    let k = query.k;
    let mut inspector = Inspector::new(graph, query);
    let _ =
        for_each_batch(&GraphletListing::new(graph, query, RunContext::SERIAL).unwrap(), |chosen, lasts| {
            inspector.set_chosen(chosen);
            for &last in lasts {
                // The k - 1 chosen vertices, and then `last`, which also pads the array.
                let vertices: [Vertex; _] =
                    std::array::from_fn(|index| chosen.get(index).copied().unwrap_or(last));
                let graphlet: u64 = vertices[..k].iter().map(|vertex| 1 << vertex).sum();
                let arrangement = inspector
                    .inspect(last, |placement, classifier| Arrangement::new(placement, classifier, None));
                assert_eq!(arrangement.apply(&vertices, k)[..k], expected[&graphlet]);
            }
            Continue(())
        });
}

proptest! {
    #![proptest_config(seeded_config(200))]

    #[test]
    fn roles_match_brute_force(
        edges in forest_with_extra_edges(9, 22),
        k in 1..=7usize,
        // The number of colours for the vertices and for the edges, where 0 leaves them uncoloured.
        color_counts in prop::sample::select(&[[0, 0], [0, 0], [2, 0], [0, 2], [3, 3]]),
        (directed, anchor_draw, shard_draw, seed) in any::<(bool, u8, u8, u64)>(),
    ) {
        // In a quarter of the cases, only the graphlets that contain vertex 0 count.
        let containing = (anchor_draw < 64).then_some(0);
        let query = Query { kind: Kind::Vertex, k, containing, directed, colored: color_counts != [0; 2] };
        let graph = with_random_colors(9, &edges, directed, color_counts, seed);
        assert_matches_brute_force(&graph, query, 1 + u32::from(shard_draw) % 3);
    }

    /// Without directions and colours, the roles of up to five vertices are Pržulj's numbered orbits.
    #[test]
    fn plain_roles_equal_the_orbits(edges in forest_with_extra_edges(14, 40), k in 2..=5usize) {
        let graph = Graph::numbered(14, &edges);
        let mut from_roles = OrbitTable::zeros(graph.stored_count(), &Vec::from_iter(graph.vertices()), k).unwrap();
        for size in 2..=k {
            let table = by_inspection(&graph, Query::all(Kind::Vertex, size), None, RunContext::SERIAL).unwrap();
            add_to_orbits(&table, size, &mut from_roles);
        }
        let expected = orbits(&graph, k, None, RunContext::SERIAL).unwrap();
        for vertex in graph.vertices() {
            assert_eq!(from_roles.row(vertex), expected.row(vertex));
        }
    }
}
