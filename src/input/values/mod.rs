//! The values that a file gives its edges and vertices, and what is asked of them.
//!
//! Every format hands them over in one way: it *offers* each name, fills a [`Record`] with the texts of those that
//! are wanted, and has the collector describe the edge or vertex by it. Where none is wanted, nothing is kept.

mod combine;
mod constant;
pub mod dictionary;
mod expression;
mod offer;
mod paint;
mod record;
mod sides;
mod sieve;
mod slips;
mod table;

pub use combine::Combine;
pub use expression::Wishes;
pub use offer::Values;
pub use paint::color_in;
pub use record::{Of, Record, Slot};
pub use table::ValueColumns;
