//! The sink that turns one thread's graphlets of one size into lines, with the fastest formatter that applies.
//!
//! A graphlet has k *items* (vertices or edges). The search delivers graphlets in three kinds of batch:
//!
//! - a plain batch: k - 1 `chosen` items, completed by each of `lasts`;
//! - a *fan*: k - 2 `chosen` items and a few *first* items, each with its own list of last items;
//! - *pairs*: k - 2 `chosen` items, completed by pairs from one ascending list.
//!
//! A *row* of a fan or of pairs is the graphlets that share a first item, and so is itself a plain batch. Only the
//! fixed-width formatter gains from seeing several rows at once. The others get them one by one from `feed_rows`, which
//! calls `accept` for each row. A `Break` from any method means that a write has failed, and stops the search on all
//! threads.

use std::ops::ControlFlow;

use super::any_length::AnyLengthSplicer;
use super::buffer::{FLUSH_BYTES, LineBuffer};
use super::classified::ClassifiedLines;
use super::fixed_width::{FixedWidthSplicer, SPLICE_ROOM};
use super::hub_lines::{CHUNK_LINES, HubLines};
use super::match_lines::MatchLines;
use super::pair_lines::PairLines;
use super::shape_endings::{ENDING_SLOT, ShapeEndings};
use super::style::LineStyle;
use crate::enumerate::{Fan, Item, Pairs, Query, Sink, feed_rows};
use crate::output::target::Target;

/// The fewest graphlets in a fan for which [`HubLines`] is tried.
const MIN_HUB_FAN: usize = 4 * CHUNK_LINES;

/// The code that formats the lines of a batch.
enum LineFormatter<'a> {
    /// Items ascending, in short lines.
    FixedWidth(FixedWidthSplicer<'a>),
    /// Items ascending, in lines of any length. The *endings* (line ends with a shape, which is the graphlet's
    /// isomorphism class) are present if lines show their shapes.
    AnyLength(AnyLengthSplicer<'a>, Option<ShapeEndings<'a>>),
    /// Items in the order of their roles, or followed by a coloured shape.
    Classified(ClassifiedLines<'a>),
    /// Items in the order of a pattern's vertices.
    Matches(MatchLines<'a>),
}

impl<'a> LineFormatter<'a> {
    fn choose(style: LineStyle<'a>, query: Query) -> Self {
        let LineStyle { listing, tokens, shows_shapes, missing_items } = style;
        let line_end = tokens.line_end(missing_items, None);
        if !listing.patterns.is_empty() {
            return Self::Matches(MatchLines::new(tokens, line_end));
        }
        if listing.role_order || (shows_shapes && query.colored) {
            return Self::Classified(ClassifiedLines::new(style, query));
        }
        // `FixedWidthSplicer::new` takes the value out of `endings` only if it succeeds.
        let mut endings = shows_shapes.then(|| ShapeEndings::new(tokens, query, missing_items));
        if endings.as_ref().is_none_or(|endings| endings.max_length() < ENDING_SLOT)
            && let Some(splicer) = FixedWidthSplicer::new(tokens, query.k, &line_end, &mut endings)
        {
            return Self::FixedWidth(splicer);
        }
        Self::AnyLength(AnyLengthSplicer::new(tokens, line_end), endings)
    }
}

/// The sink that writes one thread's lines. Call [`LineWriter::finish`], or the last lines are lost.
pub struct LineWriter<'a> {
    formatter: LineFormatter<'a>,
    buffer: LineBuffer<'a>,
    /// The number of graphlets received.
    line_count: u64,
    /// A shortcut for pairs. Present only with the fixed-width formatter, short labels and AVX2.
    pair_lines: Option<PairLines<'a>>,
    /// A shortcut for large fans. Present under the conditions of `pair_lines`, if k is 3 and no shapes are shown.
    hub_lines: Option<HubLines<'a>>,
}

impl<'a> LineWriter<'a> {
    /// Creates a writer for the graphlets of `query`, which all have `query.k` items.
    pub fn new(style: LineStyle<'a>, query: Query, target: &'a Target) -> Self {
        let buffer = LineBuffer { target, bytes: vec![0; FLUSH_BYTES + SPLICE_ROOM], filled: 0 };
        let formatter = LineFormatter::choose(style, query);
        let mut writer = Self { formatter, buffer, line_count: 0, pair_lines: None, hub_lines: None };
        if matches!(writer.formatter, LineFormatter::FixedWidth(_)) {
            let line_end_length = style.tokens.line_end(style.missing_items, None).len();
            writer.pair_lines = PairLines::new(style.tokens, line_end_length);
            if query.k == 3 && !style.shows_shapes {
                writer.hub_lines = HubLines::new(style.tokens, line_end_length);
            }
        }
        writer
    }

    /// Flushes the buffer, and returns the number of graphlets received. The target records a failed write.
    pub fn finish(mut self) -> u64 {
        let _ = self.buffer.flush();
        self.line_count
    }
}

impl Sink for LineWriter<'_> {
    fn accept(&mut self, chosen: &[Item], lasts: &[Item]) -> ControlFlow<()> {
        self.line_count += lasts.len() as u64;
        match &mut self.formatter {
            LineFormatter::FixedWidth(splicer) => {
                // This formatter is chosen only for k ≥ 2, so `chosen` is not empty.
                let (stem, first) = chosen.split_at(chosen.len() - 1);
                splicer.write_row(stem, first[0], lasts, &mut self.buffer)
            }
            LineFormatter::Classified(lines) => lines.write(chosen, lasts, &mut self.buffer),
            LineFormatter::Matches(lines) => lines.write(chosen, lasts, &mut self.buffer),
            LineFormatter::AnyLength(splicer, endings) => {
                if let Some(endings) = endings {
                    endings.tag_batch(chosen, lasts);
                }
                splicer.write(chosen, lasts, endings.as_ref(), &mut self.buffer)
            }
        }
    }

    fn accept_fan(&mut self, chosen: &mut Vec<Item>, fan: Fan) -> ControlFlow<()> {
        let LineFormatter::FixedWidth(splicer) = &mut self.formatter else {
            return feed_rows(fan.rows(), chosen, self);
        };
        self.line_count += fan.lasts.len() as u64;
        match self.hub_lines.as_mut().filter(|_| fan.lasts.len() >= MIN_HUB_FAN) {
            // With k = 3, the only chosen item is the search's root, and each first item may be a hub.
            Some(hub_lines) => fan.rows().try_for_each(|(hub, lasts)| {
                hub_lines.write(chosen[0], hub, lasts, splicer, &mut self.buffer)
            }),
            None => splicer.write_fan(chosen, fan, &mut self.buffer),
        }
    }

    fn accept_pairs(&mut self, chosen: &mut Vec<Item>, pairs: Pairs) -> ControlFlow<()> {
        let (Some(pair_lines), LineFormatter::FixedWidth(splicer)) =
            (&mut self.pair_lines, &mut self.formatter)
        else {
            return feed_rows(pairs.rows(), chosen, self);
        };
        self.line_count += pairs.count();
        pair_lines.write(chosen, pairs, splicer, &mut self.buffer)
    }
}
