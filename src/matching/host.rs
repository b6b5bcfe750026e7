//! The graph as a search for patterns sees it: numbered by falling degree, and with no directions or colours left.
//!
//! Those become *relations* and *domains*. A condition on a pair allows a set of links, and the relation of that set lists
//! each vertex's neighbours along them. So everything after this file is written once, for all marks.

use std::sync::OnceLock;

use foldhash::HashMap;
use indexmap::IndexSet;

use super::relation::{Domain, Relation};
use crate::diagnostic::{Message, RunError, message};
use crate::graph::{Color, DegreeOrderedGraph, Direction, Graph, Link, MUTUAL, Vertex};
use crate::memory::require;
use crate::run::RunContext;

/// A relation's place in its host.
pub type RelationId = u32;
pub const NO_EDGE: RelationId = 0;
pub const ANY_EDGE: RelationId = 1;

/// A domain's place in its host.
pub type DomainId = u32;
pub const ANY_VERTEX: DomainId = 0;
pub const NO_VERTEX: DomainId = 1;

const TOO_MANY: &Message =
    &message!("the edges have too many pairs of colours for a search by pattern; group them");

/// Which part of a graph is searched, and which of its marks matter.
#[derive(Clone, Copy)]
pub struct Scope {
    /// A vertex that every match holds, and how far a match reaches from there.
    pub ball: Option<(Vertex, usize)>,
    /// How many neighbours each vertex of a match has within it, at least.
    pub least_degree: usize,
    pub directed: bool,
    pub colored_edges: bool,
}

pub struct Host<'a> {
    pub graph: &'a Graph,
    /// Each vertex's id in that graph.
    original: Vec<Vertex>,
    /// For each entry of the relation of any edge, unless all are alike.
    links: Vec<Link>,
    /// What each link stands for, and each as the other end sees it. Link 0 is no edge.
    meanings: Vec<(Direction, [Color; 2])>,
    reversed: Vec<Link>,
    /// Whether each relation has each link.
    link_sets: IndexSet<Vec<bool>>,
    relations: Vec<OnceLock<Relation>>,
    domains: IndexSet<Domain, foldhash::fast::RandomState>,
    meets: HashMap<[DomainId; 2], DomainId>,
    pub max_degree: usize,
}

impl<'a> Host<'a> {
    pub fn new(graph: &'a Graph, scope: Scope, context: RunContext) -> Result<Self, RunError> {
        let ranked = match scope.ball {
            Some((center, radius)) => DegreeOrderedGraph::around(graph, center, radius, context)?,
            None => DegreeOrderedGraph::of_core(graph, scope.least_degree as u32, context)?,
        };
        let vertices = ranked.vertex_count();
        require("the search", Relation::bytes(vertices, ranked.entries().len()))?;
        let rows = ranked.vertices().map(|vertex| ranked.neighbors(vertex).iter().rev().copied());
        let mut host = Self {
            graph,
            original: ranked.vertices().map(|vertex| ranked.original(vertex)).collect(),
            links: Vec::new(),
            meanings: vec![(0, [0; 2]), (MUTUAL, [0; 2])],
            reversed: vec![0, 1],
            link_sets: IndexSet::new(),
            relations: vec![OnceLock::new(), Relation::new(rows).into()],
            domains: IndexSet::default(),
            meets: HashMap::default(),
            max_degree: ranked.vertices().map(|vertex| ranked.span(vertex).len()).max().unwrap_or(0),
        };
        if (scope.directed || scope.colored_edges) && graph.edge_count() > 0 {
            let marks = graph.marks(scope.directed, scope.colored_edges);
            if marks.alphabet.link_bits > Link::BITS as usize {
                return Err(RunError::Intractable(TOO_MANY));
            }
            (host.meanings, host.reversed) =
                (marks.alphabet.meanings.clone(), marks.alphabet.reversed.clone());
            host.links = ranked.carry(graph, &marks.links, context)?;
            ranked.vertices().for_each(|vertex| host.links[ranked.span(vertex)].reverse());
        }
        let all_or_none = |all: bool| Vec::from_iter((0..host.meanings.len()).map(|link| all && link > 0));
        host.link_sets = [false, true].map(all_or_none).into();
        host.domains.extend([Domain::new(vertices, ranked.vertices()), Domain::new(vertices, 0..0)]);
        context.check().map(|()| host)
    }

