//! The *data graph*: the part of the input graph in which patterns are matched, built once by `problem.rs`.
//!
//! Vertices are renumbered by descending degree, so hubs have the smallest ids. (If the data graph is a ball, its
//! centre is vertex 0 whatever its degree, and the degrees are those in the whole input.) All vertex ids in the planner
//! and the search are these new ids.
//!
//! Directions, colours and the outcomes of tests on attributes are compiled into two kinds of set, so that no later code has to deal with them:
//!
//! - A *domain* is a set of vertices, such as the red ones.
//! - A *relation* is a set of adjacency entries, such as the outgoing arcs, stored as adjacency lists of its own.
//!
//! An *adjacency entry* is one element of an adjacency list, so each edge has two. A *link* is a small number that
//! encodes the direction and colours of an adjacency entry, with 0 for "no edge". A relation is defined by its set of
//! links, and its lists are built only when first read. Domains and relations are interned: equal sets of vertices, or
//! of links, get equal ids.

use std::sync::OnceLock;

use foldhash::HashMap;
use indexmap::IndexSet;

use super::domain::Domain;
use super::relation::Relation;
use crate::diagnostic::{Message, RunError, message};
use crate::graph::{ArcClass, Color, DegreeOrderedGraph, Direction, Graph, Link, MUTUAL, Vertex};
use crate::memory::require_memory;
use crate::run::RunContext;

/// The index of a relation in its [`DataGraph`].
pub type RelationId = u32;
/// The empty relation.
pub const NO_EDGE: RelationId = 0;
/// The relation of all edges, from both endpoints.
pub const ANY_EDGE: RelationId = 1;

/// The index of a domain in its [`DataGraph`].
pub type DomainId = u32;
/// The domain of all vertices.
pub const ANY_VERTEX: DomainId = 0;
/// The empty domain.
pub const NO_VERTEX: DomainId = 1;

/// The link of every edge when directions and colours are ignored.
const PLAIN_LINK: usize = 1;

/// The hubs are dominant if they are at most this many, and have this part of the sum of all squared degrees.
const MAX_DOMINANT_HUBS: usize = 8;
const DOMINANT_HUB_SHARE: f64 = 0.8;

const TOO_MANY_LINKS: &Message =
    &message!("the edges have too many pairs of colours for a search by pattern; group them");

/// Which part of the input graph a [`DataGraph`] keeps.
#[derive(Clone, Copy)]
pub struct DataGraphScope {
    /// `(center, radius)`: keep only the vertices within `radius` edges of `center`. The centre must be below the
    /// input's `stored_count()`, so that it has an adjacency list.
    pub ball: Option<(Vertex, usize)>,
    /// Without a `ball`, keep only the d-core for this d: the largest subgraph in which every degree is at least d.
    pub min_degree: usize,
    /// Whether to keep the directions of the edges.
    pub directed: bool,
    /// Whether to keep the colours of the edges.
    pub colored_edges: bool,
    /// Whether to keep which tests on attributes each edge passes.
    pub tested_edges: bool,
}

/// A renumbered subgraph of the input, with the relations and domains that have been registered for it.
pub struct DataGraph<'a> {
    pub input_graph: &'a Graph,
    /// The id of each vertex in `input_graph`.
    input_ids: Vec<Vertex>,
    /// The link of each adjacency entry of `ANY_EDGE`. Empty if all entries have `PLAIN_LINK`.
    entry_links: Vec<Link>,
    /// For each link, its direction and the classes of its arcs, `[outgoing, incoming]`.
    link_meanings: Vec<(Direction, [ArcClass; 2])>,
    /// For each link, the link of the same edge from its other endpoint.
    reversed_links: Vec<Link>,
    /// `link_sets[relation][link]` is whether the relation includes the entries with that link.
    link_sets: IndexSet<Vec<bool>>,
    /// The adjacency lists of each relation, built on first use.
    relations: Vec<OnceLock<Relation>>,
    domains: IndexSet<Domain, foldhash::fast::RandomState>,
    /// The cached results of `intersect_domains`, keyed by the two ids in ascending order.
    domain_intersections: HashMap<[DomainId; 2], DomainId>,
    pub max_degree: usize,
    /// Whether a few vertices are the middle of nearly all paths of two edges.
    pub has_dominant_hub: bool,
}

