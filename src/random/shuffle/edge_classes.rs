//! Groups the edges of a graph into *classes* for the Markov chain that shuffles it (`chain.rs`).
//!
//! Two edges are in one class if they agree in direction, in colours, and in the colour, the group and the side (of a
//! bipartite graph) of each endpoint. The chain exchanges endpoints only within a class, so each vertex keeps its degree in every
//! class. A pair of opposite arcs is one *mutual* edge. A plain undirected graph has a single class.
//!
//! A class is *oriented* if the two ends of its edges differ in any of those respects. Its edges are then all stored
//! the same way round, as `[tail, head]`. A class is *cyclic* if it is oriented although tails and heads have the same
//! colour, group and side, as for plain arcs. Only such a class can form a directed triangle.
//!
//! All edges are in one array, class by class, with the cyclic classes first. For the arcs 0→1, 0→2, 2→1 and the mutual
//! edge 1↔3:
//!
//! ```text
//! index   0       1       2       3
//! edges   [0, 1]  [0, 2]  [2, 1]  [1, 3]
//! class   0       0       0       1          cyclic_edge_count = 3
//! ```
//!
//! The chain works on a copy of this array. Its moves never change the class at an index, nor the tail at an index of
//! an oriented class. So the lookups by index that this file offers hold for every state of the chain.

use std::ops::Range;

use fastrand::Rng;

use crate::diagnostic::RunError;
use crate::graph::{Color, Colors, Direction, Graph, MUTUAL, OUTWARD, Vertex};
use crate::numeric::CompactSort;
use crate::run::RunContext;

/// A set of edges that can exchange endpoints with each other.
pub struct EdgeClass {
    /// The positions of the class's edges in the array of edges. Never empty.
    pub indices: Range<usize>,
    /// `OUTWARD` for one-way arcs. `MUTUAL` for mutual edges, and for all edges if directions are ignored.
    direction: Direction,
    /// The edge colour from tail to head, and from head to tail.
    colors: [Color; 2],
    /// Whether tails differ from heads, so that an edge must not be turned round.
    pub is_oriented: bool,
}

/// The properties that define a class. The order of the fields gives the order of the classes, and so affects which
/// shuffle a seed produces.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct ClassKey {
    /// Whether the class is not cyclic. `false` sorts first.
    is_acyclic: bool,
    direction: Direction,
    colors: [Color; 2],
    /// For the tail and for the head: whether it is on the second side, its colour, and its group.
    endpoint_types: [(bool, Color, Color); 2],
}

impl ClassKey {
    /// Returns the key of the edge `[u, v]`, whose direction as seen from `u` is `direction`. Returns `None` if the
    /// edge is to be stored as `[v, u]`, so exactly one of its two adjacency entries gives a key.
    #[inline(always)]
    fn for_entry(graph: &Graph, [u, v]: [Vertex; 2], direction: Direction) -> Option<Self> {
        let endpoint_types = [u, v].map(|vertex| {
            (graph.is_on_second_side(vertex), graph.vertex_color(vertex), graph.vertex_group(vertex))
        });
        let colors = [graph.edge_color(u, v), graph.edge_color(v, u)];
        let is_u_the_tail = match direction {
            MUTUAL => (endpoint_types[0], colors[0], u) < (endpoint_types[1], colors[1], v),
            _ => direction == OUTWARD,
        };
        let is_asymmetric = direction != MUTUAL || colors[0] != colors[1];
        let is_cyclic = is_asymmetric && endpoint_types[0] == endpoint_types[1];
        is_u_the_tail.then_some(Self { is_acyclic: !is_cyclic, direction, colors, endpoint_types })
    }

    fn is_oriented(&self) -> bool {
        self.direction != MUTUAL
            || self.colors[0] != self.colors[1]
            || self.endpoint_types[0] != self.endpoint_types[1]
    }
}

/// The edges of one cyclic class that have the same tail. They are consecutive in the array of edges.
struct TailGroup {
    tail: Vertex,
    class_id: u32,
    indices: Range<u32>,
}

/// The edges of the real graph, grouped by class. The default has no edges.
#[derive(Default)]
pub struct EdgeClasses {
    /// All endpoints are less than this number.
    pub vertex_count: usize,
    /// Whether directions are preserved.
    pub directed: bool,
    /// The edges, by class, and within a class by ascending first endpoint.
    pub edges: Vec<[Vertex; 2]>,
    /// The classes, in the order of their edges. A class's position here is its *id*.
    classes: Vec<EdgeClass>,
    /// The class id of each edge. Empty if there is only one class.
    class_ids: Vec<u32>,
    /// The number of edges in cyclic classes. They are at the start of `edges`.
    pub cyclic_edge_count: usize,
    /// The edges of the cyclic classes in groups, sorted by tail and then by class id.
    tail_groups: Vec<TailGroup>,
    /// The groups with the tail v are `tail_groups[group_starts[v]..group_starts[v + 1]]`. Empty without cyclic
    /// classes.
    group_starts: Vec<u32>,
}

