//! From a path to a graph: the source, the format, and its reader.

use std::io::Read;
use std::path::Path;

use anyhow::{Context, Error, Result, ensure};

use super::collector::Collector;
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
use crate::graph::{Graph, Merged};
use crate::memory::declare;
use crate::run::cores;

/// A graph, and how it was read.
#[derive(Debug)]
pub struct Reading {
    pub graph: Graph,
    pub provenance: Provenance,
}

/// How a graph was read.
#[derive(Debug)]
pub struct Provenance {
    pub format: Format,
    /// The sort of file whose cells were read as that, if any.
    pub origin: Option<&'static str>,
    pub encoding: &'static str,
    pub packing: Packing,
    /// For an edge list.
    pub layout: Option<edge_list::Layout>,
    pub merged: Merged,
    pub remarks: Remarks,
    /// The names of the values of the edges and of the vertices, if they were gathered.
    pub values: [Vec<String>; 2],
}

pub fn read_file(path: &Path, options: &Options) -> Result<Reading> {
    Bytes::open(path).and_then(|bytes| read(bytes, path, options)).with_context(|| display_name(Some(path)))
}

pub fn read_stream(stream: &mut dyn Read, name: &str, options: &Options) -> Result<Reading> {
    let bytes = Bytes::streamed(Box::new(stream)).map_err(anyhow::Error::from);
    bytes.and_then(|bytes| read(bytes, Path::new(name), options)).with_context(|| printable(name))
}

pub fn read_part(part: &Part, options: &Options) -> Result<Reading> {
    let member = part.network.map(|place| place.to_string());
    let options = &Options { format: part.format.or(options.format), member, ..options.clone() };
    let path = Path::new(part.path.as_deref().unwrap_or_default());
    read(Bytes::of(&part.text[..]), path, options).with_context(|| printable(&part.name))
}

/// How messages name the input.
pub fn display_name(path: Option<&Path>) -> String {
    path.map_or("standard input".into(), |path| printable(&path.to_string_lossy()))
}

fn read(bytes: Bytes, path: &Path, options: &Options) -> Result<Reading> {
    declare("reading the graph");
    let wanted = options.member.as_deref().map_or(Wanted::Only, Wanted::Named);
    let reading =
        unpack(bytes, wanted, &|text, packing| Loader::new(&text, packing, options)?.read(text, path))?;
    let fatal =
        reading.provenance.remarks.entries.iter().filter(|remark| options.strict && remark.is_strict());
    let fatal = Vec::from_iter(fatal.map(|remark| remark.text()));
    ensure!(fatal.is_empty(), "{} (an error under --strict)", fatal.join("; "));
    Ok(reading)
}

/// The reading of one unpacked file.
struct Loader<'a> {
    options: &'a Options,
    packing: Packing,
    collector: Collector,
    origin: Option<&'static str>,
    /// For an edge list.
    table: Option<edge_list::Table>,
    skipped: Skipped,
}

impl<'a> Loader<'a> {
    fn new(text: &Text, packing: Packing, options: &'a Options) -> Result<Self> {
        let mut collector = Collector::new(text.marked_encoding, options.threads.unwrap_or_else(cores));
        collector.builder.directed = options.directed;
        collector.is_bipartite = options.bipartite;
        collector.values = Values::new(options.wishes().map_err(Error::msg)?, options.lists_values);
        if let Some(member) = packing.member.as_ref().filter(|_| options.member.is_none()) {
            collector
                .remarks
                .note(format!("read \"{}\" from the archive (--member to change that)", printable(member)));
        }
        let origin = packing.container.map(Container::name);
        Ok(Self { options, packing, collector, origin, table: None, skipped: Skipped::default() })
    }

    fn read(mut self, text: Text, path: &Path) -> Result<Reading> {
        let (options, mut lines) = (self.options, Lines::new(text.bytes));
        // Unless it has named the file in an archive, it names a part of this one.
        let member = options.member.as_deref().filter(|_| self.packing.member.is_none());
        if let Some(container) = self.packing.container {
            let transcript = containers::transcribe((container, lines.rest()?), member, Of::Edge, options)?;
            drop(lines);
            return self.read_transcript(transcript);
        }
        let known = match options.format {
            None => detect::without_lines(lines.unparsed())
                .map(|format| detect::unless_a_table(format, options))
                .transpose()?,
            given => given,
        };
        let has_lines = !matches!(known, Some(Format::GraphMl | Format::Gexf | Format::Xgmml | Format::Json));
        let head = if has_lines { Head::peek(&mut lines)? } else { Head::default() };
        let path = self.packing.member.as_ref().map_or(path, Path::new);
        let format = known.map_or_else(|| detect::format(&head, path, options), Ok)?;
        ensure!(
            member.is_none() || format == Format::Pajek,
            "this file has no members to choose from, so leave out --member"
        );
        if format == Format::Json {
            let text = json::mended(lines.rest()?);
            return match json::parse(&text)? {
                Json::Table(table) => Self { origin: Some("JSON file"), ..self }.read_transcript(table),
                Json::Graph(graph) => {
                    ensure!(
                        !options.describes_a_table(),
                        "this JSON has no columns, delimiter or header to set; leave those flags out"
                    );
                    self.collector.values.heed_marks();
                    graph.read(&mut self.collector)?;
                    self.finish(format, &head)
                }
            };
        }
        if options.format.is_none()
            && format == Format::EdgeList
            && !options.describes_a_table()
            && graph6::fits(&head, false, true)
        {
            self.collector.remarks.warn("read as an edge list, though it is graph6 too (--input-format graph6 or edgelist settles it)");
        }
        self.read_lines(format, (&mut lines, &head), member, options)?;
        self.finish(format, &head)
    }

