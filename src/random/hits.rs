//! The tally of an estimate's random draws, and the estimates that follow from it.
//!
//! A *hit* is a draw that produced a graphlet. Hits are counted in *bins*, and all graphlets of one bin have the same
//! probability of being drawn, so the bins are all that an estimate needs. `estimate.rs` fills a [`Hits`]. The *shards*
//! (parts) of one job can each save theirs, and be merged by adding the hits of equal bins.

use super::confidence_interval::Estimate;
use crate::numeric::CompactSort;
use crate::shape::ColoredShape;

/// The estimated numbers of graphlets of one size.
#[derive(Clone)]
pub struct Estimates {
    pub total: Estimate,
    /// An estimate for each shape (isomorphism class) that was hit, in no particular order. Empty if the hits were
    /// binned by their spanning trees.
    pub shapes: Vec<(ColoredShape, Estimate)>,
}

/// The key under which a hit is counted.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum HitBin {
    /// The graphlet's number of spanning trees. Used if only the total is wanted: the probability then depends on
    /// nothing else, and no graphlet has to be classified.
    SpanningTrees(u32),
    /// The graphlet's isomorphism class.
    Shape(ColoredShape),
}

/// The results of the draws for one size of graphlet.
#[derive(Default)]
pub struct Hits {
    /// `(bin, (p, hits))` for each bin that was hit, where p is the probability that one draw produces a given graphlet
    /// of the bin. In no particular order.
    pub bins: Vec<(HitBin, (f64, u64))>,
    /// A lower bound on the probability of any graphlet that can be hit. `None` means that the answer was found without
    /// drawing, and that the numbers of hits are the exact counts.
    pub min_probability: Option<f64>,
    /// The number of draws in all shards together, including the draws that produced no graphlet.
    pub draws: u64,
    /// The answer of an exact method that turned out cheaper than drawing. The other fields are then unused. A shard,
    /// whose number of draws is fixed, never has one.
    pub exact_answer: Option<Estimates>,
}

impl Hits {
    /// Estimates the number of graphlets in all bins together.
    pub fn total(&self) -> Estimate {
        let mut groups = Vec::from_iter(self.bins.iter().map(|&(_, group)| group));
        // A floating-point sum depends on the order of its terms, and the order of the bins varies between runs.
        groups.compact_sort_by_key(|&(probability, hits)| (probability.to_bits(), hits));
        match self.min_probability {
            Some(min_probability) => Estimate::from_hits(&groups, min_probability, self.draws),
            None => Estimate::exact(groups.iter().map(|&(_, count)| count).sum::<u64>().into()),
        }
    }

    /// Estimates the total, and the count of each shape that has a bin.
    pub fn estimates(&self) -> Estimates {
        if let Some(exact_answer) = &self.exact_answer {
            return exact_answer.clone();
        }
        let is_exact = self.min_probability.is_none();
        let mut shapes = Vec::new();
        for &(bin, (probability, hits)) in &self.bins {
            let HitBin::Shape(shape) = bin else { continue };
            let estimate = if is_exact {
                Estimate::exact(hits.into())
            } else {
                // All graphlets of a shape have one probability, which is therefore also their minimum.
                Estimate::from_hits(&[(probability, hits)], probability, self.draws)
            };
            shapes.push((shape, estimate));
        }
        Estimates { total: self.total(), shapes }
    }
}
