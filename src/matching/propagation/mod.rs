//! A backtracking search that needs no plan, in the manner of a constraint solver. It finds the first matches of a large
//! pattern, or shows that there are few, long before a search along a fixed order would.
//!
//! An *embedding* maps each query vertex (vertex of the pattern) to a data vertex. A *match* is a class of embeddings that
//! differ by an automorphism of the pattern. The search finds one embedding of each match, exactly once.
//!
//! | file | job |
//! | --- | --- |
//! | `solver.rs` | the search: picks the most constrained vertex, and jumps back over choices that played no part in a failure |
//! | `candidates.rs` | propagates each choice to the candidates of the other query vertices |
//! | `reachability.rs` | checks that the pattern's open paths can still be closed |
//! | `symmetry.rs` | breaks the pattern's symmetries along whichever order the search takes |
//! | `agenda.rs` | the parts of the search that are suspended, from which it restarts and which threads share |
//!
//! The techniques are those of McCreesh, Prosser and Trimble, *The Glasgow Subgraph Solver*, and the failing sets of Han
//! et al., *Efficient Subgraph Matching: Harmonizing Dynamic Programming, Adaptive Matching Order, and Failing Set Together*.

mod agenda;
mod candidates;
mod reachability;
mod solver;
mod symmetry;

pub use agenda::{Agenda, count_within};
