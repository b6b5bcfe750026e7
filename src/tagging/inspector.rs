//! Finding the coloured shape of each graphlet in a listing, with an isomorphism onto that shape.
//!
//! A graphlet is a connected subgraph of k *items* (vertices, or else edges), and its *coloured shape* is its
//! isomorphism class with directions and colours. The shape and the isomorphism together are a [`Placement`]. Callers
//! need some value that follows from the placement, such as the end of an output line or the role of each vertex, and
//! the [`Inspector`] caches those values.
//!
//! The listing delivers graphlets in batches that share k - 1 *chosen* items and differ in the last:
//!
//! ```text
//! inspector.set_chosen(chosen);
//! for &last in lasts {
//!     let shape = inspector.inspect(last, |placement, _| placement.colored_shape);
//! }
//! ```
//!
//! For vertex graphlets, the inspector keeps a *mask* for every vertex of the graph: its colour in the low bits, and
//! above that a *link* from each chosen vertex. A link is the direction and colours of an edge as one number, or 0 for
//! no edge. The mask of each of the k vertices on those before it determines the placement, so the cache is a trie over
//! sequences of masks. Masks are too wide to index an array, so the trie is one hash table from a node and a mask to
//! the child. A graphlet costs one hash lookup, and a change of one chosen vertex a pass over the old and the new
//! vertex's neighbours.
//!
//! Edge graphlets are not cached: each is built and classified on its own.

use std::cell::Cell;

use foldhash::HashMap;

use super::edge_subgraph::EdgeSubgraph;
use crate::enumerate::{Item, Kind, Query};
use crate::graph::{Graph, Marks, Vertex};
use crate::shape::{Classifier, ColoredSmallGraph, Placement};

/// The number of entries beyond which the trie and the cached values are dropped.
const MAX_TRIE_ENTRIES: usize = 1 << 19;

/// The memory limit for the classifier's own caches.
const CLASSIFIER_BYTES: usize = 64 << 20;

thread_local! {
    /// The classifier of this thread's last inspector. Its caches do not depend on the graph, and filling them anew for each
    /// of many small graphs would take most of the time.
    static SPARE_CLASSIFIER: Cell<Option<Classifier>> = const { Cell::new(None) };
}

/// The trie node of the empty sequence.
const ROOT_NODE: u32 = 0;

/// A trie node, and the mask of the next vertex.
type TrieKey = (u32, u64);

/// One thread's cache of a `T` for each placement that occurs among the graphlets of one query.
pub struct Inspector<'a, T> {
    graph: &'a Graph,
    query: Query,
    /// The colour of each vertex, the link of each *adjacency entry* (one neighbour in one vertex's list), and the bit
    /// layout of a mask.
    marks: &'a Marks,
    /// Each vertex's mask with respect to `chosen`.
    masks: Vec<u64>,
    /// The chosen items: for vertex graphlets in `chosen`, and for edge graphlets in `chosen_edges`.
    chosen: Vec<Item>,
    chosen_edges: EdgeSubgraph,
    /// For vertex graphlets, `path[i]` is the trie node of `chosen[..i]`, for `i` up to and including `chosen.len()`.
    path: Vec<u32>,
    /// Leads from a node of k - 1 vertices to an index into `values`, and from any other node to its child.
    trie: HashMap<TrieKey, u32>,
    /// The cached values. For edge graphlets, only the latest is kept.
    values: Vec<T>,
    classifier: Classifier,
}

impl<'a, T> Inspector<'a, T> {
    /// Returns an inspector with no chosen items. [`Query::marks`] must succeed for `query` and `graph`, which means
    /// that the colours fit in a mask and in a coloured shape. This is not checked here.
    pub fn new(graph: &'a Graph, query: Query) -> Self {
        let marks = graph.marks(query.directed, query.colored);
        Self {
            graph,
            query,
            marks,
            // While nothing is chosen, a mask is only the colour.
            masks: marks.colors.iter().map(|&color| color.into()).collect(),
            chosen: Vec::new(),
            chosen_edges: EdgeSubgraph::new(graph),
            path: vec![ROOT_NODE],
            trie: HashMap::default(),
            values: Vec::new(),
            classifier: SPARE_CLASSIFIER
                .take()
                .unwrap_or_else(|| Classifier::with_memory_limit(CLASSIFIER_BYTES)),
        }
    }

