//! What the bars measure.

use crate::api::CensusRow;

pub const BAR_WIDTH: f64 = 230.0;

#[derive(Clone, Copy)]
pub enum Scale {
    /// Counts, over this many powers of ten.
    Counts(u32),
    /// Values of z, from minus this step twice to twice this step.
    Scores(f64),
}

/// A row's bar. Places are in pixels from the left of the axis.
pub struct Bar {
    pub from: f64,
    pub to: f64,
    pub caption: String,
    /// The ends of its interval, if it is an estimate.
    pub whisker: Option<[f64; 2]>,
}

impl Scale {
    /// The scale that holds all `rows`.
    pub fn of(rows: &[&CensusRow]) -> Self {
        if rows.iter().all(|row| row.significance().is_none()) {
            return Self::Counts(
                rows.iter()
                    .map(|row| row.interval().map_or(row.count(), |interval| *interval.end()))
                    .max()
                    .unwrap_or(1)
                    .max(1)
                    .ilog10()
                    + 1,
            );
        }
        let largest = rows
            .iter()
            .filter_map(|row| row.significance()?.z())
            .fold(1.0, |largest, z| z.abs().max(largest));
        let steps = (0..).flat_map(|exponent| [1.0, 2.0, 3.0, 5.0].map(|digit| digit * 10f64.powi(exponent)));
        Self::Scores(steps.take(1000).find(|step| 2.0 * step >= largest).unwrap_or(largest))
    }

    pub fn title(self) -> &'static str {
        match self {
            Self::Counts(_) => "count (log scale)",
            Self::Scores(_) => "z: standard deviations above chance",
        }
    }

    /// Each tick's place and text.
    pub fn ticks(self) -> Vec<(f64, String)> {
        match self {
            Self::Counts(decades) => (0..=decades)
                .step_by(decades.div_ceil(8) as usize)
                .map(|exponent| {
                    (
                        self.place(exponent.into()),
                        format!(r#"10<tspan dy="-5" font-size="9">{exponent}</tspan>"#),
                    )
                })
                .collect(),
            Self::Scores(step) => {
                (-2..=2).map(|nth| f64::from(nth) * step).map(|z| (self.place(z), z.to_string())).collect()
            }
        }
    }

    pub fn bar(self, row: &CensusRow) -> Bar {
        let Some(chance) = row.significance() else {
            let place = |count: u128| self.place((count as f64).log10());
            let whisker = row.interval().map(|interval| [*interval.start(), *interval.end()].map(place));
            let about = if whisker.is_some() { "≈ " } else { "" };
            return Bar {
                from: 0.0,
                to: place(row.count()),
                caption: format!("{about}{}", short(row.count())),
                whisker,
            };
        };
        let z = chance.z().map_or("no z".into(), |z| format!("z = {z:.1}").replace("-0.0", "0.0"));
        Bar {
            from: self.place(0.0),
            to: self.place(chance.z().unwrap_or(0.0)),
            caption: format!("{z}, count {}", short(row.count())),
            whisker: None,
        }
    }

    /// Where a power of ten lies, or a z. Counts start half a decade below 1, so that a count of 1 shows.
    fn place(self, value: f64) -> f64 {
        BAR_WIDTH
            * match self {
                Self::Counts(decades) => (value + 0.5) / (f64::from(decades) + 0.5),
                Self::Scores(step) => 0.5 + value / (4.0 * step),
            }
    }
}

fn short(count: u128) -> String {
    if count < 10u128.pow(12) { grouped(count) } else { format!("{:.3e}", count as f64) }
}

/// `count` with commas between its thousands.
pub fn grouped(count: u128) -> String {
    if count < 1000 { count.to_string() } else { format!("{},{:03}", grouped(count / 1000), count % 1000) }
}
