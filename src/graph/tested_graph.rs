//! Stores in a [`Graph`] which of its edges and vertices pass the tests of a pattern, and looks that up for the matcher.

use std::sync::Arc;

use indexmap::IndexSet;

use super::colors::{Color, Colors};
use super::direction::OUTWARD;
use super::ids::Vertex;
use super::marks::Marks;
use super::simple_graph::Graph;
use super::test_results::{ArcClass, PatternTests, TestResults, TestSet};

impl Graph {
    pub fn test_results(&self) -> Option<&TestResults> {
        self.test_results.as_deref()
    }

    /// Records the outcome of `tests`. `by_vertex` has an entry for each stored vertex. `by_pair` may repeat an edge or an
    /// arc, which then passes the tests of all its mentions. Pairs that are not in the graph are ignored.
    pub fn set_test_results(
        &mut self,
        tests: PatternTests,
        by_vertex: Vec<TestSet>,
        by_pair: impl Iterator<Item = ([Vertex; 2], TestSet)>,
    ) {
        let mut by_entry = vec![0; self.csr.entries.len()];
        for ([u, v], passed) in by_pair.filter(|&(_, passed)| passed != 0) {
            let Some(entry) = self.entry_index(u, v) else { continue };
            match self.directions() {
                Some(directions) if directions[entry] & OUTWARD == 0 => continue,
                Some(_) => {}
                None => self.entry_index(v, u).into_iter().for_each(|reverse| by_entry[reverse] |= passed),
            }
            by_entry[entry] |= passed;
        }
        self.test_results = Some(Arc::new(TestResults { tests, by_vertex, by_entry }));
    }

    /// Returns the tests that the edge, or the arc from `u` to `v`, passes.
    pub fn tests_passed_by_pair(&self, [u, v]: [Vertex; 2]) -> TestSet {
        self.test_results().zip(self.entry_index(u, v)).map_or(0, |(results, entry)| results.by_entry[entry])
    }

    /// Returns marks whose edge colours are indices into the returned classes of arcs. Unless the marks are `directed`, an
    /// edge passes the tests of both its arcs. Unless they are `colored`, every class has the colour 0.
    ///
    /// Returns `None` if there are more classes than a [`Color`] can number.
    pub fn marks_with_tests(&self, directed: bool, colored: bool) -> Option<(Marks, Vec<ArcClass>)> {
        let by_entry = &self.test_results()?.by_entry;
        let colors = if colored { &self.colors.entries[..] } else { &[] };
        let mut classes = IndexSet::<ArcClass, foldhash::fast::RandomState>::default();
        let mut entries = Vec::with_capacity(by_entry.len());
        for u in self.vertices() {
            for (entry, &v) in self.csr.entry_range(u).zip(self.neighbors(u)) {
                let passed_back = if directed { 0 } else { self.tests_passed_by_pair([v, u]) };
                let class = (colors.get(entry).copied().unwrap_or(0), by_entry[entry] | passed_back);
                entries.push(Color::try_from(classes.insert_full(class).0).ok()?);
            }
        }
        let directions = self.directions().filter(|_| directed);
        let marks = Marks::new(&self.csr, directions, &Colors { entries, ..Colors::default() });
        Some((marks, classes.into_iter().collect()))
    }
}
