//! The storage of a graph's vertex colours and edge colours. `coloring.rs` fills it from the user's texts.
//!
//! A *colour* is a category, such as `kinase` or `neg`, that distinguishes otherwise isomorphic subgraphs. Vertices and
//! edges have separate lists of colour names, and a [`Color`] is an index into one of them. A graph may have either
//! kind of colour, both or neither. If it has a kind, every vertex or edge has exactly one colour of it.

use std::hash::Hasher;
use std::sync::Arc;

/// A colour, as its index in the [`Palette`]'s list for vertices or for edges.
pub type Color = u16;

/// The largest number of vertex colours, and separately of edge colours. Must fit in a [`Color`].
pub const MAX_COLORS: usize = 65_000;

/// The names of the colours. Each list is sorted by bytes, so two colours compare the same way in every graph that has
/// both. No name contains a line break.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Palette {
    /// `None` if vertices are not coloured.
    pub vertices: Option<Vec<String>>,
    /// `None` if edges are not coloured.
    pub edges: Option<Vec<String>>,
}

impl Palette {
    /// Returns the number of bits needed for `[a vertex colour, an edge colour]`. No colour or a single one needs 0.
    pub fn color_widths(&self) -> [u8; 2] {
        [&self.vertices, &self.edges].map(|names| bits_for(names.as_ref().map_or(0, Vec::len)))
    }

    /// Whether neither vertices nor edges are coloured.
    pub fn is_empty(&self) -> bool {
        self.vertices.is_none() && self.edges.is_none()
    }
}

/// Returns the number of bits needed to store any value in `0..count`.
pub(super) fn bits_for(count: usize) -> u8 {
    count.next_power_of_two().ilog2() as u8
}

/// A partition of the vertices into named *groups*, such as cell types. Unlike colours, groups do not distinguish
/// subgraphs. They only constrain the random graphs that a graph is compared with.
#[derive(Debug)]
pub struct Groups {
    /// The names of the groups, sorted by bytes.
    pub names: Vec<String>,
    /// The group of each vertex, as an index into `names`.
    pub by_vertex: Vec<Color>,
}

/// All colours of one graph. The default is a graph without colours.
#[derive(Clone, Debug, Default)]
pub struct Colors {
    /// Shared with the graph's subgraphs and random shuffles.
    pub palette: Arc<Palette>,
    /// The colour of each vertex, by id. Empty if vertices are not coloured.
    pub vertices: Vec<Color>,
    /// The colour of each *adjacency entry* (neighbour `v` in the list of vertex `u`), in the order of the graph's
    /// lists. Empty if edges are not coloured.
    ///
    /// Both entries of an undirected edge have its colour. In a directed graph the entry has the colour of the arc from
    /// `u` to `v`, or 0 if there is only the arc back.
    pub entries: Vec<Color>,
}

impl Colors {
    /// Feeds the colours to `hasher`, for the graph's fingerprint. Writes nothing for a graph without colours. Saved
    /// results contain that fingerprint, so the bytes must be the same on every platform.
    pub(super) fn hash_into(&self, hasher: &mut impl Hasher) {
        // The leading digit and the line break keep different palettes from giving the same bytes.
        for (list_index, names) in [&self.palette.vertices, &self.palette.edges].into_iter().enumerate() {
            for name in names.iter().flatten() {
                hasher.write(format!("{list_index}{name}\n").as_bytes());
            }
        }
        for color in self.vertices.iter().chain(&self.entries) {
            hasher.write(&color.to_le_bytes());
        }
    }
}
