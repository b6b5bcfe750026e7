//! The text of every item, rendered once a run.
//!
//! A line is an opening, then a *token* per item, and a line end in place of the last token's final
//! byte, which is the separator.

use crate::diagnostic::RunError;
use crate::enumerate::{Item, Kind};
use crate::graph::{Graph, Vertex};
use crate::memory::{CACHED_BYTES, LOOKAHEAD, prefetch, require};
use crate::output::colors::{self, color_columns};
use crate::output::format::Format;
use crate::output::label;
use crate::run::RunContext;
use crate::shape::ColoredShape;

/// The sizes of the slots that short tokens are kept in.
pub const SLOT_SIZES: [usize; 3] = [16, 32, 64];

/// The slots start on a line of the cache, so that none lies on two.
const ALIGNMENT: usize = 64;

/// A thread fills this many slots at a time.
const SLOTS_PER_PIECE: usize = 1 << 16;

/// Every token in a slot of one size, with its length in the slot's last byte.
pub struct Slots {
    pub size: usize,
    pub longest_token: usize,
    bytes: Vec<u8>,
    start: usize,
}

impl Slots {
    pub fn bytes(&self) -> &[u8] {
        &self.bytes[self.start..]
    }
}

/// How the graphlets of one kind are written in one format.
pub struct Spelling<'a> {
    pub(super) graph: &'a Graph,
    kind: Kind,
    pub(super) format: Format,
    /// The stored vertices' labels as they are written, and where each begins.
    labels: Vec<u8>,
    starts: Vec<usize>,
    /// Unless some token is too long.
    pub(super) slots: Option<Slots>,
}

impl<'a> Spelling<'a> {
    /// Slots pay only if an item `recurs` in many lines.
    pub fn new(
        graph: &'a Graph,
        kind: Kind,
        format: Format,
        recurs: bool,
        context: RunContext,
    ) -> Result<Self, RunError> {
        let (mut labels, mut starts) = (Vec::new(), vec![0]);
        for vertex in graph.vertices() {
            label::write(graph.labels().stored(vertex as usize), format, &mut labels);
            starts.push(labels.len());
        }
        let mut spelling = Self { graph, kind, format, labels, starts, slots: None };
        if recurs {
            spelling.slots = spelling.fill_slots(context)?;
        }
        Ok(spelling)
    }

