//! Choosing the engine that answers a question, and running it.

pub mod answer;
pub mod costs;
pub mod method;
pub mod narrow;
pub mod patterns;
pub mod prices;
