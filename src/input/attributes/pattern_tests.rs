//! Evaluates the *tests* of a pattern, such as the `w>=5` in `a>b[w>=5]`, on each edge and vertex of a file.
//!
//! A test has the syntax of `--where`, but drops nothing: its outcome is stored in the graph (`graph/test_results.rs`). An
//! edge or a vertex that lacks a number fails a numeric test, with a warning. Any other text in place of a number is an
//! error.
//!
//! A parameter `cell` maps the index of a requested attribute to its raw text, which is empty if the attribute is absent.

use anyhow::{Result, bail};

use super::condition::FilterCondition;
use super::filter::EdgeFilter;
use crate::diagnostic::message;
use crate::graph::{Graph, PatternTests, TestSet, Vertex};
use crate::input::remarks::Remarks;
use crate::input::text::{counted, is_missing, quoted};

/// The outcome of the tests on one description of a vertex.
#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct VertexOutcome {
    /// The tests for which the vertex has a value.
    has_value: TestSet,
    /// The tests that the vertex passes.
    passed: TestSet,
}

/// The state of testing during one reading of a file. The default has no tests.
#[derive(Default)]
pub struct TestEvaluator {
    tests: PatternTests,
    /// The conditions of each test of the edges.
    pub edge_filters: Vec<EdgeFilter>,
    /// The attribute index and the condition of each test of the vertices.
    vertex_conditions: Vec<(usize, FilterCondition)>,
    /// For each test of the edges, the number of rows that lacked a number.
    rows_without_number: Vec<usize>,
}

impl TestEvaluator {
    /// Creates an evaluator for `tests`, whose parsed conditions are given in the same order.
    pub fn new(
        tests: PatternTests,
        edge_filters: Vec<EdgeFilter>,
        vertex_conditions: Vec<(usize, FilterCondition)>,
    ) -> Self {
        Self { rows_without_number: vec![0; edge_filters.len()], tests, edge_filters, vertex_conditions }
    }

    pub fn is_empty(&self) -> bool {
        self.tests.is_empty()
    }

    /// The read-only fast path of [`Self::test_edge`]. Returns `None` if the row needs that method.
    #[inline]
    pub fn try_test_edge<'a>(&self, cell: impl Fn(usize) -> &'a [u8]) -> Option<TestSet> {
        let mut passed = 0;
        for (index, filter) in self.edge_filters.iter().enumerate() {
            if filter.needs_to_observe(&cell) {
                return None;
            }
            passed |= TestSet::from(filter.passes(&cell).ok()?) << index;
        }
        Some(passed)
    }

    /// Returns the tests that one row of an edge passes. Fails if it has other text where a test needs a number.
    pub fn test_edge<'a>(&mut self, cell: impl Fn(usize) -> &'a [u8]) -> Result<TestSet> {
        let mut passed = 0;
        for (index, filter) in self.edge_filters.iter_mut().enumerate() {
            filter.observe(&cell);
            match filter.passes(&cell) {
                Ok(passes) => passed |= TestSet::from(passes) << index,
                Err(attribute) if is_missing(cell(attribute)) => self.rows_without_number[index] += 1,
                Err(attribute) => reject(
                    &self.tests.of_edges[index],
                    filter.needed_type(attribute, cell(attribute)),
                    cell(attribute),
                )?,
            }
        }
        Ok(passed)
    }

    /// Tests one description of a vertex. Fails if it has other text where a test needs a number.
    pub fn test_vertex<'a>(&self, cell: impl Fn(usize) -> &'a [u8]) -> Result<VertexOutcome> {
        let mut outcome = VertexOutcome::default();
        for (index, (attribute, condition)) in self.vertex_conditions.iter().enumerate() {
            let text = cell(*attribute);
            match condition.passes(text) {
                _ if text.is_empty() => {}
                Some(passes) => {
                    outcome.has_value |= 1 << index;
                    outcome.passed |= TestSet::from(passes) << index;
                }
                None if is_missing(text) => {}
                None => reject(&self.tests.of_vertices[index..=index], condition.needed_type(), text)?,
            }
        }
        Ok(outcome)
    }

    /// Adds the warnings about the rows of the whole file to `remarks`.
    pub fn report(&self, remarks: &mut Remarks) {
        for (index, filter) in self.edge_filters.iter().enumerate() {
            filter.report(remarks);
            if self.rows_without_number[index] > 0 {
                remarks.caution(message!(
                    "the test {test} fails for {rows} without a number",
                    test = bracketed(&self.tests.of_edges[index]),
                    rows = counted(self.rows_without_number[index], "edge"),
                ));
            }
        }
    }

    /// Stores the outcome of the tests in `graph`. `side_attribute` is the index of the attribute `side`, if the sides of
    /// a bipartite graph stand in for it.
    pub fn apply(
        &self,
        graph: &mut Graph,
        by_pair: impl Iterator<Item = ([Vertex; 2], TestSet)>,
        by_vertex: impl Iterator<Item = (Vertex, VertexOutcome)>,
        side_attribute: Option<usize>,
        remarks: &mut Remarks,
    ) {
        let mut outcomes = vec![VertexOutcome::default(); graph.stored_count()];
        for (vertex, outcome) in by_vertex {
            outcomes[vertex as usize].has_value |= outcome.has_value;
            outcomes[vertex as usize].passed |= outcome.passed;
        }
        for (index, (attribute, condition)) in self.vertex_conditions.iter().enumerate() {
            let mut without_number = 0;
            for (vertex, outcome) in (0..).zip(&mut outcomes).filter(|(_, it)| it.has_value >> index & 1 == 0)
            {
                let side: &[u8] = if graph.is_on_second_side(vertex) { b"2" } else { b"1" };
                match condition.passes(if side_attribute == Some(*attribute) { side } else { b"" }) {
                    Some(passes) => outcome.passed |= TestSet::from(passes) << index,
                    None => without_number += usize::from(graph.degree(vertex) > 0),
                }
            }
            if without_number > 0 {
                remarks.caution(message!(
                    "the test {test} fails for {without_number} of the vertices, which have no number",
                    test = bracketed(&self.tests.of_vertices[index..=index]),
                    without_number,
                ));
            }
        }
        graph.set_test_results(
            self.tests.clone(),
            outcomes.iter().map(|outcome| outcome.passed).collect(),
            by_pair,
        );
    }
}

fn reject(conditions: &[String], needed_type: &str, text: &[u8]) -> Result<()> {
    bail!("the test {} needs a {needed_type}, but finds {}", bracketed(conditions), quoted(text))
}

/// Formats `conditions` for a message, as they stand in a pattern.
fn bracketed(conditions: &[String]) -> String {
    quoted(format!("[{}]", conditions.join("][")))
}
