//! The ways to give different vertices to the free vertices of a tail, when their sets of candidates overlap.
//!
//! By inclusion and exclusion that is a sum over the partitions of the tail: each block takes one vertex from the
//! intersection of its sets, and counts (−1)^(b−1) (b−1)! times for its size b. For sets A and B it is |A||B| − |A∩B|.

use std::collections::BTreeMap;
use std::num::Wrapping;
use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::{NumOps, One, ToPrimitive, Zero};

use crate::numeric::CompactSort;
use crate::numeric::exact::SATURATED;

/// A formula is given up past this many kinds of partition.
const MAX_PARTITIONS: usize = 20_000;

/// A polynomial in the sizes of intersections.
#[derive(Clone, Debug)]
pub struct Overlaps {
    /// For each variable, the families whose sets it intersects.
    pub variables: Vec<u32>,
    /// Each coefficient with its variables.
    terms: Arc<[(i128, Vec<u8>)]>,
    /// The orders of the twins within each family.
    divisor: u128,
    /// While no set is larger than these, the sum fits 64 bits, and 128.
    limits: [u32; 2],
}

impl Overlaps {
    /// The formula for families of twins of these `sizes`, if the families of each block `can_meet`.
    pub fn new(sizes: &[usize], can_meet: impl Fn(u32) -> bool) -> Option<Self> {
        // A partition is known by the families and the size of each block.
        let mut partitions = BTreeMap::from([(Vec::<(u32, u8)>::new(), 1i128)]);
        for family in (0..sizes.len()).flat_map(|family| std::iter::repeat_n(1u32 << family, sizes[family])) {
            let mut grown = BTreeMap::new();
            for (blocks, coefficient) in partitions {
                let mut add = |mut blocks: Vec<(u32, u8)>, factor: i128| {
                    blocks.compact_sort();
                    *grown.entry(blocks).or_default() += coefficient * factor;
                };
                for (nth, &(families, size)) in
                    blocks.iter().enumerate().filter(|(_, block)| can_meet(block.0 | family))
                {
                    let mut joined = blocks.clone();
                    joined[nth] = (families | family, size + 1);
                    add(joined, -i128::from(size));
                }
                add([&blocks[..], &[(family, 1)]].concat(), 1);
            }
            partitions = Some(grown).filter(|grown| grown.len() <= MAX_PARTITIONS)?;
        }
        let mut variables = Vec::from_iter(partitions.keys().flatten().map(|&(families, _)| families));
        variables.compact_sort();
        variables.dedup();
        let mut terms = BTreeMap::<Vec<u8>, i128>::new();
        for (blocks, coefficient) in partitions {
            let variable =
                |&(families, _): &(u32, u8)| variables.partition_point(|&other| other < families) as u8;
            *terms.entry(blocks.iter().map(variable).collect()).or_default() += coefficient;
        }
        let degree = sizes.iter().sum::<usize>() as u32;
        Some(Self {
            variables,
            terms: terms.into_iter().map(|(variables, coefficient)| (coefficient, variables)).collect(),
            divisor: sizes.iter().flat_map(|&size| 1..=size as u128).product(),
            limits: [64, 128].map(|bits: u32| ((1u64 << (bits / degree).min(32)) - 1) as u32),
        })
    }

    /// The multiplications of one evaluation.
    pub fn work(&self) -> usize {
        self.terms.iter().map(|(_, variables)| variables.len()).sum()
    }

    /// The ways, given the size for each variable. The terms may wrap, as long as their sum does not.
    #[inline(always)]
    pub fn ways(&self, sizes: &[u32]) -> u128 {
        let largest = sizes.iter().copied().fold(0, u32::max);
        if largest <= self.limits[0] {
            let sum = self.sum(sizes, |number| Wrapping(number as u64)).0;
            return if self.divisor == 1 {
                sum
            } else {
                sum / u64::try_from(self.divisor).unwrap_or(u64::MAX)
            }
            .into();
        }
        self.many_ways(sizes, largest)
    }

    #[inline(never)]
    fn many_ways(&self, sizes: &[u32], largest: u32) -> u128 {
        match largest <= self.limits[1] {
            true => self.sum(sizes, |number| Wrapping(number as u128)).0 / self.divisor,
            false => (self.sum(sizes, BigInt::from) / self.divisor).to_u128().unwrap_or(SATURATED),
        }
    }

    #[inline(always)]
    fn sum<N: Zero + One + NumOps>(&self, sizes: &[u32], number: impl Fn(i128) -> N) -> N {
        let mut sum = N::zero();
        for (coefficient, variables) in self.terms.iter() {
            let mut product = number(*coefficient);
            for &variable in variables {
                product = product * number(sizes[usize::from(variable)].into());
            }
            sum = sum + product;
        }
        sum
    }
}
