//! The census of six vertices in a whole undirected graph, without enumerating graphlets. The planner calls it.
//!
//! A *graphlet* is a connected induced subgraph, its *shape* is its isomorphism class, and a *census* is the number of
//! graphlets of each shape. There are 112 shapes of six vertices. Each gets one linear equation: a quantity that is
//! cheap to count, expressed in the graphlets of that shape, of denser shapes, and of smaller ones. The coefficients
//! are derived from the shapes at run time, and `census.rs` solves the equations from the densest shape down.
//!
//! | shapes | what is counted | files |
//! | --- | --- | --- |
//! | 56 with a cut vertex | the two sides of the cut vertex, from the orbit counts up to five vertices | `cut_vertex` |
//! | 52 with a short cycle | pairs of vertices around a path of four | `products`, `closed_paths`, `common_neighbors` |
//! | the hexagon and the domino | pairs of walks of three edges | `walks` |
//! | the clique | the graphlets themselves, by pivoting | `engines/cliques.rs` |
//! | K(3,3) | the graphlets themselves, by subgraph matching | `src/matching/` |
//!
//! The shapes of all rows but the first have no cut vertex, so their graphlets lie in the graph's 2-core.

mod census;
mod closed_paths;
mod common_neighbors;
mod cut_vertex;
mod products;
mod walks;

pub use census::{census, tree_census};
