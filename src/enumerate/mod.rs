//! From a graph to its graphlets.
//!
//! The listing algorithms are those of Conte, Grossi, Kobayashi, Kurita, Rucci, Uno and Wasa,
//! *Enumerating Graphlets with Amortized Time Complexity Independent of Graph Size*.
//! `docs/internals/algorithms.md` explains them and lists where this code departs from the paper.

mod cuts;
mod edge;
mod fan;
mod frontier;
mod gen_ins;
mod listing;
mod metered;
mod outlet;
mod pairs;
mod portion;
mod query;
mod queue;
mod quota;
mod roots;
mod search;
mod sink;
#[cfg(test)]
mod tests;
mod vertex;

pub use fan::{Fan, MAX_FIRSTS};
pub use gen_ins::gen_ins;
pub use listing::Listing;
pub use pairs::Pairs;
pub use query::{Item, Kind, Query};
pub use quota::Quota;
pub use search::Search;
pub use sink::{FromFn, Sink, feed_rows};
