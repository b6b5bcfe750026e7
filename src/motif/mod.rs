//! Graphlets by their shapes: finding those of a given shape, and telling the shape of each in a listing.

mod inspector;
mod matcher;
mod route;
mod tagger;
#[cfg(test)]
mod tests;
mod trie;

pub use inspector::{Inspector, Sieve};
pub use matcher::Matching;
pub use tagger::{Tagger, for_each_link};
pub use trie::Tag;
