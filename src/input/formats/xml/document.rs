//! Interprets the elements of a GraphML, GEXF or XGMML document as vertices, edges and their attributes.
//!
//! The parser loop in the parent module reports each start tag, piece of text and end tag to an [`XmlGraphReader`]. The
//! reader keeps a stack of the open elements, and derives the role of each from its name and its parent's role. One
//! set of rules covers all three formats, which write an attribute of an *item* (a vertex or an edge) as:
//!
//! ```text
//! GraphML   <edge source="a" target="b"><data key="d0">5</data></edge>
//! GEXF      <edge source="a" target="b"><attvalues><attvalue for="0" value="5"/></attvalues></edge>
//! XGMML     <edge source="a" target="b"><att name="cost" value="5" type="integer"/></edge>
//! ```
//!
//! Only the attributes that label a vertex, or that the user filters or colours by, are stored. Each of the latter has
//! a *slot*: a position in the item's `AttributeRecord`. Graphs nested in an item, as groups are, become part of the
//! one graph.

use std::borrow::Cow;

use anyhow::{Result, bail, ensure};
use quick_xml::events::BytesStart;

use super::declarations::{AttributeDeclaration, AttributeUse, DeclaredAttributes, is_number_or_boolean};
use super::element::{ElementRole, ItemKind, OpenGraph, OpenItem};
use super::tag::{format_of_root, required_xml_attribute, xml_attribute};
use crate::diagnostic::message;
use crate::input::attributes::{AttributeOwner, AttributeRecord};
use crate::input::collector::{Collector, MAX_LABEL_BYTES};
use crate::input::formats::node_registry::{MAX_NESTING_DEPTH, NodeRegistry, SEVERAL_GRAPHS};
use crate::input::options::Format;
use crate::input::text::{counted, quoted};

/// What each format calls the XML attribute that says whether edges are directed.
struct DirectionAttribute {
    graphml: &'static str,
    gexf: &'static str,
    xgmml: &'static str,
}

const GRAPH_DIRECTION: DirectionAttribute =
    DirectionAttribute { graphml: "edgedefault", gexf: "defaultedgetype", xgmml: "directed" };
const EDGE_DIRECTION: DirectionAttribute =
    DirectionAttribute { graphml: "directed", gexf: "type", xgmml: "cy:directed" };

/// The state of reading one document. The caller must report properly nested start and end tags.
pub struct XmlGraphReader<'a> {
    format: Format,
    /// Receives the graph.
    collector: &'a mut Collector,
    /// Gives each id an index. Edges hold these indices until [`Self::finish`], when vertices get their labels: their
    /// names or labels if those are unique, and otherwise their ids.
    nodes: NodeRegistry,
    declared: DeclaredAttributes,
    /// The roles of the open elements, outermost first.
    open_elements: Vec<ElementRole>,
    /// One entry for each [`ElementRole::Item`] in `open_elements`.
    open_items: Vec<OpenItem>,
    /// One entry for each `<graph>` that is a container in `open_elements`.
    open_graphs: Vec<OpenGraph>,
    /// The text so far of the open attribute or default value.
    text: String,
    /// Whether the top-level `<graph>` has begun.
    has_graph: bool,
    /// Whether any item, or any network of a Cytoscape collection, has begun.
    has_content: bool,
    /// The number of edges left out because Cytoscape only draws them in place of a collapsed group's edges.
    meta_edge_count: usize,
}

impl<'a> XmlGraphReader<'a> {
    pub fn new(format: Format, collector: &'a mut Collector) -> Self {
        Self {
            format,
            collector,
            nodes: NodeRegistry::default(),
            declared: DeclaredAttributes::default(),
            open_elements: Vec::new(),
            open_items: Vec::new(),
            open_graphs: Vec::new(),
            text: String::new(),
            has_graph: false,
            has_content: false,
            meta_edge_count: 0,
        }
    }

    /// Handles a start tag.
    pub fn start_element(&mut self, tag: &BytesStart) -> Result<()> {
        let depth = self.open_elements.len();
        ensure!(
            depth < MAX_NESTING_DEPTH,
            "elements are nested deeper than the limit of {MAX_NESTING_DEPTH}"
        );
        let name = tag.local_name();
        let role = self.interpret(name.as_ref(), tag)?;
        if matches!(role, ElementRole::Container) && name.as_ref() == "graph" {
            let is_directed = self.is_directed(tag, &GRAPH_DIRECTION)?;
            self.open_graphs.push(OpenGraph { depth, is_directed });
        }
        self.open_elements.push(role);
        Ok(())
    }

