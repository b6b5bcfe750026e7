//! [`Graph`], the data graph in which subgraphs are listed and counted: simple (no loops, no parallel edges), and fixed
//! once built, except for its colours, groups and sides.
//!
//! **Edges.** The graph is stored as ascending adjacency lists in one array (CSR). An *adjacency entry* is one
//! neighbour in one list, so each edge has two. Data on edges is kept in arrays that are parallel to the entries.
//!
//! **Directions.** A directed graph is its underlying undirected graph plus a [`Direction`] for each entry. Neighbours,
//! degrees, edges and connectivity all ignore directions, and two opposite arcs are one edge. A *pair* is an arc of a
//! directed graph, or an edge of an undirected one.
//!
//! ```text
//! arcs         0->1, 1->0, 2->0
//! vertex       0                  | 1      | 2
//! entries      1       2          | 0      | 0
//! directions   MUTUAL  inward     | MUTUAL | OUTWARD         2 edges, 3 pairs
//! ```
//!
//! **Vertices.** The *stored* vertices `0..stored_count()` have an adjacency list, and are numbered in the order of
//! their labels. After them come the *implicit* vertices: isolated ones that a file declares by a count but never
//! mentions.
//!
//! Other files of this folder add methods for colours, breadth-first search, induced subgraphs and cores.

use std::hash::Hasher;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use twox_hash::XxHash64;

use super::colors::{Colors, Groups};
use super::csr::Csr;
use super::direction::{Direction, MUTUAL, OUTWARD};
use super::ids::{Edge, Vertex};
use super::labels::Labels;
use super::marks::Marks;
use super::sides::Sides;
use super::test_results::TestResults;
use crate::diagnostic::RunError;
use crate::run::RunContext;

/// The number of words that [`Graph::fingerprint`] converts to bytes at a time. The hash does not depend on it.
const HASH_CHUNK_WORDS: usize = 1 << 12;

/// A simple graph with labelled vertices, and optionally with directions, colours and two sides.
#[derive(Debug)]
pub struct Graph {
    /// Shared with [rewired](Graph::rewired) copies, as are the sides and the groups.
    labels: Arc<Labels>,
    /// The adjacency lists of the stored vertices.
    pub(super) csr: Csr,
    /// The direction of each adjacency entry, or `None` if the graph is undirected.
    directions: Option<Vec<Direction>>,
    /// `Some` if the graph has been given two sides, with every edge between them.
    pub(super) sides: Option<Arc<Sides>>,
    /// `Some` if the vertices have been put into groups, which shuffles respect but shapes ignore.
    pub(super) groups: Option<Arc<Groups>>,
    /// Replace these only through [`Graph::set_colors`], which resets `marks_cache`.
    pub(super) colors: Colors,
    /// `Some` if the graph was read for a pattern with tests on attributes.
    pub(super) test_results: Option<Arc<TestResults>>,
    /// The results of [`Graph::marks`], indexed by `[directed][colored]`.
    marks_cache: [[OnceLock<Marks>; 2]; 2],
    /// The result of [`Graph::edges`].
    edges_cache: OnceLock<Vec<[Vertex; 2]>>,
}

impl Graph {
    /// Builds a graph without colours and sides. `pairs` are its edges, or its arcs if `directed`, and their endpoints
    /// must be below `stored_count`. Loops are dropped and repeats merged.
    pub(super) fn new(
        labels: Arc<Labels>,
        stored_count: usize,
        pairs: Vec<[Vertex; 2]>,
        directed: bool,
        context: RunContext,
    ) -> Result<Self, RunError> {
        if directed {
            let (csr, directions) = Csr::from_arcs(stored_count, pairs, context)?;
            Ok(Self::from_csr(labels, csr, Some(directions)))
        } else {
            Ok(Self::from_csr(labels, Csr::from_edges(stored_count, pairs, context)?, None))
        }
    }

    /// Wraps finished adjacency lists, which must be ascending and symmetric, as a graph without colours and sides.
    pub(super) fn from_csr(labels: Arc<Labels>, csr: Csr, directions: Option<Vec<Direction>>) -> Self {
        debug_assert!(directions.as_ref().is_none_or(|directions| directions.len() == csr.entries.len()));
        Self {
            labels,
            csr,
            directions,
            sides: None,
            groups: None,
            colors: Colors::default(),
            test_results: None,
            marks_cache: Default::default(),
            edges_cache: OnceLock::new(),
        }
    }

