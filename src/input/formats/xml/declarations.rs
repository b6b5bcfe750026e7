//! The table of attributes that a GraphML or GEXF file declares, and that its vertices and edges then refer to by id.
//!
//! ```text
//!            declaration                                                 use
//! GraphML    <key id="d0" for="edge" attr.name="cost" attr.type="int"/>  <data key="d0">5</data>
//! GEXF       <attribute id="0" title="cost" type="integer"/>             <attvalue for="0" value="5"/>
//! ```
//!
//! Most attributes are irrelevant to a run. `AttributeEvaluator` holds the names of those that the user filters or
//! colours by, and gives each a *slot*: an [`AttributeHandle`] for its position in the `AttributeRecord` that collects
//! them for one vertex or edge. The XML reader looks up here which slot, if any, an id stands for.

use foldhash::HashMap;

use crate::input::attributes::{AttributeEvaluator, AttributeHandle, AttributeOwner, AttributeRecord};
use crate::input::formats::node_registry::NameAttribute;

/// Where the text of an attribute is to be stored. If both fields are `None`, the attribute is ignored.
#[derive(Clone, Copy, Default)]
pub struct AttributeUse {
    /// Set if this is a vertex's `name` or `label`, which can become its label in the output.
    pub name_attribute: Option<NameAttribute>,
    /// Set if the user has asked for the attribute.
    pub slot: Option<AttributeHandle>,
}

impl AttributeUse {
    /// Records in `values` that the vertices or edges (`owner`) have an attribute `name`, and returns its use.
    pub fn register(owner: AttributeOwner, name: &str, values: &mut AttributeEvaluator) -> Self {
        let name_attribute = NameAttribute::ALL.into_iter().find(|attribute| {
            owner == AttributeOwner::Vertex && name.eq_ignore_ascii_case(attribute.as_str())
        });
        Self { name_attribute, slot: values.register(owner, name.as_bytes()) }
    }

    pub fn is_ignored(&self) -> bool {
        self.name_attribute.is_none() && self.slot.is_none()
    }
}

/// Returns whether `type_name` is a type of numbers or truth values in GraphML, GEXF or XGMML. Such attributes compare
/// by value, so that `1` and `1.0` are one colour.
pub fn is_number_or_boolean(type_name: &str) -> bool {
    ["boolean", "byte", "short", "int", "integer", "long", "float", "double", "real"].contains(&type_name)
}

/// What one `<key>` or `<attribute>` element declares.
pub struct AttributeDeclaration<'a> {
    pub id: &'a str,
    pub name: &'a str,
    /// The elements that can have the attribute: `node`, `edge` or `all`. With any other text it is ignored.
    pub domain: &'a str,
    /// Whether the attribute can label a vertex, should it be called `name` or `label`.
    pub may_name_vertices: bool,
    pub is_number_or_boolean: bool,
}

/// The slots of one declared attribute in the records of edges and of vertices, indexed by [`AttributeOwner`].
pub type DeclaredSlots = [Option<AttributeHandle>; 2];

/// The declarations read so far. Both arrays are indexed by [`AttributeOwner`]: edges first, then vertices.
#[derive(Default)]
pub struct DeclaredAttributes {
    /// The use of each id. Ignored attributes are left out.
    uses: [HashMap<String, AttributeUse>; 2],
    /// The values in `<default>` elements.
    defaults: [AttributeRecord; 2],
}

impl DeclaredAttributes {
    /// Adds a `declaration` and returns its slots. If an id is declared twice, the first declaration that is not
    /// ignored stands.
    pub fn declare(
        &mut self,
        declaration: &AttributeDeclaration,
        values: &mut AttributeEvaluator,
    ) -> DeclaredSlots {
        let mut slots = [None; 2];
        for (owner, element_name) in [(AttributeOwner::Edge, "edge"), (AttributeOwner::Vertex, "node")] {
            if declaration.domain != element_name && declaration.domain != "all" {
                continue;
            }
            let mut usage = AttributeUse::register(owner, declaration.name, values);
            if !declaration.may_name_vertices {
                usage.name_attribute = None;
            }
            if declaration.is_number_or_boolean {
                values.declare_numeric(owner, usage.slot);
            }
            if !usage.is_ignored() {
                self.uses[owner as usize].entry(declaration.id.into()).or_insert(usage);
            }
            slots[owner as usize] = usage.slot;
        }
        slots
    }

    /// Returns the use of the attribute `id` of vertices or of edges. An undeclared id is ignored.
    pub fn lookup(&self, owner: AttributeOwner, id: &str) -> AttributeUse {
        self.uses[owner as usize].get(id).copied().unwrap_or_default()
    }

    /// Sets the default value of the attribute for which [`Self::declare`] returned these `slots`. If it has several,
    /// the first stays.
    pub fn set_default(&mut self, slots: DeclaredSlots, text: &str) {
        for (defaults, slot) in self.defaults.iter_mut().zip(slots) {
            defaults.set(slot, text.as_bytes());
        }
    }

    /// Returns the default values for vertices or for edges.
    pub fn defaults(&self, owner: AttributeOwner) -> &AttributeRecord {
        &self.defaults[owner as usize]
    }
}
