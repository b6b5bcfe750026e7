//! Turns the entries of a Matrix Market matrix into edges, for the readers of both its layouts.
//!
//! Rows and columns count from 1, and an entry's value becomes the edge's attribute `weight`. In a square matrix, entry
//! (i, j) is the edge from i to j. A rectangular matrix, or any under `--bipartite`, has two *sides*: its columns are
//! other vertices than its rows, and are numbered after them. With 3 rows, entry (1, 2) is then the edge from 1 to 5.
//!
//! Values stay text until they are needed, because most runs use none. `any_requested` says whether an option such as
//! `--where` refers to an edge attribute.

use anyhow::Result;

use super::matrix_type::MatrixType;
use crate::diagnostic::message;
use crate::input::attributes::AttributeOwner;
use crate::input::collector::Collector;
use crate::input::text::parse_number;

/// Adds the entries of one matrix to a `Collector`, which gathers the graph.
pub struct EntryConverter {
    /// Added to a column to get its vertex: the number of rows if there are two sides, and otherwise 0.
    pub column_offset: u32,
    /// Whether each entry (i, j) also stands for an entry (j, i) that the file leaves out.
    stores_one_triangle: bool,
    is_skew_symmetric: bool,
    /// Whether some weight has lost a non-zero imaginary part.
    has_dropped_imaginary_part: bool,
}

impl EntryConverter {
    /// Declares the vertices of a matrix of this size. Fails if they exceed the limit on vertices, so afterwards every
    /// row and column fits in a `u32`.
    pub fn new(matrix_type: MatrixType, rows: u64, columns: u64, collector: &mut Collector) -> Result<Self> {
        let column_offset = if rows == columns && !collector.is_bipartite { 0 } else { rows };
        collector.builder.declare_numbers(1, column_offset.saturating_add(columns))?;
        if collector.values.any_requested(AttributeOwner::Edge) {
            // Weights are numbers, so `1` and `1.0` are one colour.
            let slot = collector.values.register(AttributeOwner::Edge, b"weight");
            collector.values.declare_numeric(AttributeOwner::Edge, slot);
        }
        Ok(Self {
            column_offset: column_offset as u32,
            stores_one_triangle: matrix_type.stores_one_triangle && rows == columns,
            is_skew_symmetric: matrix_type.is_skew_symmetric,
            has_dropped_imaginary_part: false,
        })
    }

    /// Adds the entry at `position`, a `[row, column]` from 1, which the caller must have checked to be within the
    /// matrix. `real` is `None` if the entry has no value.
    ///
    /// The weight of a complex entry is its modulus if the user asks only for `abs(weight)`, and otherwise its real
    /// part.
    #[inline]
    pub fn add_entry(
        &mut self,
        position: [u32; 2],
        real: Option<&[u8]>,
        imaginary: Option<&[u8]>,
        collector: &mut Collector,
    ) -> Result<()> {
        let Some(imaginary) =
            imaginary.filter(|part| collector.values.any_requested(AttributeOwner::Edge) && !is_zero(part))
        else {
            return self.add_edges(position, real, collector);
        };
        let parts = real
            .and_then(parse_number)
            .zip(parse_number(imaginary))
            .filter(|_| collector.values.needs_only_absolute_values());
        let modulus = parts.map(|(real, imaginary)| real.hypot(imaginary).to_string());
        self.has_dropped_imaginary_part |= modulus.is_none();
        self.add_edges(position, modulus.as_ref().map(String::as_bytes).or(real), collector)
    }

    /// Records what applies to the matrix as a whole. Call this after the last entry.
    pub fn finish(self, collector: &mut Collector) {
        let are_edges_undirected = self.stores_one_triangle && !self.needs_mirror_edges(collector);
        collector.set_all_edges_undirected(are_edges_undirected);
        if self.has_dropped_imaginary_part {
            collector.remarks.warn(message!(
                "the weights are complex, and only their real parts were used; abs(weight) is the size of the whole"
            ));
        }
        if self.column_offset > 0 {
            collector.set_numbered_second_side(self.column_offset.into());
        }
    }

    /// Returns whether the omitted entry (j, i) needs an edge of its own. Usually it is enough to mark the edge of
    /// (i, j) as undirected. But with two sides it joins other vertices, and in a skew-symmetric matrix it has another
    /// weight, which matters if weights are used.
    fn needs_mirror_edges(&self, collector: &Collector) -> bool {
        self.stores_one_triangle
            && (self.column_offset > 0
                || (self.is_skew_symmetric && collector.values.any_requested(AttributeOwner::Edge)))
    }

    /// Adds the edge of one entry, and that of its mirror image if needed.
    #[inline]
    fn add_edges(
        &self,
        [row, column]: [u32; 2],
        weight: Option<&[u8]>,
        collector: &mut Collector,
    ) -> Result<()> {
        collector.add_numbered_edge(row, self.column_offset + column)?;
        collector.set_edge_attributes([("weight", weight)])?;
        if self.needs_mirror_edges(collector) && row != column {
            let negated = weight.filter(|_| self.is_skew_symmetric).map(|weight| match weight {
                [b'-', magnitude @ ..] => magnitude.to_vec(),
                [b'+', magnitude @ ..] | magnitude => [b"-", magnitude].concat(),
            });
            collector.add_numbered_edge(column, self.column_offset + row)?;
            collector.set_edge_attributes([("weight", negated.as_deref().or(weight))])?;
        }
        Ok(())
    }
}

/// Returns whether `number` spells zero, as `0` and `-0.0e5` do. It checks the digits before any exponent, without
/// parsing. So some text that is no number, such as `-` or `e`, passes too.
#[inline]
pub fn is_zero(number: &[u8]) -> bool {
    number
        .iter()
        .take_while(|byte| !matches!(byte, b'e' | b'E'))
        .all(|byte| matches!(byte, b'0' | b'.' | b'+' | b'-'))
}
