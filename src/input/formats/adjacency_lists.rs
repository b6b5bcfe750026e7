//! Reads adjacency lists: on each line a vertex, perhaps a colon, and the vertex's neighbours.
//!
//! ```text
//! a b c         a: b, c         Graph 1, order 3.
//! b c           b: c              0 : 1
//! d             d:                  2;
//!                                 1 : 0;
//!                                 2 : 0;
//! ```
//!
//! For the first two styles, the separators are guessed from `head`, a sample of the file's first lines. The third is
//! the output of nauty's `listg`, which ends each list with a semicolon and wraps long ones.
//!
//! The format is never detected from the content: it takes the extension `.adjlist` or `--input-format adjlist`.

use std::cmp::Reverse;

use anyhow::{Result, ensure};
use foldhash::HashSet;

use super::node_registry::SEVERAL_GRAPHS;
use crate::diagnostic::{Line, message};
use crate::input::collector::Collector;
use crate::input::fields::{Delimiter, Fields};
use crate::input::options::ReadOptions;
use crate::input::skipped_comments::SkippedComments;
use crate::input::source::{FileHead, Lines, SAMPLE_ROWS};
use crate::input::text::{is_comment, parse_natural, quoted, starts_with_hashtag, words};

/// How the labels on a line are separated.
#[derive(Clone, Copy)]
struct ListSyntax {
    delimiter: Delimiter,
    /// Bytes that also separate labels, outside quotes. They are replaced by tabs before splitting, so this must be
    /// empty unless `delimiter` is a tab or white space.
    extra_separators: &'static [u8],
    /// Whether a colon separates the vertex from its neighbours, on the lines that have one.
    has_colons: bool,
}

/// A reusable buffer for the fields of one line.
struct SplitLine {
    /// The fields of the whole line, if it is not split at a colon.
    before_colon: Fields,
    after_colon: Fields,
}

impl SplitLine {
    fn new() -> Self {
        Self { before_colon: Fields::allowing_any_name(), after_colon: Fields::allowing_any_name() }
    }

    /// Returns the non-empty fields: first the vertex, then its neighbours.
    fn labels(&self) -> impl Iterator<Item = &[u8]> {
        self.before_colon.non_empty().chain(self.after_colon.non_empty())
    }
}

impl ListSyntax {
    /// Returns the syntax with the user's delimiter, or else the most plausible one for the sampled lines.
    fn detect(head: &FileHead, options: &ReadOptions) -> Self {
        // A lone vertex needs no colon, and a quoted label may look like several words.
        let allows_colons = |line: &[u8]| {
            find_colon(line).is_some() || words(line).count() == 1 || line.trim_ascii().starts_with(b"\"")
        };
        let has_colons = sampled_rows(head).any(|line| find_colon(line).is_some())
            && sampled_rows(head).all(allows_colons);
        let plain = |delimiter| Self { delimiter, extra_separators: b"", has_colons };
        if let Some(delimiter) = options.delimiter {
            return plain(delimiter);
        }
        let splits_some_row = |delimiter: &Delimiter| {
            sampled_rows(head).any(|line| Fields::from_line(line.trim_ascii(), *delimiter).len() > 1)
        };
        let characters = b"\t,;".map(Delimiter::Byte).into_iter().filter(splits_some_row);
        let mixed = [Delimiter::TAB, Delimiter::WhiteSpace]
            .map(|delimiter| Self { extra_separators: b",;", ..plain(delimiter) });
        let candidates = characters.chain([Delimiter::WhiteSpace]).map(plain).chain(mixed);
        // Unlike `max_by_key`, this picks the first of equally plausible candidates.
        candidates
            .min_by_key(|syntax| Reverse(syntax.plausibility(head)))
            .expect("white space is always a candidate")
    }

