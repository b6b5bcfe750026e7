//! All the shapes that a census could have.

use super::error::{Error, ErrorKind};
use super::question::{Question, Report};
use crate::enumerate::Kind;
use crate::shape::{Growth, Shape, grown, largest_listed};

impl Question {
    /// Every shape of its kind, sizes and direction, by size and then by string. It takes up to 8 vertices, 5 with
    /// directions, or 10 edges.
    ///
    /// ```
    /// use graphlets::{Kind, Question};
    ///
    /// let count = |question: Question| question.all_shapes().map(|shapes| shapes.len());
    /// assert_eq!(count(Question::with_sizes(Kind::Vertex, 3..=6))?, 2 + 6 + 21 + 112);
    /// assert_eq!(count(Question::new(Kind::Vertex, 4).directed(true))?, 199);
    /// assert_eq!([count(Question::new(Kind::Edge, 7))?, count(Question::new(Kind::Tree, 7))?], [79, 23]);
    /// # Ok::<(), graphlets::Error>(())
    /// ```
    pub fn all_shapes(&self) -> Result<Vec<Shape>, Error> {
        let limit = largest_listed(self.directed);
        if self.kind == Kind::Vertex && *self.sizes.end() > limit {
            let reason = format!("there are too many shapes to list, so the limit for -k is {limit}");
            return Err(Error::new(ErrorKind::Usage, reason));
        }
        self.check(Report::Census)?;
        let growth = match self.kind {
            Kind::Vertex => Growth::Vertex,
            Kind::Tree => Growth::Leaf,
            Kind::Edge => Growth::Edge,
        };
        let (mut all, mut shapes) = (Vec::new(), vec![Shape::vertex(self.directed)]);
        for k in 1..=*self.sizes.end() {
            if k > 1 || self.kind != Kind::Vertex {
                shapes = grown(&shapes, growth);
            }
            all.extend(shapes.iter().filter(|_| self.sizes.contains(&k)));
        }
        Ok(all)
    }
}
