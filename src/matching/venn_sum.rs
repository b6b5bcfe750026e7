//! Counting the ways to pick disjoint sets of given sizes from overlapping candidate sets, as a sum of binomials.
//!
//! The matcher uses this to count the places for the last vertices of a pattern without visiting them. A *family* is a group
//! of those vertices that are interchangeable, such as the leaves of a star. Each family has a set of graph vertices as its
//! candidates. The sets form a Venn diagram, and a *region* of it is named by the bit set of the families that it lies in.
//! The first family picks some vertices from each of its regions, in every way. The later families cannot tell its regions
//! from the others, so those are merged, and the next family picks from what is left. For two families of `a` and `b`:
//!
//! ```text
//! the sum over i of   C(|A ∩ B|, i) * C(|A \ B|, a - i) * C(|B| - i, b)
//! ```
//!
//! The number of terms is polynomial in the sizes of the families, whereas the formula of `inclusion_exclusion.rs` grows
//! with the partitions of their vertices. No term is negative, so saturating arithmetic gives the exact sum if that fits.

use crate::numeric::exact::binomial;

/// The most families, and the number of regions that they can have, counting the one outside all sets.
const MAX_FAMILIES: usize = 5;
const MAX_REGIONS: usize = 1 << MAX_FAMILIES;

/// The number of vertices in each region. Bit 0 of an index is the family that picks next.
type RegionSizes = [u32; MAX_REGIONS];

/// Returns the number of ways, saturating, for families with `family_sizes` members. There must be 1 to 5 families.
///
/// `intersections` yields `(families, size)`: the number of candidates that a non-empty bit set of families has in common.
/// Bit `i` stands for `family_sizes[i]`. A bit set that is left out has none in common. The sizes must be those of real sets,
/// or a region's size would come out negative.
#[inline(never)]
pub fn count_choices(family_sizes: &[usize], intersections: impl Iterator<Item = (u32, u32)>) -> u128 {
    debug_assert!((1..=MAX_FAMILIES).contains(&family_sizes.len()));
    let mut regions = [0u32; MAX_REGIONS];
    for (families, size) in intersections {
        regions[families as usize] = size;
    }
    // Möbius inversion over supersets turns "in at least these sets" into "in exactly these sets".
    for family in 0..family_sizes.len() {
        for region in (1..1 << family_sizes.len()).filter(|region| region >> family & 1 == 0) {
            regions[region] -= regions[region | 1 << family];
        }
    }
    pick(family_sizes, family_sizes[0], &mut regions, 1)
}

/// Returns an upper bound on the number of terms in the sum of [`count_choices`], saturating: the product, over the
/// families, of the ways to distribute a family's members among the regions that it picks from.
pub fn max_terms(family_sizes: &[usize]) -> u128 {
    let ways_to_distribute = |(later_families, &size): (usize, &usize)| {
        let regions = 1u64 << later_families;
        binomial(size as u64 + regions - 1, size as u64)
    };
    family_sizes.iter().rev().enumerate().map(ways_to_distribute).fold(1, u128::saturating_mul)
}

/// Counts the ways for the first family to pick `missing` more vertices from its regions from `region` on, and then for the
/// later families to pick theirs. Leaves `regions` as it was.
fn pick(family_sizes: &[usize], missing: usize, regions: &mut RegionSizes, region: usize) -> u128 {
    let available = regions[region];
    // The first family's regions are those with an odd index.
    let next_region = region + 2;
    let is_last_region = next_region >= 1 << family_sizes.len();
    let fewest = if is_last_region { missing } else { 0 };
    let mut total = 0u128;
    for taken in fewest..=missing.min(available as usize) {
        regions[region] = available - taken as u32;
        let completions = match is_last_region {
            true => pick_later_families(&family_sizes[1..], regions),
            false => pick(family_sizes, missing - taken, regions, next_region),
        };
        if completions > 0 {
            total =
                total.saturating_add(completions.saturating_mul(binomial(available.into(), taken as u64)));
        }
    }
    regions[region] = available;
    total
}

/// Counts the ways for the families that follow one which has picked. `regions` still has that one as bit 0.
fn pick_later_families(family_sizes: &[usize], regions: &RegionSizes) -> u128 {
    let Some(&first_size) = family_sizes.first() else { return 1 };
    let mut merged = [0; MAX_REGIONS];
    for region in 1..1 << family_sizes.len() {
        merged[region] = regions[2 * region] + regions[2 * region + 1];
    }
    pick(family_sizes, first_size, &mut merged, 1)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Tries every assignment of the vertices, each of which is given by its region, to a family or to none.
    fn brute_force(missing: &mut [usize], vertices: &[u32]) -> u128 {
        let Some((&region, rest)) = vertices.split_first() else {
            return missing.iter().all(|&count| count == 0).into();
        };
        let mut total = brute_force(missing, rest);
        for family in 0..missing.len() {
            if region >> family & 1 == 1 && missing[family] > 0 {
                missing[family] -= 1;
                total += brute_force(missing, rest);
                missing[family] += 1;
            }
        }
        total
    }

    #[test]
    fn the_sum_agrees_with_brute_force() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut nonzero_cases = 0;
        for _ in 0..300 {
            let mut sizes = Vec::from_iter((0..random.usize(1..=MAX_FAMILIES)).map(|_| random.usize(1..=3)));
            let regions = 1u32 << sizes.len();
            let vertices = Vec::from_iter((0..10).map(|_| random.u32(..regions)));
            let common = |families: u32| {
                vertices.iter().filter(|&&region| region & families == families).count() as u32
            };
            let count = count_choices(&sizes, (1..regions).map(|families| (families, common(families))));
            assert_eq!(count, brute_force(&mut sizes, &vertices), "{sizes:?} {vertices:?}");
            nonzero_cases += usize::from(count > 0);
        }
        assert!(nonzero_cases > 150, "{nonzero_cases}");
    }

    #[test]
    fn a_sum_that_is_too_large_saturates() {
        assert_eq!(count_choices(&[15, 15], [(1, 5000), (2, 5000), (3, 4000)].into_iter()), u128::MAX);
    }
}
