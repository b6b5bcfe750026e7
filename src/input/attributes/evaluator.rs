//! Evaluates the attributes of each edge and vertex while a file is read. Every format's reader uses the
//! [`AttributeEvaluator`] in its collector for this.
//!
//! An attribute is *requested* if an option, such as `--where` or `--edge-colors`, or a test in a pattern names it. The requested
//! attributes of the edges are numbered from 0, and so are those of the vertices: the *attribute index*. A *cell* is
//! the raw text of one attribute of one edge or vertex, and a parameter `cell` maps an attribute index to its cell.
//!
//! A reading goes through these steps:
//!
//! 1. `register` for each attribute name in the file, to learn whether it is requested.
//! 2. `edge_code` or `vertex_code` for each edge or vertex. These reduce its cells to a `u32` for the graph builder.
//!    An edge code identifies the edge's colours, and has the bit [`DROPPED`] if the edge fails `--where`. A vertex
//!    code holds the vertex's colour, group and side.
//! 3. `combine_repeated_rows` and `check_edges`, after the last edge.
//! 4. `into_decoder`, whose result builds the graph and decodes the codes.

use anyhow::{Result, bail};

use super::buffered_rows::BufferedRows;
use super::colors::{ColorAssigner, ColorSource, VertexSources};
use super::combine::{Combine, ROW_COUNT};
use super::condition::FilterCondition;
use super::decoder::AttributeDecoder;
use super::encoder::EdgeEncoder;
use super::expression::AttributeExpression;
use super::filter::EdgeFilter;
use super::pattern_tests::TestEvaluator;
use super::record::{AttributeHandle, AttributeOwner, AttributeRecord};
use super::registry::AttributeRegistry;
use super::request::{AttributeRequest, SidesRequest};
use super::sides::{SIDE_MARKERS, SideAssigner};
use super::tags::Tags;
use crate::diagnostic::message;
use crate::graph::{DROPPED, EdgeCode, GraphBuilder};
use crate::input::column::Column;
use crate::input::remarks::Remarks;
use crate::input::text::quoted;

/// The state of filtering, colouring and assigning sides during one reading of a file. The default requests nothing.
#[derive(Default)]
pub struct AttributeEvaluator {
    /// Whether any attribute is requested, or at least the list of their names.
    is_active: bool,
    /// Whether the evaluator is active only for the optional side markers, so that edges can be ignored.
    is_only_for_side_markers: bool,
    /// Indexed by [`AttributeOwner`].
    registries: [AttributeRegistry; 2],
    filter: EdgeFilter,
    /// The cells of all edges so far, under `--combine`. Until they are combined, an edge's code is its row number.
    buffered_rows: Option<BufferedRows>,
    /// The index of an attribute that the filter needed for an edge before the file had mentioned the attribute. The
    /// error waits for the end of the file, because its wording depends on whether the attribute exists at all.
    needed_before_found: Option<usize>,
    /// The description of the first requested attribute for which one edge or vertex had several different texts.
    multi_valued_attribute: Option<String>,
    encoder: EdgeEncoder,
    sides: SideAssigner,
}

impl AttributeEvaluator {
    /// Creates an evaluator for `request`. With `collects_names`, it gathers the names of the file's attributes even
    /// if none is requested, as `graphlets info` needs.
    pub fn new(request: AttributeRequest, collects_names: bool) -> Self {
        let mut edges = AttributeRegistry::default();
        let mut vertices = AttributeRegistry::default();
        let mut counts_rows = false;
        let mut request_of_edges = |expression: &AttributeExpression| {
            let is_row_count = request.combine == Some(Combine::Count) && expression.is_count();
            counts_rows |= is_row_count;
            if is_row_count { ROW_COUNT } else { edges.request(&expression.column) }
        };

        let mut with_indices = |conditions: Vec<FilterCondition>| {
            Vec::from_iter(
                conditions.into_iter().map(|condition| (request_of_edges(&condition.expression), condition)),
            )
        };
        let filter = EdgeFilter::new(with_indices(request.conditions));
        let edge_tests =
            request.edge_tests.into_iter().map(with_indices).map(EdgeFilter::for_pattern).collect();
        let vertex_tests =
            request.vertex_tests.into_iter().map(|test| (vertices.request(&test.expression.column), test));
        let tests = TestEvaluator::new(request.tests, edge_tests, vertex_tests.collect());

        let edge_source = request
            .edge_colors
            .map(|expression| ColorSource { index: request_of_edges(&expression), expression });
        let color_source = |registry: &mut AttributeRegistry, expression: &AttributeExpression| ColorSource {
            index: registry.request(&expression.column),
            expression: expression.clone(),
        };
        let split_source = request.split.map(|expression| color_source(&mut edges, &expression));
        let [color_sources, group_sources] =
            [&request.vertex_colors, &request.groups].map(|given| match &given[..] {
                [] => VertexSources::None,
                [first, second] => {
                    VertexSources::Endpoints([first, second].map(|column| color_source(&mut edges, column)))
                }
                [expression, ..] => VertexSources::Vertex(color_source(&mut vertices, expression)),
            });

        let mut sides = SideAssigner::default();
        sides.is_requested = request.sides.is_some();
        if let Some(SidesRequest::FromAttribute(expression)) = request.sides {
            sides.add_attribute(vertices.request(&expression.column), expression);
        }

        let edge_attribute_count = edges.required().len();
        let combine_rule = request.combine.filter(|_| edge_attribute_count > 0 || counts_rows);
        Self {
            is_active: collects_names || edge_attribute_count > 0 || !vertices.required().is_empty(),
            registries: [edges, vertices],
            filter,
            buffered_rows: combine_rule.map(|rule| BufferedRows::new(rule, edge_attribute_count)),
            encoder: EdgeEncoder {
                colors: ColorAssigner::new(edge_source, [color_sources, group_sources]),
                tags: Tags::new(!tests.is_empty(), split_source),
                tests,
            },
            sides,
            ..Self::default()
        }
    }

