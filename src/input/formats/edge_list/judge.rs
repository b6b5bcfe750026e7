//! Judging a reading against the others that a table allows.
//!
//! Each pair of columns has its [`PairStatistics`], and all are compared on those terms. Ours stays quiet only if no other column could be
//! an end, or if something [supports](Support) it and no other pair [challenges](Case::challenges) it. The sample cannot tell
//! `time i j` from a sorted `i j weight`, but the whole file can. So where it casts doubt on an end, the likeliest other pair, the
//! *rival*, is read in full too, and is taken if it is plainly right.

use anyhow::Result;

use super::column_profile::{ColumnProfile, NonEndpointSign};
use super::layout::EdgeListLayout;
use super::lookalikes;
use crate::diagnostic::{Message, message};
use crate::graph::{BuildSummary, Graph, GraphBuilder};
use crate::input::remarks::Severity;
use crate::input::table::column_names;
use crate::input::table::pair_statistics::{CLEAR_SHARED_FRACTION, PairStatistics, Support};
use crate::input::table::row::{MIN_ROWS_FOR_EVIDENCE, Row};
use crate::input::text::quoted;

/// The most columns that are looked at.
const MAX_COLUMNS: usize = 24;

/// A measure is as good as another from this part of it, and clearly better from this multiple. Samples differ by less.
const AS_GOOD: f64 = 0.9;
const CLEARLY_BETTER: f64 = 1.5;

/// Real graphs have no more loops than this part of their rows.
const FEW_LOOPS: f64 = 0.05;

/// No more labels than this make a scale of ratings, and not a side of a graph.
const SCALE: usize = 5;

/// If an edge has this many rows on average, something must explain the repeats.
const MANY_REPEATS: usize = 4;

/// Two columns, and what comes of taking them for the ends.
type Candidate = ([usize; 2], PairStatistics);

/// The sampled rows, as evidence on the columns that were guessed.
pub struct Case<'a> {
    layout: &'a EdgeListLayout,
    profiles: Vec<ColumnProfile<'a>>,
    /// The other columns that could be ends.
    spare: Vec<usize>,
    pub rival: Option<[usize; 2]>,
    /// Why the file seems to be no edge list at all, with the way forward.
    other_kind: Option<Message>,
}

pub enum Verdict {
    Keep,
    /// Keep the reading, with this warning.
    Doubt(Severity, Message),
    /// Take the rival, for this reason.
    Switch(Message),
}

/// Whether the two columns plainly hold the vertices of one graph.
fn is_a_graph(outcome: &PairStatistics) -> bool {
    outcome.avoids_loops()
        || (outcome.shared_fraction() >= CLEAR_SHARED_FRACTION
            && (outcome.loop_fraction <= FEW_LOOPS || outcome.has_loops_by_chance()))
}

/// Whether no two edges touch.
fn is_a_matching(outcome: &PairStatistics) -> bool {
    outcome.has_single_partners == [true; 2] && outcome.shared_labels == 0
}

impl<'a> Case<'a> {
    pub fn new(rows: &'a [Row], layout: &'a EdgeListLayout) -> Self {
        let (ends, widest) = (layout.columns, rows.iter().map(|row| row.fields.len()).max().unwrap_or(0));
        let is_plain = |row: &Row| row.fields.iter().all(|cell| cell.iter().all(u8::is_ascii_digit));
        // Pairs of whole numbers leave nothing to judge.
        let rows = if widest == 2 && rows.iter().all(is_plain) { &rows[..1] } else { rows };
        let width = widest.min(MAX_COLUMNS).max(ends[1] + 1);
        let profiles = Vec::from_iter((0..width).map(|column| ColumnProfile::new(rows, column)));
        let other_kind = (rows.len() > 1).then(|| lookalikes::diagnose(rows, layout, &profiles)).flatten();
        let mut case = Self { layout, profiles, spare: Vec::new(), rival: None, other_kind };
        if !layout.has_named_endpoints() {
            case.spare =
                (0..width).filter(|column| !ends.contains(column) && case.could_be_an_end(*column)).collect();
        }
        Self { rival: case.find_rival(), ..case }
    }

    fn could_be_an_end(&self, column: usize) -> bool {
        self.profiles[column].could_be_endpoint()
            && !self.layout.headings.get(column).is_some_and(column_names::is_attribute_name)
    }

