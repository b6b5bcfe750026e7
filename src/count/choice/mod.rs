//! Choosing the engine that fills a table of all shapes, and running it.

pub mod answer;
pub mod costs;
pub mod method;
pub mod prices;
