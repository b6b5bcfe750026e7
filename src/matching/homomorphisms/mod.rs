//! Counts the matches of patterns by homomorphism counting, which visits no match. `matching/counting.rs` plans an
//! [`Expansion`], and evaluates it if it is cheaper than a search. `--stats` calls this method `sums`.
//!
//! A *query graph* is a compiled pattern, and the *data graph* is the graph in which it is matched. A *homomorphism*
//! maps query vertices to data vertices so that every query edge is mapped to an edge. An *embedding* is an injective
//! homomorphism, and a *match* is a class of embeddings that differ by an automorphism of the query graph.
//!
//! Homomorphisms are far easier to count than embeddings. Once the images of a separator are fixed, the parts that it
//! separates are independent and their counts multiply, which allows dynamic programming over a tree decomposition. The
//! number of matches is a linear combination of homomorphism counts, its *terms* (Curticapean, Dell and Marx,
//! *Homomorphisms Are a Good Basis for Counting Small Subgraphs*). For the path a - b - c:
//!
//! ```text
//! homomorphisms of the path                     the sum of degree(v)^2 over all v
//! those with a = c: homomorphisms of an edge    the sum of degree(v)
//! matches                                       (the first - the second) / 2 automorphisms
//! ```
//!
//! A *table* holds a homomorphism count for each data vertex or adjacency entry (an edge from one endpoint). A *pass*
//! fills the table of a part that has no small separator, such as a cycle, by multiplying sparse vectors.
//!
//! | step | modules |
//! | --- | --- |
//! | derive the linear combination, and plan a search for each term that is too dense | `expansion`, `term` |
//! | decompose each other term into tables | `decomposition`, `weighted_query`, `table_plan` |
//! | plan the passes and estimate their cost | `pass`, `pass_planner`, `statistics` |
//! | divide the tables among the separately run parts of a job | `sharding` |
//! | compute the tables | `evaluation`, `table_builder`, `table_store` |
//! | run a pass on one thread | `pass_evaluator`, `neighborhood` |
//! | add up the terms | `totals` |

mod decomposition;
mod evaluation;
mod expansion;
mod neighborhood;
mod pass;
mod pass_evaluator;
mod pass_planner;
mod sharding;
mod statistics;
mod table_builder;
mod table_plan;
mod table_store;
mod term;
mod totals;
mod weighted_query;

pub use expansion::{Expansion, ExpansionOutcome, ExpansionOutput};
