//! Detects the layout of an edge list: its delimiter, its header, and the two columns that hold the endpoints.
//!
//! ```text
//! sep=;                  Excel's declaration of the delimiter    skipped
//! Friends in 2020        a title                                 skipped
//! id;from;to;weight      the header                              skipped, but names the columns
//! 1;ann;bo;0.9           the body, with the endpoints in columns 1 and 2 (counted from 0)
//! ```
//!
//! Everything above the body is optional, and the column names may also stand in a comment. Whatever the options leave
//! open is guessed from the first few hundred rows of the `FileHead`, a sample of the file's first lines. The row
//! parsers then consult the layout for every line.

use anyhow::Result;

use super::columns;
use crate::diagnostic::{Line, message};
use crate::input::column::Column;
use crate::input::fields::{Delimiter, Fields};
use crate::input::options::ReadOptions;
use crate::input::remarks::Remarks;
use crate::input::source::{FileHead, SAMPLE_ROWS};
use crate::input::table::headings::ColumnHeadings;
use crate::input::table::row::Row;
use crate::input::table::{column_names, delimiter, header};
use crate::input::text::{has_content, is_comment, quoted, starts_with_hashtag, starts_with_two_hashtags};

/// How to find the edges in the lines of an edge list. Line numbers count from 1, and columns from 0.
#[derive(Clone, Debug)]
pub struct EdgeListLayout {
    pub delimiter: Delimiter,
    /// The columns of the first and the second endpoint. They differ. [`Self::detect`] guesses them in ascending order,
    /// and `read.rs` may change them after the last row.
    pub columns: [usize; 2],
    /// The line of the column names, unless they are in a comment. After the whole file is read, it may instead be a
    /// first line that holds the numbers of vertices and edges.
    pub header_line: Option<usize>,
    /// The names of the columns, from the header or from a comment.
    pub(super) headings: ColumnHeadings,
    /// Whether the delimiter is a tab, but a line without any tab is split at its spaces.
    pub(super) falls_back_to_spaces: bool,
    /// Whether labels may be hashtags, so that a line such as `#ai,ann` is a row and not a comment.
    pub(super) has_hashtag_labels: bool,
    /// The number of the header line or else of the `sep=` line, or 0 if there is neither. No edge precedes it.
    pub(super) last_skipped_line: usize,
}

impl EdgeListLayout {
    /// Returns the layout, and the sampled rows of the body. Guesses that the user should know of go to `remarks`.
    /// Fails if `--columns` gives a name that no column has, or one column twice. A column number is not checked here.
    pub(super) fn detect<'a>(
        head: &'a FileHead,
        options: &ReadOptions,
        remarks: &mut Remarks,
    ) -> Result<(Self, Vec<Row<'a>>)> {
        // The first line is no evidence, since `#source,#target` there could be a header in a comment.
        let has_hashtag_labels =
            head.lines.iter().skip(1).take(SAMPLE_ROWS).any(|line| starts_with_two_hashtags(line));
        if has_hashtag_labels {
            remarks.note(message!("labels start with #, so rows that do were not taken for comments"));
        }
        let mut lines = sample_lines(head, has_hashtag_labels);

        let mut last_skipped_line = 0;
        let declared_delimiter = lines.first().and_then(|&(_, line)| delimiter::parse_sep_line(line));
        if declared_delimiter.is_some() {
            (last_skipped_line, _) = lines.remove(0);
        }
        let delimiter = options
            .delimiter
            .or(declared_delimiter)
            .unwrap_or_else(|| delimiter::guess_delimiter(&lines, remarks));
        let falls_back_to_spaces =
            delimiter == Delimiter::TAB && options.delimiter.is_none() && !has_labels_with_spaces(&lines);
        let mut rows = split_lines(lines, delimiter, falls_back_to_spaces);

        // If a comment has the names that `--columns` gives, it is the header, and the first row is an edge.
        let comment_names = header::names_in_comment(head, &rows, delimiter);
        let comment_is_header =
            comment_names.as_ref().is_some_and(|names| columns::contains_named_endpoints(names, options));
        let header_index = if comment_is_header { None } else { header::find(&rows, options) };
        let header_line = header_index.map(|index| rows[index].line_number);
        let names = match header_index {
            Some(index) => {
                let has_title = index > 0;
                note_header(&rows[index], has_title, options, remarks);
                last_skipped_line = rows[index].line_number;
                Some(rows[index].fields.clone())
            }
            // Words with spaces between them could be any sentence, unless an option refers to one of them.
            None => comment_names.filter(|names| {
                comment_is_header
                    || contains_named_attribute(names, options)
                    || delimiter != Delimiter::WhiteSpace
            }),
        };
        let body = rows.split_off(header_index.map_or(0, |index| index + 1));

        // R writes a row number before each row, for which the header has no field. The names then shift by one column.
        let has_row_names = names.as_ref().is_some_and(|names| columns::has_row_names(names, &body));
        let headings = ColumnHeadings::new(names, has_row_names);
        let columns = match &options.columns {
            Some(given) => columns::resolve(given, &headings)?,
            None => columns::guess(&headings, header_line.is_some(), &body, remarks),
        };
        let layout = Self {
            delimiter,
            columns,
            header_line,
            headings,
            falls_back_to_spaces,
            has_hashtag_labels,
            last_skipped_line,
        };
        Ok((layout, body))
    }

    /// Returns the names of the two endpoint columns, if both have one.
    pub fn endpoint_headings(&self) -> Option<[&[u8]; 2]> {
        let [first, second] = self.columns.map(|column| self.headings.get(column));
        Some([first?, second?])
    }

    /// Whether two columns have customary endpoint names, such as `source` and `target`.
    pub(super) fn has_named_endpoints(&self) -> bool {
        self.headings.tail_and_head().is_some()
    }

    /// Whether the endpoints have headings such as `user_id` and `movie_id`.
    pub(super) fn has_two_id_headings(&self) -> bool {
        self.endpoint_headings().is_some_and(|names| names.into_iter().all(column_names::is_id_name))
            && !self.has_named_endpoints()
    }

    /// Whether the names say that arcs go from right to left, as in `target,source`.
    pub(super) fn names_target_before_source(&self) -> bool {
        self.headings.tail_and_head().is_some_and(|[tail, head]| tail > head)
    }

    /// Whether `line` is a comment in this file.
    #[inline]
    pub(super) fn is_comment(&self, line: &[u8]) -> bool {
        is_comment(line) && !(self.has_hashtag_labels && is_hashtag_row(line))
    }

    /// Whether a row with these endpoints repeats the header, as happens in concatenated files. A heading without any
    /// letter does not count: under pandas' header `,0,1`, the endpoints 0 and 1 are an edge.
    #[inline]
    pub(super) fn is_repeated_header(&self, first: &[u8], second: &[u8]) -> bool {
        self.header_line.is_some()
            && self.endpoint_headings() == Some([first, second])
            && first.iter().any(u8::is_ascii_alphabetic)
    }

    /// Returns the *width* of a row, a measure that is equal for all rows of a well-formed table.
    ///
    /// Without a header, it is the number of non-empty fields. Under a header, cells may be empty or left off, so it is
    /// 2 (the endpoints) plus the number of non-empty fields beyond the header's columns.
    #[inline]
    pub(super) fn row_width(&self, fields: &Fields) -> usize {
        match self.headings.names() {
            Some(names) if self.header_line.is_some() => {
                let first_extra_column = names.len().max(2) + self.headings.unnamed_columns();
                2 + (first_extra_column..fields.len())
                    .filter(|&column| !fields.cell(column).is_empty())
                    .count()
            }
            _ => fields.non_empty().count(),
        }
    }

    /// Returns the two bytes, possibly equal, that may separate the integers of a row such as `12 34`. Returns `None`
    /// if the delimiter is itself a digit.
    pub(super) fn integer_separators(&self) -> Option<[u8; 2]> {
        let separators = match self.delimiter {
            Delimiter::Byte(byte) if !self.falls_back_to_spaces => [byte; 2],
            _ => *b" \t",
        };
        (!separators[0].is_ascii_digit()).then_some(separators)
    }
}

