//! Ranking the integer labels in use, in memory that does not depend on how large they are.

use foldhash::HashMap;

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
    /// Ranks the distinct `numbers`, given their largest and roughly how many there are.
    pub(super) fn new(numbers: impl Iterator<Item = u32>, largest: u32, mentions: usize) -> Self {
        let words = largest as usize / 64 + 1;
        if words > mentions / 2 + 1 {
            let mut ranks: HashMap<u32, u32> = numbers.fold(HashMap::default(), |mut ranks, number| {
                ranks.insert(number, 0);
                ranks
            });
            let mut ascending: Vec<u32> = ranks.keys().copied().collect();
            ascending.sort_unstable();
            for (rank, &number) in (0..).zip(&ascending) {
                ranks.insert(number, rank);
            }
            return Self { ascending, index: Index::Sparse(ranks) };
        }
        let mut bitmap = vec![(0u64, 0u32); words];
        numbers.for_each(|number| bitmap[number as usize / 64].0 |= 1 << (number % 64));
        let mut ascending = Vec::new();
        for (word, (bits, before)) in (0u32..).zip(&mut bitmap) {
            *before = ascending.len() as u32;
            let mut rest = *bits;
            while rest != 0 {
                ascending.push(word * 64 + rest.trailing_zeros());
                rest &= rest - 1;
            }
        }
        Self { ascending, index: Index::Dense(bitmap) }
    }

    /// The members.
    pub fn ascending(&self) -> &[u32] {
        &self.ascending
    }

    /// How many members are smaller than the member `number`.
    #[inline]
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
