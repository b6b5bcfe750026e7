//! Collects the vertex labels of saved tables, and infers the order in which the merged table must list them.
//!
//! A table's rows ascend by label: by numeric value if every label of the graph is a plain integer, and otherwise by
//! bytes. `merge` does not have the graph, and the tables of roles and of a pattern's matches omit vertices whose
//! counts are zero. So it sorts by value unless a label is not an integer, or the order of some file's rows rules that
//! out.

use indexmap::IndexSet;

use crate::graph::is_plain_integer;

/// The distinct vertex labels of the files read so far.
#[derive(Default)]
pub struct SavedLabels {
    /// The labels in the order of their first appearance. A label's index stands for its vertex.
    pub names: IndexSet<String>,
    /// Whether some file has labels out of numeric order, which shows that the graph's labels sort by bytes.
    pub has_seen_byte_order: bool,
}

impl SavedLabels {
    /// Returns the index of `label`, and adds the label if it is new.
    pub fn intern(&mut self, label: &str) -> u32 {
        intern(&mut self.names, label)
    }

    /// Returns whether the merged table sorts these labels by numeric value, rather than by bytes.
    pub fn sorts_by_value(&self) -> bool {
        !self.has_seen_byte_order && self.names.iter().all(|label| is_plain_integer(label))
    }
}

/// Returns the index of `text` in `set`. Allocates and adds a copy only if `text` is new.
pub fn intern(set: &mut IndexSet<String>, text: &str) -> u32 {
    set.get_index_of(text).unwrap_or_else(|| set.insert_full(text.into()).0) as u32
}
