//! Parses and adds saved *evidence*, for `graphlets merge`: the raw sums from which a significance test or an estimate
//! is computed. The finished statistics do not add up across the shards (parts) of a job, but these sums do.
//!
//! Evidence is saved as a *partial*: a line of JSON with the run's settings, the *preamble*, and rows in JSON Lines.
//! `output/partial.rs` writes it, and `docs/internals/saved.md` describes every field. There are two kinds, with these
//! columns before those of any colours:
//!
//! - `shuffles`: `k`, `shape`, its `count` in the real graph, and over the shuffled (random) graphs in which it occurs:
//!   the number of `graphs`, the numbers `above` and `below` the real count, the `sum` of counts and of their
//!   `squares`.
//! - `draws`: `k`, `shape`, the number of spanning `trees` if there is no shape, the `odds` (probability) that a random
//!   draw yields a given such graphlet, and the number of `hits`.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use super::cells::{JSON_NULL, RawRow, parse_number, parse_rows, parse_shape};
use crate::api::{Baseline, Evidence, Legend, Observations};
use crate::output::colors::HasColors;
use crate::output::format::Format;
use crate::output::partial::{DRAW_COLUMNS, NULL_MODEL_NAMES, SHUFFLE_COLUMNS, SUPPLIED_GRAPHS_NAME};
use crate::output::shape_interner::ShapeInterner;
use crate::random::{HitBin, Hits, ShuffleSums, ShuffleTally};
use crate::shape::ColoredShape;

/// Identifies a row. Keys sort by `k` first, so the rows of one size are a range.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct EvidenceKey {
    k: usize,
    /// An index into the shapes, or `None` if the row's `shape` is null.
    shape: Option<usize>,
    /// The number of spanning trees, for draws without a shape. Otherwise 0.
    trees: u32,
}

impl EvidenceKey {
    /// Returns the range of all keys of size `k`.
    fn all_of_size(k: usize) -> RangeInclusive<Self> {
        Self { k, shape: None, trees: 0 }..=Self { k, shape: Some(usize::MAX), trees: u32::MAX }
    }
}

/// The sum of one or more partials of shuffles, or of draws. The map for the other kind stays empty.
pub struct SavedEvidence {
    /// The preamble of the first file. The shards of one run have the same settings.
    pub preamble: Value,
    has_colors: HasColors,
    shapes: ShapeInterner,
    /// The count in the real graph, which every shard repeats, and the sums over the shuffled graphs.
    shuffle_rows: BTreeMap<EvidenceKey, (u128, ShuffleSums)>,
    /// The odds, which every shard repeats, and the number of hits.
    draw_rows: BTreeMap<EvidenceKey, (f64, u64)>,
}

impl SavedEvidence {
    /// Parses a partial. `columns` lacks the colour columns in `has_colors`, whose cells are at the end of the `rows`.
    pub fn parse(
        preamble: Value,
        columns: &[String],
        has_colors: HasColors,
        mut rows: Vec<RawRow>,
    ) -> Result<Self> {
        let is_shuffles = preamble["partial"] == "shuffles";
        ensure!(
            if is_shuffles { columns == SHUFFLE_COLUMNS } else { columns == DRAW_COLUMNS },
            "the partial is of a later release; merge with that one"
        );
        let mut saved = Self {
            preamble,
            has_colors,
            shapes: ShapeInterner::default(),
            shuffle_rows: BTreeMap::new(),
            draw_rows: BTreeMap::new(),
        };
        // A shard that found nothing writes one row of nulls.
        rows.retain(|row| row.cells[0] != JSON_NULL);
        parse_rows(rows, |cells| saved.parse_row(cells, is_shuffles))?;
        Ok(saved)
    }

    /// Parses and stores one row, which has the cells of [`SHUFFLE_COLUMNS`] if `is_shuffles`, else of
    /// [`DRAW_COLUMNS`].
    fn parse_row(&mut self, cells: &[String], is_shuffles: bool) -> Result<()> {
        let [k, code, numbers @ ..] = cells else { unreachable!("the columns were checked") };
        let shape = match code.as_str() {
            JSON_NULL => None,
            code => Some(self.shapes.intern(parse_shape(code, cells, self.has_colors, Format::Jsonl)?)),
        };
        let k = parse_number(k)?;
        match numbers {
            [real_count, graphs, above, below, sum, squares, ..] if is_shuffles => {
                let sums = ShuffleSums {
                    graphs: parse_number(graphs)?,
                    above: parse_number(above)?,
                    below: parse_number(below)?,
                    count_sum: parse_number(sum)?,
                    square_sum: parse_number(squares)?,
                };
                self.shuffle_rows
                    .insert(EvidenceKey { k, shape, trees: 0 }, (parse_number(real_count)?, sums));
            }
            [trees, odds, hits, ..] => {
                let key = EvidenceKey { k, shape, trees: parse_number(trees)? };
                self.draw_rows.insert(key, (parse_number(odds)?, parse_number(hits)?));
            }
            _ => unreachable!("the columns were checked"),
        }
        Ok(())
    }

