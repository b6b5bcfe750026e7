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
//! | choose a matching order by its estimated cost | `planner/`, which returns a `search_plan` |
//! | backtrack along that order | `search/`, with `base_list` and `intersection` |
//! | count the last vertices of the order by formula | `inclusion_exclusion`, `venn_sum`, `pivots` |
//! | count without a search | `homomorphisms/` |
//! | deliver the result | `listing` and `feed` list; `counting` counts; `credits` holds counts by vertex or pair |
//!
//! `api`, `count` and `random` enter through `feed` and `counting`. `docs/internals/matching.md` gives an overview.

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
mod pivots;
mod planner;
mod problem;
mod query_graph;
mod relation;
mod search;
mod search_plan;
mod target;
#[cfg(test)]
mod tests;
mod venn_sum;

pub use counting::{CostLimits, CreditCount, MatchCountPlan};
pub use feed::{Feed, FeedOptions, feed_each_thread, with_graphlet_feed, with_match_feed};
pub use listing::estimate_listing;
pub use pivots::{PivotCliqueCounter, matrix_row_words};
pub use target::MatchTarget;
