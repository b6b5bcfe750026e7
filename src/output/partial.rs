//! Writing a partial: a line of JSON that says how the whole is to be finished, and a stamped table in JSON Lines.
//! `docs/internals/saved.md` describes the format.

use std::ops::ControlFlow;

use serde_json::{Value, json};

use super::colors::color_columns;
use super::format::Format;
use super::rows::{Cell, Page, Table};
use crate::api::{Evidence, Findings, Null, Report};
use crate::numeric::{Arithmetic, CompactSort, MODULUS};
use crate::random::{Bin, Sums};
use crate::shape::ColoredShape;

/// How its first line begins.
pub const OPENING: &str = "{\"partial\":";

pub const FORMATS: [(&str, Format); 3] =
    [("text", Format::Text), ("csv", Format::Csv), ("jsonl", Format::Jsonl)];
pub const NULLS: [(&str, Null); 3] =
    [("edges", Null::Edges), ("triads", Null::Triads), ("colors", Null::Colors)];

pub const SHUFFLE_COLUMNS: [&str; 8] = ["k", "shape", "count", "graphs", "above", "below", "sum", "squares"];
pub const DRAW_COLUMNS: [&str; 5] = ["k", "shape", "trees", "odds", "hits"];

fn name_of<T: PartialEq>(names: [(&str, T); 3], value: T) -> Option<&str> {
    names.into_iter().find(|(_, own)| *own == value).map(|(name, _)| name)
}

/// The first line, for a table that is to have this `format` in the end.
pub fn preamble(format: Format, arithmetic: Option<Arithmetic>) -> String {
    let modulus = (arithmetic == Some(Arithmetic::Residues)).then(|| MODULUS.to_string());
    format!("{}\n", json!({"partial": "table", "format": name_of(FORMATS, format), "modulus": modulus}))
}

/// Writes the `evidence` for a `report` that is to have the `page`'s format in the end.
pub fn write_evidence(evidence: &Evidence, report: Report, page: Page) -> ControlFlow<()> {
    let Evidence { sizes, legend, findings } = evidence;
    let (kind, columns, own): (_, &[&str], Value) = match findings {
        Findings::Shuffles { by_size, shuffles, null, fdr } => {
            let fdr = fdr.map(|rate| rate.to_string());
            (
                "shuffles",
                &SHUFFLE_COLUMNS,
                json!({"count": shuffles, "null": name_of(NULLS, *null), "fdr": fdr, "sizes": by_size.len()}),
            )
        }
        Findings::Draws(by_size) => {
            let of_size = by_size.iter().map(|hits| json!({"count": hits.draws, "least_odds": hits.least_odds.map(|odds| odds.to_string())}));
            ("draws", &DRAW_COLUMNS, of_size.collect())
        }
    };
    let first_line = json!({
        "partial": kind, "format": name_of(FORMATS, page.format), "census": report == Report::Census,
        "k": [sizes.start(), sizes.end()], "directed": legend.is_directed, "sides": legend.has_sides, kind: own,
    });
    let (preamble, columns) = (
        format!("{first_line}\n"),
        Vec::from_iter(columns.iter().copied().chain(color_columns(&legend.palette))),
    );
    // The rows are sorted, so that a shard gives the same bytes on any number of threads.
    let mut rows: Vec<(usize, Option<ColoredShape>, Vec<String>)> = Vec::new();
    match findings {
        Findings::Shuffles { by_size, .. } => {
            for (k, trials) in sizes.clone().zip(by_size) {
                for (&shape, (real, Sums { graphs, above, below, counts, squares })) in trials {
                    let cells: [&dyn ToString; 6] = [real, graphs, above, below, counts, squares];
                    rows.push((k, shape, cells.map(ToString::to_string).into()));
                }
            }
        }
        Findings::Draws(by_size) => {
            for (k, (bin, (odds, hits))) in
                sizes.clone().zip(by_size).flat_map(|(k, hits)| hits.rows.iter().map(move |&row| (k, row)))
            {
                let (shape, trees) = match bin {
                    Bin::Shape(shape) => (Some(shape), 0),
                    Bin::SpanningTrees(trees) => (None, trees),
                };
                rows.push((k, shape, vec![trees.to_string(), odds.to_string(), hits.to_string()]));
            }
        }
    }
    rows.compact_sort_by_key(|(k, shape, cells)| {
        (*k, shape.map(|shape| shape.sort_key()), cells.first().cloned())
    });
    let mut table = Table::new(&columns, Page { format: Format::Jsonl, preamble: &preamble, ..page });
    for (k, motif, cells) in &rows {
        let code = motif.map(|motif| motif.shape.to_string()).unwrap_or_default();
        let colors = motif.map(|motif| motif.color_names(&legend.palette)).unwrap_or_default();
        let cells = [Cell::Count(*k as u128), Cell::Word(&code)]
            .into_iter()
            .chain(cells.iter().map(|cell| Cell::Word(cell)));
        let colors = colors
            .iter()
            .flatten()
            .map(|names| Cell::Colors(names))
            .chain(std::iter::repeat_with(|| Cell::Word("")));
        table.row(cells.chain(colors).take(columns.len()))?;
    }
    if rows.is_empty() {
        table.row(columns.iter().map(|_| Cell::Word("")))?;
    }
    table.finish()
}
