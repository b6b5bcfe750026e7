//! From graphlets and numbers to bytes. `docs/output.md` is the reference for every format.

mod label;
mod lines;
mod plot;
mod saved;
mod table;
mod target;

pub use lines::{LineWriter, Quota, Spelling, listing_header};
pub use plot::plot;
pub use saved::SavedTable;
pub use table::{write_censuses, write_counts, write_orbits};
pub use target::Target;

/// How results are written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    /// Lines for `sort` and `wc`, and tab-separated tables.
    Text,
    Csv,
    /// One JSON object a line.
    Jsonl,
}
