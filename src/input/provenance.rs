//! The record of how a graph was read: its format and layout, what was left out, and the remarks for the user.

use super::formats::edge_list::EdgeListLayout;
use super::options::Format;
use super::remarks::Remarks;
use super::source::Packing;
use crate::graph::BuildSummary;

/// How a graph was read. `graphlets info` prints this.
#[derive(Clone, Debug)]
pub struct Provenance {
    pub format: Format,
    /// The kind of file, such as "JSON file", if its cells were first converted to text that was then read as `format`.
    pub converted_from: Option<&'static str>,
    /// The name of the text encoding.
    pub encoding: &'static str,
    /// The compression and the archive that were around the content.
    pub packing: Packing,
    /// The delimiter, the header and the endpoint columns, if the format is an edge list.
    pub layout: Option<EdgeListLayout>,
    /// The numbers of loops, repeats and filtered edges that were left out.
    pub merged: BuildSummary,
    pub remarks: Remarks,
    /// The names of the edge attributes (index 0) and of the vertex attributes (index 1). They are gathered only if an
    /// option refers to an attribute or asks for the names.
    pub attribute_names: [Vec<String>; 2],
    /// The class that a TU data set gives the graph.
    pub graph_label: Option<String>,
}