    /// The pair whose labels are most alike, among those that keep every end which is beyond doubt.
    fn find_rival(&self) -> Option<[usize; 2]> {
        let (ends, likeness) =
            (self.layout.columns, |[a, b]: [usize; 2]| self.profiles[a].similarity(&self.profiles[b]));
        let keeps_the_sound = |pair: &[usize; 2]| {
            ends.iter().all(|end| pair.contains(end) || self.profiles[*end].non_endpoint_sign().is_some())
        };
        let rivals = other_pairs(ends, &self.spare)
            .filter(|pair| keeps_the_sound(pair) && pair.iter().all(|&end| self.could_be_an_end(end)));
        let rated = rivals
            .map(|pair| (likeness(pair), pair))
            .filter(|&(own, _)| own > 0.0 && likeness(ends) < CLEAR_SHARED_FRACTION);
        // The ends come before their attributes, which may be shared as well.
        rated
            .reduce(|best, next| if next.0 > CLEARLY_BETTER * best.0 { next } else { best })
            .map(|(_, pair)| pair)
    }

    fn sampled(&self, [a, b]: [usize; 2]) -> PairStatistics {
        PairStatistics::from_pairs(
            self.profiles[a].cells.iter().zip(&self.profiles[b].cells).map(<[_; 2]>::from),
        )
    }

    /// Weighs what was read from the layout's columns against what the rival's gave.
    pub fn weigh(&self, ours: &GraphBuilder, rival: Option<&GraphBuilder>) -> Result<Verdict> {
        let ends = self.layout.columns;
        if let Some(reason) = &self.other_kind {
            return Ok(Verdict::Doubt(Severity::Warning, self.warning(reason, None)));
        }
        let has_decimals = ends.iter().any(|&end| self.profiles[end].is_mostly_decimals());
        let is_settled = |sampled: PairStatistics| {
            rival.is_none()
                && sampled.support() > Support::Nothing
                && self.objection(&sampled, None).is_none()
        };
        if self.profiles[0].cells.len() < 2
            || (self.spare.is_empty() && !has_decimals)
            || is_settled(self.sampled(ends))
        {
            return Ok(Verdict::Keep);
        }
        let (ours, rival) = (
            PairStatistics::from_builder(ours)?,
            self.rival.zip(rival.map(PairStatistics::from_builder).transpose()?),
        );
        let verdict = rival.and_then(|rival| self.reason_to_switch(&ours, rival)).map(Verdict::Switch);
        Ok(verdict.or_else(|| self.objection(&ours, rival)).unwrap_or(Verdict::Keep))
    }

    /// Why the rival is plainly right, if it is.
    fn reason_to_switch(&self, ours: &PairStatistics, (pair, other): Candidate) -> Option<Message> {
        let is_convincing =
            ours.rows >= MIN_ROWS_FOR_EVIDENCE && other.distinct_labels.iter().any(|&labels| labels > SCALE);
        // In `child parent weight`, the parents and the weights are unrelated numbers of one range.
        let is_coincidence = ours.is_forest()
            && (other.has_loops_by_chance() || !other.avoids_loops() && other.edge_fraction < AS_GOOD);
        let is_sound = is_convincing
            && other.shared_fraction() >= CLEAR_SHARED_FRACTION
            && other.loop_fraction <= FEW_LOOPS
            && !is_coincidence;
        let sign = self.sign(ours, &pair).filter(|_| is_sound)?;
        let [first, second] = pair.map(|column| column + 1);
        Some(message!("{sign}, while columns {first} and {second} share their labels", sign, first, second))
    }

    /// What is odd about an end that is not `kept`, if it holds in the whole file and its labels hardly recur.
    fn sign(&self, ours: &PairStatistics, kept: &[usize]) -> Option<Message> {
        self.layout.columns.iter().enumerate().find_map(|(end, column)| {
            let holds = |sign: &NonEndpointSign| {
                *sign != NonEndpointSign::NeverRepeats || ours.distinct_labels[end] == ours.rows
            };
            let sign = self.profiles[*column].non_endpoint_sign().filter(holds)?;
            (!kept.contains(column) && ours.shares_few_labels(end))
                .then(|| message!("column {column} {sign}", column = column + 1, sign = sign.description()))
        })
    }

    /// The spare columns that matter beside `ours`. A time is no end, and neither are a few values beside ends that have more.
    fn contenders(&self, ours: &PairStatistics) -> Vec<usize> {
        let is_attribute = |&column: &usize| {
            let profile = &self.profiles[column];
            let is_slight = match ours.support() {
                Support::Nothing => profile.numbers.is_some() && profile.distinct_cells.len() <= SCALE,
                _ => ours.distinct_labels.iter().all(|&labels| profile.distinct_cells.len() < labels),
            };
            (profile.has_few_distinct_cells() && is_slight)
                || profile.is_dates_or_increasing()
                || self.layout.headings.get(column).is_some_and(column_names::is_time_name)
        };
        self.spare.iter().copied().filter(|column| is_a_matching(ours) || !is_attribute(column)).collect()
    }

