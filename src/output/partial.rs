//! Writes a *partial*: the intermediate result that one shard (part) of a job saves with `--partial`, and that only
//! `graphlets merge` can turn into the final table. `saved` reads it back.
//!
//! A partial is a line of JSON, the *preamble*, followed by a table in JSON Lines. The last row has a *stamp*, which
//! identifies the run. The preamble's `partial` says what the rows are, and its `format` is that of the final table:
//!
//! - `table`: the rows of the final table, whose counts add up. The caller writes them as usual below the preamble.
//! - `shuffles`: sums over this shard's shuffled (random) graphs, from which significance is computed.
//! - `draws`: the hits among this shard's random draws, from which an estimate is computed.
//!
//! The last two are called *evidence*. For example:
//!
//! ```text
//! {"partial":"draws","format":"text","census":true,"k":[4,4],"directed":false,"sides":false,"draws":[{...}]}
//! {"k":4,"shape":"Cq","trees":"0","odds":"0.00019952114924181962","hits":"6613","stamp":null}
//! {"k":4,"shape":"C~","trees":"0","odds":"0.0035280406389743978","hits":"1901","stamp":"layout=3 ..."}
//! ```
//!
//! This is a stable file format, down to the order of the keys. `docs/internals/saved.md` describes every field.

use std::ops::{ControlFlow, RangeInclusive};

use serde_json::{Value, json};

use super::colors::color_columns;
use super::format::Format;
use super::table_writer::{Cell, TableOutput, TableWriter};
use crate::api::{Baseline, Evidence, Null, Observations, Report};
use crate::numeric::{Arithmetic, CompactSort, MODULUS};
use crate::random::{HitBin, ShuffleSums};
use crate::shape::ColoredShape;

/// The text with which every partial starts, and by which `merge` recognises one.
pub const PREAMBLE_START: &str = "{\"partial\":";

/// The name in a preamble of each output format.
pub const FORMAT_NAMES: [(&str, Format); 3] =
    [("text", Format::Text), ("csv", Format::Csv), ("jsonl", Format::Jsonl)];

/// The name in a preamble of each null model (the rule by which graphs are shuffled).
pub const NULL_MODEL_NAMES: [(&str, Null); 3] =
    [("edges", Null::Edges), ("triads", Null::Triads), ("colors", Null::Colors)];

/// Stands in place of the name of a null model if the user supplied the random graphs.
pub const SUPPLIED_GRAPHS_NAME: &str = "against";

/// The columns of the two kinds of evidence. The columns of any colours follow them. For shuffles, `count` is that in
/// the real graph, and the rest are over the shuffled graphs: their number, how many lie `above` and `below` that
/// count, and the sums of their counts and squared counts. For draws, `odds` is the probability that one draw yields a
/// given graphlet of the row, and `trees` its number of spanning trees, or 0 if the row has a shape.
pub const SHUFFLE_COLUMNS: [&str; 8] = ["k", "shape", "count", "graphs", "above", "below", "sum", "squares"];
pub const DRAW_COLUMNS: [&str; 5] = ["k", "shape", "trees", "odds", "hits"];

fn name_of<T: PartialEq>(names: [(&str, T); 3], value: T) -> Option<&str> {
    names.into_iter().find(|(_, named)| *named == value).map(|(name, _)| name)
}

/// Returns the preamble, with its newline, of a partial of the kind `table`. `final_format` is the format of the merged
/// table. If `arithmetic` says that the counts are residues modulo the prime [`MODULUS`], the preamble gives that
/// prime.
pub fn table_preamble(final_format: Format, arithmetic: Option<Arithmetic>) -> String {
    let modulus = (arithmetic == Some(Arithmetic::Residues)).then(|| MODULUS.to_string());
    let format = name_of(FORMAT_NAMES, final_format);
    format!("{}\n", json!({"partial": "table", "format": format, "modulus": modulus}))
}