    fn read_transcript(mut self, transcript: Transcript) -> Result<Reading> {
        let options = &transcript.options(self.options);
        transcript.notes.into_iter().for_each(|note| self.collector.remarks.note(note));
        let mut lines = Lines::new(Bytes::of(transcript.text));
        let head = Head::peek(&mut lines)?;
        let format = options.format.map_or_else(|| detect::format(&head, Path::new(""), options), Ok)?;
        self.collector.lists_both_ends = format == Format::MatrixMarket;
        self.read_lines(format, (&mut lines, &head), None, options)?;
        self.finish(format, &head)
    }

    fn read_lines(
        &mut self,
        format: Format,
        (lines, head): (&mut Lines, &Head),
        member: Option<&str>,
        options: &Options,
    ) -> Result<()> {
        let (sink, skipped, is_guess) = (&mut self.collector, &mut self.skipped, options.format.is_none());
        if matches!(format, Format::GraphMl | Format::Gexf | Format::Xgmml | Format::Gml) {
            sink.values.heed_marks();
        }
        let outcome = match format {
            Format::EdgeList => {
                edge_list::read(lines, head, options, sink, skipped).map(|table| self.table = Some(table))
            }
            Format::MatrixMarket => matrix_market::read(lines, head, sink),
            Format::Dimacs => dimacs::read(lines, sink),
            Format::Metis => metis::read(lines, is_guess, sink),
            Format::Pajek => pajek::read(lines, member, sink),
            Format::Leda => leda::read(lines, sink),
            Format::Sif => sif::read(lines, head, is_guess, sink, skipped),
            Format::GraphMl | Format::Gexf | Format::Xgmml => xml::read(lines, format, sink),
            Format::Gml => gml::read(lines, sink),
            Format::Graph6 => graph6::read(lines, sink),
            Format::Matrix => matrix::read(lines, head, options, sink),
            Format::AdjacencyLists => adjacency_lists::read(lines, head, options, sink, skipped),
            Format::Tve => tve::read(lines, sink),
            Format::Lad => lad::read(lines, sink),
            Format::Json => unreachable!("JSON is read as a whole"),
        };
        outcome.map_err(|error| lines.locate(error))
    }

    /// Adds the sides and the table of vertices, builds the graph, and judges it.
    fn finish(self, format: Format, head: &Head) -> Result<Reading> {
        let Self { options, packing, mut collector, origin, table, skipped } = self;
        let declares_vertices = !matches!(format, Format::EdgeList | Format::Sif | Format::AdjacencyLists);
        if let Some(forward) = sides::marked(head).or(options.bipartite.then_some(usize::MAX))
            && !collector.builder.has_sides()
        {
            sides::separate(&mut collector, forward, declares_vertices)?;
        }
        if collector.builder.has_sides() || options.sides.is_some() {
            collector.values.offer(Of::Vertex, b"side");
        }
        if let Some(path) = &options.vertices {
            vertex_table::read(path, &mut collector).with_context(|| display_name(Some(path)))?;
        }

        // Where vertices are not declared, a slip in a label makes a new one.
        let has_loose_names = collector.builder.name_count() > 0 && !declares_vertices;
        let encoding = collector.encoding();
        let values =
            [Of::Edge, Of::Vertex].map(|of| collector.values.offered(of).map(String::from).collect());
        let weight = collector.weight.take().filter(|_| options.tests.is_empty());
        let (graph, merged, mut remarks) = collector.finish()?;
        if let Some(weight) = weight
            && let Some(remark) = completeness::remark(&graph, merged, &weight.name)
        {
            let severity = match options.format {
                Some(Format::Matrix) => Severity::Note,
                _ if weight.has_zeros => Severity::Warning,
                _ => Severity::Caution,
            };
            remarks.say(severity, Topic::Completeness, remark);
        }
        skipped.judge(&graph, &mut remarks);
        if has_loose_names {
            spellings::warnings(&graph).for_each(|warning| remarks.warn(warning));
        }
        let (layout, doubt) = table.map(|table| (table.layout, table.doubt)).unzip();
        if let Some(warning) = doubt.flatten().and_then(|doubt| doubt(&graph, merged)) {
            remarks.say(Severity::Warning, Topic::Columns, warning);
        }
        Ok(Reading {
            graph,
            provenance: Provenance { format, origin, encoding, packing, layout, merged, remarks, values },
        })
    }
}
