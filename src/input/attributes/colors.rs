//! Turns attributes into the colours of edges and vertices, for `--edge-colors` and `--vertex-colors`.
//!
//! The graph does not exist while the file is read, so colours are interned and assigned in two phases:
//!
//! 1. During the reading, each distinct colour text gets a *colour id*, from 1; the id 0 means no colour. The graph
//!    builder stores one `u32` code for each edge and each described vertex. A *vertex code* has the colour id in its
//!    low bits. An edge can give three colours, `[first endpoint, second endpoint, edge]`, so that triple of ids is
//!    interned too. An *edge code* is the triple's index, with the bit [`DROPPED`] if the edge fails `--where`.
//! 2. [`ColorAssigner::apply`] translates the codes back to texts, and colours the finished graph.
//!
//! A parameter `cell` maps the index of a requested attribute to the raw text that the edge or vertex has for it. An
//! empty text gives no colour.

use std::borrow::Cow;

use anyhow::{Result, bail, ensure};
use foldhash::HashMap;
use indexmap::IndexSet;

use super::color_remarks::{report_mixed_colors, report_palette};
use super::constant::{parse_integer, parse_numeric_cell};
use super::expression::AttributeExpression;
use super::record::AttributeOwner;
use super::vertex_code::color_id_in_code;
use crate::graph::{CodedInput, DROPPED, EdgeCode, Graph, MAX_COLORS};
use crate::input::remarks::Remarks;
use crate::input::text::{decoded, quoted};

/// A set that numbers its elements in the order of their insertion.
type InternTable<T> = IndexSet<T, foldhash::fast::RandomState>;

/// The colour ids that one edge gives: `[first endpoint, second endpoint, edge]`.
type ColorTriple = [u32; 3];

// Positions in a `ColorTriple`.
const FIRST_ENDPOINT: usize = 0;
const EDGE_ITSELF: usize = 2;

/// The most distinct colour texts. Edges and vertices share the ids, and each may have [`MAX_COLORS`]. The ids must fit
/// the 24 bits that a vertex code has for them.
const MAX_COLOR_IDS: usize = 2 * MAX_COLORS;

/// The attribute from which a colour comes.
pub struct ColorSource {
    /// The attribute's index among the requested attributes of the edges, or of the vertices.
    pub index: usize,
    pub expression: AttributeExpression,
}

/// The state of colouring during one reading of a file. The default colours nothing.
#[derive(Default)]
pub struct ColorAssigner {
    /// The edge attribute for each position of a [`ColorTriple`]. Either both endpoints have one, or neither.
    edge_sources: [Option<ColorSource>; 3],
    /// The vertex attribute that colours the vertices.
    vertex_source: Option<ColorSource>,
    /// The text of colour id `i` is at index `i - 1`.
    texts: InternTable<Box<[u8]>>,
    /// Indexed by edge code, without its [`DROPPED`] bit.
    triples: InternTable<ColorTriple>,
    /// For each [`AttributeOwner`], whether the file declares its colour attribute to be a number or a boolean.
    is_numeric: [bool; 2],
}

impl ColorAssigner {
    /// Creates an assigner. `edge` colours the edges. The vertices are coloured by two attributes of the edges, one for
    /// each of the `endpoints`, or by an attribute of the `vertex` itself.
    pub fn new(
        edge: Option<ColorSource>,
        endpoints: Option<[ColorSource; 2]>,
        vertex: Option<ColorSource>,
    ) -> Self {
        let [first, second] = endpoints.map_or([None, None], |sources| sources.map(Some));
        Self { edge_sources: [first, second, edge], vertex_source: vertex, ..Self::default() }
    }

    /// Whether any attribute of the edges gives a colour, either to the edges or to their endpoints.
    #[inline]
    pub fn uses_edge_attributes(&self) -> bool {
        self.edge_sources.iter().any(Option::is_some)
    }

    /// Whether the vertices get colours, from their own attribute or from their edges.
    pub fn colors_vertices(&self) -> bool {
        self.vertex_source.is_some() || self.edge_sources[FIRST_ENDPOINT].is_some()
    }

    /// Whether the vertices get their colours from the vertex attribute with this `index`.
    pub fn colors_vertices_by(&self, index: usize) -> bool {
        self.vertex_source.as_ref().is_some_and(|source| source.index == index)
    }

    /// Returns the index of the attribute of `--edge-colors`, if that was given.
    pub fn edge_color_attribute(&self) -> Option<usize> {
        self.edge_sources[EDGE_ITSELF].as_ref().map(|source| source.index)
    }

    /// Whether every colour that comes from the edges is an `abs(..)`.
    pub fn needs_only_absolute_values(&self) -> bool {
        self.edge_sources.iter().flatten().all(|source| source.expression.is_abs())
    }

