//! Gathers the facts about an edge list from which `symptoms.rs` recognises a misreading.

use std::ops::RangeInclusive;

use super::column_profile::NonEndpointSign;
use super::judge::confirmed_sign;
use super::layout::EdgeListLayout;
use super::sampled_columns::SampledColumns;
use super::symptoms::TableFacts;
use crate::graph::GraphBuilder;
use crate::input::fields::Fields;
use crate::input::table::column_names;
use crate::input::table::pair_statistics::PairStatistics;
use crate::input::text::{decoded, parse_natural, parse_number, printable};

/// A column with at most this many different numbers is a rating, and no endpoint.
const MAX_RATINGS: usize = 5;

/// A column marks absent edges if at least one cell in this many is zero.
const CELLS_PER_ZERO: usize = 10;

/// Returns the facts about a table whose edges, which gave these `statistics`, are in `builder`. `last_row` is the last row
/// of the file, or `None` if an option refers to the attributes.
pub fn gather(
    sample: &SampledColumns,
    layout: &EdgeListLayout,
    (builder, statistics): (&GraphBuilder, PairStatistics),
    last_row: Option<&Fields>,
) -> TableFacts {
    let is_spare = |&column: &usize| {
        let profile = &sample.profiles[column];
        let is_rating = profile.numbers.is_some() && profile.distinct_cells.len() <= MAX_RATINGS;
        sample.could_be_endpoint(column) && !sample.is_surely_time(column) && !is_rating
    };
    let holds_decimals = |&end: &usize| {
        confirmed_sign(&sample.profiles[sample.guess[end]], end, &statistics)
            == Some(NonEndpointSign::Decimals)
    };
    TableFacts {
        guessed_columns: Some(sample.description()),
        statistics,
        spare_columns: sample.other_columns().filter(is_spare).count(),
        are_endpoints_named: layout.has_named_endpoints(),
        has_times: sample
            .other_columns()
            .any(|column| sample.is_surely_time(column) || sample.profiles[column].could_be_time()),
        decimal_endpoint: (0..2)
            .find(holds_decimals)
            .map(|end| NonEndpointSign::Decimals.describe(sample.guess[end])),
        id_ranges: may_have_two_id_spaces(sample, layout).then(|| id_ranges(builder)).flatten(),
        has_two_id_headings: has_two_id_headings(layout),
        zero_column: last_row.and_then(|row| find_zero_column(sample, layout, row)),
    }
}

/// Whether the endpoints are whole numbers, and the headings or a loop in the sample suggest two kinds of ids.
pub fn may_have_two_id_spaces(sample: &SampledColumns, layout: &EdgeListLayout) -> bool {
    let [first, second] = sample.guess.map(|column| &sample.profiles[column].cells);
    (has_two_id_headings(layout) || first.iter().zip(second).any(|(a, b)| a == b))
        && first.iter().chain(second).all(|cell| parse_natural(cell).is_some())
}

fn has_two_id_headings(layout: &EdgeListLayout) -> bool {
    layout.endpoint_headings().is_some_and(|names| names.into_iter().all(column_names::is_id_name))
        && !layout.has_named_endpoints()
}

/// Returns the range of the first and of the second endpoints, if all are whole numbers.
fn id_ranges(builder: &GraphBuilder) -> Option<[RangeInclusive<u32>; 2]> {
    let range = |end: usize| {
        let mut ids = builder.pairs().iter().map(|pair| pair[end].number());
        let first = ids.next()??;
        ids.try_fold(first..=first, |range, id| Some(id?.min(*range.start())..=id?.max(*range.end())))
    };
    Some([range(0)?, range(1)?])
}

/// Returns the heading of a column such as `label` that is zero in many rows, but not in all. Absent edges often follow all
/// the others, so a zero in the `last_row` of a column that is otherwise constant counts too.
fn find_zero_column(sample: &SampledColumns, layout: &EdgeListLayout, last_row: &Fields) -> Option<String> {
    sample.other_columns().find_map(|column| {
        let heading = layout.headings.get(column).filter(|name| column_names::is_strength_name(name))?;
        let profile = &sample.profiles[column];
        let numbers = profile.numbers.as_ref()?;
        let zeros = numbers.iter().filter(|&&number| number == 0.0).count();
        let last = parse_number(last_row.cell(column));
        let is_mixed = zeros > 1 && CELLS_PER_ZERO * zeros >= numbers.len() && zeros < numbers.len();
        let changes_later =
            profile.distinct_cells.len() == 1 && last.is_some_and(|last| (last == 0.0) != (zeros > 0));
        (is_mixed || changes_later).then(|| printable(&decoded(heading)))
    })
}
