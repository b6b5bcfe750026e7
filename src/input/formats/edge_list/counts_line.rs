//! A first line of counts, as ORCA, ESCAPE and CAGE want it: `n m`, `m n`, `n`, or `n n m`. `n` and `m` may each have a line.
//!
//! Two counts look just like an edge, so the line is held back until the rest of the file is read,
//! and then judged by whether its numbers describe that rest.

use anyhow::{Result, bail, ensure};

use crate::graph::{Builder, Key};
use crate::input::collector::Collector;
use crate::input::source::Lines;
use crate::input::table::header::counts;
use crate::input::table::row::CONVINCING_ROWS;
use crate::input::text::quoted;

pub struct CountsLine {
    pub line: Vec<u8>,
    pub number: usize,
    values: Vec<u64>,
    /// Whether they stood on two lines, and so are no edge.
    pub is_split: bool,
}

/// How well a line fits, worst first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    Neither,
    /// One number fits, but the line is a likelier edge.
    LikelyEdge,
    /// One number fits, and the other is no label.
    LikelyHeader,
    Both,
}

impl CountsLine {
    /// Takes the next line if it could be one.
    pub fn take(lines: &mut Lines) -> Result<Option<Self>> {
        let mut taken: Option<Self> = None;
        while taken.as_ref().is_none_or(|taken| taken.values.len() == 1)
            && let Some(line) = lines.next_content()?
        {
            match (counts(line), &mut taken) {
                (Some(values), None) => {
                    taken =
                        Some(Self { line: line.to_vec(), values, number: lines.number(), is_split: false })
                }
                (Some(values), Some(taken)) if values.len() == 1 => {
                    taken.line = [&taken.line[..], line].join(&b' ');
                    taken.values.extend(values);
                    taken.is_split = true;
                }
                _ => {
                    lines.unread();
                    break;
                }
            }
        }
        Ok(taken)
    }

    /// Whether the line is a header, given the rest of the file and its `narrowest` row. If so, the
    /// vertices that it counts are declared.
    pub fn settle(&self, collector: &mut Collector, narrowest: usize, header: Option<bool>) -> Result<bool> {
        if let [n] = self.values[..] {
            skip_degree_table(n, collector);
        }
        let rest = Rest::of(&collector.builder)?;
        let (fit, n) = match self.values[..] {
            [n] if rest.has_vertices(n) => (Fit::Both, n),
            [m] if rest.has_edges(m) => (Fit::Both, 0),
            [n] if rest.is_within(n) => (Fit::LikelyHeader, n),
            [n] if header == Some(true) => (Fit::Neither, n),
            [_] => bail!(
                "found only 1 field in {}, and it counts neither the vertices nor the edges below; pass --header to skip it",
                quoted(&self.line)
            ),
            [a, b] => std::cmp::max_by_key((rest.fit(b, a), b), (rest.fit(a, b), a), |&(fit, _)| fit),
            [n, columns, m] if n == columns && rest.is_within(n) && rest.has_edges(m) => (Fit::Both, n),
            _ => (Fit::Neither, 0),
        };
        // A line that is unlike the rows below is no coincidence, however few they are.
        ensure!(
            !self.is_split || fit > Fit::Neither || header == Some(true),
            "found only 1 field in each of the first two lines, and they count neither the vertices nor the edges below; pass --header to skip them"
        );
        let stands_out = self.values.len() == 1
            || self.is_split
            || (self.values.len() != narrowest && rest.rows > 0)
            || rest.largest.is_none() && rest.rows > 0;
        let is_tiny = rest.rows < CONVINCING_ROWS as u64 && !stands_out;
        let is_header = header == Some(true)
            || (!is_tiny && fit >= if stands_out { Fit::LikelyEdge } else { Fit::LikelyHeader });
        let line = format!("line {}, {},", self.number, quoted(self.line.trim_ascii()));
        let (vertices, rows) = (rest.vertices, rest.rows);
        let note = match (is_header, fit) {
            _ if header == Some(true) => None,
            (true, Fit::Both) => {
                Some(format!("read {line} as a header of counts (--no-header if it is an edge)"))
            }
            (true, _) => Some(format!(
                "assumed that {line} is a header of counts, though {rows} rows on {vertices} vertices follow (--header or --no-header settles it)"
            )),
            (false, Fit::Neither) => None,
            (false, _) if is_tiny && (fit != Fit::Both || !rest.is_within(n) || rows < 3) => None,
            (false, _) => Some(format!(
                "assumed that {line} is an edge, though it could count the {vertices} vertices or {rows} rows below (--header or --no-header settles it)"
            )),
        };
        // A lone number can be no edge, and two labels from below are most likely one.
        let is_plain = if is_header {
            fit == Fit::Both || self.values.len() == 1
        } else {
            fit != Fit::Both && self.values.iter().all(|&value| rest.is_label(value))
        };
        match note {
            Some(note) if is_plain => collector.remarks.note(note),
            Some(note) => collector.remarks.warn(note),
            None => {}
        }
        if is_header
            && n > vertices
            && rest.is_within(n)
            && (fit > Fit::Neither || self.values.len() == 1 || self.values[0] == n)
        {
            collector.builder.declare(u32::from(!rest.has_zero), n)?;
        }
        Ok(is_header)
    }
}

