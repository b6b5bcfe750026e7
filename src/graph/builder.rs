//! Collects the edges and vertices that a file reader or the library finds. `finish.rs` turns them into a graph.
//!
//! Input is stored as it comes, with loops and repeats, so that a reader can still inspect and correct it after the
//! last line. The terms used here:
//!
//! - A *label* is the text by which the input names a vertex. It is stored as a 32-bit [`LabelKey`]: a *small number*
//!   (a plain integer below 2^31) is its own key, and any other label is a *name*, which is interned in a
//!   [`NameTable`].
//! - A *pair* is the two keys of one input edge, or of one arc if the graph is directed. A *two-way* pair is an
//!   undirected edge in a directed graph, and stands for both arcs.
//! - A *lone* vertex is one added by itself. It may have edges as well.
//! - *Declared* numbers are the labels that a header such as "7 vertices" promises. Those that the input never mentions
//!   become *implicit* vertices, which are isolated and take no memory. All other vertices are *stored*.
//! - An *edge code* or a *vertex code* is the `u32` to which a reader has reduced the attributes of an edge (filter
//!   result, colours) or of a vertex (colour, side). The builder keeps the codes, and hands them back with the graph.

use std::ops::Range;

use anyhow::{Result, bail, ensure};
use foldhash::HashSet;

use super::edge_batch::EdgeBatch;
use super::edge_code::EdgeCode;
use super::endpoint_usage::EndpointUsage;
use super::label_key::LabelKey;
use super::label_syntax::parse_small_number;
use super::name_table::NameTable;
use super::number_ranks::NumberRanks;
use crate::memory::require_memory;
use crate::run::RunContext;

/// The largest number of vertices. A vertex id must fit in 31 bits.
pub const MAX_VERTICES: usize = 2_000_000_000;

/// The largest number of input pairs, repeats included. Each makes two adjacency entries, whose index must fit in 32
/// bits.
pub const MAX_EDGES: usize = 2_000_000_000;

/// The name of this stage in an out-of-memory error.
pub(super) const BUILD_STAGE: &str = "building the graph";

/// An estimate of the memory that a numbered vertex needs once it is stored: its label, its list offset and scratch.
pub(super) const BYTES_PER_STORED_VERTEX: usize = 32;

/// The second side of a bipartite graph, as the input states it. All other vertices are on the first side.
pub(super) struct SecondSide {
    /// The stored vertices of the side. Repeats are allowed.
    pub keys: Vec<LabelKey>,
    /// Implicit vertices are on the side if their number is at least this.
    pub implicit_from: u32,
}

/// Accumulates the input of one graph. Get keys from [`Self::intern_label`], pass them to [`Self::add_edge`] and
/// [`Self::add_vertex`], and then call [`Self::finish`].
pub struct GraphBuilder {
    /// The threads on which the graph is read and built.
    pub context: RunContext<'static>,
    /// Whether each pair is an arc from its first key to its second.
    pub directed: bool,
    /// The pairs, in input order.
    pub(super) pairs: Vec<[LabelKey; 2]>,
    /// The edge code of each pair, or empty if no edge attribute is read. The reader keeps this in step with `pairs`.
    pub edge_codes: Vec<EdgeCode>,
    /// The vertices that have a vertex code, each with its code. Each key must also be added as a vertex or an
    /// endpoint.
    pub vertex_codes: Vec<(LabelKey, u32)>,
    /// `None` unless the input says that it is bipartite.
    pub(super) second_side: Option<SecondSide>,
    /// The indices in `pairs` of the two-way pairs, as ascending disjoint ranges.
    pub(super) two_way: Vec<Range<usize>>,
    /// The lone vertices. Repeats are allowed.
    pub(super) lone_vertices: Vec<LabelKey>,
    /// The names so far. Every name in this table becomes a vertex.
    pub name_table: NameTable,
    /// The declared numbers.
    pub(super) declared: Range<u32>,
    /// The declared numbers whose vertex has another label, and which therefore do not become implicit vertices.
    pub(super) named_numbers: Vec<u32>,
}

impl GraphBuilder {
    /// Creates an empty builder for an undirected graph, which will use this many `threads`.
    pub fn new(threads: usize) -> Self {
        Self {
            context: RunContext { threads, ..RunContext::SERIAL },
            directed: false,
            pairs: Vec::new(),
            edge_codes: Vec::new(),
            vertex_codes: Vec::new(),
            second_side: None,
            two_way: Vec::new(),
            lone_vertices: Vec::new(),
            name_table: NameTable::default(),
            declared: 0..0,
            named_numbers: Vec::new(),
        }
    }

