//! The lines through a hub that comes after its neighbours as a root, as one with a low id does.
//!
//! Each neighbour in turn is the root, and has the hub's earlier neighbours as its last items. So its lines are those of the
//! root before it, but for its own token, which ends each. They are kept as stencils, a piece of the row in each.

use std::ops::ControlFlow::{self, Continue};

use foldhash::HashMap;

use super::block::Block;
use super::fixed_width::FixedWidth;
use super::spelling::Spelling;
use super::stencil::{SLOT, Stencil};
use crate::enumerate::Item;

/// The lines of a piece, and the most pieces that are kept.
pub const PIECE: usize = 128;
const MAX_PIECES: usize = 1 << 12;

/// What a stencil was cut for, and how often it has not fitted since it last did.
struct Piece {
    lasts: Vec<Item>,
    largest: Item,
    hole: usize,
    bytes: usize,
    stencil: Stencil,
    misses: u32,
}

pub struct HubRows<'a> {
    slots: &'a [[u8; SLOT]],
    opening: usize,
    line_end: usize,
    pieces: HashMap<(Item, usize), Piece>,
}

impl<'a> HubRows<'a> {
    /// Unless the tokens are too long or the processor too old.
    pub fn new(spelling: &'a Spelling, line_end: usize) -> Option<Self> {
        let slots = spelling.slots.as_ref().filter(|slots| slots.size == SLOT)?.bytes().as_chunks().0;
        Stencil::new().map(|_| Self {
            slots,
            opening: spelling.opening().len(),
            line_end,
            pieces: HashMap::default(),
        })
    }

    /// Writes the lines of `root` and `hub` with each of the `lasts`.
    pub fn write(
        &mut self,
        [root, hub]: [Item; 2],
        lasts: &[Item],
        splicer: &mut FixedWidth,
        block: &mut Block,
    ) -> ControlFlow<()> {
        let (slots, (whole, rest)) = (self.slots, lasts.as_chunks::<PIECE>());
        let length = |item: Item| usize::from(slots[item as usize][SLOT - 1]);
        for (nth, lasts) in whole.iter().enumerate() {
            block.make_room(PIECE * (self.opening + 3 * SLOT + self.line_end) + 64)?;
            if self.pieces.len() >= MAX_PIECES {
                self.pieces.clear();
            }
            let blank =
                |stencil| Piece { lasts: Vec::new(), largest: 0, hole: 0, bytes: 0, stencil, misses: 0 };
            let piece = self
                .pieces
                .entry((hub, nth))
                .or_insert_with(|| blank(Stencil::new().expect("one was made before")));
            if piece.hole == length(root) && piece.largest < root && piece.lasts == lasts {
                piece.stencil.print(piece.bytes, &slots[root as usize], &mut block.bytes[block.filled..]);
                (block.filled, piece.misses) = (block.filled + piece.bytes, 0);
                continue;
            }
            let start = block.filled;
            splicer.write_row(&[root], hub, lasts, block)?;
            // Where rows keep changing, ever fewer are cut.
            piece.misses += 1;
            if piece.misses > 1
                && piece.misses.is_power_of_two()
                && lasts.iter().all(|&last| last.max(hub) < root)
            {
                let (before, after) = (self.opening + length(hub), length(root) - 1 + self.line_end);
                let holes = lasts.iter().scan(0, |end, &last| {
                    *end += before + length(last) + after;
                    Some(*end - after)
                });
                piece.stencil.cut(&block.bytes[start..block.filled], holes, length(root) - 1);
                (piece.hole, piece.bytes) = (length(root), block.filled - start);
                (piece.lasts, piece.largest) = (lasts.into(), lasts.iter().fold(hub, |a, &b| a.max(b)));
            }
        }
        if rest.is_empty() { Continue(()) } else { splicer.write_row(&[root], hub, rest, block) }
    }
}