impl<'a> DataGraph<'a> {
    /// Extracts the `scope` of `graph`. Fails if memory is short, or if there are more links than fit in a [`Link`].
    pub fn new(graph: &'a Graph, scope: DataGraphScope, context: RunContext) -> Result<Self, RunError> {
        let ordered = match scope.ball {
            Some((center, radius)) => DegreeOrderedGraph::from_ball(graph, center, radius, context)?,
            None => DegreeOrderedGraph::from_core(graph, scope.min_degree as u32, context)?,
        };
        let vertex_count = ordered.vertex_count();
        require_memory("the search", Relation::estimated_bytes(vertex_count, ordered.entries().len()))?;
        // The adjacency lists of `ordered` descend, and those of a relation must ascend.
        let lists = ordered.vertices().map(|vertex| ordered.neighbors(vertex).iter().rev().copied());
        let degrees = ordered.vertices().map(|vertex| ordered.entry_range(vertex).len());
        let max_degree = degrees.clone().max().unwrap_or(0);
        let square = |degree: usize| degree as f64 * degree as f64;
        let hub_degrees = degrees.clone().filter(|&degree| 2 * degree >= max_degree);
        let has_dominant_hub = hub_degrees.clone().count() <= MAX_DOMINANT_HUBS
            && hub_degrees.map(square).sum::<f64>() > DOMINANT_HUB_SHARE * degrees.map(square).sum::<f64>();
        let mut data_graph = Self {
            input_graph: graph,
            input_ids: ordered.vertices().map(|vertex| ordered.original_id(vertex)).collect(),
            entry_links: Vec::new(),
            // "No edge" and `PLAIN_LINK`, each of which is its own reverse.
            link_meanings: vec![(0, [(0, 0); 2]), (MUTUAL, [(0, 0); 2])],
            reversed_links: vec![0, 1],
            link_sets: IndexSet::new(),
            // `NO_EDGE` and `ANY_EDGE`.
            relations: vec![OnceLock::new(), Relation::new(lists).into()],
            domains: IndexSet::default(),
            domain_intersections: HashMap::default(),
            max_degree,
            has_dominant_hub,
        };
        if (scope.directed || scope.colored_edges || scope.tested_edges) && graph.edge_count() > 0 {
            let tested = scope.tested_edges.then(|| {
                graph
                    .marks_with_tests(scope.directed, scope.colored_edges)
                    .ok_or(RunError::Intractable(TOO_MANY_LINKS))
            });
            let tested = tested.transpose()?;
            let marks = tested
                .as_ref()
                .map_or_else(|| graph.marks(scope.directed, scope.colored_edges), |(marks, _)| marks);
            let class_of =
                |color: Color| tested.as_ref().map_or((color, 0), |(_, classes)| classes[usize::from(color)]);
            let encoding = &marks.encoding;
            if encoding.link_bits > Link::BITS as usize {
                return Err(RunError::Intractable(TOO_MANY_LINKS));
            }
            data_graph.link_meanings = encoding
                .meanings
                .iter()
                .map(|&(direction, colors)| (direction, colors.map(class_of)))
                .collect();
            data_graph.reversed_links = encoding.reversed.clone();
            // The links come parallel to the descending lists of `ordered`, so they are reversed too.
            data_graph.entry_links = ordered.reorder_entry_values(graph, &marks.links, context)?;
            for vertex in ordered.vertices() {
                data_graph.entry_links[ordered.entry_range(vertex)].reverse();
            }
        }
        let link_count = data_graph.link_meanings.len();
        let no_links = vec![false; link_count];
        let all_links = Vec::from_iter((0..link_count).map(|link| link > 0));
        data_graph.link_sets = [no_links, all_links].into();
        let all_vertices = Domain::new(vertex_count, ordered.vertices());
        let no_vertices = Domain::new(vertex_count, 0..0);
        data_graph.domains.extend([all_vertices, no_vertices]);
        context.check_cancelled()?;
        Ok(data_graph)
    }

    pub fn vertex_count(&self) -> usize {
        self.input_ids.len()
    }

    /// Returns the id that `vertex` has in the input graph.
    #[inline(always)]
    pub fn input_id(&self, vertex: Vertex) -> Vertex {
        self.input_ids[vertex as usize]
    }

