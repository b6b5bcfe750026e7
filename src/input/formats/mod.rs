//! A reader for each format.

pub mod adjacency_lists;
pub mod dimacs;
pub mod edge_list;
pub mod gml;
pub mod graph6;
pub mod json;
pub mod lad;
pub mod leda;
pub mod matrix;
pub mod matrix_market;
pub mod metis;
mod named_vertices;
mod nodes;
pub mod pajek;
pub mod sif;
pub mod tve;
pub mod xml;
