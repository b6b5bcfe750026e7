//! What to match: a pattern that the user wrote, or a selected shape that has been turned into a pattern.
//!
//! Callers outside `matching` build [`MatchTarget`]s and pass them to a listing or a count.
//!
//! A *shape* is an isomorphism class of small graphs, and a *graphlet* is a subgraph that has that shape. A selection
//! may require colours on some vertices and edges of a shape; such a partial assignment is called a *colouring* here.
//! One graphlet can then match several times: a triangle with two red corners matches "a triangle with a red corner"
//! once for each. A listing of shapes must report it once, so [`MatchTarget::is_representative`] picks one of those
//! matches.

use crate::enumerate::{Kind, Query};
use crate::graph::{Color, Graph, Vertex};
use crate::numeric::CompactSort;
use crate::pattern::{Conditions, MatchSemantics};
use crate::shape::{RequiredColors, Selection, Shape};

/// A pattern whose matches are to be listed or counted.
#[derive(Clone)]
pub struct MatchTarget {
    /// The pattern's conditions on each vertex and on each pair of vertices.
    pub conditions: Conditions,
    /// The selected shape that the pattern was made from, or `None` for a pattern that the user wrote.
    pub shape: Option<Shape>,
    /// The colours that the selection requires, as `([u, v], color)` for an edge and `([v, v], color)` for a vertex.
    coloring: RequiredColors,
    /// The other selected colourings of the shape that one embedding could satisfy together with `coloring`. They
    /// include the images of `coloring` under the automorphisms of the uncoloured shape.
    alternative_colorings: Vec<RequiredColors>,
}

impl MatchTarget {
    /// Returns the target for a pattern that the user wrote.
    pub fn from_pattern(conditions: Conditions) -> Self {
        Self { conditions, shape: None, coloring: Vec::new(), alternative_colorings: Vec::new() }
    }

    /// Returns a target for each selected shape, or for each of its selected colourings.
    ///
    /// Every shape of `selection` must have the size that `query` asks for, and at least one edge.
    pub fn from_selection(graph: &Graph, query: Query, selection: &Selection) -> Vec<Self> {
        // A graphlet that is given by its vertices has all edges among them, so its pattern is induced.
        let meaning = MatchSemantics {
            directed: query.directed,
            induced: query.kind == Kind::Vertex,
            exact_colors: true,
        };
        let to_target = |(shape, terms, coloring, alternative_colorings)| Self {
            conditions: Conditions::new(terms, meaning).expect("a shape is a sound pattern"),
            shape: Some(shape),
            coloring,
            alternative_colorings,
        };
        selection.as_terms(&graph.colors().palette).into_iter().map(to_target).collect()
    }

    /// Whether one graphlet may match several times, so that the matches can outnumber the graphlets.
    pub fn has_alternative_colorings(&self) -> bool {
        !self.alternative_colorings.is_empty()
    }

    /// Whether `embedding` is the one match that represents its graphlet. `embedding[v]` is the vertex of `graph` that
    /// pattern vertex `v` is mapped to.
    ///
    /// Each colouring that the embedding satisfies is rewritten in vertices of `graph` and sorted. The resulting lists
    /// depend only on the graphlet, so the match whose own list is the smallest is unique.
    pub fn is_representative(&self, graph: &Graph, embedding: &[Vertex]) -> bool {
        let actual_color = |[u, v]: [usize; 2]| {
            if u == v {
                graph.vertex_color(embedding[u])
            } else {
                graph.edge_color(embedding[u], embedding[v])
            }
        };
        let is_satisfied = |coloring: &&RequiredColors| {
            coloring.iter().all(|&(endpoints, color)| actual_color(endpoints) == color)
        };
        let sorted_image = |coloring: &RequiredColors| {
            let map_entry = |&(endpoints, color): &([usize; 2], Color)| {
                let [u, v] = endpoints.map(|endpoint| embedding[endpoint]);
                (if self.conditions.semantics.directed { [u, v] } else { [u.min(v), u.max(v)] }, color)
            };
            let mut image = Vec::from_iter(coloring.iter().map(map_entry));
            image.compact_sort();
            image
        };
        self.alternative_colorings
            .iter()
            .filter(is_satisfied)
            .all(|alternative| sorted_image(&self.coloring) < sorted_image(alternative))
    }
}