impl EdgeClasses {
    /// Groups the edges of `graph`. Unless `directed`, its directions are ignored.
    pub fn new(graph: &Graph, directed: bool) -> Self {
        let mut keyed_edges = Vec::with_capacity(graph.edge_count());
        for u in graph.vertices() {
            for (v, direction) in graph.neighbors_with_directions(u) {
                let direction = if directed { direction } else { MUTUAL };
                if let Some(key) = ClassKey::for_entry(graph, [u, v], direction) {
                    keyed_edges.push((key, [u, v]));
                }
            }
        }
        // The sort is stable, so the tails still ascend within each class.
        keyed_edges.sort_by_key(|&(key, _)| key);

        let mut classes = Vec::new();
        let mut start = 0;
        for members in keyed_edges.chunk_by(|a, b| a.0 == b.0) {
            let (key, _) = members[0];
            classes.push(EdgeClass {
                indices: start..start + members.len(),
                direction: key.direction,
                colors: key.colors,
                is_oriented: key.is_oriented(),
            });
            start += members.len();
        }
        let mut class_ids = Vec::new();
        if classes.len() > 1 {
            for (class_id, class) in (0..).zip(&classes) {
                class_ids.resize(class.indices.end, class_id);
            }
        }

        let mut grouped = Self {
            vertex_count: graph.stored_count(),
            directed,
            cyclic_edge_count: keyed_edges.partition_point(|(key, _)| !key.is_acyclic),
            edges: keyed_edges.into_iter().map(|(_, edge)| edge).collect(),
            classes,
            class_ids,
            tail_groups: Vec::new(),
            group_starts: Vec::new(),
        };
        if grouped.cyclic_edge_count > 0 {
            grouped.index_tails();
        }
        grouped
    }

    /// Fills `tail_groups` and `group_starts`.
    fn index_tails(&mut self) {
        for index in 0..self.cyclic_edge_count {
            let tail = self.edges[index][0];
            let class_id = self.class_id(index);
            let end = index as u32 + 1;
            match self.tail_groups.last_mut() {
                Some(group) if (group.tail, group.class_id) == (tail, class_id) => group.indices.end = end,
                _ => self.tail_groups.push(TailGroup { tail, class_id, indices: end - 1..end }),
            }
        }
        self.tail_groups.compact_sort_by_key(|group| (group.tail, group.class_id));
        let first_group =
            |vertex: Vertex| self.tail_groups.partition_point(|group| group.tail < vertex) as u32;
        self.group_starts = (0..=self.vertex_count as Vertex).map(first_group).collect();
    }

    /// Returns the id of the class of the edge at `index`.
    #[inline(always)]
    pub fn class_id(&self, index: usize) -> u32 {
        self.class_ids.get(index).copied().unwrap_or(0)
    }

    /// Returns the class of the edge at `index`.
    #[inline(always)]
    pub fn class_of(&self, index: usize) -> &EdgeClass {
        &self.classes[self.class_id(index) as usize]
    }

    /// Picks a class uniformly, whatever its number of edges. There must be at least one edge.
    pub fn random_class(&self, random: &mut Rng) -> &EdgeClass {
        &self.classes[random.u32(..self.classes.len() as u32) as usize]
    }

    /// Returns whether double-edge swaps alone might fail to reach some graph with the same degrees.
    ///
    /// A pair of vertices holds at most one edge. So the edges of one class can block the swaps of another, and an arc
    /// can block a swap that would create its opposite.
    pub fn needs_extra_moves(&self) -> bool {
        self.cyclic_edge_count > 0 || self.classes.len() > 1
    }

    /// Returns the indices of the edges that have this `tail` and the same class as the edge at `index`. That class
    /// must be cyclic.
    pub fn out_edges_in_class(&self, tail: Vertex, index: usize) -> Range<usize> {
        debug_assert!(index < self.cyclic_edge_count);
        let [start, end] = [tail, tail + 1].map(|vertex| self.group_starts[vertex as usize] as usize);
        let groups = &self.tail_groups[start..end];
        match groups.binary_search_by_key(&self.class_id(index), |group| group.class_id) {
            Ok(found) => groups[found].indices.start as usize..groups[found].indices.end as usize,
            Err(_) => 0..0,
        }
    }

    /// Builds the graph for a state of the chain. It has the vertices of `real`, the graph that `self` was made from,
    /// and each of `edges` gets the direction and the colours of the class at its index.
    pub fn build_graph(
        &self,
        real: &Graph,
        edges: &[[Vertex; 2]],
        context: RunContext,
    ) -> Result<Graph, RunError> {
        debug_assert_eq!(edges.len(), self.edges.len());
        // In a directed graph, a mutual edge becomes two arcs again.
        let mutual_classes = self.classes.iter().filter(|class| self.directed && class.direction == MUTUAL);
        let opposite_arcs =
            mutual_classes.flat_map(|class| &edges[class.indices.clone()]).map(|&[u, v]| [v, u]);
        let mut graph =
            real.rewired(edges.iter().copied().chain(opposite_arcs).collect(), self.directed, context)?;

        let Colors { palette, vertices, .. } = real.colors();
        let colored_arcs = self.classes.iter().flat_map(|class| {
            let both_ways =
                move |&[u, v]: &[Vertex; 2]| [([u, v], class.colors[0]), ([v, u], class.colors[1])];
            edges[class.indices.clone()].iter().flat_map(both_ways)
        });
        // The graph stores a colour for each adjacency entry, or none at all.
        let entries =
            if palette.edges.is_some() { graph.entry_colors_from_pairs(colored_arcs) } else { Vec::new() };
        graph.set_colors(Colors { palette: palette.clone(), vertices: vertices.clone(), entries });
        Ok(graph)
    }
}
