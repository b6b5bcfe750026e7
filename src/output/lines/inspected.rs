//! Lines that depend on how each graphlet lies on its shape.

use std::ops::ControlFlow::{self, Continue};

use super::block::{BLOCK, Block};
use super::spelling::Spelling;
use crate::enumerate::{Item, Query};
use crate::motif::Inspector;
use crate::shape::Placement;

pub struct Inspected<'a> {
    spelling: &'a Spelling<'a>,
    /// How many items a line has fewer than the longest.
    missing: usize,
    /// Makes the ends of the lines.
    inspector: Inspector<'a, Box<[u8]>>,
}

impl<'a> Inspected<'a> {
    pub fn new(spelling: &'a Spelling<'a>, query: Query, missing: usize) -> Self {
        Self { spelling, missing, inspector: Inspector::new(spelling.graph, query) }
    }

    pub fn write(&mut self, chosen: &[Item], lasts: &[Item], block: &mut Block) -> ControlFlow<()> {
        let Self { spelling, missing, inspector } = self;
        inspector.follow(chosen);
        let sorted = inspector.sorted.clone();
        for &last in lasts {
            let (end, place) = inspector
                .inspect(last, |placed: &Placement| spelling.colored_end(*missing, &placed.motif).into());
            block.bytes.truncate(block.filled);
            block.bytes.extend_from_slice(spelling.opening());
            for &item in sorted[..place].iter().chain([&last]).chain(&sorted[place..]) {
                spelling.write_token(item, &mut block.bytes);
            }
            block.bytes.pop();
            block.bytes.extend_from_slice(end);
            block.filled = block.bytes.len();
            if block.filled >= BLOCK {
                block.flush()?;
            }
        }
        Continue(())
    }
}
