//! The patterns that users write for `graphlets match`, such as `a>b b>c a!-c b:kinase`.
//!
//! Nothing here depends on the graph that is searched; `matching/` does the search. A pattern passes through these
//! stages:
//!
//! | stage | files |
//! | --- | --- |
//! | text is parsed into [`Terms`], one for each word | `parser.rs`, `terms.rs` |
//! | terms are checked, and merged into [`Conditions`] on vertices and pairs | `conditions.rs`, `pair_condition.rs` |
//! | equal conditions get equal numbers in a [`LabelMatrix`] | `label_matrix.rs` |
//! | the matrix gives the [`AutomorphismGroup`] | `refinement.rs`, `automorphisms.rs` |
//! | the group's orbits are the *roles*, the columns of the per-vertex and per-edge tables | `roles.rs` |

mod automorphisms;
mod conditions;
mod label_matrix;
mod pair_condition;
mod parser;
mod refinement;
mod roles;
mod terms;

pub use automorphisms::AutomorphismGroup;
pub use conditions::{Conditions, MatchSemantics};
pub use label_matrix::{LabelMatrix, MAX_PATTERN_VERTICES};
pub use roles::{Credit, CreditTarget};
pub use terms::{EdgeKind, Term, Terms, VertexProperty};
