//! Shuffling a graph, and what speaks against it.

use super::error::{Error, ErrorKind};
use super::graph::Graph;
use crate::diagnostic::RunError;
use crate::graph;
use crate::input::{Format, Remark, Severity, Topic};
use crate::random::{Mixing, Model, Null};
use crate::run::RunContext;

pub const NOTHING_TO_DEAL: &str =
    "--null colors deals out the colours anew, so it needs --vertex-colors or --edge-colors";

const SIDES_LOST: &str = "the graph has cycles but no odd one, as a network with two sides has, and the shuffles mix those; if it is one, pass --sides auto, or --bipartite if the first ends are one side";
const FROZEN: &str = "the shuffles cannot move: the degrees, directions and colours seem to leave no other graph, so chance will look like the graph itself; take fewer colours, or --null colors";
const SLOW: &str = "the shuffles move so slowly that a long trial did not forget the graph, so chance may look too much like it; take fewer colours, or --null colors";
const NO_DEAL: &str =
    "the shuffles cannot move: dealing out these colours anew changes nothing; take --null edges";

/// Whether shuffles have no odd cycle either is told from up to this many, which have about this many edges in all.
const TRIALS: [usize; 2] = [40, 20_000];

impl Graph {
    /// A graph drawn uniformly from the simple ones in which each vertex has the same degree; with
    /// directions, the same numbers of arcs in, arcs out and mutual pairs. Two sides and colours are kept. A `seed` always gives the same.
    ///
    /// ```
    /// let star = graphlets::Graph::from_edges([(0, 1), (0, 2), (0, 3)])?;
    /// assert!(star.shuffled(7)?.edges().eq(star.edges()));
    /// # Ok::<(), graphlets::Error>(())
    /// ```
    pub fn shuffled(&self, seed: u64) -> Result<Self, Error> {
        self.shuffled_by(Null::Edges, seed)
    }

    /// The same with a choice of what moves. [`Null::Colors`] fails for a graph without colours, and [`Null::Triads`] if it cannot
    /// reach the counts.
    pub fn shuffled_by(&self, null: Null, seed: u64) -> Result<Self, Error> {
        if null == Null::Colors && !self.graph.has_colors() {
            return Err(Error::new(ErrorKind::Usage, NOTHING_TO_DEAL));
        }
        let model = self.model(self.arc_count().is_some(), null, RunContext::SERIAL)?;
        Ok(Self::new(
            model.shuffler().shuffle(seed, 0, RunContext::SERIAL).map_err(Error::from_run_error)?,
            None,
        ))
    }

    /// What speaks against [shuffling](Graph::shuffled_by) it as it was read, in words for a person.
    pub fn shuffle_warnings(&self, null: Null) -> Vec<String> {
        self.shuffle_remarks(null).iter().map(|remark| remark.text().into()).collect()
    }

    /// The same, each with its topic.
    pub fn shuffle_remarks(&self, null: Null) -> Vec<Remark> {
        self.doubts(self.arc_count().is_some(), null)
    }

    /// Its random likes for a question that is `directed` or not. The pilot runs only once.
    pub(super) fn model(&self, directed: bool, null: Null, context: RunContext) -> Result<Model<'_>, Error> {
        let known = Some(&self.chain_lengths[usize::from(directed)]).filter(|_| null != Null::Colors);
        let length = known.and_then(|known| known.get().copied());
        let model = Model::new(self.as_asked(directed, context)?, (directed, null), length, context)
            .map_err(Error::from_run_error)?;
        known.inspect(|known| _ = known.set(model.length));
        Ok(model)
    }

    pub(super) fn doubts(&self, directed: bool, null: Null) -> Vec<Remark> {
        let Ok(model) = self.model(directed, null, RunContext::SERIAL) else { return Vec::new() };
        let (graph, mixing) = (model.graph, model.length.mixing);
        let are_ends_apart = self.provenance.as_ref().is_some_and(|read| {
            read.merged.are_ends_apart
                && matches!(read.format, Format::EdgeList | Format::Sif | Format::AdjacencyLists)
        });
        let palette = &graph.colors().palette;
        let is_one_deal = || {
            let is_one = |colors: Vec<graph::Color>| colors.windows(2).all(|pair| pair[0] == pair[1]);
            let side =
                |is_second| graph.vertices().filter(move |&vertex| graph.is_second(vertex) == is_second);
            [false, true]
                .into_iter()
                .all(|is_second| is_one(side(is_second).map(|vertex| graph.color(vertex)).collect()))
                && is_one(graph.pairs().map(|[u, v]| graph.edge_color(u, v)).collect())
        };
        let moves_across = null != Null::Colors || palette.vertices.is_some();
        let mut doubts = Vec::new();
        if moves_across && are_sides_lost(&model, (directed, null)) == Ok(true) {
            let severity = if are_ends_apart && !directed { Severity::Warning } else { Severity::Caution };
            doubts.push(Remark::new(severity, Topic::Sides, SIDES_LOST));
        }
        match mixing {
            Mixing::Frozen if graph.has_colors() => {
                doubts.push(Remark::new(Severity::Warning, Topic::Other, FROZEN))
            }
            Mixing::Slow => doubts.push(Remark::new(Severity::Caution, Topic::Other, SLOW)),
            _ => {}
        }
        if null == Null::Colors && graph.has_colors() && is_one_deal() {
            doubts.push(Remark::new(Severity::Warning, Topic::Other, NO_DEAL));
        }
        doubts
    }
}

/// Whether a graph has cycles and could have two sides, though hardly any of its shuffles could.
fn are_sides_lost(model: &Model, (directed, null): (bool, Null)) -> Result<bool, RunError> {
    let (graph, context) = (model.graph, RunContext::SERIAL);
    if graph.has_sides() || !graph.two_coloring().is_ok_and(|coloring| coloring.has_cycles) {
        return Ok(false);
    }
    // Colours that tell the sides hold the edges apart, but are themselves dealt across.
    let bare =
        (null == Null::Colors).then(|| graph.rewired(graph.pairs().collect(), false, context)).transpose()?;
    let trial = match &bare {
        Some(bare) => Model::new(bare, (false, Null::Edges), None, context)?,
        None => Model::new(graph, (directed, Null::Edges), Some(model.length), context)?,
    };
    let (mut shuffler, trials, mut even) =
        (trial.shuffler(), (TRIALS[1] / graph.edge_count()).clamp(1, TRIALS[0]), 0);
    for nth in 0..trials {
        even += usize::from(shuffler.shuffle(0, nth as u64, context)?.two_coloring().is_ok());
    }
    Ok(20 * even <= trials)
}
