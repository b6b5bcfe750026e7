//! Lists, counts and classifies the connected subgraphs of a graph.

mod graph;
mod meter;
