//! Parses the *simple* rows of an edge list in bulk, with SIMD and on all threads.
//!
//! A row is simple if it has the expected number of fields and at most [`MAX_LABEL_BYTES`], ends in LF or CRLF, and
//! needs none of the general parser's rules: it has no non-ASCII bytes, no control characters below the space, none of
//! `"`, `#`, `%` and `{`, no empty or padded field, and is not a repeated header. [`FastPath::read`] stops at the first
//! other line. `row_reader.rs` parses that line and calls again, so stopping is always safe, and no error about a row
//! is raised here.
//!
//! The text is cut into *chunks* of whole lines, and read in rounds:
//!
//! 1. Each chunk of the round is parsed into its own batch of edges, in parallel. The graph builder is only read.
//! 2. The batches are appended to the builder in file order, which interns their new labels.
//! 3. If a chunk stopped early, the chunks after it are discarded.
//!
//! A round covers one chunk, or about as much text as this call has already accepted, which bounds the discarded work.
//!
//! If an option refers to edge attributes, each edge also gets an *edge code*: an integer that encodes its colours and
//! whether `--where` drops it. A row whose code would change shared state, such as a new colour, is not simple.

use std::ops::Range;

use anyhow::Result;
use wide::i8x16;

use super::integer_rows;
use super::label_kind::{LabelKind, LabelKindCounts};
use super::layout::EdgeListLayout;
use crate::graph::{EdgeBatch, GraphBuilder};
use crate::input::attributes::AttributeEvaluator;
use crate::input::collector::{Collector, MAX_LABEL_BYTES};
use crate::input::fields::Delimiter;
use crate::input::table::row::Row;

/// The size of a chunk on one thread. Every call starts like this, since the next line may well not be simple.
const SERIAL_CHUNK_BYTES: usize = 1 << 16;

/// The size of a chunk on several threads, which start once a call has accepted this many bytes.
const PARALLEL_CHUNK_BYTES: usize = 1 << 19;

const MAX_CHUNKS_PER_ROUND: usize = 128;

/// The number of bytes that are scanned at once: one for each bit of a `u64`.
const BLOCK_BYTES: usize = 64;

/// The number of bytes in a SIMD vector.
const VECTOR_BYTES: usize = 16;

/// The bulk parser for one pair of endpoint columns.
pub struct FastPath {
    row_format: SimpleRowFormat,
    /// One buffer for each chunk of a round, reused from round to round.
    chunks: Vec<ParsedChunk>,
}

/// What one call of [`FastPath::read`] has consumed.
pub struct ParsedRows {
    /// The length of the accepted rows, including their line ends.
    pub bytes: usize,
    /// The number of accepted rows, and the kinds of their second endpoints.
    pub label_kinds: LabelKindCounts,
}

/// What a simple row of this file looks like.
struct SimpleRowFormat {
    delimiter: Delimiter,
    /// If a row is nothing but its two endpoints, the bytes that may separate them. This enables a still faster parser
    /// for pairs of integers.
    integer_separators: Option<[u8; 2]>,
    endpoint_columns: [usize; 2],
    /// The column of each edge attribute that an option refers to, indexed by the `slot` that `try_edge_code` asks for.
    attribute_columns: Vec<usize>,
    field_count: usize,
    /// The header's name for the first endpoint. A row with this label there may be a repeated header.
    first_heading: Option<Vec<u8>>,
}

/// The result of parsing one chunk.
#[derive(Default)]
struct ParsedChunk {
    edges: EdgeBatch,
    label_kinds: LabelKindCounts,
    /// The offset in the whole text just after the last accepted row.
    end: usize,
}

impl FastPath {
    /// Creates a parser for rows with as many fields as `typical_row`. Returns `None` if that row has an empty field or
    /// lacks one of the columns, since few rows would then be simple. `attribute_columns[i]` must be the column of
    /// requested edge attribute `i`, as `AttributeColumns::fixed_columns` gives them.
    pub fn new(
        layout: &EdgeListLayout,
        endpoint_columns: [usize; 2],
        attribute_columns: Vec<usize>,
        typical_row: &Row,
    ) -> Option<Self> {
        let field_count = typical_row.fields.len();
        let has_all_fields = typical_row.fields.non_empty().count() == field_count
            && endpoint_columns.iter().chain(&attribute_columns).all(|&column| column < field_count);
        if !has_all_fields {
            return None;
        }
        let has_only_endpoints =
            endpoint_columns == [0, 1] && field_count == 2 && attribute_columns.is_empty();
        // A parser for other columns than the layout's only gets text that the main parser has accepted.
        let checks_for_header = layout.header_line.is_some() && endpoint_columns == layout.columns;
        let first_heading = if checks_for_header { layout.headings.get(layout.columns[0]) } else { None };
        let row_format = SimpleRowFormat {
            delimiter: layout.delimiter,
            integer_separators: if has_only_endpoints { layout.integer_separators() } else { None },
            endpoint_columns,
            attribute_columns,
            field_count,
            first_heading: first_heading.map(<[u8]>::to_vec),
        };
        Some(Self { row_format, chunks: Vec::new() })
    }

