//! Finding the shape of each graphlet in a listing.

mod inspector;
mod tagger;
mod trie;

pub use inspector::{Arrangement, Inspector};
pub use tagger::{Tagger, for_each_link};
pub use trie::Tag;
