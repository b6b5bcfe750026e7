//! From graphlets to numbers: how many, of which shapes, around which vertex.
//!
//! None of these visits each graphlet. They run on the listing's driver, but over a shared
//! ranked graph, and stop two or three levels short of the leaves. `method` says which of them answers a
//! question about all shapes, and `narrow` one about some.

mod answer;
mod census;
mod classes;
mod cliques;
mod correlation;
mod costs;
mod count;
mod edge_orbits;
mod formulas;
mod induced;
mod maps;
mod method;
mod narrow;
mod orbits;
mod patterns;
mod prices;
mod roles;
mod setup;
mod six;
mod stems;
#[cfg(test)]
mod tests;
mod tiny;
mod triangles;
mod triples;
mod wide_table;

#[cfg(test)]
pub use answer::census;
pub use answer::{cliques, count, orbits};
pub use census::{Census, largest_census};
pub use correlation::correlations;
pub use edge_orbits::{EdgeOrbits, edge_orbits};
pub use narrow::{roles, selected, selected_count, whole_census};
pub use orbits::Orbits;
pub use patterns::{credits, matches};
pub use roles::{Role, Roles};
