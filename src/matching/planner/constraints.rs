//! The constraints on one query vertex once a prefix of the matching order has been matched.
//!
//! The planner uses them to sample partial matches and to decide which candidate sets a plan needs. A *level* is a
//! position in the matching order, and `matched[level]` is the data vertex that is matched there. An *anchor* is a
//! level whose vertex must be adjacent to this one, so its adjacency list contains all the candidates.

use crate::graph::Vertex;
use crate::matching::data_graph::{ANY_VERTEX, DataGraph, DomainId, NO_VERTEX, RelationId};
use crate::matching::query_graph::PairConstraint;
use crate::matching::relation::slice_within;
use crate::matching::search_plan::SymmetryBounds;

/// Everything that a data vertex must satisfy to extend a partial match.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct VertexConstraints {
    /// The set of data vertices that are allowed at all.
    pub domain: DomainId,
    /// For each level of the prefix, the constraint on the pair (matched vertex, candidate). `None` means that nothing
    /// needs testing, not even that the two differ: the pair is unconstrained and their domains are disjoint.
    pub by_level: Vec<Option<PairConstraint>>,
    /// The symmetry-breaking conditions on the candidate's id.
    pub bounds: SymmetryBounds,
}

impl VertexConstraints {
    /// Returns each anchor in ascending order, with the relation (the kind of edge) that leads from it to a candidate.
    pub fn anchors(&self) -> impl Iterator<Item = (usize, RelationId)> {
        self.by_level.iter().enumerate().filter_map(|(level, constraint)| match constraint {
            Some(constraint) if constraint.is_required => Some((level, constraint.relation)),
            _ => None,
        })
    }

    /// Whether `candidate` satisfies the domain and the pair constraints. The `bounds` are not tested here, because
    /// [`Self::shortest_anchor_list`] applies them.
    pub fn admits(&self, data_graph: &DataGraph, matched: &[Vertex], candidate: Vertex) -> bool {
        let is_satisfied = |(constraint, &vertex): (&Option<PairConstraint>, &Vertex)| {
            constraint.is_none_or(|constraint| constraint.holds(data_graph, vertex, candidate))
        };
        (self.domain == ANY_VERTEX || data_graph.domain(self.domain).contains(candidate))
            && self.by_level.iter().zip(matched).all(is_satisfied)
    }

    /// Returns the shortest adjacency list of any anchor, cut to the `bounds`: a superset of the candidates. The list
    /// ascends, and is empty if there is no anchor.
    pub fn shortest_anchor_list<'g>(&self, data_graph: &'g DataGraph, matched: &[Vertex]) -> &'g [Vertex] {
        let lists =
            self.anchors().map(|(level, relation)| data_graph.relation(relation).neighbors(matched[level]));
        slice_within(lists.min_by_key(|list| list.len()).unwrap_or_default(), &self.bounds.id_range(matched))
    }

    /// Returns the constraints on a data vertex that is a candidate for both `self` and `other`, or `None` if the
    /// domain or a pair constraint becomes empty. `Some` does not prove that such a vertex exists. Both must refer to
    /// the same prefix.
    pub fn and(&self, other: &Self, data_graph: &mut DataGraph) -> Option<Self> {
        debug_assert_eq!(self.by_level.len(), other.by_level.len());
        let domain = data_graph.intersect_domains(self.domain, other.domain);
        let conjoin =
            |(&first, &second): (&Option<PairConstraint>, &Option<PairConstraint>)| match first.zip(second) {
                Some((first, second)) => Some(first.and(second, data_graph)),
                None => first.or(second),
            };
        let by_level = Vec::from_iter(self.by_level.iter().zip(&other.by_level).map(conjoin));
        let is_satisfiable = domain != NO_VERTEX && !by_level.contains(&Some(PairConstraint::IMPOSSIBLE));
        is_satisfiable.then_some(Self { domain, by_level, bounds: self.bounds.and(other.bounds) })
    }
}
