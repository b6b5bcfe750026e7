//! Detects and reads the t/v/e format of subgraph matchers and frequent-subgraph miners.
//!
//! ```text
//! t 2 1       optional: the numbers of vertices and edges, or else `t # id`
//! v 0 C       a vertex: its id, and optionally its type
//! v 1 O
//! e 0 1 2     an edge: the ids of its endpoints, and optionally its type
//! t # -1      optional: the end of the file
//! ```
//!
//! Further fields on a line are ignored. A type is a class that many vertices or edges share, so it becomes the
//! attribute `label`, and vertices are known by their ids.
//!
//! The reader takes one graph. With `--each`, a file of several is cut at its `t` lines before it gets here.

use anyhow::{Result, bail, ensure};

use super::node_registry::{NodeRegistry, SEVERAL_GRAPHS};
use crate::input::attributes::AttributeOwner;
use crate::input::collector::Collector;
use crate::input::source::{FileHead, Lines};
use crate::input::text::{parse_natural, quoted, words};

/// Returns whether `head`, a sample of the file's first lines, is t/v/e.
///
/// Every line must be a `t`, `v` or `e` line with numeric ids, and a vertex must come first, after any `t` line. Some
/// line must have more than two fields, since lines such as `v 1` are also an edge list.
pub fn matches_sample(head: &FileHead) -> bool {
    let tags: Option<Vec<u8>> = head.rows().map(|(_, line)| tag_of_line(line)).collect();
    let Some(tags) = tags else { return false };
    let has_wide_line = head.rows().any(|(_, line)| words(line).count() > 2);
    let may_have_edges = tags.contains(&b'e') || !head.is_complete;
    has_wide_line && (tags.starts_with(b"tv") || (tags.starts_with(b"v") && may_have_edges))
}

/// Returns the letter `t`, `v` or `e` that opens `line`, or `None` if it has none or its ids are not numbers.
fn tag_of_line(line: &[u8]) -> Option<u8> {
    match words(line).take(3).collect::<Vec<_>>()[..] {
        [b"t", ..] => Some(b't'),
        [b"v", id, ..] if parse_natural(id).is_some() => Some(b'v'),
        [b"e", u, v] if parse_natural(u).is_some() && parse_natural(v).is_some() => Some(b'e'),
        _ => None,
    }
}

/// Reads a file with one graph into `collector`, and checks it against the counts on its `t` line. Fewer than declared
/// is an error, and more is a warning.
pub fn read(lines: &mut Lines, collector: &mut Collector) -> Result<()> {
    // Edges may mention ids that are not yet declared. They hold indices until `finish` puts in the ids as labels.
    let mut nodes = NodeRegistry::default();
    let mut declared_counts = None;
    let mut is_first_line = true;
    let mut vertex_count = 0;
    let mut edge_count = 0;
    while let Some(line) = lines.next_content()? {
        match words(line).take(3).collect::<Vec<_>>()[..] {
            [b"t", b"#", b"-1"] => {}
            [b"t", ref rest @ ..] => {
                ensure!(is_first_line, SEVERAL_GRAPHS);
                if let [vertices, edges] = rest {
                    declared_counts = parse_natural(vertices).zip(parse_natural(edges));
                }
            }
            [b"v", id, ref rest @ ..] => {
                let label = rest.first().map(|&vertex_type| (&b"label"[..], vertex_type));
                let record = collector.make_record(AttributeOwner::Vertex, label);
                let index = nodes.declare(id)?;
                nodes.set_attributes(index, &record, collector)?;
                vertex_count += 1;
            }
            [b"e", u, v] => {
                nodes.add_edge([u, v], collector)?;
                collector.set_edge_attributes([("label", words(line).nth(3))])?;
                edge_count += 1;
            }
            _ => bail!("expected `v id` or `e id id`, but found {}", quoted(line)),
        }
        is_first_line = false;
    }
    match declared_counts {
        // Some tools write `t id vertices` instead.
        Some((first, second)) if first != vertex_count && second == vertex_count => {}
        Some((declared_vertices, declared_edges)) => {
            collector.check_declared_count(declared_vertices, vertex_count, "vertices")?;
            collector.check_declared_count(declared_edges, edge_count, "edges")?;
        }
        None => {}
    }
    nodes.finish(collector)
}
