//! METIS: `n m [format [weights]]`, then line i lists the neighbours of vertex i, and may be empty.
//!
//! PACE 2022 writes directed graphs alike, under `n m 0`, with each arc once.

use anyhow::{Context, Result, anyhow, ensure};
use foldhash::HashSet;

use crate::graph::Key;
use crate::input::collector::Collector;
use crate::input::source::{Head, Lines};
use crate::input::text::{is_comment, natural, quoted, vertex_number, words};
use crate::input::values::Of;

struct Header {
    vertices: u64,
    edges: u64,
    /// The size and weights of the vertex, which open its line.
    leading: usize,
    /// The place of its first weight among those.
    weight_at: Option<usize>,
    has_edge_weights: bool,
    may_be_directed: bool,
}

impl Header {
    fn parse(line: &[u8]) -> Option<Self> {
        let (vertices, edges, format, weights) =
            match words(line).take(5).map(natural).collect::<Option<Vec<u64>>>()?[..] {
                [vertices, edges] => (vertices, edges, 0, 1),
                [vertices, edges, format] => (vertices, edges, format, 1),
                [vertices, edges, format, weights] => (vertices, edges, format, weights.clamp(1, 1 << 20)),
                _ => return None,
            };
        let [has_sizes, has_weights, has_edge_weights] = [format / 100, format / 10 % 10, format % 10];
        let leading = (has_sizes.min(1) + has_weights * weights) as usize;
        (has_sizes.max(has_weights).max(has_edge_weights) <= 1).then_some(Self {
            vertices,
            edges,
            leading,
            weight_at: (has_weights == 1).then_some(has_sizes as usize),
            has_edge_weights: has_edge_weights == 1,
            may_be_directed: format == 0 && words(line).count() == 3,
        })
    }

    fn neighbors<'a>(&self, line: &'a [u8]) -> impl Iterator<Item = Result<u32>> + use<'a> {
        let vertices = self.vertices;
        words(line)
            .skip(self.leading)
            .step_by(1 + usize::from(self.has_edge_weights))
            .map(move |word| vertex_number(Some(word), vertices))
    }
}

/// Whether the sample reads as METIS. The format has no mark, but its lists name each edge from both
/// ends, which the rows of an edge list do only if all are pairs; that tie goes to the extension.
pub fn fits(head: &Head, has_extension: bool) -> bool {
    let Some(header) = head.lines.first().and_then(|line| Header::parse(line)) else { return false };
    let lists: Vec<&[u8]> =
        head.lines[1..].iter().map(Vec::as_slice).filter(|line| !is_comment(line)).collect();
    let widths: HashSet<usize> =
        lists.iter().map(|line| words(line).count()).filter(|&width| width > 0).collect();
    let is_table = widths.len() <= 1;
    let are_pairs = widths.iter().all(|&width| width == 2);
    if has_extension && (!is_table || widths.contains(&1)) {
        return true;
    }
    let mut arcs = HashSet::default();
    for (vertex, line) in (1u32..).zip(&lists).filter(|_| has_extension || !are_pairs) {
        for neighbor in header.neighbors(line) {
            match neighbor {
                Ok(neighbor) if u64::from(vertex) <= header.vertices && neighbor != vertex => {
                    arcs.insert((vertex, neighbor))
                }
                _ => return false,
            };
        }
    }
    let is_symmetric = arcs
        .iter()
        .all(|&(vertex, neighbor)| arcs.contains(&(neighbor, vertex)) || neighbor as usize > lists.len());
    let has_all_edges = head.is_complete && arcs.len() as u64 == header.edges.saturating_mul(2);
    let is_borne_out =
        arcs.iter().filter(|&&(vertex, neighbor)| arcs.contains(&(neighbor, vertex))).count() >= 6;
    let has_all_arcs = if head.is_complete { arcs.len() as u64 == header.edges } else { widths.contains(&1) };
    (header.may_be_directed && !is_table && has_all_arcs)
        || is_symmetric
            && (has_all_edges && (has_extension || !arcs.is_empty())
                || is_borne_out
                || has_extension && !head.is_complete)
}

/// If the format `is_guess`, an error says how to correct that.
pub fn read(lines: &mut Lines, is_guess: bool, collector: &mut Collector) -> Result<()> {
    let advice = if is_guess { "; if this is an edge list, pass --input-format edgelist" } else { "" };
    let line = lines.next_content()?.context("the METIS file has no header `vertices edges`")?;
    let header = Header::parse(line).with_context(|| {
        format!("expected the METIS header `vertices edges [format [weights]]`, but found {}", quoted(line))
    })?;
    collector.builder.declare(1, header.vertices)?;
    collector.lists_both_ends = true;
    let (mut vertex, mut found) = (0, 0);
    while let Some(line) = lines.next()? {
        vertex += u64::from(!is_comment(line));
        let line = if is_comment(line) { &[] } else { line };
        if let Some(weight) =
            header.weight_at.filter(|_| vertex <= header.vertices).and_then(|at| words(line).nth(at))
        {
            let record = collector.record(Of::Vertex, [(&b"weight"[..], weight)]);
            collector.describe_vertex(Key::from_number(vertex as u32), &record)?;
        }
        let mut weights = words(line).skip(header.leading + 1).step_by(2);
        for neighbor in header.neighbors(line) {
            ensure!(
                vertex <= header.vertices,
                "the METIS header declares {} vertices, but this is a list for one more{advice}",
                header.vertices
            );
            collector.numbered_edge(vertex as u32, neighbor.map_err(|error| anyhow!("{error}{advice}"))?)?;
            if header.has_edge_weights && collector.values.is_heeded() {
                collector.edges_have([("weight", weights.next())])?;
            }
            found += 1;
        }
    }
    if header.may_be_directed && found == header.edges && found > 0 {
        collector.lists_both_ends = false;
        collector.remarks.note("each edge is listed at one end only, as in PACE's directed graphs");
        return Ok(());
    }
    // Empty lists at the end are easily lost, and lose nothing: the count of edges will tell.
    collector.check_count(header.edges, found / 2, "edges")
}
