//! Patterns and shapes in a graph: finding and counting the matches of one, and telling the shape of each graphlet in a listing.
//!
//! | step | files |
//! | --- | --- |
//! | what is wanted, in the terms of this graph | `wanted`, `host`, `relation`, `goal` |
//! | choosing a plan | `planner`, `survey`, `layout`, `tail`; the plan is a `route` |
//! | following it | `search`, `candidates/`, `pool`; for its last vertices `factors`, `overlaps`, `pivots` |
//! | counting without a search | `sums/` |
//! | the answers | `matching` lists, `counting` counts, `credits` keeps the tables |

mod candidates;
mod counting;
mod credits;
mod factors;
mod goal;
mod homomorphisms;
mod host;
mod layout;
mod listing;
mod overlaps;
mod pivots;
mod planner;
mod pool;
mod relation;
mod route;
mod search;
mod source;
mod survey;
mod tail;
#[cfg(test)]
mod tests;
mod wanted;

pub use counting::{Counting, Row};
pub use listing::cost_of_listing;
pub use pivots::{Pivots, words_for};
pub use source::{Feed, Pace, on_each_thread, with_feed, with_matches};
pub use wanted::Wanted;
