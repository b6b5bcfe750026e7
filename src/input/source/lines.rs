//! The lines of the input, whether they end in LF, CRLF or CR.

use std::io::{self, BufRead, Read};

use anyhow::{Error, Result, ensure};

use super::bytes::Bytes;
use crate::diagnostic::{Line, message};
use crate::input::text::has_content;

/// The longest line, in bytes. A METIS line lists all of a hub's neighbours.
pub const MAX_LINE: usize = 64 << 20;

/// A peek grows until it has this many lines, or this many bytes.
const FEW_LINES: usize = 4;
const MAX_PEEK: usize = 16 << 20;

pub struct Lines<'a> {
    source: Bytes<'a>,
    /// Where the next line starts in the source's window, and where the last one did.
    next: usize,
    previous: usize,
    /// The number of the last line, from 1.
    number: usize,
    /// Whether a line is being read, so that an error belongs to it.
    within: bool,
}

/// The length of the first line of `text` and of its line end, unless that is not in sight.
#[inline]
fn first_line(text: &[u8], is_complete: bool) -> Option<(usize, usize)> {
    match memchr::memchr2(b'\n', b'\r', text) {
        Some(end) if text[end..].starts_with(b"\r\n") => Some((end, 2)),
        Some(end) if text[end] == b'\n' || end + 1 < text.len() || is_complete => Some((end, 1)),
        _ => (is_complete && !text.is_empty()).then_some((text.len(), 0)),
    }
}

/// Drops a byte-order mark, which joined files have on later lines too, and DOS's end-of-file mark.
#[inline]
fn without_marks(mut line: &[u8]) -> &[u8] {
    while let Some(rest) = line.strip_prefix("\u{feff}".as_bytes()) {
        line = rest;
    }
    line.strip_suffix(b"\x1a").unwrap_or(line)
}

impl<'a> Lines<'a> {
    pub fn new(source: Bytes<'a>) -> Self {
        Self { source, next: 0, previous: 0, number: 0, within: false }
    }

    /// The next line, without its line end.
    #[inline]
    pub fn next(&mut self) -> Result<Option<&[u8]>> {
        Ok(self.advance()?.map(|length| self.current(length)))
    }

    /// The next line that is neither blank nor a comment.
    #[inline]
    pub fn next_content(&mut self) -> Result<Option<&[u8]>> {
        while let Some(length) = self.advance()? {
            if has_content(self.current(length)) {
                return Ok(Some(self.current(length)));
            }
            self.skip_blank_lines();
        }
        Ok(None)
    }

    /// The same, unless it `ends` a section, and so is left to be read again.
    #[inline]
    pub fn next_content_unless(&mut self, ends: impl Fn(&[u8]) -> bool) -> Result<Option<&[u8]>> {
        let Some((length, is_end)) = self.next_content()?.map(|line| (line.len(), ends(line))) else {
            return Ok(None);
        };
        if is_end {
            self.unread();
        }
        Ok((!is_end).then(|| &without_marks(&self.source.window()[self.previous..self.next])[..length]))
    }

    /// Moves past the blank lines that are at hand, far faster than line by line.
    #[inline]
    pub fn skip_blank_lines(&mut self) {
        let text = self.unparsed();
        let blanks =
            &text[..text.iter().take(MAX_LINE).take_while(|byte| byte.is_ascii_whitespace()).count()];
        // The last blank may be the first half of a CRLF.
        let Some(last) = memchr::memrchr2(b'\n', b'\r', blanks.strip_suffix(b"\r").unwrap_or(blanks)) else {
            return;
        };
        let ends_a_line = |(&byte, &next): (&u8, &u8)| (byte == b'\n') | ((byte == b'\r') & (next != b'\n'));
        let lines = 1 + blanks[..last].iter().zip(&blanks[1..]).filter(|&pair| ends_a_line(pair)).count();
        self.skip(lines, last + 1);
    }

    /// Makes the last line the next one again.
    pub fn unread(&mut self) {
        self.next = self.previous;
        self.number -= 1;
        self.within = false;
    }

