//! Reads an edge list from start to end: guesses its layout, parses its rows, and then reviews the guesses.
//!
//! The layout is guessed from the *sample*, the first few hundred rows. The input may be a stream, which can be read
//! only once, so two decisions that need the whole file are prepared in advance:
//!
//! - A first line such as `34 78` may be an edge, or the numbers of vertices and edges. This *counts line* is held
//!   back, and is added as the last edge if it turns out not to describe the other rows.
//! - If the sample casts doubt on the endpoint columns, the likeliest other pair of columns, the *rival*, is read into
//!   a second collector. `judge.rs` then compares the two, and returns a verdict: keep, warn, or switch to the rival.

use anyhow::{Result, ensure};

use super::counts_line::CountsLine;
use super::judge::{Verdict, find_rival, judge, judge_delimiter};
use super::konect::KonectHeader;
use super::layout::EdgeListLayout;
use super::row_reader::{Rival, RowReader};
use super::sampled_columns::{ColumnPair, SampledColumns};
use super::warnings;
use crate::diagnostic::{Line, Message, WithMessage, message};
use crate::input::attributes::{AttributeColumns, AttributeOwner};
use crate::input::collector::Collector;
use crate::input::completeness::find_weight_column;
use crate::input::fields::Fields;
use crate::input::options::ReadOptions;
use crate::input::remarks::{Severity, Topic};
use crate::input::sides;
use crate::input::skipped_comments::SkippedComments;
use crate::input::source::{FileHead, Lines};
use crate::input::table::pair_statistics::PairStatistics;
use crate::input::table::row::Row;

/// A possible counts line is removed from the sample only if the sample has at least this many rows.
const MIN_SAMPLE_TO_DROP_COUNTS: usize = 4;

/// What remains of an edge list after its edges are in the collector. `symptoms.rs` holds it against the finished graph.
pub struct EdgeListSummary<'a> {
    pub layout: EdgeListLayout,
    pub(super) are_columns_guessed: bool,
    pub(super) sample: Vec<Row<'a>>,
    /// The endpoint columns and their statistics. It is `None` for a file without rows, or from KONECT.
    pub(super) measured_endpoints: Option<(ColumnPair, PairStatistics)>,
    /// The last row of the file, or `None` if an option refers to the attributes of the edges.
    pub(super) last_row: Option<Fields>,
}

/// Reads the edges into `collector`. `head` holds the first lines of the file, and `lines` must stand just after the
/// comments that open the file. Comments that could be edges are recorded in `skipped_comments`.
pub fn read<'a>(
    lines: &mut Lines,
    head: &'a FileHead,
    options: &ReadOptions,
    collector: &mut Collector,
    skipped_comments: &mut SkippedComments,
) -> Result<EdgeListSummary<'a>> {
    let (mut layout, mut sample) = EdgeListLayout::detect(head, options, &mut collector.remarks)?;
    while lines.number() < layout.last_skipped_line {
        if lines.next()?.is_none() {
            break;
        }
    }
    // Files from the KONECT collection declare their direction, sides and counts in their opening comments.
    let konect = KonectHeader::parse(head);
    let counts_line = if konect.is_none() && may_have_counts_line(&layout, head, options) {
        CountsLine::take(lines)?
    } else {
        None
    };
    // Counts would distort the statistics of the columns. If the line is an edge, one row less does no harm.
    if let Some(counts) = counts_line.as_ref().filter(|_| sample.len() >= MIN_SAMPLE_TO_DROP_COUNTS) {
        sample.drain(..counts.line_count());
    }

    let attribute_columns = find_attribute_columns(&layout, &sample, collector)?;
    let are_columns_guessed = options.columns.is_none();
    let columns = SampledColumns::new(&sample, &layout, layout.columns).filter(|_| konect.is_none());
    let rival_columns = columns.as_ref().filter(|_| are_columns_guessed).and_then(find_rival);
    let rival = rival_columns.map(|columns| Rival { columns, collector: collector.for_alternative() });

    let mut reader =
        RowReader::new(head, &layout, collector, attribute_columns, rival, konect, skipped_comments);
    // The middle row of the sample serves as the typical row, whose number of fields the bulk parser expects.
    reader.read_rows(lines, sample.get(sample.len() / 2))?;
    let counts_header_line = match counts_line {
        Some(counts) => resolve_counts_line(&counts, &mut reader, options)?,
        None => None,
    };
    let RowReader { rival, konect, statistics, attribute_columns, fields: last_row, .. } = reader;
    if let Some((line_number, text)) = &statistics.first_empty_endpoint {
        ensure!(
            statistics.rows_with_empty_endpoint <= collector.builder.pairs().len(),
            message!(
                "an end of the edge is empty in most rows, first in {line}, {text}; name the ends with {--columns}",
                line = Line(*line_number),
                text = text.clone()
            )
        );
    }

    let mut measured_endpoints = None;
    if let Some(columns) = columns {
        let guess_statistics = columns.measure_guess(&collector.builder, rival.is_some())?;
        measured_endpoints = Some((columns.guess, guess_statistics));
        if are_columns_guessed && guess_statistics.rows > 1 {
            if options.delimiter.is_none()
                && let Some(warning) = judge_delimiter(&columns, &collector.builder, head, options)?
            {
                collector.remarks.add(Severity::Caution, Topic::Columns, warning);
            }
            let rival_statistics = rival
                .as_ref()
                .map(|rival| PairStatistics::from_builder(&rival.collector.builder))
                .transpose()?;
            let measured_rival = rival_columns.zip(rival_statistics);
            match (judge(&columns, &guess_statistics, measured_rival), rival) {
                (Verdict::Switch(reason), Some(rival)) => {
                    switch_to_rival(rival, reason, &attribute_columns, &mut layout, &sample, collector)?;
                    measured_endpoints = measured_rival;
                }
                (Verdict::Doubt(severity, warning), _) => {
                    collector.remarks.add(severity, Topic::Columns, warning)
                }
                _ => {}
            }
        }
    }
    layout.header_line = layout.header_line.or(counts_header_line);

    // This enables the warning about a weighted table in which nearly every pair became an edge.
    collector.weight = find_weight_column(&sample, &layout.headings, layout.columns);
    if are_columns_guessed {
        finish_guessed_columns(&mut layout, options.directed, collector);
    }
    warnings::report(&statistics, head, &sample, &layout, options, collector);
    match konect {
        Some(konect) => konect.apply(collector)?,
        None => collector.set_all_edges_undirected(has_snap_undirected_comment(head)),
    }
    let last_row = (!collector.values.any_requested(AttributeOwner::Edge)).then_some(last_row);
    Ok(EdgeListSummary { layout, are_columns_guessed, sample, measured_endpoints, last_row })
}

