//! `graphlets compare`: the distance between each two graphs.

use anyhow::Result;

use super::args::CompareArgs;
use super::input::Input;
use super::many::{Many, Subject};
use super::messages::Messages;
use super::usage::refuse;
use crate::api::{Comparison, Distances};
use crate::output::{Page, write_distances};

pub fn run(args: CompareArgs) -> Result<()> {
    let mut comparison = Comparison::new(args.by).directed(args.input.directed);
    let input = Input::new("compare", args.graphs, args.input);
    comparison = args.k.into_iter().map(usize::from).fold(comparison, Comparison::size);
    comparison = args.shuffles.into_iter().fold(comparison, Comparison::shuffles);
    comparison = args.null.into_iter().fold(comparison, Comparison::null);
    comparison = args.seed.into_iter().fold(comparison, Comparison::seed).with_colors(input.colors);
    comparison.check().unwrap_or_else(|error| refuse("compare", &error.to_string()));
    args.output.check("compare");
    let (outputs, mut signatures) = (args.output.open(&input.files())?, Vec::new());
    let signature = |Subject { name, graph, threads, .. }: Subject| {
        Ok((name.to_owned(), comparison.clone().threads(threads).signature(graph)?))
    };
    let many = Many { input: &input, threads: args.threads, messages: Messages { quiet: args.quiet } };
    many.for_each(comparison.profile(), signature, |signature| {
        signatures.push(signature);
        Ok(())
    })?;
    let distances = Distances::between(signatures)?;
    let _ = write_distances(&distances, Page::plain(args.output_format, &outputs.target));
    outputs.draw(|| distances.to_svg());
    outputs.finish()
}
