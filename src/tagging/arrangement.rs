//! Putting the vertices of a graphlet (a small connected subgraph) into *role order*, for listings that ask for it.
//!
//! In role order, position `i` holds the vertex that corresponds to vertex `i` of the graphlet's *shape*, the canonical
//! form of its isomorphism class. The result does not depend on the order in which the search found the vertices. It
//! takes three steps, shown here for the path 9 - 7 - 4, whose shape is 1 - 0 - 2:
//!
//! ```text
//! as the search found them                                               [9, 7, 4]
//! 1. apply an isomorphism onto the shape                                 [7, 9, 4]
//! 2. take the least list that an automorphism of the shape gives         [7, 4, 9]
//! 3. apply the user's own numbering, if any, here `--shape '0-1 1-2'`    [4, 7, 9] or [9, 7, 4], always the same one
//! ```
//!
//! An [`Arrangement`] holds these steps for one isomorphism. Callers cache it in an `Inspector`, and apply it to each
//! graphlet that has the same isomorphism.

use std::sync::Arc;

use crate::enumerate::Item;
use crate::shape::{Classifier, Order, Placement, Selection, TieBreaker};

/// The length of the arrays of vertices, which exceeds the size of any shape. Indices are reduced modulo this power of
/// two, which changes none of them but lets the compiler drop the bounds checks.
const PADDED_LENGTH: usize = 16;

/// The way from the search's order of a graphlet's vertices to role order.
pub struct Arrangement {
    /// For each vertex of the shape, the position at which the search has it.
    onto_shape: Order,
    /// Picks the lexicographically least of the lists that differ only by an automorphism of the coloured shape.
    tie_breaker: Arc<TieBreaker>,
    /// For each of the user's vertex numbers, the vertex of the shape. `None` stands for the identity.
    user_order: Option<Order>,
}

impl Arrangement {
    /// Returns the arrangement for the graphlets with this `placement`: a coloured shape and an isomorphism onto it.
    /// `selection` is the `--shape` filter, which has the user's numberings. Its `order` gives the numbering of the
    /// first `--shape` that matches, or the shape's own if that has none.
    pub fn new(placement: &Placement, classifier: &mut Classifier, selection: Option<&Selection>) -> Self {
        // The user's numbering is applied after steps 1 and 2, when the vertices are already in the shape's order.
        let identity = std::array::from_fn(|vertex| vertex as u8);
        let already_ordered = Placement { order: identity, ..*placement };
        let vertex_count = placement.colored_shape.shape.vertex_count();
        let user_order = selection
            .map(|selection| selection.order(&already_ordered))
            .filter(|order| order[..vertex_count] != identity[..vertex_count]);
        Self {
            onto_shape: placement.order,
            tie_breaker: classifier.tie_breaker(&placement.colored_shape),
            user_order,
        }
    }

    /// Returns `vertices[..count]` in role order, padded with zeros. `count` must be the shape's number of vertices,
    /// and `vertices` must be in the search's order, from which the placement was made.
    #[inline(always)]
    pub fn apply(&self, vertices: &[Item; PADDED_LENGTH], count: usize) -> [Item; PADDED_LENGTH] {
        let permuted = |source: &[Item; PADDED_LENGTH], order: &Order| {
            let mut result = [0; PADDED_LENGTH];
            for index in 0..count {
                result[index % PADDED_LENGTH] = source[usize::from(order[index]) % PADDED_LENGTH];
            }
            result
        };
        let mut in_shape_order = permuted(vertices, &self.onto_shape);
        self.tie_breaker.make_least(&mut in_shape_order, count);
        self.user_order.as_ref().map_or(in_shape_order, |order| permuted(&in_shape_order, order))
    }
}