    /// Returns the adjacency lists of all edges, whatever their direction and colour.
    #[inline(always)]
    pub fn edges(&self) -> &Relation {
        self.relation(ANY_EDGE)
    }

    /// Returns the adjacency lists of a relation. The first call for an `id` builds them, in O(vertices + edges).
    #[inline(always)]
    pub fn relation(&self, id: RelationId) -> &Relation {
        self.relations[id as usize].get_or_init(|| self.build_relation(&self.link_sets[id as usize]))
    }

    #[cold]
    fn build_relation(&self, has_link: &[bool]) -> Relation {
        match &self.entry_links[..] {
            [] => self.edges().filtered(|_| has_link[PLAIN_LINK]),
            links => self.edges().filtered(|entry| has_link[usize::from(links[entry])]),
        }
    }

    /// Estimates the memory for the relations that are registered but not yet built. Each is charged as if it held
    /// all edges, but no more relations are charged than there are links.
    pub fn unbuilt_relation_bytes(&self) -> usize {
        let registered = &self.relations[ANY_EDGE as usize + 1..];
        let unbuilt = registered.iter().filter(|relation| relation.get().is_none()).count();
        unbuilt.min(self.link_meanings.len())
            * Relation::estimated_bytes(self.vertex_count(), self.edges().entry_count())
    }

    /// Returns the id of the relation with the set of links `has_link`, and registers it if it is new.
    fn intern_relation(&mut self, has_link: Vec<bool>) -> RelationId {
        let (id, _) = self.link_sets.insert_full(has_link);
        self.relations.resize_with(self.link_sets.len().max(self.relations.len()), OnceLock::new);
        id as RelationId
    }

    /// Returns the relation of the adjacency entries whose direction and `[outgoing, incoming]` arcs satisfy
    /// `predicate`.
    pub fn relation_where(&mut self, predicate: impl Fn(Direction, [ArcClass; 2]) -> bool) -> RelationId {
        let has_link = self
            .link_meanings
            .iter()
            .map(|&(direction, colors)| direction != 0 && predicate(direction, colors));
        self.intern_relation(has_link.collect())
    }

    /// Returns the union, intersection or difference of two relations: an entry is included if
    /// `operation(is_in_first, is_in_second)`. The `operation` must be false for an entry that is in neither.
    pub fn combine_relations(
        &mut self,
        ids: [RelationId; 2],
        operation: fn(bool, bool) -> bool,
    ) -> RelationId {
        debug_assert!(!operation(false, false));
        let [first, second] = ids.map(|id| &self.link_sets[id as usize]);
        self.intern_relation(first.iter().zip(second).map(|(&a, &b)| operation(a, b)).collect())
    }

    /// Returns the relation that contains (v, u) for each (u, v) of relation `id`.
    pub fn transpose_relation(&mut self, id: RelationId) -> RelationId {
        if id == NO_EDGE || id == ANY_EDGE {
            return id;
        }
        let has_link = &self.link_sets[id as usize];
        self.intern_relation(self.reversed_links.iter().map(|&link| has_link[usize::from(link)]).collect())
    }

    #[inline(always)]
    pub fn domain(&self, id: DomainId) -> &Domain {
        &self.domains[id as usize]
    }

    /// Returns the domain of the members of `superset` that satisfy `predicate`, and registers it if it is new.
    pub fn domain_where(
        &mut self,
        superset: DomainId,
        predicate: impl Fn(&Self, Vertex) -> bool,
    ) -> DomainId {
        let members = self.domain(superset).members.iter().copied().filter(|&vertex| predicate(self, vertex));
        let (id, _) = self.domains.insert_full(Domain::new(self.vertex_count(), members));
        id as DomainId
    }

    /// Returns the domain of the vertices that are in both `first` and `second`.
    pub fn intersect_domains(&mut self, first: DomainId, second: DomainId) -> DomainId {
        let key = [first.min(second), first.max(second)];
        if key[0] == ANY_VERTEX || first == second {
            return key[1];
        }
        if let Some(&cached) = self.domain_intersections.get(&key) {
            return cached;
        }
        let intersection =
            self.domain_where(first, |data_graph, vertex| data_graph.domain(second).contains(vertex));
        self.domain_intersections.insert(key, intersection);
        intersection
    }
}
