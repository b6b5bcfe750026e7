//! Shuffles against the list of all graphs with the same degrees.

use std::collections::BTreeMap;

use crate::count::census;
use crate::enumerate::{Kind, Query};
use crate::graph::{Graph, MUTUAL, OUTWARD, reversed};
use crate::random::{Mixing, Model, Null, compare, false_discovery_rates};
use crate::run::RunContext;
use crate::testing::families::{self, Edges};
use crate::testing::graphs::{all_graphs, colored, digraph, graph};

pub fn model(graph: &Graph, null: Null) -> Model<'_> {
    Model::new(graph, (graph.directions().is_some(), null), None, RunContext::SERIAL).unwrap()
}

fn degrees(graph: &Graph) -> Vec<[usize; 3]> {
    let of = |vertex| {
        [OUTWARD, reversed(OUTWARD), MUTUAL]
            .map(|wanted| graph.links(vertex).filter(|&(_, link)| link == wanted).count())
    };
    graph.vertices().map(of).collect()
}

/// Every directed graph on `n` vertices.
fn all_digraphs(n: u32) -> impl Iterator<Item = Edges> {
    let cells: Edges = families::clique(n).into_iter().flat_map(|[u, v]| [[u, v], [v, u]]).collect();
    (0..1u32 << cells.len()).map(move |subset| {
        (0..).zip(&cells).filter(|(bit, _)| subset >> bit & 1 == 1).map(|(_, &arc)| arc).collect()
    })
}

/// For one order of each sequence of degrees, Pearson's statistic over all its graphs. The sum must be
/// within four deviations of its mean, and so must each alone be within eight.
fn assert_uniform(graphs: impl Iterator<Item = Graph>, draws_per_graph: usize) {
    let mut classes = BTreeMap::<_, Vec<Graph>>::new();
    graphs
        .filter(|graph| {
            graph.vertices().map(|vertex| graph.is_second(vertex)).zip(degrees(graph)).is_sorted()
        })
        .for_each(|graph| classes.entry(degrees(&graph)).or_default().push(graph));
    let (mut total, mut freedom) = (0.0, 0.0);
    for (seed, class) in (0..).zip(classes.values().filter(|class| class.len() > 1)) {
        let mut seen: BTreeMap<Edges, f64> =
            class.iter().map(|graph| (graph.pairs().collect(), 0.0)).collect();
        let model = model(&class[0], Null::Edges);
        let mut shuffler = model.shuffler();
        for nth in 0..draws_per_graph * class.len() {
            let pairs: Edges =
                shuffler.shuffle(seed, nth as u64, RunContext::SERIAL).unwrap().pairs().collect();
            *seen.get_mut(&pairs).expect("a shuffle changed the degrees") += 1.0;
        }
        let (expected, own) = (draws_per_graph as f64, class.len() as f64 - 1.0);
        let statistic: f64 = seen.values().map(|count| (count - expected).powi(2) / expected).sum();
        assert!(statistic < own + 8.0 * (2.0 * own).sqrt(), "{seen:?}");
        (total, freedom) = (total + statistic, freedom + own);
    }
    assert!(
        freedom > 20.0 && (total - freedom).abs() < 4.0 * (2.0 * freedom).sqrt(),
        "{total} for {freedom}"
    );
}

#[test]
fn undirected_shuffles_are_uniform() {
    assert_uniform(all_graphs(6), 30);
}

/// These include the triangle and the cycle of four arcs, which swaps alone cannot leave.
#[test]
fn directed_shuffles_are_uniform() {
    assert_uniform((3..=4).flat_map(|n| all_digraphs(n).map(move |arcs| digraph(n as usize, &arcs))), 60);
}

#[test]
fn directed_shuffles_are_uniform_where_every_pair_has_an_edge() {
    let pairs = families::clique(5);
    let arcs = |code: u32| {
        (0..).zip(&pairs).flat_map(move |(nth, &[u, v])| {
            [[u, v], [v, u]]
                .into_iter()
                .zip([0, 1])
                .filter(move |&(_, left_out)| code / 3u32.pow(nth) % 3 != left_out)
                .map(|(arc, _)| arc)
        })
    };
    let with_few_mutuals =
        (0..3u32.pow(10)).map(|code| Vec::from_iter(arcs(code))).filter(|arcs| arcs.len() <= 12);
    assert_uniform(with_few_mutuals.map(|arcs| digraph(5, &arcs)), 15);
}

#[test]
fn a_large_graph_keeps_its_degrees_and_little_else() {
    for vertices in [2000, 9000] {
        let edges = families::preferential(vertices, 3);
        let with_mutuals =
            [&edges[..], &Vec::from_iter(edges.iter().step_by(5).map(|&[u, v]| [v, u]))].concat();
        for graph in [graph(&edges), digraph(vertices as usize, &with_mutuals)] {
            let shuffled = model(&graph, Null::Edges).shuffler().shuffle(1, 0, RunContext::SERIAL).unwrap();
            assert_eq!(degrees(&shuffled), degrees(&graph));
            assert!(
                shuffled.pairs().filter(|&[u, v]| graph.link(u, v) != 0).count() < graph.edge_count() / 10
            );
        }
    }
}

