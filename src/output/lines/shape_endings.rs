//! The line ends of a listing that shows uncoloured shapes (`--show-shape`), such as `\tBw\n` for a triangle.
//!
//! A *shape* is an isomorphism class. A *tagger* gives each graphlet a *tag*, the index of its shape among those
//! seen so far, and the line end (*ending*) for each tag is formatted once. The tagger goes by *classes*: the class of
//! an item (a vertex or an edge) encodes how it is attached to the items chosen before it.
//!
//! The line formatters call [`ShapeEndings::tag_batch`] or [`ShapeEndings::tag_fan`], and then append the ending of
//! each line's tag.
//!
//! `pair_lines` instead patches endings in place. Its graphlets are k - 2 chosen vertices with a *first* and a *second*
//! vertex, and it copies each *row* (the lines with one first vertex) from an earlier row. The second vertices of a row
//! are ascending, larger than the first, and a suffix of those of the batch. A line's shape depends only on the classes
//! of the two vertices and on their *link*: the direction of the edge between them as a number, or 0 for no edge. Most
//! pairs have no edge. So the calls are:
//!
//! 1. [`ShapeEndings::begin_pairs`], once per batch;
//! 2. [`ShapeEndings::patch_as_nonadjacent`], whenever the class of the first vertex changes;
//! 3. [`ShapeEndings::patch_adjacent`] for each row, in time linear in the degree of its first vertex;
//! 4. [`ShapeEndings::end_pairs`].

use super::tokens::TokenTable;
use crate::enumerate::{Fan, Item, Kind, Query};
use crate::output::format::Format;
use crate::tagging::{Tag, Tagger, for_each_link};

/// The size of the arrays in [`ShapeEndings::slots`].
pub const ENDING_SLOT: usize = 32;

/// The number of adjacency bits in one character of graph6 or digraph6.
const BITS_PER_CHARACTER: usize = 6;

/// One thread's table of endings, with the tags of the current batch.
pub struct ShapeEndings<'a> {
    tokens: &'a TokenTable<'a>,
    /// The number of items for which a CSV line needs empty cells before its shape.
    missing_items: usize,
    query: Query,
    /// For each vertex, its position from the end of the batch's second vertices (1 for the last), or 0 if it is not
    /// one. A batch has at most 512 second vertices.
    positions_from_end: Vec<u16>,
    /// The class of each second vertex of the batch, relative to the k - 2 chosen vertices.
    second_classes: Vec<u16>,
    /// Scratch space of [`Self::patch_adjacent`], with an entry for each second vertex that is adjacent to the first:
    /// its link, which is then replaced by its class.
    adjacent_classes: Vec<u16>,
    /// Parallel to `adjacent_classes`: the index of the vertex's line, which is then replaced by the line's end offset.
    adjacent_line_ends: Vec<u32>,
    pub tagger: Tagger<'a>,
    /// The tag of each line of the current batch, followed by stale entries.
    pub tags: Vec<Tag>,
    /// The ending for each tag.
    pub texts: Vec<Vec<u8>>,
    /// The ending for each tag, padded for a fixed-size copy, with its length in the last byte. Valid only if
    /// [`Self::max_length`] is less than [`ENDING_SLOT`].
    pub slots: Vec<[u8; ENDING_SLOT]>,
}

impl<'a> ShapeEndings<'a> {
    /// The graphlets of `query` must fit in a shape: at most 11 vertices, or 7 with directions.
    pub fn new(tokens: &'a TokenTable<'a>, query: Query, missing_items: usize) -> Self {
        Self {
            tokens,
            missing_items,
            query,
            positions_from_end: Vec::new(),
            second_classes: Vec::new(),
            adjacent_classes: Vec::new(),
            adjacent_line_ends: Vec::new(),
            tagger: Tagger::new(tokens.graph, query),
            tags: Vec::new(),
            texts: Vec::new(),
            slots: Vec::new(),
        }
    }

    /// Returns an upper bound on the length of an ending, in bytes.
    pub fn max_length(&self) -> usize {
        // The radius is the length of the longest possible path: k - 1 for k vertices, and k for k edges.
        let max_vertices = self.query.radius() + 1;
        let code_length = if self.query.directed {
            // digraph6: `&`, the number of vertices, and the whole adjacency matrix.
            2 + (max_vertices * max_vertices).div_ceil(BITS_PER_CHARACTER)
        } else {
            // graph6: the number of vertices, and the upper triangle.
            1 + (max_vertices * (max_vertices - 1) / 2).div_ceil(BITS_PER_CHARACTER)
        };
        // Backslashes are the worst case, because JSON doubles them.
        self.tokens.line_end(self.missing_items, Some(&"\\".repeat(code_length))).len()
    }

    /// Sets `tags` for the graphlets that consist of the k - 1 `chosen` items and each of `lasts`.
    pub fn tag_batch(&mut self, chosen: &[Item], lasts: &[Item]) {
        self.grow_tags(lasts.len());
        self.tagger.set_chosen(chosen);
        self.tagger.tag(lasts, &mut self.tags);
        self.format_new_shapes();
    }

    /// Sets `tags`, in the order of `fan.lasts`, for the graphlets that consist of the k - 2 items of `stem`, a first
    /// item of `fan`, and one of that item's last items.
    pub fn tag_fan(&mut self, stem: &[Item], fan: Fan) {
        self.grow_tags(fan.lasts.len());
        self.tagger.set_chosen(stem);
        self.tagger.tag_fan(fan, &mut self.tags);
        self.format_new_shapes();
    }

