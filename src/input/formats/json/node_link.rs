//! Graphs with a list of nodes and one of edges, as networkx, d3, Cytoscape.js and their like write them.

use anyhow::{Context, Result, bail};
use serde_json::value::RawValue;
use serde_json::{Map, Value};

use super::items::{built, cell, flattened, list, object};
use crate::input::collector::Collector;
use crate::input::formats::nodes::{Nodes, SEVERAL_GRAPHS, Title};
use crate::input::text::quoted;
use crate::input::values::{Of, Record};
use crate::numeric::CompactSort;

/// What the keys may be called, the more usual first.
const EDGES: [&str; 4] = ["edges", "links", "arcs", "adjacency"];
const NODES: [&str; 2] = ["nodes", "vertices"];
const IDS: [&str; 4] = ["id", "key", "name", "label"];
const ENDS: [[&str; 2]; 5] =
    [["source", "target"], ["from", "to"], ["src", "dst"], ["src", "dest"], ["u", "v"]];

/// The keys under which the whole graph may lie, and how deep.
const FRAMES: [&str; 3] = ["elements", "graph", "graphs"];
const MAX_FRAMES: usize = 3;

type Entries = Map<String, Value>;

pub struct NodeLink<'a> {
    /// Each with its key, if they are not a list.
    nodes: Vec<(Option<String>, &'a RawValue)>,
    /// Each with the place of its first end, if they are listed by node.
    edges: Vec<(Option<usize>, &'a RawValue)>,
    is_directed: Option<bool>,
}

impl<'a> NodeLink<'a> {
    pub fn find(value: &'a RawValue) -> Result<Option<Self>> {
        Self::within(value, 0)
    }

    fn within(value: &'a RawValue, depth: usize) -> Result<Option<Self>> {
        let Some(entries) = object(value).filter(|_| depth <= MAX_FRAMES) else {
            return Self::of_list(value, depth);
        };
        let is_directed = entries.get("directed").and_then(|value| value.get().parse().ok());
        let Some((key, edges)) = EDGES.iter().find_map(|&key| Some((key, list(entries.get(key)?)?))) else {
            let inner = FRAMES
                .iter()
                .filter_map(|&key| Self::within(entries.get(key)?, depth + 1).transpose())
                .next();
            return Ok(inner
                .transpose()?
                .map(|inner| Self { is_directed: inner.is_directed.or(is_directed), ..inner }));
        };
        let edges = match key {
            "adjacency" => {
                let lists = edges
                    .into_iter()
                    .map(list)
                    .collect::<Option<Vec<_>>>()
                    .context("\"adjacency\" is no list of lists")?;
                lists
                    .into_iter()
                    .enumerate()
                    .flat_map(|(place, own)| own.into_iter().map(move |edge| (Some(place), edge)))
                    .collect()
            }
            _ => edges.into_iter().map(|edge| (None, edge)).collect(),
        };
        let nodes = NODES.iter().find_map(|&key| entries.get(key).copied());
        let mut keyed =
            Vec::from_iter(nodes.and_then(object).into_iter().flatten().map(|(key, node)| (Some(key), node)));
        keyed.compact_sort_by(|a, b| a.0.cmp(&b.0));
        keyed.extend(nodes.and_then(list).into_iter().flatten().map(|node| (None, node)));
        Ok(Some(Self { nodes: keyed, edges, is_directed }))
    }

    /// A list of graphs, or one in which Cytoscape.js has nodes and edges together, each with its `data`.
    fn of_list(value: &'a RawValue, depth: usize) -> Result<Option<Self>> {
        let Some(items) = list(value).filter(|_| depth <= MAX_FRAMES) else { return Ok(None) };
        let data = |item: &&'a RawValue| object(object(item)?.get("data")?);
        if items.first().and_then(data).is_some() {
            let is_edge = |item: &&'a RawValue| {
                data(item).is_some_and(|data| data.contains_key("source") && data.contains_key("target"))
            };
            let (edges, nodes): (Vec<_>, Vec<_>) = items.into_iter().partition(is_edge);
            let (nodes, edges) =
                (nodes.into_iter().map(|node| (None, node)), edges.into_iter().map(|edge| (None, edge)));
            return Ok(Some(Self { nodes: nodes.collect(), edges: edges.collect(), is_directed: None }));
        }
        let first = items.first().filter(|first| first.get().starts_with('{'));
        match first.map(|first| Self::within(first, depth + 1)).transpose()?.flatten() {
            Some(_) if items.len() > 1 => bail!(SEVERAL_GRAPHS),
            only => Ok(only),
        }
    }

    pub fn read(&self, collector: &mut Collector) -> Result<()> {
        let (mut nodes, mut ids) = (Nodes::default(), Vec::new());
        let entries: Vec<Entries> =
            self.nodes.iter().map(|(key, node)| node_entries(key.as_deref(), node)).collect::<Result<_>>()?;
        let is_unique = |key: &&str| {
            let own = entries.iter().filter_map(|node| node.get(*key).map(cell));
            foldhash::HashSet::from_iter(own).len() == entries.len()
        };
        let has_ids = entries.iter().all(|node| node.contains_key("id"));
        let id_key = if has_ids { Some("id") } else { IDS.into_iter().find(is_unique) };
        for (place, node) in entries.iter().enumerate() {
            ids.push(id_key.map_or(place.to_string(), |key| cell(&node[key]).into_owned()));
            nodes.declare(ids[place].as_bytes())?;
            for (key, title) in [("name", Title::Name), ("label", Title::Label)] {
                node.get(key).inspect(|text| nodes.entitle(place, title, cell(text).as_bytes()));
            }
            let record = record(Of::Vertex, node, &["id"], collector);
            nodes.describe(place, &record, collector)?;
        }
        let by_places = self.ends_are_places(&nodes, has_ids)?;
        if by_places && has_ids {
            collector.remarks.note("the ends of the edges are not all ids, so they were read as places in the list of nodes, from 0");
        }
        for (nth, &(first, edge)) in (1..).zip(&self.edges) {
            let mut add = || {
                let (ends, edge) = edge_entries(first, edge, &ids)?;
                let id = |end: &Value| match end.as_u64().filter(|_| by_places) {
                    Some(place) => ids[place as usize].clone(),
                    None => cell(end).into_owned(),
                };
                nodes.edge([id(&ends[0]).as_bytes(), id(&ends[1]).as_bytes()], collector)?;
                collector.mark_last(
                    edge.get("directed").and_then(Value::as_bool).or(self.is_directed) == Some(false),
                );
                let record = record(Of::Edge, &edge, &[], collector);
                collector.describe_edges(&record)
            };
            add().with_context(|| format!("edge {nth}"))?;
        }
        collector.lists_both_ends = self.edges.iter().any(|(first, _)| first.is_some());
        nodes.finish(collector)
    }

    /// Whether all ends are places in the list of nodes, and are not all ids.
    fn ends_are_places(&self, nodes: &Nodes, has_ids: bool) -> Result<bool> {
        let mut are_ids = has_ids;
        for &(first, edge) in &self.edges {
            let Ok((ends, _)) = edge_entries(first, edge, &[]) else { return Ok(false) };
            for end in ends {
                match end.as_u64() {
                    Some(place) if place < self.nodes.len() as u64 => {
                        are_ids &= nodes.is_declared(place.to_string().as_bytes())
                    }
                    _ => return Ok(false),
                }
            }
        }
        Ok(!are_ids)
    }
}

