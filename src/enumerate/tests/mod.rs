//! The listing against brute force and closed forms, its bounds, its undoing and its sharing.

mod bounds;
mod exactness;
mod sharing;
mod undo;
