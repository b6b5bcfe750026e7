//! What the comments of a KONECT file add to its edge list: `% bip unweighted`, then `% m n1 n2`.
//!
//! The rows of a `dynamic` file are events: `u v +1 time` adds an edge, and `u v -1 time` removes it.

use anyhow::{Context, Result};
use indexmap::IndexMap;

use crate::graph::{DROPPED, Key};
use crate::input::collector::Collector;
use crate::input::fields::Fields;
use crate::input::source::Head;
use crate::input::text::{counted, naturals, value, words};

pub struct Preamble {
    is_symmetric: bool,
    /// In a dynamic file, the time of each row, and whether it adds its edge.
    events: Option<Vec<(f64, bool)>>,
    is_bipartite: bool,
    /// The rows, and the vertices in each column.
    counts: Option<[u64; 3]>,
}

impl Preamble {
    pub fn find(head: &Head) -> Option<Self> {
        let comment = |nth: usize| Some(words(head.comments.get(nth)?.strip_prefix(b"%")?));
        let is_bipartite = match comment(0)?.next()? {
            b"bip" => true,
            b"sym" | b"asym" => false,
            _ => return None,
        };
        let events = comment(0)?.any(|word| word == b"dynamic").then(Vec::new);
        Some(Self {
            is_symmetric: comment(0)?.next()? == b"sym",
            events,
            is_bipartite,
            counts: comment(1).and_then(naturals),
        })
    }

    pub fn is_dynamic(&self) -> bool {
        self.events.is_some()
    }

    /// Takes in the row whose edge was just added.
    pub fn row(&mut self, fields: &Fields) {
        if let Some(events) = &mut self.events {
            let time = value(fields.cell(3)).or(events.last().map(|&(time, _)| time));
            events.push((time.unwrap_or(0.0), !fields.cell(2).starts_with(b"-")));
        }
    }

    /// Keeps the edges whose last event adds them, and all vertices.
    fn replay(&self, events: &[(f64, bool)], collector: &mut Collector) {
        let removals = events.iter().filter(|&&(_, adds)| !adds).count();
        let mut last: IndexMap<[Key; 2], usize> = IndexMap::new();
        let marks = std::mem::take(&mut collector.builder.marks);
        for (row, &[a, b]) in
            collector.builder.pairs().iter().enumerate().filter(|&(row, _)| marks.get(row) < Some(&DROPPED))
        {
            let known = last.entry(if self.is_symmetric && b < a { [b, a] } else { [a, b] }).or_insert(row);
            if events[*known].0 <= events[row].0 {
                *known = row;
            }
        }
        collector.remarks.note(format!(
            "applied {}, so this is the graph after the last event",
            counted(removals, "removal")
        ));
        let pairs = std::mem::take(collector.builder.pairs_mut());
        pairs.as_flattened().iter().for_each(|&end| collector.builder.vertex(end));
        let dropped = (0..marks.len()).filter(|&row| marks[row] >= DROPPED);
        for row in last.into_values().filter(|&row| events[row].1).chain(dropped) {
            collector.builder.pairs_mut().push(pairs[row]);
            collector.builder.marks.extend(marks.get(row));
        }
    }

    /// Does all that the comments say to the edges that were read.
    pub fn apply(self, collector: &mut Collector) -> Result<()> {
        self.number(collector)?;
        self.events.iter().for_each(|events| self.replay(events, collector));
        collector.mark_all(self.is_symmetric || self.is_bipartite);
        Ok(())
    }

    /// Checks the edges that were read against the counts, and moves the right side after the left.
    fn number(&self, collector: &mut Collector) -> Result<()> {
        let pairs = collector.builder.pairs();
        let rows = pairs.len() as u64;
        let [declared_rows, declared_left, declared_right] = self.counts.unwrap_or([rows, 0, 0]);
        let range = |side: usize| {
            let mut numbers = pairs.iter().map(|pair| pair[side].number().map(u64::from));
            numbers.try_fold((1, 0), |(least, most), number| Some((number?.min(least), number?.max(most))))
        };
        let ranges = range(0).zip(range(1));
        collector.check_count(declared_rows, rows, "edges")?;
        if !self.is_bipartite {
            let is_within = |(least, most): (u64, u64)| least == 1 && most <= declared_left;
            let is_numbered = ranges.is_some_and(|(left, right)| is_within(left) && is_within(right));
            return collector.builder.declare(1, if is_numbered { declared_left } else { 0 });
        }
        let ((least_left, most_left), (least_right, most_right)) =
            ranges.context("the file is marked as bipartite, but its labels are not all numbers; remove the `% bip` line to read it as it is")?;
        let left = most_left.max(declared_left.saturating_sub(1 - least_left));
        let shift = left.saturating_add(1 - least_right);
        let right = most_right.max(declared_right.saturating_sub(1 - least_right));
        // Declaring them all also checks that the shifted numbers are within the limit.
        collector
            .builder
            .declare(least_left as u32, shift.saturating_add(right).saturating_add(1 - least_left))?;
        if self.counts.is_none() {
            collector.builder.declare(1, 0)?;
        }
        for [_, end] in collector.builder.pairs_mut() {
            *end = end.number().map_or(*end, |number| Key::from_number(number + shift as u32));
        }
        collector.number_sides(left);
        Ok(())
    }
}
