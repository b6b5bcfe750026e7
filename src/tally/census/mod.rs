//! The number of graphlets of each shape.

mod groups;
mod spanning;

use std::cmp::Reverse;

use anyhow::{Result, ensure};
use foldhash::HashMap;

use super::shape::{MAX_SHAPE_VERTICES, Pattern, Shape};
use super::stems::StemSearch;
use super::{add, count, formulas, needs_search, ranked_search};
use crate::enumerate::{Kind, Plan, Query};
use crate::graph::Graph;
use crate::meter::Gauge;
use groups::Groups;

/// Counts by shape, for one size k.
#[derive(Debug, Default)]
pub struct Census {
    counts: HashMap<Shape, u128>,
    total: u128,
}

impl Census {
    /// Counts `count` more graphlets of `shape`.
    pub fn add(&mut self, shape: Shape, count: u128) -> Result<()> {
        self.total = add(self.total, count)?;
        if count > 0 {
            *self.counts.entry(shape).or_default() += count;
        }
        Ok(())
    }

    /// The number of graphlets of all shapes.
    pub fn total(&self) -> u128 {
        self.total
    }

    /// The shapes that occur, most frequent first, and by their strings where that is a tie.
    pub fn rows(&self) -> Vec<(Shape, u128)> {
        let mut rows: Vec<_> = self.counts.iter().map(|(&shape, &count)| (shape, count)).collect();
        rows.sort_by_cached_key(|&(shape, count)| (Reverse(count), shape.to_string()));
        rows
    }

    fn from_counts(counts: impl IntoIterator<Item = (Shape, u128)>) -> Result<Self> {
        let mut census = Self::default();
        counts.into_iter().try_for_each(|(shape, count)| census.add(shape, count))?;
        Ok(census)
    }
}

/// The largest k that a census of this kind can have.
pub fn largest_census(kind: Kind) -> usize {
    if kind == Kind::Vertex { MAX_SHAPE_VERTICES } else { MAX_SHAPE_VERTICES - 1 }
}

/// The census of the graphlets of `query` in the plan's shard.
pub fn census(graph: &Graph, query: Query, plan: Plan, meter: &mut impl Gauge) -> Result<Census> {
    let Query { kind, k, .. } = query;
    ensure!(
        k <= largest_census(kind),
        "a census tells apart shapes of up to {MAX_SHAPE_VERTICES} vertices, which k = {k} can exceed"
    );
    match (kind, k) {
        (Kind::Vertex, 1 | 2) => {
            let shape = if k == 1 { Shape::vertex() } else { Shape::of(Pattern::empty(2).with_edge(0, 1)) };
            Census::from_counts([(shape, count(graph, query, plan, meter)?)])
        }
        _ if !needs_search(graph, query) => Ok(Census::default()),
        (Kind::Vertex, _) => match formulas::census(graph, query, plan, meter) {
            Some(counts) => Census::from_counts(counts),
            None => by_stems(graph, query, plan, meter),
        },
        _ => spanning::census(graph, query, plan, meter),
    }
}

fn by_stems(graph: &Graph, query: Query, plan: Plan, meter: &mut impl Gauge) -> Result<Census> {
    let (ranked, driver) = ranked_search(graph, query, query.k - 3, plan);
    let parts = driver.on_each_thread(meter, |meter| {
        let mut groups = Groups::new(query.k - 2);
        let _ = driver.walk(&mut StemSearch::new(&ranked, query.k, &mut groups, meter));
        groups.into_counts()
    });
    Census::from_counts(parts.into_iter().flatten())
}