    /// Whether a pair explains the sample so well that `ours` may be wrong.
    fn challenges(&self, ours: &PairStatistics, (pair, other): Candidate) -> bool {
        let mine = self.sampled(self.layout.columns);
        let (gain, is_long) = (other.edge_fraction / mine.edge_fraction, ours.rows >= MIN_ROWS_FOR_EVIDENCE);
        match ours.support() {
            Support::SharedLabels if !is_long || !is_a_graph(&other) || ours.is_forest() => false,
            Support::SharedLabels => {
                let shares_more = other.shared_fraction() > CLEARLY_BETTER * ours.shared_fraction()
                    && (gain >= 1.0 || other.shared_fraction() > AS_GOOD);
                let loops_less = (gain >= 1.0
                    && ours.loop_fraction > CLEARLY_BETTER * (FEW_LOOPS + other.loop_fraction))
                    || (other.avoids_loops() && ours.has_loops_by_chance());
                shares_more || loops_less
            }
            _ if is_a_graph(&other) && gain >= AS_GOOD => {
                ours.rows > 2 || (mine.distinct_labels.contains(&1) && other.has_single_partners == [true; 2])
            }
            _ if other.support() == Support::Nothing => false,
            _ if gain >= CLEARLY_BETTER => true,
            // Regulators are no kind of their own if many are targets too, however many more the targets are.
            _ => {
                is_long
                    && gain >= AS_GOOD
                    && (0..2).all(|end| ours.shares_few_labels(end))
                    && pair.iter().all(|&end| self.is_a_kind(end))
            }
        }
    }

    /// Whether a `column` is an end, or holds words for a third kind of thing, which do not merely describe one of the ends.
    fn is_a_kind(&self, column: usize) -> bool {
        let ends = self.layout.columns;
        let has_partners = |&end: &usize| self.sampled([end, column]).has_single_partners == [false; 2];
        ends.contains(&column) || (self.profiles[column].numbers.is_none() && ends.iter().all(has_partners))
    }

    /// The same for the rival, which has been read in full. Steps of time can be numbered like the vertices, and then show only in
    /// the whole file.
    fn challenges_in_full(&self, ours: &PairStatistics, (pair, other): Candidate) -> bool {
        let is_sound = ours.rows >= MIN_ROWS_FOR_EVIDENCE
            && (other.support() == Support::SharedLabels || is_a_graph(&other))
            && other.loop_fraction <= FEW_LOOPS;
        let is_better = other.edge_fraction > CLEARLY_BETTER * ours.edge_fraction
            || (other.avoids_loops() && ours.has_loops_by_chance());
        let replaces_first = is_a_graph(&other) && is_better && !pair.contains(&self.layout.columns[0]);
        is_sound
            && (replaces_first
                || ((!ours.is_forest() || is_a_graph(&other)) && self.sign(ours, &pair).is_some()))
    }

    /// The doubt, unless `ours` is the only reading or the best.
    fn objection(&self, ours: &PairStatistics, rival: Option<Candidate>) -> Option<Verdict> {
        let (ends, contenders) = (self.layout.columns, self.contenders(ours));
        let others = Vec::from_iter(other_pairs(ends, &contenders).map(|pair| (pair, self.sampled(pair))));
        let rival = rival.filter(|&rival| self.challenges_in_full(ours, rival));
        let challengers =
            Vec::from_iter(others.iter().copied().filter(|&other| self.challenges(ours, other)));
        let is_baseless = ours.support() == Support::Nothing
            && !contenders.is_empty()
            && (ours.rows >= MIN_ROWS_FOR_EVIDENCE || (is_a_matching(ours) && ours.rows > 3));
        let has_decimals =
            (0..2).any(|end| self.profiles[ends[end]].is_mostly_decimals() && ours.shares_few_labels(end));
        if rival.is_none() && challengers.is_empty() && !is_baseless && !has_decimals {
            return None;
        }
        let best = clearly_best(&Vec::from_iter(rival.into_iter().chain(others)), &self.sampled(ends));
        let likeliest = best.or(rival.or(challengers.first().copied()).map(|(pair, _)| pair));
        let reason = match self.sign(ours, likeliest.as_ref().map_or(&[], |pair| pair)) {
            _ if is_a_matching(ours) && !has_decimals => {
                message!(
                    "no two edges touch, as if one column only renamed the other, or names were split at their spaces"
                )
            }
            Some(sign) => sign,
            None if ours.support() == Support::Nothing => {
                message!("they give mostly loops, or labels that have one partner each")
            }
            None if ours.edge_fraction * (MANY_REPEATS as f64) < 1.0 => {
                message!("most rows merge, as they also would if the file stacks several graphs")
            }
            None => message!("other columns explain the rows as well"),
        };
        let is_unbeaten = rival.is_none()
            && !is_baseless
            && !has_decimals
            && challengers.iter().all(|&other| self.outdoes(ours, other));
        Some(Verdict::Doubt(
            if is_unbeaten { Severity::Caution } else { Severity::Warning },
            self.warning(&reason, best),
        ))
    }

