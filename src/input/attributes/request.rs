//! Parses the options that refer to the attributes of edges and vertices into an [`AttributeRequest`].
//!
//! This needs no file, so `ReadOptions` uses it to reject bad syntax before anything is read. The attribute evaluator is
//! then built from the result. Whether the file has the attributes is checked during the reading.

use super::combine::Combine;
use super::condition::FilterCondition;
use super::expression::{AttributeExpression, split_at_unquoted_commas};
use crate::diagnostic::{Message, message};
use crate::graph::{MAX_TESTS, PatternTests};
use crate::input::text::quoted;

/// The options that refer to attributes, as the user wrote them.
pub struct AttributeArguments<'a> {
    /// The arguments of all `--where` options.
    pub conditions: &'a [String],
    pub edge_colors: Option<&'a str>,
    pub vertex_colors: Option<&'a str>,
    pub groups: Option<&'a str>,
    pub sides: Option<&'a str>,
    pub split: Option<&'a str>,
    pub combine: Option<Combine>,
    pub tests: &'a PatternTests,
}

/// The parsed options that refer to attributes.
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
    /// The attribute of the edges by which `--split` groups the rows.
    pub split: Option<AttributeExpression>,
    /// The tests of a pattern, and their parsed conditions in the same order.
    pub tests: PatternTests,
    pub edge_tests: Vec<Vec<FilterCondition>>,
    pub vertex_tests: Vec<FilterCondition>,
}

/// How to find the two sides of a bipartite graph.
pub enum SidesRequest {
    /// `--sides auto`: by two-colouring the graph.
    FromEdges,
    /// By an attribute of the vertices that has two different values.
    FromAttribute(AttributeExpression),
}

impl AttributeRequest {
    /// Parses the options that refer to attributes. An error names the option and its argument.
    pub fn new(arguments: AttributeArguments) -> Result<Self, Message> {
        let AttributeArguments {
            conditions,
            edge_colors,
            vertex_colors,
            groups,
            sides,
            split,
            combine,
            tests,
        } = arguments;
        let mut request = Self { combine, tests: tests.clone(), ..Self::default() };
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
        if let Some(text) = split {
            request.split = Some(parse_argument(message!("{--split}"), text, AttributeExpression::parse)?);
        }
        if tests.of_edges.len().max(tests.of_vertices.len()) > MAX_TESTS {
            return Err(message!(
                "there can be {MAX_TESTS} different tests of the edges, and as many of the vertices",
                MAX_TESTS
            ));
        }
        let parse_all = |texts: &[String]| texts.iter().map(|text| FilterCondition::parse(text)).collect();
        request.edge_tests = tests.of_edges.iter().map(|texts| parse_all(texts)).collect::<Result<_, _>>()?;
        request.vertex_tests = parse_all(&tests.of_vertices)?;
        if request.combine == Some(Combine::Count) {
            let is_text_test_of_count =
                |test: &FilterCondition| test.expression.is_count() && !test.is_numeric();
            if request.edge_conditions().any(is_text_test_of_count) {
                return Err(message!(
                    "under {--combine count}, count is a number, so compare it with numbers"
                ));
            }
        }
        Ok(request)
    }

    /// Returns the conditions of `--where`, and those in the tests of the edges.
    fn edge_conditions(&self) -> impl Iterator<Item = &FilterCondition> {
        self.conditions.iter().chain(self.edge_tests.iter().flatten())
    }

    /// Returns the names of the attributes that the edges must have. Columns that are given by number are left out.
    pub fn edge_attribute_names(&self) -> Vec<String> {
        let of_endpoints =
            [&self.vertex_colors, &self.groups].into_iter().filter(|given| given.len() == 2).flatten();
        let filtered = self.edge_conditions().map(|condition| &condition.expression);
        let expressions = filtered.chain(&self.edge_colors).chain(&self.split).chain(of_endpoints);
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
