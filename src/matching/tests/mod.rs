//! Tests of subgraph matching, mostly against brute force: `patterns` for the patterns that a user writes, and `shapes`
//! for graphlets that are selected by their isomorphism class. `hard_searches` has the patterns that need a
//! solver, a structural filter, or the count by twins.

mod hard_searches;
mod patterns;
mod shapes;
