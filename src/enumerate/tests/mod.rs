//! Tests of the listing algorithms. A further one, of the edge search's amortized analysis, is `../edge/push_out.rs`.
//!
//! | file | checks that |
//! | --- | --- |
//! | `exactness.rs` | each subgraph is listed exactly once, against brute force and closed formulas |
//! | `bounds.rs` | the work per subgraph, and between two subgraphs, stays within the paper's bounds |
//! | `parallel.rs` | threads and separate processes divide a listing without changing it |
//! | `undo.rs` | a search restores its copy of the graph |

mod bounds;
mod exactness;
mod parallel;
mod undo;
