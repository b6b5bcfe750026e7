//! Putting the labels in order, which gives the vertices their ids.

use super::ids::Vertex;
use super::labels::{Labels, Spare, compare, is_plain_integer};
use super::names::Names;
use crate::diagnostic::RunError;
use crate::memory::{LOOKAHEAD, prefetch};
use crate::run::RunContext;

/// The labels in order and, unless they were in order already, the vertex of each entry in the
/// list of the numbers followed by the names.
pub(super) fn sort_labels(
    numbers: &[u32],
    names: &Names,
    spare: Spare,
    context: RunContext,
) -> Result<(Labels, Option<Vec<Vertex>>), RunError> {
    if names.count() == 0 {
        return Ok((Labels::of_numbers(numbers, spare), None));
    }
    let by_value = names.iter().all(|name| std::str::from_utf8(name).is_ok_and(is_plain_integer));
    let mut labels = Labels::new(by_value, spare);
    let spelled: Vec<String> = numbers.iter().map(u32::to_string).collect();
    let names = names.iter().map(|name| std::str::from_utf8(name).expect("only text is interned"));
    let listed: Vec<&str> = spelled.iter().map(String::as_str).chain(names).collect();

    // Most comparisons are settled by a key, without a look at the labels themselves.
    let first = listed[0].as_bytes();
    let shared = listed.iter().fold(first.len(), |shared, label| {
        first[..shared].iter().zip(label.bytes()).take_while(|(a, b)| *a == b).count()
    });
    let key = |label: &str| match label.as_bytes() {
        _ if by_value => label
            .parse::<i128>()
            .unwrap_or(if label.starts_with('-') { i128::MIN } else { i128::MAX })
            .wrapping_sub(i128::MIN) as u128,
        bytes => {
            u128::from_be_bytes(std::array::from_fn(|nth| bytes.get(shared + nth).copied().unwrap_or(0)))
        }
    };
    let mut sorted: Vec<([u64; 2], u32)> =
        listed.iter().map(|label| key(label)).map(|key| [(key >> 64) as u64, key as u64]).zip(0..).collect();
    let order = |a: &([u64; 2], u32), b: &([u64; 2], u32)| {
        a.0.cmp(&b.0).then_with(|| compare(by_value, listed[a.1 as usize], listed[b.1 as usize]))
    };
    let half =
        if context.threads > 1 && sorted.len() > 1 << 16 { sorted.len().div_ceil(2) } else { sorted.len() };
    if half < sorted.len() {
        sorted.select_nth_unstable_by(half, order);
    }
    context.map(sorted.chunks_mut(half), |part| part.sort_unstable_by(order))?;

    labels.reserve(listed.len(), listed.iter().map(|label| label.len()).sum());
    let mut ids = vec![0; sorted.len()];
    for (vertex, &(_, nth)) in sorted.iter().enumerate() {
        if let Some(&(_, far)) = sorted.get(vertex + 2 * LOOKAHEAD) {
            prefetch(&listed, far as usize);
            prefetch(listed[sorted[vertex + LOOKAHEAD].1 as usize].as_bytes(), 0);
        }
        labels.push(listed[nth as usize]);
        ids[nth as usize] = vertex as Vertex;
    }
    Ok((labels, Some(ids)))
}
