//! Randomised tests of reading, with fixed seeds:
//!
//! - a graph that is written as an edge list in any style is read back unchanged;
//! - the edge list reader's fast path, which takes plain rows on several threads, agrees with its general path, which a
//!   quoted field forces;
//! - random input makes no reader in the test's list of formats panic.
//!
//! The `read`, `read_with`, `try_read`, `gzip` and `utf16` helpers are in `mod.rs`.

use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::sample::select;

use super::*;
use crate::input::options::Format;
use crate::testing::graphs::forest_with_extra_edges;
use crate::testing::seeded_config;

/// One way to write an edge list.
#[derive(Clone, Debug)]
struct EdgeListStyle {
    /// The template for labels, with `@` for the vertex's number.
    label: &'static str,
    delimiter: &'static str,
    line_end: &'static str,
    /// The names of the two endpoint columns.
    header: Option<[&'static str; 2]>,
    /// Whether a line of prose stands above the header.
    has_title: bool,
    /// Whether the first column numbers the rows.
    has_index: bool,
    has_weights: bool,
    /// Whether cells are quoted even where they need not be.
    quotes_all: bool,
    /// 0 is UTF-8, 1 is UTF-8 with a byte-order mark, 2 is UTF-16LE, and 3 is Windows-1252.
    encoding: usize,
    is_gzipped: bool,
}

/// Generates styles. A title or an index column comes only with a header.
fn any_style() -> impl Strategy<Value = EdgeListStyle> {
    let label =
        select(&["9@", "-1@", "@000000000000@", "g@", "Saint Rémy @", "C#@", "x, \"@\"", "9606.P@"][..]);
    let header = prop::option::of(select(&[["source", "target"], ["FROM", "TO"], ["node1", "node2"]][..]));
    (
        label,
        select(&[" ", "\t", ",", ";", "|", ", ", "   "][..]),
        select(&["\n", "\r\n", "\r"][..]),
        header,
        any::<[bool; 5]>(),
        0..4usize,
    )
        .prop_map(
            |(
                label,
                delimiter,
                line_end,
                header,
                [has_title, has_index, has_weights, quotes_all, is_gzipped],
                encoding,
            )| {
                let (has_title, has_index) = (has_title && header.is_some(), has_index && header.is_some());
                EdgeListStyle {
                    label,
                    delimiter,
                    line_end,
                    header,
                    has_title,
                    has_index,
                    has_weights,
                    quotes_all,
                    encoding,
                    is_gzipped,
                }
            },
        )
}

impl EdgeListStyle {
    fn label(&self, vertex: u32) -> String {
        self.label.replace('@', &(vertex + 100).to_string())
    }

    /// Formats one line, leaving out the `index` and the `weight` if this style has no such columns.
    fn row(&self, index: &str, endpoints: [&str; 2], weight: &str) -> String {
        let cells = self
            .has_index
            .then_some(index)
            .into_iter()
            .chain(endpoints)
            .chain(self.has_weights.then_some(weight));
        let needs_quotes = |cell: &str| {
            self.quotes_all
                || cell.contains(['"', ','])
                || (cell.contains(' ') && self.delimiter.starts_with(' '))
        };
        let quote = |cell: &str| {
            if needs_quotes(cell) { format!("\"{}\"", cell.replace('"', "\"\"")) } else { cell.into() }
        };
        cells.map(quote).collect::<Vec<_>>().join(self.delimiter) + self.line_end
    }

