//! Turns attributes into the colours of edges and vertices, for `--edge-colors` and `--vertex-colors`. The groups of
//! `--groups` are read like a second set of vertex colours. The two sets are called *layers*.
//!
//! The graph does not exist while the file is read, so colours are interned and assigned in two phases:
//!
//! 1. During the reading, each distinct text gets a *colour id*, from 1; the id 0 means none. The graph builder stores
//!    one `u32` code for each edge and each described vertex. So their tuples of colour ids are interned too. A *vertex
//!    code* has a *class id* in its low bits, which stands for an id in each layer. An *edge code* is the index of a
//!    [`ColorTuple`], with the bit [`DROPPED`] if the edge fails `--where`.
//! 2. [`ColorAssigner::apply`] translates the codes back to texts, and colours the finished graph.
//!
//! A parameter `cell` maps the index of a requested attribute to the raw text that the edge or vertex has for it. An
//! empty text gives no colour.

use std::borrow::Cow;

use anyhow::{Result, bail, ensure};
use foldhash::HashMap;
use indexmap::IndexSet;

use super::color_remarks::{report_groups, report_mixed_colors, report_palette};
use super::constant::{parse_integer, parse_numeric_cell};
use super::expression::AttributeExpression;
use super::record::AttributeOwner;
use super::vertex_code::{MAX_CLASS_ID, class_id_in_code};
use crate::graph::{CodedInput, DROPPED, EdgeCode, Graph, MAX_COLORS, Vertex};
use crate::input::remarks::Remarks;
use crate::input::text::{decoded, quoted};

/// A set that numbers its elements in the order of their insertion.
type InternTable<T> = IndexSet<T, foldhash::fast::RandomState>;

// The two layers of a vertex.
const COLOR_LAYER: usize = 0;
const GROUP_LAYER: usize = 1;

/// The colour ids that one edge gives: at `2 * layer + end` those of its two endpoints in each layer, and then its own.
type ColorTuple = [u32; 5];
const EDGE_ITSELF: usize = 4;

/// The most distinct texts. Edge colours, vertex colours and groups share the ids, and each may have [`MAX_COLORS`].
const MAX_COLOR_IDS: usize = 3 * MAX_COLORS;

/// The attribute from which a colour comes.
pub struct ColorSource {
    /// The attribute's index among the requested attributes of the edges, or of the vertices.
    pub index: usize,
    pub expression: AttributeExpression,
}

/// Where one layer of the vertices comes from.
pub enum VertexSources {
    None,
    /// An attribute of the vertex itself.
    Vertex(ColorSource),
    /// Two attributes of the edges, one for each endpoint.
    Endpoints([ColorSource; 2]),
}

/// The state of colouring during one reading of a file. The default colours nothing.
#[derive(Default)]
pub struct ColorAssigner {
    /// The edge attribute for each position of a [`ColorTuple`]. In a layer, either both endpoints have one, or neither.
    edge_sources: [Option<ColorSource>; 5],
    /// The vertex attribute of each layer.
    vertex_sources: [Option<ColorSource>; 2],
    /// The text of colour id `i` is at index `i - 1`.
    texts: InternTable<Box<[u8]>>,
    /// Indexed by edge code, without its [`DROPPED`] bit.
    tuples: InternTable<ColorTuple>,
    /// The colour ids of class id `i`, one for each layer, are at index `i - 1`.
    vertex_classes: InternTable<[u32; 2]>,
    /// Whether the file declares the attribute to be a number or a boolean: that of the edges, and that of each layer.
    is_edge_color_numeric: bool,
    is_layer_numeric: [bool; 2],
    /// For `--vertex-colors side`, the colour ids of the two sides of a bipartite graph.
    side_ids: Option<[u32; 2]>,
}

impl ColorAssigner {
    /// Creates an assigner. `edge` colours the edges, and `layers` gives the vertices their colours and their groups.
    pub fn new(edge: Option<ColorSource>, layers: [VertexSources; 2]) -> Self {
        let mut assigner = Self::default();
        assigner.edge_sources[EDGE_ITSELF] = edge;
        for (layer, sources) in layers.into_iter().enumerate() {
            match sources {
                VertexSources::None => {}
                VertexSources::Vertex(source) => assigner.vertex_sources[layer] = Some(source),
                VertexSources::Endpoints([first, second]) => {
                    assigner.edge_sources[2 * layer] = Some(first);
                    assigner.edge_sources[2 * layer + 1] = Some(second);
                }
            }
        }
        assigner
    }

