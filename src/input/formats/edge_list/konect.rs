//! Handles the header comments of an edge list from KONECT, the Koblenz Network Collection.
//!
//! ```text
//! % bip unweighted      the structure: sym (undirected), asym (directed) or bip (bipartite); then the kind of weights
//! % 3 2 2               optional: the numbers of rows, of left vertices and of right vertices
//! 1 1
//! 1 2
//! 2 1
//! ```
//!
//! In a bipartite file, each side numbers its vertices separately. The right side is renumbered to follow the left, so
//! the edges above become 1-3, 1-4 and 2-3.
//!
//! If the first comment contains the word `dynamic`, the rows are *events*: `u v +1 time` adds an edge, and
//! `u v -1 time` removes it. The result is the graph after the last event.
//!
//! The rows are first read like those of any edge list, and [`KonectHeader::apply`] then corrects the collected edges.

use anyhow::{Context, Result};
use indexmap::IndexMap;

use crate::diagnostic::message;
use crate::graph::{DROPPED, LabelKey};
use crate::input::collector::Collector;
use crate::input::fields::Fields;
use crate::input::source::FileHead;
use crate::input::text::{counted, parse_naturals, parse_number, words};

/// The columns of an event, counted from 0, after the two endpoints.
const SIGN_COLUMN: usize = 2;
const TIME_COLUMN: usize = 3;

/// What the header comments of a KONECT file declare.
pub struct KonectHeader {
    structure: KonectStructure,
    counts: Option<DeclaredCounts>,
    /// For a dynamic file, the event of each row so far. `events[i]` belongs to edge `i` of the collector.
    events: Option<Vec<EdgeEvent>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum KonectStructure {
    Undirected,
    Directed,
    Bipartite,
}

/// The numbers in the second comment.
#[derive(Clone, Copy)]
struct DeclaredCounts {
    rows: u64,
    /// The number of vertices on the left side or, if the graph is not bipartite, of all vertices.
    left_vertices: u64,
    right_vertices: u64,
}

#[derive(Clone, Copy)]
struct EdgeEvent {
    time: f64,
    /// Whether the event adds its edge. Otherwise it removes it.
    is_addition: bool,
}

/// The numbers that label the vertices in one column.
#[derive(Clone, Copy)]
struct LabelRange {
    /// 0 if that is a label, and otherwise 1.
    first: u64,
    /// The largest label, or 0 if there are no rows.
    last: u64,
}

impl KonectHeader {
    /// Parses the opening comments in `head`, the sample of the first lines. Returns `None` unless they are KONECT's.
    pub fn parse(head: &FileHead) -> Option<Self> {
        let comment_words = |index: usize| Some(words(head.comments.get(index)?.strip_prefix(b"%")?));
        let structure = match comment_words(0)?.next()? {
            b"sym" => KonectStructure::Undirected,
            b"asym" => KonectStructure::Directed,
            b"bip" => KonectStructure::Bipartite,
            _ => return None,
        };
        let is_dynamic = comment_words(0)?.any(|word| word == b"dynamic");
        let counts =
            comment_words(1).and_then(parse_naturals).map(|[rows, left_vertices, right_vertices]| {
                DeclaredCounts { rows, left_vertices, right_vertices }
            });
        Some(Self { structure, counts, events: is_dynamic.then(Vec::new) })
    }

    pub fn is_dynamic(&self) -> bool {
        self.events.is_some()
    }

    /// Records the event in the `fields` of a row, if the file is dynamic. Call this once for every edge that is added.
    /// A row without a time gets that of the row before.
    pub fn record_event(&mut self, fields: &Fields) {
        if let Some(events) = &mut self.events {
            let time = parse_number(fields.cell(TIME_COLUMN))
                .or(events.last().map(|event| event.time))
                .unwrap_or(0.0);
            events.push(EdgeEvent { time, is_addition: !fields.cell(SIGN_COLUMN).starts_with(b"-") });
        }
    }

