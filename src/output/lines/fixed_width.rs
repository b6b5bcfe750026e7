//! Splicing short lines without a branch.
//!
//! Every copy has a constant size, so it compiles to a few vector moves. It copies too much, and the
//! next copy overwrites the excess. Nothing is sorted either: an item's token goes after the tokens
//! of the smaller items, so its offset is a sum of their lengths.

use std::ops::ControlFlow::{self, Continue};

use wide::i32x4;

use super::block::{BLOCK, Block};
use super::endings::{ENDING, Endings};
use super::spelling::Spelling;
use crate::enumerate::{Fan, Item, MAX_FIRSTS};
use crate::memory::{CACHED_BYTES, load};

/// The most shared items, and the longest text for them.
const MAX_SHARED: usize = 16;
const MAX_TEXT: usize = 256;

/// A fan whose rows are this long on average is written row by row. Shorter rows are written in one loop,
/// since the processor cannot guess where each ends.
const LONG_ROW: usize = 24;

/// The room that a splice may write to or read from, wherever in the text it falls.
pub const ROOM: usize = 4 * MAX_TEXT;

type Text = [u8; ROOM];
type Write = fn(&mut FixedWidth, &[Item], &Fan, &mut Block) -> ControlFlow<()>;

/// Items and the lengths of their tokens, four to a vector. Unused lanes are zero. Items are below
/// 2^31, so they compare as signed numbers.
#[derive(Clone, Copy, Default)]
struct Widths {
    items: [i32x4; MAX_SHARED / 4],
    lengths: [i32x4; MAX_SHARED / 4],
}

impl Widths {
    /// Fills the unused `lane`.
    #[inline(always)]
    fn add<const SHARED: usize>(&mut self, lane: usize, item: Item, length: usize) {
        for vector in 0..SHARED / 4 {
            let is_lane = i32x4::new([0, 1, 2, 3].map(|nth| 4 * vector as i32 + nth))
                .simd_eq(i32x4::splat(lane as i32));
            self.items[vector] |= is_lane & i32x4::splat(item as i32);
            self.lengths[vector] |= is_lane & i32x4::splat(length as i32);
        }
    }

    /// The bytes that the tokens of the items below `item` take.
    #[inline(always)]
    fn below<const SHARED: usize>(&self, item: Item) -> usize {
        let masked =
            |vector: usize| self.lengths[vector] & self.items[vector].simd_lt(i32x4::splat(item as i32));
        (0..SHARED / 4).map(masked).sum::<i32x4>().reduce_add() as usize
    }
}

/// The opening and the first few shared items.
#[derive(Clone)]
#[repr(C, align(64))]
struct Prefix {
    widths: Widths,
    text: Text,
    length: usize,
}

impl Prefix {
    /// Becomes `shorter`, whose `widths` are given, with `item` in the next `lane`. Returns its widths.
    #[inline(always)]
    fn extend<const SLOT: usize, const TEXT: usize, const SHARED: usize>(
        &mut self,
        (shorter, mut widths): (&Self, Widths),
        (lane, item, slot): (usize, Item, &[u8; SLOT]),
        opening: usize,
    ) -> Widths {
        let length =
            splice::<SLOT, TEXT>(&shorter.text, opening + widths.below::<SHARED>(item), slot, &mut self.text);
        widths.add::<SHARED>(lane, item, length);
        self.widths.items[..SHARED / 4].copy_from_slice(&widths.items[..SHARED / 4]);
        self.widths.lengths[..SHARED / 4].copy_from_slice(&widths.lengths[..SHARED / 4]);
        self.length = shorter.length + length;
        widths
    }
}

pub struct FixedWidth<'a> {
    slots: &'a [u8],
    opening: usize,
    line_end: [u8; 8],
    line_end_length: usize,
    /// The shared items of the last batch as they came, and a prefix for each number of them: from
    /// one batch to the next, only the last one or two change.
    items: [Item; MAX_SHARED],
    prefixes: Vec<Prefix>,
    /// Those items with each first item of the fan at hand.
    blades: Box<[Prefix; MAX_FIRSTS]>,
    write: Write,
    /// If the lines show their shapes.
    pub endings: Option<Endings<'a>>,
}

