//! Formats the listing lines for which each graphlet must be mapped onto its coloured shape (its isomorphism class).
//! `LineWriter` uses this for `--show-shape` on a graph with colours, and for `--role-order`, which orders a line's
//! vertices by their positions in the shape instead of ascending.
//!
//! The graphlets of a batch share k - 1 *chosen* items (vertices or edges) and differ in the *last*. The `inspector`
//! classifies each, and caches a [`LineRecipe`] for vertex graphlets that map onto a shape in the same way. A line is
//! then an opening (empty except in JSON), the *token* of each item (its text and a one-byte separator) in the recipe's
//! order, and the recipe's line end in place of the final separator. Edge graphlets have no role order, and their
//! recipe is made anew for each line.

use std::ops::ControlFlow::{self, Continue};

use super::buffer::{FLUSH_BYTES, LineBuffer};
use super::style::LineStyle;
use crate::enumerate::{Item, Query};
use crate::shape::{Classifier, Placement};
use crate::tagging::{Arrangement, Inspector};

/// The length of the arrays that hold a graphlet's items. A graphlet that can be classified has at most 11.
const MAX_ITEMS: usize = 16;

/// The fast path needs every token in a *slot* of this size: padded, with the token's length in the last byte.
const SLOT: usize = 16;

/// The fast path needs a line end of at most this many bytes.
const SHORT_END: usize = 16;

/// On the fast path, every token starts and ends below this offset in its line: the opening has at most 13 bytes, and
/// each of at most [`MAX_ITEMS`] tokens at most 15.
const MAX_OFFSET: usize = 256;

/// The fast path needs this much space in the buffer, which covers a fixed-size copy to any offset in the line.
const LINE_ROOM: usize = 2 * MAX_OFFSET;

/// How to write the line of any graphlet that maps onto its shape in one particular way.
struct LineRecipe {
    /// The permutation from the search's order to role order, or `None` if the items ascend.
    role_order: Option<Arrangement>,
    /// The first bytes of `end`, padded with zeros for a fixed-size copy.
    short_end: [u8; SHORT_END],
    /// The text after the last item, newline included.
    end: Box<[u8]>,
}

impl LineRecipe {
    fn new(style: &LineStyle, placement: &Placement, classifier: &mut Classifier) -> Self {
        // `missing_items` is the number of items for which a CSV line needs empty cells, to match a wider header.
        let LineStyle { listing, tokens, shows_shapes, missing_items } = *style;
        let end = if shows_shapes {
            tokens.colored_line_end(missing_items, &placement.colored_shape)
        } else {
            tokens.line_end(missing_items, None)
        };
        Self {
            role_order: listing.role_order.then(|| listing.arrangement(placement, classifier)),
            short_end: std::array::from_fn(|index| end.get(index).copied().unwrap_or(0)),
            end: end.into(),
        }
    }
}

/// One thread's formatter for lines in role order, or with coloured shapes.
pub struct ClassifiedLines<'a> {
    style: LineStyle<'a>,
    inspector: Inspector<'a, LineRecipe>,
}

impl<'a> ClassifiedLines<'a> {
    pub fn new(style: LineStyle<'a>, query: Query) -> Self {
        Self { style, inspector: Inspector::new(style.tokens.graph, query) }
    }

    /// Writes a line for `chosen` with each of `lasts`. Breaks if a write has failed.
    pub fn write(&mut self, chosen: &[Item], lasts: &[Item], buffer: &mut LineBuffer) -> ControlFlow<()> {
        let Self { style, inspector } = self;
        let k = chosen.len() + 1;
        debug_assert!(k <= MAX_ITEMS);
        inspector.set_chosen(chosen);
        // A role order permutes the items as the search chose them. For ascending lines they are sorted here, once.
        let mut items = [0; MAX_ITEMS];
        items[..k - 1].copy_from_slice(chosen);
        if !style.listing.role_order {
            items[..k - 1].sort_unstable();
        }
        // For k = 1 the item may be an isolated vertex that the graph does not store, and that has no slot.
        let slots = style.tokens.slots.as_ref().filter(|slots| slots.size == SLOT && !chosen.is_empty());
        let slots = slots.map(|slots| slots.bytes().as_chunks::<SLOT>().0);
        let opening = style.tokens.opening();
        for &last in lasts {
            let recipe = inspector
                .inspect(last, |placement, classifier| LineRecipe::new(style, placement, classifier));
            items[k - 1] = last;
            let ordered = recipe
                .role_order
                .as_ref()
                .map_or_else(|| with_last_sorted(items, k), |order| order.apply(&items, k));
            let ordered = ordered[..k].iter().copied();
            match slots
                .zip(buffer.bytes[buffer.filled..].first_chunk_mut::<LINE_ROOM>())
                .filter(|_| recipe.end.len() <= SHORT_END)
            {
                // The fast path: fixed-size copies, each of which overwrites the excess of the one before. The
                // remainders change nothing, but they show the compiler that no bounds check is needed.
                Some((slots, out)) => {
                    if !opening.is_empty() {
                        out[..opening.len()].copy_from_slice(opening);
                    }
                    let mut length = opening.len();
                    for item in ordered {
                        let slot = &slots[item as usize];
                        out[length % MAX_OFFSET..][..SLOT].copy_from_slice(slot);
                        length += usize::from(slot[SLOT - 1]);
                    }
                    out[(length - 1) % MAX_OFFSET..][..SHORT_END].copy_from_slice(&recipe.short_end);
                    buffer.filled += length - 1 + recipe.end.len();
                }
                // The slow path appends to the vector, which leaves no room behind `filled`. Nothing restores it: lines
                // take this path until the next flush, after which the vector is longer than `filled` again.
                None => {
                    buffer.bytes.truncate(buffer.filled);
                    buffer.bytes.extend_from_slice(opening);
                    ordered.for_each(|item| style.tokens.write_token(item, &mut buffer.bytes));
                    buffer.bytes.pop();
                    buffer.bytes.extend_from_slice(&recipe.end);
                    buffer.filled = buffer.bytes.len();
                }
            }
            if buffer.filled >= FLUSH_BYTES {
                buffer.flush()?;
            }
        }
        Continue(())
    }
}

/// Returns `items` with the first `count` sorted, given that the first `count - 1` ascend. This is one pass of an
/// insertion sort, with `min` and `max` in place of branches.
#[inline(always)]
fn with_last_sorted(mut items: [Item; MAX_ITEMS], count: usize) -> [Item; MAX_ITEMS] {
    for index in (1..count.min(MAX_ITEMS)).rev() {
        (items[index - 1], items[index]) =
            (items[index - 1].min(items[index]), items[index - 1].max(items[index]));
    }
    items
}
