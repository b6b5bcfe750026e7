//! Splicing short lines without a branch.
//!
//! Every copy has a constant size, so it compiles to a few vector moves. It copies too much, and the
//! next copy overwrites the excess. Nothing is sorted either: an item's token goes after the tokens
//! of the smaller items, so its offset is a sum of their lengths.

use std::ops::ControlFlow::{self, Continue};

use super::{BLOCK, Block, Spelling};
use crate::enumerate::Item;

/// The most shared items, and the longest text for them.
const MAX_SHARED: usize = 16;
const MAX_TEXT: usize = 256;

/// The room that a splice may write to or read from, wherever in the text it falls.
pub const ROOM: usize = 4 * MAX_TEXT;

type Text = [u8; ROOM];
type Write<'a> = fn(&mut FixedWidth<'a>, &[Item], &[Item], &mut Block) -> ControlFlow<()>;

pub struct FixedWidth<'a> {
    slots: &'a [u8],
    opening: u32,
    line_end: [u8; 16],
    line_end_length: usize,
    /// The shared items as they came, and their tokens' lengths, which are zero beyond them. Items
    /// are below 2^31, and signed numbers compare faster in vectors.
    items: [i32; MAX_SHARED],
    lengths: [u32; MAX_SHARED],
    /// The text of the first i shared items, for every i: from one batch to the next, only the last
    /// one or two change.
    texts: Box<[Text; MAX_SHARED + 1]>,
    text_lengths: [usize; MAX_SHARED + 1],
    write: Write<'a>,
}

impl<'a> FixedWidth<'a> {
    /// A splicer for lines of `k` items, unless they may be too long.
    pub fn new(spelling: &'a Spelling, k: usize, line_end: &[u8]) -> Option<Self> {
        // A single item may be a vertex that is not stored, and so has no slot.
        let slots = spelling.slots.as_ref().filter(|_| (2..=MAX_SHARED + 1).contains(&k))?;
        let opening = spelling.opening();
        let write: Write = match (slots.size, opening.len() + (k - 1) * slots.longest_token, k - 1) {
            (16, ..32, ..=4) => Self::write_as::<16, 32, 4>,
            (16, ..64, ..=8) => Self::write_as::<16, 64, 8>,
            (16, ..128, _) => Self::write_as::<16, 128, MAX_SHARED>,
            (16, ..MAX_TEXT, _) => Self::write_as::<16, MAX_TEXT, MAX_SHARED>,
            (32, ..128, ..=8) => Self::write_as::<32, 128, 8>,
            (32, ..MAX_TEXT, _) => Self::write_as::<32, MAX_TEXT, MAX_SHARED>,
            (64, ..MAX_TEXT, ..=8) => Self::write_as::<64, MAX_TEXT, 8>,
            _ => return None,
        };
        let mut splicer = Self {
            slots: &slots.bytes,
            opening: opening.len() as u32,
            line_end: [0; 16],
            line_end_length: line_end.len(),
            items: [-1; MAX_SHARED],
            lengths: [0; MAX_SHARED],
            texts: Box::new([[0; ROOM]; MAX_SHARED + 1]),
            text_lengths: [opening.len(); MAX_SHARED + 1],
            write,
        };
        splicer.line_end.get_mut(..line_end.len())?.copy_from_slice(line_end);
        splicer.texts[0][..opening.len()].copy_from_slice(opening);
        Some(splicer)
    }

    #[inline]
    pub fn write(&mut self, chosen: &[Item], lasts: &[Item], block: &mut Block) -> ControlFlow<()> {
        (self.write)(self, chosen, lasts, block)
    }

    /// Writes with tokens in slots of `SLOT` bytes, and up to `SHARED` items in under `TEXT` bytes.
    fn write_as<const SLOT: usize, const TEXT: usize, const SHARED: usize>(
        &mut self,
        chosen: &[Item],
        lasts: &[Item],
        block: &mut Block,
    ) -> ControlFlow<()> {
        let (slots, _) = self.slots.as_chunks::<SLOT>();
        let chosen = &chosen[..chosen.len().min(SHARED)];
        let kept = chosen.iter().zip(&self.items).take_while(|&(&new, &old)| new as i32 == old).count();
        for (nth, &item) in chosen.iter().enumerate().skip(kept) {
            let offset = self.opening + offset(&self.items[..nth], &self.lengths[..nth], item);
            let (texts, longer) = self.texts.split_at_mut(nth + 1);
            let length = splice::<SLOT, TEXT>(&texts[nth], offset, &slots[item as usize], &mut longer[0]);
            (self.items[nth], self.lengths[nth]) = (item as i32, length as u32);
            self.text_lengths[nth + 1] = self.text_lengths[nth] + length;
        }
        let (items, lengths) = (self.items, self.lengths);
        let (text, text_length) = (&self.texts[chosen.len()], self.text_lengths[chosen.len()] % TEXT);
        let mut filled = block.filled;
        for &last in lasts {
            let offset = self.opening + offset(&items[..SHARED], &lengths[..SHARED], last);
            let line = block.bytes[filled..].first_chunk_mut().expect("a block has room past its end");
            let separator = (text_length + splice::<SLOT, TEXT>(text, offset, &slots[last as usize], line))
                .saturating_sub(1);
            line[separator..][..16].copy_from_slice(&self.line_end);
            filled += separator + self.line_end_length;
            if filled >= BLOCK {
                block.filled = std::mem::take(&mut filled);
                block.flush()?;
            }
        }
        block.filled = filled;
        Continue(())
    }
}

/// The bytes that the tokens of the items below `item` take.
#[inline(always)]
fn offset(items: &[i32], lengths: &[u32], item: Item) -> u32 {
    items
        .iter()
        .zip(lengths)
        .map(|(&other, &length)| length & u32::from(other < item as i32).wrapping_neg())
        .sum()
}

/// Writes `text` with a token inserted at `offset`, and returns the token's length.
#[inline(always)]
fn splice<const SLOT: usize, const TEXT: usize>(
    text: &Text,
    offset: u32,
    slot: &[u8; SLOT],
    out: &mut Text,
) -> usize {
    // The remainders change nothing, but they show the compiler that no bounds check is needed.
    let (offset, length) = (offset as usize % TEXT, usize::from(slot[SLOT - 1]) % SLOT);
    out[..TEXT].copy_from_slice(&text[..TEXT]);
    out[offset..][..SLOT].copy_from_slice(slot);
    out[offset + length..][..TEXT].copy_from_slice(&text[offset..][..TEXT]);
    length
}
