//! A listing search's end of a sink.

use std::ops::ControlFlow::{self, Continue};
use std::ops::Range;

use super::fan::Blades;
use super::pairs::Pairs;
use super::portion::{LONGEST_UNDIVIDED_FRONTIER, Portion, slice};
use super::query::Item;
use super::sink::Listener;

/// The pairs of a frontier this long are worth sorting it for. The unit tests take less, which brute force
/// can reach.
const SHORTEST_PAIRED_FRONTIER: usize = if cfg!(test) { 16 } else { 24 };

/// The sink, the partial graphlet, and the count of those completed.
pub struct Outlet<S> {
    pub sink: S,
    pub chosen: Vec<Item>,
    pub k: usize,
    pub found: u64,
    pub blades: Blades,
    /// Whether other threads or shards take part.
    is_shared: bool,
    sorted: Vec<Item>,
    /// Whether that is the frontier of the node whose slices are being listed.
    is_sorted_for_slices: bool,
}

/// What a node with two items left does next.
pub enum Ending {
    /// It lists the graphlets that belong to these places of the frontier, and is done.
    List(Range<usize>),
    Offer,
    Done,
}

impl<S: Listener> Outlet<S> {
    pub fn new(sink: S, k: usize, is_shared: bool) -> Self {
        Self {
            sink,
            chosen: Default::default(),
            k,
            found: 0,
            blades: Blades::new(),
            is_shared,
            sorted: Default::default(),
            is_sorted_for_slices: false,
        }
    }

    /// How many items are still to be chosen.
    #[inline(always)]
    pub fn left(&self) -> usize {
        self.k - self.chosen.len()
    }

    /// Moves on a node with two items left, and a frontier of this length.
    #[inline(always)]
    pub fn ending(&mut self, portion: &mut Portion, frontier: usize) -> Ending {
        match portion {
            _ if frontier <= LONGEST_UNDIVIDED_FRONTIER || !self.is_shared => Ending::List(0..frontier),
            Portion::Slice(nth) => Ending::List(slice(*nth, frontier)),
            Portion::Whole(offered) if slice(*offered, frontier).is_empty() => Ending::Done,
            Portion::Whole(offered) => {
                self.is_sorted_for_slices &= *offered > 0;
                *offered += 1;
                Ending::Offer
            }
        }
    }

    /// Completes the k - 2 chosen items with the pairs on the `frontier` if that is long, and tells
    /// whether it was. A pair belongs to the place of its larger item, in ascending order.
    #[inline(always)]
    pub fn complete_long_frontier(
        &mut self,
        frontier: &[Item],
        places: Range<usize>,
    ) -> ControlFlow<(), bool> {
        if frontier.len() < SHORTEST_PAIRED_FRONTIER {
            return Continue(false);
        }
        let is_slice = places.len() < frontier.len();
        if !(std::mem::replace(&mut self.is_sorted_for_slices, is_slice) && is_slice) {
            self.sink.steps(frontier.len());
            self.sorted.clear();
            self.sorted.extend_from_slice(frontier);
            self.sorted.sort_unstable();
        }
        for pairs in Pairs::all(&self.sorted, places) {
            self.found += pairs.count();
            self.sink.accept_pairs(&mut self.chosen, pairs)?;
        }
        Continue(true)
    }

    /// Completes the k - 1 chosen items with each of `lasts`, if there are any.
    #[inline(always)]
    pub fn complete(&mut self, lasts: &[Item]) -> ControlFlow<()> {
        if lasts.is_empty() {
            return Continue(());
        }
        self.found += lasts.len() as u64;
        self.sink.accept(&self.chosen, lasts)
    }

    /// Completes the k - 2 chosen items with `first` and each of the `lasts` items in the blades' room,
    /// now or by [`Outlet::flush`].
    #[inline(always)]
    pub fn complete_through(&mut self, first: Item, lasts: usize) -> ControlFlow<()> {
        if self.blades.add(first, lasts) { self.flush() } else { Continue(()) }
    }

    #[inline]
    pub fn flush(&mut self) -> ControlFlow<()> {
        let fan = self.blades.take();
        self.found += fan.lasts.len() as u64;
        if fan.lasts.is_empty() { Continue(()) } else { self.sink.accept_fan(&mut self.chosen, fan) }
    }
}
