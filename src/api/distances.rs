//! [`Distances`], the pairwise distances between graphs, computed from their [signatures](Signature).
//!
//! A signature is a vector of numbers that summarises a graph's small subgraphs. Under most measures, all signatures
//! have the same coordinates. A *profile* has one z-score for each *shape* (isomorphism class) that was seen in its
//! graph or in that graph's random shuffles, so profiles are first aligned on the union of their shapes.

use std::collections::BTreeMap;

use super::comparison::{Measure, NamedShape, Signature};
use super::error::{Error, reject_if};
use crate::diagnostic::message;

/// The distance between each pair of graphs in a list. See [`Comparison`](crate::Comparison) for an example.
#[derive(Clone, Debug)]
pub struct Distances {
    pub(crate) measure: Measure,
    names: Vec<String>,
    /// One vector for each of `names`, all with the same coordinates.
    pub(crate) vectors: Vec<Vec<f64>>,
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
        let measure = graphs.first().map(|(_, signature)| signature.measure).unwrap_or_default();
        reject_if(
            graphs.iter().any(|(_, signature)| signature.measure != measure),
            message!("these signatures are of different measures"),
        )?;

        // The union of the shapes of all signatures, sorted.
        let sort_key = |(shape, color_names): &NamedShape| (shape.sort_key(), color_names.clone());
        let all_shapes = graphs.iter().flat_map(|(_, signature)| &signature.shapes);
        let shapes_by_key = BTreeMap::from_iter(all_shapes.map(|shape| (sort_key(shape), shape.clone())));
        let (sorted_keys, shapes): (Vec<_>, Vec<_>) = shapes_by_key.into_iter().unzip();

        let aligned_vector = |signature: Signature| {
            if measure != Measure::Profile {
                return signature.values;
            }
            // A shape that this profile lacks keeps the z-score 0.
            let mut vector = vec![0.0; sorted_keys.len()];
            for (key, z) in signature.shapes.iter().map(sort_key).zip(signature.values) {
                vector[sorted_keys.partition_point(|other| *other < key)] = z;
            }
            vector
        };
        let (names, vectors) =
            graphs.into_iter().map(|(name, signature)| (name, aligned_vector(signature))).unzip();
        Ok(Self { measure, names, vectors, shapes })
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
        let differences = self.vectors[first].iter().zip(&self.vectors[second]).map(|(a, b)| (a - b).abs());
        match self.measure {
            // The Manhattan distance.
            Measure::Frequency => differences.sum(),
            // The Euclidean distance.
            _ => differences.fold(0.0, |sum, difference| sum + difference * difference).sqrt(),
        }
    }
}