/// A node may be just its id, or go by its `key`.
fn node_entries(key: Option<&str>, node: &RawValue) -> Result<Entries> {
    let mut entries = match built(node)? {
        Value::Object(entries) => flattened(entries),
        id => Entries::from_iter([("id".into(), id)]),
    };
    entries.extend(key.map(|key| ("id".into(), key.into())));
    Ok(entries)
}

/// The ends of an edge, and its other entries. It may be a list of its ends and a weight, or lack its `first` end.
fn edge_entries(first: Option<usize>, edge: &RawValue, ids: &[String]) -> Result<([Value; 2], Entries)> {
    let mut entries = match built(edge)? {
        Value::Object(entries) => flattened(entries),
        Value::Array(items) => flattened(
            ["source", "target", if items.last().is_some_and(Value::is_object) { "data" } else { "weight" }]
                .map(String::from)
                .into_iter()
                .zip(items)
                .collect(),
        ),
        _ => Entries::new(),
    };
    let ends = match first {
        Some(place) => ids.get(place).map(|id| id[..].into()).zip(entries.shift_remove("id")),
        None => {
            let keys = ENDS.iter().find(|keys| keys.iter().all(|&key| entries.contains_key(key)));
            keys.and_then(|&[source, target]| entries.shift_remove(source).zip(entries.shift_remove(target)))
        }
    };
    // d3 puts the nodes themselves in the place of their ids.
    let bare =
        |end: Value| IDS.into_iter().chain(["index"]).find_map(|key| end.get(key).cloned()).unwrap_or(end);
    let (source, target) =
        ends.with_context(|| format!("there is no \"source\" and \"target\" in {}", quoted(edge.get())))?;
    Ok(([bare(source), bare(target)], entries))
}

/// Offers the `entries` but for some `keys`.
fn record(of: Of, entries: &Entries, keys: &[&str], collector: &mut Collector) -> Record {
    let mut record = Record::default();
    for (key, value) in entries.iter().filter(|(key, _)| !keys.contains(&&key[..])) {
        let slot = collector.values.offer(of, key.as_bytes());
        collector.values.declare_type(of, slot.filter(|_| value.is_number() || value.is_boolean()));
        record.set(slot, cell(value).as_bytes());
    }
    record
}
