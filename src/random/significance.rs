//! Comparing a census or a count with those of shuffled graphs.

use anyhow::Result;
use foldhash::HashMap;
use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::shuffle::Model;
use crate::graph::Graph;
use crate::numeric::CompactSort;
use crate::run::{RunContext, Scheduler};
use crate::shape::ColoredShape;

/// How a shape's count stands among its counts in shuffled graphs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Significance {
    mean: f64,
    deviation: f64,
    z: Option<f64>,
    p_over: f64,
    p_under: f64,
}

impl Significance {
    /// The mean count in the shuffled graphs.
    pub fn random_mean(&self) -> f64 {
        self.mean
    }

    /// The sample standard deviation of those counts, or 0 if there is only one.
    pub fn random_sd(&self) -> f64 {
        self.deviation
    }

    /// How many deviations the real count lies above the mean, unless the deviation is 0.
    pub fn z(&self) -> Option<f64> {
        self.z
    }

    /// One more than the shuffled graphs with at least the real count, over one more than all.
    pub fn p_over(&self) -> f64 {
        self.p_over
    }

    /// The same for those with at most the real count.
    pub fn p_under(&self) -> f64 {
        self.p_under
    }

    /// Twice the smaller of those two, and at most 1.
    pub(crate) fn p(&self) -> f64 {
        (2.0 * self.p_over.min(self.p_under)).min(1.0)
    }
}

/// For each of some p-values its q, by Benjamini and Hochberg: the least false discovery rate at which it passes.
pub fn false_discovery_rates(p: &[f64]) -> Vec<f64> {
    let (mut order, mut q, mut least) = (Vec::from_iter(0..p.len()), vec![0.0; p.len()], 1.0f64);
    order.compact_sort_by(|&a, &b| p[a].total_cmp(&p[b]));
    for (before, &nth) in order.iter().enumerate().rev() {
        least = least.min(p[nth] * p.len() as f64 / (before + 1) as f64);
        q[nth] = least;
    }
    q
}

/// Exact sums over the shuffled graphs in which a shape occurs.
#[derive(Clone, Default)]
pub struct Sums {
    pub graphs: u64,
    /// How many of those have it more often than the real graph, and less often.
    pub above: u64,
    pub below: u64,
    pub counts: BigInt,
    pub squares: BigInt,
}

impl Sums {
    fn of_one(count: u128, real: u128) -> Self {
        let (above, below, counts) = ((count > real).into(), (count < real).into(), BigInt::from(count));
        Self { graphs: 1, above, below, squares: counts.pow(2), counts }
    }

    pub fn add(&mut self, other: &Self) {
        self.graphs += other.graphs;
        self.above += other.above;
        self.below += other.below;
        self.counts += &other.counts;
        self.squares += &other.squares;
    }

    pub fn significance(&self, real: u128, shuffles: u64) -> Significance {
        let (all, float) = (shuffles as f64, |exact: &BigInt| exact.to_f64().unwrap_or(f64::NAN));
        let spread = &self.squares * shuffles - self.counts.pow(2);
        let deviation = (float(&spread) / all / (all - 1.0).max(1.0)).sqrt();
        let excess = float(&(BigInt::from(real) * shuffles - &self.counts)) / all;
        let below = self.below + if real > 0 { shuffles - self.graphs } else { 0 };
        let p = |less_extreme: u64| (1.0 + (shuffles - less_extreme) as f64) / (1.0 + all);
        let z = (deviation > 0.0).then(|| excess / deviation);
        Significance {
            mean: float(&self.counts) / all,
            deviation,
            z,
            p_over: p(below),
            p_under: p(self.above),
        }
    }
}

/// The counts of one size: of each shape that occurs, or without one of all matches.
pub type Rows = Vec<(Option<ColoredShape>, u128)>;

/// Gives those for each of some sizes.
pub type Counter<'a> = dyn Fn(&Graph, RunContext) -> Result<Vec<Rows>> + Sync + 'a;

/// What shuffled graphs have shown of one size: for each shape, or without one for all matches, the real count and the sums.
pub type Trials = HashMap<Option<ColoredShape>, (u128, Sums)>;

/// Those for the shapes that occur in the `real` graph or in the runner's part of the shuffled ones, whose rows a `counter` gives.
pub fn compare(
    model: &Model,
    real: &[Rows],
    counter: &Counter,
    (shuffles, seed): (u64, u64),
    context: RunContext,
) -> Result<Vec<Trials>> {
    let (each, busy) = (
        model.bytes_of_shuffler() + 256 * model.graph.stored(),
        shuffles.min(context.threads as u64) as usize,
    );
    let outer = RunContext { threads: busy, ..context }.within_memory("the shuffles", 0, each)?;
    let inner =
        RunContext { threads: context.threads / busy, siblings: Some(outer.threads), ..context.undivided() };
    let untried =
        |real: &Rows| Trials::from_iter(real.iter().map(|&(shape, count)| (shape, (count, Sums::default()))));
    let scheduler = Scheduler::of_numbers(shuffles, outer);
    let parts = scheduler.on_each_thread(|| {
        let (mut shuffler, mut all) = (model.shuffler(), Vec::from_iter(real.iter().map(untried)));
        let add = |nth| {
            for (trials, rows) in all.iter_mut().zip(counter(&shuffler.shuffle(seed, nth, inner)?, inner)?) {
                for (shape, count) in rows {
                    let (real, sums) = trials.entry(shape).or_default();
                    sums.add(&Sums::of_one(count, *real));
                }
            }
            anyhow::Ok(())
        };
        scheduler.join().for_each_number(0..shuffles, add).map(|()| all)
    })?;
    let mut all = Vec::from_iter(real.iter().map(untried));
    for part in parts {
        for (trials, own) in all.iter_mut().zip(part?) {
            own.into_iter().for_each(|(shape, (_, sums))| trials.entry(shape).or_default().1.add(&sums));
        }
    }
    Ok(all)
}
