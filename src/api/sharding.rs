//! What the shards of one run must have in common.

use std::collections::BTreeSet;
use std::hash::Hasher;

use twox_hash::XxHash64;

use super::graph::Graph;
use super::manner::{Manner, Shuffling};
use super::question::{Question, Report};
use crate::enumerate::Kind;
use crate::graph::Color;
use crate::numeric::{Arithmetic, CompactSort, MODULUS};
use crate::run::Shard;
use crate::shape::{MAX_SHAPE_VERTICES, Template};

/// The graphlets of a size are fewer than the maps of its star times this: there are no more shapes of ten edges.
const SHAPES: u128 = 1 << 16;

impl Question {
    /// Has its shard give a piece that only `merge` makes sense of.
    pub(crate) fn partial(self, is_partial: bool) -> Self {
        Self { is_partial, ..self }
    }

    /// What the numbers of such a piece are. Residues need every count to be below their modulus.
    pub(crate) fn arithmetic(&self, report: Report, graph: &Graph) -> Option<Arithmetic> {
        let has_residues = || {
            let (graph, leaves) = (&graph.graph, (*self.sizes.end()).min(128) as u32);
            let stars = graph.vertices().map(|vertex| {
                (graph.degree(vertex) as u128)
                    .saturating_pow(leaves - u32::from(self.kind == Kind::Vertex && leaves > 0))
            });
            let is_small =
                leaves <= MAX_SHAPE_VERTICES as u32 && stars.fold(0, u128::saturating_add) < MODULUS / SHAPES;
            matches!(report, Report::Counts | Report::Census) && is_small
        };
        (self.is_partial && self.shard != Shard::WHOLE)
            .then(|| if has_residues() { Arithmetic::Residues } else { Arithmetic::Exact })
    }

    /// Whatever decides the numbers in its `report`, the shard aside, as one word. A vertex is named by
    /// its place among the labels, which keeps users' text out of the word.
    pub(crate) fn identity(&self, report: Report, graph: &Graph) -> String {
        let (kind, smallest, largest) = (self.kind, self.sizes.start(), self.sizes.end());
        let smallest = if matches!(report, Report::Orbits | Report::EdgeOrbits) { &2 } else { smallest };
        let vertex = self.containing.as_ref().and_then(|label| graph.graph.labels().find(label));
        let containing = vertex.map(|vertex| format!(":containing-{vertex}")).unwrap_or_default();
        let directed = if self.directed { ":directed" } else { "" };
        let spelled = |template: Template| {
            let mut colors =
                template.colors_in(&graph.graph.colors().palette).unwrap_or(vec![([0; 2], Color::MAX)]);
            colors.compact_sort();
            format!(
                ":{}{}",
                template.shape,
                String::from_iter(colors.iter().map(|([u, v], color)| format!("+{u}-{v}.{color}")))
            )
        };
        let shapes = String::from_iter(BTreeSet::from_iter(
            self.templates(report).into_iter().flatten().flatten().map(spelled),
        ));
        let cliques =
            if *largest > MAX_SHAPE_VERTICES && self.counts_cliques(report) { ":cliques" } else { "" };
        format!("{kind:?}:{smallest}..{largest}:{report:?}{containing}{directed}{cliques}").to_lowercase()
            + &shapes
            + &self.pattern_identity().unwrap_or_default()
            + &self.chance_identity()
    }

    fn chance_identity(&self) -> String {
        let seed = self.seed;
        match self.manner() {
            Manner::Shuffled(Shuffling { count, null, fdr }) => {
                let fdr = fdr.map(|rate| format!(":fdr-{rate}")).unwrap_or_default();
                format!(":shuffles-{count}:{null:?}:seed-{seed}{fdr}").to_lowercase()
            }
            Manner::Estimated(Some(draws)) => format!(":draws-{draws}:seed-{seed}"),
            _ => String::new(),
        }
    }

    /// What its identity says of its pattern: a hash, which keeps users' text out of it.
    fn pattern_identity(&self) -> Option<String> {
        let mut hasher = XxHash64::with_seed(0);
        self.pattern.as_ref()?;
        for pattern in self.patterns().ok()? {
            let terms = Vec::from_iter(pattern.terms.terms.iter().map(|term| pattern.terms.spell(term)));
            hasher.write(
                format!("{:?} {terms:?} {}\n", pattern.terms.names, pattern.meaning.induced).as_bytes(),
            );
        }
        Some(format!(":pattern-{:016x}", hasher.finish()))
    }
}
