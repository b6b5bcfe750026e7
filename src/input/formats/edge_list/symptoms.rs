//! Looks in the graph that an edge list gave for symptoms of a misreading.
//!
//! Each symptom is one function, which returns its advice if it applies. No header switches a symptom off, but an option
//! that settles the matter does. A *caution* is a warning that `--strict` lets pass, for a file that may well have been read correctly.

use std::ops::RangeInclusive;

use super::sampled_columns::ColumnDescription;
use crate::diagnostic::{Message, message};
use crate::graph::{BuildSummary, Graph};
use crate::input::remarks::{Remarks, Severity, Topic};
use crate::input::table::pair_statistics::PairStatistics;
use crate::input::table::row::MIN_ROWS_FOR_EVIDENCE;

/// If an edge has this many rows on average, something must explain the repeats.
const MANY_REPEATS: usize = 4;

/// From this many rows on, it is odd that no two edges touch.
const MIN_ROWS_OF_MATCHING: usize = 4;

/// A graph is mostly loops if it has this many for each other row.
const LOOPS_PER_OTHER_ROW: usize = 9;

/// A column of ids leaves out at most this fraction of the numbers in its range.
const MAX_ID_GAPS: f64 = 0.25;

/// Two ranges of ids differ if one is this many times as long.
const DIFFERENT_RANGE_FACTOR: f64 = 1.25;

/// What the reader of an edge list knows about the table, beyond the graph that it gave.
pub struct TableFacts {
    /// `None` if the user gave the columns, or if they have drawn a warning already.
    pub guessed_columns: Option<ColumnDescription>,
    /// The statistics of the endpoint columns.
    pub statistics: PairStatistics,
    /// The number of other columns that could hold endpoints.
    pub spare_columns: usize,
    /// Whether the endpoints have headings such as `source` and `target`.
    pub are_endpoints_named: bool,
    /// Whether another column could hold times.
    pub has_times: bool,
    /// The complaint about an endpoint column that holds decimals.
    pub decimal_endpoint: Option<Message>,
    /// The range of each endpoint column, if they hold whole numbers that may be two kinds of ids.
    pub id_ranges: Option<[RangeInclusive<u32>; 2]>,
    /// Whether the endpoints have headings such as `user_id` and `movie_id`.
    pub has_two_id_headings: bool,
    /// The heading of a column such as `label`, if it is often zero and no option refers to the attributes.
    pub zero_column: Option<String>,
}

/// Adds a remark for each symptom of `graph`, and at most one about the choice of columns. `merged` counts the rows that
/// did not become edges.
pub fn report(table: &TableFacts, graph: &Graph, merged: BuildSummary, remarks: &mut Remarks) {
    let findings = [
        unexplained_repeats(table, graph, merged),
        single_partners(table),
        decimal_labels(table),
        mostly_loops(table, merged),
    ];
    // Of equally severe findings, the last is the most specific.
    let wrong_columns = findings.into_iter().flatten().max_by_key(|(severity, _)| *severity);
    if let Some((description, (severity, reason))) = table.guessed_columns.as_ref().zip(wrong_columns) {
        remarks.add(severity, Topic::Columns, description.warning(&reason, None));
    }
    let doubts_columns =
        remarks.entries.iter().any(|remark| remark.topic() == Topic::Columns && remark.is_warning());
    if let Some(advice) = two_id_spaces(table, graph).filter(|_| !doubts_columns) {
        remarks.add(Severity::Caution, Topic::Other, advice);
    }
    let has_filter_advice = remarks.entries.iter().any(|remark| remark.topic() == Topic::Completeness);
    if let Some(advice) = rows_marked_absent(table).filter(|_| !has_filter_advice) {
        remarks.add(Severity::Caution, Topic::Completeness, advice);
    }
}

/// Detects a graph of loops, as from `id,payer,payee,start,end`, where `start` and `end` are times that are nearly always equal.
fn mostly_loops(table: &TableFacts, merged: BuildSummary) -> Option<(Severity, Message)> {
    let other_rows = merged.input_pairs - merged.loops;
    let severity = if table.spare_columns >= 2 { Severity::Warning } else { Severity::Caution };
    (merged.loops >= MIN_ROWS_FOR_EVIDENCE && merged.loops >= LOOPS_PER_OTHER_ROW * other_rows).then(|| {
        (
            severity,
            message!("{loops} of the {rows} rows are loops", loops = merged.loops, rows = merged.input_pairs),
        )
    })
}

