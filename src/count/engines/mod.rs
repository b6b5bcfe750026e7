//! The counting algorithms.

pub mod census;
pub mod classes;
pub mod cliques;
pub mod edge_orbits;
pub mod formulas;
pub mod induced;
pub mod maps;
pub mod roles;
pub mod setup;
pub mod six;
pub mod stems;
pub mod tiny;
pub mod totals;
pub mod triangles;
pub mod triples;