    /// Adds the edges of the simple rows at the start of `text` to `collector`. `text` must start at the beginning of a
    /// line, and may end in the middle of one.
    pub fn read(&mut self, text: &[u8], collector: &mut Collector) -> Result<ParsedRows> {
        let builder = &mut collector.builder;
        let attributes = &collector.values;
        let mut parsed = ParsedRows { bytes: 0, label_kinds: LabelKindCounts::default() };
        loop {
            let is_parallel = builder.context.threads > 1 && parsed.bytes >= PARALLEL_CHUNK_BYTES;
            let (chunk_bytes, chunk_count) = if is_parallel {
                (PARALLEL_CHUNK_BYTES, MAX_CHUNKS_PER_ROUND.min(parsed.bytes / PARALLEL_CHUNK_BYTES + 1))
            } else {
                (SERIAL_CHUNK_BYTES, 1)
            };
            let chunk_from = |start: usize| whole_lines(text, start, chunk_bytes);
            let spans: Vec<Range<usize>> =
                std::iter::successors(chunk_from(parsed.bytes), |span| chunk_from(span.end))
                    .take(chunk_count)
                    .collect();

            self.chunks.resize_with(spans.len().max(self.chunks.len()), ParsedChunk::default);
            builder.context.parallel_map(self.chunks.iter_mut().zip(&spans), |(chunk, span)| {
                self.row_format.parse_chunk(text, span.clone(), chunk, builder, attributes);
                if is_parallel {
                    // Resolve the labels that are already known here, to shorten the serial step below.
                    chunk.edges.resolve_known_names(text, &builder.name_table);
                }
            })?;

            for (chunk, span) in self.chunks.iter_mut().zip(&spans) {
                builder.add_batch(&mut chunk.edges, text)?;
                parsed.label_kinds.append(&chunk.label_kinds);
                parsed.bytes = chunk.end;
                if chunk.end < span.end {
                    return Ok(parsed);
                }
            }
            if spans.is_empty() {
                return Ok(parsed);
            }
        }
    }
}

/// Returns the range of the whole lines in the first `max_bytes` of `text[start..]`, or `None` if no line ends there.
#[inline(always)]
fn whole_lines(text: &[u8], start: usize, max_bytes: usize) -> Option<Range<usize>> {
    let last_line_feed = memchr::memrchr(b'\n', &text[start..text.len().min(start + max_bytes)])?;
    Some(start..start + last_line_feed + 1)
}

impl SimpleRowFormat {
    /// Resets `chunk`, and fills it with the simple rows at the start of `text[span]`.
    fn parse_chunk(
        &self,
        text: &[u8],
        span: Range<usize>,
        chunk: &mut ParsedChunk,
        builder: &GraphBuilder,
        attributes: &AttributeEvaluator,
    ) {
        chunk.edges.clear();
        chunk.label_kinds = LabelKindCounts::default();
        chunk.end = span.start;
        // The integer parser takes whole rows only, and may stop at any row. `parse_rows` continues from there.
        if let Some(separators) = self.integer_separators {
            let (rows, end) = integer_rows::parse(text, span.clone(), separators, &mut chunk.edges);
            chunk.label_kinds.add(LabelKind::Integer, rows);
            chunk.end = end;
        }
        if self.attribute_columns.is_empty() {
            self.parse_rows::<false>(&text[..span.end], chunk, builder, attributes);
        } else {
            self.parse_rows::<true>(&text[..span.end], chunk, builder, attributes);
        }
    }

