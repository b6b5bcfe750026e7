//! The results of counting.

pub mod census;
pub mod correlation;
pub mod orbits;
pub mod roles;
pub mod wide_table;
