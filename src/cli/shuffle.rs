//! `graphlets shuffle`: prints one random graph from the null model of the input, as an edge list. The *null model*
//! (`--null`) says what stays fixed: the degrees (`edges`), the degrees and the counts of three-vertex shapes
//! (`triads`), or everything but the colours (`colors`).

use anyhow::Result;

use super::args::{OutputArgs, ShuffleArgs};
use super::console::Console;
use super::input::Input;
use super::usage::usage_error;
use crate::api::check_null_model;
use crate::output::edge_list;

pub fn run(args: ShuffleArgs) -> Result<()> {
    let mut input = Input::single("shuffle", args.file, args.input);
    input.set_groups("shuffle", args.groups.as_deref());
    let console = Console { quiet: args.quiet };
    check_null_model(args.null, input.colors.contains(&true), args.groups.is_some())
        .unwrap_or_else(|error| usage_error("shuffle", &error.to_string()));
    let outputs = OutputArgs { output: args.output, plot: None }.open(&input.files())?;
    let original = input.read(console)?;
    input.warn(&original.shuffle_remarks(args.null), console)?;
    let shuffled = original.shuffled_by(args.null, args.seed)?;
    // The text of the edge list needs the memory.
    drop(original);
    let graph = &shuffled.inner;
    // `vertex_count` includes the vertices that a file only declares, which `vertices` omits.
    let isolated = graph.vertex_count() - graph.vertices().filter(|&vertex| graph.degree(vertex) > 0).count();
    if isolated > 0 {
        console.note(&format!(
            "an edge list has no row for a vertex without edges, of which there are {isolated}"
        ));
    }
    // `finish` reports a failed write.
    let _ = outputs.target.write(&edge_list(&shuffled)?);
    outputs.finish()
}
