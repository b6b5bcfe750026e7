//! `graphlets shuffle`: one random graph with the same degrees.

use anyhow::Result;

use super::args::{OutputArgs, ShuffleArgs};
use super::job::Input;
use super::messages::Messages;
use crate::output::edge_list;

pub fn run(args: ShuffleArgs) -> Result<()> {
    let (input, messages) = (Input::new("shuffle", args.input), Messages { quiet: args.quiet });
    let outputs = OutputArgs { output: args.output, plot: None }.open(&[input.path.as_deref()])?;
    let real = input.read(messages)?;
    input.warn(&real.shuffle_warnings(), messages)?;
    let shuffled = real.shuffled(args.seed)?;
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
