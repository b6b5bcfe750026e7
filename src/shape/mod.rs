//! Small graphs up to isomorphism.

mod atlas;
mod bits;
mod canonical;
mod class;
mod classifier;
mod code;
mod marked;
mod matrix;
mod motifs;
mod names;
mod pattern;
mod selection;
mod spelling;
mod symmetry;

#[cfg(test)]
pub use atlas::orbits_of;
pub use atlas::{ATLAS, LARGEST_IN_ATLAS, edge_orbit_count, edge_orbit_of, orbit_count};
pub use bits::{members_below, ones};
pub use canonical::canonical_order;
pub use class::Shape;
pub use classifier::{Classifier, Placement};
pub use marked::{MAX_COLORED_VERTICES, Marked, Motif, check_room, has_room};
pub use pattern::{MAX_DIRECTED_VERTICES, MAX_SHAPE_VERTICES, Order, Pattern};
pub use selection::{Selection, Template};
#[cfg(test)]
pub use spelling::shapes_spelled;
pub use spelling::templates_spelled;
pub use symmetry::{Ties, is_exchangeable};
