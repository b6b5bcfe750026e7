//! From a path to a graph: the source, the format, and its reader.

use std::io::Read;
use std::path::Path;

use anyhow::{Context, Error, Result, ensure};

use super::collector::Collector;
use super::formats::{
    adjacency_lists, dimacs, edge_list, gml, graph6, leda, matrix, matrix_market, metis, pajek, sif, tve, xml,
};
use super::options::{Format, Options};
use super::parts::Part;
use super::remarks::Remarks;
use super::skipped::Skipped;
use super::source::{Bytes, Head, Lines, Packing, Text, Wanted, unpack};
use super::text::printable;
use super::values::{Of, Values};
use super::{completeness, detect, sides, spellings, vertex_table};
use crate::graph::{Graph, Merged};
use crate::run::{cores, declare};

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
    read(Bytes::of(&part.text), path, options).with_context(|| printable(&part.name))
}

/// How messages name the input.
pub fn display_name(path: Option<&Path>) -> String {
    path.map_or("standard input".into(), |path| printable(&path.to_string_lossy()))
}

fn read(bytes: Bytes, path: &Path, options: &Options) -> Result<Reading> {
    declare("reading the graph");
    let reading =
        unpack(bytes, options.member.as_deref().map_or(Wanted::Only, Wanted::Named), &|text, packing| {
            parse(text, packing, path, options)
        })?;
    let warnings = &reading.provenance.remarks.warnings;
    ensure!(!options.strict || warnings.is_empty(), "{} (an error under --strict)", warnings.join("; "));
    Ok(reading)
}

fn parse(text: Text, packing: Packing, path: &Path, options: &Options) -> Result<Reading> {
    let (mut collector, mut lines) =
        (Collector::new(text.marked_encoding, options.threads.unwrap_or_else(cores)), Lines::new(text.bytes));
    collector.builder.directed = options.directed;
    collector.is_bipartite = options.bipartite;
    collector.values = Values::new(options.wishes().map_err(Error::msg)?, options.lists_values);
    if let Some(member) = packing.member.as_ref().filter(|_| options.member.is_none()) {
        collector
            .remarks
            .note(format!("read \"{}\" from the archive (--member to change that)", printable(member)));
    }
    // XML may be one endless line, so it is known before any line is read.
    let known = match options.format {
        None => xml::dialect(lines.unparsed())
            .map(|format| detect::unless_a_table(format, options))
            .transpose()?,
        given => given,
    };
    let is_xml = matches!(known, Some(Format::GraphMl | Format::Gexf | Format::Xgmml));
    let head = if is_xml { Head::default() } else { Head::peek(&mut lines)? };
    let path = packing.member.as_ref().map_or(path, Path::new);
    let format = known.map_or_else(|| detect::format(&head, path, options), Ok)?;
    let network = options.member.as_deref().filter(|_| packing.member.is_none());
    ensure!(
        network.is_none() || format == Format::Pajek,
        "this is no zip or tar archive and no Pajek project, so leave out --member"
    );
    if options.format.is_none()
        && format == Format::EdgeList
        && !options.describes_a_table()
        && graph6::fits(&head, false, true)
    {
        collector.remarks.warn(
            "read as an edge list, though it is graph6 too (--input-format graph6 or edgelist settles it)",
        );
    }

    if is_xml || format == Format::Gml {
        collector.values.heed_marks();
    }
    let (mut table, mut skipped) = (None, Skipped::default());
    let (lines, sink) = (&mut lines, &mut collector);
    let outcome = match format {
        Format::EdgeList => {
            edge_list::read(lines, &head, options, sink, &mut skipped).map(|read| table = Some(read))
        }
        Format::MatrixMarket => matrix_market::read(lines, &head, sink),
        Format::Dimacs => dimacs::read(lines, sink),
        Format::Metis => metis::read(lines, options.format.is_none(), sink),
        Format::Pajek => pajek::read(lines, network, sink),
        Format::Leda => leda::read(lines, sink),
        Format::Sif => sif::read(lines, &head, options.format.is_none(), sink, &mut skipped),
        Format::GraphMl | Format::Gexf | Format::Xgmml => xml::read(lines, format, sink),
        Format::Gml => gml::read(lines, sink),
        Format::Graph6 => graph6::read(lines, sink),
        Format::Matrix => matrix::read(lines, &head, options, sink),
        Format::AdjacencyLists => adjacency_lists::read(lines, &head, options, sink, &mut skipped),
        Format::Tve => tve::read(lines, sink),
    };
    outcome.map_err(|error| lines.locate(error))?;
    if let Some(forward) = sides::marked(&head).or(options.bipartite.then_some(usize::MAX))
        && !collector.builder.has_sides()
    {
        let is_table = matches!(format, Format::EdgeList | Format::Sif | Format::AdjacencyLists);
        sides::separate(&mut collector, forward, !is_table)?;
    }
    if collector.builder.has_sides() || options.sides.is_some() {
        collector.values.offer(Of::Vertex, b"side");
    }
    if let Some(path) = &options.vertices {
        vertex_table::read(path, &mut collector).with_context(|| display_name(Some(path)))?;
    }

    // Where vertices are not declared, a slip in a label makes a new one.
    let has_loose_names = collector.builder.name_count() > 0
        && matches!(format, Format::EdgeList | Format::Sif | Format::AdjacencyLists);
    let encoding = collector.encoding();
    let values = [Of::Edge, Of::Vertex].map(|of| collector.values.offered(of).map(String::from).collect());
    let weight = collector.weight.take().filter(|_| options.tests.is_empty());
    let (graph, merged, mut remarks) = collector.finish()?;
    match weight.and_then(|weight| completeness::remark(&graph, merged, &weight)) {
        Some(remark) if options.format == Some(Format::Matrix) => remarks.note(remark),
        Some(remark) => remarks.warn(remark),
        None => {}
    }
    skipped.judge(&graph, &mut remarks);
    if has_loose_names {
        spellings::warnings(&graph).for_each(|warning| remarks.warn(warning));
    }
    let layout = table.map(|table| {
        table
            .doubt
            .and_then(|doubt| doubt(&graph, merged))
            .into_iter()
            .for_each(|warning| remarks.warn(warning));
        table.layout
    });
    Ok(Reading {
        graph,
        provenance: Provenance { format, encoding, packing, layout, merged, remarks, values },
    })
}
