//! Lists, counts and classifies the connected subgraphs of a graph.

mod enumerate;
mod graph;
mod input;
mod meter;
#[cfg(test)]
mod testing;
