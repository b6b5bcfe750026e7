//! The elements of a document as they open and close.

use std::borrow::Cow;

use anyhow::{Result, bail, ensure};
use quick_xml::events::BytesStart;

use super::keys::{Keys, Purpose, is_typed};
use super::tag::{attribute, format_of, needed};
use crate::input::collector::{Collector, MAX_LABEL};
use crate::input::formats::nodes::{MAX_DEPTH, Nodes, SEVERAL_GRAPHS};
use crate::input::options::Format;
use crate::input::text::{counted, quoted};
use crate::input::values::{Of, Record, Slot};

/// What an open element is to us.
#[derive(Clone, Copy)]
enum Element {
    /// It may hold vertices and edges.
    Frame,
    /// The innermost of the owners.
    Owner(Of),
    /// An attribute of that, or a part of one.
    Detail(Of),
    /// Its text is an attribute of that.
    Text(Purpose),
    /// GEXF's declarations for vertices or for edges.
    Declarations(Of),
    /// A declaration, and the default in one, with its slots for edges and vertices.
    Key([Option<Slot>; 2]),
    Default([Option<Slot>; 2]),
    Other,
}

/// An open vertex or edge. An edge is added when it closes, and so is known in full.
enum Owner {
    Node(usize),
    Edge {
        ends: [u32; 2],
        is_directed: bool,
        /// That in its tag, which any attribute of that name overrides.
        weight: Option<String>,
    },
    /// What Cytoscape draws for the edges of a collapsed group.
    MetaEdge,
}

pub struct Document<'a> {
    format: Format,
    collector: &'a mut Collector,
    nodes: Nodes,
    open: Vec<Element>,
    owners: Vec<(Owner, Record)>,
    graphs: usize,
    /// Whether the graph has any content yet.
    has_begun: bool,
    meta_edges: usize,
    /// For each open graph, its depth and whether its edges are directed unless they say otherwise.
    defaults: Vec<(usize, bool)>,
    keys: Keys,
    text: String,
}

impl<'a> Document<'a> {
    pub fn new(format: Format, collector: &'a mut Collector) -> Self {
        Self {
            format,
            collector,
            nodes: Nodes::default(),
            open: Vec::new(),
            owners: Vec::new(),
            graphs: 0,
            has_begun: false,
            meta_edges: 0,
            defaults: Vec::new(),
            keys: Keys::default(),
            text: String::new(),
        }
    }

