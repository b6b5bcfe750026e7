//! Markdown tables, printed as their rows come in.

/// What stands for a figure whose peer is missing.
pub const ABSENT: &str = "-";

pub fn heading(title: &str, columns: &[&str]) {
    println!("\n### {title}\n\n| {} |\n| --- |{}", columns.join(" | "), " ---: |".repeat(columns.len() - 1));
}

pub fn row(cells: &[String]) {
    println!("| {} |", cells.join(" | "));
}

/// `value` to three significant digits.
pub fn rounded(value: f64) -> String {
    format!("{value:.*}", (2.0 - value.log10().floor()).clamp(0.0, 6.0) as usize)
}

pub fn seconds(value: impl Into<Option<f64>>) -> String {
    value.into().map_or(ABSENT.into(), |value| format!("{} s", rounded(value)))
}

pub fn times(ratio: impl Into<Option<f64>>) -> String {
    ratio.into().map_or(ABSENT.into(), |ratio| format!("{}x", rounded(ratio)))
}

/// Prints the geometric mean and the least of some speed-ups, if there are any.
pub fn summary(ratios: &[f64]) {
    if !ratios.is_empty() {
        let mean = (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp();
        println!(
            "\nGeometric mean {}, least {}.",
            times(mean),
            times(ratios.iter().copied().reduce(f64::min))
        );
    }
}
