//! Warns of signs that a file is not the plain edge list that it was read as.
//!
//! `read.rs` calls [`report`] after the last row. No check changes the graph. The evidence comes from three sources:
//! the statistics on all rows, the `sample` (the first few hundred rows below any header, split into fields), and the
//! `FileHead` (the opening comments and the first lines, as text). The *width* of a row is its number of fields, as
//! [`EdgeListLayout::row_width`] counts them.

use foldhash::HashSet;

use super::column_profile::ColumnProfile;
use super::label_kind::LabelKind;
use super::layout::EdgeListLayout;
use super::lookalikes::ADJACENCY_LISTS_ADVICE;
use super::row_statistics::{ParsedRowStatistics, WidthExtremes};
use crate::diagnostic::{Line, Message, message};
use crate::graph::GraphBuilder;
use crate::input::collector::Collector;
use crate::input::fields::{Delimiter, Fields};
use crate::input::options::ReadOptions;
use crate::input::source::{FileHead, SAMPLE_ROWS};
use crate::input::table::row::{MIN_ROWS_FOR_EVIDENCE, Row};
use crate::input::text::{counted, parse_natural, parse_number, quoted, words};

/// The number of rows that must precede a change in the kind of label.
const MIN_ROWS_BEFORE_CHANGE: usize = 4;

/// The number of rows of the new kind that must follow the change: for decimals, and for integers or words.
const MIN_DECIMALS_AFTER_CHANGE: usize = 2;
const MIN_OTHERS_AFTER_CHANGE: usize = 5;

/// The columns after the endpoints hold attributes if fewer than one row in this many has a vertex label there.
const ROWS_PER_STRAY_LABEL: usize = 10;

/// The number of other edges that it takes for an isolated first edge to be suspicious.
const MIN_EDGES_BESIDE_ISOLATED: usize = 4;

/// Adds the remarks on an edge list to `collector`, which must hold all of its edges.
pub fn report(
    statistics: &ParsedRowStatistics,
    head: &FileHead,
    sample: &[Row],
    layout: &EdgeListLayout,
    options: &ReadOptions,
    collector: &mut Collector,
) {
    let remarks = &mut collector.remarks;
    if statistics.repeated_headers > 0 {
        let headers = counted(statistics.repeated_headers, "repeated header");
        remarks.note(message!("skipped {headers}", headers));
    }
    if let Some((line_number, text)) = &statistics.first_empty_endpoint {
        remarks.warn(message!(
            "skipped {rows} with an empty end, first {line}, {text}; to be rid of this warning, fill it in or remove the row",
            rows = counted(statistics.rows_with_empty_endpoint, "row"),
            line = Line(*line_number),
            text = text.clone()
        ));
    }
    if let Some(line_number) = statistics.first_truncated_label_line {
        remarks.warn(message!(
            "{line} lost the number after its # as a comment; if that belongs to the label, put the label in double \
             quotes",
            line = Line(line_number)
        ));
    }
    if let Some(warning) = appended_table_warning(statistics) {
        remarks.warn(warning);
    }
    if options.columns.is_none()
        && let Some(widths) = statistics.widths
        && let Some(warning) = ragged_rows_warning(widths, head, sample, layout)
    {
        remarks.warn(warning);
    }
    if options.header.is_none() && layout.header_line.is_none() {
        if let Some(warning) = unrecognized_header_warning(head, &collector.builder) {
            remarks.warn(warning);
        } else if let Some(warning) = numbered_header_warning(head, sample, layout, &collector.builder) {
            remarks.caution(warning);
        }
    }
    if let Some(warning) = missing_edges_warning(head, collector.builder.pairs().len()) {
        remarks.warn(warning);
    }
}

/// Returns the advice for the error about `line`, a row that ends before an endpoint column.
pub fn short_row_advice(line: &[u8], head: &FileHead, layout: &EdgeListLayout) -> Message {
    let widths: HashSet<usize> =
        first_body_rows(head, layout).map(|row| layout.row_width(&row)).filter(|&width| width > 1).collect();
    if widths.len() > 1 && could_be_adjacency_lists(head, layout) && layout.columns == [0, 1] {
        ADJACENCY_LISTS_ADVICE
    } else if line.contains(&b'#') && words(line).count() > 1 {
        // The rest of the row may have been dropped as a trailing comment.
        message!("put a label that starts with # in double quotes")
    } else {
        message!("complete or remove the line, or set {--delimiter}, {--columns} or {--header}")
    }
}

