//! `graphlets shuffle`: one random graph with the same degrees.

use anyhow::Result;

use super::args::{OutputArgs, ShuffleArgs};
use super::input::Input;
use super::messages::Messages;
use super::usage::refuse;
use crate::api::{NOTHING_TO_DEAL, Null};
use crate::output::edge_list;

pub fn run(args: ShuffleArgs) -> Result<()> {
    let (input, messages) = (Input::of_one("shuffle", args.file, args.input), Messages { quiet: args.quiet });
    if args.null == Null::Colors && input.colors == [false; 2] {
        refuse("shuffle", NOTHING_TO_DEAL);
    }
    let outputs = OutputArgs { output: args.output, plot: None }.open(&input.files())?;
    let real = input.read(messages)?;
    input.warn(&real.shuffle_remarks(args.null), messages)?;
    let shuffled = real.shuffled_by(args.null, args.seed)?;
    drop(real);
    let graph = &shuffled.graph;
    let lone = graph.vertex_count() - graph.vertices().filter(|&vertex| graph.degree(vertex) > 0).count();
    if lone > 0 {
        messages
            .note(&format!("an edge list has no row for a vertex without edges, of which there are {lone}"));
    }
    let _ = outputs.target.write(&edge_list(&shuffled)?);
    outputs.finish()
}
