//! Counting the cliques of many sizes at once, by pivoting (Jain and Seshadhri, *The Power of Pivoting for Exact Clique
//! Counting*).
//!
//! A clique is met at its vertex with the largest id, in the small matrix of that one's earlier neighbours. The search *holds*
//! some vertices and keeps others as *pivots*, any of which may be added, so a leaf stands for a binomial of cliques of each size.
//! It stops two vertices short of the largest size that is wanted, and so costs no more than a search for that size alone.

use std::ops::RangeInclusive;

use super::exact::binomial;
use crate::graph::{Ranked, Vertex};
use crate::run::{Crew, Halt, Meter, Plan, Root};
use crate::shape::ones;

/// The cliques of each of the `sizes`, which begin at 2 or more, up to the largest that there could be.
pub fn count(graph: &Ranked, sizes: RangeInclusive<usize>, plan: Plan) -> Result<Vec<u128>, Halt> {
    let roots = graph.vertices().map(|item| Root { item, breadth: graph.earlier(item).len() as u32 });
    let roots = Vec::from_iter(roots.filter(|root| root.breadth as usize + 1 >= *sizes.start()));
    let widest = roots.iter().map(|root| root.breadth as usize).max().unwrap_or(0);
    let (smallest, largest) = (*sizes.start(), (*sizes.end()).min(widest + 1));
    let plan =
        plan.within_memory("counting the cliques", 0, 4 * graph.vertex_count() + widest * widest / 2)?;
    let crew = Crew::flat(roots, plan);
    let parts = crew.on_each_thread(|| {
        let mut search = Search { smallest, largest, leaves: vec![Vec::new(); largest + 1], steps: 0, plan };
        let (mut columns, mut matrix) = (vec![0; graph.vertex_count()], Vec::new());
        crew.join().for_each_root(|last| {
            fill(&mut matrix, graph, last, &mut columns);
            search.among_all(&matrix, graph.earlier(last).len(), (1, 0));
        });
        plan.measure(|stats| stats.steps(search.steps));
        search.leaves
    })?;
    let mut counts = vec![0u128; (largest + 1).saturating_sub(smallest)];
    for (held, leaves) in parts.iter().flat_map(|part| part.iter().enumerate()) {
        for (pivots, &leaves) in leaves.iter().enumerate().filter(|&(_, &leaves)| leaves > 0) {
            plan.check()?;
            for size in smallest.max(held)..=largest.min(held + pivots) {
                let cliques = binomial(pivots as u64, (size - held) as u64).saturating_mul(leaves.into());
                counts[size - smallest] = counts[size - smallest].saturating_add(cliques);
            }
        }
    }
    Ok(counts)
}

/// The words of a row with this many bits. They are few enough to be unrolled, or else just enough.
fn words_for(bits: usize) -> usize {
    if bits <= 512 { bits.div_ceil(64).next_power_of_two() } else { bits.div_ceil(64) }
}

/// Makes the `matrix` that of the earlier neighbours of `last`. The `columns` are scratch space, all zero.
fn fill(matrix: &mut Vec<u64>, graph: &Ranked, last: Vertex, columns: &mut [u32]) {
    let (earlier, words) = (graph.earlier(last), words_for(graph.earlier(last).len()));
    matrix.clear();
    matrix.resize(earlier.len() * words, 0);
    (1..).zip(earlier).for_each(|(column, &next)| columns[next as usize] = column);
    for (row, &vertex) in earlier.iter().enumerate() {
        for &next in graph.earlier(vertex) {
            let (column, bit) =
                (columns[next as usize].saturating_sub(1) as usize, u64::from(columns[next as usize] != 0));
            matrix[row * words + column / 64] |= bit << (column % 64);
            matrix[column * words + row / 64] |= bit << (row % 64);
        }
    }
    earlier.iter().for_each(|&next| columns[next as usize] = 0);
}

struct Search<'a> {
    smallest: usize,
    largest: usize,
    /// How many leaves there are with each number of held vertices and of pivots.
    leaves: Vec<Vec<u64>>,
    steps: usize,
    plan: Plan<'a>,
}

/// The numbers of held vertices and of pivots.
type Chosen = (usize, usize);

/// A set of a matrix's vertices.
trait Set: Clone + AsRef<[u64]> + AsMut<[u64]> {}
impl<T: Clone + AsRef<[u64]> + AsMut<[u64]>> Set for T {}

impl Search<'_> {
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
    fn among_all(&mut self, matrix: &[u64], vertices: usize, chosen: Chosen) {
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
fn among<S: Set>(search: &mut Search, matrix: &[u64], mut candidates: S, (held, mut pivots): Chosen) {
    let (words, missing) = (candidates.as_ref().len(), search.largest - held);
    let row = |vertex: usize| &matrix[vertex * words..][..words];
    while !search.plan.is_cancelled() {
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
