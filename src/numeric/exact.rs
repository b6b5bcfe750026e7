//! Counting in 128 bits without ever wrapping.
//!
//! Searches only add and multiply non-negative numbers, and do so saturating. A value that got stuck
//! at [`SATURATED`] either reaches the result, which is then refused, or is multiplied by zero.

use anyhow::{Result, ensure};

use crate::diagnostic::RunError;

/// Stands for every number that is too large.
pub const SATURATED: u128 = u128::MAX;

/// The sum of two counts, or an error if it or they are too large.
pub fn add(a: u128, b: u128) -> Result<u128> {
    let sum = a.saturating_add(b);
    ensure!(sum != SATURATED, RunError::Overflow);
    Ok(sum)
}

/// The number of ways to choose `r` of `n`.
pub fn binomial(n: u64, r: u64) -> u128 {
    let Some(rest) = n.checked_sub(r) else { return 0 };
    let mut value: u128 = 1;
    for chosen in 0..r.min(rest) {
        let (factor, divisor) = (u128::from(n - chosen), u128::from(chosen + 1));
        value = match value.checked_mul(factor) {
            Some(product) if chosen == 0 => product,
            Some(product) => product / divisor,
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

/// The number of pairs among `n`, which must be below 2^32.
#[inline(always)]
pub fn pairs(n: u64) -> u64 {
    n * n.wrapping_sub(1) / 2
}

/// The number of triples among `n`.
#[inline(always)]
pub fn triples(n: u64) -> u128 {
    if n < 1 << 20 { (pairs(n) * n.saturating_sub(2) / 3).into() } else { binomial(n, 3) }
}
