//! Turns results into bytes for the command, and reads saved tables back for `graphlets merge`. `docs/output.md` is the
//! reference for every format.
//!
//! | module | job |
//! | --- | --- |
//! | `target` | the destination: standard output, a pipe or a file |
//! | `format`, `label`, `colors` | text, CSV and JSON Lines, and how each quotes labels and lists of colours |
//! | `lines` | listings, with one graphlet per line |
//! | `schema`, `tables`, `table_writer` | the columns of each table, its rows, and their encoding in a format |
//! | `columns` | the tables' columns as values, for data frames |
//! | `stamp`, `partial` | what a shard (one part of a divided job) adds to its table, so that it can be merged |
//! | `saved`, `shard_checklist` | parsing and adding saved tables, and checking that they are one complete run |
//! | `shape_interner` | numbering the coloured shapes of several files or graphs |
//! | `distances`, `edge_list`, `plot` | the outputs of `compare`, `shuffle` and `--plot` |

mod colors;
mod columns;
mod distances;
mod edge_list;
mod format;
mod label;
mod lines;
mod partial;
mod plot;
mod saved;
mod schema;
mod shape_interner;
mod shard_checklist;
mod stamp;
mod table_writer;
mod tables;
mod target;

pub use columns::{Cells, Columns};
pub use distances::write_distances;
pub use edge_list::edge_list;
pub use format::Format;
pub use lines::write_listing;
pub use partial::{preamble, write_evidence};
pub use saved::SavedTable;
pub use shard_checklist::Roll;
pub use stamp::Stamp;
pub use table_writer::Page;
pub use tables::{write_census, write_counts, write_credits, write_orbits, write_roles};
pub use target::Target;
