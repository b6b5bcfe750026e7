//! Detects and reads the graph format of the METIS partitioner.
//!
//! ```text
//! 4 2       the header: vertices, edges, and optionally a format code and the number of weights per vertex
//! 2         the neighbours of vertex 1
//! 1 4       the neighbours of vertex 2
//!           vertex 3 has none, so blank lines matter
//! 2         the neighbours of vertex 4
//! ```
//!
//! The format code has three binary digits, of which leading zeros may be left out. From the left, they say whether
//! each list opens with the vertex's size, whether its weights come next, and whether a weight follows each neighbour.
//! The first weight of a vertex and the weight of an edge become the attribute `weight`.
//!
//! Every edge is listed at both endpoints. The exception is PACE 2022, which writes directed graphs under the header
//! `n m 0` and lists each arc once.

use anyhow::{Context, Result, ensure};
use foldhash::HashSet;

use crate::diagnostic::{Message, message};
use crate::graph::LabelKey;
use crate::input::attributes::AttributeOwner;
use crate::input::collector::Collector;
use crate::input::source::{FileHead, Lines};
use crate::input::text::{is_comment, parse_natural, parse_vertex_number, quoted, words};

const MAX_HEADER_FIELDS: usize = 4;

/// A larger number of weights per vertex in the header is cut down to this, so that sums with it cannot overflow.
const MAX_VERTEX_WEIGHTS: u64 = 1 << 20;

/// A symmetric sample with this many arcs whose reverse is in the sample too is METIS, whatever number of edges its
/// header declares.
const CONVINCING_MUTUAL_ARCS: usize = 6;

/// The parsed first line.
struct MetisHeader {
    vertex_count: u64,
    edge_count: u64,
    /// The number of fields before the first neighbour on each line: the vertex's size and weights.
    leading_fields: usize,
    /// The index of the vertex's first weight among the fields of its line, if vertices have weights.
    vertex_weight_field: Option<usize>,
    has_edge_weights: bool,
    /// Whether the header is `n m 0`, as in PACE's directed graphs.
    may_be_directed: bool,
}

impl MetisHeader {
    /// Parses `vertices edges [format [weights]]`, or returns `None` if `line` is anything else.
    fn parse(line: &[u8]) -> Option<Self> {
        let numbers: Vec<u64> =
            words(line).take(MAX_HEADER_FIELDS + 1).map(parse_natural).collect::<Option<_>>()?;
        let (vertex_count, edge_count, format_code, weights_per_vertex) = match numbers[..] {
            [vertices, edges] => (vertices, edges, 0, 1),
            [vertices, edges, code] => (vertices, edges, code, 1),
            [vertices, edges, code, weights] => (vertices, edges, code, weights.clamp(1, MAX_VERTEX_WEIGHTS)),
            _ => return None,
        };
        let digits = [format_code / 100, format_code / 10 % 10, format_code % 10];
        if digits.iter().any(|&digit| digit > 1) {
            return None;
        }
        let [has_sizes, has_vertex_weights, has_edge_weights] = digits.map(|digit| digit == 1);
        let size_fields = usize::from(has_sizes);
        let weight_fields = if has_vertex_weights { weights_per_vertex as usize } else { 0 };
        Some(Self {
            vertex_count,
            edge_count,
            leading_fields: size_fields + weight_fields,
            vertex_weight_field: has_vertex_weights.then_some(size_fields),
            has_edge_weights,
            may_be_directed: matches!(numbers[..], [_, _, 0]),
        })
    }

    /// Parses the neighbours on one vertex's `line`. A field that is not a declared vertex gives an error.
    fn neighbors<'a>(&self, line: &'a [u8]) -> impl Iterator<Item = Result<u32>> + use<'a> {
        let vertex_count = self.vertex_count;
        let fields_per_neighbor = 1 + usize::from(self.has_edge_weights);
        words(line)
            .skip(self.leading_fields)
            .step_by(fields_per_neighbor)
            .map(move |word| parse_vertex_number(Some(word), vertex_count))
    }

    /// Returns the arcs (vertex, neighbour) in the first adjacency `lists` of a file, or `None` if one of them is a
    /// loop or has an endpoint that is not a declared vertex.
    fn arcs(&self, lists: &[&[u8]]) -> Option<HashSet<(u32, u32)>> {
        let mut arcs = HashSet::default();
        for (vertex, line) in (1u32..).zip(lists) {
            for neighbor in self.neighbors(line) {
                let neighbor = neighbor.ok()?;
                if u64::from(vertex) > self.vertex_count || neighbor == vertex {
                    return None;
                }
                arcs.insert((vertex, neighbor));
            }
        }
        Some(arcs)
    }
}

