//! Detects and reads the three XML graph formats: GraphML, GEXF and XGMML.
//!
//! All three write `<node id="a">` and `<edge source="a" target="b">`. They differ in their root element (`graphml`,
//! `gexf`, `graph`), and in how they write attributes and directions.
//!
//! This file runs a streaming XML parser and passes its events to an [`XmlGraphReader`], which interprets them. Nothing
//! is fetched, and no entity is expanded but XML's five predefined ones and numeric character references. The input
//! must have been converted to UTF-8.

mod declarations;
mod document;
mod element;
mod tag;

use std::cell::Cell;

use anyhow::Result;
use quick_xml::escape::unescape;
use quick_xml::events::Event;

use crate::input::collector::Collector;
use crate::input::options::Format;
use crate::input::source::{Lines, MAX_LINE_BYTES, QuotaReader};
use document::XmlGraphReader;
use tag::{format_of_root, syntax_error};

/// Detection looks for the root element within this many bytes.
const SEARCHED_BYTES: usize = 1 << 18;

/// Returns the format of a file that opens with the bytes `start`, if it is XML with one of the three root elements.
pub fn detect_format(start: &[u8]) -> Option<Format> {
    let start = start.strip_prefix("\u{feff}".as_bytes()).unwrap_or(start);
    let start = start[..start.len().min(SEARCHED_BYTES)].trim_ascii_start();
    if !start.starts_with(b"<") {
        return None;
    }
    let mut parser = quick_xml::Reader::from_reader(start);
    loop {
        match parser.read_event().ok()? {
            Event::Start(root) | Event::Empty(root) => return format_of_root(root.local_name().as_ref()),
            Event::Eof => return None,
            _ => {}
        }
    }
}

/// Reads a document with exactly one graph into `collector`. `format` must be GraphML, GEXF or XGMML.
///
/// `lines` is consumed as a byte stream, but still counts lines for error messages.
pub fn read(lines: &mut Lines, format: Format, collector: &mut Collector) -> Result<()> {
    debug_assert!(matches!(format, Format::GraphMl | Format::Gexf | Format::Xgmml));
    // The parser buffers each event whole. To bound its memory, the input fails once an event has used up this budget.
    // `QuotaReader` deducts what is read, and the loop refills the budget. `complaint` must agree with
    // `MAX_LINE_BYTES`.
    let bytes_left = Cell::new(0);
    let complaint = "a tag or text is longer than the limit of 64 MiB";
    let mut parser = quick_xml::Reader::from_reader(QuotaReader {
        reader: lines,
        quota: &bytes_left,
        error_text: complaint,
    });
    // `<node/>` then gives a start event and an end event.
    parser.config_mut().expand_empty_elements = true;
    let mut reader = XmlGraphReader::new(format, collector);
    let mut buffer = Vec::new();
    loop {
        buffer.clear();
        bytes_left.set(MAX_LINE_BYTES as u64);
        match parser.read_event_into(&mut buffer).map_err(syntax_error)? {
            Event::Start(tag) => reader.start_element(&tag)?,
            Event::End(_) => reader.end_element()?,
            Event::Text(text) => reader.add_text(|| Ok(text.xml10_content()))?,
            Event::CData(text) => reader.add_text(|| Ok(text.xml10_content()))?,
            Event::GeneralRef(entity) => {
                let reference = format!("&{};", entity.xml10_content());
                reader.add_text(|| unescape(&reference).map_err(syntax_error))?;
            }
            Event::Eof => break,
            _ => {}
        }
    }
    reader.finish()
}