/// Writes `evidence` as a whole partial, preamble included. `report` and `output.format` describe the table that
/// `merge` is to make of it. Breaks if a write has failed.
pub fn write_evidence(evidence: &Evidence, report: Report, output: TableOutput) -> ControlFlow<()> {
    let palette = &evidence.legend.palette;
    let mut columns = match evidence.observations {
        Observations::Shuffles { .. } => SHUFFLE_COLUMNS.to_vec(),
        Observations::Draws(_) => DRAW_COLUMNS.to_vec(),
    };
    columns.extend(color_columns(palette));
    let preamble = evidence_preamble(evidence, report, output.format);
    let mut table =
        TableWriter::new(&columns, TableOutput { format: Format::Jsonl, preamble: &preamble, ..output });
    let rows = evidence_rows(&evidence.sizes, &evidence.observations);
    for EvidenceRow { k, colored_shape, numbers } in &rows {
        let code = colored_shape.map(|colored| colored.shape.to_string()).unwrap_or_default();
        let color_names = colored_shape.map(|colored| colored.color_names(palette)).unwrap_or_default();
        let cells = [Cell::Count(*k as u128), Cell::Word(&code)]
            .into_iter()
            .chain(numbers.iter().map(|number| Cell::Word(number)))
            .chain(color_names.iter().flatten().map(|names| Cell::Colors(names)))
            // A row without a shape has `null` in the colour columns.
            .chain(std::iter::repeat_with(|| Cell::Word("")));
        table.add_row(cells.take(columns.len()))?;
    }
    if rows.is_empty() {
        // The stamp needs a row, so write one of nulls.
        table.add_row(columns.iter().map(|_| Cell::Word("")))?;
    }
    table.finish()
}

/// Returns the preamble for `evidence`, with its newline. Floating-point numbers are strings, which parse back exactly.
fn evidence_preamble(evidence: &Evidence, report: Report, final_format: Format) -> String {
    let Evidence { sizes, legend, observations: findings } = evidence;
    let (kind, settings): (&str, Value) = match findings {
        Observations::Shuffles { by_size, shuffles, baseline, fdr } => {
            let null_model = match *baseline {
                Baseline::Shuffled { null, .. } => name_of(NULL_MODEL_NAMES, null),
                Baseline::Supplied => Some(SUPPLIED_GRAPHS_NAME),
            };
            let fdr = fdr.map(|rate| rate.to_string());
            let mut settings =
                json!({"count": shuffles, "null": null_model, "fdr": fdr, "sizes": by_size.len()});
            if matches!(baseline, Baseline::Shuffled { has_groups: true, .. }) {
                settings["groups"] = true.into();
            }
            ("shuffles", settings)
        }
        Observations::Draws(by_size) => {
            let settings_by_size = by_size.iter().map(|hits| {
                let least_odds = hits.min_probability.map(|odds| odds.to_string());
                json!({"count": hits.draws, "least_odds": least_odds})
            });
            ("draws", settings_by_size.collect())
        }
    };
    let preamble = json!({
        "partial": kind,
        "format": name_of(FORMAT_NAMES, final_format),
        "census": report == Report::Census,
        "k": [sizes.start(), sizes.end()],
        "directed": legend.is_directed,
        "sides": legend.has_sides,
        // The key is the value of `kind`.
        kind: settings,
    });
    format!("{preamble}\n")
}

/// One row of a partial of shuffles or draws.
struct EvidenceRow {
    k: usize,
    /// `None` if the row is not about one shape, but about all matches or all graphlets with so many spanning trees.
    colored_shape: Option<ColoredShape>,
    /// The cells between `shape` and the colours. They are written as JSON strings, since some exceed 64 bits.
    numbers: Vec<String>,
}

/// Returns the rows for `findings`, sorted so that a shard writes the same bytes on any number of threads.
fn evidence_rows(sizes: &RangeInclusive<usize>, findings: &Observations) -> Vec<EvidenceRow> {
    let mut rows = Vec::new();
    match findings {
        Observations::Shuffles { by_size, .. } => {
            for (k, trials) in sizes.clone().zip(by_size) {
                for (
                    &colored_shape,
                    (
                        real_count,
                        ShuffleSums { graphs, above, below, count_sum: counts, square_sum: squares },
                    ),
                ) in trials
                {
                    let numbers: [&dyn ToString; 6] = [real_count, graphs, above, below, counts, squares];
                    rows.push(EvidenceRow {
                        k,
                        colored_shape,
                        numbers: numbers.map(ToString::to_string).into(),
                    });
                }
            }
        }
        Observations::Draws(by_size) => {
            for (k, hits) in sizes.clone().zip(by_size) {
                for &(bin, (odds, hit_count)) in &hits.bins {
                    let (colored_shape, trees) = match bin {
                        HitBin::Shape(colored_shape) => (Some(colored_shape), 0),
                        HitBin::SpanningTrees(trees) => (None, trees),
                    };
                    let numbers = vec![trees.to_string(), odds.to_string(), hit_count.to_string()];
                    rows.push(EvidenceRow { k, colored_shape, numbers });
                }
            }
        }
    }
    // Draws without a shape differ in their first number, `trees`, which is compared as text.
    rows.compact_sort_by_key(|row| {
        (row.k, row.colored_shape.map(|colored| colored.sort_key()), row.numbers.first().cloned())
    });
    rows
}
