//! Extends the codes of edges and vertices by what `--split` and the tests of a pattern need.
//!
//! The graph builder stores one `u32` *code* for each row of the file. Normally that is the *plain code*, which holds the
//! colours and the sides. If there are tests or `--split`, the plain code becomes one field of a *tag*, the tags are
//! interned, and the builder stores the index of the tag. The bit [`DROPPED`] keeps its meaning in either kind of code.

use anyhow::{Result, bail};
use indexmap::IndexSet;

use super::colors::ColorSource;
use super::pattern_tests::VertexOutcome;
use crate::graph::{CodedInput, DROPPED, EdgeCode, TestSet};
use crate::input::text::{decoded, quoted};

type InternTable<T> = IndexSet<T, foldhash::fast::RandomState>;

/// The name of the graph of the rows that have no value for `--split`.
const MISSING_VALUE_NAME: &[u8] = b"?";

/// What is known about one row of an edge.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct EdgeTag {
    plain_code: EdgeCode,
    pub passed: TestSet,
    /// The index of the row's value for `--split`, or 0.
    pub snapshot: u32,
}

/// The tags of one reading of a file. The default is inactive, and leaves every plain code as it is.
#[derive(Default)]
pub struct Tags {
    is_active: bool,
    /// The attribute of `--split`.
    split: Option<ColorSource>,
    split_values: InternTable<Box<[u8]>>,
    of_edges: InternTable<EdgeTag>,
    /// The plain code and the outcome of the tests. The tag with the code `i` is at index `i - 1`.
    of_vertices: InternTable<(u32, VertexOutcome)>,
}

impl Tags {
    pub fn new(has_tests: bool, split: Option<ColorSource>) -> Self {
        Self { is_active: has_tests || split.is_some(), split, ..Self::default() }
    }

    #[inline]
    pub fn is_active(&self) -> bool {
        self.is_active
    }

    pub fn has_split(&self) -> bool {
        self.split.is_some()
    }

    /// Returns the value for `--split` in the row with these cells, which is empty without that option. Returns `None` if
    /// the value is a function of a cell that is no number.
    pub fn split_value<'a>(&self, cell: impl Fn(usize) -> &'a [u8]) -> Option<&'a [u8]> {
        let Some(ColorSource { index, expression }) = &self.split else { return Some(b"") };
        if cell(*index).is_empty() { Some(MISSING_VALUE_NAME) } else { expression.evaluate(cell(*index)) }
    }

    /// The read-only fast path of [`Self::edge_code`]. Returns `None` if the tag is new.
    pub fn find_edge_code<'a>(
        &self,
        plain_code: EdgeCode,
        passed: TestSet,
        cell: impl Fn(usize) -> &'a [u8],
    ) -> Option<EdgeCode> {
        let snapshot = self.split_values.get_index_of(self.split_value(cell)?)? as u32;
        let index = self.of_edges.get_index_of(&EdgeTag { plain_code, passed, snapshot })?;
        Some(index as EdgeCode | plain_code & DROPPED)
    }

    /// Returns the code that the builder stores for a row.
    pub fn edge_code<'a>(
        &mut self,
        plain_code: EdgeCode,
        passed: TestSet,
        cell: impl Fn(usize) -> &'a [u8],
    ) -> Result<EdgeCode> {
        if !self.is_active {
            return Ok(plain_code);
        }
        let Some(value) = self.split_value(&cell) else {
            let text = self.split.as_ref().map_or(&[][..], |source| cell(source.index));
            bail!("the value to split by is {}, which is no number", quoted(text));
        };
        let known = self.split_values.get_index_of(value);
        let snapshot = known.unwrap_or_else(|| self.split_values.insert_full(value.into()).0) as u32;
        let (index, _) = self.of_edges.insert_full(EdgeTag { plain_code, passed, snapshot });
        Ok(index as EdgeCode | plain_code & DROPPED)
    }

    /// Returns the code that the builder stores for a vertex, which is 0 if nothing is known about it.
    pub fn vertex_code(&mut self, plain_code: u32, outcome: VertexOutcome) -> u32 {
        if !self.is_active || (plain_code, outcome) == Default::default() {
            return plain_code;
        }
        1 + self.of_vertices.insert_full((plain_code, outcome)).0 as u32
    }

    pub fn edge_tag(&self, code: EdgeCode) -> EdgeTag {
        self.of_edges[(code & !DROPPED) as usize]
    }

    pub fn vertex_outcome(&self, code: u32) -> VertexOutcome {
        self.of_vertices[code as usize - 1].1
    }

    /// Returns the value for `--split` that has this index.
    pub fn snapshot_name(&self, snapshot: u32) -> String {
        decoded(&self.split_values[snapshot as usize]).into_owned()
    }

    /// Replaces the codes in `coded` by plain ones.
    pub fn make_plain(&self, coded: &mut CodedInput) {
        if self.is_active {
            coded.pairs.iter_mut().for_each(|(_, code)| *code = self.edge_tag(*code).plain_code);
            coded
                .vertex_codes
                .iter_mut()
                .for_each(|(_, code)| *code = self.of_vertices[*code as usize - 1].0);
        }
    }
}
