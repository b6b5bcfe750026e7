//! The text of the items (vertices or edges) of a listing, formatted once per run and shared by all threads. An item is
//! a vertex id, or an index into `graph.edges()`.
//!
//! An item's *token* is its text followed by a one-byte separator. A line is an *opening*, one token per item, and a
//! *line end* that replaces the last token's separator:
//!
//! ```text
//! format, items    opening          tokens                    line end
//! text, vertices                    `1 `  `2 `  `4 `          `\n`
//! CSV, edges                        `1,2,`  `2,4,`            `\n`
//! JSON, vertices   `{"vertices":[`  `"1",`  `"2",`  `"4",`    `]}\n`
//! ```
//!
//! If all tokens are short, each is also stored in a *slot* of 16, 32 or 64 bytes, so that the line writers can copy it
//! with a fixed-size move:
//!
//! ```text
//! | token | zeros ... | length of the token (last byte) |
//! ```
//!
//! A *stored* vertex is one with an adjacency list. The isolated vertices that a file only declares by number are not
//! stored. They have no slot, and can occur only in graphlets of a single vertex.

use crate::diagnostic::RunError;
use crate::enumerate::{Item, Kind};
use crate::graph::{Graph, Vertex};
use crate::memory::{CACHED_BYTES, LOOKAHEAD, prefetch, require_memory};
use crate::output::colors::{self, color_columns};
use crate::output::format::Format;
use crate::output::label;
use crate::run::RunContext;
use crate::shape::ColoredShape;

/// The possible sizes of a slot, in bytes. The smallest that holds the longest token and its length is used.
const SLOT_SIZES: [usize; 3] = [16, 32, 64];

/// The slots start at a multiple of this address, so that no slot straddles two cache lines.
const CACHE_LINE: usize = 64;

/// The number of slots that a thread fills as one task.
const SLOTS_PER_TASK: usize = 1 << 16;

/// Slots are built only if this many times their size is available in memory.
const MEMORY_HEADROOM: usize = 3;

/// The search for the longest token caps label lengths at this: too long for any slot, yet two of them fit in a `u8`.
const LABEL_LENGTH_CAP: usize = 100;

/// The tokens of all items, in slots of one size.
pub struct TokenSlots {
    /// The size of a slot in bytes: one of [`SLOT_SIZES`].
    pub size: usize,
    /// The length of the longest token, which is less than `size`.
    pub longest_token: usize,
    bytes: Vec<u8>,
    /// The offset in `bytes` of the first slot, which aligns it to a cache line.
    start: usize,
}

impl TokenSlots {
    /// Returns the slots, followed by some padding. The slot of item `i` starts at `i * size`.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes[self.start..]
    }
}

/// Provides the openings, tokens and line ends for the graphlets of one kind in one format.
pub struct TokenTable<'a> {
    pub(super) graph: &'a Graph,
    kind: Kind,
    pub(super) format: Format,
    /// The formatted labels of the stored vertices, concatenated.
    labels: Vec<u8>,
    /// The label of vertex `v` is `labels[label_starts[v]..label_starts[v + 1]]`.
    label_starts: Vec<usize>,
    /// `None` if a token is too long, memory is short, or items do not recur.
    pub(super) slots: Option<TokenSlots>,
}

impl<'a> TokenTable<'a> {
    /// Formats the labels of `graph`. Builds slots only if `items_recur` in many lines, since otherwise they cost more
    /// than they save. Fails if the run is cancelled.
    pub fn new(
        graph: &'a Graph,
        kind: Kind,
        format: Format,
        items_recur: bool,
        context: RunContext,
    ) -> Result<Self, RunError> {
        let mut labels = Vec::new();
        let mut label_starts = vec![0];
        for vertex in graph.vertices() {
            label::write(graph.labels().get_stored(vertex as usize), format, &mut labels);
            label_starts.push(labels.len());
        }
        let mut table = Self { graph, kind, format, labels, label_starts, slots: None };
        if items_recur {
            table.slots = table.build_slots(context)?;
        }
        Ok(table)
    }

