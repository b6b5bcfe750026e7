//! Graphs of up to 11 vertices, and their isomorphism classes, which are called *shapes*.
//!
//! | job | files |
//! | --- | --- |
//! | a small graph with numbered vertices, without and with colours | `small_graph`, `colored` |
//! | its isomorphism class | `isomorphism_class`, `coloring`, `canonical`, `canonical_directed`, `automorphisms` |
//! | classifying many small graphs, with a cache | `classifier` |
//! | the codes, numbers and names of shapes | `graph6`, `atlas`, `triads`, `names` |
//! | parsing `--shape`, and testing a graphlet against it | `spelling`, `edge_notation`, `selection` |
//! | generating all shapes of a size | `growth` |

mod atlas;
mod automorphisms;
mod canonical;
mod canonical_directed;
mod classifier;
mod colored;
mod coloring;
mod edge_notation;
mod graph6;
mod growth;
mod isomorphism_class;
mod names;
mod selection;
mod small_graph;
mod spelling;
mod triads;

pub use atlas::{ATLAS, LARGEST_IN_ATLAS, edge_orbit_count, edge_orbit_of, orbit_count, orbits_of};
pub use automorphisms::TieBreaker;
pub use canonical::canonical_order;
pub use classifier::{Classifier, Placement};
pub use colored::{
    ColoredShape, ColoredSmallGraph, MAX_COLORED_VERTICES, check_colors_fit, check_colors_of_edge_sets_fit,
    coloring_fits,
};
pub use growth::{Growth, grow_shapes, max_generated_vertices};
pub use isomorphism_class::Shape;
pub use selection::{RequiredColors, Selection, ShapeTemplate};
pub use small_graph::{MAX_DIRECTED_VERTICES, MAX_SHAPE_VERTICES, Order, SmallGraph};
#[cfg(test)]
pub use spelling::parse_shapes;
pub use spelling::{parse_named_patterns, parse_templates, parse_templates_of_any_graphs};
