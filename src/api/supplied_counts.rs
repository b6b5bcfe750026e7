//! Counts in the random graphs that a caller supplies (`--against`), and adds up the results as for shuffles.
//!
//! A shuffle has the vertex ids and the colour numbers of the *real* graph, the one that is being tested. A supplied graph
//! has its own, so it is first *aligned*: its vertices take the colours of the real vertices with the same labels, and its
//! edge colours are renumbered as in the real graph.
//!
//! A job may be divided into *shards*. Each shard goes through all graphs, and parses and counts only every n-th.

use std::ops::ControlFlow::{Break, Continue};
use std::sync::Arc;

use super::error::{Error, ErrorKind, reject_if};
use super::graph::Graph;
use super::prepare::PreparedQuestion;
use super::question::Report;
use super::random_graphs::{RandomGraphs, SuppliedGraph};
use super::reader::Reader;
use crate::diagnostic::{Message, message};
use crate::graph::{self, Color, Colors};
use crate::input::{printable, quoted};
use crate::random::{CountRows, ShuffleTally, add_counts, initial_tallies};
use crate::run::RunContext;

/// The graphs are counted in batches, which have this many for each thread.
const GRAPHS_PER_THREAD: usize = 2;

/// What one supplied graph gave.
struct Counted {
    rows_by_size: Vec<CountRows>,
    /// The reader's first warning, after the graph's name.
    warning: Option<Message>,
    /// Whether the graph lacks a vertex that the question names.
    lacks_named_vertex: bool,
}

/// Counts `report` in this shard's part of `graphs`. Returns a tally for each size, and the number of graphs in all shards
/// together. `real_counts` must be the counts of the real graph.
pub(super) fn tally_supplied_graphs(
    prepared: &PreparedQuestion,
    (report, real_counts): (Report, &[CountRows]),
    graphs: &RandomGraphs,
) -> Result<(Vec<ShuffleTally>, u64), Error> {
    let context = prepared.context;
    let mut tallies = initial_tallies(real_counts);
    let mut warnings = Vec::new();
    let mut lacks_named_vertex = Vec::new();
    let mut count_batch = |batch: &mut Vec<(u64, SuppliedGraph)>| {
        let concurrent = batch.len().clamp(1, context.threads);
        let subrun = RunContext {
            threads: context.threads / concurrent,
            concurrent_subruns: Some(concurrent),
            ..context.unsharded()
        };
        let count = |(position, supplied)| count_in_supplied(prepared, report, (position, supplied), subrun);
        for counted in context.parallel_map(batch.drain(..), count).map_err(Error::from_run_error)? {
            let counted = counted?;
            add_counts(&mut tallies, counted.rows_by_size);
            warnings.extend(counted.warning);
            lacks_named_vertex.push(counted.lacks_named_vertex);
        }
        Ok(())
    };

    let mut batch = Vec::new();
    let mut graph_count = 0;
    // The visitor can only break, so an error leaves through this variable.
    let mut outcome = Ok(());
    graphs.for_each(&mut |supplied| {
        if let SuppliedGraph::Unparsed(part, _) = &supplied {
            context.record_shared_input(part.0.identity());
        }
        if graph_count % u64::from(context.shard.count) == u64::from(context.shard.index) {
            batch.push((graph_count, supplied));
        }
        graph_count += 1;
        if batch.len() >= GRAPHS_PER_THREAD * context.threads {
            outcome = count_batch(&mut batch);
        }
        if outcome.is_ok() { Continue(()) } else { Break(()) }
    })?;
    outcome?;
    count_batch(&mut batch)?;
    context.check_cancelled().map_err(Error::from_run_error)?;
    reject_if(graph_count == 0, message!("{--against} has no graph"))?;
    if !lacks_named_vertex.is_empty() && !lacks_named_vertex.contains(&false) {
        context.note(message!(
            "each graph of {--against} lacks a vertex that the question names, so all their counts are 0. \
             Do they have the labels of the real graph?"
        ));
    }
    if let Some(first) = warnings.first() {
        context.note(message!(
            "{count} of the graphs of {--against} drew a warning, such as {first}",
            count = warnings.len(),
            first
        ));
    }
    Ok((tallies, graph_count))
}

