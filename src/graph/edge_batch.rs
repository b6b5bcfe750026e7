//! A buffer for the edges that one thread parses from one chunk of an edge list.
//!
//! The builder stores each vertex label as a [`LabelKey`]: a small number (a plain integer below 2^31) is its own key,
//! and any other label is a *name*, whose key is its index in the builder's [`NameTable`]. Only one thread can add to
//! that table, so a chunk passes through three steps:
//!
//! 1. In parallel, [`EdgeBatch::push_edge`] records the edges. Names are hashed, but left *unresolved*.
//! 2. In parallel and optionally, [`EdgeBatch::resolve_known_names`] fills in the names that the table has already.
//! 3. On one thread and in file order, [`GraphBuilder::add_batch`](super::GraphBuilder::add_batch) interns the
//!    remaining names and appends the edges.
//!
//! An unresolved name is only a byte range of the text, so all three steps must get the same text and the same table.

use std::ops::Range;

use super::edge_code::EdgeCode;
use super::label_key::LabelKey;
use super::label_syntax::parse_small_number;
use super::name_table::{HashedName, NameTable};

/// Parsed edges, some of whose endpoints may be unresolved names.
#[derive(Default)]
pub struct EdgeBatch {
    /// The endpoints of edge `i` are at `2 * i` and `2 * i + 1`. An unresolved name has a placeholder here.
    pub(super) endpoints: Vec<LabelKey>,
    /// The unresolved names, in file order. The `tag` of each is its index in `endpoints`.
    pub(super) unresolved: Vec<HashedName>,
    /// The edge code (filter result and colours) of each edge, pushed by the caller. Empty if no attribute is read.
    pub edge_codes: Vec<EdgeCode>,
}

impl EdgeBatch {
    /// Empties the batch for the next chunk, and keeps its allocations.
    pub fn clear(&mut self) {
        self.endpoints.clear();
        self.unresolved.clear();
        self.edge_codes.clear();
    }

    /// Adds the edge between the labels `first` and `second`, which must be below 2^31.
    #[inline(always)]
    pub fn push_numbered_edge(&mut self, first: u32, second: u32) {
        self.endpoints.extend_from_slice(&[LabelKey::from_number(first), LabelKey::from_number(second)]);
    }

    /// Adds the edge between the labels at the two `spans` of `text`. Both labels must be valid UTF-8.
    #[inline(always)]
    pub fn push_edge(&mut self, text: &[u8], spans: [Range<usize>; 2], names: &NameTable) {
        for span in spans {
            let number = parse_small_number(&text[span.clone()]);
            if number.is_none() {
                self.unresolved.push(names.hash_name(text, span, self.endpoints.len() as u32));
            }
            self.endpoints.push(number.map_or(LabelKey::UNRESOLVED, LabelKey::from_number));
        }
    }

    /// Resolves the names that are in `names` already, and leaves the others unresolved. Many threads can do this at
    /// once, each on its own batch.
    pub fn resolve_known_names(&mut self, text: &[u8], names: &NameTable) {
        // Not `retain`, because prefetching needs the names ahead of the current one.
        let mut still_unresolved = 0;
        for position in 0..self.unresolved.len() {
            names.prefetch_upcoming(&self.unresolved[position..]);
            let name = self.unresolved[position];
            match names.find(name, text) {
                Ok(index) => self.endpoints[name.tag as usize] = LabelKey::from_name_index(index),
                Err(_) => {
                    self.unresolved[still_unresolved] = name;
                    still_unresolved += 1;
                }
            }
        }
        self.unresolved.truncate(still_unresolved);
    }
}
