//! A pattern with colours, and a shape with them.

use super::small_graph::SmallGraph;
use super::unlabeled::Shape;
use crate::diagnostic::{Message, RunError, message};
use crate::graph::{Color, Graph, MarkEncoding, OUTWARD, Palette, Vertex};

/// The most vertices of a coloured shape.
pub const MAX_COLORED_VERTICES: usize = 7;

/// The bits of a [`Coloring`] that hold colours, and those that hold each of the two widths.
const ROOM: usize = 182;
const WIDTH_BITS: u8 = 5;

const TOO_LARGE: &Message =
    &message!("a coloured shape has up to 7 vertices; leave out the colours, or take a smaller k");
const TOO_MANY: &Message =
    &message!("these are too many colours for shapes of this size; group them, or take a smaller k");

/// Fails unless the masks and the colourings of shapes with this many `vertices` fit their words.
pub fn check_room(alphabet: &MarkEncoding, vertices: usize) -> Result<(), RunError> {
    let edges = vertices * vertices.saturating_sub(1) / if alphabet.directed { 1 } else { 2 };
    match () {
        () if vertices > MAX_COLORED_VERTICES => Err(RunError::Intractable(TOO_LARGE)),
        () if !has_room(alphabet.widths, vertices, edges) => Err(RunError::Intractable(TOO_MANY)),
        () if alphabet.link_bits > 16 || alphabet.shift(vertices.saturating_sub(1)) > 59 => {
            Err(RunError::Intractable(TOO_MANY))
        }
        () => Ok(()),
    }
}

/// Whether a colouring of this many `vertices` and `edges` fits, with colours of these `widths`.
pub fn has_room(widths: [u8; 2], vertices: usize, edges: usize) -> bool {
    vertices <= MAX_COLORED_VERTICES
        && vertices * usize::from(widths[0]) + edges * usize::from(widths[1]) <= ROOM
}

/// A pattern with the colours of its vertices and arcs, which count only as far as the `widths` have bits.
#[derive(Clone, Copy)]
pub struct ColoredSmallGraph {
    pub pattern: SmallGraph,
    pub widths: [u8; 2],
    pub colors: [Color; MAX_COLORED_VERTICES],
    pub arcs: [[Color; MAX_COLORED_VERTICES]; MAX_COLORED_VERTICES],
}

impl ColoredSmallGraph {
    fn blank(pattern: SmallGraph, widths: [u8; 2]) -> Self {
        Self { pattern, widths, colors: Default::default(), arcs: Default::default() }
    }

    /// The pattern whose vertices have these `masks`, each on those before it.
    pub fn of_masks(alphabet: &MarkEncoding, masks: &[u64]) -> Self {
        let mut marked = Self::blank(SmallGraph::blank(masks.len(), alphabet.directed), alphabet.widths);
        let is_colored = alphabet.widths != [0; 2];
        for (v, &mask) in masks.iter().enumerate() {
            for (u, link) in (0..v).map(|u| (u, alphabet.link(mask, u))).filter(|&(_, link)| link != 0) {
                let (direction, [out, back]) = alphabet.meanings[link];
                marked.pattern =
                    marked.pattern.with_link(u, v, if alphabet.directed { direction } else { OUTWARD });
                if is_colored {
                    (marked.arcs[u][v], marked.arcs[v][u]) = (out, back);
                }
            }
            if is_colored {
                marked.colors[v] = alphabet.cut(mask, 0) as Color;
            }
        }
        marked
    }

    /// A `pattern` with the colours that `graph` has on these `vertices`.
    pub fn within(graph: &Graph, pattern: SmallGraph, vertices: impl Fn(usize) -> Vertex) -> Self {
        let mut marked = Self::blank(pattern, graph.colors().palette.widths());
        for u in 0..pattern.vertices() {
            marked.colors[u] = graph.color(vertices(u));
            for v in (0..pattern.vertices()).filter(|&v| marked.widths[1] > 0 && pattern.has_edge(u, v)) {
                marked.arcs[u][v] = graph.edge_color(vertices(u), vertices(v));
            }
        }
        marked
    }

