//! Formats listing lines of any length, with their items (vertices or edges) ascending. `LineWriter` falls back on this
//! when the lines do not suit `fixed_width`.
//!
//! The graphlets of a batch share k - 1 *chosen* items and differ in the *last*. The chosen items are sorted and
//! formatted once. Each line is that text with the last item's *token* (its text and a one-byte separator) spliced in
//! at its sorted position, and with the line end in place of the final separator:
//!
//! ```text
//! chosen 7, 2      shared text  `2 7 `
//! last 5           line         `2 ` + `5 ` + `7` + `\n`
//! ```

use std::ops::ControlFlow::{self, Continue};

use super::buffer::{FLUSH_BYTES, LineBuffer};
use super::shape_endings::ShapeEndings;
use super::tokens::TokenTable;
use crate::enumerate::Item;

/// One thread's formatter for ascending lines of any length.
pub struct AnyLengthSplicer<'a> {
    tokens: &'a TokenTable<'a>,
    /// The end of a line that shows no shape.
    line_end: Vec<u8>,
    /// The chosen items of the current batch, in the search's order.
    chosen: Vec<Item>,
    /// The chosen items ascending, each with its index in `chosen`.
    sorted: Vec<(Item, u32)>,
    /// The opening of a line (empty except in JSON), and the tokens of `sorted`.
    shared_text: Vec<u8>,
    /// The offset in `shared_text` of each token, followed by the length of the text.
    token_starts: Vec<usize>,
}

impl<'a> AnyLengthSplicer<'a> {
    pub fn new(tokens: &'a TokenTable<'a>, line_end: Vec<u8>) -> Self {
        Self {
            tokens,
            line_end,
            chosen: Vec::new(),
            sorted: Vec::new(),
            shared_text: Vec::new(),
            token_starts: Vec::new(),
        }
    }

    /// Writes a line for `chosen` with each of `lasts`. Neither slice needs to be sorted. If `endings` is given, it
    /// must have tagged this batch (`tags[i]` then indexes the line end for `lasts[i]` in its `texts`), and the lines
    /// end with their shapes. Breaks if a write has failed.
    #[inline(never)]
    pub fn write(
        &mut self,
        chosen: &[Item],
        lasts: &[Item],
        endings: Option<&ShapeEndings>,
        buffer: &mut LineBuffer,
    ) -> ControlFlow<()> {
        self.format_chosen(chosen);
        for (index, &last) in lasts.iter().enumerate() {
            self.tokens.prefetch_labels(lasts[index..].iter().copied());
            let position = self.sorted.partition_point(|&(item, _)| item < last);
            let (before, after) = self.shared_text.split_at(self.token_starts[position]);
            buffer.bytes.truncate(buffer.filled);
            buffer.bytes.extend_from_slice(before);
            self.tokens.write_token(last, &mut buffer.bytes);
            buffer.bytes.extend_from_slice(after);
            // The line end replaces the final separator.
            buffer.bytes.pop();
            buffer.bytes.extend_from_slice(
                endings.map_or(&self.line_end, |endings| &endings.texts[endings.tags[index] as usize]),
            );
            buffer.filled = buffer.bytes.len();
            if buffer.filled >= FLUSH_BYTES {
                buffer.flush()?;
            }
        }
        Continue(())
    }

    /// Sorts and formats the `chosen` items of a new batch.
    ///
    /// Consecutive batches usually share a long prefix of chosen items. Those stay in `sorted`, so the stable sort,
    /// which detects sorted runs, only has to merge in the few new ones.
    fn format_chosen(&mut self, chosen: &[Item]) {
        let kept = self.chosen.iter().zip(chosen).take_while(|(old, new)| old == new).count();
        self.chosen.truncate(kept);
        self.chosen.extend_from_slice(&chosen[kept..]);
        self.sorted.retain(|&(_, index)| (index as usize) < kept);
        self.sorted.extend(chosen[kept..].iter().copied().zip(kept as u32..));
        self.sorted.sort();

        self.shared_text.clear();
        self.shared_text.extend_from_slice(self.tokens.opening());
        self.token_starts.clear();
        for &(item, _) in &self.sorted {
            self.token_starts.push(self.shared_text.len());
            self.tokens.write_token(item, &mut self.shared_text);
        }
        self.token_starts.push(self.shared_text.len());
    }
}
