//! Parses and adds saved tables of roles, for `graphlets merge`. Such a table counts how often each vertex has each
//! *role* (position, up to automorphism) in each *shape* (isomorphism class of graphlets). A role is numbered by the
//! least vertex of the shape that has it.
//!
//! ```text
//! vertex,k,shape,role,count,edges        (the columns of any colours follow)
//! 4,3,Bo,1,2,0-1 0-2
//! ```
//!
//! Only nonzero counts have rows, so the files may list different vertices and shapes.

use anyhow::{Result, ensure};
use foldhash::HashMap;
use indexmap::IndexSet;

use super::cells::{RawRow, parse_number, parse_rows, parse_shape};
use super::labels::SavedLabels;
use crate::api::{Legend, NamedShape};
use crate::count::{Role, RoleTable};
use crate::graph::compare_labels;
use crate::numeric::exact;
use crate::output::colors::HasColors;
use crate::output::format::Format;
use crate::output::label::strip_formula_guard;
use crate::output::schema::ROLE_COLUMNS;
use crate::output::shape_interner::ShapeInterner;

// The indices of the columns that are read. `k` and `edges` follow from the shape.
const VERTEX: usize = 0;
const SHAPE: usize = 2;
const ROLE: usize = 3;
const COUNT: usize = 4;

/// Identifies a row of the merged table.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct RoleKey {
    /// An index into the labels.
    vertex: u32,
    /// An index into the shapes.
    shape: u32,
    role: u8,
}

/// The sum of one or more tables of roles.
#[derive(Default)]
pub struct SavedRoles {
    /// Whether the shapes are directed. The columns do not show this, so it is `None` until a shape has been read.
    is_directed: Option<bool>,
    pub has_colors: HasColors,
    labels: SavedLabels,
    shapes: ShapeInterner,
    counts: HashMap<RoleKey, u128>,
}

impl SavedRoles {
    /// Parses `rows`, which must have the cells of [`ROLE_COLUMNS`] and of the colour columns in `has_colors`.
    pub fn parse(rows: Vec<RawRow>, has_colors: HasColors, format: Format) -> Result<Self> {
        let mut saved = Self { has_colors, ..Self::default() };
        // Many rows repeat a shape, role and colours. This maps those cells to the shape's index, so that each
        // combination is parsed and validated once.
        let mut shape_cache = HashMap::default();
        parse_rows(rows, |cells| {
            let role: u8 = parse_number(&cells[ROLE])?;
            let count: u128 = parse_number(&cells[COUNT])?;
            if count == 0 {
                // The placeholder row of an empty table.
                return Ok(());
            }
            let cache_key = [&cells[SHAPE..=ROLE], &cells[ROLE_COLUMNS.len()..]].concat();
            let shape_index = match shape_cache.get(&cache_key) {
                Some(&index) => index,
                None => {
                    let (shape, colors) = parse_shape(&cells[SHAPE], cells, has_colors, format)?;
                    ensure!(usize::from(role) < shape.vertex_count(), "the shape {shape} has no role {role}");
                    let index = saved.intern_shape((shape, colors))?;
                    shape_cache.insert(cache_key, index);
                    index
                }
            };
            saved.add_count(strip_formula_guard(&cells[VERTEX], format), shape_index, role, count)
        })?;
        // The rows ascend by label: by value if all labels of the graph are integers, and otherwise by bytes. `names`
        // is in order of first appearance, so if it does not ascend by value (the `true`), the order is by bytes.
        saved.labels.has_seen_byte_order =
            !saved.labels.names.iter().is_sorted_by(|a, b| compare_labels(true, a, b).is_lt());
        Ok(saved)
    }

    /// Returns the index of a shape. Fails if it is directed and the earlier ones are not, or the reverse.
    fn intern_shape(&mut self, (shape, colors): NamedShape) -> Result<u32> {
        let is_directed = *self.is_directed.get_or_insert(shape.is_directed());
        ensure!(is_directed == shape.is_directed(), "directed roles and undirected ones cannot be added");
        Ok(self.shapes.intern((shape, colors)) as u32)
    }

    /// Adds `count` to a row, and fails on overflow.
    fn add_count(&mut self, label: &str, shape: u32, role: u8, count: u128) -> Result<()> {
        let vertex = self.labels.intern(label);
        let sum = self.counts.entry(RoleKey { vertex, shape, role }).or_default();
        *sum = exact::add_or_overflow(*sum, count)?;
        Ok(())
    }

    /// Adds the counts of `other`, which must have the same colour columns.
    pub fn add(&mut self, other: &Self) -> Result<()> {
        self.labels.has_seen_byte_order |= other.labels.has_seen_byte_order;
        // For each shape index of `other`, the index of that shape here.
        let mut shape_indices = Vec::new();
        for index in 0..other.shapes.shape_count() {
            shape_indices.push(self.intern_shape(other.shapes.get(index, other.has_colors))?);
        }
        for (&RoleKey { vertex, shape, role }, &count) in &other.counts {
            self.add_count(&other.labels.names[vertex as usize], shape_indices[shape as usize], role, count)?;
        }
        Ok(())
    }

    /// Returns the merged table in output order, the label of each of its vertices, and the legend of its colours.
    pub fn to_roles(&self) -> Result<(RoleTable, Vec<&str>, Legend)> {
        let (colored_shapes, legend) =
            self.shapes.to_colored_shapes(self.is_directed == Some(true), self.has_colors)?;

        // Renumber the vertices in the order of their labels.
        let by_value = self.labels.sorts_by_value();
        let mut sorted_labels = IndexSet::<&str>::from_iter(self.labels.names.iter().map(String::as_str));
        sorted_labels.sort_unstable_by(|a, b| compare_labels(by_value, a, b));
        let ranks = Vec::from_iter(
            self.labels.names.iter().filter_map(|label| sorted_labels.get_index_of(&label[..])),
        );

        let mut roles = IndexSet::<Role>::new();
        let mut cells = Vec::with_capacity(self.counts.len());
        for (&RoleKey { vertex, shape, role }, &count) in &self.counts {
            let (role_index, _) =
                roles.insert_full(Role { colored_shape: colored_shapes[shape as usize], number: role });
            cells.push((ranks[vertex as usize] as u32, role_index as u32, count));
        }
        // Summing a single table sorts its roles and its rows.
        let table = RoleTable::sum(vec![RoleTable { roles: roles.into_iter().collect(), cells }])?;
        Ok((table, sorted_labels.into_iter().collect(), legend))
    }
}