    pub fn start(&mut self, tag: &BytesStart) -> Result<()> {
        ensure!(self.open.len() < MAX_DEPTH, "elements are nested deeper than the limit of {MAX_DEPTH}");
        let (name, is_xgmml) = (tag.local_name(), self.format == Format::Xgmml);
        let get = |name: &str| attribute(tag, name);
        let element = match (self.open.last().copied(), name.as_ref()) {
            (None, root) if format_of(root) != Some(self.format) => {
                bail!(
                    "the root element {} is not that of {}; leave out --input-format",
                    quoted(root),
                    self.format.name()
                )
            }
            (None | Some(Element::Frame), "graph") => {
                self.graphs += 1;
                ensure!(self.graphs == 1, SEVERAL_GRAPHS);
                Element::Frame
            }
            (None, _)
            | (Some(Element::Frame | Element::Owner(Of::Vertex)), "nodes" | "edges")
            | (Some(Element::Owner(_)), "graph") => Element::Frame,
            (Some(Element::Detail(Of::Vertex)), "graph") if is_xgmml => Element::Frame,
            // Cytoscape wraps a network in an attribute of its collection.
            (Some(Element::Other), "graph") if is_xgmml && self.open.len() == 2 => {
                ensure!(!std::mem::replace(&mut self.has_begun, true), SEVERAL_GRAPHS);
                Element::Frame
            }
            // Cytoscape's groups refer to what is declared elsewhere.
            (Some(Element::Frame), "node" | "edge") if is_xgmml && get("xlink:href")?.is_some() => {
                Element::Other
            }
            (Some(Element::Frame), "node") => self.open_owner(Of::Vertex, tag)?,
            (Some(Element::Frame), "edge") => self.open_owner(Of::Edge, tag)?,
            (Some(Element::Frame), "hyperedge") => {
                bail!("the file has hyperedges, which no simple graph can hold")
            }
            (Some(Element::Frame | Element::Owner(_)), "locator") => {
                bail!("a part of the graph lies in another file, and nothing is fetched")
            }
            (Some(Element::Frame), "key") => {
                self.declare(tag, "attr.name", get("for")?.as_deref().unwrap_or("all"))?
            }
            (Some(Element::Frame), "attributes") => {
                Element::Declarations(if get("class")?.as_deref() == Some("edge") {
                    Of::Edge
                } else {
                    Of::Vertex
                })
            }
            (Some(Element::Declarations(of)), "attribute") => {
                self.declare(tag, "title", ["edge", "node"][of as usize])?
            }
            (Some(Element::Key(slots)), "default") => Element::Default(slots),
            (Some(Element::Owner(of)), "data") => {
                match self.keys.purpose(of, &get("key")?.unwrap_or_default()) {
                    purpose if purpose.is_none() => Element::Detail(of),
                    purpose => Element::Text(purpose),
                }
            }
            (Some(Element::Owner(of)), "att") => {
                let (name, value) = (get("name")?.unwrap_or_default(), get("value")?);
                if name == "__isMetaEdge" && of == Of::Edge && matches!(value.as_deref(), Some("1" | "true"))
                {
                    self.owners.last_mut().expect("one is open").0 = Owner::MetaEdge;
                } else if let Some(value) = value {
                    let purpose = Purpose::of(of, &name, &mut self.collector.values);
                    let has_type = get("type")?.is_some_and(|name| is_typed(&name));
                    self.collector.values.declare_type(of, purpose.slot.filter(|_| has_type));
                    self.give(purpose, &value);
                }
                Element::Detail(of)
            }
            (Some(Element::Detail(of)), "attvalue") if self.collector.values.are_wanted(of) => {
                let (id, values) =
                    (get("for")?.or(get("id")?).unwrap_or_default(), &mut self.collector.values);
                // The weight that changes with time needs no declaration.
                let slot = self
                    .keys
                    .purpose(of, &id)
                    .slot
                    .or_else(|| (id == "weight").then(|| values.offer(of, b"weight"))?);
                let (_, record) = self.owners.last_mut().expect("one is open");
                values.set_once((of, slot), record, get("value")?.unwrap_or_default().as_bytes());
                Element::Other
            }
            // yEd keeps a label with the drawing.
            (Some(Element::Detail(Of::Vertex)), "NodeLabel") => {
                Element::Text(Purpose::of(Of::Vertex, "label", &mut self.collector.values))
            }
            (Some(Element::Owner(of)), "attvalues") | (Some(Element::Detail(of)), _) => Element::Detail(of),
            _ => Element::Other,
        };
        if matches!(element, Element::Frame) && name.as_ref() == "graph" {
            self.defaults.push((
                self.open.len(),
                self.is_directed(tag, ["edgedefault", "defaultedgetype", "directed"])?,
            ));
        }
        self.open.push(element);
        Ok(())
    }

    /// Takes in the declaration of an attribute, whose name is in the tag's attribute `naming`.
    fn declare(&mut self, tag: &BytesStart, naming: &str, owner: &str) -> Result<Element> {
        let Some(id) = attribute(tag, "id")? else { return Ok(Element::Other) };
        let name = attribute(tag, naming)?;
        // yEd's drawings are no values.
        if name.is_none() && attribute(tag, "yfiles.type")?.is_some() {
            return Ok(Element::Other);
        }
        let has_titles = self.format == Format::GraphMl && name.is_some();
        let names = [&*id, name.as_deref().unwrap_or(&id)];
        let is_typed =
            attribute(tag, "attr.type")?.or(attribute(tag, "type")?).is_some_and(|name| is_typed(&name));
        Ok(Element::Key(self.keys.declare(names, owner, [has_titles, is_typed], &mut self.collector.values)))
    }

    fn open_owner(&mut self, of: Of, tag: &BytesStart) -> Result<Element> {
        self.has_begun = true;
        let (owner, names): (_, &[&str]) = match of {
            Of::Vertex => {
                (Owner::Node(self.nodes.declare(needed(tag, "id")?.as_bytes())?), &["name", "label"])
            }
            Of::Edge => {
                let ends = self
                    .nodes
                    .ends([needed(tag, "source")?.as_bytes(), needed(tag, "target")?.as_bytes()])?;
                let is_directed = self.collector.builder.directed
                    && self.is_directed(tag, ["directed", "type", "cy:directed"])?;
                let weight = if self.collector.values.is_heeded() { attribute(tag, "weight")? } else { None };
                (
                    Owner::Edge { ends, is_directed, weight: weight.map(String::from) },
                    if self.collector.values.is_heeded() { &["label", "kind"] } else { &[] },
                )
            }
        };
        self.owners.push((owner, Record::default()));
        for name in names {
            if let Some(text) = attribute(tag, name)? {
                let purpose = Purpose::of(of, name, &mut self.collector.values);
                self.give(purpose, &text);
            }
        }
        Ok(Element::Owner(of))
    }