    /// Scores how well this syntax splits the sampled lines. Higher is better.
    ///
    /// The score is whether all labels are numbers, and then the share of neighbours that have a list of their own.
    /// The share is rounded down to quarters, so that nearly equal candidates tie.
    fn plausibility(&self, head: &FileHead) -> (bool, usize) {
        let lists: Vec<Vec<Vec<u8>>> =
            sampled_rows(head).map(|line| self.labels(line)).filter(|list| !list.is_empty()).collect();
        let are_all_numbers = lists.iter().flatten().all(|label| parse_natural(label).is_some());
        let listed_vertices: HashSet<&Vec<u8>> = lists.iter().map(|list| &list[0]).collect();
        let neighbors = || lists.iter().flat_map(|list| &list[1..]);
        let listed_neighbors = neighbors().filter(|label| listed_vertices.contains(label)).count();
        (are_all_numbers, 4 * listed_neighbors / neighbors().count().max(1))
    }

    /// Returns whether the first sampled row is a header: it has no number, and at least two rows follow that have
    /// only numbers.
    fn has_header(&self, head: &FileHead) -> bool {
        let is_number = |label: &Vec<u8>| parse_natural(label).is_some();
        let mut rows = sampled_rows(head).map(|line| self.labels(line));
        let Some(first_row) = rows.next() else { return false };
        !first_row.iter().any(is_number)
            && head.rows().count() > 2
            && rows.all(|row| row.iter().all(is_number))
    }

    /// Returns copies of the labels on `line`, as far as it can be split.
    fn labels(&self, line: &[u8]) -> Vec<Vec<u8>> {
        let mut split = SplitLine::new();
        self.split(line, &mut split);
        split.labels().map(<[u8]>::to_vec).collect()
    }

    /// Replaces the contents of `split` with the fields of `line`. Returns whether the quotes on the line match.
    fn split(&self, line: &[u8], split: &mut SplitLine) -> bool {
        let (before, after) = match find_colon(line) {
            Some(colon) if self.has_colons => (&line[..colon], &line[colon + 1..]),
            _ => (line, &[][..]),
        };
        let is_before_valid = self.split_fields(before, &mut split.before_colon);
        let is_after_valid = self.split_fields(after, &mut split.after_colon);
        is_before_valid && is_after_valid
    }

    /// Splits `text` at the delimiter and the extra separators. Returns whether its quotes match.
    fn split_fields(&self, text: &[u8], fields: &mut Fields) -> bool {
        if self.extra_separators.is_empty() {
            return fields.split(text, self.delimiter).is_ok();
        }
        let mut with_tabs = text.to_vec();
        let mut is_quoted = false;
        for byte in &mut with_tabs {
            is_quoted ^= *byte == b'"';
            if !is_quoted && self.extra_separators.contains(byte) {
                *byte = b'\t';
            }
        }
        fields.split(&with_tabs, self.delimiter).is_ok()
    }
}

