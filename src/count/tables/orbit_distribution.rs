//! The distribution of an orbit's count over the vertices of a graph, and the distance NetEmd between two such
//! distributions (Wegner and others, *Identifying networks with common organizational principles*).
//!
//! An *orbit* is a numbered vertex position in a small connected graph, such as the centre of a star. NetEmd scales each
//! distribution to unit variance, and takes the earth mover's distance under the best translation.
//!
//! In one dimension, that distance is the area between the two quantile functions, after one is shifted by a constant.
//! Both are step functions, so their difference is one too. The best shift is the median of that difference, weighted by
//! the widths of its steps. The time is typically linear in the number of distinct counts.

use super::orbits::OrbitTable;
use crate::graph::Graph;

/// One step of a quantile function: the quantiles from the end of the previous step up to `end` have this `value`.
#[derive(Clone, Copy, Debug)]
struct Step {
    value: f64,
    end: f64,
}

/// One step of the difference between two quantile functions.
#[derive(Clone, Copy, Default)]
pub struct Difference {
    value: f64,
    width: f64,
}

/// A distribution with mean 0, and with variance 1 unless it is constant.
#[derive(Clone, Debug)]
pub struct OrbitDistribution {
    /// The quantile function, in ascending order. The last step ends at exactly 1.
    steps: Vec<Step>,
    /// The distance to a constant distribution, which is common: a small or sparse graph lacks most orbits.
    distance_to_constant: f64,
}

impl OrbitDistribution {
    /// Returns the distribution of each orbit in `orbits`, the orbit table of `graph`. Isolated vertices count too.
    pub fn of_each_orbit(orbits: &OrbitTable, graph: &Graph) -> Vec<Self> {
        let mut counts_by_orbit =
            Vec::from_iter((0..orbits.width()).map(|_| Vec::with_capacity(graph.stored_count())));
        for vertex in graph.vertices() {
            for (counts, count) in counts_by_orbit.iter_mut().zip(orbits.row(vertex)) {
                counts.push(count as f64);
            }
        }
        // Vertices that a file includes in its vertex count but never lists are not stored. Their counts are 0.
        let extra_zeros = graph.vertex_count() - graph.stored_count();
        counts_by_orbit.into_iter().map(|counts| Self::new(counts, extra_zeros)).collect()
    }

    /// Returns the distribution of the non-negative `counts` and of `extra_zeros` more zeros.
    ///
    /// Everything is computed from the fractions of the vertices. So equal distributions have equal bits, however many
    /// vertices they come from.
    fn new(mut counts: Vec<f64>, extra_zeros: usize) -> Self {
        counts.sort_unstable_by(f64::total_cmp);
        let total = (extra_zeros + counts.len()) as f64;
        let mut steps = Vec::new();
        if counts.first().is_none_or(|&smallest| smallest > 0.0 && extra_zeros > 0) {
            steps.push(Step {
                value: 0.0,
                end: if counts.is_empty() { 1.0 } else { extra_zeros as f64 / total },
            });
        }
        let mut covered = extra_zeros;
        for equal_counts in counts.chunk_by(|a, b| a == b) {
            covered += equal_counts.len();
            steps.push(Step { value: equal_counts[0], end: covered as f64 / total });
        }

        let mean = integrate(&steps, |value| value);
        let deviation = integrate(&steps, |value| (value - mean).powi(2)).sqrt();
        for step in &mut steps {
            step.value = if deviation > 0.0 { (step.value - mean) / deviation } else { 0.0 };
        }
        let median = steps[steps.partition_point(|step| step.end < 0.5)].value;
        Self { distance_to_constant: integrate(&steps, |value| (value - median).abs()), steps }
    }

    /// Returns the earth mover's distance to `other` under the best translation. `scratch` is working space.
    pub fn distance(&self, other: &Self, scratch: &mut Vec<Difference>) -> f64 {
        if self.steps.len() == 1 || other.steps.len() == 1 {
            // One of the two distributions is constant, so its term is 0.
            return self.distance_to_constant + other.distance_to_constant;
        }
        let most_steps = self.steps.len() + other.steps.len();
        if scratch.len() < most_steps {
            scratch.resize(most_steps, Difference::default());
        }
        let step_count = subtract(&self.steps, &other.steps, scratch);
        area_around_median(&mut scratch[..step_count])
    }
}

/// Returns the mean of `function` over the distribution with these `steps`.
fn integrate(steps: &[Step], function: impl Fn(f64) -> f64) -> f64 {
    let starts = [0.0].into_iter().chain(steps.iter().map(|step| step.end));
    steps.iter().zip(starts).map(|(step, start)| function(step.value) * (step.end - start)).sum()
}