    /// Whether any attribute of the edges gives a colour, either to the edges or to their endpoints.
    #[inline]
    pub fn uses_edge_attributes(&self) -> bool {
        self.edge_sources.iter().any(Option::is_some)
    }

    /// Whether the vertices get colours or groups, from their own attributes or from their edges.
    pub fn classifies_vertices(&self) -> bool {
        self.has_layer(COLOR_LAYER) || self.has_layer(GROUP_LAYER)
    }

    fn has_layer(&self, layer: usize) -> bool {
        self.vertex_sources[layer].is_some() || self.edge_sources[2 * layer].is_some()
    }

    /// Whether the vertices get their colours from the vertex attribute with this `index`.
    pub fn colors_vertices_by(&self, index: usize) -> bool {
        self.vertex_sources[COLOR_LAYER].as_ref().is_some_and(|source| source.index == index)
    }

    /// Whether any vertex has got a colour from an attribute of its own so far.
    pub fn has_seen_vertex_colors(&self) -> bool {
        self.vertex_classes.iter().any(|ids| ids[COLOR_LAYER] > 0)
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
        match owner {
            AttributeOwner::Edge => self.is_edge_color_numeric |= self.edge_color_attribute() == Some(index),
            AttributeOwner::Vertex => {
                for (is_numeric, source) in self.is_layer_numeric.iter_mut().zip(&self.vertex_sources) {
                    *is_numeric |= source.as_ref().is_some_and(|source| source.index == index);
                }
            }
        }
    }

