//! A shortcut of `LineWriter` for graphlets of three items (vertices or edges) around a hub.
//!
//! The search grows each graphlet from a *root* item. If a hub has a lower id than its neighbours, each neighbour in
//! turn is a root, and yields a *row* of lines: the root, the hub, and each of the hub's earlier neighbours as the
//! *last* item. Items ascend within a line, so consecutive rows differ in little but the root's text at the end of each
//! line:
//!
//! ```text
//! hub 0, root 70    hub 0, root 71
//! 0 1 70            0 1 71
//! 0 2 70            0 2 71
//! ...               ...
//! ```
//!
//! So each row is split into chunks of [`CHUNK_LINES`] lines, and each chunk is cached as a *stencil*: its text, with a
//! hole for the root in each line. A stencil is printed only after checking that it fits. Any other chunk is formatted
//! in the usual way, so the output never depends on the cache.

use std::ops::ControlFlow::{self, Continue};

use foldhash::HashMap;

use super::buffer::LineBuffer;
use super::fixed_width::FixedWidthSplicer;
use super::stencil::{STENCIL_SLOT, Stencil};
use super::tokens::TokenTable;
use crate::enumerate::Item;

/// The number of lines in a chunk.
pub const CHUNK_LINES: usize = 128;

/// The cache is cleared when it has this many chunks.
const MAX_CACHED_CHUNKS: usize = 1 << 12;

const ITEMS_PER_LINE: usize = 3;

/// The bytes that are reserved beyond a chunk's lines, since printing a stencil writes whole vectors.
const OVERSHOOT_BYTES: usize = 64;

/// The stencil for one chunk of a hub's row, and the conditions under which it fits.
struct CachedChunk {
    /// The last items of the stencil's lines. Empty until a stencil has been cut.
    lasts: Vec<Item>,
    /// The largest of `lasts` and the hub. A root must be larger, or it would not stand at the end of every line.
    largest_item: Item,
    /// The length that a root's token must have.
    root_token_length: usize,
    /// The length of the stencil's text.
    text_length: usize,
    stencil: Stencil,
    /// The number of rows that the stencil did not fit, since the last that it did.
    misses: u32,
}

/// One thread's cache of stencils. For lines of three items that show no shapes.
pub struct HubLines<'a> {
    /// For each item, its *token* (its text and a separator), padded, with the token's length in the last byte.
    slots: &'a [[u8; STENCIL_SLOT]],
    /// The number of bytes before the first token of a line.
    opening_length: usize,
    /// The number of bytes that replace the final separator of a line.
    line_end_length: usize,
    /// The chunks by their hub and their index in its row.
    chunks: HashMap<(Item, usize), CachedChunk>,
}

impl<'a> HubLines<'a> {
    /// Returns `None` if the tokens are too long for a stencil, or the processor does not support stencils.
    pub fn new(tokens: &'a TokenTable, line_end_length: usize) -> Option<Self> {
        let slots = tokens.slots.as_ref().filter(|slots| slots.size == STENCIL_SLOT)?.bytes().as_chunks().0;
        Stencil::new().map(|_| Self {
            slots,
            opening_length: tokens.opening().len(),
            line_end_length,
            chunks: HashMap::default(),
        })
    }

    /// Writes a line for `root` and `hub` with each of `lasts`, using `splicer` wherever no stencil fits. Breaks if a
    /// write has failed. `lasts` need not be sorted. The `splicer` sorts the items of each line, and must have the same
    /// tokens and line end as `self`.
    pub fn write(
        &mut self,
        root: Item,
        hub: Item,
        lasts: &[Item],
        splicer: &mut FixedWidthSplicer,
        buffer: &mut LineBuffer,
    ) -> ControlFlow<()> {
        let slots = self.slots;
        let token_length = |item: Item| usize::from(slots[item as usize][STENCIL_SLOT - 1]);
        let (full_chunks, rest) = lasts.as_chunks::<CHUNK_LINES>();
        for (index, lasts) in full_chunks.iter().enumerate() {
            // No flush may happen within a chunk, because a stencil is cut from the buffer.
            let max_line = self.opening_length + ITEMS_PER_LINE * STENCIL_SLOT + self.line_end_length;
            buffer.make_room(CHUNK_LINES * max_line + OVERSHOOT_BYTES)?;
            if self.chunks.len() >= MAX_CACHED_CHUNKS {
                self.chunks.clear();
            }
            let chunk = self.chunks.entry((hub, index)).or_insert_with(|| CachedChunk {
                lasts: Vec::new(),
                largest_item: 0,
                root_token_length: 0,
                text_length: 0,
                stencil: Stencil::new().expect("`HubLines::new` has made one"),
                misses: 0,
            });
            if chunk.root_token_length == token_length(root)
                && chunk.largest_item < root
                && chunk.lasts == lasts
            {
                let out = &mut buffer.bytes[buffer.filled..];
                chunk.stencil.print(chunk.text_length, &slots[root as usize], out);
                buffer.filled += chunk.text_length;
                chunk.misses = 0;
                continue;
            }

            let start = buffer.filled;
            splicer.write_row(&[root], hub, lasts, buffer)?;
            // Cut a stencil only after 2, 4, 8, ... misses, so that little time is lost on rows that keep changing.
            chunk.misses += 1;
            if chunk.misses > 1
                && chunk.misses.is_power_of_two()
                && lasts.iter().all(|&last| last.max(hub) < root)
            {
                // A line is the opening, the tokens of the hub and the last item, the hole, and the line end. The hole
                // excludes the root's separator, which the line end has replaced.
                let hole_length = token_length(root) - 1;
                let opening_and_hub = self.opening_length + token_length(hub);
                let hole_and_line_end = hole_length + self.line_end_length;
                let hole_offsets = lasts.iter().scan(0, |end_of_line, &last| {
                    *end_of_line += opening_and_hub + token_length(last) + hole_and_line_end;
                    Some(*end_of_line - hole_and_line_end)
                });
                chunk.stencil.cut(&buffer.bytes[start..buffer.filled], hole_offsets, hole_length);
                chunk.root_token_length = token_length(root);
                chunk.text_length = buffer.filled - start;
                chunk.lasts = lasts.into();
                chunk.largest_item = lasts.iter().fold(hub, |largest, &last| largest.max(last));
            }
        }
        if rest.is_empty() { Continue(()) } else { splicer.write_row(&[root], hub, rest, buffer) }
    }
}
