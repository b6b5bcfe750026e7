use crate::count::choice::method::{Classifying, Crediting, Room, for_census, for_orbits};
use crate::count::engines::census::by_stems;
use crate::count::engines::formulas;
use crate::count::{Census, census};
use crate::enumerate::{Kind, Query};
use crate::graph::DegreeOrderedGraph;
use crate::run::{Monitor, RunContext};
use crate::testing::graphs::graph;
use crate::testing::{families, query};

#[test]
fn formulas_without_room_give_way_to_the_search_and_say_so() {
    let (graph, five): (_, Query) = (graph(&families::clique(8)), query(Kind::Vertex, 5));
    assert!(formulas::census(&graph, 5, 6 * 56, RunContext::SERIAL).unwrap().is_some());
    assert!(formulas::census(&graph, 5, 6 * 56 - 1, RunContext::SERIAL).unwrap().is_none());
    let (sender, notes) = std::sync::mpsc::channel();
    let monitor = Monitor::with_notes(move |note| sender.send(note.to_owned()).unwrap());
    let context = RunContext { monitor: Some(&monitor), ..RunContext::SERIAL };
    assert!(matches!(for_census(&graph, five, context, Room::Untried), Ok(Classifying::Copies)));
    assert_eq!(notes.try_iter().count(), 0);
    assert!(matches!(for_census(&graph, five, context, Room::Lacking), Ok(Classifying::Stems)));
    assert!(matches!(for_orbits(&graph, five, context, Room::Lacking), Ok(Crediting::Stems)));
    assert!(matches!(&notes.try_iter().collect::<Vec<_>>()[..], [note] if note.contains("do not fit")));
}

/// Only a graph that is too large for the cache has its treelike parts filtered out.
#[test]
fn four_vertices_in_a_large_sparse_graph() {
    let mut random = fastrand::Rng::with_seed(4);
    let mut edges = Vec::from_iter((0..300_000).map(|_| [(); 2].map(|()| random.u32(..250_000))));
    for _ in 0..3000 {
        let corners = [(); 4].map(|()| random.u32(..250_000));
        let planted = families::clique(4).into_iter().filter(|_| random.u8(..4) > 0);
        edges.extend(planted.map(|ends| ends.map(|end| corners[end as usize])));
    }
    let (graph, four) = (graph(&edges), query(Kind::Vertex, 4));
    assert!(DegreeOrderedGraph::whole(&graph, RunContext::SERIAL).unwrap().is_large());
    let searched =
        Census::from_counts(by_stems(&graph, four, RunContext::SERIAL).unwrap()).unwrap().into_shapes();
    assert_eq!(
        (census(&graph, four, RunContext::SERIAL).unwrap().into_shapes(), 6),
        (searched.clone(), searched.len())
    );
}

#[test]
fn the_passes_of_a_run_share_one_progress() {
    let (graph, monitor) = (graph(&families::preferential(300, 6)), Monitor::new());
    let context = RunContext { monitor: Some(&monitor), ..RunContext::SERIAL };
    let ends = [3, 4, 6].map(|k| {
        census(&graph, query(Kind::Vertex, k), context.of_size(k, 3..=6)).unwrap();
        monitor.progress().fraction()
    });
    assert!(monitor.methods().contains(&"equations"));
    assert!(0.0 < ends[0] && ends[0] < ends[1] && ends[1] < 0.1 && ends[2] > 0.99, "{ends:?}");
    census(&graph, query(Kind::Vertex, 4), context.part(0.0, 0.5)).unwrap();
    assert_eq!(monitor.progress().fraction(), ends[2]);
}
