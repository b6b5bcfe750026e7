//! Memory: how much is available, how it is allocated, and hints to the processor's cache.

mod allocator;
mod limit;
mod prefetch;

pub use allocator::Allocator;
pub use limit::{available, declare, require, threads_that_fit};
pub use prefetch::{CACHED_BYTES, LOOKAHEAD, load, prefetch};
