//! The entry points for reading a graph from a file, a stream, or one part of a file that holds several graphs.
//!
//! The public `Reader` calls these with options that it has checked. Reading has these steps:
//!
//! 1. `source::unpack` removes compression and archives, and hands the content to a [`Loader`].
//! 2. A workbook, an array file or a JSON table is converted to a *transcript*: its cells written out as a text table.
//! 3. The format is detected from a `Head` (a sample of the first lines), unless the user gave it.
//! 4. The format's reader adds the edges to a [`Collector`].
//! 5. The sides of a bipartite graph and the `--vertices` table are added, and the graph is built.
//! 6. The graph is checked for signs of a misreading. These become *remarks*: notes and warnings for the user.

use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::collector::Collector;
use super::completeness::Weight;
use super::formats::edge_list::{EdgeListLayout, EdgeListSummary};
use super::formats::json::{self, Json};
use super::formats::{
    adjacency_lists, dimacs, edge_list, gml, graph6, lad, leda, matrix, matrix_market, metis, pajek, sif,
    tve, xml,
};
use super::options::{Format, Options};
use super::parts::Part;
use super::remarks::{Remarks, Severity, Topic};
use super::skipped::Skipped;
use super::source::{Bytes, Container, Head, Lines, Packing, Text, Wanted, unpack};
use super::table::transcript::Transcript;
use super::text::printable;
use super::values::{Of, Values};
use super::{completeness, containers, detect, sides, spellings, vertex_table};
use crate::diagnostic::{Message, message};
use crate::graph::{Graph, Merged};
use crate::memory::declare;
use crate::run::cores;

/// A graph, together with how it was read.
#[derive(Debug)]
// RENAME Reading -> LoadedGraph
pub struct Reading {
    pub graph: Graph,
    pub provenance: Provenance,
}

/// How a graph was read. `graphlets info` prints this.
#[derive(Debug)]
pub struct Provenance {
    pub format: Format,
    /// The kind of file, such as "JSON file", if its cells were first converted to text that was then read as `format`.
    // RENAME origin -> converted_from
    pub origin: Option<&'static str>,
    /// The name of the text encoding.
    pub encoding: &'static str,
    /// The compression and the archive that were around the content.
    pub packing: Packing,
    /// The delimiter, the header and the endpoint columns, if the format is an edge list.
    pub layout: Option<EdgeListLayout>,
    /// The numbers of loops, repeats and filtered edges that were left out.
    pub merged: Merged,
    pub remarks: Remarks,
    /// The names of the edge attributes (index 0) and of the vertex attributes (index 1). They are gathered only if an
    /// option refers to an attribute or asks for the names.
    // RENAME values -> attribute_names
    pub values: [Vec<String>; 2],
}

/// Reads the graph in the file at `path`. Errors start with the path.
pub fn read_file(path: &Path, options: &Options) -> Result<Reading> {
    Bytes::open(path).and_then(|bytes| read(bytes, path, options)).with_context(|| display_name(Some(path)))
}

/// Reads the graph in `stream`. Errors start with `name`, whose extension helps to detect the format.
pub fn read_stream(stream: &mut dyn Read, name: &str, options: &Options) -> Result<Reading> {
    let bytes = Bytes::streamed(Box::new(stream)).map_err(anyhow::Error::from);
    bytes.and_then(|bytes| read(bytes, Path::new(name), options)).with_context(|| printable(name))
}

/// Reads one of the graphs that a file has been split into. Errors start with the name of the part.
pub fn read_part(part: &Part, options: &Options) -> Result<Reading> {
    // The text of a Pajek part is the whole project, from which the network is selected by its number.
    let member = part.network.map(|number| number.to_string());
    let options = &Options { format: part.format.or(options.format), member, ..options.clone() };
    let path = Path::new(part.path.as_deref().unwrap_or_default());
    read(Bytes::of(&part.text[..]), path, options).with_context(|| printable(&part.name))
}

/// Returns the name of an input for messages. `None` is standard input.
pub fn display_name(path: Option<&Path>) -> String {
    path.map_or("standard input".into(), |path| printable(&path.to_string_lossy()))
}

/// Unpacks and reads `bytes`, and applies `--strict`. Only the extension of `path` is used.
fn read(bytes: Bytes, path: &Path, options: &Options) -> Result<Reading> {
    // Names the activity for an out-of-memory error.
    declare("reading the graph");
    let archive_member = options.member.as_deref().map_or(Wanted::Only, Wanted::Named);
    let load = |text: Text, packing| Loader::new(&text, packing, options)?.load(text, path);
    let loaded = unpack(bytes, archive_member, &load)?;
    if options.strict {
        let fatal = loaded.provenance.remarks.entries.iter().filter(|remark| remark.is_strict());
        let fatal = Vec::from_iter(fatal.map(|remark| remark.message().clone()));
        ensure!(
            fatal.is_empty(),
            message!("{warnings} (an error under {--strict})", warnings = Message::join(fatal, "; "))
        );
    }
    Ok(loaded)
}

