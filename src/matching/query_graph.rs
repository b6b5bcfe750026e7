//! The *query graph*: a pattern compiled against one data graph. It is the input of the planner and of homomorphism
//! counting.
//!
//! Each query vertex has a *domain*, the set of data vertices that it may be mapped to. Each ordered pair of query
//! vertices has a [`PairConstraint`], which requires or forbids a *relation*: a set of the data graph's adjacency
//! entries, such as its outgoing arcs. An *adjacency entry* is one element of an adjacency list, so each edge has two.
//! Domains and relations are stored as ids that only that [`DataGraph`] can resolve.
//!
//! ```text
//! pattern: an arc from a to b, an edge between b and c, no edge between a and c, and c is red
//!
//! domains       a: ANY_VERTEX   b: ANY_VERTEX   c: the red vertices
//! constraints   (a, b): requires outgoing arcs   (b, a): requires incoming arcs
//!               (b, c), (c, b): require ANY_EDGE   (a, c), (c, a): forbid ANY_EDGE
//! ```
//!
//! Embeddings that differ by an automorphism of the query graph are one *match*. A query graph has at most 32
//! vertices, so a set of them is a `u32`.

use std::collections::BTreeMap;

use super::data_graph::{ANY_EDGE, ANY_VERTEX, DataGraph, DomainId, NO_EDGE, NO_VERTEX, RelationId};
use crate::diagnostic::RunError;
use crate::graph::{ArcClass, Direction, OUTWARD, Vertex, reversed};
use crate::numeric::bit_positions;
use crate::pattern::{Conditions, EdgeKind, LabelMatrix, VertexProperty};
use crate::run::RunContext;

/// The maximum number of passes of [`QueryGraph::filter_domains`].
const MAX_FILTER_PASSES: usize = 3;

/// The smallest tag of a distinguished vertex. The tags that a pattern gives its vertices are all smaller.
const FIRST_DISTINGUISHED_TAG: u16 = 1 << 8;

/// A constraint on an ordered pair of data vertices. Every constraint also requires the two to be distinct.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PairConstraint {
    pub relation: RelationId,
    /// True if the pair must be in `relation`, and false if it must not be.
    pub is_required: bool,
}

impl PairConstraint {
    /// Forbids the empty relation, so any two distinct vertices satisfy it.
    pub const FREE: Self = Self { relation: NO_EDGE, is_required: false };
    /// Requires the empty relation, so no pair satisfies it.
    pub const IMPOSSIBLE: Self = Self::requiring(NO_EDGE);

    /// Returns the constraint that a pair is in `relation`.
    pub const fn requiring(relation: RelationId) -> Self {
        Self { relation, is_required: true }
    }

    /// Whether the data vertices `first` and `second`, in that order, satisfy the constraint.
    #[inline(always)]
    pub fn holds(self, data_graph: &DataGraph, first: Vertex, second: Vertex) -> bool {
        let is_related =
            self.relation != NO_EDGE && data_graph.relation(self.relation).contains(first, second);
        first != second && is_related == self.is_required
    }

    /// Returns the conjunction of two constraints. This may register a new relation in `data_graph`.
    pub fn and(self, other: Self, data_graph: &mut DataGraph) -> Self {
        if self == other || other == Self::FREE {
            return self;
        }
        let operation: fn(bool, bool) -> bool = match (self.is_required, other.is_required) {
            (true, true) => |a, b| a && b,
            (true, false) => |a, b| a && !b,
            (false, true) => |a, b| !a && b,
            // To forbid both relations is to forbid their union.
            (false, false) => |a, b| a || b,
        };
        let relation = data_graph.combine_relations([self.relation, other.relation], operation);
        Self { relation, is_required: self.is_required || other.is_required }
    }

    /// Encodes the constraint as an integer that no other constraint has.
    fn to_bits(self) -> u64 {
        u64::from(self.relation) << 1 | u64::from(self.is_required)
    }
}

