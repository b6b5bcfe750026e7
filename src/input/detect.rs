//! Telling the format from the start of the input. A file's extension only breaks ties.

use std::path::Path;

use anyhow::{Result, ensure};

use super::lines::Lines;
use super::text::{has_content, is_comment, starts_with_ignoring_case};
use super::{Format, Options, dimacs, foreign, matrix_market, metis, sif};

/// How much of the input its format and dialect are judged by.
const SAMPLE_LINES: usize = 4096;
const SAMPLE_BYTES: usize = 1 << 18;

/// How many of those lines are split into fields to judge the columns.
pub const SAMPLE_ROWS: usize = 500;

/// Of the comments that open a file, this many are kept: the first ones and the last.
const KEPT_COMMENTS: usize = 16;

/// The start of the input.
pub struct Head {
    /// Some of the comments before the first other line.
    pub comments: Vec<Vec<u8>>,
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
        let mut comments = Vec::new();
        while let Some(line) = lines.next()? {
            if has_content(line) {
                lines.unread();
                break;
            }
            if is_comment(line) {
                comments.truncate(KEPT_COMMENTS - 1);
                comments.push(line[..line.len().min(SAMPLE_BYTES)].trim_ascii_start().to_vec());
            }
            lines.skip_blank_lines();
        }
        let (sample, is_complete) = lines.peek(SAMPLE_LINES, SAMPLE_BYTES)?;
        Ok(Self { comments, lines: sample, first_number: lines.number() + 1, is_complete })
    }

    /// The sampled lines that have content, each with its number.
    pub fn rows(&self) -> impl Iterator<Item = (usize, &[u8])> + Clone {
        let sampled = self.lines.iter().map(|line| &line[..line.len().min(SAMPLE_BYTES)]);
        (self.first_number..).zip(sampled).filter(|(_, line)| has_content(line))
    }
}

/// The format of the input, or an error that names one we do not read.
pub fn format(head: &Head, path: Option<&Path>, options: &Options) -> Result<Format> {
    if let Some(format) = announced_format(head) {
        let name = format.name();
        ensure!(
            !options.describes_a_table(),
            "this is a {name} file, which has no columns, delimiter or header to set; leave those flags out, or add --input-format edgelist"
        );
        return Ok(format);
    }
    foreign::refuse_text(head)?;
    let name =
        path.and_then(Path::file_name).map(|name| name.to_string_lossy().to_lowercase()).unwrap_or_default();
    let extension = name.trim_end_matches(".gz").rsplit_once('.').map_or("", |(_, extension)| extension);
    Ok(match () {
        () if options.describes_a_table() => Format::EdgeList,
        () if metis::fits(head, matches!(extension, "graph" | "metis")) => Format::Metis,
        () if sif::fits(head, extension == "sif") => Format::Sif,
        () => Format::EdgeList,
    })
}

fn announced_format(head: &Head) -> Option<Format> {
    let first = head.rows().next().map_or(&[][..], |(_, line)| line.trim_ascii());
    let starts = |prefix| starts_with_ignoring_case(first, prefix);
    match () {
        () if matrix_market::banner(head).is_some() => Some(Format::MatrixMarket),
        () if starts("*vertices") || starts("*network") => Some(Format::Pajek),
        () if starts("LEDA.GRAPH") => Some(Format::Leda),
        () if dimacs::fits(head) => Some(Format::Dimacs),
        () => None,
    }
}
