//! Parses and adds saved tables of orbits, for `graphlets merge`. Such a table counts how often each vertex, or each
//! edge, lies in each *orbit*: a position in a small shape, by its customary number.
//!
//! ```text
//! vertex,o0,o1,o2,o3        u,v,e0,e1,...
//! Albizzi,2,5,2,0           1,2,0,1,...
//! ```
//!
//! Every shard (part) of a job has a row for every vertex or edge, in the same order. So tables are added row by row.

use anyhow::{Result, ensure};

use super::cells::{RawRow, parse_number, parse_rows};
use crate::numeric::exact;
use crate::output::format::Format;
use crate::output::label::strip_formula_guard;
use crate::output::schema::{OrbitLayout, orbit_columns};
use crate::shape::{LARGEST_IN_ATLAS, edge_orbit_count, orbit_count};

/// The values of k for which a table of edge orbits can be written. A table for k has the orbits of all shapes of up to
/// k vertices. Tables of vertex orbits exist for k from 2 to [`LARGEST_IN_ATLAS`], which is 5.
const EDGE_ORBIT_SIZES: [usize; 2] = [4, 5];

/// The label of a vertex or the two of an edge, and its count for each orbit.
pub struct SavedOrbitRow {
    pub labels: Vec<String>,
    pub counts: Vec<u128>,
}

/// The sum of one or more tables of orbits.
pub struct SavedOrbits {
    pub layout: OrbitLayout,
    pub rows: Vec<SavedOrbitRow>,
}

impl SavedOrbits {
    /// Returns the layout of the table of orbits that has exactly these `columns`, if there is one.
    pub fn detect_layout(columns: &[String]) -> Option<OrbitLayout> {
        let vertex_layouts =
            (2..=LARGEST_IN_ATLAS).map(|k| OrbitLayout { label_count: 1, orbit_count: orbit_count(k) });
        let edge_layouts =
            EDGE_ORBIT_SIZES.map(|k| OrbitLayout { label_count: 2, orbit_count: edge_orbit_count(k) });
        vertex_layouts.chain(edge_layouts).find(|&layout| columns == orbit_columns(layout))
    }

    /// Parses `rows`, which must have the cells of `layout`. `is_stamped` says whether the table had a `stamp` column.
    pub fn parse(
        mut rows: Vec<RawRow>,
        layout: OrbitLayout,
        is_stamped: bool,
        format: Format,
    ) -> Result<Self> {
        if is_stamped {
            // An empty table holds its stamp in a placeholder row without labels.
            rows.retain(|row| !row.cells[0].is_empty());
        }
        let rows = parse_rows(rows, |cells| {
            let (labels, counts) = cells.split_at(layout.label_count);
            Ok(SavedOrbitRow {
                labels: labels.iter().map(|cell| strip_formula_guard(cell, format).to_owned()).collect(),
                counts: counts.iter().map(|cell| parse_number(cell)).collect::<Result<_>>()?,
            })
        })?;
        Ok(Self { layout, rows })
    }

    /// Adds the counts of `other`, which must have the same layout. Fails if its labels differ, or on overflow.
    pub fn add(&mut self, other: &Self) -> Result<()> {
        ensure!(
            self.rows.iter().map(|row| &row.labels).eq(other.rows.iter().map(|row| &row.labels)),
            "its {} rows are not the {} of the files before it; is it cut off, or from another graph?",
            other.rows.len(),
            self.rows.len()
        );
        for (row, other_row) in self.rows.iter_mut().zip(&other.rows) {
            for (sum, &count) in row.counts.iter_mut().zip(&other_row.counts) {
                *sum = exact::add_or_overflow(*sum, count)?;
            }
        }
        Ok(())
    }
}
