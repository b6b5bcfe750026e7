//! The two-way map between vertex ids and *labels*, the texts by which the input names its vertices.
//!
//! There are two kinds of vertex. *Stored* vertices have the first ids, in ascending order of label, and their labels
//! are concatenated in one string. *Implicit* vertices follow: isolated vertices that a file declares by a vertex count
//! but never mentions. Their labels are numbers, and are computed on demand.
//!
//! ```text
//! a file declares the vertices 1 to 4, and has the one edge 2-4
//!
//!          stored   implicit
//! id       0  1     2  3
//! label    2  4     1  3          text = "24", text_ends = [1, 2]
//! ```
//!
//! Labels are ordered by numeric value if all stored ones are integers without a plus sign or leading zeros, and
//! otherwise by bytes: see [`compare_labels`].

use std::borrow::Cow;
use std::hash::Hasher;

use super::ids::Vertex;
use super::implicit_vertices::{ImplicitVertices, first_index_where};
use super::label_syntax::{compare_labels, parse_small_number};

/// The labels of all vertices of a graph.
#[derive(Debug, Default)]
pub struct Labels {
    /// The labels of the stored vertices, in order of id, without separators.
    text: String,
    /// For each stored vertex, the offset in `text` just past its label.
    text_ends: Vec<usize>,
    /// Whether the labels are ordered by numeric value rather than by bytes.
    by_value: bool,
    implicit: ImplicitVertices,
}

impl Labels {
    /// Creates labels without stored vertices. Add those with [`Labels::push`].
    pub(super) fn new(by_value: bool, implicit: ImplicitVertices) -> Self {
        Self { by_value, implicit, ..Self::default() }
    }

    /// Creates labels in which stored vertex `i` is labelled `numbers[i]`. The numbers must be ascending.
    pub(super) fn from_numbers(numbers: &[u32], implicit: ImplicitVertices) -> Self {
        debug_assert!(numbers.is_sorted());
        let mut labels = Self::new(true, implicit);
        let mut digits = itoa::Buffer::new();
        let longest = numbers.last().map_or(0, |&largest| digits.format(largest).len());
        labels.reserve(numbers.len(), longest * numbers.len());
        for &number in numbers {
            labels.push(digits.format(number));
        }
        labels
    }

    /// Reserves room for `label_count` more labels, with `total_bytes` of text in all.
    pub(super) fn reserve(&mut self, label_count: usize, total_bytes: usize) {
        self.text_ends.reserve(label_count);
        self.text.reserve(total_bytes);
    }

    /// Appends a stored vertex. `label` must sort after all labels pushed before.
    pub(super) fn push(&mut self, label: &str) {
        self.text.push_str(label);
        self.text_ends.push(self.text.len());
    }

    /// Returns the labels of a subgraph whose vertex `i` is `vertices[i]`. The vertices must be stored and ascending.
    pub(super) fn subset(&self, vertices: &[Vertex]) -> Self {
        let mut subset = Self::new(self.by_value, ImplicitVertices::default());
        for &vertex in vertices {
            subset.push(self.get_stored(vertex as usize));
        }
        subset
    }

    /// Returns the number of vertices, stored and implicit.
    pub fn count(&self) -> usize {
        self.text_ends.len() + self.implicit.count()
    }

    /// Returns the label of `vertex`, which must be below [`Labels::count`].
    pub fn get(&self, vertex: Vertex) -> Cow<'_, str> {
        match (vertex as usize).checked_sub(self.text_ends.len()) {
            None => Cow::Borrowed(self.get_stored(vertex as usize)),
            Some(implicit_index) => Cow::Owned(self.implicit.number_at(implicit_index).to_string()),
        }
    }

    /// Returns the label of a stored `vertex`. Panics on an implicit one.
    pub fn get_stored(&self, vertex: usize) -> &str {
        let start = vertex.checked_sub(1).map_or(0, |previous| self.text_ends[previous]);
        &self.text[start..self.text_ends[vertex]]
    }

    /// Returns the vertex with exactly this `label`, found by binary search.
    pub fn find(&self, label: &str) -> Option<Vertex> {
        let stored_count = self.text_ends.len();
        let candidate = first_index_where(stored_count, |vertex| {
            compare_labels(self.by_value, self.get_stored(vertex), label).is_ge()
        });
        if candidate < stored_count && self.get_stored(candidate) == label {
            return Some(candidate as Vertex);
        }
        let implicit_index = self.implicit.index_of(parse_small_number(label.as_bytes())?)?;
        Some((stored_count + implicit_index) as Vertex)
    }

    /// Iterates over all vertices in the order for output. If labels are ordered by value, the stored and the implicit
    /// vertices are merged by value. Otherwise the implicit ones come last.
    pub fn vertices_in_label_order(&self) -> impl Iterator<Item = Vertex> + '_ {
        let stored_count = self.text_ends.len() as Vertex;
        let mut stored = (0..stored_count).peekable();
        let mut implicit = (stored_count..self.count() as Vertex).peekable();
        std::iter::from_fn(move || match (stored.peek(), implicit.peek()) {
            (Some(&next_stored), Some(&next_implicit))
                if self.by_value
                    && compare_labels(true, &self.get(next_implicit), &self.get(next_stored)).is_lt() =>
            {
                implicit.next()
            }
            _ => stored.next().or_else(|| implicit.next()),
        })
    }

    /// Feeds the labels to `hasher`, for the graph's fingerprint. Saved results contain that fingerprint, so the bytes
    /// must be the same on every platform.
    pub(super) fn hash_into(&self, hasher: &mut impl Hasher) {
        hasher.write(self.text.as_bytes());
        for &end in &self.text_ends {
            hasher.write(&(end as u64).to_le_bytes());
        }
        // Without implicit vertices, the graph is the same whether or not its file declared a vertex count.
        if self.implicit.count() > 0 {
            let ImplicitVertices { declared, excluded } = &self.implicit;
            for &number in [declared.start, declared.end].iter().chain(excluded) {
                hasher.write(&u64::from(number).to_le_bytes());
            }
        }
    }
}
