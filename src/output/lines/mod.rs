//! The listing: one graphlet a line, its items ascending or in the order of their roles.
//!
//! The lines of a batch differ in one item. So the shared items are sorted and rendered once, and
//! each line is that text with the last item spliced in at its place.

mod any_length;
mod block;
mod endings;
mod fixed_width;
mod hub_rows;
mod in_order;
mod inspected;
mod pair_lines;
mod spelling;
mod stencil;
mod writer;

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::colors::color_columns;
use super::format::Format;
use super::target::Target;
use crate::api::{Error, Listing};
use crate::enumerate::Query;
use inspected::Style;
use spelling::{Spelling, listing_header};
use writer::LineWriter;

/// A CSV listing gets columns for this many items even if the graph is smaller, so that its header
/// follows the flags, while an absurd k allocates nothing.
const COLUMNS_ON_DEMAND: usize = 1000;

/// Writes `listing`, and returns the number of lines. Whether they arrived is for the target to tell.
pub fn write_listing(
    listing: &Listing,
    format: Format,
    shows_shapes: bool,
    target: &Target,
) -> Result<u64, Error> {
    let kind = listing.query.kind;
    let widest = listing.query.k.min(COLUMNS_ON_DEMAND).max(*listing.sizes.end());
    let names = listing.patterns.last().map(|pattern| &pattern.terms.names[..]);
    let spelling = Spelling::new(listing.graph(), kind, format, listing.query.k > 1, listing.context)
        .map_err(Error::from_run_error)?;
    let further = ["shape"].into_iter().chain(color_columns(&listing.graph().colors().palette));
    let further = Vec::from_iter(further.filter(|_| shows_shapes));
    let lines = AtomicU64::new(0);
    if target.write(&listing_header(kind, format, (widest, names), &further)).is_continue() {
        listing.on_each_thread(&|k, feed| {
            let style = Style { listing, spelling: &spelling, shows_shapes, missing: widest - k };
            let mut writer = LineWriter::new(style, Query { k, ..listing.query }, target);
            let flow = feed(&mut writer);
            lines.fetch_add(writer.finish(), Relaxed);
            flow?;
            target.write(&[])
        })?;
    }
    Ok(lines.into_inner())
}
