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
use crate::api::{Comparison, Distances};
use crate::output::{TableOutput, write_distances};

pub fn run(args: CompareArgs) -> Result<()> {
    let directed = args.input.directed;
    let input = Input::new("compare", args.graphs, args.input);
    let comparison = Comparison::new(args.by)
        .directed(directed)
        .set_if_given(args.k.map(usize::from), Comparison::size)
        .set_if_given(args.shuffles, Comparison::shuffles)
        .set_if_given(args.null, Comparison::null)
        .set_if_given(args.seed, Comparison::seed)
        .expecting_colors(input.colors);
    comparison.check().unwrap_or_else(|error| usage_error("compare", &error.to_string()));
    args.output.check("compare");
    let outputs = args.output.open(&input.files())?;

    let mut signatures = Vec::new();
    let named_signature = |BatchGraph { name, graph, threads, .. }: BatchGraph| {
        Ok((name.to_owned(), comparison.clone().threads(threads).signature(graph)?))
    };
    let runner = BatchRunner { input: &input, threads: args.threads, console: Console { quiet: args.quiet } };
    // The signatures arrive in input order. `profile_question` is `Some` only for `--by profile`, and serves only to
    // collect the warnings about each graph.
    runner.for_each(comparison.profile_question(), named_signature, |signature| {
        signatures.push(signature);
        Ok(())
    })?;

    let distances = Distances::between(signatures)?;
    // `finish` reports a failed write.
    let _ = write_distances(&distances, TableOutput::plain(args.output_format, &outputs.target));
    outputs.draw(|| distances.to_svg());
    outputs.finish()
}
