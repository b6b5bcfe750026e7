//! Counts, censuses, orbits and roles, computed without visiting each graphlet.
//!
//! | folder | holds |
//! | --- | --- |
//! | `tables/` | the results: a census, a table of orbits, a table of roles |
//! | `engines/` | the algorithms that fill those tables |
//! | `planner/` | the choice of an engine for each question, checked as it runs |
//! | `questions.rs` | the entry points |

mod disconnected;
mod engines;
mod planner;
mod questions;
mod tables;
#[cfg(test)]
mod tests;

pub use disconnected::{censuses_with_disconnected, max_disconnected_k};
pub use engines::edge_orbits::edge_orbits;
pub use planner::{Answer, Goal, Task};
#[cfg(test)]
pub use questions::{census, count};
pub use questions::{census_of, cliques, count_together, credits, matches, orbits, roles, total, try_within};
pub use tables::census::{CensusTable, max_census_k};
pub use tables::correlation::orbit_correlations;
pub use tables::edge_orbits::EdgeOrbitTable;
pub use tables::orbit_distribution::OrbitDistribution;
pub use tables::orbits::OrbitTable;
pub use tables::roles::{Role, RoleTable};
