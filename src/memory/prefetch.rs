//! Loading data into the processor's cache before it is needed.
//!
//! In a graph far larger than the cache, nearly every access to a neighbour's data is a cache miss. The processor can
//! overlap many misses if it has their addresses early. Loops over large tables arrange that in one of two ways:
//!
//! - While working on element `i`, they call [`prefetch`] for the data of element `i + LOOKAHEAD`.
//! - Before working on a batch, they call [`preload`] on the data of the whole batch.
//!
//! Neither affects any result.

/// The size up to which a table is assumed to stay in the cache, so that prefetching from it is not worth the cost.
pub const CACHED_BYTES: usize = 2 << 20;

/// The prefetch distance: the number of iterations by which a loop's prefetches run ahead of its work.
pub const LOOKAHEAD: usize = 8;

/// Starts to load `table[index]` into the cache, without waiting for it. An index that is out of bounds is harmless.
///
/// Does nothing on architectures other than x86-64 and AArch64.
#[inline(always)]
#[allow(unsafe_code)]
pub fn prefetch<T>(table: &[T], index: usize) {
    let address = table.as_ptr().wrapping_add(index);
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 processor has SSE, and a prefetch is only a hint, which never faults on any address.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(address.cast());
    }
    #[cfg(target_arch = "aarch64")]
    // SAFETY: a prefetch is only a hint, which never faults on any address and changes no memory, stack or flags.
    unsafe {
        std::arch::asm!("prfm pldl1keep, [{}]", in(reg) address, options(nostack, readonly, preserves_flags));
    }
    // Avoids a warning about an unused variable on other architectures.
    let _ = address;
}

/// Consumes `values`, an iterator that reads from a table, only to bring the data that it reads into the cache.
///
/// The loop is tight and its reads are independent, so their cache misses overlap. A long burst of [`prefetch`] calls
/// would not work as well, because the processor drops hints when its buffers are full.
#[inline(always)]
pub fn preload(values: impl Iterator<Item = u32>) {
    // Combining the values and passing the result to `black_box` keeps the compiler from removing the reads.
    std::hint::black_box(values.fold(0, |combined, value| combined | value));
}