/// The state of reading one unpacked file.
struct Loader<'a> {
    options: &'a Options,
    packing: Packing,
    collector: Collector,
    /// The kind of the original file, such as "JSON file", if it is read through a transcript.
    original_kind: Option<&'static str>,
    /// Set once an edge list has been read.
    edge_list: Option<EdgeListSummary>,
    /// Comment lines that may really be edges. They are checked against the finished graph.
    skipped_comments: Skipped,
}

impl<'a> Loader<'a> {
    fn new(text: &Text, packing: Packing, options: &'a Options) -> Result<Self> {
        let mut collector = Collector::new(text.marked_encoding, options.threads.unwrap_or_else(cores));
        collector.builder.directed = options.directed;
        collector.is_bipartite = options.bipartite;
        collector.values = Values::new(options.parse_attribute_options()?, options.lists_values);
        if options.member.is_none()
            && let Some(member) = &packing.member
        {
            collector.remarks.note(message!(
                "read \"{member}\" from the archive ({--member} to change that)",
                member = printable(member)
            ));
        }
        let original_kind = packing.container.map(Container::name);
        let skipped_comments = Skipped::default();
        Ok(Self { options, packing, collector, original_kind, edge_list: None, skipped_comments })
    }

    /// Determines the format of `text` and reads it.
    fn load(mut self, text: Text, path: &Path) -> Result<Reading> {
        let options = self.options;
        let mut lines = Lines::new(text.bytes);
        // If `--member` has not selected this file from an archive, it selects a sheet, variable or network inside it.
        let inner_member = options.member.as_deref().filter(|_| self.packing.member.is_none());
        if let Some(container) = self.packing.container {
            let transcript =
                containers::transcribe((container, lines.rest()?), inner_member, Of::Edge, options)?;
            // Free the original bytes before the graph is built.
            drop(lines);
            return self.load_transcript(transcript);
        }

        let (format, head) = self.determine_format(&mut lines, path)?;
        ensure!(
            inner_member.is_none() || format == Format::Pajek,
            message!("this file has no members to choose from, so leave out {--member}")
        );
        if format == Format::Json {
            return self.load_json(lines.rest()?);
        }
        let is_guessed_edge_list =
            options.format.is_none() && format == Format::EdgeList && !options.describes_a_table();
        if is_guessed_edge_list && could_be_graph6(&head) {
            self.collector.remarks.warn(message!(
                "read as an edge list, though it is graph6 too ({--input-format graph6} or edgelist settles it)"
            ));
        }
        self.run_reader(format, &mut lines, &head, inner_member, options)?;
        self.finish(format, &head)
    }

    /// Returns the given or detected format, and the sample of the first lines. Sampling consumes the comments that
    /// open the input. XML and JSON are not split into lines, so their sample is empty.
    fn determine_format(&self, lines: &mut Lines, path: &Path) -> Result<(Format, Head)> {
        let mut known_format = self.options.format;
        if known_format.is_none()
            && let Some(format) = detect::without_lines(lines.unparsed())
        {
            detect::check_table_options(format, self.options)?;
            known_format = Some(format);
        }
        match known_format {
            Some(format @ (Format::GraphMl | Format::Gexf | Format::Xgmml | Format::Json)) => {
                Ok((format, Head::default()))
            }
            Some(format) => Ok((format, Head::peek(lines)?)),
            None => {
                let head = Head::peek(lines)?;
                // For a file from an archive, its own extension counts.
                let path = self.packing.member.as_ref().map_or(path, Path::new);
                Ok((detect::format(&head, path, self.options)?, head))
            }
        }
    }

    /// Reads a whole JSON document, which holds either a graph or a table of records.
    fn load_json(mut self, bytes: &[u8]) -> Result<Reading> {
        let text = json::mended(bytes);
        match json::parse(&text)? {
            Json::Table(transcript) => {
                self.original_kind = Some("JSON file");
                self.load_transcript(transcript)
            }
            Json::Graph(graph) => {
                ensure!(
                    !self.options.describes_a_table(),
                    "this JSON has no columns, delimiter or header to set; leave those flags out"
                );
                // Also collect the vertex attributes by which networkx and igraph mark the sides of a bipartite graph.
                self.collector.values.heed_marks();
                graph.read(&mut self.collector)?;
                self.finish(Format::Json, &Head::default())
            }
        }
    }

    /// Reads the text that a workbook, an array or a JSON table has been converted to.
    fn load_transcript(mut self, transcript: Transcript) -> Result<Reading> {
        let options = &transcript.read_options(self.options);
        for note in transcript.notes {
            self.collector.remarks.note(note);
        }
        let mut lines = Lines::new(Bytes::of(transcript.text));
        let head = Head::peek(&mut lines)?;
        let format = match options.format {
            Some(format) => format,
            None => detect::format(&head, Path::new(""), options)?,
        };
        // A sparse array is converted to Matrix Market with the entries of both triangles.
        self.collector.lists_both_ends = format == Format::MatrixMarket;
        self.run_reader(format, &mut lines, &head, None, options)?;
        self.finish(format, &head)
    }

