//! Lists the connected induced subgraphs on k vertices, by Section 3 of the paper (cited in `../mod.rs`).
//!
//! `../listing.rs` makes a [`VertexSearch`] for each thread. A vertex is *mandatory* if it is in every subgraph that
//! extends the vertices chosen so far; the search avoids branching on such a vertex. Start reading at `enum_v.rs`.
//!
//! | file | contents |
//! | --- | --- |
//! | `state.rs` | the state of the search, and how a vertex is chosen |
//! | `enum_v.rs` | ENUM-V, the main algorithm |
//! | `mandatory.rs` | the test of whether one vertex is mandatory |
//! | `lin_enum_v.rs` | LIN-ENUM-V, which finds all mandatory vertices of a small component |
//! | `last_two_levels.rs` | the inner loop, which lists the ways to add the last two vertices |

mod enum_v;
mod last_two_levels;
mod lin_enum_v;
mod mandatory;
mod state;

pub use enum_v::SHALLOW_VERTICES;
pub use state::VertexSearch;
