//! The entry points for reading a graph from a file or a stream.
//!
//! The public `Reader` calls these with options that it has checked. Reading has these steps:
//!
//! 1. `source::unpack` removes compression and archives, and hands the content to a [`Loader`].
//! 2. A workbook, an array file or a JSON table is converted to a *transcript*: its cells written out as a text table.
//! 3. The format is detected from a `FileHead` (a sample of the first lines), unless the user gave it.
//! 4. The format's reader adds the edges to a [`Collector`].
//! 5. The sides of a bipartite graph and the `--vertices` table are added, and the graph is built.
//! 6. The graph is checked for signs of a misreading. These become *remarks*: notes and warnings for the user.
//!
//! The *table options* are `--columns`, `--delimiter`, `--header` and `--no-header`.

use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, ensure};

use super::assembly::Assembler;
use super::attributes::{AttributeEvaluator, AttributeOwner};
use super::collector::Collector;
use super::column::Column;
use super::completeness::WeightAttribute;
use super::formats::edge_list::EdgeListSummary;
use super::formats::json::{self, Json};
use super::formats::{
    adjacency_lists, dimacs, edge_list, gml, graph6, lad, leda, matrix, matrix_market, metis, pajek, sif,
    tve, xml,
};
use super::options::{Format, NO_MEMBERS, ReadOptions};
use super::provenance::Provenance;
use super::remarks::{Remarks, Severity, Topic};
use super::skipped_comments::SkippedComments;
use super::snapshots::GroupedRows;
use super::source::{ByteWindow, Container, FileHead, Lines, MemberChoice, Packing, SourceText, unpack};
use super::table::transcript::Transcript;
use super::text::printable;
use super::tu_dataset::merged_data_set_warning;
use super::{completeness, containers, detect, sides, spellings, vertex_table};
use crate::diagnostic::{Message, message};
use crate::graph::Graph;
use crate::memory::set_allocation_purpose;
use crate::run::available_cores;

/// A graph, together with how it was read.
pub struct LoadedGraph {
    pub graph: Graph,
    pub provenance: Provenance,
    /// Under `--split`, the rows of each value. `graph` then has the edges of all values, without any attributes.
    pub grouped_rows: Option<GroupedRows>,
}

impl std::fmt::Debug for LoadedGraph {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_tuple("LoadedGraph").field(&self.graph).field(&self.provenance).finish()
    }
}

/// Reads the graph in the file at `path`. Errors start with the path.
pub fn read_file(path: &Path, options: &ReadOptions) -> Result<LoadedGraph> {
    let loaded = ByteWindow::open(path).and_then(|bytes| read(bytes, path, options));
    let mut loaded = loaded.with_context(|| display_name(Some(path)))?;
    if let Some(warning) = merged_data_set_warning(path, loaded.provenance.packing.member.as_deref()) {
        loaded.provenance.remarks.caution(warning);
    }
    Ok(loaded)
}

/// Reads the graph in `stream`. Errors start with `name`, whose extension helps to detect the format.
pub fn read_stream(stream: &mut dyn Read, name: &str, options: &ReadOptions) -> Result<LoadedGraph> {
    let bytes = ByteWindow::streamed(Box::new(stream)).map_err(anyhow::Error::from);
    bytes.and_then(|bytes| read(bytes, Path::new(name), options)).with_context(|| printable(name))
}

/// Returns the name of an input for messages. `None` is standard input.
pub fn display_name(path: Option<&Path>) -> String {
    path.map_or("standard input".into(), |path| printable(&path.to_string_lossy()))
}

/// Unpacks and reads `bytes`, and applies `--strict`. Only the extension of `path` is used.
pub(super) fn read(bytes: ByteWindow, path: &Path, options: &ReadOptions) -> Result<LoadedGraph> {
    // Names the activity for an out-of-memory error.
    set_allocation_purpose("reading the graph");
    let archive_member = options.member.as_deref().map_or(MemberChoice::OnlyGraph, MemberChoice::Named);
    let load = |text: SourceText, packing| Loader::new(&text, packing, options)?.load(text, path);
    // In a tar archive, `load` may also run on a member that a later one supersedes, so it must have no side effects.
    apply_strict(unpack(bytes, archive_member, &load)?, options)
}

