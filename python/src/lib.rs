//! `graphlets._native`, the extension module behind the Python package in `python/graphlets/`.
//!
//! The module wraps the public API of the `graphlets` library. Vertices cross the boundary as indices, from 0. The
//! Python code maps those to the user's node objects, checks the types of keywords, and builds the DataFrames.
//!
//! `python/graphlets/_native.pyi` declares the exported items for mypy. It is written by hand, so change it together
//! with any exported signature.

mod background;
mod batch;
mod blocks;
mod comparison;
mod exceptions;
mod graph;
mod job;
mod messages;
mod numbering;
mod orbit_matrix;
mod part;
mod pattern;
mod question;
mod reader_options;
mod result_table;
mod stream;
mod supplier;

#[global_allocator]
static ALLOCATOR: graphlets::Allocator = graphlets::Allocator::new();

#[pyo3::pymodule]
mod _native {
    use std::collections::HashMap;
    use std::ffi::OsString;
    use std::process::ExitCode;

    use pyo3::prelude::*;

    #[pymodule_export]
    use super::numbering::{number_adjacency, number_edges};
    #[pymodule_export]
    use super::{
        comparison::Comparison, graph::Graph, job::Job, part::Part, pattern::Pattern, question::Question,
        stream::Stream,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Draws the census whose columns have these cells. `caption` is the one that came with the census, if any.
    #[pyfunction]
    fn draw_census(columns: HashMap<String, Vec<String>>, caption: Option<&str>) -> PyResult<String> {
        graphlets::Census::draw_columns(&columns, caption).map_err(super::exceptions::to_exception)
    }

    /// Runs the `graphlets` command without the GIL. `arguments` starts with the program's name. Returns 0 if the
    /// command succeeded, and otherwise 1.
    #[pyfunction]
    fn main(py: Python, arguments: Vec<OsString>) -> u8 {
        let has_failed = py.detach(|| graphlets::run_command_line_with(arguments) != ExitCode::SUCCESS);
        u8::from(has_failed)
    }
}
