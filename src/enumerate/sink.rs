//! Where graphlets go.

use std::ops::ControlFlow;

use super::Pairs;
use crate::meter::{Event, Meter};

/// What a graphlet is made of: vertex ids for induced subgraphs, edge ids otherwise.
pub type Item = u32;

/// Receives graphlets in batches. It is also the search's meter, so that it can act on the passing
/// of steps.
pub trait Sink: Meter {
    /// Takes one graphlet for each of `lasts`: the `chosen` items and that one. Neither slice is
    /// sorted, and `lasts` is not empty. Breaking ends the search.
    fn accept(&mut self, chosen: &[Item], lasts: &[Item]) -> ControlFlow<()>;

    /// Takes one graphlet for each of `pairs`, in the order of their rows: the k - 2 `chosen` items and
    /// those two. It may add to `chosen`, but leaves it as it was.
    fn accept_pairs(&mut self, chosen: &mut Vec<Item>, pairs: Pairs) -> ControlFlow<()> {
        pairs.feed_rows(chosen, self)
    }
}

impl<S: Sink + ?Sized> Sink for &mut S {
    #[inline(always)]
    fn accept(&mut self, chosen: &[Item], lasts: &[Item]) -> ControlFlow<()> {
        (**self).accept(chosen, lasts)
    }

    #[inline(always)]
    fn accept_pairs(&mut self, chosen: &mut Vec<Item>, pairs: Pairs) -> ControlFlow<()> {
        (**self).accept_pairs(chosen, pairs)
    }
}

/// A closure as a sink that measures nothing.
pub struct FromFn<F>(pub F);

impl<F> Meter for FromFn<F> {}

impl<F: FnMut(&[Item], &[Item]) -> ControlFlow<()>> Sink for FromFn<F> {
    #[inline]
    fn accept(&mut self, chosen: &[Item], lasts: &[Item]) -> ControlFlow<()> {
        self.0(chosen, lasts)
    }
}

/// A sink that measures the search on its way to another.
pub struct Metered<S, M> {
    /// Where the graphlets go.
    pub sink: S,
    /// Where the steps go.
    pub meter: M,
}

impl<S, M: Meter> Meter for Metered<S, M> {
    #[inline(always)]
    fn steps(&mut self, count: usize) {
        self.meter.steps(count);
    }

    #[inline(always)]
    fn event(&mut self, event: Event) {
        self.meter.event(event);
    }
}

impl<S, M: Meter> Metered<S, M> {
    /// Each graphlet is a leaf of the search, and so a step.
    #[inline(always)]
    fn leaves(&mut self, count: u64) {
        for _ in 0..count {
            self.meter.step();
            self.meter.graphlets();
        }
    }
}

impl<S: Sink, M: Meter> Sink for Metered<S, M> {
    #[inline(always)]
    fn accept(&mut self, chosen: &[Item], lasts: &[Item]) -> ControlFlow<()> {
        self.leaves(lasts.len() as u64);
        self.sink.accept(chosen, lasts)
    }

    #[inline(always)]
    fn accept_pairs(&mut self, chosen: &mut Vec<Item>, pairs: Pairs) -> ControlFlow<()> {
        self.leaves(pairs.count());
        self.sink.accept_pairs(chosen, pairs)
    }
}
