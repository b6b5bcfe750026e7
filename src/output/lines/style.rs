//! The settings that `write_listing` gives to each thread's line writer, for the graphlets of one size.

use super::tokens::TokenTable;
use crate::api::Listing;

/// What the lines for the graphlets of one size contain.
#[derive(Clone, Copy)]
pub struct LineStyle<'a> {
    /// The listing being written. Its pattern or its `role_order` decides the order of the items (the vertices or
    /// edges) in a line. With neither, they ascend.
    pub listing: &'a Listing<'a>,
    /// The text of each item, in the output format.
    pub tokens: &'a TokenTable<'a>,
    /// Whether each line ends with the graphlet's shape (its isomorphism class), as `--show-shape` requests.
    pub shows_shapes: bool,
    /// The number of items that the CSV header has columns for, minus this size. CSV pads them with empty cells.
    pub missing_items: usize,
}
