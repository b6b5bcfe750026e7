//! Printing notes and warnings on standard error.

use std::io::Write;

use crate::api::Graph;
use crate::input::Remark;

/// Prints notes and warnings, unless `--quiet` was given.
#[derive(Clone, Copy)]
pub struct Console {
    pub quiet: bool,
}

impl Console {
    /// Prints what the reader reported about `graph`, which came from the file `name`: first all its notes as one line,
    /// then each warning.
    pub fn report_reading(self, name: &str, graph: &Graph) {
        let notes =
            Vec::from_iter(graph.remarks().iter().filter(|remark| !remark.is_warning()).map(Remark::text));
        if !notes.is_empty() {
            self.note(&format!("{name}: {}", notes.join("; ")));
        }
        for warning in graph.warnings() {
            self.warn(&format!("{name}: {warning}"));
        }
    }

    pub fn note(self, text: &str) {
        if !self.quiet {
            print_to_stderr(&format!("graphlets: note: {text}"));
        }
    }

    pub fn warn(self, text: &str) {
        if !self.quiet {
            print_to_stderr(&format!("graphlets: warning: {text}"));
        }
    }
}

/// Writes a line to standard error. Unlike `eprintln!` it ignores a failure, since there is nowhere left to report it.
pub fn print_to_stderr(line: &str) {
    let _ = writeln!(std::io::stderr(), "{line}");
}
