//! Saved partials of shuffles and of draws.

use std::collections::BTreeMap;

use anyhow::{Context, Result, ensure};
use serde_json::Value;

use super::cells::{Row, each_row, number};
use crate::api::{Evidence, Findings, Legend};
use crate::output::format::Format;
use crate::output::partial::{DRAW_COLUMNS, NULLS, SHUFFLE_COLUMNS};
use crate::output::shapes::{self, Shapes};
use crate::random::{Bin, Hits, Sums, Trials};

/// The size, the place of the shape if there is one, and for draws without one the spanning trees.
type Key = (usize, Option<usize>, u32);

pub struct SavedEvidence {
    pub first_line: Value,
    /// Whether it has colours for vertices, and for edges.
    has: [bool; 2],
    shapes: Shapes,
    /// The real count with the sums, or the odds with the hits.
    trials: BTreeMap<Key, (u128, Sums)>,
    hits: BTreeMap<Key, (f64, u64)>,
}

impl SavedEvidence {
    pub fn parse(
        first_line: Value,
        (columns, has): (&[String], [bool; 2]),
        mut rows: Vec<Row>,
    ) -> Result<Self> {
        let is_shuffled = first_line["partial"] == "shuffles";
        ensure!(
            if is_shuffled { columns == SHUFFLE_COLUMNS } else { columns == DRAW_COLUMNS },
            "the partial is of a later release; merge with that one"
        );
        let mut saved = Self {
            first_line,
            has,
            shapes: Shapes::default(),
            trials: BTreeMap::new(),
            hits: BTreeMap::new(),
        };
        rows.retain(|(_, cells)| cells[0] != "null");
        each_row(rows, |cells| {
            let shape = (cells[1] != "null")
                .then(|| shapes::parse(&cells[1], cells, has, Format::Jsonl))
                .transpose()?;
            let (k, place) = (number(&cells[0])?, shape.map(|shape| saved.shapes.place(shape)));
            if is_shuffled {
                let [graphs, above, below] = [number(&cells[3])?, number(&cells[4])?, number(&cells[5])?];
                let sums =
                    Sums { graphs, above, below, counts: number(&cells[6])?, squares: number(&cells[7])? };
                saved.trials.insert((k, place, 0), (number(&cells[2])?, sums));
            } else {
                saved.hits.insert((k, place, number(&cells[2])?), (number(&cells[3])?, number(&cells[4])?));
            }
            Ok(())
        })?;
        Ok(saved)
    }

    pub fn add(&mut self, other: &Self) {
        let (shapes, has_vertex_colors) = (&mut self.shapes, self.has[0]);
        let mut own = |(k, place, trees): Key| {
            (k, place.map(|place| shapes.place(other.shapes.get(place, has_vertex_colors))), trees)
        };
        for (&key, (real, sums)) in &other.trials {
            self.trials.entry(own(key)).or_insert((*real, Sums::default())).1.add(sums);
        }
        for (&key, &(odds, hits)) in &other.hits {
            self.hits.entry(own(key)).or_insert((odds, 0)).1 += hits;
        }
    }

    pub fn is_census(&self) -> bool {
        self.first_line["census"] == true
    }

    pub fn evidence(&self) -> Result<Evidence> {
        let line = &self.first_line;
        let (motifs, legend) = self.shapes.motifs(line["directed"] == true, self.has)?;
        let read = || {
            let sizes = line["k"][0].as_u64()? as usize..=line["k"][1].as_u64()? as usize;
            let of_size = |k: usize| (k, None, 0)..=(k, Some(usize::MAX), u32::MAX);
            let real = |cell: &Value| cell.as_str()?.parse().ok();
            let findings = if let Some(draws) = line["draws"].as_array() {
                let row = |(&(_, place, trees), &hits): (&Key, _)| {
                    (place.map_or(Bin::SpanningTrees(trees), |place| Bin::Shape(motifs[place])), hits)
                };
                let hits = |(k, own): (usize, &Value)| {
                    let rows = self.hits.range(of_size(k)).map(row).collect();
                    Some(Hits { rows, least_odds: real(&own["least_odds"]), draws: own["count"].as_u64()? })
                };
                Findings::Draws(sizes.clone().zip(draws).map(hits).collect::<Option<_>>()?)
            } else {
                let row = |(&(_, place, _), own): (&Key, &(u128, Sums))| {
                    (place.map(|place| motifs[place]), own.clone())
                };
                let (own, trials) =
                    (&line["shuffles"], |k: usize| Trials::from_iter(self.trials.range(of_size(k)).map(row)));
                let by_size = sizes.clone().take(own["sizes"].as_u64()? as usize).map(trials).collect();
                let (_, null) = NULLS.into_iter().find(|(name, _)| own["null"] == *name)?;
                Findings::Shuffles { by_size, shuffles: own["count"].as_u64()?, null, fdr: real(&own["fdr"]) }
            };
            Some(Evidence { sizes, legend: Legend { has_sides: line["sides"] == true, ..legend }, findings })
        };
        read().context("the first line is not that of a partial")
    }
}
