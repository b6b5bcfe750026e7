//! Reads JSON graphs that have a list of nodes and a list of edges, as networkx, d3 and Cytoscape.js write them.
//!
//! These layouts all give the edge a - b:
//!
//! ```text
//! {"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": "a", "target": "b"}]}      endpoints are ids
//! {"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 0, "target": 1}]}      endpoints are indices
//! {"nodes": [{"id": "a"}, {"id": "b"}], "adjacency": [[{"id": "b"}], [{"id": "a"}]]}    a list for each node
//! {"graph": {"nodes": {"a": {}, "b": {}}, "edges": [["a", "b"]]}}                       wrapped; nodes by key
//! [{"data": {"id": "a"}}, {"data": {"id": "b"}}, {"data": {"source": "a", "target": "b"}}]      one mixed list
//! ```
//!
//! [`NodeLinkGraph::find`] locates the nodes and edges as unparsed slices of the text (`RawValue`s), and
//! [`NodeLinkGraph::read`] parses them. Their other keys are attributes, which the user can filter or colour by.

use anyhow::{Context, Result, bail};
use serde_json::Value;
use serde_json::value::RawValue;

use super::raw::{
    JsonObject, TWO_ROWS_NOTE, cell_text, flatten_wrappers, parse_value, split_list, split_object,
    split_two_rows,
};
use crate::diagnostic::message;
use crate::input::attributes::{AttributeOwner, AttributeRecord};
use crate::input::collector::Collector;
use crate::input::formats::node_registry::{NameAttribute, NodeRegistry, SEVERAL_GRAPHS};
use crate::input::text::quoted;
use crate::numeric::CompactSort;

// The keys that each part of a graph may have. If several are present, the first wins.
const EDGE_LIST_KEYS: [&str; 5] = ["edges", "links", "arcs", "adjacency", "edge_index"];
pub const NODE_LIST_KEYS: [&str; 2] = ["nodes", "vertices"];
const NODE_ID_KEYS: [&str; 4] = ["id", "key", "name", "label"];
const ENDPOINT_KEYS: [[&str; 2]; 5] =
    [["source", "target"], ["from", "to"], ["src", "dst"], ["src", "dest"], ["u", "v"]];

/// The keys that an element of Cytoscape.js may have.
#[rustfmt::skip]
const CYTOSCAPE_KEYS: [&str; 13] = [
    "data", "group", "position", "classes", "style", "scratch", "selected", "selectable", "locked", "grabbed",
    "grabbable", "pannable", "removed",
];

/// The keys under which the whole graph may be nested.
const CONTAINER_KEYS: [&str; 3] = ["elements", "graph", "graphs"];

/// The most objects and lists that may surround the graph.
const MAX_CONTAINER_DEPTH: usize = 3;

/// An unparsed node.
struct RawNode<'a> {
    /// The node's key, if the nodes are the entries of an object rather than the items of a list.
    key: Option<String>,
    json: &'a RawValue,
}

