//! Counts, censuses, orbits and roles, computed without visiting each graphlet.
//!
//! | folder | holds |
//! | --- | --- |
//! | `tables/` | the results: a census, a table of orbits, a table of roles |
//! | `engines/` | the algorithms that fill those tables |
//! | `choice/` | the choice of an engine for a question, and the entry points that this module exports |

mod choice;
mod engines;
mod tables;
#[cfg(test)]
mod tests;

#[cfg(test)]
pub use choice::answer::census;
pub use choice::answer::{cliques, count, orbits};
pub use choice::narrow::{roles, selected, selected_count, whole_census};
pub use choice::patterns::{credits, matches};
pub use engines::edge_orbits::edge_orbits;
pub use tables::census::{CensusTable, max_census_k};
pub use tables::correlation::orbit_correlations;
pub use tables::edge_orbits::EdgeOrbitTable;
pub use tables::orbits::OrbitTable;
pub use tables::roles::{Role, RoleTable};