/// Under `--strict`, turns the warnings about `loaded` into an error.
pub(super) fn apply_strict(loaded: LoadedGraph, options: &ReadOptions) -> Result<LoadedGraph> {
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
    options: &'a ReadOptions,
    packing: Packing,
    collector: Collector,
    /// The kind of the original file, such as "JSON file", if it is read through a transcript.
    original_kind: Option<&'static str>,
    /// Comment lines that may really be edges. They are checked against the finished graph.
    skipped_comments: SkippedComments,
}

impl<'a> Loader<'a> {
    fn new(text: &SourceText, packing: Packing, options: &'a ReadOptions) -> Result<Self> {
        let mut collector =
            Collector::new(text.marked_encoding, options.threads.unwrap_or_else(available_cores));
        collector.builder.directed = options.directed;
        collector.is_bipartite = options.bipartite;
        collector.drops_isolated = options.drops_isolated;
        collector.lists_edges_twice = options.lists_edges_twice;
        collector.values =
            AttributeEvaluator::new(options.attribute_request()?, options.lists_attribute_names);
        if options.member.is_none()
            && let Some(member) = &packing.member
        {
            collector.remarks.note(message!(
                "read \"{member}\" from the archive ({--member} to change that)",
                member = printable(member)
            ));
        }
        let original_kind = packing.container.map(Container::name);
        let skipped_comments = SkippedComments::default();
        Ok(Self { options, packing, collector, original_kind, skipped_comments })
    }

    /// Determines the format of `text` and reads it.
    fn load(mut self, text: SourceText, path: &Path) -> Result<LoadedGraph> {
        let options = self.options;
        let mut lines = Lines::new(text.bytes);
        // If `--member` has not selected this file from an archive, it selects a sheet, variable or network inside it.
        let inner_member = options.member.as_deref().filter(|_| self.packing.member.is_none());
        if let Some(container) = self.packing.container {
            let transcript = containers::transcribe(
                (container, lines.rest()?),
                inner_member,
                AttributeOwner::Edge,
                options,
            )?;
            // Free the original bytes before the graph is built.
            drop(lines);
            return self.load_transcript(transcript);
        }

        let (format, head) = self.determine_format(&mut lines, path)?;
        ensure!(inner_member.is_none() || matches!(format, Format::Pajek | Format::Json), NO_MEMBERS);
        if format == Format::Json {
            return self.load_json(lines.rest()?, inner_member);
        }
        let is_guessed_edge_list =
            options.format.is_none() && format == Format::EdgeList && !options.has_table_options();
        if is_guessed_edge_list && could_be_graph6(&head) {
            self.collector.remarks.warn(message!(
                "read as an edge list, though it is graph6 too ({--input-format graph6} or edgelist settles it)"
            ));
        }
        let edge_list = self.run_reader(format, &mut lines, &head, inner_member, options)?;
        self.finish(format, &head, edge_list)
    }

    /// Returns the given or detected format, and the sample of the first lines. Sampling consumes the comments that
    /// open the input. XML and JSON are not split into lines, so their sample is empty.
    fn determine_format(&self, lines: &mut Lines, path: &Path) -> Result<(Format, FileHead)> {
        let mut known_format = self.options.format;
        if known_format.is_none()
            && let Some(format) = detect::xml_or_json_format(lines.unparsed())
        {
            detect::check_table_options(format, self.options)?;
            known_format = Some(format);
        }
        match known_format {
            Some(format @ (Format::GraphMl | Format::Gexf | Format::Xgmml | Format::Json)) => {
                Ok((format, FileHead::default()))
            }
            Some(format) => Ok((format, FileHead::peek(lines)?)),
            None => {
                let head = FileHead::peek(lines)?;
                // For a file from an archive, its own extension counts.
                let path = self.packing.member.as_ref().map_or(path, Path::new);
                Ok((detect::format(&head, path, self.options)?, head))
            }
        }
    }

