//! Formats short listing lines, with their items (vertices or edges) ascending, without a branch per line. This is the
//! usual formatter of `LineWriter`, and the innermost loop of a listing.
//!
//! The input is a *fan*: a *stem* of k - 2 items, a few *first* items, and for each first item a *row* of *last* items.
//! Each graphlet is the stem, a first item, and one last item of its row. The items of a graphlet are distinct ids, and
//! arrive in any order. An item's *token* is its text and a one-byte separator. It comes from a fixed-size *slot*,
//! whose last byte is the token's length.
//!
//! Text is built by *splicing* one token at a time into the text of the items before it: the stem's items when they
//! change, a first item once per row, and a last item once per line. Two things keep a splice free of branches:
//!
//! - Nothing is sorted. A token belongs after the tokens of all smaller items, so its offset is the sum of their
//!   lengths, which a few SIMD comparisons give.
//! - Every copy has a constant size, so it compiles to a few vector moves. It copies too much, and the next copy
//!   overwrites the excess (shown as `?`):
//!
//! ```text
//! splicing `15 ` into `2 70 ` at offset 2
//! 1. copy the text                  2 70 ??????
//! 2. copy the slot to the offset    2 15 ??????
//! 3. copy the rest of the text      2 15 70 ???
//! ```
//!
//! The constant sizes are the generic parameters of [`write_fan_sized`]. [`FixedWidthSplicer::new`] picks the smallest
//! instantiation that fits the labels and k.

use std::ops::ControlFlow::{self, Continue};

use wide::i32x4;

use super::buffer::{FLUSH_BYTES, LineBuffer};
use super::shape_endings::{ENDING_SLOT, ShapeEndings};
use super::tokens::TokenTable;
use crate::enumerate::{Fan, Item, MAX_FIRSTS};
use crate::memory::{CACHED_BYTES, preload};

/// The largest supported k - 1: the number of items that the lines of a row share.
const MAX_SHARED: usize = 16;

/// The text of the shared items, with the line's opening, must be shorter than this many bytes.
const MAX_TEXT: usize = 256;

/// The longest supported line end, for lines that show no shape.
const MAX_LINE_END: usize = 8;

/// Line ends with shapes that are at most this long are copied with this size instead of [`ENDING_SLOT`].
const SHORT_ENDING: usize = 16;

/// A fan whose rows have at least this many lines on average is written row by row. Shorter rows are written in one
/// loop, because the processor would mispredict the end of each.
const LONG_ROW: usize = 24;

/// The most last items of a fan whose slots are loaded into the cache in advance.
const MAX_PRELOADED: usize = 512;

/// The number of bytes from the start of a line that splicing may read or write, overshoot included.
pub const SPLICE_ROOM: usize = 4 * MAX_TEXT;

type PaddedText = [u8; SPLICE_ROOM];

/// An instantiation of [`write_fan_sized`].
type WriteFanFn = fn(&mut FixedWidthSplicer, &[Item], &Fan, &mut LineBuffer) -> ControlFlow<()>;

/// Some items and the lengths of their tokens, one per SIMD lane, in the order in which they were added.
///
/// Unused lanes are zero. Items are below 2^31, so they can be compared as signed numbers. The methods touch only the
/// first `SHARED` lanes, where `SHARED` is a multiple of 4.
#[derive(Clone, Copy, Default)]
struct TokenLengths {
    items: [i32x4; MAX_SHARED / 4],
    lengths: [i32x4; MAX_SHARED / 4],
}

impl TokenLengths {
    /// Stores `item` and its token's `length` in `lane`, which must be unused. Masks take the place of indexing, so
    /// that the vectors can stay in registers.
    #[inline(always)]
    fn set<const SHARED: usize>(&mut self, lane: usize, item: Item, length: usize) {
        for vector in 0..SHARED / 4 {
            let is_lane = i32x4::new([0, 1, 2, 3].map(|index| 4 * vector as i32 + index))
                .simd_eq(i32x4::splat(lane as i32));
            self.items[vector] |= is_lane & i32x4::splat(item as i32);
            self.lengths[vector] |= is_lane & i32x4::splat(length as i32);
        }
    }

    /// Returns the total length of the tokens of the items that are smaller than `item`.
    #[inline(always)]
    fn bytes_before<const SHARED: usize>(&self, item: Item) -> usize {
        let masked =
            |vector: usize| self.lengths[vector] & self.items[vector].simd_lt(i32x4::splat(item as i32));
        (0..SHARED / 4).map(masked).sum::<i32x4>().reduce_add() as usize
    }
}

