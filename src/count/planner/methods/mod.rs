//! The methods among which the planner chooses. To add one, write a file that defines a [`Method`], and list it here.

mod inspection;
mod matching;
mod pivots;
mod totals;
mod whole_table;

use super::candidates::Method;

/// The methods whose estimates are quick come first, because their costs bound what the later ones spend on planning.
pub const METHODS: [Method; 5] =
    [totals::METHOD, pivots::METHOD, whole_table::METHOD, matching::METHOD, inspection::METHOD];

/// If a candidate costs no more than this many modelled nanoseconds, planning a search would take longer than it could
/// save.
const NOT_WORTH_PLANNING_NS: f64 = 3e5;

/// Returns the names of all candidates that any method can propose.
pub fn method_names() -> impl Iterator<Item = &'static str> {
    METHODS.iter().flat_map(|method| method.names).copied()
}