/// Writes the steps of the function `first` − `second` to the start of `differences`, and returns their number.
fn subtract(first: &[Step], second: &[Step], differences: &mut [Difference]) -> usize {
    let (mut i, mut j) = (0, 0);
    let mut step_count = 0;
    let mut start = 0.0;
    while let (Some(a), Some(b)) = (first.get(i), second.get(j)) {
        let end = if a.end < b.end { a.end } else { b.end };
        differences[step_count] = Difference { value: a.value - b.value, width: end - start };
        step_count += 1;
        start = end;
        // Which step ends first is unpredictable, so the loop does not branch on it.
        i += usize::from(a.end <= b.end);
        j += usize::from(b.end <= a.end);
    }
    step_count
}

/// Returns the sum of width · |value − median| over `differences`, whose widths must add up to 1. Overwrites them.
///
/// This is quickselect for the weighted median. A step is dropped as soon as its side of the median is known, and only
/// its share of two sums is kept.
fn area_around_median(mut differences: &mut [Difference]) -> f64 {
    // These are Σ ±width and Σ ±width · value over the dropped steps, with + above the median and − below it.
    let mut signed_width = 0.0;
    let mut signed_area = 0.0;
    // The mean is 0, and the median is usually near it.
    let mut pivot = 0.0;
    loop {
        // The area around `pivot`, and the excess of the width above it over the width below it.
        let mut area = signed_area - pivot * signed_width;
        let mut imbalance = signed_width;
        let mut width_at_pivot = 0.0;
        for &Difference { value, width } in &*differences {
            let offset = value - pivot;
            area += width * offset.abs();
            imbalance += if offset == 0.0 { 0.0 } else { width.copysign(offset) };
            width_at_pivot += if offset == 0.0 { width } else { 0.0 };
        }
        // Keep the steps on the heavier side of the pivot.
        let side = imbalance.signum();
        let (mut kept, mut kept_width, mut kept_area) = (0, 0.0, 0.0);
        if imbalance.abs() > width_at_pivot {
            for index in 0..differences.len() {
                let step = differences[index];
                let is_kept = side * (step.value - pivot) > 0.0;
                differences[kept] = step;
                kept += usize::from(is_kept);
                let width = if is_kept { step.width } else { 0.0 };
                kept_width += width;
                kept_area += width * (step.value - pivot);
            }
        }
        if kept == 0 {
            // Rounding must not make the area negative.
            return area.max(0.0);
        }
        signed_width = imbalance - side * (width_at_pivot + kept_width);
        signed_area = area - side * kept_area + pivot * signed_width;
        differences = &mut differences[..kept];
        pivot = differences[kept / 2].value;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Computes the distance from its definition, by trying every shift that could be the best.
    fn brute_force(samples: [&[f64]; 2]) -> f64 {
        // Repeating each value once for each value of the other sample gives two lists of one length.
        let [first, second] = [0, 1].map(|which| {
            let sample = samples[which];
            let mean = sample.iter().sum::<f64>() / sample.len() as f64;
            let variance =
                sample.iter().map(|value| (value - mean).powi(2)).sum::<f64>() / sample.len() as f64;
            let scale = if variance > 0.0 { variance.sqrt() } else { 1.0 };
            let mut repeated =
                Vec::from_iter(sample.repeat(samples[1 - which].len()).iter().map(|value| value / scale));
            repeated.sort_by(f64::total_cmp);
            repeated
        });
        let gaps = Vec::from_iter(first.iter().zip(&second).map(|(a, b)| a - b));
        let cost = |shift: &f64| gaps.iter().map(|gap| (gap - shift).abs()).sum::<f64>() / gaps.len() as f64;
        gaps.iter().map(cost).fold(f64::INFINITY, f64::min)
    }

    #[test]
    fn the_distance_is_that_of_the_best_shift() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..500 {
            let [(first, first_zeros), (second, second_zeros)] = [(); 2].map(|()| {
                let largest = random.u32(0..30);
                let counts =
                    Vec::from_iter((0..random.u32(1..14)).map(|_| f64::from(random.u32(..=largest))));
                (counts, random.u32(..3) as usize)
            });
            let expected = brute_force([
                &[&first[..], &vec![0.0; first_zeros]].concat(),
                &[&second[..], &vec![0.0; second_zeros]].concat(),
            ]);
            let actual = OrbitDistribution::new(first, first_zeros)
                .distance(&OrbitDistribution::new(second, second_zeros), &mut Vec::new());
            assert!((actual - expected).abs() < 1e-12, "{actual} {expected}");
        }
    }

    #[test]
    fn copies_of_a_sample_are_at_the_distance_zero() {
        let counts = vec![0.0, 1.0, 1.0, 3.0, 7.0, 7.0, 10.0];
        let copies = OrbitDistribution::new(counts[1..].repeat(21), 21);
        assert_eq!(OrbitDistribution::new(counts, 0).distance(&copies, &mut Vec::new()), 0.0);
    }
}
