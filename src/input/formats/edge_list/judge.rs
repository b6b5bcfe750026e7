//! Judging a reading against the others that a table allows.
//!
//! It stays quiet only if no other column could be an end, or if something [supports](Support) it and no other pair
//! of columns explains the rows as well. The sample cannot tell `time i j` from a sorted `i j weight`, but the whole
//! file can. So where it casts doubt on an end, the likeliest other pair, the *rival*, is read in full too, and is
//! taken if it is plainly right.

use anyhow::Result;

use super::layout::Layout;
use super::outcome::{Outcome, Support};
use super::profile::{Profile, Sign};
use crate::graph::{Builder, Graph, Merged};
use crate::input::fields::Delimiter;
use crate::input::table::column_names;
use crate::input::table::row::{CONVINCING_ROWS, Row};
use crate::input::text::quoted;

/// The most columns that are looked at.
const MAX_COLUMNS: usize = 24;

/// Two columns plainly share their labels if this part of each recurs in the other.
const SHARED: f64 = 0.5;

/// The sampled rows, as evidence on the columns that were guessed.
pub struct Case<'a> {
    layout: &'a Layout,
    profiles: Vec<Profile<'a>>,
    /// The other columns that could be ends.
    spare: Vec<usize>,
    pub rival: Option<[usize; 2]>,
    /// Why the file seems to be no edge list at all, with the way forward.
    other_kind: Option<&'static str>,
}

pub enum Verdict {
    Keep,
    /// Keep the reading, with this warning.
    Doubt(String),
    /// Take the rival, for this reason.
    Switch(String),
}

impl<'a> Case<'a> {
    pub fn new(rows: &'a [Row], layout: &'a Layout) -> Self {
        let (ends, widest) = (layout.columns, rows.iter().map(|row| row.fields.len()).max().unwrap_or(0));
        let is_plain = |row: &Row| row.fields.iter().all(|cell| cell.iter().all(u8::is_ascii_digit));
        let rows = if widest == 2 && rows.iter().all(is_plain) { &rows[..1] } else { rows };
        let profiles = Vec::from_iter(
            (0..widest.min(MAX_COLUMNS).max(ends[1] + 1)).map(|column| Profile::of(rows, column)),
        );
        let could_be_an_end = |&column: &usize| {
            profiles[column].could_be_an_end() && !layout.name(column).is_some_and(column_names::is_attribute)
        };
        let is_open = |column: &usize| !ends.contains(column) && !layout.are_ends_named();
        let spare = Vec::from_iter((0..profiles.len()).filter(is_open).filter(could_be_an_end));

        // A rival keeps every end that is beyond doubt.
        let likeness = |[a, b]: [usize; 2]| profiles[a].likeness(&profiles[b]);
        let keeps_the_sound =
            |pair: &[usize; 2]| ends.iter().all(|end| pair.contains(end) || profiles[*end].sign().is_some());
        let rivals = other_pairs(ends, &spare)
            .filter(|pair| keeps_the_sound(pair) && pair.iter().all(could_be_an_end));
        let rated = rivals
            .map(|pair| (likeness(pair), pair))
            .filter(|&(own, _)| own > 0.0 && likeness(ends) < SHARED);
        // The ends come before their attributes, which may be shared as well.
        let rival =
            rated.reduce(|best, next| if next.0 > 2.0 * best.0 { next } else { best }).map(|(_, pair)| pair);
        let other_kind = (rows.len() > 1).then(|| other_kind(rows, layout, &profiles)).flatten();
        Self { layout, profiles, spare, rival, other_kind }
    }

    fn sampled(&self, [a, b]: [usize; 2]) -> Outcome {
        Outcome::of(self.profiles[a].cells.iter().zip(&self.profiles[b].cells).map(<[_; 2]>::from))
    }

