//! The dialect of an edge list, judged from its first rows.

use anyhow::Result;

use super::columns;
use crate::input::column::Column;
use crate::input::fields::{Delimiter, Fields};
use crate::input::options::Options;
use crate::input::remarks::Remarks;
use crate::input::source::{Head, SAMPLE_ROWS};
use crate::input::table::row::Row;
use crate::input::table::{column_names, delimiter, header};
use crate::input::text::{has_content, is_comment, is_tag, is_tag_pair, quoted};

/// Where an edge list keeps its edges.
#[derive(Debug)]
pub struct Layout {
    pub delimiter: Delimiter,
    /// The columns of the two ends, from 0.
    pub columns: [usize; 2],
    /// The line of column names or of counts.
    pub header_line: Option<usize>,
    /// The names of the columns, from the header or from a comment.
    names: Option<Fields>,
    /// The columns in front that the names leave out.
    unnamed: usize,
    /// Whether a row without tabs is split at its spaces.
    pub(super) spaces_too: bool,
    /// Whether a line that starts with `#` can be a row.
    pub(super) has_tags: bool,
    /// The lines up to this one hold no edge.
    pub(super) skipped_lines: usize,
}

impl Layout {
    /// The layout, and the sampled rows below its header.
    pub(super) fn detect<'a>(
        head: &'a Head,
        options: &Options,
        remarks: &mut Remarks,
    ) -> Result<(Self, Vec<Row<'a>>)> {
        let lines = || (head.first_number..).zip(head.lines.iter().map(Vec::as_slice));
        // One such line at the top could be a header in a comment.
        let has_tags = lines().skip(1).take(SAMPLE_ROWS).any(|(_, line)| is_tag_pair(line));
        let mut sample: Vec<(usize, &[u8])> = match has_tags {
            true => lines()
                .filter(|(_, line)| has_content(line) || is_delimited_tag(line))
                .take(SAMPLE_ROWS)
                .collect(),
            false => head.rows().take(SAMPLE_ROWS).collect(),
        };
        if has_tags {
            remarks.note("labels start with #, so rows that do were not taken for comments");
        }
        let mut skipped_lines = 0;
        let announced = sample.first().and_then(|&(_, line)| delimiter::announced(line));
        if announced.is_some() {
            skipped_lines = sample.remove(0).0;
        }
        let delimiter =
            options.delimiter.or(announced).unwrap_or_else(|| delimiter::guess_delimiter(&sample, remarks));
        let has_spaced_names = |&(_, line): &(usize, &[u8])| {
            line.contains(&b'\t')
                && Fields::of(line, delimiter).iter().take(2).any(|field| field.contains(&b' '))
        };
        let spaces_too = delimiter == Delimiter::TAB
            && options.delimiter.is_none()
            && !sample.iter().skip(1).any(has_spaced_names);
        let split = |(number, line)| {
            let spaced = spaces_too && !<[u8]>::contains(line, &b'\t');
            Row {
                number,
                line,
                fields: Fields::of(line, if spaced { Delimiter::WhiteSpace } else { delimiter }),
            }
        };
        let rows: Vec<Row> = sample.into_iter().map(split).filter(|row| !row.fields.is_blank()).collect();

        let commented = header::in_comment(head, &rows, delimiter);
        let names_are_commented =
            commented.as_ref().is_some_and(|names| columns::are_named_in(names, options));
        let header = if names_are_commented { None } else { header::find(&rows, options) };
        let body = &rows[header.map_or(0, |header| header + 1)..];
        let header = header.map(|at| (at, &rows[at]));
        if let Some((titles, row)) = header {
            skipped_lines = row.number;
            if options.header.is_none() || titles > 0 {
                let title = if titles > 0 { ", and what is above it as a title" } else { "" };
                remarks.note(format!(
                    "read line {}, {}, as a header{title} (--no-header if it is an edge)",
                    row.number,
                    quoted(row.line)
                ));
            }
        }
        // Words in a comment could be any sentence, unless a delimiter sets them in columns.
        let has_a_value =
            |names: &Fields| options.value_names().iter().any(|name| Column::find(name, names).is_some());
        let commented = commented
            .filter(|names| names_are_commented || has_a_value(names) || delimiter != Delimiter::WhiteSpace);
        let names = header.map(|(_, row)| row.fields.clone()).or(commented);
        let unnamed = names.as_ref().map_or(0, |names| columns::row_names(names, body));
        let columns = match &options.columns {
            Some(given) => columns::resolve(given, names.as_ref(), unnamed)?,
            None => columns::guess(names.as_ref(), header.is_some(), unnamed, body, remarks),
        };
        let header_line = header.map(|(_, row)| row.number);
        let body = rows.into_iter().filter(|row| row.number > skipped_lines).collect();
        Ok((
            Self { has_tags, delimiter, columns, header_line, names, unnamed, spaces_too, skipped_lines },
            body,
        ))
    }

    /// What the header calls the columns of the two ends.
    pub fn column_names(&self) -> Option<[&[u8]; 2]> {
        let [a, b] = self.columns.map(|column| self.name(column));
        Some([a?, b?])
    }

    /// The names of the columns, and how many in front they leave out.
    pub(super) fn names(&self) -> (Option<&Fields>, usize) {
        (self.names.as_ref(), self.unnamed)
    }

    /// What the header calls `column`.
    pub(super) fn name(&self, column: usize) -> Option<&[u8]> {
        self.names.as_ref()?.get(column.checked_sub(self.unnamed)?)
    }

    /// Whether the names say that an arc goes from the right to the left.
    pub(super) fn points_left(&self) -> bool {
        self.names.as_ref().and_then(column_names::find_tail_and_head).is_some_and(|[tail, head]| tail > head)
    }

    pub(super) fn are_ends_named(&self) -> bool {
        self.names.as_ref().and_then(column_names::find_ends).is_some()
    }

    #[inline]
    pub(super) fn is_comment(&self, line: &[u8]) -> bool {
        is_comment(line) && !(self.has_tags && is_delimited_tag(line))
    }

    /// Whether these ends are the header again, as in files that were joined.
    #[inline]
    pub(super) fn repeats_header(&self, a: &[u8], b: &[u8]) -> bool {
        let is_word = |name: &[u8]| name.iter().any(u8::is_ascii_alphabetic);
        self.header_line.is_some() && self.column_names() == Some([a, b]) && is_word(a)
    }

    /// The width of a row, such that rows of a sound table agree. Under a header, cells may be empty
    /// or left off, and only cells beyond its columns count.
    #[inline]
    pub(super) fn width(&self, fields: &Fields) -> usize {
        match &self.names {
            Some(names) if self.header_line.is_some() => {
                let beyond = (names.len().max(2) + self.unnamed..fields.len())
                    .filter(|&column| !fields.cell(column).is_empty());
                2 + beyond.count()
            }
            _ => fields.filled().count(),
        }
    }

    /// The bytes that may stand between the two numbers of a row that needs no general treatment.
    pub(super) fn plain_separators(&self) -> Option<[u8; 2]> {
        let separators = match self.delimiter {
            Delimiter::Byte(byte) if !self.spaces_too => [byte; 2],
            _ => *b" \t",
        };
        (!separators[0].is_ascii_digit()).then_some(separators)
    }
}

/// Whether `line` starts like `#ai,ann`.
fn is_delimited_tag(line: &[u8]) -> bool {
    is_tag(line) && line.iter().any(|byte| b"\t,;|".contains(byte))
}
