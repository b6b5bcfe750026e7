//! The requested attributes of one edge or vertex, as a format's reader collects them.
//!
//! An attribute is *requested* if an option such as `--where` names it. The requested attributes of the edges are
//! numbered from 0, and so are those of the vertices; that number is the *attribute index*. A reader gets an
//! [`AttributeHandle`] from `AttributeEvaluator::register`, stores the attribute's text under it in an
//! [`AttributeRecord`], and passes the record to the collector.
//!
//! Names match in any letter case, but an exact match wins: if `weight` is requested and an edge has both `Weight` and
//! `weight`, the record ends up with the text of `weight`, whichever comes first.

/// Whether an attribute belongs to the edges or to the vertices. Cast to `usize`, it indexes arrays with one element
/// for each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum AttributeOwner {
    Edge,
    Vertex,
}

/// The requested attribute that a name in the file matches.
#[derive(Clone, Copy)]
pub struct AttributeHandle {
    /// The attribute index.
    pub index: usize,
    /// Whether the name in the file has the same letter case as the requested name.
    pub(super) is_exact_match: bool,
}

/// The text of one attribute in a record.
#[derive(Clone)]
struct RecordedText {
    /// Copied from the handle under which the text was stored.
    is_exact_match: bool,
    /// The text without surrounding white space.
    text: Vec<u8>,
}

/// The texts of the requested attributes of one edge or vertex.
#[derive(Clone, Default)]
pub struct AttributeRecord {
    /// Indexed by attribute index, and grown on demand.
    texts: Vec<Option<RecordedText>>,
}

impl AttributeRecord {
    /// Stores `text` for the attribute of `handle`. Does nothing if `handle` is `None`, which stands for an attribute
    /// that is not requested.
    ///
    /// The first text of an attribute stays, except that an exact match of the name replaces an inexact one.
    pub fn set(&mut self, handle: Option<AttributeHandle>, text: &[u8]) {
        let Some(handle) = handle else { return };
        self.texts.resize(self.texts.len().max(handle.index + 1), None);
        let recorded = &mut self.texts[handle.index];
        if recorded.as_ref().is_none_or(|earlier| handle.is_exact_match && !earlier.is_exact_match) {
            *recorded = Some(RecordedText {
                is_exact_match: handle.is_exact_match,
                text: text.trim_ascii().to_vec(),
            });
        }
    }

    /// Whether the attribute of `handle` already has a text other than `text`, under an equally exact name.
    pub(super) fn conflicts_with(&self, handle: AttributeHandle, text: &[u8]) -> bool {
        self.recorded(handle.index).is_some_and(|earlier| {
            earlier.is_exact_match == handle.is_exact_match && earlier.text != text.trim_ascii()
        })
    }

    /// Copies from `defaults` each attribute that this record lacks.
    pub fn fill_from_defaults(&mut self, defaults: &Self) {
        for (index, default) in defaults.texts.iter().enumerate() {
            if let Some(default) = default
                && self.get(index).is_none()
            {
                self.set(
                    Some(AttributeHandle { index, is_exact_match: default.is_exact_match }),
                    &default.text,
                );
            }
        }
    }

    /// Returns the text of the attribute with this `index`, if one was stored.
    pub fn get(&self, index: usize) -> Option<&[u8]> {
        Some(&self.recorded(index)?.text)
    }

    fn recorded(&self, index: usize) -> Option<&RecordedText> {
        self.texts.get(index)?.as_ref()
    }
}
