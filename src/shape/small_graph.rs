//! A graph of up to 11 numbered vertices, packed into one `u64`.
//!
//! Each pair of vertices has a field, its *link*. In an undirected graph that is one bit, set for an edge. In a
//! directed graph it is a two-bit [`Direction`] as seen from the smaller vertex: bit 0 for the arc to the larger
//! vertex, and bit 1 for the arc back.
//!
//! ```text
//! bit 63     bits 56 to 59   the links, from bit 0 up
//! directed   vertex count    ... | 2-3 1-3 0-3 | 1-2 0-2 | 0-1
//! ```
//!
//! So the links of a vertex to all earlier vertices lie side by side. They are its *mask*, and a search that adds one
//! vertex at a time appends one mask at a time.

use crate::graph::{Direction, OUTWARD, reversed};
use crate::numeric::bit_positions;

/// The most vertices of an undirected graph. Their 55 links fill the bits below the vertex count.
pub const MAX_SHAPE_VERTICES: usize = 11;

/// The most vertices of a directed graph. Eight would fit here, but counting the directed shapes of k vertices takes a
/// counter for each pair of masks on k - 2 vertices, and those would be too many.
pub const MAX_DIRECTED_VERTICES: usize = 7;

const VERTEX_COUNT_SHIFT: u32 = 56;
const VERTEX_COUNT_MASK: u64 = 0b1111;
const DIRECTED_FLAG: u64 = 1 << 63;

/// For each vertex, the bit set of its neighbours, or in a directed graph of its out-neighbours.
pub type AdjacencyRows = [u16; MAX_SHAPE_VERTICES];

/// A list with one vertex number for each vertex, such as a permutation. Elements past the last vertex are padding.
pub type Order = [u8; MAX_SHAPE_VERTICES];

/// A small simple graph, which need not be connected. Two are equal only if they are numbered alike.
///
/// No method checks that the vertex count stays within [`MAX_SHAPE_VERTICES`] or [`MAX_DIRECTED_VERTICES`], or that a
/// vertex is below the count.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SmallGraph(u64);

pub(super) const fn max_vertices(directed: bool) -> usize {
    if directed { MAX_DIRECTED_VERTICES } else { MAX_SHAPE_VERTICES }
}

/// Returns the number of links below the mask of `vertex`.
const fn links_before(vertex: usize) -> usize {
    vertex * vertex.saturating_sub(1) / 2
}

/// Returns the number of links below that of the pair `u`, `v`.
#[inline(always)]
fn link_index(u: usize, v: usize) -> usize {
    links_before(u.max(v)) + u.min(v)
}

impl SmallGraph {
    /// Returns the undirected graph without edges.
    pub const fn empty(vertices: usize) -> Self {
        Self((vertices as u64) << VERTEX_COUNT_SHIFT)
    }

    /// Returns the directed or undirected graph without edges.
    pub const fn edgeless(vertices: usize, directed: bool) -> Self {
        Self(Self::empty(vertices).0 | if directed { DIRECTED_FLAG } else { 0 })
    }

    /// Returns the graph with these edges, or if `directed` these arcs as `[tail, head]`. Repeats are ignored. There
    /// must be no loop.
    pub fn from_edges(vertices: usize, directed: bool, edges: impl IntoIterator<Item = [usize; 2]>) -> Self {
        edges
            .into_iter()
            .fold(Self::edgeless(vertices, directed), |graph, [u, v]| graph.with_link(u, v, OUTWARD))
    }

    /// Like [`SmallGraph::from_edges`], for tables in the source: `"01 12"` is the path 0 - 1 - 2.
    pub(super) fn from_digits(vertices: usize, directed: bool, edges: &str) -> Self {
        let endpoints = |edge: &str| [0, 1].map(|index| usize::from(edge.as_bytes()[index] - b'0'));
        Self::from_edges(vertices, directed, edges.split(' ').map(endpoints))
    }

    #[inline]
    pub fn vertex_count(self) -> usize {
        (self.0 >> VERTEX_COUNT_SHIFT & VERTEX_COUNT_MASK) as usize
    }

    #[inline]
    pub fn is_directed(self) -> bool {
        self.0 & DIRECTED_FLAG != 0
    }

    /// Returns the width of a link: 1 bit, or 2 if the graph is directed.
    #[inline]
    pub fn link_bits(self) -> usize {
        1 + usize::from(self.is_directed())
    }

    /// Appends a vertex whose links to the present vertices are `mask`. The graph must have room for it.
    #[inline]
    pub fn with_vertex(self, mask: u16) -> Self {
        let links = u64::from(mask) << (links_before(self.vertex_count()) * self.link_bits());
        Self((self.0 | links) + (1 << VERTEX_COUNT_SHIFT))
    }

