//! Decides whether the first line of an edge list is an edge, or a header with the numbers of vertices and edges.
//!
//! Tools such as ORCA, ESCAPE and CAGE expect a *counts line* above the edges. With `n` vertices and `m` edges, it is
//! `n m`, `m n`, `n`, `m` or `n n m`. The two numbers of `n m` may also have a line each.
//!
//! ```text
//! 34 78      34 vertices and 78 edges, or an edge between the vertices 34 and 78?
//! 0 1
//! 0 2
//! ```
//!
//! The first rows cannot settle that. So [`CountsLine::take`] holds the line back, and after the *body* (all other
//! rows) has been read, [`CountsLine::resolve`] checks whether the numbers describe it.

use anyhow::{Result, bail, ensure};

use super::counts_fit::{BodySummary, CountsFit};
use super::degree_table::remove_degree_table;
use crate::diagnostic::{Line, message};
use crate::input::collector::Collector;
use crate::input::remarks::Remarks;
use crate::input::source::Lines;
use crate::input::table::header::parse_counts;
use crate::input::table::row::MIN_ROWS_FOR_EVIDENCE;
use crate::input::text::quoted;

/// A line that is read as an edge draws no remark if fewer rows than this follow, however well it fits as counts.
const MIN_ROWS_FOR_REMARK: u64 = 3;

/// A first line that consists of one to three whole numbers, and so may hold counts.
pub struct CountsLine {
    /// The text of the line. Two lines are joined by a space.
    pub text: Vec<u8>,
    /// The number of the (first) line, counted from 1.
    pub line_number: usize,
    numbers: Vec<u64>,
    /// Whether two numbers stood on a line each, so that they cannot be an edge.
    spans_two_lines: bool,
}

/// The best way to read a line's numbers as counts. Fits are ordered: `Neither < LikelyEdge < LikelyHeader < Exact`.
#[derive(Clone, Copy)]
struct CountsInterpretation {
    fit: CountsFit,
    /// The number that would count the vertices, or 0 if none would.
    vertex_count: u64,
}

impl CountsLine {
    /// Consumes the next row of `lines` if it could hold counts. If it is a single number and so is the row after it,
    /// consumes both.
    pub fn take(lines: &mut Lines) -> Result<Option<Self>> {
        let Some(line) = lines.next_content()? else { return Ok(None) };
        let Some(numbers) = parse_counts(line) else {
            lines.unread();
            return Ok(None);
        };
        let text = line.to_vec();
        let mut counts = Self { text, line_number: lines.number(), numbers, spans_two_lines: false };
        if counts.numbers.len() == 1
            && let Some(second_line) = lines.next_content()?
        {
            if let Some(&[number]) = parse_counts(second_line).as_deref() {
                counts.text = [&counts.text[..], second_line].join(&b' ');
                counts.numbers.push(number);
                counts.spans_two_lines = true;
            } else {
                lines.unread();
            }
        }
        Ok(Some(counts))
    }

    /// Returns the number of rows that [`Self::take`] has consumed: 1 or 2.
    pub fn line_count(&self) -> usize {
        if self.spans_two_lines { 2 } else { 1 }
    }

    /// Returns `true` if the line is a header of counts, and `false` if the caller must add it as an edge. Fails if it
    /// can be neither. If a header counts more vertices than occur, and all labels are numbers in that range, the
    /// missing ones are added without edges.
    ///
    /// `collector` must hold the edges of the whole body, whose narrowest row has `narrowest_row` fields. It may
    /// receive a remark on the decision. `header_option` is `Some(true)` under `--header`.
    pub fn resolve(
        &self,
        collector: &mut Collector,
        narrowest_row: usize,
        header_option: Option<bool>,
    ) -> Result<bool> {
        let is_forced = header_option == Some(true);
        if let [vertex_count] = self.numbers[..] {
            // In CAGE's format, rows `vertex degree` follow the count. If there are such rows, this takes them out of
            // the edges.
            remove_degree_table(vertex_count, collector);
        }
        let body = BodySummary::new(&collector.builder)?;
        let counts = self.interpret(&body, is_forced)?;

        // A line that is unlike the rows below needs less evidence, and is no coincidence even in a tiny file.
        let has_numeric_labels = body.largest_number.is_some();
        let is_unlike_rows = self.numbers.len() == 1
            || self.spans_two_lines
            || (body.rows > 0 && (self.numbers.len() != narrowest_row || !has_numeric_labels));
        let could_be_coincidence = !is_unlike_rows && body.rows < MIN_ROWS_FOR_EVIDENCE as u64;
        let required_fit = if is_unlike_rows { CountsFit::LikelyEdge } else { CountsFit::LikelyHeader };
        let is_header = is_forced || (!could_be_coincidence && counts.fit >= required_fit);

        if !is_header {
            self.remark_on_edge(counts, &body, could_be_coincidence, &mut collector.remarks);
            return Ok(false);
        }
        if !is_forced {
            self.remark_on_header(counts.fit, &body, &mut collector.remarks);
        }
        // Under `--header` the numbers may fit nothing. The first is then still trusted to count the vertices.
        let CountsInterpretation { fit, vertex_count } = counts;
        let is_trusted = fit > CountsFit::Neither || self.numbers[0] == vertex_count;
        if is_trusted && vertex_count > body.vertices && body.labels_fit_within(vertex_count) {
            let first_label = if body.has_zero { 0 } else { 1 };
            collector.builder.declare_numbers(first_label, vertex_count)?;
        }
        Ok(true)
    }

