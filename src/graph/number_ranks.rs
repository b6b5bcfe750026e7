//! Ranks the integer labels of a graph: the labels 5, 70 and 1000000 get the ranks 0, 1 and 2.
//!
//! The graph builder holds each label as a [`LabelKey`], which is either a number below 2^31 or a *name* (any other
//! label). It uses these ranks to turn the numbers into vertex ids without gaps. Names are ignored here.
//!
//! Ranks are looked up in a bitmap with prefix counts if the numbers are dense, and otherwise in a hash map. Either
//! way, memory is linear in the number of keys, however large the numbers are.

use foldhash::HashMap;

use super::label_key::LabelKey;
use crate::diagnostic::RunError;
use crate::run::RunContext;

/// The keys are cut into about one chunk per thread, up to this many, because each chunk needs a bitmap of its own.
const MAX_THREADS: usize = 8;

/// The smallest number of keys that is worth a chunk.
const MIN_CHUNK_KEYS: usize = 1 << 20;

/// The bitmap is used only if there are about this many keys, repeats included, for each of its 64-bit words.
const MIN_KEYS_PER_WORD: usize = 2;

/// A set of numbers that returns the rank of a member in constant time.
pub struct NumberRanks {
    /// The members, sorted. The rank of a member is its index here.
    ascending: Vec<u32>,
    lookup: RankLookup,
}

/// The map from a member to its rank.
enum RankLookup {
    /// Word `i` covers the numbers `64 * i..64 * (i + 1)`.
    Dense(Vec<RankWord>),
    Sparse(HashMap<u32, u32>),
}

/// The part of the bitmap for 64 consecutive numbers.
#[derive(Clone, Copy, Default)]
struct RankWord {
    /// Bit `n % 64` is set if the number `n` is a member.
    bits: u64,
    /// The number of members in all earlier words.
    members_before: u32,
}

impl NumberRanks {
    /// Ranks the distinct numbers in two lists of keys. The builder passes the endpoints of its edges, and the vertices
    /// that were added by themselves.
    pub(super) fn new(key_lists: [&[LabelKey]; 2], context: RunContext) -> Result<Self, RunError> {
        let key_count = key_lists[0].len() + key_lists[1].len();
        let chunk_size = (key_count / context.threads.min(MAX_THREADS) + 1).max(MIN_CHUNK_KEYS);
        let chunks = Vec::from_iter(key_lists.into_iter().flat_map(|keys| keys.chunks(chunk_size)));

        // The key of a name has its top bit set, so a signed maximum skips names without a branch.
        let largest_in = |keys: &[LabelKey]| keys.iter().fold(0, |largest, key| largest.max(key.0 as i32));
        let largest =
            context.parallel_map(chunks.iter().copied(), largest_in)?.into_iter().max().unwrap_or(0);
        let word_count = largest as usize / 64 + 1;
        if word_count > key_count / MIN_KEYS_PER_WORD + 1 {
            Ok(Self::sparse(&chunks))
        } else {
            Self::dense(&chunks, word_count, context)
        }
    }

    /// Builds the hash map form, on one thread.
    fn sparse(chunks: &[&[LabelKey]]) -> Self {
        // The map first serves as a set, and gets its real values after the sort.
        let mut ranks = HashMap::<u32, u32>::default();
        for number in chunks.iter().copied().flatten().filter_map(|key| key.number()) {
            ranks.insert(number, 0);
        }
        let mut ascending: Vec<u32> = ranks.keys().copied().collect();
        ascending.sort_unstable();
        for (rank, &number) in (0..).zip(&ascending) {
            ranks.insert(number, rank);
        }
        Self { ascending, lookup: RankLookup::Sparse(ranks) }
    }

    /// Builds the bitmap form, as the union of one bitmap per chunk. All numbers must be below `64 * word_count`.
    fn dense(chunks: &[&[LabelKey]], word_count: usize, context: RunContext) -> Result<Self, RunError> {
        let mut words = vec![RankWord::default(); word_count];
        let chunk_bitmap = |keys: &[LabelKey]| {
            let mut bitmap = vec![0u64; word_count];
            for number in keys.iter().filter_map(|key| key.number()) {
                bitmap[number as usize / 64] |= 1 << (number % 64);
            }
            bitmap
        };
        for bitmap in context.parallel_map(chunks.iter().copied(), chunk_bitmap)? {
            for (word, bits) in words.iter_mut().zip(bitmap) {
                word.bits |= bits;
            }
        }

        let mut ascending = Vec::new();
        for (word_index, word) in (0u32..).zip(&mut words) {
            word.members_before = ascending.len() as u32;
            let mut remaining_bits = word.bits;
            while remaining_bits != 0 {
                ascending.push(word_index * 64 + remaining_bits.trailing_zeros());
                remaining_bits &= remaining_bits - 1;
            }
        }
        Ok(Self { ascending, lookup: RankLookup::Dense(words) })
    }

    /// Returns the distinct numbers in ascending order.
    pub fn ascending(&self) -> &[u32] {
        &self.ascending
    }

    /// Returns the number of members below `number`, which must be a member.
    #[inline(always)]
    fn rank(&self, number: u32) -> u32 {
        match &self.lookup {
            RankLookup::Dense(words) => {
                let RankWord { bits, members_before } = words[number as usize / 64];
                let bits_below = bits & ((1 << (number % 64)) - 1);
                members_before + bits_below.count_ones()
            }
            RankLookup::Sparse(ranks) => ranks[&number],
        }
    }

    /// Returns the index of a label in the list of all labels that has the numbers in ascending order, and then the
    /// names in the order of the builder's name table. If `key` is a number, it must be a member.
    #[inline(always)]
    pub(super) fn label_index(&self, key: LabelKey) -> u32 {
        match key.number() {
            Some(number) => self.rank(number),
            None => self.ascending.len() as u32 + key.name_index(),
        }
    }
}
