//! Interprets the tokens of a GML file as vertices and edges.
//!
//! The tokenizer in the parent module calls one method of [`GmlParser`] for each key, scalar value and bracket:
//!
//! ```text
//! graph [ directed 1  node [ id 1 label "Ann" ]  edge [ source 1 target 2 weight 0.5 ] ]
//! ```
//!
//! The pairs of a `node` or an `edge` may come in any order, so they are buffered until its list closes. Those that do
//! not define the structure (`label`, `weight`, ...) are attributes, which the user can filter or colour by. Lists
//! within a node or an edge, such as `graphics [ ... ]`, are ignored. Keys match in any letter case.

use anyhow::{Context, Result, bail, ensure};

use crate::input::attributes::{AttributeOwner, AttributeRecord};
use crate::input::collector::Collector;
use crate::input::formats::node_registry::{MAX_NESTING_DEPTH, NameAttribute, NodeRegistry, SEVERAL_GRAPHS};
use crate::input::text::quoted;

/// GML writes a list-valued attribute by repeating its key. For a list of one item, networkx writes this value first.
const NETWORKX_LIST_MARKER: &[u8] = b"_networkx_list_start";

/// How a scalar value was written.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Quoting {
    /// In double quotes, and so a string.
    Quoted,
    /// Without quotes, and so taken for a number. That is not checked.
    Bare,
}

/// What a list in brackets stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
enum ListKind {
    Graph,
    Node,
    Edge,
    Ignored,
}

/// The first value of each key that has a fixed meaning in a node or an edge.
#[derive(Default)]
struct ReservedValues {
    id: Option<Vec<u8>>,
    name: Option<Vec<u8>>,
    label: Option<Vec<u8>>,
    source: Option<Vec<u8>>,
    target: Option<Vec<u8>>,
    directed: Option<Vec<u8>>,
}

impl ReservedValues {
    /// Stores `value`, if `key` is reserved and has no value yet.
    fn set_once(&mut self, key: &[u8], value: &[u8]) {
        let fields = [
            ("id", &mut self.id),
            ("name", &mut self.name),
            ("label", &mut self.label),
            ("source", &mut self.source),
            ("target", &mut self.target),
            ("directed", &mut self.directed),
        ];
        if let Some((_, field)) =
            fields.into_iter().find(|(name, _)| key.eq_ignore_ascii_case(name.as_bytes()))
        {
            field.get_or_insert_with(|| value.to_vec());
        }
    }
}

/// Everything about a node except its id.
struct NodeDescription {
    /// Empty if the node has no `name`.
    name: Vec<u8>,
    /// Empty if the node has no `label`.
    label: Vec<u8>,
    attributes: AttributeRecord,
}

/// The state of reading one GML file.
pub struct GmlParser<'a> {
    /// Receives the graph.
    collector: &'a mut Collector,
    /// Gives each id an index. Edges hold these indices until [`Self::finish`], when vertices get their labels: their
    /// names or labels if those are unique, and otherwise their ids.
    nodes: NodeRegistry,
    /// The lists that are open, outermost first.
    open_lists: Vec<ListKind>,
    has_graph: bool,
    /// Whether the graph has said `directed 1`, which may come after its edges.
    is_directed: bool,
    /// The key whose value comes next.
    pending_key: Option<Vec<u8>>,
    /// The reserved values of the open node or edge.
    reserved: ReservedValues,
    /// The attributes of the open node or edge, as far as the user has asked for them.
    attributes: AttributeRecord,
    /// For each edge with a `directed` key of its own, its index among all edges and whether it is directed.
    direction_overrides: Vec<(usize, bool)>,
    /// Nodes without an id. They are declared last, so that the ids invented for them clash with no declared one.
    nodes_without_id: Vec<NodeDescription>,
}

impl<'a> GmlParser<'a> {
    pub fn new(collector: &'a mut Collector) -> Self {
        Self {
            collector,
            nodes: NodeRegistry::default(),
            open_lists: Vec::new(),
            has_graph: false,
            is_directed: false,
            pending_key: None,
            reserved: ReservedValues::default(),
            attributes: AttributeRecord::default(),
            direction_overrides: Vec::new(),
            nodes_without_id: Vec::new(),
        }
    }

    /// Returns whether the last token was a key.
    #[inline]
    pub fn expects_value(&self) -> bool {
        self.pending_key.is_some()
    }

    /// Handles a key. The previous key must have received its value.
    #[inline]
    pub fn key(&mut self, key: &[u8]) {
        debug_assert!(!self.expects_value());
        self.pending_key = Some(key.to_vec());
    }

    /// Handles a number or a string, which is the value of the pending key.
    pub fn value(&mut self, value: &[u8], quoting: Quoting) -> Result<()> {
        let key =
            self.pending_key.take().with_context(|| format!("the value {} has no key", quoted(value)))?;
        let key_is = |name: &str| key.eq_ignore_ascii_case(name.as_bytes());
        let (owner, is_structural) = match self.open_lists.last() {
            Some(ListKind::Node) => (AttributeOwner::Vertex, key_is("id")),
            Some(ListKind::Edge) => {
                (AttributeOwner::Edge, key_is("source") || key_is("target") || key_is("directed"))
            }
            Some(ListKind::Graph) => {
                self.is_directed |= key_is("directed") && is_true(value);
                return Ok(());
            }
            Some(ListKind::Ignored) | None => return Ok(()),
        };
        self.reserved.set_once(&key, value);
        if !is_structural && value != NETWORKX_LIST_MARKER {
            let values = &mut self.collector.values;
            // The slot is the attribute's position in the record, or `None` if the user has not asked for it.
            let slot = values.register(owner, &key);
            if quoting == Quoting::Bare {
                // Numbers compare by value, so that `1` and `1.0` are one colour.
                values.declare_numeric(owner, slot);
            }
            // If a key repeats, its first value stays, and a different later one draws a warning.
            values.set_first((owner, slot), &mut self.attributes, value);
        }
        Ok(())
    }