    pub fn vertex_count(&self) -> usize {
        self.original.len()
    }

    #[inline(always)]
    pub fn original(&self, vertex: Vertex) -> Vertex {
        self.original[vertex as usize]
    }

    /// The relation of any edge.
    #[inline(always)]
    pub fn edges(&self) -> &Relation {
        self.relation(ANY_EDGE)
    }

    /// Its lists are made on first use.
    #[inline(always)]
    pub fn relation(&self, id: RelationId) -> &Relation {
        self.relations[id as usize].get_or_init(|| self.filtered(&self.link_sets[id as usize]))
    }

    #[cold]
    fn filtered(&self, has_link: &[bool]) -> Relation {
        match &self.links[..] {
            [] => self.edges().filtered(|_| has_link[1]),
            links => self.edges().filtered(|entry| has_link[usize::from(links[entry])]),
        }
    }

    /// What the relations take at most whose lists are still to be made.
    pub fn unmade_bytes(&self) -> usize {
        let unmade = self.relations[2..].iter().filter(|relation| relation.get().is_none()).count();
        unmade.min(self.meanings.len()) * Relation::bytes(self.vertex_count(), self.edges().entry_count())
    }

    fn relation_of(&mut self, has_link: Vec<bool>) -> RelationId {
        let id = self.link_sets.insert_full(has_link).0;
        self.relations.resize_with(self.link_sets.len().max(self.relations.len()), OnceLock::new);
        id as RelationId
    }

    /// The relation of the edges whose direction and colours, out and back, pass a test.
    pub fn relation_where(&mut self, holds: impl Fn(Direction, [Color; 2]) -> bool) -> RelationId {
        let has_link = self.meanings.iter().map(|&(arcs, colors)| arcs != 0 && holds(arcs, colors));
        self.relation_of(has_link.collect())
    }

    /// The relation of the edges whose presence in two others passes a test.
    pub fn combined(&mut self, ids: [RelationId; 2], holds: fn(bool, bool) -> bool) -> RelationId {
        let [first, second] = ids.map(|id| &self.link_sets[id as usize]);
        self.relation_of(first.iter().zip(second).map(|(&a, &b)| holds(a, b)).collect())
    }

    /// The same edges from their other ends.
    pub fn transposed(&mut self, id: RelationId) -> RelationId {
        if id <= ANY_EDGE {
            return id;
        }
        let has_link = &self.link_sets[id as usize];
        self.relation_of(self.reversed.iter().map(|&link| has_link[usize::from(link)]).collect())
    }

    #[inline(always)]
    pub fn domain(&self, id: DomainId) -> &Domain {
        &self.domains[id as usize]
    }

    /// The domain of those members of another that pass a test.
    pub fn domain_where(&mut self, among: DomainId, holds: impl Fn(&Self, Vertex) -> bool) -> DomainId {
        let members = self.domain(among).members.iter().copied().filter(|&vertex| holds(self, vertex));
        self.domains.insert_full(Domain::new(self.vertex_count(), members)).0 as DomainId
    }

    /// The vertices that two domains share.
    pub fn meet(&mut self, first: DomainId, second: DomainId) -> DomainId {
        let pair = [first.min(second), first.max(second)];
        if pair[0] == ANY_VERTEX || first == second {
            return pair[1];
        }
        if let Some(&known) = self.meets.get(&pair) {
            return known;
        }
        let shared = self.domain_where(first, |host, vertex| host.domain(second).contains(vertex));
        *self.meets.entry(pair).or_insert(shared)
    }
}
