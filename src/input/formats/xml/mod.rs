//! GraphML, GEXF and XGMML: elements `node` with an `id`, and `edge` with a `source` and a `target`.
//!
//! The parser streams. It fetches nothing, and knows no entity but XML's five and the numbered ones.
//! Graphs that are nested in vertices or edges, as groups are, count as parts of the whole.

mod document;
mod keys;
mod tag;

use std::cell::Cell;

use anyhow::Result;
use quick_xml::escape::unescape;
use quick_xml::events::Event;

use crate::input::collector::Collector;
use crate::input::options::Format;
use crate::input::source::{Lines, MAX_LINE, Rationed};
use document::Document;
use tag::{format_of, malformed};

/// The format that the root element names, if the input starts with one of ours.
pub fn dialect(start: &[u8]) -> Option<Format> {
    let start = start.strip_prefix("\u{feff}".as_bytes()).unwrap_or(start);
    let start = start[..start.len().min(1 << 18)].trim_ascii_start();
    let mut reader = quick_xml::Reader::from_reader(start.starts_with(b"<").then_some(start)?);
    loop {
        match reader.read_event().ok()? {
            Event::Start(root) | Event::Empty(root) => return format_of(root.local_name().as_ref()),
            Event::Eof => return None,
            _ => {}
        }
    }
}

pub fn read(lines: &mut Lines, format: Format, collector: &mut Collector) -> Result<()> {
    let left = Cell::new(0);
    let complaint = "a tag or text is longer than the limit of 64 MiB";
    let mut reader = quick_xml::Reader::from_reader(Rationed { reader: lines, left: &left, complaint });
    reader.config_mut().expand_empty_elements = true;
    let mut document = Document::new(format, collector);
    let mut buffer = Vec::new();
    loop {
        buffer.clear();
        left.set(MAX_LINE as u64);
        match reader.read_event_into(&mut buffer).map_err(malformed)? {
            Event::Start(tag) => document.start(&tag)?,
            Event::End(_) => document.end()?,
            Event::Text(text) => document.add_text(|| Ok(text.xml10_content()))?,
            Event::CData(text) => document.add_text(|| Ok(text.xml10_content()))?,
            Event::GeneralRef(entity) => {
                let written = format!("&{};", entity.xml10_content());
                document.add_text(|| unescape(&written).map_err(malformed))?;
            }
            Event::Eof => break,
            _ => {}
        }
    }
    document.finish()
}
