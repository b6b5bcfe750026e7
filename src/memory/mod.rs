//! Memory: how much is available, how it is allocated, and hints to the processor's cache.
//!
//! | file | contents |
//! | --- | --- |
//! | `limit.rs` | checks before a large allocation, which refuse a job or reduce its thread count |
//! | `system.rs` | reading the free memory and the process's limits from Linux |
//! | `allocator.rs` | the command's global allocator: huge pages, and a clean exit when memory runs out |
//! | `prefetch.rs` | loading data into the cache before it is needed |

mod allocator;
mod limit;
mod prefetch;
mod system;

pub use allocator::Allocator;
pub use limit::{available_memory, require_memory, set_allocation_purpose, threads_that_fit};
pub use prefetch::{CACHED_BYTES, LOOKAHEAD, prefetch, preload};
