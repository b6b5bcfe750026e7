//! Detects and reads the format of the LAD subgraph isomorphism solver.
//!
//! ```text
//! 3         the number of vertices, which are numbered from 0
//! 2 1 2     vertex 0 has 2 neighbours: 1 and 2
//! 1 0       vertex 1 has 1 neighbour: 0
//! 1 0       vertex 2 has 1 neighbour: 0
//! ```
//!
//! Detection expects one list on each line, but the reader accepts line breaks anywhere after the first line. The
//! variant of LAD with vertex and edge labels is not supported.

use anyhow::{Context, Result, ensure};

use crate::input::collector::Collector;
use crate::input::source::{FileHead, Lines};
use crate::input::text::{parse_natural, parse_naturals, quoted, words};

/// Returns whether `head`, a sample of the file's first lines, is LAD.
///
/// The first line must be a single number. That suffices if the file `has_extension` `.lad`. Otherwise every other
/// line must be a valid list, and some degree must differ from 1, since lines such as `1 5` are also an edge list.
pub fn matches_sample(head: &FileHead, has_extension: bool) -> bool {
    let mut rows = head.untruncated_rows().map(|(_, line)| line);
    let Some([vertex_count]) = rows.next().and_then(|line| parse_naturals(words(line))) else { return false };
    if has_extension {
        return true;
    }
    let degrees: Option<Vec<u64>> = rows.map(|line| degree_of_list(line, vertex_count)).collect();
    let Some(degrees) = degrees else { return false };
    let list_count = degrees.len() as u64;
    let does_count_agree = list_count == vertex_count || (list_count < vertex_count && !head.is_complete);
    does_count_agree && degrees.iter().any(|&degree| degree != 1)
}

/// Returns the first number on `line`, if exactly that many numbers follow and all are below `vertex_count`.
fn degree_of_list(line: &[u8], vertex_count: u64) -> Option<u64> {
    let numbers = words(line).map(parse_natural).collect::<Option<Vec<u64>>>()?;
    let (&degree, neighbors) = numbers.split_first()?;
    let are_vertices = neighbors.iter().all(|&neighbor| neighbor < vertex_count);
    (degree == neighbors.len() as u64 && are_vertices).then_some(degree)
}

/// Reads a LAD file into `collector`, which gathers the graph. Fails unless there is exactly one complete list for each
/// declared vertex.
pub fn read(lines: &mut Lines, collector: &mut Collector) -> Result<()> {
    let line = lines.next_content()?.context("the LAD file is empty")?;
    let [vertex_count] = parse_naturals(words(line))
        .with_context(|| format!("expected the number of vertices, but found {}", quoted(line)))?;
    // This fails past the limit on vertices, so the casts to `u32` below are safe.
    collector.builder.declare_numbers(0, vertex_count)?;
    // An undirected edge is listed at both endpoints. The second listing of an edge is then not reported as a repeat.
    collector.lists_edges_twice = true;

    // The current list is that of vertex `lists_begun - 1`.
    let mut lists_begun = 0;
    let mut neighbors_left = 0;
    while let Some(line) = lines.next_content()? {
        for word in words(line) {
            let number = parse_natural(word)
                .with_context(|| format!("expected a number, but found {}", quoted(word)))?;
            if neighbors_left == 0 {
                lists_begun += 1;
                neighbors_left = number;
                ensure!(
                    lists_begun <= vertex_count,
                    "the file has more than the {vertex_count} lists that it declares; LAD with labels is not read"
                );
            } else {
                ensure!(
                    number < vertex_count,
                    "expected a vertex below {vertex_count}, as the file declares, but found {number}"
                );
                collector.add_numbered_edge(lists_begun as u32 - 1, number as u32)?;
                neighbors_left -= 1;
            }
        }
    }
    ensure!(
        neighbors_left == 0,
        "the last list lacks {neighbors_left} of its neighbours, so the file is cut off"
    );
    collector.check_declared_count(vertex_count, lists_begun, "lists")
}