    /// Records that the file declares attribute `index` of `owner` to be a number or a boolean.
    pub fn declare_numeric(&mut self, owner: AttributeOwner, index: usize) {
        self.is_numeric[owner as usize] |= match owner {
            AttributeOwner::Edge => self.edge_color_attribute() == Some(index),
            AttributeOwner::Vertex => self.colors_vertices_by(index),
        };
    }

    /// The read-only counterpart of [`Self::edge_code`]: returns the index of the edge's colour triple, without the
    /// [`DROPPED`] bit. Returns `None` if a colour or the triple is new, or if a needed number is missing.
    #[inline]
    pub fn find_color_triple<'a>(&self, cell: impl Fn(usize) -> &'a [u8], is_kept: bool) -> Option<EdgeCode> {
        let mut triple: ColorTriple = [0; 3];
        for (color_id, source) in triple.iter_mut().zip(&self.edge_sources).take(used_colors(is_kept)) {
            if let Some(source) = source.as_ref().filter(|source| !cell(source.index).is_empty()) {
                let text = source.expression.evaluate(cell(source.index))?;
                *color_id = 1 + self.texts.get_index_of(text)? as u32;
            }
        }
        Some(self.triples.get_index_of(&triple)? as EdgeCode)
    }

    /// Interns the colours of one edge, and returns its code. `is_kept` says that the edge passes `--where`.
    pub fn edge_code<'a>(&mut self, cell: impl Fn(usize) -> &'a [u8], is_kept: bool) -> Result<EdgeCode> {
        let dropped_bit = if is_kept { 0 } else { DROPPED };
        if !self.uses_edge_attributes() {
            return Ok(dropped_bit);
        }
        let mut triple: ColorTriple = [0; 3];
        for (color_id, source) in triple.iter_mut().zip(&self.edge_sources).take(used_colors(is_kept)) {
            *color_id = intern_color(source.as_ref(), &cell, &mut self.texts)?;
        }
        let (triple_index, _is_new) = self.triples.insert_full(triple);
        Ok(triple_index as EdgeCode | dropped_bit)
    }

    /// Interns the colour of one vertex, and returns its id, or 0 if it has none.
    pub fn vertex_color_id<'a>(&mut self, cell: impl Fn(usize) -> &'a [u8]) -> Result<u32> {
        intern_color(self.vertex_source.as_ref(), cell, &mut self.texts)
    }

    /// Colours `graph` from the edge codes and vertex codes that its builder has kept in `coded`. `coded.pairs` has
    /// every input edge with its code, even loops, repeats and dropped edges. `coded.two_way` has index ranges into
    /// that list.
    ///
    /// `colors_by_side` stands for `--vertex-colors side`: the two sides of a bipartite graph get the colours `1` and
    /// `2`. Fails if a vertex gets two different colours.
    pub fn apply(
        mut self,
        graph: &mut Graph,
        coded: &CodedInput,
        colors_by_side: bool,
        remarks: &mut Remarks,
    ) -> Result<()> {
        let mut side_color_ids = None;
        if colors_by_side {
            side_color_ids = Some([self.vertex_color_id(|_| b"1")?, self.vertex_color_id(|_| b"2")?]);
        }
        if self.colors_vertices() {
            self.apply_vertex_colors(graph, coded, side_color_ids, remarks)?;
        }
        if let Some(source) = &self.edge_sources[EDGE_ITSELF] {
            self.apply_edge_colors(graph, coded, source, remarks)?;
        }
        Ok(())
    }

    /// Colours the vertices by their sides (if `side_color_ids` has an id for each side), by the edges at which they
    /// are endpoints, and by their own codes.
    fn apply_vertex_colors(
        &self,
        graph: &mut Graph,
        coded: &CodedInput,
        side_color_ids: Option<[u32; 2]>,
        remarks: &mut Remarks,
    ) -> Result<()> {
        let names = self.color_names(AttributeOwner::Vertex);
        // Each of the three sources yields (vertex, colour id).
        let mut from_sides = Vec::new();
        if let Some(ids) = side_color_ids {
            from_sides.extend(
                graph.vertices().map(|vertex| (vertex, ids[usize::from(graph.is_on_second_side(vertex))])),
            );
        }
        let coloring_edges = if self.edge_sources[FIRST_ENDPOINT].is_some() { &coded.pairs[..] } else { &[] };
        let from_edges =
            coloring_edges.iter().flat_map(|&(endpoints, code)| endpoints.into_iter().zip(self.triple(code)));
        let from_vertices =
            coded.vertex_codes.iter().filter_map(|&(vertex, code)| Some((vertex, color_id_in_code(code)?)));

        let color_ids = from_sides.into_iter().chain(from_edges).chain(from_vertices);
        let uncolored = graph.color_vertices(color_ids.map(|(vertex, id)| (vertex, &*names[id as usize])))?;
        let palette = graph.colors().palette.vertices.as_deref().unwrap_or_default();
        report_palette(AttributeOwner::Vertex, graph.stored_count(), palette, uncolored, remarks);
        Ok(())
    }

    /// Colours the edges that were kept. `source` is the attribute of `--edge-colors`.
    fn apply_edge_colors(
        &self,
        graph: &mut Graph,
        coded: &CodedInput,
        source: &ColorSource,
        remarks: &mut Remarks,
    ) -> Result<()> {
        let names = self.color_names(AttributeOwner::Edge);
        // In a directed graph, an edge that the file calls undirected colours the reverse arc too. `DROPPED` is the top
        // bit, so the codes below it are those of the kept edges.
        let two_way_edges = coded.two_way.iter().flat_map(|range| &coded.pairs[range.clone()]);
        let reverse_arcs = two_way_edges.map(|&([u, v], code)| ([v, u], code));
        let kept = coded.pairs.iter().copied().chain(reverse_arcs).filter(|&(_, code)| code < DROPPED);
        let colored_edges =
            kept.map(|(endpoints, code)| (endpoints, &*names[self.triple(code)[EDGE_ITSELF] as usize]));

        // The short list of names is searched first, which nearly always saves the pass over the edges.
        let mut name_with_pipe = None;
        if names.iter().any(|name| name.contains('|')) {
            name_with_pipe = colored_edges.clone().map(|(_, name)| name).find(|name| name.contains('|'));
        }
        let (uncolored, mixed_count) = graph.color_edges(colored_edges)?;
        let are_numbers = source.expression.needs_number()
            || names[1..].iter().all(|name| parse_numeric_cell(name.as_bytes()).is_some());
        report_mixed_colors(mixed_count, name_with_pipe, are_numbers, remarks);
        let palette = graph.colors().palette.edges.as_deref().unwrap_or_default();
        report_palette(AttributeOwner::Edge, graph.pair_count(), palette, uncolored, remarks);
        Ok(())
    }

    fn triple(&self, edge_code: EdgeCode) -> ColorTriple {
        self.triples[(edge_code & !DROPPED) as usize]
    }

    /// Returns the name of each colour id when it is used for `owner`. The name of id 0 is empty.
    ///
    /// If the file declares the attribute numeric, all spellings of one number get the same name: the shortest.
    fn color_names(&self, owner: AttributeOwner) -> Vec<Cow<'_, str>> {
        let texts = || [&b""[..]].into_iter().chain(self.texts.iter().map(|text| &**text));
        // Equal numbers have equal keys. Adding 0.0 turns -0.0 into 0.0, and the integer separates large integers that
        // round to the same float.
        let numeric_key = |text: &[u8]| {
            let float = parse_numeric_cell(text).filter(|_| self.is_numeric[owner as usize])? + 0.0;
            Some((float.to_bits(), parse_integer(text).unwrap_or(float as i128)))
        };
        let mut shortest_spellings = HashMap::<_, &[u8]>::default();
        for text in texts() {
            if let Some(key) = numeric_key(text) {
                let shortest = shortest_spellings.entry(key).or_insert(text);
                *shortest = std::cmp::min_by_key(*shortest, text, |text| (text.len(), *text));
            }
        }
        texts().map(|text| decoded(numeric_key(text).map_or(text, |key| shortest_spellings[&key]))).collect()
    }
}

