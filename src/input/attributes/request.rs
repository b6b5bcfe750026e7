//! Parses the options that refer to the attributes of edges and vertices into an [`AttributeRequest`].
//!
//! This needs no file, so `ReadOptions` uses it to reject bad syntax before anything is read. The attribute evaluator is
//! then built from the result. Whether the file has the attributes is checked during the reading.

use super::combine::Combine;
use super::condition::FilterCondition;
use super::expression::{AttributeExpression, split_at_unquoted_commas};
use crate::diagnostic::{Message, message};
use crate::input::text::quoted;

/// The parsed arguments of `--where`, `--edge-colors`, `--vertex-colors`, `--groups`, `--sides` and `--combine`.
#[derive(Default)]
pub struct AttributeRequest {
    /// The conditions that an edge must all satisfy in order to be kept.
    pub conditions: Vec<FilterCondition>,
    pub edge_colors: Option<AttributeExpression>,
    /// Empty, or one attribute of the vertices, or two attributes of the edges, which colour an edge's first and its
    /// second endpoint.
    pub vertex_colors: Vec<AttributeExpression>,
    /// The attributes that put the vertices into groups, in the same forms as `vertex_colors`.
    pub groups: Vec<AttributeExpression>,
    pub sides: Option<SidesRequest>,
    pub combine: Option<Combine>,
}

/// How to find the two sides of a bipartite graph.
pub enum SidesRequest {
    /// `--sides auto`: by two-colouring the graph.
    FromEdges,
    /// By an attribute of the vertices that has two different values.
    FromAttribute(AttributeExpression),
}

impl AttributeRequest {
    /// Parses the arguments of all `--where` options, and of `--edge-colors`, `--vertex-colors`, `--groups` and `--sides`. The
    /// result has no `combine` rule. An error names the option and its argument.
    pub fn from_arguments(
        conditions: &[String],
        [edge_colors, vertex_colors, groups, sides]: [Option<&str>; 4],
    ) -> Result<Self, Message> {
        let mut request = Self::default();
        for text in conditions {
            request.conditions.push(parse_argument(message!("{--where}"), text, FilterCondition::parse)?);
        }
        if let Some(text) = edge_colors {
            request.edge_colors =
                Some(parse_argument(message!("{--edge-colors}"), text, AttributeExpression::parse)?);
        }
        if let Some(text) = sides {
            request.sides = Some(parse_argument(message!("{--sides}"), text, parse_sides)?);
        }
        if let Some(text) = vertex_colors {
            request.vertex_colors =
                parse_argument(message!("{--vertex-colors}"), text, parse_vertex_attribute)?;
        }
        if let Some(text) = groups {
            request.groups = parse_argument(message!("{--groups}"), text, parse_vertex_attribute)?;
        }
        Ok(request)
    }

    /// Returns the names of the attributes that the edges must have. Columns that are given by number are left out.
    pub fn edge_attribute_names(&self) -> Vec<String> {
        let of_endpoints =
            [&self.vertex_colors, &self.groups].into_iter().filter(|given| given.len() == 2).flatten();
        let filtered = self.conditions.iter().map(|condition| &condition.expression);
        let expressions = filtered.chain(&self.edge_colors).chain(of_endpoints);
        expressions.filter_map(|expression| expression.column.name()).map(String::from).collect()
    }
}

/// Runs `parse` on the `argument` of `option`, and puts both in front of any error.
fn parse_argument<T>(
    option: Message,
    argument: &str,
    parse: fn(&str) -> Result<T, Message>,
) -> Result<T, Message> {
    parse(argument).map_err(|reason| {
        message!("{option} {argument}: {reason}", option, argument = quoted(argument), reason)
    })
}

fn parse_sides(text: &str) -> Result<SidesRequest, Message> {
    match text {
        "auto" => Ok(SidesRequest::FromEdges),
        _ => AttributeExpression::parse(text).map(SidesRequest::FromAttribute),
    }
}

/// Parses one expression, or two with a comma between them.
fn parse_vertex_attribute(text: &str) -> Result<Vec<AttributeExpression>, Message> {
    let pieces = split_at_unquoted_commas(text);
    if pieces.len() > 2 {
        return Err(message!("expected one value, or two columns for the two ends"));
    }
    pieces.into_iter().map(AttributeExpression::parse).collect()
}