    /// Returns a graph with the same vertices, sides and groups but without colours, whose edges (or arcs, if `directed`) are
    /// `pairs`. The pairs must join stored vertices, and are not checked against the sides.
    pub fn rewired(
        &self,
        pairs: Vec<[Vertex; 2]>,
        directed: bool,
        context: RunContext,
    ) -> Result<Self, RunError> {
        let graph = Self::new(Arc::clone(&self.labels), self.stored_count(), pairs, directed, context)?;
        Ok(Self { sides: self.sides.clone(), groups: self.groups.clone(), ..graph })
    }

    /// Returns the number of vertices, stored and implicit.
    pub fn vertex_count(&self) -> usize {
        self.labels.count()
    }

    /// Returns the number of stored vertices. Some of them may be isolated.
    pub fn stored_count(&self) -> usize {
        self.csr.vertex_count()
    }

    /// Returns the ids of the stored vertices.
    pub fn vertices(&self) -> Range<Vertex> {
        0..self.stored_count() as Vertex
    }

    /// Returns the map between vertex ids and the vertices' names in the input.
    pub fn labels(&self) -> &Labels {
        &self.labels
    }

    /// Returns the neighbours of a stored `vertex`, in ascending order.
    pub fn neighbors(&self, vertex: Vertex) -> &[Vertex] {
        self.csr.list(vertex)
    }

    /// Returns the number of neighbours of a stored `vertex`.
    pub fn degree(&self, vertex: Vertex) -> usize {
        self.neighbors(vertex).len()
    }

    /// Returns the largest degree, or 0 if there is no edge. Scans all stored vertices.
    pub fn max_degree(&self) -> usize {
        self.vertices().map(|vertex| self.degree(vertex)).max().unwrap_or(0)
    }

    /// Returns the index of the first adjacency entry of `vertex`, which is the sum of the degrees of all smaller
    /// vertices. Any id past the stored vertices gives the total number of entries.
    pub fn entries_before(&self, vertex: Vertex) -> usize {
        self.csr.starts[self.stored_count().min(vertex as usize)] as usize
    }

    /// Returns the index of the adjacency entry for `v` in the list of `u`, or `None` if the two are not adjacent. Both
    /// may be implicit.
    #[inline]
    pub fn entry_index(&self, u: Vertex, v: Vertex) -> Option<usize> {
        if u as usize >= self.stored_count() {
            return None;
        }
        let position = self.neighbors(u).binary_search(&v).ok()?;
        Some(self.entries_before(u) + position)
    }

    /// Returns the number of edges. Two opposite arcs count as one.
    pub fn edge_count(&self) -> usize {
        self.csr.entries.len() / 2
    }

    /// Returns every edge as `[u, v]` with `u < v`, in lexicographic order. An edge's index here is its [`Edge`] id.
    /// The list is built on first use.
    pub fn edges(&self) -> &[[Vertex; 2]] {
        self.edges_cache.get_or_init(|| {
            let mut edges = Vec::with_capacity(self.edge_count());
            for u in self.vertices() {
                let larger_neighbors = self.neighbors(u).iter().filter(|&&v| u < v);
                edges.extend(larger_neighbors.map(|&v| [u, v]));
            }
            edges
        })
    }

    /// Returns the id of the edge between `u` and `v`, given in either order, if there is one.
    pub fn edge_between(&self, [u, v]: [Vertex; 2]) -> Option<Edge> {
        self.edges().binary_search(&[u.min(v), u.max(v)]).ok().map(|edge| edge as Edge)
    }

    /// Computes the edge id of each adjacency entry.
    pub fn entry_edge_ids(&self) -> Vec<Edge> {
        // The edges at a vertex occur in `edges()` in the order of its adjacency list, so one cursor per list suffices.
        let mut edge_ids = vec![0; self.csr.entries.len()];
        let mut cursors = self.csr.starts.clone();
        for (edge, &endpoints) in (0..).zip(self.edges()) {
            for endpoint in endpoints {
                let cursor = &mut cursors[endpoint as usize];
                edge_ids[*cursor as usize] = edge;
                *cursor += 1;
            }
        }
        edge_ids
    }

    /// Returns the direction of each adjacency entry, relative to the list's owner, or `None` if the graph is
    /// undirected.
    pub fn directions(&self) -> Option<&[Direction]> {
        self.directions.as_deref()
    }

    /// Iterates over the neighbours of a stored `vertex` in ascending order, each with the direction of its edge
    /// relative to `vertex`. An undirected edge is [`MUTUAL`].
    pub fn neighbors_with_directions(&self, vertex: Vertex) -> impl Iterator<Item = (Vertex, Direction)> {
        self.csr.entry_range(vertex).map(|entry| {
            (self.csr.entries[entry], self.directions().map_or(MUTUAL, |directions| directions[entry]))
        })
    }

