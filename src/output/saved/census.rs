//! Parses and adds saved censuses, for `graphlets merge`. A *census* counts the graphlets of each size k and *shape*
//! (isomorphism class). `share` is a count's fraction of the total for its k.
//!
//! ```text
//! k,shape,count,share,edges,przulj,name        (directions and colours add columns)
//! 3,Bo,393,0.89726,0-1 0-2,G1,path
//! 3,Bw,45,0.10274,0-1 0-2 1-2,G2,triangle
//! ```
//!
//! Only the sizes, shapes, colours and counts are kept. The other columns are computed anew for the merged table.

use std::collections::BTreeMap;

use anyhow::{Result, ensure};

use super::cells::{RawRow, parse_number, parse_rows, parse_shape};
use crate::api::{self, NamedShape};
use crate::count::CensusTable;
use crate::numeric::exact;
use crate::output::colors::HasColors;
use crate::output::format::Format;
use crate::output::schema::round_for_table;
use crate::output::shape_interner::ShapeInterner;

// The indices of the columns that are read.
const K: usize = 0;
const SHAPE: usize = 1;
const COUNT: usize = 2;
const SHARE: usize = 3;

/// One parsed row of a file.
struct SavedCensusRow {
    k: usize,
    named_shape: NamedShape,
    count: u128,
    /// NaN if the cell is not a number.
    share: f64,
}

/// The sum of one or more censuses.
pub struct SavedCensus {
    pub is_directed: bool,
    pub has_colors: HasColors,
    shapes: ShapeInterner,
    /// The count for each k and index into `shapes`.
    counts: BTreeMap<(usize, usize), u128>,
    /// Whether every shape so far has k vertices. The columns do not say whether k counts vertices or edges, so this
    /// and the next field keep the two kinds of census from being mixed.
    k_can_be_vertices: bool,
    /// Whether every shape so far has k edges.
    k_can_be_edges: bool,
}

impl SavedCensus {
    /// Parses `rows`, which must have the cells of an exact census and of the colour columns in `has_colors`.
    pub fn parse(
        rows: Vec<RawRow>,
        is_directed: bool,
        has_colors: HasColors,
        format: Format,
    ) -> Result<Self> {
        let rows = parse_rows(rows, |cells| {
            let k: usize = parse_number(&cells[K])?;
            let count: u128 = parse_number(&cells[COUNT])?;
            // The placeholder row of an empty census has the count 0, and its colour cells are empty.
            let row_colors = if count > 0 { has_colors } else { HasColors::NONE };
            // `parse_shape` takes the colours from the last cells of the row.
            let (shape, colors) = parse_shape(&cells[SHAPE], cells, row_colors, format)?;
            ensure!(
                shape.is_directed() == is_directed,
                "{:?} is not a shape as graphlets writes it",
                cells[SHAPE]
            );
            let share = cells[SHARE].parse().unwrap_or(f64::NAN);
            Ok(SavedCensusRow { k, named_shape: (shape, colors), count, share })
        })?;
        let mut totals = BTreeMap::<usize, u128>::new();
        for row in &rows {
            let total = totals.entry(row.k).or_default();
            *total = exact::add_or_overflow(*total, row.count)?;
        }
        let mut census = Self {
            is_directed,
            has_colors,
            shapes: ShapeInterner::default(),
            counts: BTreeMap::new(),
            k_can_be_vertices: true,
            k_can_be_edges: true,
        };
        for SavedCensusRow { k, named_shape, count, share } in rows {
            let (shape, _) = named_shape;
            census.add_count(k, named_shape, count)?;
            // The shares act as a checksum: they stop matching if rows with more than a negligible count are lost.
            ensure!(
                share == round_for_table(count as f64 / totals[&k].max(1) as f64),
                "the share of {shape} does not fit the counts; is the file cut off? Run its shard again"
            );
        }
        Ok(census)
    }

    /// Adds `count` to a row, and ignores a zero. Fails on overflow, or if the shape is of the other kind of census.
    fn add_count(&mut self, k: usize, (shape, colors): NamedShape, count: u128) -> Result<()> {
        if count == 0 {
            return Ok(());
        }
        self.k_can_be_vertices &= shape.vertex_count() == k;
        self.k_can_be_edges &= shape.small_graph().edge_count() == k;
        ensure!(
            self.k_can_be_vertices || self.k_can_be_edges,
            "a census of vertex graphlets and one of edge graphlets cannot be added"
        );
        let shape_index = self.shapes.intern((shape, colors));
        let sum = self.counts.entry((k, shape_index)).or_default();
        *sum = exact::add_or_overflow(*sum, count)?;
        Ok(())
    }

    /// Returns whether both censuses have rows, but no size k in common.
    pub fn has_disjoint_sizes(&self, other: &Self) -> bool {
        let has_size = |k: usize| self.counts.range((k, 0)..=(k, usize::MAX)).next().is_some();
        !self.counts.is_empty() && !other.counts.is_empty() && !other.counts.keys().any(|&(k, _)| has_size(k))
    }

    /// Adds the counts of `other`, which must have the same columns.
    pub fn add(&mut self, other: &Self) -> Result<()> {
        for (&(k, shape_index), &count) in &other.counts {
            self.add_count(k, other.shapes.get(shape_index, self.has_colors), count)?;
        }
        Ok(())
    }

    /// Replaces each count by its remainder modulo `modulus`, which must not be zero.
    pub fn reduce(&mut self, modulus: u128) {
        self.counts.values_mut().for_each(|count| *count %= modulus);
    }

    /// Returns the merged census.
    pub fn to_census(&self) -> Result<api::Census> {
        let (colored_shapes, legend) = self.shapes.to_colored_shapes(self.is_directed, self.has_colors)?;
        let mut by_size = BTreeMap::<usize, CensusTable>::new();
        for (&(k, shape_index), &count) in &self.counts {
            by_size.entry(k).or_default().add(colored_shapes[shape_index], count)?;
        }
        Ok(api::Census::new(by_size.into_iter().collect(), legend))
    }
}
