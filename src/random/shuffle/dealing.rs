//! Dealing a graph's colours out anew, every way being as likely.

use fastrand::Rng;

use crate::diagnostic::RunError;
use crate::graph::{Color, Colors, Graph};
use crate::run::RunContext;

/// The same graph with the colours of its edges or arcs in another order, and those of the vertices of each side.
pub fn dealt(graph: &Graph, random: &mut Rng, context: RunContext) -> Result<Graph, RunError> {
    let mut dealt = graph.rewired(graph.pairs().collect(), graph.directions().is_some(), context)?;
    let mut colors: Colors = graph.colors().clone();
    for is_second in [false, true].into_iter().filter(|_| colors.palette.vertices.is_some()) {
        let side = || graph.vertices().filter(move |&vertex| graph.is_second(vertex) == is_second);
        let deck = mixed(side().map(|vertex| graph.color(vertex)).collect(), random);
        side().zip(deck).for_each(|(vertex, color)| colors.vertices[vertex as usize] = color);
    }
    if colors.palette.edges.is_some() {
        let deck = mixed(graph.pairs().map(|[u, v]| graph.edge_color(u, v)).collect(), random);
        colors.entries = graph.spread(graph.pairs().zip(deck));
    }
    dealt.set_colors(colors);
    Ok(dealt)
}

/// Fisher and Yates's shuffle, in draws that are the same on every machine.
fn mixed(mut deck: Vec<Color>, random: &mut Rng) -> Vec<Color> {
    (1..deck.len()).for_each(|nth| deck.swap(nth, random.u32(..=nth as u32) as usize));
    deck
}