/// Parses the graph at `position`, counted from 0, if that is still to do, and counts in it. Errors name the graph.
fn count_in_supplied(
    prepared: &PreparedQuestion,
    report: Report,
    (position, supplied): (u64, SuppliedGraph),
    context: RunContext,
) -> Result<Counted, Error> {
    let mut warning = None;
    let (graph, name) = match supplied {
        SuppliedGraph::Built(graph) => (graph, format!("random graph {position}")),
        SuppliedGraph::Unparsed(part, reader) => {
            let graph = Reader::clone(&reader).threads(context.threads).read_part(&part)?;
            let name = printable(part.name());
            let first_warning = graph.remarks().iter().find(|remark| remark.is_warning());
            warning = first_warning
                .map(|remark| message!("{name}: {text}", name = name.clone(), text = remark.message()));
            (Arc::new(graph), name)
        }
    };
    let rows_by_size = count_after_aligning(prepared, report, &graph, context).map_err(|error| {
        Error::new(error.kind(), message!("{name}: {cause}", name, cause = error.message()))
    })?;
    let mut named_labels = prepared.named_labels();
    let lacks_named_vertex = named_labels.any(|label| graph.inner.labels().find(&label).is_none());
    Ok(Counted { rows_by_size, warning, lacks_named_vertex })
}

fn count_after_aligning(
    prepared: &PreparedQuestion,
    report: Report,
    supplied: &Graph,
    context: RunContext,
) -> Result<Vec<CountRows>, Error> {
    let real = prepared.graph;
    let directed = prepared.query.directed;
    reject_if(
        directed && supplied.arc_count().is_none(),
        message!("it has no directions, which the question needs"),
    )?;
    let mut graph = supplied.view(directed, context)?;
    let recolored;
    if real.has_colors() || graph.has_colors() {
        recolored = with_colors_of(real, graph, context)?;
        graph = &recolored;
    }
    match prepared.for_other_graph(graph) {
        Some(rebound) => rebound.count_rows(report, graph, context).map_err(Error::from_engine_failure),
        // An edge list does not show isolated vertices. So a graph that lacks the question's vertex has no counts.
        None => Ok(Vec::new()),
    }
}

/// Returns a copy of `supplied` with the palette of `real`. Fails if `real` has vertex colours and lacks a vertex of
/// `supplied`, or has edge colours and lacks an edge colour of `supplied`. Colours of any other kind are dropped.
fn with_colors_of(
    real: &graph::Graph,
    supplied: &graph::Graph,
    context: RunContext,
) -> Result<graph::Graph, Error> {
    let palette = Arc::clone(&real.colors().palette);
    let mut colors = Colors { palette, ..Colors::default() };
    if colors.palette.vertices.is_some() {
        colors.vertices = supplied
            .vertices()
            .map(|vertex| color_by_label(real, supplied, vertex))
            .collect::<Result<_, _>>()?;
    }
    let mut copy = supplied
        .rewired(supplied.pairs().collect(), supplied.directions().is_some(), context)
        .map_err(Error::from_run_error)?;
    if let Some(real_names) = &colors.palette.edges {
        let renumbered = renumber_edge_colors(real_names, supplied)?;
        let real_color = |[u, v]: [u32; 2]| ([u, v], renumbered[usize::from(supplied.edge_color(u, v))]);
        colors.entries = copy.entry_colors_from_pairs(supplied.pairs().map(real_color));
    }
    copy.set_colors(colors);
    Ok(copy)
}

/// Returns the colour that `real` has for the label of `vertex`, a vertex of `supplied`.
fn color_by_label(real: &graph::Graph, supplied: &graph::Graph, vertex: u32) -> Result<Color, Error> {
    let label = supplied.labels().get(vertex);
    let Some(real_vertex) = real.labels().find(&label) else {
        let reason = message!(
            "its vertex {label} is not in the real graph, and so has no colour",
            label = quoted(&*label)
        );
        return Err(Error::new(ErrorKind::Input, reason));
    };
    Ok(real.vertex_color(real_vertex))
}

/// Returns the position in the sorted `real_names` of each edge colour of `supplied`.
fn renumber_edge_colors(real_names: &[String], supplied: &graph::Graph) -> Result<Vec<Color>, Error> {
    let names = supplied.colors().palette.edges.as_deref();
    reject_if(
        names.is_none() && supplied.edge_count() > 0,
        message!("its edges have no colours, but the real graph's have"),
    )?;
    let renumber = |name: &String| match real_names.binary_search(name) {
        Ok(position) => Ok(position as Color),
        Err(_) => Err(Error::new(
            ErrorKind::Input,
            message!("it has the edge colour {name}, which the real graph lacks", name = quoted(name)),
        )),
    };
    names.unwrap_or_default().iter().map(renumber).collect()
}
