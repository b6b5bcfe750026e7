//! Engines for the table of *roles*: for each vertex, the number of graphlets in which it plays each role.
//!
//! A graphlet is here a connected induced subgraph on k vertices. A role is a shape together with one orbit of its
//! vertices under its automorphisms, such as the centre of a star or a leaf of a star. The planner picks an engine:
//!
//! | file | method |
//! | --- | --- |
//! | `credits.rs` | a search to k - 2 vertices, which adds whole groups of graphlets to each of their vertices |
//! | `rooted_census.rs` | a search to k - 3 vertices, which counts the graphlets around each vertex in turn |
//! | `inspection.rs` | classifies each graphlet of a listing |
//! | `orbits.rs` | converts from and to the numbered orbits of small undirected shapes |
//!
//! `accumulator.rs` holds one thread's counts for `credits.rs` and `inspection.rs`.

mod accumulator;
mod credits;
mod inspection;
mod orbits;
mod rooted_census;

pub use credits::by_credits;
pub use inspection::by_inspection;
pub use orbits::{add_to_orbits, from_orbits};
pub use rooted_census::by_triples;
