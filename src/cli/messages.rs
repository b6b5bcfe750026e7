//! What the command says on standard error.

use std::io::Write;

use crate::api::Graph;
use crate::input::Remark;

/// Says notes and warnings, unless it was told to be quiet.
#[derive(Clone, Copy)]
pub struct Messages {
    pub quiet: bool,
}

impl Messages {
    /// Says in one note what was guessed or dropped in reading a `graph` from the file with this `name`.
    pub fn of_reading(self, name: &str, graph: &Graph) {
        let notes =
            Vec::from_iter(graph.remarks().iter().filter(|remark| !remark.is_warning()).map(Remark::text));
        if !notes.is_empty() {
            self.note(&format!("{name}: {}", notes.join("; ")));
        }
    }

    pub fn note(self, text: &str) {
        if !self.quiet {
            tell(&format!("graphlets: note: {text}"));
        }
    }

    pub fn warn(self, text: &str) {
        if !self.quiet {
            tell(&format!("graphlets: warning: {text}"));
        }
    }
}

/// Writes a line to standard error. If that fails there is nobody left to tell.
pub fn tell(line: &str) {
    let _ = writeln!(std::io::stderr(), "{line}");
}
