//! Whether the guesses would go right for an edge list of our own making.

use std::path::Path;

use anyhow::Result;

use super::collector::Collector;
use super::detect;
use super::formats::edge_list;
use super::options::{Format, Options};
use super::source::{Bytes, Head, Lines, Packing, Text, Wanted, unpack};

/// Whether a `text` is taken for tab-separated `edges` without a doubt, below a header just if it `has_header`.
pub fn go_right<'a>(
    text: &[u8],
    has_header: bool,
    edges: impl Iterator<Item = [&'a str; 2]> + Clone,
) -> bool {
    let guess = |text: Text, _: Packing| -> Result<bool> {
        let (mut lines, options) = (Lines::new(text.bytes), Options::default());
        let (is_other, head) = (detect::without_lines(lines.unparsed()).is_some(), Head::peek(&mut lines)?);
        let mut collector = Collector::new(text.marked_encoding, 1);
        Ok(!is_other
            && text.marked_encoding.is_none()
            && detect::format(&head, Path::new(""), &options)? == Format::EdgeList
            && edge_list::opens_plainly(&mut lines, &head, (has_header, edges.clone()), &mut collector)?
            && collector.remarks.warnings.is_empty())
    };
    Bytes::streamed(Box::new(text)).is_ok_and(|bytes| unpack(bytes, Wanted::Only, &guess).unwrap_or(false))
}
