//! Statistical tests of estimates, samples and shuffled graphs against exact answers.
//!
//! All seeds are fixed, so the tests are deterministic. Their bounds are several standard deviations wide, so that a
//! correct change to the order of the random draws is unlikely to fail them.

mod colored_shuffles;
mod estimates;
mod samples;
mod shuffles;
mod significance;
mod support;
mod trees;
mod triad_shuffles;
