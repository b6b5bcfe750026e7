//! Lists, counts, classifies and samples the connected subgraphs of a graph.
//!
//! Build a [`Graph`] from pairs of labels or from a file, then ask it for the graphlets of one [`Kind`] and size. A
//! [`Question`] can ask all that the command can, also about a [`Pattern`]. A [`Reader`] holds the options for reading a
//! file, and a [`Monitor`] watches or cancels a run from another thread.
//!
//! ```
//! use std::ops::ControlFlow;
//!
//! use graphlets::{Graph, Kind};
//!
//! // 1 - 3 - 4
//! //  \ /
//! //   2
//! let graph = Graph::from_edges([(1, 2), (1, 3), (2, 3), (3, 4)])?;
//! assert_eq!(graph.count(Kind::Edge, 3)?, 4);
//!
//! let mut found = Vec::new();
//! let _: ControlFlow<()> = graph.list(Kind::Vertex, 3, |graphlet| {
//!     found.push(graphlet.vertices().join(" "));
//!     ControlFlow::Continue(())
//! });
//! found.sort();
//! assert_eq!(found, ["1 2 3", "1 3 4", "2 3 4"]);
//! # Ok::<(), graphlets::Error>(())
//! ```
//!
//! The listing takes O(k²) amortized time per graphlet, or O(k) for edges and trees, whatever the
//! size of the graph. Its algorithms are from *Enumerating Graphlets with Amortized Time Complexity
//! Independent of Graph Size* by Conte, Grossi, Kobayashi, Kurita, Rucci, Uno and Wasa.
//!
//! # Features
//!
//! Both are on by default. With `default-features = false`, the library builds without their dependencies.
//!
//! | feature | adds |
//! | --- | --- |
//! | `cli` | the `graphlets` binary and `run_command_line`, with the argument parser and the progress bar |
//! | `workbooks` | reading xlsx, xls and ods files |

// Parts of the library serve only the command. The default build still reports what nothing uses.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

// `docs/internals/development.md` has the order in which these may import from each other.
mod api;
#[cfg(feature = "cli")]
mod cli;
mod count;
mod diagnostic;
mod enumerate;
mod graph;
mod input;
mod matching;
mod memory;
mod numeric;
mod output;
mod pattern;
mod random;
mod run;
mod shape;
mod tagging;
#[cfg(test)]
mod testing;

#[allow(deprecated)]
pub use api::phrases;
pub use api::{
    Census, CensusRow, Comparison, Counts, CreditRow, Credits, Distances, EdgeOrbits, Error, ErrorKind,
    Graph, Graphlet, Listing, Measure, Null, Orbits, Part, Pattern, Question, RandomGraphs, Reader, Report,
    RoleRow, Roles, Signature, Significance,
};
#[cfg(feature = "cli")]
pub use cli::{run_command_line, run_command_line_with};
pub use diagnostic::{Message, Phrase};
pub use enumerate::Kind;
pub use input::{Column, Combine, Delimiter, Format, Remark, Topic};
pub use memory::Allocator;
// Items that only the Python extension needs are `#[doc(hidden)]`. They have been released, so they stay public.
pub use output::{Cells, Columns};
pub use run::{Monitor, Pool, Progress};
pub use shape::Shape;
