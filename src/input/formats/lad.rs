//! LAD: the number of vertices, then for each in turn, from 0, the number of its neighbours and those.

use anyhow::{Context, Result, ensure};

use crate::input::collector::Collector;
use crate::input::source::{Head, Lines};
use crate::input::text::{natural, naturals, quoted, words};

/// Whether each sampled line is such a list. If all have one neighbour they are edges too, and the extension decides.
pub fn fits(head: &Head, has_extension: bool) -> bool {
    let mut rows = head.whole_rows().map(|(_, line)| line);
    let Some([count]) = rows.next().and_then(|line| naturals(words(line))) else { return false };
    let degree = |line: &[u8]| {
        let numbers = words(line).map(natural).collect::<Option<Vec<u64>>>()?;
        let (&degree, neighbors) = numbers.split_first()?;
        (degree == neighbors.len() as u64 && neighbors.iter().all(|&neighbor| neighbor < count))
            .then_some(degree)
    };
    let is_borne_out = |degrees: Vec<u64>| {
        let lists = degrees.len() as u64;
        (lists == count || (lists < count && !head.is_complete)) && degrees.iter().any(|&degree| degree != 1)
    };
    has_extension || rows.map(degree).collect::<Option<_>>().is_some_and(is_borne_out)
}

pub fn read(lines: &mut Lines, collector: &mut Collector) -> Result<()> {
    let line = lines.next_content()?.context("the LAD file is empty")?;
    let [count] = naturals(words(line))
        .with_context(|| format!("expected the number of vertices, but found {}", quoted(line)))?;
    collector.builder.declare(0, count)?;
    collector.lists_both_ends = true;
    // The lists that have begun, and the neighbours that the last still lacks.
    let (mut begun, mut due) = (0, 0);
    while let Some(line) = lines.next_content()? {
        for word in words(line) {
            let number =
                natural(word).with_context(|| format!("expected a number, but found {}", quoted(word)))?;
            if due == 0 {
                (begun, due) = (begun + 1, number);
                ensure!(
                    begun <= count,
                    "the file has more than the {count} lists that it declares; LAD with labels is not read"
                );
            } else {
                ensure!(
                    number < count,
                    "expected a vertex below {count}, as the file declares, but found {number}"
                );
                collector.numbered_edge(begun as u32 - 1, number as u32)?;
                due -= 1;
            }
        }
    }
    ensure!(due == 0, "the last list lacks {due} of its neighbours, so the file is cut off");
    collector.check_count(count, begun, "lists")
}
