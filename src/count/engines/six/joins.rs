//! The shapes with a cut vertex.
//!
//! Such a shape is two parts that share that vertex, and each has five vertices at most. So a vertex's orbit
//! counts tell how often either part can be laid down there. The product counts the shape's one-to-one maps,
//! and those in which the parts overlap, which land on smaller graphlets.

use anyhow::Result;

use crate::count::engines::maps::Source;
use crate::count::tables::orbits::Orbits;
use crate::numeric::exact::add;
use crate::numeric::ones;
use crate::run::RunContext;
use crate::shape::{ATLAS, Shape};

/// A vertex's maps of one part are the sum of these orbits' counts, each so many times.
type Part = Vec<(usize, u128)>;

pub struct Join {
    parts: [Part; 2],
    /// The shape, for the maps that are one-to-one on each part.
    source: Source,
}

impl Join {
    /// Nothing if `shape` has no cut vertex.
    pub fn new(shape: Shape) -> Option<Self> {
        let (pattern, all) = (shape.pattern(), (1u16 << shape.vertex_count()) - 1);
        let rows = pattern.rows();
        let sides = |cut: usize| {
            let others = all ^ 1 << cut;
            let grow = |side: u16, _| ones(side).fold(side, |side, vertex| side | rows[vertex] & others);
            let side = ones(all).fold(1 << others.trailing_zeros(), grow);
            (side != others).then_some((cut, [side | 1 << cut, all ^ side]))
        };
        let (cut, sides) = ones(all).find_map(sides)?;
        let part = |side: u16| {
            let source = Source::new(pattern, cut, &[side]);
            let hosts = ATLAS.iter().filter(|entry| entry.orbits.len() == side.count_ones() as usize);
            let terms = hosts.flat_map(|host| {
                host.orbits.iter().map(|&orbit| orbit.into()).zip(source.onto_by_root(host.pattern()))
            });
            let mut terms: Part = terms.filter(|&(_, maps)| maps > 0).collect();
            terms.dedup();
            terms
        };
        Some(Self { parts: sides.map(part), source: Source::new(pattern, cut, &sides) })
    }
}

/// The one-to-one maps of the shape of each of the `joins`, given the census of the `smaller` graphlets.
pub fn count_maps(
    joins: &[Join],
    orbits: &Orbits,
    smaller: &[(Shape, u128)],
    context: RunContext,
) -> Result<Vec<u128>> {
    const PIECE: usize = 1 << 10;
    let rows = orbits.table().rows();
    let parts = context.map((0..rows).step_by(PIECE), |first| {
        let (mut sums, mut counts) = (vec![0u128; joins.len()], vec![0; orbits.width()]);
        for row in first..rows.min(first + PIECE) {
            orbits.table().read(row, &mut counts);
            for (sum, join) in sums.iter_mut().zip(joins) {
                let [one, other]: [u128; 2] = join
                    .parts
                    .each_ref()
                    .map(|part| part.iter().map(|&(orbit, maps)| counts[orbit] * maps).sum());
                *sum = sum.saturating_add(one.saturating_mul(other));
            }
        }
        sums
    })?;
    let maps = |(nth, join): (usize, &Join)| {
        Ok(parts.iter().try_fold(0, |all, sums| add(all, sums[nth]))? - join.source.onto_all(smaller))
    };
    joins.iter().enumerate().map(maps).collect()
}
