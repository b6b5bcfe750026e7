//! One reader for each graph file format.
//!
//! A format's module has up to two entry points:
//!
//! - `matches_sample` decides from the start of the file whether it is in this format. Format detection calls these in
//!   a fixed order, unless the user names the format.
//! - `read` parses the file and adds its vertices, edges and attributes to a `Collector`, which builds the graph and
//!   gathers the notes and warnings. A reader need not merge repeated edges or drop loops. The caller puts the number
//!   of the current line in front of any error.
//!
//! The sample, `FileHead`, is taken first. That consumes the blank lines and comments (`#` or `%`) that open a
//! line-based file, so `read` starts at the first line after them.
//!
//! To add a format, write its module here, add a variant to `Format` with its names, and call the two functions from
//! `input/detect.rs` and from `run_reader` in `input/read.rs`.

pub mod adjacency_lists;
pub mod dimacs;
pub mod edge_list;
pub mod gml;
pub mod graph6;
pub mod json;
pub mod lad;
pub mod leda;
pub mod matrix;
pub mod matrix_market;
pub mod metis;
mod named_vertices;
mod node_registry;
pub mod pajek;
pub mod sif;
pub mod tve;
pub mod xml;