/// Returns whether `head`, a sample of the file's first lines, is METIS rather than an edge list. `has_extension` says
/// whether the file's name ends in `.graph` or `.metis`.
///
/// METIS has no signature, so the main evidence is that the lists name each edge at both endpoints. If every list has
/// two entries, the lines are also a valid edge list, and the extension is required.
pub fn matches_sample(head: &FileHead, has_extension: bool) -> bool {
    let Some(header) = head.lines.first().and_then(|line| MetisHeader::parse(line)) else { return false };
    let lists: Vec<&[u8]> =
        head.lines[1..].iter().map(Vec::as_slice).filter(|line| !is_comment(line)).collect();

    // The rows of an edge list usually all have the same number of fields, and never just one.
    let widths: HashSet<usize> =
        lists.iter().map(|line| words(line).count()).filter(|&width| width > 0).collect();
    let is_ragged = widths.len() > 1;
    let has_single_field_line = widths.contains(&1);
    if has_extension && (is_ragged || has_single_field_line) {
        return true;
    }
    if !has_extension && widths.iter().all(|&width| width == 2) {
        return false;
    }
    let Some(arcs) = header.arcs(&lists) else { return false };

    // PACE's directed graphs are not symmetric, so their only evidence is the number of arcs or the shape of the lines.
    let agrees_with_pace =
        if head.is_complete { arcs.len() as u64 == header.edge_count } else { has_single_field_line };
    if header.may_be_directed && is_ragged && agrees_with_pace {
        return true;
    }

    let is_mutual = |&(vertex, neighbor): &(u32, u32)| arcs.contains(&(neighbor, vertex));
    let leaves_sample = |&(_, neighbor): &(u32, u32)| neighbor as usize > lists.len();
    let is_symmetric = arcs.iter().all(|arc| is_mutual(arc) || leaves_sample(arc));
    let has_declared_edges = head.is_complete && arcs.len() as u64 == header.edge_count.saturating_mul(2);
    let mutual_arcs = arcs.iter().filter(|arc| is_mutual(arc)).count();
    is_symmetric
        && ((has_declared_edges && (has_extension || !arcs.is_empty()))
            || mutual_arcs >= CONVINCING_MUTUAL_ARCS
            || (has_extension && !head.is_complete))
}

/// Reads a METIS file into `collector`. `is_guess` says that the format was detected rather than named by the user, in
/// which case errors about the lists suggest reading the file as an edge list. That the lists are symmetric is not
/// checked; only their total length is.
pub fn read(lines: &mut Lines, is_guess: bool, collector: &mut Collector) -> Result<()> {
    let advice = is_guess.then_some(message!("; if this is an edge list, pass {--input-format edgelist}"));
    let add_advice = |error| message!("{error}{advice}", error = Message::from_error(&error), advice);
    let line = lines.next_content()?.context("the METIS file has no header `vertices edges`")?;
    let header = MetisHeader::parse(line).with_context(|| {
        format!("expected the METIS header `vertices edges [format [weights]]`, but found {}", quoted(line))
    })?;
    // This fails past the limit on vertices, so every vertex number fits in a `u32`.
    collector.builder.declare_numbers(1, header.vertex_count)?;
    // The second listing of an edge is then not reported as a repeat.
    collector.lists_edges_twice = true;

    let mut vertex = 0;
    let mut arc_count = 0;
    while let Some(line) = lines.next()? {
        if is_comment(line) {
            continue;
        }
        vertex += 1;
        if vertex <= header.vertex_count
            && let Some(weight) = header.vertex_weight_field.and_then(|field| words(line).nth(field))
        {
            let record = collector.make_record(AttributeOwner::Vertex, [(&b"weight"[..], weight)]);
            collector.set_vertex_record(LabelKey::from_number(vertex as u32), &record)?;
        }
        let mut edge_weights = words(line).skip(header.leading_fields + 1).step_by(2);
        for neighbor in header.neighbors(line) {
            // This check is inside the loop so that blank lines may follow the last list.
            ensure!(
                vertex <= header.vertex_count,
                message!(
                    "the METIS header declares {count} vertices, but this is a list for one more{advice}",
                    count = header.vertex_count,
                    advice,
                )
            );
            collector.add_numbered_edge(vertex as u32, neighbor.map_err(add_advice)?)?;
            // `is_active` is false if the run has no use for attributes.
            if header.has_edge_weights && collector.values.is_active() {
                collector.set_edge_attributes([("weight", edge_weights.next())])?;
            }
            arc_count += 1;
        }
    }
    if header.may_be_directed && arc_count == header.edge_count && arc_count > 0 {
        collector.lists_edges_twice = false;
        collector.remarks.note(message!("each edge is listed at one end only, as in PACE's directed graphs"));
        return Ok(());
    }
    // The number of lists is not checked, because trailing blank lines are often trimmed. A file that has lost
    // non-empty lists fails this check instead.
    collector.check_declared_count(header.edge_count, arc_count / 2, "edges")
}
