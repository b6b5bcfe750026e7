//! Everything that uses random numbers: estimated counts, uniform samples of graphlets (small connected subgraphs),
//! *shuffles* (random graphs of a null model), and the significance of a count among the shuffles. `api` is the caller.
//!
//! | job | files, from the entry point down |
//! | --- | --- |
//! | estimate a count, in total or by shape | `estimate`, `hits`, `confidence_interval` |
//! | sample graphlets uniformly | `sample` |
//! | draw one graphlet | `graphlet_sampler`, `mixture`, `tree_sampler`, `spanning_trees`, `rooted_trees` |
//! | list the graphlets where drawing fails | `population` |
//! | compare counts with those of shuffles | `shuffled_counts`, `significance` |
//! | make one shuffle | `shuffle/` |
//! | shared tools | `stream` (random numbers), `edge_set` (adjacency tests) |
//!
//! A seed gives the same answer on any number of threads. Work is cut into numbered pieces, each with its own stream of
//! random numbers, and the results are added up as integers or joined in the order of the pieces.
//!
//! `docs/internals/chance.md` gives an overview of the methods.

mod confidence_interval;
mod edge_set;
mod estimate;
mod exact_attempts;
mod graphlet_sampler;
mod hits;
mod mixture;
mod population;
mod rooted_trees;
mod sample;
mod shuffle;
mod shuffled_counts;
mod significance;
mod spanning_trees;
mod stream;
#[cfg(test)]
mod tests;
mod tree_sampler;

pub use estimate::draw_hits;
pub use hits::{Estimates, HitBin, Hits};
pub use population::Population;
pub use sample::sample;
pub use shuffle::{Convergence, Mixing, Null, NullModel, PilotCache};
pub use shuffled_counts::{CountRows, ShuffleTally, add_counts, initial_tallies, tally_shuffles};
pub use significance::{ShuffleSums, Significance, false_discovery_rates};
