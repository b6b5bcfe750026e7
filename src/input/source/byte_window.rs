//! One view of the input's bytes, whether they are memory-mapped, in memory, or streamed.
//!
//! The *window* is the part of the input that is available as a slice. For a mapped file or a buffer it is the whole
//! input. For a stream it is a block that the consumer (usually `Lines`) moves forward with [`ByteWindow::slide`]:
//!
//! ```text
//! | dropped | window: consumed, unconsumed | not yet read |
//! ```

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;

use anyhow::{Result, ensure};
use memmap2::Mmap;

use crate::memory::require_memory;

/// The least number of bytes that one slide requests from a stream, and the greatest length of [`ByteWindow::start`].
const BLOCK_BYTES: usize = 1 << 18;

/// An input, of which a contiguous part (the window) is in memory.
pub enum ByteWindow<'a> {
    /// A memory-mapped file, all of which is the window.
    Mapped(Mmap),
    Buffered {
        /// The window.
        buffer: Vec<u8>,
        /// The input after the window, or `None` once the window reaches the end.
        unread: Option<Box<dyn Read + 'a>>,
    },
}

#[allow(unsafe_code)]
fn memory_map(file: &File) -> io::Result<Mmap> {
    // SAFETY: the map is only read, and only while the graph is loaded. Like every tool that maps its
    // input, we rely on nobody rewriting the file during that time.
    unsafe { Mmap::map(file) }
}

impl<'a> ByteWindow<'a> {
    /// Opens the file at `path`. A non-empty regular file is memory-mapped. Anything else, such as a pipe or a file
    /// that cannot be mapped, is streamed.
    pub fn open(path: &Path) -> Result<Self> {
        ensure!(!path.is_dir(), "this is a directory; name the graph file in it");
        let file = File::open(path)?;
        let is_mappable = file.metadata().is_ok_and(|metadata| metadata.is_file() && metadata.len() > 0);
        if is_mappable && let Ok(mapped) = memory_map(&file) {
            return Ok(Self::Mapped(mapped));
        }
        Ok(Self::streamed(Box::new(file))?)
    }

    /// Wraps an input that is already in memory.
    pub fn in_memory(bytes: impl Into<Vec<u8>>) -> Self {
        Self::Buffered { buffer: bytes.into(), unread: None }
    }

    /// Wraps a stream, and reads its first block.
    pub fn streamed(reader: Box<dyn Read + 'a>) -> io::Result<Self> {
        let mut bytes = Self::Buffered { buffer: Vec::new(), unread: Some(reader) };
        bytes.slide(0)?;
        Ok(bytes)
    }

    /// Whether the window is known to reach the end of the input.
    #[inline]
    pub fn is_complete(&self) -> bool {
        !matches!(self, Self::Buffered { unread: Some(_), .. })
    }

    /// Returns the bytes that are in memory.
    #[inline]
    pub fn window(&self) -> &[u8] {
        match self {
            Self::Mapped(mapped) => mapped,
            Self::Buffered { buffer, .. } => buffer,
        }
    }

    /// Returns the first block of the window. Detection looks only at this block, before any slide, so that it gives
    /// the same answer for a mapped file as for a stream.
    pub fn start(&self) -> &[u8] {
        &self.window()[..self.window().len().min(BLOCK_BYTES)]
    }

    /// Drops the first `consumed` bytes of the window and appends at least one more block, or all that is left.
    /// Offsets into the window shift by `consumed`, which must not exceed its length.
    ///
    /// A [complete](Self::is_complete) window stays as it is: nothing is dropped.
    pub fn slide(&mut self, consumed: usize) -> io::Result<()> {
        if let Self::Buffered { buffer, unread } = self
            && let Some(reader) = unread
        {
            buffer.drain(..consumed);
            // The caller rescans the window after each slide. Doubling it keeps that linear for a very long line.
            let requested = BLOCK_BYTES.max(buffer.len());
            let received = reader.take(requested as u64).read_to_end(buffer)?;
            if received < requested {
                *unread = None;
            }
        }
        Ok(())
    }

    /// Extends the window to the end of the input, and returns it. Fails if that would exceed the memory limit.
    pub fn read_to_end(&mut self) -> Result<&[u8]> {
        while !self.is_complete() {
            require_memory("reading the graph", self.window().len())?;
            self.slide(0)?;
        }
        Ok(self.window())
    }

    /// Returns a reader of the window followed by the rest of the input.
    pub fn into_reader(self) -> Box<dyn Read + 'a> {
        match self {
            Self::Mapped(mapped) => Box::new(Cursor::new(mapped)),
            Self::Buffered { buffer, unread: Some(unread) } => Box::new(Cursor::new(buffer).chain(unread)),
            Self::Buffered { buffer, unread: None } => Box::new(Cursor::new(buffer)),
        }
    }
}