    /// Replaces the chosen items by `chosen`, which must be k - 1 distinct items. A prefix that stays the same is not
    /// processed again, unless the cache is full and has to be dropped.
    pub fn set_chosen(&mut self, chosen: &[Item]) {
        if self.query.kind != Kind::Vertex {
            self.chosen_edges = EdgeSubgraph::new(self.graph);
            return chosen.iter().for_each(|&edge| self.chosen_edges.add_edge(self.graph, edge));
        }
        let mut common_prefix = self.chosen.iter().zip(chosen).take_while(|(old, new)| old == new).count();
        if self.trie.len() > MAX_TRIE_ENTRIES {
            self.trie = HashMap::default();
            self.values = Vec::new();
            common_prefix = 0;
        }
        for position in common_prefix..self.chosen.len() {
            self.toggle_links(position);
        }
        self.chosen.truncate(common_prefix);
        self.path.truncate(common_prefix + 1);
        for (position, &vertex) in chosen.iter().enumerate().skip(common_prefix) {
            let key = (self.path[position], self.mask(vertex));
            // The table only grows, so this number is unused. The + 1 skips `ROOT_NODE`.
            let new_node = self.trie.len() as u32 + 1;
            self.path.push(*self.trie.entry(key).or_insert(new_node));
            self.chosen.push(vertex);
            self.toggle_links(position);
        }
    }

    /// Adds the links from `chosen[position]` to its neighbours' masks. A second call removes them.
    #[inline]
    fn toggle_links(&mut self, position: usize) {
        let vertex = self.chosen[position];
        let shift = self.marks.encoding.link_shift(position);
        let masks = &mut self.masks[..];
        let neighbors = self.graph.neighbors(vertex);
        // There is a link for each adjacency entry of the graph, and those of `vertex` start here.
        let links = &self.marks.links[self.graph.entries_before(vertex)..];
        for (&neighbor, &link) in neighbors.iter().zip(links) {
            masks[neighbor as usize] ^= u64::from(link) << shift;
        }
    }

    /// Returns the mask of `vertex`, or 0 if it is an isolated vertex that the graph does not store.
    #[inline(always)]
    fn mask(&self, vertex: Vertex) -> u64 {
        self.masks.get(vertex as usize).copied().unwrap_or(0)
    }

    /// Returns the value for the graphlet of the chosen items and `last`, calling `compute` if it is not cached.
    /// Exactly k - 1 items must be chosen.
    ///
    /// The placement numbers the graphlet's vertices in order of appearance: the chosen ones, then `last`. The result
    /// of `compute` is reused for other graphlets, so it must depend only on the placement.
    #[inline(always)]
    pub fn inspect(&mut self, last: Item, compute: impl FnOnce(&Placement, &mut Classifier) -> T) -> &T {
        let key = (self.query.kind == Kind::Vertex).then(|| (self.path[self.chosen.len()], self.mask(last)));
        match key.and_then(|key| self.trie.get(&key)) {
            Some(&index) => &self.values[index as usize],
            None => self.compute_and_store(last, key, compute),
        }
    }

    /// The cache miss of [`Self::inspect`]. `key` is `None` for an edge graphlet.
    #[cold]
    fn compute_and_store(
        &mut self,
        last: Item,
        key: Option<TrieKey>,
        compute: impl FnOnce(&Placement, &mut Classifier) -> T,
    ) -> &T {
        let subgraph = if let Some(key) = key {
            self.trie.insert(key, self.values.len() as u32);
            let encoding = &self.marks.encoding;
            // The mask of a chosen vertex also has the links from later ones, which are cut off.
            let mask_on_earlier = |(position, &vertex)| encoding.truncate_mask(self.mask(vertex), position);
            let masks = Vec::from_iter(self.chosen.iter().chain([&last]).enumerate().map(mask_on_earlier));
            ColoredSmallGraph::from_masks(encoding, &masks)
        } else {
            self.values.clear();
            let mut subgraph = self.chosen_edges;
            subgraph.add_edge(self.graph, last);
            subgraph.small
        };
        let placement = self.classifier.place(&subgraph);
        self.values.push(compute(&placement, &mut self.classifier));
        &self.values[self.values.len() - 1]
    }
}

impl<T> Drop for Inspector<'_, T> {
    fn drop(&mut self) {
        if self.classifier.is_small() {
            SPARE_CLASSIFIER
                .set(Some(std::mem::replace(&mut self.classifier, Classifier::with_memory_limit(0))));
        }
    }
}
