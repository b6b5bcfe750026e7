//! The shapes made of x and a square or a triangle among its neighbours. In these drawings x is left out: it
//! touches all but o. The middle vertex is m.
//!
//! ```text
//! lollipop: head x    tent: ridge x, floor b, peak m'   wheel: hub x, rim a    spindle: waist x, tip m
//! m - a - o           m - a - m'                        a - m                  a - m
//! | /                 | /                               |   |                  | \ |
//! b                   b                                 m - b                  m - b
//! ```
//!
//! All follow from the number of middle vertices for each pair a and b. Where the neighbours have many edges among them, that
//! comes from their bit matrix, for many b at once.

use super::clerk::Clerk;
use super::mesh::Mesh;
use super::roles;
use crate::graph::Vertex;
use crate::run::{Meter, RunContext, Stats};

/// A matrix is kept for up to this many neighbours.
const MAX_MATRIX: usize = 1 << 13;

/// What is known of a neighbour. None of these reaches 2^64: each counts at most the pairs of stored corners.
#[derive(Clone, Copy, Default)]
struct Spoke {
    cliques: u64,
    tent_floor: u64,
    spindle_tip: u64,
    wheel_rim: u64,
}

/// The graph on the neighbours of x, which go by their positions.
#[derive(Default)]
pub struct EgoGraph {
    starts: Vec<u32>,
    entries: Vec<u32>,
    spokes: Vec<Spoke>,
    spindle_waist: u128,
    /// For the a at hand, its middle vertices with each b; and the same for those b that are next to a, and else zero.
    common: Vec<u32>,
    adjacent: Vec<u32>,
    /// The first word of every row, then the second, and so on.
    matrix: Vec<u64>,
}

impl EgoGraph {
    pub fn count(
        &mut self,
        mesh: &Mesh,
        x: Vertex,
        (clerk, meter): (&mut Clerk, &mut Stats),
        context: RunContext,
    ) {
        if mesh.corners_at(x) == 0 {
            return;
        }
        let (neighbors, size) = (mesh.neighbors(x), mesh.arcs(x).len());
        self.starts.clear();
        self.entries.clear();
        let (mut wedges, mut words) = (0, 0);
        for corners in mesh.arcs(x).map(|arc| mesh.corners(arc)) {
            words += self.starts.len() * corners.len().min(size.div_ceil(64));
            wedges += corners.len().pow(2);
            self.starts.push(self.entries.len() as u32);
            self.entries.extend(corners.iter().map(|corner| corner.position));
        }
        self.starts.push(self.entries.len() as u32);
        self.spokes.clear();
        self.spokes.resize(size, Spoke::default());
        self.common.resize(size, 0);
        self.adjacent.resize(size, 0);
        if size <= MAX_MATRIX && (words + size * size / 2) / 4 < wedges {
            meter.steps(words + wedges / 2);
            by_matrix(self, context);
        } else {
            meter.steps(self.by_lists(|nth| mesh.twins.of(&neighbors[nth]).len() as u64, context));
            self.spread_to_twins(mesh, neighbors);
        }

        let [mut lollipop_head, mut tent_ridge, mut wheel_hub] = [0; 3];
        for (nth, (&a, spoke)) in neighbors.iter().zip(&self.spokes).enumerate() {
            let middles = row(&self.starts, &self.entries, nth);
            let tent_peak: u64 = middles.iter().map(|&middle| self.spokes[middle as usize].cliques).sum();
            lollipop_head += u128::from(spoke.cliques) * u128::from(mesh.degree(a));
            tent_ridge += u128::from(spoke.cliques) * middles.len() as u128;
            wheel_hub += u128::from(spoke.wheel_rim);
            let credits = [
                (roles::TENT_PEAK, tent_peak.into()),
                (roles::TENT_FLOOR, spoke.tent_floor.into()),
                (roles::WHEEL_RIM, spoke.wheel_rim.into()),
                (roles::SPINDLE_TIP, spoke.spindle_tip.into()),
            ];
            clerk.credit(a, if middles.is_empty() { &[] } else { &credits });
        }
        clerk.credit(
            x,
            &[
                (roles::LOLLIPOP_HEAD, lollipop_head),
                (roles::TENT_RIDGE, tent_ridge),
                (roles::WHEEL_HUB, wheel_hub),
                (roles::SPINDLE_WAIST, std::mem::take(&mut self.spindle_waist)),
            ],
        );
    }

