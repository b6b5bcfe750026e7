//! Parsing the text with which a user names a shape, for `--shape` and for `match`.
//!
//! | form | examples |
//! | --- | --- |
//! | a name, in any case, with or without hyphens | `paw`, `feed-forward-loop`, `path` |
//! | a graph6 or digraph6 string | `Bw`, `&BX?` |
//! | Pržulj's number, a triad code, Benson's code, mfinder's number | `G15`, `030T`, `M5`, `id38` |
//! | edges, perhaps with colours | `0-1 1-2`, `0>1:chemical` |
//!
//! One text can mean a graph of each of several sizes: `path` does, and so does an mfinder number. The caller picks by
//! k, the size of graphlet. `directed` is always whether the user's *question* (what is to be listed or counted) has
//! directions. Errors are worded to follow the quoted text, as in `--shape "foo" is no shape`.

use indexmap::IndexSet;

use super::atlas::ATLAS;
use super::canonical::canonical_order;
use super::edge_notation::{self, is_edge_notation};
use super::graph6::decode;
use super::isomorphism_class::Shape;
use super::names::{self, DIRECTED_SYNONYMS};
use super::selection::{ShapeTemplate, edge_terms};
use super::small_graph::{MAX_DIRECTED_VERTICES, SmallGraph};
use super::triads::{from_mfinder_number, from_triad_code};
use crate::diagnostic::{Message, message};
use crate::pattern::{MAX_PATTERN_VERTICES, Terms};

const UNCONNECTED: Message =
    message!("is not connected, and every graphlet is; a census with {--disconnected} has such shapes");

/// Parses the argument of `--shape` into templates (shapes with required colours). Only written-out edges can have
/// colours, and they give one template. Other texts give one for each shape that they can mean.
pub fn parse_templates(text: &str, directed: bool) -> Result<Vec<ShapeTemplate>, Message> {
    let mut templates = parse_templates_of_any_graphs(text, directed)?;
    templates.retain(|template| template.shape.small_graph().is_connected());
    if templates.is_empty() { Err(UNCONNECTED) } else { Ok(templates) }
}

/// Like [`parse_templates`], but the shapes need not be connected.
pub fn parse_templates_of_any_graphs(text: &str, directed: bool) -> Result<Vec<ShapeTemplate>, Message> {
    let text = text.trim();
    if !is_edge_notation(text) {
        return Ok(parse_any_shapes(text, directed)?.into_iter().map(ShapeTemplate::from).collect());
    }
    let written = edge_notation::parse(text, directed)?;
    let shape = shapes_of(vec![written.graph], directed)?[0];
    let order = canonical_order(written.graph);
    // `order[i]` is the written vertex that is vertex `i` of the shape. This is the inverse, with 0 for padding.
    let canonical_number =
        |vertex: usize| order.iter().position(|&other| usize::from(other) == vertex).unwrap_or(0);
    let colors = written.colors.into_iter().map(|(pair, name)| (pair.map(canonical_number), name)).collect();
    Ok(vec![ShapeTemplate {
        shape,
        colors,
        order: Some(std::array::from_fn(|vertex| canonical_number(vertex) as u8)),
    }])
}

/// Parses `text` into at least one connected shape.
#[cfg(test)]
pub fn parse_shapes(text: &str, directed: bool) -> Result<Vec<Shape>, Message> {
    Ok(parse_templates(text, directed)?.into_iter().map(|template| template.shape).collect())
}

/// Parses `text` into at least one shape. Those of one size are equal: a shape repeats if its name is both its own and
/// that of its family. Colours are ignored.
fn parse_any_shapes(text: &str, directed: bool) -> Result<Vec<Shape>, Message> {
    let text = text.trim();
    let mut graphs = parse_graphs(text, directed)?;
    if graphs.is_empty() {
        // A name that exists only for the other kind of question gets an error that says so.
        graphs = parse_graphs(text, !directed)?;
    }
    if graphs.is_empty() {
        return Err(unknown_name(directed));
    }
    shapes_of(graphs, directed)
}

