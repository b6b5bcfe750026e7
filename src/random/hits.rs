//! What some draws have found, and the estimates that this gives.

use super::interval::Estimate;
use crate::numeric::CompactSort;
use crate::shape::ColoredShape;

/// The total, and the shapes that were seen if they were asked for.
pub struct Estimates {
    pub total: Estimate,
    pub shapes: Vec<(ColoredShape, Estimate)>,
}

/// All that is kept of a hit.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Bin {
    SpanningTrees(u32),
    Shape(ColoredShape),
}

/// The hits of one size. Those of several sets of draws add up.
#[derive(Default)]
pub struct Hits {
    /// Each bin with the odds of its graphlets, and its hits.
    pub rows: Vec<(Bin, (f64, u64))>,
    /// The least odds that a graphlet can have. Without any, nothing was drawn, and the hits are the exact counts.
    pub least_odds: Option<f64>,
    /// Of all sets together.
    pub draws: u64,
}

impl Hits {
    pub fn total(&self) -> Estimate {
        // Sums of floating-point numbers must not depend on who found what first.
        let mut hits = Vec::from_iter(self.rows.iter().map(|&(_, hits)| hits));
        hits.compact_sort_by_key(|&(odds, hits)| (odds.to_bits(), hits));
        match self.least_odds {
            Some(least_odds) => Estimate::new(&hits, least_odds, self.draws),
            None => Estimate::exact(hits.iter().map(|&(_, count)| count).sum::<u64>() as f64),
        }
    }

    pub fn estimates(&self) -> Estimates {
        let row = |&(bin, (odds, hits)): &(Bin, (f64, u64))| match (bin, self.least_odds) {
            (Bin::Shape(shape), Some(_)) => Some((shape, Estimate::new(&[(odds, hits)], odds, self.draws))),
            (Bin::Shape(shape), None) => Some((shape, Estimate::exact(hits as f64))),
            (Bin::SpanningTrees(_), _) => None,
        };
        Estimates { total: self.total(), shapes: self.rows.iter().filter_map(row).collect() }
    }
}