    /// Returns the whole file for these `edges`.
    fn write(&self, edges: &[[u32; 2]]) -> Vec<u8> {
        let mut text = format!("# written by a test{}", self.line_end);
        if self.has_title {
            text += &format!("Who met whom in 2020{0}{0}", self.line_end);
        }
        text.extend(self.header.map(|names| self.row("id", names, "weight")));
        for (index, &[u, v]) in edges.iter().enumerate() {
            text += &self.row(&index.to_string(), [&self.label(u), &self.label(v)], "0.25");
        }
        let bytes = match self.encoding {
            0 => text.into_bytes(),
            1 => format!("\u{feff}{text}").into_bytes(),
            2 => utf16(&format!("\u{feff}{text}"), u16::to_le_bytes),
            _ => encoding_rs::WINDOWS_1252.encode(&text).0.into_owned(),
        };
        if self.is_gzipped { gzip(&bytes) } else { bytes }
    }
}

/// Sorts the endpoints of an edge, so that its direction does not matter.
fn unordered([a, b]: [String; 2]) -> [String; 2] {
    if a < b { [a, b] } else { [b, a] }
}

/// Fragments of many formats, so that random files get past detection. A repeated fragment is drawn more often.
const FRAGMENTS: [&str; 58] = [
    "\n",
    "\n",
    "\n",
    "\r",
    " ",
    " ",
    " ",
    "\t",
    ",",
    ";",
    "|",
    "\"",
    "#",
    "%",
    "0",
    "1",
    "2",
    "3",
    "10",
    "-1",
    "1e5",
    "é",
    "a",
    "99999999999999999999",
    "2147483647",
    "{",
    "}",
    "source",
    "target",
    "% bip\n",
    "p edge ",
    "e ",
    "pp",
    "*Vertices ",
    "*Edges\n",
    "LEDA.GRAPH\n",
    "|{x}|",
    "%%MatrixMarket\n",
    "\u{feff}",
    "sep=",
    "<graph>",
    "<graphml>",
    "</graph>",
    "<node id='1'>",
    "<edge source='1' target='2'/>",
    "&amp;",
    "graph [",
    " node [ id ",
    "]",
    ":",
    "~",
    "&",
    "C",
    "t ",
    "v ",
    "*Matrix\n",
    "%%MatrixMarket array symmetric\n",
    "% sym dynamic\n",
];

proptest! {
    #![proptest_config(seeded_config(1500))]

    #[test]
    fn a_graph_reads_back_in_any_style(edges in forest_with_extra_edges(12, 10), style in any_style()) {
        prop_assume!(!edges.is_empty());
        let graph = read(style.write(&edges)).graph;
        let found = graph.edges().iter().map(|edge| unordered(edge.map(|end| graph.labels().get(end).into_owned())));
        let written = edges.iter().filter(|[u, v]| u != v).map(|edge| unordered(edge.map(|end| style.label(end))));
        prop_assert_eq!(found.collect::<BTreeSet<_>>(), written.collect());
        prop_assert_eq!(graph.vertex_count(), edges.as_flattened().iter().collect::<BTreeSet<_>>().len());
    }

    /// The numbers may have leading zeros, or exceed 32 bits.
    #[test]
    fn the_fast_path_agrees_with_the_general_path_on_numbers(rows in prop::collection::vec(["0?[0-9]{1,11}", "[0-9]{1,9}"], 1..20)) {
        let options = ReadOptions { header: Some(false), ..ReadOptions::default() };
        let file = |quote: &str| rows.iter().map(|[a, b]| format!("{quote}{a}{quote} {b}\n")).collect::<String>();
        prop_assert_eq!(read_with(file(""), &options).summary(), read_with(file("\""), &options).summary());
    }

    /// Each input is read as every listed format and with detection. It must give a simple graph or a printable error.
    #[test]
    fn no_input_causes_a_panic(fragments in prop::collection::vec(select(&FRAGMENTS[..]), 0..30), noise in prop::collection::vec(any::<u8>(), 0..6)) {
        use Format::*;
        let formats = [EdgeList, MatrixMarket, Dimacs, Metis, Pajek, Leda, Sif, GraphMl, Gexf, Xgmml, Gml, Graph6, Matrix, AdjacencyLists, Tve].map(Some);
        for (bytes, format) in [fragments.concat().into_bytes(), [fragments.concat().as_bytes(), &noise].concat(), noise].iter().flat_map(|bytes| formats.iter().chain(&[None]).map(move |&format| (bytes, format))) {
            match try_read(bytes, "g.graph", &ReadOptions { format, ..ReadOptions::default() }) {
                Ok(reading) => prop_assert!(reading.graph.edges().iter().all(|[u, v]| u < v)),
                Err(error) => prop_assert!(!error.contains(char::is_control), "{:?}", error),
            }
        }
    }
}

/// The files are large enough to be split among threads.
#[test]
fn the_fast_path_agrees_with_the_general_path_on_large_files() {
    let mut random = fastrand::Rng::with_seed(4);
    for (prefix, delimiter, row_end) in [("", " ", "\n"), ("9606.P", "\t", "\t0.5\r\n"), ("a b", ",", "\n")] {
        let (mut plain, mut general) = (String::new(), String::new());
        for index in 0..250_000 {
            let [a, b] = [(); 2].map(|()| format!("{prefix}{}", random.u32(..90_000)));
            // A comment, a blank line and a non-ASCII label interrupt the fast path.
            let interruption = if index % 110_000 == 70_000 {
                format!("# note\n\n\u{e9}{delimiter}{a}{row_end}")
            } else {
                String::new()
            };
            plain += &format!("{interruption}{a}{delimiter}{b}{row_end}");
            general += &format!("{interruption}\"{a}\"{delimiter}\"{b}\"{row_end}");
        }
        let fingerprint = |text: &str, threads| {
            let reading = read_with(
                text,
                &ReadOptions { threads: Some(threads), header: Some(false), ..ReadOptions::default() },
            );
            (reading.graph.fingerprint(), reading.provenance.merged.repeats)
        };
        assert_eq!(
            [1, 3].map(|threads| fingerprint(&plain, threads)),
            [fingerprint(&general, 1); 2],
            "{prefix}"
        );
    }
}
