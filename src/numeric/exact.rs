//! Arithmetic on 128-bit counts that never wraps: a count is either exact or reported as too large.
//!
//! The counting searches only add and multiply non-negative numbers, and use saturating operations instead of checking
//! each one. A value that has overflowed therefore stays at [`SATURATED`], unless it is multiplied by zero, which gives
//! the correct result. One check of the final count, such as [`add_or_overflow`] makes, detects any overflow on the
//! way. Subtracting from a saturated value, or dividing it, would hide the overflow.

use anyhow::{Result, ensure};

use crate::diagnostic::RunError;

/// The value that stands for any count of 2^128 - 1 or more.
pub const SATURATED: u128 = u128::MAX;

/// Returns `a + b`. Fails with [`RunError::Overflow`] if the sum is [`SATURATED`], as it is if either operand is.
pub fn add_or_overflow(a: u128, b: u128) -> Result<u128> {
    let sum = a.saturating_add(b);
    ensure!(sum != SATURATED, RunError::Overflow);
    Ok(sum)
}

/// Returns the binomial coefficient C(n, r), which is 0 if `r > n`. Returns [`SATURATED`] if it is too large.
pub fn binomial(n: u64, r: u64) -> u128 {
    let Some(complement) = n.checked_sub(r) else { return 0 };
    // At the start of each iteration `value` is C(n, i), and C(n, i + 1) = C(n, i) * (n - i) / (i + 1) exactly. Since
    // C(n, r) = C(n, n - r), the loop need not go past n / 2. Up to there the values only grow, so saturation is final.
    let mut value: u128 = 1;
    for i in 0..r.min(complement) {
        let factor = u128::from(n - i);
        let divisor = u128::from(i + 1);
        value = match value.checked_mul(factor) {
            // The divisor is 1, and a 128-bit division is slow.
            Some(product) if i == 0 => product,
            Some(product) => product / divisor,
            // The product overflows, but the quotient may fit. With value = q * divisor + remainder, the quotient is
            // q * factor + remainder * factor / divisor. That last product fits, as both its operands are below 2^64.
            None => {
                (value / divisor).saturating_mul(factor).saturating_add(value % divisor * factor / divisor)
            }
        };
        if value == SATURATED {
            break;
        }
    }
    value
}

/// Returns C(n, 2), the number of unordered pairs of `n` items. `n` must be below 2^32, or the product overflows.
#[inline(always)]
pub fn pairs(n: u64) -> u64 {
    // For n = 0 the subtraction wraps, but the product is still 0.
    n * n.wrapping_sub(1) / 2
}

/// Returns C(n, 3), the number of unordered triples of `n` items, or [`SATURATED`] if it is too large.
#[inline(always)]
pub fn triples(n: u64) -> u128 {
    /// For `n` below this, n^3 fits in 64 bits, so no 128-bit arithmetic is needed.
    const FAST_LIMIT: u64 = 1 << 20;
    if n < FAST_LIMIT { (pairs(n) * n.saturating_sub(2) / 3).into() } else { binomial(n, 3) }
}

/// A sum divided by a fixed divisor. It is exact whenever the quotient fits in 128 bits, even if the sum does not.
#[derive(Clone, Copy)]
pub struct DividedSum {
    divisor: u128,
    quotient: u128,
    remainder: u128,
}

impl DividedSum {
    /// Returns the empty sum. `divisor` must be positive.
    pub fn new(divisor: usize) -> Self {
        Self { divisor: divisor as u128, quotient: 0, remainder: 0 }
    }

    pub fn plus(self, term: u128) -> Self {
        let remainder = self.remainder + term % self.divisor;
        let quotient =
            self.quotient.saturating_add(term / self.divisor).saturating_add(remainder / self.divisor);
        Self { quotient, remainder: remainder % self.divisor, ..self }
    }

    /// Returns the quotient rounded down, or [`SATURATED`].
    pub fn floor(self) -> u128 {
        self.quotient
    }

    /// Returns the quotient rounded up, or [`SATURATED`].
    pub fn ceil(self) -> u128 {
        self.quotient.saturating_add((self.remainder > 0).into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_divided_sum_saturates_only_if_its_quotient_does() {
        let sum =
            |divisor, terms: &[u128]| terms.iter().copied().fold(DividedSum::new(divisor), DividedSum::plus);
        assert_eq!((sum(3, &[2, 2, 4]).floor(), sum(3, &[2, 2, 4]).ceil()), (2, 3));
        assert_eq!(sum(7, &[1 << 127; 7]).ceil(), 1 << 127);
        assert_eq!(sum(7, &[1 << 127; 15]).floor(), SATURATED);
    }
}
