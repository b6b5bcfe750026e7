//! `graphlets info`: how a file was read, and the size of its graph.

use anyhow::{Context, Result};

use super::files::print;
use super::input::Input;
use super::messages::Messages;
use crate::api::Graph;
use crate::input::{Provenance, printable, quoted};
use crate::run::RunContext;

const SHOWN_COLORS: usize = 12;

pub fn run(mut input: Input, messages: Messages) -> Result<()> {
    input.reader = input.reader.listing_values();
    let Graph { graph, provenance, .. } = input.read(messages)?;
    let Provenance { format, origin, encoding, packing, layout, merged, values, .. } =
        provenance.context("the graph was not read")?;
    let mut facts = vec![
        (
            "format",
            format.name().to_owned() + &origin.map(|origin| format!(" ({origin})")).unwrap_or_default(),
        ),
        ("compression", if packing.layers.is_empty() { "none".into() } else { packing.layers.join(", ") }),
        ("encoding", encoding.into()),
    ];
    facts.extend(packing.member.map(|member| ("member", printable(&member))));
    if let Some(layout) = layout {
        let [a, b] = layout.columns.map(|column| column + 1);
        let names = layout.column_names().map(|[a, b]| format!(" ({}, {})", quoted(a), quoted(b)));
        facts.push(("delimiter", layout.delimiter.to_string()));
        facts.push(("header", layout.header_line.map_or("none".into(), |line| format!("line {line}"))));
        facts.push(("columns", format!("{a},{b}{}", names.unwrap_or_default())));
    }
    for (whose, names) in
        ["edge values", "vertex values"].into_iter().zip(values).filter(|(_, names)| !names.is_empty())
    {
        facts.push((whose, Vec::from_iter(names.iter().map(quoted)).join(", ")));
    }
    if graph.has_sides() && !merged.are_sides_marked {
        let seconds = (0..graph.vertex_count() as u32).filter(|&vertex| graph.is_second(vertex)).count();
        facts.push(("sides", format!("{} and {seconds}", graph.vertex_count() - seconds)));
    }
    let mut components = graph.vertex_count() - graph.stored();
    graph.for_each_component(RunContext::SERIAL, |_| components += 1)?;
    let numbers = [
        ("repeats merged", merged.repeats),
        ("loops dropped", merged.loops),
        ("vertices", graph.vertex_count()),
        ("edges", graph.edge_count()),
        ("components", components),
        ("largest degree", graph.max_degree()),
    ];
    facts.extend(numbers.map(|(name, number)| (name, number.to_string())));
    if graph.directions().is_some() {
        facts.push(("arcs", graph.pair_count().to_string()));
        facts.push(("mutual pairs", (graph.pair_count() - graph.edge_count()).to_string()));
    }
    let palette = &graph.colors().palette;
    for (whose, names) in [("vertex colors", &palette.vertices), ("edge colors", &palette.edges)] {
        facts.extend(names.as_ref().map(|names| {
            let shown = Vec::from_iter(names.iter().take(SHOWN_COLORS).map(quoted)).join(", ");
            (
                whose,
                format!("{} ({shown}{})", names.len(), if names.len() > SHOWN_COLORS { ", ..." } else { "" }),
            )
        }));
    }
    let text: String = facts.iter().map(|(name, value)| format!("{name}: {value}\n")).collect();
    print(text.as_bytes())
}