    /// A `shape` with the colours of its vertices, and of its edges in their order. Either may be left out.
    pub fn of_lists(shape: Shape, widths: [u8; 2], [vertices, edges]: [&[Color]; 2]) -> Self {
        let mut marked = Self::blank(shape.pattern(), widths);
        marked.colors.iter_mut().zip(vertices).for_each(|(own, &color)| *own = color);
        for ([u, v], &color) in shape.edges().into_iter().zip(edges).filter(|_| widths[1] > 0) {
            marked.arcs[u as usize][v as usize] = color;
            if !shape.is_directed() {
                marked.arcs[v as usize][u as usize] = color;
            }
        }
        marked
    }
}

impl From<SmallGraph> for ColoredSmallGraph {
    fn from(pattern: SmallGraph) -> Self {
        Self::blank(pattern, [0; 2])
    }
}

/// The colours of a shape's vertices, then those of its edges, and then their widths, as one number.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Coloring([u64; 3]);

impl Coloring {
    /// The one with these `colors`, of which the first are those of the `vertices`.
    pub(super) fn new(colors: &[Color], vertices: usize, widths: [u8; 2]) -> Self {
        let (mut high, mut low) = (0u64, 0u128);
        let sized =
            colors.iter().enumerate().map(|(nth, &color)| (color, widths[usize::from(nth >= vertices)]));
        for (value, bits) in
            sized.chain(widths.map(|width| (width.into(), WIDTH_BITS))).filter(|&(_, bits)| bits > 0)
        {
            (high, low) = (high << bits | (low >> (128 - bits)) as u64, low << bits | u128::from(value));
        }
        Self([high, (low >> 64) as u64, low as u64])
    }

    /// Takes off the last `bits`.
    fn pop(&mut self, bits: u8) -> Color {
        let [high, middle, low] = self.0;
        let shifted = |upper: u64, lower: u64| ((u128::from(upper) << 64 | u128::from(lower)) >> bits) as u64;
        self.0 = [high >> bits, shifted(high, middle), shifted(middle, low)];
        (low & ((1 << bits) - 1)) as Color
    }
}

/// A shape with the least of the colourings that its symmetries make equal, or without any.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ColoredShape {
    pub shape: Shape,
    pub coloring: Coloring,
}

impl ColoredShape {
    /// The colours of the vertices and of the edges, which are 0 where there are none.
    pub fn colors(&self) -> [Vec<Color>; 2] {
        self.unpacked().1
    }

    /// Their names, for the vertices and the edges that have any in the `palette`.
    pub fn color_names<'a>(&self, palette: &'a Palette) -> [Option<Vec<&'a str>>; 2] {
        let ([vertices, edges], name) =
            (self.colors(), |names: &'a Vec<String>, color: Color| &names[usize::from(color)][..]);
        [(vertices, &palette.vertices), (edges, &palette.edges)].map(|(colors, names)| {
            names.as_ref().map(|names| colors.into_iter().map(|color| name(names, color)).collect())
        })
    }

    fn unpacked(&self) -> ([u8; 2], [Vec<Color>; 2]) {
        let mut rest = self.coloring;
        let [of_edge, of_vertex] = [(); 2].map(|()| rest.pop(WIDTH_BITS) as u8);
        let [edges, vertices] =
            [(self.shape.pattern().edge_count(), of_edge), (self.shape.vertex_count(), of_vertex)].map(
                |(count, bits)| {
                    let mut colors = vec![0; count];
                    colors.iter_mut().rev().for_each(|color| *color = rest.pop(bits));
                    colors
                },
            );
        ([of_vertex, of_edge], [vertices, edges])
    }

    /// Itself as a pattern, in the numbering of its shape.
    pub fn marked(&self) -> ColoredSmallGraph {
        let (widths, [vertices, edges]) = self.unpacked();
        ColoredSmallGraph::of_lists(self.shape, widths, [&vertices, &edges])
    }

    /// Sorts by the shape's string, and then by the colours.
    pub fn sort_key(&self) -> (u128, Coloring) {
        (self.shape.sort_key(), self.coloring)
    }
}

impl From<Shape> for ColoredShape {
    fn from(shape: Shape) -> Self {
        Self { shape, coloring: Coloring::default() }
    }
}
