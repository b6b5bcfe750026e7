//! The colours of a graph's vertices and edges.

use std::hash::Hasher;
use std::sync::Arc;

/// A colour's place in its palette.
pub type Color = u16;

/// The most colours of vertices, and of edges.
pub const MAX_COLORS: usize = 65_000;

/// The names of the colours, ascending by their bytes. So two colours compare alike in any graph.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Palette {
    pub vertices: Option<Vec<String>>,
    pub edges: Option<Vec<String>>,
}

impl Palette {
    /// The bits that a colour of a vertex takes, and one of an edge.
    pub fn widths(&self) -> [u8; 2] {
        [&self.vertices, &self.edges].map(|names| bits_for(names.as_ref().map_or(0, Vec::len)))
    }

    pub fn is_empty(&self) -> bool {
        self.vertices.is_none() && self.edges.is_none()
    }
}

/// The bits that tell this many things apart.
pub(super) fn bits_for(count: usize) -> u8 {
    count.next_power_of_two().ilog2() as u8
}

/// Either list is empty if the palette has no such colours.
#[derive(Clone, Debug, Default)]
pub struct Colors {
    pub palette: Arc<Palette>,
    /// For each stored vertex.
    pub vertices: Vec<Color>,
    /// For each entry of the rows: that of the edge, or of the arc to the neighbour.
    pub entries: Vec<Color>,
}

impl Colors {
    /// Gives `hasher` bytes that tell these from any others, and none if there are none.
    pub(super) fn write_to(&self, hasher: &mut impl Hasher) {
        for (nth, names) in [&self.palette.vertices, &self.palette.edges].into_iter().enumerate() {
            names.iter().flatten().for_each(|name| hasher.write(format!("{nth}{name}\n").as_bytes()));
        }
        self.vertices.iter().chain(&self.entries).for_each(|color| hasher.write(&color.to_le_bytes()));
    }
}
