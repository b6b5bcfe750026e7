//! Lists the connected subgraphs with k edges, or the subtrees with k edges, by Section 4 of the paper (cited in
//! `../mod.rs`).
//!
//! `../listing.rs` makes an [`EdgeSearch`] for each thread. The search extends a connected set of chosen edges, and
//! *trims* its graph before it branches, so that the cost does not depend on the size of the input. Start reading at
//! `enum_e.rs`.
//!
//! | file | contents |
//! | --- | --- |
//! | `state.rs` | the state of the search, and how an edge is chosen |
//! | `enum_e.rs` | Enum-E, the main algorithm |
//! | `trim.rs` | trimming, and the choice of the edge to branch on |
//! | `shortest_path_dag.rs` | the result of the breadth-first search that trimming runs |
//! | `far_edges.rs` | the subgraphs that reach an edge at the greatest possible distance |
//! | `bridges.rs` | the edges that every subgraph must have |
//! | `subtrees.rs` | how cycles are avoided when only trees are wanted |
//! | `last_two_levels.rs` | the inner loop, which lists the ways to add the last two edges |
//! | `push_out.rs` | a test of the amortized analysis |

mod bridges;
mod enum_e;
mod far_edges;
mod last_two_levels;
#[cfg(test)]
mod push_out;
mod shortest_path_dag;
mod state;
mod subtrees;
mod trim;

pub use enum_e::SHALLOW_EDGES;
pub use state::EdgeSearch;
