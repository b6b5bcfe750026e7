//! Ranking the integer labels in use, in memory that does not depend on how large they are.

use foldhash::HashMap;

use super::key::Key;
use crate::diagnostic::RunError;
use crate::run::RunContext;

/// A set of numbers that tells each member's rank.
pub struct Numbering {
    ascending: Vec<u32>,
    index: Index,
}

enum Index {
    /// A bit per possible number, each word with the count of members before it.
    Dense(Vec<(u64, u32)>),
    Sparse(HashMap<u32, u32>),
}

impl Numbering {
    /// Ranks the numbers among some `keys`.
    pub(super) fn new(keys: [&[Key]; 2], context: RunContext) -> Result<Self, RunError> {
        let mentions = keys[0].len() + keys[1].len();
        let pieces = || {
            keys.into_iter()
                .flat_map(|keys| keys.chunks((mentions / context.threads.min(8) + 1).max(1 << 20)))
        };
        // A name's key is negative as a signed number.
        let largest =
            context.map(pieces(), |keys| keys.iter().fold(0, |largest, key| largest.max(key.0 as i32)))?;
        let words = largest.into_iter().max().unwrap_or(0) as usize / 64 + 1;
        if words > mentions / 2 + 1 {
            let mut ranks = HashMap::<u32, u32>::default();
            for number in pieces().flatten().filter_map(|key| key.number()) {
                ranks.insert(number, 0);
            }
            let mut ascending: Vec<u32> = ranks.keys().copied().collect();
            ascending.sort_unstable();
            for (rank, &number) in (0..).zip(&ascending) {
                ranks.insert(number, rank);
            }
            return Ok(Self { ascending, index: Index::Sparse(ranks) });
        }
        let mut bitmap = vec![(0u64, 0u32); words];
        let mark = |keys: &[Key]| {
            let mut bits = vec![0u64; words];
            keys.iter()
                .filter_map(|key| key.number())
                .for_each(|number| bits[number as usize / 64] |= 1 << (number % 64));
            bits
        };
        for part in context.map(pieces(), mark)? {
            bitmap.iter_mut().zip(part).for_each(|((bits, _), more)| *bits |= more);
        }
        let mut ascending = Vec::new();
        for (word, (bits, before)) in (0u32..).zip(&mut bitmap) {
            *before = ascending.len() as u32;
            let mut rest = *bits;
            while rest != 0 {
                ascending.push(word * 64 + rest.trailing_zeros());
                rest &= rest - 1;
            }
        }
        Ok(Self { ascending, index: Index::Dense(bitmap) })
    }

    /// The members.
    pub fn ascending(&self) -> &[u32] {
        &self.ascending
    }

    /// How many members are smaller than the member `number`.
    #[inline(always)]
    pub(super) fn rank(&self, number: u32) -> u32 {
        match &self.index {
            Index::Dense(bitmap) => {
                let (bits, before) = bitmap[number as usize / 64];
                before + (bits & ((1 << (number % 64)) - 1)).count_ones()
            }
            Index::Sparse(ranks) => ranks[&number],
        }
    }
}
