//! The data graph: how it is built from labelled edges, how it is stored, and the views that searches work on.
//!
//! ```text
//! file readers -> GraphBuilder -> Graph -+-> Adjacency            a mutable copy with undo, for listing
//!                                        +-> DegreeOrderedGraph   a read-only renumbered copy, for counting
//! ```
//!
//! A *label* is the text by which the input names a vertex. Inside the program a vertex is a `u32` id, and ids follow
//! the order of the labels.
//!
//! | topic | files |
//! | --- | --- |
//! | the graph | `simple_graph`, `csr`, `ids`, `direction` |
//! | labels | `labels`, `label_syntax`, `implicit_vertices` |
//! | colours | `colors`, `coloring`; `marks` packs them with the directions |
//! | the tests of a pattern | `test_results`, `tested_graph` |
//! | bipartite graphs | `sides`, `two_coloring` |
//! | collecting input | `builder`, `edge_batch`, `edge_code`, `label_key`, `name_table`, `endpoint_usage`, `stored_rows` |
//! | making the graph | `finish`, `number_ranks`, `label_order`; `numbered` if the vertices have ids already |
//! | traversals and subgraphs | `breadth_first`, `induced`, `cores`, `vertex_set` |
//! | views for searches | `adjacency`, `degree_ordered`, `degree_ordering`, `remaining` |

mod adjacency;
mod breadth_first;
mod builder;
mod coloring;
mod colors;
mod cores;
mod csr;
mod degree_ordered;
mod degree_ordering;
mod direction;
mod edge_batch;
mod edge_code;
mod endpoint_usage;
mod finish;
mod ids;
mod implicit_vertices;
mod induced;
mod label_key;
mod label_order;
mod label_syntax;
mod labels;
mod marks;
mod name_table;
mod number_ranks;
mod numbered;
mod remaining;
mod sides;
mod simple_graph;
mod stored_rows;
mod test_results;
mod tested_graph;
mod two_coloring;
mod vertex_set;

pub use adjacency::{Adjacency, AdjacencyEntry, Checkpoint};
pub use builder::{GraphBuilder, MAX_EDGES};
pub use coloring::Uncolored;
pub use colors::{Color, Colors, MAX_COLORS, Palette};
pub use degree_ordered::DegreeOrderedGraph;
pub use direction::{Direction, MUTUAL, OUTWARD, reversed};
pub use edge_batch::EdgeBatch;
pub use edge_code::{DROPPED, EdgeCode};
pub use finish::{BuildSummary, CodedInput};
pub use ids::{Edge, Vertex};
pub use label_key::LabelKey;
pub use label_syntax::{compare_labels, is_plain_integer, parse_small_number};
pub use labels::Labels;
pub use marks::{Link, MarkEncoding, Marks};
pub use remaining::RemainingGraph;
pub use simple_graph::Graph;
pub use stored_rows::StoredRows;
pub use test_results::{ArcClass, MAX_TESTS, PatternTests, TestSet};
pub use vertex_set::VertexSet;
