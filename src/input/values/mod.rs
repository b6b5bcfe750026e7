//! The values that a file gives its edges and vertices, and what is asked of them.
//!
//! Every format hands them over in one way: it *offers* each name, fills a [`Record`] with the texts of those that
//! are wanted, and has the collector describe the edge or vertex by it. Where none is wanted, nothing is kept.

mod dictionary;
mod expression;
mod offer;
mod paint;
mod sides;
mod table;

pub use expression::Wishes;
pub use offer::{Of, Record, Slot, Values};
pub use paint::color_in;
pub use table::Cells;
