//! What shuffles or draws have shown, before it is made into statistics. That of several shards adds up.

use std::ops::RangeInclusive;

use anyhow::Result;

use super::census::{Census, Legend};
use super::counts::Counts;
use crate::count;
use crate::random::{Hits, Null, Trials};
use crate::run::RunContext;

pub struct Evidence {
    /// Those that were asked for. The findings start at the smallest, and end where the graph can have no more.
    pub sizes: RangeInclusive<usize>,
    pub legend: Legend,
    pub findings: Findings,
}

pub enum Findings {
    Shuffles { by_size: Vec<Trials>, shuffles: u64, null: Null, fdr: Option<f64> },
    Draws(Vec<Hits>),
}

impl Evidence {
    pub fn counts(self) -> Result<Counts> {
        match self.findings {
            Findings::Draws(by_size) => {
                Counts::estimated(self.sizes, &Vec::from_iter(by_size.iter().map(Hits::estimates)))
            }
            Findings::Shuffles { by_size, shuffles, .. } => {
                let judged = by_size
                    .iter()
                    .flat_map(Trials::values)
                    .map(|(real, sums)| (*real, sums.significance(*real, shuffles)));
                let (counts, chance) = judged.unzip();
                Ok(Counts::new(self.sizes, counts).with_chance(chance))
            }
        }
    }

    /// The `context` hears what a reader of its statistics should know.
    pub fn census(self, context: RunContext) -> Result<Census> {
        match self.findings {
            Findings::Draws(by_size) => {
                Census::estimated(self.sizes.zip(by_size.iter().map(Hits::estimates)).collect(), self.legend)
            }
            Findings::Shuffles { by_size, shuffles, null, fdr } => {
                let of_size = |(k, trials): (usize, Trials)| {
                    let rows = || trials.iter().filter_map(|(shape, own)| Some(((*shape)?, own)));
                    let real = count::Census::from_counts(
                        rows().map(|(shape, &(count, _))| (shape, count)).collect(),
                    )?;
                    Ok((
                        (k, real),
                        rows()
                            .map(|(shape, (real, sums))| (shape, sums.significance(*real, shuffles)))
                            .collect(),
                    ))
                };
                let by_size = self.sizes.zip(by_size).map(of_size).collect::<Result<Vec<_>>>()?;
                Ok(Census::compared(by_size.into_iter(), self.legend, (shuffles, null)).judged(fdr, context))
            }
        }
    }
}