    /// Returns the key of `label`, and interns the label if it is a new name.
    ///
    /// The caller must go on to add the key as an endpoint or a vertex. Otherwise a name would become a vertex, but a
    /// small number would not.
    pub fn intern_label(&mut self, label: &str) -> Result<LabelKey> {
        let text = label.as_bytes();
        if let Some(number) = parse_small_number(text) {
            return Ok(LabelKey::from_number(number));
        }
        ensure!(u32::try_from(text.len()).is_ok(), "a label is past the limit of 4 GiB");
        ensure!(self.name_table.count() < MAX_VERTICES, "past the limit of {MAX_VERTICES} vertices");
        // The last argument is the tag, which matters only for the names of a batch.
        let name = self.name_table.hash_name(text, 0..text.len(), 0);
        Ok(LabelKey::from_name_index(self.name_table.intern(name, text)))
    }

    /// Adds a pair, which may be a loop or a repeat.
    #[inline]
    pub fn add_edge(&mut self, first: LabelKey, second: LabelKey) -> Result<()> {
        self.reserve_pairs(1)?;
        self.pairs.push([first, second]);
        Ok(())
    }

    /// Adds the pairs and edge codes of `batch`, and interns its unresolved names. `text` must be the text that the
    /// batch was parsed from, and its names must have been hashed by `self.name_table`. The `tag` of an unresolved name
    /// is its index in `batch.endpoints`, which has two keys per pair.
    pub fn add_batch(&mut self, batch: &mut EdgeBatch, text: &[u8]) -> Result<()> {
        for (position, &name) in batch.unresolved.iter().enumerate() {
            self.name_table.prefetch_upcoming(&batch.unresolved[position..]);
            batch.endpoints[name.tag as usize] =
                LabelKey::from_name_index(self.name_table.intern(name, text));
        }
        ensure!(self.name_table.count() <= MAX_VERTICES, "past the limit of {MAX_VERTICES} vertices");
        self.reserve_pairs(batch.endpoints.len() / 2)?;
        self.pairs.extend_from_slice(batch.endpoints.as_chunks().0);
        self.edge_codes.extend_from_slice(&batch.edge_codes);
        Ok(())
    }

    /// Makes room for `additional` pairs. Fails if that passes [`MAX_EDGES`] or the available memory.
    #[inline]
    fn reserve_pairs(&mut self, additional: usize) -> Result<()> {
        ensure!(self.pairs.len() + additional <= MAX_EDGES, "past the limit of {MAX_EDGES} edges");
        if self.pairs.len() + additional > self.pairs.capacity() {
            // The vector doubles, so it needs about its current size again.
            require_memory("reading the graph", size_of_val(&self.pairs[..]))?;
            self.pairs.reserve(additional);
        }
        Ok(())
    }

    /// Adds a lone vertex, so that it is stored even if it gets no edge.
    pub fn add_vertex(&mut self, key: LabelKey) {
        self.lone_vertices.push(key);
    }

    /// Makes the pairs at `indices` two-way. The range must lie after those of earlier calls. Does nothing if the graph
    /// is undirected.
    pub fn make_two_way(&mut self, indices: Range<usize>) {
        if !self.directed || indices.is_empty() {
            return;
        }
        match self.two_way.last_mut() {
            Some(last) if last.end == indices.start => last.end = indices.end,
            _ => self.two_way.push(indices),
        }
    }

    /// Turns each two-way pair into two ordinary arcs, by appending its reverse with the same edge code. Loops are not
    /// doubled.
    pub fn expand_two_way_pairs(&mut self) -> Result<()> {
        for index in std::mem::take(&mut self.two_way).into_iter().flatten() {
            let [u, v] = self.pairs[index];
            if u != v {
                self.add_edge(v, u)?;
                if let Some(&code) = self.edge_codes.get(index) {
                    self.edge_codes.push(code);
                }
            }
        }
        Ok(())
    }

    /// Whether any pair is two-way.
    pub fn has_two_way_pairs(&self) -> bool {
        !self.two_way.is_empty()
    }

    /// Declares `count` consecutive numbers from `first` (0 or 1) to be vertices, whether or not the input mentions
    /// them. Replaces any earlier declaration.
    pub fn declare_numbers(&mut self, first: u32, count: u64) -> Result<()> {
        if count > MAX_VERTICES as u64 {
            bail!("the file declares {count} vertices, past the limit of {MAX_VERTICES}");
        }
        self.declared = first..first + count as u32;
        Ok(())
    }