    /// Appends the simple rows from offset `chunk.end` of `text` to `chunk`, and advances `chunk.end` past each.
    ///
    /// The loop visits only the special bytes (see [`special_bytes`]). Each either ends a field, or shows that the row
    /// is not simple. `chunk` is changed only at the end of a row, so returning in the middle of one is safe.
    fn parse_rows<const HAS_ATTRIBUTES: bool>(
        &self,
        text: &[u8],
        chunk: &mut ParsedChunk,
        builder: &GraphBuilder,
        attributes: &AttributeEvaluator,
    ) {
        let (splits_at_white_space, delimiter) = match self.delimiter {
            Delimiter::WhiteSpace => (true, b' '),
            Delimiter::Byte(byte) => (false, byte),
        };
        let mut field_start = chunk.end;
        let mut column = 0;
        // The ranges of the current row's endpoints in `text` and, if there are attributes, all of its fields.
        let mut endpoints = [0..0, 0..0];
        let mut fields: Vec<&[u8]> = vec![b""; if HAS_ATTRIBUTES { self.field_count } else { 0 }];

        for block_start in (chunk.end..text.len()).step_by(BLOCK_BYTES) {
            let mut unvisited = special_bytes(&text[block_start..], delimiter, splits_at_white_space);
            while unvisited != 0 {
                let position = block_start + unvisited.trailing_zeros() as usize;
                unvisited &= unvisited - 1;
                let byte = text[position];
                let ends_row = byte == b'\n' || (byte == b'\r' && text.get(position + 1) == Some(&b'\n'));
                if position < field_start {
                    // The LF of a CRLF, whose CR has ended the row.
                    continue;
                } else if !(ends_row || byte == delimiter || (splits_at_white_space && byte == b'\t')) {
                    // A byte that a simple row cannot have.
                    return;
                } else if position > field_start {
                    // A field ends here. The ranges are assigned unconditionally, so that no branch is needed.
                    for (range, &endpoint_column) in endpoints.iter_mut().zip(&self.endpoint_columns) {
                        *range =
                            if column == endpoint_column { field_start..position } else { range.clone() };
                    }
                    if HAS_ATTRIBUTES && let Some(field) = fields.get_mut(column) {
                        *field = &text[field_start..position];
                    }
                    column += 1;
                    if !splits_at_white_space && (text[field_start] == b' ' || text[position - 1] == b' ') {
                        // The field needs trimming.
                        return;
                    }
                } else if !splits_at_white_space {
                    // An empty field. With white space as the delimiter, it is just a run of blanks.
                    return;
                }
                field_start = position + 1 + usize::from(byte == b'\r');

                if ends_row {
                    // If the whole row is within the limit for a label, so are its endpoints.
                    if column != self.field_count
                        || position - chunk.end > MAX_LABEL_BYTES
                        || self.first_heading.as_deref() == Some(&text[endpoints[0].clone()])
                    {
                        return;
                    }
                    column = 0;
                    if HAS_ATTRIBUTES {
                        let Some(edge_code) =
                            attributes.try_edge_code(|slot| fields[self.attribute_columns[slot]])
                        else {
                            return;
                        };
                        chunk.edges.edge_codes.push(edge_code);
                    }
                    chunk.label_kinds.add(LabelKind::classify(&text[endpoints[1].clone()]), 1);
                    // Labels must be valid UTF-8, which ASCII is. Names are only hashed here, and `add_batch` interns
                    // them.
                    chunk.edges.push_edge(text, endpoints.clone(), &builder.name_table);
                    chunk.end = field_start;
                }
            }
        }
    }
}

/// Returns a bit mask in which bit `i` is set if `text[i]` is special, for the first [`BLOCK_BYTES`] of `text`.
///
/// The special bytes are the delimiter, the control characters below the space (with tab, CR and LF), non-ASCII bytes,
/// `"`, `#`, `%` and `{`. The space is special if `splits_at_white_space`.
#[inline(always)]
fn special_bytes(text: &[u8], delimiter: u8, splits_at_white_space: bool) -> u64 {
    // A short last block is padded with a letter that is not the delimiter.
    let mut padded = [b'a' + u8::from(delimiter == b'a'); BLOCK_BYTES];
    let block = text.first_chunk::<BLOCK_BYTES>().unwrap_or_else(|| {
        padded[..text.len()].copy_from_slice(text);
        &padded
    });
    let splat = |byte: u8| i8x16::splat(byte as i8);
    let vectors = block.as_chunks::<VECTOR_BYTES>().0;
    (0..).step_by(VECTOR_BYTES).zip(vectors).fold(0, |mask, (offset, &bytes)| {
        let bytes: i8x16 = bytemuck::cast(bytes);
        // As signed numbers, non-ASCII bytes are negative, so one comparison finds them and the control characters.
        let is_out_of_range = bytes.simd_lt(splat(b' ' + u8::from(splits_at_white_space)));
        let is_special = [b'"', b'#', b'%', b'{', delimiter]
            .into_iter()
            .fold(is_out_of_range, |is_special, byte| is_special | bytes.simd_eq(splat(byte)));
        mask | u64::from(is_special.to_bitmask() as u16) << offset
    })
}
