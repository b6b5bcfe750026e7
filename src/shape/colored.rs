//! Small graphs with colours on their vertices and edges, and their isomorphism classes.
//!
//! A colour is an index into the network's [`Palette`]. Throughout this file, `widths` are the bits per vertex colour
//! and per edge colour. A width of 0 means that there is at most one such colour, so that it can be ignored.

use super::coloring::{COLOR_BITS, Coloring};
use super::isomorphism_class::Shape;
use super::small_graph::{MAX_SHAPE_VERTICES, SmallGraph};
use crate::diagnostic::{Message, RunError, message};
use crate::graph::{Color, Graph, Link, MarkEncoding, OUTWARD, Palette, Vertex};

/// The most vertices of a coloured induced subgraph. A coloured set of edges may have [`MAX_SHAPE_VERTICES`].
pub const MAX_COLORED_VERTICES: usize = 7;

/// The most bits of a mask (see [`ColoredSmallGraph::from_masks`]). Masks are kept in a `u64`, with a few bits to spare
/// for the flags of the counting engines.
const MAX_MASK_BITS: usize = 59;

const TOO_LARGE: &Message =
    &message!("a coloured shape has up to 7 vertices; leave out the colours, or take a smaller k");
const TOO_MANY_COLORS: &Message =
    &message!("these are too many colours for shapes of this size; group them, or take a smaller k");

/// Fails if `vertices` exceeds [`MAX_COLORED_VERTICES`], or if shapes of that size have too many colours for a packed
/// [`Coloring`], or for the masks that [`ColoredSmallGraph::from_masks`] takes.
pub fn check_colors_fit(encoding: &MarkEncoding, vertices: usize) -> Result<(), RunError> {
    if vertices > MAX_COLORED_VERTICES {
        return Err(RunError::Intractable(TOO_LARGE));
    }
    let others = vertices.saturating_sub(1);
    let most_edges = vertices * others / if encoding.directed { 1 } else { 2 };
    let masks_fit = encoding.link_bits <= Link::BITS as usize && encoding.link_shift(others) <= MAX_MASK_BITS;
    if masks_fit && coloring_fits(encoding.color_widths, vertices, most_edges) {
        Ok(())
    } else {
        Err(RunError::Intractable(TOO_MANY_COLORS))
    }
}

/// Fails if a connected set of this many `edges` can have too many vertices or colours for a [`ColoredShape`].
pub fn check_colors_of_edge_sets_fit(widths: [u8; 2], edges: usize) -> Result<(), RunError> {
    if coloring_fits(widths, edges + 1, edges) { Ok(()) } else { Err(RunError::Intractable(TOO_MANY_COLORS)) }
}

/// Whether the colours of this many `vertices` and `edges` fit in a packed [`Coloring`], and the graph is small or
/// sparse enough for its automorphisms to be tried.
pub fn coloring_fits(widths: [u8; 2], vertices: usize, edges: usize) -> bool {
    (vertices <= MAX_COLORED_VERTICES || edges < MAX_SHAPE_VERTICES && vertices <= MAX_SHAPE_VERTICES)
        && vertices * usize::from(widths[0]) + edges * usize::from(widths[1]) <= COLOR_BITS
}

/// A small graph with numbered vertices and with colours. If both widths are 0, the arrays are unused.
#[derive(Clone, Copy)]
pub struct ColoredSmallGraph {
    pub uncolored: SmallGraph,
    /// The bits per vertex colour and per edge colour.
    pub widths: [u8; 2],
    pub vertex_colors: [Color; MAX_SHAPE_VERTICES],
    /// `[u][v]` is the colour of the arc from `u` to `v`, if there is one. An undirected edge is stored both ways.
    pub edge_colors: [[Color; MAX_SHAPE_VERTICES]; MAX_SHAPE_VERTICES],
}

impl ColoredSmallGraph {
    /// Returns `graph` with the colour 0 everywhere.
    pub fn new(graph: SmallGraph, widths: [u8; 2]) -> Self {
        Self { uncolored: graph, widths, vertex_colors: Default::default(), edge_colors: Default::default() }
    }

    /// Builds the graph from one mask for each vertex. A *mask* packs the vertex's colour and its *link* to each
    /// earlier vertex: a number for the direction and colours of their edge, or 0 for no edge. `encoding` has the
    /// layout. If it has colours, it must pass [`check_colors_fit`] for this many vertices.
    pub fn from_masks(encoding: &MarkEncoding, masks: &[u64]) -> Self {
        let mut graph =
            Self::new(SmallGraph::edgeless(masks.len(), encoding.directed), encoding.color_widths);
        let has_colors = graph.has_colors();
        for (v, &mask) in masks.iter().enumerate() {
            for (u, link) in
                (0..v).map(|u| (u, encoding.link_in_mask(mask, u))).filter(|&(_, link)| link != 0)
            {
                let (direction, [out, back]) = encoding.meanings[link];
                graph.uncolored =
                    graph.uncolored.with_link(u, v, if encoding.directed { direction } else { OUTWARD });
                if has_colors {
                    (graph.edge_colors[u][v], graph.edge_colors[v][u]) = (out, back);
                }
            }
            if has_colors {
                // Without any of its links, a mask is the vertex's colour.
                graph.vertex_colors[v] = encoding.truncate_mask(mask, 0) as Color;
            }
        }
        graph
    }