    /// Takes each a as many `times` as it has twins, and returns the steps.
    fn by_lists(&mut self, times: impl Fn(usize) -> u64, context: RunContext) -> usize {
        let Self { starts, entries, spokes, spindle_waist, common, adjacent, .. } = self;
        let (ego, mut steps) = (|nth: usize| row(starts, entries, nth).iter().map(|&next| next as usize), 0);
        for a in (0..spokes.len()).filter(|&a| ego(a).len() > 0 && times(a) > 0 && !context.is_cancelled()) {
            for middle in ego(a) {
                steps += 2 * ego(middle).len();
                ego(middle).for_each(|b| common[b] += 1);
            }
            let times = times(a);
            for b in ego(a) {
                adjacent[b] = common[b];
                spokes[a].cliques += u64::from(common[b]);
                *spindle_waist += u128::from(u64::from(common[b]).pow(2)) * u128::from(times);
                spokes[b].tent_floor += u64::from(common[b]) * ego(a).len() as u64 * times;
            }
            for middle in ego(a) {
                let (mut wheels, mut nearly_cliques) = (0, 0);
                for b in ego(middle) {
                    wheels += u64::from(std::mem::take(&mut common[b])).pow(2);
                    nearly_cliques += u64::from(adjacent[b]);
                }
                spokes[a].wheel_rim += wheels;
                spokes[middle].spindle_tip += nearly_cliques * times;
            }
            ego(a).for_each(|b| adjacent[b] = 0);
        }
        steps
    }

    /// Gives the twins that were passed over what their first has found for itself.
    fn spread_to_twins(&mut self, mesh: &Mesh, neighbors: &[Vertex]) {
        for (nth, a) in neighbors.iter().enumerate() {
            let Spoke { cliques, wheel_rim, .. } = self.spokes[nth];
            for &twin in mesh.twins.of(a).iter().skip(1) {
                let spoke = &mut self.spokes[neighbors.partition_point(|&other| other > twin)];
                (spoke.cliques, spoke.wheel_rim) = (cliques, wheel_rim);
            }
        }
    }
}

#[inline(always)]
fn row<'a>(starts: &[u32], entries: &'a [u32], nth: usize) -> &'a [u32] {
    &entries[starts[nth] as usize..starts[nth + 1] as usize]
}

/// Takes each pair once, at its later vertex a.
#[multiversion::multiversion(targets("x86_64+avx2+popcnt"))]
fn by_matrix(ego: &mut EgoGraph, context: RunContext) {
    let EgoGraph { starts, entries, spokes, spindle_waist, common, adjacent, matrix } = ego;
    let size = spokes.len();
    matrix.clear();
    matrix.resize(size * size.div_ceil(64), 0);
    // For each vertex, how many of its neighbours come before a, and its wheels so far.
    let (mut before, mut wheels) = (vec![0u32; size], vec![0u64; size]);
    for a in (0..size).take_while(|_| !context.is_cancelled()) {
        let (middles, common) = (row(starts, entries, a), &mut common[..a]);
        for &middle in middles {
            matrix[middle as usize / 64 * size + a] |= 1 << (middle % 64);
        }
        for words in matrix.chunks_exact(size).filter(|words| words[a] != 0) {
            let (own, words) = (words[a], &words[..a]);
            for b in 0..a {
                common[b] += (own & words[b]).count_ones();
            }
        }
        let earlier = &middles[..before[a] as usize];
        for &b in earlier {
            let (b, both) = (b as usize, u64::from(common[b as usize]));
            adjacent[b] = both as u32;
            *spindle_waist += u128::from(2 * both * both);
            for (own, other) in [(a, b), (b, a)] {
                spokes[own].cliques += both;
                spokes[own].tent_floor += both * row(starts, entries, other).len() as u64;
            }
        }
        let (mut own_wheels, wheels) = ((middles.len() as u64).pow(2), &mut wheels[..=a]);
        for b in 0..if middles.is_empty() { 0 } else { a } {
            let square = u64::from(common[b] * common[b]);
            (own_wheels, wheels[b], common[b]) = (own_wheels + square, wheels[b] + square, 0);
        }
        wheels[a] = own_wheels;
        for &middle in middles {
            let (middle, mut nearly_cliques) = (middle as usize, 0);
            if !earlier.is_empty() {
                for &b in &row(starts, entries, middle)[..before[middle] as usize] {
                    nearly_cliques += adjacent[b as usize];
                }
            }
            spokes[middle].spindle_tip += 2 * u64::from(nearly_cliques);
            before[middle] += 1;
        }
        earlier.iter().for_each(|&b| adjacent[b as usize] = 0);
    }
    spokes.iter_mut().zip(wheels).for_each(|(spoke, wheels)| spoke.wheel_rim = wheels);
}
