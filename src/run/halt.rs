//! Why a run can end without an answer, whatever it computes.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    Cancelled,
    /// A count does not fit in 128 bits.
    Overflow,
    /// No method would end in any useful time, for this reason.
    Intractable(&'static str),
    OutOfMemory {
        what: &'static str,
        needed: usize,
        available: usize,
    },
}

impl fmt::Display for Halt {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Cancelled => formatter.write_str("the run was cancelled"),
            Self::Overflow => formatter.write_str("the count does not fit in 128 bits"),
            Self::Intractable(reason) => formatter.write_str(reason),
            Self::OutOfMemory { what, needed, available } => {
                let (needed, available) = (needed.div_ceil(1_000_000), available / 1_000_000);
                write!(formatter, "out of memory: {what} needs {needed} MB, but only {available} MB are left")
            }
        }
    }
}

impl std::error::Error for Halt {}
