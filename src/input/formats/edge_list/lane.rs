//! The fast lane for plain rows: printable ASCII, as wide as the first row, and without quotes, comments
//! or empty cells. It reads them in bulk and on all threads, and leaves any other line to the general
//! reader.

use std::ops::Range;

use anyhow::Result;
use wide::i8x16;

use super::integers;
use super::layout::Layout;
use super::watch::{Runs, character};
use crate::graph::{Batch, Builder};
use crate::input::collector::{Collector, MAX_LABEL};
use crate::input::fields::Delimiter;
use crate::input::table::row::Row;
use crate::input::values::Values;

/// The bytes of a piece: few while one thread reads and the next line may be odd, many for threads to share.
const SMALL_PIECE: usize = 1 << 16;
const LARGE_PIECE: usize = 1 << 19;
const MAX_PIECES: usize = 128;

/// What a plain row looks like.
struct Form {
    delimiter: Delimiter,
    /// What may stand between the numbers of a row that has just two.
    separators: Option<[u8; 2]>,
    columns: [usize; 2],
    /// The columns of the values that are wanted.
    values: Vec<usize>,
    width: usize,
    /// The header's name for the first end.
    name: Option<Vec<u8>>,
}

#[derive(Default)]
struct Piece {
    batch: Batch,
    runs: Runs,
    /// Where its plain rows end.
    end: usize,
}

pub struct Lane {
    form: Form,
    pieces: Vec<Piece>,
}

impl Lane {
    /// A lane for rows like `model`, whose ends are in `columns`.
    pub fn new(layout: &Layout, columns: [usize; 2], values: Vec<usize>, model: &Row) -> Option<Self> {
        let (width, delimiter) = (model.fields.len(), layout.delimiter);
        let separators =
            layout.plain_separators().filter(|_| columns == [0, 1] && width == 2 && values.is_empty());
        let name = layout
            .header_line
            .and(layout.name(layout.columns[0]))
            .filter(|_| columns == layout.columns)
            .map(<[u8]>::to_vec);
        let is_full = model.fields.filled().count() == width
            && columns.iter().chain(&values).all(|&column| column < width);
        is_full.then(|| Self {
            form: Form { delimiter, separators, columns, values, width, name },
            pieces: Vec::new(),
        })
    }

    /// Reads the plain rows at the start of `text`, and returns their bytes and what they were like.
    pub fn read(&mut self, text: &[u8], collector: &mut Collector) -> Result<(usize, Runs)> {
        let Collector { builder, values, .. } = collector;
        let (mut at, mut runs) = (0, Runs::default());
        loop {
            let is_shared = builder.context.threads > 1 && at >= LARGE_PIECE;
            let (size, count) = if is_shared {
                (LARGE_PIECE, MAX_PIECES.min(at / LARGE_PIECE + 1))
            } else {
                (SMALL_PIECE, 1)
            };
            let after = |start: usize| {
                Some(start..start + 1 + memchr::memrchr(b'\n', &text[start..text.len().min(start + size)])?)
            };
            let spans: Vec<Range<usize>> =
                std::iter::successors(after(at), |span| after(span.end)).take(count).collect();
            self.pieces.resize_with(spans.len().max(self.pieces.len()), Piece::default);
            builder.context.map(self.pieces.iter_mut().zip(&spans), |(piece, span)| {
                self.form.read(text, span.clone(), piece, builder, values);
                if is_shared {
                    piece.batch.look_up(text, &builder.names);
                }
            })?;
            for (piece, span) in self.pieces.iter_mut().zip(&spans) {
                builder.edges(&mut piece.batch, text)?;
                runs.append(&piece.runs);
                at = piece.end;
                if at < span.end {
                    return Ok((at, runs));
                }
            }
            if spans.is_empty() {
                return Ok((at, runs));
            }
        }
    }
}

