//! Converts the embeddings that a search finds for a user's pattern into the batches of a listing.
//!
//! A match has one embedding for each automorphism of the pattern. Which of them a search finds depends on its order, so each
//! is replaced by the lexicographically smallest. A *batch* is a run of matches that differ only in the image of the
//! pattern's last vertex. All vertices here have the ids of the input graph.

use std::ops::ControlFlow::{self, Continue};

use foldhash::HashSet;

use crate::enumerate::{Item, Sink};
use crate::graph::Vertex;
use crate::pattern::{AutomorphismGroup, MAX_PATTERN_VERTICES};

/// The image of each pattern vertex. Entries past the pattern's size are 0.
pub type Embedding = [Vertex; MAX_PATTERN_VERTICES];

/// The base-2 logarithm of the number of bits in the filter of [`ListedMatches`].
const FILTER_BITS_LOG2: u32 = 17;

/// The few matches that one search has listed, and that a second search must skip.
#[derive(Default)]
pub struct ListedMatches {
    embeddings: HashSet<Box<[Vertex]>>,
    /// A Bloom filter of their sets of vertices, which spares nearly all other matches a look at `embeddings`.
    filter: Vec<u64>,
}

impl ListedMatches {
    pub fn insert(&mut self, embedding: &[Vertex]) {
        self.filter.resize((1 << FILTER_BITS_LOG2) / 64, 0);
        let bit = filter_bit(set_hash(embedding));
        self.filter[bit / 64] |= 1 << (bit % 64);
        self.embeddings.insert(embedding.into());
    }

    /// Whether the smallest `embedding` of a match, whose [`set_hash`] is `hash`, has been inserted.
    #[inline]
    fn contains(&self, embedding: &[Vertex], hash: u64) -> bool {
        let bit = filter_bit(hash);
        self.filter.get(bit / 64).is_some_and(|word| word >> (bit % 64) & 1 == 1)
            && self.embeddings.contains(embedding)
    }
}

/// Returns a hash that is a sum over the `vertices`, so that it does not depend on their order.
#[inline]
fn set_hash(vertices: &[Vertex]) -> u64 {
    const ODD_MULTIPLIER: u64 = 0x9E37_79B9_7F4A_7C15;
    let hash = |&vertex: &Vertex| (u64::from(vertex) * u64::from(vertex)).wrapping_mul(ODD_MULTIPLIER);
    vertices.iter().map(hash).fold(0, u64::wrapping_add)
}

#[inline]
fn filter_bit(hash: u64) -> usize {
    (hash >> (u64::BITS - FILTER_BITS_LOG2)) as usize
}

/// One thread's buffers for the batches.
pub struct PatternEmitter<'a> {
    size: usize,
    automorphisms: &'a AutomorphismGroup,
    skipped: &'a ListedMatches,
    shared_items: Vec<Item>,
    last_items: Vec<Item>,
}

impl<'a> PatternEmitter<'a> {
    /// Prepares for a pattern of `size` vertices with these `automorphisms`. The `skipped` matches will be left out.
    pub fn new(size: usize, automorphisms: &'a AutomorphismGroup, skipped: &'a ListedMatches) -> Self {
        Self { size, automorphisms, skipped, shared_items: Vec::new(), last_items: Vec::new() }
    }

    /// Completes `partial` with each of the `images` for the pattern vertex `open`, and sends those matches to `sink`.
    pub fn emit(
        &mut self,
        mut partial: Embedding,
        open: usize,
        images: &[Vertex],
        sink: &mut dyn Sink,
    ) -> ControlFlow<()> {
        let shared_count = self.size - 1;
        partial[open] = 0;
        let partial_hash = set_hash(&partial[..self.size]);
        self.last_items.clear();
        for &image in images {
            let mut embedding = partial;
            embedding[open] = image;
            self.automorphisms.make_least(&mut embedding, self.size);
            if self.skipped.contains(&embedding[..self.size], partial_hash.wrapping_add(set_hash(&[image]))) {
                continue;
            }
            if !self.shared_items.iter().eq(&embedding[..shared_count]) {
                self.flush(sink)?;
                embedding[..shared_count].clone_into(&mut self.shared_items);
            }
            self.last_items.push(embedding[shared_count]);
        }
        self.flush(sink)
    }

    fn flush(&mut self, sink: &mut dyn Sink) -> ControlFlow<()> {
        if !self.last_items.is_empty() {
            sink.accept(&self.shared_items, &self.last_items)?;
            self.last_items.clear();
        }
        Continue(())
    }
}