/// The text of a line with only some of its items: the opening (empty except in JSON), then their tokens, ascending.
#[derive(Clone)]
#[repr(C, align(64))]
struct PartialLine {
    token_lengths: TokenLengths,
    text: PaddedText,
    /// The number of meaningful bytes in `text`.
    length: usize,
}

impl PartialLine {
    /// Overwrites this line with `base` plus `item`, whose token is in `slot`. `lane` is the number of items in `base`.
    ///
    /// `token_lengths` must be those of `base`, and the new ones are returned: passed by value, they can stay in
    /// registers from one call to the next.
    #[inline(always)]
    fn set_to_extension<const SLOT: usize, const TEXT: usize, const SHARED: usize>(
        &mut self,
        base: &Self,
        mut token_lengths: TokenLengths,
        lane: usize,
        item: Item,
        slot: &[u8; SLOT],
        opening_length: usize,
    ) -> TokenLengths {
        let offset = opening_length + token_lengths.bytes_before::<SHARED>(item);
        let token_length = splice::<SLOT, TEXT>(&base.text, offset, slot, &mut self.text);
        token_lengths.set::<SHARED>(lane, item, token_length);
        self.token_lengths.items[..SHARED / 4].copy_from_slice(&token_lengths.items[..SHARED / 4]);
        self.token_lengths.lengths[..SHARED / 4].copy_from_slice(&token_lengths.lengths[..SHARED / 4]);
        self.length = base.length + token_length;
        token_lengths
    }
}

/// One thread's formatter for short ascending lines of k items.
pub struct FixedWidthSplicer<'a> {
    /// The slots of all items, concatenated.
    slots: &'a [u8],
    opening_length: usize,
    /// The end of a line that shows no shape, padded with zeros after `line_end_length` bytes.
    line_end: [u8; MAX_LINE_END],
    line_end_length: usize,
    /// The stem of the previous fan, in the search's order. Usually only its last item or two change between fans.
    stem: [Item; MAX_SHARED],
    /// `stem_lines[i]` has the items `stem[..i]`.
    stem_lines: Vec<PartialLine>,
    /// `row_lines[i]` has the stem and the first item of row `i` of the current fan.
    row_lines: Box<[PartialLine; MAX_FIRSTS]>,
    write_fan_sized: WriteFanFn,
    /// Present if the lines end with their shapes.
    pub endings: Option<ShapeEndings<'a>>,
}

impl<'a> FixedWidthSplicer<'a> {
    /// Returns a splicer for lines of `k` items, or `None` if `k` is 1, `tokens` has no slots, or the lines could be
    /// too long.
    ///
    /// On success the splicer takes the value out of `endings`. Every ending must be shorter than [`ENDING_SLOT`].
    pub fn new(
        tokens: &'a TokenTable,
        k: usize,
        line_end: &[u8],
        endings: &mut Option<ShapeEndings<'a>>,
    ) -> Option<Self> {
        debug_assert!(endings.as_ref().is_none_or(|endings| endings.max_length() < ENDING_SLOT));
        // For k = 1 the item may be an isolated vertex that the graph does not store, and that has no slot.
        let slots = tokens.slots.as_ref().filter(|_| (2..=MAX_SHARED + 1).contains(&k))?;
        let opening = tokens.opening();
        let shared_items = k - 1;
        let max_shared_text = opening.len() + shared_items * slots.longest_token;
        let has_endings = endings.is_some();
        let has_short_endings = endings.as_ref().is_some_and(|endings| endings.max_length() <= SHORT_ENDING);
        // A shape has at most 11 vertices or 10 edges, so with endings 12 shared items are always enough.
        let write_fan_sized: WriteFanFn = match (slots.size, max_shared_text, shared_items) {
            (16, ..32, ..=4) if has_short_endings => write_fan_sized::<16, 32, 4, SHORT_ENDING>,
            (16, ..64, ..=8) if has_short_endings => write_fan_sized::<16, 64, 8, SHORT_ENDING>,
            (16, ..128, ..=12) if has_endings => write_fan_sized::<16, 128, 12, ENDING_SLOT>,
            (16, ..MAX_TEXT, _) if has_endings => write_fan_sized::<16, MAX_TEXT, 12, ENDING_SLOT>,
            (32, ..MAX_TEXT, _) if has_endings => write_fan_sized::<32, MAX_TEXT, 12, ENDING_SLOT>,
            (64, ..MAX_TEXT, ..=8) if has_endings => write_fan_sized::<64, MAX_TEXT, 8, ENDING_SLOT>,
            (16, ..32, ..=4) => write_fan_sized::<16, 32, 4, 0>,
            (16, ..64, ..=8) => write_fan_sized::<16, 64, 8, 0>,
            (16, ..64, ..=12) => write_fan_sized::<16, 64, 12, 0>,
            (16, ..128, ..=8) => write_fan_sized::<16, 128, 8, 0>,
            (16, ..128, _) => write_fan_sized::<16, 128, MAX_SHARED, 0>,
            (16, ..MAX_TEXT, _) => write_fan_sized::<16, MAX_TEXT, MAX_SHARED, 0>,
            (32, ..128, ..=8) => write_fan_sized::<32, 128, 8, 0>,
            (32, ..MAX_TEXT, _) => write_fan_sized::<32, MAX_TEXT, MAX_SHARED, 0>,
            (64, ..MAX_TEXT, ..=8) => write_fan_sized::<64, MAX_TEXT, 8, 0>,
            _ => return None,
        };
        if line_end.len() > MAX_LINE_END {
            return None;
        }
        let mut padded_line_end = [0; MAX_LINE_END];
        padded_line_end[..line_end.len()].copy_from_slice(line_end);
        let mut empty_line = PartialLine {
            text: [0; SPLICE_ROOM],
            length: opening.len(),
            token_lengths: TokenLengths::default(),
        };
        empty_line.text[..opening.len()].copy_from_slice(opening);
        Some(Self {
            slots: slots.bytes(),
            opening_length: opening.len(),
            line_end: padded_line_end,
            line_end_length: line_end.len(),
            // No item equals `Item::MAX`, so the first fan builds all of `stem_lines`.
            stem: [Item::MAX; MAX_SHARED],
            row_lines: Box::new(std::array::from_fn(|_| empty_line.clone())),
            stem_lines: vec![empty_line; k],
            write_fan_sized,
            endings: endings.take(),
        })
    }