/// A pattern whose conditions are stated as domains and relations of one data graph.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct QueryGraph {
    /// The domain of each query vertex.
    pub domains: Vec<DomainId>,
    /// The constraint on the pair (u, v), at index `u * size + v`. The entry for (v, u) holds the transposed relation.
    constraints: Vec<PairConstraint>,
    /// Extra labels that automorphisms must preserve, indexed like `constraints`, with the vertices on the diagonal.
    ///
    /// A tag identifies the pattern's own condition on the pair or vertex. Two different conditions can compile to the
    /// same constraint in one data graph, but which embeddings form one match must not depend on the data.
    tags: Vec<u16>,
}

impl QueryGraph {
    /// Returns the query graph with `size` vertices and no constraints.
    fn unconstrained(size: usize) -> Self {
        let pair_count = size * size;
        Self {
            domains: vec![ANY_VERTEX; size],
            constraints: vec![PairConstraint::FREE; pair_count],
            tags: vec![0; pair_count],
        }
    }

    /// Compiles a pattern, and registers the domains and relations that it needs in `data_graph`. A colour or a label
    /// that the data graph lacks is not an error: it gives an empty domain or relation.
    pub fn new(conditions: &Conditions, data_graph: &mut DataGraph) -> Self {
        let size = conditions.size();
        let mut query_graph = Self::unconstrained(size);
        for (vertex, domain) in query_graph.domains.iter_mut().enumerate() {
            *domain = compile_domain(conditions, vertex, data_graph);
        }
        let constraint_by_kind = compile_pair_conditions(conditions, data_graph);
        for u in 0..size {
            for v in 0..size {
                // A *kind* is an index into the pattern's distinct pair conditions. Kind 0 is that of an unconstrained
                // pair.
                let kind = if u == v { 0 } else { conditions.pair_condition_index(u, v) };
                let tag = if u == v { conditions.vertex_condition_id(u) } else { kind };
                query_graph.constraints[u * size + v] = constraint_by_kind[kind];
                query_graph.tags[u * size + v] = tag as u16;
            }
        }
        query_graph
    }

    /// Returns the number of query vertices.
    pub fn size(&self) -> usize {
        self.domains.len()
    }

    /// Returns the constraint on the images of `u` and `v`, in that order.
    pub fn constraint(&self, u: usize, v: usize) -> PairConstraint {
        self.constraints[u * self.size() + v]
    }

    /// Sets the constraint on (u, v), and its transpose on (v, u).
    pub fn set_constraint(
        &mut self,
        [u, v]: [usize; 2],
        constraint: PairConstraint,
        data_graph: &mut DataGraph,
    ) {
        let size = self.size();
        self.constraints[u * size + v] = constraint;
        self.constraints[v * size + u] =
            PairConstraint { relation: data_graph.transpose_relation(constraint.relation), ..constraint };
    }

    /// Returns the query graph in which each vertex `v` is renumbered to `images[v]`, with all tags cleared.
    ///
    /// Vertices with the same image are merged: their domains are intersected and their constraints are conjoined. They
    /// must have no constraint between them. The images must be 0, 1, 2, ... without gaps.
    pub fn quotient(&self, images: &[usize], data_graph: &mut DataGraph) -> Self {
        debug_assert_eq!(images.len(), self.size());
        let size = images.iter().max().map_or(0, |last| last + 1);
        let mut quotient = Self::unconstrained(size);
        for (u, &u_image) in images.iter().enumerate() {
            quotient.domains[u_image] =
                data_graph.intersect_domains(quotient.domains[u_image], self.domains[u]);
            for (v, &v_image) in images.iter().enumerate() {
                let merged = &mut quotient.constraints[u_image * size + v_image];
                let constraint = self.constraint(u, v);
                *merged = if *merged == PairConstraint::FREE {
                    constraint
                } else {
                    merged.and(constraint, data_graph)
                };
            }
        }
        quotient
    }

    /// Whether the pair has neither a constraint nor a tag that sets it apart from other unconstrained pairs.
    pub fn is_free(&self, u: usize, v: usize) -> bool {
        self.constraint(u, v) == PairConstraint::FREE && self.tags[u * self.size() + v] == 0
    }

