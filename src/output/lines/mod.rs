//! Writes a listing: one graphlet per line. The command calls [`write_listing`].
//!
//! A graphlet consists of k *items*, which are vertices or edges. A line has them in ascending order, or in the order
//! of their roles or of a pattern's vertices. An item's text, with the separator after it, is its *token*.
//!
//! The search delivers graphlets in *batches* that share all items but the last one or two. So the shared items are
//! formatted once, and each line is that text with one more token *spliced* (inserted) at its sorted position. Where
//! whole runs of lines differ in one token only, they are copied from a *stencil*: text with holes for that token.
//!
//! | module | job |
//! | --- | --- |
//! | `writer` | one thread's sink, which chooses among the four formatters below |
//! | `fixed_width` | short ascending lines, without branches; `pair_lines` and `hub_lines` add a `stencil` to it |
//! | `any_length` | ascending lines that are too long for `fixed_width` |
//! | `classified` | lines in role order, or with a coloured shape |
//! | `match_lines` | the matches of a pattern |
//! | `tokens`, `shape_endings` | the text of items, and of the shape at the end of a line |
//! | `buffer`, `style` | one thread's output buffer, and the settings of its lines |

mod any_length;
mod buffer;
mod classified;
mod fixed_width;
mod hub_lines;
mod match_lines;
mod pair_lines;
mod shape_endings;
mod stencil;
mod style;
mod tokens;
mod writer;

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::colors::color_columns;
use super::format::Format;
use super::label;
use super::target::Target;
use crate::api::{Error, Listing};
use crate::enumerate::{Kind, Query};
use style::LineStyle;
use tokens::TokenTable;
use writer::LineWriter;

/// A CSV listing has columns for the requested k even if the graph is too small for such graphlets, so that the header
/// depends on the flags alone. This limits the items of such a header, so that an absurd k allocates little.
const MAX_PADDED_ITEMS: usize = 1000;

/// Writes `listing` to `target`, with each graphlet's shape if `shows_shapes`, and returns the number of lines.
///
/// A failed write stops the search, but is not an error here: [`Target::finish`] reports it.
pub fn write_listing(
    listing: &Listing,
    format: Format,
    shows_shapes: bool,
    target: &Target,
) -> Result<u64, Error> {
    // `query.k` is the largest requested size, and `sizes` omits those that are too large for the graph.
    let max_items = listing.query.k.min(MAX_PADDED_ITEMS).max(*listing.sizes.end());
    let items_recur = listing.query.k > 1;
    let tokens =
        TokenTable::new(listing.searched_graph(), listing.query.kind, format, items_recur, listing.context)
            .map_err(Error::from_run_error)?;
    let header =
        if format == Format::Csv { csv_header(listing, max_items, shows_shapes) } else { Vec::new() };
    let line_count = AtomicU64::new(0);
    if target.write(&header).is_continue() {
        // For each size k in turn, each thread passes its own writer to `run_search`.
        listing.on_each_thread(&|k, run_search| {
            let style = LineStyle { listing, tokens: &tokens, shows_shapes, missing_items: max_items - k };
            let mut writer = LineWriter::new(style, Query { k, ..listing.query }, target);
            let flow = run_search(&mut writer);
            line_count.fetch_add(writer.finish(), Relaxed);
            flow?;
            // An empty write breaks if the writer's last flush failed.
            target.write(&[])
        })?;
    }
    Ok(line_count.into_inner())
}

/// Returns the header line of a CSV listing with columns for `max_items` items: `v1,v2,...` for vertices,
/// `u1,v1,u2,v2,...` for edges, or the names of a pattern's vertices. The shape's columns follow if `shows_shapes`.
fn csv_header(listing: &Listing, max_items: usize, shows_shapes: bool) -> Vec<u8> {
    let mut columns: Vec<String> = match listing.patterns.last() {
        Some(largest_pattern) => largest_pattern.terms.names.to_vec(),
        None => {
            let letters: &[_] = if listing.query.kind == Kind::Vertex { &["v"] } else { &["u", "v"] };
            (1..=max_items)
                .flat_map(|number| letters.iter().map(move |letter| format!("{letter}{number}")))
                .collect()
        }
    };
    if shows_shapes {
        columns.push("shape".into());
        columns.extend(color_columns(&listing.searched_graph().colors().palette).map(String::from));
    }
    let mut header = Vec::new();
    for column in &columns {
        label::write(column, Format::Csv, &mut header);
        header.push(b',');
    }
    header.pop();
    header.push(b'\n');
    header
}
