//! Reads edge lists: text tables in which each row is an edge, and two columns hold its endpoints.
//!
//! ```text
//! # Any comments
//! source,target,weight
//! ann,bo,0.9
//! bo,cy,0.2
//! ```
//!
//! Edge lists follow no standard, so most of the code here guesses their dialect and then checks the guess. Start with
//! `read.rs`, which drives these steps:
//!
//! | step | modules |
//! | --- | --- |
//! | guess the delimiter, the header and the endpoint columns | `layout`, `columns` |
//! | parse the rows | `row_reader`; in bulk, `fast_path` and `integer_rows` |
//! | handle a first line of counts such as `34 78` | `counts_line`, `counts_fit`, `degree_table` |
//! | check the guess against other readings | `judge`, `score`, `sampled_columns`, `column_profile` |
//! | look for signs of a misreading | in the rows, `lookalikes`; in the graph, `symptoms` |
//! | warn of irregular rows | `warnings`, `row_statistics`, `label_kind` |
//! | apply the header comments of a KONECT file | `konect` |
//!
//! `read_back` runs only the guesses, on an edge list that this crate has written.

mod column_profile;
mod columns;
mod counts_fit;
mod counts_line;
mod degree_table;
mod fast_path;
mod integer_rows;
mod judge;
mod konect;
mod label_kind;
mod layout;
mod lookalikes;
mod read;
mod read_back;
mod row_reader;
mod row_statistics;
mod sampled_columns;
mod score;
mod symptoms;
mod warnings;

pub use layout::EdgeListLayout;
pub use read::{EdgeListSummary, read};
pub use read_back::is_detected_as_written;
pub use symptoms::report as report_symptoms;