    /// Returns the bit set of the query vertices that `vertex` is required to be adjacent to.
    pub fn neighbors(&self, vertex: usize) -> u32 {
        (0..self.size())
            .filter(|&other| self.constraint(vertex, other).is_required)
            .map(|other| 1 << other)
            .sum()
    }

    /// Returns the number of query vertices that `vertex` is required to be adjacent to.
    pub fn degree(&self, vertex: usize) -> usize {
        self.neighbors(vertex).count_ones() as usize
    }

    /// Whether an empty domain or an unsatisfiable constraint rules out every match.
    pub fn is_impossible(&self) -> bool {
        self.domains.contains(&NO_VERTEX) || self.constraints.contains(&PairConstraint::IMPOSSIBLE)
    }

    /// Returns the labels that define the automorphisms: the domain and tag of each vertex, and the constraint and tag
    /// of each pair.
    pub fn label_matrix(&self) -> LabelMatrix {
        LabelMatrix::new(self.size(), |u, v| {
            let condition = if u == v { self.domains[u].into() } else { self.constraint(u, v).to_bits() };
            condition << u16::BITS | u64::from(self.tags[u * self.size() + v])
        })
    }

    /// Gives `vertices` one new tag in place of their own, so that an automorphism can only map them to each other. The
    /// embeddings stay the same. If the old tags were equal, no more of them are equivalent than before, so the number
    /// of matches may grow.
    pub fn with_distinguished(mut self, vertices: &[usize]) -> Self {
        let size = self.size();
        let new_tag = (0..size)
            .map(|vertex| self.tags[vertex * size + vertex] + 1)
            .fold(FIRST_DISTINGUISHED_TAG, u16::max);
        for &vertex in vertices {
            self.tags[vertex * size + vertex] = new_tag;
        }
        self
    }

    /// Returns query graphs whose matches partition the matches that contain data vertex 0, the centre of a data graph
    /// that is a ball. There is one for each orbit of query vertices, with the orbit's first vertex pinned to the
    /// centre.
    pub fn split_at_center(&self, data_graph: &mut DataGraph) -> Vec<Self> {
        let center_only = data_graph.domain_where(ANY_VERTEX, |_, vertex| vertex == 0);
        let mut cases = Vec::new();
        for orbit in self.label_matrix().orbits(&[]) {
            let vertex = orbit.trailing_zeros() as usize;
            let mut pinned = self.clone().with_distinguished(&[vertex]);
            pinned.domains[vertex] = data_graph.intersect_domains(pinned.domains[vertex], center_only);
            cases.push(pinned);
        }
        cases
    }

    /// Shrinks the domains without losing a match, by removing data vertices that have too few neighbours in the
    /// domains of the adjacent query vertices. Every query vertex must have a required edge. The result need not be a
    /// fixed point, since the number of passes is limited.
    ///
    /// `ANY_VERTEX` is replaced only by a domain of less than half its size, because query vertices can share a
    /// candidate set during the search only if their domains are equal.
    pub fn filter_domains(
        &mut self,
        data_graph: &mut DataGraph,
        context: RunContext,
    ) -> Result<(), RunError> {
        for _ in 0..MAX_FILTER_PASSES {
            // A pass reads only the domains of the pass before, so symmetric vertices keep equal domains.
            let old_domains = self.domains.clone();
            let mut cache = BTreeMap::new();
            for (vertex, &domain) in old_domains.iter().enumerate() {
                context.check_cancelled()?;
                // The number of neighbours that a candidate needs along each relation and in each domain.
                let mut needs = BTreeMap::<(RelationId, DomainId), usize>::new();
                for neighbor in bit_positions(self.neighbors(vertex)) {
                    *needs
                        .entry((self.constraint(vertex, neighbor).relation, old_domains[neighbor]))
                        .or_default() += 1;
                }
                if domain == ANY_VERTEX
                    && needs.keys().all(|&(_, neighbor_domain)| neighbor_domain == ANY_VERTEX)
                {
                    continue;
                }
                needs.insert((ANY_EDGE, ANY_VERTEX), self.degree(vertex));
                let has_enough_neighbors = |data_graph: &DataGraph, candidate: Vertex| {
                    needs.iter().all(|(&(relation, neighbor_domain), &needed)| {
                        let neighbors = data_graph.relation(relation).neighbors(candidate);
                        let allowed = data_graph.domain(neighbor_domain);
                        neighbors
                            .iter()
                            .filter(|&&neighbor| allowed.contains(neighbor))
                            .nth(needed - 1)
                            .is_some()
                    })
                };
                let filtered = *cache
                    .entry((domain, needs.clone()))
                    .or_insert_with(|| data_graph.domain_where(domain, has_enough_neighbors));
                if domain != ANY_VERTEX
                    || 2 * data_graph.domain(filtered).members.len() < data_graph.vertex_count()
                {
                    self.domains[vertex] = filtered;
                }
            }
            if self.domains == old_domains {
                break;
            }
        }
        Ok(())
    }
}

