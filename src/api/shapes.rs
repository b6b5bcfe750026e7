//! All the shapes that a census could have.

use foldhash::HashSet;

use super::error::{Error, ErrorKind};
use super::question::{Question, Report};
use crate::enumerate::Kind;
use crate::shape::Shape;

/// The next sizes have 261,080 and 1,530,843 shapes.
const MAX_VERTICES: usize = 8;
const MAX_DIRECTED_VERTICES: usize = 5;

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
        let limit = if self.directed { MAX_DIRECTED_VERTICES } else { MAX_VERTICES };
        if self.kind == Kind::Vertex && *self.sizes.end() > limit {
            let reason = format!("there are too many shapes to list, so the limit for -k is {limit}");
            return Err(Error::new(ErrorKind::Usage, reason));
        }
        self.check(Report::Census)?;
        let (mut all, mut shapes) = (Vec::new(), vec![Shape::vertex(self.directed)]);
        for k in 1..=*self.sizes.end() {
            if k > 1 || self.kind != Kind::Vertex {
                let larger = HashSet::from_iter(shapes.iter().flat_map(|&shape| grown(shape, self.kind)));
                shapes = Vec::from_iter(larger);
                shapes.sort_by_cached_key(Shape::sort_key);
            }
            all.extend(shapes.iter().filter(|_| self.sizes.contains(&k)));
        }
        Ok(all)
    }
}

/// The shapes with one more vertex or edge. Every connected shape has one that it stays connected without.
fn grown(shape: Shape, kind: Kind) -> Vec<Shape> {
    let (pattern, vertices) = (shape.pattern(), shape.vertex_count());
    let masks = 1..1u16 << (vertices * pattern.link_bits());
    let larger = masks
        .filter(|mask| kind == Kind::Vertex || mask.is_power_of_two())
        .map(|mask| pattern.with_vertex(mask));
    let pairs = (0..vertices).flat_map(|v| (0..v).map(move |u| (u, v)));
    let denser = pairs
        .filter(|&(u, v)| kind == Kind::Edge && !pattern.has_edge(u, v))
        .map(|(u, v)| pattern.with_edge(u, v));
    larger.chain(denser).map(Shape::of).collect()
}
