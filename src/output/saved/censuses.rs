//! Saved censuses.

use std::collections::BTreeMap;

use anyhow::{Result, ensure};

use super::cells::{Row, each_row, number};
use crate::api::{self, NamedShape};
use crate::count::Census;
use crate::numeric::exact::add;
use crate::output::format::Format;
use crate::output::shapes::{self, Shapes};
use crate::output::table::rounded;

pub struct Censuses {
    pub is_directed: bool,
    /// Whether it has colours for vertices, and for edges.
    pub has: [bool; 2],
    shapes: Shapes,
    /// By size and the place of the shape.
    counts: BTreeMap<(usize, usize), u128>,
    /// Whether the sizes so far could be numbers of vertices, and of edges.
    kinds: [bool; 2],
}

impl Censuses {
    pub fn parse(rows: Vec<Row>, is_directed: bool, has: [bool; 2], format: Format) -> Result<Self> {
        let mut censuses =
            Self { is_directed, has, shapes: Shapes::default(), counts: BTreeMap::new(), kinds: [true; 2] };
        let rows = each_row(rows, |cells| {
            let (k, count): (usize, u128) = (number(&cells[0])?, number(&cells[2])?);
            let named = shapes::parse(&cells[1], cells, has.map(|has| has && count > 0), format)?;
            ensure!(
                named.0.is_directed() == is_directed,
                "{:?} is not a shape as graphlets writes it",
                cells[1]
            );
            Ok((k, named, count, cells[3].parse::<f64>().unwrap_or(f64::NAN)))
        })?;
        let mut totals = BTreeMap::<usize, u128>::new();
        rows.iter().try_for_each(|&(k, _, count, _)| {
            add(totals.get(&k).copied().unwrap_or(0), count).map(|sum| _ = totals.insert(k, sum))
        })?;
        for (k, named, count, share) in rows {
            let shape = named.0;
            censuses.count(k, named, count)?;
            // The shares are a checksum for free: they no longer fit if rows of any weight are lost.
            ensure!(
                share == rounded(count as f64 / totals[&k].max(1) as f64),
                "the share of {shape} does not fit the counts; is the file cut off? Run its shard again"
            );
        }
        Ok(censuses)
    }

    fn count(&mut self, k: usize, named: NamedShape, count: u128) -> Result<()> {
        if count == 0 {
            return Ok(());
        }
        self.kinds = [
            self.kinds[0] && named.0.vertex_count() == k,
            self.kinds[1] && named.0.pattern().edge_count() == k,
        ];
        ensure!(
            self.kinds != [false; 2],
            "a census of vertex graphlets and one of edge graphlets cannot be added"
        );
        let sum = self.counts.entry((k, self.shapes.place(named))).or_default();
        add(*sum, count).map(|more| *sum = more)
    }

    /// Whether both have rows, but no size in common.
    pub fn is_stranger_to(&self, other: &Self) -> bool {
        let is_known =
            |&(k, _): &(usize, usize)| self.counts.range((k, 0)..=(k, usize::MAX)).next().is_some();
        !self.counts.is_empty() && !other.counts.is_empty() && !other.counts.keys().any(is_known)
    }

    pub fn add(&mut self, other: &Self) -> Result<()> {
        other
            .counts
            .iter()
            .try_for_each(|(&(k, place), &count)| self.count(k, other.shapes.get(place, self.has[0]), count))
    }

    pub fn reduce(&mut self, modulus: u128) {
        self.counts.values_mut().for_each(|count| *count %= modulus);
    }

    pub fn census(&self) -> Result<api::Census> {
        let ((motifs, legend), mut by_size) =
            (self.shapes.motifs(self.is_directed, self.has)?, BTreeMap::<usize, Census>::new());
        self.counts
            .iter()
            .try_for_each(|(&(k, place), &count)| by_size.entry(k).or_default().add(motifs[place], count))?;
        Ok(api::Census::new(by_size.into_iter().collect(), legend))
    }
}
