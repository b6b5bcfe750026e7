//! Formats the matches of a pattern for `LineWriter`: one line each, with the vertices in the order in which they
//! arrive, which is the order of the pattern's vertices.
//!
//! The matches of a batch share their *chosen* vertices and differ in the *last*. So the *tokens* of the chosen
//! vertices (each a label and a one-byte separator) are joined once, and each line is that shared text, the last token,
//! and the line end in place of the final separator. Text is copied in fixed-size chunks, which compile to vector
//! moves. A copy may overshoot, and the next one overwrites the excess.

use std::ops::ControlFlow::{self, Continue};

use super::buffer::{FLUSH_BYTES, LineBuffer};
use super::tokens::TokenTable;
use crate::enumerate::Item;

/// The number of bytes copied at a time. The size of every *slot* (a padded, precomputed token) of a [`TokenTable`] is
/// a multiple of this.
const COPY_CHUNK: usize = 16;

/// One thread's formatter for lines whose items are not reordered.
pub struct MatchLines<'a> {
    tokens: &'a TokenTable<'a>,
    line_end: Vec<u8>,
    /// The opening of a line (empty except in JSON) and the tokens of `chosen`, followed by scratch space.
    shared_text: Vec<u8>,
    /// The chosen vertices of the current batch.
    chosen: Vec<Item>,
    /// The offset in `shared_text` of each token, followed by the offset at which the last token ends.
    token_starts: Vec<usize>,
    /// Holds a token that has no slot.
    scratch: Vec<u8>,
}

/// Copies the first `length` bytes of `from` to `to[offset..]`, growing `to` if necessary.
///
/// Whole chunks are copied, so `from` must be at least `length` rounded up to a multiple of [`COPY_CHUNK`] long, and up
/// to a chunk of `to` beyond the copy is overwritten.
#[inline(always)]
fn copy_in_chunks(from: &[u8], length: usize, to: &mut Vec<u8>, offset: usize) {
    if to.len() < offset + length + 2 * COPY_CHUNK {
        to.resize(offset + length + 2 * COPY_CHUNK, 0);
    }
    for start in (0..length).step_by(COPY_CHUNK) {
        to[offset + start..][..COPY_CHUNK].copy_from_slice(&from[start..][..COPY_CHUNK]);
    }
}

/// Returns the token of `item`, padded for [`copy_in_chunks`], and its length without the padding. The bytes are the
/// item's precomputed slot, whose last byte is that length, or else are formatted into `scratch`.
#[inline(always)]
fn padded_token<'t>(tokens: &'t TokenTable, item: Item, scratch: &'t mut Vec<u8>) -> (&'t [u8], usize) {
    if let Some(slots) = &tokens.slots {
        let slot = &slots.bytes()[item as usize * slots.size..][..slots.size];
        return (slot, slot[slots.size - 1].into());
    }
    scratch.clear();
    tokens.write_token(item, scratch);
    scratch.extend_from_slice(&[0; COPY_CHUNK]);
    (scratch, scratch.len() - COPY_CHUNK)
}

impl<'a> MatchLines<'a> {
    /// `line_end` is the text after the last label, newline included.
    pub fn new(tokens: &'a TokenTable<'a>, line_end: Vec<u8>) -> Self {
        let opening = tokens.opening();
        Self {
            tokens,
            line_end,
            shared_text: opening.to_vec(),
            chosen: Vec::new(),
            token_starts: vec![opening.len()],
            scratch: Vec::new(),
        }
    }

    /// Writes a line for `chosen` followed by each of `lasts`. Breaks if a write has failed. `chosen` must not be
    /// empty, since copying its tokens is what pads `shared_text`. A pattern has at least two vertices.
    pub fn write(&mut self, chosen: &[Item], lasts: &[Item], buffer: &mut LineBuffer) -> ControlFlow<()> {
        // Keep the text of the prefix that this batch has in common with the previous one.
        let kept = self.chosen.iter().zip(chosen).take_while(|(old, new)| old == new).count();
        self.chosen.truncate(kept);
        self.token_starts.truncate(kept + 1);
        let mut shared_length = self.token_starts[kept];
        for &item in &chosen[kept..] {
            let (token, token_length) = padded_token(self.tokens, item, &mut self.scratch);
            copy_in_chunks(token, token_length, &mut self.shared_text, shared_length);
            shared_length += token_length;
            self.chosen.push(item);
            self.token_starts.push(shared_length);
        }
        for &last in lasts {
            let (token, token_length) = padded_token(self.tokens, last, &mut self.scratch);
            copy_in_chunks(&self.shared_text, shared_length, &mut buffer.bytes, buffer.filled);
            copy_in_chunks(token, token_length, &mut buffer.bytes, buffer.filled + shared_length);
            // Stop before the final separator, which the line end replaces.
            buffer.filled += shared_length + token_length - 1;
            if let [newline] = self.line_end[..] {
                buffer.bytes[buffer.filled] = newline;
            } else {
                buffer.bytes.truncate(buffer.filled);
                buffer.bytes.extend_from_slice(&self.line_end);
            }
            buffer.filled += self.line_end.len();
            if buffer.filled >= FLUSH_BYTES {
                buffer.flush()?;
            }
        }
        Continue(())
    }
}
