//! Shuffles with colours, against the list of all outcomes.

use std::collections::BTreeMap;

use super::shuffles::model;
use crate::graph::Graph;
use crate::random::Null;
use crate::run::RunContext;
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
    let model = model(first, null);
    let mut shuffler = model.shuffler();
    for nth in 0..DRAWS * seen.len() {
        let drawn = outcome(&shuffler.shuffle(first.fingerprint(), nth as u64, RunContext::SERIAL).unwrap());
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

/// What a pair holds: the colour out and the colour back, each 0 for no arc.
type Holding = [usize; 2];

/// Every way to fill the `pairs` so that each vertex has what it still `lacks` of each holding.
fn fillings(
    pairs: &[[u32; 2]],
    lacks: &mut [[[u8; 3]; 3]],
    chosen: &mut Vec<Holding>,
    all: &mut Vec<Vec<Holding>>,
) {
    let Some(&[u, v]) = pairs.get(chosen.len()) else { return all.push(chosen.clone()) };
    for [out, back] in (0..9).map(|both| [both / 3, both % 3]) {
        if lacks[u as usize][out][back] > 0 && lacks[v as usize][back][out] > 0 {
            lacks[u as usize][out][back] -= 1;
            lacks[v as usize][back][out] -= 1;
            chosen.push([out, back]);
            fillings(pairs, lacks, chosen, all);
            chosen.pop();
            lacks[u as usize][out][back] += 1;
            lacks[v as usize][back][out] += 1;
        }
    }
}

/// Graphs of six to eight vertices, where a few graphs of a sequence are often cut off from the others by blocked swaps.
#[test]
fn random_sequences_are_drawn_uniformly() {
    let mut random = fastrand::Rng::with_seed(28);
    let case = || {
        let (vertices, directed, density) = (random.u32(6..=8), random.bool(), 0.35 + 0.65 * random.f64());
        let (pairs, colors) = (
            Vec::from_iter((0..vertices).flat_map(|u| (u + 1..vertices).map(move |v| [u, v]))),
            1 + usize::from(!directed || random.bool()),
        );
        let mut holding = |_| match (random.f64() < density, random.usize(1..=colors), random.u8(..5)) {
            (false, ..) => [0, 0],
            (true, color, way) if !directed || way == 0 => [color, color],
            (true, color, way) => {
                if way % 2 == 0 {
                    [color, 0]
                } else {
                    [0, color]
                }
            }
        };
        let (real, mut lacks, mut all) = (
            Vec::from_iter(pairs.iter().map(&mut holding)),
            vec![[[0; 3]; 3]; vertices as usize],
            Vec::new(),
        );
        for (&[u, v], &[out, back]) in pairs.iter().zip(&real) {
            lacks[u as usize][out][back] += 1;
            lacks[v as usize][back][out] += 1;
        }
        fillings(&pairs, &mut lacks, &mut Vec::new(), &mut all);
        let build = |holdings: &Vec<Holding>| {
            let arcs = pairs
                .iter()
                .zip(holdings)
                .flat_map(|(&[u, v], &[out, back])| [([u, v], out), ([v, u], back)]);
            let arcs = Vec::from_iter(
                arcs.filter(|&(_, color)| color > 0).map(|(arc, color)| (arc, ["", "x", "y"][color])),
            );
            let mut graph = Graph::try_numbered(
                vertices as usize,
                &Vec::from_iter(arcs.iter().map(|&(arc, _)| arc)),
                directed,
            )
            .unwrap();
            graph.color_edges(arcs.into_iter()).map(|_| graph).unwrap()
        };
        (2..=16).contains(&all.len()).then(|| {
            pearson(&build(&real), all.iter().map(|holdings| outcome(&build(holdings))), Null::Edges)
        })
    };
    let statistics = Vec::from_iter(std::iter::repeat_with(case).flatten().take(40));
    assert!(
        statistics.iter().all(|&[statistic, freedom]| statistic < freedom + 8.0 * (2.0 * freedom).sqrt()),
        "{statistics:?}"
    );
    assert_uniform(statistics.into_iter());
}
