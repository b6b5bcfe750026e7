//! The cliques of four and five vertices, each found from its vertex with the largest id.
//!
//! That vertex has few earlier neighbours, so their adjacency matrix is small, and the clique's last
//! vertex comes from a population count.

use super::clerk::Clerk;
use super::mesh::Mesh;
use super::roles;
use crate::graph::Vertex;
use crate::numeric::members_below;
use crate::run::{Meter, Stats};

#[derive(Default)]
pub struct Cliques {
    matrix: Vec<u64>,
    common: Vec<u64>,
    /// For each earlier neighbour, its cliques of four twice and its cliques of five three times.
    counts: Vec<[u64; 2]>,
}

impl Cliques {
    /// Credits the cliques with up to `k` vertices in which `x` has the largest id.
    pub fn count_from(&mut self, mesh: &Mesh, x: Vertex, k: usize, clerk: &mut Clerk, meter: &mut Stats) {
        let earlier = mesh.earlier(x);
        if earlier.len() < 3 {
            return;
        }
        let (arcs, words) = (mesh.arcs(x), earlier.len().div_ceil(64));
        let skipped = arcs.len() - earlier.len();
        self.matrix.clear();
        self.matrix.resize(earlier.len() * words, 0);
        for (row, arc) in self.matrix.chunks_mut(words).zip(arcs.skip(skipped)) {
            let columns = mesh
                .corners(arc)
                .iter()
                .rev()
                .map_while(|corner| (corner.position as usize).checked_sub(skipped));
            columns.for_each(|column| row[column / 64] |= 1 << (column % 64));
        }
        self.counts.clear();
        self.counts.resize(earlier.len(), [0; 2]);
        meter.steps(count(self, words, k == 5));
        let mut sums = [0; 2];
        for (&a, &[fours, fives]) in earlier.iter().zip(&self.counts) {
            let counts = [u128::from(fours / 2), u128::from(fives / 3)];
            clerk.credit(
                a,
                &[(roles::CLIQUE_OF_FOUR, counts[0]), (roles::CLIQUE_OF_FIVE, counts[1])][..k - 3],
            );
            sums = [sums[0] + counts[0], sums[1] + counts[1]];
        }
        clerk.credit(
            x,
            &[(roles::CLIQUE_OF_FOUR, sums[0] / 3), (roles::CLIQUE_OF_FIVE, sums[1] / 4)][..k - 3],
        );
    }
}

/// Fills in the counts from the matrix, and returns the steps that took.
#[multiversion::multiversion(targets("x86_64+popcnt+bmi1+bmi2"))]
fn count(cliques: &mut Cliques, words: usize, fives: bool) -> usize {
    let Cliques { matrix, common, counts } = cliques;
    let row = |vertex: usize| &matrix[vertex * words..][..words];
    common.resize(words, 0);
    let mut steps = 0;
    for a in 0..counts.len() {
        for b in members_below(row(a), a) {
            let mut thirds = 0;
            for ((common, from_a), from_b) in common.iter_mut().zip(row(a)).zip(row(b)) {
                *common = from_a & from_b;
                thirds += u64::from(common.count_ones());
            }
            let mut all_fourths = 0;
            for c in members_below(common, if fives { b } else { 0 }) {
                let mut fourths = 0;
                for (common, from_c) in common.iter().zip(row(c)) {
                    fourths += u64::from((common & from_c).count_ones());
                }
                counts[c][1] += fourths;
                all_fourths += fourths;
                steps += words;
            }
            for end in [a, b] {
                counts[end] = [counts[end][0] + thirds, counts[end][1] + all_fourths];
            }
            steps += words;
        }
    }
    steps
}
