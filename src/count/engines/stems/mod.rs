//! The search behind the census (`census/`, `triples/`) and the roles (`roles/`), which visits stems, not graphlets.
//!
//! A *graphlet* is here a connected induced subgraph on k vertices. A *stem* is a connected set of k - 2 vertices, or
//! of k - 3. Its *frontier* is the set of its neighbours that the search has not excluded, and the vertices that are
//! not adjacent to it are *outside*. Two more vertices complete a stem to a graphlet in one of two ways:
//!
//! ```text
//!   a───stem───b      both on the frontier, with or without an edge between them
//!   stem───a───b      one on the frontier, and one of its neighbours outside
//! ```
//!
//! Each vertex carries a *mask*: its colour, and its link to each vertex of the stem. (A *link* is the direction and
//! colours of an edge as one number, or 0 for no edge.) The graphlet's shape depends only on the stem, the masks of a
//! and b, and the link between them. So graphlets are counted in groups, and a pair is visited only if it is an edge.
//!
//! | file | holds |
//! | --- | --- |
//! | `mask.rs` | the layout of a mask, in a short and a long word |
//! | `visitor.rs` | a stem as the search presents it, and the trait that counts its graphlets |
//! | `search.rs` | the search itself |
//! | `twins.rs` | interchangeable vertices, which the search takes together |

mod mask;
mod search;
mod twins;
mod visitor;

pub use search::{Rooting, SearchedStems, search_stems};
pub use twins::StemTwins;
pub use visitor::{Stem, StemVisitor, StemWork};
