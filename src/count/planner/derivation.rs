//! Deriving a task's answer from a table of all shapes, which lets one engine serve several goals.
//!
//! A *shape* is an isomorphism class of graphlets (connected subgraphs), and a *census* counts the graphlets of each.
//! *Roles* and *orbits* count them for each vertex, by its position in the shape.
//!
//! | table | goal | derivation |
//! | --- | --- | --- |
//! | census | a census, a total | drop the rows that are not selected, and add up |
//! | census | the matches of a pattern | weight each row by the matches in its shape: a triangle holds three of `a-b b-c` |
//! | roles | roles | drop the shapes that are not selected |
//! | orbits | orbits, roles | rename the columns of size k, and drop the shapes that are not selected |

use anyhow::Result;

use super::task::{Answer, Goal, Task};
use crate::count::engines::roles::from_orbits;
use crate::count::tables::census::{CensusTable, max_census_k};
use crate::count::tables::orbits::OrbitTable;
use crate::count::tables::roles::RoleTable;
use crate::graph::MUTUAL;
use crate::numeric::exact::add_or_overflow;
use crate::pattern::{Conditions, Term};
use crate::run::RunContext;
use crate::shape::{ColoredShape, LARGEST_IN_ATLAS, MAX_DIRECTED_VERTICES, SmallGraph};

/// The modelled nanoseconds to find a pattern in each shape of a census.
const WEIGHTING_NS: f64 = 6e5;

impl Task<'_> {
    /// Whether the answer follows from the census of the task's query.
    pub(super) fn follows_from_census(&self) -> bool {
        match self.goal {
            Goal::Total(_) | Goal::Census(_) => self.query.k <= max_census_k(self.query.kind),
            // The census here has no colours, labels or attributes, so the pattern must name none.
            Goal::Matches(pattern) => {
                pattern.size() <= MAX_DIRECTED_VERTICES
                    && pattern
                        .terms
                        .terms
                        .iter()
                        .all(|term| matches!(term, Term::Pair { kind, .. } if kind.is_any()))
            }
            Goal::Roles(_) | Goal::Orbits | Goal::Credits(..) => false,
        }
    }

    /// Whether the answer follows from the orbits of the shapes with up to k vertices.
    pub(super) fn follows_from_orbits(&self) -> bool {
        matches!(self.goal, Goal::Orbits | Goal::Roles(_))
            && self.is_plain()
            && (2..=LARGEST_IN_ATLAS).contains(&self.query.k)
    }

    /// Returns the modelled nanoseconds that deriving the answer adds to those of the table.
    pub(super) fn derivation_cost(&self) -> f64 {
        if matches!(self.goal, Goal::Matches(_)) { WEIGHTING_NS } else { 0.0 }
    }

    /// Derives the answer from the rows of a census, in which a shape may appear several times.
    pub(super) fn answer_from_rows(&self, rows: Vec<(impl Into<ColoredShape>, u128)>) -> Result<Answer> {
        // Rows are dropped before they are added up, since those of all shapes together might overflow.
        let rows = rows.into_iter().map(|(shape, count)| (shape.into(), count));
        let mut census = CensusTable::default();
        for (shape, count) in rows.filter(|(shape, _)| self.selects(shape)) {
            census.add(shape, count)?;
        }
        self.answer_from_selected(census)
    }

    /// Derives the answer from a `census` that has no shapes but the selected ones.
    pub(super) fn answer_from_selected(&self, census: CensusTable) -> Result<Answer> {
        debug_assert!(matches!(self.goal, Goal::Total(_) | Goal::Census(_) | Goal::Matches(_)));
        Ok(match self.goal {
            Goal::Matches(pattern) => Answer::Total(count_matches(pattern, &census)?),
            Goal::Total(_) => Answer::Total(census.total()),
            _ => Answer::Census(census),
        })
    }

    /// Derives the answer from the `roles` in all shapes.
    pub(super) fn answer_from_roles(&self, roles: RoleTable) -> Answer {
        Answer::Roles(roles.filter_shapes(|shape| self.selects(shape)))
    }

    /// Derives the answer from the `orbits` of the shapes with up to k vertices.
    pub(super) fn answer_from_orbits(&self, orbits: OrbitTable, context: RunContext) -> Result<Answer> {
        Ok(match self.goal {
            Goal::Orbits => Answer::Orbits(orbits),
            _ => self.answer_from_roles(from_orbits(self.graph, &orbits, [self.query.k; 2], context)?),
        })
    }

    fn selects(&self, shape: &ColoredShape) -> bool {
        self.selection().is_none_or(|selection| selection.admits(shape))
    }
}

/// Returns the number of matches of `pattern`, given the `census` of the induced subgraphs of its size.
fn count_matches(pattern: &Conditions, census: &CensusTable) -> Result<u128> {
    let automorphisms = pattern.label_matrix().automorphisms().count();
    census.iter().try_fold(0, |total, (row, graphlets)| {
        let matches_in_shape =
            count_embeddings(pattern, row.shape.small_graph(), &mut Vec::new()) / automorphisms;
        add_or_overflow(total, graphlets.saturating_mul(matches_in_shape))
    })
}

/// Counts the embeddings of `pattern` in `shape`, which has as many vertices, that map the first pattern vertices to
/// `images`. Leaves `images` as it was.
fn count_embeddings(pattern: &Conditions, shape: SmallGraph, images: &mut Vec<usize>) -> u128 {
    let vertex = images.len();
    if vertex == pattern.size() {
        return 1;
    }
    let mut embeddings = 0;
    for image in 0..pattern.size() {
        let is_consistent = |(earlier, &earlier_image): (usize, &usize)| {
            // A condition reads an undirected edge as an arc each way.
            let arcs = shape.link(earlier_image, image) * if shape.is_directed() { 1 } else { MUTUAL };
            let condition = &pattern.pair_conditions[pattern.pair_condition_index(earlier, vertex)];
            earlier_image != image && condition.holds(arcs, |_| 0)
        };
        if images.iter().enumerate().all(is_consistent) {
            images.push(image);
            embeddings += count_embeddings(pattern, shape, images);
            images.pop();
        }
    }
    embeddings
}
