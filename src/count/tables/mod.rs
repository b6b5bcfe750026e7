//! The result tables that the counting engines fill, and that the public API and the writers read.
//!
//! A *graphlet* is a small connected subgraph, and its *shape* is its isomorphism class. An *orbit* or *role* is a set
//! of a shape's vertices (or edges) that its automorphisms exchange. Orbits are the numbered roles of the undirected,
//! uncoloured shapes of up to five vertices.
//!
//! | file | holds |
//! | --- | --- |
//! | `census.rs` | the number of graphlets of each shape |
//! | `orbits.rs` | for each vertex, the number of graphlets by orbit (dense) |
//! | `edge_orbits.rs` | for each edge, the number of graphlets by edge orbit (dense) |
//! | `roles.rs` | for each vertex, the number of graphlets by role, for any shapes (sparse) |
//! | `wide_table.rs` | the matrix of 128-bit counts behind both dense tables |
//! | `correlation.rs` | the rank correlations between the columns of an orbit table |
//! | `orbit_distribution.rs` | the distribution of one such column, and the distance NetEmd between two |

pub mod census;
pub mod correlation;
pub mod edge_orbits;
pub mod orbit_distribution;
pub mod orbits;
pub mod roles;
pub mod wide_table;
