//! Counting a pattern by sums over the graph, without meeting its matches.
//!
//! If two vertices of a pattern may have the same image, its parts no longer get in each other's way: their numbers of maps
//! multiply wherever the pattern falls apart, and a path is a product of a vector with the graph. The matches are a linear
//! combination of such counts (Curticapean, Dell and Marx, *Homomorphisms Are a Good Basis for Counting Small Subgraphs*).
//!
//! | step | file |
//! | --- | --- |
//! | the combination, with a search for each term that is too dense for sums | `expansion`, `term` |
//! | cutting a term into tables for each vertex and each edge | `program`, `piece` |
//! | the products of vectors for a part that cannot be cut, and their cost | `pass`, `terrain` |
//! | dividing the tables among partials | `parts` |
//! | working them out | `tables`, `vectors`, `bits`, `totals` |

mod bits;
mod expansion;
mod parts;
mod pass;
mod piece;
mod program;
mod tables;
mod term;
mod terrain;
mod totals;
mod vectors;

pub use expansion::{Expansion, Output};
