//! Small sets as words.

/// The positions of the set bits, ascending.
#[inline(always)]
pub fn ones(word: impl Into<u64>) -> impl Iterator<Item = usize> {
    let mut rest = word.into();
    std::iter::from_fn(move || {
        let position = (rest != 0).then(|| rest.trailing_zeros() as usize)?;
        rest &= rest - 1;
        Some(position)
    })
}

/// The members of a set of several words that are less than `bound`, ascending.
#[inline(always)]
pub fn members_below(set: &[u64], bound: usize) -> impl Iterator<Item = usize> {
    set[..bound.div_ceil(64)].iter().enumerate().flat_map(move |(word, &bits)| {
        let beyond = (64 * word + 64).saturating_sub(bound);
        ones(bits << beyond >> beyond).map(move |bit| 64 * word + bit)
    })
}
