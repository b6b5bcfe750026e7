//! Counting the ways to pick distinct vertices from candidate sets that may overlap, from the sizes of the sets alone.
//!
//! The last vertices of a matching order, its *tail*, are counted instead of enumerated. If they have no constraints
//! between them, then all that remains is that their images are distinct. The planner derives a formula for that once,
//! and the search evaluates it for each partial match.
//!
//! By inclusion-exclusion (Möbius inversion on the partition lattice), the number of injective choices is a sum over
//! the partitions of the tail vertices. A block of b vertices that all get the same image contributes the size of the
//! intersection of their sets, times (−1)^(b−1) (b−1)!. For example:
//!
//! ```text
//! one vertex from A, one from B      |A||B| − |A∩B|
//! two twins from A, one from B       (|A|²|B| − |A||B| − 2|A||A∩B| + 2|A∩B|) / 2!
//! ```
//!
//! *Twins* are interchangeable vertices, and a *family* is a class of twins. A family has one candidate set, and the
//! order of its members does not matter, hence the division.
//!
//! The partitions soon become too many, so a tail with large families is left to the sum in `venn_sum.rs`.

use std::collections::BTreeMap;
use std::num::Wrapping;
use std::sync::Arc;

use num_bigint::BigInt;
use num_traits::{NumOps, One, ToPrimitive, Zero};

use super::venn_sum;
use crate::numeric::CompactSort;
use crate::numeric::exact::SATURATED;

/// A formula is abandoned if it has more partitions than this, after merging those that differ only by twins.
const MAX_PARTITIONS: usize = 20_000;

/// The sum of binomials is taken if the tail has more than this many vertices, and the sum at most this many terms.
const MAX_VERTICES_FOR_POLYNOMIAL: usize = 8;
const MAX_BINOMIAL_TERMS: u128 = 1 << 20;

/// A term of that sum costs about as much as this many multiplications of the polynomial.
const MULTIPLICATIONS_PER_BINOMIAL_TERM: usize = 60;

/// A block of a partition, as `(families, size)`: the bit set of the families in it, and its number of vertices.
type PartitionBlock = (u32, u8);

/// A formula in the sizes of candidate sets and of their intersections.
#[derive(Clone, Debug)]
pub struct InclusionExclusion {
    /// For each variable, a bit set of families. The variable is the size of the intersection of their candidate sets.
    pub variables: Vec<u32>,
    form: Form,
}

#[derive(Clone, Debug)]
enum Form {
    Polynomial(Polynomial),
    /// The sum of `venn_sum.rs`, for families of these sizes.
    Binomials(Vec<usize>),
}

/// The formula of the module comment.
#[derive(Clone, Debug)]
struct Polynomial {
    /// The monomials, as `(coefficient, indices of the variables to multiply)`.
    terms: Arc<[(i128, Vec<u8>)]>,
    /// The number of ways to permute twins: the product of the factorials of the family sizes.
    divisor: u128,
    /// If no variable exceeds this, the value of the polynomial fits in 64 bits.
    max_size_for_u64: u32,
    /// If no variable exceeds this, the value of the polynomial fits in 128 bits.
    max_size_for_u128: u32,
}

impl InclusionExclusion {
    /// Derives the formula for families with `family_sizes` members, or returns `None` if it is too large. There must
    /// be 1 to 32 members in all, and at most 8 families, so that the index of a variable fits in a `u8`.
    ///
    /// `can_intersect(families)` is whether the candidate sets of a bit set of families can have a vertex in common.
    /// Terms with an intersection that is always empty are left out.
    pub fn new(family_sizes: &[usize], can_intersect: impl Fn(u32) -> bool) -> Option<Self> {
        let is_large = family_sizes.iter().sum::<usize>() > MAX_VERTICES_FOR_POLYNOMIAL;
        if is_large && venn_sum::max_terms(family_sizes) <= MAX_BINOMIAL_TERMS {
            let variables =
                (1..1 << family_sizes.len()).filter(|&families| can_intersect(families)).collect();
            return Some(Self { variables, form: Form::Binomials(family_sizes.to_vec()) });
        }
        let partitions = weighted_partitions(family_sizes, can_intersect)?;
        let mut variables = Vec::from_iter(partitions.keys().flatten().map(|&(families, _)| families));
        variables.compact_sort();
        variables.dedup();
        let variable_of =
            |&(families, _): &PartitionBlock| variables.partition_point(|&other| other < families) as u8;
        let mut terms = BTreeMap::<Vec<u8>, i128>::new();
        for (blocks, coefficient) in partitions {
            *terms.entry(blocks.iter().map(variable_of).collect()).or_default() += coefficient;
        }
        // The polynomial counts injective choices, so its value is at most (largest size) ^ (number of vertices).
        let vertex_count = family_sizes.iter().sum::<usize>() as u32;
        let max_size_for = |bits: u32| ((1u64 << (bits / vertex_count).min(u32::BITS)) - 1) as u32;
        let polynomial = Polynomial {
            terms: terms.into_iter().map(|(factors, coefficient)| (coefficient, factors)).collect(),
            divisor: family_sizes.iter().flat_map(|&size| 1..=size as u128).product(),
            max_size_for_u64: max_size_for(u64::BITS),
            max_size_for_u128: max_size_for(u128::BITS),
        };
        Some(Self { variables, form: Form::Polynomial(polynomial) })
    }

