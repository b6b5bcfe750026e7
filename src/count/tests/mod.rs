//! Tests of counting, against brute force, against the listing, against closed forms, and of one engine against
//! another.
//!
//! A *graphlet* is a small connected subgraph, and its *shape* is its isomorphism class.
//!
//! | file | tests |
//! | --- | --- |
//! | `counts.rs`, `cliques.rs` | the number of graphlets, and of cliques |
//! | `shapes.rs`, `directed.rs`, `colors.rs` | the census (the count of each shape): plain, directed and coloured |
//! | `six.rs` | the census of six vertices by equations |
//! | `twins.rs` | the searches over stems in graphs with many interchangeable vertices |
//! | `orbits.rs`, `edge_orbits.rs`, `roles.rs` | the counts for each vertex or edge, by its position in the shape |
//! | `choices.rs`, `methods.rs` | the choice of an engine, its cost, its fallbacks and its progress |
//! | `planner.rs` | the planner's switching between methods, and its limits |
//! | `corpus.rs` | one corpus of questions, put to every method |

mod choices;
mod cliques;
mod colors;
mod corpus;
mod counts;
mod directed;
mod edge_orbits;
mod methods;
mod orbits;
mod planner;
mod roles;
mod shapes;
mod six;
mod twins;

use crate::run::{RunContext, Shard};

/// Returns a serial context in which the planner takes one of the `methods`, separated by commas, wherever it can.
fn forcing(methods: &'static str) -> RunContext<'static> {
    RunContext { forced_methods: Some(methods), ..RunContext::SERIAL }
}

/// Returns the run contexts of a job that is divided into `count` *shards*, whose results must add up to the whole. The
/// shards get 1, 2 and 3 threads in turn. With a `count` of 1, this is an undivided run on one thread.
fn shards(count: u32) -> impl Iterator<Item = RunContext<'static>> {
    (0..count).map(move |index| RunContext {
        threads: 1 + index as usize % 3,
        shard: Shard { index, count },
        ..RunContext::SERIAL
    })
}
