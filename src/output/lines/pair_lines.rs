//! A shortcut of `LineWriter` for a batch of *pairs*: graphlets that consist of k - 2 *chosen* items (vertices or
//! edges), and a *first* and a larger *second* item from one ascending list. A batch has at most 512 second items
//! (`MAX_SECONDS`), so a row always fits in the buffer.
//!
//! A *row* is the lines that share a first item. The second items of a row are a suffix of those of the previous row,
//! so a row often equals the end of an earlier one except for the first item's *token* (its text and a separator):
//!
//! ```text
//! chosen 1; pairs from 10, 11, 12, 13
//! row of 10    row of 11    row of 12
//! 1 10 11
//! 1 10 12      1 11 12
//! 1 10 13      1 11 13      1 12 13
//! ```
//!
//! So one row is *spliced* (formatted token by token), and a *stencil* is cut from it: its text, with a hole for the
//! first item in each line. Later rows with the same [`RowKey`] are printed from the end of the stencil.
//!
//! If the lines show shapes, their *endings* (the shape and the newline) can differ between rows. Where all endings
//! have the same length, they are patched in place. Otherwise the key ensures that the rows of a stencil have equal
//! endings.

use std::ops::ControlFlow::{self, Continue};

use super::buffer::LineBuffer;
use super::fixed_width::FixedWidthSplicer;
use super::shape_endings::{ENDING_SLOT, ShapeEndings};
use super::stencil::{STENCIL_SLOT, Stencil};
use super::tokens::TokenTable;
use crate::enumerate::{Item, Pairs};

/// A row with fewer lines than this is not worth a stencil.
const MIN_STENCIL_LINES: usize = 6;

/// What two rows of a batch must have in common for one stencil to print both.
#[derive(Clone, Copy, PartialEq, Eq)]
struct RowKey {
    /// The number of chosen items that are smaller than the first item. This fixes the offset of the hole in every
    /// line, because the second item always comes after the first.
    position: usize,
    /// The length of the first item's token.
    token_length: usize,
    /// The *class* of the first item (a number that encodes how it is attached to the chosen items) if the lines have
    /// endings that cannot be patched, and otherwise 0.
    class: usize,
}

/// One thread's stencil for batches of pairs.
pub struct PairLines<'a> {
    /// For each item, its token, padded, with the token's length in the last byte.
    slots: &'a [[u8; STENCIL_SLOT]],
    /// The number of bytes before the first token of a line.
    opening_length: usize,
    /// The number of bytes that replace the final separator of a line that shows no shape.
    line_end_length: usize,
    stencil: Stencil,
    /// The offset of each line in the stencil, followed by the offset at which the last line ends.
    line_starts: Vec<u32>,
}

impl<'a> PairLines<'a> {
    /// Returns `None` if the tokens are too long for a stencil, or the processor does not support stencils.
    pub fn new(tokens: &'a TokenTable, line_end_length: usize) -> Option<Self> {
        let slots = tokens.slots.as_ref().filter(|slots| slots.size == STENCIL_SLOT)?.bytes().as_chunks().0;
        Some(Self {
            slots,
            opening_length: tokens.opening().len(),
            line_end_length,
            stencil: Stencil::new()?,
            line_starts: Vec::new(),
        })
    }

    /// Writes a line for `chosen` with each of `pairs`, using `splicer` for the rows that no stencil fits. Breaks if a
    /// write has failed. The `splicer` must have the same tokens and line end as `self`.
    pub fn write(
        &mut self,
        chosen: &[Item],
        pairs: Pairs,
        splicer: &mut FixedWidthSplicer,
        buffer: &mut LineBuffer,
    ) -> ControlFlow<()> {
        // No row is empty, and the first has all second items of the batch.
        let all_seconds = pairs.rows().next().map_or(&[][..], |(_, seconds)| seconds);
        if let Some(endings) = &mut splicer.endings {
            endings.tagger.set_chosen(chosen);
        }
        if let Some(endings) = patchable_endings(splicer) {
            endings.begin_pairs(all_seconds);
        }
        let flow = self.write_rows(chosen, pairs, splicer, buffer);
        if let Some(endings) = patchable_endings(splicer) {
            endings.end_pairs(all_seconds);
        }
        flow
    }

    fn write_rows(
        &mut self,
        chosen: &[Item],
        pairs: Pairs,
        splicer: &mut FixedWidthSplicer,
        buffer: &mut LineBuffer,
    ) -> ControlFlow<()> {
        let opening_and_chosen =
            self.opening_length + chosen.iter().map(|&item| self.token_length(item)).sum::<usize>();
        // The key of the row from which the stencil was cut. A stencil never outlives its batch.
        let mut stencil_key = None;
        let mut previous_key = None;
        // The class of first items for which the stencil's endings have been patched.
        let mut patched_class = None;
        for (first, seconds) in pairs.rows() {
            let key = self.row_key(chosen, first, seconds, splicer);
            if key.is_some() && key == stencil_key {
                self.print_row(first, seconds.len(), &mut patched_class, splicer, buffer)?;
            } else {
                // No flush may happen within the row, because a stencil is cut from the buffer.
                buffer.make_room(seconds.len() * (opening_and_chosen + 2 * STENCIL_SLOT + ENDING_SLOT))?;
                let row_start = buffer.filled;
                splicer.write_row(chosen, first, seconds, buffer)?;
                // A key that includes a class may change with every row, so it replaces a stencil only once it repeats.
                let is_likely_to_recur = stencil_key.is_none()
                    || key == previous_key
                    || splicer.endings.as_ref().is_none_or(ShapeEndings::are_patchable);
                if key.is_some() && is_likely_to_recur && seconds.len() >= MIN_STENCIL_LINES {
                    // One separator less, since the line end replaces it.
                    let shared_length = opening_and_chosen + self.token_length(first) - 1;
                    self.find_line_starts(shared_length, seconds, splicer.endings.as_ref());
                    self.cut_stencil(&buffer.bytes[row_start..buffer.filled], chosen, first);
                    stencil_key = key;
                    patched_class = None;
                }
            }
            previous_key = key;
        }
        Continue(())
    }

