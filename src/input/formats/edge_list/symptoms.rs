//! Looks in the graph that an edge list gave for symptoms of a misreading.
//!
//! Each symptom is one function, which returns a [`Finding`] if it applies. All are looked for under any header, though
//! `source,target` weakens one. An option that settles the matter, such as `--columns`, switches a symptom off. A *caution* is a
//! warning that `--strict` lets pass, for a file that may well have been read correctly.

use super::column_profile::NonEndpointSign;
use super::read::EdgeListSummary;
use super::sampled_columns::SampledColumns;
use crate::diagnostic::{Message, message};
use crate::graph::{BuildSummary, Graph};
use crate::input::fields::Fields;
use crate::input::remarks::{Remark, Remarks, Severity, Topic};
use crate::input::table::column_names;
use crate::input::table::pair_statistics::PairStatistics;
use crate::input::table::row::MIN_ROWS_FOR_EVIDENCE;
use crate::input::text::{decoded, parse_number, printable};

/// If an edge has this many rows on average, something must explain the repeats.
const MANY_REPEATS: usize = 4;

/// From this many rows on, it is odd that no two edges touch.
const MIN_ROWS_OF_MATCHING: usize = 4;

/// A graph is mostly loops if it has this many for each row that is no loop.
const LOOPS_PER_OTHER_ROW: usize = 9;

/// A column with at most this many different numbers is a rating, and no endpoint.
const MAX_RATINGS: usize = 5;

/// A column of ids has at least this fraction of the numbers up to its largest.
const MIN_ID_DENSITY: f64 = 0.75;

/// Two ranges of ids differ if the largest id of one is this many times that of the other.
const DIFFERENT_RANGE_FACTOR: f64 = 1.25;

/// A column marks absent edges if at least one cell in this many is zero.
const CELLS_PER_ZERO: usize = 10;

/// The graph, and the table that it came from.
struct Evidence<'a> {
    graph: &'a Graph,
    /// The numbers of all rows, of the loops and of the repeated edges.
    row_counts: BuildSummary,
    sample: SampledColumns<'a>,
    /// The statistics of the endpoint columns.
    statistics: &'a PairStatistics,
}

/// How serious a symptom is, and what was seen.
type Finding = (Severity, Message);

/// The symptoms of wrong endpoint columns, from the least to the most specific. Of two equally severe ones, the later is reported.
const WRONG_COLUMNS: [fn(&Evidence) -> Option<Finding>; 4] =
    [unexplained_repeats, single_partners, decimal_labels, mostly_loops];

/// Adds at most one remark each on wrong columns, on two id spaces and on absent edges, unless `remarks` covers the topic already.
pub fn report(table: &EdgeListSummary, graph: &Graph, row_counts: BuildSummary, remarks: &mut Remarks) {
    let Some((endpoints, statistics)) = &table.measured_endpoints else { return };
    let Some(sample) = SampledColumns::new(&table.sample, &table.layout, *endpoints) else { return };
    let evidence = Evidence { graph, row_counts, sample, statistics };
    let has_remark = |remarks: &Remarks, topic: Topic, is_serious: fn(&Remark) -> bool| {
        remarks.entries.iter().any(|remark| remark.topic() == topic && is_serious(remark))
    };

    let findings = WRONG_COLUMNS.iter().filter_map(|symptom| symptom(&evidence));
    if table.are_columns_guessed
        && !has_remark(remarks, Topic::Columns, Remark::is_strict)
        && let Some((severity, reason)) = findings.max_by_key(|(severity, _)| *severity)
    {
        remarks.add(severity, Topic::Columns, evidence.sample.warning(&reason, None));
    }
    if !has_remark(remarks, Topic::Columns, Remark::is_warning)
        && let Some((severity, advice)) = two_id_spaces(&evidence)
    {
        remarks.add(severity, Topic::Columns, advice);
    }
    if !has_remark(remarks, Topic::Completeness, |_| true)
        && let Some((severity, advice)) =
            table.last_row.as_ref().and_then(|row| rows_marked_absent(&evidence, row))
    {
        remarks.add(severity, Topic::Completeness, advice);
    }
}

/// Counts the other columns that could hold endpoints.
fn spare_columns(sample: &SampledColumns) -> usize {
    let is_spare = |&column: &usize| {
        let profile = &sample.profiles[column];
        let is_rating = profile.numbers.is_some() && profile.distinct_cells.len() <= MAX_RATINGS;
        sample.could_be_endpoint(column) && !sample.looks_like_time(column) && !is_rating
    };
    sample.other_columns().filter(is_spare).count()
}

/// Detects a graph of loops, as from `id,payer,payee,start,end`, where `start` and `end` are times that are nearly always equal.
fn mostly_loops(Evidence { row_counts, sample, .. }: &Evidence) -> Option<Finding> {
    let (loops, rows) = (row_counts.loops, row_counts.input_pairs);
    (loops >= MIN_ROWS_FOR_EVIDENCE && loops >= LOOPS_PER_OTHER_ROW * (rows - loops)).then(|| {
        // Two spare columns could be the real endpoints.
        let severity = if spare_columns(sample) >= 2 { Severity::Warning } else { Severity::Caution };
        (severity, message!("{loops} of the {rows} rows are loops", loops, rows))
    })
}