impl<'a> FixedWidth<'a> {
    /// A splicer for lines of `k` items, unless they may be too long. It takes the `endings` along.
    pub fn new(
        spelling: &'a Spelling,
        k: usize,
        line_end: &[u8],
        endings: &mut Option<Endings<'a>>,
    ) -> Option<Self> {
        // A single item may be a vertex that is not stored, and so has no slot.
        let slots = spelling.slots.as_ref().filter(|_| (2..=MAX_SHARED + 1).contains(&k))?;
        let opening = spelling.opening();
        let are_tiny = endings.as_ref().is_some_and(|endings| endings.longest() <= 16);
        let write: Write = match (slots.size, opening.len() + (k - 1) * slots.longest_token, k - 1) {
            (16, ..32, ..=4) if are_tiny => write_as::<16, 32, 4, 16>,
            (16, ..64, ..=8) if are_tiny => write_as::<16, 64, 8, 16>,
            (16, ..128, ..=12) if endings.is_some() => write_as::<16, 128, 12, ENDING>,
            (16, ..MAX_TEXT, _) if endings.is_some() => write_as::<16, MAX_TEXT, 12, ENDING>,
            (32, ..MAX_TEXT, _) if endings.is_some() => write_as::<32, MAX_TEXT, 12, ENDING>,
            (64, ..MAX_TEXT, ..=8) if endings.is_some() => write_as::<64, MAX_TEXT, 8, ENDING>,
            (16, ..32, ..=4) => write_as::<16, 32, 4, 0>,
            (16, ..64, ..=8) => write_as::<16, 64, 8, 0>,
            (16, ..64, ..=12) => write_as::<16, 64, 12, 0>,
            (16, ..128, ..=8) => write_as::<16, 128, 8, 0>,
            (16, ..128, _) => write_as::<16, 128, MAX_SHARED, 0>,
            (16, ..MAX_TEXT, _) => write_as::<16, MAX_TEXT, MAX_SHARED, 0>,
            (32, ..128, ..=8) => write_as::<32, 128, 8, 0>,
            (32, ..MAX_TEXT, _) => write_as::<32, MAX_TEXT, MAX_SHARED, 0>,
            (64, ..MAX_TEXT, ..=8) => write_as::<64, MAX_TEXT, 8, 0>,
            _ => return None,
        };
        let mut prefix = Prefix { text: [0; ROOM], length: opening.len(), widths: Widths::default() };
        prefix.text[..opening.len()].copy_from_slice(opening);
        let mut splicer = Self {
            slots: slots.bytes(),
            opening: opening.len(),
            line_end: [0; 8],
            line_end_length: line_end.len(),
            items: [Item::MAX; MAX_SHARED],
            blades: Box::new(std::array::from_fn(|_| prefix.clone())),
            prefixes: vec![prefix; k],
            write,
            endings: None,
        };
        splicer.line_end.get_mut(..line_end.len())?.copy_from_slice(line_end);
        Some(Self { endings: endings.take(), ..splicer })
    }

    /// Writes the graphlets of the k - 2 items of `stem` with `fan`.
    #[inline]
    pub fn write(&mut self, stem: &[Item], fan: Fan, block: &mut Block) -> ControlFlow<()> {
        if let Some(endings) = &mut self.endings {
            endings.of_fan(stem, fan);
        }
        (self.write)(self, stem, &fan, block)
    }

    #[inline]
    pub fn write_row(
        &mut self,
        stem: &[Item],
        first: Item,
        lasts: &[Item],
        block: &mut Block,
    ) -> ControlFlow<()> {
        self.write(stem, Fan { firsts: &[first], ends: &[lasts.len() as u32], lasts }, block)
    }
}

