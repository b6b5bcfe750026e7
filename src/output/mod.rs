//! From graphlets and numbers to bytes. `docs/output.md` is the reference for every format.

mod colors;
mod columns;
mod distances;
mod edge_list;
mod format;
mod label;
mod lines;
mod partial;
mod plot;
mod rows;
mod saved;
mod shapes;
mod stamp;
mod table;
mod target;

pub use columns::{Cells, Columns};
pub use distances::write_distances;
pub use edge_list::edge_list;
pub use format::Format;
pub use lines::write_listing;
pub use partial::{preamble, write_evidence};
pub use rows::Page;
pub use saved::SavedTable;
pub use stamp::{Roll, Stamp};
pub use table::{write_census, write_counts, write_credits, write_orbits, write_roles};
pub use target::Target;