/// Warns if the second endpoints change their kind (integer, decimal or word) and stay so until the end of the file.
/// Another table, such as `vertex score`, has then probably been appended to the edges.
fn appended_table_warning(statistics: &ParsedRowStatistics) -> Option<Message> {
    let counts = &statistics.label_kinds;
    let fills_rest_of_file = |&kind: &LabelKind| {
        let Some(rows_before) = counts.first_row(kind) else { return false };
        let count = counts.count(kind);
        let remaining_rows = counts.rows - rows_before;
        let fills_rest = if kind == LabelKind::Decimal {
            // A column of measurements has some whole numbers too, so a majority is enough.
            count >= MIN_DECIMALS_AFTER_CHANGE && 2 * count > remaining_rows
        } else {
            count >= MIN_OTHERS_AFTER_CHANGE && count == remaining_rows
        };
        rows_before >= MIN_ROWS_BEFORE_CHANGE && fills_rest
    };
    let kind = LabelKind::ALL.into_iter().find(fills_rest_of_file)?;
    let line_number = statistics.first_line_with(kind)?;
    Some(message!(
        "from {line} on the second end is {kind}, unlike above; if those rows are no edges, cut them off with \
         `head -n {lines_to_keep}`",
        line = Line(line_number),
        kind = kind.description(),
        lines_to_keep = line_number - 1
    ))
}

/// Warns if the rows differ in width without a harmless explanation. They may then be adjacency lists, or have names
/// that were split at their spaces.
fn ragged_rows_warning(
    WidthExtremes { narrowest, widest }: WidthExtremes,
    head: &FileHead,
    sample: &[Row],
    layout: &EdgeListLayout,
) -> Option<Message> {
    if narrowest.width == widest.width
        || has_attribute_after_endpoints(sample, layout)
        || differ_only_in_empty_cells(sample, widest.width)
    {
        return None;
    }
    let adjacency_advice = could_be_adjacency_lists(head, layout)
        .then(|| message!("{--input-format adjlist} for adjacency lists, "));
    Some(message!(
        "{wide} has more fields than {narrow}, but each row was read as one edge ({adjacency_advice}double quotes for \
         names that were split; {--columns} confirms the reading)",
        wide = Line(widest.line_number),
        narrow = Line(narrowest.line_number),
        adjacency_advice
    ))
}

/// Whether the `sample` is ragged, but the column right after the second endpoint clearly holds an attribute in every
/// row. The endpoints are then intact, and the widths differ only further to the right.
fn has_attribute_after_endpoints(sample: &[Row], layout: &EdgeListLayout) -> bool {
    let [first, second, next] = [layout.columns[0], layout.columns[1], layout.columns[1] + 1]
        .map(|column| ColumnProfile::new(sample, column));
    let is_ragged =
        sample.iter().any(|row| layout.row_width(&row.fields) != layout.row_width(&sample[0].fields));
    let is_category =
        next.cells.iter().all(|cell| parse_number(cell).is_none()) && next.has_few_distinct_cells();
    let has_one_type = next.numbers.is_some() || is_category;
    let is_filled_with_non_labels = next.distinct_cells.is_disjoint(&first.distinct_cells)
        && next.distinct_cells.is_disjoint(&second.distinct_cells)
        && !next.distinct_cells.contains(&b""[..]);
    // Many different integers after a numeric endpoint could be further neighbours.
    let cannot_be_neighbors = next.has_few_distinct_cells() || second.numbers.is_none();
    is_ragged
        && has_one_type
        && (next.is_mostly_decimals() || (is_filled_with_non_labels && cannot_be_neighbors))
}

/// Whether all rows of the `sample` have the same number of fields, at least `greatest_width`, so that their widths
/// differ only through empty cells. The later cells must seldom be vertex labels, which would suggest padded adjacency
/// lists.
fn differ_only_in_empty_cells(sample: &[Row], greatest_width: usize) -> bool {
    let labels = HashSet::from_iter(sample.iter().flat_map(|row| row.fields.iter().take(2)));
    let has_further_label = |row: &&Row| row.fields.non_empty().skip(2).any(|cell| labels.contains(cell));
    sample.iter().all(|row| row.fields.len() == sample[0].fields.len() && row.fields.len() >= greatest_width)
        && ROWS_PER_STRAY_LABEL * sample.iter().filter(has_further_label).count() < sample.len()
}

