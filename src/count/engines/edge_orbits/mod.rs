//! Counts, for each edge, the graphlets that contain it, by the edge's orbit. `api/answer.rs` calls [`edge_orbits`].
//!
//! A *graphlet* is a connected induced subgraph, here of 3 to 5 vertices, and an *edge orbit* is one of the 68 numbered
//! edge positions in such graphs. A graphlet on the edge b - c has up to three other vertices. Each has a *side*, which
//! says whether it is adjacent to b, to c, to both or to neither. The orbit of b - c depends only on those sides and on
//! the edges among the other vertices. So it is enough to count, by sides, the vertices, edges, paths and triangles
//! around each edge. Inclusion-exclusion then gives the orbit counts.
//!
//! | file | job |
//! | --- | --- |
//! | `driver.rs` | visits all edges in parallel, and fills the table |
//! | `prepared_graph.rs` | counts the triangles at each vertex and edge, once |
//! | `side_counts.rs` | counts the vertices, edges, paths and triangles around one edge |
//! | `terms.rs` | derives the linear function from those counts to the orbit counts |

mod driver;
mod prepared_graph;
mod side_counts;
mod terms;

pub use driver::edge_orbits;