    /// Returns whether all endings have the same length, so that one can overwrite another. They do not for edge
    /// graphlets, whose number of vertices varies, nor in JSON, which escapes backslashes.
    pub fn are_patchable(&self) -> bool {
        self.query.kind == Kind::Vertex && self.tokens.format != Format::Jsonl
    }

    /// Prepares to patch the rows of a batch of pairs, whose second vertices are `seconds`. The tagger must already
    /// have been given the batch's k - 2 chosen vertices, and the endings must be [patchable](Self::are_patchable).
    pub fn begin_pairs(&mut self, seconds: &[Item]) {
        debug_assert!(self.are_patchable());
        self.grow_tags(seconds.len());
        self.positions_from_end.resize(self.tokens.graph.stored_count(), 0);
        for (position, &second) in (1..).zip(seconds.iter().rev()) {
            self.positions_from_end[second as usize] = position;
        }
        self.second_classes.clear();
        self.second_classes.extend(seconds.iter().map(|&second| self.tagger.class(second) as u16));
        // The spare entry takes the writes that `patch_adjacent` discards.
        self.adjacent_classes.resize(seconds.len() + 1, 0);
        self.adjacent_line_ends.resize(seconds.len() + 1, 0);
    }

    /// Resets the state that [`Self::begin_pairs`] set for the same `seconds`.
    pub fn end_pairs(&mut self, seconds: &[Item]) {
        for &second in seconds {
            self.positions_from_end[second as usize] = 0;
        }
    }

    /// Overwrites the endings in the row of `first` as if `first` were adjacent to no second vertex.
    ///
    /// The row has the last `line_ends.len()` second vertices of the batch, and its lines end at these offsets in
    /// `text`.
    pub fn patch_as_nonadjacent(&mut self, first: Item, line_ends: &[u32], text: &mut [u8]) {
        self.tagger.tag_pairs(
            self.tagger.class(first),
            &self.second_classes[self.second_classes.len() - line_ends.len()..],
            &mut self.tags,
        );
        self.format_new_shapes();
        self.overwrite_endings(line_ends, text);
    }

    /// Overwrites the endings of those lines in the row of `first` whose second vertex is adjacent to `first`.
    ///
    /// The row has the last `line_ends.len()` second vertices of the batch, and line `i` ends at offset
    /// `line_ends[i] - text_start` in `text`.
    pub fn patch_adjacent(&mut self, first: Item, line_ends: &[u32], text_start: u32, text: &mut [u8]) {
        let positions_from_end = &self.positions_from_end[..];
        let row_classes = &self.second_classes[self.second_classes.len() - line_ends.len()..];
        let classes = &mut self.adjacent_classes[..];
        let lines = &mut self.adjacent_line_ends[..];
        // A vertex's class is a bit field with its link from each earlier vertex. That from `first` starts at this bit.
        let link_shift = self.tagger.link_shift();

        // Collect the link and the line of each larger neighbour that is in the row. To avoid a branch, every neighbour
        // is stored, but counted only if its line is in range. The subtraction puts all other vertices out of range.
        let mut count = 0;
        let smaller_neighbors =
            self.tokens.graph.neighbors(first).partition_point(|&neighbor| neighbor < first);
        for_each_link(self.tokens.graph, self.query, (first, smaller_neighbors), |neighbor, link| {
            let line = line_ends.len().wrapping_sub(positions_from_end[neighbor as usize].into());
            (classes[count], lines[count]) = (link.into(), line as u32);
            count += usize::from(line < line_ends.len());
        });

        // Turn each link into the class relative to the chosen vertices and `first`, and each line into its end offset.
        for (class, line) in classes.iter_mut().zip(&mut lines[..count]) {
            *class = *class << link_shift | row_classes[*line as usize];
            *line = line_ends[*line as usize] - text_start;
        }
        self.tagger.tag_pairs(self.tagger.class(first), &classes[..count], &mut self.tags);
        self.format_new_shapes();
        self.overwrite_endings(&self.adjacent_line_ends[..count], text);
    }

    /// Writes the ending for `tags[i]` so that it ends at offset `line_ends[i]` in `text`. All endings must have the
    /// same length.
    #[inline(always)]
    fn overwrite_endings(&self, line_ends: &[u32], text: &mut [u8]) {
        let slots = &self.slots[..];
        let length = self.texts.first().map_or(0, Vec::len);
        let patches = line_ends
            .iter()
            .zip(&self.tags)
            .map(|(&end, &tag)| (end as usize - length, &slots[tag as usize][..length]));
        match length {
            // Two overlapping copies of four bytes are faster than one copy of variable length.
            4..=8 => {
                for (start, ending) in patches {
                    let old = &mut text[start..][..length];
                    old[..4].copy_from_slice(&ending[..4]);
                    old[length - 4..][..4].copy_from_slice(&ending[length - 4..][..4]);
                }
            }
            _ => patches.for_each(|(start, ending)| text[start..][..length].copy_from_slice(ending)),
        }
    }

    /// Makes `tags` at least `line_count` long.
    #[inline]
    fn grow_tags(&mut self, line_count: usize) {
        self.tags.resize(self.tags.len().max(line_count), 0);
    }

    /// Extends `texts` and `slots` by the shapes that the tagger has seen since the last call.
    #[inline]
    fn format_new_shapes(&mut self) {
        while let Some(shape) = self.tagger.trie.shapes.get_index(self.texts.len()) {
            let text = self.tokens.line_end(self.missing_items, Some(&shape.to_string()));
            let mut slot: [u8; ENDING_SLOT] =
                std::array::from_fn(|index| text.get(index).copied().unwrap_or(0));
            slot[ENDING_SLOT - 1] = text.len() as u8;
            self.slots.push(slot);
            self.texts.push(text);
        }
    }
}