/// An unparsed edge.
#[derive(Clone, Copy)]
enum RawEdge<'a> {
    /// An object or a list with both endpoints.
    Listed(&'a RawValue),
    /// An item of the `adjacency` layout, after the index of the node whose list holds it. That node is the source.
    Adjacent(usize, &'a RawValue),
    /// The source and the target, from two rows.
    Column([&'a RawValue; 2]),
}

/// The unparsed nodes and edges of a graph.
pub struct NodeLinkGraph<'a> {
    nodes: Vec<RawNode<'a>>,
    edges: Vec<RawEdge<'a>>,
    /// The value of the graph's `directed` key, or what graphology's `options.type` says.
    is_directed: Option<bool>,
}

impl<'a> NodeLinkGraph<'a> {
    /// Locates the graph in `value`, a file's only top-level value. Returns `None` if there is no graph, and fails if
    /// there is a list of several.
    pub fn find(value: &'a RawValue) -> Result<Option<Self>> {
        Self::find_at_depth(value, 0)
    }

    /// Locates the graph in `value`, which lies within `depth` containers.
    fn find_at_depth(value: &'a RawValue, depth: usize) -> Result<Option<Self>> {
        if depth > MAX_CONTAINER_DEPTH {
            return Ok(None);
        }
        let Some(entries) = split_object(value) else { return Self::find_in_list(value, depth) };
        let declared_type = || match split_object(entries.get("options")?)?.get("type")?.get() {
            "\"directed\"" => Some(true),
            "\"undirected\"" => Some(false),
            _ => None,
        };
        let is_directed =
            entries.get("directed").and_then(|value| value.get().parse().ok()).or_else(declared_type);
        let edge_list = EDGE_LIST_KEYS.iter().find_map(|&key| Some((key, split_list(entries.get(key)?)?)));
        let Some((edge_list_key, items)) = edge_list else {
            for &container in CONTAINER_KEYS.iter().filter_map(|&key| entries.get(key)) {
                if let Some(inner) = Self::find_at_depth(container, depth + 1)? {
                    return Ok(Some(Self { is_directed: inner.is_directed.or(is_directed), ..inner }));
                }
            }
            return Ok(None);
        };
        let edges = if edge_list_key == "adjacency" { adjacency_edges(items)? } else { listed_edges(items) };
        let nodes = NODE_LIST_KEYS.iter().find_map(|&key| entries.get(key).copied());
        Ok(Some(Self { nodes: nodes.map(split_nodes).unwrap_or_default(), edges, is_directed }))
    }

    /// Locates the graph in `value` if that is a list: either Cytoscape.js's mix of nodes and edges, each with a `data`
    /// object, or a list of graphs.
    fn find_in_list(value: &'a RawValue, depth: usize) -> Result<Option<Self>> {
        let Some(items) = split_list(value) else { return Ok(None) };
        let Some(&first) = items.first() else { return Ok(None) };
        let data_of = |item: &'a RawValue| split_object(split_object(item)?.get("data")?);
        if let Some(first_data) = data_of(first) {
            let is_edge = |item: &&'a RawValue| {
                data_of(item).is_some_and(|data| data.contains_key("source") && data.contains_key("target"))
            };
            let is_element = first_data.contains_key("id")
                && split_object(first)
                    .is_some_and(|entries| entries.keys().all(|key| CYTOSCAPE_KEYS.contains(&key.as_str())));
            if !is_element && !items.iter().any(is_edge) {
                // These are records that keep some of their values under `data`.
                return Ok(None);
            }
            let (edges, nodes) = items.into_iter().partition(is_edge);
            return Ok(Some(Self {
                nodes: listed_nodes(nodes),
                edges: listed_edges(edges),
                is_directed: None,
            }));
        }
        if !first.get().starts_with('{') {
            return Ok(None);
        }
        let first_graph = Self::find_at_depth(first, depth + 1)?;
        if first_graph.is_some() && items.len() > 1 {
            bail!(SEVERAL_GRAPHS);
        }
        Ok(first_graph)
    }

    /// Parses the nodes and edges, and adds them to `collector`.
    pub fn read(&self, collector: &mut Collector) -> Result<()> {
        let nodes: Vec<JsonObject> = self.nodes.iter().map(parse_node).collect::<Result<_>>()?;
        let all_have_ids = nodes.iter().all(|node| node.contains_key("id"));
        let id_key = if all_have_ids { Some("id") } else { find_unique_key(&nodes) };

        let mut registry = NodeRegistry::default();
        // `ids[i]` is the id of node `i`. If no key identifies the nodes, it is `i` itself.
        let mut ids = Vec::new();
        for (index, node) in nodes.iter().enumerate() {
            ids.push(id_key.map_or(index.to_string(), |key| cell_text(&node[key]).into_owned()));
            // The registry numbers ids in order of first mention and refuses a repeated one, so its indices agree with
            // these.
            registry.declare(ids[index].as_bytes())?;
            for attribute in NameAttribute::ALL {
                if let Some(name) = node.get(attribute.as_str()) {
                    registry.set_name(index, attribute, cell_text(name).as_bytes());
                }
            }
            let attributes = collect_attributes(AttributeOwner::Vertex, node, &["id"], collector);
            registry.set_attributes(index, &attributes, collector)?;
        }

        let has_numeric_names = id_key.is_some_and(|key| nodes.iter().all(|node| node[key].is_number()));
        let are_indices = self.are_endpoints_indices(&registry, all_have_ids || has_numeric_names);
        if matches!(self.edges.first(), Some(RawEdge::Column(_))) {
            collector.remarks.note(TWO_ROWS_NOTE);
        }
        if are_indices && all_have_ids {
            collector.remarks.note(message!(
                "the ends of the edges are not all ids, so they were read as places in the list of nodes, from 0"
            ));
        }
        let id_of = |endpoint: &Value| match endpoint.as_u64() {
            Some(index) if are_indices => ids[index as usize].clone(),
            _ => cell_text(endpoint).into_owned(),
        };
        let mut add_edge = |edge: RawEdge| {
            let ([source, target], entries) = parse_edge(edge, &ids)?;
            registry.add_edge([id_of(&source).as_bytes(), id_of(&target).as_bytes()], collector)?;
            let is_directed = entries.get("directed").and_then(Value::as_bool).or(self.is_directed);
            let is_undirected =
                is_directed == Some(false) || entries.get("undirected") == Some(&Value::Bool(true));
            collector.set_last_edge_undirected(is_undirected);
            let attributes = collect_attributes(AttributeOwner::Edge, &entries, &[], collector);
            collector.set_edge_record(&attributes)
        };
        for (number, &edge) in (1..).zip(&self.edges) {
            add_edge(edge).with_context(|| format!("edge {number}"))?;
        }
        // The `adjacency` layout lists an edge at both endpoints, which is not to be reported as a repeat.
        collector.lists_edges_twice = self.edges.iter().any(|edge| matches!(edge, RawEdge::Adjacent(..)));
        // This labels the vertices: by `name` or `label` if all have one and no two share it, and otherwise by id.
        registry.finish(collector)
    }

    /// Returns whether endpoints are to be read as indices into the list of nodes. They are if every endpoint is a
    /// valid index, unless the nodes `all_have_ids` and every endpoint is also an id.
    fn are_endpoints_indices(&self, registry: &NodeRegistry, all_have_ids: bool) -> bool {
        let mut are_all_ids = all_have_ids;
        for &edge in &self.edges {
            // With no ids given, an edge of the `adjacency` layout fails too, which is right: that layout uses ids.
            let Ok((endpoints, _)) = parse_edge(edge, &[]) else { return false };
            for endpoint in endpoints {
                match endpoint.as_u64() {
                    Some(index) if index < self.nodes.len() as u64 => {
                        are_all_ids &= registry.is_declared(index.to_string().as_bytes());
                    }
                    _ => return false,
                }
            }
        }
        !are_all_ids
    }
}

/// Splits `nodes`, which is a list, or an object from ids to nodes. The entries of an object are sorted by key.
fn split_nodes(nodes: &RawValue) -> Vec<RawNode<'_>> {
    let Some(entries) = split_object(nodes) else {
        return listed_nodes(split_list(nodes).unwrap_or_default());
    };
    let mut nodes = Vec::from_iter(entries.into_iter().map(|(key, json)| RawNode { key: Some(key), json }));
    nodes.compact_sort_by(|a, b| a.key.cmp(&b.key));
    nodes
}

