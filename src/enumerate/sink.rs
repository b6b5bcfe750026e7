//! The [`Sink`] trait, through which a listing delivers its graphlets to a writer, a counter or a callback.
//!
//! A *graphlet* is a connected subgraph, given as its k *items* (vertex ids or edge ids). Graphlets arrive in *batches*
//! that share all but their last one or two items, so that a sink can process the shared items once. With k = 4:
//!
//! ```text
//! method         chosen      the rest                  graphlets
//! accept         [1, 2, 3]   lasts [7, 5]              1 2 3 7,  1 2 3 5
//! accept_pairs   [1, 2]      pairs of [3, 5, 7]        1 2 3 5,  1 2 3 7,  1 2 5 7
//! accept_fan     [1, 2]      rows 3: [7, 5], 4: [9]    1 2 3 7,  1 2 3 5,  1 2 4 9
//! ```
//!
//! A *row* is one next-to-last item, its *first* item, together with the *last* items that can follow it. Only `accept`
//! is required; by default the other two methods call it once for each row.

use std::ops::ControlFlow;

use super::fan::Fan;
use super::pairs::Pairs;
use super::query::Item;
use crate::run::Meter;

/// Receives one thread's graphlets in batches. Returning `Break` from any method stops the search on all threads. The
/// other threads' sinks may still get some batches before their threads notice.
pub trait Sink {
    /// Receives one graphlet for each item of `lasts`: the k - 1 `chosen` items and that one. Neither slice is sorted,
    /// and `lasts` is not empty.
    fn accept(&mut self, chosen: &[Item], lasts: &[Item]) -> ControlFlow<()>;

    /// Receives one graphlet for each pair in `pairs`: the k - 2 `chosen` items and those two.
    ///
    /// An implementation must keep the order of [`Pairs::rows`]. It may push to `chosen`, but must restore it.
    fn accept_pairs(&mut self, chosen: &mut Vec<Item>, pairs: Pairs) -> ControlFlow<()> {
        feed_rows(pairs.rows(), chosen, self)
    }

    /// Receives one graphlet for each last item of `fan`: the k - 2 `chosen` items, the first item of its row, and
    /// that last item.
    ///
    /// An implementation must keep the order of [`Fan::rows`]. It may push to `chosen`, but must restore it.
    fn accept_fan(&mut self, chosen: &mut Vec<Item>, fan: Fan) -> ControlFlow<()> {
        feed_rows(fan.rows(), chosen, self)
    }
}

/// Calls [`Sink::accept`] for each of `rows`, with the row's first item pushed onto the k - 2 `chosen` items for the
/// duration of the call. Stops as soon as the sink breaks.
pub fn feed_rows<'a>(
    mut rows: impl Iterator<Item = (Item, &'a [Item])>,
    chosen: &mut Vec<Item>,
    sink: &mut (impl Sink + ?Sized),
) -> ControlFlow<()> {
    rows.try_for_each(|(first, lasts)| {
        chosen.push(first);
        let flow = sink.accept(chosen, lasts);
        chosen.pop();
        flow
    })
}

/// Makes a [`Sink`] from a closure with the arguments of [`Sink::accept`].
pub struct FromFn<F>(pub F);

impl<F: FnMut(&[Item], &[Item]) -> ControlFlow<()>> Sink for FromFn<F> {
    fn accept(&mut self, chosen: &[Item], lasts: &[Item]) -> ControlFlow<()> {
        self.0(chosen, lasts)
    }
}

/// The receiver of both a search's graphlets and its *steps*, the units of work that a [`Meter`] counts.
///
/// The searches are generic over this trait, and each instantiation adds seconds to the build. So outside tests only
/// two types are used, [`UnmeteredSink`] and `MeteredSink`, and each wraps a `dyn Sink`.
pub trait SinkAndMeter: Sink + Meter {}

impl<T: Sink + Meter> SinkAndMeter for T {}

/// Forwards graphlets to a sink and ignores steps, so that the code that counts them is compiled away.
pub struct UnmeteredSink<'a>(pub &'a mut dyn Sink);

impl Meter for UnmeteredSink<'_> {}

impl Sink for UnmeteredSink<'_> {
    #[inline(always)]
    fn accept(&mut self, chosen: &[Item], lasts: &[Item]) -> ControlFlow<()> {
        self.0.accept(chosen, lasts)
    }

    #[inline(always)]
    fn accept_pairs(&mut self, chosen: &mut Vec<Item>, pairs: Pairs) -> ControlFlow<()> {
        self.0.accept_pairs(chosen, pairs)
    }

    #[inline(always)]
    fn accept_fan(&mut self, chosen: &mut Vec<Item>, fan: Fan) -> ControlFlow<()> {
        self.0.accept_fan(chosen, fan)
    }
}