impl Form {
    fn read(&self, text: &[u8], span: Range<usize>, piece: &mut Piece, builder: &Builder, values: &Values) {
        piece.batch.clear();
        (piece.runs, piece.end) = (Runs::default(), span.start);
        if let Some(separators) = self.separators {
            let (rows, end) = integers::read(text, span.clone(), separators, &mut piece.batch);
            piece.runs.push(0, rows);
            piece.end = end;
        }
        match self.values.is_empty() {
            true => self.read_any::<false>(&text[..span.end], piece, builder, values),
            false => self.read_any::<true>(&text[..span.end], piece, builder, values),
        }
    }

    /// Goes from one byte that is no part of a plain field to the next.
    fn read_any<const MARKS: bool>(
        &self,
        text: &[u8],
        piece: &mut Piece,
        builder: &Builder,
        values: &Values,
    ) {
        let (is_spaced, delimiter) = match self.delimiter {
            Delimiter::WhiteSpace => (true, b' '),
            Delimiter::Byte(byte) => (false, byte),
        };
        let (mut start, mut column, mut ends) = (piece.end, 0, [0..0, 0..0]);
        let mut cells: Vec<&[u8]> = vec![b""; if MARKS { self.width } else { 0 }];
        for block in (piece.end..text.len()).step_by(64) {
            let mut stops = stops(&text[block..], delimiter, is_spaced);
            while stops != 0 {
                let at = block + stops.trailing_zeros() as usize;
                stops &= stops - 1;
                let byte = text[at];
                let is_last = byte == b'\n' || (byte == b'\r' && text.get(at + 1) == Some(&b'\n'));
                if at < start {
                    continue;
                } else if !(is_last || byte == delimiter || (is_spaced && byte == b'\t')) {
                    return;
                } else if at > start {
                    for (end, &wanted) in ends.iter_mut().zip(&self.columns) {
                        *end = if column == wanted { start..at } else { end.clone() };
                    }
                    cells
                        .get_mut(column)
                        .filter(|_| MARKS)
                        .into_iter()
                        .for_each(|cell| *cell = &text[start..at]);
                    column += 1;
                    if !is_spaced && (text[start] == b' ' || text[at - 1] == b' ') {
                        return;
                    }
                } else if !is_spaced {
                    return;
                }
                start = at + 1 + usize::from(byte == b'\r');
                if is_last {
                    let is_header = || self.name.as_deref() == Some(&text[ends[0].clone()]);
                    if std::mem::take(&mut column) != self.width || at - piece.end > MAX_LABEL || is_header()
                    {
                        return;
                    }
                    if MARKS {
                        let Some(mark) = values.plain_mark(|slot| cells[self.values[slot]]) else { return };
                        piece.batch.marks.push(mark);
                    }
                    piece.runs.push(character(&text[ends[1].clone()]), 1);
                    piece.batch.edge(text, ends.clone(), &builder.names);
                    piece.end = start;
                }
            }
        }
    }
}

/// A bit for each of the first 64 bytes that ends a field, or that a plain row cannot have.
#[inline(always)]
fn stops(text: &[u8], delimiter: u8, is_spaced: bool) -> u64 {
    let mut padded = [b'a' + u8::from(delimiter == b'a'); 64];
    let block = text.first_chunk::<64>().unwrap_or_else(|| {
        padded[..text.len()].copy_from_slice(text);
        &padded
    });
    let splat = |byte: u8| i8x16::splat(byte as i8);
    (0..).step_by(16).zip(block.as_chunks::<16>().0).fold(0, |stops, (place, &bytes)| {
        // What is beyond ASCII counts as negative.
        let bytes: i8x16 = bytemuck::cast(bytes);
        let odd = [b'"', b'#', b'%', b'{', delimiter]
            .into_iter()
            .fold(bytes.simd_lt(splat(b' ' + u8::from(is_spaced))), |odd, byte| {
                odd | bytes.simd_eq(splat(byte))
            });
        stops | u64::from(odd.to_bitmask() as u16) << place
    })
}
