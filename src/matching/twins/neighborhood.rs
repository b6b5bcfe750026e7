//! The bit matrices in which the matches at one *root* are counted, for a pattern of two fully joined classes of twins.
//!
//! The root is the member of the *enumerated* class with the greatest id, and so the lowest degree. The other class, the
//! *counted* one, lies among the root's neighbours, which are the *columns*. The other members of the enumerated class are
//! among the root's *partners*: the vertices of smaller id that are adjacent to enough of the columns.

use super::classes::TwinClasses;
use crate::diagnostic::RunError;
use crate::graph::Vertex;
use crate::matching::data_graph::DataGraph;
use crate::matching::pivots::matrix_row_words;
use crate::matching::query_graph::PairConstraint;
use crate::matching::relation::slice_within;
use crate::memory::require_memory;

pub struct Neighborhood<'a> {
    data_graph: &'a DataGraph<'a>,
    classes: &'a TwinClasses,
    pub columns: Vec<Vertex>,
    /// The length of a row: a set of columns, as 64-bit words.
    pub row_words: usize,
    pub partners: Vec<Vertex>,
    /// For each partner, the row of its neighbours.
    pub partner_rows: Vec<u64>,
    /// For each column, the row of the columns that may be in the counted class with it. Empty if any two may be.
    pub column_rows: Vec<u64>,
    /// Scratch space: a number for each data vertex, 0 between uses, and the vertices whose number is not 0.
    marks: Vec<u32>,
    marked: Vec<Vertex>,
}

impl<'a> Neighborhood<'a> {
    pub fn new(data_graph: &'a DataGraph<'a>, classes: &'a TwinClasses) -> Self {
        Self {
            data_graph,
            classes,
            columns: Vec::new(),
            row_words: 0,
            partners: Vec::new(),
            partner_rows: Vec::new(),
            column_rows: Vec::new(),
            marks: vec![0; data_graph.vertex_count()],
            marked: Vec::new(),
        }
    }

    /// Builds the matrices around `root`, and returns the number of adjacency entries read. Leaves no partners if the root
    /// has too few.
    pub fn build(&mut self, root: Vertex) -> Result<usize, RunError> {
        let TwinClasses { enumerated, counted, is_symmetric, .. } = self.classes;
        // If the classes can be swapped, the root is the greatest vertex of the whole match.
        let ids = 0..if *is_symmetric { root } else { Vertex::MAX };
        let neighbors = slice_within(self.data_graph.relation(enumerated.to_other).neighbors(root), &ids);
        self.columns.clear();
        self.columns.extend(neighbors.iter().filter(|&&neighbor| counted.is_viable[neighbor as usize]));
        self.row_words = matrix_row_words(self.columns.len());

        let mut steps = self.find_partners(root);
        if self.partners.len() + 1 < enumerated.size {
            self.partners.clear();
            return Ok(steps);
        }
        let column_rows = if counted.within == PairConstraint::FREE { 0 } else { self.columns.len() };
        // Each level of the search copies the rows of the partners.
        let rows = enumerated.size * self.partners.len() + column_rows;
        require_memory("the search", size_of::<u64>() * self.row_words * rows)?;
        steps += self.fill_partner_rows(root);
        self.column_rows.clear();
        if column_rows > 0 {
            steps += self.fill_column_rows();
        }
        Ok(steps)
    }

    /// Returns the possible partners that are adjacent to `column`, ascending.
    fn neighbors_below(&self, column: Vertex, root: Vertex) -> &'a [Vertex] {
        slice_within(self.data_graph.relation(self.classes.counted.to_other).neighbors(column), &(0..root))
    }

    fn find_partners(&mut self, root: Vertex) -> usize {
        let TwinClasses { enumerated, counted, .. } = self.classes;
        let mut steps = 0;
        for &column in &self.columns {
            let neighbors = self.neighbors_below(column, root);
            steps += neighbors.len();
            let mut marked_count = self.marked.len();
            self.marked.resize(marked_count + neighbors.len(), 0);
            for &neighbor in neighbors {
                // A branch-free append: always write, and advance only past a new vertex.
                self.marked[marked_count] = neighbor;
                marked_count += usize::from(self.marks[neighbor as usize] == 0);
                self.marks[neighbor as usize] += 1;
            }
            self.marked.truncate(marked_count);
        }
        self.partners.clear();
        for vertex in self.marked.drain(..) {
            let common_neighbors = std::mem::take(&mut self.marks[vertex as usize]) as usize;
            if common_neighbors >= counted.size
                && enumerated.is_viable[vertex as usize]
                && enumerated.within.holds(self.data_graph, root, vertex)
            {
                self.partners.push(vertex);
            }
        }
        steps
    }

    fn fill_partner_rows(&mut self, root: Vertex) -> usize {
        // The marks number the partners from 1. Row 0 takes the bits of all other vertices, which saves a branch.
        (1..).zip(&self.partners).for_each(|(row, &partner)| self.marks[partner as usize] = row);
        self.partner_rows.clear();
        self.partner_rows.resize((self.partners.len() + 1) * self.row_words, 0);
        let mut steps = 0;
        for (index, &column) in self.columns.iter().enumerate() {
            let neighbors = self.neighbors_below(column, root);
            steps += neighbors.len();
            for &neighbor in neighbors {
                self.partner_rows[self.marks[neighbor as usize] as usize * self.row_words + index / 64] |=
                    1 << (index % 64);
            }
        }
        self.partner_rows.drain(..self.row_words);
        self.partners.iter().for_each(|&partner| self.marks[partner as usize] = 0);
        steps
    }

    fn fill_column_rows(&mut self) -> usize {
        let PairConstraint { relation, is_required } = self.classes.counted.within;
        let (relation, words) = (self.data_graph.relation(relation), self.row_words);
        (1..).zip(&self.columns).for_each(|(number, &column)| self.marks[column as usize] = number);
        self.column_rows.resize(self.columns.len() * words, if is_required { 0 } else { u64::MAX });
        let mut steps = 0;
        for (index, &column) in self.columns.iter().enumerate() {
            let mut flip = |u: usize, v: usize| self.column_rows[u * words + v / 64] ^= 1 << (v % 64);
            if !is_required {
                flip(index, index);
            }
            // The constraint between twins is symmetric, so each pair is found once, from its vertex of lower degree.
            let neighbors = slice_within(relation.neighbors(column), &(0..column));
            steps += neighbors.len();
            for other in neighbors.iter().filter_map(|&neighbor| self.marks[neighbor as usize].checked_sub(1))
            {
                flip(index, other as usize);
                flip(other as usize, index);
            }
        }
        self.columns.iter().for_each(|&column| self.marks[column as usize] = 0);
        steps
    }
}
