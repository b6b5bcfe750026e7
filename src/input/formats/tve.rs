//! The format of subgraph matchers and miners: `t n m` or `t # id`, `v id type ...`, `e id id ...`.
//!
//! The types are classes that many vertices share, so vertices go by their ids.

use anyhow::{Result, bail, ensure};

use super::nodes::{Nodes, SEVERAL_GRAPHS};
use crate::input::collector::Collector;
use crate::input::source::{Head, Lines};
use crate::input::text::{natural, quoted, words};
use crate::input::values::Of;

/// Whether numbered vertices come first, after any `t` line, and every line has one of the tags.
pub fn fits(head: &Head) -> bool {
    let tag = |(_, line): (usize, &[u8])| match words(line).take(3).collect::<Vec<_>>()[..] {
        [b"t", ..] => Some(b't'),
        [b"v", id, ..] => natural(id).map(|_| b'v'),
        [b"e", u, v] => natural(u).and(natural(v)).map(|_| b'e'),
        _ => None,
    };
    let Some(tags) = head.rows().map(tag).collect::<Option<Vec<u8>>>() else { return false };
    let is_wide = head.rows().any(|(_, line)| words(line).count() > 2);
    is_wide
        && (tags.starts_with(b"tv")
            || (tags.starts_with(b"v") && (tags.contains(&b'e') || !head.is_complete)))
}

pub fn read(lines: &mut Lines, collector: &mut Collector) -> Result<()> {
    let (mut nodes, mut counts, mut is_first) = (Nodes::default(), None, true);
    let (mut vertices, mut edges) = (0, 0);
    while let Some(line) = lines.next_content()? {
        match words(line).take(3).collect::<Vec<_>>()[..] {
            [b"t", b"#", b"-1"] => {}
            [b"t", ref rest @ ..] => {
                ensure!(is_first, SEVERAL_GRAPHS);
                counts = rest.first().and_then(|n| natural(n)).zip(rest.get(1).and_then(|m| natural(m)));
            }
            [b"v", id, ref label @ ..] => {
                let record = collector.record(Of::Vertex, label.first().map(|&label| (&b"label"[..], label)));
                let place = nodes.declare(id)?;
                nodes.describe(place, &record, collector)?;
                vertices += 1;
            }
            [b"e", u, v] => {
                edges += nodes.edge([u, v], collector).map(|()| 1)?;
                collector.edges_have([("label", words(line).nth(3))])?;
            }
            _ => bail!("expected `v id` or `e id id`, but found {}", quoted(line)),
        }
        is_first = false;
    }
    match counts {
        // Some tools write the graph's number and then its vertices.
        Some((n, m)) if n != vertices && m == vertices => {}
        Some((n, m)) => {
            collector.check_count(n, vertices, "vertices")?;
            collector.check_count(m, edges, "edges")?;
        }
        None => {}
    }
    nodes.finish(collector)
}