    /// Records that the vertex with the declared `number` has been added under another label, as in a Pajek file that
    /// names its vertices.
    pub fn mark_number_as_named(&mut self, number: u32) {
        self.named_numbers.push(number);
    }

    /// Adds the declared numbers as lone vertices, so that none stays implicit. Only stored vertices can be coloured.
    /// Call this after all input, since it fixes the sides of the vertices that are unmentioned so far.
    pub fn store_declared_vertices(&mut self) -> Result<()> {
        require_memory(BUILD_STAGE, BYTES_PER_STORED_VERTEX * self.declared.len())?;
        let named: HashSet<u32> = self.named_numbers.iter().copied().collect();
        let unnamed = self.declared.clone().filter(|number| !named.contains(number));
        if let Some(SecondSide { keys, implicit_from }) = &mut self.second_side {
            // A stored vertex is on the second side only if it is among the keys.
            let mentioned = NumberRanks::new([self.pairs.as_flattened(), &self.lone_vertices], self.context)?;
            for number in unnamed.clone() {
                if number >= *implicit_from && mentioned.ascending().binary_search(&number).is_err() {
                    keys.push(LabelKey::from_number(number));
                }
            }
        }
        self.lone_vertices.extend(unnamed.map(LabelKey::from_number));
        Ok(())
    }

    /// Makes the graph bipartite. The second side has the vertices `keys`, which must also be added as vertices or
    /// endpoints, and the implicit vertices numbered `implicit_from` or higher (`u32::MAX` for none).
    pub fn set_second_side(&mut self, keys: Vec<LabelKey>, implicit_from: u32) {
        self.second_side = Some(SecondSide { keys, implicit_from });
    }

    /// Whether [`Self::set_second_side`] has been called.
    pub fn has_sides(&self) -> bool {
        self.second_side.is_some()
    }

    /// Whether the input has lone vertices or declared numbers, as opposed to edges only.
    pub fn declares_vertices(&self) -> bool {
        !self.lone_vertices.is_empty() || !self.declared.is_empty()
    }

    /// Returns the pairs so far, in input order.
    pub fn pairs(&self) -> &[[LabelKey; 2]] {
        &self.pairs
    }

    /// Returns the pairs for a reader to correct once it has seen the whole file. Edge codes and two-way ranges refer
    /// to pairs by index, so a caller that removes or reorders pairs must adjust those too.
    pub fn pairs_mut(&mut self) -> &mut Vec<[LabelKey; 2]> {
        &mut self.pairs
    }

    /// Iterates over the distinct names so far, in order of first appearance.
    pub fn names(&self) -> impl Iterator<Item = &[u8]> {
        self.name_table.iter()
    }

    /// Returns the number of distinct names so far.
    pub fn name_count(&self) -> usize {
        self.name_table.count()
    }

    /// Returns the distinct small numbers among the endpoints and lone vertices so far. Each call scans all pairs.
    pub fn number_ranks(&self) -> Result<NumberRanks> {
        Ok(NumberRanks::new([self.pairs.as_flattened(), &self.lone_vertices], self.context)?)
    }

    /// Returns which labels so far are first endpoints, second endpoints or both. Each call scans all pairs.
    pub fn endpoint_usage(&self) -> Result<EndpointUsage> {
        Ok(EndpointUsage::new(&self.pairs, self.number_ranks()?, self.name_table.count()))
    }

    /// Returns a function that tests whether a label belongs to a vertex so far, stored or implicit.
    pub fn known_label_predicate(&self) -> Result<impl Fn(&[u8]) -> bool> {
        let mentioned = self.number_ranks()?;
        let named = HashSet::from_iter(&self.named_numbers);
        Ok(move |label: &[u8]| match parse_small_number(label) {
            Some(number) => {
                mentioned.ascending().binary_search(&number).is_ok()
                    || (self.declared.contains(&number) && !named.contains(&number))
            }
            None => self.name_table.find(self.name_table.hash_name(label, 0..label.len(), 0), label).is_ok(),
        })
    }

    /// Returns the label of each of the `keys`. Each call scans all names.
    pub fn label_texts(&self, keys: &[LabelKey]) -> Vec<String> {
        let names: Vec<&[u8]> = self.name_table.iter().collect();
        let label_text = |key: &LabelKey| match key.number() {
            Some(number) => number.to_string(),
            None => String::from_utf8_lossy(names[key.name_index() as usize]).into_owned(),
        };
        keys.iter().map(label_text).collect()
    }
}
