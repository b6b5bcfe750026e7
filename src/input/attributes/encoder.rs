//! Reduces the attributes of one row of an edge to its *code*, the `u32` that the graph builder stores for it.

use anyhow::Result;

use super::colors::ColorAssigner;
use super::pattern_tests::TestEvaluator;
use super::tags::Tags;
use crate::graph::{EdgeCode, TestSet};

/// The parts that make the final code of a row, once it is known whether the row is kept.
#[derive(Default)]
pub struct EdgeEncoder {
    pub colors: ColorAssigner,
    pub tests: TestEvaluator,
    pub tags: Tags,
}

impl EdgeEncoder {
    /// Returns the code of a row that has `passed` these tests of a pattern. `cell` returns the raw text of the
    /// attribute with a given index, and `is_kept` says that the row passes `--where`.
    pub fn encode<'a>(
        &mut self,
        cell: impl Fn(usize) -> &'a [u8],
        is_kept: bool,
        passed: TestSet,
    ) -> Result<EdgeCode> {
        let plain_code = self.colors.edge_code(&cell, is_kept)?;
        self.tags.edge_code(plain_code, passed, cell)
    }
}