fn listed_nodes(items: Vec<&RawValue>) -> Vec<RawNode<'_>> {
    items.into_iter().map(|json| RawNode { key: None, json }).collect()
}

fn listed_edges(items: Vec<&RawValue>) -> Vec<RawEdge<'_>> {
    match split_two_rows(&items) {
        Some(columns) => columns.into_iter().map(RawEdge::Column).collect(),
        None => items.into_iter().map(RawEdge::Listed).collect(),
    }
}

/// Returns the edges of the `adjacency` layout, in which `lists[i]` holds the edges from node `i`.
fn adjacency_edges(lists: Vec<&RawValue>) -> Result<Vec<RawEdge<'_>>> {
    let mut edges = Vec::new();
    for (index, list) in lists.into_iter().enumerate() {
        let items = split_list(list).context("\"adjacency\" is no list of lists")?;
        edges.extend(items.into_iter().map(|json| RawEdge::Adjacent(index, json)));
    }
    Ok(edges)
}

/// Returns the first of the [`NODE_ID_KEYS`] that all `nodes` have, with a different value in each.
fn find_unique_key(nodes: &[JsonObject]) -> Option<&'static str> {
    NODE_ID_KEYS.into_iter().find(|&key| {
        let texts = nodes.iter().filter_map(|node| node.get(key).map(cell_text));
        foldhash::HashSet::from_iter(texts).len() == nodes.len()
    })
}

