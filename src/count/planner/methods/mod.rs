//! The methods among which the planner chooses. To add one, write a file that defines a [`Method`], and list it here.
//!
//! The constants in their estimates are modelled nanoseconds. They were fitted to the times of real and generated graphs;
//! `docs/internals/planner.md` says how to check them.

mod copy_counts;
mod difference;
mod edge_sums;
mod equations;
mod formulas;
mod inspection;
mod known;
mod listing;
mod matching;
mod pivots;
mod propagation;
mod roles;
mod spanning;
mod stems;
mod tiny;
mod triples;
mod twins;
mod vertex_sums;

use super::candidates::Method;

/// The methods whose estimates are quick come first, because their costs bound what the later ones spend on planning.
/// A method that hands a part of its task back comes after its rivals.
pub const METHODS: &[Method] = &[
    known::METHOD,
    tiny::METHOD,
    pivots::METHOD,
    formulas::METHOD,
    copy_counts::METHOD,
    equations::METHOD,
    vertex_sums::METHOD,
    edge_sums::METHOD,
    listing::METHOD,
    stems::METHOD,
    triples::METHOD,
    twins::METHOD,
    propagation::BEFORE_PLANNING,
    matching::METHOD,
    propagation::AFTER_PLANNING,
    inspection::METHOD,
    spanning::METHOD,
    difference::METHOD,
    roles::METHOD,
];

/// If a candidate costs no more than this, planning a search for single shapes would take longer than it could save.
const NOT_WORTH_PLANNING_NS: f64 = 3e5;

/// Returns the names of the candidates that the methods which apply to an unsharded `task` can propose.
#[cfg(test)]
pub fn applicable_methods(task: super::Task) -> Vec<&'static str> {
    let applicable = METHODS.iter().filter(|method| (method.applies)(&task, crate::run::RunContext::SERIAL));
    applicable.flat_map(|method| method.names).copied().collect()
}
