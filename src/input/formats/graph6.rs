//! Detects and reads Brendan McKay's graph6, sparse6 and digraph6, which encode a graph as one line of text.
//!
//! A line has an optional header such as `>>graph6<<`, a prefix (`:` for sparse6, `&` for digraph6), the number of
//! vertices, and a bit string of the edges. After the prefix, each character holds six bits, highest first, as its
//! ASCII code minus 63. Vertices are numbered from 0.
//!
//! ```text
//! Bg      B = 3 vertices;  g = 101000: the pairs 0-1 and 1-2 are edges, 0-2 is not, and the rest is padding
//! ```
//!
//! The reader takes one graph. With `--each`, a file of several is cut into lines before it gets here.

use anyhow::{Context, Result, ensure};

use crate::diagnostic::message;
use crate::input::collector::Collector;
use crate::input::source::{FileHead, Lines};
use crate::input::text::quoted;

const BITS_PER_CHARACTER: u8 = 6;

/// The characters that stand for the values 0 and 63.
const FIRST_CHARACTER: u8 = b'?';
const LAST_CHARACTER: u8 = b'~';

const HEADERS: [&[u8]; 3] = [b">>graph6<<", b">>sparse6<<", b">>digraph6<<"];

/// The number of non-blank lines that must be valid for the format to be detected.
const CHECKED_LINES: usize = 2;

/// How the bit string encodes the edges.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Graph6Variant {
    /// One bit for each pair, by columns of the adjacency matrix's upper triangle: 0-1, 0-2, 1-2, 0-3, ...
    Graph6,
    /// A list of edges; see [`EncodedGraph::add_sparse6_edges`].
    Sparse6,
    /// One bit for each ordered pair, by rows of the whole adjacency matrix.
    Digraph6,
}

/// One line, split into its parts.
struct EncodedGraph<'a> {
    variant: Graph6Variant,
    vertex_count: u64,
    /// The characters of the bit string, all in `FIRST_CHARACTER..=LAST_CHARACTER`.
    body: &'a [u8],
}

impl<'a> EncodedGraph<'a> {
    /// Splits `line`, or returns `None` if it has an invalid character or ends within the number of vertices.
    fn parse(line: &'a [u8]) -> Option<Self> {
        let line = line.trim_ascii();
        let line = HEADERS.iter().find_map(|header| line.strip_prefix(*header)).unwrap_or(line);
        let (variant, characters) = match line {
            [b':', rest @ ..] => (Graph6Variant::Sparse6, rest),
            [b'&', rest @ ..] => (Graph6Variant::Digraph6, rest),
            _ => (Graph6Variant::Graph6, line),
        };
        if !characters.iter().all(|byte| (FIRST_CHARACTER..=LAST_CHARACTER).contains(byte)) {
            return None;
        }
        // The number of vertices takes six characters after `~~`, three after `~`, and otherwise one.
        let (size, body) = match characters {
            [b'~', b'~', rest @ ..] => rest.split_at_checked(6)?,
            [b'~', rest @ ..] => rest.split_at_checked(3)?,
            _ => characters.split_at_checked(1)?,
        };
        let vertex_count = size
            .iter()
            .fold(0, |value, &byte| value << BITS_PER_CHARACTER | u64::from(byte - FIRST_CHARACTER));
        Some(Self { variant, vertex_count, body })
    }

    /// Returns whether the body is exactly as long as the number of vertices requires. sparse6 may have any length.
    fn has_valid_length(&self) -> bool {
        let n = u128::from(self.vertex_count);
        let bit_count = match self.variant {
            Graph6Variant::Graph6 => n * n.saturating_sub(1) / 2,
            Graph6Variant::Digraph6 => n * n,
            Graph6Variant::Sparse6 => return true,
        };
        bit_count.div_ceil(BITS_PER_CHARACTER.into()) == self.body.len() as u128
    }

    /// Returns the bit string, including its padding.
    fn bits(&self) -> impl Iterator<Item = bool> {
        self.body.iter().flat_map(|byte| {
            (0..BITS_PER_CHARACTER).rev().map(move |bit| (byte - FIRST_CHARACTER) >> bit & 1 == 1)
        })
    }

    /// Adds each of the `pairs` whose bit is set. The pairs must come in the order of the bit string.
    fn add_matrix_edges(
        &self,
        pairs: impl Iterator<Item = (u32, u32)>,
        collector: &mut Collector,
    ) -> Result<()> {
        pairs.zip(self.bits()).try_for_each(
            |((u, v), is_edge)| if is_edge { collector.add_numbered_edge(u, v) } else { Ok(()) },
        )
    }

