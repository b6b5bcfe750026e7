//! Splits the input into numbered lines, which may end in LF, CRLF or CR. Every format's reader takes its text from
//! [`Lines`].
//!
//! Lines are borrowed from the input's *window*, the part that is in memory: all of a mapped file, or a sliding block
//! of a stream. When the next line is not wholly in the window, the consumed bytes are dropped and more are read.
//!
//! ```text
//! window:  ... 1 2 \n 2 3 \n 3 4 \n 4
//!                     ^      ^------- unparsed(), which may stop in the middle of a line
//!           line_start       cursor
//! ```
//!
//! A line has *content* if it is neither blank nor a comment (starting with `#` or `%`).

use std::io::{self, BufRead, Read};

use anyhow::{Error, Result};

use super::byte_window::ByteWindow;
use crate::diagnostic::{Line, message};
use crate::input::text::has_content;

/// The length limit for a line, in bytes. It is generous because a METIS line lists all neighbours of a vertex.
pub const MAX_LINE_BYTES: usize = 64 << 20;

/// [`Lines::peek`] raises its byte limit until it covers at least this many lines, or reaches [`MAX_PEEK_BYTES`].
const MIN_PEEK_LINES: usize = 4;
const MAX_PEEK_BYTES: usize = 16 << 20;

/// The length of CRLF, the longest line ending.
const MAX_ENDING_BYTES: usize = 2;

/// A cursor over the lines of the input. The *current* line is the one that was returned last.
pub struct Lines<'a> {
    source: ByteWindow<'a>,
    /// The offset in the window of the first unconsumed byte.
    cursor: usize,
    /// The offset in the window of the current line. It is stale once the window slides.
    line_start: usize,
    /// The number of lines consumed, and thus the number of the current line, counted from 1.
    number: usize,
    /// Whether the caller is parsing line `number`, so that an error belongs to that line. False before the first
    /// line, after the last, after `unread`, and if fetching a line failed.
    is_in_line: bool,
}

/// Returns the length of the first line of `text` and the length of its line ending.
///
/// `is_complete` says that no input follows `text`. Returns `None` if `text` is empty, or if more input is needed to
/// find the end of the line. That includes a CR as the last byte, which may be the first half of a CRLF.
#[inline]
fn measure_first_line(text: &[u8], is_complete: bool) -> Option<(usize, usize)> {
    match memchr::memchr2(b'\n', b'\r', text) {
        Some(end) if text[end..].starts_with(b"\r\n") => Some((end, 2)),
        Some(end) if text[end] == b'\n' || end + 1 < text.len() || is_complete => Some((end, 1)),
        _ => (is_complete && !text.is_empty()).then_some((text.len(), 0)),
    }
}

/// Strips leading byte-order marks, which concatenated files also have on later lines, and a trailing Ctrl-Z, the
/// end-of-file mark of DOS.
#[inline]
fn strip_bom_and_ctrl_z(mut line: &[u8]) -> &[u8] {
    while let Some(rest) = line.strip_prefix("\u{feff}".as_bytes()) {
        line = rest;
    }
    line.strip_suffix(b"\x1a").unwrap_or(line)
}

#[cold]
fn line_too_long(number: usize) -> Error {
    message!(
        "{line}: longer than the limit of {limit} MiB",
        line = Line(number),
        limit = MAX_LINE_BYTES >> 20
    )
    .into()
}

impl<'a> Lines<'a> {
    pub fn new(source: ByteWindow<'a>) -> Self {
        Self { source, cursor: 0, line_start: 0, number: 0, is_in_line: false }
    }

    /// Returns the next line without its line ending, or `None` at the end of the input.
    #[inline]
    pub fn next(&mut self) -> Result<Option<&[u8]>> {
        Ok(self.advance()?.map(|length| self.current(length)))
    }

    /// Returns the next line that is neither blank nor a comment.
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

    /// Returns the next line that is neither blank nor a comment, unless `ends_section` holds for it. In that case the
    /// result is `None`, and the line is left to be read again.
    #[inline]
    pub fn next_content_unless(&mut self, ends_section: impl Fn(&[u8]) -> bool) -> Result<Option<&[u8]>> {
        let Some(line) = self.next_content()? else { return Ok(None) };
        let length = line.len();
        if ends_section(line) {
            self.unread();
            return Ok(None);
        }
        // The line is sliced again because the borrow checker does not allow returning `line` here.
        Ok(Some(&strip_bom_and_ctrl_z(&self.source.window()[self.line_start..self.cursor])[..length]))
    }

    /// Consumes blank lines in bulk, which is far faster than line by line. Only the window is searched, so further
    /// blank lines may follow.
    #[inline]
    pub fn skip_blank_lines(&mut self) {
        let text = self.unparsed();
        let blanks =
            &text[..text.iter().take(MAX_LINE_BYTES).take_while(|byte| byte.is_ascii_whitespace()).count()];
        // A final CR is left alone, since it may be the first half of a CRLF.
        let searched = blanks.strip_suffix(b"\r").unwrap_or(blanks);
        let Some(last_ending) = memchr::memrchr2(b'\n', b'\r', searched) else { return };
        // A CRLF counts once, at its LF. `|` and `&` keep the count free of branches.
        let ends_line = |(&byte, &next): (&u8, &u8)| (byte == b'\n') | ((byte == b'\r') & (next != b'\n'));
        let earlier_endings = blanks[..last_ending].iter().zip(&blanks[1..]).filter(|&pair| ends_line(pair));
        self.skip(1 + earlier_endings.count(), last_ending + 1);
    }

