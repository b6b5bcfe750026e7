//! A sample of the first lines, by which the format and its dialect are judged.

use anyhow::Result;

use super::lines::Lines;
use crate::input::text::{has_content, is_comment, is_tag, is_tag_pair};

/// How much of the input its format and dialect are judged by.
const SAMPLE_LINES: usize = 4096;
const SAMPLE_BYTES: usize = 1 << 18;

/// How many of those lines are split into fields to judge the columns.
pub const SAMPLE_ROWS: usize = 500;

/// Of the comments that open a file, this many are kept: the first ones and the last.
const KEPT_COMMENTS: usize = 16;

/// The start of the input.
#[derive(Default)]
pub struct Head {
    /// Some of the comments before the first other line.
    pub comments: Vec<Vec<u8>>,
    /// The first of them that could be rows, each with its number.
    pub tagged: Vec<(usize, Vec<u8>)>,
    /// The lines from that one on.
    pub lines: Vec<Vec<u8>>,
    /// The number of the first of them.
    pub first_number: usize,
    /// Whether they reach the end of the input.
    pub is_complete: bool,
}

impl Head {
    /// Consumes the blank lines and comments that open the input, and samples what follows.
    pub fn peek(lines: &mut Lines) -> Result<Self> {
        let (mut comments, mut tagged) = (Vec::new(), Vec::new());
        while let (number, Some(line)) = (lines.number() + 1, lines.next()?) {
            let is_row = has_content(line) || is_tag_pair(line);
            if is_comment(line) {
                comments.truncate(KEPT_COMMENTS - 1);
                comments.push(line[..line.len().min(SAMPLE_BYTES)].trim_ascii_start().to_vec());
                if tagged.len() < KEPT_COMMENTS && is_tag(line) {
                    tagged.push((number, line[..line.len().min(SAMPLE_BYTES)].to_vec()));
                }
            }
            if is_row {
                tagged.pop_if(|(line, _)| *line == number);
                lines.unread();
                break;
            }
            lines.skip_blank_lines();
        }
        let (sample, is_complete) = lines.peek(SAMPLE_LINES, SAMPLE_BYTES)?;
        Ok(Self { comments, tagged, lines: sample, first_number: lines.number() + 1, is_complete })
    }

    /// The sampled lines that have content, each with its number, however long.
    pub fn whole_rows(&self) -> impl Iterator<Item = (usize, &[u8])> + Clone {
        (self.first_number..).zip(self.lines.iter().map(Vec::as_slice)).filter(|(_, line)| has_content(line))
    }

    /// The same, with a very long line cut short.
    pub fn rows(&self) -> impl Iterator<Item = (usize, &[u8])> + Clone {
        self.whole_rows().map(|(number, line)| (number, &line[..line.len().min(SAMPLE_BYTES)]))
    }
}