    /// Returns the text before the first token of a line. The formatters' fixed sizes rely on it being under 16 bytes.
    pub(super) fn opening(&self) -> &'static [u8] {
        match (self.format, self.kind) {
            (Format::Jsonl, Kind::Vertex) => b"{\"vertices\":[",
            (Format::Jsonl, _) => b"{\"edges\":[",
            _ => b"",
        }
    }

    /// Returns the text after the last item of a line: in CSV, empty cells for `missing_items` items; then the `shape`
    /// (a graph6 or digraph6 string), if given; then the newline.
    pub(super) fn line_end(&self, missing_items: usize, shape: Option<&str>) -> Vec<u8> {
        let cells_per_item = if self.kind == Kind::Vertex { 1 } else { 2 };
        let (after_items, before_shape) = match self.format {
            Format::Text => (String::new(), "\t"),
            Format::Csv => (",".repeat(missing_items * cells_per_item), ","),
            Format::Jsonl => ("]".into(), ",\"shape\":"),
        };
        let shape_cell = shape.map(|shape| match self.format {
            Format::Jsonl => format!("{before_shape}{}", serde_json::Value::from(shape)),
            _ => format!("{before_shape}{shape}"),
        });
        [&after_items, shape_cell.as_deref().unwrap_or_default(), self.terminator()].concat().into_bytes()
    }

    /// Returns the [line end](Self::line_end) that shows `colored_shape`, with a cell for each kind of colour (of
    /// vertices, of edges) that the graph has.
    pub(super) fn colored_line_end(&self, missing_items: usize, colored_shape: &ColoredShape) -> Vec<u8> {
        let mut end = self.line_end(missing_items, Some(&colored_shape.shape.to_string()));
        end.truncate(end.len() - self.terminator().len());
        let palette = &self.graph.colors().palette;
        let color_names = colored_shape.color_names(palette);
        for (column, names) in color_columns(palette).zip(color_names.iter().flatten()) {
            match self.format {
                Format::Text => end.push(b'\t'),
                Format::Csv => end.push(b','),
                Format::Jsonl => end.extend([",\"", column, "\":"].concat().bytes()),
            }
            colors::write(names, self.format, &mut end);
        }
        end.extend_from_slice(self.terminator().as_bytes());
        end
    }

    /// Returns the last bytes of every line end.
    fn terminator(&self) -> &'static str {
        if self.format == Format::Jsonl { "}\n" } else { "\n" }
    }

    /// Appends the token of `item`, including its separator, without using the slots.
    #[inline]
    pub(super) fn write_token(&self, item: Item, out: &mut Vec<u8>) {
        if self.kind == Kind::Vertex {
            self.write_label(item, out);
        } else {
            let [u, v] = self.graph.edges()[item as usize];
            if self.format == Format::Jsonl {
                out.push(b'[');
            }
            self.write_label(u, out);
            out.push(b',');
            self.write_label(v, out);
            if self.format == Format::Jsonl {
                out.push(b']');
            }
        }
        out.push(if self.format == Format::Text { b' ' } else { b',' });
    }

    /// Prefetches labels for later calls of [`Self::write_token`], if the labels do not fit in the cache. `upcoming`
    /// starts with the item that is about to be written. For an edge, only the second endpoint is prefetched.
    ///
    /// Reading a label takes two dependent loads, so this is a pipeline: it prefetches the offset of an item that is
    /// far ahead, and the text of a nearer item, whose offset an earlier call has prefetched.
    #[inline]
    pub(super) fn prefetch_labels(&self, mut upcoming: impl Iterator<Item = Item>) {
        let mut skip_ahead = || {
            let item = upcoming.nth(LOOKAHEAD)? as usize;
            Some(if self.kind == Kind::Vertex { item } else { self.graph.edges()[item][1] as usize })
        };
        if self.labels.len() > CACHED_BYTES
            && let Some((near, far)) = skip_ahead().zip(skip_ahead())
        {
            prefetch(&self.label_starts, far);
            if let Some(&start) = self.label_starts.get(near) {
                prefetch(&self.labels, start);
            }
        }
    }

    #[inline]
    fn write_label(&self, vertex: Vertex, out: &mut Vec<u8>) {
        match self.label_starts.get(vertex as usize..vertex as usize + 2) {
            Some(span) => out.extend_from_slice(&self.labels[span[0]..span[1]]),
            // The vertex is not stored.
            None => label::write(&self.graph.labels().get(vertex), self.format, out),
        }
    }

    /// Returns the length of the longest token, or some length beyond every slot size if a label is very long.
    fn longest_token_length(&self) -> usize {
        let lengths: Vec<u8> = self
            .label_starts
            .windows(2)
            .map(|span| (span[1] - span[0]).min(LABEL_LENGTH_CAP) as u8)
            .collect();
        let length = |vertex: Vertex| lengths[vertex as usize];
        let longest_item = match self.kind {
            Kind::Vertex => self.graph.vertices().max_by_key(|&vertex| length(vertex)),
            _ => (0..)
                .zip(self.graph.edges())
                .max_by_key(|&(_, &[u, v])| length(u) + length(v))
                .map(|(edge, _)| edge),
        };
        let mut token = Vec::new();
        if let Some(item) = longest_item {
            self.write_token(item, &mut token);
        }
        token.len()
    }

    /// Fills the slots in parallel. Returns `None` if a token is too long, or the slots would take too much memory.
    fn build_slots(&self, context: RunContext) -> Result<Option<TokenSlots>, RunError> {
        let item_count =
            if self.kind == Kind::Vertex { self.graph.stored_count() } else { self.graph.edge_count() };
        let longest_token = self.longest_token_length();
        let size = SLOT_SIZES.into_iter().find(|&size| {
            longest_token < size
                && require_memory("spelling the labels", MEMORY_HEADROOM * item_count * size).is_ok()
        });
        let Some(size) = size else { return Ok(None) };
        let mut bytes = vec![0; item_count * size + CACHE_LINE];
        let start = bytes.as_ptr().addr().wrapping_neg() % CACHE_LINE;
        let tasks = (0..)
            .step_by(SLOTS_PER_TASK)
            .zip(bytes[start..][..item_count * size].chunks_mut(SLOTS_PER_TASK * size));
        context.parallel_map(tasks, |(first_item, slots): (Item, _)| {
            let mut token = Vec::new();
            for (item, slot) in (first_item..).zip(slots.chunks_mut(size)) {
                self.prefetch_labels(item..item_count as Item);
                token.clear();
                self.write_token(item, &mut token);
                slot[..token.len()].copy_from_slice(&token);
                slot[size - 1] = token.len() as u8;
            }
        })?;
        Ok(Some(TokenSlots { size, longest_token, bytes, start }))
    }
}
