//! [`Distances`], the pairwise distances between graphs, computed from their [signatures](Signature).
//!
//! A signature is a list of numbers that summarises a graph's small subgraphs. Under most measures, all signatures have
//! the same coordinates. A *profile* has one z-score for each *shape* (isomorphism class) that was seen in its graph or
//! in that graph's random shuffles, so profiles are first aligned on the union of their shapes.

use std::collections::BTreeMap;

use super::error::{Error, reject_if};
use super::signature::{Measure, NamedShape, Signature, Summary};
use crate::diagnostic::message;
use crate::memory::require_memory;
use crate::run::{RunContext, available_cores};

/// The distance between each pair of graphs in a list. See [`Comparison`](crate::Comparison) for an example.
#[derive(Clone, Debug)]
pub struct Distances {
    pub(crate) measure: Measure,
    names: Vec<String>,
    /// One summary for each of `names`, all with the same coordinates.
    summaries: Vec<Summary>,
    /// For NetEmd, which is costly: the distances from each graph to all graphs before it. Empty for the other measures,
    /// whose distances are computed on demand.
    lower_triangle: Vec<Vec<f64>>,
    /// For profiles, the shape of each coordinate. Empty for the other measures.
    pub(crate) shapes: Vec<NamedShape>,
}

impl Distances {
    /// Creates the distances between graphs, each given by a name and its [signature](crate::Comparison::signature).
    ///
    /// # Errors
    ///
    /// Fails if the signatures were computed with different measures.
    pub fn between(graphs: Vec<(String, Signature)>) -> Result<Self, Error> {
        Self::new(graphs, RunContext { threads: available_cores(), ..RunContext::SERIAL })
    }

    pub(super) fn new(graphs: Vec<(String, Signature)>, context: RunContext) -> Result<Self, Error> {
        let measure = graphs.first().map(|(_, signature)| signature.measure).unwrap_or_default();
        reject_if(
            graphs.iter().any(|(_, signature)| !signature.is_comparable_with(&graphs[0].1)),
            message!("these signatures are of different measures"),
        )?;

        // The union of the shapes of all signatures, sorted.
        let sort_key = |(shape, color_names): &NamedShape| (shape.sort_key(), color_names.clone());
        let all_shapes = graphs.iter().flat_map(|(_, signature)| &signature.shapes);
        let shapes_by_key = BTreeMap::from_iter(all_shapes.map(|shape| (sort_key(shape), shape.clone())));
        let (sorted_keys, shapes): (Vec<_>, Vec<_>) = shapes_by_key.into_iter().unzip();

        let align = |signature: Signature| match signature.summary {
            Summary::Vector(z_scores) if measure == Measure::Profile => {
                // A shape that this profile lacks keeps the z-score 0.
                let mut vector = vec![0.0; sorted_keys.len()];
                for (key, z) in signature.shapes.iter().map(sort_key).zip(z_scores) {
                    vector[sorted_keys.partition_point(|other| *other < key)] = z;
                }
                Summary::Vector(vector)
            }
            summary => summary,
        };
        let (names, summaries): (_, Vec<_>) =
            graphs.into_iter().map(|(name, signature)| (name, align(signature))).unzip();

        let mut lower_triangle = Vec::new();
        if measure == Measure::NetEmd {
            let row = |index: usize| {
                let earlier = summaries[..index].iter().take_while(|_| !context.is_cancelled());
                earlier.map(|other| summaries[index].distance(other)).collect()
            };
            require_memory("the distances", size_of::<f64>() * summaries.len().pow(2) / 2)
                .map_err(Error::from_run_error)?;
            lower_triangle = context.parallel_map(0..summaries.len(), row).map_err(Error::from_run_error)?;
            context.check_cancelled().map_err(Error::from_run_error)?;
        }
        Ok(Self { measure, names, summaries, lower_triangle, shapes })
    }

    /// Returns the scaled z-score of each of `self.shapes` in the graph at `index`. The measure must be a profile.
    pub(crate) fn profile(&self, index: usize) -> &[f64] {
        match &self.summaries[index] {
            Summary::Vector(z_scores) => z_scores,
            _ => unreachable!("a profile is a vector"),
        }
    }

    /// Returns the names of the graphs, in the order in which they were given.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// Returns the distance between the graphs at the indices `first` and `second` of [`names`](Distances::names).
    ///
    /// # Panics
    ///
    /// If an index is out of range.
    pub fn get(&self, first: usize, second: usize) -> f64 {
        let [earlier, later] = [first.min(second), first.max(second)];
        match self.lower_triangle.get(later) {
            Some(row) => row.get(earlier).copied().unwrap_or(0.0),
            None => self.summaries[first].distance(&self.summaries[second]),
        }
    }
}
