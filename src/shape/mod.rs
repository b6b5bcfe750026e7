//! Small graphs up to isomorphism, and the patterns that users write.

mod atlas;
mod bits;
mod canonical;
mod classifier;
mod code;
mod conditions;
mod group;
mod growth;
mod marked;
mod matrix;
mod motifs;
mod names;
mod pattern;
mod roles;
mod selection;
mod spelling;
mod symmetry;
mod terms;
mod unlabeled;

pub use atlas::orbits_of;
pub use atlas::{ATLAS, LARGEST_IN_ATLAS, edge_orbit_count, edge_orbit_of, orbit_count};
pub use bits::{members_below, ones};
pub use canonical::canonical_order;
pub use classifier::{Classifier, Placement};
pub use conditions::{Conditions, Meaning};
pub use group::{LabelMatrix, MAX_PATTERN_VERTICES, Symmetries};
pub use growth::{Growth, grown, largest_listed};
pub use marked::{MAX_COLORED_VERTICES, Marked, Motif, check_room, has_room};
pub use pattern::{MAX_DIRECTED_VERTICES, MAX_SHAPE_VERTICES, Order, Pattern};
pub use roles::{Credit, Credited};
pub use selection::{Demands, Selection, Template};
#[cfg(test)]
pub use spelling::shapes_spelled;
pub use spelling::{patterns_named, templates_spelled};
pub use symmetry::Ties;
pub use terms::{Term, Terms};
pub use unlabeled::Shape;
