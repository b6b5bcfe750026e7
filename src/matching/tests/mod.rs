//! Tests of subgraph matching, mostly against brute force: `patterns` for the patterns that a user writes, and `shapes`
//! for graphlets that are selected by their isomorphism class.

mod patterns;
mod shapes;
