//! Limits on the size of unpacked input, so that a decompression bomb or an endless token ends in an error.
//!
//! Unpacked data may take [`BASE_UNPACKED_BYTES`] plus [`MAX_EXPANSION`] times the size of the packed input. Two types
//! enforce that rule:
//!
//! - [`ExpansionGuard`], for the streamed layers of compression and archives. [`CountingReader`] measures the packed
//!   input if that is a stream too.
//! - [`UnpackBudget`], for workbooks and MATLAB or NumPy files, which are held in memory and unpacked piece by piece.
//!
//! [`QuotaReader`] is separate: it bounds the size of one token for a third-party parser.

use std::cell::Cell;
use std::io::{self, BufRead, Read};

use anyhow::{Result, ensure};

use crate::memory::require_memory;

/// The unpacked size that any input may reach, however small it is.
const BASE_UNPACKED_BYTES: u64 = 256 << 20;

/// The further unpacked bytes that each packed byte allows. One layer of gzip cannot expand more than 1,032 times,
/// and real graphs compress far less.
const MAX_EXPANSION: u64 = 2000;

fn expansion_error_text() -> String {
    format!(
        "the file unpacks to more than the limit of {} MiB and {MAX_EXPANSION} times its size",
        BASE_UNPACKED_BYTES >> 20
    )
}

/// The number of bytes that may still be unpacked from a file that is held in memory.
pub struct UnpackBudget {
    remaining: u64,
}

impl UnpackBudget {
    /// Returns the full budget for the file whose packed contents are `bytes`.
    pub fn for_file(bytes: &[u8]) -> Self {
        Self { remaining: BASE_UNPACKED_BYTES + bytes.len() as u64 * MAX_EXPANSION }
    }

    /// Deducts `bytes` from the budget, or fails if fewer remain.
    pub fn spend(&mut self, bytes: u64) -> Result<()> {
        ensure!(bytes <= self.remaining, expansion_error_text());
        self.remaining -= bytes;
        Ok(())
    }

    /// Reads all of `reader` and deducts its length. Fails as soon as the budget or the memory limit is exceeded.
    pub fn read_all(&mut self, reader: &mut dyn Read) -> Result<Vec<u8>> {
        const MIN_CHUNK_BYTES: usize = 1 << 16;
        let mut bytes = Vec::new();
        loop {
            // The buffer doubles in each round.
            let chunk_bytes = bytes.len().max(MIN_CHUNK_BYTES);
            require_memory("reading the graph", chunk_bytes)?;
            // The one extra byte distinguishes input that exceeds the budget from input that just fills it.
            let count = reader.take(self.remaining.min(chunk_bytes as u64) + 1).read_to_end(&mut bytes)?;
            self.spend(count as u64)?;
            if count == 0 {
                return Ok(bytes);
            }
        }
    }
}

/// A reader that adds the number of bytes read to a shared `total`.
pub struct CountingReader<'a, R> {
    pub reader: R,
    pub total: &'a Cell<u64>,
}

impl<R: Read> Read for CountingReader<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.reader.read(buffer)?;
        self.total.set(self.total.get() + count as u64);
        Ok(count)
    }
}

/// A reader of unpacked bytes that fails once it has returned more than the packed input allows.
pub struct ExpansionGuard<'a, R> {
    reader: R,
    /// The size of the packed input. For a stream it grows as the stream is read.
    packed_bytes: &'a Cell<u64>,
    unpacked_bytes: u64,
}

impl<'a, R> ExpansionGuard<'a, R> {
    pub fn new(reader: R, packed_bytes: &'a Cell<u64>) -> Self {
        Self { reader, packed_bytes, unpacked_bytes: 0 }
    }
}

impl<R: Read> Read for ExpansionGuard<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.unpacked_bytes > BASE_UNPACKED_BYTES + self.packed_bytes.get().saturating_mul(MAX_EXPANSION) {
            return Err(io::Error::other(expansion_error_text() + "; if it is sound, unpack it first"));
        }
        let count = self.reader.read(buffer)?;
        self.unpacked_bytes += count as u64;
        Ok(count)
    }
}

/// A reader that fails once a quota of bytes is used up.
///
/// It feeds parsers that would buffer a token of any size, such as an XML tag or a tar header. The parser owns the
/// reader, so the quota is in a `Cell`, which the caller resets before each token.
pub struct QuotaReader<'a, R> {
    pub reader: R,
    /// The number of bytes that may still be read.
    pub quota: &'a Cell<u64>,
    /// The text of the error for a read when the quota is 0.
    pub error_text: &'static str,
}

impl<R> QuotaReader<'_, R> {
    /// Returns the remaining quota, or the error if it is used up.
    fn remaining_quota(&self) -> io::Result<usize> {
        match self.quota.get() {
            0 => Err(io::Error::other(self.error_text)),
            quota => Ok(quota.try_into().unwrap_or(usize::MAX)),
        }
    }
}

impl<R: Read> Read for QuotaReader<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = buffer.len().min(self.remaining_quota()?);
        let count = self.reader.read(&mut buffer[..length])?;
        self.quota.set(self.quota.get() - count as u64);
        Ok(count)
    }
}

impl<R: BufRead> BufRead for QuotaReader<'_, R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        let quota = self.remaining_quota()?;
        self.reader.fill_buf().map(|bytes| &bytes[..bytes.len().min(quota)])
    }

    fn consume(&mut self, count: usize) {
        self.quota.set(self.quota.get().saturating_sub(count as u64));
        self.reader.consume(count);
    }
}
