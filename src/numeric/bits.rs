//! Iterating over sets of small integers that are stored as bits, such as the rows of an adjacency bit matrix.
//!
//! In a single word, the integer `i` is bit `i`, counted from the least significant. In a slice of words, it is bit
//! `i % 64` of word `i / 64`. These functions run in the innermost loops of the counting code.

const WORD_BITS: usize = u64::BITS as usize;

/// Returns the positions of the set bits of `word` in ascending order. For example, `0b10110` gives 1, 2 and 4.
#[inline(always)]
pub fn bit_positions(word: impl Into<u64>) -> impl Iterator<Item = usize> {
    let mut remaining = word.into();
    std::iter::from_fn(move || {
        if remaining == 0 {
            return None;
        }
        let position = remaining.trailing_zeros() as usize;
        // Clears the lowest set bit.
        remaining &= remaining - 1;
        Some(position)
    })
}

/// Returns the members of the bit set `words` that are less than `bound`, in ascending order.
///
/// # Panics
///
/// If `words` has fewer than `bound` bits.
#[inline(always)]
pub fn members_below(words: &[u64], bound: usize) -> impl Iterator<Item = usize> {
    words[..bound.div_ceil(WORD_BITS)].iter().enumerate().flat_map(move |(word_index, &word)| {
        // The number of high bits of this word that stand for `bound` or more. It is less than 64, and 0 for every word
        // but the last. Shifting left and back clears those bits without a branch.
        let excess_bits = (WORD_BITS * word_index + WORD_BITS).saturating_sub(bound);
        bit_positions(word << excess_bits >> excess_bits).map(move |bit| WORD_BITS * word_index + bit)
    })
}
