//! Asking for memory before it is needed.
//!
//! In a graph far larger than the cache, nearly every step to a neighbour waits for main memory. The
//! processor can wait for many at once, if it is told of them early.

/// A table of up to this many bytes stays near enough to the processor without help.
pub const CACHED_BYTES: usize = 2 << 20;

/// How many items ahead a loop asks for what it will need.
pub const LOOKAHEAD: usize = 8;

/// Starts to fetch `table[index]`, which need not exist.
#[inline(always)]
#[allow(unsafe_code)]
pub fn prefetch<T>(table: &[T], index: usize) {
    let address = table.as_ptr().wrapping_add(index);
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 has SSE, and a prefetch is only a hint: it faults on no address.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(address.cast());
    }
    #[cfg(target_arch = "aarch64")]
    // SAFETY: a prefetch is only a hint: it faults on no address, and changes nothing.
    unsafe {
        std::arch::asm!("prfm pldl1keep, [{}]", in(reg) address, options(nostack, readonly, preserves_flags));
    }
    let _ = address;
}

/// Reads all `values` in one tight loop, which waits for them together. A long burst of [`prefetch`] would
/// not do: the processor drops the hints that it has no room for.
#[inline(always)]
pub fn load(values: impl Iterator<Item = u32>) {
    std::hint::black_box(values.fold(0, |all, value| all | value));
}
