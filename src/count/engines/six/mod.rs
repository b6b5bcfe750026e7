//! The whole graph's census of six vertices, without a search.
//!
//! Each shape gets one equation: something that is cheap to count, and is made up of the shape's own
//! graphlets, denser ones and smaller ones. The equations are derived from the shapes, and solved from the
//! densest down.
//!
//! | shapes | what is counted | file |
//! | --- | --- | --- |
//! | 56 with a cut vertex | their two parts at each vertex, from its orbits | `joins` |
//! | 52 with a short cycle | pairs of vertices around a closed path of four | `pairs`, `paths`, `index` |
//! | the hexagon and the domino | walks of three edges | `walks` |
//! | the clique and K(3,3) | the graphlets themselves | `cliques`, `motif` |
//!
//! All but the first have no cut vertex, and so lie in the graph's 2-core.

mod census;
mod index;
mod joins;
mod pairs;
mod paths;
mod walks;

pub use census::{census, trees};
