//! From hits to an estimate with its 95% interval.
//!
//! A hit on a graphlet with the odds p, among N draws, stands for 1/(N·p) graphlets. Their sum is given the
//! gamma interval of Fay and Feuer (*Confidence Intervals for Directly Standardized Rates*). For hits of one
//! weight that is Poisson's exact interval. Its upper end allows for one more hit of the greatest weight
//! there could be, so it also covers a part of the graph that no draw has found.

use anyhow::Result;

use crate::numeric::exact::add;

/// The normal distribution has 2.5% beyond this many deviations.
const DEVIATIONS: f64 = 1.96;

/// An estimated count, and the ends of its interval.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Estimate {
    pub count: f64,
    pub low: f64,
    pub high: f64,
}

impl Estimate {
    pub fn exact(count: f64) -> Self {
        Self { count, low: count, high: count }
    }

    /// From some numbers of `hits`, each with the odds of its graphlets, none of which can be below `least_odds`.
    pub fn new(hits: &[(f64, u64)], least_odds: f64, draws: u64) -> Self {
        let weight = |odds: f64| (odds * draws as f64).recip();
        let moment =
            |power| hits.iter().map(|&(odds, hits)| hits as f64 * weight(odds).powi(power)).sum::<f64>();
        // The draws are a fixed number, so hits vary less than Poisson's would. The four that are added keep
        // an interval open where every draw was a hit.
        let (count, heaviest) = (moment(1), weight(least_odds));
        let variance = (moment(2) - count * count / (draws as f64 + 4.0)).max(0.0);
        let low = if count > 0.0 { gamma_quantile(count, variance, -DEVIATIONS) } else { 0.0 };
        Self {
            count,
            low,
            high: gamma_quantile(count + heaviest, variance + heaviest * heaviest, DEVIATIONS),
        }
    }

    /// How far the interval reaches from the count, as a part of that.
    pub fn error(self) -> f64 {
        if self.count > 0.0 {
            (self.high - self.count).max(self.count - self.low) / self.count
        } else {
            f64::INFINITY
        }
    }

    /// The count and the ends as whole numbers, to six digits. What was seen occurs at least once.
    pub fn rounded(self) -> Result<[u128; 3]> {
        let least = u128::from(self.count > 0.0);
        let digits = if self.low == self.high { u32::MAX } else { 6 };
        let round = |value: f64, to_whole: fn(f64) -> f64| {
            let unit = 10u128.pow(((value as u128).max(1).ilog10() + 1).saturating_sub(digits));
            add((to_whole(value / unit as f64) as u128).saturating_mul(unit).max(least), 0)
        };
        Ok([round(self.count, f64::round)?, round(self.low, f64::floor)?, round(self.high, f64::ceil)?])
    }
}

/// Wilson and Hilferty's approximation: the cube root of a gamma variable is nearly normal.
fn gamma_quantile(mean: f64, variance: f64, deviations: f64) -> f64 {
    let spread = variance / (9.0 * mean * mean);
    mean * (1.0 - spread + deviations * spread.sqrt()).max(0.0).powi(3)
}