/// Detects an endpoint that holds decimals, as in `17 0.25`, a table of vertices and their scores.
fn decimal_labels(table: &TableFacts) -> Option<(Severity, Message)> {
    (table.statistics.rows > 1).then_some((Severity::Warning, table.decimal_endpoint.clone()?))
}

/// Detects an endpoint that determines the other, as in `D12,asthma,G7`, where `asthma` is the display name of `D12`.
fn single_partners(table: &TableFacts) -> Option<(Severity, Message)> {
    let statistics = &table.statistics;
    let min_rows = if statistics.is_matching() { MIN_ROWS_OF_MATCHING } else { MIN_ROWS_FOR_EVIDENCE };
    // Under `source,target`, a set of stars is plausible, and only a matching is odd.
    let is_odd = if table.are_endpoints_named {
        statistics.is_matching() && statistics.rows >= MIN_ROWS_FOR_EVIDENCE
    } else {
        statistics.has_identifying_column()
    };
    (is_odd && table.spare_columns > 0 && statistics.rows >= min_rows).then(|| {
        let reason =
            statistics.worst_flaw(None).unwrap_or(message!("the labels of one column have one partner each"));
        (if table.are_endpoints_named { Severity::Caution } else { Severity::Warning }, reason)
    })
}

/// Detects that most rows merge, as they do for many small graphs in one file, each with its vertices numbered from 1.
fn unexplained_repeats(
    table: &TableFacts,
    graph: &Graph,
    merged: BuildSummary,
) -> Option<(Severity, Message)> {
    let (edges, rows) = (graph.edge_count(), graph.edge_count() + merged.repeats);
    (rows >= 2 * MIN_ROWS_FOR_EVIDENCE && rows >= MANY_REPEATS * edges && !table.has_times).then(|| {
        let reason = message!(
            "{rows} rows merged into {edges} edges, and no column of times explains that; if the file stacks several graphs, save each in a file of its own",
            rows, edges
        );
        (Severity::Warning, reason)
    })
}

/// Detects two kinds of ids, such as `recipe id` and `spice id`, both counted from 0, so that recipe 3 and spice 3 became one
/// vertex. It takes two of three signs: the headings, as many loops as independent columns give, and ranges of different lengths.
fn two_id_spaces(table: &TableFacts, graph: &Graph) -> Option<Message> {
    let (statistics, ranges) = (&table.statistics, table.id_ranges.as_ref()?);
    let lengths = ranges.each_ref().map(|range| f64::from(range.end() - range.start()) + 1.0);
    let counts_up = |end: usize| {
        *ranges[end].start() <= 1
            && statistics.distinct_labels[end] as f64 >= (1.0 - MAX_ID_GAPS) * lengths[end]
    };
    let have_different_lengths =
        lengths[0].max(lengths[1]) >= DIFFERENT_RANGE_FACTOR * lengths[0].min(lengths[1]);
    let signs = [table.has_two_id_headings, statistics.has_loops_by_chance(), have_different_lengths];
    let is_suspect = signs.into_iter().filter(|&sign| sign).count() >= 2
        && counts_up(0)
        && counts_up(1)
        && !statistics.avoids_loops();
    (is_suspect && statistics.rows >= 2 * MIN_ROWS_FOR_EVIDENCE && !graph.has_sides()).then(|| {
        message!(
            "the two ends are numbered up to {first} and up to {second}, and equal numbers were read as one vertex; if they number different things, pass {--bipartite}",
            first = *ranges[0].end() as usize,
            second = *ranges[1].end() as usize
        )
    })
}

/// Detects rows that are no edges, as in `drug,protein,label`, where the label 0 marks a pair that does not interact.
fn rows_marked_absent(table: &TableFacts) -> Option<Message> {
    let name = table.zero_column.clone()?;
    Some(message!(
        "rows whose {name} is 0 became edges too; if they mark absent edges, pass {--where} '{name}!=0'",
        name
    ))
}
