//! Loads the `--vertices` file into memory as CSV records, and splits them into rows of fields.
//!
//! The file may be compressed, and may be a workbook, an array or a JSON table, which are first converted to text.
//! Comment lines are kept at first, because a line such as `#rust,topic` is a row if the graph has a vertex `#rust`.

use std::path::Path;

use anyhow::{Result, bail, ensure};

use crate::diagnostic::{Line, Message, message};
use crate::input::attributes::AttributeOwner;
use crate::input::fields::{Delimiter, Fields, QuoteError};
use crate::input::formats::json::{self, Json};
use crate::input::options::ReadOptions;
use crate::input::remarks::Remarks;
use crate::input::source::{
    ByteWindow, FileHead, Lines, MemberChoice, Packing, SAMPLE_ROWS, SourceText, unpack,
};
use crate::input::table::row::Row;
use crate::input::table::{delimiter, header};
use crate::input::text::{is_comment, quoted, starts_with_hashtag};
use crate::input::{containers, unsupported};

/// One line, or several lines that a quoted field spans, joined by `\n`.
pub struct RawRecord {
    /// The number of the first line, counted from 1.
    pub line_number: usize,
    pub text: Vec<u8>,
}

/// A vertex table that has not been split into fields.
pub struct RawVertexTable {
    /// All lines from the first row on, including blank lines and comments but not Excel's `sep=;`. Of the comments
    /// above the first row, only some that start with a hashtag are included.
    pub records: Vec<RawRecord>,
    /// The last comment above the first row, without its first character (`#` or `%`). It may hold the column names.
    pub last_comment: Option<Vec<u8>>,
    /// The delimiter that the file declares or that its first rows suggest.
    detected_delimiter: Delimiter,
}

impl RawVertexTable {
    /// Loads the file at `path`. If it is an archive, exactly one of its files must look like data. Also returns the
    /// warnings about a workbook.
    pub fn read(path: &Path) -> Result<(Self, Vec<Message>)> {
        let read_unpacked = |text: SourceText, packing| {
            let (mut lines, cautions) = text_lines(text, packing)?;
            Ok((Self::from_lines(&mut lines)?, cautions))
        };
        unpack(ByteWindow::open(path)?, MemberChoice::OnlyGraph, &read_unpacked)
    }

    fn from_lines(lines: &mut Lines) -> Result<Self> {
        let head = FileHead::peek(lines)?;
        unsupported::refuse_unsupported_text(&head, "")?;
        let delimiter = detect_delimiter(&head);

        // Sampling has consumed the opening comments, but has kept the ones that could be rows.
        let opening_hashtag_lines = head.hashtag_lines.iter().cloned();
        let mut records =
            Vec::from_iter(opening_hashtag_lines.map(|(line_number, text)| RawRecord { line_number, text }));
        let mut fields = Fields::default();
        let mut is_inside_quotes = false;
        while let (line_number, Some(line)) = (lines.number() + 1, lines.next()?) {
            if is_inside_quotes && let Some(record) = records.last_mut() {
                record.text.push(b'\n');
                record.text.extend_from_slice(line);
                // An odd number of quotes closes the field.
                is_inside_quotes = memchr::memchr_iter(b'"', line).count().is_multiple_of(2);
            } else if delimiter::parse_sep_line(line).is_none() {
                records.push(RawRecord { line_number, text: line.to_vec() });
                is_inside_quotes = !is_comment(line)
                    && delimiter != Delimiter::WhiteSpace
                    && fields.split(line, delimiter) == Err(QuoteError::NotClosed);
            }
        }
        let last_comment = head.comments.last().map(|comment| comment[1..].to_vec());
        Ok(Self { records, last_comment, detected_delimiter: delimiter })
    }

    /// Returns the detected delimiter, unless that is white space and some whole line, such as `New York`, is a label
    /// of the graph. The table is then a single column of names with spaces, which a tab leaves intact.
    pub fn choose_delimiter(&self, is_graph_label: &dyn Fn(&[u8]) -> bool) -> Delimiter {
        let is_label_with_space = |record: &RawRecord| {
            let line = record.text.trim_ascii();
            line.contains(&b' ') && is_graph_label(line)
        };
        if self.detected_delimiter == Delimiter::WhiteSpace && self.records.iter().any(is_label_with_space) {
            Delimiter::TAB
        } else {
            self.detected_delimiter
        }
    }

    /// Splits the records into fields. Leaves out blank rows, and comments whose first field is no label of the graph.
    /// A *hashtag* such as `#rust` at the start of a record is split as a field, and not as a comment.
    pub fn split_rows(
        &self,
        delimiter: Delimiter,
        is_graph_label: &dyn Fn(&[u8]) -> bool,
    ) -> Result<Vec<Row<'_>>> {
        let mut rows = Vec::new();
        for &RawRecord { line_number, ref text } in &self.records {
            let mut fields =
                if starts_with_hashtag(text) { Fields::allowing_any_name() } else { Fields::default() };
            let has_valid_quotes = fields.split(text, delimiter).is_ok();
            if fields.is_blank() || (is_comment(text) && !is_graph_label(fields.cell(0))) {
                continue;
            }
            ensure!(
                has_valid_quotes,
                message!(
                    "{line}: the quotes do not match in {text}",
                    line = Line(line_number),
                    text = quoted(text)
                )
            );
            rows.push(Row { line_number, line: text, fields });
        }
        Ok(rows)
    }
}

/// Returns the lines of an unpacked file, after converting it to text if it is a workbook, an array or JSON, and
/// the warnings from that conversion.
fn text_lines(text: SourceText, packing: Packing) -> Result<(Lines, Vec<Message>)> {
    let mut lines = Lines::new(text.bytes);
    let converted = match packing.container {
        Some(container) => containers::transcribe(
            (container, lines.rest()?),
            None,
            AttributeOwner::Vertex,
            &ReadOptions::default(),
        )?,
        None if json::matches_sample(lines.unparsed()) => {
            match json::parse(&json::sanitize(lines.rest()?), None, &[])? {
                Json::Table(table) => table,
                Json::Graph(_) => bail!("this is a graph, and no table of vertices"),
            }
        }
        None => return Ok((lines, Vec::new())),
    };
    let cautions =
        converted.cautions.into_iter().chain(converted.unsaved_formula.map(|formula| formula.complaint()));
    Ok((Lines::new(ByteWindow::in_memory(converted.text)), cautions.collect()))
}

/// Returns the delimiter of a first line `sep=;`, or else guesses it from `head`, the sample of the first lines.
fn detect_delimiter(head: &FileHead) -> Delimiter {
    let sample = Vec::from_iter(head.rows().take(SAMPLE_ROWS));
    if let Some(declared) = sample.first().and_then(|&(_, line)| delimiter::parse_sep_line(line)) {
        return declared;
    }
    // The first rows are left out, since a title above the table may contain any punctuation.
    let below_any_title = &sample[header::MAX_TITLE_ROWS.min(sample.len() / 2)..];
    let mut ignored_remarks = Remarks::default();
    delimiter::guess_delimiter(below_any_title, &mut ignored_remarks)
}
