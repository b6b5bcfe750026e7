//! Tests that a search restores its mutable copy of the graph (`Adjacency`) exactly, down to the order of the adjacency
//! lists. Threads depend on that order: each skips other parts of the search tree, and all must agree on the rest.
//!
//! The graphs are random forests with extra edges. The generator takes the most vertices and the most extra edges.

use std::ops::ControlFlow::{Break, Continue};

use proptest::prelude::*;

use crate::enumerate::edge::EdgeSearch;
use crate::enumerate::emitter::Emitter;
use crate::enumerate::gen_ins::gen_ins;
use crate::enumerate::query::{Item, Kind};
use crate::enumerate::sink::{FromFn, UnmeteredSink};
use crate::enumerate::vertex::VertexSearch;
use crate::graph::{Adjacency, Edge, Vertex};
use crate::run::{Root, RunContext, Scheduler};
use crate::testing::graphs::{forest_with_extra_edges, graph};
use crate::testing::{KINDS, seeded_config};

/// The scheduler's parameter for estimating progress, which these tests do not look at.
const ROOT_WORK_EXPONENT: i32 = 2;

proptest! {
    #![proptest_config(seeded_config(200))]

    /// Deletes every third edge and then the vertices below `first_kept`, checks what is left, and undoes the deletions
    /// one by one.
    #[test]
    fn rollback_undoes_edge_and_vertex_deletions(edges in forest_with_extra_edges(12, 20), first_kept in 0..12usize) {
        let graph = graph(&edges);
        let mut adjacency = Adjacency::new(&graph, RunContext::SERIAL).unwrap();
        // A checkpoint and a full copy from before each deletion.
        let mut snapshots = Vec::new();
        for (edge, &endpoints) in (0..).zip(graph.edges()).step_by(3) {
            snapshots.push((adjacency.checkpoint(), adjacency.clone()));
            adjacency.remove_edge(edge, endpoints, &mut ());
        }
        for vertex in graph.vertices().take(first_kept) {
            snapshots.push((adjacency.checkpoint(), adjacency.clone()));
            adjacency.remove_vertex(vertex, &mut ());
        }

        for vertex in graph.vertices().skip(first_kept) {
            // The smaller endpoint comes first, so an edge has both of its endpoints if it has that one.
            let survives_at_vertex = |&(edge, endpoints): &(Edge, &[Vertex; 2])| {
                edge % 3 != 0 && endpoints[0] as usize >= first_kept && endpoints.contains(&vertex)
            };
            let expected: Vec<_> = (0..).zip(graph.edges()).filter(survives_at_vertex).map(|(edge, _)| edge).collect();
            let mut actual: Vec<_> = adjacency.entries(vertex).iter().map(|entry| entry.edge).collect();
            actual.sort_unstable();
            prop_assert_eq!(actual, expected);
        }

        for (checkpoint, before) in snapshots.into_iter().rev() {
            adjacency.rollback(checkpoint, &mut ());
            prop_assert_eq!(&adjacency, &before);
        }
    }

    /// Lists the subgraphs of size `k` that contain vertex 0, into a sink that stops the search at its `stop_after`-th
    /// call. The search may also end before that.
    #[test]
    fn a_search_restores_the_graph_even_if_stopped(edges in forest_with_extra_edges(12, 8), k in 2..9usize, stop_after in 1..40usize) {
        let graph = graph(&edges);
        let original = Adjacency::new(&graph, RunContext::SERIAL).unwrap();
        // The vertex search assumes that its root is in some subgraph of size k. `ball` gives the vertices within
        // distance k of the root.
        prop_assume!(graph.stored_count() > 0 && graph.ball(0, k, RunContext::SERIAL).unwrap().len() > k);
        for kind in KINDS {
            let mut calls = 0;
            let mut sink = FromFn(|_: &[Item], _: &[Item]| {
                calls += 1;
                if calls == stop_after { Break(()) } else { Continue(()) }
            });
            let is_divided = false;
            let emitter = Emitter::new(UnmeteredSink(&mut sink), k, is_divided);
            let roots = vec![Root { item: 0, estimated_children: 1 }];
            let scheduler = Scheduler::new(roots, k, ROOT_WORK_EXPONENT, RunContext::SERIAL);
            let (flow, after) = if kind == Kind::Vertex {
                let mut search = VertexSearch::new(&graph, original.clone(), emitter);
                let flow = gen_ins(&mut search, scheduler.new_worker());
                (flow, search.adjacency)
            } else {
                let root_is_vertex = true;
                let mut search = EdgeSearch::new(&graph, original.clone(), kind, root_is_vertex, emitter);
                let flow = gen_ins(&mut search, scheduler.new_worker());
                (flow, search.adjacency)
            };
            prop_assert_eq!(&after, &original);
            prop_assert!(calls <= stop_after);
            prop_assert_eq!(flow.is_break(), calls == stop_after);
        }
    }
}