    /// Also requests the *side markers*, the vertex attributes in which networkx and igraph record the two sides of a
    /// bipartite graph. The file need not have them. Does nothing if `--sides` was given.
    ///
    /// Call this at most once, before any name is registered.
    pub fn request_side_markers(&mut self) {
        if self.sides.is_requested {
            return;
        }
        for marker in SIDE_MARKERS.into_iter().flat_map(AttributeExpression::parse) {
            let index = self.registries[AttributeOwner::Vertex as usize].request_optional(&marker.column);
            self.sides.add_attribute(index, marker);
        }
        self.is_only_for_side_markers = !self.is_active;
        self.is_active = true;
    }

    /// Whether a format's reader needs to look at attributes at all.
    #[inline]
    pub fn is_active(&self) -> bool {
        self.is_active
    }

    /// Whether the options request any attribute of `owner`.
    #[inline]
    pub fn any_requested(&self, owner: AttributeOwner) -> bool {
        !self.requested(owner).is_empty()
    }

    /// Returns the attributes of `owner` that the options request, by attribute index. Side markers are left out.
    #[inline]
    pub fn requested(&self, owner: AttributeOwner) -> &[Column] {
        self.registries[owner as usize].required()
    }

    /// Whether `--where` was given.
    pub fn has_filter(&self) -> bool {
        !self.filter.is_empty()
    }

    /// Whether the filter and the colours depend only on the absolute values of the edges' attributes.
    pub fn needs_only_absolute_values(&self) -> bool {
        let EdgeEncoder { colors, tests, tags } = &self.encoder;
        let mut filters = tests.edge_filters.iter().chain([&self.filter]);
        filters.all(EdgeFilter::needs_only_absolute_values)
            && colors.needs_only_absolute_values()
            && !tags.has_split()
    }

    /// Records that the file has an attribute of `owner` called `name`, and returns a handle if that is requested. A
    /// name may be registered any number of times.
    #[inline]
    pub fn register(&mut self, owner: AttributeOwner, name: &[u8]) -> Option<AttributeHandle> {
        if !self.is_active || (self.is_only_for_side_markers && owner == AttributeOwner::Edge) {
            return None;
        }
        self.registries[owner as usize].register(name)
    }

    /// Records that the file has the requested attribute with this `index`, which a table may find by column number.
    pub(super) fn mark_found(&mut self, owner: AttributeOwner, index: usize) {
        self.registries[owner as usize].mark_found(index);
    }

    /// Returns the names that have been registered for `owner`, in order and without duplicates.
    pub fn available_names(&self, owner: AttributeOwner) -> impl ExactSizeIterator<Item = &str> {
        self.registries[owner as usize].available_names()
    }

    /// Clears the registered names of `owner`, for a reader that has revised which columns are the endpoints.
    pub fn clear_available_names(&mut self, owner: AttributeOwner) {
        self.registries[owner as usize].clear_available_names();
    }

    /// Records that the file declares the attribute of `handle`, if any, to be a number or a boolean. Spellings such as
    /// `1` and `1.0` then give the same colour.
    pub fn declare_numeric(&mut self, owner: AttributeOwner, handle: Option<AttributeHandle>) {
        if let Some(handle) = handle {
            self.encoder.colors.declare_numeric(owner, handle.index);
        }
    }

