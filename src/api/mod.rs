//! The library's public face: a graph, a question about it, and the answers as values. The command is
//! a client of this too. Whatever is public here is promised for good, so it is kept small.

mod asking;
mod census;
mod chance;
mod comparison;
mod counts;
mod credits;
mod error;
mod evidence;
mod forecast;
mod graph;
mod graphlet;
mod listing;
mod manner;
mod matching;
mod message;
mod orbits;
mod pattern;
mod question;
mod reader;
mod roles;
mod rules;
mod shapes;
mod sharding;
mod shortcuts;
mod warnings;

pub use census::{Census, CensusRow, Legend, RARE};
pub use chance::NOTHING_TO_DEAL;
pub use comparison::{Comparison, Distances, Measure, NamedShape, Signature};
pub use counts::Counts;
pub use credits::{CreditRow, Credits};
pub use error::{Error, ErrorKind};
pub use evidence::{Evidence, Findings};
pub use graph::Graph;
pub use graphlet::Graphlet;
pub use listing::Listing;
pub use message::phrases;
pub use orbits::{EdgeOrbits, Orbits};
pub use pattern::Pattern;
pub use question::{Question, Report};
pub use reader::{Part, Reader};
pub use roles::{RoleRow, Roles};

pub use crate::random::{Null, Significance};
