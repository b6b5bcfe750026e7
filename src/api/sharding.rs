//! What the shards of one job must agree on, so that `graphlets merge` can add up their results.
//!
//! A *shard* is one of N parts of a job, and may run on a machine of its own. A *partial* is a shard's intermediate
//! result, saved only for `merge`. Each shard derives two things from the question and the graph alone:
//!
//! - The arithmetic of a partial. Counting formulas subtract and divide, so one shard's part of a count can be negative
//!   or fractional. Modulo a prime it is always defined, and the residues of all shards add up to the true count if
//!   that is below the prime, which is `MODULUS` = 2^89 - 1.
//! - The question's *fingerprint*, which is saved with the result. `merge` refuses files whose fingerprints differ.

use std::collections::BTreeSet;
use std::hash::Hasher;

use twox_hash::XxHash64;

use super::graph::Graph;
use super::mode::{AnswerMode, RandomSource};
use super::question::{Question, Report};
use crate::enumerate::Kind;
use crate::graph::{Color, Palette};
use crate::numeric::{Arithmetic, CompactSort, MODULUS};
use crate::run::Shard;
use crate::shape::{MAX_SHAPE_VERTICES, ShapeTemplate};

/// An upper bound on the number of connected graphs, up to isomorphism, with a given number of edges up to
/// `MAX_SHAPE_VERTICES`.
const SHAPE_COUNT_BOUND: u128 = 1 << 16;

impl Question {
    /// Sets whether the answer is a partial.
    pub(crate) fn partial(self, is_partial: bool) -> Self {
        Self { is_partial, ..self }
    }

    /// Returns whether the numbers in the partial are residues modulo `MODULUS` or exact. Returns `None` if the answer
    /// is not a partial, or if there is only one shard.
    pub(crate) fn partial_arithmetic(&self, report: Report, graph: &Graph) -> Option<Arithmetic> {
        if !self.is_partial || self.shard == Shard::WHOLE {
            return None;
        }
        let can_use_residues = matches!(report, Report::Counts | Report::Census)
            && !self.disconnected
            && self.counts_stay_below_modulus(graph);
        Some(if can_use_residues { Arithmetic::Residues } else { Arithmetic::Exact })
    }

    /// Returns whether the degrees of `graph` prove that every count is below `MODULUS`.
    ///
    /// A graphlet of size k is determined by a connected subgraph with e edges: a spanning tree with e = k - 1 if k
    /// counts vertices, or else the graphlet itself with e = k. No connected graph with e edges has more homomorphisms
    /// into `graph` than the star with e leaves, which has the sum of degree^e over all vertices. So that sum times
    /// `SHAPE_COUNT_BOUND` bounds the number of graphlets.
    fn counts_stay_below_modulus(&self, graph: &Graph) -> bool {
        let k = *self.sizes.end();
        if k > MAX_SHAPE_VERTICES {
            return false;
        }
        let leaves = if self.kind == Kind::Vertex { k.saturating_sub(1) } else { k };
        let graph = &graph.inner;
        let star_homomorphisms = graph
            .vertices()
            .map(|vertex| (graph.degree(vertex) as u128).saturating_pow(leaves as u32))
            .fold(0, u128::saturating_add);
        star_homomorphisms < MODULUS / SHAPE_COUNT_BOUND
    }

