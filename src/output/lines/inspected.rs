//! Lines that depend on how each graphlet lies on its shape: by their colours, or by the order of their vertices.

use std::ops::ControlFlow::{self, Continue};

use super::block::{BLOCK, Block};
use super::spelling::Spelling;
use crate::api::Listing;
use crate::enumerate::{Item, Query};
use crate::shape::{Classifier, Placement};
use crate::tagging::{Arrangement, Inspector};

/// An end of up to this many bytes is copied in one go.
const SHORT_END: usize = 16;

/// The order of a line's items unless they ascend, and what follows them.
struct Line {
    order: Option<Arrangement>,
    short_end: [u8; SHORT_END],
    end: Box<[u8]>,
}

/// How lines are made.
#[derive(Clone, Copy)]
pub struct Style<'a> {
    pub listing: &'a Listing<'a>,
    pub spelling: &'a Spelling<'a>,
    pub shows_shapes: bool,
    /// How many items a line has fewer than the longest.
    pub missing: usize,
}

pub struct Inspected<'a> {
    style: Style<'a>,
    inspector: Inspector<'a, Line>,
}

impl Style<'_> {
    fn line(&self, placed: &Placement, classifier: &mut Classifier) -> Line {
        let Self { listing, spelling, shows_shapes, missing } = *self;
        let end = if shows_shapes {
            spelling.colored_end(missing, &placed.motif)
        } else {
            spelling.line_end(missing, None)
        };
        let order = listing.role_order.then(|| listing.arrangement(placed, classifier));
        Line {
            order,
            short_end: std::array::from_fn(|nth| end.get(nth).copied().unwrap_or(0)),
            end: end.into(),
        }
    }
}

impl<'a> Inspected<'a> {
    pub fn new(style: Style<'a>, query: Query) -> Self {
        Self { style, inspector: Inspector::new(style.spelling.graph, query) }
    }

    pub fn write(&mut self, chosen: &[Item], lasts: &[Item], block: &mut Block) -> ControlFlow<()> {
        let (Self { style, inspector }, count, mut given) = (self, chosen.len() + 1, [0; 16]);
        inspector.follow(chosen);
        given[..count - 1].copy_from_slice(chosen);
        if !style.listing.role_order {
            given[..count - 1].sort_unstable();
        }
        // A single item may be a vertex that is not stored, and so has no slot.
        let slots = style.spelling.slots.as_ref().filter(|slots| slots.size == 16 && !chosen.is_empty());
        let (slots, opening) =
            (slots.map(|slots| slots.bytes().as_chunks::<16>().0), style.spelling.opening());
        for &last in lasts {
            let line = inspector.inspect(last, |placed, classifier| style.line(placed, classifier));
            given[count - 1] = last;
            let items = line
                .order
                .as_ref()
                .map_or_else(|| with_last_sorted(given, count), |order| order.of(&given, count));
            let items = items[..count].iter().copied();
            match slots
                .zip(block.bytes[block.filled..].first_chunk_mut::<512>())
                .filter(|_| line.end.len() <= SHORT_END)
            {
                Some((slots, out)) => {
                    if !opening.is_empty() {
                        out[..opening.len()].copy_from_slice(opening);
                    }
                    let length = items.map(|item| &slots[item as usize]).fold(opening.len(), |at, slot| {
                        out[at % 256..][..16].copy_from_slice(slot);
                        at + usize::from(slot[15])
                    });
                    out[(length - 1) % 256..][..SHORT_END].copy_from_slice(&line.short_end);
                    block.filled += length - 1 + line.end.len();
                }
                None => {
                    block.bytes.truncate(block.filled);
                    block.bytes.extend_from_slice(opening);
                    items.for_each(|item| style.spelling.write_token(item, &mut block.bytes));
                    block.bytes.pop();
                    block.bytes.extend_from_slice(&line.end);
                    block.filled = block.bytes.len();
                }
            }
            if block.filled >= BLOCK {
                block.flush()?;
            }
        }
        Continue(())
    }
}

/// Moves the last of `count` items to its place among the others, which ascend.
#[inline(always)]
fn with_last_sorted(mut items: [Item; 16], count: usize) -> [Item; 16] {
    for nth in (1..count.min(16)).rev() {
        (items[nth - 1], items[nth]) = (items[nth - 1].min(items[nth]), items[nth - 1].max(items[nth]));
    }
    items
}
