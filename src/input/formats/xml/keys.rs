//! The attributes that GraphML and GEXF declare, for vertices and edges to refer to.

use foldhash::HashMap;

use crate::input::formats::nodes::Title;
use crate::input::values::{Of, Record, Slot, Values};

/// What the text of an attribute is good for.
#[derive(Clone, Copy, Default)]
pub struct Purpose {
    pub title: Option<Title>,
    pub slot: Option<Slot>,
}

impl Purpose {
    /// Offers the attribute with this `name`.
    pub fn of(of: Of, name: &str, values: &mut Values) -> Self {
        let is_called = |(known, _): &(&str, Title)| of == Of::Vertex && name.eq_ignore_ascii_case(known);
        let title = [("name", Title::Name), ("label", Title::Label)].into_iter().find(is_called);
        Self { title: title.map(|(_, title)| title), slot: values.offer(of, name.as_bytes()) }
    }

    pub fn is_none(&self) -> bool {
        self.title.is_none() && self.slot.is_none()
    }
}

/// Whether a type of GraphML, GEXF or XGMML is one of numbers or of truth values.
pub fn is_typed(name: &str) -> bool {
    ["boolean", "byte", "short", "int", "integer", "long", "float", "double", "real"].contains(&name)
}

/// For the edges and for the vertices.
#[derive(Default)]
pub struct Keys {
    /// By id, for those that have any.
    purposes: [HashMap<String, Purpose>; 2],
    pub defaults: [Record; 2],
}

impl Keys {
    /// Declares an attribute of the elements called `owner`, and gives its slots.
    pub fn declare(
        &mut self,
        [id, name]: [&str; 2],
        owner: &str,
        [has_titles, is_typed]: [bool; 2],
        values: &mut Values,
    ) -> [Option<Slot>; 2] {
        [(Of::Edge, "edge"), (Of::Vertex, "node")].map(|(of, element)| {
            let mut purpose = (owner == element || owner == "all").then(|| Purpose::of(of, name, values))?;
            purpose.title = purpose.title.filter(|_| has_titles);
            values.declare_type(of, purpose.slot.filter(|_| is_typed));
            if !purpose.is_none() {
                self.purposes[of as usize].entry(id.into()).or_insert(purpose);
            }
            purpose.slot
        })
    }

    pub fn purpose(&self, of: Of, id: &str) -> Purpose {
        self.purposes[of as usize].get(id).copied().unwrap_or_default()
    }
}
