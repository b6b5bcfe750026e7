//! Engines for the *census*: the number of graphlets (connected subgraphs of size k) of each shape (isomorphism class).
//!
//! The planner picks one of these where no formula applies. A *stem* is a connected set of k - 2 vertices, around
//! which graphlets are counted in groups; see `stems/`.
//!
//! | file | graphlets | method |
//! | --- | --- | --- |
//! | `uncolored.rs` | induced, perhaps directed | stems, with an array of counters for the groups |
//! | `colored.rs` | induced, with colours | stems, with a hash table of the groups that occur |
//! | `spanning.rs` | sets of edges, or trees | derived from the censuses of induced subgraphs |
//! | `inspection.rs` | any | classifies each graphlet of a listing |
//!
//! `shared.rs` holds the census to which the threads of `colored.rs` and `inspection.rs` add their counts.

mod colored;
mod inspection;
mod shared;
mod spanning;
mod uncolored;

pub use colored::colored_census_by_stems;
pub use inspection::census_by_inspection;
pub use spanning::{census_by_spanning, colored_census_by_spanning};
pub use uncolored::census_by_stems;
