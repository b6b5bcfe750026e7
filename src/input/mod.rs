//! Reads a graph from a file or a stream. `docs/input.md` and `docs/detection.md` describe the behaviour for users.
//!
//! One rule holds throughout: what a file declares is followed; what must be guessed is guessed from evidence and
//! reported in a note or a warning; and input that is too ambiguous is refused with advice on how to proceed.
//!
//! `read.rs` is the entry point, and drives these stages:
//!
//! | stage | modules |
//! | --- | --- |
//! | decompress, unpack and split into lines | `source`; `containers` turns workbooks and arrays into text |
//! | choose the format | `detect`; `unsupported` refuses known formats that have no reader |
//! | parse | one of `formats`, with the helpers `fields`, `table` and `text` |
//! | gather edges and attributes | `collector`, `attributes`, `sides`, `vertex_table` |
//! | build the graph, or with `--split` several | `assembly`, `snapshots` |
//! | check the finished graph | `completeness`, `skipped_comments`, `spellings` |
//!
//! `options` holds the user's settings, `remarks` the notes and warnings, and `provenance` the record of a reading. `parts`
//! splits a file that holds several graphs, with the help of `tu_dataset`. `round_trip`
//! checks that an edge list which this crate writes would be read back correctly.

mod assembly;
mod attributes;
mod collector;
mod column;
mod completeness;
mod containers;
mod detect;
mod fields;
mod formats;
mod options;
mod parts;
mod provenance;
mod read;
mod remarks;
mod round_trip;
mod sides;
mod skipped_comments;
mod snapshots;
mod source;
mod spellings;
mod table;
#[cfg(test)]
mod tests;
mod text;
mod tu_dataset;
mod unsupported;
mod vertex_table;

pub use attributes::{Combine, normalize_condition};
pub use column::Column;
pub use fields::Delimiter;
pub use options::{Format, ReadOptions};
pub use parts::{GraphPart, graph_files_unless_data_set, read_part, split_file, split_stream};
pub use provenance::Provenance;
pub use read::{LoadedGraph, display_name, read_file, read_stream};
pub use remarks::{Remark, Severity, Topic};
pub use round_trip::reads_back_correctly;
pub use sides::format_sides_comment;
pub use text::{parse_natural, printable, quoted, quoted_list};