    /// Adds the sums and the hits of `other`, which must be another shard of the same run. That is not checked here.
    pub fn add(&mut self, other: &Self) {
        // Converts a key of `other`, whose shapes have other indices.
        let mut import_key = |key: EvidenceKey| EvidenceKey {
            shape: key.shape.map(|index| self.shapes.intern(other.shapes.get(index, self.has_colors))),
            ..key
        };
        for (&key, (real_count, sums)) in &other.shuffle_rows {
            let (_, total) =
                self.shuffle_rows.entry(import_key(key)).or_insert((*real_count, ShuffleSums::default()));
            total.add(sums);
        }
        for (&key, &(odds, hits)) in &other.draw_rows {
            let (_, total) = self.draw_rows.entry(import_key(key)).or_insert((odds, 0));
            *total += hits;
        }
    }

    /// Returns whether the final table is a census, with a row for each shape, rather than a count for each size.
    pub fn is_census(&self) -> bool {
        self.preamble["census"] == true
    }

    /// Returns the merged evidence. Fails if the preamble is malformed.
    pub fn to_evidence(&self) -> Result<Evidence> {
        let preamble = &self.preamble;
        let (colored_shapes, legend) =
            self.shapes.to_colored_shapes(preamble["directed"] == true, self.has_colors)?;
        let assemble = || {
            let sizes = preamble["k"][0].as_u64()? as usize..=preamble["k"][1].as_u64()? as usize;
            let findings = match preamble["draws"].as_array() {
                Some(settings_by_size) => {
                    self.draw_findings(sizes.clone(), settings_by_size, &colored_shapes)?
                }
                None => self.shuffle_findings(sizes.clone(), &preamble["shuffles"], &colored_shapes)?,
            };
            Some(Evidence {
                sizes,
                legend: Legend { has_sides: preamble["sides"] == true, ..legend },
                observations: findings,
            })
        };
        assemble().context("the first line is not that of a partial")
    }

    /// Returns the hits for each of `sizes` that has an entry in `settings_by_size`, or `None` if one is malformed. An
    /// entry has the `count` of draws in all shards together, and `least_odds`: a lower bound on the odds, or null if
    /// the hits are exact counts that were found without drawing.
    fn draw_findings(
        &self,
        sizes: RangeInclusive<usize>,
        settings_by_size: &[Value],
        colored_shapes: &[ColoredShape],
    ) -> Option<Observations> {
        let bin = |key: &EvidenceKey| {
            key.shape.map_or(HitBin::SpanningTrees(key.trees), |index| HitBin::Shape(colored_shapes[index]))
        };
        let mut by_size = Vec::new();
        for (k, settings) in sizes.zip(settings_by_size) {
            let rows = self.draw_rows.range(EvidenceKey::all_of_size(k));
            by_size.push(Hits {
                exact_answer: None,
                bins: rows.map(|(key, &odds_and_hits)| (bin(key), odds_and_hits)).collect(),
                min_probability: parse_real(&settings["least_odds"]),
                draws: settings["count"].as_u64()?,
            });
        }
        Some(Observations::Draws(by_size))
    }

    /// Returns the sums for the first `settings["sizes"]` of `sizes`, or `None` if `settings` is malformed. `settings`
    /// also has the `count` of shuffles in all shards together, the `null` model, whether it kept `groups`, and any false discovery rate (`fdr`).
    fn shuffle_findings(
        &self,
        sizes: RangeInclusive<usize>,
        settings: &Value,
        colored_shapes: &[ColoredShape],
    ) -> Option<Observations> {
        let trials_of_size = |k: usize| {
            let rows = self.shuffle_rows.range(EvidenceKey::all_of_size(k));
            ShuffleTally::from_iter(
                rows.map(|(key, row)| (key.shape.map(|index| colored_shapes[index]), row.clone())),
            )
        };
        let by_size = sizes.take(settings["sizes"].as_u64()? as usize).map(trials_of_size).collect();
        let baseline = if settings["null"] == SUPPLIED_GRAPHS_NAME {
            Baseline::Supplied
        } else {
            let (_, null) = NULL_MODEL_NAMES.into_iter().find(|(name, _)| settings["null"] == *name)?;
            Baseline::Shuffled { null, has_groups: settings["groups"] == true }
        };
        let shuffles = settings["count"].as_u64()?;
        Some(Observations::Shuffles { by_size, shuffles, baseline, fdr: parse_real(&settings["fdr"]) })
    }
}

/// Parses a floating-point number of the preamble, where it is a string. Returns `None` for anything else, such as
/// null.
fn parse_real(value: &Value) -> Option<f64> {
    value.as_str()?.parse().ok()
}
