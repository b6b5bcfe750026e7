//! What the planner decided and observed, for `--stats`. Costs are in modelled nanoseconds, as `budget.rs` explains.

use std::fmt;

/// One step of choosing and running a counting method. `name` is the method's.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum PlanEvent {
    /// The method could answer, at this estimated cost.
    Candidate { name: &'static str, estimate: f64 },
    /// The method was stopped after this much work, in favour of another.
    Stopped { name: &'static str, work: f64 },
    /// The method lacked memory.
    OutOfMemory { name: &'static str },
    /// The method gave the answer after this much work.
    Finished { name: &'static str, work: f64 },
}

/// Writes a line of `--stats`, with costs in seconds.
impl fmt::Display for PlanEvent {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        const NS_PER_SECOND: f64 = 1e9;
        match *self {
            Self::Candidate { name, estimate } => {
                write!(formatter, "candidate: {name} {:.6}", estimate / NS_PER_SECOND)
            }
            Self::Stopped { name, work } => write!(formatter, "stopped: {name} {:.6}", work / NS_PER_SECOND),
            Self::OutOfMemory { name } => write!(formatter, "out_of_memory: {name}"),
            Self::Finished { name, work } => {
                write!(formatter, "finished: {name} {:.6}", work / NS_PER_SECOND)
            }
        }
    }
}
