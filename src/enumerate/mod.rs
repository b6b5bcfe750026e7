//! Lists the *graphlets* of a graph: its connected induced subgraphs on k vertices, its connected subgraphs with k
//! edges, or its subtrees with k edges.
//!
//! A caller describes the graphlets in a [`Query`], prepares a [`GraphletListing`], and receives them through a
//! [`Sink`]. The driver [`gen_ins()`] also runs the counting and matching searches, which implement [`Search`].
//!
//! The algorithms are those of Conte, Grossi, Kobayashi, Kurita, Rucci, Uno and Wasa, *Enumerating Graphlets with
//! Amortized Time Complexity Independent of Graph Size*, called "the paper" throughout this folder. After a set-up of
//! O(n + m) for n vertices and m edges, a graphlet of k vertices costs O(k²) amortized time, and one of k edges costs
//! O(k).
//!
//! | in the paper | file |
//! | --- | --- |
//! | Binary partition (Section 2.2) | `search.rs`, `frontier.rs` |
//! | The output queue (Section 2.3) | `output_queue.rs` |
//! | Gen-Ins (Algorithms 3 and 5) | `gen_ins.rs`, `roots.rs` |
//! | LIN-ENUM-V (Algorithm 1) | `vertex/lin_enum_v.rs`, `cuts.rs` |
//! | ENUM-V (Algorithm 2, Lemma 3) | `vertex/enum_v.rs` |
//! | The test for a mandatory vertex (Lemma 2) | `vertex/mandatory.rs` |
//! | Enum-E (Algorithm 4) | `edge/enum_e.rs` |
//! | Trimming and heavy edges (Lemmas 4 and 9) | `edge/trim.rs` |
//! | Mandatory edges (Lemma 5) | `edge/bridges.rs`, `cuts.rs` |
//! | Far edges (Observation 7, Lemma 8) | `edge/far_edges.rs`, `edge/shortest_path_dag.rs` |
//! | The push-out condition (Theorem 1, Lemma 15), as a test | `edge/push_out.rs` |
//! | Subtrees (Section 4.6) | `edge/subtrees.rs` |
//!
//! The other files set a listing up (`query.rs`, `listing.rs`, `memory_estimate.rs`), divide it (`slices.rs`), and
//! carry its graphlets to the caller (`emitter.rs`, `sink.rs`, `fan.rs`, `pairs.rs`, `metered.rs`, `quota.rs`).
//! `docs/internals/algorithms.md` has worked examples, and lists where this code departs from the paper.

mod cuts;
mod edge;
mod emitter;
mod fan;
mod frontier;
mod gen_ins;
mod listing;
mod memory_estimate;
mod metered;
mod output_queue;
mod pairs;
mod query;
mod quota;
mod roots;
mod search;
mod sink;
mod slices;
#[cfg(test)]
mod tests;
mod vertex;

pub use fan::{Fan, MAX_FIRSTS};
pub use gen_ins::gen_ins;
pub use listing::GraphletListing;
pub use pairs::Pairs;
pub use query::{Item, Kind, Query};
pub use quota::Quota;
pub use search::Search;
pub use sink::{FromFn, Sink, feed_rows};