    /// Handles `[`, which starts the value of the pending key.
    pub fn open_list(&mut self) -> Result<()> {
        ensure!(
            self.open_lists.len() < MAX_NESTING_DEPTH,
            "lists are nested deeper than the limit of {MAX_NESTING_DEPTH}"
        );
        let key = self.pending_key.take().context("a list has no key")?.to_ascii_lowercase();
        let kind = match (self.open_lists.last(), &key[..]) {
            (None, b"graph") => {
                ensure!(!self.has_graph, SEVERAL_GRAPHS);
                self.has_graph = true;
                ListKind::Graph
            }
            (Some(ListKind::Graph), b"node") => ListKind::Node,
            (Some(ListKind::Graph), b"edge") => ListKind::Edge,
            (None, b"node" | b"edge") => {
                bail!("a vertex or an edge stands outside the graph; is there a bracket too many?")
            }
            (Some(ListKind::Node | ListKind::Edge), b"node" | b"edge") => {
                bail!("a vertex or an edge stands within another; is a bracket missing?")
            }
            _ => ListKind::Ignored,
        };
        self.open_lists.push(kind);
        Ok(())
    }

    /// Handles `]`. If it closes a node or an edge, that is added to the graph.
    pub fn close_list(&mut self) -> Result<()> {
        if let Some(key) = &self.pending_key {
            bail!("the key {} has no value", quoted(key));
        }
        match self.open_lists.pop().context("a bracket closes no list")? {
            ListKind::Node => self.close_node(),
            ListKind::Edge => self.close_edge(),
            ListKind::Graph | ListKind::Ignored => Ok(()),
        }
    }

    /// Handles the end of the file: checks that the graph is complete, and settles its directions and labels.
    pub fn finish(mut self) -> Result<()> {
        ensure!(
            self.open_lists.is_empty(),
            "the file ends within a list; either it is cut off, or a bracket is missing"
        );
        ensure!(self.has_graph, "the file has no GML list `graph [ ... ]`");
        self.declare_nodes_without_id()?;
        self.mark_undirected_edges();
        self.nodes.finish(self.collector)
    }

    fn close_node(&mut self) -> Result<()> {
        let ReservedValues { id, name, label, .. } = std::mem::take(&mut self.reserved);
        let node = NodeDescription {
            name: name.unwrap_or_default(),
            label: label.unwrap_or_default(),
            attributes: std::mem::take(&mut self.attributes),
        };
        match id {
            Some(id) => self.declare_node(&id, &node)?,
            None => self.nodes_without_id.push(node),
        }
        Ok(())
    }

    fn close_edge(&mut self) -> Result<()> {
        let ReservedValues { source, target, directed, .. } = std::mem::take(&mut self.reserved);
        let (source, target) = source.zip(target).context("an edge lacks its source or its target")?;
        self.nodes.add_edge([&source, &target], self.collector)?;
        self.collector.set_edge_record(&std::mem::take(&mut self.attributes))?;
        if let Some(directed) = directed {
            let edge_index = self.collector.builder.pairs().len() - 1;
            self.direction_overrides.push((edge_index, is_true(&directed)));
        }
        Ok(())
    }

    fn declare_node(&mut self, id: &[u8], node: &NodeDescription) -> Result<()> {
        let index = self.nodes.declare(id)?;
        self.nodes.set_name(index, NameAttribute::Name, &node.name);
        self.nodes.set_name(index, NameAttribute::Label, &node.label);
        self.nodes.set_attributes(index, &node.attributes, self.collector)
    }

    /// Declares each node that has no id, under the first free id among its name, its label, `node1`, `node2`, ...
    fn declare_nodes_without_id(&mut self) -> Result<()> {
        let mut invented_ids = (1..).map(|number: usize| format!("node{number}").into_bytes());
        for node in std::mem::take(&mut self.nodes_without_id) {
            let mut candidates = [&node.name, &node.label].into_iter().cloned().chain(&mut invented_ids);
            let id = candidates
                .find(|id| !id.is_empty() && !self.nodes.is_declared(id))
                .expect("the invented ids are endless");
            self.declare_node(&id, &node)?;
        }
        Ok(())
    }

    /// Marks the edges that are undirected by their own `directed` key, or else by the graph's. The builder needs their
    /// index ranges in ascending order, and gives them both arcs if the graph is read as directed.
    fn mark_undirected_edges(&mut self) {
        let builder = &mut self.collector.builder;
        // The start of the current run of edges that have no key of their own.
        let mut run_start = 0;
        for &(edge_index, is_edge_directed) in &self.direction_overrides {
            if !self.is_directed {
                builder.make_two_way(run_start..edge_index);
            }
            if !is_edge_directed {
                builder.make_two_way(edge_index..edge_index + 1);
            }
            run_start = edge_index + 1;
        }
        if !self.is_directed {
            builder.make_two_way(run_start..builder.pairs().len());
        }
    }
}

/// Parses the value of a `directed` key. Anything but `0` and `false` is true.
fn is_true(value: &[u8]) -> bool {
    value != b"0" && !value.eq_ignore_ascii_case(b"false")
}
