//! Checks the guessed reading of an edge list against other readings: other endpoint columns, and other delimiters.
//!
//! `score.rs` gives each reading a cost in bits per row. The *lead* of another reading is the cost of the guess minus its own.
//! The largest lead is held against the margins below. A *caution* is a warning that `--strict` lets pass.
//!
//! Most readings are measured on a sample of the first rows. That cannot tell `time i j` from a sorted `i j weight`. So if the
//! sample casts doubt on a guessed column, the likeliest other pair, the *rival*, is read and measured in full. Only the rival
//! can replace the guess.

use std::cell::LazyCell;

use anyhow::Result;

use super::column_profile::NonEndpointSign;
use super::layout::EdgeListLayout;
use super::lookalikes;
use super::sampled_columns::{ColumnPair, SampledColumns};
use super::score::cost;
use crate::diagnostic::{Message, message};
use crate::graph::GraphBuilder;
use crate::input::fields::Delimiter;
use crate::input::options::ReadOptions;
use crate::input::remarks::{Remarks, Severity};
use crate::input::source::FileHead;
use crate::input::table::pair_statistics::{CLEAR_SHARED_FRACTION, PairStatistics};
use crate::input::table::row::MIN_ROWS_FOR_EVIDENCE;

/// From this lead on, the guess draws a caution. It is negative, so the guess must win by a margin.
const CAUTION_LEAD: f64 = -0.75;
/// From this lead on, the guess draws a warning that is an error under `--strict`, unless it [`may_be_coincidence`].
const WARNING_LEAD: f64 = -0.25;
/// From this lead on, the rival replaces the guess, provided that it ranks first, its two columns share most of their labels,
/// and a column that it replaces looks like no endpoint.
const SWITCH_LEAD: f64 = 0.5;
/// A warning, but no caution, recommends the best other pair if that is this far ahead of the second best.
const RECOMMENDATION_MARGIN: f64 = 0.25;
/// From this lead on, a reading with another delimiter is recommended, in a caution.
const OTHER_DELIMITER_LEAD: f64 = 2.0;

/// A later pair becomes the rival only if its labels are this many times as similar, since endpoints precede their attributes.
const LATER_RIVAL_FACTOR: f64 = 1.5;

/// In fewer rows than this, a column of types repeats too little to tell it from a column of labels.
const MIN_ROWS_TO_RULE_OUT_ATTRIBUTES: usize = 40;

pub enum Verdict {
    Keep,
    /// Keep the guess, with this warning.
    Doubt(Severity, Message),
    /// Take the rival, for this reason.
    Switch(Message),
}

/// Returns the rival: the pair whose two columns have the most similar labels, among those that replace only suspicious columns
/// of the guess. Returns `None` if there is no such pair, or if the guessed columns clearly share their labels.
pub fn find_rival(sample: &SampledColumns) -> Option<ColumnPair> {
    let similarity = |[a, b]: ColumnPair| sample.profiles[a].similarity(&sample.profiles[b]);
    if similarity(sample.guess) >= CLEAR_SHARED_FRACTION {
        return None;
    }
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
        .filter(|&pair| similarity(pair) > 0.0)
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
    if let Some(reason) = lookalikes::diagnose(sample.rows, sample.layout, &sample.profiles) {
        return Verdict::Doubt(Severity::Warning, sample.warning(&reason, None));
    }
    let rival_pair = rival.map(|(pair, _)| pair);
    let adds_no_time_column = |pair: &ColumnPair| {
        pair.iter().all(|column| sample.guess.contains(column) || !sample.looks_like_time(*column))
    };
    let others = sample.other_pairs().filter(|pair| Some(*pair) != rival_pair && adds_no_time_column(pair));
    let guess_cost = cost(sample, sample.guess, guess_statistics);
    // A sample misses repeated edges and can understate a cost, so a sampled pair must beat the lower of
    // the guess's full and sampled costs.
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

    let suspect_column = (0..2).filter(|&end| !best.contains(&sample.guess[end])).find_map(|end| {
        let column = sample.guess[end];
        Some((column, sample.profiles[column].confirmed_sign(end, guess_statistics)?))
    });
    let complaint = suspect_column.map(|(column, sign)| sign.describe(column));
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
    // Being sorted is a weak sign, since many edge lists are.
    let is_guess_suspect = suspect_column.is_some_and(|(_, sign)| sign != NonEndpointSign::NeverDecreases);
    let is_serious = lead >= WARNING_LEAD
        && !may_be_coincidence(sample, guess_statistics, (best, best_statistics), is_guess_suspect);
    let reason =
        guess_statistics.worst_flaw(complaint).unwrap_or(message!("other columns explain the rows as well"));
    Verdict::Doubt(
        if is_serious { Severity::Warning } else { Severity::Caution },
        sample.warning(&reason, (is_serious && is_recommended).then_some(best)),
    )
}

