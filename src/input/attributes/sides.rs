//! Assigns the vertices of a bipartite graph to its two sides, by a vertex attribute or by two-colouring.
//!
//! | option | the sides come from | if they do not fit the edges |
//! | --- | --- | --- |
//! | `--sides auto` | a two-colouring of the graph | an error |
//! | `--sides ATTRIBUTE` | the two distinct values of that attribute | an error |
//! | neither | the first of the [`SIDE_MARKERS`] that fits, in the formats that look for them | no sides |
//!
//! While the file is read, [`SideAssigner::side_bits`] encodes which value each vertex has, as part of its *vertex
//! code* (a `u32` that the graph builder stores). [`SideAssigner::apply`] decodes that once the graph is built. The
//! code has a two-bit *side field* for each attribute that may give the sides, in which 0 means no value.

use anyhow::{Result, bail};

use super::expression::AttributeExpression;
use super::vertex_code::{MAX_SIDE_VALUES, decode_side_value, encode_side_value};
use crate::diagnostic::{WithMessage, message};
use crate::graph::{Graph, Vertex};
use crate::input::remarks::Remarks;
use crate::input::text::quoted;

/// The vertex attributes in which networkx and igraph, respectively, record the sides.
pub const SIDE_MARKERS: [&str; 2] = ["bipartite", "type"];

/// A vertex attribute that may give the sides.
struct SideAttribute {
    /// The attribute's index among the requested attributes of the vertices.
    index: usize,
    expression: AttributeExpression,
    /// The first [`MAX_SIDE_VALUES`] (three) distinct values, in order of appearance. A third shows that there are too
    /// many.
    distinct_values: Vec<Box<[u8]>>,
}

/// The state of assigning sides during one reading of a file.
#[derive(Default)]
pub struct SideAssigner {
    /// The attribute of `--sides`, or the side markers, or none. `attributes[i]` uses side field `i` of a vertex code.
    attributes: Vec<SideAttribute>,
    /// Whether `--sides` was given. If `attributes` is empty, its argument was `auto`.
    pub is_requested: bool,
}

impl SideAssigner {
    /// Adds an attribute that may give the sides. `index` is its index among the requested attributes of the vertices.
    pub fn add_attribute(&mut self, index: usize, expression: AttributeExpression) {
        self.attributes.push(SideAttribute { index, expression, distinct_values: Vec::new() });
    }

    /// Whether any attribute may give the sides, so that [`Self::apply`] needs the vertex codes.
    pub fn has_attributes(&self) -> bool {
        !self.attributes.is_empty()
    }

    /// Returns the side fields of a vertex's code. `cell` maps an attribute index to the vertex's raw text for that
    /// attribute, which is empty if it has none.
    pub fn side_bits<'a>(&mut self, cell: impl Fn(usize) -> &'a [u8]) -> u32 {
        let mut bits = 0;
        for (field, attribute) in self.attributes.iter_mut().enumerate() {
            let text = cell(attribute.index);
            if !text.is_empty()
                && let Some(value) = attribute.expression.evaluate(text)
            {
                bits |= encode_side_value(field, attribute.intern(value));
            }
        }
        bits
    }

    /// Sets the sides of `graph`, given the `codes` of its vertices. Sides that the graph has already, for example from
    /// a rectangular matrix, are replaced only by `--sides ATTRIBUTE`.
    pub fn apply(&self, graph: &mut Graph, codes: &[(Vertex, u32)], remarks: &mut Remarks) -> Result<()> {
        match (self.is_requested, &self.attributes[..]) {
            (true, []) if !graph.has_sides() => two_color(graph, remarks)?,
            // If no vertex has the attribute, the existing sides stay. That is the meaning of `--sides side`.
            (true, [attribute]) if !graph.has_sides() || !attribute.distinct_values.is_empty() => {
                let name = attribute.expression.column.option_text();
                attribute.set_sides(graph, codes, 0).with_message(|| message!("{--sides} {name}", name))?;
            }
            (false, markers) if !graph.has_sides() => {
                // A marker may mean something else in this file, so one that does not fit is no error.
                for (field, marker) in markers.iter().enumerate() {
                    if marker.distinct_values.len() == 2 && marker.set_sides(graph, codes, field).is_ok() {
                        break;
                    }
                }
            }
            _ => {}
        }
        Ok(())
    }
}

/// Sets the sides of `graph` from its edges alone. Fails if it has an odd cycle.
fn two_color(graph: &mut Graph, remarks: &mut Remarks) -> Result<()> {
    // The count is of the connected components that have an edge.
    let components = graph.infer_sides().with_message(|| message!("{--sides auto}"))?;
    if components > 1 {
        remarks.note(message!(
            "each of the {components} components could be turned round, and has its first label on the first side; \
             {--sides} VALUE settles it",
            components,
        ));
    }
    Ok(())
}

impl SideAttribute {
    /// Returns the index of `value` in `distinct_values`, adding it if it is new. Once that list is full, new values
    /// share its last index.
    fn intern(&mut self, value: &[u8]) -> usize {
        if let Some(index) = self.distinct_values.iter().position(|known| **known == *value) {
            return index;
        }
        if self.distinct_values.len() < MAX_SIDE_VALUES {
            self.distinct_values.push(value.into());
        }
        self.distinct_values.len() - 1
    }

    /// Sets the sides of `graph` from this attribute, which is side field number `field` of the vertex `codes`. The
    /// value that sorts first is the first side, which also gets any isolated vertex without a value.
    ///
    /// Fails, and leaves the graph unchanged, if there are more than two values, a vertex has both, an endpoint has
    /// none, or an edge lies within one side.
    fn set_sides(&self, graph: &mut Graph, codes: &[(Vertex, u32)], field: usize) -> Result<()> {
        if let [first, second, third] = &self.distinct_values[..] {
            bail!(
                "there are two sides, but the vertices have {}, {} and {}",
                quoted(first),
                quoted(second),
                quoted(third)
            );
        }
        // For each vertex, an index into `distinct_values`. A vertex that is described twice has two codes.
        let mut value_indices = vec![None; graph.stored_count()];
        for &(vertex, code) in codes {
            let Some(value_index) = decode_side_value(code, field) else { continue };
            if value_indices[vertex as usize].is_some_and(|earlier| earlier != value_index) {
                bail!("the vertex {} is given both sides", quoted(&*graph.labels().get(vertex)));
            }
            value_indices[vertex as usize] = Some(value_index);
        }
        let lacks_side =
            |&vertex: &Vertex| value_indices[vertex as usize].is_none() && graph.degree(vertex) > 0;
        if let Some(vertex) = graph.vertices().find(lacks_side) {
            bail!("the vertex {} has no side", quoted(&*graph.labels().get(vertex)));
        }
        let sorts_second =
            |index: usize| self.distinct_values.iter().any(|other| *other < self.distinct_values[index]);
        let is_on_second_side = |&vertex: &Vertex| value_indices[vertex as usize].is_some_and(sorts_second);
        let second_side = Vec::from_iter(graph.vertices().filter(is_on_second_side));
        graph.set_second_side(&second_side)
    }
}