/// Returns the first lines that are neither blank nor comments, each after its line number. With `has_hashtag_labels`,
/// a line such as `#ai,ann` is no comment.
fn sample_lines(head: &FileHead, has_hashtag_labels: bool) -> Vec<(usize, &[u8])> {
    if has_hashtag_labels {
        let lines = (head.first_line_number..).zip(head.lines.iter().map(Vec::as_slice));
        lines.filter(|(_, line)| has_content(line) || is_hashtag_row(line)).take(SAMPLE_ROWS).collect()
    } else {
        head.rows().take(SAMPLE_ROWS).collect()
    }
}

/// Whether `line` starts with a hashtag and contains a common delimiter, as `#ai,ann` does.
fn is_hashtag_row(line: &[u8]) -> bool {
    starts_with_hashtag(line) && line.iter().any(|byte| b"\t,;|".contains(byte))
}

/// Whether a line with tabs has a space in one of its first two fields. The first line may be a header, and is ignored.
fn has_labels_with_spaces(lines: &[(usize, &[u8])]) -> bool {
    lines.iter().skip(1).any(|&(_, line)| {
        line.contains(&b'\t')
            && Fields::from_line(line, Delimiter::TAB).iter().take(2).any(|field| field.contains(&b' '))
    })
}

/// Splits numbered `lines` into rows, and leaves out the rows whose fields are all empty.
fn split_lines(lines: Vec<(usize, &[u8])>, delimiter: Delimiter, falls_back_to_spaces: bool) -> Vec<Row<'_>> {
    let rows = lines.into_iter().map(|(line_number, line)| {
        let splits_at_spaces = falls_back_to_spaces && !line.contains(&b'\t');
        let fields =
            Fields::from_line(line, if splits_at_spaces { Delimiter::WhiteSpace } else { delimiter });
        Row { line_number, line, fields }
    });
    rows.filter(|row| !row.fields.is_blank()).collect()
}

/// Whether `names` contains an edge attribute that an option such as `--where` refers to.
fn contains_named_attribute(names: &Fields, options: &ReadOptions) -> bool {
    options.edge_attribute_names().iter().any(|name| Column::position_in_header(name, names).is_some())
}

/// Notes that `header` is skipped, unless it is the first row and the user has said that there is a header.
fn note_header(header: &Row, has_title: bool, options: &ReadOptions, remarks: &mut Remarks) {
    if options.header.is_none() || has_title {
        remarks.note(message!(
            "read {line}, {text}, as a header{title} ({--no-header} if it is an edge)",
            line = Line(header.line_number),
            text = quoted(header.line),
            title = has_title.then(|| message!(", and what is above it as a title"))
        ));
    }
}