    /// Reads a whole JSON document, which holds either a graph or a table of records. `member` is the key of the table.
    fn load_json(mut self, bytes: &[u8], member: Option<&str>) -> Result<LoadedGraph> {
        let mut named_columns = self.options.edge_attribute_names();
        named_columns
            .extend(self.options.columns.iter().flatten().filter_map(Column::name).map(String::from));
        let text = json::sanitize(bytes);
        match json::parse(&text, member, &named_columns)? {
            Json::Table(transcript) => {
                self.original_kind = Some("JSON file");
                self.load_transcript(transcript)
            }
            Json::Graph(graph) => {
                ensure!(
                    !self.options.has_table_options(),
                    "this JSON has no columns, delimiter or header to set; leave those flags out"
                );
                // Also collect the vertex attributes by which networkx and igraph mark the sides of a bipartite graph.
                self.collector.values.request_side_markers();
                graph.read(&mut self.collector)?;
                self.finish(Format::Json, &FileHead::default(), None)
            }
        }
    }

    /// Reads the text that a workbook, an array or a JSON table has been converted to.
    fn load_transcript(mut self, transcript: Transcript) -> Result<LoadedGraph> {
        let options = &transcript.read_options(self.options);
        for note in transcript.notes {
            self.collector.remarks.note(note);
        }
        for caution in transcript.cautions {
            self.collector.remarks.caution(caution);
        }
        let mut lines = Lines::new(ByteWindow::in_memory(transcript.text));
        let head = FileHead::peek(&mut lines)?;
        let format = match options.format {
            Some(format) => format,
            None => detect::format(&head, Path::new(""), options)?,
        };
        // A sparse array is converted to Matrix Market with the entries of both triangles.
        self.collector.lists_edges_twice = format == Format::MatrixMarket;
        let outcome = self.run_reader(format, &mut lines, &head, None, options);
        if let Some(formula) = transcript.unsaved_formula {
            // A formula after the endpoints cannot change the graph, unless an option refers to the attributes.
            let is_after_endpoints = |summary: &EdgeListSummary| {
                summary.layout.columns.iter().all(|&column| column < formula.column)
            };
            let is_harmless = matches!(&outcome, Ok(Some(summary)) if is_after_endpoints(summary))
                && !self.collector.values.any_requested(AttributeOwner::Edge);
            ensure!(is_harmless, formula.complaint());
            self.collector.remarks.caution(formula.complaint());
        }
        self.finish(format, &head, outcome?)
    }

