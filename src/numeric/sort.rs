//! A stable sort that compiles to little code, for lists that are short or rarely sorted.
//!
//! The standard library's sorts are instantiated anew for each element type and closure, at a cost of about 8 KB of
//! code and a good part of a second of build time each. The methods of [`CompactSort`] share a single instantiation,
//! which sorts indices through a `dyn` comparison, and then permute the slice by swaps.
//!
//! The price is an indirect call for each comparison, and a temporary vector of indices. Hot loops should use the
//! standard sorts.

use std::cmp::Ordering;

/// Stable sorting methods for slices, with the same results as `sort_by`, `sort_by_key` and `sort`.
pub trait CompactSort<T> {
    /// Sorts in ascending order according to `compare`.
    fn compact_sort_by(&mut self, compare: impl Fn(&T, &T) -> Ordering);

    /// Sorts in ascending order of `key`, which is called once for each element.
    fn compact_sort_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K);

    /// Sorts in ascending order.
    fn compact_sort(&mut self)
    where
        T: Ord,
    {
        self.compact_sort_by(T::cmp);
    }
}

impl<T> CompactSort<T> for [T] {
    fn compact_sort_by(&mut self, compare: impl Fn(&T, &T) -> Ordering) {
        let swaps = sorting_swaps(self.len(), &|a, b| compare(&self[a], &self[b]));
        swaps.into_iter().enumerate().for_each(|(index, partner)| self.swap(index, partner));
    }

    fn compact_sort_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        let keys = Vec::from_iter(self.iter().map(key));
        let swaps = sorting_swaps(self.len(), &|a, b| keys[a].cmp(&keys[b]));
        swaps.into_iter().enumerate().for_each(|(index, partner)| self.swap(index, partner));
    }
}

/// Returns the swaps that stably sort a list of `len` elements. `compare` compares two elements by their indices in the
/// unsorted list.
///
/// The caller must swap element `i` with element `swaps[i]`, for each `i` in ascending order. For example:
///
/// ```text
/// list             c a b
/// sorted indices   1 2 0
/// swaps            1 2 2     c a b  ->  a c b  ->  a b c  ->  a b c
/// ```
// Inlining would copy the standard sort into each caller.
#[inline(never)]
fn sorting_swaps(len: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    // At first, `sources[i]` is the original index of the element that belongs at `i`. The loop turns that into the
    // element's index after the swaps for `0..i`.
    let mut sources = Vec::from_iter(0..len);
    sources.sort_by(|&a, &b| compare(a, b));
    for index in 0..len {
        // An element at an earlier index `j` has been moved to `sources[j]` by the swap for `j`, and perhaps on again.
        while sources[index] < index {
            sources[index] = sources[sources[index]];
        }
    }
    sources
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn compact_sort_agrees_with_the_standard_stable_sort() {
        let mut random = fastrand::Rng::with_seed(1);
        for len in 0..60 {
            // There are few distinct keys, and each is paired with its index, so that an unstable sort would show.
            let mut actual = Vec::from_iter((0..len).map(|index| (random.u8(..9), index)));
            let mut expected = actual.clone();
            actual.compact_sort_by_key(|&(key, _)| key);
            expected.sort_by_key(|&(key, _)| key);
            assert_eq!(actual, expected);
        }
    }
}
