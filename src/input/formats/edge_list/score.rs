//! Gives a *reading* of an edge list one cost, by which `judge.rs` compares readings.
//!
//! A reading is a delimiter, a header or none, and two endpoint columns. The delimiter and the header determine the
//! [`SampledColumns`], and the endpoint columns are a [`ColumnPair`]. The *guessed* pair is the one that was read,
//! usually the first two columns.
//!
//! The cost says how badly the reading explains the table, in bits per row. It is the cost of the resulting graph
//! ([`PairStatistics::cost`]), plus penalties and minus credits for what the two columns look like, so it can be negative. The
//! amounts were fitted to generated tables whose endpoints are known. `input/tests/endpoint_columns.rs` has examples.

use super::column_profile::NonEndpointSign;
use super::sampled_columns::{ColumnPair, SampledColumns};
use crate::input::table::pair_statistics::PairStatistics;
use crate::input::table::row::MIN_ROWS_FOR_EVIDENCE;

/// The credit for the guessed pair if its columns share labels, since most files do start with their endpoints.
const USUAL_LAYOUT_CREDIT: f64 = 1.5;
/// The credit for the guessed pair in a table that is too short to tell much.
const SHORT_TABLE_CREDIT: f64 = 2.0;
/// The penalty for each column of numbers or of a few words that replaces a guessed one, since most such are attributes.
const ATTRIBUTE_PENALTY: f64 = 1.5;
/// The penalty for the guessed pair if its first column is sorted and independent of the second, like the first column of a
/// multilayer network, `layer i j`.
const LAYER_PENALTY: f64 = 0.5;
/// The penalty instead of [`LAYER_PENALTY`] if the pair also gives many repeated edges.
const REPEATING_LAYER_PENALTY: f64 = 3.25;
/// The first column may number layers if the second has this many times as many distinct labels.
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
        if !sample.guess.contains(column) && profile.holds_numbers_or_categories() {
            cost += ATTRIBUTE_PENALTY;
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

/// Whether the first guessed column is sorted and seems independent of the second. Independent columns make self-loops at the
/// rate of chance. If the number of self-loops is inconclusive, the columns must share labels, and the first must have far fewer.
fn first_column_could_be_layer(sample: &SampledColumns, statistics: &PairStatistics) -> bool {
    let [layers, vertices] = statistics.distinct_labels;
    let shares_its_few_labels =
        MIN_VERTICES_PER_LAYER * layers <= vertices && !statistics.are_nearly_disjoint();
    sample.profiles[sample.guess[0]].non_endpoint_sign() == Some(NonEndpointSign::NeverDecreases)
        && (statistics.has_loops_by_chance() || (shares_its_few_labels && !statistics.avoids_loops()))
}