    /// The read-only counterpart of [`Self::edge_code`]: returns the index of the edge's colour tuple, without the
    /// [`DROPPED`] bit. Returns `None` if a colour or the tuple is new, or if a needed number is missing.
    #[inline]
    pub fn find_color_tuple<'a>(&self, cell: impl Fn(usize) -> &'a [u8], is_kept: bool) -> Option<EdgeCode> {
        let mut tuple: ColorTuple = [0; 5];
        for (color_id, source) in tuple.iter_mut().zip(&self.edge_sources).take(used_colors(is_kept)) {
            if let Some(source) = source.as_ref().filter(|source| !cell(source.index).is_empty()) {
                let text = source.expression.evaluate(cell(source.index))?;
                *color_id = 1 + self.texts.get_index_of(text)? as u32;
            }
        }
        Some(self.tuples.get_index_of(&tuple)? as EdgeCode)
    }

    /// Interns the colours of one edge, and returns its code. `is_kept` says that the edge passes `--where`.
    pub fn edge_code<'a>(&mut self, cell: impl Fn(usize) -> &'a [u8], is_kept: bool) -> Result<EdgeCode> {
        let dropped_bit = if is_kept { 0 } else { DROPPED };
        if !self.uses_edge_attributes() {
            return Ok(dropped_bit);
        }
        let mut tuple: ColorTuple = [0; 5];
        for (color_id, source) in tuple.iter_mut().zip(&self.edge_sources).take(used_colors(is_kept)) {
            *color_id = intern_color(source.as_ref(), &cell, &mut self.texts)?;
        }
        let (tuple_index, _is_new) = self.tuples.insert_full(tuple);
        Ok(tuple_index as EdgeCode | dropped_bit)
    }

    /// Interns the colour and the group of one vertex, and returns their class id, or 0 if it has neither.
    pub fn vertex_class_id<'a>(&mut self, cell: impl Fn(usize) -> &'a [u8]) -> Result<u32> {
        let mut ids = [0; 2];
        for (id, source) in ids.iter_mut().zip(&self.vertex_sources) {
            *id = intern_color(source.as_ref(), &cell, &mut self.texts)?;
        }
        if ids == [0; 2] {
            return Ok(0);
        }
        let class_id = 1 + self.vertex_classes.insert_full(ids).0;
        ensure!(
            class_id <= MAX_CLASS_ID,
            "past the limit of {MAX_CLASS_ID} combinations of a colour and a group"
        );
        Ok(class_id as u32)
    }

    /// Makes the two sides of a bipartite graph the vertex colours `1` and `2`.
    pub fn color_by_side(&mut self) -> Result<()> {
        let source = self.vertex_sources[COLOR_LAYER].as_ref();
        let first = intern_color(source, |_| b"1", &mut self.texts)?;
        self.side_ids = Some([first, intern_color(source, |_| b"2", &mut self.texts)?]);
        Ok(())
    }

    /// Colours `graph` from the edge codes and vertex codes that its builder has kept in `coded`. Fails if a vertex gets
    /// two different colours.
    pub fn apply(&self, graph: &mut Graph, coded: &CodedInput, remarks: &mut Remarks) -> Result<()> {
        if self.has_layer(COLOR_LAYER) {
            let mut ids_from_sides = Vec::new();
            if let Some(ids) = self.side_ids {
                let id_of = |vertex| (vertex, ids[usize::from(graph.is_on_second_side(vertex))]);
                ids_from_sides.extend(graph.vertices().map(id_of));
            }
            let names = self.color_names(self.is_layer_numeric[COLOR_LAYER]);
            let ids = ids_from_sides.into_iter().chain(self.ids_in_layer(COLOR_LAYER, coded));
            let uncolored = graph.color_vertices(ids.map(|(vertex, id)| (vertex, &*names[id as usize])))?;
            let palette = graph.colors().palette.vertices.as_deref().unwrap_or_default();
            report_palette(AttributeOwner::Vertex, graph.stored_count(), palette, uncolored, remarks);
        }
        if self.has_layer(GROUP_LAYER) {
            let names = self.color_names(self.is_layer_numeric[GROUP_LAYER]);
            let ids = self.ids_in_layer(GROUP_LAYER, coded);
            let ungrouped = graph.group_vertices(ids.map(|(vertex, id)| (vertex, &*names[id as usize])))?;
            report_groups(graph, ungrouped, remarks);
        }
        if let Some(source) = &self.edge_sources[EDGE_ITSELF] {
            self.apply_edge_colors(graph, coded, source, remarks)?;
        }
        Ok(())
    }

    /// Returns vertices with their colour ids in one `layer`: from the edges at which they are endpoints, and from their
    /// own codes. A vertex may come any number of times, and with the id 0.
    fn ids_in_layer(&self, layer: usize, coded: &CodedInput) -> impl Iterator<Item = (Vertex, u32)> {
        let edges = if self.edge_sources[2 * layer].is_some() { &coded.pairs[..] } else { &[] };
        let from_edges = edges
            .iter()
            .flat_map(move |&(endpoints, code)| {
                [0, 1].map(|end| (endpoints[end], self.tuple(code)[2 * layer + end]))
            })
            .filter(|&(vertex, _)| vertex != CodedInput::REMOVED);
        let from_vertices = coded.vertex_codes.iter().filter_map(move |&(vertex, code)| {
            Some((vertex, self.vertex_classes[class_id_in_code(code)? as usize - 1][layer]))
        });
        from_edges.chain(from_vertices)
    }

    /// Colours the edges that were kept. `source` is the attribute of `--edge-colors`.
    fn apply_edge_colors(
        &self,
        graph: &mut Graph,
        coded: &CodedInput,
        source: &ColorSource,
        remarks: &mut Remarks,
    ) -> Result<()> {
        let names = self.color_names(self.is_edge_color_numeric);
        let colored_edges = coded
            .kept_pairs()
            .map(|(endpoints, code)| (endpoints, &*names[self.tuple(code)[EDGE_ITSELF] as usize]));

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

    fn tuple(&self, edge_code: EdgeCode) -> ColorTuple {
        self.tuples[(edge_code & !DROPPED) as usize]
    }

    /// Returns the name of each colour id. The name of id 0 is empty.
    ///
    /// If the attribute `is_numeric`, all spellings of one number get the same name: the shortest.
    fn color_names(&self, is_numeric: bool) -> Vec<Cow<'_, str>> {
        let texts = || [&b""[..]].into_iter().chain(self.texts.iter().map(|text| &**text));
        // Equal numbers have equal keys. Adding 0.0 turns -0.0 into 0.0, and the integer separates large integers that
        // round to the same float.
        let numeric_key = |text: &[u8]| {
            let float = parse_numeric_cell(text).filter(|_| is_numeric)? + 0.0;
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

/// Returns the number of leading positions of a [`ColorTuple`] that an edge fills. A dropped edge has no colour of its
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
