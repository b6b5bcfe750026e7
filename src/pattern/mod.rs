//! The patterns that users write for `match`: their syntax, their conditions, their automorphisms and their roles.

mod automorphisms;
mod conditions;
mod roles;
mod terms;

pub use automorphisms::{LabelMatrix, MAX_PATTERN_VERTICES, Symmetries};
pub use conditions::{Conditions, Meaning};
pub use roles::{Credit, Credited};
pub use terms::{Term, Terms};
