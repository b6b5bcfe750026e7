//! DIMACS and PACE: comments `c`, a problem line `p name n m`, then `e u v`, `a u v w` or `u v`.

use anyhow::{Context, Result, bail, ensure};
use foldhash::HashSet;

use crate::input::collector::Collector;
use crate::input::source::{Head, Lines};
use crate::input::text::{natural, quoted, vertex_number, words};

/// Problems whose lines are clauses or hyperedges.
const NOT_GRAPHS: [&[u8]; 4] = [b"cnf", b"wcnf", b"hs", b"htd"];

fn is_comment(line: &[u8]) -> bool {
    line.trim_ascii_start().starts_with(b"c")
}

/// The name, vertices and edges on a problem line.
fn problem(line: &[u8]) -> Option<(&[u8], u64, u64)> {
    let mut words = words(line);
    let name = (words.next()? == b"p").then(|| words.next())??;
    match words.take(4).map(natural).collect::<Option<Vec<u64>>>()?[..] {
        // One-sided crossing minimisation counts the two sides apart.
        [left, right, edges, ..] if name == b"ocr" => Some((name, left.saturating_add(right), edges)),
        [vertices, edges] | [vertices, edges, _] => Some((name, vertices, edges)),
        _ => None,
    }
}

/// Whether a problem line follows the comments, and no row of an edge list follows that.
pub fn fits(head: &Head) -> bool {
    let mut rows = head.rows().map(|(_, line)| line).filter(|line| !is_comment(line));
    let is_entry = |line: &[u8]| {
        words(line).nth(1).is_none_or(|second| natural(second.strip_prefix(b"-").unwrap_or(second)).is_some())
    };
    match rows.next() {
        Some(first) => problem(first).is_some() && rows.next().is_none_or(is_entry),
        // Nothing but comments, as far as the sample goes.
        None => {
            !head.is_complete
                && head.rows().all(|(_, line)| words(line).next() == Some(b"c"))
                && head.rows().any(|(_, line)| words(line).count() > 3)
        }
    }
}

pub fn read(lines: &mut Lines, collector: &mut Collector) -> Result<()> {
    let (vertices, edges, mut ordered) = loop {
        let line =
            lines.next_content()?.context("the DIMACS file has no problem line `p name vertices edges`")?;
        match problem(line) {
            Some((name, ..)) if NOT_GRAPHS.contains(&name) => {
                bail!("the DIMACS problem {} is not a graph; convert it to an edge list", quoted(name))
            }
            // PACE's instances with a cutwidth give an order of the vertices before the edges.
            Some((b"ocr", vertices, edges)) if words(line).count() == 6 => break (vertices, edges, vertices),
            Some((_, vertices, edges)) => break (vertices, edges, 0),
            None => ensure!(
                is_comment(line),
                "expected the problem line `p name vertices edges`, but found {}",
                quoted(line)
            ),
        }
    };
    collector.builder.declare(1, vertices)?;
    let (mut found, mut are_undirected) = (0, true);
    while let Some(line) = lines.next_content()? {
        let mut words = words(line).peekable();
        // Vertex weights, coordinates and the like say nothing about the edges.
        if is_comment(line) || matches!(words.peek(), Some(&(b"n" | b"v" | b"d" | b"x"))) {
            continue;
        }
        if ordered > 0 && words.clone().count() == 1 {
            ordered -= 1;
            continue;
        }
        let tag = words.next_if(|&word| word == b"e" || word == b"a");
        are_undirected &= tag == Some(b"e");
        collector
            .numbered_edge(vertex_number(words.next(), vertices)?, vertex_number(words.next(), vertices)?)?;
        collector.mark_last(tag != Some(b"a"));
        collector.edges_have([("weight", words.next())])?;
        found += 1;
    }
    // Many colouring instances count each edge from both ends, but list it once.
    let pairs = collector.builder.pairs();
    let is_one_way = || {
        let arcs: HashSet<_> = pairs.iter().collect();
        pairs.iter().all(|&[u, v]| u == v || !arcs.contains(&[v, u]))
    };
    if are_undirected && found > 1 && edges == 2 * found && is_one_way() {
        collector
            .remarks
            .note(format!("the file declares {edges} edges and has {found}, so it counts each twice"));
        return Ok(());
    }
    collector.check_count(edges, found, "edges")
}