    /// Applies the header to `collector`, which must hold one edge for each row of the file. Fewer rows than declared
    /// is an error, and more is a warning.
    pub fn apply(self, collector: &mut Collector) -> Result<()> {
        let rows = collector.builder.pairs().len() as u64;
        let counts = self.counts.unwrap_or(DeclaredCounts { rows, left_vertices: 0, right_vertices: 0 });
        collector.check_declared_count(counts.rows, rows, "edges")?;

        let pairs = collector.builder.pairs();
        let ranges = LabelRange::find(pairs, 0).zip(LabelRange::find(pairs, 1));
        if self.structure == KonectStructure::Bipartite {
            let (left, right) = ranges.context(
                "the file is marked as bipartite, but its labels are not all numbers; remove the `% bip` line to read \
                 it as it is",
            )?;
            let left = left.extended_to(counts.left_vertices);
            let right = right.extended_to(counts.right_vertices);
            self.renumber_right_side(left, right, collector)?;
        } else {
            // The vertices 1 to n exist even without edges, provided that the labels really are in that range.
            let is_within_count = |range: LabelRange| range.first == 1 && range.last <= counts.left_vertices;
            let is_count_valid =
                ranges.is_some_and(|(left, right)| is_within_count(left) && is_within_count(right));
            collector.builder.declare_numbers(1, if is_count_valid { counts.left_vertices } else { 0 })?;
        }

        if let Some(events) = &self.events {
            self.replay(events, collector);
        }
        collector.set_all_edges_undirected(self.structure != KonectStructure::Directed);
        Ok(())
    }

    /// Shifts the second endpoints so that the `right` range starts just after the `left` one, and declares the sides.
    fn renumber_right_side(
        &self,
        left: LabelRange,
        right: LabelRange,
        collector: &mut Collector,
    ) -> Result<()> {
        // `declare_numbers(first, count)` makes that many consecutive numbers vertices, even without edges.
        let offset = left.last.saturating_add(1 - right.first);
        let vertex_count = offset.saturating_add(right.last).saturating_add(1 - left.first);
        // Declaring all vertices also checks that the shifted numbers are within the limit.
        collector.builder.declare_numbers(left.first as u32, vertex_count)?;
        if self.counts.is_none() {
            // Without counts, only the labels that occur are vertices, so the declaration is replaced by an empty one.
            collector.builder.declare_numbers(1, 0)?;
        }
        for [_, second] in collector.builder.pairs_mut() {
            *second = second.number().map_or(*second, |number| LabelKey::from_number(number + offset as u32));
        }
        collector.set_numbered_second_side(left.last);
        Ok(())
    }

    /// Keeps only the edges whose latest event is an addition. Of two events at the same time, the later row counts.
    /// All vertices stay.
    ///
    /// A row that `--where` rejects is not an event. Such a row has `DROPPED`, the top bit, set in its *edge code* (its
    /// encoded attributes), and stays in the builder so that it is counted as dropped.
    fn replay(&self, events: &[EdgeEvent], collector: &mut Collector) {
        let builder = &mut collector.builder;
        let rows = std::mem::take(builder.pairs_mut());
        // Either empty, or one edge code for each row.
        let edge_codes = std::mem::take(&mut builder.edge_codes);
        debug_assert_eq!(events.len(), rows.len());
        let is_dropped = |row: usize| edge_codes.get(row).is_some_and(|&code| code >= DROPPED);

        let mut latest_row_by_edge: IndexMap<[LabelKey; 2], usize> = IndexMap::new();
        for (row, &[u, v]) in rows.iter().enumerate().filter(|&(row, _)| !is_dropped(row)) {
            let edge = if self.structure == KonectStructure::Undirected && v < u { [v, u] } else { [u, v] };
            let latest_row = latest_row_by_edge.entry(edge).or_insert(row);
            if events[*latest_row].time <= events[row].time {
                *latest_row = row;
            }
        }

        for &endpoint in rows.as_flattened() {
            builder.add_vertex(endpoint);
        }
        let surviving_rows = latest_row_by_edge.into_values().filter(|&row| events[row].is_addition);
        let dropped_rows = (0..edge_codes.len()).filter(|&row| is_dropped(row));
        for row in surviving_rows.chain(dropped_rows) {
            builder.pairs_mut().push(rows[row]);
            if let Some(&code) = edge_codes.get(row) {
                builder.edge_codes.push(code);
            }
        }

        let removals = counted(events.iter().filter(|event| !event.is_addition).count(), "removal");
        collector
            .remarks
            .note(message!("applied {removals}, so this is the graph after the last event", removals));
    }
}

impl LabelRange {
    /// Returns the range of the first (0) or second (1) `endpoint` of `pairs`, or `None` if a label is not a number.
    fn find(pairs: &[[LabelKey; 2]], endpoint: usize) -> Option<Self> {
        let mut range = Self { first: 1, last: 0 };
        for pair in pairs {
            let label = u64::from(pair[endpoint].number()?);
            range = Self { first: range.first.min(label), last: range.last.max(label) };
        }
        Some(range)
    }

    /// Returns the range with its end raised, if necessary, so that it holds `vertex_count` labels.
    fn extended_to(self, vertex_count: u64) -> Self {
        Self { last: self.last.max(vertex_count.saturating_sub(1 - self.first)), ..self }
    }
}