    /// Whether `ours` is just what the file says, and the other pair takes a column of numbers that may only happen to have the
    /// range of the labels, as in `u v count`.
    fn outdoes(&self, ours: &PairStatistics, (pair, other): Candidate) -> bool {
        let mine = self.sampled(self.layout.columns);
        let has_more_edges = match ours.support() {
            Support::SharedLabels => mine.edge_fraction >= other.edge_fraction,
            _ => ours.edge_fraction == 1.0 && other.has_loops_by_chance(),
        };
        let are_numbers = pair.iter().all(|&column| self.profiles[column].numbers.is_some());
        are_numbers && has_more_edges && mine.loop_fraction <= other.loop_fraction && !other.avoids_loops()
    }

    /// Shows what was read, what speaks against it, what else there is, and any pair that is clearly `best`.
    fn warning(&self, reason: &Message, best: Option<[usize; 2]>) -> Message {
        let first = |column: usize| quoted(self.profiles[column].cells[0]);
        let edge = |[a, b]: [usize; 2]| {
            let flag = message!("{--columns $pair}", pair = format!("{},{}", a + 1, b + 1));
            (flag, message!("{a} and {b}", a = first(a), b = first(b)))
        };
        let show = |column: usize| {
            let name = self
                .layout
                .headings
                .get(column)
                .map(|name| format!("{}: ", quoted(name)))
                .unwrap_or_default();
            format!("{} ({name}{})", column + 1, first(column))
        };
        let others = Vec::from_iter(
            (0..self.profiles.len()).filter(|column| !self.layout.columns.contains(column)).map(show),
        );
        let others = (!others.is_empty())
            .then(|| message!("; the other columns are {list}", list = others.join(", ")));
        let offer = best.map(edge).map(|(flag, ends)| message!("{flag} would join {ends}; ", flag, ends));
        let (flag, ends) = edge(self.layout.columns);
        message!(
            "the first edge joins {ends}, but {reason}{others} ({offer}{flag} confirms the reading)",
            ends,
            reason,
            others,
            offer,
            flag
        )
    }

    /// Warns if many rows gave a `graph` of few edges, and no times explain that.
    pub fn merging(&self) -> impl Fn(&Graph, BuildSummary) -> Option<Message> + use<> {
        let is_time = |column: usize| {
            self.layout.headings.get(column).is_some_and(column_names::is_time_name)
                || self.profiles[column].could_be_time()
        };
        let has_time =
            (0..self.profiles.len()).any(|column| !self.layout.columns.contains(&column) && is_time(column));
        let reason = message!(
            "no column of times explains that; if the file stacks several graphs, save each in a file of its own"
        );
        let warning = self.warning(&reason, None);
        move |graph, merged| {
            let (edges, rows) = (graph.edge_count(), graph.edge_count() + merged.repeats);
            (rows >= 2 * MIN_ROWS_FOR_EVIDENCE && rows >= MANY_REPEATS * edges && !has_time)
                .then(|| message!("{rows} rows merged into {edges} edges: {warning}", rows, edges, warning))
        }
    }
}

/// The pairs among the `ends` and the `spare` columns, but for the ends themselves.
fn other_pairs(ends: [usize; 2], spare: &[usize]) -> impl Iterator<Item = [usize; 2]> {
    let below =
        move |limit: usize| (0..limit).filter(move |column| ends.contains(column) || spare.contains(column));
    below(MAX_COLUMNS).flat_map(move |b| below(b).map(move |a| [a, b])).filter(move |&pair| pair != ends)
}

/// The only one of the `candidates` that avoids loops; or else one that explains more rows than any other, and is a graph without
/// loops or explains clearly more than `ours`.
fn clearly_best(candidates: &[Candidate], ours: &PairStatistics) -> Option<[usize; 2]> {
    let only = |is_good: &dyn Fn(Candidate) -> bool| {
        let mut good = candidates.iter().filter(|&&candidate| is_good(candidate)).map(|&(pair, _)| pair);
        good.next().filter(|&first| good.all(|other| other == first))
    };
    let is_ahead = |(pair, own): Candidate| {
        let is_behind = |&(other, its): &Candidate| {
            other == pair || its.support() < own.support() || its.edge_fraction < AS_GOOD * own.edge_fraction
        };
        let has_a_case = is_a_graph(&own)
            || (own.support() > Support::Nothing && own.edge_fraction >= CLEARLY_BETTER * ours.edge_fraction);
        own.loop_fraction == 0.0 && has_a_case && candidates.iter().all(is_behind)
    };
    only(&|(_, outcome)| outcome.avoids_loops()).or_else(|| only(&is_ahead))
}
