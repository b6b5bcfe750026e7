//! Comparing a census or a count with those of shuffled graphs.

use anyhow::Result;
use foldhash::HashMap;
use num_bigint::BigInt;
use num_traits::ToPrimitive;

use super::shuffle::Model;
use crate::graph::Graph;
use crate::run::{Crew, Plan};
use crate::shape::Motif;
use crate::tally::Census;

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
    order.sort_by(|&a, &b| p[a].total_cmp(&p[b]));
    for (before, &nth) in order.iter().enumerate().rev() {
        least = least.min(p[nth] * p.len() as f64 / (before + 1) as f64);
        q[nth] = least;
    }
    q
}

/// Exact sums over the shuffled graphs in which a shape occurs.
#[derive(Clone, Default)]
struct Sums {
    graphs: u64,
    above: u64,
    below: u64,
    counts: BigInt,
    squares: BigInt,
}

impl Sums {
    fn of_one(count: u128, real: u128) -> Self {
        let (above, below, counts) = ((count > real).into(), (count < real).into(), BigInt::from(count));
        Self { graphs: 1, above, below, squares: counts.pow(2), counts }
    }

    fn add(&mut self, other: &Self) {
        self.graphs += other.graphs;
        self.above += other.above;
        self.below += other.below;
        self.counts += &other.counts;
        self.squares += &other.squares;
    }

    fn significance(&self, real: u128, shuffles: u64) -> Significance {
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

/// For each of some sizes, what is counted in a graph.
type Counter<'a, T> = dyn Fn(&Graph, Plan) -> Result<Vec<T>> + Sync + 'a;

/// Each thread's sums over its shuffled graphs: one for each size, to which `add` adds what the `counter` found there.
fn sum_over_shuffles<T, S: Clone + Default + Send>(
    model: &Model,
    (real, counter): (&[T], &Counter<T>),
    add: impl Fn(&mut S, &T, T) + Sync,
    (shuffles, seed): (u64, u64),
    plan: Plan,
) -> Result<Vec<Vec<S>>>
where
    T: Sync,
{
    let (each, busy) =
        (model.bytes_of_shuffler() + 256 * model.graph.stored(), shuffles.min(plan.threads as u64) as usize);
    let outer = Plan { threads: busy, ..plan }.within_memory("the shuffles", 0, each)?;
    let inner = Plan { threads: plan.threads / busy, siblings: Some(outer.threads), ..plan };
    let crew = Crew::of_numbers(shuffles, outer);
    let parts = crew.on_each_thread(|| {
        let mut shuffler = model.shuffler();
        let mut sums = vec![S::default(); real.len()];
        let add = |nth| {
            let found = counter(&shuffler.shuffle(seed, nth, inner)?, inner)?;
            sums.iter_mut().zip(real).zip(found).for_each(|((sums, real), found)| add(sums, real, found));
            anyhow::Ok(())
        };
        crew.join().for_each_number(0..shuffles, add).map(|()| sums)
    })?;
    parts.into_iter().collect()
}

/// How each of the `real` counts stands among its like for shuffled graphs.
pub fn compare_counts(
    model: &Model,
    real: &[u128],
    counts: &Counter<u128>,
    (shuffles, seed): (u64, u64),
    plan: Plan,
) -> Result<Vec<Significance>> {
    let add = |sums: &mut Sums, &real: &u128, count| sums.add(&Sums::of_one(count, real));
    let parts = sum_over_shuffles(model, (real, counts), add, (shuffles, seed), plan)?;
    let of_size = |(nth, &real): (usize, &u128)| {
        let mut all = Sums::default();
        parts.iter().for_each(|part| all.add(&part[nth]));
        all.significance(real, shuffles)
    };
    Ok(real.iter().enumerate().map(of_size).collect())
}

/// For each of the `real` censuses, every shape that occurs in it or in its like for a shuffled graph.
pub fn compare(
    model: &Model,
    real: &[Census],
    censuses: &Counter<Census>,
    (shuffles, seed): (u64, u64),
    plan: Plan,
) -> Result<Vec<HashMap<Motif, Significance>>> {
    let add = |sums: &mut HashMap<Motif, Sums>, real: &Census, census: Census| {
        census.iter().for_each(|(shape, count)| {
            sums.entry(shape).or_default().add(&Sums::of_one(count, real.get(shape)))
        });
    };
    let parts = sum_over_shuffles(model, (real, censuses), add, (shuffles, seed), plan)?;
    let of_size = |(nth, real): (usize, &Census)| {
        let mut all: HashMap<Motif, Sums> = real.iter().map(|(shape, _)| (shape, Sums::default())).collect();
        parts
            .iter()
            .flat_map(|part| &part[nth])
            .for_each(|(&shape, sums)| all.entry(shape).or_default().add(sums));
        all.into_iter().map(|(shape, sums)| (shape, sums.significance(real.get(shape), shuffles))).collect()
    };
    Ok(real.iter().enumerate().map(of_size).collect())
}
