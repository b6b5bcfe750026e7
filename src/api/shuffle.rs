//! Shuffling a [`Graph`]: drawing a random graph from a null model that preserves some of its properties.
//!
//! The algorithms are in `random`. They swap edges in a Markov chain, whose length a *pilot* run measures for each
//! graph. This file has the public methods. The graph caches the pilot's result.

use super::error::{Error, reject_if};
use super::graph::Graph;
use crate::diagnostic::message;
use crate::random::{Null, NullModel};
use crate::run::RunContext;

/// Fails if the null model `null` does not suit a graph with or without colours and groups.
pub fn check_null_model(null: Null, has_colors: bool, has_groups: bool) -> Result<(), Error> {
    reject_if(
        null == Null::Colors && !has_colors,
        message!(
            "{--null colors} deals out the colours anew, so it needs {--vertex-colors} or {--edge-colors}"
        ),
    )?;
    reject_if(
        null == Null::Colors && has_groups,
        message!("{--groups} restricts where edges move, and {--null colors} moves none"),
    )
}

impl Graph {
    /// Returns a graph drawn from the simple graphs in which each vertex has the same degree as in this one. The draw
    /// is close to uniform, unless the [shuffle warnings](Graph::shuffle_warnings) say that the shuffles hardly move.
    ///
    /// In a directed graph, each vertex keeps its numbers of incoming arcs, outgoing arcs and mutual pairs. Colours,
    /// [groups](Graph::with_groups) and the sides of a bipartite graph are preserved too. The same `seed` always gives the same graph.
    ///
    /// # Errors
    ///
    /// Fails if the shuffle does not fit in memory.
    ///
    /// # Examples
    ///
    /// ```
    /// // No other graph has the degrees of a star.
    /// let star = graphlets::Graph::from_edges([(0, 1), (0, 2), (0, 3)])?;
    /// assert!(star.shuffled(7)?.edges().eq(star.edges()));
    /// # Ok::<(), graphlets::Error>(())
    /// ```
    pub fn shuffled(&self, seed: u64) -> Result<Self, Error> {
        self.shuffled_by(Null::Edges, seed)
    }

    /// Returns a random graph from the null model `null`. [`Graph::shuffled`] is the case [`Null::Edges`].
    ///
    /// # Errors
    ///
    /// Fails with [`Null::Colors`] if the graph has no colours or has groups, and with any model if the shuffle does not fit in memory.
    pub fn shuffled_by(&self, null: Null, seed: u64) -> Result<Self, Error> {
        check_null_model(null, self.inner.has_colors(), self.inner.groups().is_some())?;
        let directed = self.arc_count().is_some();
        let model = self.null_model(directed, null, RunContext::SERIAL)?;
        // A seed stands for a sequence of independent shuffles. This is the first.
        let shuffle_index = 0;
        let shuffled = model.shuffler().shuffle(seed, shuffle_index, RunContext::SERIAL);
        Ok(Self::new(shuffled.map_err(Error::from_run_error)?, None))
    }

    /// Sets up the null model `null` for this graph. The model preserves directions only if `directed` is set.
    pub(super) fn null_model(
        &self,
        directed: bool,
        null: Null,
        context: RunContext,
    ) -> Result<NullModel<'_>, Error> {
        let pilots = &self.pilots[usize::from(directed)];
        NullModel::new(self.view(directed, context)?, (directed, null), pilots, context)
            .map_err(Error::from_run_error)
    }
}