    /// The number of the last line.
    pub fn number(&self) -> usize {
        self.number
    }

    /// Whether the input, which has been read, has no line end after its last line.
    pub fn ends_within_a_line(&self) -> bool {
        self.source.window().last().is_some_and(|last| !last.is_ascii_whitespace())
    }

    /// Copies of the next lines, at least one and at most `count`, and whether they are the last. They have about
    /// `bytes` in all, or more if that is needed for a few long ones.
    pub fn peek(&mut self, count: usize, mut bytes: usize) -> Result<(Vec<Vec<u8>>, bool)> {
        loop {
            while !self.source.is_complete() && self.unparsed().len() <= bytes + 1 {
                self.slide()?;
            }
            let Some(text) = self.unparsed().get(..bytes).filter(|_| bytes < MAX_PEEK) else { break };
            if memchr::memchr2_iter(b'\n', b'\r', text).nth(2 * FEW_LINES).is_some() {
                break;
            }
            bytes *= 2;
        }
        let (mut lines, mut at) = (Vec::new(), 0);
        let text = self.unparsed();
        while lines.len() < count
            && let Some((length, line_end)) = first_line(&text[at..], self.source.is_complete())
            && (lines.is_empty() || at + length <= bytes)
        {
            lines.push(without_marks(&text[at..at + length]).to_vec());
            at += length + line_end;
        }
        Ok((lines, at == text.len() && self.source.is_complete()))
    }

    /// The bytes at hand after the last line, for a reader that wants to split them itself.
    #[inline]
    pub fn unparsed(&self) -> &[u8] {
        &self.source.window()[self.next..]
    }

    /// Moves past `count` whole lines that fill the first `bytes` of [`Lines::unparsed`].
    #[inline]
    pub fn skip(&mut self, count: usize, bytes: usize) {
        self.next += bytes;
        self.number += count;
    }

    /// All that has not been read, which stays unread.
    pub fn rest(&mut self) -> Result<&[u8]> {
        Ok(&self.source.read_to_end()?[self.next..])
    }

    /// Adds the number of the line that is being read, if one is.
    pub fn locate(&self, error: Error) -> Error {
        if self.within { message!("{line}", line = Line(self.number)).caused_by(error) } else { error }
    }

    #[inline]
    fn current(&self, length: usize) -> &[u8] {
        without_marks(&self.source.window()[self.previous..][..length])
    }

    /// Moves to the next line and returns its length.
    #[inline]
    fn advance(&mut self) -> Result<Option<usize>> {
        self.within = false;
        loop {
            let text = self.unparsed();
            let in_reach = &text[..text.len().min(MAX_LINE + 2)];
            let line = first_line(in_reach, self.source.is_complete());
            let length = line.map_or(in_reach.len().saturating_sub(1), |(length, _)| length);
            ensure!(
                length <= MAX_LINE,
                "line {}: longer than the limit of {} MiB",
                self.number + 1,
                MAX_LINE >> 20
            );
            if let Some((length, line_end)) = line {
                self.previous = self.next;
                self.skip(1, length + line_end);
                self.within = true;
                return Ok(Some(length));
            }
            if self.source.is_complete() {
                return Ok(None);
            }
            self.slide()?;
        }
    }

    fn slide(&mut self) -> Result<()> {
        self.source.slide(std::mem::take(&mut self.next))?;
        Ok(())
    }
}

/// The rest of the input as a stream, for a format whose lines mean nothing. They are still counted.
impl BufRead for Lines<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.unparsed().is_empty() && !self.source.is_complete() {
            self.source.slide(std::mem::take(&mut self.next))?;
        }
        Ok(self.unparsed())
    }

    fn consume(&mut self, bytes: usize) {
        let lines = memchr::memchr_iter(b'\n', &self.unparsed()[..bytes]).count();
        let is_first = !std::mem::replace(&mut self.within, true);
        self.skip(lines + usize::from(is_first), bytes);
    }
}

impl Read for Lines<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.fill_buf()?.read(buffer).inspect(|&count| self.consume(count))
    }
}
