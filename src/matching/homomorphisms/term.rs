//! The terms of an [expansion](super::expansion), and the two identities that lead from one to others.

use crate::matching::goal::{Goal, Rule};
use crate::matching::host::Host;
use crate::numeric::ones;

/// A goal that only wants, in a numbering that isomorphic ones share.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Term {
    pub goal: Goal,
    /// Its maps are counted apart for each image of this many first vertices. Two marks never have the same image.
    pub marks: usize,
}

impl Term {
    /// The term of a `goal` without tags.
    fn new(goal: &Goal, marks: &[usize], host: &mut Host) -> Self {
        let mut images = vec![0; goal.size()];
        for (image, vertex) in goal.labels().standard_order(marks).into_iter().enumerate() {
            images[vertex] = image;
        }
        Self { goal: goal.mapped(&images, host), marks: marks.len() }
    }

    /// The terms whose one-to-one maps add up to those of a `goal`, with their signs. A pair keeps a rule that forbids just if
    /// it is free, less if it has what is forbidden.
    pub fn without_bans(goal: &Goal, marks: &[usize], host: &mut Host) -> Vec<(Self, i128)> {
        let (bans, untagged) = (bans(goal), goal.mapped(&Vec::from_iter(0..goal.size()), host));
        let term = |broken: u64| {
            let mut term = untagged.clone();
            for (nth, &[u, v]) in bans.iter().enumerate() {
                let is_broken = broken >> nth & 1 == 1;
                let rule = if is_broken { Rule::wanted(goal.rule(u, v).relation) } else { Rule::FREE };
                term.set_rule([u, v], rule, host);
            }
            (Self::new(&term, marks, host), if broken.count_ones().is_multiple_of(2) { 1 } else { -1 })
        };
        (0..1 << bans.len()).map(term).collect()
    }

    /// The smaller terms whose maps, times these factors, must be added to all maps of this one to leave the one-to-one maps.
    /// There is one for each way to merge vertices, and a block of b counts (−1)^(b−1) (b−1)! times. It is `None` if there are
    /// more than `most`.
    pub fn quotients(&self, most: usize, host: &mut Host) -> Option<Vec<(Self, i128)>> {
        // Each way so far, as the sets of vertices that are merged.
        let mut ways = vec![(Vec::from_iter((0..self.marks).map(|mark| 1u32 << mark)), 1i128)];
        for vertex in self.marks..self.goal.size() {
            let (neighbors, mut longer) = (self.goal.neighbors(vertex), Vec::new());
            for (blocks, factor) in ways {
                for (nth, block) in blocks.iter().enumerate().filter(|&(_, block)| block & neighbors == 0) {
                    let mut joined = blocks.clone();
                    joined[nth] |= 1 << vertex;
                    longer.push((joined, -factor * i128::from(block.count_ones())));
                }
                longer.push(([&blocks[..], &[1 << vertex]].concat(), factor));
            }
            ways = Some(longer).filter(|ways| ways.len() <= most)?;
        }
        ways.retain(|(blocks, _)| blocks.len() < self.goal.size());
        let quotient = |(blocks, factor): (Vec<u32>, i128)| {
            let mut images = vec![0; self.goal.size()];
            for (image, block) in blocks.into_iter().enumerate() {
                ones(block).for_each(|vertex| images[vertex] = image);
            }
            let merged = self.goal.mapped(&images, host);
            (!merged.is_impossible()).then(|| (Self::new(&merged, &[0, 1][..self.marks], host), factor))
        };
        Some(ways.into_iter().filter_map(quotient).collect())
    }
}

/// The pairs of a `goal` whose rule forbids something.
pub fn bans(goal: &Goal) -> Vec<[usize; 2]> {
    let pairs = (0..goal.size()).flat_map(|v| (0..v).map(move |u| [u, v]));
    pairs.filter(|&[u, v]| !goal.rule(u, v).is_wanted && goal.rule(u, v) != Rule::FREE).collect()
}