    /// Returns the fingerprint: one word that encodes every setting which affects the numbers in `report`, except for
    /// the shard. An example is `vertex:3..4:census:containing-17:directed:shuffles-100:edges:seed-0`.
    ///
    /// The word contains no text from the user: vertices and colours appear as indices, and a pattern as a hash. It is
    /// written to saved files, so its format must not change. That includes the `Debug` names of the enums in it.
    pub(crate) fn fingerprint(&self, report: Report, graph: &Graph) -> String {
        // Tables of orbits cover all sizes up to the largest, however the range was written.
        let is_orbit_table = matches!(report, Report::Orbits | Report::EdgeOrbits);
        let smallest = if is_orbit_table { 2 } else { *self.sizes.start() };
        let largest = *self.sizes.end();
        let mut fingerprint = format!("{:?}:{smallest}..{largest}:{report:?}", self.kind).to_lowercase();

        if let Some(vertex) = self.containing.as_ref().and_then(|label| graph.inner.labels().find(label)) {
            fingerprint += &format!(":containing-{vertex}");
        }
        if self.directed {
            fingerprint += ":directed";
        }
        if self.disconnected {
            fingerprint += ":disconnected";
        }
        // A template is a parsed `--shape`. Cliques of this size have none, so the list of shapes below would not show
        // them.
        if largest > MAX_SHAPE_VERTICES && self.is_exact_clique_count(report) {
            fingerprint += ":cliques";
        }
        // The set makes the order and any repetition of the selected shapes irrelevant.
        let templates = self.selected_templates(report).unwrap_or_default().unwrap_or_default();
        let palette = &graph.inner.colors().palette;
        let shapes =
            BTreeSet::from_iter(templates.iter().map(|template| shape_fingerprint(template, palette)));
        fingerprint.extend(shapes);
        if let Ok(Some([first, second])) = self.vertices_between() {
            fingerprint += &format!(":between-{first}-{second}");
        }

        fingerprint + &self.pattern_fingerprint().unwrap_or_default() + &self.random_fingerprint(graph)
    }

    /// Returns the part of the fingerprint for the pattern, which is a hash of its names and terms at each size.
    /// Returns `None` if there is no valid pattern.
    fn pattern_fingerprint(&self) -> Option<String> {
        let mut hasher = XxHash64::with_seed(0);
        for pattern in self.pattern.as_ref()?.conditions(self.directed).ok()? {
            let terms =
                Vec::from_iter(pattern.terms.terms.iter().map(|term| pattern.terms.format_term(term)));
            let line = format!("{:?} {terms:?} {}\n", pattern.terms.names, pattern.semantics.induced);
            hasher.write(line.as_bytes());
        }
        Some(format!(":pattern-{:016x}", hasher.finish()))
    }

    /// Returns the part of the fingerprint for random graphs or an estimate. Supplied graphs are not in it, but in the
    /// hash of how the job was divided.
    fn random_fingerprint(&self, graph: &Graph) -> String {
        let seed = self.seed;
        match self.mode() {
            AnswerMode::Compared { source, fdr } => {
                let fdr = fdr.map(|rate| format!(":fdr-{rate}")).unwrap_or_default();
                let RandomSource::Shuffles { count, null } = source else { return format!(":against{fdr}") };
                let groups = graph.inner.groups().map(|groups| {
                    let bytes = Vec::from_iter(groups.by_vertex.iter().flat_map(|group| group.to_le_bytes()));
                    format!(":groups-{:016x}", XxHash64::oneshot(0, &bytes))
                });
                format!(":shuffles-{count}:{null:?}:seed-{seed}{fdr}{}", groups.unwrap_or_default())
                    .to_lowercase()
            }
            AnswerMode::Estimated { draws: Some(draws) } => format!(":draws-{draws}:seed-{seed}"),
            // An exact answer does not depend on the seed, and the other modes cannot be split into shards.
            _ => String::new(),
        }
    }
}

/// Returns the part of the fingerprint for one selected shape: a colon, its graph6 or digraph6 string, and `+u-v.c` for
/// each edge `u-v` that must have colour `c` of `palette`. For a coloured vertex, `u` and `v` are equal.
fn shape_fingerprint(template: &ShapeTemplate, palette: &Palette) -> String {
    // A shape with a colour that the graph lacks selects nothing, whichever colour that is. `colors_in` fails for it.
    let unknown_color = ([0, 0], Color::MAX);
    let mut colors = template.colors_in(palette).unwrap_or(vec![unknown_color]);
    colors.compact_sort();
    let colors = String::from_iter(colors.iter().map(|([u, v], color)| format!("+{u}-{v}.{color}")));
    format!(":{}{colors}", template.shape)
}
