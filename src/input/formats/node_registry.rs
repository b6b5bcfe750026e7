//! Tracks the vertices of the formats that identify each by an id: GraphML, GEXF, XGMML, GML, JSON and t/v/e.
//!
//! ```text
//! <edge source="n1" target="n2"/>     an edge may mention an id before its vertex is declared
//! <node id="n1" label="Ann"/>
//! <node id="n2" label="Bo"/>          the graph gets the edge Ann - Bo
//! ```
//!
//! A vertex is labelled in the output by its `name` or `label` attribute if these tell all vertices apart, and
//! otherwise by its id. That is known only at the end of the file. Until then each id has an index, in order of first
//! mention, and the edges in the `Collector` (which gathers the graph) hold these indices as their endpoints.
//! [`NodeRegistry::finish`] replaces the indices by the final labels.

use anyhow::{Result, ensure};
use foldhash::HashSet;
use indexmap::IndexSet;

use crate::diagnostic::message;
use crate::graph::LabelKey;
use crate::input::attributes::AttributeRecord;
use crate::input::collector::{Collector, MAX_LABEL_BYTES};
use crate::input::text::{counted, quoted};

/// The deepest allowed nesting of XML elements and of GML lists.
pub const MAX_NESTING_DEPTH: usize = 256;

/// The error for a file in which a second graph begins.
pub const SEVERAL_GRAPHS: &str =
    "the file holds several graphs, and a second begins here; save each in a file of its own";

/// An attribute whose text can replace a vertex's id as its label.
#[derive(Clone, Copy)]
pub enum NameAttribute {
    Name,
    Label,
}

impl NameAttribute {
    /// Every variant, in order of preference.
    pub const ALL: [Self; 2] = [Self::Name, Self::Label];

    /// Returns what the attribute is called in a file.
    pub fn as_str(self) -> &'static str {
        match self {
            Self::Name => "name",
            Self::Label => "label",
        }
    }
}

/// What is known of one id.
#[derive(Default)]
struct RegisteredNode {
    /// False while only edges have mentioned the id.
    is_declared: bool,
    /// The vertex's colour and bipartite side, packed into one number by `AttributeEvaluator::vertex_code`. 0 means
    /// neither.
    packed_color: u32,
    /// The text of each [`NameAttribute`], indexed by the variant.
    names: [Option<Box<[u8]>>; 2],
}

/// The ids that a file has mentioned so far. Every edge of the collector must have been added with indices from this
/// registry.
#[derive(Default)]
pub struct NodeRegistry {
    ids: IndexSet<Box<[u8]>, foldhash::fast::RandomState>,
    /// `nodes[i]` belongs to `ids[i]`.
    nodes: Vec<RegisteredNode>,
}

impl NodeRegistry {
    /// Declares the vertex `id` and returns its index. Fails if the id was declared before.
    pub fn declare(&mut self, id: &[u8]) -> Result<usize> {
        let index = self.intern(id)?;
        ensure!(!self.nodes[index].is_declared, "two vertices have the id {}", quoted(id));
        self.nodes[index].is_declared = true;
        Ok(index)
    }

    pub fn is_declared(&self, id: &[u8]) -> bool {
        self.ids.get_index_of(id).is_some_and(|index| self.nodes[index].is_declared)
    }

    /// Sets a name `attribute` of the vertex at `index`, unless it is set already. A `text` that cannot be a label is
    /// ignored: one that is blank, too long, or holds a line break or a NUL byte.
    pub fn set_name(&mut self, index: usize, attribute: NameAttribute, text: &[u8]) {
        let text = text.trim_ascii();
        if (1..=MAX_LABEL_BYTES).contains(&text.len()) && memchr::memchr3(0, b'\n', b'\r', text).is_none() {
            self.nodes[index].names[attribute as usize].get_or_insert_with(|| text.into());
        }
    }

    /// Derives the colour and side of the vertex at `index` from `record`, its attributes that the user asked for.
    pub fn set_attributes(
        &mut self,
        index: usize,
        record: &AttributeRecord,
        collector: &mut Collector,
    ) -> Result<()> {
        self.nodes[index].packed_color = collector.values.vertex_code(record)?;
        Ok(())
    }

    /// Returns the indices of an edge's two endpoint `ids`, which need not have been declared yet. A new id is
    /// registered, and becomes a vertex even if it is never declared.
    pub fn endpoint_indices(&mut self, ids: [&[u8]; 2]) -> Result<[u32; 2]> {
        Ok([self.intern(ids[0])? as u32, self.intern(ids[1])? as u32])
    }

    /// Adds the edge between two `ids` to `collector`.
    pub fn add_edge(&mut self, ids: [&[u8]; 2], collector: &mut Collector) -> Result<()> {
        let [source, target] = self.endpoint_indices(ids)?;
        collector.add_numbered_edge(source, target)
    }

    /// Chooses the labels, adds every vertex to `collector`, and replaces the indices in its edges by the labels.
    pub fn finish(self, collector: &mut Collector) -> Result<()> {
        let labels = self.choose_labels(collector);
        self.warn_of_undeclared_ids(collector);
        let keys: Vec<LabelKey> =
            labels.into_iter().map(|label| collector.intern_label(label)).collect::<Result<_>>()?;
        collector.replace_indices_by_keys(&keys, &keys);
        for (key, node) in keys.into_iter().zip(&self.nodes) {
            collector.set_vertex_code(key, node.packed_color);
        }
        Ok(())
    }

    /// Returns the label of each index: the first [`NameAttribute`] that all vertices have and no two share, or else
    /// the id.
    fn choose_labels(&self, collector: &mut Collector) -> Vec<&[u8]> {
        let names = |attribute: NameAttribute| {
            self.nodes.iter().filter_map(move |node| node.names[attribute as usize].as_deref())
        };
        for attribute in NameAttribute::ALL {
            if names(attribute).collect::<HashSet<_>>().len() == self.nodes.len() {
                return names(attribute).collect();
            }
        }
        if NameAttribute::ALL.into_iter().flat_map(names).next().is_some() {
            collector
                .remarks
                .note(message!("some vertices lack a name or share one, so all go by their ids"));
        }
        self.ids.iter().map(|id| &**id).collect()
    }

    /// Warns of ids that only edges mention, unless the file declares no vertex at all.
    fn warn_of_undeclared_ids(&self, collector: &mut Collector) {
        let mut undeclared = self.ids.iter().zip(&self.nodes).filter(|(_, node)| !node.is_declared);
        if self.nodes.iter().any(|node| node.is_declared)
            && let Some((first_id, _)) = undeclared.next()
        {
            collector.remarks.warn(message!(
                "edges name {ids} that no vertex has, such as {example}; they were added, so correct or declare them",
                ids = counted(1 + undeclared.count(), "id"),
                example = quoted(first_id),
            ));
        }
    }

    /// Returns the index of `id`, and registers the id if it is new.
    fn intern(&mut self, id: &[u8]) -> Result<usize> {
        if let Some(index) = self.ids.get_index_of(id) {
            return Ok(index);
        }
        ensure!(
            (1..=MAX_LABEL_BYTES).contains(&id.len()),
            "the id {} is empty, or longer than the limit of {MAX_LABEL_BYTES} bytes",
            quoted(id)
        );
        self.nodes.push(RegisteredNode::default());
        Ok(self.ids.insert_full(id.into()).0)
    }
}
