//! `graphlets info`: prints how a file was read and the size of its graph, as lines of `name: value`. For several graphs,
//! it prints a table with the size of each.

use anyhow::{Context, Result};

use super::batch::{BatchGraph, BatchRunner};
use super::console::Console;
use super::input::Input;
use super::outputs::print;
use crate::api;
use crate::graph::Graph;
use crate::input::{Provenance, printable, quoted};
use crate::output::{Format, TableOutput, Target, write_graph_sizes};
use crate::run::RunContext;

/// The most colours that are named on one line.
const SHOWN_COLORS: usize = 12;

/// The name and the value of each line. Scripts parse these, so a name must not change.
type Facts = Vec<(&'static str, String)>;

pub fn run(mut input: Input, format: Option<Format>, console: Console) -> Result<()> {
    if input.has_many() || format.is_some() {
        return print_table(&input, format.unwrap_or(Format::Text), console);
    }
    // The reader keeps the names of all attributes only on request.
    input.reader = input.reader.collecting_attribute_names();
    let api::Graph { inner: graph, provenance, .. } = input.read(console)?;
    let provenance = provenance.context("the graph was not read")?;
    let facts = [file_facts(&provenance), size_facts(&graph, &provenance), color_facts(&graph)].concat();
    let text: String = facts.iter().map(|(name, value)| format!("{name}: {value}\n")).collect();
    print(text.as_bytes())
}

/// Prints a row for each graph, once all have been read.
fn print_table(input: &Input, format: Format, console: Console) -> Result<()> {
    let render_row = |BatchGraph { name, is_first, graph, .. }: BatchGraph| {
        let inner = &graph.inner;
        let sizes = [inner.vertex_count(), inner.edge_count(), count_components(inner), inner.max_degree()];
        let (row, _) = Target::capture(|target| {
            let output = TableOutput { graph: Some((name, is_first)), ..TableOutput::plain(format, target) };
            write_graph_sizes(sizes, graph.label(), output)
        });
        Ok(row)
    };
    let mut table = Vec::new();
    BatchRunner { input, threads: None, console }.for_each(
        |_, _| Vec::new(),
        render_row,
        |row| {
            table.extend(row);
            Ok(())
        },
    )?;
    print(&table)
}

fn count_components(graph: &Graph) -> usize {
    // Vertices that a file only declares are not stored, and each is a component of its own.
    let mut components = graph.vertex_count() - graph.stored_count();
    graph.for_each_component(RunContext::SERIAL, |_| components += 1).expect("nothing can cancel this run");
    components
}

/// Describes the file: its format and *packing* (compression and archive), the layout of a table, and the attributes
/// that it offers.
fn file_facts(provenance: &Provenance) -> Facts {
    let Provenance {
        format,
        converted_from: origin,
        encoding,
        packing,
        layout,
        attribute_names: attributes,
        ..
    } = provenance;
    let origin = origin.map(|origin| format!(" ({origin})")).unwrap_or_default();
    let mut facts = vec![
        ("format", format!("{}{origin}", format.name())),
        ("compression", if packing.layers.is_empty() { "none".into() } else { packing.layers.join(", ") }),
        ("encoding", encoding.to_string()),
    ];
    if let Some(member) = &packing.member {
        facts.push(("member", printable(member)));
    }
    if let Some(layout) = layout {
        let [a, b] = layout.columns.map(|column| column + 1);
        let names = layout.endpoint_headings().map(|[a, b]| format!(" ({}, {})", quoted(a), quoted(b)));
        facts.push(("delimiter", layout.delimiter.to_string()));
        facts.push(("header", layout.header_line.map_or("none".into(), |line| format!("line {line}"))));
        facts.push(("columns", format!("{a},{b}{}", names.unwrap_or_default())));
    }
    for (title, names) in ["edge values", "vertex values"].into_iter().zip(attributes) {
        if !names.is_empty() {
            facts.push((title, Vec::from_iter(names.iter().map(quoted)).join(", ")));
        }
    }
    facts
}

/// Describes the size of the graph, and what was dropped to make it simple.
fn size_facts(graph: &Graph, provenance: &Provenance) -> Facts {
    let mut facts = Facts::new();
    let merged = &provenance.merged;
    // *Sides* are the two parts of a bipartite graph. Those that only a vertex attribute happens to mark are not shown.
    if graph.has_sides() && !merged.are_sides_from_marker {
        let second_side = graph.second_side_size();
        facts.push(("sides", format!("{} and {second_side}", graph.vertex_count() - second_side)));
    }
    let numbers = [
        ("repeats merged", merged.repeats),
        ("loops dropped", merged.loops),
        ("vertices", graph.vertex_count()),
        ("edges", graph.edge_count()),
        ("components", count_components(graph)),
        ("largest degree", graph.max_degree()),
    ];
    facts.extend(numbers.map(|(name, number)| (name, number.to_string())));
    if graph.directions().is_some() {
        // Two vertices with an arc each way are one edge and two arcs.
        let arcs = graph.pair_count();
        facts.push(("arcs", arcs.to_string()));
        facts.push(("mutual pairs", (arcs - graph.edge_count()).to_string()));
    }
    facts
}

/// Gives the number and the first names of the vertex colours and of the edge colours, if there are any.
fn color_facts(graph: &Graph) -> Facts {
    let palette = &graph.colors().palette;
    let describe = |(title, names): (&'static str, &Option<Vec<String>>)| {
        let names = names.as_ref()?;
        let shown = Vec::from_iter(names.iter().take(SHOWN_COLORS).map(quoted)).join(", ");
        let ellipsis = if names.len() > SHOWN_COLORS { ", ..." } else { "" };
        Some((title, format!("{} ({shown}{ellipsis})", names.len())))
    };
    [("vertex colors", &palette.vertices), ("edge colors", &palette.edges)]
        .into_iter()
        .filter_map(describe)
        .collect()
}