    /// Handles a piece of text. `decode` is called only if the text is needed, so an unknown entity elsewhere is no
    /// error. Once the element's text is too long for a label, further pieces are dropped.
    pub fn add_text<'t>(&mut self, decode: impl FnOnce() -> Result<Cow<'t, str>>) -> Result<()> {
        let is_needed = matches!(
            self.open_elements.last(),
            Some(ElementRole::AttributeText(_) | ElementRole::DefaultValue(_))
        );
        if is_needed && self.text.len() <= MAX_LABEL_BYTES {
            self.text.push_str(&decode()?);
        }
        Ok(())
    }

    /// Handles an end tag.
    pub fn end_element(&mut self) -> Result<()> {
        match self.open_elements.pop() {
            Some(ElementRole::AttributeText(usage)) => {
                let text = std::mem::take(&mut self.text);
                self.set_attribute(usage, &text);
            }
            Some(ElementRole::DefaultValue(slots)) => {
                let text = std::mem::take(&mut self.text);
                self.declared.set_default(slots, &text);
            }
            Some(ElementRole::Item(owner)) => self.close_item(owner)?,
            _ => {}
        }
        self.open_graphs.pop_if(|graph| graph.depth == self.open_elements.len());
        Ok(())
    }

    /// Handles the end of the file: checks that the graph is complete, and gives its vertices their labels.
    pub fn finish(self) -> Result<()> {
        ensure!(
            self.open_elements.is_empty(),
            "the file ends within an element, so it is cut off; download it again"
        );
        ensure!(self.has_graph, "the file has no {} graph", self.format.name());
        if self.meta_edge_count > 0 {
            self.collector.remarks.note(message!(
                "left out {meta_edges}, which stand for the edges of a collapsed group",
                meta_edges = counted(self.meta_edge_count, "meta-edge"),
            ));
        }
        self.nodes.finish(self.collector)
    }

    /// Acts on the start `tag` of an element whose local name is `name`, and returns the element's role.
    #[inline(always)]
    fn interpret(&mut self, name: &str, tag: &BytesStart) -> Result<ElementRole> {
        use ElementRole::*;
        let is_xgmml = self.format == Format::Xgmml;
        let parent = self.open_elements.last().copied();
        Ok(match (parent, name) {
            // The root, and the elements that hold items.
            (None, _) if format_of_root(name) != Some(self.format) => bail!(message!(
                "the root element {root} is not that of {format}; leave out {--input-format}",
                root = quoted(name),
                format = self.format.name(),
            )),
            (None | Some(Container), "graph") => {
                ensure!(!self.has_graph, SEVERAL_GRAPHS);
                self.has_graph = true;
                Container
            }
            (None, _)
            | (Some(Container | Item(AttributeOwner::Vertex)), "nodes" | "edges")
            | (Some(Item(_)), "graph") => Container,
            // An XGMML group is `<node><att><graph>`.
            (Some(WithinItem(AttributeOwner::Vertex)), "graph") if is_xgmml => Container,
            // Cytoscape writes each network of a collection as `<graph><att><graph>`.
            (Some(Ignored), "graph") if is_xgmml && self.open_elements.len() == 2 => {
                ensure!(!self.has_content, SEVERAL_GRAPHS);
                self.has_content = true;
                Container
            }

            // Items. In Cytoscape's groups, those with `xlink:href` only refer to an item that is declared elsewhere.
            (Some(Container), "node" | "edge") if is_xgmml && xml_attribute(tag, "xlink:href")?.is_some() => {
                Ignored
            }
            (Some(Container), "node") => self.open_node(tag)?,
            (Some(Container), "edge") => self.open_edge(tag)?,
            (Some(Container), "hyperedge") => {
                bail!("the file has hyperedges, which no simple graph can hold")
            }
            (Some(Container | Item(_)), "locator") => {
                bail!("a part of the graph lies in another file, and nothing is fetched")
            }

            // Declarations of attributes: GraphML's `<key>`, and GEXF's `<attributes><attribute>`.
            (Some(Container), "key") => {
                let domain = xml_attribute(tag, "for")?;
                self.declare_attribute(tag, "attr.name", domain.as_deref().unwrap_or("all"))?
            }
            (Some(Container), "attributes") => match xml_attribute(tag, "class")?.as_deref() {
                Some("edge") => DeclarationList(AttributeOwner::Edge),
                _ => DeclarationList(AttributeOwner::Vertex),
            },
            (Some(DeclarationList(AttributeOwner::Edge)), "attribute") => {
                self.declare_attribute(tag, "title", "edge")?
            }
            (Some(DeclarationList(AttributeOwner::Vertex)), "attribute") => {
                self.declare_attribute(tag, "title", "node")?
            }
            (Some(Declaration(slots)), "default") => DefaultValue(slots),

            // The attributes of an item.
            (Some(Item(owner)), "data") => {
                let usage = self.declared.lookup(owner, &xml_attribute(tag, "key")?.unwrap_or_default());
                if usage.is_ignored() { WithinItem(owner) } else { AttributeText(usage) }
            }
            (Some(Item(owner)), "att") => {
                self.read_xgmml_attribute(owner, tag)?;
                WithinItem(owner)
            }
            (Some(WithinItem(owner)), "attvalue") if self.collector.values.any_requested(owner) => {
                self.read_gexf_attribute(owner, tag)?;
                Ignored
            }
            // The editor yEd writes a vertex's label inside its drawing instructions.
            (Some(WithinItem(AttributeOwner::Vertex)), "NodeLabel") => AttributeText(AttributeUse::register(
                AttributeOwner::Vertex,
                "label",
                &mut self.collector.values,
            )),
            (Some(Item(owner)), "attvalues") | (Some(WithinItem(owner)), _) => WithinItem(owner),
            _ => Ignored,
        })
    }

    /// Handles a `<key>` or an `<attribute>`. The declared name is in the XML attribute `name_field` of `tag`, or else
    /// is the id. `domain` says which items can have the attribute: `node`, `edge` or `all`.
    fn declare_attribute(&mut self, tag: &BytesStart, name_field: &str, domain: &str) -> Result<ElementRole> {
        let Some(id) = xml_attribute(tag, "id")? else { return Ok(ElementRole::Ignored) };
        let name = xml_attribute(tag, name_field)?;
        // yEd declares its drawing instructions as keys without a name.
        if name.is_none() && xml_attribute(tag, "yfiles.type")?.is_some() {
            return Ok(ElementRole::Ignored);
        }
        let type_name = xml_attribute(tag, "attr.type")?.or(xml_attribute(tag, "type")?);
        let declaration = AttributeDeclaration {
            id: &id,
            name: name.as_deref().unwrap_or(&id),
            domain,
            // GEXF has a vertex's label in the `<node>` tag instead.
            may_name_vertices: self.format == Format::GraphMl && name.is_some(),
            is_number_or_boolean: type_name.is_some_and(|type_name| is_number_or_boolean(&type_name)),
        };
        Ok(ElementRole::Declaration(self.declared.declare(&declaration, &mut self.collector.values)))
    }

    fn open_node(&mut self, tag: &BytesStart) -> Result<ElementRole> {
        let index = self.nodes.declare(required_xml_attribute(tag, "id")?.as_bytes())?;
        self.open_item(ItemKind::Node { index });
        self.copy_tag_attributes(AttributeOwner::Vertex, tag, ["name", "label"])?;
        Ok(ElementRole::Item(AttributeOwner::Vertex))
    }

    fn open_edge(&mut self, tag: &BytesStart) -> Result<ElementRole> {
        let source = required_xml_attribute(tag, "source")?;
        let target = required_xml_attribute(tag, "target")?;
        let endpoints = self.nodes.endpoint_indices([source.as_bytes(), target.as_bytes()])?;
        // Each lookup scans the tag, so those that this run does not need are skipped: the direction without
        // `--directed`, and the attributes if the run has no use for any.
        let is_directed = self.collector.builder.directed && self.is_directed(tag, &EDGE_DIRECTION)?;
        let needs_attributes = self.collector.values.is_active();
        let tag_weight =
            if needs_attributes { xml_attribute(tag, "weight")?.map(String::from) } else { None };
        self.open_item(ItemKind::Edge { endpoints, is_directed, tag_weight });
        if needs_attributes {
            self.copy_tag_attributes(AttributeOwner::Edge, tag, ["label", "kind"])?;
        }
        Ok(ElementRole::Item(AttributeOwner::Edge))
    }

    fn open_item(&mut self, kind: ItemKind) {
        self.has_content = true;
        self.open_items.push(OpenItem { kind, attributes: AttributeRecord::default() });
    }

    /// Makes the XML attributes of `tag` with these `names` attributes of the innermost item.
    fn copy_tag_attributes(
        &mut self,
        owner: AttributeOwner,
        tag: &BytesStart,
        names: [&str; 2],
    ) -> Result<()> {
        for name in names {
            if let Some(text) = xml_attribute(tag, name)? {
                let usage = AttributeUse::register(owner, name, &mut self.collector.values);
                self.set_attribute(usage, &text);
            }
        }
        Ok(())
    }

    /// Handles XGMML's `<att name="..." value="...">` within an item.
    fn read_xgmml_attribute(&mut self, owner: AttributeOwner, tag: &BytesStart) -> Result<()> {
        let name = xml_attribute(tag, "name")?.unwrap_or_default();
        let Some(value) = xml_attribute(tag, "value")? else { return Ok(()) };
        if name == "__isMetaEdge" && owner == AttributeOwner::Edge && matches!(&*value, "1" | "true") {
            self.open_items.last_mut().expect("an item is open").kind = ItemKind::MetaEdge;
            return Ok(());
        }
        let usage = AttributeUse::register(owner, &name, &mut self.collector.values);
        if xml_attribute(tag, "type")?.is_some_and(|type_name| is_number_or_boolean(&type_name)) {
            self.collector.values.declare_numeric(owner, usage.slot);
        }
        self.set_attribute(usage, &value);
        Ok(())
    }

    /// Handles GEXF's `<attvalue for="..." value="...">` within an item. An attribute that changes with time has
    /// several of these. The first is kept, and a later one that differs draws a warning.
    fn read_gexf_attribute(&mut self, owner: AttributeOwner, tag: &BytesStart) -> Result<()> {
        let id = xml_attribute(tag, "for")?.or(xml_attribute(tag, "id")?).unwrap_or_default();
        let values = &mut self.collector.values;
        let mut slot = self.declared.lookup(owner, &id).slot;
        // A weight that changes with time needs no declaration.
        if slot.is_none() && id == "weight" {
            slot = values.register(owner, b"weight");
        }
        let item = self.open_items.last_mut().expect("an item is open");
        let value = xml_attribute(tag, "value")?.unwrap_or_default();
        values.set_first((owner, slot), &mut item.attributes, value.as_bytes());
        Ok(())
    }

    /// Stores `text` as an attribute of the innermost item. An item must be open. If the attribute is set twice, the
    /// first text stays, unless only the later name matches the requested one in letter case.
    fn set_attribute(&mut self, usage: AttributeUse, text: &str) {
        let item = self.open_items.last_mut().expect("an item is open");
        item.attributes.set(usage.slot, text.as_bytes());
        if let ItemKind::Node { index } = item.kind
            && let Some(name_attribute) = usage.name_attribute
        {
            self.nodes.set_name(index, name_attribute, text.as_bytes());
        }
    }

    /// Completes the innermost item's attributes, and adds it to the graph.
    ///
    /// An edge's weight comes from a child element, or else the start tag, or else the declared default. Failing those,
    /// it is 1 in GEXF.
    fn close_item(&mut self, owner: AttributeOwner) -> Result<()> {
        let OpenItem { kind, mut attributes } = self.open_items.pop().expect("an item is open");
        if let ItemKind::Edge { tag_weight: Some(weight), .. } = &kind {
            self.set_weight_if_absent(&mut attributes, weight);
        }
        attributes.fill_from_defaults(self.declared.defaults(owner));
        match kind {
            ItemKind::Node { index } => self.nodes.set_attributes(index, &attributes, self.collector)?,
            ItemKind::MetaEdge => self.meta_edge_count += 1,
            ItemKind::Edge { endpoints: [source, target], is_directed, .. } => {
                if self.format == Format::Gexf {
                    self.set_weight_if_absent(&mut attributes, "1");
                }
                self.collector.add_numbered_edge(source, target)?;
                self.collector.set_last_edge_undirected(!is_directed);
                self.collector.set_edge_record(&attributes)?;
            }
        }
        Ok(())
    }

    /// Sets the numeric attribute `weight` among an edge's `attributes`, unless it is set already.
    fn set_weight_if_absent(&mut self, attributes: &mut AttributeRecord, weight: &str) {
        let slot = self.collector.values.register(AttributeOwner::Edge, b"weight");
        self.collector.values.declare_numeric(AttributeOwner::Edge, slot);
        if slot.is_some_and(|slot| attributes.get(slot.index).is_none()) {
            attributes.set(slot, weight.as_bytes());
        }
    }

    /// Returns whether the graph or edge with this `tag` is directed: by its own `attribute`, or else as the innermost
    /// open graph is.
    fn is_directed(&self, tag: &BytesStart, attribute: &DirectionAttribute) -> Result<bool> {
        let name = match self.format {
            Format::GraphMl => attribute.graphml,
            Format::Gexf => attribute.gexf,
            _ => attribute.xgmml,
        };
        Ok(match xml_attribute(tag, name)?.map(|value| value.to_ascii_lowercase()).as_deref() {
            Some("directed" | "true" | "1") => true,
            Some("undirected" | "mutual" | "false" | "0") => false,
            // GEXF and XGMML are undirected by default. GraphML defines no default, so its edges stay as written.
            _ => self.open_graphs.last().map_or(self.format == Format::GraphMl, |graph| graph.is_directed),
        })
    }
}
