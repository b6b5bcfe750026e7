//! Subtracting and dividing counts, either exactly or modulo a prime.
//!
//! Counting formulas first compute sums over the graph, and then solve linear equations that turn those sums into
//! counts. On a whole graph, every difference in the equations is non-negative and every division is exact.
//!
//! A *shard* is a separate run that does one part of a job, and so has only a part of each sum. The same equations may
//! then give it a negative number or a fraction. Modulo a prime, both are well defined. The equations are linear, so
//! `graphlets merge` can add the shards' residues, and gets the true count if that is below the prime.
//! `api/sharding.rs` selects residues only if it can prove that bound.
//!
//! For example, let the count be a sum of 8 divided by 2, and let the prime be 11:
//!
//! ```text
//! shard 0 has 3 of the sum:   3 / 2 = (3 + 11) / 2 = 7
//! shard 1 has 5 of the sum:   5 / 2 = (5 + 11) / 2 = 8
//! merged:                     (7 + 8) mod 11 = 4
//! ```

/// The Mersenne prime 2^89 − 1. A residue can be multiplied by a number below 2^39 without overflowing a `u128`.
pub const MODULUS: u128 = (1 << 89) - 1;

/// The number system in which counts are computed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    /// Non-negative integers.
    Exact,
    /// Integers modulo [`MODULUS`]. Operands need not be reduced, and results are.
    Residues,
}

impl Arithmetic {
    /// Returns `minuend - subtrahend`. In exact arithmetic, the difference must not be negative.
    #[inline(always)]
    pub fn subtract(self, minuend: u128, subtrahend: u128) -> u128 {
        match self {
            Self::Exact => minuend - subtrahend,
            Self::Residues => (minuend % MODULUS + MODULUS - subtrahend % MODULUS) % MODULUS,
        }
    }

    /// Converts a `sum` of positive and negative terms, accumulated with wrapping arithmetic, into this number system.
    ///
    /// In exact arithmetic, the true sum must lie in the range of a `u128`, and so equals `sum`. A shard's sum may be
    /// negative, so for residues `sum` is read as two's complement, and the true sum must fit in an `i128`.
    pub fn reduce_wrapped_sum(self, sum: u128) -> u128 {
        match self {
            Self::Exact => sum,
            Self::Residues => sum.cast_signed().rem_euclid(MODULUS.cast_signed()).cast_unsigned(),
        }
    }

    /// Returns `dividend / divisor`. The divisor must not be 0.
    ///
    /// In exact arithmetic, the division must leave no remainder. For residues, the divisor must be small, because the
    /// time is proportional to it.
    #[inline(always)]
    pub fn divide(self, mut dividend: u128, divisor: u128) -> u128 {
        if self == Self::Residues {
            // Finds the least number with the same residue that the divisor divides. The divisor is coprime to the
            // modulus, so this takes fewer than `divisor` additions, and the quotient is below the modulus.
            dividend %= MODULUS;
            while !dividend.is_multiple_of(divisor) {
                dividend += MODULUS;
            }
        }
        debug_assert_eq!(dividend % divisor, 0);
        // A 128-bit division is slow, so 64 bits are used where they suffice.
        match (u64::try_from(dividend), u64::try_from(divisor)) {
            (Ok(dividend), Ok(divisor)) => (dividend / divisor).into(),
            _ => dividend / divisor,
        }
    }
}