    /// Runs the reader of `format`, which must not be JSON, and adds the current line number to its errors. `options`
    /// differ from `self.options` for a transcript. `pajek_network` selects a network of a Pajek project. Only an edge list
    /// returns a summary.
    fn run_reader<'head>(
        &mut self,
        format: Format,
        lines: &mut Lines,
        head: &'head FileHead,
        pajek_network: Option<&str>,
        options: &ReadOptions,
    ) -> Result<Option<EdgeListSummary<'head>>> {
        let collector = &mut self.collector;
        let skipped_comments = &mut self.skipped_comments;
        let is_format_guessed = options.format.is_none();
        if matches!(format, Format::GraphMl | Format::Gexf | Format::Xgmml | Format::Gml) {
            // Also collect the vertex attributes by which networkx and igraph mark the sides of a bipartite graph.
            collector.values.request_side_markers();
        }
        let mut summary = None;
        let result = match format {
            Format::EdgeList => edge_list::read(lines, head, options, collector, skipped_comments)
                .map(|edge_list| summary = Some(edge_list)),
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
        result.map(|()| summary).map_err(|error| lines.add_line_number(error))
    }

    /// Adds the sides and the vertex table, builds the graph, and checks it for signs of a misreading.
    fn finish(
        self,
        format: Format,
        head: &FileHead,
        edge_list: Option<EdgeListSummary>,
    ) -> Result<LoadedGraph> {
        let Self { options, packing, mut collector, original_kind, skipped_comments } = self;
        let format_declares_vertices =
            !matches!(format, Format::EdgeList | Format::Sif | Format::AdjacencyLists);

        // The number of leading edges that go from the first side to the second, if the graph is to be bipartite.
        let forward_edges =
            sides::parse_sides_comment(head).or(options.bipartite.then_some(sides::ALL_EDGES));
        if let Some(forward_edges) = forward_edges
            && !collector.builder.has_sides()
        {
            sides::separate_sides(&mut collector, forward_edges, format_declares_vertices)?;
        }
        if collector.builder.has_sides() || options.sides.is_some() {
            // A bipartite graph has the implicit vertex attribute `side`, so the vertex table need not supply it.
            collector.values.register(AttributeOwner::Vertex, b"side");
        }
        if let Some(path) = &options.vertex_table {
            vertex_table::read(path, &mut collector).with_context(|| display_name(Some(path)))?;
        }

        // Where vertices are not declared, a misspelled label silently makes a new vertex. `name_count` counts the
        // labels that are not plain integers from 0 to 2^31 - 1.
        let may_have_misspellings = collector.builder.name_count() > 0 && !format_declares_vertices;
        let encoding = collector.encoding_name();
        let offered_names = [AttributeOwner::Edge, AttributeOwner::Vertex]
            .map(|owner| collector.values.available_names(owner).map(String::from).collect());
        let unfiltered_weight = if options.edge_filters.is_empty() && options.tests.of_edges.is_empty() {
            collector.weight.take()
        } else {
            None
        };
        let (mut builder, assembler, mut remarks) = collector.finish()?;
        let mut grouped_rows = None;
        let (graph, merged) = if options.split.is_some() {
            let plain = Assembler { lists_edges_twice: assembler.lists_edges_twice, ..Assembler::default() };
            grouped_rows = Some(GroupedRows::new(&mut builder, assembler)?);
            // The whole graph serves only for the checks below.
            plain.assemble(builder, &mut Remarks::default())?
        } else {
            assembler.assemble(builder, &mut remarks)?
        };

        if let Some(weight) = unfiltered_weight
            && let Some(message) = completeness::nearly_complete_message(&graph, merged, &weight.name)
        {
            remarks.add(completeness_severity(&weight, options), Topic::Completeness, message);
        }
        skipped_comments.warn_if_any_is_an_edge(&graph, &mut remarks);
        if may_have_misspellings {
            for warning in spellings::label_warnings(&graph) {
                remarks.warn(warning);
            }
        }
        if let Some(summary) = &edge_list {
            edge_list::report_symptoms(summary, &graph, merged, &mut remarks);
        }

        let provenance = Provenance {
            format,
            converted_from: original_kind,
            encoding,
            packing,
            layout: edge_list.map(|summary| summary.layout),
            merged,
            remarks,
            attribute_names: offered_names,
            graph_label: None,
        };
        Ok(LoadedGraph { graph, provenance, grouped_rows })
    }
}

/// Whether the first lines are valid graph6, counting those that also look like rows of an edge list, such as `a|b`.
fn could_be_graph6(head: &FileHead) -> bool {
    let has_extension = false;
    let accepts_rows = true;
    graph6::matches_sample(head, has_extension, accepts_rows)
}

/// Returns how serious it is that a file with this `weight` gave a nearly complete graph. A caution is a warning that
/// `--strict` lets pass.
fn completeness_severity(weight: &WeightAttribute, options: &ReadOptions) -> Severity {
    if options.format == Some(Format::Matrix) {
        Severity::Note
    } else if weight.has_zeros {
        Severity::Warning
    } else {
        Severity::Caution
    }
}
