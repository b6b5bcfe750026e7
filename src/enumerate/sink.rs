//! Where graphlets go.

use std::ops::ControlFlow;

use crate::meter::{Event, Meter};

/// What a graphlet is made of: vertex ids for induced subgraphs, edge ids otherwise.
pub type Item = u32;

/// Receives graphlets in batches. It is also the search's meter, so that it can act on the passing
/// of steps.
pub trait Sink: Meter {
    /// Takes one graphlet for each of `lasts`: the `chosen` items and that one. Neither slice is
    /// sorted, and `lasts` is not empty. Breaking ends the search.
    fn accept(&mut self, chosen: &[Item], lasts: &[Item]) -> ControlFlow<()>;
}

impl<S: Sink + ?Sized> Sink for &mut S {
    #[inline(always)]
    fn accept(&mut self, chosen: &[Item], lasts: &[Item]) -> ControlFlow<()> {
        (**self).accept(chosen, lasts)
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

impl<S: Sink, M: Meter> Sink for Metered<S, M> {
    #[inline(always)]
    fn accept(&mut self, chosen: &[Item], lasts: &[Item]) -> ControlFlow<()> {
        // Each graphlet is a leaf of the search, and so a step.
        for _ in lasts {
            self.meter.step();
            self.meter.graphlets();
        }
        self.sink.accept(chosen, lasts)
    }
}

/// A listing search's end of a sink: the partial graphlet, and the count of those completed.
pub(super) struct Outlet<S> {
    pub sink: S,
    pub chosen: Vec<Item>,
    pub k: usize,
    pub found: u64,
}

impl<S: Sink> Outlet<S> {
    pub fn new(sink: S, k: usize) -> Self {
        Self { sink, chosen: Vec::new(), k, found: 0 }
    }

    /// How many items are still to be chosen.
    #[inline(always)]
    pub fn left(&self) -> usize {
        self.k - self.chosen.len()
    }

    /// Completes the k - 1 chosen items with each of `lasts`, if there are any.
    #[inline(always)]
    pub fn complete(&mut self, lasts: &[Item]) -> ControlFlow<()> {
        if lasts.is_empty() {
            return ControlFlow::Continue(());
        }
        self.found += lasts.len() as u64;
        self.sink.accept(&self.chosen, lasts)
    }

    /// Completes the k - 2 chosen items with `next` and each of `lasts`.
    #[inline(always)]
    pub fn complete_through(&mut self, next: Item, lasts: &[Item]) -> ControlFlow<()> {
        self.chosen.push(next);
        let flow = self.complete(lasts);
        self.chosen.pop();
        flow
    }
}
