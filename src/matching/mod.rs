//! Subgraph matching: lists and counts the matches of a pattern, or the graphlets of selected shapes, without
//! enumerating any other subgraph.
//!
//! An *embedding* maps the vertices of a pattern to distinct vertices of the graph so that all of the pattern's
//! conditions hold. A *match* is a class of embeddings that differ by an automorphism of the pattern. A selected
//! *shape* (an isomorphism class of small graphs) is first turned into a pattern.
//!
//! | step | modules |
//! | --- | --- |
//! | state what to match | `target` |
//! | compile it against the graph | `problem`, `data_graph`, `query_graph`, `relation`, `domain` |
//! | rule out vertices by the structure around them | `structure/` |
//! | choose a matching order by its estimated cost | `planner/`, which returns a `search_plan` |
//! | backtrack along that order | `search/`, with `base_list` and `intersection` |
//! | backtrack without a plan | `propagation/` |
//! | count the last vertices of the order by formula | `inclusion_exclusion`, `venn_sum`, `pivots` |
//! | count bicliques and other patterns of two classes of twins | `twins/` |
//! | count without a search | `homomorphisms/` |
//! | deliver the result | `listing`, `feed` and `pattern_listing` list; `counting` counts; `credits` holds counts by vertex or pair |
//!
//! `api`, `count` and `random` enter through `feed`, `pattern_listing` and `counting`. `docs/internals/matching.md` gives an overview.

mod base_list;
mod counting;
mod credits;
mod data_graph;
mod domain;
mod feed;
mod homomorphisms;
mod inclusion_exclusion;
mod intersection;
mod listing;
mod pattern_emitter;
mod pattern_listing;
mod pivots;
mod planner;
mod problem;
mod propagation;
mod query_graph;
mod relation;
mod search;
mod search_plan;
mod structure;
mod target;
#[cfg(test)]
mod tests;
mod twins;
mod venn_sum;

pub use counting::{CostLimits, CreditCount, MatchCountPlan};
pub use feed::{Feed, FeedOptions, feed_each_thread, with_graphlet_feed};
pub use listing::estimate_listing;
pub use pattern_listing::{PhaseConsumer, list_pattern};
pub use pivots::{PivotCliqueCounter, matrix_row_words};
pub use problem::MatchProblem;
pub use propagation::count_within;
pub use target::MatchTarget;
pub use twins::{TwinCount, is_two_classes};
