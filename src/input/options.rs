//! The settings for reading a graph: the list of file formats, and [`ReadOptions`].
//!
//! The public `Reader` fills in the options, one method for each flag of the command. Whatever is left unset is
//! detected from the file. An *attribute* (a "value" in the user's documentation) is a column or a named property of
//! the edges or the vertices.

use std::path::PathBuf;

use super::attributes::{AttributeArguments, AttributeRequest, Combine};
use super::column::Column;
use super::fields::Delimiter;
use crate::diagnostic::{Message, message};
use crate::graph::PatternTests;

/// The error for `--member` with a file that holds just one table or graph.
pub const NO_MEMBERS: Message = message!("this file has no members to choose from, so leave out {--member}");

/// A file format that can be read.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// A table in which two columns hold the endpoints of an edge.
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
    /// A vertex and its neighbours on each line. Detected only by the extension `.adjlist`.
    AdjacencyLists,
    /// Lines that start with `t`, `v` and `e`.
    Tve,
    /// JSON: nodes and links, the elements of Cytoscape.js, or records.
    Json,
    /// LAD: the number of vertices, then for each vertex its degree and its neighbours.
    Lad,
}

impl Format {
    /// The names that `--input-format` accepts for each format: the main name first, then its aliases.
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

    /// Returns the format for a `name` that `--input-format` accepts, in any letter case.
    pub fn named(name: &str) -> Option<Self> {
        let found =
            Self::NAMES.iter().find(|(names, _)| names.iter().any(|known| known.eq_ignore_ascii_case(name)));
        found.map(|&(_, format)| format)
    }

    /// Returns the format's name for messages and for `graphlets info`.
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

/// The user's settings for reading one input. A layout setting that is `None` is detected.
#[derive(Clone, Debug, Default)]
pub struct ReadOptions {
    pub format: Option<Format>,
    /// The columns of the first and the second endpoint in an edge list.
    pub columns: Option<[Column; 2]>,
    pub delimiter: Option<Delimiter>,
    /// `Some(true)` for `--header`, and `Some(false)` for `--no-header`.
    pub header: Option<bool>,
    /// What to read from a file that holds several things: a file in an archive, a network in a Pajek project, a sheet
    /// or a variable.
    pub member: Option<String>,
    /// Whether remarks of `Severity::Warning` become errors. Cautions and notes do not.
    pub strict: bool,
    /// `None` uses every core.
    pub threads: Option<usize>,
    /// Whether each edge is an arc from its first endpoint to its second.
    pub directed: bool,
    /// Whether the first and the second endpoints are the two sides of a bipartite graph, even if they share labels.
    pub bipartite: bool,
    /// The vertex attribute that gives each vertex its side in a bipartite graph, or `auto` to 2-colour the graph.
    pub sides: Option<String>,
    /// The unparsed `--where` conditions, such as `score>=700`. An edge is kept if it satisfies all of them.
    pub edge_filters: Vec<String>,
    /// How the numeric attributes in the repeated rows of one edge are aggregated.
    pub combine: Option<Combine>,
    /// The unparsed argument of `--edge-colors`: the attribute that gives the colours.
    pub edge_colors: Option<String>,
    /// The unparsed argument of `--vertex-colors`: a vertex attribute, or two edge attributes, one for each endpoint.
    pub vertex_colors: Option<String>,
    /// The unparsed argument of `--groups`, in the same forms as `vertex_colors`.
    pub groups: Option<String>,
    /// The unparsed argument of `--split`: the edge attribute whose values each get a graph.
    pub split: Option<String>,
    /// The tests in the patterns that will be matched in the graph.
    pub tests: PatternTests,
    /// Whether the input is known to list each undirected edge once from each endpoint, whatever its format.
    pub lists_edges_twice: bool,
    /// Whether the text was written from an array of numbers, which has neither a title nor names.
    pub is_numeric_array: bool,
    /// Whether the vertices without edges are left out of the graph.
    pub drops_isolated: bool,
    /// The path of a second file, with a row of attributes for each vertex.
    pub vertex_table: Option<PathBuf>,
    /// Whether to gather the names of all attributes even if no option refers to one. `graphlets info` lists them.
    pub lists_attribute_names: bool,
}

impl ReadOptions {
    /// Whether any of `--columns`, `--delimiter`, `--header` and `--no-header` was given.
    pub fn has_table_options(&self) -> bool {
        self.columns.is_some() || self.delimiter.is_some() || self.header.is_some()
    }

    /// Parses the options that refer to attributes.
    pub(super) fn attribute_request(&self) -> Result<AttributeRequest, Message> {
        AttributeRequest::new(AttributeArguments {
            conditions: &self.edge_filters,
            edge_colors: self.edge_colors.as_deref(),
            vertex_colors: self.vertex_colors.as_deref(),
            groups: self.groups.as_deref(),
            sides: self.sides.as_deref(),
            split: self.split.as_deref(),
            combine: self.combine,
            tests: &self.tests,
        })
    }

    /// Returns the names of the edge attributes that the options refer to, or none if the options are malformed.
    pub(super) fn edge_attribute_names(&self) -> Vec<String> {
        self.attribute_request().unwrap_or_default().edge_attribute_names()
    }

    /// Returns the first reason why the options are malformed or contradict each other, whatever the file.
    pub fn usage_error(&self) -> Option<Message> {
        if let Err(reason) = self.attribute_request() {
            return Some(reason);
        }
        if self.threads == Some(0) {
            return Some(message!("{--threads} must be at least 1"));
        }
        if self.bipartite && self.sides.is_some() {
            return Some(message!(
                "{--bipartite} and {--sides} each say what the two sides are, so choose one"
            ));
        }
        let has_named_column = self.columns.iter().flatten().any(|column| column.name().is_some());
        if has_named_column && self.header == Some(false) {
            return Some(message!(
                "with {--no-header} the columns have no names, so give {--columns} as numbers"
            ));
        }
        if let Some(Delimiter::Byte(byte)) = self.delimiter
            && (!byte.is_ascii() || b"\"\r\n".contains(&byte))
        {
            return Some(message!(
                "{--delimiter} must be an ASCII character other than a double quote or a line end"
            ));
        }
        let format = self.format?;
        let format_allows_options = match format {
            Format::EdgeList | Format::Json => true,
            // These have a delimiter and may have a header, but no endpoint columns.
            Format::Matrix | Format::AdjacencyLists => self.columns.is_none(),
            _ => !self.has_table_options(),
        };
        (!format_allows_options).then(|| {
            message!(
                "{--columns}, {--delimiter}, {--header} and {--no-header} describe an edge list; {name} has a fixed \
                 layout",
                name = format.name()
            )
        })
    }
}
