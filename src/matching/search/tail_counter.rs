//! Counting the ways to complete a partial match without enumerating them.
//!
//! A search plan enumerates a prefix of its matching order. The remaining query vertices are its *tail*. For each match
//! of the prefix, the search calls [`TailCounter::count`], which multiplies the plan's [`TailFactor`]s. Binomial and
//! inclusion-exclusion factors need only the sizes of candidate sets. A clique factor needs the edges among the
//! candidates, which are copied into a bit matrix and counted by pivoting.

use super::candidate_sets::CandidateSets;
use crate::diagnostic::RunError;
use crate::graph::Vertex;
use crate::matching::data_graph::DataGraph;
use crate::matching::intersection::ListIntersector;
use crate::matching::pivots::{PivotCliqueCounter, matrix_row_words};
use crate::matching::query_graph::PairConstraint;
use crate::matching::search_plan::TailFactor;
use crate::memory::require_memory;
use crate::numeric::exact::{binomial, pairs, triples};
use crate::run::{RunContext, WorkMeter};

/// Room for the variables of an inclusion-exclusion formula: one for each subset of the at most five candidate sets
/// that the planner lets overlap.
const MAX_FORMULA_VARIABLES: usize = 32;

/// The modelled nanoseconds to set up the row of one candidate, beside one for each step of finding its edges.
const MATRIX_ROW_NS: usize = 15;

/// One thread's scratch space for counting tails. Only clique factors use the buffers.
pub struct TailCounter<'a> {
    data_graph: &'a DataGraph<'a>,
    context: RunContext<'a>,
    /// The candidates of the clique factor, in ascending order.
    candidates: Vec<Vertex>,
    intersector: ListIntersector,
    /// The edges among the `candidates`, as pairs of positions.
    edges: Vec<[u32; 2]>,
    /// The row in `matrix` of each candidate that has an edge.
    matrix_rows: Vec<u32>,
    /// The bit matrix of the pairs of candidates that satisfy the factor's constraint.
    matrix: Vec<u64>,
    /// A clique size and the counter for it, reused as long as the size stays the same.
    clique_counter: Option<(usize, PivotCliqueCounter<'a>)>,
    steps: usize,
    work: WorkMeter<'a>,
    /// Set if a matrix did not fit in memory. The counts are then invalid, and the search must stop.
    pub failure: Option<RunError>,
}

impl<'a> TailCounter<'a> {
    pub fn new(data_graph: &'a DataGraph<'a>, context: RunContext<'a>) -> Self {
        Self {
            data_graph,
            context,
            candidates: Vec::new(),
            intersector: ListIntersector::default(),
            edges: Vec::new(),
            matrix_rows: Vec::new(),
            matrix: Vec::new(),
            clique_counter: None,
            steps: 0,
            work: context.work_meter(),
            failure: None,
        }
    }

    /// Returns the work done so far, for the run's statistics.
    pub fn total_steps(&self) -> usize {
        self.steps + self.intersector.steps
    }

    /// Returns the number of ways to match the tail of the current plan, saturating. Every level of the prefix must be
    /// matched in `sets`. The result is invalid if `failure` is set, or if the run was cancelled.
    #[inline(always)]
    pub fn count(&mut self, sets: &CandidateSets) -> u128 {
        let mut product: u128 = 1;
        for factor in &sets.plan.tail {
            let value = match *factor {
                TailFactor::Choose { set, count: 1 } => sets.sizes[set].into(),
                TailFactor::Choose { set, count: 2 } => pairs(sets.sizes[set].into()).into(),
                TailFactor::Choose { set, count: 3 } => triples(sets.sizes[set].into()),
                TailFactor::Choose { set, count } => binomial(sets.sizes[set].into(), count as u64),
                TailFactor::Overlapping { sets: ref variable_sets, ref formula } => {
                    let mut sizes = [0; MAX_FORMULA_VARIABLES];
                    sizes.iter_mut().zip(variable_sets).for_each(|(size, &set)| *size = sets.sizes[set]);
                    formula.evaluate(&sizes[..variable_sets.len()])
                }
                TailFactor::Clique { set, count, constraint } => {
                    sets.collect_members(set, &mut self.candidates);
                    self.count_cliques(count, constraint)
                }
            };
            // Two 64-bit numbers multiply in one instruction and cannot overflow.
            product = match (u64::try_from(product), u64::try_from(value)) {
                (Ok(product), Ok(value)) => u128::from(product) * u128::from(value),
                _ => product.saturating_mul(value),
            };
        }
        product
    }

