//! The horizontal axis of the bar chart in `census`, which has a bar for each shape's row of a census.
//!
//! Bars show counts on a logarithmic axis. If the census was compared with shuffled graphs, they show z-scores instead,
//! on a linear axis with zero in the middle. Positions are in pixels from the left end of the axis.

use crate::api::CensusRow;

/// The length of the axis.
pub const AXIS_WIDTH: f64 = 230.0;

/// The logarithmic axis starts this many decades below 1, so that a count of 1 has a visible bar.
const DECADES_BELOW_ONE: f64 = 0.5;

/// The most intervals between the ticks of the logarithmic axis.
const MAX_TICK_INTERVALS: u32 = 8;

/// The distance between the ticks of z is one of these times a power of ten.
const ROUND_STEPS: [f64; 4] = [1.0, 2.0, 3.0, 5.0];

/// Bounds the search for such a distance. The powers of ten exceed every finite `f64` before this.
const MAX_STEPS_TRIED: usize = 1000;

/// A caption writes a count of at least this in scientific notation.
const MIN_SCIENTIFIC_COUNT: u128 = 10u128.pow(12);

/// What the bars measure, and the range of the axis.
#[derive(Clone, Copy)]
pub enum Scale {
    /// Counts up to 10^`decades`.
    LogCounts { decades: u32 },
    /// z-scores from -2 · `step` to 2 · `step`, with a tick at each multiple of `step`.
    ZScores { step: f64 },
}

/// The geometry and the caption of one bar.
pub struct Bar {
    /// The position of the bar's base.
    pub from: f64,
    /// The position of the bar's tip, which is left of the base for a negative z.
    pub to: f64,
    pub caption: String,
    /// The positions of the bounds of the confidence interval, if the count is an estimate.
    pub whisker: Option<[f64; 2]>,
}

impl Scale {
    /// Returns a tight scale with round ticks that covers all `rows`, confidence intervals included. Either all rows
    /// have a significance or none has.
    pub fn covering(rows: &[&CensusRow]) -> Self {
        if rows.iter().all(|row| row.significance().is_none()) {
            let upper_bounds =
                rows.iter().map(|row| row.interval().map_or(row.count(), |interval| *interval.end()));
            let largest = upper_bounds.max().unwrap_or(1).max(1);
            return Self::LogCounts { decades: largest.ilog10() + 1 };
        }
        let largest = rows
            .iter()
            .filter_map(|row| row.significance()?.z())
            .fold(1.0, |largest, z| z.abs().max(largest));
        let steps = (0..).flat_map(|exponent| ROUND_STEPS.map(|digit| digit * 10f64.powi(exponent)));
        Self::ZScores {
            step: steps.take(MAX_STEPS_TRIED).find(|step| 2.0 * step >= largest).unwrap_or(largest),
        }
    }

    /// Returns the text below the axis.
    pub fn title(self) -> &'static str {
        match self {
            Self::LogCounts { .. } => "count (log scale)",
            Self::ZScores { .. } => "z: standard deviations above chance",
        }
    }

    /// Returns the position and the label of each tick. A label is SVG markup.
    pub fn ticks(self) -> Vec<(f64, String)> {
        match self {
            Self::LogCounts { decades } => (0..=decades)
                .step_by(decades.div_ceil(MAX_TICK_INTERVALS) as usize)
                .map(|exponent| {
                    let label = format!(r#"10<tspan dy="-5" font-size="9">{exponent}</tspan>"#);
                    (self.position(exponent.into()), label)
                })
                .collect(),
            Self::ZScores { step } => (-2..=2)
                .map(|multiple| f64::from(multiple) * step)
                .map(|z| (self.position(z), z.to_string()))
                .collect(),
        }
    }

    /// Returns the bar for `row`, which must be one of the rows that this scale was made to cover.
    pub fn bar(self, row: &CensusRow) -> Bar {
        let count = format_count(row.count());
        let Some(significance) = row.significance() else {
            let position = |count: u128| self.position((count as f64).log10());
            let whisker = row.interval().map(|interval| [*interval.start(), *interval.end()].map(position));
            let about = if whisker.is_some() { "≈ " } else { "" };
            return Bar { from: 0.0, to: position(row.count()), caption: format!("{about}{count}"), whisker };
        };
        // There is no z if the count is the same in all shuffled graphs.
        let z_text = significance.z().map_or("no z".into(), |z| format!("z = {z:.1}").replace("-0.0", "0.0"));
        Bar {
            from: self.position(0.0),
            to: self.position(significance.z().unwrap_or(0.0)),
            caption: format!("{z_text}, count {count}"),
            whisker: None,
        }
    }

    /// Returns the position of `value`, which is the base-10 logarithm of a count, or a z-score.
    fn position(self, value: f64) -> f64 {
        let fraction = match self {
            Self::LogCounts { decades } => {
                (value + DECADES_BELOW_ONE) / (f64::from(decades) + DECADES_BELOW_ONE)
            }
            Self::ZScores { step } => 0.5 + value / (4.0 * step),
        };
        AXIS_WIDTH * fraction
    }
}

/// Formats `count` briefly enough for a caption.
fn format_count(count: u128) -> String {
    if count < MIN_SCIENTIFIC_COUNT { with_commas(count) } else { format!("{:.3e}", count as f64) }
}

/// Formats `count` with commas between groups of three digits.
pub fn with_commas(count: u128) -> String {
    if count < 1000 {
        count.to_string()
    } else {
        format!("{},{:03}", with_commas(count / 1000), count % 1000)
    }
}
