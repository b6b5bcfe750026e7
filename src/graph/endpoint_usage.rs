//! Finds which vertex labels occur as the first endpoint of an input pair, as the second, or as both.
//!
//! ```text
//! bee   rose      first only:  bee
//! bee   iris      second only: iris
//! rose  iris      both:        rose
//! ```
//!
//! If no label is both, the two columns of the input may be the two sides of a bipartite graph. The file readers use
//! these counts to judge a choice of columns, and to split the labels that both columns share when the user declares
//! the input bipartite.

use super::ids::Vertex;
use super::label_key::LabelKey;
use super::number_ranks::NumberRanks;

/// The flags that record where a label occurs.
const AS_FIRST: u8 = 0b01;
const AS_SECOND: u8 = 0b10;
const AS_BOTH: u8 = AS_FIRST | AS_SECOND;

/// Where each label occurs in a list of pairs. A snapshot: it does not cover labels that the builder gets later.
pub struct EndpointUsage {
    /// Maps the key of a label to its index in `flags`.
    ranks: NumberRanks,
    /// The flags of each label: first the labels that are numbers, then the other labels (the *names*).
    flags: Vec<u8>,
}

impl EndpointUsage {
    /// Scans `pairs`. `ranks` must contain every number in them, and `name_count` is the size of the name table.
    pub(super) fn new(pairs: &[[LabelKey; 2]], ranks: NumberRanks, name_count: usize) -> Self {
        let mut flags = vec![0; ranks.ascending().len() + name_count];
        for &[first, second] in pairs {
            flags[ranks.label_index(first) as usize] |= AS_FIRST;
            flags[ranks.label_index(second) as usize] |= AS_SECOND;
        }
        Self { ranks, flags }
    }

    /// Whether the label with this `key`, which must be covered by the snapshot, is both a first and a second endpoint.
    pub fn is_first_and_second(&self, key: LabelKey) -> bool {
        self.flags[self.ranks.label_index(key) as usize] == AS_BOTH
    }

    /// Returns the numbers of distinct labels that occur `[as first, as second, as both]`. The first two counts include
    /// the third, so the example in the module comment gives `[2, 2, 1]`.
    pub fn counts(&self) -> [usize; 3] {
        [AS_FIRST, AS_SECOND, AS_BOTH]
            .map(|required| self.flags.iter().filter(|&&flags| flags & required == required).count())
    }
}

/// Whether no vertex is both a first and a second endpoint in `pairs`, which hold vertex ids below `vertex_count`.
///
/// Stops at the first vertex that is both, which in most graphs comes within a few pairs.
pub(super) fn are_endpoints_disjoint(pairs: &[[Vertex; 2]], vertex_count: usize) -> bool {
    let mut flags = vec![0u8; vertex_count];
    for &[first, second] in pairs {
        flags[first as usize] |= AS_FIRST;
        flags[second as usize] |= AS_SECOND;
        if flags[first as usize] == AS_BOTH || flags[second as usize] == AS_BOTH {
            return false;
        }
    }
    true
}
