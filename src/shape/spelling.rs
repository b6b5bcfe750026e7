//! The ways in which a user can write a shape.

use indexmap::IndexSet;

use super::atlas::ATLAS;
use super::canonical::canonical_order;
use super::code::decode;
use super::colored::MAX_COLORED_VERTICES;
use super::motifs::{UNCONNECTED_TRIADS, from_mfinder_number, triad};
use super::names::{self, SYNONYMS};
use super::selection::{Template, terms_of};
use super::small_graph::{MAX_DIRECTED_VERTICES, MAX_SHAPE_VERTICES, SmallGraph};
use super::unlabeled::Shape;
use crate::pattern::MAX_PATTERN_VERTICES;
use crate::pattern::Terms;

const UNCONNECTED: &str = "is not connected, and every graphlet is";

/// What `text` can mean, one of each size at most. An error goes on a sentence about `text`.
pub fn templates_spelled(text: &str, directed: bool) -> Result<Vec<Template>, String> {
    let Some(drawing) = drawing(text.trim(), directed)? else {
        let template = |shape| Template { shape, colors: Vec::new(), order: None };
        return Ok(shapes_spelled(text, directed)?.into_iter().map(template).collect());
    };
    let (shape, order) = (checked(vec![drawing.pattern], directed)?[0], canonical_order(drawing.pattern));
    let place = |vertex: usize| order.iter().position(|&other| usize::from(other) == vertex).unwrap_or(0);
    let colors = drawing.colors.into_iter().map(|(ends, name)| (ends.map(place), name)).collect();
    Ok(vec![Template { shape, colors, order: Some(std::array::from_fn(|vertex| place(vertex) as u8)) }])
}

/// The same for a name, a number or a string.
pub fn shapes_spelled(text: &str, directed: bool) -> Result<Vec<Shape>, String> {
    let text = text.trim();
    let patterns = match patterns(text, directed)? {
        none if none.is_empty() => patterns(text, !directed)?,
        some => some,
    };
    if patterns.is_empty() {
        let known: IndexSet<&str> = names::all(directed).map(|(name, _)| name).collect();
        let others = match directed {
            true => {
                "a triad code such as 030T, mfinder's number such as id38, a digraph6 string, or arcs such as \"0>1 0>2\""
            }
            false => "a number from G0 to G29, a graph6 string, or edges such as \"0-1 1-2\"",
        };
        return Err(format!(
            "is no shape. Give one of the names {}; or {others}",
            Vec::from_iter(known).join(", ")
        ));
    }
    checked(patterns, directed)
}

/// The shapes of those `patterns` that are connected, if they have directions as they should.
fn checked(mut patterns: Vec<SmallGraph>, directed: bool) -> Result<Vec<Shape>, String> {
    match (patterns[0].is_directed(), directed) {
        (true, false) => return Err("has directions, so it needs `graphlets vertex --directed`".into()),
        (false, true) => return Err("has no directions; with --directed, give arcs such as \"0>1 1>0 1>2\", or a directed shape's name".into()),
        _ => patterns.retain(|pattern| pattern.is_connected()),
    }
    if patterns.is_empty() {
        Err(UNCONNECTED.into())
    } else {
        Ok(patterns.into_iter().map(Shape::of).collect())
    }
}

fn patterns(text: &str, directed: bool) -> Result<Vec<SmallGraph>, String> {
    let number = |prefix: &str| text.to_ascii_lowercase().strip_prefix(prefix)?.parse::<u64>().ok();
    if UNCONNECTED_TRIADS.contains(&text) {
        return Err(UNCONNECTED.into());
    }
    if let Some(pattern) = decode(text)
        .or(triad(text))
        .or(number("g").and_then(|number| Some(ATLAS.get(number as usize)?.pattern())))
    {
        return Ok(vec![pattern]);
    }
    if let Some(number) = number("id") {
        return Ok((2..=MAX_DIRECTED_VERTICES)
            .filter_map(|vertices| from_mfinder_number(number, vertices))
            .collect());
    }
    if let Some(drawing) = drawing(text, directed)? {
        return Ok(vec![drawing.pattern]);
    }
    let is_meant = name_test(text, directed);
    Ok(names::all(directed).filter(|(name, _)| is_meant(name)).map(|(_, pattern)| pattern).collect())
}

/// Tells whether a name is the one that `text` means, whatever its case and hyphens.
fn name_test(text: &str, directed: bool) -> impl Fn(&str) -> bool {
    let plain = |name: &str| name.replace(['-', '_', ' '], "").to_ascii_lowercase();
    let synonym = SYNONYMS.iter().find(|(synonym, _)| directed && plain(synonym) == plain(text));
    let wanted = plain(synonym.map_or(text, |(_, name)| name));
    move |name| plain(name) == wanted
}

