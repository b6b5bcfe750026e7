//! Lists, counts and classifies the connected subgraphs of a graph.

mod enumerate;
mod graph;
mod input;
mod meter;
mod tally;
#[cfg(test)]
mod testing;
