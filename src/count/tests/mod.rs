//! Counts, censuses and orbits against the listing and brute force.

mod choices;
mod cliques;
mod colors;
mod counts;
mod directed;
mod edge_orbits;
mod methods;
mod orbits;
mod roles;
mod shapes;
mod six;

use crate::run::{RunContext, Shard};

/// The runners of `count` shards, with and without threads.
fn shards(count: u32) -> impl Iterator<Item = RunContext<'static>> {
    (0..count).map(move |index| RunContext {
        threads: 1 + index as usize % 3,
        shard: Shard { index, count },
        ..RunContext::SERIAL
    })
}