/// Returns the number of leading positions of a [`ColorTriple`] that an edge fills. A dropped edge has no colour of its
/// own, but its endpoints stay in the graph, so it still colours them.
#[inline(always)]
fn used_colors(is_kept: bool) -> usize {
    EDGE_ITSELF + usize::from(is_kept)
}

/// Returns the id of the colour that `source` gives an edge or a vertex, adding its text to `texts` if it is new.
/// Returns 0 if there is no source, or if the cell is empty.
fn intern_color<'a>(
    source: Option<&ColorSource>,
    cell: impl Fn(usize) -> &'a [u8],
    texts: &mut InternTable<Box<[u8]>>,
) -> Result<u32> {
    let Some(ColorSource { index, expression }) = source else { return Ok(0) };
    let cell = cell(*index);
    if cell.is_empty() {
        return Ok(0);
    }
    let Some(text) = expression.evaluate(cell) else {
        bail!("{} is {}, which is no number", expression.column.description(), quoted(cell));
    };
    // Looking up first avoids allocating a copy of a known text.
    let text_index = match texts.get_index_of(text) {
        Some(known) => known,
        None => texts.insert_full(text.into()).0,
    };
    ensure!(
        text_index < MAX_COLOR_IDS,
        "{} is past the limit of {MAX_COLORS} colours; if it holds measurements, take their sign() or group them",
        expression.column.description()
    );
    Ok(text_index as u32 + 1)
}
