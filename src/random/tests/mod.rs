//! Whatever is random against what it should be, with fixed seeds.

mod colors;
mod draws;
mod shuffles;
