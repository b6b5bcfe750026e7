//! The listing: one graphlet a line, its items ascending.
//!
//! The lines of a batch differ in one item. So the shared items are sorted and rendered once, and
//! each line is that text with the last item spliced in at its place.

mod any_length;
mod fixed_width;
mod pair_lines;
mod spelling;
mod stencil;

use std::ops::ControlFlow::{self, Break};
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::Target;
use crate::enumerate::{Item, Pairs, Sink};
use crate::meter::Meter;
use any_length::AnyLength;
use fixed_width::FixedWidth;
use pair_lines::Stenciller;
pub use spelling::{Spelling, listing_header};

/// Lines are passed on in blocks of about this size, which stay in the processor's cache.
const BLOCK: usize = 1 << 18;

/// The number of lines that may still be written, by all threads together.
pub struct Quota(AtomicU64);

impl Quota {
    pub fn new(lines: u64) -> Self {
        Self(lines.into())
    }

    pub fn is_used_up(&self) -> bool {
        self.0.load(Relaxed) == 0
    }

    /// Takes up to `wanted` lines, and returns how many were left before.
    fn take(&self, wanted: usize) -> u64 {
        let taken = self.0.fetch_update(Relaxed, Relaxed, |left| Some(left.saturating_sub(wanted as u64)));
        taken.unwrap_or_default()
    }
}

/// Whole lines on their way to the target.
struct Block<'a> {
    target: &'a Target,
    /// Longer than [`BLOCK`] by the room that writing a line needs.
    bytes: Vec<u8>,
    filled: usize,
}

impl Block<'_> {
    #[cold]
    fn flush(&mut self) -> ControlFlow<()> {
        self.target.write(&self.bytes[..std::mem::take(&mut self.filled)])
    }
}

enum Splicer<'a> {
    FixedWidth(FixedWidth<'a>),
    AnyLength(AnyLength<'a>),
}

/// The sink that writes one thread's lines.
pub struct LineWriter<'a> {
    splicer: Splicer<'a>,
    block: Block<'a>,
    quota: Option<&'a Quota>,
    lines: u64,
    /// If the lines are short enough, and none has to be counted against a quota.
    stenciller: Option<Stenciller<'a>>,
}

impl<'a> LineWriter<'a> {
    /// A writer for graphlets of size `k` in a listing whose largest size is `widest`.
    pub fn new(
        spelling: &'a Spelling,
        k: usize,
        widest: usize,
        target: &'a Target,
        quota: Option<&'a Quota>,
    ) -> Self {
        let line_end = spelling.line_end(widest - k);
        let line_end_length = line_end.len();
        let splicer = match FixedWidth::new(spelling, k, &line_end) {
            Some(splicer) => Splicer::FixedWidth(splicer),
            None => Splicer::AnyLength(AnyLength::new(spelling, line_end)),
        };
        let is_plain = quota.is_none() && matches!(splicer, Splicer::FixedWidth(_));
        Self {
            stenciller: is_plain.then(|| Stenciller::new(spelling, line_end_length)).flatten(),
            splicer,
            block: Block { target, bytes: vec![0; BLOCK + fixed_width::ROOM], filled: 0 },
            quota,
            lines: 0,
        }
    }

    /// Writes what is still held back, and returns the number of lines taken in all.
    pub fn finish(mut self) -> u64 {
        let _ = self.block.flush();
        self.lines
    }

    #[inline]
    fn write(&mut self, chosen: &[Item], lasts: &[Item]) -> ControlFlow<()> {
        self.lines += lasts.len() as u64;
        match &mut self.splicer {
            Splicer::FixedWidth(splicer) => splicer.write(chosen, lasts, &mut self.block),
            Splicer::AnyLength(splicer) => splicer.write(chosen, lasts, &mut self.block),
        }
    }
}

impl Meter for LineWriter<'_> {}

impl Sink for LineWriter<'_> {
    #[inline]
    fn accept(&mut self, chosen: &[Item], lasts: &[Item]) -> ControlFlow<()> {
        match self.quota.map(|quota| quota.take(lasts.len())) {
            Some(left) if left <= lasts.len() as u64 => {
                self.write(chosen, &lasts[..left as usize])?;
                Break(())
            }
            _ => self.write(chosen, lasts),
        }
    }

    fn accept_pairs(&mut self, chosen: &mut Vec<Item>, pairs: Pairs) -> ControlFlow<()> {
        let (Some(stenciller), Splicer::FixedWidth(splicer)) = (&mut self.stenciller, &mut self.splicer)
        else {
            return pairs.feed_rows(chosen, self);
        };
        self.lines += pairs.count();
        stenciller.write(chosen, pairs, splicer, &mut self.block)
    }
}
