//! The shapes that sequences of items make, by their classes.
//!
//! The *class* of a vertex is its mask on the earlier ones. That of an edge is the marks of its two ends: one
//! more than an end's number among the vertices so far, or 0 for a new one.

use indexmap::IndexSet;

use crate::enumerate::{Kind, Query};
use crate::shape::{Classifier, Shape, SmallGraph};

/// A shape's place among those that a [`Trie`] has met.
pub type Tag = u32;

/// The trie is full at this many cells, and its classifier at this many bytes.
const MAX_CELLS: usize = 1 << 23;

/// An edge's class is its two marks in this base.
pub const MARKS: usize = 12;

/// A node of the trie.
#[derive(Clone, Copy)]
pub struct Level {
    /// Where its cells begin, one for each class.
    cells: usize,
    pub pattern: SmallGraph,
}

pub struct Trie {
    query: Query,
    /// Where a child's cells begin, or one more than a tag, or 0 if that is not known yet.
    cells: Vec<u32>,
    classifier: Classifier,
    pub shapes: IndexSet<Shape, foldhash::fast::RandomState>,
}

impl Trie {
    pub fn new(query: Query) -> Self {
        Self {
            query,
            cells: Vec::new(),
            classifier: Classifier::within(MAX_CELLS),
            shapes: IndexSet::default(),
        }
    }

    pub fn is_full(&self) -> bool {
        self.cells.len() > MAX_CELLS
    }

    /// Forgets every node but the root, which it returns. The tags stay.
    pub fn start_afresh(&mut self) -> Level {
        let pattern = SmallGraph::blank(0, self.query.directed);
        self.cells.clear();
        self.cells.resize(self.classes(pattern), 0);
        Level { cells: 0, pattern }
    }

    /// The child of a node for one more item, of this `class`.
    #[inline(always)]
    pub fn below(&mut self, level: Level, class: usize) -> Level {
        let (cell, pattern) = (level.cells + class, self.extended(level.pattern, class));
        if self.cells[cell] == 0 {
            self.cells[cell] = self.cells.len() as u32;
            self.cells.resize(self.cells.len() + self.classes(pattern), 0);
        }
        Level { cells: self.cells[cell] as usize, pattern }
    }

    /// Fills in the `tags` of some `graphlets`, each the node of its k - 1 items and the class of its last.
    #[inline(always)]
    pub fn tag<'a>(&mut self, graphlets: impl Iterator<Item = (&'a Level, usize)> + Clone, tags: &mut [Tag]) {
        let (cells, mut all) = (&self.cells[..], 0);
        for ((level, class), tag) in graphlets.clone().zip(&mut *tags) {
            *tag = cells[level.cells + class].wrapping_sub(1);
            all |= *tag;
        }
        if all == Tag::MAX {
            graphlets.zip(tags).for_each(|((level, class), tag)| *tag = self.classify(level, class));
        }
    }

    #[cold]
    fn classify(&mut self, level: &Level, class: usize) -> Tag {
        if self.cells[level.cells + class] == 0 {
            let shape = self.classifier.shape(self.extended(level.pattern, class));
            self.cells[level.cells + class] = self.shapes.insert_full(shape).0 as Tag + 1;
        }
        self.cells[level.cells + class] - 1
    }

    /// The number of classes at the node of a `pattern`.
    fn classes(&self, pattern: SmallGraph) -> usize {
        if self.query.kind == Kind::Vertex {
            1 << (pattern.vertices() * pattern.link_bits())
        } else {
            MARKS * (pattern.vertices() + 1)
        }
    }

    /// The pattern with one more item, of this `class`.
    #[inline]
    fn extended(&self, mut pattern: SmallGraph, class: usize) -> SmallGraph {
        if self.query.kind == Kind::Vertex {
            return pattern.with_vertex(class as u16);
        }
        let [u, v] = [class / MARKS, class % MARKS].map(|mark| {
            pattern = if mark == 0 { pattern.with_vertex(0) } else { pattern };
            if mark == 0 { pattern.vertices() - 1 } else { mark - 1 }
        });
        pattern.with_edge(u, v)
    }
}
