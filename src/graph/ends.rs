//! At which ends of the pairs each label stands.

use super::key::{Key, NAME};
use super::numbering::Numbering;

const BOTH: u8 = 3;

pub struct Ends {
    numbering: Numbering,
    /// For the numbers and then the names, a bit for each end.
    bits: Vec<u8>,
}

impl Ends {
    pub(super) fn new(pairs: &[[Key; 2]], numbering: Numbering, names: usize) -> Self {
        let mut ends = Self { bits: vec![0; numbering.ascending().len() + names], numbering };
        for &[first, second] in pairs {
            let places = [ends.place(first), ends.place(second)];
            ends.bits[places[0]] |= 1;
            ends.bits[places[1]] |= 2;
        }
        ends
    }

    #[inline(always)]
    fn place(&self, key: Key) -> usize {
        match key.number() {
            Some(number) => self.numbering.rank(number) as usize,
            None => self.numbering.ascending().len() + (key.0 & !NAME) as usize,
        }
    }

    pub fn is_at_both(&self, key: Key) -> bool {
        self.bits[self.place(key)] == BOTH
    }

    /// How many labels are at the first end, at the second, and at both.
    pub fn counts(&self) -> [usize; 3] {
        [1, 2, BOTH].map(|wanted| self.bits.iter().filter(|&&bits| bits & wanted == wanted).count())
    }
}

/// Whether no vertex is at both ends of the `pairs`, which hold ids. Most graphs soon show one that is.
pub(super) fn are_apart(pairs: &[[Key; 2]], vertices: usize) -> bool {
    let mut bits = vec![0u8; vertices];
    pairs.iter().all(|&[first, second]| {
        bits[first.0 as usize] |= 1;
        bits[second.0 as usize] |= 2;
        bits[first.0 as usize] != BOTH && bits[second.0 as usize] != BOTH
    })
}