/// Returns the domain of the data vertices that satisfy the pattern's condition on `vertex`.
fn compile_domain(conditions: &Conditions, vertex: usize, data_graph: &mut DataGraph) -> DomainId {
    let graph = data_graph.input_graph;
    let mut domain = ANY_VERTEX;
    for (property, &is_required) in &conditions.vertex_conditions[vertex] {
        let has_property: &dyn Fn(Vertex) -> bool = match property {
            VertexProperty::Color(name) => {
                let color =
                    graph.colors().palette.vertices.as_ref().and_then(|names| names.binary_search(name).ok());
                &move |v| Some(graph.vertex_color(v).into()) == color
            }
            VertexProperty::Label(label) => {
                let labelled = graph.labels().find(label);
                &move |v| Some(v) == labelled
            }
            VertexProperty::Tests(tests) => {
                let results = graph.test_results().expect("the graph was read with the pattern's tests");
                let wanted = tests.iter().fold(0, |set, test| set | results.tests.vertex_test(test));
                &move |v| results.by_vertex[v as usize] & wanted == wanted
            }
        };
        domain = data_graph
            .domain_where(domain, |data_graph, v| has_property(data_graph.input_id(v)) == is_required);
    }
    domain
}

/// Returns a constraint for each *kind*, or distinct pair condition, of a pattern.
///
/// A condition that needs an edge requires the relation of the edges that satisfy it. Any other condition forbids the
/// relation of the edges that violate it.
fn compile_pair_conditions(conditions: &Conditions, data_graph: &mut DataGraph) -> Vec<PairConstraint> {
    let graph = data_graph.input_graph;
    let color_names = graph.colors().palette.edges.as_deref().unwrap_or_default();
    let is_of_kind = |(color, passed): ArcClass, EdgeKind { color: name, tests }: &EdgeKind| {
        let has_color = |name: &String| {
            color_names
                .get(usize::from(color))
                .is_some_and(|actual| conditions.edge_color_matches(actual, name))
        };
        let passes = tests.is_empty()
            || graph.test_results().is_some_and(|results| results.tests.edge_test(tests) & passed != 0);
        passes && name.as_ref().is_none_or(has_color)
    };
    let arcs_of_kind = |[outgoing, incoming]: [ArcClass; 2], edge_kind: &EdgeKind| -> Direction {
        Direction::from(is_of_kind(outgoing, edge_kind)) * OUTWARD
            + Direction::from(is_of_kind(incoming, edge_kind)) * reversed(OUTWARD)
    };
    Vec::from_iter(conditions.pair_conditions.iter().map(|kind| {
        let needs_edge = kind.requires_edge();
        let relation = data_graph.relation_where(|direction, arcs| {
            kind.holds(direction, |edge_kind| arcs_of_kind(arcs, edge_kind)) == needs_edge
        });
        PairConstraint { relation, is_required: needs_edge }
    }))
}
