//! Checks the guessed endpoint columns of an edge list against the other pairs of columns.
//!
//! Each pair gets a *cost*, in bits per row, for how badly it explains the table. The cost is that of the graph that the pair
//! gives ([`PairStatistics::cost`]), plus penalties for what its columns look like. The *lead* of another pair is the cost of
//! the guess minus its own. The largest lead decides, by the four margins below.
//!
//! Most pairs are measured on a sample of the first rows. That cannot tell `time i j` from a sorted `i j weight`. So if the
//! sample casts doubt on a guessed column, the likeliest other pair, the *rival*, is read and measured in full. Only the rival
//! can replace the guess.

use std::cell::LazyCell;

use super::column_profile::{ColumnProfile, NonEndpointSign};
use super::sampled_columns::{ColumnPair, SampledColumns};
use crate::diagnostic::{Message, message};
use crate::input::remarks::Severity;
use crate::input::table::pair_statistics::{CLEAR_SHARED_FRACTION, PairStatistics};
use crate::input::table::row::MIN_ROWS_FOR_EVIDENCE;

/// From this lead on, the guess draws a warning that `--strict` lets pass. It is negative, so the guess must win by a margin.
const CAUTION_LEAD: f64 = -0.75;
/// From this lead on, the guess draws a warning that is an error under `--strict`.
const WARNING_LEAD: f64 = -0.25;
/// From this lead on, the rival replaces the guess, provided that its two columns share most of their labels.
const SWITCH_LEAD: f64 = 0.5;
/// A warning recommends the best other pair if that is this far ahead of the second best.
const RECOMMENDATION_MARGIN: f64 = 0.25;

// The penalties were fitted to generated tables whose endpoints are known. `tests/endpoint_columns.rs` has examples.

/// The credit for a guess whose columns share labels, since most files do start with their endpoints.
const USUAL_LAYOUT_CREDIT: f64 = 1.5;
/// The credit for a guess in a table that is too short to tell much.
const SHORT_TABLE_CREDIT: f64 = 2.0;
/// The penalty for each further column of numbers that a pair takes for an endpoint, since most of those are attributes.
const NUMERIC_ATTRIBUTE_PENALTY: f64 = 1.5;
/// The penalty for a guess whose first column is sorted and unrelated to the second, like the first column of a multilayer
/// network, `layer i j`.
const LAYER_PENALTY: f64 = 0.5;
/// The penalty for such a layer column, if the guess also leaves many repeats.
const REPEATING_LAYER_PENALTY: f64 = 3.25;
/// Below this fraction of distinct edges among the rows, there are many repeats.
const MANY_REPEATS_BELOW: f64 = 0.75;

/// A later pair becomes the rival only if its labels are this many times as alike, since endpoints precede their attributes.
const LATER_RIVAL_FACTOR: f64 = 1.5;

pub enum Verdict {
    Keep,
    /// Keep the guess, with this warning.
    Doubt(Severity, Message),
    /// Take the rival, for this reason.
    Switch(Message),
}

/// Returns the rival: the earliest pair whose labels are about the most similar, among those that replace only suspicious
/// columns of the guess. Returns `None` if the guessed columns clearly share their labels.
pub fn find_rival(sample: &SampledColumns) -> Option<ColumnPair> {
    let similarity = |[a, b]: ColumnPair| sample.profiles[a].similarity(&sample.profiles[b]);
    let keeps_sound_columns = |pair: &ColumnPair| {
        sample
            .guess
            .iter()
            .all(|column| pair.contains(column) || sample.profiles[*column].non_endpoint_sign().is_some())
    };
    sample
        .other_pairs()
        .filter(|pair| {
            keeps_sound_columns(pair) && pair.iter().all(|&column| sample.could_be_endpoint(column))
        })
        .filter(|&pair| similarity(pair) > 0.0 && similarity(sample.guess) < CLEAR_SHARED_FRACTION)
        .reduce(
            |best, next| if similarity(next) > LATER_RIVAL_FACTOR * similarity(best) { next } else { best },
        )
}