    /// Returns the number of multiplications in one evaluation.
    pub fn multiplication_count(&self) -> usize {
        match &self.form {
            Form::Polynomial(polynomial) => polynomial.terms.iter().map(|(_, factors)| factors.len()).sum(),
            Form::Binomials(family_sizes) => {
                MULTIPLICATIONS_PER_BINOMIAL_TERM * venn_sum::max_terms(family_sizes) as usize
            }
        }
    }

    /// Returns the number of choices, given the size of the set for each of `self.variables`, or [`SATURATED`] if it
    /// exceeds 128 bits.
    #[inline(always)]
    pub fn evaluate(&self, sizes: &[u32]) -> u128 {
        debug_assert_eq!(sizes.len(), self.variables.len());
        match &self.form {
            Form::Polynomial(polynomial) => polynomial.evaluate(sizes),
            Form::Binomials(family_sizes) => venn_sum::count_choices(
                family_sizes,
                self.variables.iter().copied().zip(sizes.iter().copied()),
            ),
        }
    }
}

impl Polynomial {
    /// Returns the value at these `sizes`, saturating.
    ///
    /// The narrowest integer type that holds the final sum is used. Single terms may wrap around in it without harm.
    #[inline(always)]
    fn evaluate(&self, sizes: &[u32]) -> u128 {
        let largest = sizes.iter().copied().fold(0, u32::max);
        if largest <= self.max_size_for_u64 {
            let sum = self.sum_terms(sizes, |number| Wrapping(number as u64)).0;
            // The sum is a multiple of the divisor, so it is 0 if the divisor exceeds 64 bits.
            let choices =
                if self.divisor == 1 { sum } else { sum / u64::try_from(self.divisor).unwrap_or(u64::MAX) };
            return choices.into();
        }
        self.evaluate_wide(sizes, largest)
    }

    /// Evaluates the formula when the `largest` of the `sizes` is too large for 64-bit arithmetic.
    #[inline(never)]
    fn evaluate_wide(&self, sizes: &[u32], largest: u32) -> u128 {
        if largest <= self.max_size_for_u128 {
            self.sum_terms(sizes, |number| Wrapping(number as u128)).0 / self.divisor
        } else {
            (self.sum_terms(sizes, BigInt::from) / self.divisor).to_u128().unwrap_or(SATURATED)
        }
    }

    /// Evaluates the polynomial, before the division, in the number type that `convert` returns.
    #[inline(always)]
    fn sum_terms<N: Zero + One + NumOps>(&self, sizes: &[u32], convert: impl Fn(i128) -> N) -> N {
        let mut sum = N::zero();
        for (coefficient, factors) in self.terms.iter() {
            let mut product = convert(*coefficient);
            for &variable in factors {
                product = product * convert(sizes[usize::from(variable)].into());
            }
            sum = sum + product;
        }
        sum
    }
}

/// Returns the partitions of the tail vertices, each as its sorted blocks with its coefficient, or `None` if there are
/// more than `MAX_PARTITIONS`. Partitions with equal blocks are merged by adding their coefficients.
///
/// Vertices are added one at a time. Each either starts a block or joins one; joining a block of b vertices multiplies
/// the coefficient by −b, which builds up (−1)^(b−1) (b−1)!.
fn weighted_partitions(
    family_sizes: &[usize],
    can_intersect: impl Fn(u32) -> bool,
) -> Option<BTreeMap<Vec<PartitionBlock>, i128>> {
    let mut partitions = BTreeMap::from([(Vec::<PartitionBlock>::new(), 1i128)]);
    let family_bit_of_each_vertex =
        (0..family_sizes.len()).flat_map(|family| std::iter::repeat_n(1u32 << family, family_sizes[family]));
    for family_bit in family_bit_of_each_vertex {
        let mut extended = BTreeMap::new();
        for (blocks, coefficient) in partitions {
            let mut add = |mut blocks: Vec<PartitionBlock>, factor: i128| {
                blocks.compact_sort();
                *extended.entry(blocks).or_default() += coefficient * factor;
            };
            for (index, &(families, size)) in blocks.iter().enumerate() {
                if can_intersect(families | family_bit) {
                    let mut joined = blocks.clone();
                    joined[index] = (families | family_bit, size + 1);
                    add(joined, -i128::from(size));
                }
            }
            add([&blocks[..], &[(family_bit, 1)]].concat(), 1);
        }
        if extended.len() > MAX_PARTITIONS {
            return None;
        }
        partitions = extended;
    }
    Some(partitions)
}
