//! Parsing a `--shape` that is written out as edges, such as `0-1 1-2` or `0>1:chemical 0:"B cell"`.
//!
//! Items are separated by spaces, tabs or commas. An item is an edge `u-v`, an arc `u>v`, or either of those or a
//! vertex `v` followed by `:colour`. A colour may be in double quotes, inside which `""` is one quote. Edges and arcs
//! cannot be mixed. Vertices are any natural numbers below 2^64. Errors are worded to follow the quoted text, as in
//! `--shape "0-0" has a loop`.

use super::colored::MAX_COLORED_VERTICES;
use super::small_graph::{SmallGraph, max_vertices};
use crate::diagnostic::{Message, message};

const MALFORMED: Message = message!(
    "is neither edges such as \"0-1 1-2\" nor arcs such as \"0>1 1>0 1>2\", with colours such as 0>1:chemical and 0:kinase"
);

/// A parsed shape. Its vertices are numbered from 0, in the order of the user's numbers.
pub struct WrittenShape {
    /// The graph, which need not be connected.
    pub graph: SmallGraph,
    /// The name of the colour of each edge that has one. `[v, v]` stands for the vertex `v`.
    pub colors: Vec<([usize; 2], String)>,
}

/// One item, with the user's own vertex numbers. A vertex is given as both endpoints.
struct Item<'a> {
    endpoints: [u64; 2],
    color: Option<&'a str>,
}

/// Whether `text` looks like this notation, and so is not a name or a code such as `030T`. It may still fail to parse.
pub fn is_edge_notation(text: &str) -> bool {
    text.starts_with(|first: char| first.is_ascii_digit()) && text.contains(['-', '>', ':'])
}

/// Parses `text`. The graph is directed if the text has an arc; if it has no edge at all, `default_directed` decides.
pub fn parse(text: &str, default_directed: bool) -> Result<WrittenShape, Message> {
    let words = Vec::from_iter(split_items(text).map(|item| match item.split_once(':') {
        Some((endpoints, color)) => (endpoints, Some(color)),
        None => (item, None),
    }));
    let any_item_has = |symbol: char| words.iter().any(|(endpoints, _)| endpoints.contains(symbol));
    let directed = any_item_has('>') || (default_directed && !any_item_has('-'));
    let items: Vec<Item> = words
        .iter()
        .map(|&(endpoints, color)| parse_item(endpoints, color, directed))
        .collect::<Result<_, _>>()?;

    let mut numbers = Vec::from_iter(items.iter().flat_map(|item| item.endpoints));
    numbers.sort_unstable();
    numbers.dedup();
    let renumbered =
        |item: &Item| item.endpoints.map(|number| numbers.partition_point(|&other| other < number));
    let colors =
        Vec::from_iter(items.iter().filter_map(|item| Some((renumbered(item), unquote(item.color?)))));

    let limit = if colors.is_empty() { max_vertices(directed) } else { MAX_COLORED_VERTICES };
    if numbers.len() > limit {
        return Err(message!("has more than the limit of {limit} vertices", limit));
    }
    let is_same_pair =
        |[u, v]: [usize; 2], other: [usize; 2]| other == [u, v] || (!directed && other == [v, u]);
    for (pair, color) in &colors {
        if colors.iter().any(|(other, other_color)| is_same_pair(*pair, *other) && other_color != color) {
            return Err(message!(
                "gives a vertex or an edge two colours; one of several kinds is spelled as the census does, such as a|b"
            ));
        }
    }
    let edges = items.iter().map(renumbered).filter(|[u, v]| u != v);
    Ok(WrittenShape { graph: SmallGraph::from_edges(numbers.len(), directed, edges), colors })
}

/// Splits `text` at the separators that are outside double quotes.
fn split_items(text: &str) -> impl Iterator<Item = &str> {
    let mut is_quoted = false;
    let is_separator = move |character: char| {
        if character == '"' {
            is_quoted = !is_quoted;
        }
        !is_quoted && matches!(character, ' ' | ',' | '\t')
    };
    text.split(is_separator).filter(|item| !item.is_empty())
}

/// Parses the parts of an item before and after its colon.
fn parse_item<'a>(endpoints: &str, color: Option<&'a str>, directed: bool) -> Result<Item<'a>, Message> {
    let number = |text: &str| text.parse::<u64>().map_err(|_| MALFORMED);
    if color == Some("") {
        return Err(MALFORMED);
    }
    match endpoints.split_once(if directed { '>' } else { '-' }) {
        Some((u, v)) => match [number(u)?, number(v)?] {
            [u, v] if u == v => Err(message!("has a loop, and no graphlet has")),
            endpoints => Ok(Item { endpoints, color }),
        },
        None if color.is_some() => Ok(Item { endpoints: [number(endpoints)?; 2], color }),
        None => Err(MALFORMED),
    }
}

fn unquote(color: &str) -> String {
    match color.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        Some(inner) => inner.replace("\"\"", "\""),
        None => color.into(),
    }
}
