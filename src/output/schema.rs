//! The columns of each table, and the formatting of the cells that are more than a count or a label.
//!
//! Three modules share these definitions: `tables` writes the columns, `columns` gives them to data frames, and `saved`
//! recognises a saved table by them. Users keep such tables, so existing columns must never change. `docs/output.md`
//! explains each column.
//!
//! A *shape* is an isomorphism class of graphlets, and a *census* counts the graphlets of each shape. A *role* is a
//! position in a shape or a pattern, up to automorphism. An *orbit* is a role with a customary number.

use super::colors::color_columns;
use crate::api::{Census, Counts, Report, Significance};
use crate::graph::Palette;
use crate::shape::Shape;

/// The columns of a table of exact counts, one per size k.
pub const COUNT_COLUMNS: [&str; 2] = ["k", "count"];

/// The columns of a table of the roles in shapes, without the colours.
pub const ROLE_COLUMNS: [&str; 6] = ["vertex", "k", "shape", "role", "count", "edges"];

/// The columns that an estimate adds: the bounds of its confidence interval.
pub const INTERVAL_COLUMNS: [&str; 2] = ["low", "high"];

/// The columns that a comparison with shuffled (random) graphs adds. [`significance_values`] has the same order.
pub const SIGNIFICANCE_COLUMNS: [&str; 5] = ["random_mean", "random_sd", "z", "p_over", "p_under"];

/// The dimensions of a row in a table of orbits.
#[derive(Clone, Copy)]
pub struct OrbitLayout {
    /// The number of labels that start a row: 1 for a vertex, 2 for an edge.
    pub label_count: usize,
    /// The number of counts that follow them.
    pub orbit_count: usize,
}

/// Returns the columns of the table for `counts`.
pub fn count_columns(counts: &Counts) -> Vec<&'static str> {
    // All sizes have the same columns, so the first decides.
    let first_k = counts.iter().next().map_or(0, |(k, _)| k);
    let mut columns = COUNT_COLUMNS.to_vec();
    if counts.interval(first_k).is_some() {
        columns.extend(INTERVAL_COLUMNS);
    }
    if counts.significance(first_k).is_some() {
        columns.extend(SIGNIFICANCE_COLUMNS);
    }
    columns
}

/// Returns the columns of a table of *credits*, which counts a pattern's matches at each vertex, edge or pair. `report`
/// must be `Roles`, `EdgeRoles` or `Pairs`, respectively.
pub fn credit_columns(report: Report) -> &'static [&'static str] {
    match report {
        Report::Roles => &["vertex", "role", "count"],
        Report::EdgeRoles => &["u", "v", "role", "count"],
        _ => &["u", "v", "count"],
    }
}

/// Returns the columns with which every census starts. An exact census without colours or shuffles has no others.
pub fn basic_census_columns(is_directed: bool) -> Vec<&'static str> {
    let mut columns = vec!["k", "shape", "count", "share", "edges", "przulj", "name"];
    if is_directed {
        columns.extend(["triad", "mfinder"]);
    }
    columns
}

/// Returns all columns of the table for `census`. `q` is the Benjamini–Hochberg q-value, which is present if a false
/// discovery rate (`fdr`) was given.
pub fn census_columns(census: &Census) -> Vec<&'static str> {
    let mut columns = basic_census_columns(census.legend.is_directed);
    if census.shuffles.is_some() {
        columns.extend(SIGNIFICANCE_COLUMNS);
    }
    if census.is_estimate {
        columns.extend(INTERVAL_COLUMNS);
    }
    columns.extend(color_columns(&census.legend.palette));
    if census.fdr.is_some() {
        columns.push("q");
    }
    columns
}

/// Returns all columns of a table of the roles in shapes, for a graph whose colours are in `palette`.
pub fn role_columns(palette: &Palette) -> Vec<&'static str> {
    ROLE_COLUMNS.into_iter().chain(color_columns(palette)).collect()
}

/// Returns the columns of a table of orbits: `vertex`, `o0`, `o1`, ... or `u`, `v`, `e0`, `e1`, ...
pub fn orbit_columns(layout: OrbitLayout) -> Vec<String> {
    let (label_columns, letter): (&[&str], _) =
        if layout.label_count == 1 { (&["vertex"], 'o') } else { (&["u", "v"], 'e') };
    let count_columns = (0..layout.orbit_count).map(|orbit| format!("{letter}{orbit}"));
    label_columns.iter().map(|&name| name.into()).chain(count_columns).collect()
}

/// Returns the values for [`SIGNIFICANCE_COLUMNS`]. Only z can be missing, when the standard deviation is 0.
pub fn significance_values(significance: Significance) -> [Option<f64>; 5] {
    [
        Some(significance.random_mean()),
        Some(significance.random_sd()),
        significance.z(),
        Some(significance.p_over()),
        Some(significance.p_under()),
    ]
}

/// Rounds `number` to six significant digits, or to tenths if that keeps more digits. `merge` checks saved shares
/// against this rounding, so it is part of the file format.
pub fn round_for_table(number: f64) -> f64 {
    let text = if number.abs() < 1e5 { format!("{number:.5e}") } else { format!("{number:.1}") };
    text.parse().unwrap_or_default()
}

/// Returns the `edges` cell of `shape`, such as `0-1 0-2`, or `0>1 0>2` for arcs.
pub fn edges_cell(shape: Shape) -> String {
    let joint = if shape.is_directed() { '>' } else { '-' };
    let mut text = String::new();
    let mut digits = itoa::Buffer::new();
    for [u, v] in shape.edges() {
        text.push_str(digits.format(u));
        text.push(joint);
        text.push_str(digits.format(v));
        text.push(' ');
    }
    text.pop();
    text
}

/// Returns the `przulj` cell of `shape`: its name in Pržulj's numbering, `G0` to `G29`, or the empty string.
pub fn przulj_cell(shape: Shape) -> String {
    shape.przulj_number().map(|number| format!("G{number}")).unwrap_or_default()
}