/// Parses the argument of `match` as a name or a code, into one pattern for each size in ascending order. Returns no
/// pattern if it is neither, so that the caller can parse it as *terms* (conditions such as `a-b`). A name is looked up
/// with directions or without as `directed` says, and then the other way.
pub fn parse_named_patterns(text: &str, directed: bool) -> Result<Vec<Terms>, Message> {
    let text = text.trim();
    if is_edge_notation(text) {
        return Ok(Vec::new());
    }
    for directed in [directed, !directed] {
        let is_wanted = name_matcher(text, directed);
        let member =
            |size| Some(Terms::numbered(size, directed, names::family_member(&is_wanted, directed, size)?));
        // Every family has a member of three vertices.
        if member(3).is_some() {
            return Ok((2..=MAX_PATTERN_VERTICES).filter_map(member).collect());
        }
        let graphs = parse_graphs(text, directed)?;
        if !graphs.is_empty() {
            let shapes =
                Vec::from_iter(graphs.into_iter().filter(|graph| graph.is_connected()).map(Shape::of));
            if shapes.is_empty() {
                return Err(message!("is not connected, and every graphlet is"));
            }
            // A graph6 string keeps its own numbering. Any other shape gets the canonical one, as in a census.
            return Ok(match decode(text) {
                Some(graph) => vec![edge_terms(graph)],
                None => shapes.iter().map(|shape| edge_terms(shape.small_graph())).collect(),
            });
        }
    }
    Ok(Vec::new())
}

/// Returns the graphs that `text` can mean, which is none if it is an unknown name.
fn parse_graphs(text: &str, directed: bool) -> Result<Vec<SmallGraph>, Message> {
    let number_after = |prefix: &str| text.to_ascii_lowercase().strip_prefix(prefix)?.parse::<u64>().ok();
    let in_atlas = number_after("g").and_then(|number| Some(ATLAS.get(number as usize)?.small_graph()));
    if let Some(graph) = decode(text).or(from_triad_code(text)).or(in_atlas) {
        return Ok(vec![graph]);
    }
    if let Some(number) = number_after("id") {
        return Ok((2..=MAX_DIRECTED_VERTICES)
            .filter_map(|vertices| from_mfinder_number(number, vertices))
            .collect());
    }
    if is_edge_notation(text) {
        return Ok(vec![edge_notation::parse(text, directed)?.graph]);
    }
    let is_wanted = name_matcher(text, directed);
    Ok(names::all(directed).filter(|(name, _)| is_wanted(name)).map(|(_, graph)| graph).collect())
}

/// Returns a test for whether a name is the one that `text` means, ignoring case, hyphens, underscores and spaces.
fn name_matcher(text: &str, directed: bool) -> impl Fn(&str) -> bool {
    let normalize = |name: &str| name.replace(['-', '_', ' '], "").to_ascii_lowercase();
    let synonym =
        DIRECTED_SYNONYMS.iter().find(|(synonym, _)| directed && normalize(synonym) == normalize(text));
    let wanted = normalize(synonym.map_or(text, |(_, name)| name));
    move |name| normalize(name) == wanted
}

/// Returns the shapes of `graphs`. Fails if they have directions and the
/// question has none, or the reverse. `graphs` must not be empty, and must be all directed or all undirected.
fn shapes_of(graphs: Vec<SmallGraph>, directed: bool) -> Result<Vec<Shape>, Message> {
    if graphs[0].is_directed() && !directed {
        return Err(message!("has directions, so it needs {graphlets vertex --directed}"));
    }
    if !graphs[0].is_directed() && directed {
        return Err(message!(
            "has no directions; with {--directed}, give arcs such as \"0>1 1>0 1>2\", or a directed shape's name"
        ));
    }
    Ok(graphs.into_iter().map(Shape::of).collect())
}

/// Returns the error for a text that means nothing, which lists the names and the other forms.
fn unknown_name(directed: bool) -> Message {
    let names: IndexSet<&str> = names::all(directed).map(|(name, _)| name).collect();
    let other_forms = match directed {
        true => {
            "a triad code such as 030T, Benson's M1 to M13, mfinder's number such as id38, a digraph6 string, or arcs such as \"0>1 0>2\""
        }
        false => "a number from G0 to G29, a graph6 string, or edges such as \"0-1 1-2\"",
    };
    message!(
        "is no shape. Give one of the names {names}; or {other_forms}",
        names = Vec::from_iter(names).join(", "),
        other_forms
    )
}
