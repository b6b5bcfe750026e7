//! The real binary, driven as a user would.

mod docs;
mod formats;
mod listing;
mod merge;
mod outputs;
mod support;
mod tables;
mod usage;
