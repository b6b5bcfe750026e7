//! Solving equations on sums that are only a part of the whole.
//!
//! The formulas subtract and divide, which a shard's part of a sum does not bear: it may go below zero, or not divide. Modulo a
//! prime it always does. All steps are linear, so the residues of all shards add up to the true count, if that is below the prime.

/// The Mersenne prime 2^89 − 1. It leaves room to multiply residues by small numbers without reducing them.
pub const MODULUS: u128 = (1 << 89) - 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    Exact,
    Residues,
}

impl Arithmetic {
    #[inline(always)]
    pub fn subtract(self, from: u128, part: u128) -> u128 {
        match self {
            Self::Exact => from - part,
            Self::Residues => (from % MODULUS + MODULUS - part % MODULUS) % MODULUS,
        }
    }

    /// A sum whose additions have wrapped. A shard's may be below zero, and must be within 127 bits of it.
    pub fn of_wrapped(self, sum: u128) -> u128 {
        match self {
            Self::Exact => sum,
            Self::Residues => sum.cast_signed().rem_euclid(MODULUS.cast_signed()).cast_unsigned(),
        }
    }

    /// The `divisor` is small, and if the numbers are exact it leaves no remainder.
    #[inline(always)]
    pub fn divide(self, mut number: u128, divisor: u128) -> u128 {
        if self == Self::Residues {
            number %= MODULUS;
            while !number.is_multiple_of(divisor) {
                number += MODULUS;
            }
        }
        debug_assert_eq!(number % divisor, 0);
        // Division in 128 bits is slow.
        match (u64::try_from(number), u64::try_from(divisor)) {
            (Ok(number), Ok(divisor)) => (number / divisor).into(),
            _ => number / divisor,
        }
    }
}
