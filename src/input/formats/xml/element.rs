//! What the reader of GraphML, GEXF and XGMML keeps on its stacks for the XML elements that are open.
//!
//! Each start tag gets an [`ElementRole`], which decides what its children and its text mean:
//!
//! ```text
//! <graphml>                                 Container
//!   <key id="d0" attr.name="cost">          Declaration
//!     <default>1</default>                  DefaultValue
//!   </key>
//!   <graph edgedefault="directed">          Container, and an OpenGraph
//!     <edge source="a" target="b">          Item, and an OpenItem
//!       <data key="d0">5</data>             AttributeText if `cost` is needed, or else WithinItem
//! ```
//!
//! An *item* is a vertex or an edge, and `AttributeOwner` says which. A *slot* is the position of an attribute in an
//! `AttributeRecord`, which holds those attributes of an item that the user filters or colours by.

use super::declarations::{AttributeUse, DeclaredSlots};
use crate::input::attributes::{AttributeOwner, AttributeRecord};

/// What an open element means for the graph.
#[derive(Clone, Copy)]
pub enum ElementRole {
    /// The root, a `<graph>`, or GEXF's `<nodes>` or `<edges>`. Its children may be vertices and edges.
    Container,
    /// A `<node>` or an `<edge>`.
    Item(AttributeOwner),
    /// An element within an item whose own text is not needed, but whose descendants may hold attributes.
    WithinItem(AttributeOwner),
    /// An element whose text is an attribute of the innermost item.
    AttributeText(AttributeUse),
    /// GEXF's `<attributes>`, whose children declare the attributes of vertices or of edges.
    DeclarationList(AttributeOwner),
    /// GraphML's `<key>` or GEXF's `<attribute>`.
    Declaration(DeclaredSlots),
    /// The `<default>` in a declaration, whose text is the value for items that have none.
    DefaultValue(DeclaredSlots),
    /// Any other element.
    Ignored,
}

/// An open `<node>` or `<edge>`, with the attributes read so far.
pub struct OpenItem {
    pub kind: ItemKind,
    pub attributes: AttributeRecord,
}

/// What the start tag of an item has said. Vertices are given by their indices in the reader's `NodeRegistry`.
pub enum ItemKind {
    Node {
        index: usize,
    },
    /// An edge is added to the graph only at its end tag, when all its attributes are known.
    Edge {
        endpoints: [u32; 2],
        is_directed: bool,
        /// The `weight="..."` in the start tag. It applies only if no child element gives a weight.
        tag_weight: Option<String>,
    },
    /// An edge that Cytoscape draws in place of the edges of a collapsed group. It is no part of the graph.
    MetaEdge,
}

/// An open `<graph>`.
pub struct OpenGraph {
    /// The number of elements around it.
    pub depth: usize,
    /// Whether its edges are directed, unless they say otherwise.
    pub is_directed: bool,
}