    /// Weighs what was read from the layout's columns against what the rival's gave.
    pub fn weigh(&self, ours: &Builder, rival: Option<&Builder>) -> Result<Verdict> {
        let ends = self.layout.columns;
        if let Some(reason) = self.other_kind {
            return Ok(Verdict::Doubt(self.warning(reason, None)));
        }
        let has_decimals = ends.iter().any(|&end| self.profiles[end].has_decimals());
        let is_settled = |sampled: Outcome| {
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
        let (ours, rival) = (Outcome::of_all(ours)?, rival.map(Outcome::of_all).transpose()?.zip(self.rival));
        if let Some((outcome, pair)) = rival
            && let Some(sign) = self.sign(&ours, &pair)
            && ours.rows >= CONVINCING_ROWS
            && outcome.sharing() >= SHARED
            && outcome.loops <= 0.05
            && outcome.labels.iter().any(|&labels| labels > 5)
        {
            return Ok(Verdict::Switch(format!(
                "{sign}, while columns {} and {} share their labels",
                pair[0] + 1,
                pair[1] + 1
            )));
        }
        Ok(self.objection(&ours, rival).map_or(Verdict::Keep, Verdict::Doubt))
    }

    /// What is odd about an end that is not `kept`, if it holds in the whole file and its labels hardly recur.
    fn sign(&self, ours: &Outcome, kept: &[usize]) -> Option<String> {
        self.layout.columns.iter().zip(ours.labels).find_map(|(column, labels)| {
            let sign = self.profiles[*column]
                .sign()
                .filter(|&sign| sign != Sign::NeverRepeats || labels == ours.rows)?;
            (!kept.contains(column) && 5 * ours.shared < labels)
                .then(|| format!("column {} {}", column + 1, sign.describe()))
        })
    }

    /// The warning, unless `ours` is the only reading or the best. The rival has been `read` in full.
    fn objection(&self, ours: &Outcome, read: Option<(Outcome, [usize; 2])>) -> Option<String> {
        let (ends, support, mine) = (self.layout.columns, ours.support(), self.sampled(self.layout.columns));
        let (is_long, is_matching) =
            (ours.rows >= CONVINCING_ROWS, ours.is_single == [true; 2] && ours.shared == 0);
        // A time is no end, and neither are a few values beside ends that have more.
        let counts = |&column: &usize| {
            let profile = &self.profiles[column];
            let is_slight = profile.is_few()
                && match support {
                    Support::Nothing => profile.values.is_some() && profile.labels.len() <= 5,
                    _ => ours.labels.iter().all(|&labels| profile.labels.len() < labels),
                };
            is_matching
                || !(is_slight
                    || profile.is_clock()
                    || self.layout.name(column).is_some_and(column_names::is_time))
        };
        let spare = Vec::from_iter(self.spare.iter().copied().filter(counts));
        // Words can be a third kind of thing, unless they only describe one of the ends.
        let is_a_kind = |column: &usize| {
            ends.contains(column)
                || self.profiles[*column].values.is_none()
                    && ends.iter().all(|&end| self.sampled([end, *column]).is_single == [false; 2])
        };
        // Regulators are no kind of their own if many are targets too, however many more the targets are.
        let are_apart = 4 * ours.shared < ours.labels[0].min(ours.labels[1]);
        let challenges = |&(other, pair): &(Outcome, [usize; 2])| {
            let (gain, shares) =
                (other.explained / mine.explained, other.sharing() >= SHARED && other.loops <= 0.2);
            match support {
                Support::SharedLabels if !is_long || !shares || ours.is_forest() => false,
                Support::SharedLabels if other.sharing() > 0.9 && ours.sharing() < 0.7 => true,
                Support::SharedLabels => {
                    gain >= 1.0 && (other.sharing() > 1.5 * ours.sharing() || ours.loops > 0.1 + other.loops)
                }
                _ if shares && gain >= 0.9 => {
                    ours.rows > 2 || mine.labels.contains(&1) && other.is_single == [true; 2]
                }
                _ => {
                    other.support() > Support::Nothing
                        && (gain >= 1.5 || is_long && are_apart && gain >= 0.95 && pair.iter().all(is_a_kind))
                }
            }
        };
        let mut others = Vec::from_iter(other_pairs(ends, &spare).map(|pair| (self.sampled(pair), pair)));
        let merit = |(other, _): &(Outcome, _)| {
            (other.support(), (20.0 * other.explained) as u8, (20.0 * other.sharing()) as u8)
        };
        others.sort_by_key(|other| std::cmp::Reverse(merit(other)));
        // Steps of time can be numbered like the vertices, and then show only in the rows that merge.
        let read = read.filter(|(other, pair)| {
            let merges_less = other.sharing() >= SHARED
                && other.explained > 1.5 * ours.explained
                && !pair.contains(&ends[0]);
            let is_sound = is_long && other.sharing() >= 0.2 && other.loops <= 0.05;
            is_sound && (merges_less || !ours.is_forest() && self.sign(ours, pair).is_some())
        });
        let challenger = read.or_else(|| others.iter().copied().find(challenges)).map(|(_, pair)| pair);
        let is_baseless =
            support == Support::Nothing && !spare.is_empty() && (is_long || is_matching && ours.rows > 3);
        let has_decimals =
            (0..2).any(|end| self.profiles[ends[end]].has_decimals() && 5 * ours.shared < ours.labels[end]);
        (challenger.is_some() || is_baseless || has_decimals).then(|| {
            let likeliest = challenger.or(others.first().map(|&(_, pair)| pair));
            let reason = match self.sign(ours, likeliest.as_ref().map_or(&[], |pair| pair)) {
                _ if is_matching && !has_decimals => "no two edges touch, as if one column only renamed the other, or names were split at their spaces".into(),
                Some(sign) => sign,
                None if support == Support::Nothing => "they give mostly loops, or labels that have one partner each".into(),
                None if ours.explained < 0.25 => "most rows merge, as they also would if the file stacks several graphs".into(),
                None => "other columns explain the rows as well".into(),
            };
            self.warning(&reason, likeliest)
        })
    }

    /// Shows what was read, what speaks against it, and what else there is.
    fn warning(&self, reason: &str, likeliest: Option<[usize; 2]>) -> String {
        let first = |column: usize| quoted(self.profiles[column].cells[0]);
        let edge = |[a, b]: [usize; 2]| {
            (format!("--columns {},{}", a + 1, b + 1), format!("{} and {}", first(a), first(b)))
        };
        let show = |column: usize| {
            let name = self.layout.name(column).map(|name| format!("{}: ", quoted(name))).unwrap_or_default();
            format!("{} ({name}{})", column + 1, first(column))
        };
        let others = Vec::from_iter(
            (0..self.profiles.len()).filter(|column| !self.layout.columns.contains(column)).map(show),
        );
        let others = (!others.is_empty()).then(|| format!("; the other columns are {}", others.join(", ")));
        let offer = likeliest.map(edge).map(|(flag, ends)| format!("{flag} would join {ends}; "));
        let (flag, ends) = edge(self.layout.columns);
        format!(
            "the first edge joins {ends}, but {reason}{} ({}{flag} confirms the reading)",
            others.unwrap_or_default(),
            offer.unwrap_or_default()
        )
    }

    /// Warns if many rows gave a `graph` of few edges, and no times explain that.
    pub fn merging(&self) -> impl Fn(&Graph, Merged) -> Option<String> + use<> {
        let is_time = |column: usize| {
            self.layout.name(column).is_some_and(column_names::is_time) || self.profiles[column].is_time()
        };
        let has_time =
            (0..self.profiles.len()).any(|column| !self.layout.columns.contains(&column) && is_time(column));
        let warning = self.warning("no column of times explains that; if the file stacks several graphs, save each in a file of its own", None);
        move |graph, merged| {
            let (edges, rows) = (graph.edge_count(), graph.edge_count() + merged.repeats);
            (rows >= 2 * CONVINCING_ROWS && rows >= 4 * edges && !has_time)
                .then(|| format!("{rows} rows merged into {edges} edges: {warning}"))
        }
    }
}

/// The pairs among the `ends` and the `spare` columns, but for the ends themselves.
fn other_pairs(ends: [usize; 2], spare: &[usize]) -> impl Iterator<Item = [usize; 2]> {
    let below =
        move |limit: usize| (0..limit).filter(move |column| ends.contains(column) || spare.contains(column));
    below(MAX_COLUMNS).flat_map(move |b| below(b).map(move |a| [a, b])).filter(move |&pair| pair != ends)
}

/// A reading of the `rows` that takes more than two cells of each, or none, and explains them better.
fn other_kind(rows: &[Row], layout: &Layout, profiles: &[Profile]) -> Option<&'static str> {
    let ends = layout.columns.map(|column| &profiles[column]);
    let is_listed =
        |column: usize| profiles.get(column).is_some_and(|profile| profile.labels.is_subset(&ends[0].labels));
    let is_regular = rows.len() > 3 && (1..4).all(is_listed)
        || (ends[0].values.is_none() && is_listed(2) && !ends[1].labels.is_disjoint(&ends[0].labels));
    let are_lists = ends[0].cells.iter().all(|label| label.ends_with(b":"))
        || (ends[0].labels.len() == rows.len() && is_regular);
    let is_like_an_end = |other: &&Profile| {
        other.values.is_some()
            && (other.is_sparse() && ends[1].is_sparse() || other.likeness(ends[1]) >= SHARED)
    };
    let is_edge_name =
        |cell: &&[u8]| [b" (", b") "].iter().all(|part| cell.windows(2).any(|pair| pair == *part));
    Some(match () {
        () if are_lists && layout.columns == [0, 1] && layout.header_line.is_none() => {
            "the rows look like adjacency lists, which --input-format adjlist reads"
        }
        () if layout.delimiter == Delimiter::WhiteSpace
            && rows.iter().any(|row| row.fields.iter().skip(3).any(|cell| cell.starts_with(b"{"))) =>
        {
            "names seem to hold spaces; put them in double quotes, or write the file with tabs as its delimiter"
        }
        () if layout.are_ends_named() => return None,
        () if profiles.iter().filter(is_like_an_end).count() >= 5
            || profiles.iter().filter(|profile| profile.is_sparse()).count() > 11 =>
        {
            "many columns of numbers are alike, as in a matrix, which --input-format matrix reads"
        }
        () if ends.iter().any(|end| end.labels.len() == rows.len() && end.cells.iter().all(is_edge_name))
            && ends.iter().all(|end| end.labels.len() == rows.len() || end.is_few()) =>
        {
            "such labels name whole edges; export the network as SIF or GraphML instead"
        }
        () => return None,
    })
}
