//! Counts, censuses, orbits and roles, computed without visiting each graphlet.
//!
//! | folder | holds |
//! | --- | --- |
//! | `tables/` | the results: a census, a table of orbits, a table of roles |
//! | `engines/` | the algorithms that fill those tables |
//! | `choice/` | the choice of an engine for a table of all shapes |
//! | `planner/` | the choice between such a table and the methods for single shapes or patterns, checked as it runs |
//! | `questions.rs` | the entry points |

mod choice;
mod engines;
mod planner;
mod questions;
mod tables;
#[cfg(test)]
mod tests;

#[cfg(test)]
pub use choice::answer::{census, count};
pub use choice::answer::{cliques, orbits};
pub use engines::edge_orbits::edge_orbits;
pub use planner::{Answer, Goal, Task};
pub use questions::{census_of, credits, matches, roles, total, try_within};
pub use tables::census::{CensusTable, max_census_k};
pub use tables::correlation::orbit_correlations;
pub use tables::edge_orbits::EdgeOrbitTable;
pub use tables::orbits::OrbitTable;
pub use tables::roles::{Role, RoleTable};
