//! Arithmetic, bit sets and sorting. Nothing here depends on graphs.
//!
//! | file | contents |
//! | --- | --- |
//! | `bits.rs` | iterating over the set bits of a word, or of a slice of words |
//! | `exact.rs` | 128-bit counts that never wrap: checked addition and binomial coefficients |
//! | `modular.rs` | subtracting and dividing counts, either exactly or modulo a prime |
//! | `sort.rs` | a stable sort that adds little code for each call site |

mod bits;
pub mod exact;
mod modular;
mod sort;

pub use bits::{bit_positions, members_below};
pub use modular::{Arithmetic, MODULUS};
pub use sort::CompactSort;
