//! Sorts the vertex labels when the builder finishes a graph. A vertex's id is the position of its label in this order.
//!
//! The builder holds labels in two groups: *numbers* (plain integers from 0 to 2^31 - 1), which arrive here sorted, and
//! *names* (all other labels) in order of first appearance. A label's *label index* is its position in the list of all
//! numbers followed by all names. If every label is a *plain integer* (decimal, of any length, with an optional minus
//! and no leading zero), labels are sorted by value, and otherwise by bytes:
//!
//! ```text
//! label index   0   1    2   3
//! label         2   10   b   a       sorted: 10, 2, a, b
//! vertex id     1   0    3   2
//! ```
//!
//! Comparing two labels reads two scattered strings. So each label gets a 128-bit sort key that agrees with the order
//! of the labels, and the labels themselves are compared only when their keys are equal.

use super::ids::Vertex;
use super::implicit_vertices::ImplicitVertices;
use super::label_syntax::{compare_labels, is_plain_integer};
use super::labels::Labels;
use super::name_table::NameTable;
use crate::diagnostic::RunError;
use crate::memory::{LOOKAHEAD, prefetch};
use crate::run::RunContext;

/// More labels than this are sorted on two threads, if the run has them.
const MAX_SERIAL_LABELS: usize = 1 << 16;

/// The result of [`sort_labels`].
pub(super) struct SortedLabels {
    pub labels: Labels,
    /// The vertex id for each label index. `None` if there are no names, for then the two are equal.
    pub vertex_ids: Option<Vec<Vertex>>,
}

/// A label while it is being sorted.
#[derive(Clone, Copy)]
struct SortItem {
    /// The sort key, high half first. A `u128` would pad the item from 24 bytes to 32.
    key: [u64; 2],
    label_index: u32,
}

/// Sorts the ascending `numbers` and the `names`, which must be valid UTF-8, into one list. `implicit` (the vertices
/// that a file only declares) is passed on to the [`Labels`] unchanged.
pub(super) fn sort_labels(
    numbers: &[u32],
    names: &NameTable,
    implicit: ImplicitVertices,
    context: RunContext,
) -> Result<SortedLabels, RunError> {
    if names.count() == 0 {
        return Ok(SortedLabels { labels: Labels::from_numbers(numbers, implicit), vertex_ids: None });
    }
    // A name is a plain integer if it is negative, or too large to be a number.
    let by_value = names.iter().all(|name| std::str::from_utf8(name).is_ok_and(is_plain_integer));
    let number_texts: Vec<String> = numbers.iter().map(u32::to_string).collect();
    let name_texts = names.iter().map(|name| std::str::from_utf8(name).expect("only text is interned"));
    let texts: Vec<&str> = number_texts.iter().map(String::as_str).chain(name_texts).collect();
    let sorted = sorted_items(&texts, by_value, context)?;

    let mut labels = Labels::new(by_value, implicit);
    labels.reserve(texts.len(), texts.iter().map(|text| text.len()).sum());
    let mut vertex_ids = vec![0; sorted.len()];
    for (vertex, item) in sorted.iter().enumerate() {
        // Prefetch in two stages: first the pointer to a label, and later its bytes.
        if let Some(far_item) = sorted.get(vertex + 2 * LOOKAHEAD) {
            prefetch(&texts, far_item.label_index as usize);
            prefetch(texts[sorted[vertex + LOOKAHEAD].label_index as usize].as_bytes(), 0);
        }
        labels.push(texts[item.label_index as usize]);
        vertex_ids[item.label_index as usize] = vertex as Vertex;
    }
    Ok(SortedLabels { labels, vertex_ids: Some(vertex_ids) })
}

/// Returns an item for each label in `texts`, which must not be empty, in ascending order of label.
fn sorted_items(texts: &[&str], by_value: bool, context: RunContext) -> Result<Vec<SortItem>, RunError> {
    let prefix_length = common_prefix_length(texts);
    let to_item = |(text, label_index): (&&str, u32)| {
        let key = if by_value { numeric_sort_key(text) } else { byte_sort_key(text, prefix_length) };
        SortItem { key: [(key >> 64) as u64, key as u64], label_index }
    };
    let mut items: Vec<SortItem> = texts.iter().zip(0..).map(to_item).collect();
    let order = |a: &SortItem, b: &SortItem| {
        let by_text =
            || compare_labels(by_value, texts[a.label_index as usize], texts[b.label_index as usize]);
        a.key.cmp(&b.key).then_with(by_text)
    };

    // After a partition at the median, the two halves can be sorted independently and need no merge.
    let mut part_size = items.len();
    if context.threads > 1 && items.len() > MAX_SERIAL_LABELS {
        part_size = items.len().div_ceil(2);
        items.select_nth_unstable_by(part_size, order);
    }
    context.parallel_map(items.chunks_mut(part_size), |part| part.sort_unstable_by(order))?;
    Ok(items)
}

/// Returns the number of leading bytes that all `texts` share, as URLs often do. `texts` must not be empty.
fn common_prefix_length(texts: &[&str]) -> usize {
    let first = texts[0].as_bytes();
    texts.iter().fold(first.len(), |length, text| {
        first[..length].iter().zip(text.bytes()).take_while(|(a, b)| *a == b).count()
    })
}

/// Returns the sort key of a plain integer: its value, clamped to an `i128` and shifted to start at 0.
#[inline(always)]
fn numeric_sort_key(text: &str) -> u128 {
    let limit = if text.starts_with('-') { i128::MIN } else { i128::MAX };
    text.parse::<i128>().unwrap_or(limit).wrapping_sub(i128::MIN) as u128
}

/// Returns the sort key for ordering by bytes: the 16 bytes after the common prefix, padded with zeros.
#[inline(always)]
fn byte_sort_key(text: &str, prefix_length: usize) -> u128 {
    let bytes = text.as_bytes();
    u128::from_be_bytes(std::array::from_fn(|index| bytes.get(prefix_length + index).copied().unwrap_or(0)))
}
