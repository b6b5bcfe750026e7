//! The errors that any search or count can end with.

use std::fmt;

use super::message::{Message, message};

/// Why a run ended without an answer. It is `Copy` and holds no allocation, so hot loops can return it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RunError {
    /// The run was stopped from outside, by `Monitor::cancel`.
    Cancelled,
    /// A count does not fit in 128 bits.
    Overflow,
    /// No method would finish in a useful time. The message says why.
    Intractable(&'static Message),
    /// The table or step called `what` needs more memory than is available. Both figures are in bytes.
    OutOfMemory {
        what: &'static str,
        /// The option that would make it smaller, if there is one.
        remedy: Option<&'static Message>,
        needed: usize,
        available: usize,
    },
}

impl RunError {
    /// The explanation for the user.
    pub fn message(&self) -> Message {
        const BYTES_PER_MB: usize = 1_000_000;
        match *self {
            Self::Cancelled => message!("the run was cancelled"),
            Self::Overflow => message!("the count does not fit in 128 bits"),
            Self::Intractable(reason) => reason.clone(),
            Self::OutOfMemory { what, remedy, needed, available } => message!(
                "out of memory: {what}{remedy} needs {needed} MB, but only {available} MB are left",
                what,
                remedy = remedy.map(|option| message!(", which {option} would make smaller,", option)),
                needed = needed.div_ceil(BYTES_PER_MB),
                available = available / BYTES_PER_MB,
            ),
        }
    }
}

impl fmt::Display for RunError {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message().text())
    }
}

impl std::error::Error for RunError {}