    /// Adds the edges of a sparse6 bit string. The number of vertices must fit in a `u32`.
    ///
    /// The string is a list of records, decoded with a current vertex that starts at 0. A record is one bit, which
    /// advances the current vertex by 1 if set, and then a vertex number. A number above the current vertex becomes
    /// the current vertex; any other is joined to it by an edge. Padding shows as an incomplete record, or as a current
    /// vertex past the last one.
    fn add_sparse6_edges(&self, collector: &mut Collector) -> Result<()> {
        let vertex_count = self.vertex_count as u32;
        let bits_per_vertex = u32::BITS - vertex_count.saturating_sub(1).leading_zeros();
        let mut bits = self.bits();
        let mut current = 0;
        while let Some(advances) = bits.next()
            && let Some(other) = read_number(&mut bits, bits_per_vertex)
        {
            current += u32::from(advances);
            if other <= current && current < vertex_count {
                collector.add_numbered_edge(other, current)?;
            }
            current = current.max(other);
        }
        Ok(())
    }
}

/// Consumes a number of `width` bits, highest first. Returns `None` if the bits run out.
#[inline(always)]
fn read_number(bits: &mut impl Iterator<Item = bool>, width: u32) -> Option<u32> {
    (0..width).try_fold(0, |value, _| Some(value << 1 | u32::from(bits.next()?)))
}

/// Returns whether `head`, a sample of the file's first lines, is in one of the three formats.
///
/// If a line has a header, or the file `has_extension` `.g6`, `.s6` or `.d6`, valid characters suffice. Otherwise the
/// line must also have the right length, and at least two vertices.
///
/// A line such as `D|s` is both valid graph6 and a row of a pipe-separated edge list. A sample that has only such lines
/// matches only with the extension, or if `accepts_ambiguous` is set.
pub fn matches_sample(head: &FileHead, has_extension: bool, accepts_ambiguous: bool) -> bool {
    let is_encoded_graph = |line: &Vec<u8>| {
        let is_announced = line.starts_with(b">>") || has_extension;
        EncodedGraph::parse(line)
            .is_some_and(|graph| is_announced || (graph.has_valid_length() && graph.vertex_count > 1))
    };
    let is_edge_list_row = |line: &[u8]| {
        line.split(|&byte| byte == b'|').filter(|field| !field.is_empty()).count() == 2
            && line.iter().all(|&byte| byte == b'|' || byte.is_ascii_alphabetic())
    };
    let is_ambiguous = || !has_extension && head.rows().all(|(_, line)| is_edge_list_row(line));
    let mut lines =
        head.lines.iter().filter(|line| !line.trim_ascii().is_empty()).take(CHECKED_LINES).peekable();
    lines.peek().is_some() && lines.all(is_encoded_graph) && (accepts_ambiguous || !is_ambiguous())
}

/// Reads a file with exactly one encoded graph into `collector`.
pub fn read(lines: &mut Lines, collector: &mut Collector) -> Result<()> {
    let line = lines.next_content()?.context("the file has no line of graph6")?;
    let graph = EncodedGraph::parse(line)
        .with_context(|| format!("{} is not graph6, sparse6 or digraph6", quoted(line)))?;
    ensure!(
        graph.has_valid_length(),
        "the line is not as long as its {} vertices demand",
        graph.vertex_count
    );
    // This fails past the limit on vertices, so their number fits in a `u32`.
    collector.builder.declare_numbers(0, graph.vertex_count)?;
    let n = graph.vertex_count as u32;
    match graph.variant {
        Graph6Variant::Graph6 => {
            graph.add_matrix_edges((1..n).flat_map(|v| (0..v).map(move |u| (u, v))), collector)?;
        }
        Graph6Variant::Digraph6 => {
            graph.add_matrix_edges((0..n).flat_map(|u| (0..n).map(move |v| (u, v))), collector)?;
        }
        Graph6Variant::Sparse6 => graph.add_sparse6_edges(collector)?,
    }
    let is_undirected = graph.variant != Graph6Variant::Digraph6;
    // Under `--directed`, an undirected edge gives both arcs.
    collector.set_all_edges_undirected(is_undirected);
    ensure!(
        lines.next_content()?.is_none(),
        message!(
            "the file holds several graphs, one a line; take all with {--each}, or pick one with `sed -n 1p`"
        )
    );
    Ok(())
}
