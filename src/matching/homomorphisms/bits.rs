//! The edges among the neighbours of one vertex, as rows of bits that are made on first use.

use crate::graph::Vertex;
use crate::matching::goal::Rule;
use crate::matching::host::{Host, RelationId};
use crate::matching::pool::{Pool, Room, Rows};
use crate::matching::route::{Bounds, Filter};

/// With more words than this, a row is longer than most lists.
const MAX_WORDS: usize = 32;

#[derive(Default)]
pub struct Neighborhood<'a> {
    pool: Pool<'a>,
    /// The place of each member in the pool.
    places: Vec<u32>,
    is_placed: bool,
    rows: Vec<(Filter, Rows)>,
    /// The members that are counted.
    chosen: [u64; MAX_WORDS],
}

impl<'a> Neighborhood<'a> {
    pub fn move_to(&mut self, host: &'a Host, vertex: Vertex) {
        let epoch = self.pool.epoch + host.vertex_count() as u64;
        self.pool.open(host.edges().row(vertex), epoch, Room::new(host, 1));
        self.is_placed = false;
    }

    /// Says which neighbours are `counted` from now on, and returns what counts those in a vertex's row of a `relation`. There is
    /// no such thing if the neighbours are too many.
    #[inline]
    pub fn counter(
        &mut self,
        host: &'a Host,
        counted: &[Vertex],
        relation: RelationId,
    ) -> Option<impl FnMut(Vertex) -> u64> {
        let pool = &mut self.pool;
        let words = Some(pool.words).filter(|&words| words <= MAX_WORDS)?;
        if !std::mem::replace(&mut self.is_placed, true) {
            self.places.resize(host.vertex_count(), 0);
            (0..).zip(pool.members).for_each(|(place, &member)| self.places[member as usize] = place);
        }
        let chosen = &mut self.chosen[..words];
        chosen.fill(0);
        for place in counted.iter().map(|&member| self.places[member as usize] as usize) {
            chosen[place / 64] |= 1 << (place % 64);
        }
        let filter = Filter { pool: 0, rule: Rule::wanted(relation), bounds: Bounds::default() };
        let nth = self.rows.iter().position(|(known, _)| *known == filter).unwrap_or_else(|| {
            self.rows.push((filter, Rows::new(Room::new(host, 1))));
            self.rows.len() - 1
        });
        let rows = &mut self.rows[nth].1;
        Some(move |vertex| shared_bits(chosen, rows.get(host, &filter, pool, words, vertex)))
    }
}

#[multiversion::multiversion(targets("x86_64+popcnt"))]
fn shared_bits(first: &[u64], second: &[u64]) -> u64 {
    first.iter().zip(second).map(|(a, b)| u64::from((a & b).count_ones())).sum()
}
