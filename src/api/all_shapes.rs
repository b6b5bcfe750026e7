//! Generates every *shape* (isomorphism class of connected graphs) that the graphlets of a question could have.
//!
//! No graph is involved. Starting from a single vertex, each round extends every shape of size k - 1 in all possible
//! ways and removes duplicates. That reaches every shape of size k, because each has a vertex or an edge whose removal
//! leaves it connected.

use super::error::Error;
use super::question::{Question, Report};
use crate::diagnostic::message;
use crate::enumerate::Kind;
use crate::shape::{Growth, Shape, grow_shapes, max_generated_vertices};

impl Question {
    /// Returns every possible shape of the question's kind and sizes, with directions if it is
    /// [directed](Question::directed). The shapes are sorted by size, and then by their graph6 or digraph6 strings.
    ///
    /// # Errors
    ///
    /// Fails if the largest size exceeds 8 vertices, 5 vertices with directions, or 10 edges, or if the question fails
    /// the [check](Question::check) for a census.
    ///
    /// # Examples
    ///
    /// ```
    /// use graphlets::{Kind, Question};
    ///
    /// let count = |question: Question| question.all_shapes().map(|shapes| shapes.len());
    /// assert_eq!(count(Question::with_sizes(Kind::Vertex, 3..=6))?, 2 + 6 + 21 + 112);
    /// assert_eq!(count(Question::new(Kind::Vertex, 4).directed(true))?, 199);
    /// assert_eq!(count(Question::new(Kind::Edge, 7))?, 79);
    /// assert_eq!(count(Question::new(Kind::Tree, 7))?, 23);
    /// # Ok::<(), graphlets::Error>(())
    /// ```
    pub fn all_shapes(&self) -> Result<Vec<Shape>, Error> {
        let max_k = max_generated_vertices(self.directed);
        if self.kind == Kind::Vertex && *self.sizes.end() > max_k {
            return Err(Error::usage(message!(
                "there are too many shapes to list, so the limit for {-k} is {max_k}",
                max_k
            )));
        }
        // The check enforces the limit for edges and trees.
        self.check(Report::Census)?;
        let growth = match self.kind {
            Kind::Vertex if self.disconnected => Growth::AnyVertex,
            Kind::Vertex => Growth::Vertex,
            Kind::Tree => Growth::Leaf,
            Kind::Edge => Growth::Edge,
        };
        // `grow_shapes` returns distinct shapes, sorted by their strings, so no further sorting is needed.
        let mut all_shapes = Vec::new();
        let mut shapes_of_size = vec![Shape::single_vertex(self.directed)];
        for k in 1..=*self.sizes.end() {
            // The single vertex already has size 1 if sizes count vertices, but size 0 if they count edges.
            if k > 1 || self.kind != Kind::Vertex {
                shapes_of_size = grow_shapes(&shapes_of_size, growth);
            }
            if self.sizes.contains(&k) {
                all_shapes.extend(&shapes_of_size);
            }
        }
        Ok(all_shapes)
    }
}