/// The terms of each pattern that `text` can mean as a name, a number or a string, by ascending size. A name is taken with
/// directions or without as the question is `directed`, unless it exists only the other way.
pub fn patterns_named(text: &str, directed: bool) -> Result<Vec<Terms>, String> {
    let text = text.trim();
    if text.starts_with(|first: char| first.is_ascii_digit()) && text.contains(['-', '>', ':']) {
        return Ok(Vec::new());
    }
    for directed in [directed, !directed] {
        let is_meant = name_test(text, directed);
        let member = |size| Some(Terms::numbered(size, directed, names::member(&is_meant, directed, size)?));
        if member(3).is_some() {
            return Ok((2..=MAX_PATTERN_VERTICES).filter_map(member).collect());
        }
        let found = patterns(text, directed)?;
        if !found.is_empty() {
            // A string has a numbering of its own, and any other shape that of the census.
            let shapes = checked(found.clone(), found[0].is_directed())?;
            let numbered =
                decode(text).map_or(Vec::from_iter(shapes.iter().map(Shape::pattern)), |own| vec![own]);
            return Ok(numbered.into_iter().map(terms_of).collect());
        }
    }
    Ok(Vec::new())
}

/// A shape that is spelled out. Its vertices are in the order of their numbers, which may be any.
struct Drawing {
    pattern: SmallGraph,
    colors: Vec<([usize; 2], String)>,
}

/// That of a `text` such as `0>1:chemical 0:kinase`, if it is one. A single vertex is `directed` as the question is.
fn drawing(text: &str, directed: bool) -> Result<Option<Drawing>, String> {
    if !text.starts_with(|first: char| first.is_ascii_digit()) || !text.contains(['-', '>', ':']) {
        return Ok(None);
    }
    let mut is_quoted = false;
    let is_gap = |c: char| {
        is_quoted ^= c == '"';
        !is_quoted && matches!(c, ' ' | ',' | '\t')
    };
    let parts = text.split(is_gap).filter(|part| !part.is_empty());
    let parts = Vec::from_iter(
        parts.map(|part| part.split_once(':').map_or((part, None), |(ends, color)| (ends, Some(color)))),
    );
    let has = |joint: char| parts.iter().any(|(ends, _)| ends.contains(joint));
    let directed = has('>') || (directed && !has('-'));
    let mut items = Vec::new();
    for &(ends, color) in &parts {
        let (u, v) = ends.split_once(if directed { '>' } else { '-' }).unwrap_or((ends, ends));
        let is_vertex = u.len() == ends.len();
        match u.parse::<u64>().ok().zip(v.parse().ok()).filter(|_| color != Some("") && (color.is_some() || !is_vertex)) {
            Some((u, v)) if u != v || is_vertex => items.push(([u, v], color)),
            Some(_) => return Err("has a loop, and no graphlet has".into()),
            None => return Err("is neither edges such as \"0-1 1-2\" nor arcs such as \"0>1 1>0 1>2\", with colours such as 0>1:chemical and 0:kinase".into()),
        }
    }
    let mut numbers = Vec::from_iter(items.iter().flat_map(|&(ends, _)| ends));
    numbers.sort_unstable();
    numbers.dedup();
    let place = |number: u64| numbers.partition_point(|&other| other < number);
    let unquoted = |name: &str| {
        name.strip_prefix('"')
            .and_then(|name| name.strip_suffix('"'))
            .map_or(name.into(), |name| name.replace("\"\"", "\""))
    };
    let colors =
        Vec::from_iter(items.iter().filter_map(|&(ends, color)| Some((ends.map(place), unquoted(color?)))));
    let limit = if directed || !colors.is_empty() {
        MAX_DIRECTED_VERTICES.min(MAX_COLORED_VERTICES)
    } else {
        MAX_SHAPE_VERTICES
    };
    if numbers.len() > limit {
        return Err(format!("has more than the limit of {limit} vertices"));
    }
    let is_same = |[u, v]: [usize; 2], other: [usize; 2]| other == [u, v] || (!directed && other == [v, u]);
    if colors
        .iter()
        .any(|(ends, name)| colors.iter().any(|(other, its)| is_same(*ends, *other) && its != name))
    {
        return Err("gives a vertex or an edge two colours; one of several kinds is spelled as the census does, such as a|b".into());
    }
    let edges = items.iter().map(|(ends, _)| ends.map(place)).filter(|[u, v]| u != v);
    Ok(Some(Drawing { pattern: SmallGraph::from_edges(numbers.len(), directed, edges), colors }))
}