/// Writes with tokens in slots of `SLOT` bytes, and up to `SHARED` items in under `TEXT` bytes. A line
/// that shows its shape has an ending of up to `TAG` bytes.
#[multiversion::multiversion(targets("x86_64+avx2"))]
fn write_as<const SLOT: usize, const TEXT: usize, const SHARED: usize, const TAG: usize>(
    splicer: &mut FixedWidth,
    stem: &[Item],
    fan: &Fan,
    block: &mut Block,
) -> ControlFlow<()> {
    let (slots, _) = splicer.slots.as_chunks::<SLOT>();
    if splicer.slots.len() > CACHED_BYTES {
        load(
            fan.firsts
                .iter()
                .chain(&fan.lasts[..fan.lasts.len().min(512)])
                .map(|&item| slots[item as usize][0].into()),
        );
    }
    let (opening, line_end, line_end_length) = (splicer.opening, splicer.line_end, splicer.line_end_length);
    let stem = &stem[..stem.len().min(SHARED - 1)];
    let kept = stem.iter().zip(&splicer.items).take_while(|(new, old)| new == old).count();
    let mut widths = splicer.prefixes[kept].widths;
    for (nth, &item) in stem.iter().enumerate().skip(kept) {
        let (shorter, longer) = splicer.prefixes.split_at_mut(nth + 1);
        widths = longer[0].extend::<SLOT, TEXT, SHARED>(
            (&shorter[nth], widths),
            (nth, item, &slots[item as usize]),
            opening,
        );
        splicer.items[nth] = item;
    }
    let (shared, blades) = (&splicer.prefixes[stem.len()], &mut *splicer.blades);
    for (blade, &item) in blades.iter_mut().zip(fan.firsts) {
        blade.extend::<SLOT, TEXT, SHARED>(
            (shared, widths),
            (stem.len(), item, &slots[item as usize]),
            opening,
        );
    }

    let (mut tags, endings) = match &splicer.endings {
        Some(endings) if TAG > 0 => (endings.tags.iter(), &endings.slots[..]),
        _ => Default::default(),
    };
    let mut write_line = |blade: &Prefix, (widths, length): (&Widths, usize), last: Item, out: &mut [u8]| {
        let line = out.first_chunk_mut().expect("a block has room past its end");
        let token = splice::<SLOT, TEXT>(
            &blade.text,
            opening + widths.below::<SHARED>(last),
            &slots[last as usize],
            line,
        );
        let separator = (length % TEXT + token).wrapping_sub(1) % (2 * TEXT);
        if TAG > 0
            && let Some(ending) = tags.next().map(|&tag| &endings[tag as usize])
        {
            line[separator..][..TAG].copy_from_slice(&ending[..TAG]);
            return separator + usize::from(ending[ENDING - 1]);
        }
        line[separator..][..line_end.len()].copy_from_slice(&line_end);
        separator + line_end_length
    };
    if fan.firsts.len() > 1 && fan.lasts.len() < LONG_ROW * fan.firsts.len() {
        block.make_room(fan.lasts.len() * (TEXT + SLOT + ENDING))?;
        let (bytes, mut filled, mut row) = (&mut block.bytes[..], block.filled, 0);
        for (nth, &last) in (0..).zip(fan.lasts) {
            row += usize::from(nth == fan.ends[row]);
            let blade = &blades[row % MAX_FIRSTS];
            filled += write_line(blade, (&blade.widths, blade.length), last, &mut bytes[filled..]);
        }
        block.filled = filled;
        return Continue(());
    }
    for (blade, (_, lasts)) in blades.iter().zip(fan.rows()) {
        let (widths, length, mut lasts) = (blade.widths, blade.length, lasts.iter());
        loop {
            let (bytes, mut filled) = (&mut block.bytes[..BLOCK + ROOM], block.filled);
            while filled < BLOCK
                && let Some(&last) = lasts.next()
            {
                filled += write_line(blade, (&widths, length), last, &mut bytes[filled..]);
            }
            block.filled = filled;
            if filled < BLOCK {
                break;
            }
            block.flush()?;
        }
    }
    Continue(())
}

/// Writes `text` with a token inserted at `offset`, and returns the token's length.
#[inline(always)]
fn splice<const SLOT: usize, const TEXT: usize>(
    text: &Text,
    offset: usize,
    slot: &[u8; SLOT],
    out: &mut Text,
) -> usize {
    // The remainders change nothing, but they show the compiler that no bounds check is needed.
    let (offset, length) = (offset % TEXT, usize::from(slot[SLOT - 1]) % SLOT);
    out[..TEXT].copy_from_slice(&text[..TEXT]);
    out[offset..][..SLOT].copy_from_slice(slot);
    out[offset + length..][..TEXT].copy_from_slice(&text[offset..][..TEXT]);
    length
}
