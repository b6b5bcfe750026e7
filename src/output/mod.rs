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
#[cfg(feature = "cli")]
mod distances;
#[cfg(feature = "cli")]
mod edge_list;
mod format;
mod label;
#[cfg(feature = "cli")]
mod lines;
#[cfg(feature = "cli")]
mod partial;
mod plot;
#[cfg(feature = "cli")]
mod saved;
mod schema;
mod shape_interner;
#[cfg(feature = "cli")]
mod shard_checklist;
#[cfg(feature = "cli")]
mod stamp;
#[cfg(feature = "cli")]
mod table_writer;
#[cfg(feature = "cli")]
mod tables;
#[cfg(feature = "cli")]
mod target;

pub use columns::{Cells, Columns};
pub use format::Format;
#[cfg(feature = "cli")]
pub use {
    distances::write_distances,
    edge_list::edge_list,
    lines::write_listing,
    partial::{table_preamble, write_evidence},
    saved::SavedTable,
    shard_checklist::ShardChecklist,
    stamp::Stamp,
    table_writer::TableOutput,
    tables::{write_census, write_counts, write_credits, write_graph_sizes, write_orbits, write_roles},
    target::Target,
};
