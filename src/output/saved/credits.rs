//! Saved tables of the vertices, edges and pairs that a pattern's matches hold.

use std::collections::BTreeMap;

use anyhow::Result;
use indexmap::IndexSet;

use super::cells::{Row, each_row, number};
use crate::api::Report;
use crate::graph::{compare_labels, is_plain_integer};
use crate::matching;
use crate::numeric::exact::add;
use crate::output::format::Format;
use crate::output::label;

pub struct SavedCredits {
    pub report: Report,
    labels: IndexSet<String>,
    roles: IndexSet<String>,
    /// Whether some file shows that the graph's labels ascend by their bytes.
    is_by_bytes: bool,
    /// By the places of the labels and of the role.
    counts: BTreeMap<([u32; 2], u32), u128>,
}

fn place(known: &mut IndexSet<String>, text: &str) -> u32 {
    known.get_index_of(text).unwrap_or_else(|| known.insert_full(text.into()).0) as u32
}

impl SavedCredits {
    pub fn parse(rows: Vec<Row>, report: Report, format: Format) -> Result<Self> {
        let (labels, roles) = (IndexSet::new(), IndexSet::new());
        let mut saved = Self { report, labels, roles, is_by_bytes: false, counts: BTreeMap::new() };
        let mut before: Option<[String; 2]> = None;
        each_row(rows, |cells| {
            let text =
                |nth: usize| if format == Format::Csv { label::from_csv(&cells[nth]) } else { &cells[nth] };
            let ends = [text(0), text(usize::from(report != Report::Roles))];
            let descends = |[u, v]: &[String; 2]| {
                compare_labels(true, u, ends[0]).then(compare_labels(true, v, ends[1])).is_gt()
            };
            let is_turned = report == Report::Pairs && compare_labels(true, ends[0], ends[1]).is_gt();
            saved.is_by_bytes |= is_turned || before.as_ref().is_some_and(descends);
            before = Some(ends.map(String::from));
            let role = if report == Report::Pairs { "" } else { text(cells.len() - 2) };
            saved.count(ends, role, number(&cells[cells.len() - 1])?)
        })?;
        Ok(saved)
    }

    fn count(&mut self, ends: [&str; 2], role: &str, count: u128) -> Result<()> {
        if count == 0 {
            return Ok(());
        }
        let key = (ends.map(|end| place(&mut self.labels, end)), place(&mut self.roles, role));
        let sum = self.counts.entry(key).or_default();
        add(*sum, count).map(|more| *sum = more)
    }

    pub fn add(&mut self, other: &Self) -> Result<()> {
        self.is_by_bytes |= other.is_by_bytes;
        other.counts.iter().try_for_each(|(&(ends, role), &count)| {
            self.count(ends.map(|end| &other.labels[end as usize][..]), &other.roles[role as usize], count)
        })
    }

    /// The rows in their order, with the labels and the roles that their numbers stand for.
    pub fn table(&self) -> (Vec<matching::Row>, &IndexSet<String>, Vec<String>) {
        let by_value = !self.is_by_bytes && self.labels.iter().all(|label| is_plain_integer(label));
        let by_label =
            |a: u32, b: u32| compare_labels(by_value, &self.labels[a as usize], &self.labels[b as usize]);
        let mut rows = Vec::from_iter(self.counts.iter().map(|(&(ends, role), &count)| (ends, role, count)));
        rows.sort_by(|(a, first, _), (b, second, _)| {
            let by_role = || self.roles[*first as usize].cmp(&self.roles[*second as usize]);
            by_label(a[0], b[0]).then(by_label(a[1], b[1])).then_with(by_role)
        });
        (rows, &self.labels, self.roles.iter().cloned().collect())
    }
}
