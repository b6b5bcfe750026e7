//! A search leaves the graph exactly as it found it, down to the order of its lists.

use std::ops::ControlFlow::{Break, Continue};

use proptest::prelude::*;

use crate::enumerate::edge::EdgeSearch;
use crate::enumerate::gen_ins::gen_ins;
use crate::enumerate::outlet::Outlet;
use crate::enumerate::query::{Item, Kind};
use crate::enumerate::sink::{FromFn, Unmetered};
use crate::enumerate::vertex::VertexSearch;
use crate::graph::Adjacency;
use crate::run::{Root, RunContext, Scheduler};
use crate::testing::graphs::{graph, tangled};
use crate::testing::{KINDS, seeded};

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn removals_roll_back(edges in tangled(12, 20), cut in 0..12usize) {
        let graph = graph(&edges);
        let mut adjacency = Adjacency::new(&graph, RunContext::SERIAL).unwrap();
        let mut states = Vec::new();
        for (edge, &ends) in (0..).zip(graph.edges()).step_by(3) {
            states.push((adjacency.checkpoint(), adjacency.clone()));
            adjacency.remove_edge(edge, ends, &mut ());
        }
        for vertex in graph.vertices().take(cut) {
            states.push((adjacency.checkpoint(), adjacency.clone()));
            adjacency.remove_vertex(vertex, &mut ());
        }
        for vertex in graph.vertices().skip(cut) {
            let is_left = |&(edge, ends): &(u32, &[u32; 2])| edge % 3 != 0 && ends[0] as usize >= cut && ends.contains(&vertex);
            let mut left: Vec<_> = adjacency.entries(vertex).iter().map(|entry| entry.edge).collect();
            left.sort_unstable();
            prop_assert_eq!(left, (0..).zip(graph.edges()).filter(is_left).map(|(edge, _)| edge).collect::<Vec<_>>());
        }
        for (checkpoint, before) in states.into_iter().rev() {
            adjacency.rollback(checkpoint, &mut ());
            prop_assert_eq!(&adjacency, &before);
        }
    }

    #[test]
    fn searches_roll_back_also_when_stopped(edges in tangled(12, 8), k in 2..9usize, stop_after in 1..40usize) {
        let graph = graph(&edges);
        let original = Adjacency::new(&graph, RunContext::SERIAL).unwrap();
        prop_assume!(graph.stored() > 0 && graph.ball(0, k, RunContext::SERIAL).unwrap().len() > k);
        for kind in KINDS {
            let mut batches = 0;
            let mut sink = FromFn(|_: &[Item], _: &[Item]| {
                batches += 1;
                if batches == stop_after { Break(()) } else { Continue(()) }
            });
            let outlet = Outlet::new(Unmetered(&mut sink), k, false);
            let scheduler = Scheduler::new(vec![Root { item: 0, breadth: 1 }], k, 2, RunContext::SERIAL);
            let (flow, after) = if kind == Kind::Vertex {
                let mut search = VertexSearch::new(&graph, original.clone(), outlet);
                (gen_ins(&mut search, scheduler.join()), search.adjacency)
            } else {
                let mut search = EdgeSearch::new(&graph, original.clone(), kind, true, outlet);
                (gen_ins(&mut search, scheduler.join()), search.adjacency)
            };
            prop_assert_eq!(&after, &original);
            prop_assert!(batches <= stop_after);
            prop_assert_eq!(flow.is_break(), batches == stop_after);
        }
    }
}
