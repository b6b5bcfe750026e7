//! The public library: a graph, a question about it, and the answers as values. The command line and the Python
//! package are both clients of this module.
//!
//! ```text
//! Reader --reads--> Graph ----+
//!                             +--> prepared question --> Listing, Counts, Census, Orbits, Roles, Credits ...
//! Question (and Pattern) -----+
//! ```
//!
//! A [`Question`] is a builder that says which graphlets (small connected subgraphs) are wanted. Each kind of answer
//! is a [`Report`] and a method of `Question`. The algorithms are elsewhere: this module validates the settings,
//! calls an engine, and wraps the result so that vertices and colours appear by name.
//!
//! | job | files |
//! | --- | --- |
//! | building and reading a graph | `graph`, `reader`, `shuffle`, `shortcuts` |
//! | the settings of a question | `question`, `mode`, `pattern`, `selected_shapes` |
//! | refusing a question, or warning about it | `validation`, `color_rules`, `warnings`, `shuffle_warnings`, `error` |
//! | answering a question | `prepare`, `answer`, `pattern_answer`, `evidence`, `all_shapes` |
//! | the answers | `listing`, `graphlet`, `counts`, `census`, `orbits`, `roles`, `credits` |
//! | comparing graphs | `comparison`, `signature`, `distances` |
//! | random graphs that the caller supplies | `random_graphs`, `supplied_counts` |
//! | support for clients | `advice`, `forecast`, `sharding`, `legacy_phrases` |
//!
//! Only the names that `lib.rs` re-exports are public. They must stay stable between releases, so add few. The other
//! exports below are for the command line and the output writers.

mod advice;
mod all_shapes;
mod answer;
mod census;
mod color_rules;
mod comparison;
mod counts;
mod credits;
mod distances;
mod error;
mod evidence;
mod forecast;
mod graph;
mod graphlet;
mod legacy_phrases;
mod listing;
mod mode;
mod orbits;
mod pattern;
mod pattern_answer;
mod prepare;
mod question;
mod random_graphs;
mod reader;
mod roles;
mod selected_shapes;
mod sharding;
mod shortcuts;
mod shuffle;
mod shuffle_warnings;
mod signature;
mod supplied_counts;
mod test_outcomes;
mod validation;
mod warnings;

pub use census::{Census, CensusRow, Legend, MIN_RELIABLE_COUNT, RowStatistics};
pub use comparison::Comparison;
pub use counts::Counts;
pub use credits::{CreditRow, Credits};
pub use distances::Distances;
pub use error::{Error, ErrorKind};
pub use evidence::{Baseline, Evidence, Observations};
pub use graph::Graph;
pub use graphlet::Graphlet;
#[allow(deprecated)]
pub use legacy_phrases::phrases;
pub use listing::Listing;
pub use orbits::{EdgeOrbits, Orbits};
pub use pattern::Pattern;
pub use question::{Question, Report};
pub use random_graphs::RandomGraphs;
pub use reader::{Part, Reader};
pub use roles::{RoleRow, Roles};
pub use shuffle::check_null_model;
pub use signature::{Measure, NamedShape, Signature};

pub use crate::random::{Null, Significance};
