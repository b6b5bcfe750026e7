//! Gives a *reading* of an edge list one cost, by which `judge.rs` compares readings.
//!
//! A reading is a delimiter, a header or none, and two endpoint columns. The first two determine the [`SampledColumns`], and
//! the last is a [`ColumnPair`]. The cost says how badly the reading explains the table, in bits per row. It is the cost of
//! the resulting graph ([`PairStatistics::cost`]), plus penalties on the same scale for what the two columns look like.
//!
//! The penalties were fitted to generated tables whose endpoints are known. `input/tests/endpoint_columns.rs` has examples.

use super::column_profile::NonEndpointSign;
use super::sampled_columns::{ColumnPair, SampledColumns};
use crate::input::table::pair_statistics::PairStatistics;
use crate::input::table::row::MIN_ROWS_FOR_EVIDENCE;

/// The credit for the guessed pair if its columns share labels, since most files do start with their endpoints.
const USUAL_LAYOUT_CREDIT: f64 = 1.5;
/// The credit for the guessed pair in a table that is too short to tell much.
const SHORT_TABLE_CREDIT: f64 = 2.0;
/// The penalty for each column of numbers outside the guessed pair, since most of those are attributes.
const NUMERIC_ATTRIBUTE_PENALTY: f64 = 1.5;
/// The penalty for the guessed pair if its first column is sorted and unrelated to the second, like the first column of a
/// multilayer network, `layer i j`.
const LAYER_PENALTY: f64 = 0.5;
/// The penalty for such a layer column, if the pair also leaves many repeats.
const REPEATING_LAYER_PENALTY: f64 = 3.25;
/// A multilayer network has at least this many vertices for each layer.
const MIN_VERTICES_PER_LAYER: usize = 4;

/// Returns the cost of taking `pair` for the endpoints, which gives these `statistics`.
pub fn cost(sample: &SampledColumns, pair: ColumnPair, statistics: &PairStatistics) -> f64 {
    let mut cost = statistics.cost();
    for (endpoint, column) in pair.iter().enumerate() {
        let profile = &sample.profiles[*column];
        cost += match profile.confirmed_sign(endpoint, statistics) {
            None => 0.0,
            Some(NonEndpointSign::NeverDecreases) => 0.25,
            Some(NonEndpointSign::FewWords) => 1.25,
            Some(NonEndpointSign::Decimals) => 1.75,
            Some(NonEndpointSign::Dates) => 2.5,
            Some(NonEndpointSign::NeverRepeats) => 2.75,
        };
        if !sample.guess.contains(column) && profile.numbers.is_some() {
            cost += NUMERIC_ATTRIBUTE_PENALTY;
        }
    }
    if pair == sample.guess {
        if first_column_could_be_layer(sample, statistics) {
            cost += if statistics.has_many_repeats() { REPEATING_LAYER_PENALTY } else { LAYER_PENALTY };
        }
        if !statistics.are_nearly_disjoint() {
            cost -= USUAL_LAYOUT_CREDIT;
        }
        if statistics.rows < MIN_ROWS_FOR_EVIDENCE {
            cost -= SHORT_TABLE_CREDIT;
        }
    }
    cost
}

/// Whether the first guessed column is sorted and seems unrelated to the second. Unrelated columns make loops at the rate of
/// chance. Where that rate is too low to show, the sign is that the first has only a few of the second's labels.
fn first_column_could_be_layer(sample: &SampledColumns, statistics: &PairStatistics) -> bool {
    let [layers, vertices] = statistics.distinct_labels;
    let has_few_of_the_labels =
        MIN_VERTICES_PER_LAYER * layers <= vertices && !statistics.are_nearly_disjoint();
    sample.profiles[sample.guess[0]].non_endpoint_sign() == Some(NonEndpointSign::NeverDecreases)
        && (statistics.has_loops_by_chance() || (has_few_of_the_labels && !statistics.avoids_loops()))
}
