//! The native part of the Python package. It knows vertices by their places, and leaves nodes and tables to Python.

mod answers;
mod batch;
mod cells;
mod columns;
mod comparison;
mod graph;
mod messages;
mod numbering;
mod pattern;
mod question;
mod stream;
mod waiting;

#[global_allocator]
static ALLOCATOR: graphlets::Allocator = graphlets::Allocator::new();

#[pyo3::pymodule]
mod _native {
    use std::ffi::OsString;
    use std::process::ExitCode;

    use pyo3::prelude::*;

    #[pymodule_export]
    use super::numbering::{number_edges, number_lists};
    #[pymodule_export]
    use super::{
        answers::Job, comparison::Comparison, graph::Graph, pattern::Pattern, question::Question,
        stream::Stream,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs the command, and returns its exit code.
    #[pyfunction]
    fn main(py: Python, arguments: Vec<OsString>) -> u8 {
        py.detach(|| graphlets::run_command_line_with(arguments) != ExitCode::SUCCESS).into()
    }
}
