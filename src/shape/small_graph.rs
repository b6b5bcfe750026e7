//! A small graph with numbered vertices, in one word.

use crate::graph::{Direction, OUTWARD, reversed};
use crate::numeric::ones;

/// The most vertices a shape can have: its 55 possible edges and its size share 64 bits.
pub const MAX_SHAPE_VERTICES: usize = 11;

/// The most of a directed one, whose census has a counter for any two ways to touch all but two of them.
pub const MAX_DIRECTED_VERTICES: usize = 7;

const SIZE_SHIFT: u32 = 56;
const DIRECTED: u64 = 1 << 63;

/// Each vertex's neighbours, as a set of bits.
pub type Rows = [u16; MAX_SHAPE_VERTICES];

/// A list of a pattern's vertices, with room to spare.
pub type Order = [u8; MAX_SHAPE_VERTICES];

/// The edges from each vertex to the earlier ones, vertex after vertex, below the number of vertices.
///
/// A pair's *link* is a bit, or in a directed pattern a [`Direction`] as the earlier vertex sees it. A
/// vertex's links to the earlier ones, side by side, are its *mask*.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SmallGraph(u64);

/// Where the edges from `vertex` to the earlier ones begin.
const fn column(vertex: usize) -> usize {
    vertex * vertex.saturating_sub(1) / 2
}

impl SmallGraph {
    /// The pattern without edges.
    pub const fn empty(vertices: usize) -> Self {
        Self((vertices as u64) << SIZE_SHIFT)
    }

    /// The same, `directed` or not.
    pub const fn blank(vertices: usize, directed: bool) -> Self {
        Self(Self::empty(vertices).0 | if directed { DIRECTED } else { 0 })
    }

    /// The pattern with these edges, or these arcs.
    pub fn from_edges(vertices: usize, directed: bool, edges: impl IntoIterator<Item = [usize; 2]>) -> Self {
        edges
            .into_iter()
            .fold(Self::blank(vertices, directed), |pattern, [u, v]| pattern.with_link(u, v, OUTWARD))
    }

    #[inline]
    pub fn vertices(self) -> usize {
        (self.0 >> SIZE_SHIFT & 15) as usize
    }

    #[inline]
    pub fn is_directed(self) -> bool {
        self.0 & DIRECTED != 0
    }

    /// The bits of a link.
    #[inline]
    pub fn link_bits(self) -> usize {
        1 + usize::from(self.is_directed())
    }

    /// The pattern with one more vertex, which has this `mask`.
    #[inline]
    pub fn with_vertex(self, mask: u16) -> Self {
        Self((self.0 | u64::from(mask) << (column(self.vertices()) * self.link_bits())) + (1 << SIZE_SHIFT))
    }

    /// The pattern with two more vertices, given their masks on this one and the link between them.
    pub fn with_pair(self, first: u16, second: u16, link: Direction) -> Self {
        self.with_vertex(first).with_vertex(second | u16::from(link) << (self.vertices() * self.link_bits()))
    }

    /// The undirected pattern with one more edge.
    #[inline]
    pub fn with_edge(self, u: usize, v: usize) -> Self {
        Self(self.0 | 1 << (column(u.max(v)) + u.min(v)))
    }

    /// The pattern with a `link` from `u` to `v`.
    pub fn with_link(self, u: usize, v: usize, link: Direction) -> Self {
        let link = if self.is_directed() && u > v { reversed(link) } else { link };
        Self(self.0 | u64::from(link) << ((column(u.max(v)) + u.min(v)) * self.link_bits()))
    }

    /// The link from `u` to `v`, or 0.
    pub fn link(self, u: usize, v: usize) -> Direction {
        let bits = self.link_bits();
        let link = (self.0 >> ((column(u.max(v)) + u.min(v)) * bits)) as Direction % (1 << bits);
        match () {
            () if u == v => 0,
            () if self.is_directed() && u > v => reversed(link),
            () => link,
        }
    }

    /// Whether there is an edge, or an arc from `u` to `v`.
    pub fn has_edge(self, u: usize, v: usize) -> bool {
        self.link(u, v) & OUTWARD != 0
    }

    /// A number that no other pattern has.
    pub fn word(self) -> u64 {
        self.0
    }

    /// The number of its edges, or of its arcs.
    pub fn edge_count(self) -> usize {
        (self.0 % (1 << SIZE_SHIFT)).count_ones() as usize
    }

    /// The pattern without its directions.
    pub fn undirected(self) -> Self {
        if !self.is_directed() {
            return self;
        }
        let edges = self.edges().into_iter().map(|ends| ends.map(|end| end as usize));
        Self::from_edges(self.vertices(), false, edges)
    }

    /// The edges or the arcs, ascending.
    pub fn edges(self) -> Vec<[u32; 2]> {
        let rows = self.rows();
        let later = |u: usize| {
            ones(rows[u]).filter(move |&v| u < v || self.is_directed()).map(move |v| [u as u32, v as u32])
        };
        (0..self.vertices()).flat_map(later).collect()
    }

    /// Each vertex's neighbours, or the heads of its arcs.
    pub fn rows(self) -> Rows {
        let mut rows = Rows::default();
        if self.is_directed() {
            for v in 1..self.vertices() {
                for u in 0..v {
                    let link = u16::from(self.link(u, v));
                    rows[u] |= (link & 1) << v;
                    rows[v] |= (link >> 1) << u;
                }
            }
            return rows;
        }
        for v in 1..self.vertices() {
            rows[v] = (self.0 >> column(v)) as u16 & ((1 << v) - 1);
            ones(rows[v]).for_each(|u| rows[u] |= 1 << v);
        }
        rows
    }

    pub fn is_connected(self) -> bool {
        let rows = self.undirected().rows();
        let grow = |reached: u16, _| ones(reached).fold(reached, |reached, vertex| reached | rows[vertex]);
        (1..self.vertices()).fold(1, grow).count_ones() as usize == self.vertices()
    }

    /// The pattern whose vertex i is this one's `order[i]`.
    pub fn renumbered(self, order: &Order) -> Self {
        let order = &order[..self.vertices()];
        if self.is_directed() {
            let mut pattern = Self::blank(order.len(), true);
            for v in 1..order.len() {
                for u in 0..v {
                    pattern = pattern.with_link(u, v, self.link(order[u].into(), order[v].into()));
                }
            }
            return pattern;
        }
        let rows = self.rows();
        order.iter().enumerate().fold(Self::empty(0), |pattern, (placed, &vertex)| {
            let adjacent = |(at, &earlier): (usize, &u8)| (rows[usize::from(vertex)] >> earlier & 1) << at;
            pattern.with_vertex(order[..placed].iter().enumerate().map(adjacent).sum())
        })
    }
}