/// Returns the entries of `node`, with those under wrappers such as `data` moved up. A node that is no object is just
/// an id, and a node's key replaces any `id` in it.
fn parse_node(node: &RawNode) -> Result<JsonObject> {
    let mut entries = match parse_value(node.json)? {
        Value::Object(entries) => flatten_wrappers(entries),
        id => JsonObject::from_iter([("id".into(), id)]),
    };
    if let Some(key) = &node.key {
        entries.insert("id".into(), key.as_str().into());
    }
    Ok(entries)
}

/// Returns the source and target of `edge`, and its other entries. `ids` holds the id of each node, by index, and is
/// needed only for the `adjacency` layout.
///
/// An edge is an object, or a list `[source, target]` with an optional third item: a weight or an object of attributes.
fn parse_edge(edge: RawEdge, ids: &[String]) -> Result<([Value; 2], JsonObject)> {
    let (source_index, json) = match edge {
        RawEdge::Listed(json) => (None, json),
        RawEdge::Adjacent(index, json) => (Some(index), json),
        RawEdge::Column([source, target]) => {
            return Ok(([parse_value(source)?, parse_value(target)?], JsonObject::new()));
        }
    };
    let mut entries = match parse_value(json)? {
        Value::Object(entries) => flatten_wrappers(entries),
        Value::Array(items) => {
            let third_key = if items.last().is_some_and(Value::is_object) { "data" } else { "weight" };
            let keys = ["source", "target", third_key].map(String::from);
            flatten_wrappers(keys.into_iter().zip(items).collect())
        }
        _ => JsonObject::new(),
    };
    let endpoints = match source_index {
        Some(index) => ids.get(index).map(|id| id.as_str().into()).zip(entries.shift_remove("id")),
        None => match ENDPOINT_KEYS.iter().find(|keys| keys.iter().all(|&key| entries.contains_key(key))) {
            Some(&[source_key, target_key]) => {
                entries.shift_remove(source_key).zip(entries.shift_remove(target_key))
            }
            None => None,
        },
    };
    let (source, target) = endpoints
        .with_context(|| format!("there is no \"source\" and \"target\" in {}", quoted(json.get())))?;
    // d3 replaces each endpoint by the whole node object.
    let unwrap_node = |endpoint: Value| {
        let id = NODE_ID_KEYS.into_iter().chain(["index"]).find_map(|key| endpoint.get(key).cloned());
        id.unwrap_or(endpoint)
    };
    Ok(([unwrap_node(source), unwrap_node(target)], entries))
}

/// Registers the `entries` of a node or an edge as attributes, except those with the `skipped_keys`. Returns the ones
/// that the user has asked for.
fn collect_attributes(
    owner: AttributeOwner,
    entries: &JsonObject,
    skipped_keys: &[&str],
    collector: &mut Collector,
) -> AttributeRecord {
    let mut record = AttributeRecord::default();
    for (key, value) in entries.iter().filter(|(key, _)| !skipped_keys.contains(&key.as_str())) {
        // The slot is the attribute's position in the record, or `None` if the user has not asked for it.
        let slot = collector.values.register(owner, key.as_bytes());
        if value.is_number() || value.is_boolean() {
            // These compare by value, so that `1` and `1.0` are one colour.
            collector.values.declare_numeric(owner, slot);
        }
        record.set(slot, cell_text(value).as_bytes());
    }
    record
}
