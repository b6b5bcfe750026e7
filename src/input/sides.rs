//! Makes a graph bipartite by putting the first endpoints of its edges on one side and the second on the other.
//!
//! This happens after all edges are read, under `--bipartite` or if the file opens with the *sides comment* that this
//! crate writes above a bipartite edge list. A label that occurs on both sides stands for two vertices (reader 1 is not
//! book 1), so the second side is relabelled:
//!
//! ```text
//! all labels are numbers:   1 1      1 3        otherwise:   a a      a a:2
//!                           2 1  ->  2 3                     b a  ->  b a:2
//!                           2 2      2 4                     b c      b c
//! ```
//!
//! A directed graph may also have arcs from the second side to the first. The writer lists the *forward* edges, which
//! start on the first side, before those, and the comment gives their number:
//!
//! ```text
//! # two sides: first ends and second ends, reversed after row 12
//! ```
//!
//! A `LabelKey` is the graph builder's handle for a label: either a small number (below 2^31), or the index of an
//! interned name. The builder's `pairs` are the keys of each edge's endpoints, in input order.

use anyhow::Result;
use foldhash::{HashMap, HashSet};

use super::collector::Collector;
use super::source::FileHead;
use super::text::{counted, parse_natural, quoted};
use crate::diagnostic::message;
use crate::graph::{GraphBuilder, LabelKey};

const SIDES_COMMENT: &str = "# two sides: first ends and second ends";
/// Follows `SIDES_COMMENT`, together with the number of forward edges, unless all edges are forward.
const REVERSED_AFTER: &str = ", reversed after row ";

/// The number of forward edges that stands for "all of them".
pub const ALL_EDGES: usize = usize::MAX;

/// Appended to a label on the second side that also occurs on the first.
const SECOND_SIDE_SUFFIX: &str = ":2";

/// Returns the sides comment, with its line end, for an edge list whose first `forward_edges` rows start on the first
/// side and whose other rows start on the second. `None` means that all rows start on the first side.
pub fn format_sides_comment(forward_edges: Option<usize>) -> String {
    match forward_edges {
        Some(count) => format!("{SIDES_COMMENT}{REVERSED_AFTER}{count}\n"),
        None => format!("{SIDES_COMMENT}\n"),
    }
}

/// If the input opens with the sides comment, returns its number of forward edges, which may be [`ALL_EDGES`].
pub fn parse_sides_comment(head: &FileHead) -> Option<usize> {
    match head.comments.first()?.trim_ascii().strip_prefix(SIDES_COMMENT.as_bytes())? {
        b"" => Some(ALL_EDGES),
        rest => parse_natural(rest.strip_prefix(REVERSED_AFTER.as_bytes())?).map(|count| count as usize),
    }
}

/// Splits the vertices into two sides. The second side consists of the second endpoints of the first `forward_edges`
/// edges, and the first endpoints of the remaining edges. Labels that occur on both sides are made distinct.
///
/// If `format_declares_vertices`, as GraphML does, a label on both sides is probably one vertex, and draws a warning.
pub fn separate_sides(
    collector: &mut Collector,
    forward_edges: usize,
    format_declares_vertices: bool,
) -> Result<()> {
    // Until this is undone below, every edge goes from the first side to the second.
    reverse_edges_from(forward_edges, &mut collector.builder);

    let endpoint_usage = collector.builder.endpoint_usage()?;
    // The counts are of the distinct labels that occur as a first endpoint, as a second, and as both.
    let [_, _, shared_labels] = endpoint_usage.counts();
    if shared_labels > 0 && format_declares_vertices {
        collector.remarks.warn(message!(
            "{shared_labels} of the file's vertices are at both ends of edges, and {--bipartite} made two of each; if \
             they are one, leave it out",
            shared_labels
        ));
    }
    if shared_labels > 0
        && let Some(Renumbering { last_left_label, offset }) = Renumbering::find(&collector.builder)
    {
        for [_, second] in collector.builder.pairs_mut() {
            *second = second.number().map_or(*second, |number| LabelKey::from_number(number + offset));
        }
        collector.set_numbered_second_side(last_left_label.into());
    } else {
        let mut second_side = Vec::from_iter(collector.builder.pairs().iter().map(|&[_, second]| second));
        rename_shared_labels(&mut second_side, |key| endpoint_usage.is_first_and_second(key), collector)?;
        for ([_, second], &key) in collector.builder.pairs_mut().iter_mut().zip(&second_side) {
            *second = key;
        }
        // `u32::MAX` leaves all declared vertices without edges on the first side.
        collector.builder.set_second_side(second_side, u32::MAX);
    }

    reverse_edges_from(forward_edges, &mut collector.builder);
    Ok(())
}

/// Swaps the endpoints of all edges from index `start` on.
fn reverse_edges_from(start: usize, builder: &mut GraphBuilder) {
    for pair in builder.pairs_mut().iter_mut().skip(start) {
        pair.reverse();
    }
}

/// A way to number the second side after the first.
struct Renumbering {
    /// The largest first endpoint.
    last_left_label: u32,
    /// What to add to every second endpoint, so that all exceed `last_left_label`.
    offset: u32,
}

impl Renumbering {
    /// Returns `None` unless all labels are small numbers, all vertices are endpoints, and the new numbers fit a key.
    fn find(builder: &GraphBuilder) -> Option<Self> {
        let numbers =
            |endpoint: usize| builder.pairs().iter().filter_map(move |pair| pair[endpoint].number());
        let last_left_label = numbers(0).max()?;
        let offset = last_left_label + u32::from(numbers(1).min()? == 0);
        let fits_31_bits = i32::try_from(u64::from(offset) + u64::from(numbers(1).max()?)).is_ok();
        (fits_31_bits && builder.name_count() == 0 && !builder.declares_vertices())
            .then_some(Self { last_left_label, offset })
    }
}

/// Replaces each key in `second_side` for which `is_shared` holds by the key of a new label, and adds a note. The new
/// label is the old one with `:2` appended as often as it takes to be unique. `second_side` may repeat keys.
pub fn rename_shared_labels(
    second_side: &mut [LabelKey],
    is_shared: impl Fn(LabelKey) -> bool,
    collector: &mut Collector,
) -> Result<()> {
    let mut shared_keys =
        Vec::from_iter(HashSet::from_iter(second_side.iter().copied().filter(|&key| is_shared(key))));
    // The new labels and the note must not depend on the order of a hash set.
    shared_keys.sort_unstable();
    let shared_labels = collector.builder.label_texts(&shared_keys);

    let mut new_keys = HashMap::default();
    for (old_key, mut label) in shared_keys.into_iter().zip(shared_labels.iter().cloned()) {
        // Interning a label raises the number of names only if the label is new.
        let names_before = collector.builder.name_count();
        while collector.builder.name_count() == names_before {
            label += SECOND_SIDE_SUFFIX;
            new_keys.insert(old_key, collector.builder.intern_label(&label)?);
        }
    }
    for key in second_side {
        *key = new_keys.get(key).copied().unwrap_or(*key);
    }
    if let Some(example) = shared_labels.first() {
        collector.remarks.note(message!(
            "bipartite: the two sides share {labels}, such as {example}, to which the second adds {suffix}",
            labels = counted(shared_labels.len(), "label"),
            example = quoted(example),
            suffix = SECOND_SIDE_SUFFIX
        ));
    }
    Ok(())
}