/// Detects an endpoint that holds decimals, as in `17 0.25`, a table of vertices and their scores.
fn decimal_labels(Evidence { sample, statistics, .. }: &Evidence) -> Option<Finding> {
    let sign = NonEndpointSign::Decimals;
    let endpoint = (0..2)
        .find(|&end| sample.profiles[sample.guess[end]].confirmed_sign(end, statistics) == Some(sign))?;
    (statistics.rows > 1).then(|| (Severity::Warning, sign.describe(sample.guess[endpoint])))
}

/// Detects an endpoint that determines the other, as in `D12,asthma,G7`, where `asthma` is the display name of `D12`.
fn single_partners(Evidence { sample, statistics, .. }: &Evidence) -> Option<Finding> {
    // Under `source,target`, a set of stars is plausible, and only a matching is odd.
    let (is_suspicious, min_rows, severity) = if sample.layout.has_named_endpoints() {
        (statistics.is_matching(), MIN_ROWS_FOR_EVIDENCE, Severity::Caution)
    } else if statistics.is_matching() {
        (true, MIN_ROWS_OF_MATCHING, Severity::Warning)
    } else {
        (statistics.has_identifying_column(), MIN_ROWS_FOR_EVIDENCE, Severity::Warning)
    };
    (is_suspicious && statistics.rows >= min_rows && spare_columns(sample) > 0).then(|| {
        (
            severity,
            statistics.worst_flaw(None).unwrap_or(message!("the labels of one column have one partner each")),
        )
    })
}

/// Detects that most rows merge, as they do for many small graphs in one file, each with its vertices numbered from 1.
fn unexplained_repeats(Evidence { graph, row_counts, sample, .. }: &Evidence) -> Option<Finding> {
    let (edges, rows) = (graph.edge_count(), graph.edge_count() + row_counts.repeats);
    let is_time = |column: usize| sample.looks_like_time(column) || sample.profiles[column].could_be_time();
    (rows >= 2 * MIN_ROWS_FOR_EVIDENCE && rows >= MANY_REPEATS * edges && !sample.other_columns().any(is_time)).then(|| {
        let reason = message!(
            "{rows} rows merged into {edges} edges, and no column of times explains that; if the file stacks several \
             graphs, save each in a file of its own",
            rows,
            edges
        );
        (Severity::Warning, reason)
    })
}

/// Detects two kinds of ids, such as `recipe id` and `spice id`, both counted from 0, so that recipe 3 and spice 3 became one
/// vertex. The ids must be dense and overlap, and two of three signs must hold: such headings, as many loops as independent
/// columns give, and ranges of different lengths.
fn two_id_spaces(Evidence { graph, sample, statistics, .. }: &Evidence) -> Option<Finding> {
    let [first, second] = statistics.largest_ids?.map(|id| id as usize);
    let is_dense = |end: usize, largest: usize| {
        statistics.distinct_labels[end] as f64 >= MIN_ID_DENSITY * largest as f64
    };
    let ranges_differ = first.max(second) as f64 >= DIFFERENT_RANGE_FACTOR * first.min(second) as f64;
    let signs = [sample.layout.has_two_id_headings(), statistics.has_loops_by_chance(), ranges_differ];
    let is_suspect = signs.into_iter().filter(|&sign| sign).count() >= 2
        && is_dense(0, first)
        && is_dense(1, second)
        && !statistics.are_nearly_disjoint()
        && !statistics.avoids_loops();
    (is_suspect && statistics.rows >= 2 * MIN_ROWS_FOR_EVIDENCE && !graph.has_sides()).then(|| {
        let advice = message!(
            "the two ends are numbered up to {first} and up to {second}, and equal numbers were read as one vertex; if they \
             number different things, pass {--bipartite}",
            first,
            second
        );
        (Severity::Caution, advice)
    })
}

/// Detects rows that are no edges, as in `drug,protein,label`, where the label 0 marks a pair that does not interact. Such rows
/// often follow all the others, so a column that is constant in the sample is also compared with the `last_row` of the file.
fn rows_marked_absent(Evidence { sample, .. }: &Evidence, last_row: &Fields) -> Option<Finding> {
    let name = sample.other_columns().find_map(|column| {
        let heading =
            sample.layout.headings.get(column).filter(|name| column_names::is_strength_name(name))?;
        let profile = &sample.profiles[column];
        let numbers = profile.numbers.as_ref()?;
        let zeros = numbers.iter().filter(|&&number| number == 0.0).count();
        let is_mixed = zeros > 1 && CELLS_PER_ZERO * zeros >= numbers.len() && zeros < numbers.len();
        let changes_later = profile.distinct_cells.len() == 1
            && parse_number(last_row.cell(column)).is_some_and(|last| (last == 0.0) != (zeros > 0));
        (is_mixed || changes_later).then(|| printable(&decoded(heading)))
    })?;
    let advice = message!(
        "rows whose {name} is 0 became edges too; if they mark absent edges, pass {--where} '{name}!=0'",
        name
    );
    Some((Severity::Caution, advice))
}
