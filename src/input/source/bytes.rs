//! A window on some bytes, which covers all of them if they are mapped.

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;

use anyhow::{Result, ensure};
use memmap2::Mmap;

use crate::memory::require;

/// How much of a stream is read at a time, and how much its kind is judged by.
const BLOCK: usize = 1 << 18;

pub enum Bytes<'a> {
    Mapped(Mmap),
    Streamed { buffer: Vec<u8>, rest: Option<Box<dyn Read + 'a>> },
}

#[allow(unsafe_code)]
fn map(file: &File) -> io::Result<Mmap> {
    // SAFETY: the map is only read, and only while the graph is loaded. Like every tool that maps its
    // input, we rely on nobody rewriting the file during that time.
    unsafe { Mmap::map(file) }
}

impl<'a> Bytes<'a> {
    pub fn open(path: &Path) -> Result<Self> {
        ensure!(!path.is_dir(), "this is a directory; name the graph file in it");
        let file = File::open(path)?;
        let is_plain = file.metadata().is_ok_and(|metadata| metadata.is_file() && metadata.len() > 0);
        match is_plain.then(|| map(&file)) {
            Some(Ok(mapped)) => Ok(Self::Mapped(mapped)),
            _ => Ok(Self::streamed(Box::new(file))?),
        }
    }

    /// Whether the window reaches the end.
    #[inline]
    pub fn is_complete(&self) -> bool {
        !matches!(self, Self::Streamed { rest: Some(_), .. })
    }

    pub fn of(bytes: impl Into<Vec<u8>>) -> Self {
        Self::Streamed { buffer: bytes.into(), rest: None }
    }

    /// Widens the window to all that is left.
    pub fn read_to_end(&mut self) -> Result<&[u8]> {
        while !self.is_complete() {
            require("reading the graph", self.window().len())?;
            self.slide(0)?;
        }
        Ok(self.window())
    }

    pub fn streamed(reader: Box<dyn Read + 'a>) -> io::Result<Self> {
        let mut bytes = Self::Streamed { buffer: Vec::new(), rest: Some(reader) };
        bytes.slide(0)?;
        Ok(bytes)
    }

    #[inline]
    pub fn window(&self) -> &[u8] {
        match self {
            Self::Mapped(mapped) => mapped,
            Self::Streamed { buffer, .. } => buffer,
        }
    }

    /// The same first bytes, however the input came.
    pub fn start(&self) -> &[u8] {
        &self.window()[..self.window().len().min(BLOCK)]
    }

    /// Drops the first `consumed` bytes of an incomplete window, and reads on.
    pub fn slide(&mut self, consumed: usize) -> io::Result<()> {
        if let Self::Streamed { buffer, rest } = self
            && let Some(reader) = rest
        {
            buffer.drain(..consumed);
            // Doubling keeps the search for the end of a long line linear.
            let wanted = BLOCK.max(buffer.len());
            if reader.take(wanted as u64).read_to_end(buffer)? < wanted {
                *rest = None;
            }
        }
        Ok(())
    }

    pub fn into_reader(self) -> Box<dyn Read + 'a> {
        match self {
            Self::Mapped(mapped) => Box::new(Cursor::new(mapped)),
            Self::Streamed { buffer, rest: Some(rest) } => Box::new(Cursor::new(buffer).chain(rest)),
            Self::Streamed { buffer, rest: None } => Box::new(Cursor::new(buffer)),
        }
    }
}
