//! A checked pattern: one condition for each vertex, and one for each ordered pair of vertices.
//!
//! The user writes a pattern as *terms*, such as `a>b b>c a!-c b:kinase`. [`Conditions::new`] merges all terms about
//! the same vertex or pair, and rejects a pattern that is contradictory or disconnected. Terms that mean the same give
//! equal conditions, so the pattern's automorphisms can be found by comparing conditions. `matching/` then translates
//! the conditions for the graph that is searched, the *data graph*.
//!
//! A *required edge* is a pair whose condition holds only for adjacent vertices. Degrees, distances and connectivity
//! in this file all refer to the undirected graph of the required edges.

use std::collections::BTreeMap;

use indexmap::IndexSet;

use super::label_matrix::{LabelMatrix, MAX_PATTERN_VERTICES};
use super::pair_condition::PairCondition;
use super::terms::{EdgeKind, Term, Terms, VertexProperty};
use crate::numeric::bit_positions;

/// The properties that the image of one pattern vertex must have (`true`), or must not have (`false`).
pub type VertexCondition = BTreeMap<VertexProperty, bool>;

/// The options that decide how terms are interpreted.
#[derive(Clone, Copy, Debug)]
pub struct MatchSemantics {
    /// Whether the directions of the data graph count. Otherwise each of its edges stands for both arcs.
    pub directed: bool,
    /// Whether every edge or arc that no term allows is forbidden.
    pub induced: bool,
    /// Whether an edge must have exactly the named colour, rather than a mix such as `a|b` that includes it.
    pub exact_colors: bool,
}

/// A pattern whose terms are consistent, and whose required edges connect it.
#[derive(Clone, Debug)]
pub struct Conditions {
    /// The pattern as it was written.
    pub terms: Terms,
    pub semantics: MatchSemantics,
    pub vertex_conditions: Vec<VertexCondition>,
    /// The distinct conditions on pairs. Index 0 is the condition that always holds, even if no pair has it.
    pub pair_conditions: IndexSet<PairCondition>,
    /// At `u * size + v`, the index in `pair_conditions` for the ordered pair `u`, `v`.
    pair_condition_indices: Vec<usize>,
}

impl Conditions {
    /// Checks and merges `terms`.
    ///
    /// Fails if there are too few or too many vertices, if terms contradict each other, or if the pattern is not
    /// connected. The error quotes the term at fault, if there is one.
    pub fn new(terms: Terms, semantics: MatchSemantics) -> Result<Self, String> {
        let size = terms.names.len();
        if !(2..=MAX_PATTERN_VERTICES).contains(&size) {
            return Err(format!(
                "a pattern has 2 to {MAX_PATTERN_VERTICES} vertices, and this one has {size}"
            ));
        }
        // Each term is listed for both orders of its pair.
        let mut terms_by_pair = vec![Vec::new(); size * size];
        for term in &terms.terms {
            if let &Term::Pair { endpoints: [u, v], .. } = term {
                terms_by_pair[u * size + v].push(term);
                terms_by_pair[v * size + u].push(term);
            }
        }
        let MatchSemantics { directed, induced, exact_colors } = semantics;
        let mut distinct_conditions = IndexSet::from([PairCondition::unconstrained(directed)]);
        let mut pair_condition_indices = Vec::new();
        for (pair, pair_terms) in terms_by_pair.iter().enumerate() {
            let condition = PairCondition::from_terms(&terms, pair_terms, pair / size, directed, induced)?;
            let condition = if exact_colors { condition } else { condition.with_mixes_expanded(directed) };
            let (index, _is_new) = distinct_conditions.insert_full(condition);
            pair_condition_indices.push(index);
        }
        let conditions = Self {
            vertex_conditions: merge_vertex_terms(&terms)?,
            terms,
            semantics,
            pair_conditions: distinct_conditions,
            pair_condition_indices,
        };
        conditions.check_connected()?;
        Ok(conditions)
    }

    /// Returns the number of vertices.
    pub fn size(&self) -> usize {
        self.vertex_conditions.len()
    }

    /// Returns the index in `pair_conditions` of the condition on `u` and `v`, as seen from `u`.
    pub fn pair_condition_index(&self, u: usize, v: usize) -> usize {
        self.pair_condition_indices[u * self.size() + v]
    }

    /// Returns the smallest vertex whose vertex condition equals that of `vertex`. It serves as an id of the condition.
    pub fn vertex_condition_id(&self, vertex: usize) -> usize {
        self.vertex_conditions
            .iter()
            .position(|other| *other == self.vertex_conditions[vertex])
            .unwrap_or(vertex)
    }

    /// Returns a matrix with a number for the condition of each ordered pair, and on the diagonal for that of each
    /// vertex. Its automorphisms are those of the pattern.
    pub fn label_matrix(&self) -> LabelMatrix {
        LabelMatrix::new(self.size(), |u, v| {
            let condition_id =
                if u == v { self.vertex_condition_id(u) } else { self.pair_condition_index(u, v) };
            condition_id as u64
        })
    }

    /// Whether any term names the colour of an edge.
    pub fn uses_edge_colors(&self) -> bool {
        self.terms
            .terms
            .iter()
            .any(|term| matches!(term, Term::Pair { kind: EdgeKind { color: Some(_), .. }, .. }))
    }

