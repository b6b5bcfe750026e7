//! The colours of one small graph, packed into 192 bits so that they can be hashed and compared as a key.
//!
//! From the highest bits that are in use to the lowest:
//!
//! ```text
//! | colour of each vertex | colour of each edge | bits per vertex colour (5) | bits per edge colour (5) |
//! ```
//!
//! The numbers of vertices and edges are not stored, so unpacking needs the graph. For one graph and one pair of
//! widths, packed colourings compare as their lists of colours do. A graph without colours has the value 0.

use crate::graph::Color;

/// The bits that hold each of the two widths.
const WIDTH_BITS: u8 = 5;

/// The bits that remain for the colours themselves: 182.
pub const COLOR_BITS: usize = 192 - 2 * WIDTH_BITS as usize;

/// A packed colouring, with the most significant word first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Coloring([u64; 3]);

impl Coloring {
    /// Packs `colors`: first those of the `vertices`, then those of the edges. `widths` are the bits per vertex colour
    /// and per edge colour. A width is at most 16. Each colour must fit its width, and all together [`COLOR_BITS`];
    /// this is not checked.
    pub(super) fn new(colors: &[Color], vertices: usize, widths: [u8; 2]) -> Self {
        let (mut high, mut low) = (0u64, 0u128);
        let fields =
            colors.iter().enumerate().map(|(index, &color)| (color, widths[usize::from(index >= vertices)]));
        for (value, bits) in
            fields.chain(widths.map(|width| (width.into(), WIDTH_BITS))).filter(|&(_, bits)| bits > 0)
        {
            (high, low) = (high << bits | (low >> (128 - bits)) as u64, low << bits | u128::from(value));
        }
        Self([high, (low >> 64) as u64, low as u64])
    }

    /// Reverses [`Coloring::new`] for a graph with this many `vertices` and `edges`. Returns the widths and the lists
    /// of colours, each for the vertices and then the edges. Colours of width 0 come back as 0.
    pub(super) fn unpack(mut self, vertices: usize, edges: usize) -> ([u8; 2], [Vec<Color>; 2]) {
        let edge_width = self.pop(WIDTH_BITS) as u8;
        let vertex_width = self.pop(WIDTH_BITS) as u8;
        let edge_colors = self.pop_list(edges, edge_width);
        let vertex_colors = self.pop_list(vertices, vertex_width);
        ([vertex_width, edge_width], [vertex_colors, edge_colors])
    }

    /// Removes the last `count` fields of `bits` each, and returns them in their order.
    fn pop_list(&mut self, count: usize, bits: u8) -> Vec<Color> {
        let mut colors = vec![0; count];
        for color in colors.iter_mut().rev() {
            *color = self.pop(bits);
        }
        colors
    }

    /// Removes the lowest `bits`, and returns them.
    fn pop(&mut self, bits: u8) -> Color {
        let [high, middle, low] = self.0;
        let shifted = |upper: u64, lower: u64| ((u128::from(upper) << 64 | u128::from(lower)) >> bits) as u64;
        self.0 = [high >> bits, shifted(high, middle), shifted(middle, low)];
        (low & ((1 << bits) - 1)) as Color
    }
}
