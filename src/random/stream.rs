//! Reproducible random numbers for estimates, samples and shuffles.
//!
//! The user's seed stands for a sequence of independent *streams* (generators). Each piece of work takes the stream
//! with its own index, so the result does not depend on which thread runs the piece.

use fastrand::Rng;
use twox_hash::XxHash64;

/// Returns the generator for stream number `index` of `seed`.
///
/// The numbers are the same on every machine, provided that callers never draw a `usize`, whose width varies.
pub fn stream(seed: u64, index: u64) -> Rng {
    Rng::with_seed(XxHash64::oneshot(seed, &index.to_le_bytes()))
}

/// Returns `count` independent uniform numbers in `[0, 1)`, sorted by their leading 8 bits.
///
/// No sorting is needed: the leading bytes are drawn first and counted in a histogram, and then the other bits are
/// drawn for each bucket in turn.
pub fn roughly_sorted_uniforms(count: u64, random: &mut Rng) -> Vec<f64> {
    /// The bits of an `f64`'s precision that follow the leading byte.
    const LOW_BITS: u32 = f64::MANTISSA_DIGITS - u8::BITS;
    const DENOMINATOR: f64 = (1u64 << f64::MANTISSA_DIGITS) as f64;

    let mut histogram = [0usize; 256];
    for _ in 0..count {
        histogram[usize::from(random.u8(..))] += 1;
    }
    let mut uniforms = Vec::with_capacity(count as usize);
    for (leading_byte, frequency) in (0u64..).zip(histogram) {
        for _ in 0..frequency {
            let numerator = leading_byte << LOW_BITS | random.u64(..1 << LOW_BITS);
            uniforms.push(numerator as f64 / DENOMINATOR);
        }
    }
    uniforms
}