/// Whether the file has no header, and no two of its first rows start with the same label. Rows with a single field are
/// ignored.
fn could_be_adjacency_lists(head: &FileHead, layout: &EdgeListLayout) -> bool {
    if layout.header_line.is_some() {
        return false;
    }
    let mut first_labels = HashSet::default();
    for row in first_body_rows(head, layout).filter(|row| row.len() > 1) {
        let is_new = first_labels.insert(row.cell(0).to_vec());
        if !is_new {
            return false;
        }
    }
    true
}

/// Splits the first rows below any header into fields.
fn first_body_rows(head: &FileHead, layout: &EdgeListLayout) -> impl Iterator<Item = Fields> {
    let rows =
        head.rows().filter(|&(line_number, _)| line_number > layout.last_skipped_line).take(SAMPLE_ROWS);
    rows.map(|(_, line)| Fields::from_line(line, layout.delimiter))
}

/// Warns if the first edge joins two names that occur in no other edge, although other labels do recur. That edge is
/// probably a header with unusual names.
fn unrecognized_header_warning(head: &FileHead, builder: &GraphBuilder) -> Option<Message> {
    let (first_edge, other_edges) = builder.pairs().split_first()?;
    let (line_number, line) = head.rows().next()?;
    // A *name* is any label but a plain number below 2^31. `name_count` counts the distinct ones.
    let joins_names = first_edge.iter().all(|key| key.number().is_none());
    let other_labels_recur =
        other_edges.len() >= MIN_EDGES_BESIDE_ISOLATED && builder.name_count() < 2 * other_edges.len();
    // Names are stored in order of appearance, so the first two are those of the first edge. A name with a digit, such
    // as `P04637`, is an ordinary label if later names have digits too.
    let has_digit = |name: &[u8]| name.iter().any(u8::is_ascii_digit);
    let resembles_other_labels =
        builder.names().take(2).any(has_digit) && builder.names().skip(2).any(has_digit);
    let is_isolated = || !other_edges.as_flattened().iter().any(|key| first_edge.contains(key));
    (joins_names && other_labels_recur && !resembles_other_labels && is_isolated()).then(|| {
        message!(
            "read {line}, {text}, as an edge, though its labels never recur ({--header} or {--no-header} settles it)",
            line = Line(line_number),
            text = quoted(line)
        )
    })
}

/// Warns if the first row is like `0,1,2`, the column names that pandas makes up, and does not fit the numbers below it: either
/// no other edge touches the vertices 0, 1 and 2, or the third column holds decimals.
fn numbered_header_warning(
    head: &FileHead,
    sample: &[Row],
    layout: &EdgeListLayout,
    builder: &GraphBuilder,
) -> Option<Message> {
    let (line_number, line) = head.rows().next()?;
    let first_row = Fields::from_line(line, layout.delimiter);
    let counts_from_zero =
        first_row.iter().zip(0..).all(|(cell, column)| parse_natural(cell) == Some(column));
    if !counts_from_zero || layout.delimiter == Delimiter::WhiteSpace || sample.len() < MIN_ROWS_FOR_EVIDENCE
    {
        return None;
    }
    let mut edges_at_small_ids =
        builder.pairs().iter().filter(|edge| edge.iter().any(|key| key.number().is_some_and(|id| id <= 2)));
    let is_misfit = edges_at_small_ids.nth(1).is_none()
        || (first_row.len() > 2 && ColumnProfile::new(sample, 2).is_mostly_decimals());
    is_misfit.then(|| {
        message!(
            "read {line}, {text}, as an edge, though pandas names columns so ({--header} or {--no-header} settles it)",
            line = Line(line_number),
            text = quoted(line)
        )
    })
}

/// Warns if a comment like SNAP's `# Nodes: 34 Edges: 78` announces more edges than there are `rows`. Such comments are
/// too often wrong for this to be an error. Exactly twice the rows is accepted, as counting both directions.
fn missing_edges_warning(head: &FileHead, rows: usize) -> Option<Message> {
    let announced = head
        .comments
        .iter()
        .find_map(|comment| parse_natural(words(comment).skip_while(|&word| word != b"Edges:").nth(1)?))?;
    (announced > rows as u64 && announced != 2 * rows as u64).then(|| {
        message!(
            "a comment announces {announced} edges but {rows} follow; is the file cut off?",
            announced,
            rows
        )
    })
}