    /// Colours `subgraph` as it lies in `network`, where its vertex `v` is `image(v)`.
    pub fn from_embedding(network: &Graph, subgraph: SmallGraph, image: impl Fn(usize) -> Vertex) -> Self {
        let mut graph = Self::new(subgraph, network.colors().palette.color_widths());
        for u in 0..subgraph.vertex_count() {
            graph.vertex_colors[u] = network.vertex_color(image(u));
            if graph.has_edge_colors() {
                for v in (0..subgraph.vertex_count()).filter(|&v| subgraph.has_edge(u, v)) {
                    graph.edge_colors[u][v] = network.edge_color(image(u), image(v));
                }
            }
        }
        graph
    }

    /// Colours `shape` from a list for its vertices and a list in the order of [`Shape::edges`]. Either may be empty.
    pub fn from_color_lists(
        shape: Shape,
        widths: [u8; 2],
        [vertex_colors, edge_colors]: [&[Color]; 2],
    ) -> Self {
        let mut graph = Self::new(shape.small_graph(), widths);
        for (slot, &color) in graph.vertex_colors.iter_mut().zip(vertex_colors) {
            *slot = color;
        }
        if graph.has_edge_colors() {
            for ([u, v], &color) in shape.edges().into_iter().zip(edge_colors) {
                graph.edge_colors[u as usize][v as usize] = color;
                if !shape.is_directed() {
                    graph.edge_colors[v as usize][u as usize] = color;
                }
            }
        }
        graph
    }

    #[inline(always)]
    pub(super) fn has_colors(&self) -> bool {
        self.widths != [0; 2]
    }

    #[inline(always)]
    pub(super) fn has_vertex_colors(&self) -> bool {
        self.widths[0] > 0
    }

    #[inline(always)]
    pub(super) fn has_edge_colors(&self) -> bool {
        self.widths[1] > 0
    }
}

impl From<SmallGraph> for ColoredSmallGraph {
    fn from(graph: SmallGraph) -> Self {
        Self::new(graph, [0; 2])
    }
}

/// An isomorphism class of coloured graphs, and so the key under which subgraphs are counted. It also stands for a
/// shape without colours, whose `coloring` is the default.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ColoredShape {
    pub shape: Shape,
    /// The least of the colourings that the automorphisms of `shape` turn into each other.
    pub coloring: Coloring,
}

impl ColoredShape {
    /// Returns the colours of the vertices, and those of the edges in the order of [`Shape::edges`]. A list is all
    /// zeros if the network has no such colours.
    pub fn colors(&self) -> [Vec<Color>; 2] {
        self.unpack().1
    }

    /// Returns the names of [`ColoredShape::colors`]. A list is `None` if `palette` has no such colours.
    pub fn color_names<'a>(&self, palette: &'a Palette) -> [Option<Vec<&'a str>>; 2] {
        let names_of = |colors: Vec<Color>, names: &'a Option<Vec<String>>| {
            names
                .as_ref()
                .map(|names| colors.into_iter().map(|color| &names[usize::from(color)][..]).collect())
        };
        let [vertex_colors, edge_colors] = self.colors();
        [names_of(vertex_colors, &palette.vertices), names_of(edge_colors, &palette.edges)]
    }

    /// Returns the member of this class that has the canonical numbering.
    pub fn colored_graph(&self) -> ColoredSmallGraph {
        let (widths, [vertex_colors, edge_colors]) = self.unpack();
        ColoredSmallGraph::from_color_lists(self.shape, widths, [&vertex_colors, &edge_colors])
    }

    /// Returns a key that sorts by the shape's graph6 string, and then by the colours.
    pub fn sort_key(&self) -> (u128, Coloring) {
        (self.shape.sort_key(), self.coloring)
    }

    #[inline(always)]
    pub(super) fn has_colors(&self) -> bool {
        self.coloring != Coloring::default()
    }

    fn unpack(&self) -> ([u8; 2], [Vec<Color>; 2]) {
        self.coloring.unpack(self.shape.vertex_count(), self.shape.small_graph().edge_count())
    }
}

impl From<Shape> for ColoredShape {
    fn from(shape: Shape) -> Self {
        Self { shape, coloring: Coloring::default() }
    }
}
