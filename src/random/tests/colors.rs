//! Shuffles with colours, against the list of all outcomes.

use std::collections::BTreeMap;

use crate::graph::Graph;
use crate::random::{Null, Shuffler};
use crate::run::Plan;
use crate::testing::families;
use crate::testing::graphs::colored;

/// The name of each vertex's colour, and of each edge's or arc's.
type Outcome = (Vec<String>, Vec<([u32; 2], String)>);

fn outcome(graph: &Graph) -> Outcome {
    let name = |names: &Option<Vec<String>>, color: u16| {
        names.as_ref().map_or(String::new(), |names| names[usize::from(color)].clone())
    };
    let palette = &graph.colors().palette;
    let edges = graph.pairs().map(|[u, v]| ([u, v], name(&palette.edges, graph.edge_color(u, v))));
    (graph.vertices().map(|vertex| name(&palette.vertices, graph.color(vertex))).collect(), edges.collect())
}

/// Pearson's statistic for shuffles of the first of `all` outcomes, and its degrees of freedom.
fn pearson(first: &Graph, all: impl Iterator<Item = Outcome>, null: Null) -> [f64; 2] {
    const DRAWS: usize = 40;
    let mut seen: BTreeMap<Outcome, f64> = all.map(|outcome| (outcome, 0.0)).collect();
    let mut shuffler = Shuffler::new(first, first.directions().is_some()).with_null(null);
    for nth in 0..DRAWS * seen.len() {
        let drawn = outcome(&shuffler.shuffle(first.fingerprint(), nth as u64, Plan::SERIAL).unwrap());
        *seen.get_mut(&drawn).expect("a shuffle changed what it is to keep") += 1.0;
    }
    assert!(seen.values().all(|&count| count > 0.0), "{seen:?}");
    [seen.values().map(|count| (count - DRAWS as f64).powi(2) / DRAWS as f64).sum(), seen.len() as f64 - 1.0]
}

fn assert_uniform(statistics: impl Iterator<Item = [f64; 2]>) {
    let [total, freedom] =
        statistics.fold([0.0; 2], |[total, freedom], [more, own]| [total + more, freedom + own]);
    assert!(
        freedom > 20.0 && (total - freedom).abs() < 4.0 * (2.0 * freedom).sqrt(),
        "{total} for {freedom}"
    );
}

/// These include the complete graphs, in which each swap within one colour is blocked by the other.
#[test]
fn shuffled_edges_are_uniform() {
    for (vertices, directed, kinds) in [(5, false, "aaaaa"), (5, false, "aaabb"), (4, true, "aaaa")] {
        let both = |[u, v]: [u32; 2]| [[u, v], [v, u]].into_iter().take(1 + usize::from(directed));
        let cells = Vec::from_iter(families::clique(vertices).into_iter().flat_map(both));
        let build = |code: u32| {
            let given = (0..)
                .zip(&cells)
                .map(|(nth, &pair)| (pair, ["", "x", "y"][(code / 3u32.pow(nth) % 3) as usize]));
            let given = Vec::from_iter(given.filter(|(_, color)| !color.is_empty()));
            let mut graph = Graph::try_numbered(
                vertices as usize,
                &Vec::from_iter(given.iter().map(|&(pair, _)| pair)),
                directed,
            )
            .unwrap();
            graph
                .color_vertices((0..vertices).map(|vertex| (vertex, &kinds[vertex as usize..][..1])))
                .unwrap();
            graph.color_edges(given.into_iter()).map(|_| graph).unwrap()
        };
        // Each vertex's numbers of edges, by the digits out and in and the kind of the other end.
        let mut classes = BTreeMap::<_, Vec<u32>>::new();
        for code in 0..3u32.pow(cells.len() as u32) {
            let mut digits = [[0; 5]; 5];
            for (nth, &[u, v]) in (0..).zip(&cells) {
                digits[u as usize][v as usize] = code / 3u32.pow(nth) % 3;
            }
            let mut degrees = [0u64; 5];
            for (u, v) in (0..kinds.len()).flat_map(|u| (0..kinds.len()).map(move |v| (u, v))) {
                let sort =
                    if directed { 3 * digits[u][v] + digits[v][u] } else { digits[u][v] + digits[v][u] };
                degrees[u] += 1 << (3 * (2 * sort + u32::from(kinds.as_bytes()[v] % 2)));
            }
            if kinds.bytes().zip(degrees).is_sorted() {
                classes.entry(degrees).or_default().push(code);
            }
        }
        let classes = Vec::from_iter(classes.into_values().filter(|class| class.len() > 1));
        let some = classes
            .iter()
            .step_by(classes.len().div_ceil(60))
            .chain(classes.iter().max_by_key(|class| class.len()));
        assert_uniform(some.map(|class| {
            pearson(&build(class[0]), class.iter().map(|&code| outcome(&build(code))), Null::Edges)
        }));
    }
}

#[test]
fn dealt_colours_are_uniform() {
    assert_uniform((0..6).map(|seed| {
        let graph = colored(4, &[[0, 1], [1, 0], [1, 2], [0, 2], [2, 3]], seed % 2 == 1, [2, 2], seed);
        let (vertices, edges) = outcome(&graph);
        let deals = |real: Vec<String>| {
            let all = (0..1 << real.len())
                .map(|bits| Vec::from_iter((0..real.len()).map(|nth| format!("c{}", bits >> nth & 1))));
            let ones = |deal: &[String]| deal.iter().filter(|&name| name == "c1").count();
            Vec::from_iter(all.filter(|deal| ones(deal) == ones(&real)))
        };
        let (pairs, colors): (Vec<_>, Vec<_>) = edges.into_iter().unzip();
        let of_edges = Vec::from_iter(
            deals(colors).into_iter().map(|deal| Vec::from_iter(pairs.iter().copied().zip(deal))),
        );
        let all = deals(vertices)
            .into_iter()
            .flat_map(|deal| of_edges.iter().map(move |edges| (deal.clone(), edges.clone())));
        pearson(&graph, all, Null::Colors)
    }));
}
