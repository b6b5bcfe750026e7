//! What the engines say when they cannot store all triangles of a graph.
//!
//! The engines in `formulas/` and `triples/` index every triangle before they count. A dense graph can have more than fit
//! in `RunContext::max_triangle_bytes`, and the planner then falls back on a slower search that stores none.

use crate::diagnostic::{RunError, message};

/// The name of this use of memory in an out-of-memory message.
pub const STORING_TRIANGLES: &str = "storing the triangles";

/// The error of an engine whose triangles do not fit. The user sees it only if no other engine can take over.
pub const NO_ROOM_FOR_TRIANGLES: RunError =
    RunError::Intractable(&message!("the triangles do not fit in memory"));
