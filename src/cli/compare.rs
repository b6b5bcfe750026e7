//! `graphlets compare`: prints the distance between each two graphs.
//!
//! Each graph is reduced to its *signature*, the numbers that the chosen distance needs, so that only a few graphs are
//! in memory at once.

use anyhow::Result;

use super::args::CompareArgs;
use super::batch::{BatchGraph, BatchRunner};
use super::console::Console;
use super::input::{Input, SetIfGiven};
use super::usage::usage_error;
use crate::api::{Comparison, Graph};
use crate::output::{TableOutput, write_distances};

pub fn run(args: CompareArgs) -> Result<()> {
    let directed = args.input.directed;
    let mut input = Input::new("compare", args.graphs, args.input);
    input.set_groups("compare", args.groups.as_deref());
    let comparison = Comparison::new(args.by)
        .directed(directed)
        .set_if_given(args.k.map(usize::from), Comparison::size)
        .set_if_given(args.shuffles, Comparison::shuffles)
        .set_if_given(args.null, Comparison::null)
        .set_if_given(args.seed, Comparison::seed)
        .set_if_given(args.groups, |comparison, _| comparison.expecting_groups())
        .set_if_given(input.random_graphs("compare", args.against), Comparison::against)
        .set_if_given(args.threads.map(usize::from), Comparison::threads)
        .expecting_colors(input.colors);
    comparison.check().unwrap_or_else(|error| usage_error("compare", &error.to_string()));
    args.output.check("compare");
    let outputs = args.output.open(&input.files())?;

    let mut signatures = Vec::new();
    let named_signature = |BatchGraph { name, graph, threads, .. }: BatchGraph| {
        Ok((name.to_owned(), comparison.clone().threads(threads).signature(graph)?))
    };
    let runner = BatchRunner { input: &input, threads: args.threads, console: Console { quiet: args.quiet } };
    let warnings = |graph: &Graph, threads| comparison.clone().threads(threads).remarks(graph);
    // The signatures arrive in input order.
    runner.for_each(warnings, named_signature, |signature| {
        signatures.push(signature);
        Ok(())
    })?;

    let distances = comparison.distances(signatures)?;
    // `finish` reports a failed write.
    let _ = write_distances(&distances, TableOutput::plain(args.output_format, &outputs.target));
    outputs.draw(|| distances.to_svg());
    outputs.finish()
}
