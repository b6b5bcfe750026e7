//! The buffer in which one thread collects the lines of a listing.
//!
//! Formatters write straight into `bytes` and advance `filled`. Only whole lines are flushed, each time in a single
//! write, so the lines of different threads never mix.

use std::ops::ControlFlow::{self, Continue};

use crate::output::target::Target;

/// A buffer is flushed when it holds about this many bytes, few enough to stay in the processor's cache.
pub const FLUSH_BYTES: usize = 1 << 18;

/// Complete lines that have not been written to the target yet.
pub struct LineBuffer<'a> {
    pub target: &'a Target,
    /// `bytes[..filled]` holds the lines, and the rest is scratch space. The vector starts longer than [`FLUSH_BYTES`],
    /// so that a line may be written with fixed-size copies that overshoot. A formatter that does not rely on this may
    /// instead truncate the vector to `filled` and append to it.
    pub bytes: Vec<u8>,
    pub filled: usize,
}

impl LineBuffer<'_> {
    /// Writes the lines to the target and empties the buffer. Breaks if any write to the target has failed.
    #[cold]
    pub fn flush(&mut self) -> ControlFlow<()> {
        self.target.write(&self.bytes[..std::mem::take(&mut self.filled)])
    }

    /// Flushes if necessary, so that `additional` more bytes can be written without another flush. `additional` must be
    /// less than [`FLUSH_BYTES`]. This never grows `bytes`, so the room exists only if no formatter has truncated it.
    #[inline]
    pub fn make_room(&mut self, additional: usize) -> ControlFlow<()> {
        debug_assert!(additional < FLUSH_BYTES);
        if self.filled + additional < FLUSH_BYTES { Continue(()) } else { self.flush() }
    }
}
