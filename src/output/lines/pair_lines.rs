//! The lines of a batch of pairs.
//!
//! A *row* is the lines that share their first item. Its second items are the last few of those of the row before, so it often
//! differs from the end of that row only in the first item. One row is therefore *spliced*, which is to say written token by token,
//! and a *stencil* is cut from it with a hole for the first item. The rows that are like it are printed from the stencil.

use std::ops::ControlFlow::{self, Continue};

use super::block::Block;
use super::endings::{ENDING, Endings};
use super::fixed_width::FixedWidth;
use super::spelling::Spelling;
use super::stencil::{SLOT, Stencil};
use crate::enumerate::{Item, Pairs};

/// Fewer lines than this are not worth a stencil.
const SHORTEST_STENCIL: usize = 6;

/// What two rows must have in common for one stencil to print both.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Likeness {
    /// Where the first item stands among the chosen ones. It is smaller than any second, so only those decide that.
    place: usize,
    length: usize,
    /// The class of the first item, if that decides line ends which cannot be written over.
    class: usize,
}

pub struct Stenciller<'a> {
    slots: &'a [[u8; SLOT]],
    opening: usize,
    line_end: usize,
    stencil: Stencil,
    /// Where each of its lines begins, and the last ends.
    starts: Vec<u32>,
}

impl<'a> Stenciller<'a> {
    /// Unless the tokens are too long or the processor too old.
    pub fn new(spelling: &'a Spelling, line_end: usize) -> Option<Self> {
        let slots = spelling.slots.as_ref().filter(|slots| slots.size == SLOT)?.bytes().as_chunks().0;
        let opening = spelling.opening().len();
        Some(Self { slots, opening, line_end, stencil: Stencil::new()?, starts: Vec::new() })
    }

    pub fn write(
        &mut self,
        chosen: &[Item],
        pairs: Pairs,
        splicer: &mut FixedWidth,
        block: &mut Block,
    ) -> ControlFlow<()> {
        let seconds = pairs.rows().next().map_or(&[][..], |(_, seconds)| seconds);
        splicer.endings.iter_mut().for_each(|endings| endings.tagger.follow(chosen));
        even(splicer).into_iter().for_each(|endings| endings.begin_pairs(seconds));
        let flow = self.write_rows(chosen, pairs, splicer, block);
        even(splicer).into_iter().for_each(|endings| endings.end_pairs(seconds));
        flow
    }

    fn write_rows(
        &mut self,
        chosen: &[Item],
        pairs: Pairs,
        splicer: &mut FixedWidth,
        block: &mut Block,
    ) -> ControlFlow<()> {
        let stem = self.opening + chosen.iter().map(|&item| self.length(item)).sum::<usize>();
        // What the stencil was cut for, what the last row was like, and the class that the stencil's endings fit.
        let mut cut_for = None;
        let mut previous = None;
        let mut fitted_class = None;
        for (first, seconds) in pairs.rows() {
            let likeness = self.likeness(chosen, (first, seconds), splicer);
            if likeness.is_some() && likeness == cut_for {
                self.print((first, seconds.len()), &mut fitted_class, splicer, block)?;
            } else {
                block.make_room(seconds.len() * (stem + 2 * SLOT + ENDING))?;
                let start = block.filled;
                splicer.write_row(chosen, first, seconds, block)?;
                let will_recur = cut_for.is_none()
                    || likeness == previous
                    || splicer.endings.as_ref().is_none_or(Endings::are_even);
                if likeness.is_some() && will_recur && seconds.len() >= SHORTEST_STENCIL {
                    self.measure(stem + self.length(first) - 1, seconds, splicer.endings.as_ref());
                    self.cut(&block.bytes[start..block.filled], chosen, first);
                    cut_for = likeness;
                    fitted_class = None;
                }
            }
            previous = likeness;
        }
        Continue(())
    }

    /// The bytes of an item's token.
    #[inline(always)]
    fn length(&self, item: Item) -> usize {
        usize::from(self.slots[item as usize][SLOT - 1])
    }

    /// That of a row, unless its line ends are like those of no other.
    #[inline(always)]
    fn likeness(
        &self,
        chosen: &[Item],
        (first, seconds): (Item, &[Item]),
        splicer: &FixedWidth,
    ) -> Option<Likeness> {
        let class = match splicer.endings.as_ref().filter(|endings| !endings.are_even()) {
            Some(endings) => endings.tagger.is_apart(first, seconds).then(|| endings.tagger.class(first))?,
            None => 0,
        };
        Some(Likeness {
            place: chosen.iter().filter(|&&item| item < first).count(),
            length: self.length(first),
            class,
        })
    }

    /// Prints the stencil's last few `lines` for a `first` item.
    #[inline(always)]
    fn print(
        &mut self,
        (first, lines): (Item, usize),
        fitted_class: &mut Option<usize>,
        splicer: &mut FixedWidth,
        block: &mut Block,
    ) -> ControlFlow<()> {
        let (start, ends) =
            (self.starts[self.starts.len() - 1 - lines], &self.starts[self.starts.len() - lines..]);
        let bytes = (ends[lines - 1] - start) as usize;
        block.make_room(bytes)?;
        let out = &mut block.bytes[block.filled..];
        if let Some(endings) = even(splicer) {
            let class = Some(endings.tagger.class(first));
            if *fitted_class != class {
                endings.rewrite_as_apart(first, ends, &mut self.stencil.text);
                *fitted_class = class;
            }
        }
        self.stencil.print(bytes, &self.slots[first as usize], out);
        if let Some(endings) = even(splicer) {
            endings.rewrite_neighbors(first, ends, start, out);
        }
        block.filled += bytes;
        Continue(())
    }

    /// Cuts the stencil from the `row` that was just spliced and measured.
    fn cut(&mut self, row: &[u8], chosen: &[Item], first: Item) {
        let before = chosen.iter().filter(|&&item| item < first).map(|&item| self.length(item));
        let (hole, length) = (self.opening + before.sum::<usize>(), self.length(first));
        let holes = self.starts[..self.starts.len() - 1].iter().map(|&start| start as usize + hole);
        self.stencil.cut(row, holes, length);
    }

    /// Finds where the lines just spliced begin. Each has `shared` bytes beside its second item and its ending.
    fn measure(&mut self, shared: usize, seconds: &[Item], endings: Option<&Endings>) {
        let mut end = 0;
        let mut add = |second: Item, ending: usize| {
            end += shared + usize::from(self.slots[second as usize][SLOT - 1]) + ending;
            end as u32
        };
        self.starts.clear();
        self.starts.push(0);
        match endings {
            None => self.starts.extend(seconds.iter().map(|&second| add(second, self.line_end))),
            Some(Endings { tags, texts, .. }) => self.starts.extend(
                seconds.iter().zip(tags).map(|(&second, &tag)| add(second, texts[tag as usize].len())),
            ),
        }
    }
}

/// The endings, if there are any and they can be written over each other.
fn even<'a, 's>(splicer: &'a mut FixedWidth<'s>) -> Option<&'a mut Endings<'s>> {
    splicer.endings.as_mut().filter(|endings| endings.are_even())
}