/// Reads adjacency lists into `collector`.
///
/// Comments that could be the list of a vertex such as `#ai` are recorded in `skipped`, which warns of them later if
/// they fit the graph.
pub fn read(
    lines: &mut Lines,
    head: &FileHead,
    options: &ReadOptions,
    collector: &mut Collector,
    skipped: &mut SkippedComments,
) -> Result<()> {
    // An edge may be listed at both endpoints. The second listing of an edge is then not reported as a repeat.
    collector.lists_edges_twice = true;
    if is_listg(head) {
        return read_listg(lines, collector);
    }
    let syntax = ListSyntax::detect(head, options);
    let header = head.rows().next().filter(|_| options.header.unwrap_or_else(|| syntax.has_header(head)));
    if let Some((line_number, line)) = header
        && options.header.is_none()
    {
        collector.remarks.note(message!(
            "read {line}, {text}, as a header ({--no-header} if it is a list)",
            line = Line(line_number),
            text = quoted(line),
        ));
    }

    let mut split = SplitLine::new();
    let mut read_line = |line_number: usize, line: &[u8]| -> Result<()> {
        if header.is_some_and(|(header_number, _)| header_number == line_number) {
            return Ok(());
        }
        let do_quotes_match = syntax.split(line, &mut split);
        let mut labels = split.labels();
        let Some(first) = labels.next() else { return Ok(()) };
        if is_comment(line) {
            if starts_with_hashtag(line)
                && let Some(second) = labels.next()
            {
                // `false`: the form of the line is no evidence that it is a list, so only its labels count.
                skipped.add(line_number, [first, second], false);
            }
            return Ok(());
        }
        ensure!(do_quotes_match, "the quotes do not match in {}", quoted(line));
        ensure!(
            !words(line).any(|word| word.starts_with(b"{")),
            "{} has attributes in braces, which adjacency lists cannot hold",
            quoted(line)
        );
        let vertex = collector.intern_label(first)?;
        collector.builder.add_vertex(vertex);
        for label in labels {
            let neighbor = collector.intern_label(label)?;
            collector.builder.add_edge(vertex, neighbor)?;
        }
        Ok(())
    };
    // Sampling has consumed the comments at the top of the file, but kept those that start like `#ai`.
    for (line_number, line) in &head.hashtag_lines {
        read_line(*line_number, line)?;
    }
    while let (line_number, Some(line)) = (lines.number() + 1, lines.next()?) {
        read_line(line_number, line)?;
    }
    Ok(())
}

/// Returns the first [`SAMPLE_ROWS`] lines that are neither blank nor comments.
fn sampled_rows(head: &FileHead) -> impl Iterator<Item = &[u8]> {
    head.rows().take(SAMPLE_ROWS).map(|(_, line)| line)
}

/// Returns the index of the first colon that stands before a blank or the end of the line. So `GO:1` stays one label.
fn find_colon(line: &[u8]) -> Option<usize> {
    memchr::memchr_iter(b':', line).find(|&index| line.get(index + 1).is_none_or(u8::is_ascii_whitespace))
}

/// Returns whether the sample has `listg`'s lists, such as `0 : 1 2;`. Lines above the first list are ignored.
fn is_listg(head: &FileHead) -> bool {
    let tokens =
        || head.rows().skip_while(|(_, line)| find_colon(line).is_none()).flat_map(|(_, line)| words(line));
    let is_digits = |token: &[u8]| token.strip_suffix(b";").unwrap_or(token).iter().all(u8::is_ascii_digit);
    tokens().nth(1) == Some(b":")
        && tokens().any(|token| token.ends_with(b";"))
        && tokens().take(SAMPLE_ROWS).all(|token| token == b":" || is_digits(token))
}

/// Reads the output of `listg`, which must hold a single graph.
fn read_listg(lines: &mut Lines, collector: &mut Collector) -> Result<()> {
    // The vertex whose list has begun, but has not reached its semicolon.
    let mut open_vertex = None;
    let mut has_read_a_list = false;
    while let Some(mut line) = lines.next_content()? {
        if let Some(colon) = find_colon(line) {
            let vertex = collector.intern_label(line[..colon].trim_ascii())?;
            collector.builder.add_vertex(vertex);
            open_vertex = Some(vertex);
            has_read_a_list = true;
            line = &line[colon + 1..];
        }
        let Some(vertex) = open_vertex else {
            // A line outside any list is the heading of a graph, such as `Graph 1, order 3.`
            ensure!(!has_read_a_list, SEVERAL_GRAPHS);
            continue;
        };
        if let Some(before_semicolon) = line.trim_ascii_end().strip_suffix(b";") {
            line = before_semicolon;
            open_vertex = None;
        }
        for label in words(line) {
            let neighbor = collector.intern_label(label)?;
            collector.builder.add_edge(vertex, neighbor)?;
        }
    }
    ensure!(open_vertex.is_none(), "the last list has no semicolon, so the file is cut off");
    Ok(())
}
