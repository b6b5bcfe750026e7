//! Edge lists: a table in which two columns name the ends of an edge.

mod columns;
mod counts_line;
mod integers;
mod judge;
mod konect;
mod lane;
mod layout;
mod other_kinds;
mod profile;
mod reader;
mod watch;

pub use layout::Layout;
pub use reader::{Table, opens_plainly, read};