    pub(super) fn opening(&self) -> &'static [u8] {
        match (self.format, self.kind) {
            (Format::Jsonl, Kind::Vertex) => b"{\"vertices\":[",
            (Format::Jsonl, _) => b"{\"edges\":[",
            _ => b"",
        }
    }

    /// The end of a line that has `missing` items fewer than the longest. CSV needs their cells.
    pub(super) fn line_end(&self, missing: usize, shape: Option<&str>) -> Vec<u8> {
        let (end, lead, close) = match self.format {
            Format::Text => (String::new(), "\t", "\n"),
            Format::Csv => (",".repeat(missing * cells_per_item(self.kind)), ",", "\n"),
            Format::Jsonl => ("]".into(), ",\"shape\":", "}\n"),
        };
        let shape = shape.map(|shape| match self.format {
            Format::Jsonl => format!("{lead}{}", serde_json::Value::from(shape)),
            _ => format!("{lead}{shape}"),
        });
        [&end, shape.as_deref().unwrap_or_default(), close].concat().into_bytes()
    }

    /// The same for a line that shows its shape with the graph's colours.
    pub(super) fn colored_end(&self, missing: usize, motif: &ColoredShape) -> Vec<u8> {
        let mut end = self.line_end(missing, Some(&motif.shape.to_string()));
        let close = end.split_off(end.len() - 1 - usize::from(self.format == Format::Jsonl));
        let palette = &self.graph.colors().palette;
        for (column, names) in color_columns(palette).zip(motif.color_names(palette).iter().flatten()) {
            match self.format {
                Format::Text => end.push(b'\t'),
                Format::Csv => end.push(b','),
                Format::Jsonl => end.extend([",\"", column, "\":"].concat().bytes()),
            }
            colors::write(names, self.format, &mut end);
        }
        [end, close].concat()
    }

    #[inline]
    pub(super) fn write_token(&self, item: Item, out: &mut Vec<u8>) {
        if self.kind == Kind::Vertex {
            self.write_label(item, out);
        } else {
            let [u, v] = self.graph.edges()[item as usize];
            let bracket = |bracket: u8| (self.format == Format::Jsonl).then_some(bracket);
            out.extend(bracket(b'['));
            self.write_label(u, out);
            out.push(b',');
            self.write_label(v, out);
            out.extend(bracket(b']'));
        }
        out.push(if self.format == Format::Text { b' ' } else { b',' });
    }

    /// Asks for the labels of the items after the first of the `upcoming`.
    #[inline]
    pub(super) fn look_ahead(&self, mut upcoming: impl Iterator<Item = Item>) {
        let mut next = || {
            let item = upcoming.nth(LOOKAHEAD)? as usize;
            Some(if self.kind == Kind::Vertex { item } else { self.graph.edges()[item][1] as usize })
        };
        if self.labels.len() > CACHED_BYTES
            && let Some((near, far)) = next().zip(next())
        {
            prefetch(&self.starts, far);
            self.starts.get(near).inspect(|&&start| prefetch(&self.labels, start));
        }
    }

    #[inline]
    fn write_label(&self, vertex: Vertex, out: &mut Vec<u8>) {
        match self.starts.get(vertex as usize..vertex as usize + 2) {
            Some(span) => out.extend_from_slice(&self.labels[span[0]..span[1]]),
            None => label::write(&self.graph.labels().get(vertex), self.format, out),
        }
    }

    /// There are none if a token is too long, or they would take too much of the memory.
    fn fill_slots(&self, context: RunContext) -> Result<Option<Slots>, RunError> {
        let lengths: Vec<u8> =
            self.starts.windows(2).map(|span| (span[1] - span[0]).min(100) as u8).collect();
        let length = |vertex: Vertex| lengths[vertex as usize];
        let (items, longest) = match self.kind {
            Kind::Vertex => (self.graph.stored(), self.graph.vertices().max_by_key(|&vertex| length(vertex))),
            _ => {
                let longest = (0..).zip(self.graph.edges()).max_by_key(|&(_, &[u, v])| length(u) + length(v));
                (self.graph.edge_count(), longest.map(|(edge, _)| edge))
            }
        };
        let mut token = Vec::new();
        longest.inspect(|&longest| self.write_token(longest, &mut token));
        let size = SLOT_SIZES
            .into_iter()
            .find(|&size| token.len() < size && require("spelling the labels", 3 * items * size).is_ok());
        let Some(size) = size else { return Ok(None) };
        let mut bytes = vec![0; items * size + ALIGNMENT];
        let start = bytes.as_ptr().addr().wrapping_neg() % ALIGNMENT;
        let pieces = (0..)
            .step_by(SLOTS_PER_PIECE)
            .zip(bytes[start..][..items * size].chunks_mut(SLOTS_PER_PIECE * size));
        context.map(pieces, |(first, slots): (Item, _)| {
            let mut token = Vec::new();
            for (item, slot) in (first..).zip(slots.chunks_mut(size)) {
                self.look_ahead(item..items as Item);
                token.clear();
                self.write_token(item, &mut token);
                slot[..token.len()].copy_from_slice(&token);
                slot[size - 1] = token.len() as u8;
            }
        })?;
        Ok(Some(Slots { size, longest_token: token.len(), bytes, start }))
    }
}

fn cells_per_item(kind: Kind) -> usize {
    if kind == Kind::Vertex { 1 } else { 2 }
}

/// What stands above a listing whose largest size is `widest`, with some `further` columns. Only CSV has anything. The
/// columns of a pattern have its `names`.
pub fn listing_header(
    kind: Kind,
    format: Format,
    (widest, names): (usize, Option<&[String]>),
    further: &[&str],
) -> Vec<u8> {
    let letters: &[_] = if kind == Kind::Vertex { &["v"] } else { &["u", "v"] };
    let numbered =
        || (1..=widest).flat_map(|nth| letters.iter().map(move |letter| format!("{letter}{nth}"))).collect();
    let (names, mut header): (Vec<String>, _) = (names.map_or_else(numbered, <[_]>::to_vec), Vec::new());
    for name in
        names.iter().map(String::as_str).chain(further.iter().copied()).filter(|_| format == Format::Csv)
    {
        label::write(name, format, &mut header);
        header.push(b',');
    }
    header.pop();
    header.extend((format == Format::Csv).then_some(b'\n'));
    header
}
