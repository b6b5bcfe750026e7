//! Readers that count, and readers that refuse to give too much.

use std::cell::Cell;
use std::io::{self, BufRead, Read};

use anyhow::{Result, ensure};

use crate::memory::require;

/// Packed input may grow to this much and this many times its size. One layer of gzip cannot grow
/// past 1,032 times, and graphs shrink by far less.
const FREE_BYTES: u64 = 256 << 20;
const MAX_EXPANSION: u64 = 2000;

fn too_large() -> String {
    format!(
        "the file unpacks to more than the limit of {} MiB and {MAX_EXPANSION} times its size",
        FREE_BYTES >> 20
    )
}

/// What the parts of a file that is held in memory may still unpack to.
pub struct Allowance(u64);

impl Allowance {
    pub fn for_file(bytes: &[u8]) -> Self {
        Self(FREE_BYTES + bytes.len() as u64 * MAX_EXPANSION)
    }

    pub fn spend(&mut self, bytes: u64) -> Result<()> {
        ensure!(bytes <= self.0, too_large());
        self.0 -= bytes;
        Ok(())
    }

    /// All that a `reader` gives, if it fits in this and in memory.
    pub fn read(&mut self, reader: &mut dyn Read) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        loop {
            let wanted = bytes.len().max(1 << 16);
            require("reading the graph", wanted)?;
            let count = reader.take(self.0.min(wanted as u64) + 1).read_to_end(&mut bytes)?;
            self.spend(count as u64)?;
            if count == 0 {
                return Ok(bytes);
            }
        }
    }
}

/// Adds what is read to a total.
pub struct Counted<'a, R>(pub R, pub &'a Cell<u64>);

impl<R: Read> Read for Counted<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).inspect(|&count| self.1.set(self.1.get() + count as u64))
    }
}

/// Unpacked bytes, which fail once they are out of all proportion to the `packed` input so far.
pub struct Proportioned<'a, R> {
    reader: R,
    packed: &'a Cell<u64>,
    unpacked: u64,
}

impl<'a, R> Proportioned<'a, R> {
    pub fn new(reader: R, packed: &'a Cell<u64>) -> Self {
        Self { reader, packed, unpacked: 0 }
    }
}

impl<R: Read> Read for Proportioned<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.unpacked > FREE_BYTES + self.packed.get().saturating_mul(MAX_EXPANSION) {
            return Err(io::Error::other(too_large() + "; if it is sound, unpack it first"));
        }
        self.reader.read(buffer).inspect(|&count| self.unpacked += count as u64)
    }
}

/// Feeds a parser that would hold whatever it is given. It fails with `complaint` when the bytes that
/// are `left` run out, so its owner tops them up between two pieces.
pub struct Rationed<'a, R> {
    pub reader: R,
    pub left: &'a Cell<u64>,
    pub complaint: &'static str,
}

impl<R> Rationed<'_, R> {
    fn allowed(&self) -> io::Result<usize> {
        match self.left.get() {
            0 => Err(io::Error::other(self.complaint)),
            left => Ok(left.try_into().unwrap_or(usize::MAX)),
        }
    }
}

impl<R: Read> Read for Rationed<'_, R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = buffer.len().min(self.allowed()?);
        self.reader
            .read(&mut buffer[..length])
            .inspect(|&count| self.left.set(self.left.get() - count as u64))
    }
}

impl<R: BufRead> BufRead for Rationed<'_, R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        let allowed = self.allowed()?;
        self.reader.fill_buf().map(|bytes| &bytes[..bytes.len().min(allowed)])
    }

    fn consume(&mut self, count: usize) {
        self.left.set(self.left.get().saturating_sub(count as u64));
        self.reader.consume(count);
    }
}
