//! Detects and reads the graph formats of the DIMACS and PACE challenges.
//!
//! ```text
//! c a comment
//! p edge 4 3      the problem line: a name, and the numbers of vertices and edges; vertices count from 1
//! e 1 2           an undirected edge (DIMACS colouring and clique instances)
//! a 2 3 70        an arc with a weight (DIMACS shortest-path and flow instances)
//! 3 4             an undirected edge without a tag (PACE)
//! ```
//!
//! A field after the two endpoints becomes the edge's attribute `weight`.

use anyhow::{Context, Result, bail, ensure};
use foldhash::HashSet;

use crate::diagnostic::message;
use crate::graph::LabelKey;
use crate::input::collector::Collector;
use crate::input::source::{FileHead, Lines};
use crate::input::text::{parse_natural, parse_vertex_number, quoted, words};

/// The names of the problems whose lines are clauses or hyperedges rather than edges.
const NON_GRAPH_PROBLEMS: [&[u8]; 4] = [b"cnf", b"wcnf", b"hs", b"htd"];

/// The name of PACE 2024's problem, one-sided crossing minimisation. Its problem line is
/// `p ocr left right edges [cutwidth]`, with the sizes of the two sides of a bipartite graph.
const CROSSING_MINIMIZATION: &[u8] = b"ocr";

/// The number of fields on such a problem line if it has the cutwidth.
const FIELDS_WITH_CUTWIDTH: usize = 6;

/// The parsed line `p name vertices edges`.
struct ProblemLine<'a> {
    name: &'a [u8],
    vertex_count: u64,
    edge_count: u64,
    /// Whether an ordering of the vertices, one on each line, comes before the edges. PACE 2024's instances with a
    /// cutwidth have one.
    has_vertex_ordering: bool,
}

impl<'a> ProblemLine<'a> {
    /// Returns `None` if `line` is not a problem line.
    fn parse(line: &'a [u8]) -> Option<Self> {
        let mut fields = words(line);
        if fields.next()? != b"p" {
            return None;
        }
        let name = fields.next()?;
        let is_crossing = name == CROSSING_MINIMIZATION;
        let (vertex_count, edge_count) =
            match fields.take(4).map(parse_natural).collect::<Option<Vec<u64>>>()?[..] {
                [left, right, edges, ..] if is_crossing => (left.saturating_add(right), edges),
                [vertices, edges] | [vertices, edges, _] => (vertices, edges),
                _ => return None,
            };
        let has_vertex_ordering = is_crossing && words(line).count() == FIELDS_WITH_CUTWIDTH;
        Some(Self { name, vertex_count, edge_count, has_vertex_ordering })
    }
}

/// Returns whether `line` is a `c` comment. Any line that starts with that letter is one. Comments with `#` and `%` are
/// skipped before they get here.
fn is_c_comment(line: &[u8]) -> bool {
    line.trim_ascii_start().starts_with(b"c")
}

/// Returns whether `head`, a sample of the file's first lines, is DIMACS or PACE.
pub fn matches_sample(head: &FileHead) -> bool {
    let mut rows = head.rows().map(|(_, line)| line).filter(|line| !is_c_comment(line));
    // A row such as `p q 1 2` could also open an edge list. The second field of the next row would then be a name.
    let has_no_name_in_second_field = |line: &[u8]| {
        words(line)
            .nth(1)
            .is_none_or(|second| parse_natural(second.strip_prefix(b"-").unwrap_or(second)).is_some())
    };
    match rows.next() {
        Some(first) => {
            ProblemLine::parse(first).is_some() && rows.next().is_none_or(has_no_name_in_second_field)
        }
        // The comments may outlast the sample. Some must be longer than a weighted edge from a vertex called `c`.
        None => {
            !head.is_complete
                && head.rows().all(|(_, line)| words(line).next() == Some(b"c"))
                && head.rows().any(|(_, line)| words(line).count() > 3)
        }
    }
}

/// Reads a DIMACS or PACE file into `collector`, and checks the number of edges against the problem line. Fewer than
/// declared is an error, and more is a warning.
pub fn read(lines: &mut Lines, collector: &mut Collector) -> Result<()> {
    let ProblemLine { name, vertex_count, edge_count: declared_edges, has_vertex_ordering } = loop {
        let line =
            lines.next_content()?.context("the DIMACS file has no problem line `p name vertices edges`")?;
        if let Some(problem) = ProblemLine::parse(line) {
            break problem;
        }
        ensure!(
            is_c_comment(line),
            "expected the problem line `p name vertices edges`, but found {}",
            quoted(line)
        );
    };
    if NON_GRAPH_PROBLEMS.contains(&name) {
        bail!("the DIMACS problem {} is not a graph; convert it to an edge list", quoted(name));
    }
    // All of `1..=vertex_count` become vertices, even without edges. Fails past the limit on vertices.
    collector.builder.declare_numbers(1, vertex_count)?;

    let mut ordering_lines_left = if has_vertex_ordering { vertex_count } else { 0 };
    let mut edge_count = 0;
    let mut are_all_tagged_e = true;
    while let Some(line) = lines.next_content()? {
        let mut words = words(line).peekable();
        // These tags give vertex weights, coordinates and parameters, which say nothing about the edges.
        if is_c_comment(line) || matches!(words.peek(), Some(&(b"n" | b"v" | b"d" | b"x"))) {
            continue;
        }
        if ordering_lines_left > 0 && words.clone().count() == 1 {
            ordering_lines_left -= 1;
            continue;
        }
        let tag = words.next_if(|&word| word == b"e" || word == b"a");
        are_all_tagged_e &= tag == Some(b"e");
        let source = parse_vertex_number(words.next(), vertex_count)?;
        let target = parse_vertex_number(words.next(), vertex_count)?;
        collector.add_numbered_edge(source, target)?;
        let is_undirected = tag != Some(b"a");
        collector.set_last_edge_undirected(is_undirected);
        collector.set_edge_attributes([("weight", words.next())])?;
        edge_count += 1;
    }

    // Many colouring instances list each edge once, but count it at both endpoints. A file that does list an edge in
    // both directions is no such instance, and has lost half its lines.
    if are_all_tagged_e
        && edge_count > 1
        && declared_edges == 2 * edge_count
        && !has_reversed_pair(collector.builder.pairs())
    {
        collector.remarks.note(message!(
            "the file declares {declared_edges} edges and has {edge_count}, so it counts each twice",
            declared_edges,
            edge_count,
        ));
        return Ok(());
    }
    collector.check_declared_count(declared_edges, edge_count, "edges")
}

/// Returns whether `pairs` holds both `[u, v]` and `[v, u]` for some different `u` and `v`.
fn has_reversed_pair(pairs: &[[LabelKey; 2]]) -> bool {
    let arcs: HashSet<_> = pairs.iter().collect();
    pairs.iter().any(|&[u, v]| u != v && arcs.contains(&[v, u]))
}