    /// Appends two vertices, given their masks on the present vertices and the link from the first to the second.
    pub fn with_pair(self, first: u16, second: u16, link: Direction) -> Self {
        self.with_vertex(first)
            .with_vertex(second | u16::from(link) << (self.vertex_count() * self.link_bits()))
    }

    /// Adds the edge between two different vertices of an undirected graph.
    #[inline]
    pub fn with_edge(self, u: usize, v: usize) -> Self {
        debug_assert!(u != v && !self.is_directed());
        Self(self.0 | 1 << link_index(u, v))
    }

    /// Adds the arcs of `link`, as seen from `u`, to those between two different vertices. In an undirected graph,
    /// `link` must be 0 or 1.
    pub fn with_link(self, u: usize, v: usize, link: Direction) -> Self {
        let link = if self.is_directed() && u > v { reversed(link) } else { link };
        Self(self.0 | u64::from(link) << (link_index(u, v) * self.link_bits()))
    }

    /// Returns the link between two vertices as seen from `u`. It is 0 if they are not adjacent, or are one vertex.
    pub fn link(self, u: usize, v: usize) -> Direction {
        let bits = self.link_bits();
        let link = (self.0 >> (link_index(u, v) * bits)) as Direction % (1 << bits);
        if u == v {
            0
        } else if self.is_directed() && u > v {
            reversed(link)
        } else {
            link
        }
    }

    /// Whether there is an edge between the two, or in a directed graph an arc from `u` to `v`.
    pub fn has_edge(self, u: usize, v: usize) -> bool {
        self.link(u, v) & OUTWARD != 0
    }

    /// Returns the packed representation, which differs for different graphs.
    pub fn to_bits(self) -> u64 {
        self.0
    }

    /// Returns the number of edges, or of arcs if the graph is directed.
    pub fn edge_count(self) -> usize {
        (self.0 % (1 << VERTEX_COUNT_SHIFT)).count_ones() as usize
    }

    /// Returns the graph with an edge wherever this one has an edge or any arc.
    pub fn undirected(self) -> Self {
        if !self.is_directed() {
            return self;
        }
        let edges = self.edges().into_iter().map(|arc| arc.map(|vertex| vertex as usize));
        Self::from_edges(self.vertex_count(), false, edges)
    }

    /// Returns the edges with the smaller endpoint first, or the arcs as `[tail, head]`, in ascending order.
    pub fn edges(self) -> Vec<[u32; 2]> {
        let rows = self.adjacency_rows();
        let edges_from = |u: usize| {
            bit_positions(rows[u])
                .filter(move |&v| u < v || self.is_directed())
                .map(move |v| [u as u32, v as u32])
        };
        (0..self.vertex_count()).flat_map(edges_from).collect()
    }

    /// Unpacks the graph into its adjacency matrix.
    pub fn adjacency_rows(self) -> AdjacencyRows {
        let mut rows = AdjacencyRows::default();
        if self.is_directed() {
            for v in 1..self.vertex_count() {
                for u in 0..v {
                    let link = u16::from(self.link(u, v));
                    rows[u] |= (link & 1) << v;
                    rows[v] |= (link >> 1) << u;
                }
            }
            return rows;
        }
        for v in 1..self.vertex_count() {
            rows[v] = (self.0 >> links_before(v)) as u16 & ((1 << v) - 1);
            bit_positions(rows[v]).for_each(|u| rows[u] |= 1 << v);
        }
        rows
    }

    /// Whether the graph is connected when directions are ignored.
    pub fn is_connected(self) -> bool {
        self.component_of_first_vertex().count_ones() as usize == self.vertex_count()
    }

    /// Returns the bit set of the vertices that can be reached from vertex 0 when directions are ignored.
    #[inline]
    pub fn component_of_first_vertex(self) -> u16 {
        let rows = self.undirected().adjacency_rows();
        let mut reached: u16 = 1;
        for _ in 1..self.vertex_count() {
            reached = bit_positions(reached).fold(reached, |reached, vertex| reached | rows[vertex]);
        }
        reached
    }

    /// Returns the graph whose vertex `i` is this graph's vertex `order[i]`. `order` must be a permutation.
    pub fn renumbered(self, order: &Order) -> Self {
        let order = &order[..self.vertex_count()];
        if self.is_directed() {
            let mut graph = Self::edgeless(order.len(), true);
            for v in 1..order.len() {
                for u in 0..v {
                    graph = graph.with_link(u, v, self.link(order[u].into(), order[v].into()));
                }
            }
            return graph;
        }
        let rows = self.adjacency_rows();
        order.iter().enumerate().fold(Self::empty(0), |graph, (position, &vertex)| {
            let link_to =
                |(index, &earlier): (usize, &u8)| (rows[usize::from(vertex)] >> earlier & 1) << index;
            graph.with_vertex(order[..position].iter().enumerate().map(link_to).sum())
        })
    }
}
