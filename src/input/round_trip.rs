//! Checks that an edge list which this crate has written would be read back correctly without any options.
//!
//! The reader guesses the format, the delimiter and the header, and unusual labels can mislead it: a first edge
//! `source target` looks like a header, and a first edge `20 35` may look like the counts `n m`. So the writer in
//! `output/` tries its rows without a header and with several different ones, and keeps the first text that passes.

use std::path::Path;

use anyhow::Result;

use super::collector::Collector;
use super::detect;
use super::formats::edge_list;
use super::options::{Format, ReadOptions};
use super::source::{ByteWindow, FileHead, Lines, MemberChoice, Packing, SourceText, unpack};

/// Whether detection takes `text` for what it is, without a warning: an edge list with the endpoints in its first two
/// columns, split at tabs or white space, and with a header if and only if `has_header`. Any error counts as `false`.
///
/// `edges` must be the labels in the rows of `text`, in order. Only the first lines of `text` are parsed; `edges` stand
/// in for the rest if the first row could be taken for counts.
pub fn reads_back_correctly<'a>(
    text: &[u8],
    has_header: bool,
    edges: impl Iterator<Item = [&'a str; 2]> + Clone,
) -> bool {
    let check = |unpacked: SourceText, _: Packing| -> Result<bool> {
        let mut lines = Lines::new(unpacked.bytes);
        let looks_like_xml_or_json = detect::xml_or_json_format(lines.unparsed()).is_some();
        let head = FileHead::peek(&mut lines)?;
        // A first label that starts like a byte-order mark would lose those bytes.
        if looks_like_xml_or_json || unpacked.marked_encoding.is_some() {
            return Ok(false);
        }
        if detect::format(&head, Path::new(""), &ReadOptions::default())? != Format::EdgeList {
            return Ok(false);
        }
        let threads = 1;
        let mut collector = Collector::new(None, threads);
        let is_as_written =
            edge_list::is_detected_as_written(&mut lines, &head, has_header, edges.clone(), &mut collector)?;
        Ok(is_as_written && collector.remarks.warning_texts.is_empty())
    };
    // The text is unpacked like any input, because its first label could look like the signature of a binary format.
    ByteWindow::streamed(Box::new(text))
        .is_ok_and(|bytes| unpack(bytes, MemberChoice::OnlyGraph, &check).unwrap_or(false))
}
