//! Parses the rows of an edge list whose layout is known, and adds their edges to the collector.
//!
//! Two parsers alternate. The *fast path* (`fast_path.rs`) consumes as many simple rows as it can, in bulk. The general
//! parser in this file then takes one line, whatever it is: a comment, a row with quotes or non-ASCII text, a repeated
//! header, or an error. Both must give the same result for any row that the fast path accepts.
//!
//! Each row also goes to the statistics on row widths (numbers of fields) and label kinds (integer, decimal or word),
//! from which warnings are made later; to the *rival*, a second pair of columns that may turn out to be the endpoints;
//! and to the event log of a dynamic file from the KONECT collection, whose rows add or remove edges.

use anyhow::{Result, ensure};

use super::fast_path::FastPath;
use super::konect::KonectHeader;
use super::label_kind::{LabelKind, LabelKindCounts};
use super::layout::EdgeListLayout;
use super::row_statistics::ParsedRowStatistics;
use super::warnings;
use crate::diagnostic::{Line, WithMessage, message};
use crate::input::attributes::{AttributeColumns, AttributeOwner};
use crate::input::collector::Collector;
use crate::input::fields::{Delimiter, Fields, QuoteError};
use crate::input::skipped_comments::SkippedComments;
use crate::input::source::{FileHead, Lines};
use crate::input::table::row::Row;
use crate::input::text::{counted, quoted, starts_with_hashtag};

/// The size limit for a row in which a quoted field spans several lines.
const MAX_MULTILINE_ROW_BYTES: usize = 1 << 20;

/// An attempt at the fast path that reads fewer rows than this counts as a failure.
const MIN_ROWS_FOR_SUCCESS: usize = 3;

/// After `n` consecutive failures, the fast path is skipped for 2^n / 4 lines, with `n` capped at this number. That
/// keeps its set-up cost low in a file where few rows are simple.
const MAX_COUNTED_FAILURES: u32 = 8;

/// Another pair of columns that may be the endpoints, with the edges that it has given so far.
pub struct Rival {
    pub columns: [usize; 2],
    pub collector: Collector,
}

impl Rival {
    /// Adds the edge in the rival's columns of a row. Returns `false` if they do not hold two valid labels.
    #[inline(always)]
    fn try_add_row(&mut self, fields: &Fields) -> bool {
        let [first, second] = self.columns.map(|column| fields.cell(column));
        !first.is_empty() && !second.is_empty() && self.collector.add_edge(first, second).is_ok()
    }

    /// Adds the edges of all rows in `text` through the rival's `fast_path`. Returns `false` if that fails for any row.
    fn try_add_simple_rows(&mut self, text: &[u8], fast_path: Option<&mut FastPath>) -> bool {
        let Some(fast_path) = fast_path else { return false };
        fast_path.read(text, &mut self.collector).is_ok_and(|parsed| parsed.bytes == text.len())
    }
}

/// The state of parsing one edge list. The public fields hold the results.
pub struct RowReader<'a> {
    /// The sample of the first lines of the file.
    head: &'a FileHead,
    layout: &'a EdgeListLayout,
    pub collector: &'a mut Collector,
    /// The columns of the attributes that options such as `--where` refer to.
    pub attribute_columns: AttributeColumns,
    /// Dropped at the first row that has no edge in its columns, so it always has the same rows as `collector`.
    pub rival: Option<Rival>,
    pub konect: Option<KonectHeader>,
    pub statistics: ParsedRowStatistics,
    skipped_comments: &'a mut SkippedComments,
    /// The fields of the latest row. The buffer is reused.
    pub fields: Fields,
    /// The number of fields in a typical row.
    typical_length: usize,
}

impl<'a> RowReader<'a> {
    pub fn new(
        head: &'a FileHead,
        layout: &'a EdgeListLayout,
        collector: &'a mut Collector,
        attribute_columns: AttributeColumns,
        rival: Option<Rival>,
        konect: Option<KonectHeader>,
        skipped_comments: &'a mut SkippedComments,
    ) -> Self {
        Self {
            head,
            layout,
            collector,
            attribute_columns,
            rival,
            konect,
            statistics: ParsedRowStatistics::default(),
            skipped_comments,
            fields: Fields::default(),
            typical_length: 0,
        }
    }

