//! Keeping the first ends and the second ends apart, as two sides.

use anyhow::Result;
use foldhash::{HashMap, HashSet};

use super::collector::Collector;
use super::source::Head;
use super::text::{counted, natural, quoted};
use crate::graph::Key;

/// The first line of an edge list with two sides, and how it goes on if the last rows start on the second.
const MARK: &str = "# two sides: first ends and second ends";
const UP_TO: &str = ", reversed after row ";

/// What is added to a label of the second side that the first has too.
const SUFFIX: &str = ":2";

/// That line, for a list in which the rows after the `forward` ones, if any, start on the second side.
pub fn mark_of_sides(forward: Option<usize>) -> String {
    format!("{MARK}{}\n", forward.map(|rows| format!("{UP_TO}{rows}")).unwrap_or_default())
}

/// How many rows start on the first side, if the file opens with that line.
pub fn marked(head: &Head) -> Option<usize> {
    match head.comments.first()?.trim_ascii().strip_prefix(MARK.as_bytes())? {
        b"" => Some(usize::MAX),
        rest => natural(rest.strip_prefix(UP_TO.as_bytes())?).map(|rows| rows as usize),
    }
}

/// Makes a side of the second ends of the `forward` pairs and the first ends of the rest. If a label is on both
/// sides, the second gets new ones. A file that `names_each_vertex` once is unlikely to mean that.
pub fn separate(collector: &mut Collector, forward: usize, names_each_vertex: bool) -> Result<()> {
    let turn = |collector: &mut Collector| {
        collector.builder.pairs_mut().iter_mut().skip(forward).for_each(|pair| pair.reverse())
    };
    turn(collector);
    let ends = collector.builder.ends()?;
    let seconds =
        |collector: &Collector| Vec::from_iter(collector.builder.pairs().iter().map(|&[_, second]| second));
    let shared = ends.counts()[2];
    if shared > 0 && names_each_vertex {
        collector.remarks.warn(format!(
            "{} of the file's vertices are at both ends of edges, and --bipartite made two of each; if they are one, leave it out",
            shared
        ));
    }
    match shift(collector).filter(|_| shared > 0) {
        Some((left, shift)) => {
            for [_, second] in collector.builder.pairs_mut() {
                *second = second.number().map_or(*second, |number| Key::from_number(number + shift));
            }
            collector.number_sides(left.into());
        }
        None => {
            let mut keys = seconds(collector);
            rename(&mut keys, |key| ends.is_at_both(key), collector)?;
            collector.builder.pairs_mut().iter_mut().zip(&keys).for_each(|([_, second], &key)| *second = key);
            collector.builder.set_second_side(keys, u32::MAX);
        }
    }
    turn(collector);
    Ok(())
}

/// The largest first end, and what puts the second ends past it, if all labels are ends and small numbers.
fn shift(collector: &Collector) -> Option<(u32, u32)> {
    let numbers = |end: usize| collector.builder.pairs().iter().filter_map(move |pair| pair[end].number());
    let left = numbers(0).max()?;
    let shift = left + u32::from(numbers(1).min()? == 0);
    let fits = i32::try_from(u64::from(shift) + u64::from(numbers(1).max()?)).is_ok();
    (fits && collector.builder.name_count() == 0 && !collector.builder.declares_vertices())
        .then_some((left, shift))
}

/// Gives new labels to those of the `seconds` that the first side has too.
pub fn rename(seconds: &mut [Key], is_shared: impl Fn(Key) -> bool, collector: &mut Collector) -> Result<()> {
    let mut shared =
        Vec::from_iter(HashSet::from_iter(seconds.iter().copied().filter(|&key| is_shared(key))));
    shared.sort_unstable();
    let labels = collector.builder.spell(&shared);
    let mut renamed = HashMap::default();
    for (key, mut label) in shared.into_iter().zip(labels.iter().cloned()) {
        let known = collector.builder.name_count();
        while collector.builder.name_count() == known {
            label += SUFFIX;
            renamed.insert(key, collector.builder.key(&label)?);
        }
    }
    seconds.iter_mut().for_each(|key| *key = renamed.get(key).copied().unwrap_or(*key));
    if let Some(label) = labels.first() {
        collector.remarks.note(format!(
            "bipartite: the two sides share {}, such as {}, to which the second adds {SUFFIX}",
            counted(labels.len(), "label"),
            quoted(label)
        ));
    }
    Ok(())
}
