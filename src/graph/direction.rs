//! The direction of an edge, as two bits.
//!
//! A directed graph is stored as an undirected one, in which each adjacency entry (neighbour `v` in the list of vertex
//! `u`) also has a [`Direction`]:
//!
//! ```text
//! 0b00   no edge
//! 0b01   u --> v    OUTWARD
//! 0b10   u <-- v    reversed(OUTWARD)
//! 0b11   u <-> v    MUTUAL
//! ```

/// The arcs between two vertices `u` and `v`, relative to `u`: bit 0 is the arc from `u` to `v`, and bit 1 the arc
/// back.
pub type Direction = u8;

/// Only the arc from `u` to `v`. As a bit mask, tests for that arc.
pub const OUTWARD: Direction = 0b01;

/// Both arcs. Also the direction of every edge of an undirected graph.
pub const MUTUAL: Direction = 0b11;

/// Returns `direction` relative to the other endpoint, by swapping its two bits.
#[inline]
pub fn reversed(direction: Direction) -> Direction {
    direction >> 1 | (direction & OUTWARD) << 1
}
