//! For each vertex, how often it plays each role in each shape.

mod credits;
mod ledger;
mod sources;

pub use credits::by_credits;
pub use sources::{by_inspection, by_triples, from_orbits, into_orbits};
