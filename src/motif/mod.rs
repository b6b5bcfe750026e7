//! Graphlets by their shapes: finding those of a given shape, and telling the shape of each in a listing.

mod inspector;
mod matcher;
mod route;
mod source;
mod tagger;
#[cfg(test)]
mod tests;
mod trie;

pub use inspector::{Arrangement, Inspector};
pub use matcher::Matching;
pub use source::{Feed, Pace, on_each_thread, with_feed};
pub use tagger::{Tagger, for_each_link};
pub use trie::Tag;
