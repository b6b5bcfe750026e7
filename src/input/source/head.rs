//! A sample of the first lines of the input, from which the format, the delimiter and the columns are detected.
//!
//! The input opens with a *preamble* of blank lines and comments (lines that start with `#` or `%`), which is
//! consumed. The lines after it are copied but not consumed, so the format's reader still gets them.
//!
//! ```text
//! 1  # A network of topics     comments
//! 2  #ai bob                   comments and hashtag_lines, since "#ai" could be a vertex label
//! 3  ann bob                   lines[0], so first_line_number is 3
//! 4  # more                    lines[1], which rows() leaves out
//! ```

use anyhow::Result;

use super::lines::Lines;
use crate::input::text::{has_content, is_comment, starts_with_hashtag, starts_with_two_hashtags};

/// The most lines in the sample.
const SAMPLE_LINES: usize = 4096;

/// The size limit of the whole sample, which `Lines::peek` raises if it covers only a few long lines. Also the length
/// to which comments and the lines from `rows` are truncated.
const SAMPLE_BYTES: usize = 1 << 18;

/// The number of sampled rows that the readers of tables split into fields in order to detect the columns.
pub const SAMPLE_ROWS: usize = 500;

/// The most comments that are kept from the preamble.
const MAX_KEPT_COMMENTS: usize = 16;

/// The preamble of the input, and a copy of the lines that follow it.
#[derive(Default)]
pub struct FileHead {
    /// The comments of the preamble, each from its `#` or `%` on. If there are too many, these are the first ones and
    /// the last, which may hold the names of the columns.
    pub comments: Vec<Vec<u8>>,
    /// The first comments of the preamble that start like a hashtag, and so could be rows, as (line number, line).
    pub hashtag_lines: Vec<(usize, Vec<u8>)>,
    /// The consecutive lines after the preamble, including any blank lines and comments among them.
    pub lines: Vec<Vec<u8>>,
    /// The line number of `lines[0]`, counted from 1.
    pub first_line_number: usize,
    /// Whether `lines` reach the end of the input.
    pub is_complete: bool,
}

impl FileHead {
    /// Consumes the preamble of `lines`, and samples what follows without consuming it.
    pub fn peek(lines: &mut Lines) -> Result<Self> {
        let mut comments = Vec::new();
        let mut hashtag_lines = Vec::new();
        loop {
            let line_number = lines.number() + 1;
            let Some(line) = lines.next()? else { break };
            // A line such as `#ai,#ml` ends the preamble, though it is kept as a comment too.
            let is_row = has_content(line) || starts_with_two_hashtags(line);
            if is_comment(line) {
                comments.truncate(MAX_KEPT_COMMENTS - 1);
                comments.push(truncated(line).trim_ascii_start().to_vec());
                if !is_row && hashtag_lines.len() < MAX_KEPT_COMMENTS && starts_with_hashtag(line) {
                    hashtag_lines.push((line_number, truncated(line).to_vec()));
                }
            }
            if is_row {
                lines.unread();
                break;
            }
            lines.skip_blank_lines();
        }
        let (sample, is_complete) = lines.peek(SAMPLE_LINES, SAMPLE_BYTES)?;
        Ok(Self {
            comments,
            hashtag_lines,
            lines: sample,
            first_line_number: lines.number() + 1,
            is_complete,
        })
    }

    /// Returns the sampled lines that are neither blank nor comments, as (line number, line).
    pub fn untruncated_rows(&self) -> impl Iterator<Item = (usize, &[u8])> + Clone {
        (self.first_line_number..)
            .zip(self.lines.iter().map(Vec::as_slice))
            .filter(|(_, line)| has_content(line))
    }

    /// Returns the sampled lines that are neither blank nor comments, as (line number, line). A very long line is
    /// truncated.
    pub fn rows(&self) -> impl Iterator<Item = (usize, &[u8])> + Clone {
        self.untruncated_rows().map(|(number, line)| (number, truncated(line)))
    }
}

fn truncated(line: &[u8]) -> &[u8] {
    &line[..line.len().min(SAMPLE_BYTES)]
}
