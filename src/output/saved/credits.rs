//! Parses and adds saved tables of *credits*, for `graphlets merge`. Such a table counts how many matches of a pattern
//! contain each vertex, edge or pair of vertices. A *role* names the vertex or edge of the pattern that it matches.
//!
//! ```text
//! Report::Roles          Report::EdgeRoles      Report::Pairs
//! vertex,role,count      u,v,role,count         u,v,count
//! Bischeri,a,3           1,2,a-b,2              1,2,1
//! ```
//!
//! Only nonzero counts have rows, so the files may list different vertices.

use std::collections::BTreeMap;

use anyhow::Result;
use indexmap::IndexSet;

use super::cells::{RawRow, parse_number, parse_rows};
use super::labels::{SavedLabels, intern};
use crate::api::Report;
use crate::graph::compare_labels;
use crate::matching;
use crate::numeric::exact;
use crate::output::format::Format;
use crate::output::label::strip_formula_guard;

/// The sum of one or more tables of credits.
pub struct SavedCredits {
    /// Which of the three tables this is.
    pub report: Report,
    labels: SavedLabels,
    /// The names of the roles. A table of pairs has one, the empty string.
    role_names: IndexSet<String>,
    /// The count for two vertices (indices into `labels`) and a role (an index into `role_names`). A table with one
    /// vertex per row has that vertex twice.
    counts: BTreeMap<([u32; 2], u32), u128>,
}

impl SavedCredits {
    /// Parses `rows`, which must have the columns of `report`.
    pub fn parse(rows: Vec<RawRow>, report: Report, format: Format) -> Result<Self> {
        let mut saved = Self {
            report,
            labels: SavedLabels::default(),
            role_names: IndexSet::new(),
            counts: BTreeMap::new(),
        };
        let by_value = |a: &str, b: &str| compare_labels(true, a, b);
        let mut previous: Option<[String; 2]> = None;
        let (mut has_descending_pair, mut has_ordered_pairs) = (false, false);
        parse_rows(rows, |cells| {
            let text = |column: usize| strip_formula_guard(&cells[column], format);
            let u = text(0);
            let v = if report == Report::Roles { u } else { text(1) };
            // Rows ascend by label, and so do the two labels of a pair: by value if all labels of the graph are
            // integers, and otherwise by bytes. A numeric descent shows that they sort by bytes.
            let row_descends = previous.as_ref().is_some_and(|[previous_u, previous_v]| {
                by_value(previous_u, u).then(by_value(previous_v, v)).is_gt()
            });
            saved.labels.has_seen_byte_order |= row_descends;
            has_descending_pair |= report == Report::Pairs && by_value(u, v).is_gt();
            has_ordered_pairs |= u > v;
            previous = Some([u.into(), v.into()]);
            let role = if report == Report::Pairs { "" } else { text(cells.len() - 2) };
            saved.add_count([u, v], role, parse_number(&cells[cells.len() - 1])?)
        })?;
        // A table with a descent by value and one by bytes is from `--between`, whose pairs follow the pattern's names.
        saved.labels.has_seen_byte_order |= has_descending_pair && !has_ordered_pairs;
        Ok(saved)
    }

    /// Adds `count` to a row, and fails on overflow. Ignores a zero, which marks the placeholder row of an empty table.
    fn add_count(&mut self, labels: [&str; 2], role: &str, count: u128) -> Result<()> {
        if count == 0 {
            return Ok(());
        }
        let vertices = labels.map(|label| self.labels.intern(label));
        let sum = self.counts.entry((vertices, intern(&mut self.role_names, role))).or_default();
        *sum = exact::add_or_overflow(*sum, count)?;
        Ok(())
    }

    /// Adds the counts of `other`, which must have the same `report`.
    pub fn add(&mut self, other: &Self) -> Result<()> {
        self.labels.has_seen_byte_order |= other.labels.has_seen_byte_order;
        for (&(vertices, role), &count) in &other.counts {
            let labels = vertices.map(|vertex| other.label(vertex));
            self.add_count(labels, &other.role_names[role as usize], count)?;
        }
        Ok(())
    }

    /// Returns the rows as (vertices, role, count), sorted by their labels and then by the role's name. The numbers
    /// refer to [`Self::label`] and [`Self::role_names`].
    pub fn sorted_rows(&self) -> Vec<matching::CreditCount> {
        let by_value = self.labels.sorts_by_value();
        let by_label = |a: u32, b: u32| compare_labels(by_value, self.label(a), self.label(b));
        let mut rows =
            Vec::from_iter(self.counts.iter().map(|(&(vertices, role), &count)| (vertices, role, count)));
        rows.sort_by(|(a, role_a, _), (b, role_b, _)| {
            let by_role = || self.role_names[*role_a as usize].cmp(&self.role_names[*role_b as usize]);
            by_label(a[0], b[0]).then(by_label(a[1], b[1])).then_with(by_role)
        });
        rows
    }

    pub fn label(&self, vertex: u32) -> &str {
        &self.labels.names[vertex as usize]
    }

    pub fn role_names(&self) -> Vec<String> {
        self.role_names.iter().cloned().collect()
    }
}
