//! Chance: estimates, uniform samples, shuffled graphs, and what those say of a census.
//!
//! Work is cut into numbered pieces that each have a stream of random numbers of their own, and results
//! are added up exactly. So a seed gives the same answer on any number of threads.

mod adjacent;
mod estimate;
mod hits;
mod interval;
mod maps;
mod population;
mod sample;
mod shuffle;
mod significance;
mod spanning;
mod stream;
#[cfg(test)]
mod tests;
mod trees;
mod urn;

pub use estimate::draw;
#[cfg(test)]
pub use estimate::estimate;
pub use hits::{Bin, Estimates, Hits};
pub use population::Population;
pub use sample::sample;
pub use shuffle::{Length, Mixing, Model, Null};
pub use significance::{Counter, Rows, Significance, Sums, Trials, compare, false_discovery_rates};