    /// Records that a comma in a number is certainly a decimal point, which turns off the warning about `1,234`.
    pub(super) fn declare_decimal_commas(&mut self) {
        for filter in self.encoder.tests.edge_filters.iter_mut().chain([&mut self.filter]) {
            filter.has_decimal_commas = true;
        }
    }

    /// Stores `text` in `record`, for a format in which one edge or vertex can repeat an attribute (a list, or a value
    /// that changes with time). The first text stays, and a different later one leads to a warning.
    pub fn set_first(
        &mut self,
        (owner, handle): (AttributeOwner, Option<AttributeHandle>),
        record: &mut AttributeRecord,
        text: &[u8],
    ) {
        if let Some(handle) = handle
            && self.multi_valued_attribute.is_none()
            && record.conflicts_with(handle, text)
        {
            // Side markers are past the end of this slice, and so cause no warning.
            self.multi_valued_attribute = self.requested(owner).get(handle.index).map(Column::description);
        }
        record.set(handle, text);
    }

    /// The read-only fast path of [`Self::edge_code`], which the threads that parse an edge list share.
    ///
    /// Returns `None` if the edge needs that method: under `--combine`, or if the edge has a new colour, lacks a
    /// number, or matters to a warning.
    #[inline]
    pub fn try_edge_code<'a>(&self, cell: impl Fn(usize) -> &'a [u8]) -> Option<EdgeCode> {
        if self.buffered_rows.is_some() || self.filter.needs_to_observe(&cell) {
            return None;
        }
        let passes = self.filter.passes(&cell).ok()?;
        let EdgeEncoder { colors, tests, tags } = &self.encoder;
        let tuple = if colors.uses_edge_attributes() { colors.find_color_tuple(&cell, passes)? } else { 0 };
        let code = if passes { tuple } else { tuple | DROPPED };
        if !tags.is_active() {
            return Some(code);
        }
        tags.find_edge_code(code, if passes { tests.try_test_edge(&cell)? } else { 0 }, cell)
    }

    /// Filters and colours one edge, and returns its code. `cell` returns `None` for an attribute that the edge lacks.
    ///
    /// Fails if the filter or a colour needs a number that the edge does not have, or if there are too many colours.
    pub fn edge_code<'a>(&mut self, cell: impl Fn(usize) -> Option<&'a [u8]>) -> Result<EdgeCode> {
        let cell_or_empty =
            |index| if index == ROW_COUNT { &b"1"[..] } else { cell(index).unwrap_or_default() };
        self.filter.observe(cell_or_empty);
        let passes = match self.filter.passes(cell_or_empty) {
            Ok(passes) => passes,
            Err(index) => return self.reject_non_number(index, cell(index)),
        };
        if let Some(rows) = &mut self.buffered_rows {
            // The outcomes are computed again from the combined numbers. Here the tests only check the row's cells.
            if self.filter.passes_text_conditions(cell_or_empty) {
                self.encoder.tests.test_edge(cell_or_empty)?;
            }
            return Ok(rows.push(cell_or_empty) as EdgeCode);
        }
        let passed = if passes { self.encoder.tests.test_edge(cell_or_empty)? } else { 0 };
        self.encoder.encode(cell_or_empty, passes, passed)
    }

    /// Handles an edge whose attribute `index` the filter needs as a number, but whose `cell` is absent or is other
    /// text. Fails, unless the error has to wait for the end of the file.
    fn reject_non_number(&mut self, index: usize, cell: Option<&[u8]>) -> Result<EdgeCode> {
        let column = &self.requested(AttributeOwner::Edge)[index];
        let description = column.description();
        let name = column.option_text();
        match cell {
            None if !self.registries[AttributeOwner::Edge as usize].is_found(index) => {
                self.needed_before_found = Some(index);
                Ok(DROPPED)
            }
            None => bail!(message!(
                "the edge has no {description}; {--where} '{name}!=' drops such edges",
                description,
                name,
            )),
            Some(text) if self.filter.needed_type(index, text) != "number" => bail!(message!(
                "{description} is {text}, which is no {needed}; rewrite the dates, or drop such edges with {--where} '{name}!={text}'",
                description,
                text = quoted(text),
                needed = self.filter.needed_type(index, text),
                name,
            )),
            Some(text) => bail!(message!(
                "{description} is {text}, which is no number; {--where} '{name}!={text}' drops such edges, and a \
                 constant in double quotes is compared as text",
                description,
                text = quoted(text),
                name,
            )),
        }
    }

    /// Returns the code of the vertex with the attributes in `record`, or 0 if they give it no colour, group or side.
    pub fn vertex_code(&mut self, record: &AttributeRecord) -> Result<u32> {
        self.vertex_code_from_cells(|index| record.get(index).unwrap_or_default())
    }

    /// Returns the code of a vertex. `cell` must return an empty text for an attribute that the vertex lacks, and is
    /// also called with the indices of side markers.
    pub(super) fn vertex_code_from_cells<'a>(&mut self, cell: impl Fn(usize) -> &'a [u8]) -> Result<u32> {
        // The class id and the sides occupy disjoint bits; `vertex_code.rs` has the layout.
        let EdgeEncoder { colors, tests, tags } = &mut self.encoder;
        let plain_code = colors.vertex_class_id(&cell)? | self.sides.side_bits(&cell);
        Ok(tags.vertex_code(plain_code, tests.test_vertex(cell)?))
    }

    /// Applies `--combine`, if it was given: replaces the row numbers that `builder` holds as edge codes by real
    /// codes. `lists_both_directions` says that the format may give each edge once from each endpoint.
    pub fn combine_repeated_rows(
        &mut self,
        builder: &mut GraphBuilder,
        lists_both_directions: bool,
        remarks: &mut Remarks,
    ) -> Result<()> {
        let Some(rows) = self.buffered_rows.take() else { return Ok(()) };
        if self.needed_before_found.is_some() {
            // Some edges have no row, and `check_edges` is about to fail.
            return Ok(());
        }
        let count = rows.combine(builder, lists_both_directions, &self.filter, &mut self.encoder)?;
        remarks.note(match rows.rule {
            Combine::Count => {
                message!("counted the rows of each edge, and {count} edges have several", count)
            }
            _ => message!("combined the numbers of the {count} edges that have several rows", count),
        });
        Ok(())
    }

    /// Fails if the options request an attribute of `owner` that the file has not mentioned so far.
    pub fn check_requested_exist(&self, owner: AttributeOwner) -> Result<()> {
        let [edges, vertices] = &self.registries;
        let ((noun, registry), (other_noun, other_registry)) = match owner {
            AttributeOwner::Edge => (("edges", edges), ("vertices", vertices)),
            AttributeOwner::Vertex => (("vertices", vertices), ("edges", edges)),
        };
        let Some(missing) = registry.first_missing() else { return Ok(()) };
        let mut available = registry.describe_available_names();
        // The user may have confused the attributes of the edges with those of the vertices.
        if other_registry.available_names().len() > 0 {
            available +=
                &format!(", and the {other_noun} have {}", other_registry.describe_available_names());
        }
        bail!("the {noun} have no {}: they have {available}", missing.description())
    }

    /// Fails if the edges lacked a requested attribute, and otherwise adds the warnings that were gathered during the
    /// reading to `remarks`. Call this after the last edge.
    pub fn check_edges(&self, remarks: &mut Remarks) -> Result<()> {
        self.check_requested_exist(AttributeOwner::Edge)?;
        if let Some(index) = self.needed_before_found {
            let column = &self.requested(AttributeOwner::Edge)[index];
            bail!(message!(
                "the first edges have no {description}; {--where} '{name}!=' drops them",
                description = column.description(),
                name = column.option_text(),
            ));
        }
        if let Some(description) = &self.multi_valued_attribute {
            remarks.warn(message!(
                "the {description} is a list or changes with time, and only its first entry was used; keep one in \
                 the file",
                description,
            ));
        }
        self.filter.report(remarks);
        self.encoder.tests.report(remarks);
        Ok(())
    }

    /// Ends the reading. `has_sides` says whether the file has declared the two sides of a bipartite graph.
    pub fn into_decoder(mut self, has_sides: bool) -> Result<AttributeDecoder> {
        // A bipartite graph has the implicit vertex attribute `side`, unless the file has supplied the vertex colours.
        let has_implicit_side =
            (has_sides || self.sides.is_requested) && !self.encoder.colors.has_seen_vertex_colors();
        let side_handle =
            if has_implicit_side { self.register(AttributeOwner::Vertex, b"side") } else { None };
        let side_attribute = side_handle.map(|handle| handle.index);
        if side_attribute.is_some_and(|index| self.encoder.colors.colors_vertices_by(index)) {
            self.encoder.colors.color_by_side()?;
        }
        let missing_vertex_attribute =
            self.check_requested_exist(AttributeOwner::Vertex).err().map(|error| error.to_string());
        let EdgeEncoder { colors, tests, tags } = self.encoder;
        Ok(AttributeDecoder {
            colors,
            sides: self.sides,
            tests,
            tags,
            side_attribute,
            missing_vertex_attribute,
        })
    }
}
