//! What the user can say about a file.

use std::path::PathBuf;

use super::column::Column;
use super::fields::Delimiter;
use super::values::{Combine, Wishes};

/// The formats that can be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// A table in which two columns name the ends of an edge.
    EdgeList,
    /// Matrix Market.
    MatrixMarket,
    /// DIMACS, and PACE's variants of it.
    Dimacs,
    /// METIS.
    Metis,
    /// Pajek's `.net`.
    Pajek,
    /// LEDA's `.gw`.
    Leda,
    /// Cytoscape's simple interaction format.
    Sif,
    /// GraphML.
    GraphMl,
    /// Gephi's GEXF.
    Gexf,
    /// Cytoscape's XGMML.
    Xgmml,
    /// GML.
    Gml,
    /// graph6, sparse6 or digraph6, with one graph.
    Graph6,
    /// An adjacency matrix.
    Matrix,
    /// A vertex and its neighbours on each line. Only the extension `.adjlist` tells it.
    AdjacencyLists,
    /// Lines that start with `t`, `v` and `e`.
    Tve,
    /// JSON: nodes and links, the elements of Cytoscape.js, or records.
    Json,
    /// LAD: the number of vertices, then the number of neighbours of each, and those.
    Lad,
}

impl Format {
    /// What `--input-format` calls each, and its aliases.
    pub(crate) const NAMES: &'static [(&'static [&'static str], Self)] = &[
        (&["edgelist", "edge-list", "edges", "csv", "tsv"], Self::EdgeList),
        (&["mtx", "matrix-market", "matrixmarket"], Self::MatrixMarket),
        (&["dimacs", "pace"], Self::Dimacs),
        (&["metis"], Self::Metis),
        (&["pajek"], Self::Pajek),
        (&["leda"], Self::Leda),
        (&["sif"], Self::Sif),
        (&["graphml"], Self::GraphMl),
        (&["gexf"], Self::Gexf),
        (&["xgmml"], Self::Xgmml),
        (&["gml"], Self::Gml),
        (&["graph6", "sparse6", "digraph6"], Self::Graph6),
        (&["matrix"], Self::Matrix),
        (&["adjlist"], Self::AdjacencyLists),
        (&["tve"], Self::Tve),
        (&["json", "jsonl", "cyjs"], Self::Json),
        (&["lad"], Self::Lad),
    ];

    /// The format that `--input-format` knows by this `name`.
    pub fn named(name: &str) -> Option<Self> {
        let found =
            Self::NAMES.iter().find(|(names, _)| names.iter().any(|known| known.eq_ignore_ascii_case(name)));
        found.map(|&(_, format)| format)
    }

    /// What people call it.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::EdgeList => "edge list",
            Self::MatrixMarket => "Matrix Market",
            Self::Dimacs => "DIMACS",
            Self::Metis => "METIS",
            Self::Pajek => "Pajek",
            Self::Leda => "LEDA",
            Self::Sif => "SIF",
            Self::GraphMl => "GraphML",
            Self::Gexf => "GEXF",
            Self::Xgmml => "XGMML",
            Self::Gml => "GML",
            Self::Graph6 => "graph6",
            Self::Matrix => "adjacency matrix",
            Self::AdjacencyLists => "adjacency lists",
            Self::Tve => "t/v/e",
            Self::Json => "JSON",
            Self::Lad => "LAD",
        }
    }
}

/// What the user has settled; the rest is detected.
#[derive(Clone, Debug, Default)]
pub struct Options {
    pub format: Option<Format>,
    pub columns: Option<[Column; 2]>,
    pub delimiter: Option<Delimiter>,
    pub header: Option<bool>,
    /// The file to read in an archive, the network in a Pajek project, the sheet or the variable.
    pub member: Option<String>,
    /// Whether a warning is an error.
    pub strict: bool,
    pub threads: Option<usize>,
    /// Whether arcs keep their directions.
    pub directed: bool,
    /// Whether the first ends and the second ends are different vertices.
    pub bipartite: bool,
    /// The value of the vertices that tells two sides, or `auto`.
    pub sides: Option<String>,
    /// What an edge must pass, as for `--where`.
    pub tests: Vec<String>,
    /// How the numbers of an edge's repeated rows become one.
    pub combine: Option<Combine>,
    /// The values that give the colours, as for the flags.
    pub edge_colors: Option<String>,
    pub vertex_colors: Option<String>,
    /// A table with a row for each vertex.
    pub vertices: Option<PathBuf>,
    /// Whether the names of all values are gathered, though none is wanted.
    pub lists_values: bool,
}

impl Options {
    /// Whether anything is set that only an edge list has.
    pub fn describes_a_table(&self) -> bool {
        self.columns.is_some() || self.delimiter.is_some() || self.header.is_some()
    }

    pub(super) fn wishes(&self) -> Result<Wishes, String> {
        let values = [&self.edge_colors, &self.vertex_colors, &self.sides].map(Option::as_deref);
        Ok(Wishes { combine: self.combine, ..Wishes::parse(&self.tests, values)? })
    }

    /// The names of the values that are asked of the edges.
    pub(super) fn value_names(&self) -> Vec<String> {
        self.wishes().unwrap_or_default().edge_names()
    }

    /// Why the options make no sense, whatever the file.
    pub fn objection(&self) -> Option<String> {
        if let Err(reason) = self.wishes() {
            return Some(reason);
        }
        let has_names = self.columns.iter().flatten().any(|column| column.name().is_some());
        let is_unusable = |byte: u8| !byte.is_ascii() || b"\"\r\n".contains(&byte);
        let reason = match (self.format, self.delimiter) {
            _ if self.threads == Some(0) => "--threads must be at least 1",
            _ if self.bipartite && self.sides.is_some() => {
                "--bipartite and --sides each say what the two sides are, so choose one"
            }
            _ if has_names && self.header == Some(false) => {
                "with --no-header the columns have no names, so give --columns as numbers"
            }
            (_, Some(Delimiter::Byte(byte))) if is_unusable(byte) => {
                "--delimiter must be an ASCII character other than a double quote or a line end"
            }
            (Some(Format::Matrix | Format::AdjacencyLists), _) if self.columns.is_none() => return None,
            (Some(Format::Json), _) => return None,
            (Some(format), _) if format != Format::EdgeList && self.describes_a_table() => {
                let name = format.name();
                return Some(format!(
                    "--columns, --delimiter, --header and --no-header describe an edge list; {name} has a fixed layout"
                ));
            }
            _ => return None,
        };
        Some(reason.into())
    }
}
