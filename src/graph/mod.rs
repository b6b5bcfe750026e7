//! The immutable graph with its labels, and the views of it that searches work on.

mod adjacency;
mod batch;
mod builder;
mod coloring;
mod colors;
mod cores;
mod degree_ordered;
mod direction;
mod ends;
mod ids;
mod key;
mod label_order;
mod labels;
mod marks;
mod names;
mod numbering;
mod rows;
mod sides;
mod simple;
mod two_coloring;
mod vertex_set;

pub use adjacency::{Adjacency, Checkpoint, Entry};
pub use batch::{Batch, DROPPED, Mark};
pub use builder::{Builder, Given, MAX_EDGES, Merged};
pub use coloring::Blanks;
pub use colors::{Color, Colors, MAX_COLORS, Palette};
pub use degree_ordered::{DegreeOrderedGraph, RemainingGraph};
pub use direction::{Direction, MUTUAL, OUTWARD, reversed};
pub use ids::{Edge, Vertex};
pub use key::Key;
pub use labels::{Labels, compare as compare_labels, is_plain_integer, small_number};
pub use marks::{Link, MarkEncoding, Marks};
pub use simple::Graph;
pub use vertex_set::VertexSet;