/// Compares the guess, which gave `guess_statistics`, with the `rival` and with all other pairs of the `sample`.
pub fn judge(
    sample: &SampledColumns,
    guess_statistics: &PairStatistics,
    rival: Option<(ColumnPair, PairStatistics)>,
) -> Verdict {
    let rival_pair = rival.map(|(pair, _)| pair);
    let has_no_time = |pair: &ColumnPair| {
        pair.iter().all(|column| sample.guess.contains(column) || !sample.is_surely_time(*column))
    };
    let others = sample.other_pairs().filter(|pair| Some(*pair) != rival_pair && has_no_time(pair));
    let guess_cost = cost(sample, sample.guess, guess_statistics);
    // A sample hides repeats, so a sampled pair must beat the lower of the guess's full and sampled costs.
    let lower_cost =
        LazyCell::new(|| guess_cost.min(cost(sample, sample.guess, &sample.statistics(sample.guess))));
    let lead_of = |(pair, statistics): (ColumnPair, PairStatistics)| {
        let cost_to_beat = if Some(pair) == rival_pair { guess_cost } else { *lower_cost };
        (cost_to_beat - cost(sample, pair, &statistics), pair, statistics)
    };
    let mut ranking =
        Vec::from_iter(others.map(|pair| (pair, sample.statistics(pair))).chain(rival).map(lead_of));
    ranking.sort_by(|a, b| b.0.total_cmp(&a.0));
    let Some(&(lead, best, best_statistics)) = ranking.first().filter(|first| first.0 >= CAUTION_LEAD) else {
        return Verdict::Keep;
    };

    let complaint = (0..2).filter(|&end| !best.contains(&sample.guess[end])).find_map(|end| {
        let sign = confirmed_sign(&sample.profiles[sample.guess[end]], end, guess_statistics)?;
        Some(sign.describe(sample.guess[end]))
    });
    if let Some(complaint) = &complaint
        && lead >= SWITCH_LEAD
        && Some(best) == rival_pair
        && best_statistics.is_clearly_one_graph()
    {
        let [first, second] = best.map(|column| column + 1);
        return Verdict::Switch(message!(
            "{complaint}, while columns {first} and {second} share their labels",
            complaint,
            first,
            second
        ));
    }

    let is_recommended = ranking.get(1).is_none_or(|second| lead - second.0 >= RECOMMENDATION_MARGIN)
        && !best.iter().any(|&column| sample.profiles[column].mixes_numbers_and_words());
    // In `u v score`, scores may equal labels. That proves nothing against a guess that makes an edge of every row.
    let may_be_coincidence = guess_statistics.edge_fraction == 1.0
        && !guess_statistics.has_identifying_column()
        && best.iter().all(|&column| sample.profiles[column].numbers.is_some())
        && (best_statistics.shared_fraction() < CLEAR_SHARED_FRACTION
            || best_statistics.edge_fraction < MANY_REPEATS_BELOW)
        && !best_statistics.avoids_loops();
    let is_serious = lead >= WARNING_LEAD && !may_be_coincidence;
    let reason =
        guess_statistics.worst_flaw(complaint).unwrap_or(message!("other columns explain the rows as well"));
    Verdict::Doubt(
        if is_serious { Severity::Warning } else { Severity::Caution },
        sample.description().warning(&reason, (is_serious && is_recommended).then_some(best)),
    )
}

/// Returns the cost of taking `pair` for the endpoints, which gives these `statistics`.
fn cost(sample: &SampledColumns, pair: ColumnPair, statistics: &PairStatistics) -> f64 {
    let mut cost = statistics.cost();
    for (end, column) in pair.iter().enumerate() {
        let profile = &sample.profiles[*column];
        cost += confirmed_sign(profile, end, statistics).map_or(0.0, NonEndpointSign::penalty);
        if !sample.guess.contains(column) && profile.numbers.is_some() {
            cost += NUMERIC_ATTRIBUTE_PENALTY;
        }
    }
    if pair == sample.guess {
        let is_sorted = sample.profiles[pair[0]].non_endpoint_sign() == Some(NonEndpointSign::NeverDecreases);
        if is_sorted && statistics.has_loops_by_chance() {
            let has_many_repeats = statistics.edge_fraction < MANY_REPEATS_BELOW;
            cost += if has_many_repeats { REPEATING_LAYER_PENALTY } else { LAYER_PENALTY };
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

/// Returns the sign that `profile`, the column of endpoint `end` (0 or 1), holds something else, if `statistics` bear it out.
pub fn confirmed_sign(
    profile: &ColumnProfile,
    end: usize,
    statistics: &PairStatistics,
) -> Option<NonEndpointSign> {
    let sign = profile.non_endpoint_sign().filter(|_| statistics.shares_few_labels(end))?;
    (sign != NonEndpointSign::NeverRepeats || statistics.distinct_labels[end] == statistics.rows)
        .then_some(sign)
}