    #[inline(always)]
    fn token_length(&self, item: Item) -> usize {
        usize::from(self.slots[item as usize][STENCIL_SLOT - 1])
    }

    /// Returns the key of the row of `first`. Returns `None` if the row cannot share a stencil: its endings cannot be
    /// patched, and may depend on more than the class of `first`, as when `first` is adjacent to one of `seconds`.
    #[inline(always)]
    fn row_key(
        &self,
        chosen: &[Item],
        first: Item,
        seconds: &[Item],
        splicer: &FixedWidthSplicer,
    ) -> Option<RowKey> {
        let class = match splicer.endings.as_ref().filter(|endings| !endings.are_patchable()) {
            Some(endings) if endings.tagger.leaves_classes_unchanged(first, seconds) => {
                endings.tagger.class(first)
            }
            Some(_) => return None,
            None => 0,
        };
        Some(RowKey {
            position: chosen.iter().filter(|&&item| item < first).count(),
            token_length: self.token_length(first),
            class,
        })
    }

    /// Prints the last `line_count` lines of the stencil with `first` in the holes, and corrects any patchable endings.
    /// `patched_class` is the class for which the stencil's own endings were last patched, and is kept up to date.
    #[inline(always)]
    fn print_row(
        &mut self,
        first: Item,
        line_count: usize,
        patched_class: &mut Option<usize>,
        splicer: &mut FixedWidthSplicer,
        buffer: &mut LineBuffer,
    ) -> ControlFlow<()> {
        let row_start = self.line_starts[self.line_starts.len() - 1 - line_count];
        let line_ends = &self.line_starts[self.line_starts.len() - line_count..];
        let row_length = (line_ends[line_count - 1] - row_start) as usize;
        // Printing overshoots by up to 31 bytes, for which the buffer has spare room beyond its flush limit.
        buffer.make_room(row_length)?;
        let out = &mut buffer.bytes[buffer.filled..];
        // The stencil holds the endings for non-adjacent pairs. The few adjacent pairs are corrected in the output.
        if let Some(endings) = patchable_endings(splicer) {
            let class = Some(endings.tagger.class(first));
            if *patched_class != class {
                endings.patch_as_nonadjacent(first, line_ends, &mut self.stencil.text);
                *patched_class = class;
            }
        }
        self.stencil.print(row_length, &self.slots[first as usize], out);
        if let Some(endings) = patchable_endings(splicer) {
            endings.patch_adjacent(first, line_ends, row_start, out);
        }
        buffer.filled += row_length;
        Continue(())
    }

    /// Cuts the stencil from `row`, the text of the row of `first`. `line_starts` must describe that row.
    fn cut_stencil(&mut self, row: &[u8], chosen: &[Item], first: Item) {
        let tokens_before = chosen.iter().filter(|&&item| item < first).map(|&item| self.token_length(item));
        let offset_in_line = self.opening_length + tokens_before.sum::<usize>();
        let hole_length = self.token_length(first);
        let line_starts = &self.line_starts[..self.line_starts.len() - 1];
        self.stencil.cut(row, line_starts.iter().map(|&start| start as usize + offset_in_line), hole_length);
    }

    /// Sets `line_starts` for the row that was just spliced, whose *tags* (for each line, the index of its ending in
    /// `texts`) `endings` still holds. Each line has `shared_length` bytes besides its second item's token and its line
    /// end.
    fn find_line_starts(&mut self, shared_length: usize, seconds: &[Item], endings: Option<&ShapeEndings>) {
        let mut offset = 0;
        let mut advance = |second: Item, line_end_length: usize| {
            let token_length = usize::from(self.slots[second as usize][STENCIL_SLOT - 1]);
            offset += shared_length + token_length + line_end_length;
            offset as u32
        };
        self.line_starts.clear();
        self.line_starts.push(0);
        match endings {
            None => {
                self.line_starts.extend(seconds.iter().map(|&second| advance(second, self.line_end_length)))
            }
            Some(ShapeEndings { tags, texts, .. }) => self.line_starts.extend(
                seconds.iter().zip(tags).map(|(&second, &tag)| advance(second, texts[tag as usize].len())),
            ),
        }
    }
}

/// Returns the splicer's endings, if the lines show shapes and all endings have the same length.
fn patchable_endings<'a, 's>(splicer: &'a mut FixedWidthSplicer<'s>) -> Option<&'a mut ShapeEndings<'s>> {
    splicer.endings.as_mut().filter(|endings| endings.are_patchable())
}
