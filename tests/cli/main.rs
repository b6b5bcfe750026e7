//! The real binary and the public library, driven as a user would.

mod advice;
mod archives;
mod census_extensions;
mod chance;
mod collections;
mod colors;
mod docs;
mod estimates;
mod formats;
mod layout;
mod library;
mod listing;
mod many;
#[cfg(target_os = "linux")]
mod memory;
mod merge;
mod motifs;
mod null_models;
mod outputs;
mod partials;
mod pattern_tests;
mod patterns;
mod roles;
mod support;
mod tables;
mod usage;
