//! Lines whose items keep the order that they come in, as the matches of a pattern do.

use std::ops::ControlFlow::{self, Continue};

use super::block::{BLOCK, Block};
use super::spelling::Spelling;
use crate::enumerate::Item;

/// Text is copied in pieces of this size, which is that of the smallest slot.
const PIECE: usize = 16;

pub struct InOrder<'a> {
    spelling: &'a Spelling<'a>,
    line_end: Vec<u8>,
    /// The line at hand, with room to spare.
    line: Vec<u8>,
    /// Its items but the last, and where each one's token begins and the last of them ends.
    chosen: Vec<Item>,
    starts: Vec<usize>,
    token: Vec<u8>,
}

/// Copies `length` bytes to the place `at`, and perhaps up to a piece more.
#[inline(always)]
fn copy(from: &[u8], length: usize, to: &mut Vec<u8>, at: usize) {
    if to.len() < at + length + 2 * PIECE {
        to.resize(at + length + 2 * PIECE, 0);
    }
    for start in (0..length).step_by(PIECE) {
        to[at + start..][..PIECE].copy_from_slice(&from[start..][..PIECE]);
    }
}

impl<'a> InOrder<'a> {
    pub fn new(spelling: &'a Spelling<'a>, line_end: Vec<u8>) -> Self {
        let (line, starts) = (spelling.opening().to_vec(), vec![spelling.opening().len()]);
        Self { spelling, line_end, line, chosen: Vec::new(), starts, token: Vec::new() }
    }

    /// The token of an `item` with a piece to spare or in its slot, and its length.
    #[inline(always)]
    fn token<'t>(spelling: &'t Spelling, item: Item, scratch: &'t mut Vec<u8>) -> (&'t [u8], usize) {
        if let Some(slots) = &spelling.slots {
            let slot = &slots.bytes()[item as usize * slots.size..][..slots.size];
            return (slot, slot[slots.size - 1].into());
        }
        scratch.clear();
        spelling.write_token(item, scratch);
        scratch.extend_from_slice(&[0; PIECE]);
        (scratch, scratch.len() - PIECE)
    }

    pub fn write(&mut self, chosen: &[Item], lasts: &[Item], block: &mut Block) -> ControlFlow<()> {
        let kept = self.chosen.iter().zip(chosen).take_while(|(old, new)| old == new).count();
        self.chosen.truncate(kept);
        self.starts.truncate(kept + 1);
        let mut shared = self.starts[kept];
        for &item in &chosen[kept..] {
            let (token, length) = Self::token(self.spelling, item, &mut self.token);
            copy(token, length, &mut self.line, shared);
            shared += length;
            self.chosen.push(item);
            self.starts.push(shared);
        }
        for &last in lasts {
            let (token, length) = Self::token(self.spelling, last, &mut self.token);
            copy(&self.line, shared, &mut block.bytes, block.filled);
            copy(token, length, &mut block.bytes, block.filled + shared);
            block.filled += shared + length - 1;
            if let [end] = self.line_end[..] {
                block.bytes[block.filled] = end;
            } else {
                block.bytes.truncate(block.filled);
                block.bytes.extend_from_slice(&self.line_end);
            }
            block.filled += self.line_end.len();
            if block.filled >= BLOCK {
                block.flush()?;
            }
        }
        Continue(())
    }
}
