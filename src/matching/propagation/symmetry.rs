//! Symmetry breaking for a search that chooses its order of query vertices as it goes.
//!
//! The automorphisms that fix all matched vertices divide the others into *orbits*. When the search matches a vertex, it
//! requires every other vertex of that orbit to get a greater data vertex. Exactly one embedding of each match meets all
//! these conditions, in whatever order the vertices are taken.

use foldhash::HashMap;

use crate::numeric::bit_positions;
use crate::pattern::LabelMatrix;

/// The automorphisms that fix the matched vertices. Sets of query vertices are bit sets.
#[derive(Clone, Copy)]
pub struct Stabilizer {
    /// The matched vertices that could move when they were matched. Fixing these fixes all matched vertices.
    base: u32,
    /// A superset of the vertices that can still move.
    movable: u32,
}

impl Stabilizer {
    /// All automorphisms.
    pub const WHOLE_GROUP: Self = Self { base: 0, movable: u32::MAX };
}

/// The orbits of one query graph, computed on demand.
#[derive(Clone)]
pub struct Symmetries {
    labels: LabelMatrix,
    /// For each base, its orbits of several vertices.
    orbits: HashMap<u32, Vec<u32>>,
}

impl Symmetries {
    pub fn new(labels: LabelMatrix) -> Self {
        Self { labels, orbits: HashMap::default() }
    }

    /// Returns the other vertices in the orbit of `vertex` under `stabilizer`, and the stabiliser that fixes `vertex` too.
    pub fn fix(&mut self, stabilizer: Stabilizer, vertex: usize) -> (u32, Stabilizer) {
        let Stabilizer { base, movable } = stabilizer;
        let bit = 1 << vertex;
        if movable & bit == 0 {
            return (0, stabilizer);
        }
        let orbits = self.orbits.entry(base).or_insert_with(|| {
            let mut orbits = self.labels.orbits(&Vec::from_iter(bit_positions(base)));
            orbits.retain(|orbit| orbit.count_ones() > 1);
            orbits
        });
        let movable = orbits.iter().sum();
        match orbits.iter().find(|&orbit| orbit & bit != 0) {
            Some(orbit) => (orbit ^ bit, Stabilizer { base: base | bit, movable }),
            None => (0, Stabilizer { base, movable }),
        }
    }
}