/// Whether the file alone cannot refute the guess: it makes a new edge of every row, and the `other` pair may be attributes that
/// only happen to look like a graph. `is_guess_suspect` says that a guessed column looks like something else, such as a date.
fn may_be_coincidence(
    sample: &SampledColumns,
    guess: &PairStatistics,
    (other_pair, other): (ColumnPair, PairStatistics),
    is_guess_suspect: bool,
) -> bool {
    // A column that determines the other, as a row id does, makes new edges by itself.
    let is_guess_faithful =
        guess.edge_fraction == 1.0 && (guess.rows < MIN_ROWS_FOR_EVIDENCE || !guess.has_identifying_column());
    let may_be_attributes = guess.rows < MIN_ROWS_TO_RULE_OUT_ATTRIBUTES
        || other_pair
            .iter()
            .all(|column| sample.guess.contains(column) || sample.could_be_attribute(*column));
    let is_other_a_graph = if is_guess_suspect {
        !other.has_loops() && !other.are_nearly_disjoint()
    } else {
        other.edge_fraction == 1.0 && other.is_clearly_one_graph()
    };
    is_guess_faithful && may_be_attributes && !is_other_a_graph && !other.clearly_avoids_loops()
}

/// Tries each other delimiter that all sampled first endpoints contain, with the header and the columns that go with it. Returns
/// a caution if that reading is clearly better. For example, `ann bo<tab>3` joins `ann bo` and `3` if it is split at the tab, and
/// white space is better. `builder` has the edges of the guess.
pub fn judge_delimiter(
    sample: &SampledColumns,
    builder: &GraphBuilder,
    head: &FileHead,
    options: &ReadOptions,
) -> Result<Option<Message>> {
    let first_endpoints = &sample.profiles[sample.guess[0]].cells;
    for byte in b"\t;,| ".iter().filter(|byte| first_endpoints.iter().all(|label| label.contains(byte))) {
        let delimiter = if *byte == b' ' { Delimiter::WhiteSpace } else { Delimiter::Byte(*byte) };
        let options = ReadOptions { delimiter: Some(delimiter), ..options.clone() };
        let Ok((layout, rows)) = EdgeListLayout::detect(head, &options, &mut Remarks::default()) else {
            continue;
        };
        let Some(other) = SampledColumns::new(&rows, &layout, layout.columns) else { continue };
        let statistics = other.statistics(other.guess);
        let is_ahead_of = |guess_statistics: PairStatistics| {
            cost(sample, sample.guess, &guess_statistics) - cost(&other, other.guess, &statistics)
                >= OTHER_DELIMITER_LEAD
        };
        if statistics.is_clearly_one_graph()
            && is_ahead_of(sample.statistics(sample.guess))
            && is_ahead_of(PairStatistics::from_builder(builder)?)
        {
            return Ok(Some(message!(
                "the first edge joins {ends}, but splitting at {delimiter} would join {other_ends}, and give columns that \
                 share their labels ({--delimiter} settles it)",
                ends = sample.describe_first_edge(sample.guess),
                delimiter = delimiter.to_string(),
                other_ends = other.describe_first_edge(other.guess)
            )));
        }
    }
    Ok(None)
}
