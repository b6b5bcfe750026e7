//! Matches the attributes that the options request against the attribute names in a file.
//!
//! The attribute evaluator has one [`AttributeRegistry`] for the edges and one for the vertices. First the options add
//! the *requested* attributes, whose positions in that list are their *attribute indices*. Then the format's reader
//! registers the *available* names, as it finds them in the file. A requested attribute that is never found is an
//! error, whose message lists the available names.

use indexmap::IndexSet;

use super::record::AttributeHandle;
use crate::input::column::Column;
use crate::input::text::{decoded, quoted};

/// The most available names that a message lists.
const MAX_LISTED_NAMES: usize = 40;

/// The requested and the available attributes of the edges, or of the vertices.
#[derive(Default)]
pub struct AttributeRegistry {
    /// The names in the file, in the order of their first appearance.
    available: IndexSet<String>,
    /// The requested attributes, without duplicates. The last `optional_count` need not be in the file.
    requested: Vec<Column>,
    optional_count: usize,
    /// For each requested attribute, whether the file has it.
    is_found: Vec<bool>,
}

impl AttributeRegistry {
    /// Requests an attribute that the file must have, and returns its index. No optional one may have been requested.
    pub fn request(&mut self, column: &Column) -> usize {
        debug_assert_eq!(self.optional_count, 0);
        self.index_or_insert(column)
    }

    /// Requests an attribute that the file may lack, and returns its index. If it is required already, it stays so.
    pub fn request_optional(&mut self, column: &Column) -> usize {
        let count_before = self.requested.len();
        let index = self.index_or_insert(column);
        self.optional_count += self.requested.len() - count_before;
        index
    }

    fn index_or_insert(&mut self, column: &Column) -> usize {
        if let Some(index) = self.requested.iter().position(|requested| requested == column) {
            return index;
        }
        self.requested.push(column.clone());
        self.is_found.push(false);
        self.requested.len() - 1
    }

    /// Returns the requested attributes that are not optional, by attribute index.
    #[inline]
    pub fn required(&self) -> &[Column] {
        &self.requested[..self.requested.len() - self.optional_count]
    }

    /// Records that the file has an attribute called `name`, and returns a handle if that is requested. A requested
    /// name in the same letter case is preferred to one that differs in ASCII case.
    #[inline]
    pub fn register(&mut self, name: &[u8]) -> Option<AttributeHandle> {
        let name = decoded(name);
        // This runs for every edge in some formats, so the name is copied only if it is new.
        if !self.available.contains(&*name) {
            self.available.insert(name.to_string());
        }
        let find = |is_exact_match: bool| {
            let matches = |requested: &str| {
                requested == name || (!is_exact_match && requested.eq_ignore_ascii_case(&name))
            };
            let index = self.requested.iter().position(|column| column.name().is_some_and(matches))?;
            Some(AttributeHandle { index, is_exact_match })
        };
        let handle = find(true).or_else(|| find(false))?;
        self.mark_found(handle.index);
        Some(handle)
    }

    /// Records that the file has the requested attribute with this `index`.
    #[inline]
    pub fn mark_found(&mut self, index: usize) {
        self.is_found[index] = true;
    }

    /// Whether the requested attribute with this `index` has been found so far.
    pub fn is_found(&self, index: usize) -> bool {
        self.is_found[index]
    }

    /// Returns the first required attribute that has not been found.
    pub fn first_missing(&self) -> Option<&Column> {
        self.required().iter().zip(&self.is_found).find(|&(_, is_found)| !is_found).map(|(column, _)| column)
    }

    pub fn available_names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.available.iter().map(String::as_str)
    }

    /// Clears the available names. Requested attributes that were found stay found.
    pub fn clear_available_names(&mut self) {
        self.available.clear();
    }

    /// Formats the available names for a message, as in `"weight", "kind" and 3 more`.
    pub fn describe_available_names(&self) -> String {
        if self.available.is_empty() {
            return "no values".into();
        }
        let mut list = Vec::from_iter(self.available_names().take(MAX_LISTED_NAMES).map(quoted)).join(", ");
        if self.available.len() > MAX_LISTED_NAMES {
            list += &format!(" and {} more", self.available.len() - MAX_LISTED_NAMES);
        }
        list
    }
}
