//! For each edge, how many graphlets it is in, by its orbit in their shape.
//!
//! A graphlet on the edge b-c has up to three other vertices. Each is on a *side*: 1 if it touches b, 2 if it
//! touches c, 3 for both and 0 for neither. The orbit depends only on their sides and the edges among them.
//! So `surroundings` counts the vertices, edges, paths and triangles by their sides, and `terms` derives from
//! the atlas how those add up to the orbits.

mod surroundings;
mod table;
mod terms;

pub use table::{EdgeOrbits, edge_orbits};