    /// Runs the reader of `format`, which must not be JSON, and adds the current line number to its errors. `options`
    /// differ from `self.options` for a transcript. `pajek_network` selects a network of a Pajek project.
    fn run_reader(
        &mut self,
        format: Format,
        lines: &mut Lines,
        head: &Head,
        pajek_network: Option<&str>,
        options: &Options,
    ) -> Result<()> {
        let collector = &mut self.collector;
        let skipped_comments = &mut self.skipped_comments;
        let is_format_guessed = options.format.is_none();
        if matches!(format, Format::GraphMl | Format::Gexf | Format::Xgmml | Format::Gml) {
            // Also collect the vertex attributes by which networkx and igraph mark the sides of a bipartite graph.
            collector.values.heed_marks();
        }
        let result = match format {
            Format::EdgeList => match edge_list::read(lines, head, options, collector, skipped_comments) {
                Ok(summary) => {
                    self.edge_list = Some(summary);
                    Ok(())
                }
                Err(error) => Err(error),
            },
            Format::MatrixMarket => matrix_market::read(lines, head, collector),
            Format::Dimacs => dimacs::read(lines, collector),
            Format::Metis => metis::read(lines, is_format_guessed, collector),
            Format::Pajek => pajek::read(lines, pajek_network, collector),
            Format::Leda => leda::read(lines, collector),
            Format::Sif => sif::read(lines, head, is_format_guessed, collector, skipped_comments),
            Format::GraphMl | Format::Gexf | Format::Xgmml => xml::read(lines, format, collector),
            Format::Gml => gml::read(lines, collector),
            Format::Graph6 => graph6::read(lines, collector),
            Format::Matrix => matrix::read(lines, head, options, collector),
            Format::AdjacencyLists => {
                adjacency_lists::read(lines, head, options, collector, skipped_comments)
            }
            Format::Tve => tve::read(lines, collector),
            Format::Lad => lad::read(lines, collector),
            Format::Json => unreachable!("JSON is read as a whole"),
        };
        result.map_err(|error| lines.locate(error))
    }

    /// Adds the sides and the vertex table, builds the graph, and checks it for signs of a misreading.
    fn finish(self, format: Format, head: &Head) -> Result<Reading> {
        let Self { options, packing, mut collector, original_kind, edge_list, skipped_comments } = self;
        let format_declares_vertices =
            !matches!(format, Format::EdgeList | Format::Sif | Format::AdjacencyLists);

        let forward_edges =
            sides::parse_sides_comment(head).or(options.bipartite.then_some(sides::ALL_EDGES));
        if let Some(forward_edges) = forward_edges
            && !collector.builder.has_sides()
        {
            sides::separate_sides(&mut collector, forward_edges, format_declares_vertices)?;
        }
        if collector.builder.has_sides() || options.sides.is_some() {
            // A bipartite graph has the implicit vertex attribute `side`, so the vertex table need not supply it.
            collector.values.offer(Of::Vertex, b"side");
        }
        if let Some(path) = &options.vertices {
            vertex_table::read(path, &mut collector).with_context(|| display_name(Some(path)))?;
        }

        // Where vertices are not declared, a misspelled label silently makes a new vertex.
        let may_have_misspellings = collector.builder.name_count() > 0 && !format_declares_vertices;
        let encoding = collector.encoding_name();
        let offered_names =
            [Of::Edge, Of::Vertex].map(|owner| collector.values.offered(owner).map(String::from).collect());
        let unfiltered_weight = if options.tests.is_empty() { collector.weight.take() } else { None };
        let (graph, merged, mut remarks) = collector.finish()?;

        if let Some(weight) = unfiltered_weight
            && let Some(message) = completeness::nearly_complete_message(&graph, merged, &weight.name)
        {
            remarks.say(completeness_severity(&weight, options), Topic::Completeness, message);
        }
        skipped_comments.warn_if_any_is_an_edge(&graph, &mut remarks);
        if may_have_misspellings {
            for warning in spellings::label_warnings(&graph) {
                remarks.warn(warning);
            }
        }
        if let Some(check_repeats) = edge_list.as_ref().and_then(|summary| summary.repeat_check.as_ref())
            && let Some(warning) = check_repeats(&graph, merged)
        {
            remarks.say(Severity::Warning, Topic::Columns, warning);
        }

        let provenance = Provenance {
            format,
            origin: original_kind,
            encoding,
            packing,
            layout: edge_list.map(|summary| summary.layout),
            merged,
            remarks,
            values: offered_names,
        };
        Ok(Reading { graph, provenance })
    }
}

/// Whether the first lines are valid graph6, counting those that also look like rows of an edge list, such as `a|b`.
fn could_be_graph6(head: &Head) -> bool {
    let has_extension = false;
    let accepts_rows = true;
    graph6::fits(head, has_extension, accepts_rows)
}

/// Returns how serious it is that a file with this `weight` gave a nearly complete graph.
fn completeness_severity(weight: &Weight, options: &Options) -> Severity {
    if options.format == Some(Format::Matrix) {
        Severity::Note
    } else if weight.has_zeros {
        Severity::Warning
    } else {
        Severity::Caution
    }
}
