//! The planner: picks the method that answers a [`Task`], and checks its estimate against the work that it does.
//!
//! | file | job |
//! | --- | --- |
//! | `task.rs` | the questions and the answers |
//! | `candidates.rs` | what a method must provide, and the list of its proposals |
//! | `selection_loop.rs` | running the cheapest proposal, and switching if it overruns |
//! | `methods/` | one file for each method |
//! | `derivation.rs` | answers that follow from a table of all shapes |
//! | `size_range.rs` | counting a range of sizes in one search |
//! | `edge_sample.rs` | estimating the cost of a formula |
//! | `search_model.rs`, `tree_sample.rs` | estimating the cost of a search |
//! | `triangle_room.rs` | checking that a method's triangles fit in memory |
//! | `notes.rs` | telling the user that a run will be slow |

mod candidates;
mod derivation;
mod edge_sample;
mod methods;
mod notes;
mod search_model;
mod selection_loop;
mod size_range;
mod task;
#[cfg(test)]
mod tests;
mod tree_sample;
mod triangle_room;

#[cfg(test)]
pub use methods::applicable_methods;
use selection_loop::Planner;
pub use size_range::count_together;
pub use task::{Answer, Goal, Task};

/// The planner with all methods.
pub const PLANNER: Planner = Planner { methods: methods::METHODS };