    /// Returns the reading of the numbers as counts that fits `body` best. Fails if the line cannot be an edge and does
    /// not fit as counts either, unless `is_forced` says to skip it anyway.
    fn interpret(&self, body: &BodySummary, is_forced: bool) -> Result<CountsInterpretation> {
        let (fit, vertex_count) = match self.numbers[..] {
            [n] if body.matches_vertex_count(n) => (CountsFit::Exact, n),
            [m] if body.matches_row_count(m) => (CountsFit::Exact, 0),
            [n] if body.labels_fit_within(n) => (CountsFit::LikelyHeader, n),
            [n] if is_forced => (CountsFit::Neither, n),
            [_] => bail!(message!(
                "found only 1 field in {text}, and it counts neither the vertices nor the edges below; pass \
                 {--header} to skip it",
                text = quoted(&self.text)
            )),
            [first, second] => {
                let (as_m_n, as_n_m) = (body.fit(second, first), body.fit(first, second));
                if as_m_n > as_n_m { (as_m_n, second) } else { (as_n_m, first) }
            }
            // The size line of a square sparse matrix: rows, columns, entries.
            [n, columns, m] if n == columns && body.labels_fit_within(n) && body.matches_row_count(m) => {
                (CountsFit::Exact, n)
            }
            _ => (CountsFit::Neither, 0),
        };
        ensure!(
            !self.spans_two_lines || fit > CountsFit::Neither || is_forced,
            message!(
                "found only 1 field in each of the first two lines, and they count neither the vertices nor the edges \
                 below; pass {--header} to skip them"
            )
        );
        Ok(CountsInterpretation { fit, vertex_count })
    }

    /// Reports that the line was read as a header: in a note if the fit is exact or the line is a single number, and
    /// otherwise in a warning.
    fn remark_on_header(&self, fit: CountsFit, body: &BodySummary, remarks: &mut Remarks) {
        let line = Line(self.line_number);
        let text = quoted(self.text.trim_ascii());
        if fit == CountsFit::Exact {
            remarks.note(message!(
                "read {line}, {text}, as a header of counts ({--no-header} if it is an edge)",
                line,
                text
            ));
            return;
        }
        let remark = message!(
            "assumed that {line}, {text}, is a header of counts, though {rows} rows on {vertices} vertices follow \
             ({--header} or {--no-header} settles it)",
            line,
            text,
            rows = body.rows,
            vertices = body.vertices
        );
        // A single number cannot be an edge.
        if self.numbers.len() == 1 { remarks.note(remark) } else { remarks.warn(remark) }
    }

    /// Reports that the line was read as an edge, if it could also have been counts. In a tiny file, where a fit
    /// `could_be_coincidence`, only a perfect one is reported.
    fn remark_on_edge(
        &self,
        CountsInterpretation { fit, vertex_count }: CountsInterpretation,
        body: &BodySummary,
        could_be_coincidence: bool,
        remarks: &mut Remarks,
    ) {
        let fits_perfectly = fit == CountsFit::Exact
            && body.labels_fit_within(vertex_count)
            && body.rows >= MIN_ROWS_FOR_REMARK;
        if fit == CountsFit::Neither || (could_be_coincidence && !fits_perfectly) {
            return;
        }
        let remark = message!(
            "assumed that {line}, {text}, is an edge, though it could count the {vertices} vertices or {rows} rows \
             below ({--header} or {--no-header} settles it)",
            line = Line(self.line_number),
            text = quoted(self.text.trim_ascii()),
            vertices = body.vertices,
            rows = body.rows
        );
        // Numbers that all recur as labels are most likely an edge.
        let is_clearly_edge =
            fit != CountsFit::Exact && self.numbers.iter().all(|&number| body.has_label(number));
        if is_clearly_edge { remarks.note(remark) } else { remarks.warn(remark) }
    }
}
