//! Arithmetic, bit sets and sorting that know nothing of graphs.

mod bits;
pub mod exact;
mod modular;
mod sort;

pub use bits::{members_below, ones};
pub use modular::{Arithmetic, MODULUS};
pub use sort::CompactSort;
