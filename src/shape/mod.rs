//! Small graphs up to isomorphism, and the patterns that users write.

mod atlas;
mod canonical;
mod classifier;
mod code;
mod colored;
mod growth;
mod matrix;
mod motifs;
mod names;
mod selection;
mod small_graph;
mod spelling;
mod symmetry;
mod unlabeled;

pub use atlas::orbits_of;
pub use atlas::{ATLAS, LARGEST_IN_ATLAS, edge_orbit_count, edge_orbit_of, orbit_count};
pub use canonical::canonical_order;
pub use classifier::{Classifier, Placement};
pub use colored::{ColoredShape, ColoredSmallGraph, MAX_COLORED_VERTICES, check_room, has_room};
pub use growth::{Growth, grown, largest_listed};
pub use selection::{Demands, Selection, Template};
pub use small_graph::{MAX_DIRECTED_VERTICES, MAX_SHAPE_VERTICES, Order, SmallGraph};
#[cfg(test)]
pub use spelling::shapes_spelled;
pub use spelling::{patterns_named, templates_spelled};
pub use symmetry::Ties;
pub use unlabeled::Shape;