#[test]
fn the_statistics_are_those_of_the_single_shuffles() {
    let (graph, shuffles) = (graph(&families::lollipop(4, 4)), 200);
    let censuses = |graph: &Graph, context: RunContext| {
        anyhow::Ok(vec![census(graph, Query::all(Kind::Vertex, 4), context)?])
    };
    let real = censuses(&graph, RunContext::SERIAL).unwrap();
    let rows = |graph: &Graph, context: RunContext| {
        censuses(graph, context)
            .map(|all| vec![Vec::from_iter(all[0].iter().map(|(shape, count)| (Some(shape), count)))])
    };
    let model = model(&graph, Null::Edges);
    let [one, three] = [1, 3].map(|threads| {
        let real = rows(&graph, RunContext::SERIAL).unwrap();
        let trials =
            compare(&model, &real, &rows, (shuffles, 5), RunContext { threads, ..RunContext::SERIAL })
                .unwrap();
        let judged = trials[0]
            .iter()
            .map(|(shape, (real, sums))| (shape.unwrap(), sums.significance(*real, shuffles)));
        [foldhash::HashMap::from_iter(judged)]
    });
    assert_eq!(one, three);
    let mut shuffler = model.shuffler();
    let all: Vec<_> = (0..shuffles)
        .flat_map(|nth| {
            censuses(&shuffler.shuffle(5, nth, RunContext::SERIAL).unwrap(), RunContext::SERIAL).unwrap()
        })
        .collect();
    assert!(one[0].len() == 6 && real[0].iter().count() < 6);
    for (&shape, chance) in &one[0] {
        let (real, counts) =
            (real[0].get(shape) as f64, Vec::from_iter(all.iter().map(|census| census.get(shape) as f64)));
        let mean = counts.iter().sum::<f64>() / 200.0;
        let deviation = (counts.iter().map(|count| (count - mean).powi(2)).sum::<f64>() / 199.0).sqrt();
        let p = |is_extreme: fn(&f64, &f64) -> bool| {
            (1 + counts.iter().filter(|count| is_extreme(count, &real)).count()) as f64 / 201.0
        };
        let found = [
            chance.random_mean(),
            chance.random_sd(),
            chance.z().unwrap_or(0.0),
            chance.p_over(),
            chance.p_under(),
        ];
        assert_eq!(chance.z().is_none(), deviation == 0.0);
        let z = if deviation == 0.0 { 0.0 } else { (real - mean) / deviation };
        let expected = [mean, deviation, z, p(f64::ge), p(f64::le)];
        assert!(
            found.iter().zip(expected).all(|(found, expected)| (found - expected).abs() < 1e-9),
            "{found:?}, {expected:?}"
        );
    }
}

#[test]
fn shuffles_with_two_sides_are_uniform() {
    let read = |cells: u32| {
        let rows = (0..12)
            .filter(|cell| cells >> cell & 1 == 1)
            .map(|cell| format!("{} {}\n", 1 + cell / 4, 1 + cell % 4));
        let text = format!(
            "%%MatrixMarket matrix coordinate pattern general\n3 4 {}\n{}",
            cells.count_ones(),
            String::from_iter(rows)
        );
        crate::input::read_stream(&mut text.as_bytes(), "web", &Default::default()).unwrap().graph
    };
    assert_uniform((0..1 << 12).map(read).filter(|graph| graph.stored() == 7), 60);
}

#[test]
fn shuffles_that_keep_the_triads_keep_every_shape_of_three() {
    for seed in 0..12 {
        let edges = families::preferential(40, 3);
        let arcs = Vec::from_iter(edges.iter().copied().chain(edges.iter().step_by(7).map(|&[u, v]| [v, u])));
        let graph =
            colored(40, &arcs, seed % 2 == 1, [1 + seed as u32 / 2 % 2, 1 + seed as u32 / 4 % 2], seed);
        let query = Query { directed: seed % 2 == 1, colored: true, ..Query::all(Kind::Vertex, 3) };
        let triads = |graph: &Graph| census(graph, query, RunContext::SERIAL).unwrap().into_rows();
        let shuffled = model(&graph, Null::Triads).shuffler().shuffle(seed, 0, RunContext::SERIAL).unwrap();
        assert_eq!((degrees(&shuffled), triads(&shuffled)), (degrees(&graph), triads(&graph)), "seed {seed}");
        assert!(shuffled.pairs().filter(|&[u, v]| graph.link(u, v) == 0).count() > 20, "seed {seed}");
    }
}

#[test]
fn the_pilot_gives_a_dense_graph_a_longer_chain() {
    let length = |graph: &Graph| model(graph, Null::Edges).length;
    let sparse = length(&graph(&families::preferential(2000, 3)));
    assert_eq!((sparse.sweeps, sparse.is_tight, sparse.mixing), (10, false, Mixing::Forgets));
    // Only the missing edges can move, and a swap needs two of those.
    let dense = graph(&Vec::from_iter(families::clique(40).into_iter().filter(|&[u, v]| u.abs_diff(v) != 1)));
    assert!(length(&dense).sweeps > 50 && length(&dense).mixing == Mixing::Forgets, "{:?}", length(&dense));
    let shuffled = model(&dense, Null::Edges).shuffler().shuffle(0, 0, RunContext::SERIAL).unwrap();
    assert!((1..40).filter(|&v| shuffled.link(v - 1, v) == 0).count() < 8);
    assert_eq!(length(&graph(&families::star(9))).mixing, Mixing::Frozen);
}

#[test]
fn a_q_is_the_least_rate_at_which_its_p_passes() {
    let q = false_discovery_rates(&[0.04, 0.001, 0.9, 0.03]);
    let expected = [0.04 * 4.0 / 3.0, 0.004, 0.9, 0.04 * 4.0 / 3.0];
    assert!(q.iter().zip(expected).all(|(found, expected)| (found - expected).abs() < 1e-12), "{q:?}");
}