    /// Whether an edge of the colour `actual` has the colour that a term calls `named`. Either may be a mix, such as
    /// `a|b`. Unless colours must be exact, it is enough that `actual` includes every part of `named`.
    pub fn edge_color_matches(&self, actual: &str, named: &str) -> bool {
        let is_in_actual = |named_part: &str| actual.split('|').any(|part| part == named_part);
        actual == named || (!self.semantics.exact_colors && named.split('|').all(is_in_actual))
    }

    /// Returns the vertices to which `vertex` has a required edge.
    fn neighbors(&self, vertex: usize) -> impl Iterator<Item = usize> {
        (0..self.size()).filter(move |&other| {
            self.pair_conditions[self.pair_condition_index(vertex, other)].requires_edge()
        })
    }

    /// Returns the smallest degree in the pattern. A vertex of the data graph with fewer neighbours is in no match.
    pub fn min_degree(&self) -> usize {
        (0..self.size()).map(|vertex| self.neighbors(vertex).count()).min().unwrap_or(0)
    }

    /// Returns the bit sets of the vertices within distance 0, 1, 2, ... of `center`, for as long as they grow.
    fn balls(&self, center: usize) -> impl Iterator<Item = u32> {
        std::iter::successors(Some(1 << center), move |&ball: &u32| {
            let larger =
                bit_positions(ball).flat_map(|u| self.neighbors(u)).fold(ball, |set, v| set | 1 << v);
            (larger != ball).then_some(larger)
        })
    }

    /// Returns the pattern's diameter, which bounds the distance between any two vertices of a match.
    pub fn diameter(&self) -> usize {
        (0..self.size()).map(|center| self.balls(center).count() - 1).max().unwrap_or(0)
    }

    /// Fails if a vertex cannot be reached from vertex 0. The error quotes the first term that mentions it.
    fn check_connected(&self) -> Result<(), String> {
        let reached = self.balls(0).last().unwrap_or(1);
        let Some(unreached) = (0..self.size()).find(|&vertex| reached >> vertex & 1 == 0) else {
            return Ok(());
        };
        let mentions_unreached = |term: &&Term| match term {
            Term::Pair { endpoints: [u, v], .. } => *u == unreached || *v == unreached,
            Term::Vertex { vertex, .. } => *vertex == unreached,
        };
        let location = match self.terms.terms.iter().find(mentions_unreached) {
            Some(term) => format!(" in the term {:?}", self.terms.format_term(term)),
            None => String::new(),
        };
        let names = &self.terms.names;
        Err(format!(
            "the pattern is not connected: no wanted edges lead from {} to {}{location}",
            names[0], names[unreached]
        ))
    }
}

/// Returns the condition on each vertex. Fails at the first term that contradicts an earlier one.
fn merge_vertex_terms(pattern: &Terms) -> Result<Vec<VertexCondition>, String> {
    let mut conditions = vec![VertexCondition::default(); pattern.names.len()];
    for (index, term) in pattern.terms.iter().enumerate() {
        let Term::Vertex { vertex, property, is_required } = term else { continue };
        let properties = match property {
            // `a[s][t]` means the same as `a[s] a[t]`.
            VertexProperty::Tests(tests) if *is_required => {
                Vec::from_iter(tests.iter().map(|test| VertexProperty::Tests(vec![test.clone()])))
            }
            _ => vec![property.clone()],
        };
        for property in properties {
            if conditions[*vertex].insert(property, *is_required) == Some(!is_required) {
                let term = pattern.format_term(term);
                return Err(format!("the term {term:?} contradicts an earlier one"));
            }
        }
        if let Some(earlier) = pattern.terms[..index].iter().find(|earlier| vertex_terms_clash(earlier, term))
        {
            return Err(format!(
                "the term {:?} contradicts {:?}",
                pattern.format_term(term),
                pattern.format_term(earlier)
            ));
        }
    }
    // A required colour or label already excludes all others.
    for condition in &mut conditions {
        let required = Vec::from_iter(condition.iter().filter(|entry| *entry.1).map(|entry| entry.0.clone()));
        condition.retain(|property, is_required| {
            *is_required || !required.iter().any(|it| are_exclusive(it, property))
        });
    }
    Ok(conditions)
}

/// Whether no vertex can have both properties.
fn are_exclusive(first: &VertexProperty, second: &VertexProperty) -> bool {
    use VertexProperty::{Color, Label};
    matches!((first, second), (Color(a), Color(b)) | (Label(a), Label(b)) if a != b)
}

/// Whether two terms give one vertex two colours or two labels, or give two vertices the same label.
fn vertex_terms_clash(first: &Term, second: &Term) -> bool {
    let (
        Term::Vertex { vertex: u, property: u_property, is_required: u_has_it },
        Term::Vertex { vertex: v, property: v_property, is_required: v_has_it },
    ) = (first, second)
    else {
        return false;
    };
    let share_label = u_property == v_property && matches!(u_property, VertexProperty::Label(_));
    *u_has_it && *v_has_it && if u == v { are_exclusive(u_property, v_property) } else { share_label }
}