    /// Returns the direction of the edge between a stored vertex `u` and `v`, relative to `u`. The result is 0 if there
    /// is no edge, and [`MUTUAL`] for an undirected one.
    pub fn direction(&self, u: Vertex, v: Vertex) -> Direction {
        let Ok(position) = self.neighbors(u).binary_search(&v) else { return 0 };
        self.directions().map_or(MUTUAL, |directions| directions[self.entries_before(u) + position])
    }

    /// Iterates in lexicographic order over the arcs as `[from, to]`, or if the graph is undirected over the edges as
    /// `[u, v]` with `u < v`.
    pub fn pairs(&self) -> impl Iterator<Item = [Vertex; 2]> {
        self.vertices().flat_map(move |u| {
            let starts_at_u = move |&(v, direction): &(Vertex, Direction)| {
                direction & OUTWARD != 0 && (u < v || self.directions.is_some())
            };
            self.neighbors_with_directions(u).filter(starts_at_u).map(move |(v, _)| [u, v])
        })
    }

    /// Returns the number of [pairs](Graph::pairs). Scans all entries if the graph is directed.
    pub fn pair_count(&self) -> usize {
        match self.directions() {
            Some(directions) => directions.iter().filter(|&direction| direction & OUTWARD != 0).count(),
            None => self.edge_count(),
        }
    }

    /// Replaces the colours of all vertices and edges. `colors` must have a colour per stored vertex if its palette has
    /// vertex colours, and one per adjacency entry if it has edge colours. This is not checked.
    pub fn set_colors(&mut self, colors: Colors) {
        self.colors = colors;
        self.marks_cache = Default::default();
    }

    /// Returns the *marks*: directions and colours, packed into one small number per vertex and per adjacency entry for
    /// the searches. Directions are included only if `directed`, and colours only if `colored`. Built on first use.
    pub fn marks(&self, directed: bool, colored: bool) -> &Marks {
        self.marks_cache[usize::from(directed)][usize::from(colored)].get_or_init(|| {
            let directions = if directed { self.directions() } else { None };
            let colors = if colored { &self.colors } else { &Colors::default() };
            Marks::new(&self.csr, directions, colors)
        })
    }

    /// Whether the graph has been given two sides. A graph can be bipartite without having been given any.
    pub fn has_sides(&self) -> bool {
        self.sides.is_some()
    }

    /// Puts the vertices `second_side` on the second side, and all others on the first. Fails, and changes nothing, if
    /// an edge would lie within one side.
    pub fn set_second_side(&mut self, second_side: &[Vertex]) -> anyhow::Result<()> {
        let mut is_second = vec![false; self.vertex_count()];
        for &vertex in second_side {
            is_second[vertex as usize] = true;
        }
        if let Some(pair) = self.pairs().find(|&[u, v]| is_second[u as usize] == is_second[v as usize]) {
            let [u, v] = pair.map(|endpoint| self.labels.get(endpoint));
            anyhow::bail!("the edge from {u:?} to {v:?} lies within one side");
        }
        // The flags cover the implicit vertices too, so the threshold for those is never used.
        self.sides = Some(Sides { is_second, second_side_start: u32::MAX }.into());
        Ok(())
    }

    /// Whether `vertex` is on the second side. Always `false` in a graph without sides.
    pub fn is_on_second_side(&self, vertex: Vertex) -> bool {
        self.sides.as_ref().is_some_and(|sides| sides.is_second(vertex, &self.labels))
    }

    /// Returns the number of vertices on the second side, which is 0 in a graph without sides.
    pub fn second_side_size(&self) -> usize {
        self.sides.as_ref().map_or(0, |sides| sides.second_side_size(self.vertex_count(), &self.labels))
    }

    /// Returns a hash of the labels, edges, directions, colours and test results, but not the sides and the groups.
    ///
    /// Saved results record the hash to identify their graph, so it must not depend on the platform.
    pub fn fingerprint(&self) -> u64 {
        let mut hasher = XxHash64::with_seed(0);
        self.labels.hash_into(&mut hasher);
        for words in [&self.csr.starts, &self.csr.entries] {
            for chunk in words.chunks(HASH_CHUNK_WORDS) {
                let bytes: Vec<[u8; 4]> = chunk.iter().map(|word| word.to_le_bytes()).collect();
                hasher.write(bytes.as_flattened());
            }
        }
        hasher.write(self.directions().unwrap_or_default());
        self.colors.hash_into(&mut hasher);
        if let Some(results) = &self.test_results {
            results.hash_into(&mut hasher);
        }
        hasher.finish()
    }
}