/// Whether the first row could be a counts line, as far as the options and the file's other headers tell.
fn may_have_counts_line(layout: &EdgeListLayout, head: &FileHead, options: &ReadOptions) -> bool {
    // The comment that marks two sides refers to rows by their position, so no row may be moved to the end.
    let has_sides_comment = sides::parse_sides_comment(head).is_some();
    options.header != Some(false)
        && layout.header_line.is_none()
        && !layout.has_hashtag_labels
        && !has_sides_comment
}

/// Registers all columns but the endpoints as edge attributes, and locates the ones that the options refer to. Fails if
/// one of those is missing.
fn find_attribute_columns(
    layout: &EdgeListLayout,
    sample: &[Row],
    collector: &mut Collector,
) -> Result<AttributeColumns> {
    AttributeColumns::resolve(
        (AttributeOwner::Edge, &mut collector.values),
        layout.headings.as_pair(),
        sample.iter().map(|row| &row.fields),
        (&layout.columns, layout.delimiter),
    )
}

/// Decides what the held-back line is, after `reader` has read all other rows. Returns its line number if it is a
/// header of counts, and otherwise adds it as an edge.
fn resolve_counts_line(
    counts: &CountsLine,
    reader: &mut RowReader,
    options: &ReadOptions,
) -> Result<Option<usize>> {
    let location = || message!("{line}", line = Line(counts.line_number));
    let narrowest_row = reader.statistics.narrowest_width();
    if counts.resolve(reader.collector, narrowest_row, options.header).with_message(location)? {
        return Ok(Some(counts.line_number));
    }
    reader.add_line(&counts.text, counts.line_number).with_message(location)?;
    Ok(None)
}

/// Replaces the edges and the endpoint columns by those of `rival`, with `reason` as a note. The rival must hold the
/// same rows in the same order, since the attributes of each row are kept.
fn switch_to_rival(
    rival: Rival,
    reason: Message,
    attribute_columns: &AttributeColumns,
    layout: &mut EdgeListLayout,
    sample: &[Row],
    collector: &mut Collector,
) -> Result<()> {
    // Without a header, `weight` means the column after the endpoints. If an option uses that name, the wrong column
    // has already been applied to every row.
    let [first, second] = rival.columns.map(|column| column + 1);
    ensure!(
        attribute_columns.implied_weight_column.is_none(),
        message!(
            "{reason}, so which is the weight? Pass {--columns $pair}",
            reason,
            pair = format!("{first},{second}")
        )
    );
    collector.adopt_edges(rival.collector);
    collector.remarks.note(reason);
    layout.columns = rival.columns;
    // Other columns are attributes after the switch, so their names are registered again.
    collector.values.clear_available_names(AttributeOwner::Edge);
    find_attribute_columns(layout, sample, collector)?;
    Ok(())
}

/// Reverses all arcs if the header names the target before the source, and adds a note unless the endpoints are simply
/// the first two columns. Only for columns that the user did not give.
fn finish_guessed_columns(layout: &mut EdgeListLayout, is_directed: bool, collector: &mut Collector) {
    if is_directed && layout.names_target_before_source() {
        layout.columns.reverse();
        for pair in collector.builder.pairs_mut() {
            pair.reverse();
        }
    }
    if layout.columns != [0, 1] {
        let [first, second] = layout.columns.map(|column| column + 1);
        let note = message!(
            "took the ends from columns {first} and {second} ({--columns} to change that)",
            first,
            second
        );
        collector.remarks.add(Severity::Note, Topic::Columns, note);
    }
}

/// Whether the file opens like an undirected graph from the SNAP collection.
fn has_snap_undirected_comment(head: &FileHead) -> bool {
    head.comments.first().is_some_and(|comment| comment.starts_with(b"# Undirected graph"))
}
