//! Roles, the order of roles and the triples, against brute force.

use std::collections::HashMap;
use std::ops::ControlFlow::Continue;

use proptest::prelude::*;

use super::shards;
use crate::count::engines::roles::{by_credits, by_inspection, by_triples, into_orbits};
use crate::count::engines::triples;
use crate::count::tables::roles::Roles;
use crate::count::{Census, Orbits, census, orbits, roles};
use crate::enumerate::{Kind, Listing, Query};
use crate::graph::{Graph, Vertex};
use crate::run::RunContext;
use crate::shape::{Selection, Template};
use crate::tagging::{Arrangement, Inspector};
use crate::testing::brute_force::{self, Colored, colored_shape};
use crate::testing::graphs::{colored, tangled};
use crate::testing::{feed, seeded};

type Table = HashMap<(Vertex, Colored, usize), u128>;

fn added(parts: impl Iterator<Item = Roles>) -> Table {
    let Roles { roles, cells } = Roles::sum(parts.collect()).unwrap();
    let row = |(vertex, role, count): (Vertex, u32, u128)| {
        let role = roles[role as usize];
        ((vertex, (role.motif.shape, role.motif.colors()), role.number.into()), count)
    };
    cells.into_iter().map(row).collect()
}

fn assert_all_agree(graph: &Graph, query: Query, parts: u32) {
    let (mut expected, mut first_orders) = (Table::new(), HashMap::new());
    for graphlet in brute_force::by_shape(graph, query).into_values().flatten() {
        let (shape, orders) = colored_shape(graph, query, graphlet);
        for &vertex in &orders[0] {
            let role = orders.iter().filter_map(|order| order.iter().position(|&own| own == vertex)).min();
            *expected.entry((vertex, shape.clone(), role.unwrap())).or_default() += 1;
        }
        first_orders.insert(graphlet, orders.into_iter().min().unwrap());
    }
    let (k, whole) = (query.k, census(graph, query, RunContext::SERIAL).unwrap());
    let rows = whole.clone().into_rows();
    let answer = |selection, context| roles(graph, query, k, selection, context).unwrap();
    assert_eq!(added(shards(parts).map(|context| answer(None, context))), expected);
    assert_eq!(Census::from_counts(answer(None, RunContext::SERIAL).census()).unwrap().into_rows(), rows);

    if query.needs_search(graph) && k >= 3 {
        assert_eq!(
            added(shards(parts).map(|context| by_inspection(graph, query, None, context).unwrap())),
            expected
        );
        assert_eq!(
            added(shards(parts).map(|context| by_credits(graph, query, None, context).unwrap())),
            expected
        );
        let layout = (k > 3).then(|| triples::Layout::new(&query.marks(graph).unwrap().alphabet, k));
        if layout.is_some_and(|layout| layout.kinds <= 48) && query.containing.is_none() {
            assert_eq!(
                added(shards(parts).map(|context| by_triples(graph, query, context).unwrap())),
                expected
            );
            let counts = shards(parts).flat_map(|context| triples::census(graph, query, context).unwrap());
            assert_eq!(Census::from_counts(counts.collect()).unwrap().into_rows(), rows);
        }
    }

    let mut inspector = Inspector::new(graph, query);
    let _ = feed(&Listing::new(graph, query, RunContext::SERIAL).unwrap(), |chosen, lasts| {
        inspector.follow(chosen);
        for &last in lasts {
            let items = std::array::from_fn(|nth| chosen.get(nth).copied().unwrap_or(last));
            let order =
                inspector.inspect(last, |placed, classifier| Arrangement::new(placed, classifier, None));
            assert_eq!(
                order.of(&items, k)[..k],
                first_orders[&items[..k].iter().map(|item| 1 << item).sum()]
            );
        }
        Continue(())
    });

    let Some((motif, _)) = rows.get(rows.len() / 2) else { return };
    let template = Template { shape: motif.shape, colors: Vec::new(), order: None };
    let selection = Selection::new(&[template], &graph.colors().palette);
    expected.retain(|(_, (shape, _), _), _| *shape == motif.shape);
    assert_eq!(added(shards(parts).map(|context| answer(Some(&selection), context))), expected);
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn roles_match_brute_force(
        pairs in tangled(9, 22), k in 1..=7usize, counts in prop::sample::select(&[[0, 0], [0, 0], [2, 0], [0, 2], [3, 3]]),
        (directed, anchored, parts, seed) in any::<(bool, u8, u8, u64)>(),
    ) {
        let query = Query { kind: Kind::Vertex, k, containing: (anchored < 64).then_some(0), directed, colored: counts != [0; 2] };
        assert_all_agree(&colored(9, &pairs, directed, counts, seed), query, 1 + u32::from(parts) % 3);
    }

    #[test]
    fn roles_are_the_orbits(pairs in tangled(14, 40), k in 2..=5usize) {
        let graph = colored(14, &pairs, false, [0, 0], 0);
        let mut credited = Orbits::zeros(graph.stored(), &Vec::from_iter(graph.vertices()), k).unwrap();
        for size in 2..=k {
            into_orbits(&by_inspection(&graph, Query::all(Kind::Vertex, size), None, RunContext::SERIAL).unwrap(), size, &mut credited);
        }
        let expected = orbits(&graph, k, None, RunContext::SERIAL).unwrap();
        graph.vertices().for_each(|vertex| assert_eq!(credited.row(vertex), expected.row(vertex)));
    }
}
