//! The number of graphlets of each shape.

mod colored;
mod groups;
mod spanning;

pub use colored::{by_classes, by_inspection};
pub use groups::by_stems;
pub use spanning::{by_colored_spanning, by_spanning};