    /// Puts the current line back, so that it is returned again. Nothing may have been consumed or peeked at since the
    /// line was returned.
    pub fn unread(&mut self) {
        self.cursor = self.line_start;
        self.number -= 1;
        self.is_in_line = false;
    }

    /// Returns the number of the last line consumed, counted from 1, or 0 before the first.
    pub fn number(&self) -> usize {
        self.number
    }

    /// Whether the input ends without a line ending or other white space, as a truncated file usually does. All lines
    /// must have been read.
    pub fn ends_mid_line(&self) -> bool {
        self.source.window().last().is_some_and(|last| !last.is_ascii_whitespace())
    }

    /// Returns copies of up to `max_lines` upcoming lines without consuming them, and whether they reach the end of
    /// the input.
    ///
    /// The lines take up to `byte_limit` bytes in all, but the limit is raised if it covers only a few long lines. The
    /// first line is exempt from the limit, provided that it ends within the window.
    pub fn peek(&mut self, max_lines: usize, mut byte_limit: usize) -> Result<(Vec<Vec<u8>>, bool)> {
        loop {
            // A line that fills the limit needs its ending in the window too.
            while !self.source.is_complete() && self.unparsed().len() < byte_limit + MAX_ENDING_BYTES {
                self.slide_window()?;
            }
            if byte_limit >= MAX_PEEK_BYTES {
                break;
            }
            let Some(text) = self.unparsed().get(..byte_limit) else { break };
            if memchr::memchr2_iter(b'\n', b'\r', text).nth(MAX_ENDING_BYTES * MIN_PEEK_LINES).is_some() {
                break;
            }
            byte_limit *= 2;
        }
        let text = self.unparsed();
        let mut lines = Vec::new();
        let mut offset = 0;
        while lines.len() < max_lines
            && let Some((length, ending)) = measure_first_line(&text[offset..], self.source.is_complete())
            && (lines.is_empty() || offset + length <= byte_limit)
        {
            lines.push(strip_bom_and_ctrl_z(&text[offset..offset + length]).to_vec());
            offset += length + ending;
        }
        Ok((lines, offset == text.len() && self.source.is_complete()))
    }

    /// Returns the unconsumed bytes of the window, for a reader that splits lines itself and then calls
    /// [`Lines::skip`]. For a stream they may stop in the middle of a line.
    #[inline]
    pub fn unparsed(&self) -> &[u8] {
        &self.source.window()[self.cursor..]
    }

    /// Consumes the first `byte_count` bytes of [`Lines::unparsed`], and adds `line_count` to the line number.
    #[inline]
    pub fn skip(&mut self, line_count: usize, byte_count: usize) {
        debug_assert!(byte_count <= self.unparsed().len());
        self.cursor += byte_count;
        self.number += line_count;
    }

    /// Loads all remaining input into memory, and returns it without consuming it.
    pub fn rest(&mut self) -> Result<&[u8]> {
        Ok(&self.source.read_to_end()?[self.cursor..])
    }

    /// Prefixes `error` with the number of the line that is being parsed, if there is one.
    pub fn add_line_number(&self, error: Error) -> Error {
        if self.is_in_line { message!("{line}", line = Line(self.number)).caused_by(error) } else { error }
    }

    /// Returns the current line, given the `length` that [`Lines::advance`] returned.
    #[inline]
    fn current(&self, length: usize) -> &[u8] {
        strip_bom_and_ctrl_z(&self.source.window()[self.line_start..][..length])
    }

    /// Makes the next line the current one, and returns its length without the line ending. Returning a length rather
    /// than a slice lets callers loop without holding a borrow.
    #[inline]
    fn advance(&mut self) -> Result<Option<usize>> {
        self.is_in_line = false;
        loop {
            let text = self.unparsed();
            let searched = &text[..text.len().min(MAX_LINE_BYTES + MAX_ENDING_BYTES)];
            let line = measure_first_line(searched, self.source.is_complete());
            // If no ending is in sight, the line has at least all the searched bytes but a possible final CR.
            let min_length = line.map_or(searched.len().saturating_sub(1), |(length, _)| length);
            if min_length > MAX_LINE_BYTES {
                return Err(line_too_long(self.number + 1));
            }
            if let Some((length, ending)) = line {
                self.line_start = self.cursor;
                self.skip(1, length + ending);
                self.is_in_line = true;
                return Ok(Some(length));
            }
            if self.source.is_complete() {
                return Ok(None);
            }
            self.slide_window()?;
        }
    }

    /// Drops the consumed bytes from the window and reads more. The window must not reach the end of the input yet.
    /// `ByteWindow::slide` adds bytes or marks the window complete (reaching the end), so loops over this call
    /// terminate.
    fn slide_window(&mut self) -> io::Result<()> {
        debug_assert!(!self.source.is_complete());
        let consumed = std::mem::take(&mut self.cursor);
        self.source.slide(consumed)
    }
}

/// The remaining input as a byte stream, for formats such as XML in which lines have no meaning. LFs are still
/// counted, so that errors can name a line.
impl BufRead for Lines<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.unparsed().is_empty() && !self.source.is_complete() {
            self.slide_window()?;
        }
        Ok(self.unparsed())
    }

    fn consume(&mut self, byte_count: usize) {
        let line_feeds = memchr::memchr_iter(b'\n', &self.unparsed()[..byte_count]).count();
        // The first call enters a line, and each LF enters another.
        let is_first_call = !self.is_in_line;
        self.is_in_line = true;
        self.skip(line_feeds + usize::from(is_first_call), byte_count);
    }
}

impl Read for Lines<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.fill_buf()?.read(buffer)?;
        self.consume(count);
        Ok(count)
    }
}
