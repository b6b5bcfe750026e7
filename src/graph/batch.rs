//! Edges from a piece of text, which a thread gathers before the builder takes them.

use std::ops::Range;

use super::key::{Key, NAME};
use super::labels::small_number;
use super::names::{Mention, Names};

/// What its values make of an edge.
pub type Mark = u32;

/// Set in the mark of an edge that is left out. Its ends stay.
pub const DROPPED: Mark = 1 << 31;

/// Edges from a piece of text, some of whose ends have yet to be looked up.
#[derive(Default)]
pub struct Batch {
    pub(super) ends: Vec<Key>,
    pub(super) unknown: Vec<Mention>,
    /// For each edge, or for none.
    pub marks: Vec<Mark>,
}

impl Batch {
    pub fn clear(&mut self) {
        self.ends.clear();
        self.unknown.clear();
        self.marks.clear();
    }

    #[inline(always)]
    pub fn numbered_edge(&mut self, a: u32, b: u32) {
        self.ends.extend_from_slice(&[Key::from_number(a), Key::from_number(b)]);
    }

    /// Adds the edge between two labels in `text`, which are UTF-8.
    #[inline(always)]
    pub fn edge(&mut self, text: &[u8], spans: [Range<usize>; 2], names: &Names) {
        for span in spans {
            let number = small_number(&text[span.clone()]);
            if number.is_none() {
                self.unknown.push(names.mention(text, span, self.ends.len() as u32));
            }
            self.ends.push(Key(number.unwrap_or(NAME)));
        }
    }

    /// Fills in the names that are among the known `names`. Many threads can do this at once.
    pub fn look_up(&mut self, text: &[u8], names: &Names) {
        let mut left = 0;
        for nth in 0..self.unknown.len() {
            names.look_ahead(&self.unknown[nth..]);
            let mention = self.unknown[nth];
            match names.find(mention, text) {
                Ok(index) => self.ends[mention.tag as usize] = Key(NAME | index),
                Err(_) => (self.unknown[left], left) = (mention, left + 1),
            }
        }
        self.unknown.truncate(left);
    }
}
