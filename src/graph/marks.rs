//! Directions and colours as one thing: *marks*, which say which vertices and which pairs differ.
//!
//! A *link* stands for all that one vertex sees of its edge to another: which way it points, and its colour each way.
//! It is 0 where there is no edge. A vertex's *mask* on some chosen ones is its colour, and above that their links to it.

use indexmap::IndexSet;

use super::colors::{Color, Colors, bits_for};
use super::direction::{Direction, MUTUAL, reversed};
use super::ids::Vertex;
use super::rows::Rows;

pub type Link = u16;

/// What the links and the masks of a graph mean.
#[derive(Debug)]
pub struct MarkEncoding {
    pub directed: bool,
    /// The bits of a vertex's colour and of an edge's.
    pub widths: [u8; 2],
    pub link_bits: usize,
    /// For each link, its direction and its colours out and in.
    pub meanings: Vec<(Direction, [Color; 2])>,
    /// Each as the other end sees it.
    pub reversed: Vec<Link>,
}

impl MarkEncoding {
    /// Where the link from the vertex at this `place` stands in a mask.
    #[inline(always)]
    pub fn shift(&self, place: usize) -> usize {
        usize::from(self.widths[0]) + place * self.link_bits
    }

    #[inline(always)]
    pub fn link(&self, mask: u64, place: usize) -> usize {
        (mask >> self.shift(place)) as usize & ((1 << self.link_bits) - 1)
    }

    /// What a `mask` says of the first few `places`.
    #[inline(always)]
    pub fn cut(&self, mask: u64, places: usize) -> u64 {
        mask & ((1 << self.shift(places)) - 1)
    }
}

#[derive(Debug)]
pub struct Marks {
    pub alphabet: MarkEncoding,
    /// For each stored vertex.
    pub colors: Vec<Color>,
    /// For each entry of the rows.
    pub links: Vec<Link>,
}

impl Marks {
    pub(super) fn new(rows: &Rows, directions: Option<&[Direction]>, colors: &Colors) -> Self {
        let mut meanings = IndexSet::<_, foldhash::fast::RandomState>::from_iter([(0, [0; 2])]);
        let mut link_of = |meaning| meanings.insert_full(meaning).0 as Link;
        let direction = |entry: usize| directions.map_or(MUTUAL, |all| all[entry]);
        let links = if colors.entries.is_empty() {
            let mut known = [None; MUTUAL as usize + 1];
            let link =
                |own: Direction| *known[usize::from(own)].get_or_insert_with(|| link_of((own, [0; 2])));
            (0..rows.entries.len()).map(direction).map(link).collect()
        } else {
            // The rows ascend, so the entries back to each vertex are met in their order.
            let mut backs = rows.starts.clone();
            let link = |(entry, &next): (usize, &Vertex)| {
                let back = backs[next as usize] as usize;
                backs[next as usize] += 1;
                link_of((direction(entry), [colors.entries[entry], colors.entries[back]]))
            };
            rows.entries.iter().enumerate().map(link).collect()
        };
        let turn = |&(direction, [out, back]): &(Direction, [Color; 2])| {
            meanings.get_index_of(&(reversed(direction), [back, out])).unwrap_or(0) as Link
        };
        let alphabet = MarkEncoding {
            directed: directions.is_some(),
            widths: colors.palette.widths(),
            link_bits: bits_for(meanings.len()).max(1).into(),
            reversed: meanings.iter().map(turn).collect(),
            meanings: meanings.into_iter().collect(),
        };
        let colors =
            Vec::from_iter((0..rows.count()).map(|vertex| colors.vertices.get(vertex).copied().unwrap_or(0)));
        Self { alphabet, colors, links }
    }
}