    /// Returns the number of subsets of `self.candidates` with `size` members in which every pair satisfies
    /// `constraint`. The constraint must be symmetric, and `size` at least 2.
    ///
    /// An *isolated* candidate, one with no edge of the constraint's *relation* (the kind of edge that it requires or
    /// forbids) to any other, is left out of the matrix. If the constraint requires edges, it is in no subset. If it
    /// forbids them, it can be added to any subset, which is what the clique counter calls a pivot.
    #[inline(never)]
    fn count_cliques(&mut self, size: usize, constraint: PairConstraint) -> u128 {
        debug_assert!(size >= 2);
        let steps_before = self.intersector.steps;
        self.find_edges(constraint);
        let row_count = self.assign_matrix_rows();
        self.work.add(MATRIX_ROW_NS * self.candidates.len() + self.intersector.steps - steps_before);
        if let Err(error) = self.fill_matrix(row_count, constraint) {
            self.failure = Some(error);
            return 0;
        }
        if self.clique_counter.as_ref().is_some_and(|&(cached_size, _)| cached_size != size) {
            self.clique_counter = None;
        }
        let (_, counter) = self
            .clique_counter
            .get_or_insert_with(|| (size, PivotCliqueCounter::new(size..=size, self.context)));
        let held = 0;
        let pivots = if constraint.is_required { 0 } else { self.candidates.len() - row_count };
        counter.count_in_matrix(&self.matrix, row_count, (held, pivots));
        let mut counts = [0];
        counter.drain_into(&mut counts);
        self.steps += std::mem::take(&mut counter.steps) + self.candidates.len();
        counts[0]
    }

    /// Fills `self.edges` with the pairs of candidates that are in the constraint's relation, each pair once.
    #[inline(always)]
    fn find_edges(&mut self, constraint: PairConstraint) {
        let relation = self.data_graph.relation(constraint.relation);
        let candidates = &self.candidates[..];
        self.intersector.invalidate();
        self.edges.clear();
        for (position, &vertex) in candidates.iter().enumerate().take_while(|_| !self.context.is_cancelled())
        {
            let earlier_neighbors = self.intersector.neighbor_positions(
                self.data_graph,
                relation,
                vertex,
                candidates,
                0..position,
            );
            self.edges.extend(earlier_neighbors.iter().map(|&other| [position as u32, other]));
        }
    }

    /// Numbers the candidates that are not isolated in `self.matrix_rows`, and returns how many there are.
    #[inline(always)]
    fn assign_matrix_rows(&mut self) -> usize {
        self.matrix_rows.clear();
        self.matrix_rows.resize(self.candidates.len(), 0);
        // Mark the endpoints of the edges with 1, then replace each mark by a row number.
        self.edges.as_flattened().iter().for_each(|&position| self.matrix_rows[position as usize] = 1);
        let mut row_count = 0;
        for row in self.matrix_rows.iter_mut().filter(|mark| **mark > 0) {
            *row = row_count as u32;
            row_count += 1;
        }
        row_count
    }

    /// Makes `self.matrix` the adjacency matrix of `self.edges`, or its complement if the constraint forbids them. The
    /// complement also sets the padding bits of each row, which the clique counter ignores.
    #[inline(always)]
    fn fill_matrix(&mut self, row_count: usize, constraint: PairConstraint) -> Result<(), RunError> {
        let row_words = matrix_row_words(row_count);
        let word_count = row_count * row_words;
        if word_count > self.matrix.capacity() {
            require_memory("the matrix of a vertex's neighbours", size_of::<u64>() * word_count)?;
        }
        self.matrix.clear();
        self.matrix.resize(word_count, if constraint.is_required { 0 } else { u64::MAX });
        let mut flip = |u: usize, v: usize| self.matrix[u * row_words + v / 64] ^= 1 << (v % 64);
        if !constraint.is_required {
            // The diagonal must be zero.
            (0..row_count).for_each(|row| flip(row, row));
        }
        for edge in &self.edges {
            let [u, v] = edge.map(|position| self.matrix_rows[position as usize] as usize);
            flip(u, v);
            flip(v, u);
        }
        Ok(())
    }
}