    /// Reads all remaining `lines`. The fast path is set up for rows with as many fields as `typical_row`. Without one,
    /// only the general parser runs.
    pub fn read_rows(&mut self, lines: &mut Lines, typical_row: Option<&Row>) -> Result<()> {
        // Sampling has consumed the comments that open the file, but has kept the ones that could be rows.
        for (line_number, line) in &self.head.hashtag_lines {
            self.record_comment(line, *line_number);
        }

        self.typical_length = typical_row.map_or(0, |row| row.fields.len());
        // The fast path does not record the events of a dynamic KONECT file.
        let typical_row = typical_row.filter(|_| !self.konect.as_ref().is_some_and(KonectHeader::is_dynamic));
        let fast_path_for = |endpoint_columns, attributes| {
            FastPath::new(self.layout, endpoint_columns, attributes, typical_row?)
        };
        // `fixed_columns` is `None` if attributes stand in networkx's `{...}`, which only the general parser reads.
        let mut fast_path = self
            .attribute_columns
            .fixed_columns()
            .and_then(|attributes| fast_path_for(self.layout.columns, attributes));
        let mut rival_fast_path =
            self.rival.as_ref().and_then(|rival| fast_path_for(rival.columns, Vec::new()));
        let typical_width = typical_row.map_or(0, |row| self.layout.row_width(&row.fields));

        let mut multiline_row = Vec::new();
        let mut consecutive_failures = 0;
        let mut lines_until_retry = 0;
        loop {
            if lines_until_retry > 0 {
                lines_until_retry -= 1;
            } else if let Some(fast_path) = &mut fast_path {
                let rows =
                    self.read_simple_rows(lines, fast_path, rival_fast_path.as_mut(), typical_width)?;
                consecutive_failures = if rows >= MIN_ROWS_FOR_SUCCESS {
                    0
                } else {
                    (consecutive_failures + 1).min(MAX_COUNTED_FAILURES)
                };
                lines_until_retry = (1 << consecutive_failures) / 4;
            }

            lines.skip_blank_lines();
            let line_number = lines.number() + 1;
            let Some(line) = lines.next()? else { return Ok(()) };
            if self.layout.is_comment(line) {
                self.record_comment(line, line_number);
                continue;
            }
            let split_result = self.split(line);
            // Only in CSV-like files can a quoted field continue on the next line.
            if split_result != Err(QuoteError::NotClosed) || self.layout.delimiter == Delimiter::WhiteSpace {
                self.add_row(line, line_number, split_result)?;
                continue;
            }
            multiline_row.clear();
            multiline_row.extend_from_slice(line);
            append_until_quote_closes(&mut multiline_row, lines, line_number)?;
            self.add_line(&multiline_row, line_number)?;
        }
    }

    /// Splits `line` into fields and adds its edge.
    pub fn add_line(&mut self, line: &[u8], line_number: usize) -> Result<()> {
        let split_result = self.split(line);
        self.add_row(line, line_number, split_result)
    }

    /// Runs the fast path on the buffered text, advances `lines` past the rows that it accepts, and returns their
    /// number. All of them are counted as having `row_width`.
    #[inline(always)]
    fn read_simple_rows(
        &mut self,
        lines: &mut Lines,
        fast_path: &mut FastPath,
        rival_fast_path: Option<&mut FastPath>,
        row_width: usize,
    ) -> Result<usize> {
        let parsed = fast_path.read(lines.unparsed(), self.collector)?;
        if let Some(rival) = &mut self.rival
            && !rival.try_add_simple_rows(&lines.unparsed()[..parsed.bytes], rival_fast_path)
        {
            self.rival = None;
        }
        // The fast path stops at a blank line or a comment, so each accepted row is exactly one line.
        let rows = parsed.label_kinds.rows;
        if rows > 0 {
            self.statistics.add_rows(&parsed.label_kinds, row_width, lines.number() + 1);
            let block = lines.unparsed()[..parsed.bytes].trim_ascii_end();
            let last_line = block.rsplit(|byte| matches!(byte, b'\n' | b'\r')).next().unwrap_or_default();
            // The fast path accepts no row with a quoting error.
            let _ = self.split(last_line);
            lines.skip(rows, parsed.bytes);
        }
        Ok(rows)
    }

    /// Records a comment for a later check if it could be an edge: if it starts with a hashtag such as `#ai`, and has
    /// as many fields as the first row.
    fn record_comment(&mut self, line: &[u8], line_number: usize) {
        if !starts_with_hashtag(line) || self.skipped_comments.is_full() {
            return;
        }
        let Self { head, layout, .. } = *self;
        // Concatenated files repeat a header that is a comment.
        if line_number > head.first_line_number && head.comments.iter().any(|comment| comment == line) {
            return;
        }
        let first_row = head.rows().find(|&(number, _)| number > layout.last_skipped_line);
        let first_row_length = first_row.map(|(_, row)| Fields::from_line(row, layout.delimiter).len());
        // In a file without any row, the layout's delimiter is only a default, so the comment's own is used.
        let delimiter = match b"\t,;".iter().find(|byte| line.contains(byte)) {
            Some(&byte) if first_row.is_none() => Delimiter::Byte(byte),
            _ => layout.delimiter,
        };
        let mut fields = Fields::allowing_any_name();
        if fields.split(line, delimiter).is_err() {
            return;
        }
        if first_row_length.map_or(fields.len() >= 2, |length| fields.len() == length) {
            let is_among_rows = line_number > head.first_line_number && delimiter != Delimiter::WhiteSpace;
            let endpoints = [fields.cell(0), fields.cell(layout.columns[1].max(1))];
            self.skipped_comments.add(line_number, endpoints, is_among_rows);
        }
    }

