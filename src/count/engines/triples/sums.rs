//! The sums that are kept for one pattern of stem.

use crate::graph::MarkEncoding;

/// How they are indexed. A neighbour's *kind* is its class and the link to it.
#[derive(Clone, Copy)]
pub struct Layout {
    /// The masks there can be. As a class, this stands for a vertex that cannot be used.
    pub classes: usize,
    /// The classes below this are beyond the frontier.
    pub beyond: usize,
    /// The links but for 0.
    pub links: usize,
    /// The kinds of usable neighbours, rounded up to whole vectors.
    pub kinds: usize,
}

impl Layout {
    /// For graphlets of `k` vertices.
    pub fn new(alphabet: &MarkEncoding, k: usize) -> Self {
        Self::of(
            1 << alphabet.shift(k - 3).min(20),
            1 << alphabet.shift(0),
            alphabet.meanings.len().max(2) - 1,
        )
    }

    #[inline(always)]
    pub const fn of(classes: usize, beyond: usize, links: usize) -> Self {
        Self { classes, beyond, links, kinds: (classes * links).next_multiple_of(4) }
    }

    #[inline(always)]
    pub fn kind(&self, class: usize, link: usize) -> usize {
        class * self.links + link - 1
    }

    /// The class and the link of a `kind`.
    #[inline]
    pub fn parts(&self, kind: usize) -> (usize, usize) {
        (kind / self.links, kind % self.links + 1)
    }

    /// About how many sums there are for a stem.
    pub fn cells(&self) -> usize {
        self.classes * self.kinds * (self.classes + self.kinds + self.classes * self.links * self.links)
    }
}

/// All count what has a vertex on the frontier, of the class `a`.
pub struct Sums {
    /// The sets of three on the frontier, by ascending classes.
    pub triples: Vec<u128>,
    /// The edges from it: `[a][kind]`.
    pub edges: Vec<u64>,
    /// Those, each with any vertex of the frontier, its own ends included: `[a][class][kind]`.
    pub edges_and_vertices: Vec<u64>,
    /// A middle vertex with a first and a second neighbour, which may be the same: `[class][first kind][second kind]`.
    /// The first is on the frontier, or else the middle is and both are beyond it.
    pub wedges: Vec<u64>,
    /// The triangles at it: `[a][second class][third class][links]`, with the links from it and then that between the two.
    pub triangles: Vec<u64>,
    pub is_used: bool,
}

impl Sums {
    pub fn new(Layout { classes, links, kinds, .. }: Layout) -> Self {
        Self {
            triples: vec![0; classes.pow(3)],
            edges: vec![0; classes * kinds],
            edges_and_vertices: vec![0; classes * classes * kinds],
            wedges: vec![0; (classes + 1) * kinds * kinds],
            triangles: vec![0; classes * (classes + 1).pow(2) * links.pow(3)],
            is_used: false,
        }
    }
}