    /// Gives the innermost vertex or edge an attribute.
    fn give(&mut self, purpose: Purpose, text: &str) {
        let (owner, record) = self.owners.last_mut().expect("one is open");
        record.set(purpose.slot, text.as_bytes());
        if let (&mut Owner::Node(place), Some(title)) = (owner, purpose.title) {
            self.nodes.entitle(place, title, text.as_bytes());
        }
    }

    fn close_owner(&mut self, of: Of) -> Result<()> {
        let (owner, mut record) = self.owners.pop().expect("one is open");
        if let Owner::Edge { weight: Some(weight), .. } = &owner {
            self.weigh(&mut record, weight);
        }
        record.fall_back_on(&self.keys.defaults[of as usize]);
        match owner {
            Owner::Node(place) => self.nodes.describe(place, &record, self.collector)?,
            Owner::MetaEdge => self.meta_edges += 1,
            Owner::Edge { ends: [source, target], is_directed, .. } => {
                if self.format == Format::Gexf {
                    self.weigh(&mut record, "1");
                }
                self.collector.numbered_edge(source, target)?;
                self.collector.mark_last(!is_directed);
                self.collector.describe_edges(&record)?;
            }
        }
        Ok(())
    }

    /// Gives an edge this `weight`, unless its `record` has one.
    fn weigh(&mut self, record: &mut Record, weight: &str) {
        let slot = self.collector.values.offer(Of::Edge, b"weight");
        self.collector.values.declare_type(Of::Edge, slot);
        record.set(slot.filter(|slot| record.get(slot.nth).is_none()), weight.as_bytes());
    }

    /// What a graph or an edge says in its attribute for GraphML, GEXF or XGMML, or else inherits.
    fn is_directed(&self, tag: &BytesStart, [graphml, gexf, xgmml]: [&str; 3]) -> Result<bool> {
        let name = match self.format {
            Format::GraphMl => graphml,
            Format::Gexf => gexf,
            _ => xgmml,
        };
        Ok(match attribute(tag, name)?.map(|value| value.to_ascii_lowercase()).as_deref() {
            Some("directed" | "true" | "1") => true,
            Some("undirected" | "mutual" | "false" | "0") => false,
            // Only GraphML has no default.
            _ => self.defaults.last().map_or(self.format == Format::GraphMl, |&(_, inherited)| inherited),
        })
    }

    pub fn add_text<'t>(&mut self, text: impl FnOnce() -> Result<Cow<'t, str>>) -> Result<()> {
        if matches!(self.open.last(), Some(Element::Text(_) | Element::Default(_)))
            && self.text.len() <= MAX_LABEL
        {
            self.text.push_str(&text()?);
        }
        Ok(())
    }

    pub fn end(&mut self) -> Result<()> {
        match self.open.pop() {
            Some(Element::Text(purpose)) => {
                let text = std::mem::take(&mut self.text);
                self.give(purpose, &text);
            }
            Some(Element::Default(slots)) => {
                let text = std::mem::take(&mut self.text);
                self.keys
                    .defaults
                    .iter_mut()
                    .zip(slots)
                    .for_each(|(record, slot)| record.set(slot, text.as_bytes()));
            }
            Some(Element::Owner(of)) => self.close_owner(of)?,
            _ => {}
        }
        self.defaults.pop_if(|(depth, _)| *depth == self.open.len());
        Ok(())
    }

    pub fn finish(self) -> Result<()> {
        ensure!(self.open.is_empty(), "the file ends within an element, so it is cut off; download it again");
        ensure!(self.graphs > 0, "the file has no {} graph", self.format.name());
        if self.meta_edges > 0 {
            let count = counted(self.meta_edges, "meta-edge");
            self.collector
                .remarks
                .note(format!("left out {count}, which stand for the edges of a collapsed group"));
        }
        self.nodes.finish(self.collector)
    }
}
