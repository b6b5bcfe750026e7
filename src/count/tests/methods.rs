//! Tests of the counting engines' special paths: the fallback when memory is short, large graphs, and progress reports.
//!
//! A *census* counts the graphlets (connected induced subgraphs) of each shape. For small sizes it comes from
//! *formulas* over the whole graph, which store its triangles. The general method is a search over *stems*, the
//! connected sets two vertices short of a graphlet. A `Monitor` receives a run's notes for the user, its progress and
//! its methods' names.

use crate::count::engines::census::census_by_stems;
use crate::count::engines::formulas;
use crate::count::engines::triangle_budget::NO_ROOM_FOR_TRIANGLES;
use crate::count::{CensusTable, census, orbits};
use crate::enumerate::Kind;
use crate::graph::DegreeOrderedGraph;
use crate::run::{Monitor, RunContext};
use crate::testing::graphs::graph;
use crate::testing::{families, query};

#[test]
fn without_memory_for_the_formulas_the_search_is_chosen_with_one_note() {
    let graph = graph(&families::clique(24));
    let five = query(Kind::Vertex, 5);
    let with_room = |max_triangle_bytes| RunContext { max_triangle_bytes, ..RunContext::SERIAL };
    let needed = 2024 * formulas::BYTES_PER_TRIANGLE;
    assert!(formulas::five_vertex_census(&graph, with_room(needed)).is_ok());
    assert_eq!(formulas::five_vertex_census(&graph, with_room(needed - 1)), Err(NO_ROOM_FOR_TRIANGLES));

    let (sender, notes) = std::sync::mpsc::channel();
    let monitor = Monitor::with_notes(move |note| sender.send(note.to_owned()).unwrap());
    let context = |bytes| RunContext {
        monitor: Some(&monitor),
        forced_methods: Some("copy-counts"),
        ..with_room(bytes)
    };
    assert_eq!(census(&graph, five, context(needed)).unwrap().total(), 42_504);
    assert_eq!((monitor.methods(), notes.try_iter().count()), (vec!["copy-counts"], 0));
    assert_eq!(census(&graph, five, context(0)).unwrap().total(), 42_504);
    assert_eq!(monitor.methods(), ["copy-counts", "stems"]);
    // The last orbit is that of the 5-clique.
    assert_eq!(orbits(&graph, 5, None, context(0)).unwrap().row(0)[72], 8855);
    // Both fallbacks give the same note, and the monitor passes it on once.
    assert!(matches!(&notes.try_iter().collect::<Vec<_>>()[..], [note] if note.contains("do not fit")));
}

/// The formulas for four vertices have a fast path for tree-like neighbourhoods, which only a graph that exceeds the
/// CPU cache takes.
#[test]
fn four_vertex_formulas_match_the_search_in_a_large_sparse_graph() {
    let mut random = fastrand::Rng::with_seed(4);
    let mut edges = Vec::from_iter((0..300_000).map(|_| [(); 2].map(|()| random.u32(..250_000))));
    // Plant cliques that lack a quarter of their edges on average, so that the dense shapes occur too.
    for _ in 0..3000 {
        let corners = [(); 4].map(|()| random.u32(..250_000));
        let planted = families::clique(4).into_iter().filter(|_| random.u8(..4) > 0);
        edges.extend(planted.map(|edge| edge.map(|corner| corners[corner as usize])));
    }
    let graph = graph(&edges);
    let four = query(Kind::Vertex, 4);
    assert!(DegreeOrderedGraph::whole(&graph, RunContext::SERIAL).unwrap().exceeds_cache());
    let searched = CensusTable::from_counts(census_by_stems(&graph, four, RunContext::SERIAL).unwrap())
        .unwrap()
        .into_uncolored_rows();
    assert_eq!(searched.len(), 6, "every shape of four vertices occurs");
    assert_eq!(census(&graph, four, RunContext::SERIAL).unwrap().into_uncolored_rows(), searched);
}

/// A run over several sizes makes one pass for each, and the largest size gets most of the progress bar.
#[test]
fn progress_spans_all_sizes_of_a_run_and_never_falls() {
    let graph = graph(&families::preferential(300, 6));
    let monitor = Monitor::new();
    let context = RunContext { monitor: Some(&monitor), ..RunContext::SERIAL };
    let [after_3, after_4, after_6] = [3, 4, 6].map(|k| {
        census(&graph, query(Kind::Vertex, k), context.for_size(k, 3..=6)).unwrap();
        monitor.progress().fraction()
    });
    assert!(monitor.methods().contains(&"equations"));
    assert!(0.0 < after_3 && after_3 < after_4 && after_4 < 0.1, "{after_3}, {after_4}");
    assert!(after_6 > 0.99, "{after_6}");
    // A further pass, which is assigned the first half of the bar, does not set the progress back.
    census(&graph, query(Kind::Vertex, 4), context.progress_slice(0.0, 0.5)).unwrap();
    assert_eq!(monitor.progress().fraction(), after_6);
}