    /// Splits `line` into `self.fields`.
    #[inline]
    fn split(&mut self, line: &[u8]) -> Result<(), QuoteError> {
        let splits_at_spaces = self.layout.falls_back_to_spaces && !line.contains(&b'\t');
        self.fields.split(line, if splits_at_spaces { Delimiter::WhiteSpace } else { self.layout.delimiter })
    }

    /// Adds the edge in `self.fields`, which were split from `line` with the result `split_result`. Skips blank rows,
    /// repeated headers, and rows with an empty endpoint.
    #[inline]
    fn add_row(
        &mut self,
        line: &[u8],
        line_number: usize,
        split_result: Result<(), QuoteError>,
    ) -> Result<()> {
        let (fields, layout) = (&self.fields, self.layout);
        let [first, second] = layout.columns.map(|column| fields.get(column));
        if let Err(error) = split_result {
            // A stray quote after the endpoints is harmless, unless it has swallowed further lines or an attribute.
            let is_harmless = first.is_some()
                && second.is_some()
                && !line.contains(&b'\n')
                && !self.collector.values.any_requested(AttributeOwner::Edge);
            let problem = match error {
                QuoteError::NotClosed => "is never closed",
                QuoteError::TextAfterClosingQuote => "is followed by more text",
            };
            ensure!(
                is_harmless,
                "a quoted field {problem} in {}; quote the whole label, and double the quotes within it",
                quoted(line)
            );
        }
        if fields.is_blank() {
            return Ok(());
        }
        let (Some(first), Some(second)) = (first, second) else { return Err(self.short_row_error(line)) };
        if first.is_empty() || second.is_empty() {
            let is_cut_short = fields.len() < self.typical_length && fields.cell(fields.len() - 1).is_empty();
            ensure!(
                !is_cut_short,
                "an end of the edge is empty in {}, and the row is cut short; complete or remove it",
                quoted(line)
            );
            self.statistics.rows_with_empty_endpoint += 1;
            self.statistics.first_empty_endpoint.get_or_insert_with(|| (line_number, quoted(line)));
            return Ok(());
        }
        if layout.is_repeated_header(first, second) {
            self.statistics.repeated_headers += 1;
            return Ok(());
        }

        let mut label_kinds = LabelKindCounts::default();
        label_kinds.add(LabelKind::classify(second), 1);
        self.statistics.add_rows(&label_kinds, layout.row_width(fields), line_number);
        if fields.comment_cut_off_number && layout.columns.contains(&(fields.len() - 1)) {
            self.statistics.first_truncated_label_line.get_or_insert(line_number);
        }
        if let Some(konect) = &mut self.konect {
            konect.record_event(fields);
        }
        if let Some(rival) = &mut self.rival
            && !rival.try_add_row(fields)
        {
            self.rival = None;
        }
        // An edge code holds the colours and whether `--where` drops the edge. It exists only if needed.
        if let Some(edge_code) = self.attribute_columns.edge_code(fields, &mut self.collector.values)? {
            self.collector.builder.edge_codes.push(edge_code);
        }
        self.collector.add_edge(first, second)
    }

    /// Returns the error for the current row, `line`, which ends before an endpoint column.
    #[cold]
    fn short_row_error(&self, line: &[u8]) -> anyhow::Error {
        let [first, second] = self.layout.columns.map(|column| column + 1);
        message!(
            "found only {fields} in {row}, but an edge needs columns {first} and {second}, separated by {delimiter}; \
             {advice}",
            fields = counted(self.fields.len(), "field"),
            row = quoted(line),
            first,
            second,
            delimiter = self.layout.delimiter.to_string(),
            advice = warnings::short_row_advice(line, self.head, self.layout)
        )
        .into()
    }
}

/// Appends the next `lines` to `row`, which ends inside a quoted field, until the quotes are balanced.
fn append_until_quote_closes(row: &mut Vec<u8>, lines: &mut Lines, first_line_number: usize) -> Result<()> {
    loop {
        let line = lines.next()?.filter(|line| row.len() + line.len() < MAX_MULTILINE_ROW_BYTES);
        let line = line.with_message(|| {
            message!(
                "the quote opened on {line} is never closed, in {row}",
                line = Line(first_line_number),
                row = quoted(&row)
            )
        })?;
        row.push(b'\n');
        row.extend_from_slice(line);
        if memchr::memchr_iter(b'"', line).count() % 2 == 1 {
            return Ok(());
        }
    }
}