    /// Writes a line for each graphlet of `fan`, whose `stem` has k - 2 items. Breaks if a write has failed.
    ///
    /// `buffer.bytes` must be at least `FLUSH_BYTES + SPLICE_ROOM` long. The fan has at most [`MAX_FIRSTS`] rows, none
    /// of them empty, and row `i` ends before index `row_ends[i]` of `lasts`.
    #[inline]
    pub fn write_fan(&mut self, stem: &[Item], fan: Fan, buffer: &mut LineBuffer) -> ControlFlow<()> {
        if let Some(endings) = &mut self.endings {
            endings.tag_fan(stem, fan);
        }
        (self.write_fan_sized)(self, stem, &fan, buffer)
    }

    /// Writes a fan of one row: a line for `stem` and `first` with each of `lasts`.
    #[inline]
    pub fn write_row(
        &mut self,
        stem: &[Item],
        first: Item,
        lasts: &[Item],
        buffer: &mut LineBuffer,
    ) -> ControlFlow<()> {
        self.write_fan(stem, Fan { firsts: &[first], row_ends: &[lasts.len() as u32], lasts }, buffer)
    }
}

/// Writes the lines of `fan` with copies of these constant sizes:
///
/// - `SLOT`: the size of a slot;
/// - `TEXT`: more than the length of the opening and any k - 1 tokens;
/// - `SHARED`: at least k - 1, and a multiple of 4;
/// - `ENDING`: at least the length of any line end with a shape, or 0 if the lines show no shapes.
///
/// The `min` and the remainders by constants in this function change no value. They let the compiler drop bounds
/// checks.
#[multiversion::multiversion(targets("x86_64+avx2"))]
fn write_fan_sized<const SLOT: usize, const TEXT: usize, const SHARED: usize, const ENDING: usize>(
    splicer: &mut FixedWidthSplicer,
    stem: &[Item],
    fan: &Fan,
    buffer: &mut LineBuffer,
) -> ControlFlow<()> {
    let (slots, _) = splicer.slots.as_chunks::<SLOT>();
    if splicer.slots.len() > CACHED_BYTES {
        // Touch the slots in one tight loop, so that their cache misses overlap.
        preload(
            fan.firsts
                .iter()
                .chain(&fan.lasts[..fan.lasts.len().min(MAX_PRELOADED)])
                .map(|&item| slots[item as usize][0].into()),
        );
    }
    let opening_length = splicer.opening_length;
    let (line_end, line_end_length) = (splicer.line_end, splicer.line_end_length);

    // Splice in the stem's items, from the first that differs from the previous stem.
    let stem = &stem[..stem.len().min(SHARED - 1)];
    let kept = stem.iter().zip(&splicer.stem).take_while(|(new, old)| new == old).count();
    let mut stem_lengths = splicer.stem_lines[kept].token_lengths;
    for (index, &item) in stem.iter().enumerate().skip(kept) {
        let (shorter, longer) = splicer.stem_lines.split_at_mut(index + 1);
        stem_lengths = longer[0].set_to_extension::<SLOT, TEXT, SHARED>(
            &shorter[index],
            stem_lengths,
            index,
            item,
            &slots[item as usize],
            opening_length,
        );
        splicer.stem[index] = item;
    }

    // Splice in the first item of each row.
    let stem_line = &splicer.stem_lines[stem.len()];
    let row_lines = &mut *splicer.row_lines;
    for (row_line, &first) in row_lines.iter_mut().zip(fan.firsts) {
        row_line.set_to_extension::<SLOT, TEXT, SHARED>(
            stem_line,
            stem_lengths,
            stem.len(),
            first,
            &slots[first as usize],
            opening_length,
        );
    }

    // A line's tag identifies its shape, and indexes `ending_slots`. Without shapes both are empty.
    let (mut tags, ending_slots) = match &splicer.endings {
        Some(endings) if ENDING > 0 => (endings.tags.iter(), &endings.slots[..]),
        _ => Default::default(),
    };
    // Writes the fan's next line to the start of `out`, and returns its length. `token_lengths` and `length` are those
    // of `row_line`, passed apart so that the loop over a long row can keep copies in registers.
    let mut write_line =
        |row_line: &PartialLine, token_lengths: &TokenLengths, length: usize, last: Item, out: &mut [u8]| {
            let line = out.first_chunk_mut().expect("a buffer has room past its end");
            let token_length = splice::<SLOT, TEXT>(
                &row_line.text,
                opening_length + token_lengths.bytes_before::<SHARED>(last),
                &slots[last as usize],
                line,
            );
            // The line end overwrites the final separator.
            let final_separator = (length % TEXT + token_length).wrapping_sub(1) % (2 * TEXT);
            if ENDING > 0
                && let Some(ending) = tags.next().map(|&tag| &ending_slots[tag as usize])
            {
                line[final_separator..][..ENDING].copy_from_slice(&ending[..ENDING]);
                return final_separator + usize::from(ending[ENDING_SLOT - 1]);
            }
            line[final_separator..][..line_end.len()].copy_from_slice(&line_end);
            final_separator + line_end_length
        };

    // Short rows: one loop over all lines, which advances the row without a branch. No row is empty.
    if fan.firsts.len() > 1 && fan.lasts.len() < LONG_ROW * fan.firsts.len() {
        buffer.make_room(fan.lasts.len() * (TEXT + SLOT + ENDING_SLOT))?;
        let (bytes, mut filled) = (&mut buffer.bytes[..], buffer.filled);
        let mut row = 0;
        for (index, &last) in (0..).zip(fan.lasts) {
            row += usize::from(index == fan.row_ends[row]);
            let row_line = &row_lines[row % MAX_FIRSTS];
            filled +=
                write_line(row_line, &row_line.token_lengths, row_line.length, last, &mut bytes[filled..]);
        }
        buffer.filled = filled;
        return Continue(());
    }

    // Long rows: each may fill the buffer any number of times.
    for (row_line, (_, lasts)) in row_lines.iter().zip(fan.rows()) {
        let (token_lengths, length) = (row_line.token_lengths, row_line.length);
        let mut lasts = lasts.iter();
        loop {
            let (bytes, mut filled) = (&mut buffer.bytes[..FLUSH_BYTES + SPLICE_ROOM], buffer.filled);
            while filled < FLUSH_BYTES
                && let Some(&last) = lasts.next()
            {
                filled += write_line(row_line, &token_lengths, length, last, &mut bytes[filled..]);
            }
            buffer.filled = filled;
            if filled < FLUSH_BYTES {
                break;
            }
            buffer.flush()?;
        }
    }
    Continue(())
}

/// Writes `text` to `out` with the token in `slot` inserted at `offset`, and returns the token's length. The meaningful
/// part of `text` must be shorter than `TEXT`.
#[inline(always)]
fn splice<const SLOT: usize, const TEXT: usize>(
    text: &PaddedText,
    offset: usize,
    slot: &[u8; SLOT],
    out: &mut PaddedText,
) -> usize {
    // The remainders change nothing, but they show the compiler that no bounds check is needed.
    let (offset, token_length) = (offset % TEXT, usize::from(slot[SLOT - 1]) % SLOT);
    out[..TEXT].copy_from_slice(&text[..TEXT]);
    out[offset..][..SLOT].copy_from_slice(slot);
    out[offset + token_length..][..TEXT].copy_from_slice(&text[offset..][..TEXT]);
    token_length
}
