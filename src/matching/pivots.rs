//! Counting the cliques of many sizes at once in a bit matrix, by pivoting (Jain and Seshadhri, *The Power of Pivoting for
//! Exact Clique Counting*).
//!
//! The search *holds* some vertices and keeps others as *pivots*, any of which may be added, so a leaf stands for a binomial of
//! cliques of each size. It stops two vertices short of the largest size that is wanted, and so costs no more than a search for
//! that size alone.

use std::ops::RangeInclusive;

use crate::numeric::exact::binomial;
use crate::numeric::ones;
use crate::run::RunContext;

/// The words of a row with this many bits. They are few enough to be unrolled, or else just enough.
pub fn words_for(bits: usize) -> usize {
    if bits <= 512 { bits.div_ceil(64).next_power_of_two() } else { bits.div_ceil(64) }
}

pub struct Pivots<'a> {
    smallest: usize,
    largest: usize,
    /// How many leaves there are with each number of held vertices and of pivots.
    leaves: Vec<Vec<u64>>,
    pub steps: usize,
    context: RunContext<'a>,
}

/// The numbers of held vertices and of pivots.
pub type Chosen = (usize, usize);

/// A set of a matrix's vertices.
trait Set: Clone + AsRef<[u64]> + AsMut<[u64]> {}
impl<T: Clone + AsRef<[u64]> + AsMut<[u64]>> Set for T {}

impl<'a> Pivots<'a> {
    pub fn new(sizes: RangeInclusive<usize>, context: RunContext<'a>) -> Self {
        let (smallest, largest) = sizes.into_inner();
        Self { smallest, largest, leaves: vec![Vec::new(); largest + 1], steps: 0, context }
    }

    /// Adds the cliques that were found so far to the `counts` of the sizes, and forgets them.
    pub fn drain_into(&mut self, counts: &mut [u128]) {
        for (held, row) in self.leaves.iter_mut().enumerate() {
            let found = row.drain(..).enumerate().filter(|&(_, leaves)| leaves > 0);
            for (pivots, leaves) in found.take_while(|_| !self.context.is_cancelled()) {
                for size in self.smallest.max(held)..=self.largest.min(held + pivots) {
                    let cliques = binomial(pivots as u64, (size - held) as u64).saturating_mul(leaves.into());
                    counts[size - self.smallest] = counts[size - self.smallest].saturating_add(cliques);
                }
            }
        }
    }

    #[inline(always)]
    fn add(&mut self, (held, pivots): Chosen, leaves: u64) {
        if let Some(row) = self.leaves.get_mut(held) {
            if row.len() <= pivots {
                row.resize(pivots + 1, 0);
            }
            row[pivots] += leaves;
        }
    }

    /// Searches all the `vertices` of a `matrix`.
    pub fn among_all(&mut self, matrix: &[u64], vertices: usize, chosen: Chosen) {
        let word =
            |nth: usize| u64::MAX.checked_shr((64 * nth + 64).saturating_sub(vertices) as u32).unwrap_or(0);
        match words_for(vertices) {
            1 => among::<[u64; 1]>(self, matrix, std::array::from_fn(word), chosen),
            2 => among::<[u64; 2]>(self, matrix, std::array::from_fn(word), chosen),
            4 => among::<[u64; 4]>(self, matrix, std::array::from_fn(word), chosen),
            8 => among::<[u64; 8]>(self, matrix, std::array::from_fn(word), chosen),
            words => among(self, matrix, Vec::from_iter((0..words).map(word)), chosen),
        }
    }

    /// Searches a few `candidates` of a wide `matrix` in a narrow one of their own.
    fn among_few(&mut self, matrix: &[u64], candidates: &[u64], chosen: Chosen) {
        let members = Vec::from_iter(
            (0..).zip(candidates).flat_map(|(word, &bits)| ones(bits).map(move |bit| 64 * word + bit)),
        );
        let (words, mut narrow) = (words_for(members.len()), Vec::new());
        for row in members.iter().map(|&member| &matrix[member * candidates.len()..]) {
            let word = |members: &[usize]| {
                members.iter().rev().fold(0, |word, &other| word << 1 | row[other / 64] >> (other % 64) & 1)
            };
            narrow.extend(members.chunks(64).map(word).chain(std::iter::repeat(0)).take(words));
        }
        self.among_all(&narrow, members.len(), chosen);
    }
}

/// Counts the cliques that some of the `candidates` make with what is chosen.
#[multiversion::multiversion(targets("x86_64+popcnt+bmi1+bmi2"))]
fn among<S: Set>(search: &mut Pivots, matrix: &[u64], mut candidates: S, (held, mut pivots): Chosen) {
    let (words, missing) = (candidates.as_ref().len(), search.largest - held);
    let row = |vertex: usize| &matrix[vertex * words..][..words];
    while !search.context.is_cancelled() {
        let size: u32 = candidates.as_ref().iter().map(|word| word.count_ones()).sum();
        if held + pivots + (size as usize) < search.smallest {
            return;
        }
        if missing > 4 && size > 16 && 4 * words_for(size as usize) <= words {
            return search.among_few(matrix, candidates.as_ref(), (held, pivots));
        }
        // The degrees give the edges, the vertex with the most, and those that touch all others.
        let (mut ends, mut best, mut rest) = (0, 0, candidates.clone());
        for word in 0..words {
            for bit in ones(candidates.as_ref()[word]) {
                let mut degree = 0;
                for (candidates, row) in candidates.as_ref().iter().zip(row(64 * word + bit)) {
                    degree += (candidates & row).count_ones();
                }
                (ends, best) =
                    (ends + u64::from(degree), best.max(u64::from(degree) << 32 | (64 * word + bit) as u64));
                rest.as_mut()[word] ^= u64::from(degree + 1 == size) << bit;
            }
        }
        search.steps += size as usize * words;
        let (most, pivot) = ((best >> 32) as u32, best as u32 as usize);
        if missing <= 2 || most <= 1 {
            search.add((held, pivots), 1);
            search.add((held + 1, pivots), size.into());
            return search.add((held + 2, pivots), ends / 2);
        }
        if most + 1 == size {
            pivots += (size - rest.as_ref().iter().map(|word| word.count_ones()).sum::<u32>()) as usize;
            candidates = rest;
            continue;
        }
        // A clique either lies within the pivot and its neighbours, or has a first vertex outside those.
        candidates.as_mut()[pivot / 64] ^= 1 << (pivot % 64);
        for word in 0..words {
            for bit in ones(candidates.as_ref()[word] & !row(pivot)[word]) {
                candidates.as_mut()[word] ^= 1 << bit;
                let mut common = candidates.clone();
                for (common, row) in common.as_mut().iter_mut().zip(row(64 * word + bit)) {
                    *common &= row;
                }
                among(search, matrix, common, (held + 1, pivots));
            }
        }
        pivots += 1;
    }
}