/// What the rest of the file shows.
struct Rest<'a> {
    builder: &'a Builder,
    rows: u64,
    vertices: u64,
    /// The largest label that is a number.
    largest: Option<u64>,
    has_zero: bool,
    has_names: bool,
}

impl<'a> Rest<'a> {
    fn of(builder: &'a Builder) -> Result<Self> {
        let numbering = builder.numbers()?;
        let (numbers, names) = (numbering.ascending(), builder.name_count());
        Ok(Self {
            builder,
            rows: builder.pairs().len() as u64,
            vertices: (numbers.len() + names) as u64,
            largest: numbers.last().map(|&largest| largest.into()),
            has_zero: numbers.first() == Some(&0),
            has_names: names > 0,
        })
    }

    /// The number of labels from 0 or 1 up to the largest.
    fn span(&self) -> u64 {
        self.largest.map_or(0, |largest| largest + u64::from(self.has_zero))
    }

    fn is_label(&self, value: u64) -> bool {
        self.builder.pairs().as_flattened().iter().any(|key| key.number().map(u64::from) == Some(value))
    }

    fn is_within(&self, n: u64) -> bool {
        !self.has_names && self.span() <= n
    }

    fn has_vertices(&self, n: u64) -> bool {
        n == self.vertices
            || (self.is_within(n)
                && self.largest.is_some_and(|largest| n <= largest + 1)
                && (n == self.span() || 2 * self.vertices < n))
    }

    /// Whether `m` counts the rows, or the edges of a file that gives both directions, or the reverse.
    fn has_edges(&self, m: u64) -> bool {
        m == self.rows || m.saturating_mul(2) == self.rows || m == 2 * self.rows
    }

    /// Whether `m` counts the different edges, with or without loops. This costs a sort.
    fn has_distinct_edges(&self, m: u64) -> bool {
        let mut edges: Vec<[Key; 2]> =
            self.builder.pairs().iter().map(|&[a, b]| [a.min(b), a.max(b)]).collect();
        edges.sort_unstable();
        edges.dedup();
        m == edges.len() as u64 || m == edges.iter().filter(|[a, b]| a != b).count() as u64
    }

    fn fit(&self, n: u64, m: u64) -> Fit {
        // An edge may bring one label past the others; a count is usually far past them.
        let is_no_label = |value: u64| value > self.span() + 1;
        if !self.has_vertices(n) {
            return match self.has_edges(m) {
                true if self.is_within(n) && (is_no_label(n) || is_no_label(m)) && m == self.rows => {
                    Fit::LikelyHeader
                }
                true if m == self.rows || self.is_within(n) => Fit::LikelyEdge,
                _ => Fit::Neither,
            };
        }
        let is_sparse = self.span() > 2 * self.vertices && n == self.vertices;
        let is_near_rows = (self.rows / 3..=3 * self.rows).contains(&m);
        match () {
            () if self.has_edges(m)
                || (m < self.rows && m >= self.vertices / 2 && self.has_distinct_edges(m)) =>
            {
                Fit::Both
            }
            () if is_no_label(m) || (is_sparse && is_near_rows) => Fit::LikelyHeader,
            () => Fit::LikelyEdge,
        }
    }
}

/// In CAGE's own format `n` is followed by a row `vertex degree` for each vertex, and then the edges.
fn skip_degree_table(n: u64, collector: &mut Collector) {
    let pairs = collector.builder.pairs_mut();
    let Some((table, edges)) = usize::try_from(n).ok().and_then(|n| pairs.split_at_checked(n)) else {
        return;
    };
    let mut degrees: Vec<Option<u32>> =
        (0..).zip(table).map(|(vertex, [a, b])| b.number().filter(|_| a.number() == Some(vertex))).collect();
    for end in edges.as_flattened() {
        match end.number().and_then(|end| degrees.get_mut(end as usize)) {
            Some(degree) => *degree = degree.and_then(|degree| degree.checked_sub(1)),
            None => return,
        }
    }
    if !edges.is_empty() && degrees.iter().all(|&degree| degree == Some(0)) {
        pairs.drain(..degrees.len());
        collector.builder.marks.drain(..degrees.len().min(collector.builder.marks.len()));
        collector.remarks.note(format!("skipped the {n} rows of degrees below the header"));
        (0..n as u32).for_each(|vertex| collector.builder.vertex(Key::from_number(vertex)));
    }
}
